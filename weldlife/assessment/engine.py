"""The one assessment, which decides every status and date."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np

from weldlife import nodes as node_method
from weldlife.assessment import families, findings, joints, nodes, risk, uncertainty
from weldlife.assessment.checks import Check, is_above
from weldlife.assessment.classes import classify
from weldlife.assessment.code_checks import check_curves
from weldlife.assessment.duty import Duties, duties_of
from weldlife.assessment.found_cracks import CrackLives, lives_of
from weldlife.assessment.groups import Groups, Named
from weldlife.assessment.growth import Growth, growth_of
from weldlife.assessment.inspections import History, history_of
from weldlife.assessment.intervals import intervals_of
from weldlife.assessment.joints import JointResults
from weldlife.assessment.limits import Evidence
from weldlife.assessment.loading import loading_of
from weldlife.assessment.log import JointIndex, Log
from weldlife.assessment.measured_cracks import Gathered, Surroundings
from weldlife.assessment.nodes import NodeResults
from weldlife.assessment.outlook import Outlook, outlook_of
from weldlife.assessment.periods import CheckedPeriods, periods_of
from weldlife.assessment.remarks import Gravity, Remark, Subject
from weldlife.assessment.rows import Notes, Rows
from weldlife.assessment.steps import Step, steps_of
from weldlife.assessment.structure import Finding, Options, Structure
from weldlife.assessment.treatments import Treatments, treatments_of
from weldlife.messages import message
from weldlife.numerics import FloatArray
from weldlife.service import detection, inspected, scatter
from weldlife.validity import Findings

_ONE_LOAD = message(
    "crack-ignores-periods",
    "a Cracks table takes one load for all years, so Periods are not used here: for a load that "
    "changes, use a Measurements table",
)
_ALSO_OF_DATES = frozenset(
    {
        "spectrum-goes-on",
        "duty-no-group",
        "spectrum-part-ends",
        "period-factor-reset",
        "load-grows",
        "load-growth-moves",
    }
    | {"treatment-done", "treatment-planned", "treatment-crack-open", "treatment-ended"}
)
"""The codes of the joints' notes that stand beside their node's date too."""


@dataclass(frozen=True)
class Assessment:
    """A part is None if the structure lacks the input for it."""

    structure: Structure
    on: date
    options: Options
    remarks: Sequence[Remark]
    """All errors, doubts and notes, in the order in which they were found."""
    joints: JointResults | None = None
    nodes: NodeResults | None = None
    history: History | None = None
    outlook: Outlook | None = None
    measured_cracks: Growth | None = None
    found_cracks: CrackLives | None = None
    findings: Sequence[Finding] = ()
    """Of its own joints that have a family, for the assessment of other structures."""
    periods: CheckedPeriods | None = None
    duties: Duties | None = None
    treatments: Treatments | None = None
    due_day_if_treated: FloatArray | None = None
    """Of each node, once its planned treatments are done; NaN if it has none."""

    @cached_property
    def steps(self) -> Mapping[str, Step]:
        """The nodes after each step: "load", "scatter", "sisters" and "inspections". Empty if no
        node has a yearly load."""
        if not (self.joints and self.nodes and self.history and self.nodes.risk.course):
            return {}
        return steps_of(self.nodes.risk, self.joints.classes.thickness, self.history.visits)

    def remarks_on(self, subject: Subject | str, row: int) -> list[str]:
        """The messages about one row.

        Args:
            subject: what it is a row of, such as "joints", "nodes" or "inspections".
            row: its number, from 0.
        """
        return [
            each.message for each in self.remarks if each.subject == subject and row in each.rows
        ]


def assess(structure: Structure, on: date, options: Options = Options()) -> Assessment:  # noqa: B008
    """Judge every joint, node and crack of a structure against its limits.

    A node's probability is Q = 1 − Π(1 − Qв)^n over its joints, with credit for inspections. Its
    due date is the earliest day on which any of its limits is reached.

    Source: docs/methods.md for each formula. The order of the steps and the verdict are ours.

    Range: that of each formula. A value outside it fails its own row, and raises nothing.

    Args:
        structure: the joints, the log and the cracks, in MPa, mm, cycles and years.
        on: the day that is judged.
        options: the formula for a node, and the allowed probability of nodes that give none.

    >>> from weldlife.assessment import Joints
    >>> load = {"stress_range": 71, "cycles_per_year": 1e5, "in_service_since": date(2010, 3, 5)}
    >>> rib = Joints(node="Boom", fat=71, **load)
    >>> boom = assess(Structure(rib), on=date(2026, 12, 24)).nodes
    >>> boom.status, boom.due_date, boom.governed_by
    (['ok'], [datetime.date(2030, 3, 5)], ['probability'])
    """
    remarks: list[Remark] = []
    structure = _without_empty_tables(structure)
    result = Assessment(structure, on, options, remarks)
    with np.errstate(all="ignore"):  # a row that has failed may hold any value
        if structure.joints is not None:
            result = _with_planned(_with_joints(result, remarks), remarks)
        elif structure.inspections is not None:
            raise ValueError("inspections need joints")
        else:
            result = replace(result, periods=_periods(result, remarks, None))
            result = replace(result, measured_cracks=_growth(result, remarks, None))
        if structure.found_cracks is not None:
            rows = Rows(structure.found_cracks, Subject.FOUND_CRACKS, remarks)
            rows.doubt(structure.periods is not None, "depth", _ONE_LOAD)
            result = replace(result, found_cracks=lives_of(rows, on, options))
    return replace(result, remarks=tuple(remarks))


def _without_empty_tables(structure: Structure) -> Structure:
    return replace(
        structure,
        inspections=structure.inspections or None,
        measured_cracks=structure.measured_cracks or None,
    )


def _periods(
    result: Assessment, remarks: list[Remark], index: JointIndex | None
) -> CheckedPeriods | None:
    if (periods := result.structure.periods) is None:
        return None
    return periods_of(Rows(periods, Subject.PERIODS, remarks), index, result.on)


def _growth(
    result: Assessment, remarks: list[Remark], around: Surroundings | None
) -> Growth | None:
    structure = result.structure
    if structure.measured_cracks is None:
        return None
    rows = Rows(structure.measured_cracks, Subject.MEASUREMENTS, remarks)
    gathered = Gathered(rows, structure, result.periods, around, result.on)
    return growth_of(gathered, result.on, result.options)


def _with_planned(result: Assessment, remarks: list[Remark]) -> Assessment:
    """A planned treatment changes no verdict. Its date is that of a second assessment."""
    if not (result.treatments and result.treatments.planned.any()):
        return result
    treated = _with_joints(result, [], with_planned=True).nodes
    assert treated and result.nodes
    planned, now = treated.groups.any(result.treatments.planned), result.nodes.check.due_day
    Notes(Subject.OUTLOOK, len(now), remarks).note(
        planned & (treated.check.due_day == now),
        message(
            "plan-treatment-no-gain",
            "the planned treatment does not move this date: it comes too late, or another joint "
            "or limit governs",
        ),
    )
    return replace(result, due_day_if_treated=np.where(planned, treated.check.due_day, np.nan))


def _with_joints(
    result: Assessment, remarks: list[Remark], with_planned: bool = False
) -> Assessment:
    """Class, load and its scatter, cracks, the log, treatments, sisters, Q, and then the limits."""
    structure, on, options = result.structure, result.on, result.options
    assert structure.joints is not None
    rows = Rows(structure.joints, Subject.JOINTS, remarks)
    groups = Named(rows, "node", rows.names("structure"))
    notes = Notes(Subject.NODES, groups.size, remarks)
    index = JointIndex(rows, groups)
    classes = classify(rows)
    result = replace(result, periods=_periods(result, remarks, index))
    load = untreated = loading_of(rows, groups, classes, structure, on, options, result.periods)
    error = uncertainty.scatter_of(rows, groups, classes, load)
    lives = joints.lives_of(rows, groups, classes, load, error)

    history, log = History.none(groups), None
    growth = _growth(result, remarks, Surroundings(index, classes, load))
    if structure.inspections is not None:
        log = Log(Rows(structure.inspections, Subject.INSPECTIONS, remarks), index, classes.count)
        history = history_of(log, lives.stated, classes.buried, load.ages, growth, on, options)
    seen = findings.suspected(rows, groups, history, growth)
    events = findings.events_of(index, log, history, growth, structure, on)
    last_day = options.last_counted(on)
    if treated := treatments_of(rows, classes, load, log, events, last_day, with_planned):
        load, history = treated.applied(load, rows, classes), history.crediting(treated.credited)
        error = uncertainty.scatter_of(rows.aside(), groups, classes, load)
        lives = joints.lives_of(rows.aside(), groups, classes, load, error)
    if log or growth:
        seen += findings.of_joints(events, index, history, lives, load)
        repairs = findings.unlogged_repairs(events, index, lives, load)
        history = replace(history, visits=history.visits + repairs)
    sisters, of_sisters = families.weigh(
        rows, groups, lives, seen, structure.findings, history.open_cracks.exceeds
    )
    lives = lives.with_sisters(sisters)
    found = joints.probabilities_of(lives, classes.thickness, history.visits)

    if rows.given("planned_method").any():
        unknown = [name not in ("", *detection.METHODS) for name in rows.names("planned_method")]
        rows.doubt(unknown, "planned_method", inspected.UNKNOWN_METHOD)
    nodes.check_terms(rows, on)
    allowed = risk.allowed_probabilities(rows, groups, notes, options)
    intervals = intervals_of(rows, groups, notes, load, history, on)
    code = check_curves(rows, groups, classes, load, history.visits, on)
    duties = duties_of(rows, groups, untreated, on)
    node_risk = risk.risk_of(rows, groups, load, lives, found, allowed, options)
    known = Evidence(
        on, rows, groups, node_risk, code, history, growth, lives.timed, intervals, duties
    )
    first = len(remarks)
    verdicts = nodes.verdicts(known, load, notes, options)
    outlook = None
    if node_risk.course and load.ages:
        remarks += _causes_for_outlook(remarks[first:])
        ahead = Notes(Subject.OUTLOOK, groups.size, remarks)
        outlook = outlook_of(rows, lives, load.ages, verdicts, ahead)
        remarks += _notes_for_outlook(remarks, groups)
    families.tell_nodes(of_sisters, notes, growth)

    joints.name_unearned_credit(rows, found)
    formula = options.node_method
    with Findings():  # failed rows have no Q
        q_group, q_group_today = (
            rows.result(scatter.averaged(node_method.group_probability(q, classes.count, formula)))
            for q in (found.q, found.q_today)
        )
    exceeds = is_above(q_group_today, groups.spread(allowed)) | history.cracked_joints
    check = Check.of(
        exceeds | code.check.exceeds,
        incomplete=rows.failed | rows.doubted,
        failed=rows.in_error,
        judged=~rows.failed,
    )
    each = JointResults(
        classes,
        load,
        lives,
        found,
        rows.result(scatter.averaged(found.q)),
        rows.result(np.where(lives.scattered, scatter.as_entered(found.q), np.nan)),
        q_group,
        rows.result(node_risk.hazard / groups.spread(groups.total(node_risk.hazard))),
        replace(code, check=code.check.standing_as(check)),
        check,
    )
    return replace(
        result,
        joints=each,
        nodes=verdicts,
        history=history,
        outlook=outlook,
        measured_cracks=growth,
        findings=tuple(each.finding for each in seen if each.finding.family),
        duties=duties,
        treatments=treated,
    )


def _causes_for_outlook(of_nodes: Sequence[Remark]) -> list[Remark]:
    """Why a node is not ok stands beside its date too, unless the outlook says it otherwise."""
    return [
        replace(each, subject=Subject.OUTLOOK)
        for each in of_nodes
        if each.subject is Subject.NODES
        and each.gravity is Gravity.CAUSE
        and getattr(each.message, "code", "") not in nodes.OF_Q_TODAY
    ]


def _notes_for_outlook(remarks: Sequence[Remark], nodes: Groups) -> list[Remark]:
    return [
        replace(
            each, subject=Subject.OUTLOOK, rows=np.setdiff1d(nodes.index[each.rows], nodes.size)
        )
        for each in remarks
        if each.subject is Subject.JOINTS and getattr(each.message, "code", "") in _ALSO_OF_DATES
    ]
