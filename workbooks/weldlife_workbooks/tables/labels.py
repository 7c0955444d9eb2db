"""What a title block says: values beside a label."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.tables import captions, headers
from weldlife_workbooks.tables.declaration import TableKind
from weldlife_workbooks.tables.finder import Header
from weldlife_workbooks.tables.headers import Heading
from weldlife_workbooks.tables.kinds import JOINTS
from weldlife_workbooks.tables.numbers import looks_numeric
from weldlife_workbooks.tables.spelling import fold, is_blank
from weldlife_workbooks.tables.values import Notation, read_numbers

KEYS = ("date", "horizon", "since")
"""What a Joints table may take from a title block."""
Labels = dict[str, dict[str, float]]
"""Those values by key and sheet. One that is unreadable, or disputed on its sheet, is NaN."""
COVER = ""
"""Stands for the name of a sheet without tables, whose labels hold for the whole workbook."""
_ROWS_SEARCHED, _FARTHEST = 60, 5
# A shorter name is too common in a title block to mean one of our columns, except for R.
_SHORTEST_LABEL = 4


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


def read_labelled(
    sheets: list[Sheet], header_rows: set[tuple[str, int]]
) -> tuple[Labels, list[Problem]]:
    found: Labels = {key: {} for key in KEYS}
    problems = []
    for sheet in sheets:
        searched = range(min(len(sheet.rows), _ROWS_SEARCHED))
        rows = (i for i in searched if (sheet.name, i) not in header_rows)
        for given in _labelled(sheet, rows, JOINTS):
            column, unknown = given.heading.column, given.heading.unknown_unit
            if column.key not in KEYS:
                continue
            notation = Notation(given.heading.factor or 1)
            (value,), faults = read_numbers([given.value], column, notation)
            if unknown or not value > 0 or found[column.key].setdefault(sheet.name, value) != value:
                cause = faults[0].cause if faults else "must be above zero, and be given once"
                cause = f"must be in {column.quantity.accepted}" if unknown else cause
                if column.key != "since":  # it is named by the rows that need it
                    problems.append(Problem(sheet.name, given.cell, f"{column.header} {cause}"))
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
            and column.key not in {*KEYS, *header.keys, *header.kind.required_keys}
            and (len(fold(given.label)) >= _SHORTEST_LABEL or column.key == "stress_ratio")
            and (not isinstance(given.value, str) or looks_numeric(given.value))
        ):
            message = (
                f'"{given.label.strip()}" above the table was not used. Give the table a column '
                f"{column.header} or, if it does not apply, start this label with #"
            )
            yield Problem(sheet.name, given.cell, message)
    yield from captions.doubts(header, rows)
