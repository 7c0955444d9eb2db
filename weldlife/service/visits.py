"""Which clean inspections and repairs count, and for how many joints of each group."""

from dataclasses import dataclass, fields, replace
from itertools import groupby
from typing import Self

import numpy as np

from weldlife.numerics import Arrays, BoolArray, FloatArray, IntArray, floats
from weldlife.service import dates, detection

__all__ = [
    "INDEPENDENT_AFTER",
    "InspectionsAndRepairs",
    "Lots",
    "Subgroups",
    "Visits",
    "sort_into_lots",
]

INDEPENDENT_AFTER = 364.5 / dates.DAYS_IN_YEAR
"""Years. Of inspections that are closer, only the best counts."""


@dataclass(frozen=True)
class InspectionsAndRepairs(Arrays):
    """Clean inspections and repairs: one element for each group of joints that one concerns."""

    group: IntArray
    time: FloatArray
    """In years, on the clock of the group's `LoadedJoints`."""
    count: FloatArray
    """How many joints of the group; infinite for all."""
    repaired: BoolArray
    median_depth: FloatArray
    b: FloatArray

    @classmethod
    def clean(
        cls, group: IntArray, time: FloatArray, median_depth: FloatArray, b: FloatArray
    ) -> Self:
        """Inspections of whole groups that found no crack.

        Args:
            group: number of the group of each inspection, from 0.
            time: time of each inspection, years.
            median_depth: crack depth that the method finds in half of all cases, mm.
            b: exponent of the method's curve of detection.
        """
        return cls(
            group, time, np.full(len(group), np.inf), np.zeros(len(group), bool), median_depth, b
        )

    @classmethod
    def none(cls) -> Self:
        return cls.clean(np.zeros(0, np.intp), floats([]), floats([]), floats([]))

    def __add__(self, other: Self) -> Self:
        names = (field.name for field in fields(self))
        return type(self)(*(np.append(getattr(self, n), getattr(other, n)) for n in names))

    def of_groups(self, groups: IntArray) -> Self:
        """Those of some groups, which are numbered anew in this order.

        Args:
            groups: numbers of the groups, from 0.
        """
        kept = self[np.isin(self.group, groups)]
        order = np.argsort(groups)
        return replace(kept, group=order[np.searchsorted(groups, kept.group, sorter=order)])


@dataclass(frozen=True)
class Subgroups:
    """The parts of groups whose joints share a history. A group without visits has none."""

    group: IntArray
    share: FloatArray
    """Of its group's joints."""
    renewed: FloatArray
    """The time of its last repair, or NaN."""
    inspections: IntArray
    """A row for each lot: the numbers of the visits that count, filled up with −1."""


# The earlier names
Visits = InspectionsAndRepairs
Lots = Subgroups


def sort_into_lots(visits: InspectionsAndRepairs, counts: FloatArray) -> Subgroups:
    """Divide each group into joints with one history of inspections and repairs.

    Where only some joints were visited, they are taken to be the same ones each time, which gives
    the least credit.

    Source: ours.
    Range: of inspections within a year of each other, only the best counts.

    Args:
        visits: clean inspections and repairs.
        counts: number of joints in each group.
    """
    quality = detection.quality(visits.median_depth, visits.b)
    best_first = np.lexsort((-visits.time, -quality, visits.group)).tolist()
    group_of, time, repaired = (a.tolist() for a in (visits.group, visits.time, visits.repaired))
    whole = np.maximum(counts, 1)
    reach, whole_of = np.minimum(visits.count, whole[visits.group]).tolist(), whole.tolist()
    lots = []
    for group, numbers in groupby(best_first, group_of.__getitem__):
        own, below = list(numbers), 0.0
        for joints in sorted({whole_of[group], *(reach[n] for n in own)} - {0}):
            reaching = [n for n in own if reach[n] >= joints]
            renewed = max((time[n] for n in reaching if repaired[n]), default=np.nan)
            counted: list[int] = []
            for n in reaching:
                is_apart = all(abs(time[n] - time[c]) >= INDEPENDENT_AFTER for c in counted)
                if is_apart and not (repaired[n] or time[n] <= renewed):
                    counted.append(n)
            lots.append((group, (joints - below) / whole_of[group], renewed, counted))
            below = joints
    most = max((len(lot[3]) for lot in lots), default=0)
    inspections = [lot[3] + [-1] * (most - len(lot[3])) for lot in lots]
    return Subgroups(
        np.array([lot[0] for lot in lots], np.intp),
        floats([lot[1] for lot in lots]),
        floats([lot[2] for lot in lots]),
        np.array(inspections, np.intp).reshape(len(lots), most),
    )
