"""The programme of inspections: each node's next one, those planned after it, and other dates."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from functools import cache

from weldlife.messages import Message, message
from weldlife.service import dates
from weldlife_workbooks import results
from weldlife_workbooks.report import standings
from weldlife_workbooks.report.sections import SECTIONS
from weldlife_workbooks.report.summary import Summary
from weldlife_workbooks.results import ResultColumn, ResultKind, ResultTable, columns
from weldlife_workbooks.results.tables import Row
from weldlife_workbooks.tables.kinds.evidence import NEXT_INSPECTION
from weldlife_workbooks.tables.kinds.joints import CRACK_IN_DOUBT, PLAN_RESULTS
from weldlife_workbooks.tables.structure_names import STRUCTURE

YEARS = 10
NOW = message("fleet-now", "Overdue, or due now")
STRUCTURE_NAME = ResultColumn("Structure", STRUCTURE)
DATE = ResultColumn("Date", message("measured-heading-date", "Date"), results.DATE)
PROGRAMME = ResultKind(
    "Programme",
    message("fleet-programme", "Programme"),
    (
        ResultColumn("Quarter", message("fleet-quarter", "Quarter")),
        DATE,
        STRUCTURE_NAME,
        ResultColumn("Name", message("result-name", "Name")),
        ResultColumn("Task", message("fleet-task", "What is due")),
        replace(PLAN_RESULTS.by_key["Planned method"], prose=False),
        replace(PLAN_RESULTS.by_key["Inspect first"], prose=False),
        standings.STANDING,
        columns.WORKBOOK,
    ),
)
_PLANNED = message("fleet-task-planned", "Planned inspection")
_CRACK = message("fleet-task-crack", "Repair or assess the crack")


def rows_of(table: ResultTable | None) -> list[Row]:
    """Unlike `records`, it keeps dates as dates."""
    if not table:
        return []
    values = (values for _, values in table.columns.values())
    return [dict(zip(table.columns, row, strict=True)) for row in zip(*values, strict=True)]


def entries(summary: Summary, nodes: list[Row]) -> list[Row]:
    """In the order of their dates. One that is due since a day that is not known has no date."""
    today = summary.day
    last = date.fromordinal(int(dates.day_after(today.toordinal(), YEARS)))
    every = [entry for node in nodes for entry in _of_node(node, today)] + list(_others(summary))
    near = [entry for entry in every if (entry["Date"] or today) <= last]
    for entry in near:
        day = entry["Date"]
        is_now = not day or day <= today
        entry["Quarter"] = NOW if is_now else quarter(day.year, (day.month + 2) // 3)
    return sorted(near, key=lambda entry: entry["Date"] or date.min)


@cache
def quarter(year: int, number: int) -> Message:
    return message(
        "fleet-quarter-of", "{year}, quarter {number}", year=str(year), number=str(number)
    )


def _of_node(node: Row, today: date) -> Iterator[Row]:
    shared = ("Workbook", "Structure", "Status", "Families", "Planned method", "Inspect first")
    entry = {key: node.get(key, "") for key in shared} | {"Name": node["Node"]}
    day, exceeds = node.get("Next inspection"), results.EXCEEDS in node["Status"]
    has_crack = node[CRACK_IN_DOUBT.key] or (exceeds and node["Crack found"])
    if has_crack:
        yield entry | {"Date": None, "Task": _CRACK}
    if day and day > today and not exceeds:
        yield entry | {"Date": day, "Task": NEXT_INSPECTION.header}
    elif (day or exceeds) and not has_crack:
        # What exceeds today cannot wait for a later day.
        yield entry | {
            "Date": day if day and day <= today else None,
            "Task": NEXT_INSPECTION.header,
        }
    for planned in map(date.fromisoformat, node["Planned"]):
        if planned > max(day or today, today):
            yield entry | {"Date": planned, "Task": _PLANNED}


def _others(summary: Summary) -> Iterator[Row]:
    """Cracks, and the duty of cranes. A node's date already covers the checks of its joints."""
    for section in (section for section in SECTIONS if "Node" not in section.named_by):
        table = summary.ranked.get(section.name)
        if not table or section.due_date not in table.columns:
            continue
        task = message(
            "fleet-task-of",
            "{table}: {date}",
            date=table.declared(section.due_date).header,
            table=section.sheet,
        )
        for row in rows_of(table):
            if row[section.due_date] or row.get("Due") == dates.OVERDUE:
                yield {
                    "Workbook": row["Workbook"],
                    "Name": " / ".join(filter(None, (row[key] for key in section.named_by))),
                    "Date": row[section.due_date],
                    "Task": task,
                    "Status": standings.standing(standings.marks_of(row)),
                }
