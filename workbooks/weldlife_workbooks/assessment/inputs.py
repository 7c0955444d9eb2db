"""An input that a row may take from its own cell, or from a title block."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.tables.labels import COVER, Labels
from weldlife_workbooks.tables.table import Table
from weldlife_workbooks.tables.titles import TitleValue


def title_values(table: Table, key: str) -> list[tuple[TitleValue, BoolArray]]:
    """Each with the rows that it holds for."""
    return [
        (value, table.part == part)
        for part, header in enumerate(table.headers)
        for value in header.title_values
        if value.column.key == key
    ]


def source(table: Table, key: str, i: int, text: str) -> Problem:
    """A problem of the cell that gives a row's value: its own, or else that of a title block."""
    for title, rows in () if table.given(key)[i] else title_values(table, key):
        if rows[i]:
            return Problem(title.sheet, title.cell, text)
    return table.problem(i, key, text)


def doubt_source(table: Table, key: str, where: BoolArray, text: str) -> None:
    """Doubt the cell that gives each row's value: its own, or else that of a title block."""
    titled = np.zeros(table.size, bool)
    for title, rows in title_values(table, key):
        titled |= rows & ~table.given(key)
        _doubt_title(table, title, where & rows & ~table.given(key), text)
    table.doubt_cells(where & ~titled, key, text)


def _doubt_title(table: Table, title: TitleValue, rows: BoolArray, text: str) -> None:
    if (rows := rows & ~table.failed).any():
        table.doubt(rows, Problem(title.sheet, title.cell, text))


def read(
    table: Table,
    key: str,
    lower_is_safe: bool = False,
    may_multiply: bool = False,
    skip: ArrayLike = False,
    is_factor: bool = True,
) -> FloatArray:
    """A title's value fills the blank cells. Where the two differ, the safer one is taken.

    The row is in doubt if that is not its own value. With `may_multiply`, both may be meant
    together, so their product is a third reading. Only a table's own title can lower the stress.
    The rows in `skip` take no value.
    """
    values, safer = np.where(skip, np.nan, table.number(key)), np.fmin if lower_is_safe else np.fmax
    header, own = table.kind.by_key[key].header, table.given(key)
    for title, below in title_values(table, key):
        rows = below & np.logical_not(skip)
        if is_factor and title.number == 1:
            values = np.where(rows & np.isnan(values) & ~own, 1, values)
        elif is_factor and title.number < 1 and not (title.is_own or lower_is_safe):
            text = message(
                "title-value-not-own",
                "this {column} is below 1 and does not stand above the table, so it is not used. "
                "Give the table a column {column}, or start this label with #",
                column=header,
            )
            _doubt_title(table, title, rows & ~own, text)
        else:
            values = _with_title(table, title, rows, values, safer, may_multiply)
    return values


def _with_title(
    table: Table,
    title: TitleValue,
    rows: BoolArray,
    values: FloatArray,
    safer: np.ufunc,
    may_multiply: bool,
) -> FloatArray:
    column = title.column.header
    differs = rows & ~np.isnan(values) & (values != title.number)
    safest = safer(values, title.number)
    if may_multiply:
        safest = np.where(differs, safer(safest, values * title.number), safest)
    own_holds = table.given(title.column.key) & (safest == values)
    table.note(
        rows & own_holds,
        message(
            "title-value-replaced",
            "the row's own {column} is used in place of the title block's, and not with it",
            column=column,
        ),
    )
    table.note(
        rows & np.isnan(values),
        message(
            "title-value-taken",
            "{column} is taken from {sheet}!{cell}",
            column=column,
            sheet=title.sheet,
            cell=title.cell,
        ),
    )
    text = message(
        "title-value-differs",
        "{column} is given here and also with another value, so the safest reading is used: "
        "give it in one place",
        column=column,
    )
    _doubt_title(table, title, differs & ~own_holds, text)
    return np.where(rows, safest, values)


def keywords(table: Table, key: str, safety: Mapping[str, float]) -> list[str]:
    """A column of keywords, whose blank cells take the safest that a title block gives."""
    names = list(table.names(key))
    titles = sorted(title_values(table, key), key=lambda each: -safety.get(each[0].name, np.inf))
    for title, rows in titles:
        for i in np.flatnonzero(rows).tolist():
            names[i] = names[i] or title.name
    return names


def of_groups(
    groups: Groups, key: str, labelled: Labels
) -> tuple[FloatArray, BoolArray, BoolArray]:
    """A value that holds for a whole group, for each row. A group whose rows give none gets that
    of its surroundings in its first row: a label on its sheet, then the one value in its sheet's
    rows, then a label on a sheet without tables. Another table's sheet never counts.

    Also gives the rows for which that value is unclear, and the groups that have it from a cover.
    """
    table, labels = groups.table, labelled.get(key, {})
    values = table.number(key)
    in_rows: dict[str, set[float]] = {}
    for i in np.flatnonzero(table.given(key)).tolist():
        in_rows.setdefault(table.sheet_names[i], set()).add(float(values[i]))
    of_sheet = {s: found.pop() if len(found) == 1 else np.nan for s, found in in_rows.items()}
    of_sheet |= labels
    unclear = table.unreadable(key).copy()
    if not of_sheet:
        return values, unclear, np.zeros(groups.size, bool)
    on_sheet = np.array([sheet in of_sheet for sheet in groups.sheets], bool)
    around = np.array([of_sheet.get(sheet, labels.get(COVER, np.nan)) for sheet in groups.sheets])
    takes, from_cover = np.isnan(groups.least(values)), ~on_sheet & (COVER in labels)
    values[groups.first[takes]] = around[takes]
    unclear[groups.first[takes & np.isnan(around) & (on_sheet | from_cover)]] = True
    return values, unclear, from_cover & ~np.isnan(around)
