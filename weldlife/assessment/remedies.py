"""What would help a node that is due, or does not last. Each answer is a new assessment."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from weldlife.assessment import limits
from weldlife.assessment.checks import Check, governing
from weldlife.assessment.engine import Assessment, assess
from weldlife.assessment.nodes import NodeResults
from weldlife.assessment.parts import part_of
from weldlife.assessment.plan import Plan
from weldlife.assessment.structure import CLEAN, REPAIRED, TREATED, Inspections, Structure
from weldlife.numerics import BoolArray, FloatArray, IntArray
from weldlife.service import dates, treatment

__all__ = [
    "INSPECTION",
    "LESS_STRESS",
    "REPAIR",
    "TREATMENT",
    "Remedies",
    "allowed_stress_factors",
    "remedies",
]

INSPECTION, REPAIR, TREATMENT, LESS_STRESS = "inspection", "repair", "treatment", "less stress"
STRESS_LEFT = 0.9
MOST_ROWS = 1000
"""Of joints, in the most urgent nodes. The others get no answer."""
_LEAST_PERCENT = 10


@dataclass(frozen=True)
class Remedies:
    """One element for each of `nodes`, the most urgent first. A day is its ordinal, and infinite
    if it never comes. It is NaN for a node that exceeds since a day that is not known."""

    nodes: IntArray
    due_day: FloatArray
    """As the node stands, by every limit but the interval between inspections."""
    after: Mapping[str, FloatArray]
    """That day after each remedy alone, on the day that is judged."""
    method: Sequence[str]
    """Of the inspection, which covers the whole node and finds nothing."""
    repaired: IntArray
    """The row of joints that the repair renews as a whole, as it does any cracked row. The
    treatment is of every toe of the node."""
    best: Sequence[str]
    """The remedy that moves the day most; empty if none does."""


def remedies(
    assessment: Assessment, plan: Plan | None, soon_days: float = dates.WARN_DAYS
) -> Remedies | None:
    """The due day after an inspection now, a repair, a treatment, and 10 % less stress from now.

    None if no node with a date is due soon, or falls short of its required term.

    Source: ours. Each day is what `assess` gives for the changed input.
    Range: the most urgent nodes, up to 1,000 rows of joints.

    Args:
        assessment: the structure as it stands.
        plan: from `plan_inspections`. It gives the method of the inspection.
        soon_days: time before a due date from which a node counts as due, days.
    """
    verdict, today = assessment.nodes, assessment.on.toordinal()
    if not (verdict and plan):
        return None
    is_due = verdict.life.exceeds | (verdict.life.due_day <= today + soon_days)
    if not len(nodes := _most_urgent(assessment, is_due | _falls_short(assessment))):
        return None
    part, rows, places = part_of(assessment, nodes)
    assert part.joints and assessment.joints
    method = [plan.method[n] for n in np.searchsorted(plan.nodes, nodes).tolist()]
    cracked = _cracked_rows(assessment)
    repaired = _governing_rows(assessment, plan, nodes, cracked)
    # The log tells joints apart only by their names.
    names = [name or f"#{row}" for name, row in zip(part.joints.joint, rows.tolist(), strict=True)]
    part = replace(part, joints=replace(part.joints, joint=names))
    assert part.joints
    joints, own = part.joints, np.searchsorted(rows, repaired)
    renewed = np.union1d(own, np.flatnonzero(cracked[rows]))

    def logged(of_rows: IntArray, **entry: Any) -> Structure:
        sheet, node = ([each[row] for row in of_rows] for each in (joints.structure, joints.node))
        more = Inspections(structure=sheet, node=node, day=assessment.on, **entry)
        return replace(
            part, inspections=Inspections.joined([*filter(None, [part.inspections]), more])
        )

    # Without a count, a repair after a crack would renew the cracked joints alone.
    counts = assessment.joints.classes.count[rows[renewed]]
    repair = logged(renewed, result=REPAIRED, joint=[names[i] for i in renewed], inspected=counts)
    changed = {
        INSPECTION: logged(own, result=CLEAN, method=method),
        REPAIR: _with_cracks_repaired(repair, today),
        TREATMENT: logged(own, result=TREATED, method=treatment.GROUND),
        LESS_STRESS: _with_stress(part, STRESS_LEFT),
    }
    after = {key: _nodes(assessment, each).life.due_day[places] for key, each in changed.items()}
    due_day, days = verdict.life.due_day[nodes], np.nan_to_num([*after.values()], nan=-np.inf)
    gains = days.max(axis=0) > np.fmax(due_day, today)
    best = np.array([*after, ""], object)[np.where(gains, days.argmax(axis=0), -1)]
    return Remedies(nodes, due_day, after, method, repaired, best.tolist())


def allowed_stress_factors(assessment: Assessment) -> FloatArray:
    """For each node, the factor on future stress with which it just lasts its required term.

    It is rounded down to 0.01. It is NaN for a node that lasts as it is, has no term, or does not
    last even with a tenth of its stress.

    Source: ours. It is searched with `assess`.
    Range: the most urgent nodes, up to 1,000 rows of joints.

    Args:
        assessment: the structure as it stands.
    """
    verdict = assessment.nodes
    assert verdict
    factors = np.full(verdict.groups.size, np.nan)
    nodes = _most_urgent(assessment, _falls_short(assessment) & ~verdict.life.exceeds)
    if not len(nodes):
        return factors
    part, rows, places = part_of(assessment, nodes)
    term, node_of_row = verdict.required_day[nodes], verdict.groups.index[rows]

    def lasting(of_rows: FloatArray, with_duty: bool) -> BoolArray:
        checks = _nodes(assessment, _with_stress(part, of_rows)).checks
        chosen = [
            each for each in limits.LIMITS if each.ends_life and (each is limits.DUTY) == with_duty
        ]
        check: Check = governing([checks[each.keyword] for each in chosen])[0]
        return ~(check.exceeds[places] | (check.due_day[places] < term))

    def by_itself(tried: FloatArray) -> BoolArray:
        each = np.ones(verdict.groups.size)
        each[nodes] = tried
        return lasting(each[node_of_row], with_duty=False)

    factors[nodes] = _greatest(by_itself, len(nodes))
    # The nodes of a crane share its duty, so they are tried with one factor.
    by_duty = verdict.checks[limits.DUTY.keyword].due_day[nodes]
    pairs = np.column_stack([by_duty, term])

    def together(own: BoolArray, tried: FloatArray) -> BoolArray:
        return np.array([lasting(tried, with_duty=True)[own].all()])

    for pair in np.unique(pairs[by_duty < term], axis=0):
        own = (pairs == pair).all(axis=1)
        factors[nodes[own]] = np.minimum(factors[nodes[own]], _greatest(partial(together, own), 1))
    return factors


def _greatest(lasts: Callable[[FloatArray], BoolArray], size: int) -> FloatArray:
    """By halving whole per cents."""
    low, high = np.full(size, _LEAST_PERCENT - 1), np.full(size, 101)
    while (high - low > 1).any():
        middle = np.maximum((low + high) // 2, low + 1)
        enough = lasts(middle / 100) & (middle < high)
        low, high = np.where(enough, middle, low), np.where(enough, high, middle)
    return np.where(low < _LEAST_PERCENT, np.nan, low / 100)


def _falls_short(result: Assessment) -> BoolArray:
    assert result.nodes
    lasts = result.outlook.lasts if result.outlook else [None] * result.nodes.groups.size
    return np.array([each is False for each in lasts], bool)


def _most_urgent(result: Assessment, chosen: BoolArray) -> IntArray:
    """Of the chosen nodes, those with a yearly load and a date."""
    verdict = result.nodes
    assert verdict
    nodes = np.flatnonzero(chosen & verdict.dated & verdict.risk.computed)
    nodes = nodes[np.argsort(np.nan_to_num(verdict.life.due_day[nodes]), kind="stable")]
    sizes = np.bincount(verdict.groups.index, minlength=verdict.groups.size)[nodes]
    return nodes[np.cumsum(sizes) - sizes < MOST_ROWS]


def _cracked_rows(result: Assessment) -> BoolArray:
    """If a logged crack names no joint, these are all rows of its node."""
    assert result.nodes and result.history and result.structure.joints
    groups, growth, named = (
        result.nodes.groups,
        result.measured_cracks,
        result.history.cracked_joints,
    )
    cracked = named | groups.members(result.history.open_cracks.exceeds & ~groups.any(named))
    if growth:
        places = set(
            zip(growth.node[~growth.closed], np.array(growth.joint)[~growth.closed], strict=True)
        )
        pairs = zip(groups.index, result.structure.joints.joint, strict=True)
        cracked |= [pair in places for pair in pairs]
    return cracked


def _governing_rows(
    result: Assessment, plan: Plan, nodes: IntArray, cracked: BoolArray
) -> IntArray:
    """A cracked row, the one whose code check governs, or the one with the most risk."""
    assert result.joints and result.nodes
    joints, verdict = result.joints, result.nodes
    by_code = joints.code.check.due_day <= verdict.groups.spread(verdict.life.due_day)
    riskiest = np.zeros(len(cracked), bool)
    riskiest[[own[0] for own in plan.inspect_first if own]] = True
    weight = np.where(np.isnan(joints.q), -1, 4 * cracked + 2 * by_code + riskiest)
    rows = (verdict.groups.rows[node] for node in nodes.tolist())
    return np.array([own[weight[own].argmax()] for own in rows], np.intp)


def _with_cracks_repaired(part: Structure, today: int) -> Structure:
    if (cracks := part.measured_cracks) is None:
        return part
    names = list(zip(cracks.structure, cracks.crack, strict=True))
    closed = {name for name, day in zip(names, cracks.rows("repaired_on"), strict=True) if day > 0}
    days = np.where([name in closed for name in names], cracks.rows("repaired_on"), today)
    return replace(part, measured_cracks=replace(cracks, repaired_on=days))


def _with_stress(part: Structure, factor: FloatArray | float) -> Structure:
    assert part.joints
    before = np.nan_to_num(part.joints.rows("future_stress_factor"), nan=1)
    return replace(part, joints=replace(part.joints, future_stress_factor=before * factor))


def _nodes(result: Assessment, changed: Structure) -> NodeResults:
    nodes = assess(changed, result.on, result.options).nodes
    assert nodes
    return nodes
