"""Values of xlsx and xlsm sheets, read by calamine.

Calamine gives a blank for an error and for a formula with no stored value, and allocates the
whole rectangle from A1 to the last cell. So each sheet's XML is looked at first.
"""

import io
import re
from collections.abc import Iterable
from functools import reduce
from typing import Any

import numpy as np
from python_calamine import CalamineError, CalamineWorkbook

from weldlife.messages import message
from weldlife.released import keep_names
from weldlife_workbooks.files import annotations, cell_xml
from weldlife_workbooks.files.addresses import LAST_COLUMN, Area, Position, address
from weldlife_workbooks.files.cell_xml import SheetData
from weldlife_workbooks.files.package import Package, attributes, elements
from weldlife_workbooks.files.problems import WorkbookError, check_cells
from weldlife_workbooks.files.sheet import NO_STORED_VALUE, Sheet, Unreadable, closed_up
from weldlife_workbooks.files.workbook import SheetEntry, Workbook

keep_names(__name__)

_SMALL_RECTANGLE = 2_000_000
_CELL_START = b'<c r="'
_READ_BY_CALAMINE = ("styles", "sharedStrings")


def read_sheets(book: Workbook, entries: Iterable[SheetEntry]) -> list[Sheet]:
    package = book.package
    parts = {name: package.xml(name) for name in package.parts if name.endswith(".rels")}
    for name in (book.part, *(link.part for k in _READ_BY_CALAMINE for link in book.linked(k))):
        if package.find(name):
            parts[name] = package.xml(name)
    layouts: dict[SheetEntry, tuple[list[int], list[int]] | None] = {}
    cells = 0
    for entry in entries:
        xml = package.xml(entry.part)
        data = SheetData.of(xml)
        count = len(cell_xml.places_of(b"/%sc>" % data.prefix, xml))
        cells += count
        check_cells(cells)
        plain = _is_plain(xml, data, count)
        parts[entry.part], layouts[entry] = (xml, None) if plain else _close_up(xml, data)

    sheets = []
    by_style = _used_formats(book)
    formats = list(dict.fromkeys(by_style.values()))
    signed = {style for style, code in by_style.items() if annotations.shows_plus_minus(code)}
    texts = [text.strip() for code in formats for text in _shown_texts(code)]
    values = calamine_values(Package(parts), [entry.name for entry in layouts])
    for (entry, layout), rows in zip(layouts.items(), values, strict=True):
        sheet = Sheet.dense(entry.name, rows)
        if layout:
            sheet.row_numbers = layout[0][: len(sheet.row_numbers)]
            sheet.column_numbers = layout[1][: len(sheet.column_numbers)]
        xml = package.xml(entry.part)
        sheet.put(_unreadable_cells(xml, may_have_errors=layout is not None))
        tail = xml[SheetData.of(xml).end :].decode(errors="replace")
        sheet.merged = [Area.parse(attributes(m[1])["ref"]) for m in elements(tail, "mergeCell")]
        sheet.may_show_percent, sheet.format_texts = any("%" in code for code in formats), texts
        sheet.comments = annotations.comments(package, entry.part)
        sheet.signed = annotations.cells_with_styles(xml, signed) if signed else set()
        sheets.append(sheet)
    return sheets


def calamine_values(package: Package, names: list[str]) -> list[list[list[Any]]]:
    """Calamine gets a fresh zip, so that it sees only parts that have passed our limits."""
    file = io.BytesIO()
    package.zip(file, compress=False)
    file.seek(0)
    try:
        with CalamineWorkbook.from_filelike(file) as book:
            file.close()
            return [book.get_sheet_by_name(n).to_python(skip_empty_area=False) for n in names]
    except CalamineError as error:
        raise WorkbookError(
            message("file-damaged", "the file is damaged: {detail}", detail=str(error))
        ) from None


