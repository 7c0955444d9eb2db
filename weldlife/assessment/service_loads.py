"""What acts on each row of joints in each period of its life, and how that adds up."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from weldlife.assessment.derived import Derived
from weldlife.numerics import BoolArray, FloatArray, IntArray
from weldlife.service.damage import Curve
from weldlife.service.load_history import LoadHistory
from weldlife.service.periods import Changes, LoadPeriods


@dataclass(frozen=True)
class ServiceLoads:
    """Arrays have one element for each row. Years count from `day`.

    A row with one stress range has a set of one cycle, which `stress` and `repeats` scale.
    """

    derived: Derived
    scalings: Sequence[Changes]
    """Periods, growth and treatments."""
    day: FloatArray
    stress: FloatArray
    """Multiplies the ranges of its blocks."""
    repeats: FloatArray
    """How often its blocks recur in a year."""
    age: FloatArray
    counted: FloatArray
    """The cycles that it gives as those so far; NaN if its age tells them."""
    added: FloatArray
    """The years since they were counted."""

    @cached_property
    def periods(self) -> LoadPeriods:
        return LoadPeriods.of(self.derived.first, self.day, [self.derived.changes, *self.scalings])

    @cached_property
    def in_service(self) -> BoolArray:
        """The periods that have not ended before their row's service began."""
        return ~(self.periods.end <= -self.age[self.periods.row])

    @cached_property
    def is_loaded(self) -> BoolArray:
        return self.in_service & (self.periods.cycles > 0)

    @cached_property
    def on_ranges(self) -> FloatArray:
        """For each period, the factor on the ranges of its blocks."""
        return self.stress[self.periods.row] * self.periods.stress

    @cached_property
    def highest(self) -> FloatArray:
        """The highest range of each row at any time of its service."""
        ranges = self.on_ranges * self.derived.blocks.highest[self.periods.blocks]
        return self.periods.greatest(np.where(self.is_loaded, ranges, 0))

    @cached_property
    def most_stressed(self) -> IntArray:
        """Each row's first period with the highest factor on stress of all its service."""
        periods = self.periods
        stress = np.where(self.is_loaded, periods.stress, np.nan)
        return periods.earliest(stress == periods.greatest(stress)[periods.row])

    @cached_property
    def next_loaded(self) -> IntArray:
        """Each row's first period with any load from time zero on, or else its first."""
        has_cycles = self.derived.blocks.highest[self.periods.blocks] > 0
        return self.periods.earliest(self.is_loaded & has_cycles & (self.periods.end > 0))

    @cached_property
    def stress_changes(self) -> BoolArray:
        """The rows whose stress is not the same in all their service."""
        periods = self.periods
        differs = periods.stress != periods.stress[self.most_stressed][periods.row]
        return periods.total(differs & self.is_loaded) > 0

    @cached_property
    def served(self) -> FloatArray:
        """For each period, how often its blocks have acted up to time zero, by the row's age."""
        return self.repeats[self.periods.row] * self.periods.spans(-self.age, 0)

    def damage(self, curve: Curve, strength: FloatArray, rows: BoolArray) -> FloatArray:
        """For each period of some rows, Miner's sum of its blocks. NaN for the other periods."""
        periods = self.periods
        own, sums = rows[periods.row], np.full(len(periods.row), np.nan)
        relative = (strength[periods.row] / self.on_ranges)[own]
        sums[own] = self.derived.blocks.damage(periods.blocks[own], relative, curve)
        return sums

    def acted(self, until: ArrayLike = 0) -> FloatArray:
        """For each period, how often its blocks have acted up to a time.

        Counted cycles are spread over the row's age. Without an age, they take its highest stress.
        """
        periods, repeats = self.periods, self.repeats[self.periods.row]
        by_age = repeats * periods.spans(-self.age, until)
        if np.isnan(self.counted).all():
            return by_age
        spans, counted = periods.spans(-self.age, -self.added), self.counted[periods.row]
        past = periods.stress * (self.in_service & (periods.start <= -self.added[periods.row]))
        worst = np.zeros(len(past))
        worst[periods.earliest(past == periods.greatest(past)[periods.row])] = 1
        shares = spans / periods.total(spans)[periods.row]
        since = np.nan_to_num(repeats) * periods.spans(-self.added, until)
        by_count = counted * np.where(np.isfinite(shares), shares, worst) + since
        return np.where(np.isnan(counted), by_age, by_count)

    def history(self, harm: FloatArray) -> LoadHistory:
        """How an amount adds up, of which the blocks of each period cause `harm`."""
        periods = self.periods
        reference = periods.earliest(self.is_loaded & (harm > 0))
        yearly = harm * self.repeats[periods.row]
        return LoadHistory(periods.total(harm * self.acted()), *periods.clock(yearly, reference))
