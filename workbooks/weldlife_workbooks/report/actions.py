"""What needs action, worst first: the summary, the report and the console open with it."""

import numpy as np

from weldlife.assessment.limits import DUTY
from weldlife.messages import joined, message
from weldlife.service import dates
from weldlife_workbooks import results
from weldlife_workbooks.report.sections import SECTIONS
from weldlife_workbooks.results import (
    ResultColumn,
    ResultKind,
    ResultTable,
    Section,
    Urgency,
    columns,
    not_used,
)
from weldlife_workbooks.results.tables import Row
from weldlife_workbooks.state.records import Record

ACTIONS = ResultKind(
    "Needs action",
    message("summary-actions", "Needs action"),
    (
        columns.WORKBOOK,
        columns.SHEET,
        ResultColumn("Name", message("result-name", "Name")),
        ResultColumn("Reason", message("result-reason", "Reason"), prose=True),
        columns.DUE_DATE,
        columns.DAYS_LEFT,
        columns.DUE,
        columns.EXCEEDS,
        columns.STATUS,
    ),
)
_UNSURE = (results.INCOMPLETE, results.ERROR)


def needing_action(ranked: dict[str, ResultTable], records: dict[str, Record]) -> ResultTable:
    """`ranked` has the summary's sections, each with its worst row first, and `records` each
    workbook by its label."""
    found: dict[object, tuple[Section, Row]] = {}
    for section in (section for section in SECTIONS if section.action):
        for row in _troubled(ranked.get(section.name)):
            row["Due date"] = row.get(section.due_date)
            row["Name"] = " / ".join(row[key] for key in section.named_by)
            same = section.subject, row["Workbook"], row["Sheet"], row["Name"]
            key = same if section.subject else len(found)
            found[key] = section, _merged(found[key][1], row) if key in found else row
    actions = [_with_reason(section, row) for section, row in found.values()]
    named = {row["Workbook"] for _, row in actions if row["Status"] in _UNSURE}
    actions += [
        (Urgency.WORKBOOK, _of_workbook(label, record))
        for label, record in records.items()
        if record.status in _UNSURE and label not in named
    ]
    actions.sort(
        key=lambda action: (action[0], action[1]["Days left"] if action[0] is Urgency.SOON else 0)
    )
    return ACTIONS.table_of_rows([row for _, row in actions])


def follows_duty(node: Row) -> bool:
    """Whether a row of Nodes has nothing to add to the row of its crane's duty."""
    if node.get("Governed by") != DUTY.keyword or node["Status"] in _UNSURE:
        return False
    q = node["Q"] if node["Q today"] is None else node["Q today"]
    return not node["Crack found"] and not (q and q > node["Allowed probability"])


def nodes_following_duty(ranked: dict[str, ResultTable]) -> set[tuple[str, str, str]]:
    """Each by its workbook, sheet and name."""
    nodes = ranked["Nodes"].records() if "Duty" in ranked else []
    return {(row["Workbook"], row["Sheet"], row["Node"]) for row in nodes if follows_duty(row)}


def _troubled(table: ResultTable | None) -> list[Row]:
    """The rows that are not `ok`, that fall due soon, or that do not last the required term."""
    if not table:
        return []
    chosen = np.array(table["Status"]) != results.OK
    if "Due" in table.columns:
        chosen |= np.array(table["Due"]) == dates.SOON
    if "Lasts" in table.columns:
        chosen |= np.array([lasts is False for lasts in table["Lasts"]])
    return table.take(np.flatnonzero(chosen)).records()


def _merged(first: Row, second: Row) -> Row:
    """Two sections' rows about one thing."""
    status = results.gravest([first["Status"], second["Status"]])
    return second | first | {"Status": status, "Due date": first["Due date"] or second["Due date"]}


def _with_reason(section: Section, row: Row) -> tuple[Urgency, Row]:
    urgency, reason = Urgency.UNSURE, row["Note"]
    if section.action and (row.get("Exceeds") or row.get("Due") in (dates.SOON, dates.OVERDUE)):
        urgency, reason = section.action(row)
    elif row["Status"] == results.OK:
        urgency, reason = Urgency.TERM, ""
    if row.get("Lasts") is False and not row.get("Exceeds"):
        short = message("action-term-short", "due before the required term ends")
        reason = joined([reason, short])
    return urgency, row | {"Reason": reason}


def _of_workbook(label: str, record: Record) -> Row:
    unnamed = message("action-see-workbook", "a result is not fully computed: see the workbook")
    causes = [*record.problems, *not_used.doubts(record.not_used)]
    reason = str(causes[0]) if causes else unnamed
    return {"Workbook": label, "Reason": reason, "Status": record.status}
