"""Values that stand beside a label, as in a title block: "Assessment date | 2026-03-01"."""

import math

from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.problems import Problem
from weldlife_workbooks.tables import headers
from weldlife_workbooks.tables.kinds import JOINTS
from weldlife_workbooks.tables.spelling import is_blank
from weldlife_workbooks.tables.values import Notation, read_numbers

KEYS = ("date", "horizon")
_ROWS_SEARCHED, _FARTHEST = 60, 5


def read_labelled(
    sheets: list[Sheet], header_rows: set[tuple[str, int]]
) -> tuple[dict[str, float], list[Problem]]:
    found: dict[str, float] = {}
    problems = []
    for sheet in sheets:
        for i, row in enumerate(sheet.rows[:_ROWS_SEARCHED]):
            for j, label in enumerate(row if (sheet.name, i) not in header_rows else ()):
                heading = headers.match(label, JOINTS) if isinstance(label, str) and label else None
                if not heading or heading.column.key not in KEYS or heading.unknown_unit:
                    continue
                beside = range(j + 1, min(j + 1 + _FARTHEST, len(row)))
                at = next((k for k in beside if not is_blank(row[k])), None)
                if at is None:
                    continue
                column = heading.column
                (value,), faults = read_numbers([row[at]], column, Notation(heading.factor or 1))
                if math.isnan(value) or value <= 0 or found.setdefault(column.key, value) != value:
                    cause = faults[0].cause if faults else "must be above zero, and be given once"
                    problems.append(
                        Problem(sheet.name, sheet.address(i, at), f"{column.header} {cause}")
                    )
    return found, problems
