"""The probability of a crack in joints that were found clean, or were repaired.

A joint's life T has the distribution Q(age). Clean inspections weight T by the chance w of
missing the crack that such a joint then has. So Q′(age) = ∫₀^age w dQ / ∫₀^∞ w dQ.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from weldlife import iiw
from weldlife.messages import joined, message
from weldlife.numerics import FloatArray, IntArray, floats, sum_by
from weldlife.service import detection, planning
from weldlife.service.load_history import LoadClock
from weldlife.service.planning import LoadedJoints
from weldlife.service.visits import InspectionsAndRepairs, Subgroups, sort_into_lots
from weldlife.validity import doubt, flag, not_negative, positive, require

__all__ = ["NO_CURVE", "UNKNOWN_METHOD", "q_inspected", "updated_masses", "with_history"]

NO_CURVE = message(
    "inspection-no-curve",
    "this method has no curve of detection, so it earns what a visual inspection does",
)
UNKNOWN_METHOD = message(
    "inspection-method-unknown",
    "the method must be one of: {methods}",
    methods=joined((method.name for method in detection.METHODS.values()), ", "),
)
_LIVES = np.exp(np.append(-4 * np.linspace(1, 0, 25)[:-1] ** 1.5, 8 * np.linspace(0, 1, 72) ** 2.5))
"""The lives that part the integral, over the age at the last inspection. The weight changes
fastest just above 1."""
_MIDDLES = np.concatenate([[_LIVES[0] / 2], np.sqrt(_LIVES[1:] * _LIVES[:-1]), [np.inf]])
_STEPPED, _SAMPLES = slice(13, 25), 8
_WITHIN = np.linspace(_LIVES[12:24], _LIVES[_STEPPED], 2 * _SAMPLES + 1)[1::2].T.ravel()
"""Just below 1 the weight steps at each earlier inspection, so those parts take the mean of
several lives."""
_YOUNGEST = 0.01
"""Years. An inspection at a lower age, such as that of a new weld, earns nothing."""
_AT_ONCE = 1000


def updated_masses(masses: FloatArray, missing: FloatArray) -> FloatArray:
    """The probabilities of exclusive histories, along the last axis, once no crack is found.

    p′ = p·w/Σ p·w.

    Source: ours: Bayes' rule. No fleet's records have checked it.
    Range: probabilities from 0 to 1.

    Args:
        masses: probability p of each history before the inspection.
        missing: probability w that the inspection finds nothing, in each history.

    >>> updated_masses(floats([0.2, 0.8]), floats([0.25, 0.9375])).tolist()
    [0.0625, 0.9375]
    """
    weighted = masses * missing
    return np.asarray(weighted / weighted.sum(axis=-1, keepdims=True))


@dataclass(frozen=True)
class _History:
    """A `planning.History`, by lots. `slot` is a lot's row in `before` and `after`, or −1.

    A crack grows with the load, so `joints` and the ages are in the steady years of `clock`.
    """

    size: int
    group: IntArray
    share: FloatArray
    joints: LoadedJoints
    slot: IntArray
    last_age: FloatArray
    before: FloatArray
    """For each slot, Q at no life, at `_LIVES` and at an endless life, under each size of the
    load's error. `after` has Q′ there."""
    after: FloatArray
    clock: LoadClock | None

    def probability(self, plain: FloatArray, years: ArrayLike) -> FloatArray:
        time = (floats(years) + np.zeros(self.size)).take(self.group, axis=-1)
        time = time if self.clock is None else self.clock.at(time)
        seen = np.flatnonzero(self.slot >= 0)
        with np.errstate(all="ignore"):
            q = self.joints.by_load(time)
            age = (self._age + time).take(seen, axis=-1)[..., None, :]
            q[..., seen] = self._credited(q.take(seen, axis=-1), age, self.slot[seen])
            survival = sum_by(self.group, self.share * np.log1p(-np.minimum(q, 1)), self.size)
        return np.where(
            np.bincount(self.group, minlength=self.size), -np.expm1(survival) + 0, plain
        )

    @cached_property
    def _age(self) -> FloatArray:
        return self.joints.load_history.age

    def _credited(self, q: FloatArray, age: FloatArray, slot: IntArray) -> FloatArray:
        """Q′ of inspected lots that have Q at this age. It is linear in Q between two lives."""
        _, lives, loads = self.before.shape
        life = slot * lives + np.searchsorted(_LIVES, age / self.last_age[slot])
        cell = life * loads + np.arange(loads)[:, None]
        low, high = self.before.take(cell), self.before.take(cell + loads)
        part = np.minimum(np.fmax((q - low) / (high - low), 0), 1)
        return self.after.take(cell) * (1 - part) + self.after.take(cell + loads) * part

    def __getitem__(self, groups: Any) -> Self:
        chosen = np.arange(self.size)[groups]
        number = np.full(self.size, -1)
        number[chosen] = np.arange(len(chosen))
        return replace(self, size=len(chosen), group=number[self.group])._kept(
            number[self.group] >= 0
        )

    def without(self, groups: IntArray) -> Self:
        return self._kept(~np.isin(self.group, groups))

    def _kept(self, lots: Any) -> Self:
        arrays = {key: getattr(self, key)[lots] for key in ("group", "share", "joints", "slot")}
        return replace(self, clock=None if self.clock is None else self.clock[lots], **arrays)


