"""A node's failure probability over time, and when it reaches a limit."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Protocol, Self

import numpy as np
from numpy.typing import ArrayLike

from weldlife import iiw, joint_classes, nodes, probability
from weldlife.messages import message
from weldlife.numerics import Arrays, BoolArray, FloatArray, IntArray, find_crossing, floats, sum_by
from weldlife.released import keep_names
from weldlife.service import damage, scatter
from weldlife.service.load_history import LoadClock, LoadHistory
from weldlife.service.scatter import Scatter
from weldlife.service.sisters import Sisters
from weldlife.validity import Findings, doubt, flag, not_negative, require

keep_names(__name__)

__all__ = [
    "LONGEST",
    "Exposure",
    "History",
    "LoadedJoints",
    "NodeRisk",
    "Nodes",
    "cycle_damage",
    "node_years",
    "service_years",
    "yearly_cycles",
]

LONGEST = 1e6
"""Years. A limit that is not reached by then counts as never reached."""
_REPAIRS_TRIED = 5
_SCATTERED_AT_ONCE = 1000
"""Groups. The arrays of more, under all their loads, do not fit the processor's cache."""
_AHEAD = np.append(0, 2.0 ** np.arange(-1, 11))[:, None]
_CLOSELY_AHEAD = np.append(np.arange(0, 64, 0.5), 2.0 ** np.arange(6, 11))[:, None]
"""The years at which an annual probability is tried: under a steady load, and a changing one."""
_SAME_YEARS = 1e-9
"""Times that differ by less, in years or as a share, are equal within the search's error."""
OLDEST, FEWEST_YEARLY_CYCLES = 200, 10
_ROUNDING = 1 + 1e-9
_AS_WELDED = float(probability.stress_correction(iiw.AS_WELDED_RATIO))


class History(Protocol):
    """The inspections and repairs of groups of joints."""

    def probability(self, plain: FloatArray, years: ArrayLike) -> FloatArray:
        """Failure probability of one joint of each group, with its history.

        Args:
            plain: its failure probability without the history, as `LoadedJoints.by_load` gives it.
            years: time from now, years.
        """

    def __getitem__(self, groups: Any) -> Self: ...

    def without(self, groups: IntArray) -> Self:
        """The history without that of some groups.

        Args:
            groups: numbers of the groups, from 0.
        """


