"""The verdict of each node: its status, its due date, and whether it lasts the required term."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np

from weldlife.assessment import limits
from weldlife.assessment.checks import Check, governing, is_above
from weldlife.assessment.groups import Named
from weldlife.assessment.intervals import Intervals
from weldlife.assessment.limits import Evidence
from weldlife.assessment.loading import Loading
from weldlife.assessment.risk import Risk
from weldlife.assessment.rows import Notes, Rows
from weldlife.assessment.structure import Options
from weldlife.cracks.verdict import checked_required_years
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray
from weldlife.service import dates, planning

OF_Q_TODAY = frozenset(
    {"node-lower-bound", "node-lower-bound-exceeds", "node-unearned-exceeds", "node-partly-aged"}
)
"""The codes of the causes that speak of Q on the day that is judged, and not of the due date."""


@dataclass(frozen=True)
class NodeResults:
    """One element for each node, in the order of their first rows."""

    on: date
    groups: Named
    """The rows of each node."""
    risk: Risk
    dated: BoolArray
    """Whether its Q grows up to the day that is judged."""
    checks: Mapping[str, Check]
    """Each limit, by its keyword."""
    check: Check
    """All of them together."""
    governed_by: list[str]
    """The keyword of the limit that is reached first; empty if none was judged."""
    crack_day: FloatArray
    """When its first crack was found that exceeds."""
    required_day: FloatArray
    """The end of the term that is asked for."""
    life: Check
    """The limits that end its life, together."""
    intervals: Intervals

    @property
    def names(self) -> list[str]:
        return self.groups.names

    @property
    def q(self) -> FloatArray:
        """The probability of a crack in any of its joints, on the day that is judged."""
        return self.risk.q_today

    @property
    def status(self) -> list[str]:
        return self.check.status

    @property
    def due_date(self) -> list[date | None]:
        """The earliest day on which any of its limits is reached."""
        return self.check.due_dates(self.on)

    @property
    def next_inspection(self) -> list[date | None]:
        """The earlier of its due date and the end of its longest interval. None if it is overdue
        since a day that is not known."""
        check, day = self.check, np.fmin(self.check.due_day, self.intervals.end)
        day = np.where(check.exceeds & np.isnan(check.due_day), np.nan, day)
        return dates.as_dates(day, self.on.toordinal())


def check_terms(rows: Rows, on: date) -> None:
    with rows.computing(rows.given("required_years")):
        years = checked_required_years(rows.stated("required_years"))
    rows.doubt(
        years > planning.OLDEST,
        "required_years",
        message(
            "node-term-unlikely",
            "a term of over 200 years is unlikely: for a date, use Required until",
        ),
    )
    rows.note(
        rows.stated("required_until") < on.toordinal(),
        message("node-term-past", "Required until has passed"),
    )


def verdicts(known: Evidence, load: Loading, notes: Notes, options: Options) -> NodeResults:
    rows, nodes, risk, history = known.joints, known.nodes, known.risk, known.history
    for tell, said in ((notes.cause, history.causes), (notes.note, history.notes)):
        for node, texts in said.items():
            for text in texts:
                tell(node, text)
    checks = {limit.keyword: limit.check(known, notes) for limit in limits.LIMITS}
    check, reason = governing(list(checks.values()))
    exceeds = check.exceeds
    rows.doubt(
        nodes.members(risk.computed & ~nodes.any(rows.number("count") != 0)),
        "count",
        message("node-no-joints", "every count of this node is 0"),
    )
    lost = nodes.lost(rows)
    lower_bound = lost & risk.computed
    notes.cause(lower_bound & ~exceeds, message("node-lower-bound", "Q is only a lower bound"))
    notes.cause(
        lower_bound & exceeds,
        message("node-lower-bound-exceeds", "Q is only a lower bound, and already too high"),
    )
    incomplete = lost | nodes.any(rows.doubted) | _unearned(risk, exceeds, notes)
    incomplete |= history.unsure | (history.unread & ~exceeds)
    dated = np.zeros(nodes.size, bool)
    if load.ages:
        ageing = ~np.isnan(load.rate) & ~rows.given("weibull_a")
        dated = nodes.any(ageing) & ~np.isnan(load.ages.day)
        incomplete |= _note_time(known, load, notes, ageing, dated)
        notes.note(dated & exceeds, message("node-overdue", "overdue: see Plan results"))
    _note_method(known, notes, options)

    keywords = np.array([*checks, ""], object)[np.where(check.judged | exceeds, reason, -1)]
    by_years = dates.day_after(known.on.toordinal(), nodes.greatest(rows.stated("required_years")))
    return NodeResults(
        known.on,
        nodes,
        risk,
        dated,
        checks,
        check.unless(incomplete),
        keywords.tolist(),
        np.where(checks[limits.CRACK.keyword].exceeds, _crack_day(known), np.nan),
        np.fmax(by_years, nodes.greatest(rows.stated("required_until"))),
        governing([checks[limit.keyword] for limit in limits.LIMITS if limit.ends_life])[0],
        known.intervals,
    )


def _unearned(risk: Risk, exceeds: BoolArray, notes: Notes) -> BoolArray:
    """The nodes that are within their limit only by credit that their joints have not earned."""
    unearned = is_above(risk.q_cautious, risk.allowed) & ~exceeds
    for node in np.flatnonzero(unearned).tolist():
        text = message(
            "node-unearned-exceeds",
            "Q would be {q:.3g} and exceed without the credit that its joints have "
            "not earned: see their notes",
            q=risk.q_cautious[node],
        )
        notes.cause(node, text)
    notes.note(
        ~unearned & ~exceeds & (risk.q_cautious > 1.01 * risk.q_today),
        message(
            "node-unearned-within",
            "its joints take credit that they have not earned, but it is within its "
            "limit without it",
        ),
    )
    return unearned


def _note_time(
    known: Evidence, load: Loading, notes: Notes, ageing: BoolArray, dated: BoolArray
) -> BoolArray:
    """Note what limits the verdict for today. Returns the nodes that it leaves incomplete."""
    assert load.ages
    nodes = known.nodes
    undated = nodes.any(~np.isnan(load.rate)) & ~dated
    partly_aged = dated & nodes.any(~ageing & ~known.joints.failed) & (load.ages.elapsed > 0)
    notes.note(
        nodes.any(load.ages.borrowed),
        message("node-age-borrowed", "a row's age is borrowed from another"),
    )
    notes.note(
        undated, message("node-undated", "judged at the stated age: there is no date to count from")
    )
    notes.cause(
        partly_aged,
        message(
            "node-partly-aged", "a row has no yearly load or no class, so Q today may be higher"
        ),
    )
    return (undated & load.ages.assessed.unclear) | partly_aged


def _note_method(known: Evidence, notes: Notes, options: Options) -> None:
    rows, nodes, risk = known.joints, known.nodes, known.risk
    notes.note(
        nodes.any(rows.extrapolated & (risk.hazard > 0)),
        message("node-extrapolated", "rests on extrapolation: see its joints"),
    )
    notes.note(
        risk.q_today == 0, message("node-q-zero", "Q = 0 is the model's statement, not a guarantee")
    )
    notes.note(
        nodes.any(rows.given("weibull_a")),
        message(
            "node-law-given", "a row has A and B, which take the place of its class and its cycles"
        ),
    )
    notes.note(
        options.node_method != "exact",
        message(
            "node-method-below-exact",
            "by the `{method}` method, which is below the exact",
            method=options.node_method,
        ),
    )


def _crack_day(known: Evidence) -> FloatArray:
    day, growth = known.history.crack_day.copy(), known.growth
    if growth:
        exceeding = growth.check.exceeds & (growth.node >= 0)
        np.fmin.at(day, growth.node[exceeding], growth.first_day[exceeding])
    return day
