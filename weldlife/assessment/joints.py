"""The probability of a crack in each joint, on its node's day and on the day that is judged."""

from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

import numpy as np

from weldlife import iiw, probability
from weldlife import joints as method
from weldlife import nodes as node_method
from weldlife.assessment.checks import Check
from weldlife.assessment.classes import Classes
from weldlife.assessment.code_checks import CodeChecks
from weldlife.assessment.groups import Groups
from weldlife.assessment.loading import Loading
from weldlife.assessment.rows import Rows
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray
from weldlife.service import inspected, planning, scatter
from weldlife.service.planning import LoadedJoints
from weldlife.service.scatter import Scatter
from weldlife.service.sisters import Sisters
from weldlife.service.visits import Visits
from weldlife.validity import Findings

_CERTAIN = 1e6
"""The hazard of a certain crack is infinite; this keeps the shares of such joints defined."""


class Route(StrEnum):
    """How a joint's load enters the law of failure."""

    GIVEN_A_AND_B = "given A and B"
    CONSTANT_AMPLITUDE = "constant amplitude"
    MINERS_SUM = "Miner's sum"


@dataclass(frozen=True)
class Lives:
    """The joints before their inspections and repairs."""

    timed: BoolArray
    """The rows whose Q grows with time: those with a class and a yearly load."""
    elapsed: FloatArray
    """The years from each row's node's day to the day that is judged."""
    steady: method.JointProbability
    """Of the other rows, with a row of values for each size of the load's error."""
    stated: LoadedJoints
    cautious: LoadedJoints
    """Without the credit that the joints have not earned."""

    @property
    def scattered(self) -> BoolArray:
        """The rows whose load is not exact."""
        error = self.stated.scatter
        return np.zeros(len(self.timed), bool) if error is None else error.applies

    def with_sisters(self, sisters: Sisters | None) -> "Lives":
        stated, cautious = (replace(each, sisters=sisters) for each in (self.stated, self.cautious))
        return replace(self, stated=stated, cautious=cautious)


@dataclass(frozen=True)
class Probabilities:
    """Of one joint of each row, with its inspections and repairs. Each Q has a row of values for
    each size of the load's error."""

    credited: LoadedJoints
    credited_cautious: LoadedJoints
    on_their_day: LoadedJoints
    """With what was known on the node's day."""
    q: FloatArray
    """On its node's day."""
    q_today: FloatArray
    q_cautious: FloatArray
    """Today, without the credit that the row has not earned."""


@dataclass(frozen=True)
class JointResults:
    """One element for each row of the joints, with the values between its inputs and its Q."""

    classes: Classes
    load: Loading
    lives: Lives
    probabilities: Probabilities
    q: FloatArray
    """Of one joint, on its node's day. NaN for a row that has failed."""
    q_without_scatter: FloatArray
    """NaN for a row whose load is exact."""
    q_group: FloatArray
    share: FloatArray
    """Of its node's hazard."""
    code: CodeChecks
    check: Check

    @property
    def status(self) -> list[str]:
        return self.check.status

    @cached_property
    def route(self) -> list[Route]:
        """On the day that is judged."""
        lives = self.lives
        by_damage = lives.timed & lives.stated.enters_as_damage(lives.elapsed)
        as_given = ~self.classes.by_class & lives.steady.law_as_given
        return [list(Route)[n] for n in np.select([as_given, by_damage], [0, 2], 1).tolist()]


