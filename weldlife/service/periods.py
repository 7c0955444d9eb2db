"""The periods within which a load stays the same, or grows evenly."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from weldlife.numerics import BoolArray, FloatArray, IntArray, floats, runs_of
from weldlife.service import dates
from weldlife.service.load_history import LoadClock, grown

_DAYS = 2.0**23
"""More than the ordinal of any day."""


@dataclass(frozen=True)
class Changes:
    """The days on which one cause changes a load. A change holds until its owner's next one.

    Arrays have an element for each change, in order of owner and day, but for `owner_of`.
    """

    owner_of: IntArray
    """For each row, the owner of its changes; −1 if it has none."""
    owner: IntArray
    day: FloatArray
    stress: FloatArray | float = 1.0
    cycles: FloatArray | float = 1.0
    """The factor on that day."""
    growth: FloatArray | float = 0.0
    """Of the cycles: ln(1 + the yearly growth)."""
    blocks: IntArray | int = 0
    """Added to the number of the row's first set of blocks."""

    @property
    def counts(self) -> IntArray:
        """How many changes each row has."""
        first = np.searchsorted(self.owner, self.owner_of)
        return np.searchsorted(self.owner, self.owner_of, "right") - first

    def for_rows(self, rows: IntArray) -> Self:
        """For other loads, which each change as one of the rows does; −1 for none."""
        return replace(self, owner_of=np.append(self.owner_of, -1)[rows])

    def days_of_rows(self) -> tuple[IntArray, FloatArray]:
        row, change = runs_of(np.searchsorted(self.owner, self.owner_of), self.counts)
        return row, self.day[change]

    def in_force(self, row: IntArray, day: FloatArray) -> tuple[BoolArray, IntArray]:
        """Whether a change holds for each of these rows on its day, and which."""
        owner = self.owner_of[row]
        change = np.searchsorted(self.owner * _DAYS + self.day, owner * _DAYS + day, "right") - 1
        holds = (change >= 0) & (self.owner[change] == owner)
        return holds, change[holds]


@dataclass(frozen=True)
class LoadPeriods:
    """One element for each period of each row, in order. Years count from the row's own day."""

    row: IntArray
    start: FloatArray
    """−∞ for a row's first period."""
    stress: FloatArray
    """The factor on the entered stress."""
    cycles: FloatArray
    """The factor on the entered cycles, at its start."""
    growth: FloatArray
    blocks: IntArray
    """The number of its set of blocks."""

    @classmethod
    def of(cls, blocks: IntArray, day: FloatArray, causes: Sequence[Changes] = ()) -> Self:
        """`blocks` and `day` are each row's first set of blocks, and its time zero."""
        row, starts = np.arange(len(blocks)), np.zeros(len(blocks))
        if causes := [each for each in causes if len(each.day)]:
            more = (each.days_of_rows() for each in causes)
            keys = np.sort(np.concatenate([row * _DAYS, *(r * _DAYS + d for r, d in more)]))
            keys = keys[np.diff(keys, prepend=-1) > 0]
            row, starts = (keys // _DAYS).astype(np.intp), keys % _DAYS
        stress, cycles = np.ones((2, len(row)))
        growth, sets = np.zeros(len(row)), blocks[row]
        for cause in causes:
            holds, change = cause.in_force(row, starts)
            on_stress, on_cycles, grows, further = (
                np.broadcast_to(values, len(cause.day))[change]
                for values in (cause.stress, cause.cycles, cause.growth, cause.blocks)
            )
            since = dates.years_between(cause.day[change], starts[holds])
            stress[holds] *= on_stress
            cycles[holds] *= on_cycles * np.exp(grows * since)
            growth[holds] += grows
            sets[holds] += further
        years = np.where(starts > 0, dates.years_between(day[row], starts), -np.inf)
        return cls(row, years, stress, cycles, growth, sets)

    @cached_property
    def first(self) -> IntArray:
        """The first period of each row."""
        return np.flatnonzero(self.start == -np.inf)

    @property
    def are_steady(self) -> bool:
        return len(self.first) == len(self.row)

    @cached_property
    def end(self) -> FloatArray:
        following = np.append(self.start[1:], -np.inf)
        return np.where(following == -np.inf, np.inf, following)

    def of_rows(self, rows: IntArray) -> IntArray:
        """The periods of some rows, in their order."""
        return runs_of(self.first[rows], np.diff(self.first, append=len(self.row))[rows])[1]

    def total(self, values: FloatArray | BoolArray) -> FloatArray:
        """For each row, the sum over its periods."""
        return np.add.reduceat(floats(values), self.first)

    def greatest(self, values: FloatArray) -> FloatArray:
        return np.fmax.reduceat(values, self.first)

    def earliest(self, chosen: BoolArray) -> IntArray:
        """Each row's first chosen period, or else its first."""
        none = len(self.row)
        found = np.minimum.reduceat(np.where(chosen, np.arange(none), none), self.first)
        return np.where(found == none, self.first, found)

    def latest(self, chosen: BoolArray) -> IntArray:
        """Each row's last chosen period, or else its first."""
        found = np.maximum.reduceat(np.where(chosen, np.arange(len(self.row)), 0), self.first)
        return np.maximum(found, self.first)

    def spans(self, since: ArrayLike, until: ArrayLike) -> FloatArray:
        """What each period holds of a row's time, in years of the entered cycles."""
        low, high = (np.clip(self._each(each), self.start, self.end) for each in (since, until))
        if self.growth.any():
            anchor = np.where(self.growth == 0, 0, self.start)
            low, high = (grown(self.growth, each - anchor) for each in (low, high))
        return self.cycles * (high - low)

    def clock(self, harm: FloatArray, reference: IntArray) -> tuple[FloatArray, LoadClock | None]:
        """The load of a year in each row's period `reference`, and the clock that goes with it.

        `harm` is each period's yearly load under the entered cycles.
        """
        yearly = harm * self.cycles
        if self.are_steady:
            return yearly, None
        with np.errstate(all="ignore"):
            pace = yearly / yearly[reference][self.row]
        pace = np.where(np.isfinite(pace), pace, 1)
        return yearly[reference], LoadClock.of(self.row, self.start, pace, self.growth)

    def _each(self, of_rows: ArrayLike) -> FloatArray:
        values = floats(of_rows)
        return values[self.row] if values.ndim else values
