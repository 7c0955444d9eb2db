"""Each node's probability of a crack: now, and over time."""

from dataclasses import dataclass

import numpy as np

from weldlife import nodes as node_method
from weldlife.assessment import ages
from weldlife.assessment.ages import Shared
from weldlife.assessment.groups import Groups
from weldlife.assessment.joints import Lives, Probabilities, hazards
from weldlife.assessment.loading import Loading
from weldlife.assessment.rows import Notes, Rows
from weldlife.assessment.structure import Options
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray, IntArray, sum_by
from weldlife.service import scatter
from weldlife.service.planning import LoadedJoints, NodeRisk
from weldlife.validity import Findings, positive

ANNUAL = "allowed_annual_probability"
_HIGHEST_ANNUAL = 0.03


@dataclass(frozen=True)
class Course:
    """The nodes with a yearly load, over time. Years count from each node's own day."""

    nodes: IntArray
    """Their numbers. The other arrays of nodes have one element for each of these."""
    rows: IntArray
    """Of their joints that have a class."""
    risk: NodeRisk
    years_left: FloatArray
    """Until the allowed probability; NaN if no joint is computed."""
    cautious_years_left: FloatArray
    """The same without the credit that the joints have not earned."""
    years_to_annual_limit: FloatArray
    """NaN for a node that has no such limit."""
    cautious_years_to_annual_limit: FloatArray

    @property
    def years_within_limits(self) -> FloatArray:
        return np.fmin(self.years_left, self.years_to_annual_limit)


@dataclass(frozen=True)
class Risk:
    """One element for each node, but for `hazard`."""

    allowed: FloatArray
    computed: BoolArray
    """Whether any of its joints is."""
    hazard: FloatArray
    """Of each row of the joints, on its node's day."""
    q: FloatArray
    """On its own day."""
    q_today: FloatArray
    q_cautious: FloatArray
    q_without_scatter: FloatArray
    """On its own day; NaN for a node whose load is exact."""
    allowed_annual: FloatArray
    """NaN if it has no such limit."""
    q_in_a_year: FloatArray
    """From the day that is judged; NaN without a yearly load."""
    day: FloatArray
    """From which its ages count; NaN if it has none."""
    elapsed: FloatArray
    """The years from that day to the one that is judged."""
    horizon: Shared
    course: Course | None
    """None if no node has a yearly load."""

    def of_all(self, values: FloatArray) -> FloatArray:
        """Values of the nodes of the course, with NaN for the others."""
        every = np.full(len(self.allowed), np.nan)
        if self.course:
            every[self.course.nodes] = values
        return every


def allowed_probabilities(rows: Rows, nodes: Groups, notes: Notes, options: Options) -> FloatArray:
    with rows.computing(rows.given("allowed_probability")):
        given = node_method.allowed_probability(rows.stated("allowed_probability"))
    with rows.computing(rows.given("horizon") & ~rows.unreadable("horizon")):
        positive(rows.stated("horizon"), "horizon", message("joint-label-horizon", "the horizon"))
    with rows.computing(rows.given(ANNUAL), {"allowed": ANNUAL}):
        annual = node_method.allowed_probability(rows.stated(ANNUAL))
    rows.doubt(
        annual > _HIGHEST_ANNUAL,
        ANNUAL,
        message(
            "node-annual-unlikely",
            "codes allow 0.001 a year or less: is this in percent, or for the whole life?",
        ),
    )
    # A row that has failed for another cause still sets its node's limit.
    given = np.where((given > 0) & (given < 1), given, np.nan)
    notes.note(
        nodes.differ(given) | nodes.differ(annual),
        message("node-limits-differ", "its rows allow different probabilities: the lowest is used"),
    )
    return np.nan_to_num(nodes.least(given), nan=options.allowed_probability)


def _allowed_annual(rows: Rows, nodes: Groups) -> FloatArray:
    given = rows.stated(ANNUAL)
    return nodes.least(np.where((given > 0) & (given < 1), given, np.nan))


def risk_of(
    rows: Rows,
    nodes: Groups,
    load: Loading,
    lives: Lives,
    found: Probabilities,
    allowed: FloatArray,
    options: Options,
) -> Risk:
    computed, formula = nodes.any(~rows.failed), options.node_method
    each = [
        hazards(rows, q, lives.stated.counts, formula)
        for q in (found.q, found.q_today, found.q_cautious)
    ]
    by_load = [
        np.where(computed, node_method.hazard_probability(_totals(nodes, hazard)), np.nan)
        for hazard in each
    ]
    q, q_today, q_cautious = map(scatter.averaged, by_load)
    day = load.ages.day if load.ages else np.full(nodes.size, np.nan)
    elapsed = load.ages.elapsed if load.ages else np.zeros(nodes.size)
    planned = np.flatnonzero(nodes.any(load.by_spectrum | rows.given("cycles_per_year")))
    course, annual, in_a_year = None, _allowed_annual(rows, nodes), np.full(nodes.size, np.nan)
    if len(planned):
        course = _course(rows, nodes, planned, found, each[0], (allowed, annual), elapsed, formula)
        served = ~np.isnan(course.years_left)
        in_a_year[planned[served]] = course.risk.annual_probability(elapsed[planned])[served]
    return Risk(
        allowed,
        computed,
        hazards(rows, scatter.averaged(found.q), lives.stated.counts, formula),
        q,
        q_today,
        q_cautious,
        np.where(nodes.any(lives.scattered), scatter.as_entered(by_load[0]), np.nan),
        annual,
        in_a_year,
        day,
        elapsed,
        ages.shared(rows, nodes, "horizon"),
        course,
    )


def _totals(nodes: Groups, by_load: FloatArray) -> FloatArray:
    return sum_by(nodes.index, by_load, nodes.size + 1)[:, :-1]


def _course(
    rows: Rows,
    nodes: Groups,
    planned: IntArray,
    found: Probabilities,
    hazard: FloatArray,
    limits: tuple[FloatArray, FloatArray],
    elapsed: FloatArray,
    node_formula: str,
) -> Course:
    """A row without a yearly load keeps its probability, which makes this a best case."""
    classless = np.isnan(found.credited.fat)
    own = np.flatnonzero(nodes.members(nodes.among(planned)) & ~rows.failed & ~classless)
    index = np.searchsorted(planned, nodes.index[own])
    steady = _totals(nodes, hazard * classless)[:, planned]
    steady = steady[0] if len(steady) == 1 else steady
    allowed, annual = (each[planned] for each in limits)
    served = np.bincount(index, minlength=len(planned)) > 0

    def over_time(joints: LoadedJoints) -> NodeRisk:
        return NodeRisk(joints.standing_still()[own], index, allowed, node_formula, steady, annual)

    def years(risk: NodeRisk) -> FloatArray:
        with Findings():
            both = [risk.years_left(), risk.years_to_annual_limit(elapsed[planned])]
        return np.where(served, both, np.nan)

    risk, cautious = over_time(found.credited), over_time(found.credited_cautious)
    left = years(risk)
    least = years(cautious) if cautious.joints.is_worse_than(risk.joints).any() else left
    return Course(planned, own, risk, left[0], least[0], left[1], least[1])
