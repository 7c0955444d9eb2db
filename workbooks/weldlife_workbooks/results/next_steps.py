"""What to do about each node, crack or other result, the most urgent first.

It reads the result tables, and compares nothing with a limit.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from weldlife.assessment import limits
from weldlife.messages import Message, joined, message, verbatim
from weldlife.numerics import BoolArray, FloatArray, IntArray
from weldlife.service import dates
from weldlife_workbooks.results import formats, notes, verdicts
from weldlife_workbooks.results.tables import ResultTable, Row, Urgency

_NODES, _PLAN, _JOINTS, _CODE = "Nodes results", "Plan results", "Joints results", "Code results"
_MEASURED, _FOUND = "Growth results", "Cracks results"
_UNSURE = (verdicts.INCOMPLETE, verdicts.ERROR)
_CALM = max(Urgency) + 1
_MOST_CAUSES = 4

NOW = message("step-now", "now")
NOTHING = message("step-nothing", "no action")
CORRECT = message("step-correct", "check the input, and run again")
INSPECT = message("step-inspect", "inspect")
INSPECT_OR_REPAIR = message("step-inspect-or-repair", "inspect, or repair")
REPAIR = message("step-repair-crack", "repair the crack, or measure it and assess it again")
MEASURE = message("step-measure", "measure the crack again")
RENEW = message("step-renew", "renew the joint, or assess it in more detail")
EXAMINE = message("step-examine", "have the whole crane examined")
RELIEVE = message("step-relieve", "lower the stress, or improve the joint")


@dataclass(frozen=True)
class Step:
    name: str
    status: str
    action: str
    by: date | str
    where: str
    method: str
    governed_by: str
    term: str
    why: str
    place: str


@dataclass(frozen=True)
class Steps:
    shown: list[Step]
    left_out: int
    urgent_left_out: int


def next_steps(tables: Sequence[ResultTable], day: date, most: int) -> Steps:
    """The `most` urgent of the nodes, the cracks, and the other results that need action."""
    by_name = {table.name: table for table in tables}
    sources = [_with_plan(by_name[_NODES], by_name.get(_PLAN))] if _NODES in by_name else []
    sources += [
        table
        for table in tables
        if "Node" not in table.columns and not (table.kind and table.kind.only_explains)
    ]
    ranked, count, urgent = [], 0, 0
    for number, table in enumerate(sources):
        urgency, days = _urgency(table, day), _days_left(table, day)
        rows = np.lexsort((days, urgency))
        if table.name not in (_NODES, _MEASURED, _FOUND):
            rows = rows[urgency[rows] < _CALM]
        count, urgent = count + len(rows), urgent + int((urgency < _CALM).sum())
        ranked += [(urgency[row], days[row], number, row) for row in rows[:most].tolist()]
    ranked = sorted(ranked)[:most]
    steps = {}
    for number, table in enumerate(sources):
        if chosen := [row for *_, source, row in ranked if source == number]:
            taken = table.take(np.array(chosen))
            for row, step in zip(chosen, _steps(taken, by_name, day), strict=True):
                steps[number, row] = step
    shown = dict.fromkeys(steps[number, row] for *_, number, row in ranked)
    return Steps(list(shown), count - len(ranked), max(urgent - len(ranked), 0))


def _with_plan(nodes: ResultTable, plan: ResultTable | None) -> ResultTable:
    """The nodes, with what the plan adds for those that it has."""
    if not plan:
        return nodes
    planned = {place: row for row, place in enumerate(_places(plan))}
    rows = [planned.get(place, -1) for place in _places(nodes)]

    def spread(key: str) -> tuple[str, Any]:
        form, values = plan.columns[key]
        if isinstance(values, np.ndarray):
            return form, np.append(values, np.nan)[rows]
        return form, list(map([*values, "" if form == formats.TEXT else None].__getitem__, rows))

    added = {key: spread(key) for key in plan.columns if key not in nodes.columns}
    added |= {"Plan note": spread("Note"), "Plan status": spread("Status")}
    return ResultTable(nodes.name, nodes.columns | added, plan.kind)


def _places(table: ResultTable) -> list[tuple[str, float, str]]:
    return list(zip(table["Sheet"], table["Row"].tolist(), table["Node"], strict=True))


def _has(table: ResultTable, key: str, *wanted: object) -> BoolArray:
    if key not in table.columns:
        return np.zeros(len(table), bool)
    return np.fromiter(map(frozenset(wanted).__contains__, table[key]), bool, len(table))


def _urgency(table: ResultTable, today: date) -> IntArray:
    exceeds = _has(table, "Exceeds", True) | _has(table, "Status", verdicts.EXCEEDS)
    exceeds |= _has(table, "Due", dates.OVERDUE)
    cracked = _has(table, "Governed by", limits.CRACK.keyword) | (table.name in (_MEASURED, _FOUND))
    if "Crack found" in table.columns:
        cracked |= ~_has(table, "Crack found", None)
    cases = {
        Urgency.CRACK: exceeds & cracked,
        Urgency.NODE: exceeds,
        Urgency.SOON: _has(table, "Due", dates.SOON) | (_days_to_inspection(table, today) < 0),
        Urgency.UNSURE: _has(table, "Status", *_UNSURE) | _has(table, "Plan status", *_UNSURE),
        Urgency.TERM: _has(table, "Lasts", False) | _has(table, "Plan status", verdicts.EXCEEDS),
    }
    return np.select(list(cases.values()), list(map(int, cases)), _CALM)


def _days_to_inspection(table: ResultTable, today: date) -> FloatArray:
    if "Next inspection" not in table.columns:
        return np.full(len(table), np.inf)
    return np.array([(day - today).days if day else np.inf for day in table["Next inspection"]])


def _days_left(table: ResultTable, today: date) -> FloatArray:
    """For the order alone."""
    days = np.full(len(table), np.inf)
    for key, factor in (("Years left", dates.DAYS_IN_YEAR), ("Days left", 1)):
        if key in table.columns:
            days = np.where(np.isnan(table[key]), days, factor * table[key])
    return np.minimum(days, _days_to_inspection(table, today))


def _steps(table: ResultTable, tables: dict[str, ResultTable], day: date) -> list[Step]:
    rows, urgencies = table.records(), _urgency(table, day).tolist()
    of_joints = _causes_of_joints(rows, tables.get(_JOINTS)) if table.name == _NODES else {}
    by_code = _first_by_code(rows, tables.get(_CODE), day) if table.name == _NODES else {}
    section = table.kind and table.kind.section
    steps = []
    for i, (row, urgency) in enumerate(zip(rows, urgencies, strict=True)):
        status = verdicts.gravest([row["Status"], row.get("Plan status") or verdicts.OK])
        node = row["Sheet"], row.get("Node", "")
        action, by = _action(table.name, row, urgency), _by(row, urgency, day)
        if urgency > Urgency.SOON and by == formats.day_ahead(None, day):
            action = ""
        why = [
            *notes.causes(row["Note"], row["Status"]),
            *notes.causes(row.get("Plan note", ""), row.get("Plan status") or verdicts.OK),
            *of_joints.get(node, ()),
        ]
        if section and section.action and row.get("Exceeds") and not row.get("Crack found"):
            why.insert(0, section.action(row | {"Note": ""})[1])
        due, governs = _day(row, "Due date"), _word(table, row, "Governed by")
        if by is NOW and (since := _day(row, "Next inspection") or due) and since < day:
            why.append(message("step-was-due", "due since {day}", day=since))
        if governs and due and due != by:
            governs = verbatim("{limit} ({day})", limit=governs, day=formats.day_ahead(due, day))
        actions = [action, CORRECT if status in _UNSURE else ""]
        where = row.get("Inspect first") or row.get("Governing joint", "")
        if action in (REPAIR, MEASURE):
            where = row.get("Repair first", "") if row.get("Crack found") else ""
        elif action in (RENEW, EXAMINE):
            where = by_code.get(node, "") if action is RENEW else ""
        inspects = action in (INSPECT, INSPECT_OR_REPAIR)
        steps.append(
            Step(
                notes.name_of(table, i),
                status,
                joined(actions if by is NOW else actions[::-1]) or NOTHING,
                by,
                where,
                _word(table, row, "Planned method") if inspects else "",
                governs or _word(table, row, "Limited by"),
                _term(row, status, day),
                verdicts.joined(*why),
                notes.place_of(table, i),
            )
        )
    return steps


def _word(table: ResultTable, row: Row, key: str) -> str:
    value: str = row.get(key) or ""
    return table.declared(key).words.get(value, value) if value else ""


def _day(row: Row, key: str) -> date | None:
    return date.fromisoformat(row[key]) if row.get(key) else None


def _action(table: str, row: Row, urgency: int) -> str:
    """Empty if nothing falls due."""
    exceeds, limit = urgency <= Urgency.NODE, row.get("Governed by")
    due, inspection = _day(row, "Due date"), _day(row, "Next inspection")
    if urgency == Urgency.CRACK:
        return REPAIR
    if not (exceeds or due or inspection or row.get("Years left") is not None):
        return ""
    if table in (_MEASURED, _FOUND):
        return MEASURE if table == _MEASURED else REPAIR
    if "Design duty" in row:
        return EXAMINE
    if table != _NODES:
        return RELIEVE
    if limit == limits.INTERVAL.keyword or (
        not exceeds and inspection and inspection < (due or date.max)
    ):
        return INSPECT
    by_limit = {
        limits.CRACK.keyword: MEASURE,
        limits.CODE.keyword: RENEW,
        limits.DUTY.keyword: EXAMINE,
    }
    if limit in by_limit:
        return by_limit[limit]
    if row.get("Years left") is None:  # without a yearly load, an inspection earns no credit
        return RELIEVE
    return INSPECT_OR_REPAIR if exceeds else INSPECT


def _by(row: Row, urgency: int, today: date) -> date | str:
    if urgency <= Urgency.NODE:
        return NOW
    day, years = _day(row, "Next inspection") or _day(row, "Due date"), row.get("Years left")
    if day:
        return NOW if day < today else _within_sight(day, today)
    if years is None:
        return ""
    ahead = today.toordinal() + years * dates.DAYS_IN_YEAR
    far = _within_sight(date.fromordinal(int(min(max(ahead, 1), date.max.toordinal()))), today)
    if isinstance(far, str):
        return far
    return message("step-years-left", "years left: {years:.1f}", years=years)


def _within_sight(day: date, today: date) -> date | Message:
    return formats.day_ahead(day, today) if formats.is_far(day, today) else day


def _term(row: Row, status: str, today: date) -> str:
    lasts = row.get("Lasts")
    if "Safe years" in row and row.get("Required years") and row["Exceeds"] is False:
        lasts = True
    if lasts is None:
        return ""
    word = message("step-term-met", "met") if lasts else message("step-term-not-met", "not met")
    if lasts and status in _UNSURE:
        word = message("step-term-unsure", "not confirmed")
    if until := _day(row, "Required until"):
        shown = formats.day_ahead(until, today)
        return message("step-term", "{met} ({until})", met=word, until=shown)
    if years := row.get("Required years"):
        return message("step-term-years", "{met} (years: {years:g})", met=word, years=years)
    return word


def _causes_of_joints(
    nodes: list[Row], joints: ResultTable | None
) -> dict[tuple[str, str], list[str]]:
    """A node's own note names the cells that are wrong, and those of its joints say why."""
    wanted = {(row["Sheet"], row["Node"]) for row in nodes if row["Status"] in _UNSURE}
    causes: dict[tuple[str, str], list[str]] = defaultdict(list)
    if wanted and joints:
        for row in np.flatnonzero(_has(joints, "Status", *_UNSURE)).tolist():
            node = joints["Sheet"][row], joints["Node"][row]
            if node in wanted and len(causes[node]) < _MOST_CAUSES:
                causes[node] += notes.causes(joints["Note"][row], joints["Status"][row])
    return causes


def _first_by_code(
    nodes: list[Row], code: ResultTable | None, today: date
) -> dict[tuple[str, str], str]:
    """Each node's joint that falls due first on its code's curve."""
    if not code or all(row["Governed by"] != limits.CODE.keyword for row in nodes):
        return {}
    used = code["Code damage"] / code["Allowed damage"]
    last_first = np.lexsort((-used, _days_left(code, today), ~_has(code, "Exceeds", True)))[::-1]
    return {(code["Sheet"][i], code["Node"][i]): code["Joint"][i] for i in last_first.tolist()}
