"""What to repair and to inspect first, and the inspections to come.

This takes longer than the verdict, so it is a step of its own.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from weldlife.assessment.engine import Assessment
from weldlife.assessment.groups import Groups
from weldlife.assessment.limits import DUTY
from weldlife.assessment.remarks import Reference, Remark, Subject
from weldlife.assessment.rows import Notes
from weldlife.assessment.steps import INSPECTIONS, SISTERS
from weldlife.assessment.structure import Structure
from weldlife.messages import message
from weldlife.numerics import FloatArray, IntArray, floats
from weldlife.service import dates, detection
from weldlife.service.planning import LONGEST
from weldlife.service.programme import InspectionProgramme, Schedule
from weldlife.validity import Findings

MOST_SCHEDULED = 1000
"""Rows of joints in one structure, most urgent first. A schedule takes far longer than a date."""
_LISTED, _LEAST_SHARE = 3, 0.05


@dataclass(frozen=True)
class Plan:
    """One element for each of `nodes`, which are those with a yearly load."""

    nodes: IntArray
    programme: InspectionProgramme
    repair_first: IntArray
    """The row of joints with an open crack, or else the one whose renewal today gains most. −1 if
    none gains anything."""
    years_gained: FloatArray
    inspect_first: Sequence[Sequence[int]]
    """The rows with the greatest shares of the risk on the due date."""
    due_without_credit: FloatArray
    """The due day after the repairs alone, for a node that has a clean inspection."""
    method: Sequence[str]
    dates: Sequence[Sequence[date]]
    schedules: Mapping[int, tuple[Schedule, int]]
    """For the nodes with inspections to come: a schedule, and the node's place in it."""
    remarks: Sequence[Remark]


def plan_inspections(structure: Structure, assessment: Assessment) -> Plan | None:
    """Plan an inspection for each day on which a node would reach an allowed probability, or the
    end of its longest interval.

    Each is taken to be clean, and to cover the whole node. None if no node has a yearly load.

    Source: ours; see docs/inspections.md.

    Range: up to each node's horizon, and for the most urgent 1,000 rows of joints.

    Args:
        structure: the one that was assessed.
        assessment: its result.
    """
    if assessment.outlook is None:
        return None
    with Findings():  # the assessment has the findings
        return _Planner(structure, assessment).plan()


