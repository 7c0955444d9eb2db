"""What the scatter of load and the cracks of like joints do to a node, and its limits in time."""

from datetime import date

import numpy as np

from weldlife.assessment import Assessment, Joints, limits
from weldlife.assessment.remarks import Subject, listed
from weldlife.assessment.steps import INSPECTIONS, LOAD, SCATTER, SISTERS
from weldlife.messages import Message, message
from weldlife.numerics import FloatArray
from weldlife.service import scatter, sisters
from weldlife.service.planning import LoadedJoints
from weldlife_workbooks.calculation_sheet.joint import JointValues
from weldlife_workbooks.calculation_sheet.parts import Part, Working, day_text, figure, listing
from weldlife_workbooks.results import columns
from weldlife_workbooks.results.headline import short_name
from weldlife_workbooks.tables.kinds import evidence

_STEPS = {
    LOAD: message("calc-step-load", "Entered load, with repairs"),
    SCATTER: message("calc-step-scatter", "Then scatter of load"),
    SISTERS: message("calc-step-sisters", "Then cracks of like joints"),
    INSPECTIONS: message("calc-step-inspections", "Then its own clean inspections"),
}

BY_Q = (limits.PROBABILITY.keyword, limits.ANNUAL.keyword)
"""The limits that Q decides."""


def other_workbooks(result: Assessment) -> list[Message]:
    """For the conclusion, if a joint has a Family."""
    if not result.structure.joints or not any(result.structure.joints.family):
        return []
    text = message(
        "calc-one-workbook",
        "Only this workbook was seen. Cracks of its Family in other workbooks are not counted, and "
        "may change this verdict. Before you sign, write it again with --fleet.",
    )
    return [text]


def exact_load(result: Assessment) -> list[Message]:
    """For the conclusion: the nodes whose load has no scatter."""
    assert result.nodes
    risk = result.nodes.risk
    exact = risk.computed & np.isnan(risk.q_without_scatter)
    if not exact.any():
        text = message("calc-load-scattered", "Q allows for the scatter of the load.")
        return [text] if risk.computed.any() else []
    if (exact == risk.computed).all():
        text = message(
            "calc-load-exact",
            "The load is taken as exact, with no scatter. If it is uncertain, a low Q is too low.",
        )
    else:
        text = message(
            "calc-some-loads-exact",
            "The load is taken as exact, with no scatter, in these nodes: {nodes}.",
            nodes=listed([short_name(result.nodes.names[node]) for node in np.flatnonzero(exact)]),
        )
    return [text]


def work_sisters(work: Working, joint: LoadedJoints, years: float, symbol: str) -> float:
    """Q of one joint, at the entered load, after the findings of like joints."""
    assert joint.sisters
    if (factor := joint.sisters.stress_factor[0] ** 3) > 1:
        what = message("calc-sisters-factor", "Factor on damage, for a crack at Q under 0.01")
        work.given(what, "kD", factor)
    q = float(joint.standing_still().trial_probability(years)[0])
    what = message("calc-q-sisters", "Probability after the findings of like joints, as used")
    work.given(what, symbol, q)
    return q


def sisters_part(result: Assessment, node: int) -> list[Part]:
    """The rule, and the findings that raise the node. Nothing if none does."""
    told = [
        text
        for text in result.remarks_on(Subject.NODES, node)
        if isinstance(text, Message) and text.code.startswith("sisters-")
    ]
    if not told:
        return []
    rule = message(
        "calc-sisters-rule",
        "Like joints share a normal variable Z: Q(Z) = Φ((Φ⁻¹(Q) − √ρ·Z)/√(1 − ρ)), with "
        "ρ = {correlation:g}. Z is weighted by Q(Z) for each crack, repaired or not, and by "
        "1 − Q(Z) for each other joint that was found clean. The program takes the mean over Z. "
        "It is never below the joint's own Q.",
        correlation=sisters.CORRELATION,
    )
    header = [message("calc-head-findings", "Findings that count for this node")]
    found = listing(header, ([text] for text in dict.fromkeys(told)))
    return [Part(message("calc-sisters", "Cracks of like joints"), [rule], [found], name="sisters")]