def _is_plain(xml: bytes, data: SheetData, count: int) -> bool:
    """Whether every cell carries its address, and the rectangle is not mostly empty."""
    # Calamine fails on errors newer than #N/A.
    if data.prefix or _has_errors(xml):
        return False
    starts = cell_xml.places_of(b"<c", xml)
    starts = starts[(starts >= data.start) & (starts < data.end)]
    if not len(starts):
        return not count
    last = re.match(rb'<c r="[A-Z]+(\d{1,7})"', xml[(at := starts.max()) : at + 30])
    if not last:
        return False
    letters = np.frombuffer(xml, np.uint8)
    if any((letters[starts + i] != byte).any() for i, byte in enumerate(_CELL_START) if i > 1):
        return False
    column, at = np.zeros(len(starts), np.int32), starts + len(_CELL_START)
    while (is_letter := letters[at] >= ord("A")).any():
        if column.max() > LAST_COLUMN:
            return False
        column = np.where(is_letter, 26 * column + letters[at] - ord("@"), column)
        at += is_letter
    is_closed = (letters[at + digits] == ord('"') for digits in range(1, len(last[1]) + 1))
    if not reduce(np.logical_or, is_closed).all():  # a row has more digits than the last
        return False
    height, width = int(last[1]), int(column.max())
    return height * width <= 4 * count or height * max(26, width) <= _SMALL_RECTANGLE + 4 * count


def _has_errors(xml: bytes) -> bool:
    quotes = (b'"e"', b"'e'") if b"'" in xml else (b'"e"',)
    return any(len(cell_xml.places_of(text, xml)) for text in quotes)


def _close_up(xml: bytes, data: SheetData) -> tuple[bytes, tuple[list[int], list[int]]]:
    """The sheet without its empty stretches and errors, and where its rows and columns stood."""
    used_rows, used_columns = set(), set()
    for cell in cell_xml.filled_cells(xml):
        used_rows.add(cell.row)
        used_columns.add(cell.column)
    rows, columns = closed_up(used_rows), closed_up(used_columns)
    check_cells(len(rows) * len(columns))
    down = {number: i for i, number in enumerate(rows, 1)}
    across = {number: j for j, number in enumerate(columns, 1)}
    head = re.sub(rb"<[\w:]*dimension\b[^>]*/>", b"", xml[: data.start])
    closed = bytearray(head + b"<row>")
    for cell in cell_xml.filled_cells(xml):
        if cell.type != b"e":
            tag = cell.moved(address(down[cell.row], across[cell.column]))
            closed += b"<c%s>%s</c>" % (tag, cell.content)
    return bytes(closed + b"</row>" + xml[data.end :]) if data.end else xml, (rows, columns)


def _unreadable_cells(xml: bytes, may_have_errors: bool) -> dict[Position, Unreadable]:
    unstored = (cell.position for cell in cell_xml.formula_cells(xml) if not cell.is_stored)
    found = dict.fromkeys(unstored, NO_STORED_VALUE)
    if may_have_errors and _has_errors(xml):
        for cell in cell_xml.filled_cells(xml):
            if cell.type == b"e":
                found[cell.position] = Unreadable.of_error(cell.stored or "#VALUE!")
    return found


def _used_formats(book: Workbook) -> dict[str, str]:
    """The codes of the custom and per-cent number formats that cells have, by style."""
    for link in book.linked("styles"):
        styles = book.package.text(link.part)
        formats = (attributes(match[1]) for match in elements(styles, "numFmt"))
        codes = {"9": "0%", "10": "0.00%"} | {f.get("numFmtId"): f["formatCode"] for f in formats}
        used = "".join(match[0] for match in elements(styles, "cellXfs"))
        tags = re.findall(r"<(?:\w+:)?xf\b[^>]*>", used)
        numbers = (attributes(tag).get("numFmtId") for tag in tags)
        return {str(style): codes[n] for style, n in enumerate(numbers) if n in codes}
    return {}


def _shown_texts(code: str) -> list[str]:
    return [
        quoted or escaped.replace("\\", "")
        for quoted, escaped in re.findall(r'"(.*?)"|((?:\\.)+)', code)
    ]
