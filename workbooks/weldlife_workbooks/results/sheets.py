"""Put result tables into a workbook as styled sheets, in place of those of an earlier run."""

import re
from collections.abc import Iterable
from itertools import count
from typing import Any

import numpy as np

from weldlife.service import dates
from weldlife_workbooks import results
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.files.sheet_xml import StyledColumn, table_xml, values_xml
from weldlife_workbooks.files.styles import Style, Styles
from weldlife_workbooks.files.workbook import Workbook, sheet_name
from weldlife_workbooks.results import ResultTable

FORMAT_VERSION = 1
RUN_INFO = "Run info"
_SIGNATURE = [["Item", "Value"], ["Written by", "weldlife"]]
_LISTED = "Result sheet"
STATUS_COLOURS = {
    results.OK: ("14532D", "D1F0D9"),
    results.EXCEEDS: ("FFFFFF", "C62828"),
    results.INCOMPLETE: ("5C3D00", "FFE08A"),
    results.ERROR: ("FFFFFF", "5E35B1"),
}
SOON_COLOURS = ("5A2400", "FFB877")
_STATUS_STYLES = {
    status: Style(bold=True, colour=colour, fill=fill, align="center")
    for status, (colour, fill) in STATUS_COLOURS.items()
}
_MARKED: dict[str, dict[Any, Style]] = {
    "Status": _STATUS_STYLES,
    "Exceeds": {True: _STATUS_STYLES[results.EXCEEDS]},
    "Due": {
        dates.OVERDUE: _STATUS_STYLES[results.EXCEEDS],
        dates.SOON: Style(bold=True, colour=SOON_COLOURS[0], fill=SOON_COLOURS[1], align="center"),
    },
}
_WIDEST, _WIDEST_PROSE = 34, 52
_PROSE = ("Note", "Message", "Change", "Reason", "Driving joints", "Crossings", "Parameters")
_NUMBER_WIDTHS = {results.WHOLE: 7, results.CYCLES: 14, results.SCIENTIFIC: 12, results.DATE: 12}


def earlier_results(sheets: list[Sheet]) -> set[str]:
    """The names of the sheets that an earlier run wrote.

    Its Run info lists them. One that the user has since reshaped, or copied, is the user's.
    """
    names = set()
    for info in sheets:
        if listed := listed_sheets(info.name, info.rows):
            names |= {info.name} | {
                s.name for s in sheets if s.name in listed and _has_our_shape(s)
            }
    return names


def listed_sheets(name: str, rows: list[list[Any]]) -> list[str]:
    """The result sheets that a sheet lists, if it is our Run info."""
    if [row[:2] for row in rows[:2]] != _SIGNATURE or not re.fullmatch(
        rf"{RUN_INFO}( \(\d+\))?", name
    ):
        return []
    return [row[1] for row in rows if row[0] == _LISTED]


def _has_our_shape(sheet: Sheet) -> bool:
    header = sheet.rows[0] if sheet.rows else [""]
    return header[0] == "Sheet" and header[-1] in ("Note", "Message")


def values_copy(sheets: Iterable[Sheet]) -> Workbook:
    """A new workbook with the values of sheets from another format."""
    book = Workbook.blank()
    styles = Styles(book)
    for sheet in sheets:
        taken = {entry.name for entry in book.sheets}
        book.add_sheet(_free_name(sheet.name, taken), values_xml(sheet, styles, book.namespace))
    styles.save()
    return book


def add_results(
    book: Workbook, tables: list[ResultTable], facts: list[tuple[str, str]], earlier: set[str]
) -> None:
    """Add the tables and a Run info of `facts`.

    An earlier result sheet with no successor is emptied, not removed: formulas may refer to it.
    """
    entries = {entry.name: entry for entry in book.sheets}
    taken = set(entries) - earlier
    named = {_free_name(table.name, taken): table for table in tables}
    info_name = _free_name(RUN_INFO, taken)
    for name in sorted((earlier & set(entries)) - {*named, info_name}):
        note = [f"This run has no {name}."]
        columns = {"Sheet": [""], "Status": [""], "Note": note}
        named[name] = ResultTable(name, {key: (results.TEXT, v) for key, v in columns.items()})
    rows = [_SIGNATURE[1], ["Result format", str(FORMAT_VERSION)], *facts]
    items, values = zip(*rows, *((_LISTED, name) for name in named), strict=True)
    info = {"Item": (results.TEXT, items), "Value": (results.TEXT, values)}
    styles = Styles(book)
    for name, table in {**named, info_name: ResultTable(RUN_INFO, info)}.items():
        xml = table_xml(styled(table), styles, book.namespace, book.from_1904)
        if name in entries:
            book.replace_sheet(entries[name], xml)
        else:
            book.add_sheet(name, xml)
    styles.save()


def _free_name(wanted: str, taken: set[str]) -> str:
    base, used = sheet_name(wanted), {name.casefold() for name in taken}
    names = (base if n == 1 else f"{base[:25]} ({n})" for n in count(1))
    return next(name for name in names if name.casefold() not in used)


def styled(table: ResultTable) -> list[StyledColumn]:
    columns = []
    for header, (number_format, values) in table.columns.items():
        longest_word = max(map(len, header.split())) + 3
        if header in _MARKED:
            width = 13 if header == "Status" else 10
            columns.append(
                StyledColumn(header, values, Style(align="center"), width, _MARKED[header])
            )
        elif isinstance(values, np.ndarray) or number_format != results.TEXT:
            width = max(_NUMBER_WIDTHS.get(number_format, 12), longest_word)
            columns.append(StyledColumn(header, values, Style(number_format, align="right"), width))
        else:
            widest = _WIDEST_PROSE if header in _PROSE else 90 if header == "Value" else _WIDEST
            needed = 1.1 * max(map(len, values), default=0) + 3
            style = Style(align="left", wrap=needed > widest, indent=1)
            columns.append(
                StyledColumn(header, values, style, max(min(needed, widest), longest_word))
            )
    return columns
