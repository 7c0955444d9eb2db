"""The charts of the inspection plan."""

from dataclasses import dataclass, replace

import numpy as np

from weldlife.assessment import Assessment, Plan
from weldlife.messages import message
from weldlife.numerics import FloatArray
from weldlife.service import dates
from weldlife.service.programme import Programme, Schedule
from weldlife_workbooks.results import Chart, Trace

_NODES_DRAWN = 3
_HIGHEST = 3.0
"""Of the allowed probability: where the curve without inspections is cut off."""


@dataclass(frozen=True)
class _Planned:
    """The planned nodes. Their years count from `day`, which lies `elapsed` years ago."""

    programme: Programme
    names: list[str]
    left: FloatArray
    day: FloatArray
    elapsed: FloatArray
    horizon: FloatArray


def charts(result: Assessment, planned: Plan) -> list[Chart]:
    plan, schedules = _planned(result, planned), planned.schedules
    visited = set(plan.programme.nodes.index[plan.programme.visits.group].tolist())
    urgent = np.argsort(plan.left - plan.elapsed, kind="stable").tolist()
    drawn = [node for node in urgent if node in visited or node in schedules][:_NODES_DRAWN]
    return [*_most_urgent(plan), *(_of_node(plan, node, schedules.get(node)) for node in drawn)]


def node_chart(result: Assessment, planned: Plan, node: int) -> list[Chart]:
    """Q against time for one node of the structure; nothing if it is not planned."""
    places = np.flatnonzero(planned.nodes == node).tolist()
    return [_of_node(_planned(result, planned), n, planned.schedules.get(n)) for n in places]


def _planned(result: Assessment, planned: Plan) -> _Planned:
    assert result.nodes and result.nodes.risk.course
    risk, nodes = result.nodes.risk, planned.nodes
    return _Planned(
        planned.programme,
        [result.nodes.names[node] for node in nodes.tolist()],
        result.nodes.risk.course.years_left,
        risk.day[nodes],
        risk.elapsed[nodes],
        np.nan_to_num(risk.horizon.values[nodes]),
    )


def _of_node(plan: _Planned, node: int, scheduled: tuple[Schedule, int] | None) -> Chart:
    past, now = plan.programme.only(np.array([node])), plan.elapsed[node]
    allowed = past.nodes.allowed[0]
    end = now + max(plan.horizon[node], 1, min(1.1 * (plan.left[node] - now), 50))
    start = past.visits.time.min(initial=now) - 0.15 * (end - now)

    def trace(label: str, mark: str, programme: Programme, since: float) -> Trace:
        years, q = programme.curve(since, end)
        shown = q <= max(_HIGHEST * allowed, highest)
        return Trace.of_days(
            label, mark, plan.day[node] + years[shown] * dates.DAYS_IN_YEAR, q[shown]
        )

    highest = 1.2 * past.curve(start, now + 1e-3)[1].max()
    traces = []
    if not past.visits.repaired.all():
        traces.append(
            trace(message("chart-with-inspections", "with inspections so far"), "line", past, start)
        )
    unseen = replace(past, visits=past.visits[past.visits.repaired])
    traces.append(
        trace(message("chart-without-inspections", "without inspections"), "dashes", unseen, start)
    )
    if scheduled:
        planned = scheduled[0].programme.only(np.array([scheduled[1]]))
        traces.append(
            trace(
                message("chart-planned-inspections", "if the planned are clean"),
                "line",
                planned,
                now - 1e-3,
            )
        )
    ends = plan.day[node] + np.array([start, end]) * dates.DAYS_IN_YEAR
    traces.append(Trace.of_days(message("chart-allowed", "allowed"), "dashes", ends, allowed))
    return Chart(
        "Inspection plan",
        message("chart-risk-of-node", "Risk of the node {name}", name=plan.names[node]),
        message("measured-heading-date", "Date"),
        "Q",
        traces,
        dated=True,
    )


def _most_urgent(plan: _Planned) -> list[Chart]:
    """The most urgent nodes, from today."""
    nodes, names, horizon, elapsed = plan.programme.nodes, plan.names, plan.horizon, plan.elapsed
    ahead = plan.left - elapsed
    first = np.argsort(ahead, kind="stable")[:4]
    rows = np.flatnonzero(np.isin(nodes.index, first))
    shown = replace(nodes, joints=nodes.joints[rows], index=nodes.index[rows])
    soonest = 1.3 * np.nan_to_num(np.clip(ahead[first[0]], -75, 75))
    years = np.linspace(min(soonest, 0), max(horizon[first].max(), soonest), 25)
    q = shown.trial_probability(elapsed + years[:, None])
    traces = [Trace.of(names[i], "line", years, q[:, i]) for i in first.tolist()]
    traces.append(
        Trace.of(
            message("chart-allowed", "allowed"), "dashes", years[[0, -1]], nodes.allowed[first[0]]
        )
    )
    return [
        Chart(
            "Inspection plan",
            message("chart-risk-over-time", "Risk over time"),
            message("chart-years-from-today", "Years from today"),
            "Q",
            traces,
        )
    ]
