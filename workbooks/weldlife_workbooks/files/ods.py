"""Values of ods sheets. Calamine would hide their errors and merges, so they are parsed here."""

import io
from datetime import datetime, time
from typing import Any
from xml.etree.ElementTree import Element, ParseError, iterparse

from weldlife_workbooks.files.addresses import Area, Position
from weldlife_workbooks.files.package import Package
from weldlife_workbooks.files.problems import CutOffError, ProtectedError, check_cells
from weldlife_workbooks.files.sheet import NO_STORED_VALUE, Sheet, Unreadable

CONTENT = "content.xml"
_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def read_sheets(package: Package) -> list[Sheet]:
    if b"encryption-data" in package.parts.get("META-INF/manifest.xml", b""):
        raise ProtectedError
    sheets: list[Sheet] = []
    cells: dict[Position, Any] = {}
    merged: list[Area] = []
    row, total = 1, 0
    try:
        for _, element in iterparse(io.BytesIO(package.xml(CONTENT))):
            if element.tag == f"{_TABLE}table-row":
                height, column = _count(element, "number-rows-repeated"), 1
                for cell in element:
                    width = _count(cell, "number-columns-repeated")
                    down, across = (
                        _count(cell, f"number-{n}-spanned") for n in ("rows", "columns")
                    )
                    if down * across > 1:
                        merged.append(Area(row, column, row + down - 1, column + across - 1))
                    if (value := _value(cell)) != "":
                        area = Area(row, column, row + height - 1, column + width - 1)
                        check_cells(total := total + area.size)
                        cells.update(dict.fromkeys(area.positions(), value))
                    column += width
                row += height
                element.clear()
            elif element.tag == f"{_TABLE}table":
                sheets.append(Sheet.sparse(element.get(f"{_TABLE}name", ""), cells))
                sheets[-1].merged = merged
                cells, merged, row = {}, [], 1
    except ParseError:
        raise CutOffError from None
    return sheets


def _count(element: Element, name: str) -> int:
    return int(element.get(_TABLE + name, 1))


def _value(cell: Element) -> Any:
    kind = cell.get(f"{_OFFICE}value-type")
    text = "\n".join(_text(paragraph) for paragraph in cell.findall(f"{_TEXT}p"))
    if cell.get(_CALC_TYPE) == "error":
        return Unreadable.of_error(text or "#VALUE!")
    if kind in ("float", "percentage", "currency"):
        return float(cell.attrib[f"{_OFFICE}value"])
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    if kind == "date":
        return datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"])
    if kind is None and f"{_TABLE}formula" in cell.attrib and not len(cell):
        return NO_STORED_VALUE
    if kind == "time":
        try:
            return time.fromisoformat(text)
        except ValueError:
            return text
    return text


def _text(element: Element) -> str:
    spacing = element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break")
    inner = "".join(_text(child) + (child.tail or "") for child in element)
    return " " if spacing else (element.text or "") + inner
