"""The Nodes results: each node's probability, and whether it is within its limit today."""

from dataclasses import dataclass

import numpy as np

from weldlife import nodes
from weldlife.messages import Message, joined, message, verbatim
from weldlife.numerics import BoolArray, FloatArray
from weldlife.service import dates
from weldlife_workbooks import results
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.assessment.inspections import Inspections
from weldlife_workbooks.assessment.loading import Loading
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.results import ResultTable
from weldlife_workbooks.tables.kinds.joints import NODE_RESULTS

_ROUNDING = 1 + 1e-9
_DRIVERS = 3


@dataclass(frozen=True)
class Hazards:
    """Of each row; zero for a failed one."""

    assessed: FloatArray
    """On the day of its node's ages."""
    today: FloatArray
    cautious: FloatArray
    """Today, without the credit that the row has not earned."""
    past_own_limit: BoolArray
    """The rows whose damage on a code's curve is too high."""


def is_above(probability: FloatArray, allowed: FloatArray) -> BoolArray:
    return probability > allowed * _ROUNDING


def allowed_probabilities(groups: Groups, settings: Settings) -> FloatArray:
    table = groups.table
    with table.computing(table.given("allowed")):
        given = nodes.allowed_probability(table.number("allowed"))
    # A row that has failed for another cause still sets its node's limit.
    given = np.where((given > 0) & (given < 1), given, np.nan)
    groups.note_each(
        groups.differ(given),
        message("node-limits-differ", "its rows allow different probabilities: the lowest is used"),
    )
    return np.nan_to_num(groups.least(given), nan=settings.allowed_probability)


def assess(
    groups: Groups,
    hazards: Hazards,
    share: FloatArray,
    names: list[str],
    allowed: FloatArray,
    load: Loading,
    settings: Settings,
    history: Inspections,
) -> ResultTable:
    table = groups.table
    history.tell_nodes()
    computed = groups.total(~table.failed) > 0
    q, q_today, q_cautious = (
        np.where(computed, nodes.hazard_probability(groups.total(hazard)), np.nan)
        for hazard in (hazards.assessed, hazards.today, hazards.cautious)
    )
    by_code = groups.total(hazards.past_own_limit) > 0
    groups.cause_each(
        by_code,
        message("node-code-exceeds", "a joint's damage on its Curve is too high: see Code results"),
    )
    exceeds = is_above(q_today, allowed) | history.cracked | by_code
    unearned = is_above(q_cautious, allowed) & ~exceeds
    no_joints = computed & (groups.total(table.number("counts", 1) != 0) == 0)
    table.doubt_cells(
        groups.members(no_joints),
        "counts",
        message("node-no-joints", "every count of this node is 0"),
    )

    losses, gaps = groups.losses("node"), groups.gaps("node")
    for group, gap in gaps.items():
        groups.cause(group, gap)
    lost = groups.among(losses) & computed
    groups.cause_each(lost & ~exceeds, message("node-lower-bound", "Q is only a lower bound"))
    groups.cause_each(
        lost & exceeds,
        message("node-lower-bound-exceeds", "Q is only a lower bound, and already too high"),
    )
    for group in np.flatnonzero(unearned).tolist():
        groups.cause(
            group,
            message(
                "node-unearned-exceeds",
                "Q would be {q:.3g} and exceed without the credit that its joints have "
                "not earned: see their notes",
                q=q_cautious[group],
            ),
        )
    groups.note_each(
        ~unearned & ~exceeds & (q_cautious > 1.01 * q_today),
        message(
            "node-unearned-within",
            "its joints take credit that they have not earned, but it is within its "
            "limit without it",
        ),
    )
    incomplete = groups.among(gaps) | unearned | history.unsure | (history.unread & ~exceeds)
    dated = np.zeros(groups.size, bool)
    if load.ages:
        ageing = ~np.isnan(load.rate) & ~table.given("a")
        dated = (groups.total(ageing) > 0) & ~np.isnan(load.ages.day)
        incomplete |= _note_time(groups, load, ageing, dated)
        groups.note_each(dated & exceeds, message("node-overdue", "overdue: see Plan results"))
    groups.note_each(
        groups.total(table.extrapolated * hazards.assessed) > 0,
        message("node-extrapolated", "rests on extrapolation: see its joints"),
    )
    groups.note_each(
        q_today == 0, message("node-q-zero", "Q = 0 is the model's statement, not a guarantee")
    )
    groups.note_each(
        groups.total(table.given("a")) > 0,
        message(
            "node-law-given", "a row has A and B, which take the place of its class and its cycles"
        ),
    )
    if settings.node_method != "exact":
        groups.note_each(
            np.ones(groups.size, bool),
            message(
                "node-method-below-exact",
                "by the `{method}` method, which is below the exact",
                method=settings.node_method,
            ),
        )
    governing, driving = _drivers(groups, share, names)
    columns = {
        "Node": groups.names,
        "Q": q,
        "Allowed probability": allowed,
        "Q today": np.where(dated, q_today, np.nan),
        "Governing joint": governing,
        "Driving joints": driving,
        "Crack found": dates.as_dates(history.crack_day),
        "Exceeds": results.truths(exceeds, computed),
    }
    status = results.statuses(False, incomplete, exceeds)
    return groups.by_group(NODE_RESULTS, columns, status)


def _note_time(groups: Groups, load: Loading, ageing: BoolArray, dated: BoolArray) -> BoolArray:
    """Note what limits the verdict for today. Returns the nodes that it leaves incomplete."""
    assert load.ages
    planned = groups.total(~np.isnan(load.rate)) > 0
    unclear = planned & ~dated & load.ages.assessed.unclear
    standing = groups.total(~ageing & ~groups.table.failed) > 0
    partly_aged = dated & standing & (load.ages.elapsed > 0)
    groups.note_each(
        groups.total(load.ages.borrowed) > 0,
        message("node-age-borrowed", "a row's age is borrowed from another"),
    )
    groups.note_each(
        planned & ~dated,
        message("node-undated", "judged at the stated age: there is no date to count from"),
    )
    groups.cause_each(
        partly_aged,
        message(
            "node-partly-aged", "a row has no yearly load or no class, so Q today may be higher"
        ),
    )
    return unclear | partly_aged


def _drivers(groups: Groups, share: FloatArray, names: list[str]) -> tuple[list[str], list[str]]:
    """Each node's governing joint, and its few largest shares in words."""
    order = np.lexsort((-share, groups.index))
    owner = groups.index[order]
    rank = np.arange(len(order)) - np.searchsorted(owner, owner)
    listed = order[(rank < _DRIVERS) & (share[order] >= np.where(rank == 0, 1e-300, 0.05))]
    governing = [""] * groups.size
    driving: list[list[str]] = [[] for _ in range(groups.size)]
    for i, group, part in zip(
        *(a.tolist() for a in (listed, groups.index[listed], share[listed])), strict=True
    ):
        governing[group] = governing[group] or names[i]
        if isinstance(names[i], Message):
            driving[group].append(verbatim("{name} ({share:.0%})", name=names[i], share=part))
        else:
            driving[group].append(f"{names[i]} ({part:.0%})")
    return governing, [joined(parts, ", ") for parts in driving]
