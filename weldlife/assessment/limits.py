"""The limits of a node. The earliest gives its due date, and the gravest its status.

A new kind of limit is one more function here, and its place in `LIMITS`.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from weldlife.assessment.checks import Check, governing, is_above
from weldlife.assessment.code_checks import CodeChecks
from weldlife.assessment.duty import Duties
from weldlife.assessment.groups import Groups, Named
from weldlife.assessment.growth import Growth
from weldlife.assessment.inspections import History
from weldlife.assessment.intervals import Intervals
from weldlife.assessment.log import ONE_VISIT
from weldlife.assessment.risk import Risk
from weldlife.assessment.rows import Notes, Rows
from weldlife.messages import Message, message
from weldlife.numerics import BoolArray
from weldlife.service import dates


@dataclass(frozen=True)
class Evidence:
    """What a limit may look at."""

    on: date
    joints: Rows
    nodes: Named
    risk: Risk
    code: CodeChecks
    history: History
    growth: Growth | None
    timed: BoolArray
    """The rows of joints whose Q grows with time."""
    intervals: Intervals
    duties: Duties | None


@dataclass(frozen=True)
class Limit:
    keyword: str
    word: Message
    check: Callable[[Evidence, Notes], Check]
    """With one element for each node. It says in the notes why a node is not within it."""
    ends_life: bool = True
    """False for a limit that any inspection sets back."""


def _probability(known: Evidence, _: Notes) -> Check:
    risk = known.risk
    left = risk.of_all(risk.course.years_left) if risk.course else np.nan
    exceeds = is_above(risk.q_today, risk.allowed)
    due_day = dates.day_after(risk.day, left)
    return Check.of(exceeds, due_day, left - risk.elapsed, judged=risk.computed)


def _annual_probability(known: Evidence, notes: Notes) -> Check:
    risk = known.risk
    left = risk.of_all(risk.course.years_to_annual_limit) if risk.course else np.nan
    exceeds, given = is_above(risk.q_in_a_year, risk.allowed_annual), risk.allowed_annual > 0
    for node in np.flatnonzero(exceeds).tolist():
        text = message(
            "node-annual-exceeds",
            "Q in a year is {q:.3g}, above the allowed {allowed:.3g}",
            q=risk.q_in_a_year[node],
            allowed=risk.allowed_annual[node],
        )
        notes.cause(node, text)
    unknown = given & known.nodes.any(~known.timed & ~known.joints.failed)
    notes.cause(
        unknown,
        message(
            "node-annual-unknown",
            "an annual probability needs a class and a yearly load in every row",
        ),
    )
    due_day, judged = dates.day_after(risk.day, left), given & ~np.isnan(risk.q_in_a_year)
    return Check.of(exceeds, due_day, left - risk.elapsed, unknown, judged=judged)


def _interval(known: Evidence, notes: Notes) -> Check:
    stated, ends, today = known.intervals.stated > 0, known.intervals.end, known.on.toordinal()
    ends = np.where(stated, ends, np.nan)
    never_inspected = stated & np.isnan(known.history.last_day)
    notes.cause(
        never_inspected & ~np.isnan(ends),
        message(
            "node-interval-from-start",
            "no inspection is logged, so Longest interval counts from the start of service",
        ),
    )
    notes.cause(
        stated & np.isnan(ends),
        message(
            "node-interval-unknown",
            "Longest interval has no day to count from: log the last inspection",
        ),
    )
    seen, looks = known.history.last_day_of_joints, known.history.last_look_at_joints
    if seen is not None and looks is not None:
        left_out = ~(looks >= known.nodes.spread(known.history.last_day) - ONE_VISIT)
        notes.cause(
            stated & ~never_inspected & known.nodes.any(left_out),
            message(
                "node-interval-left-out",
                "the last inspection left out some of its joints, and does not restart their "
                "Longest interval",
            ),
        )
        notes.cause(
            stated & known.nodes.any(~np.isnan(looks) & ~(seen >= looks - ONE_VISIT)),
            message(
                "node-interval-in-part",
                "Longest interval counts from an inspection that did not cover all its joints",
            ),
        )
    notes.cause(
        ends < today, message("node-interval-exceeds", "Longest interval is over: inspect the node")
    )
    left = dates.years_between(today, ends)
    return Check.of(ends < today, ends, left, stated & np.isnan(ends), judged=~np.isnan(ends))


def _code(known: Evidence, notes: Notes) -> Check:
    check = known.code.check.of_groups(known.nodes)
    notes.cause(
        check.exceeds,
        message("node-code-exceeds", "a joint's damage on its Curve is too high: see Code results"),
    )
    return check


def _duty(known: Evidence, notes: Notes) -> Check:
    """A crane's design duty is a limit of every node that takes its lifts."""
    if known.duties is None:
        return Check.of(np.zeros(known.nodes.size, bool), judged=False)
    cranes, nodes = known.duties.joints, known.nodes
    users = np.flatnonzero(cranes.index < cranes.size)
    of_users = replace(known.duties.check, incomplete=np.zeros(cranes.size, bool))
    check = of_users[cranes.index[users]].of_groups(Groups(nodes.index[users], nodes.size))
    notes.cause(
        check.exceeds,
        message("node-duty-exceeds", "the crane's design duty is used up: see Duty results"),
    )
    return check


