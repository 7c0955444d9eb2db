"""An input that a row may take from its own cell, or from a title block."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.tables.table import Table
from weldlife_workbooks.tables.titles import TitleValue


@dataclass(frozen=True)
class Input:
    """`values` is NaN for a row that has none."""

    table: Table
    key: str
    values: FloatArray

    def doubt(self, where: BoolArray, text: str) -> None:
        doubt_source(self.table, self.key, where, text)


def title_values(table: Table, key: str) -> list[tuple[TitleValue, BoolArray]]:
    """Each with the rows that it holds for."""
    return [
        (value, table.part == part)
        for part, header in enumerate(table.headers)
        for value in header.title_values
        if value.column.key == key
    ]


def doubt_source(table: Table, key: str, where: BoolArray, text: str) -> None:
    """Doubt the cell that gives each row's value: its own, or else that of a title block."""
    own = table.given(key)
    table.doubt_cells(where & own, key, text)
    for title, rows in title_values(table, key):
        _doubt_title(table, title, where & rows & ~own, text)


def _doubt_title(table: Table, title: TitleValue, rows: BoolArray, text: str) -> None:
    if (rows := rows & ~table.failed).any():
        table.doubt(rows, Problem(title.sheet, title.cell, text))


def read(
    table: Table,
    key: str,
    lower_is_safe: bool = False,
    may_multiply: bool = False,
    skip: ArrayLike = False,
) -> Input:
    """A title's value fills the blank cells. Where the two differ, the safer one is taken.

    The row is in doubt if that is not its own value. With `may_multiply`, both may be meant
    together, so their product is a third reading. Only a table's own title can lower the stress.
    The rows in `skip` take no value.
    """
    values, safer = np.where(skip, np.nan, table.number(key)), np.fmin if lower_is_safe else np.fmax
    header, own = table.kind.by_key[key].header, table.given(key)
    for title, below in title_values(table, key):
        rows = below & np.logical_not(skip)
        if title.number == 1:
            values = np.where(rows & np.isnan(values) & ~own, 1, values)
        elif title.number < 1 and not (title.is_own or lower_is_safe):
            text = message(
                "title-value-not-own",
                "this {column} is below 1 and does not stand above the table, so it is not used. "
                "Give the table a column {column}, or start this label with #",
                column=header,
            )
            _doubt_title(table, title, rows & ~own, text)
        else:
            values = _with_title(table, title, rows, values, safer, may_multiply)
    return Input(table, key, values)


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