class _Planner:
    def __init__(self, structure: Structure, result: Assessment) -> None:
        assert structure.joints is not None
        assert result.joints and result.nodes and result.history and result.nodes.risk.course
        self.inputs, self.joints, self.verdict = structure.joints, result.joints, result.nodes
        self.history, self.course, risk = (
            result.history,
            result.nodes.risk.course,
            result.nodes.risk,
        )
        self.planned, self.rows, self.risk = self.course.nodes, self.course.rows, self.course.risk
        self.day, self.elapsed = risk.day[self.planned], risk.elapsed[self.planned]
        self.end = self.elapsed + np.nan_to_num(risk.horizon.values[self.planned])
        self.programme = InspectionProgramme(
            self.risk,
            self.joints.classes.thickness[self.rows],
            self.history.visits.of_groups(self.rows),
        )
        self.result = result
        self.remarks: list[Remark] = []
        self.notes = Notes(Subject.OUTLOOK, self.verdict.groups.size, self.remarks)

    def plan(self) -> Plan:
        left = self.course.years_left
        best, after = self.risk.best_repair(np.where(np.isnan(left), np.inf, left))
        helps, methods = after > left, self._methods()
        days, schedules = self._schedule(methods)
        cracked = self._cracked_rows()
        # No repair gives a crane its duty back.
        helps &= (cracked < 0) & (np.array(self.verdict.governed_by)[self.planned] != DUTY.keyword)
        self._say_why_not_governing(best, helps)
        for node, texts in self.history.notes.items():
            for text in texts:
                self.notes.note(node, text)
        return Plan(
            self.planned,
            self.programme,
            np.where(cracked < 0, np.append(self.rows, -1)[np.where(helps, best, -1)], cracked),
            np.where(helps, after - left, np.nan),
            self._first(),
            self._uncredited(),
            methods,
            days,
            schedules,
            tuple(self.remarks),
        )

    def _cracked_rows(self) -> IntArray:
        """For each node, its first row that the log shows as cracked; −1 if there is none."""
        rows = self.history.cracked_joints
        first = self.verdict.groups.least(np.where(rows, np.arange(len(rows)), np.nan))
        return np.nan_to_num(first[self.planned], nan=-1).astype(np.intp)

    def _uncredited(self) -> FloatArray:
        visits = self.programme.visits
        if visits.repaired.all():
            return np.full(len(self.planned), np.nan)
        steps = self.result.steps
        inspected = steps[INSPECTIONS].applies
        return np.where(inspected, steps[SISTERS].due_day, np.nan)[self.planned]

    def _first(self) -> list[list[int]]:
        """On the due date, or today if that is later."""
        left, index = self.course.years_left, self.risk.index
        when = np.fmax(np.where(left < LONGEST, left, 0), self.elapsed)
        hazard, groups = np.minimum(self.risk.hazards(when), 1e6), Groups(index, len(when))
        share = hazard / groups.total(hazard)[index]
        order, rank = groups.ranked(share)
        chosen = order[(rank < _LISTED) & (share[order] > np.where(rank, _LEAST_SHARE, 0))]
        listed: list[list[int]] = [[] for _ in when]
        for node, row in zip(index[chosen].tolist(), self.rows[chosen].tolist(), strict=True):
            listed[node].append(row)
        return listed

    def _methods(self) -> list[str]:
        """If a node's rows name several, the one that finds least."""
        nodes = self.verdict.groups
        named: dict[int, set[str]] = {}
        for node, method in zip(nodes.index.tolist(), self.inputs.planned_method, strict=True):
            if method in detection.METHODS:
                named.setdefault(node, set()).add(method)
        with_roots = np.flatnonzero(nodes.any(self.joints.classes.buried)).tolist()
        usual = {**self.history.last_method, **dict.fromkeys(with_roots, detection.SEES_INSIDE)}
        return [
            min(sorted(named[node]), key=lambda m: float(detection.quality(*self._curve(m))))
            if node in named
            else usual.get(node, detection.VISUAL.keyword)
            for node in self.planned.tolist()
        ]

    def _curve(self, keyword: str) -> tuple[float, float]:
        method = detection.METHODS[keyword]
        return self.history.own_curves.get(keyword, (method.median_depth, method.b))

    def _interval_ends(self) -> FloatArray:
        return dates.years_between(self.day, self.verdict.checks["interval"].due_day[self.planned])

    def _most_urgent(self) -> IntArray:
        left = self.course.years_within_limits
        left = np.where(np.isnan(left), np.nan, np.fmin(left, self._interval_ends()))
        cracked = self.verdict.checks["crack"].exceeds[self.planned]
        due = np.flatnonzero((left < self.end) & ~np.isnan(self.day) & ~cracked)
        due = due[np.argsort((left - self.elapsed)[due], kind="stable")]
        sizes = np.bincount(self.risk.index, minlength=len(left))[due]
        fits = np.cumsum(sizes) - sizes < MOST_SCHEDULED
        self.notes.note(
            self.planned[due[~fits]],
            message(
                "plan-not-scheduled", "dates are planned only for the workbook's most urgent nodes"
            ),
        )
        return np.sort(due[fits])

    def _schedule(
        self, methods: list[str]
    ) -> tuple[list[list[date]], dict[int, tuple[Schedule, int]]]:
        days: list[list[date]] = [[] for _ in methods]
        if not len(chosen := self._most_urgent()):
            return days, {}
        index = self.risk.index
        depth, b = floats([self._curve(methods[node]) for node in chosen.tolist()]).T
        inside = np.array(methods) == detection.SEES_INSIDE
        seen = (inside[index] | ~self.joints.classes.buried[self.rows])[np.isin(index, chosen)]
        day, interval = self.day[chosen], self.verdict.intervals.stated[self.planned[chosen]]

        def next_end(time: FloatArray) -> FloatArray:
            return dates.years_between(day, dates.anniversary(dates.day_after(day, time), interval))

        now, end, ends = self.elapsed[chosen], self.end[chosen], self._interval_ends()[chosen]
        found = self.programme.only(chosen).schedule(now, end, depth, b, seen, ends, next_end)
        for place, node in enumerate(chosen.tolist()):
            days[node] = [self._on(node, time) for time in found.times[place]]
            if found.lasts[place] < self.end[node]:
                text = message(
                    "plan-method-too-weak",
                    'the method "{method}" cannot keep the node under its limit after {day}: '
                    "repair it, or give a better Planned method",
                    method=detection.METHODS[methods[node]].name,
                    day=self._on(node, max(found.lasts[place], self.elapsed[node])),
                )
                self.notes.note(self.planned[node], text)
        places = {node: (found, place) for place, node in enumerate(chosen.tolist()) if days[node]}
        if_clean = message(
            "plan-if-clean", "the planned dates hold if every joint is inspected and found clean"
        )
        for text in (if_clean, detection.ONE_SOURCE):
            self.notes.note(self.planned[list(places)], text)
        return days, places

    def _on(self, node: int, time: float) -> date:
        return date.fromordinal(int(dates.day_after(self.day[node], time)))

    def _say_why_not_governing(self, best: IntArray, helps: np.ndarray) -> None:
        """For the nodes in which another repair gains more than that of the riskiest joint."""
        share = self.joints.share[self.rows]
        order, rank = Groups(self.risk.index, len(best)).ranked(share)
        riskiest = order[(rank == 0) & (share[order] > 0)]
        nodes = self.risk.index[riskiest]
        highest = self.verdict.groups.greatest(self.joints.share)[self.planned[nodes]]
        differs = helps[nodes] & (riskiest != best[nodes]) & (share[riskiest] == highest)
        riskiest, nodes = riskiest[differs], nodes[differs]
        if not len(nodes):
            return
        after = self.risk.renewed(riskiest).only(nodes)[0].years_left()
        gains = after - self.course.years_left[nodes]
        for node, row, gain in zip(nodes.tolist(), riskiest.tolist(), gains.tolist(), strict=True):
            governing, other = (self._name(self.rows[each]) for each in (row, best[node]))
            if governing != other:
                text = message(
                    "plan-why-repair",
                    '"{governing}" has the most risk now, but its repair gains only '
                    '{years:.1f} years: the risk of "{best}" grows faster',
                    governing=governing,
                    years=gain,
                    best=other,
                )
                self.notes.note(self.planned[node], text)

    def _name(self, row: int) -> str | Reference:
        return self.inputs.joint[row] or Reference(Subject.JOINTS, "joint", int(row))
