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
from weldlife.service import inspected, planning
from weldlife.service.planning import LoadedJoints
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
    """Of the other rows."""
    stated: LoadedJoints
    cautious: LoadedJoints
    """Without the credit that the joints have not earned."""


@dataclass(frozen=True)
class Probabilities:
    """Of one joint of each row, with its inspections and repairs."""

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


def lives_of(rows: Rows, nodes: Groups, classes: Classes, load: Loading) -> Lives:
    timed = classes.by_class & ~np.isnan(load.rate)
    with rows.computing(~timed):
        steady = method.joint_probability(
            load.stress_range,
            classes.fat,
            load.cycles,
            rows.stated("stress_ratio"),
            classes.thickness,
            classes.thickness_exponent,
            rows.number("stress_relieved"),
            rows.stated("weibull_a"),
            rows.stated("weibull_b"),
        )
    fat = np.where(classes.by_class, classes.fat, np.nan)
    corrected = load.stress_range * classes.correction
    stated = LoadedJoints(fat, classes.count, corrected, load.by_spectrum, load.used, load.rate)
    if not load.ages:
        return Lives(timed, np.zeros(rows.size), steady, stated, stated)

    no_service_load = (rows.number("constant_amplitude") == 1) | ~rows.given("cycles_per_year")
    ratio = method.earned_ratio(classes.stress_ratio, rows.number("stress_relieved"))
    thicker = load.stress_range * classes.thickness_factor
    with Findings():  # the rows that these rules spoil have failed already
        earned = thicker * probability.stress_correction(ratio)
    stated = replace(stated, cycle_damage=planning.cycle_damage(thicker, fat, no_service_load))
    most_used = np.fmax(load.used, load.rate * load.ages.years)
    with rows.computing(timed):  # for its findings
        probability.plausible_range(np.where(load.by_spectrum, 0, load.stress_range))
        stated.probability(0)
    cautious = replace(stated, stress_range=earned, used=most_used)
    return Lives(timed, nodes.spread(load.ages.elapsed), steady, stated, cautious)


def probabilities_of(lives: Lives, thickness: FloatArray, visits: Visits) -> Probabilities:
    steady, stated = lives.steady, lives.stated
    if not lives.timed.any():
        return Probabilities(stated, stated, stated, steady.stated, steady.stated, steady.cautious)
    today = on_their_day = cautious = inspected.with_history(stated, thickness, visits)
    if lives.cautious.is_worse_than(stated).any():
        cautious = inspected.with_history(lives.cautious, thickness, visits)
    if (visits.time > 0).any():
        on_their_day = inspected.with_history(stated, thickness, visits[visits.time <= 0])
    with Findings():  # `lives_of` has the findings
        q = np.where(lives.timed, on_their_day.probability(0), steady.stated)
        q_today = np.where(lives.timed, today.probability(lives.elapsed), steady.stated)
        q_cautious = np.where(lives.timed, cautious.probability(lives.elapsed), steady.cautious)
    return Probabilities(today, cautious, on_their_day, q, q_today, q_cautious)


def hazards(rows: Rows, q: FloatArray, count: FloatArray, node_formula: str) -> FloatArray:
    """Of each group of like joints; zero for a row that has failed."""
    with Findings():
        each = node_method.group_hazard(q, count, node_formula)
    return np.where(rows.failed, 0.0, np.minimum(each, _CERTAIN * count))


def name_unearned_credit(rows: Rows, found: Probabilities) -> None:
    """Tell each row the Q that it would have without such credit."""
    by_law = rows.given("weibull_a")
    low_ratio = rows.stated("stress_ratio") < iiw.AS_WELDED_RATIO
    for i in np.flatnonzero((found.q_cautious > 1.01 * found.q_today) & ~rows.failed).tolist():
        q = found.q_cautious[i]
        if by_law[i]:
            note = message("joint-q-by-class", "by its class alone, Q would be {q:.3g}", q=q)
        elif low_ratio[i]:
            note = message("joint-q-as-welded", "as welded, Q would be {q:.3g}", q=q)
        else:
            note = message(
                "joint-q-by-years", "by its years and yearly cycles, Q would be {q:.3g}", q=q
            )
        rows.note(i, note)