def work_scatter(
    work: Working, rows: JointValues, i: int, name: str, by_error: FloatArray
) -> float:
    """The mean of the node's Q over the error of load, which is shown for the row `i`."""
    assert rows.results.lives.stated.scatter
    error = rows.results.lives.stated.scatter[i]
    deviation = float(error.slope * error.stress + error.cycles)
    stress, cycles = np.sqrt(
        np.expm1(np.array([error.stress / error.slope, error.cycles]) * deviation)
    )
    work.begin(message("calc-load-scatter", "Scatter of load"))
    for what, symbol, value in (
        (_stress_scatter(rows, i), "Vs", stress),
        (message("column-cycles-scatter", "Cycles scatter"), "Vn", cycles),
        (message("calc-scatter-slope", "Damage grows as stress to this power"), "m", error.slope),
    ):
        work.given(what, symbol, float(value))
    work.step(
        message("calc-scatter-deviation", "Standard deviation of the logarithm of damage"),
        "s",
        "({m}²·ln(1 + {Vs}²) + ln(1 + {Vn}²))^0.5",
        deviation,
    )
    part = work.begin(
        "",
        message(
            "calc-scatter-rule",
            "The node's joints share one error of load, z standard deviations in size. The program "
            "repeats the steps above for each z; z = 0 is the entered load. The weight p is "
            "exp(−z²/2), scaled to a sum of 1. The scatter shown is that of the joint {joint}.",
            joint=name,
        ),
        name="scatter",
    )
    sizes, weighted = scatter.ERRORS[:, 0], scatter.WEIGHTS * by_error
    factor = message("calc-head-damage-factor", "Factor on damage, exp(z·s)")
    lines = np.column_stack([sizes, np.exp(sizes * deviation), scatter.WEIGHTS, by_error, weighted])
    part.grids.append(listing(["z", factor, "p", "Qn(z)", "p·Qn(z)"], lines.tolist()))
    what = message("calc-q-scattered", "Probability of a crack in the node: the sum of p·Qn(z)")
    work.given(what, "Qv", weighted.sum())
    return float(weighted.sum())


def _stress_scatter(rows: JointValues, i: int) -> Message:
    if not np.isnan(rows.number(i, "stress_scatter")):
        return message("calc-scatter-entered", "Stress scatter, as entered")
    if source := scatter.SOURCES.get(rows.inputs.stress_source[i]):
        return message(
            "calc-scatter-by-source", 'Stress scatter, our value for "{source}"', source=source[0]
        )
    return message("calc-scatter-of-node", "Stress scatter: blank, so the node's greatest, or 0")


def steps_part(result: Assessment, node: int) -> list[Part]:
    """Q and the date after each step. Nothing for a node without a yearly load."""
    if not result.steps or np.isnan(result.steps[LOAD].q[node]):
        return []
    lines = []
    for key, title in _STEPS.items():
        step = result.steps[key]
        day = day_text(step.due_day[node], result.on)
        same = "" if step.applies[node] else message("calc-step-unused", "none")
        lines.append([title, step.q[node], day, same])
    header = [
        message("calc-head-step", "Step"),
        message("calc-head-q-judged", "Q on the day judged"),
        message("calc-head-step-due", "Due by probability"),
        columns.NOTE.header,
    ]
    title = message("calc-steps", "The node after each step")
    return [Part(title, grids=[listing(header, lines)], name="stages")]


def limits_part(result: Assessment, node: int) -> list[Part]:
    """The node's year ahead and its dates. Nothing if it has neither."""
    assert result.nodes
    nodes, risk = result.nodes, result.nodes.risk
    if np.isnan(risk.q_in_a_year[node]) and np.isnan(nodes.intervals.stated[node]):
        return []
    no_limit = message("calc-no-limit", "not given")
    usual = message(
        "calc-usual-interval",
        "not given: {years:g} years bound the next inspection, but not the status",
        years=Joints.default("longest_interval"),
    )
    interval, annual = nodes.intervals.stated[node], risk.allowed_annual[node]
    lines = [
        (
            message("calc-q-in-a-year", "Q in a year, (Q(t + 1) − Q(t))/(1 − Q(t))"),
            figure(risk.q_in_a_year[node]),
        ),
        (evidence.ALLOWED_ANNUAL.header, no_limit if np.isnan(annual) else figure(annual)),
        (
            message("calc-interval-years", "Longest interval, years"),
            usual if np.isnan(interval) else figure(interval),
        ),
        (columns.DUE_DATE.header, day_text(nodes.check.due_day[node], result.on)),
        (columns.GOVERNED_BY.header, columns.GOVERNED_BY.words.get(nodes.governed_by[node], "")),
        (evidence.NEXT_INSPECTION.header, _inspection(nodes.next_inspection[node], result.on)),
    ]
    header = [message("calc-limits", "Limits and dates of the node"), ""]
    return [Part(grids=[listing(header, lines)], name="limits")]


def _inspection(day: date | None, today: date) -> str:
    if day is None or day < today:
        return message("calc-inspect-now", "inspect now")
    return day_text(day.toordinal(), today)
