"""The result tables of the joints, the nodes, the plan, the log and the code's check."""

from typing import Any

import numpy as np

from weldlife import iiw
from weldlife.assessment import Assessment, Plan
from weldlife.assessment.inspections import Entries
from weldlife.assessment.remedies import allowed_stress_factors
from weldlife.assessment.steps import SCATTER, SISTERS
from weldlife.details.catalogue import DETAILS
from weldlife.messages import Message, joined, verbatim
from weldlife.numerics import FloatArray
from weldlife.service import dates
from weldlife_workbooks import results
from weldlife_workbooks.assessment import factors, plan_charts, write_history
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.assessment.read import Read
from weldlife_workbooks.assessment.rows import by_check, due_columns
from weldlife_workbooks.assessment.telling import unnamed_joint
from weldlife_workbooks.results import ResultTable
from weldlife_workbooks.tables import kinds
from weldlife_workbooks.tables.kinds.codes import CODE_RESULTS
from weldlife_workbooks.tables.kinds.evidence import STEP_RESULTS, STEPS
from weldlife_workbooks.tables.kinds.inspections import INSPECTION_RESULTS
from weldlife_workbooks.tables.kinds.joints import JOINT_RESULTS, NODE_RESULTS, PLAN_RESULTS
from weldlife_workbooks.tables.table import Table

_DRIVERS = 3
_AS_FOR_THE_NODE = (
    *("Sheet", "Row", "Node", "Q", "Allowed probability", "Q today", "Exceeds", "Governed by"),
    "Q without scatter",
)


def written(
    read: Read, result: Assessment, plan: Plan | None, plan_notes: list[str], warn_days: int
) -> results.Assessment:
    assert result.joints and result.history
    groups = read.groups[kinds.JOINTS]
    joints = _joints(groups.table, result)
    nodes = _nodes(groups, result, joints["Joint"])
    tables, charts = [nodes, joints], []
    if plan:
        tables.insert(0, _plan(result, plan, nodes, joints["Joint"], plan_notes, warn_days))
        charts = plan_charts.charts(result, plan)
    if entries := result.history.entries:
        tables.append(_log(read.tables[kinds.INSPECTIONS], entries, groups))
    if result.joints.classes.curves:
        tables.append(_code(read, result, joints, warn_days))
    if plan and len(steps := _steps(result, nodes)):
        tables.append(steps)
    if result.duties:
        tables.append(write_history.duty(result, result.duties, joints, warn_days))
    if len(derived := write_history.derived_rows(result)):
        tables.append(write_history.blocks(result, derived, joints))
        charts += write_history.charts(result, derived, joints)
    return results.Assessment(tables, charts, dated=bool(result.joints.load.ages or entries))


def _joints(table: Table, result: Assessment) -> ResultTable:
    assert result.joints
    joints, classes, load = result.joints, result.joints.classes, result.joints.load
    named = zip(table.names("joint"), table.row_numbers.tolist(), strict=True)
    ratio = np.where(load.by_spectrum, iiw.AS_WELDED_RATIO, classes.stress_ratio)
    values = {
        "Node": table.names("node"),
        "Joint": [name or unnamed_joint(row) for name, row in named],
        "FAT": np.where(np.isinf(classes.fat), np.nan, classes.fat),
        "Count": table.result(classes.count),
        "Stress range": load.stress_range,
        "Cycles": load.cycles,
        "R": np.where(classes.by_class, ratio, np.nan),
        "Q": joints.q,
        "Q without scatter": joints.q_without_scatter,
        "Q group": joints.q_group,
        "Share": joints.share,
        "Detail": [name if name in DETAILS else "" for name in table.names("detail")],
        "Class source": classes.source,
        **factors.result_columns(load.factors),
    }
    return by_check(JOINT_RESULTS, table, values, joints.check)


def _nodes(groups: Groups, result: Assessment, names: list[str]) -> ResultTable:
    assert result.joints and result.nodes
    nodes, risk = result.nodes, result.nodes.risk
    governing, driving = _drivers(groups, result.joints.share, names)
    values = {
        "Node": groups.names,
        "Q": risk.q,
        "Allowed probability": risk.allowed,
        "Q today": np.where(nodes.dated, risk.q_today, np.nan),
        "Governing joint": governing,
        "Driving joints": driving,
        "Crack found": dates.as_dates(nodes.crack_day),
        "Exceeds": results.truths(nodes.check.exceeds, risk.computed),
        "Governed by": nodes.governed_by,
        "Due date": nodes.due_date,
        "Q without scatter": risk.q_without_scatter,
    }
    return groups.by_group(NODE_RESULTS, values, nodes.status)


