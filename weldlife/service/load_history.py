"""How the load of joints adds up over time. No other module knows whether it does so evenly."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from weldlife.numerics import Arrays, BoolArray, FloatArray, IntArray, floats, runs_of

_REACH = 4000.0
"""Years. No period starts further from time zero."""
_MOST_DOUBLINGS = 200
"""Growth stops there, far beyond any limit, so that no sum overflows."""


def grown(growth: FloatArray, years: FloatArray) -> FloatArray:
    """∫ exp(growth·t) dt from 0 to `years`."""
    if not growth.any():
        return years
    with np.errstate(all="ignore"):
        compounded = np.expm1(np.minimum(growth * years, _MOST_DOUBLINGS * np.log(2))) / growth
    return np.where(growth == 0, years, compounded)


@dataclass(frozen=True)
class LoadClock:
    """Turns calendar years into years of one steady load that does the same damage.

    Both count from time zero. `line` has an element for each group of joints, and `first` for
    each line and the end. The other arrays have one for each period of each line, in order.
    """

    line: IntArray
    first: IntArray
    key: FloatArray
    anchor: FloatArray
    """When the period starts. A line's first one has no start, and takes its end."""
    reading: FloatArray
    """Of the clock, at the anchor."""
    pace: FloatArray
    """Steady years in a calendar year, at the anchor."""
    growth: FloatArray

    @classmethod
    def of(cls, line: IntArray, start: FloatArray, pace: FloatArray, growth: FloatArray) -> Self:
        """From periods in order. The first of each line starts at −∞, and does not grow.

        >>> start, pace = floats([-np.inf, 4]), floats([1, 3])
        >>> clock = LoadClock.of(np.array([0, 0]), start, pace, growth=np.zeros(2))
        >>> clock.at([[-2], [6]]).tolist(), clock.when(10).tolist()
        ([[-2.0], [10.0]], [6.0])
        """
        sizes = np.bincount(line)
        first = np.append(0, np.cumsum(sizes))
        anchor, reading = start.copy(), np.zeros(len(line))
        anchor[first[:-1]] = np.where(
            sizes > 1, start[np.minimum(first[:-1] + 1, len(line) - 1)], 0
        )
        lasting = pace[:-1] * grown(growth[:-1], np.diff(anchor))
        for place in range(1, sizes.max()):
            period = first[:-1][sizes > place] + place
            reading[period] = reading[period - 1] + lasting[period - 1]
        clock = cls(np.arange(len(sizes)), first, _key(line, start), anchor, reading, pace, growth)
        return replace(clock, reading=reading - clock.at(0)[line])

    def __getitem__(self, groups: Any) -> Self:
        return replace(self, line=self.line[groups])

    @property
    def changes(self) -> BoolArray:
        """The groups that have more than one period."""
        return np.diff(self.first)[self.line] > 1

    def starts(self) -> tuple[IntArray, FloatArray]:
        """For each change of each group's load: the group, and the time."""
        group, period = runs_of(self.first[self.line] + 1, np.diff(self.first)[self.line] - 1)
        return group, self.anchor[period]

    def at(self, years: ArrayLike) -> FloatArray:
        """The steady years at these calendar years."""
        period = np.searchsorted(self.key, _key(self.line, floats(years)), "right") - 1
        since = floats(years) - self.anchor[period]
        with np.errstate(invalid="ignore"):
            added = self.pace[period] * grown(self.growth[period], since)
        return self.reading[period] + np.where(self.pace[period] == 0, 0 * np.sign(since), added)

    def when(self, steady_years: ArrayLike) -> FloatArray:
        """The calendar years at which the clock first shows these; infinite if it never does."""
        wanted, line = np.broadcast_arrays(floats(steady_years), self.line)
        period, beyond = self.first[line], self.first[line + 1]
        while (beyond - period > 1).any():
            middle = (period + beyond) // 2
            is_later = self.reading[middle] < wanted
            period = np.where(is_later, middle, period)
            beyond = np.where(is_later, beyond, np.maximum(middle, period + 1))
        lacking, growth = wanted - self.reading[period], self.growth[period]
        with np.errstate(all="ignore"):
            years = np.where(
                (self.pace[period] == 0) & (lacking <= 0), 0, lacking / self.pace[period]
            )
            compounded = np.log1p(np.maximum(growth * years, -1)) / growth
        return self.anchor[period] + np.where(growth == 0, years, compounded)


def _key(line: IntArray, years: FloatArray) -> FloatArray:
    """Rises with the line, and within a line with time."""
    return 4 * _REACH * line + np.clip(years, -_REACH, _REACH)


@dataclass(frozen=True)
class LoadHistory(Arrays):
    """One element for each group of joints. A load is in cycles, or is Miner's sum.

    Years count from time zero, which is usually the assessment date. They may have leading axes,
    for several times at once.
    """

    so_far: FloatArray
    """The load at time zero. It is negative for a weld that is made later."""
    per_year: FloatArray
    """In a steady year of the clock."""
    clock: LoadClock | None = None
    """None if every load is the same in each year."""

    @property
    def grows(self) -> BoolArray:
        return self.per_year > 0

    @property
    def age(self) -> FloatArray:
        """The years under load at time zero; zero where the load does not grow."""
        return np.where(self.grows, -self.years_reaching(0), 0)

    def steady_years(self, years: ArrayLike) -> FloatArray:
        """The years of the load `per_year` that match so many calendar years from time zero."""
        return floats(years) if self.clock is None else self.clock.at(years)

    def accumulated(self, years: ArrayLike) -> FloatArray:
        """The load so many years from time zero. It is zero before the weld was made.

        >>> LoadHistory(floats([0.3]), floats([0.05])).accumulated([[4], [-7]]).tolist()
        [[0.5], [0.0]]
        """
        return np.maximum(self.so_far + self.per_year * self.steady_years(years), 0)

    def years_reaching(self, amount: ArrayLike) -> FloatArray:
        """When the load reaches an amount: negative if past, not finite if it never does.

        >>> LoadHistory(floats([3e5]), floats([5e4])).years_reaching(2e6).tolist()
        [34.0]
        """
        with np.errstate(divide="ignore", invalid="ignore"):
            steady = (floats(amount) - self.so_far) / self.per_year
        if self.clock is None:
            return steady
        return np.where(np.isfinite(steady), self.clock.when(steady), steady)

    def renewed(self, rows: Any, years: ArrayLike = 0) -> Self:
        """With new welds in some rows, whose load starts from zero at these years.

        >>> LoadHistory(floats([9, 9]), floats([2, 2])).renewed([1], -3).accumulated(1).tolist()
        [11.0, 8.0]
        """
        so_far, own = floats(self.so_far).copy(), self[rows]
        so_far[rows] = 0 - own.steady_years(years) * np.nan_to_num(own.per_year)
        return replace(self, so_far=so_far)
