"""What lies ahead of the nodes that have a yearly load, and how far that can be relied on."""

from dataclasses import dataclass

import numpy as np

from weldlife import joint_classes
from weldlife.assessment.ages import Ages
from weldlife.assessment.checks import Check
from weldlife.assessment.joints import Lives
from weldlife.assessment.nodes import NodeResults
from weldlife.assessment.risk import Course
from weldlife.assessment.rows import Notes, Rows
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray
from weldlife.service import damage, dates
from weldlife.validity import Findings


@dataclass(frozen=True)
class Outlook:
    """One element for each node. It holds for those that are `planned`."""

    planned: BoolArray
    check: Check
    """The node's own, but incomplete also if its date may be earlier."""
    years_left: FloatArray
    """From the node's own day to its due date, or to what that would be without an interval."""
    horizon: FloatArray
    q_at_horizon: FloatArray
    lasts: list[bool | None]
    """Whether it stays within its limits for the required term. None if no term is given, or if
    it would last but is incomplete."""


def outlook_of(rows: Rows, lives: Lives, ages: Ages, verdict: NodeResults, notes: Notes) -> Outlook:
    nodes, risk, exceeds = verdict.groups, verdict.risk, verdict.check.exceeds
    course, given = risk.course, risk.horizon
    assert course
    planned, horizon = nodes.among(course.nodes), given.values
    with Findings():
        later = risk.of_all(course.risk.probability(horizon[course.nodes]))
    by_q, life = risk.of_all(course.years_left), verdict.life
    cautious = risk.of_all(
        np.fmin(course.cautious_years_left, course.cautious_years_to_annual_limit)
    )
    left = life.years_left + risk.elapsed
    # What exceeds since a day that is not known has no years left to show.
    left = np.where(life.exceeds & (life.years_left > 0), np.nan, left)

    required = dates.years_between(verdict.on.toordinal(), verdict.required_day)
    sooner = cautious < np.fmin(by_q, left) - 0.01
    unearned = ~exceeds & sooner & (cautious <= risk.elapsed + np.fmax(horizon, required))
    for node in np.flatnonzero(unearned).tolist():
        notes.note(node, _without_credit(cautious[node]))
    partial = nodes.any(~lives.timed & ~rows.failed)
    unclear = given.unclear | (ages.assessed.unclear & np.isnan(risk.day))
    for where, text in (
        (
            nodes.lost(rows),
            message("plan-row-lost", "a row is not computed: the date may be earlier"),
        ),
        (
            nodes.any(rows.doubted),
            message("plan-in-doubt", "an input is in doubt: see Nodes results"),
        ),
        (
            partial,
            message(
                "plan-partial", "a row has no yearly load or no class: the date may be earlier"
            ),
        ),
        (
            nodes.any(ages.borrowed),
            message("node-age-borrowed", "a row's age is borrowed from another"),
        ),
        (
            given.disputed | ages.assessed.disputed,
            message(
                "plan-rows-differ", "its rows give different horizons or dates: the least is used"
            ),
        ),
        (
            unclear,
            message("plan-unclear", "the Horizon or Assessment date of its sheet is unclear"),
        ),
        (exceeds, message("plan-overdue", "overdue")),
        (
            risk.of_all(_has_service_load(course)) == 1,
            message("plan-service-load", "a yearly range is taken as a service load"),
        ),
        (~exceeds & (left <= horizon), message("plan-within-horizon", "due within the horizon")),
        (
            np.isnan(risk.day) & ~unclear,
            message("plan-undated", "no Assessment date is given, so there is no date"),
        ),
        (
            nodes.any(rows.noted(damage.FEW_CYCLES, damage.SHORT_LIFE)),
            message("plan-spectrum-extrapolated", "its spectrum is extrapolated: see its joints"),
        ),
        (
            risk.of_all(_is_beyond_data(course)) == 1,
            message(
                "plan-extrapolated", "rests on extrapolation past 2e6 cycles or below FAT 46.4"
            ),
        ),
    ):
        notes.note(where & planned, text)
    for node in np.flatnonzero(sooner & ~unearned).tolist():
        notes.note(node, _without_credit(cautious[node]))

    check = verdict.check.unless(partial | unclear | unearned)
    ends_sooner = np.where(
        np.isnan(life.due_day), life.years_left < required, life.due_day < verdict.required_day
    )
    falls_short = ~np.isnan(required) & (life.exceeds | ends_sooner)
    # Without a date, the stated age may be an old one.
    lasts = ~np.isnan(required) & ~check.incomplete & ~np.isnan(risk.day)
    answers = np.array([None, True, False], object)[np.where(falls_short, 2, lasts)]
    return Outlook(
        planned, check, left, horizon, np.where(np.isnan(by_q), np.nan, later), answers.tolist()
    )


def _without_credit(years: float) -> str:
    return message(
        "plan-unearned",
        "Years left would be {years:.1f} without the credit that its joints have "
        "not earned: see their notes",
        years=years,
    )


def _has_service_load(course: Course) -> FloatArray:
    each, size = course.risk.joints.cycle_damage, len(course.nodes)
    return np.zeros(size) if each is None else np.sign(np.bincount(course.risk.index, each, size))


def _is_beyond_data(course: Course) -> FloatArray:
    """1 for the nodes whose date rests on a class or on cycles outside the paper's table."""
    risk, left = course.risk, course.years_left
    with Findings():
        _, cycles = risk.joints.load(np.where(left < np.inf, left, 0)[risk.index])
    beyond = joint_classes.is_long_life(cycles) | (risk.joints.fat < joint_classes.COLUMN_FAT[0])
    return np.sign(np.bincount(risk.index, beyond, len(left)))
