"""A node's failure probability over time, and when it reaches a limit."""

from dataclasses import dataclass, replace
from typing import Any, Protocol, Self

import numpy as np
from numpy.typing import ArrayLike

from weldlife import iiw, joint_classes, nodes, probability
from weldlife.messages import message
from weldlife.numerics import Arrays, BoolArray, FloatArray, IntArray, bisect, floats
from weldlife.released import keep_names
from weldlife.service import damage
from weldlife.validity import Findings, doubt, flag, not_negative, require

keep_names(__name__)

__all__ = [
    "LONGEST",
    "Exposure",
    "History",
    "Nodes",
    "cycle_damage",
    "node_years",
    "service_years",
    "yearly_cycles",
]

LONGEST = 1e6
"""Years. A limit that is not reached by then counts as never reached."""
_REPAIRS_TRIED = 5
OLDEST, FEWEST_YEARLY_CYCLES = 200, 10
_ROUNDING = 1 + 1e-9
_AS_WELDED = float(probability.stress_correction(iiw.AS_WELDED_RATIO))


class History(Protocol):
    """The inspections and repairs of groups of joints."""

    def probability(self, plain: FloatArray, years: ArrayLike) -> FloatArray:
        """Of one joint of each group, which has `plain` without its history."""

    def __getitem__(self, groups: Any) -> Self: ...

    def without(self, groups: IntArray) -> Self: ...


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
    cycle_damage: FloatArray | None = None
    """Of one cycle of a range that is a service load; zero for a constant amplitude."""
    history: History | None = None

    def load(self, years: ArrayLike) -> tuple[FloatArray, FloatArray]:
        """The stress range at R = 0 and the cycles that enter the law, so many years from now.

        Damage D enters as FAT·D^(1/3) at 2·10⁶ cycles and R = 0.5. Fewer cycles than the law
        covers are taken as 10 000, which errs high. A service load enters as a range or as
        damage, whichever gives the higher probability.
        """
        amount = np.maximum(self.used + self.rate * floats(years), 0)
        stress = np.where(amount > 0, self.stress_range, 0)
        cycles = np.maximum(amount, iiw.FEWEST_CYCLES)
        as_damage, miner_sum = self.by_spectrum, amount
        if self.cycle_damage is not None and self.cycle_damage.any():
            miner_sum = np.where(self.by_spectrum, amount, amount * self.cycle_damage)
            worse = self._damage_is_worse(miner_sum, stress, cycles)
            flag(
                worse,
                message(
                    "planning-service-load",
                    "taken as a service load, a spectrum of one block: if the amplitude is "
                    "constant, say so",
                ),
            )
            as_damage = as_damage | worse
        flag(
            ~as_damage & (amount > 0) & (amount < iiw.FEWEST_CYCLES),
            message(
                "planning-few-cycles",
                "under 10 000 cycles so far: computed for 10 000, which errs high",
            ),
        )
        return (
            np.where(as_damage, self._equivalent_range(miner_sum), stress),
            np.where(as_damage, iiw.REFERENCE_CYCLES, cycles),
        )

    def probability(self, years: ArrayLike) -> FloatArray:
        stress, cycles = self.load(years)
        law = joint_classes.weibull_parameters(self.fat, cycles)
        plain = probability.law_probability(stress, law.a, law.b)
        return plain if self.history is None else self.history.probability(plain, years)

    def is_worse_than(self, other: "Exposure") -> BoolArray:
        return (self.used > other.used) | (self.stress_range > 1.001 * other.stress_range)

    def _equivalent_range(self, miner_sum: FloatArray) -> FloatArray:
        return self.fat * np.cbrt(miner_sum) * _AS_WELDED

    def _damage_is_worse(
        self, miner_sum: FloatArray, stress: FloatArray, cycles: FloatArray
    ) -> BoolArray:
        with Findings():  # only the route that is taken has findings
            law = joint_classes.weibull_parameters(self.fat, cycles)
            reference = joint_classes.weibull_parameters(self.fat, iiw.REFERENCE_CYCLES)
            by_range = np.maximum(stress - law.a, 0) / law.b
            by_damage = (self._equivalent_range(miner_sum) - reference.a) / reference.b
        return ~self.by_spectrum & (by_damage > by_range * _ROUNDING)


