"""A result table as the cells of a page."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

from weldlife.messages import worded
from weldlife_workbooks import results
from weldlife_workbooks.report.rendering import clipped
from weldlife_workbooks.results import ResultColumn, ResultTable, columns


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


def grid(
    table: ResultTable, most: int, language: str, links: Mapping[str, str] | None = None
) -> Grid:
    """The first rows, without the empty columns. `links` gives each workbook's file."""
    top = table.head(most)
    header, filled = [], []
    for column in map(table.declared, table.columns):
        cells = [_cell(column, value, language, links or {}) for value in top[column.key]]
        if any(cell.text for cell in cells):
            header.append(Cell(worded(column.header, language), _kind(column)))
            filled.append(cells)
    return Grid(header, list(zip(*filled, strict=True)), len(table))


def _kind(column: ResultColumn) -> str:
    if column is columns.NOTE:
        return "note"
    return "" if column.number_format in (results.TEXT, results.TRUTH) else "number"


def _cell(column: ResultColumn, value: Any, language: str, links: Mapping[str, str]) -> Cell:
    text = clipped(column.text(value, language))
    if column is columns.WORKBOOK and value in links:
        return Cell(text, "", link=quote(links[value], errors="replace"))
    keyword = results.EXCEEDS if value is True else value if value in column.words else ""
    return Cell(text, _kind(column), keyword, column.colours.get(value))
