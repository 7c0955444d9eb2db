"""Lists that look like periods of load, though no table reads them."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from weldlife.messages import message
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.tables import clerical
from weldlife_workbooks.tables.finder import Header
from weldlife_workbooks.tables.numbers import is_figure
from weldlife_workbooks.tables.survey import Survey

_ROWS_SEARCHED = 200
_WHEN = re.compile(
    r"(?i)(?:valid |date )?(?:from|since|start|periods?|years?|период\w*|годы?|с|от|начало)"
    r"(?: (?:date|year|года|даты|периода|эксплуатации))?"
)
_YEARS = re.compile(r"\D{0,6}(?:\d\d?\.\d\d?\.)?(?:19|20)\d\d(?!\d).{0,20}")
_NOT_READ = message(
    "periods-unread",
    "this looks like periods of load, but was not read. Give it the headers From, To, Stress "
    "factor and Cycles factor in one row or, if it is your own, start this cell with #",
)


def unread_periods(survey: Survey) -> Iterator[Problem]:
    """Years or dates under a word for time, beside numbers under the name of a factor."""
    for header, problem in survey.lacking:
        if header.kind.blank_lends_to_all or "start" in header.keys:
            yield problem
    for sheet in survey.sheets:
        tables = [*survey.on_sheet(sheet), *survey.lacking_on(sheet)]
        for i, row in enumerate(sheet.rows[:_ROWS_SEARCHED]):
            for j, cell in enumerate(row):
                is_time = isinstance(cell, str) and _WHEN.fullmatch(cell.strip())
                if is_time and not _heads(tables, i, j) and _heads_periods(sheet, i, j):
                    yield Problem(sheet.name, sheet.address(i, j), _NOT_READ)


def _heads(tables: Sequence[Header], i: int, j: int) -> bool:
    return any(j in each.span and each.bands[0].top <= i <= each.bottom for each in tables)


def _heads_periods(sheet: Sheet, i: int, j: int) -> bool:
    """As a column, or as a row of two or more."""
    rows = sheet.rows
    if i + 1 < len(rows) and _is_a_time(rows[i + 1][j]):
        return any(map(_is_a_factor, rows[i], rows[i + 1]))
    is_row = sum(map(_is_a_time, rows[i][j + 1 :])) > 1
    return is_row and any(_is_a_factor(*row[j : j + 2]) for row in rows[i + 1 : i + 6])


def _is_a_time(cell: Any) -> bool:
    return isinstance(cell, date) or bool(_YEARS.fullmatch(str(cell)))


def _is_a_factor(name: Any, value: Any) -> bool:
    is_named = isinstance(name, str) and name.lstrip()[:1] != "#" and clerical.names_a_factor(name)
    return is_named and is_figure(value)
