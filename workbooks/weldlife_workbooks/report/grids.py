"""A result table as the cells of a page."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

from weldlife.messages import worded
from weldlife_workbooks import results
from weldlife_workbooks.report.rendering import clipped
from weldlife_workbooks.results import ResultColumn, ResultTable, columns

_VERDICT = (columns.STATUS.key, columns.DUE.key)
_REASON = "Reason"
_LONGEST_NOTE, _LONGEST_REASON = 800, 100
_MOST_COLUMNS = 14
"""In a wider table, the columns of prose join the note."""
_COLUMNS_OF_A_PAGE = 13


@dataclass(frozen=True)
class Cell:
    text: str
    kind: str
    keyword: str = ""
    colours: tuple[str, str] | None = None
    link: str = ""


@dataclass(frozen=True)
class Grid:
    header: list[Cell]
    rows: list[tuple[Cell, ...]]
    length: int
    """Of the whole table."""
    notes: list[str]
    """Of each row, for a line of their own under it."""


def grid(
    table: ResultTable,
    most: int,
    language: str,
    links: Mapping[str, str] | None = None,
    on_one_page: bool = False,
) -> Grid:
    """The first rows, without the empty columns. `links` gives each workbook's file.

    The verdict comes first, so that it is seen however wide the table is.
    """
    top = table.head(most)
    shown: dict[ResultColumn, list[Cell]] = {}
    verdict = [key for key in _VERDICT if key in table.columns]
    others = [key for key in table.columns if key not in (*_VERDICT, columns.NOTE.key)]
    for column in map(table.declared, [*verdict, *others]):
        cells = [_cell(column, value, language, links or {}) for value in top[column.key]]
        if any(cell.text for cell in cells):
            shown[column] = cells
    notes = [clipped(note, _LONGEST_NOTE) for note in _notes(top, language)]
    if len(shown) > _MOST_COLUMNS:
        for column in _joining_the_note(list(shown), on_one_page)[::-1]:
            label = worded(column.header, language)
            notes = [
                f"{label}: {cell.text}. {note}" if cell.text else note
                for cell, note in zip(shown.pop(column), notes, strict=True)
            ]
    header = [Cell(worded(column.header, language), _kind(column)) for column in shown]
    return Grid(header, list(zip(*shown.values(), strict=True)), len(table), notes)


def _joining_the_note(shown: list[ResultColumn], on_one_page: bool) -> list[ResultColumn]:
    """The columns of prose, and then the last ones that do not fit. Dates stay."""
    prose = [column for column in shown if column.prose]
    others = [c for c in shown if not c.prose and c.number_format != results.DATE]
    too_many = len(shown) - len(prose) - _COLUMNS_OF_A_PAGE
    return (others[-too_many:] if on_one_page and too_many > 0 else []) + prose


def _notes(table: ResultTable, language: str) -> list[str]:
    """Each row's note, or the whole of a reason that is too long for its cell."""
    if columns.NOTE.key in table.columns:
        return [worded(note, language) for note in table[columns.NOTE.key]]
    if _REASON in table.columns:
        reasons = (worded(reason, language) for reason in table[_REASON])
        return [reason if len(reason) > _LONGEST_REASON else "" for reason in reasons]
    return [""] * len(table)


def _kind(column: ResultColumn) -> str:
    return "" if column.number_format in (results.TEXT, results.TRUTH) else "number"


def _cell(column: ResultColumn, value: Any, language: str, links: Mapping[str, str]) -> Cell:
    text = clipped(column.text(value, language))
    if column.key == _REASON:
        text = clipped(text, _LONGEST_REASON)
    if column is columns.WORKBOOK and value in links:
        return Cell(text, "", link=quote(links[value], errors="replace"))
    keyword = results.EXCEEDS if value is True else value if value in column.words else ""
    return Cell(text, _kind(column), keyword, column.colours.get(value))