@dataclass(frozen=True)
class LoadedJoints(Arrays):
    """Groups of like joints with their load: one element for each group."""

    fat: FloatArray
    """Fatigue class FAT, MPa."""
    counts: FloatArray
    """Number of like joints in each group."""
    stress_range: FloatArray
    """Stress range corrected to R = 0, MPa."""
    by_spectrum: BoolArray
    """Whether the load is Miner's sum, and not cycles."""
    used: FloatArray
    """Cycles, or Miner's sum, so far."""
    rate: FloatArray
    """Cycles, or Miner's sum, of one year."""
    cycle_damage: FloatArray | None = None
    """Of one cycle of a range that is a service load; zero for a constant amplitude."""
    history: History | None = None
    """Inspections and repairs; None if there are none."""
    scatter: Scatter | None = None
    """None if the load is exact."""
    sisters: Sisters | None = None
    """None if no like joint has cracked."""
    clock: LoadClock | None = None
    """Turns calendar years into years of `rate`. None if the load is the same in each year."""

    @property
    def load_history(self) -> LoadHistory:
        return LoadHistory(self.used, self.rate, self.clock)

    def renewed(self, rows: IntArray, years: ArrayLike = 0) -> Self:
        """With new welds in some rows at these years. They have no inspections.

        Args:
            rows: numbers of the groups, from 0.
            years: time from now, years.
        """
        history = None if self.history is None else self.history.without(rows)
        return replace(self, used=self.load_history.renewed(rows, years).so_far, history=history)

    def load(self, years: ArrayLike) -> tuple[FloatArray, FloatArray]:
        """The stress range at R = 0 and the cycles that enter the law, so many years from now.

        Damage D enters as FAT·D^(1/3) at 2·10⁶ cycles and R = 0.5. Fewer cycles than the law
        covers are taken as 10 000, which errs high. A service load enters as a range or as
        damage, whichever gives the higher probability.

        Args:
            years: time from now, years.
        """
        amount = self.load_history.accumulated(years)
        as_damage = self.by_spectrum
        if self._has_service_load:
            with np.errstate(all="ignore"):
                worse = ~self.by_spectrum & self._is_by_damage(amount)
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
        stress, cycles = self._as_range(amount)
        return (
            np.where(as_damage, self._equivalent_range(amount), stress),
            np.where(as_damage, iiw.REFERENCE_CYCLES, cycles),
        )

    def probability(self, years: ArrayLike) -> FloatArray:
        """Failure probability of one joint of each group.

        Args:
            years: time from now, years.
        """
        stress, cycles = self.load(years)
        law = joint_classes.weibull_parameters(self.fat, cycles)
        plain = probability.law_probability(stress, law.a, law.b)
        if self.history is self.scatter is self.sisters is None:
            return plain
        return self.trial_probability(years)

    def trial_probability(self, years: ArrayLike) -> FloatArray:
        """The same Q without checks or findings, for searches, integrals and charts.

        Args:
            years: time from now, years.
        """
        return scatter.averaged(self.by_load(years))

    def by_load(self, years: ArrayLike) -> FloatArray:
        """The same Q for each size of the load's error, along the last axis but one.

        Args:
            years: time from now, years.
        """
        loaded = self._truly_loaded
        with np.errstate(all="ignore"):
            amount = loaded.load_history.accumulated(np.atleast_1d(floats(years))[..., None, :])
            q = probability.variate_probability(np.maximum(*loaded._variates(amount)))
            q = q if self.sisters is None else self.sisters.raised(q)
            return q if self.history is None else self.history.probability(q, years)

    def variate_parts(self, years: ArrayLike) -> tuple[FloatArray, FloatArray]:
        """Δσ/B and A/B under the entered load. Their difference is the law's variate.

        Args:
            years: time from now, years.
        """
        amount, reference = self.load_history.accumulated(years), self._curves.at_reference
        stress, cycles = self._as_range(amount)
        law = self._curves.at(cycles)
        by_range = np.array([stress, law.a]) / law.b
        by_damage = np.array([self._equivalent_range(amount), reference.a]) / reference.b
        is_worse = by_damage[0] - by_damage[1] > by_range[0] - by_range[1]
        load, threshold = np.where(self.by_spectrum | is_worse, by_damage, by_range)
        return load, threshold

    def enters_as_damage(self, years: ArrayLike) -> BoolArray:
        """Whether the load enters the law as Miner's sum, so many years from now.

        Args:
            years: time from now, years.
        """
        with np.errstate(all="ignore"):
            return self._is_by_damage(self.load_history.accumulated(years))

    def standing_still(self) -> Self:
        """With no growth where there is no yearly load."""
        return replace(self, rate=np.nan_to_num(self.rate))

    def is_worse_than(self, other: "LoadedJoints") -> BoolArray:
        """Whether each group has had more load, or has a higher stress range, than in `other`.

        Args:
            other: the same groups under another load.
        """
        return (self.used > other.used) | (self.stress_range > 1.001 * other.stress_range)

    @cached_property
    def _truly_loaded(self) -> "LoadedJoints":
        """With the factor that the sisters call for, and a row for each size of the error."""
        on_stress = floats(1 if self.sisters is None else self.sisters.stress_factor)
        on_damage, on_cycles = on_stress**3, floats(1)
        if self.scatter is not None:
            error, on_cycles = self.scatter.factors()
            on_stress, on_damage = on_stress * error, on_damage * error**self.scatter.slope
        on_amount = np.where(self.by_spectrum, on_damage * on_cycles, on_cycles)
        return LoadedJoints(
            self.fat,
            self.counts,
            self.stress_range * on_stress,
            self.by_spectrum,
            self.used * on_amount,
            self.rate * on_amount,
            None if self.cycle_damage is None else self.cycle_damage * on_damage,
            clock=self.clock,
        )

    @cached_property
    def _curves(self) -> joint_classes.ClassCurves:
        return joint_classes.ClassCurves(floats(self.fat))

    @cached_property
    def _has_service_load(self) -> bool:
        return self.cycle_damage is not None and bool(self.cycle_damage.any())

    def _as_range(self, amount: FloatArray) -> tuple[FloatArray, FloatArray]:
        return self.stress_range * (amount > 0), np.maximum(amount, iiw.FEWEST_CYCLES)

    def _equivalent_range(self, amount: FloatArray) -> FloatArray:
        each = 0 if self.cycle_damage is None else self.cycle_damage
        return np.cbrt(amount * np.where(self.by_spectrum, 1, each)) * (self.fat * _AS_WELDED)

    def _variates(self, amount: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The law's z = (Δσ − A)/B under an accumulated load: as damage, and as a range."""
        reference = self._curves.at_reference
        by_damage = (self._equivalent_range(amount) - reference.a) / reference.b
        if np.all(self.by_spectrum):
            return by_damage, floats(0)
        stress, cycles = self._as_range(amount)
        law = self._curves.at(cycles)
        return by_damage, np.maximum(stress * ~self.by_spectrum - law.a, 0) / law.b

    def _is_by_damage(self, amount: FloatArray) -> BoolArray:
        by_damage, by_range = self._variates(amount)
        return self.by_spectrum | (by_damage > by_range * _ROUNDING)


def cycle_damage(
    stress_range: ArrayLike, fat: ArrayLike, constant_amplitude: ArrayLike = False
) -> FloatArray:
    """Damage of one cycle of a service load on the IIW curve; zero for a constant amplitude.

    d = 1/N, with slope 3 up to 10⁷ cycles and slope 5 after that. In service, a few large cycles
    make the small ones damaging, so there is no fatigue limit.

    Source: the IIW curve for variable amplitude, second-hand.
    Range: lives of 10⁴ cycles or more; nothing is checked.

    Args:
        stress_range: stress range Δσ times the thickness factor, MPa.
        fat: fatigue class FAT, MPa.
        constant_amplitude: whether the amplitude is constant.
    """
    with np.errstate(all="ignore"):
        each = damage.IIW.damage_per_cycle(floats(stress_range) / floats(fat))
    return np.where(floats(constant_amplitude) == 1, 0, np.nan_to_num(each))


def service_years(years: ArrayLike, argument: str = "years") -> FloatArray:
    """The years in service, checked to be an age.

    Source: ours.
    Range: zero or more; over 200 years is doubted.

    Args:
        years: time in service, years.
        argument: name of the argument that an error or a doubt points to.
    """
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
    """The yearly cycles of a joint's only stress range, checked.

    Source: ours.
    Range: zero or more; under 10 a year is doubted.

    Args:
        cycles_per_year: number of cycles in a year.
    """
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
class NodeRisk:
    """The probability of nodes over time.

    Years have one element for each node, or one for all, and may have leading axes.
    """

    joints: LoadedJoints
    """The groups of like joints of all nodes."""
    index: IntArray
    """Node of each group, from 0."""
    allowed: FloatArray
    """Allowed failure probability of each node."""
    method: str = "exact"
    """One of `nodes.METHODS`."""
    steady_hazard: FloatArray | float = 0.0
    """Of each node's other joints, whose course over time is not known. With scatter, it has a
    row for each size of the error."""
    allowed_annual: FloatArray | float = np.nan
    """Allowed probability of a crack within a year; NaN for no limit."""

    def hazards(self, years: ArrayLike) -> FloatArray:
        """Hazard of each group, at its node's time.

        Args:
            years: time from now, years.
        """
        q = self.joints.probability(self._of_groups(years))
        return nodes.group_hazard(q, self.joints.counts, self.method)

    def probability(self, years: ArrayLike) -> FloatArray:
        """Failure probability of each node.

        Args:
            years: time from now, years.
        """
        hazards = self.hazards(years)
        if self.joints.scatter is None:
            return nodes.hazard_probability(self._total(hazards))
        return self.trial_probability(years)

    def trial_probability(self, years: ArrayLike) -> FloatArray:
        """The same Q without checks or findings.

        Args:
            years: time from now, years.
        """
        return nodes.hazard_probability(self._trial_hazard(years))

    def years_left(self) -> FloatArray:
        """Until each node reaches its allowed probability: negative if past, infinite if never."""
        blocks = len(self.index) // _SCATTERED_AT_ONCE
        if self.joints.scatter is None or blocks < 2:
            return self._years_left()
        every = np.array_split(np.arange(len(self.allowed)), blocks)
        return np.concatenate([self.only(some)[0]._years_left() for some in every if len(some)])

    def _years_left(self) -> FloatArray:
        oldest = self._oldest()
        # By the law, the fourth root of the hazard is nearly linear in the cube root of the age.
        age = np.minimum(oldest, OLDEST)

        def excess_of(chosen: IntArray) -> Callable[[FloatArray], FloatArray]:
            some = self if len(chosen) == len(age) else self.only(chosen)[0]
            allowed, own_age = joint_classes.reduced_variate(some.allowed), age[chosen]
            power = 1 / joint_classes.SHAPE
            return lambda root: some._trial_hazard(root**3 - own_age) ** power - allowed

        with Findings():  # trial times say nothing about the result
            points = np.cbrt([age - oldest, age + 1, 2 * age + 20, age + LONGEST])
            return np.maximum(find_crossing(excess_of, points, 2**-40) ** 3 - age, 0 - oldest)

    def annual_probability(self, years: ArrayLike) -> FloatArray:
        """(Q(t + 1) − Q(t))/(1 − Q(t)): of a first crack in the year that starts then.

        Args:
            years: time from now, years.
        """
        start = floats(years) + np.zeros(len(self.allowed))
        first, last = self._trial_hazard(np.array([start, start + 1]))
        with np.errstate(invalid="ignore"):
            return np.where(np.isinf(last), 1, np.maximum(-np.expm1(first - last), 0))

    def years_to_annual_limit(self, now: ArrayLike = 0) -> FloatArray:
        """Until each node reaches its allowed annual probability; NaN if it has none.

        That probability may fall again, as at a fatigue limit. So this is its last crossing before
        `now` if it is too high then, and otherwise its first one after.

        Args:
            now: the time that is judged, years.
        """
        limits, result = self._each(self.allowed_annual), np.full(len(self.allowed), np.nan)
        if not len(chosen := np.flatnonzero(~np.isnan(limits))):
            return result
        some, today, column = self.only(chosen)[0], self._each(now)[chosen], np.arange(len(chosen))

        def excess_of(among: IntArray) -> Callable[[FloatArray], FloatArray]:
            part = some if len(among) == len(chosen) else some.only(among)[0]
            return lambda years: part.annual_probability(years) - part.allowed_annual

        excess, born = excess_of(column), np.minimum(-some._oldest(), today)
        is_over = excess(today) > 0
        ahead = _AHEAD if self.joints.clock is None else _CLOSELY_AHEAD
        back = np.linspace(0, 1, len(ahead))[:, None]
        times = np.where(is_over, today + (born - today) * back, today + ahead)
        crossed = np.array([(excess(each) > 0) != is_over for each in times])
        crosses = np.asarray(crossed.any(axis=0))
        far = times[np.where(crosses, crossed.argmax(axis=0), -1), column]
        node, turn = some._turns()
        # The times that are tried so far may miss a short period.
        while (between := (turn - today[node]) * (far[node] - turn) > 0).any():
            node, turn = node[between], turn[between]
            among, first = np.unique(node, return_index=True)
            tried = np.where(is_over[among], np.append(first[1:], len(node)) - 1, first)
            hit = (excess_of(among)(turn[tried]) > 0) != is_over[among]
            far[among[hit]], crosses[among[hit]] = turn[tried[hit]], True
            node, turn = np.delete(node, tried), np.delete(turn, tried)
        near = some._last_before(far, times, np.where(is_over, -1, 1))
        low, high = np.sort([near, far], axis=0)
        points = np.linspace(low, high, 4)
        found = np.clip(find_crossing(excess_of, points, 2**-24), low, high)
        result[chosen] = np.where(crosses, found, np.where(is_over, born, np.inf))
        return result

    def years_within_limits(self, now: ArrayLike = 0) -> FloatArray:
        """Until each node reaches its allowed probability, or its allowed annual one.

        Args:
            now: the time that is judged, years.
        """
        return np.fmin(self.years_left(), self.years_to_annual_limit(now))

    def best_repair(self, years_left: FloatArray) -> tuple[IntArray, FloatArray]:
        """For each node, the group whose renewal today leaves the most years, and those years.
        The few groups with the greatest hazard at the due date are tried.

        Args:
            years_left: time until each node reaches its allowed probability, years.
        """
        with Findings():
            order = np.lexsort((-self.hazards(np.clip(years_left, 0, LONGEST)), self.index))
        owner = self.index[order]
        rank = np.arange(len(order)) - np.searchsorted(owner, owner)
        best, most = np.zeros(len(self.allowed), np.intp), np.full(len(self.allowed), -np.inf)
        for place in range(min(_REPAIRS_TRIED, rank.max(initial=-1) + 1)):
            rows = order[(rank == place) & (most[owner] < np.inf)]
            repaired = self.renewed(rows)
            if place and len(rows):  # only a repair that outlasts the best needs a search
                rows = rows[repaired._outlasts(most)[self.index[rows]]]
            if len(rows):
                chosen = self.index[rows]
                best[chosen], most[chosen] = rows, repaired.only(chosen)[0].years_left()
        gains_nothing = np.isclose(most, years_left, _SAME_YEARS, _SAME_YEARS)
        return best, np.where(gains_nothing, years_left, most)

    def renewed(self, rows: IntArray) -> Self:
        """The nodes with some groups of joints made new today.

        Args:
            rows: numbers of the groups, from 0.
        """
        return replace(self, joints=self.joints.renewed(rows))

    def only(self, chosen: IntArray) -> tuple[Self, IntArray]:
        """Some nodes, given in rising order, and the numbers of their groups.

        Args:
            chosen: numbers of the nodes, from 0, in rising order.
        """
        rows = np.flatnonzero(np.isin(self.index, chosen))
        index, joints = np.searchsorted(chosen, self.index[rows]), self.joints[rows]
        steady, annual = (
            self._each(values)[..., chosen] for values in (self.steady_hazard, self.allowed_annual)
        )
        return type(self)(joints, index, self.allowed[chosen], self.method, steady, annual), rows

    def _each(self, values: ArrayLike) -> FloatArray:
        return floats(values) + np.zeros(len(self.allowed))

    def _turns(self) -> tuple[IntArray, FloatArray]:
        """The nodes and the times, in order, at which a year starts or ends with a change of load.
        An annual probability has its peaks there."""
        if self.joints.clock is None:
            return np.zeros(0, np.intp), floats([])
        group, years = self.joints.clock.starts()
        pairs = np.unique(self.index[group] + 1j * np.array([years - 1, years]))
        return pairs.real.astype(np.intp), pairs.imag

    def _last_before(self, far: FloatArray, times: FloatArray, way: IntArray) -> FloatArray:
        """Of `times` and the turns, each node's last one on its `way` to `far`."""
        node, turn = self._turns()
        last = np.where(way * times < way * far, way * times, way * times[0]).max(axis=0)
        before = way[node] * turn < (way * far)[node]
        np.maximum.at(last, node[before], (way[node] * turn)[before])
        return way * last

    def _oldest(self) -> FloatArray:
        """The greatest age in each node. No search goes further back."""
        oldest = np.zeros(len(self.allowed))
        np.maximum.at(oldest, self.index, np.minimum(self.joints.load_history.age, LONGEST))
        return oldest

    def _outlasts(self, years: FloatArray) -> BoolArray:
        """Whether more years than these are left, from one evaluation."""
        years = np.clip(years, -LONGEST, LONGEST)
        years += _SAME_YEARS * (1 + np.abs(years))
        return (self.trial_probability(years) < self.allowed) | (years < -self._oldest())

    def _of_groups(self, years: ArrayLike) -> FloatArray:
        return self._each(years).take(self.index, axis=-1)

    def _total(self, hazards: FloatArray) -> FloatArray:
        return sum_by(self.index, hazards, len(self.allowed)) + self.steady_hazard

    def _trial_hazard(self, years: ArrayLike) -> FloatArray:
        """−ln(1 − Q) of each node. The searches know a node only by this, and that it rises."""
        with Findings():
            q = self.joints.by_load(self._of_groups(years))
            by_load = self._total(nodes.group_hazard(q, self.joints.counts, self.method))
        if by_load.shape[-2] == 1:
            return by_load[..., 0, :]
        with np.errstate(divide="ignore"):
            return -np.log1p(-scatter.averaged(nodes.hazard_probability(by_load)))


# The earlier names
Exposure = LoadedJoints
Nodes = NodeRisk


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
    """Years from now until one node reaches its allowed probability; negative if that is past.

    The time T solves 1 − Π(1 − Q(T))ⁿ = allowed, over the node's groups of joints. Each group has a
    stress range with its cycles per year, or else a yearly damage.

    Source: ours, with Q from the failure-probability method.
    Range: that of the failure law, with the same load in every year.

    Args:
        fats: fatigue class FAT of each group, MPa.
        years_in_service: age of each group, years.
        stress_ranges: stress range Δσ, MPa; NaN beside a yearly damage.
        cycles_per_year: number of cycles in a year; NaN beside a yearly damage.
        yearly_damages: Miner's sum of one year on the IIW curve; NaN beside a stress range.
        counts: number n of like joints in each group.
        allowed: allowed failure probability of the node.
        stress_ratios: stress ratio R = σmin/σmax; 0.5 for an as-welded joint.
        thickness: plate thickness t, mm.
        constant_amplitude: whether the amplitude is constant; otherwise the range is a service
            load.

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
    joints = LoadedJoints(
        fat,
        counts,
        stress * probability.stress_correction(ratio, thickness),
        by_spectrum,
        rate * service_years(years, "years_in_service"),
        rate,
        cycle_damage(stress * iiw.thickness_factor(thickness), fat, constant),
    )
    node = NodeRisk(joints, np.zeros(len(fat), np.intp), nodes.allowed_probability([allowed]))
    node.probability(0)
    left = float(node.years_left()[0])
    if left < np.inf:
        node.probability(left)
    flag(
        left <= 0,
        message("planning-already-reached", "the node has already reached this probability"),
    )
    return left