def _drivers(groups: Groups, share: FloatArray, names: list[str]) -> tuple[list[str], list[str]]:
    """Each node's governing joint, and its few largest shares in words."""
    order, rank = groups.ranked(share)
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


def _plan(
    result: Assessment,
    plan: Plan,
    nodes: ResultTable,
    names: list[str],
    notes: list[str],
    warn_days: int,
) -> ResultTable:
    """The most urgent node comes first."""
    assert result.nodes and result.outlook and result.history
    outlook, verdict, planned = result.outlook, result.nodes, plan.nodes
    check, today, on = outlook.check[planned], nodes.take(planned), result.on
    if_treated = result.due_day_if_treated
    if_treated = np.full(verdict.groups.size, np.nan) if if_treated is None else if_treated
    values: dict[str, Any] = {
        **{key: today[key] for key in _AS_FOR_THE_NODE},
        "Horizon": outlook.horizon[planned],
        "Q at horizon": outlook.q_at_horizon[planned],
        "Years left": outlook.years_left[planned],
        **due_columns(check, on, warn_days),
        "Counted from": dates.as_dates(verdict.risk.day[planned]),
        "Repair first": [names[row] if row >= 0 else "" for row in plan.repair_first.tolist()],
        "Years gained": plan.years_gained,
        "Last inspection": dates.as_dates(result.history.last_day[planned]),
        "Due without credit": dates.as_dates(plan.due_without_credit, on.toordinal()),
        "Inspect first": [joined((names[row] for row in own), ", ") for own in plan.inspect_first],
        "Planned method": list(plan.method),
        "Planned dates": [
            joined((verbatim("{day}", day=day) for day in days), ", ") if days else ""
            for days in plan.dates
        ],
        "Status": check.status,
        "Note": [notes[node] for node in planned.tolist()],
        "Required until": dates.as_dates(verdict.required_day[planned]),
        "Lasts": [outlook.lasts[node] for node in planned.tolist()],
        "Next inspection": np.array(verdict.next_inspection, object)[planned].tolist(),
        "Q in a year": verdict.risk.q_in_a_year[planned],
        "Allowed annual probability": verdict.risk.allowed_annual[planned],
        "Allowed stress factor": allowed_stress_factors(result)[planned],
        "Due if treated": dates.as_dates(if_treated[planned], on.toordinal()),
    }
    cracked = verdict.checks["crack"].exceeds[planned]
    order = np.argsort(np.where(cracked, -np.inf, check.years_left), kind="stable")
    return PLAN_RESULTS.table(values).take(order)


def _steps(result: Assessment, nodes: ResultTable) -> ResultTable:
    """Of the nodes with scatter or with a cracked sister. A step that changes nothing is blank."""
    stated = result.joints and result.joints.lives.stated
    if not stated or stated.scatter is stated.sisters is None:
        return STEP_RESULTS.table_of_rows([])
    values = {key: nodes[key] for key in ("Sheet", "Row", "Node", "Exceeds", "Status", "Note")}
    for name, ((q, _), (due, _)) in STEPS.items():
        step = result.steps[name]
        values[q] = np.where(step.applies, step.q, np.nan)
        days = np.where(step.applies, step.due_day, np.nan)
        values[due] = dates.as_dates(days, result.on.toordinal())
    shown = result.steps[SCATTER].applies | result.steps[SISTERS].applies
    return STEP_RESULTS.table(values).take(np.flatnonzero(shown))


def _log(table: Table, entries: Entries, nodes: Groups) -> ResultTable:
    values = {
        "Node": table.names("node"),
        "Joint": table.names("joint"),
        "Date": dates.as_dates(entries.day),
        "Method": table.names("method"),
        "Result": table.names("result"),
        "Inspected": table.number("inspected"),
        "Inspector": table.names("inspector"),
        "Node sheet": np.array([*nodes.sheets, ""], object)[entries.node].tolist(),
        "Credit": results.truths(entries.credit, ~entries.crack),
    }
    return by_check(INSPECTION_RESULTS, table, values, entries.check)


def _code(read: Read, result: Assessment, joints: ResultTable, warn_days: int) -> ResultTable:
    assert result.joints and read.structure.joints
    code, given = result.joints.code, read.structure.joints
    values = {
        **{key: joints[key] for key in ("Node", "Joint", "Q", "Note")},
        "Curve": code.curve,
        "Code damage": code.damage,
        "Allowed damage": code.allowed_damage,
        "Partial factor": given.partial_factor,
        "DFF": given.dff,
        "Code cycles": code.cycles,
        "Code life": code.life,
        **due_columns(code.check, result.on, warn_days),
    }
    every = by_check(CODE_RESULTS, read.tables[kinds.JOINTS], values, code.check)
    return every.take(np.flatnonzero(np.array(code.curve) != ""))
