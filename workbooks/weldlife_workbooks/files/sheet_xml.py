"""Worksheet XML for new sheets. Text is always an inline string, so it can never be a formula."""

import io
import math
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from functools import cache
from typing import Any, TypeAlias

import numpy as np
import orjson

from weldlife.messages import message
from weldlife.numerics import FloatArray
from weldlife_udfs.cells import INFINITE_LIFE
from weldlife_workbooks.files.addresses import LAST_ROW, column_letters
from weldlife_workbooks.files.errors import stored_error
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.files.sheet import Sheet, Unreadable
from weldlife_workbooks.files.styles import Style, Styles
from weldlife_workbooks.files.workbook import XML_DECLARATION

HEADER = Style(bold=True, colour="FFFFFF", fill="1F3864", wrap=True)
DATE_FORMAT = "yyyy\\-mm\\-dd"
_EPOCH = datetime(1899, 12, 30)
_LAST_SERIAL = 2_950_000
_LONGEST_TEXT = 32_767
_CHUNK = 2_000
_WIDEST_PAGE = 290
"""In characters. A landscape A4 page shows them at about half their size."""
_SPECIAL = re.compile(r"[&<>\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_FROZEN = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
_Cells: TypeAlias = tuple[str, Sequence[str] | str, str]
"""A column's cells from their address on: what stands before each text, the texts or the one that
all share, and what stands after."""


@dataclass(frozen=True)
class StyledColumn:
    """`values` is a float array, NaN for a blank, or a list of any cell values."""

    header: str
    values: Any
    style: Style
    width: float
    style_of_text: dict[Any, Style] | None = None


@dataclass(frozen=True)
class Line:
    """A text across all the columns of a table."""

    text: str
    style: Style


@dataclass(frozen=True)
class Surround:
    """The lines around a table that is read as a page: its sheet is the selected one."""

    above: Sequence[Line] = ()
    below: Sequence[Line] = ()


def escape_text(text: str) -> str:
    """Text as XML content, with Excel's `_x000D_` form for what XML cannot hold."""
    return _SPECIAL.sub(
        lambda m: _ENTITIES.get(m[0]) or f"_x{ord(m[0]):04X}_", text[:_LONGEST_TEXT]
    )


def serial(moment: date, from_1904: bool = False) -> float:
    """A date as the number that a spreadsheet stores."""
    full = moment if isinstance(moment, datetime) else datetime.combine(moment, time())
    return (full.replace(tzinfo=None) - _EPOCH) / timedelta(days=1) - 1462 * from_1904


def as_moment(value: Any, from_1904: bool = False) -> Any:
    """The inverse of `serial`. A value that can be no date is returned as it is."""
    if type(value) not in (int, float) or not 0 < value < _LAST_SERIAL:
        return value
    return _EPOCH + timedelta(days=value + 1462 * from_1904)


def table_xml(
    columns: Sequence[StyledColumn], styles: Styles, namespace: str, from_1904: bool = False
) -> str:
    return table_part(columns, styles, namespace, from_1904).decode()


def table_part(
    columns: Sequence[StyledColumn],
    styles: Styles,
    namespace: str,
    from_1904: bool = False,
    surround: Surround | None = None,
) -> bytes:
    """A sheet of one table, set to print as few pages wide as can be read."""
    height, lines = len(columns[0].values), surround or Surround()
    top = len(lines.above) + 1
    if height >= LAST_ROW:
        raise WorkbookError(
            message(
                "file-too-many-results",
                "the results have more rows than a sheet can hold: split the workbook",
            )
        )
    letters = [column_letters(j + 1) for j in range(len(columns))]
    widths = "".join(
        f'<col min="{j}" max="{j}" width="{column.width:.1f}" customWidth="1"/>'
        for j, column in enumerate(columns, 1)
    )
    header = ""
    for letter, column in zip(letters, columns, strict=True):
        style = _header_style(column.style.align, column.style.indent)
        header += f'<c r="{letter}{top}"{cell_tail(column.header, styles.index(style))}'
    header_lines = max(_lines(column.header, column.width) for column in columns)
    width = sum(column.width for column in columns)
    above, below = dict(enumerate(lines.above, 1)), dict(enumerate(lines.below, top + height + 1))
    view = 'tabSelected="1" workbookViewId="0">' if surround else f'workbookViewId="0">{_FROZEN}'
    part = io.BytesIO()
    part.write(
        f'{XML_DECLARATION}<worksheet xmlns="{namespace}"><sheetPr><tabColor rgb="FF1F3864"/>'
        '<pageSetUpPr fitToPage="1"/></sheetPr>'
        f'<dimension ref="A1:{letters[-1]}{top + height + len(below)}"/>'
        f'<sheetViews><sheetView showGridLines="0" {view}</sheetView></sheetViews>'
        f"<cols>{widths}</cols><sheetData>{_line_rows(above, width, styles)}"
        f'<row r="{top}"{_height(header_lines)}>{header}</row>'.encode()
    )
    heights = _heights(columns)
    for start in range(0, height, _CHUNK):
        rows = slice(start, start + _CHUNK)
        cells = [_cells(column, column.values[rows], styles, from_1904) for column in columns]
        part.write(_rows(start + top + 1, heights[rows], letters, cells))
    merged = "".join(
        f'<mergeCell ref="A{row}:{letters[-1]}{row}"/>'
        for row, line in (above | below).items()
        if line.text
    )
    part.write(
        f"{_line_rows(below, width, styles)}</sheetData>"
        f"{f'<mergeCells>{merged}</mergeCells>' if merged else ''}"
        '<pageMargins left="0.4" right="0.4" top="0.7" bottom="0.7" header="0.3" footer="0.3"/>'
        '<pageSetup paperSize="9" orientation="landscape" pageOrder="overThenDown" '
        f'fitToWidth="{_pages_wide(columns)}" fitToHeight="0"/>'
        "<headerFooter><oddHeader>&amp;L&amp;A&amp;R&amp;F</oddHeader>"
        "<oddFooter>&amp;R&amp;P / &amp;N</oddFooter></headerFooter></worksheet>".encode()
    )
    return part.getvalue()


def print_titles(columns: Sequence[StyledColumn], surround: Surround | None = None) -> list[str]:
    """What each printed page repeats: the header, and the columns that name a wide table's rows."""
    top = len(surround.above) + 1 if surround else 1
    return [*(["$A:$C"] if _pages_wide(columns) > 1 else []), f"${top}:${top}"]


def _pages_wide(columns: Sequence[StyledColumn]) -> int:
    return math.ceil(sum(column.width for column in columns) / _WIDEST_PAGE)


def _line_rows(lines: dict[int, Line], width: float, styles: Styles) -> str:
    return "".join(
        f'<row r="{row}"{_height(_lines(line.text, width))}><c r="A{row}"'
        f"{cell_tail(line.text, styles.index(line.style))}</row>"
        for row, line in lines.items()
        if line.text
    )


@cache
def _header_style(align: str, indent: int) -> Style:
    return replace(HEADER, align=align, indent=indent)


def _rows(first: int, heights: list[str], letters: list[str], cells: list[_Cells]) -> bytes:
    """All rows are the same pieces in turn: a fixed text, then one of a list. So one join does."""
    numbers = list(map(str, range(first, first + len(heights))))
    fixed, ending = ['<row r="', '"'], ">"
    varying: list[Sequence[str]] = [numbers, heights]
    for letter, (before, texts, after) in zip(letters, cells, strict=True):
        if isinstance(texts, str):
            fixed.append(f'{ending}<c r="{letter}')
            varying.append(numbers)
            ending = f'"{before}{texts}{after}'
        else:
            fixed += [f'{ending}<c r="{letter}', f'"{before}']
            varying += [numbers, texts]
            ending = after
    row = [piece for text in fixed for piece in (text, "")] + [f"{ending}</row>"]
    pieces = row * len(numbers)
    for place, texts in enumerate(varying):
        pieces[2 * place + 1 :: len(row)] = texts
    return "".join(pieces).encode()


def _lines(text: str, width: float) -> int:
    """About how many lines a text takes when wrapped in a column."""
    return 1 if len(text) <= width - 2 else int(len(text) / (0.9 * width - 2)) + 1


def _height(lines: int) -> str:
    return f' ht="{min(13 * lines + 2, 400)}" customHeight="1"' if lines > 1 else ""


def _heights(columns: Sequence[StyledColumn]) -> list[str]:
    """Each row's height attributes. LibreOffice does not always fit rows to wrapped text."""
    lines = [1] * len(columns[0].values)
    for column in columns:
        if column.style.wrap:
            needed = {text: _lines(str(text), column.width) for text in set(column.values)}
            lines = list(map(max, lines, map(needed.__getitem__, column.values)))
    known = {count: _height(count) for count in set(lines)}
    return list(map(known.__getitem__, lines))


def _cells(column: StyledColumn, values: Any, styles: Styles, from_1904: bool) -> _Cells:
    """Repeated values are formatted once."""
    style = styles.index(column.style)
    if isinstance(values, np.ndarray):
        return _numbers(np.minimum(values, INFINITE_LIFE, dtype=float), style)
    distinct = dict.fromkeys(values)
    if len(distinct) > 1 and not column.style_of_text and _are_plain_texts(distinct):
        return f' s="{style}" t="inlineStr"><is><t>', values, "</t></is></c>"
    special = column.style_of_text or {}
    known = {
        value: cell_tail(
            serial(value, from_1904) if isinstance(value, date) else value,
            styles.index(special[value]) if value in special else style,
        )
        for value in distinct
    }
    return "", list(map(known.__getitem__, values)) if len(known) > 1 else known[values[0]], ""


def _numbers(values: FloatArray, style: int) -> _Cells:
    """orjson gives the shortest exact digits, ten times as fast as `repr`. NaN becomes null."""
    listed = orjson.dumps(values, option=orjson.OPT_SERIALIZE_NUMPY).decode()
    texts = listed[1:-1].split(",")
    if "null" not in listed:
        return f' s="{style}"><v>', texts, "</v></c>"
    return f' s="{style}"', ["/>" if t == "null" else f"><v>{t}</v></c>" for t in texts], ""


def _are_plain_texts(values: Collection[Any]) -> bool:
    """Whether none is blank or needs escaping, checked all at once."""
    if set(map(type, values)) != {str} or "" in values or max(map(len, values)) > _LONGEST_TEXT:
        return False
    joined = f"|{'|'.join(values)}|"
    odd = ("&", "<", ">", "_x", "| ", " |")
    return joined.isprintable() and not any(each in joined for each in odd)


def cell_tail(value: Any, style: int) -> str:
    """A cell's XML from after its address."""
    if value is None or value == "":
        return f' s="{style}"/>'
    if isinstance(value, bool):
        return f' s="{style}" t="b"><v>{int(value)}</v></c>'
    if isinstance(value, int | float):
        return f' s="{style}"><v>{value}</v></c>'
    if isinstance(value, Unreadable):
        return f' s="{style}" t="e"><v>{stored_error(value.error)}</v></c>'
    text = str(value)
    keep = ' xml:space="preserve"' if text != text.strip() or "\n" in text else ""
    return f' s="{style}" t="inlineStr"><is><t{keep}>{escape_text(text)}</t></is></c>'


def values_xml(sheet: Sheet, styles: Styles, namespace: str) -> str:
    """A sheet's values at their own addresses, for an input that cannot be copied as it is."""

    def rows() -> Iterator[str]:
        letters = [column_letters(number) for number in sheet.column_numbers]
        for number, values in zip(sheet.row_numbers, sheet.rows, strict=True):
            cells = "".join(
                f'<c r="{letter}{number}"'
                + (
                    cell_tail(serial(value), styles.index(Style(DATE_FORMAT)))
                    if isinstance(value, date)
                    else cell_tail(value, 0)
                )
                for letter, value in zip(letters, values, strict=True)
                if value != ""
            )
            yield f'<row r="{number}">{cells}</row>' if cells else ""

    if sheet.rows and sheet.row_numbers[-1] > LAST_ROW:
        raise WorkbookError(
            message("file-too-many-rows", "the file has more rows than a sheet can hold: split it")
        )
    merged = "".join(f'<mergeCell ref="{area}"/>' for area in sheet.merged)
    return (
        f'{XML_DECLARATION}<worksheet xmlns="{namespace}"><sheetFormatPr defaultColWidth="16" '
        f'defaultRowHeight="15"/><sheetData>{"".join(rows())}</sheetData>'
        f"{f'<mergeCells>{merged}</mergeCells>' if merged else ''}</worksheet>"
    )
