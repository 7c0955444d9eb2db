"""What a title block says: values beside a label."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any

from weldlife.messages import message
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.tables import captions, headers
from weldlife_workbooks.tables.declaration import TableKind
from weldlife_workbooks.tables.finder import Header
from weldlife_workbooks.tables.headers import Heading
from weldlife_workbooks.tables.kinds import KINDS
from weldlife_workbooks.tables.numbers import looks_numeric
from weldlife_workbooks.tables.spelling import fold, is_blank
from weldlife_workbooks.tables.values import Notation, fault_in, read_numbers

KEYS = tuple(c.key for kind in KINDS for c in kind.columns if c.from_title_block)
"""What a table may take from a title block."""
Labels = dict[str, dict[str, float]]
"""Those values by key and sheet. One that is unreadable, or disputed on its sheet, is NaN."""
COVER = ""
"""Stands for the name of a sheet without tables, whose labels hold for the whole workbook."""
_ROWS_SEARCHED, _FARTHEST = 60, 5
# A shorter name is too common in a title block to mean one of our columns, except for R.
_SHORTEST_LABEL = 4
_ONCE = message("table-label-once", "must be above zero, and be given once")


@dataclass(frozen=True)
class _Labelled:
    heading: Heading
    label: str
    value: Any
    cell: str


def _labelled(sheet: Sheet, rows: Iterable[int], kind: TableKind) -> Iterator[_Labelled]:
    """Values to the right of a column's name, or after it in one cell: "Horizon: 3"."""
    for i in rows:
        row = sheet.rows[i]
        for j, text in enumerate(row):
            if not (text and isinstance(text, str)):
                continue
            label, value = [*re.split("[:=]", text, maxsplit=1), ""][:2]
            heading = headers.match(label, kind)
            if not heading:
                continue
            beside = range(j + 1, min(j + 1 + _FARTHEST, len(row)))
            at = j if value.strip() else next((k for k in beside if not is_blank(row[k])), None)
            if at is not None:
                yield _Labelled(heading, label, value.strip() or row[at], sheet.address(i, at))


def _read(given: _Labelled) -> tuple[float, str]:
    """The value, and the cause if it cannot be used."""
    column = given.heading.column
    if given.heading.unknown_unit:
        return math.nan, message(
            "table-label-unit", "must be in {units}", units=column.quantity.accepted
        )
    (value,), faults = read_numbers([given.value], column, Notation(given.heading.factor or 1))
    if faults:
        return math.nan, faults[0].cause
    return float(value), "" if value > 0 else _ONCE


def read_labelled(
    sheets: list[Sheet], header_rows: set[tuple[str, int]], kinds: Iterable[TableKind] = KINDS
) -> tuple[Labels, list[Problem]]:
    found: Labels = {key: {} for key in KEYS}
    problems = []
    for kind, sheet in product(kinds, sheets):
        searched = range(min(len(sheet.rows), _ROWS_SEARCHED))
        rows = (i for i in searched if (sheet.name, i) not in header_rows)
        for given in _labelled(sheet, rows, kind):
            column = given.heading.column
            if not column.from_title_block:
                continue
            value, cause = _read(given)
            if cause or found[column.key].setdefault(sheet.name, value) != value:
                if not column.rows_name_its_fault:
                    problems.append(
                        Problem(sheet.name, given.cell, fault_in(column, cause or _ONCE))
                    )
                found[column.key][sheet.name] = math.nan
    return found, problems


def add_cover(labelled: Labels, covers: set[str]) -> None:
    """Gather what the sheets without tables say. Values that disagree become NaN."""
    for by_sheet in labelled.values():
        if values := {by_sheet[sheet] for sheet in covers & set(by_sheet)}:
            by_sheet[COVER] = values.pop() if len(values) == 1 else math.nan


def doubts(header: Header, first_header_row: int) -> Iterator[Problem]:
    """What stands above a sheet's tables, and would change the results if it applied to one."""
    sheet, rows = header.sheet, range(min(first_header_row, _ROWS_SEARCHED))
    for given in _labelled(sheet, rows, header.kind):
        column = given.heading.column
        if (
            column.numeric
            and not given.heading.unknown_unit
            and not column.from_title_block
            and column.key not in {*header.keys, *header.kind.required_keys}
            and (
                len(fold(given.label)) >= _SHORTEST_LABEL
                or fold(given.label) == fold(column.short_label)
            )
            and (not isinstance(given.value, str) or looks_numeric(given.value))
        ):
            text = message(
                "table-label-above",
                '"{label}" above the table was not used. Give the table a column {column} '
                "or, if it does not apply, start this label with #",
                label=given.label.strip(),
                column=column.header,
            )
            yield Problem(sheet.name, given.cell, text)
    yield from captions.doubts(header, rows)