def cycle_damage(
    stress_range: ArrayLike, fat: ArrayLike, constant_amplitude: ArrayLike = False
) -> FloatArray:
    """The damage of one cycle of a service load on the IIW curve; zero for a constant amplitude.

    The stress range includes the thickness factor. In service, a few large cycles make the small
    ones damaging, so there is no fatigue limit.
    """
    with np.errstate(all="ignore"):
        each = damage.IIW.damage_per_cycle(floats(stress_range) / floats(fat))
    return np.where(floats(constant_amplitude) == 1, 0, np.nan_to_num(each))


def service_years(years: ArrayLike, argument: str = "years") -> FloatArray:
    """The years in service, once shown to be an age."""
    years = not_negative(years, argument, message("term-years-in-service", "the years in service"))
    doubt(
        years > OLDEST,
        argument,
        message(
            "planning-age-unit", "over 200 years in service is unlikely: is it a date, or days?"
        ),
    )
    return years


def yearly_cycles(cycles_per_year: ArrayLike) -> FloatArray:
    """The yearly cycles of a joint's only stress range, once shown to be such."""
    cycles = not_negative(
        cycles_per_year, "cycles_per_year", message("term-cycles-per-year", "cycles per year")
    )
    doubt(
        (cycles > 0) & (cycles < FEWEST_YEARLY_CYCLES),
        "cycles_per_year",
        message(
            "planning-cycles-unit",
            "under 10 cycles a year is unlikely: are they in thousands or millions?",
        ),
    )
    return cycles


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
            years = self.renewed(rows).years_left()[self.index[rows]]
            rows, years = (a[years > most[self.index[rows]]] for a in (rows, years))
            best[self.index[rows]], most[self.index[rows]] = rows, years
        return best, most

    def renewed(self, rows: IntArray) -> Self:
        used, history = self.joints.used.copy(), self.joints.history
        used[rows] = 0
        history = None if history is None else history.without(rows)
        return replace(self, joints=replace(self.joints, used=used, history=history))

    def only(self, chosen: IntArray) -> tuple[Self, IntArray]:
        """Some nodes, given in rising order, and the numbers of their groups."""
        rows = np.flatnonzero(np.isin(self.index, chosen))
        steady = np.broadcast_to(self.steady_hazard, self.allowed.shape)[chosen]
        index = np.searchsorted(chosen, self.index[rows])
        return type(self)(self.joints[rows], index, self.allowed[chosen], self.method, steady), rows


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
    constant_amplitude: ArrayLike = False,
) -> float:
    """Years from now until one node reaches a probability.

    Each group of joints has a stress range with its cycles per year, or else Miner's sum of one
    year on the IIW curve; NaN stands for the other. A stress range is a service load, unless its
    amplitude is declared constant.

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
        constant_amplitude,
    )
    fat, years, stress, cycles, yearly_damage, counts, ratio, thickness, constant = (
        np.broadcast_arrays(*(np.ravel(floats(a)) for a in given))
    )
    by_spectrum = ~np.isnan(yearly_damage)
    require(
        (np.isnan(stress) == by_spectrum) & (np.isnan(cycles) == by_spectrum),
        "stress_ranges",
        message(
            "planning-needs-load",
            "each row needs a stress range with its cycles per year, or else a yearly damage",
        ),
    )
    require(
        ~by_spectrum | (thickness <= iiw.REFERENCE_THICKNESS),
        "thickness",
        message(
            "planning-thickness-with-damage",
            "beside a yearly damage, leave the thickness blank and give it to WELD_DAMAGE",
        ),
    )
    rate = np.where(
        by_spectrum,
        not_negative(
            np.nan_to_num(yearly_damage),
            "yearly_damages",
            message("term-yearly-damage", "the yearly damage"),
        ),
        yearly_cycles(np.nan_to_num(cycles)),
    )
    stress = probability.plausible_range(np.nan_to_num(stress), "stress_ranges")
    joints = Exposure(
        fat,
        counts,
        stress * probability.stress_correction(ratio, thickness),
        by_spectrum,
        rate * service_years(years, "years_in_service"),
        rate,
        cycle_damage(stress * iiw.thickness_factor(thickness), fat, constant),
    )
    node = Nodes(joints, np.zeros(len(fat), np.intp), nodes.allowed_probability([allowed]))
    node.probability(0)
    left = float(node.years_left()[0])
    if left < np.inf:
        node.probability(left)
    flag(
        left <= 0,
        message("planning-already-reached", "the node has already reached this probability"),
    )
    return left