def with_history(
    joints: LoadedJoints,
    thickness: FloatArray,
    visits: InspectionsAndRepairs,
    lots: Subgroups | None = None,
) -> LoadedJoints:
    """The joints with the credit for their clean inspections and repairs.

    Q′(age) = ∫₀^age w dQ / ∫₀^∞ w dQ, where w is the smaller of two: the lowest 1 − POD of any one
    inspection, and the product of 1 − POD over those at which the crack was already through.

    Source: ours: Bayes' rule. No fleet's records have checked it.
    Range: that of the failure law; an inspection at an age under 0.01 years gets no credit.

    Args:
        joints: groups of like joints, with their load.
        thickness: plate thickness of each group, mm.
        visits: clean inspections and repairs of those groups.
        lots: result of `sort_into_lots` for these visits; None to compute it.
    """
    plain = replace(joints, history=None)
    if not len(visits.group):
        return plain
    lots = lots or sort_into_lots(visits, joints.counts)
    repaired = np.flatnonzero(~np.isnan(lots.renewed))
    own = plain[lots.group].renewed(repaired, lots.renewed[repaired])
    if own.sisters is not None:
        own = replace(own, sisters=own.sisters.inspected(lots.inspections.max(1, initial=-1) >= 0))
    times = own.load_history.steady_years(visits.time[lots.inspections].T).T
    clock, own = own.clock, replace(own, clock=None)
    loads = len(own[:1].by_load(0))
    with np.errstate(all="ignore"):
        born = own.load_history.years_reaching(0)
        ages = np.where(lots.inspections >= 0, times - born[:, None], 0)
        last_age = ages.max(axis=1, initial=0)
        seen = np.flatnonzero((last_age > _YOUNGEST) & (last_age < np.inf))
        # With scatter these tables are the most memory that an assessment takes.
        precision = np.float64 if loads == 1 else np.float32
        before, after = np.zeros((2, len(seen), len(_LIVES) + 2, loads), precision)
        for start in range(0, len(seen), _AT_ONCE // loads):
            slots = slice(start, start + _AT_ONCE // loads)
            some = seen[slots]
            q = own[some].by_load(born[some] + _LIVES[:, None] * last_age[some])
            masses = np.maximum(np.diff(q, axis=0, prepend=0, append=1), 0)
            before[slots, 1:-1], before[slots, -1] = q.transpose(2, 0, 1), 1
            curves = visits.median_depth[lots.inspections[some]], visits.b[lots.inspections[some]]
            lives = np.append(_MIDDLES, _WITHIN) * last_age[some, None]
            missing = _chance_of_no_finding(lives, ages[some], thickness[lots.group[some]], *curves)
            missing, within = np.split(missing, [len(_MIDDLES)], axis=1)
            missing[:, _STEPPED] = within.reshape(len(some), -1, _SAMPLES).mean(axis=-1)
            masses = updated_masses(masses.T, missing[:, None])
            after[slots, 1:] = masses.cumsum(axis=-1).transpose(0, 2, 1)
    slot = np.full(len(lots.group), -1)
    slot[seen] = np.arange(len(seen))
    history = _History(
        len(joints.fat), lots.group, lots.share, own, slot, last_age[seen], before, after, clock
    )
    return replace(joints, history=history)


def _chance_of_no_finding(
    lives: FloatArray,
    ages: FloatArray,
    thickness: FloatArray,
    median_depth: FloatArray,
    b: FloatArray,
) -> FloatArray:
    """The weight w of each life, in a row for each lot. `ages` and the method's constants have a
    column for each inspection.

    What hides a growing crack once hides it again, so only the most telling inspection counts.
    A crack that is through is a fresh chance each time.
    """
    least, once_through = np.ones((2, *lives.shape))
    for age, *curve in zip(*(each.T[..., None] for each in (ages, median_depth, b)), strict=True):
        depth = detection.depth_at_share(age / lives, thickness[:, None])
        missing = np.where(age > _YOUNGEST, detection.chance_of_missing(depth, *curve), 1)
        least = np.minimum(least, missing)
        once_through *= np.where(age >= lives, missing, 1)
    return floats(np.minimum(least, once_through))


def q_inspected(
    years: float,
    fat: float,
    yearly_damage: float,
    inspection_years: ArrayLike,
    methods: ArrayLike,
    thickness: float = iiw.REFERENCE_THICKNESS,
) -> float:
    """Failure probability of one joint at an age, after clean inspections at earlier ages.

    Q′(age) = ∫₀^age w dQ / ∫₀^∞ w dQ, where w is the smaller of two: the lowest 1 − POD of any one
    inspection, and the product of 1 − POD over those at which the crack was already through.

    Source: ours: Bayes' rule. No fleet's records have checked it.
    Range: that of the failure law, with the same load in every year. Of inspections within a year
        of each other, only the best counts.

    Args:
        years: age of the joint, years.
        fat: fatigue class FAT, MPa.
        yearly_damage: Miner's sum of one year on the IIW curve.
        inspection_years: age at each inspection, years; NaN for no inspection.
        methods: keyword of each inspection's method, from `detection.METHODS`.
        thickness: plate thickness t, mm.

    >>> round(q_inspected(30, 71, 0.04, [24], "ut", 20), 4)
    0.0202
    """
    ages, names = np.broadcast_arrays(np.ravel(floats(inspection_years)), np.ravel(methods))
    given = ~np.isnan(ages)
    require(~given | np.isin(names, list(detection.METHODS)), "methods", UNKNOWN_METHOD)
    require(
        given | (names == "") | (len(set(names.tolist())) == 1),
        "inspection_years",
        message("inspection-needs-age", "a method has no age beside it"),
    )
    planning.service_years(np.where(given, ages, 0), "inspection_years")
    age = planning.service_years(years)
    rate = not_negative(
        [yearly_damage], "yearly_damage", message("term-yearly-damage", "the yearly damage")
    )
    plate = positive([thickness], "thickness", message("crack-label-thickness", "thickness"))
    require(
        plate > detection.INITIAL_DEPTH,
        "thickness",
        message("inspection-thickness-unit", "the thickness must be in mm"),
    )
    doubt(
        plate < 3,
        "thickness",
        message("inspection-thin-plate", "the thickness is under 3 mm: check that it is in mm"),
    )
    flag(ages > age, message("inspection-later", "an inspection at a greater age does not count"))
    past = given & (ages <= age)
    used = [detection.METHODS[name] for name in names[past].tolist()]
    flag(not all(method.has_curve for method in used), NO_CURVE)
    flag(bool(used), detection.ONE_SOURCE)
    visits = InspectionsAndRepairs.clean(
        np.zeros(len(used), np.intp),
        ages[past],
        floats([method.median_depth for method in used]),
        floats([method.b for method in used]),
    )
    joints = LoadedJoints(
        floats([fat]), floats([1]), floats([0]), np.array([True]), floats([0]), rate
    )
    lots = sort_into_lots(visits, joints.counts)
    flag(
        (lots.inspections >= 0).sum() < len(used),
        message(
            "inspection-only-best",
            "of inspections within a year of each other, only the best counts",
        ),
    )
    return float(with_history(joints, plate, visits, lots).probability(age)[0])