def lives_of(
    rows: Rows, nodes: Groups, classes: Classes, load: Loading, error: Scatter | None
) -> Lives:
    timed = classes.by_class & ~np.isnan(load.rate)
    with rows.computing(~timed):
        steady = _steady(rows, classes, load.stress_range, load.cycles)
    if error is not None and not classes.by_class.all():
        on_stress, on_cycles = error.factors()
        with Findings():  # A and B know no cycles
            stress = load.stress_range * on_stress * on_cycles ** (1 / error.slope)
            scattered = _steady(rows, classes, stress, load.cycles)
        steady = replace(scattered, law_as_given=steady.law_as_given)

    fat = np.where(classes.by_class, classes.fat, np.nan)
    corrected = load.stress_range * classes.correction
    stated = LoadedJoints(
        fat,
        classes.count,
        corrected,
        load.by_spectrum,
        load.used,
        load.rate,
        scatter=error,
        clock=load.clock,
    )
    ratio = method.earned_ratio(classes.stress_ratio, rows.number("stress_relieved"))
    thicker = load.stress_range * classes.thickness_factor
    with Findings():  # the rows that these rules spoil have failed already
        earned = thicker * probability.stress_correction(ratio)
    if not load.ages or load.is_service_load is None or load.used_by_years is None:
        cautious = replace(stated, stress_range=earned)
        return Lives(timed, np.zeros(rows.size), steady, stated, cautious)

    each_cycle = planning.cycle_damage(thicker, fat, ~load.is_service_load)
    stated = replace(stated, cycle_damage=each_cycle)
    most_used = np.fmax(load.used, load.used_by_years)
    with rows.computing(timed):  # for its findings
        probability.plausible_range(np.where(load.by_spectrum, 0, load.stress_range))
        replace(stated, scatter=None).probability(0)
    cautious = replace(stated, stress_range=earned, used=most_used)
    return Lives(timed, nodes.spread(load.ages.elapsed), steady, stated, cautious)


def _steady(
    rows: Rows, classes: Classes, stress: FloatArray, cycles: FloatArray
) -> method.JointProbability:
    return method.joint_probability(
        stress,
        classes.fat,
        cycles,
        rows.stated("stress_ratio"),
        classes.thickness,
        classes.thickness_exponent,
        rows.number("stress_relieved"),
        rows.stated("weibull_a"),
        rows.stated("weibull_b"),
    )


def probabilities_of(lives: Lives, thickness: FloatArray, visits: Visits) -> Probabilities:
    steady, stated = lives.steady, lives.stated
    is_plain = stated.scatter is stated.sisters is None
    by_class = lives.timed if is_plain else ~np.isnan(stated.fat)
    today = on_their_day = cautious = inspected.with_history(stated, thickness, visits)
    if lives.cautious.is_worse_than(stated).any():
        cautious = inspected.with_history(lives.cautious, thickness, visits)
    if (visits.time > 0).any():
        on_their_day = inspected.with_history(stated, thickness, visits[visits.time <= 0])

    def q(joints: LoadedJoints, years: FloatArray, otherwise: FloatArray) -> FloatArray:
        if not by_class.any():
            return np.atleast_2d(otherwise)
        return np.where(by_class, joints.standing_still().by_load(years), otherwise)

    return Probabilities(
        today,
        cautious,
        on_their_day,
        q(on_their_day, np.zeros(1), steady.stated),
        q(today, lives.elapsed, steady.stated),
        q(cautious, lives.elapsed, steady.cautious),
    )


def hazards(rows: Rows, q: FloatArray, count: FloatArray, node_formula: str) -> FloatArray:
    """Of each group of like joints; zero for a row that has failed."""
    with Findings():
        each = node_method.group_hazard(q, count, node_formula)
    return np.where(rows.failed, 0.0, np.minimum(each, _CERTAIN * count))


def name_unearned_credit(rows: Rows, found: Probabilities) -> None:
    """Tell each row the Q that it would have without such credit."""
    by_law = rows.given("weibull_a")
    low_ratio = rows.stated("stress_ratio") < iiw.AS_WELDED_RATIO
    cautious, today = scatter.averaged(found.q_cautious), scatter.averaged(found.q_today)
    for i in np.flatnonzero((cautious > 1.01 * today) & ~rows.failed).tolist():
        q = cautious[i]
        if by_law[i]:
            note = message("joint-q-by-class", "by its class alone, Q would be {q:.3g}", q=q)
        elif low_ratio[i]:
            note = message("joint-q-as-welded", "as welded, Q would be {q:.3g}", q=q)
        else:
            note = message(
                "joint-q-by-years", "by its years and yearly cycles, Q would be {q:.3g}", q=q
            )
        rows.note(i, note)
