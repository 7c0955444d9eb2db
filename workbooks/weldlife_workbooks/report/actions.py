"""What needs action, worst first: the summary, the report and the console open with it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from enum import IntEnum
from typing import Any

import numpy as np

from weldlife.service import dates
from weldlife_workbooks import results
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.results import ResultTable

Row = dict[str, Any]
_UNSURE = (results.INCOMPLETE, results.ERROR)
_NAMED_BY = {
    "Nodes": ("Node",),
    "Residual life": ("Structure", "Crack"),
    "Residual stress": ("Joint",),
    "Defects": ("Defect",),
    "Test series": ("Series",),
}


class _Rank(IntEnum):
    """A crack that exists comes before the probability of one."""

    CRACK = 0
    NODE = 1
    MARGIN = 2
    SOON = 3
    WORKBOOK = 4
    UNSURE = 5


@dataclass(frozen=True)
class _Action:
    rank: _Rank
    workbook: str
    sheet: str
    name: str
    reason: str
    status: str
    exceeds: bool | None = None
    due_date: date | None = None
    days_left: float | None = None
    due: str = ""


def needing_action(
    ranked: dict[str, ResultTable], with_problems: list[tuple[str, list[Problem]]]
) -> ResultTable:
    """`ranked` has the summary's sections, each with its worst row first."""
    found = [*_nodes(ranked)]
    for section in list(_NAMED_BY)[1:]:
        found += (_other(section, row) for row in _troubled(ranked.get(section)))
    named = {action.workbook for action in found if action.status in _UNSURE}
    found += (
        _Action(
            _Rank.WORKBOOK,
            name,
            "",
            "",
            str(problems[0]),
            results.ERROR if not problems[0].sheet else results.INCOMPLETE,
        )
        for name, problems in with_problems
        if name not in named
    )
    found.sort(key=lambda action: action.rank)
    _, books, sheets, names, reasons, statuses, exceeds, due_dates, days, due = (
        map(list, zip(*(vars(action).values() for action in found), strict=True))
        if found
        else [[]] * 10
    )
    return ResultTable(
        "Needs action",
        {
            "Workbook": (results.TEXT, books),
            "Sheet": (results.TEXT, sheets),
            "Name": (results.TEXT, names),
            "Reason": (results.TEXT, reasons),
            "Due date": (results.DATE, due_dates),
            "Days left": (results.WHOLE, np.array(days, dtype=float)),
            "Due": (results.TEXT, due),
            "Exceeds": (results.TRUTH, exceeds),
            "Status": (results.TEXT, statuses),
        },
    )


def _troubled(table: ResultTable | None) -> list[Row]:
    """The rows that are not `ok`, or that fall due soon."""
    if not table:
        return []
    chosen = np.array(table["Status"]) != results.OK
    if "Due" in table.columns:
        chosen |= np.array(table["Due"]) == dates.SOON
    return table.take(np.flatnonzero(chosen)).records()


def _nodes(ranked: dict[str, ResultTable]) -> Iterator[_Action]:
    """One action for each node, from its row in the plan and its row among the nodes."""

    def by_node(section: str) -> dict[tuple[str, str, str], Row]:
        rows = _troubled(ranked.get(section))
        return {(row["Workbook"], row["Sheet"], row["Node"]): row for row in rows}

    nodes, plans = by_node("Nodes"), by_node("Inspection plan")
    exceeding = [key for key, row in nodes.items() if row["Exceeds"]]
    for key in dict.fromkeys([*exceeding, *plans, *nodes]):
        plan = plans.get(key, {})
        row = nodes.get(key) or plan
        if row["Exceeds"]:
            q = row["Q"] if row["Q today"] is None else row["Q today"]
            rank = _Rank.NODE
            reason = f"Q is {q:.3g}, above the allowed {row['Allowed probability']:.3g}"
        elif plan.get("Due") == dates.SOON:
            rank, reason = _Rank.SOON, "the node reaches its allowed probability soon"
        else:
            rank, reason = _Rank.UNSURE, row["Note"]
        yield _Action(
            rank,
            *key,
            reason,
            (plan or row)["Status"],
            row["Exceeds"],
            date.fromisoformat(plan["Due date"]) if plan.get("Due date") else None,
            plan.get("Days left"),
            plan.get("Due", ""),
        )


def _other(section: str, row: Row) -> _Action:
    if not row.get("Exceeds"):
        rank, reason = _Rank.UNSURE, row["Note"]
    elif "Margin" in row:
        rank, reason = _Rank.MARGIN, f"the margin is {row['Margin']:.2f}, below 1"
    elif row["Safe years"] and row["Required years"]:
        rank = _Rank.CRACK
        reason = (
            f"Safe years is {row['Safe years']:.3g}, below the required {row['Required years']:.3g}"
        )
    else:
        rank, reason = _Rank.CRACK, "the crack may have reached its limit"
    name = " / ".join(row[column] for column in _NAMED_BY[section])
    return _Action(
        rank, row["Workbook"], row["Sheet"], name, reason, row["Status"], row.get("Exceeds")
    )
