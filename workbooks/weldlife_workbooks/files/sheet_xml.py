"""Worksheet XML for new sheets. Text is always an inline string, so it can never be a formula."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from typing import Any

import numpy as np

from weldlife.messages import message
from weldlife_udfs.cells import INFINITE_LIFE
from weldlife_workbooks.files.addresses import LAST_ROW, column_letters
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
_SPECIAL = re.compile(r"[&<>\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}


@dataclass(frozen=True)
class StyledColumn:
    """`values` is a float array, NaN for a blank, or a list of any cell values."""

    header: str
    values: Any
    style: Style
    width: float
    style_of_text: dict[Any, Style] | None = None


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
    """A sheet of one table, with its header frozen, set to print one page wide."""
    height = len(columns[0].values)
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
        style = replace(HEADER, align=column.style.align, indent=column.style.indent)
        header += f'<c r="{letter}1"{cell_tail(column.header, styles.index(style))}'
    header_lines = max(_lines(column.header, column.width) for column in columns)
    pieces = [
        f'{XML_DECLARATION}<worksheet xmlns="{namespace}"><sheetPr><tabColor rgb="FF1F3864"/>'
        f'<pageSetUpPr fitToPage="1"/></sheetPr><dimension ref="A1:{letters[-1]}{height + 1}"/>'
        '<sheetViews><sheetView showGridLines="0" workbookViewId="0"><pane ySplit="1" '
        'topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>'
        f'<cols>{widths}</cols><sheetData><row r="1"{_height(header_lines)}>{header}</row>'
    ]
    slots = "".join(f'<c r="{letter}{{0}}"{{{j}}}' for j, letter in enumerate(letters, 2))
    row = f'<row r="{{0}}"{{1}}>{slots}</row>'.format
    heights = _heights(columns)
    for start in range(0, height, _CHUNK):
        cells = [_cells(c, c.values[start : start + _CHUNK], styles, from_1904) for c in columns]
        numbers = map(str, range(start + 2, height + 2))
        pieces.append("".join(map(row, numbers, heights[start : start + _CHUNK], *cells)))
    pieces.append(
        '</sheetData><pageMargins left="0.4" right="0.4" top="0.7" bottom="0.7" header="0.3" '
        'footer="0.3"/><pageSetup paperSize="9" orientation="landscape" fitToHeight="0"/>'
        "<headerFooter><oddHeader>&amp;L&amp;A&amp;R&amp;F</oddHeader>"
        "<oddFooter>&amp;R&amp;P / &amp;N</oddFooter></headerFooter></worksheet>"
    )
    return "".join(pieces)


def _lines(text: str, width: float) -> int:
    """About how many lines a text takes when wrapped in a column."""
    return 1 if len(text) <= width - 2 else int(len(text) / (0.9 * width - 2)) + 1


def _height(lines: int) -> str:
    return f' ht="{min(13 * lines + 2, 400)}" customHeight="1"' if lines > 1 else ""


def _heights(columns: Sequence[StyledColumn]) -> list[str]:
    """Each row's height attributes. LibreOffice does not always fit rows to wrapped text."""
    lines = np.ones(len(columns[0].values), dtype=int)
    for column in columns:
        if column.style.wrap:
            needed = {text: _lines(text, column.width) for text in set(column.values)}
            lines = np.maximum(lines, list(map(needed.__getitem__, column.values)))
    known = {count: _height(count) for count in np.unique(lines).tolist()}
    return list(map(known.__getitem__, lines.tolist()))


def _cells(column: StyledColumn, values: Any, styles: Styles, from_1904: bool) -> list[str]:
    """Each value's cell, from its address on. Repeated values are formatted once."""
    style = styles.index(column.style)
    if isinstance(values, np.ndarray):
        distinct, index = np.unique(np.minimum(values, INFINITE_LIFE), return_inverse=True)
        texts = [
            f' s="{style}"><v>{number!r}</v></c>' if number == number else f' s="{style}"/>'
            for number in distinct.tolist()
        ]
        return np.array(texts, dtype=object)[index].tolist()
    special = {text: styles.index(s) for text, s in (column.style_of_text or {}).items()}
    if not special and (plain := _plain_texts(values, style)):
        return plain
    known = {
        value: cell_tail(
            serial(value, from_1904) if isinstance(value, date) else value,
            special.get(value, style),
        )
        for value in dict.fromkeys(values)
    }
    return list(map(known.__getitem__, values))


def _plain_texts(values: Sequence[Any], style: int) -> list[str] | None:
    """The cells of texts that need no escaping, checked all at once."""
    if set(map(type, values)) != {str}:
        return None
    joined = f"|{'|'.join(values)}|"
    if not joined.isprintable() or any(odd in joined for odd in ("&", "<", ">", "_x", "| ", " |")):
        return None
    blank, start = f' s="{style}"/>', f' s="{style}" t="inlineStr"><is><t>'
    return [f"{start}{text[:_LONGEST_TEXT]}</t></is></c>" if text else blank for text in values]


def cell_tail(value: Any, style: int) -> str:
    """A cell's XML from after its address."""
    if value is None or value == "":
        return f' s="{style}"/>'
    if isinstance(value, bool):
        return f' s="{style}" t="b"><v>{int(value)}</v></c>'
    if isinstance(value, int | float):
        return f' s="{style}"><v>{value}</v></c>'
    if isinstance(value, Unreadable):
        return f' s="{style}" t="e"><v>{escape_text(value.error or "#N/A")}</v></c>'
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
