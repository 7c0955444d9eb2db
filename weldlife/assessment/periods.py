"""The periods that scale the entered load, and the yearly growth of its cycles."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from weldlife.assessment.checks import Check
from weldlife.assessment.dated_rows import (
    MOST_PERIODS,
    days_of,
    is_about_now,
    overlap,
    too_many_periods,
)
from weldlife.assessment.log import JointIndex, unknown_node
from weldlife.assessment.rows import Rows
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray, IntArray
from weldlife.service import dates
from weldlife.service.periods import Changes
from weldlife.validity import not_negative, positive

GROWTH = "growth_per_year"
_LIKELY_GROWTH, _LIKELY_STRESS, _LIKELY_CYCLES = 0.15, (0.2, 3), 20
_ROWS_NAMED = 3
_RESET = "period-factor-reset"


@dataclass(frozen=True)
class CheckedPeriods:
    """`end` and `check` have one element for each row of the periods."""

    of_all: Changes
    """Their one owner is 0."""
    of_some: tuple[Changes, ...]
    """Of single structures, and of single nodes, with the owner of each row of joints."""
    end: FloatArray
    """The day after its last; ∞ for a period that goes on."""
    check: Check
    spoil_all: bool
    """Whether a row that holds for all nodes has failed, or is in doubt. Without joints, any row
    may be meant for any crack."""
    spoil_joints: BoolArray
    """The rows of joints that any such row may concern."""

    def of_rows(self, joints: IntArray) -> list[Changes]:
        """For loads that are at these rows of joints; −1 for one that is at none."""
        return [
            replace(self.of_all, owner_of=np.zeros(len(joints), np.intp)),
            *(each.for_rows(joints) for each in self.of_some),
        ]


def growth_rates(rows: Rows) -> FloatArray:
    """ln(1 + Growth per year); zero for a blank."""
    stated = rows.number(GROWTH, 0)
    if not rows.given(GROWTH).any():
        return stated
    rows.fail(
        np.abs(stated) >= 1,
        GROWTH,
        message("growth-unit", "a growth must be under 1: for 2 %, write 0.02 or 2 %"),
    )
    rows.doubt(
        np.abs(stated) > _LIKELY_GROWTH,
        GROWTH,
        message("growth-unlikely", "a change of over 15 % in every year is unlikely"),
    )
    return np.log1p(np.where(np.abs(stated) < 1, stated, 0))


def periods_of(rows: Rows, index: JointIndex | None, on: date) -> CheckedPeriods:
    """`index` is None if there are no joints. The joints hear of the rows that concern them."""
    rows.need("start", ~rows.failed)
    start, end = days_of(rows)
    stress, cycles = _factors(rows)
    growth = growth_rates(rows)
    level, owner, owner_of = _owners(rows, index)
    order = np.lexsort((start, owner, level))
    order = order[(np.isfinite(start) & (end > start) & (owner >= 0))[order]]
    follows = (np.diff(level[order]) == 0) & (np.diff(owner[order]) == 0)
    earlier, later = order[:-1][follows], order[1:][follows]
    _check_sequence(rows, earlier, later, start, end)
    place = np.arange(len(order))
    rank = place - np.maximum.accumulate(
        np.where(np.append(False, follows), 0, place)[: len(order)]
    )
    rows.fail(order[rank == MOST_PERIODS], "start", too_many_periods())
    end[earlier] = np.minimum(end[earlier], start[later])
    _note_resets(rows, earlier, later, start, end)
    is_last = ~np.isin(np.arange(rows.size), earlier)
    rows.doubt(
        is_last & is_about_now(end, on.toordinal()) & (stress**3 * cycles > 1),
        "end",
        message(
            "period-ends-now",
            "after this To the lighter, entered load holds again. If this period goes on, clear "
            "its To; if not, add a row with only From",
        ),
    )
    leaves_a_gap = np.isfinite(end)
    leaves_a_gap[earlier] = end[earlier] < start[later]

    def changes(of_level: int) -> Changes:
        own = order[level[order] == of_level]
        own = own[~np.isin(owner[own], owner[own][rows.failed[own]])]
        # After a period's own end, the entered load holds again.
        row = np.repeat(own, 1 + leaves_a_gap[own])
        is_end = np.append(False, np.diff(row) == 0)[: len(row)]
        values = ((end, start), (1, stress), (1, cycles), (0, growth))
        day, on_stress, on_cycles, grows = (
            np.where(is_end, np.broadcast_to(after, rows.size)[row], within[row])
            for after, within in values
        )
        return Changes(owner_of[of_level], owner[row], day, on_stress, on_cycles, grows)

    spoilt = _tell_joints(rows, index, level, owner, owner_of) if index else np.zeros(0, bool)
    check = Check.of(
        np.zeros(rows.size, bool),
        incomplete=rows.failed | rows.doubted,
        failed=rows.in_error,
        judged=False,
    )
    spoil_all = bool(((rows.failed | rows.doubted) & ((level == 0) | (index is None))).any())
    return CheckedPeriods(changes(0), (changes(1), changes(2)), end, check, spoil_all, spoilt)


def _factors(rows: Rows) -> tuple[FloatArray, FloatArray]:
    with rows.computing():
        label = message("load-label-stress-factor", "the stress factor")
        stress = positive(rows.number("stress_factor"), "stress_factor", label)
        label = message("period-label-cycles", "the factor on cycles")
        cycles = not_negative(rows.number("cycles_factor"), "cycles_factor", label)
    unlikely = message(
        "period-factor-unlikely",
        "this multiplies the entered load, and is unlikely: write 0.8 for 20 % less, and 1.25 for "
        "25 % more",
    )
    rows.doubt(
        (stress < _LIKELY_STRESS[0]) | (stress > _LIKELY_STRESS[1]), "stress_factor", unlikely
    )
    rows.doubt(cycles > _LIKELY_CYCLES, "cycles_factor", unlikely)
    return stress, cycles


def _owners(rows: Rows, index: JointIndex | None) -> tuple[IntArray, IntArray, list[IntArray]]:
    """Whether each row is for all (0), a structure (1) or a node (2), and for which; −1 if that is
    not known. Then, for each of these levels, the owner of each row of joints."""
    has_node = rows.given("node")
    level = np.where(has_node, 2, rows.given("structure"))
    owner, size = np.where(level > 0, -1, 0), index.joints.size if index else 0
    owner_of = [np.zeros(size, np.intp), np.full(size, -1), np.full(size, -1)]
    places, names = rows.names("structure"), rows.names("node")
    if index and level.any():
        numbers: dict[str, int] = {}
        of_joints = index.joints.names("structure")
        owner_of[1] = np.array([numbers.setdefault(name, len(numbers)) for name in of_joints])
        owner_of[2] = index.nodes.index
        for i in np.flatnonzero(level).tolist():
            owner[i] = (
                index.node(places[i], names[i]) if has_node[i] else numbers.get(places[i], -1)
            )
    for i in np.flatnonzero(owner < 0).tolist():
        unknown = message("period-sheet-unknown", 'no Joints table is on "{name}"', name=places[i])
        rows.fail(i, *(("node", unknown_node(names[i])) if has_node[i] else ("structure", unknown)))
    return level, owner, owner_of


def _check_sequence(
    rows: Rows, earlier: IntArray, later: IntArray, start: FloatArray, end: FloatArray
) -> None:
    """A period may end on the day on which the next one starts."""
    has_end = np.isfinite(end[earlier])
    overlaps = (start[earlier] == start[later]) | (has_end & (end[earlier] - 1 > start[later]))
    for first, second in zip(earlier[overlaps].tolist(), later[overlaps].tolist(), strict=True):
        rows.fail(second, "start", overlap(rows, first))


def _note_resets(
    rows: Rows, earlier: IntArray, later: IntArray, start: FloatArray, end: FloatArray
) -> None:
    """A blank is 1, though it may be meant as "as before"."""
    follows = (end[earlier] == start[later]) & ~rows.failed[earlier] & ~rows.failed[later]
    years = dates.years_between(start[earlier], start[later])
    grown = (1 + rows.number(GROWTH, 0)[earlier]) ** years
    for key, on_top in (("stress_factor", 1), ("cycles_factor", grown)):
        reached = rows.number(key)[earlier] * on_top
        falls = follows & ~rows.given(key)[later] & (reached > 1)
        for i, value in zip(later[falls].tolist(), reached[falls].tolist(), strict=True):
            text = message(
                "period-factor-reset",
                "from {day}, a blank factor in Periods is 1 again, and not the {value:.3g} that "
                "the period before had reached",
                day=date.fromordinal(int(start[i])),
                value=value,
            )
            rows.note(i, text)


def _tell_joints(
    rows: Rows, index: JointIndex, level: IntArray, owner: IntArray, owner_of: list[IntArray]
) -> BoolArray:
    """Gives the joints that a row with a fault or a doubt may concern."""
    joints, nodes = index.joints, index.nodes

    def concerned(i: int) -> BoolArray:
        if owner[i] < 0:
            return nodes.members(nodes.among(index.may_concern(rows, i)))
        return np.asarray(owner_of[level[i]] == owner[i])

    named = np.zeros(joints.size, np.intp)
    unsure = rows.doubted & ~rows.failed
    for i in [*np.flatnonzero(rows.failed).tolist(), *np.flatnonzero(unsure).tolist()]:
        cell, own = rows.reference(row=i), concerned(i) & (named < _ROWS_NAMED)
        named += own
        if rows.failed[i] and owner[i] >= 0:
            text = message("period-row-failed", "its Periods cannot be used: see {cell}", cell=cell)
            joints.fail(own, "node", text)
        else:
            text = message("period-row-in-doubt", "a period is in doubt: see {cell}", cell=cell)
            joints.doubt(own, "node", text)
    shared: dict[str, list[int]] = {}
    for remark in [each for each in rows.remarks if getattr(each.message, "code", "") == _RESET]:
        shared.setdefault(remark.message, []).extend(remark.rows.tolist())
    for note, own_rows in shared.items():
        for of_level, owners in enumerate(owner_of):
            joints.note(np.isin(owners, owner[own_rows][level[own_rows] == of_level]), note)
    return named > 0
