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
from weldlife.numerics import BoolArray, FloatArray, IntArray
from weldlife.service.planning import LoadedJoints, NodeRisk
from weldlife.validity import Findings, positive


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
    # A row that has failed for another cause still sets its node's limit.
    given = np.where((given > 0) & (given < 1), given, np.nan)
    notes.note(
        nodes.differ(given),
        message("node-limits-differ", "its rows allow different probabilities: the lowest is used"),
    )
    return np.nan_to_num(nodes.least(given), nan=options.allowed_probability)


def risk_of(
    rows: Rows,
    nodes: Groups,
    load: Loading,
    lives: Lives,
    found: Probabilities,
    allowed: FloatArray,
    options: Options,
) -> Risk:
    computed = nodes.any(~rows.failed)
    each = [
        hazards(rows, q, lives.stated.counts, options.node_method)
        for q in (found.q, found.q_today, found.q_cautious)
    ]
    q, q_today, q_cautious = (
        np.where(computed, node_method.hazard_probability(nodes.total(hazard)), np.nan)
        for hazard in each
    )
    day = load.ages.day if load.ages else np.full(nodes.size, np.nan)
    elapsed = load.ages.elapsed if load.ages else np.zeros(nodes.size)
    planned = np.flatnonzero(nodes.any(load.by_spectrum | rows.given("cycles_per_year")))
    course = None
    if len(planned):
        course = _course(rows, nodes, planned, found, each[0], allowed, options.node_method)
    horizon = ages.shared(rows, nodes, "horizon")
    return Risk(allowed, computed, each[0], q, q_today, q_cautious, day, elapsed, horizon, course)


def _course(
    rows: Rows,
    nodes: Groups,
    planned: IntArray,
    found: Probabilities,
    hazard: FloatArray,
    allowed: FloatArray,
    node_formula: str,
) -> Course:
    """A row without a yearly load keeps its probability, which makes this a best case."""
    classless = np.isnan(found.credited.fat)
    own = np.flatnonzero(nodes.members(nodes.among(planned)) & ~rows.failed & ~classless)
    index = np.searchsorted(planned, nodes.index[own])
    steady = nodes.total(hazard * classless)[planned]

    def over_time(joints: LoadedJoints) -> NodeRisk:
        return NodeRisk(joints.standing_still()[own], index, allowed[planned], node_formula, steady)

    risk, cautious = over_time(found.credited), over_time(found.credited_cautious)
    with Findings():
        left = cautious_left = risk.years_left()
        if cautious.joints.is_worse_than(risk.joints).any():
            cautious_left = cautious.years_left()
    served = np.bincount(index, minlength=len(planned)) > 0
    return Course(planned, own, risk, np.where(served, left, np.nan), cautious_left)
