"""What the plan says of inspections: the last, what to inspect first, and those to come."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from weldlife.messages import Message, joined, message, verbatim
from weldlife.numerics import BoolArray, FloatArray, IntArray, floats
from weldlife.service import dates, detection
from weldlife.service.planning import LONGEST
from weldlife.service.programme import Programme, Schedule
from weldlife.validity import Findings
from weldlife_workbooks.assessment.inspections import Inspections

MOST_SCHEDULED = 1000
"""Rows of joints in one workbook, most urgent first. A schedule takes far longer than a date."""
_LISTED, _LEAST_SHARE = 3, 0.05


@dataclass(frozen=True)
class Ahead:
    """The planned nodes. Their years count from `day`, which lies `elapsed` years ago."""

    programme: Programme
    names: list[str]
    left: FloatArray
    day: FloatArray
    elapsed: FloatArray
    horizon: FloatArray
    buried: BoolArray
    """The groups of joints that crack from the root."""


class InspectionPlan:
    """`planned` has the nodes' numbers in `history`, and `joints` the name of each group."""

    def __init__(
        self, ahead: Ahead, history: Inspections, planned: IntArray, joints: list[str]
    ) -> None:
        self._ahead, self._history, self._planned, self._joints = ahead, history, planned, joints
        self.notes: list[list[Message]] = [[] for _ in planned]
        self.schedules: dict[int, tuple[Schedule, int]] = {}
        self._methods = self._planned_methods()
        self._dates = [""] * len(planned)
        self._schedule()

    def columns(self, today: int) -> dict[str, Any]:
        return {
            "Last inspection": dates.as_dates(self._history.last_day[self._planned]),
            "Due without credit": dates.as_dates(
                dates.day_after(self._ahead.day, self._uncredited()), today
            ),
            "Inspect first": self._first(),
            "Planned method": self._methods,
            "Planned dates": self._dates,
        }

    def _uncredited(self) -> FloatArray:
        """The years left after the repairs alone, for the nodes that have a clean inspection."""
        programme = self._ahead.programme
        years = np.full(len(self._planned), np.nan)
        seen = np.unique(programme.nodes.index[programme.visits.group[~programme.visits.repaired]])
        if len(seen):
            some = programme.only(seen)
            years[seen] = some.after(some.visits.repaired).years_left()
        return years

    def _first(self) -> list[str]:
        """The groups with the greatest shares of the risk on the due date, or today if later."""
        ahead, nodes = self._ahead, self._ahead.programme.nodes
        when = np.fmax(np.where(ahead.left < LONGEST, ahead.left, 0), ahead.elapsed)
        with Findings():
            hazard = np.minimum(nodes.hazards(when), 1e6)
            share = hazard / np.bincount(nodes.index, hazard, len(when))[nodes.index]
        order = np.lexsort((-share, nodes.index))
        rank = np.arange(len(order)) - np.searchsorted(nodes.index[order], nodes.index[order])
        listed: list[list[str]] = [[] for _ in when]
        for row in order[
            (rank < _LISTED) & (share[order] > np.where(rank, _LEAST_SHARE, 0))
        ].tolist():
            listed[nodes.index[row]].append(self._joints[row])
        return [joined(names, ", ") for names in listed]

    def _planned_methods(self) -> list[str]:
        """If a node's rows name several, the one that finds least."""
        nodes = self._history.nodes
        named: dict[int, set[str]] = {}
        for node, method in zip(
            nodes.index.tolist(), nodes.table.names("planned_method"), strict=True
        ):
            if method in detection.METHODS:
                named.setdefault(node, set()).add(method)
        with_roots = np.flatnonzero(nodes.total(self._history.buried)).tolist()
        usual = self._history.last_method | dict.fromkeys(with_roots, detection.SEES_INSIDE)
        return [
            min(sorted(named[node]), key=lambda m: float(detection.quality(*self._curve(m))))
            if node in named
            else usual.get(node, detection.VISUAL.keyword)
            for node in self._planned.tolist()
        ]

    def _curve(self, keyword: str) -> tuple[float, float]:
        method = detection.METHODS[keyword]
        return self._history.own_curves.get(keyword, (method.median_depth, method.b))

    def _schedule(self) -> None:
        ahead, nodes = self._ahead, self._ahead.programme.nodes
        end = ahead.elapsed + ahead.horizon
        due = np.flatnonzero(
            (ahead.left < end) & ~np.isnan(ahead.day) & ~self._history.cracked[self._planned]
        )
        due = due[np.argsort((ahead.left - ahead.elapsed)[due], kind="stable")]
        sizes = np.bincount(nodes.index, minlength=len(end))[due]
        fits = np.cumsum(sizes) - sizes < MOST_SCHEDULED
        for node in due[~fits].tolist():
            self.notes[node].append(
                message(
                    "plan-not-scheduled",
                    "dates are planned only for the workbook's most urgent nodes",
                )
            )
        chosen = np.sort(due[fits])
        if not len(chosen):
            return
        depth, b = floats([self._curve(self._methods[node]) for node in chosen.tolist()]).T
        inside = np.array(self._methods) == detection.SEES_INSIDE
        seen = (inside[nodes.index] | ~ahead.buried)[np.isin(nodes.index, chosen)]
        found = ahead.programme.only(chosen).schedule(
            ahead.elapsed[chosen], end[chosen], depth, b, seen
        )
        for place, node in enumerate(chosen.tolist()):
            days = [self._on(node, time) for time in found.times[place]]
            if days:
                self._dates[node] = joined((verbatim("{day}", day=day) for day in days), ", ")
                self.schedules[node] = found, place
                self.notes[node] += [
                    message(
                        "plan-if-clean",
                        "the planned dates hold if every joint is inspected and found clean",
                    ),
                    detection.ONE_SOURCE,
                ]
            if found.lasts[place] < end[node]:
                last = self._on(node, max(found.lasts[place], ahead.elapsed[node]))
                self.notes[node].insert(
                    0,
                    message(
                        "plan-method-too-weak",
                        'the method "{method}" cannot keep the node under its limit after {day}: '
                        "repair it, or give a better Planned method",
                        method=detection.METHODS[self._methods[node]].name,
                        day=last,
                    ),
                )

    def _on(self, node: int, time: float) -> date:
        return date.fromordinal(int(dates.day_after(self._ahead.day[node], time)))