def _crack(known: Evidence, notes: Notes) -> Check:
    """A node is never better than a crack that was logged or measured at it."""
    logged, growth, size = known.history.open_cracks, known.growth, known.nodes.size
    if growth is None:
        return logged
    is_later = growth.first_day > known.on.toordinal() + dates.TIME_ZONES
    is_open = (growth.node >= 0) & ~growth.closed & ~(is_later & growth.trusted)
    measured = growth.check.of_groups(Groups(np.where(is_open, growth.node, size), size))
    unsure = growth.check.incomplete | growth.check.failed
    for crack in np.flatnonzero(is_open & (growth.check.exceeds | unsure)).tolist():
        exceeds = growth.check.exceeds[crack]
        notes.cause(growth.node[crack], _not_ok(growth.names[crack], exceeds))
    may_be_cracked = np.zeros(size, bool)
    for crack, nodes in growth.may_be_at.items():
        if not growth.closed[crack]:
            may_be_cracked[list(nodes)] = True
            text = message(
                "node-crack-may-be-here",
                'the crack "{name}" names no known node, and may be here: see Growth results',
                name=growth.names[crack],
            )
            notes.cause(np.array(nodes, np.intp), text)
    # An open crack in the log is reason enough, whatever is wrong with its measurement.
    measured = replace(measured, incomplete=measured.incomplete & ~logged.exceeds)
    return governing([logged, measured])[0].unless(may_be_cracked & ~logged.exceeds)


def _not_ok(crack: str, exceeds: bool) -> Message:
    if exceeds:
        return message(
            "node-crack-exceeds",
            'its crack "{name}" exceeds: see Growth results. If it was repaired, give Repaired on',
            name=crack,
        )
    return message(
        "node-crack-unsure",
        'its crack "{name}" is not fully assessed: see Growth results',
        name=crack,
    )


PROBABILITY = Limit("probability", message("limit-probability", "probability"), _probability)
CODE = Limit("code", message("limit-code", "code"), _code)
CRACK = Limit("crack", message("limit-crack", "crack"), _crack)
ANNUAL = Limit(
    "annual probability", message("limit-annual", "annual probability"), _annual_probability
)
INTERVAL = Limit("interval", message("limit-interval", "interval"), _interval, ends_life=False)
DUTY = Limit("duty", message("limit-duty", "duty"), _duty)
LIMITS = (PROBABILITY, ANNUAL, CODE, CRACK, DUTY, INTERVAL)
