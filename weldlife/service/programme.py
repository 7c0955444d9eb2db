"""Nodes under a programme of inspections: their risk over time, and the inspections to come."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from weldlife.numerics import BoolArray, FloatArray, IntArray
from weldlife.service import dates
from weldlife.service.inspected import with_history
from weldlife.service.planning import NodeRisk
from weldlife.service.visits import InspectionsAndRepairs

__all__ = ["SHORTEST_INTERVAL", "InspectionProgramme", "Programme", "Schedule"]

SHORTEST_INTERVAL = 0.25
"""Years. An inspection that gains less does not keep a node under its limit."""
_MOST_INSPECTIONS = 60


@dataclass(frozen=True)
class Schedule:
    times: list[list[float]]
    """For each node, its inspections to come."""
    lasts: FloatArray
    """When each node reaches its limit after them."""
    programme: "InspectionProgramme"
    """With them as clean."""


@dataclass(frozen=True)
class InspectionProgramme:
    """`thickness` is that of each group of joints. Times are on the clock of `nodes`."""

    nodes: NodeRisk
    thickness: FloatArray
    visits: InspectionsAndRepairs

    def only(self, chosen: IntArray) -> Self:
        """The programme of some nodes.

        Args:
            chosen: numbers of the nodes, from 0, in rising order.
        """
        nodes, rows = self.nodes.only(chosen)
        return type(self)(nodes, self.thickness[rows], self.visits.of_groups(rows))

    def after(self, counted: BoolArray | slice = slice(None)) -> NodeRisk:
        """The nodes with the credit for some of the visits.

        Args:
            counted: true for each visit that counts.
        """
        joints = with_history(self.nodes.joints, self.thickness, self.visits[counted])
        return replace(self.nodes, joints=joints)

    def curve(self, start: float, end: float, points: int = 24) -> tuple[FloatArray, FloatArray]:
        """Times and Q of the first node, by what was known at each time. It drops at a visit.

        Args:
            start: first time, years.
            end: last time, years.
            points: about how many times to give.
        """
        times = self.visits.time
        cuts = np.unique([start, *times[(times > start) & (times <= end)]])
        xs, ys = [], []
        for since, until in zip(cuts, [*cuts[1:], end], strict=True):
            xs.append(np.linspace(since, until, 2 + int(points * (until - since) / (end - start))))
            ys.append(self.after(times <= since).trial_probability(xs[-1][:, None])[:, 0])
        return np.concatenate(xs), np.concatenate(ys)

    def schedule(
        self,
        now: FloatArray,
        end: FloatArray,
        median_depth: FloatArray,
        b: FloatArray,
        seen: BoolArray,
        interval_ends: FloatArray | float = np.nan,
        next_end: Callable[[FloatArray], FloatArray] | None = None,
    ) -> Schedule:
        """Inspect all of a node on each day that it would reach a limit, and find it clean.

        Args:
            now: earliest time of an inspection for each node, years.
            end: time until which each node is needed, years.
            median_depth: crack depth that the method finds in half of all cases, mm.
            b: exponent of the method's curve of detection.
            seen: true for each group whose cracks the method can find.
            interval_ends: time at which the longest interval between inspections is over, years;
                NaN if there is none.
            next_end: gives that time from the time of an inspection.
        """
        programme, lasts = self, self.after().years_within_limits(now)
        latest = interval_ends + np.zeros(len(lasts))
        times: list[list[float]] = [[] for _ in lasts]
        active = np.flatnonzero(np.fmin(lasts, latest) < end)
        for _ in range(_MOST_INSPECTIONS):
            if not len(active):
                break
            day = dates.day_after(0, np.fmin(np.minimum(lasts, end), latest)) / dates.DAYS_IN_YEAR
            when = np.maximum(day, now)
            tried = programme._inspected(active, seen, when, median_depth, b)
            reached = tried.only(active).after().years_within_limits(when[active])
            helps = reached >= np.minimum(when + SHORTEST_INTERVAL, end)[active]
            helps |= (np.maximum(latest, now) < lasts)[active]
            active = active[helps]
            programme = programme._inspected(active, seen, when, median_depth, b)
            lasts[active] = reached[helps]
            for node in active.tolist():
                times[node].append(float(when[node]))
            latest = next_end(when) if next_end else np.full(len(when), np.nan)
            active = active[np.fmin(lasts, latest)[active] < end[active]]
        return Schedule(times, lasts, programme)

    def _inspected(self, chosen: IntArray, seen: BoolArray, *of_nodes: FloatArray) -> Self:
        rows = np.flatnonzero(
            np.isin(self.nodes.index, chosen) & self.nodes.joints.load_history.grows & seen
        )
        more = InspectionsAndRepairs.clean(
            rows, *(values[self.nodes.index[rows]] for values in of_nodes)
        )
        return replace(self, visits=self.visits + more)


Programme = InspectionProgramme
"""Its earlier name."""
