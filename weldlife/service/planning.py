"""A node's failure probability over time, and when it reaches a limit."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from weldlife import iiw, joint_classes, nodes, probability
from weldlife.numerics import Arrays, BoolArray, FloatArray, IntArray, bisect, floats
from weldlife.validity import Findings, flag, fraction, not_negative, require

LONGEST = 1e6
"""Years. A limit that is not reached by then counts as never reached."""
_REPAIRS_TRIED = 5


@dataclass(frozen=True)
class Exposure(Arrays):
    """Groups of like joints. `used` and `rate` are cycles and cycles per year or, where
    `by_spectrum`, Miner's sum and its yearly growth. `stress_range` is corrected to R = 0."""

    fat: FloatArray
    counts: FloatArray
    stress_range: FloatArray
    by_spectrum: BoolArray
    used: FloatArray
    rate: FloatArray

    def load(self, years: ArrayLike) -> tuple[FloatArray, FloatArray]:
        """The stress range at R = 0 and the cycles that enter the law, so many years from now.

        Damage D enters as FAT·D^(1/3) at 2·10⁶ cycles and R = 0.5. Fewer cycles than the law
        covers are taken as 10 000, which errs high.
        """
        amount = np.maximum(self.used + self.rate * floats(years), 0)
        equivalent = self.fat * np.cbrt(amount) * probability.stress_correction(iiw.AS_WELDED_RATIO)
        stress = np.where(self.by_spectrum, equivalent, self.stress_range * (amount > 0))
        return stress, np.where(
            self.by_spectrum, iiw.REFERENCE_CYCLES, np.maximum(amount, iiw.FEWEST_CYCLES)
        )

    def probability(self, years: ArrayLike) -> FloatArray:
        stress, cycles = self.load(years)
        law = joint_classes.weibull_parameters(self.fat, cycles)
        return probability.weibull_probability(stress, law.a, law.b)


@dataclass(frozen=True)
class Nodes:
    """`index` gives the node of each group of joints."""

    joints: Exposure
    index: IntArray
    allowed: FloatArray
    method: str = "exact"
    steady_hazard: FloatArray | float = 0.0
    """Of each node's other joints, whose course over time is not known."""

    def hazards(self, years: ArrayLike) -> FloatArray:
        """Of each group, at its node's time."""
        each = np.broadcast_to(floats(years), self.allowed.shape)[self.index]
        return nodes.group_hazard(self.joints.probability(each), self.joints.counts, self.method)

    def probability(self, years: ArrayLike) -> FloatArray:
        return nodes.hazard_probability(
            np.bincount(self.index, self.hazards(years), len(self.allowed)) + self.steady_hazard
        )

    def years_left(self) -> FloatArray:
        """Until each node reaches its allowed probability: negative if past, infinite if never."""
        with Findings():  # trial times say nothing about the result
            age = np.where(self.joints.rate > 0, self.joints.used / self.joints.rate, 0)
            oldest = np.zeros(len(self.allowed))
            np.maximum.at(oldest, self.index, np.minimum(age, LONGEST))

            def excess(warped: FloatArray) -> FloatArray:
                return self.probability(np.sinh(warped)) - self.allowed

            found = np.sinh(bisect(excess, -np.arcsinh(oldest), np.arcsinh(LONGEST), 44))
            return np.where(self.probability(LONGEST) < self.allowed, np.inf, found)

    def best_repair(self, years_left: FloatArray) -> tuple[IntArray, FloatArray]:
        """For each node, the group whose renewal today leaves the most years, and those years.
        The few groups with the greatest hazard at the due date are tried."""
        with Findings():
            order = np.lexsort((-self.hazards(np.clip(years_left, 0, LONGEST)), self.index))
        owner = self.index[order]
        rank = np.arange(len(order)) - np.searchsorted(owner, owner)
        best, most = np.zeros(len(self.allowed), np.intp), np.full(len(self.allowed), -np.inf)
        for place in range(min(_REPAIRS_TRIED, rank.max(initial=-1) + 1)):
            rows = order[rank == place]
            years = self._renewed(rows).years_left()[self.index[rows]]
            rows, years = (a[years > most[self.index[rows]]] for a in (rows, years))
            best[self.index[rows]], most[self.index[rows]] = rows, years
        return best, most

    def _renewed(self, rows: IntArray) -> Self:
        used = self.joints.used.copy()
        used[rows] = 0
        return replace(self, joints=replace(self.joints, used=used))


def node_years(
    fats: ArrayLike,
    years_in_service: ArrayLike,
    stress_ranges: ArrayLike = np.nan,
    cycles_per_year: ArrayLike = np.nan,
    yearly_damages: ArrayLike = np.nan,
    counts: ArrayLike = 1,
    allowed: float = 0.05,
    stress_ratios: ArrayLike = iiw.AS_WELDED_RATIO,
    thickness: ArrayLike = iiw.REFERENCE_THICKNESS,
) -> float:
    """Years from now until one node reaches a probability.

    Each group of joints has a stress range with its cycles per year, or else Miner's sum of one
    year on the IIW curve; NaN stands for the other.

    >>> round(node_years(71, 5, 71, 100_000), 6)
    15.0
    """
    given = (
        fats,
        years_in_service,
        stress_ranges,
        cycles_per_year,
        yearly_damages,
        counts,
        stress_ratios,
        thickness,
    )
    fat, years, stress, cycles, damage, counts, ratio, thickness = np.broadcast_arrays(
        *(np.ravel(floats(a)) for a in given)
    )
    by_spectrum = ~np.isnan(damage)
    require(
        (np.isnan(stress) == by_spectrum) & (np.isnan(cycles) == by_spectrum),
        "stress_ranges",
        "each row needs a stress range with its cycles per year, or else a yearly damage",
    )
    require(
        ~by_spectrum | (thickness <= iiw.REFERENCE_THICKNESS),
        "thickness",
        "beside a yearly damage, leave the thickness blank "
        "and divide WELD_DAMAGE's FAT by its factor",
    )
    rate = not_negative(np.where(by_spectrum, damage, cycles), "cycles_per_year", "the yearly load")
    years = not_negative(years, "years_in_service", "the years in service")
    stress = not_negative(np.nan_to_num(stress), "stress_ranges", "the stress range")
    joints = Exposure(
        fat,
        counts,
        stress * probability.stress_correction(ratio, thickness),
        by_spectrum,
        rate * years,
        rate,
    )
    node = Nodes(
        joints, np.zeros(len(fat), np.intp), fraction([allowed], "allowed", "the probability")
    )
    node.probability(0)
    left = float(node.years_left()[0])
    if left < np.inf:
        node.probability(left)
    flag(left <= 0, "the node has already reached this probability")
    return left
