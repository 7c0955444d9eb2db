"""The governing node: its governing joint worked through, then all its joints together."""

from datetime import date

import numpy as np

from weldlife import nodes
from weldlife.assessment import Assessment, Joints
from weldlife.messages import Message, message
from weldlife.numerics import FloatArray, IntArray
from weldlife.service import scatter
from weldlife_workbooks.calculation_sheet import evidence
from weldlife_workbooks.calculation_sheet.credit import work_credit
from weldlife_workbooks.calculation_sheet.joint import OTHERS, JointValues, work_joint
from weldlife_workbooks.calculation_sheet.parts import (
    MOST_ROWS,
    Chapter,
    Part,
    Worked,
    Working,
    disagreement,
    figure,
    listing,
)
from weldlife_workbooks.results import ResultTable, columns
from weldlife_workbooks.tables.kinds.joints import risk

_GROUP = {"exact": "1 − (1 − {Q})^{n}", "paper": "{n}·{Q}", "printed": "1 − exp(−{n}·{Q})"}
_HAZARD = {"exact": "−n·ln(1 − Q)", "paper": "n·Q", "printed": "1 − exp(−n·Q)"}


def first_due(result: Assessment, verdicts: ResultTable) -> list[Message]:
    """A sentence on the node that is due first, by any of its limits; none if no node is due."""
    assert result.nodes
    days = result.nodes.due_date
    due = [n for n, day in enumerate(days) if day or verdicts["Exceeds"][n]]
    if not due:
        return []
    node = min(due, key=lambda n: (not verdicts["Exceeds"][n], days[n] or date.max))
    name, status = verdicts["Node"][node], columns.STATUS.words[verdicts["Status"][node]]
    limit = columns.GOVERNED_BY.words[verdicts["Governed by"][node]]
    if days[node] is None:
        text = message(
            "calc-first-exceeding",
            "Node {node} exceeds a limit; governed by: {limit}. Status: {status}.",
            node=name,
            limit=limit,
            status=status,
        )
    else:
        text = message(
            "calc-first-due",
            "Earliest due date: {day}, node {node}; governed by: {limit}. Status: {status}.",
            day=days[node],
            node=name,
            limit=limit,
            status=status,
        )
    return [text]


def first_inspection(result: Assessment) -> list[Message]:
    """A sentence on the earliest next inspection, if that comes before every due date."""
    if not (result.nodes and result.outlook):
        return []
    days, planned = result.nodes.next_inspection, np.flatnonzero(result.outlook.planned).tolist()
    day, node = min(((days[n] or date.max, n) for n in planned), default=(date.max, 0))
    if day >= min(filter(None, result.nodes.due_date), default=date.max):
        return []
    text = message(
        "calc-first-inspection",
        "Earliest next inspection: {day}, node {node}, by our interval of {years:g} years.",
        day=day,
        node=result.nodes.names[node],
        years=Joints.default("longest_interval"),
    )
    return [text]


def governing_node(result: Assessment, verdicts: ResultTable, each: ResultTable) -> Worked | None:
    """The node whose Q is highest against its limit. None if no node has a Q.

    `verdicts` and `each` are the results of the nodes and of the joints.
    """
    ratio = risk(verdicts)
    if np.isnan(ratio).all():
        return None
    node, rows = int(np.nanargmax(ratio)), JointValues(result)
    assert result.nodes
    members = result.nodes.groups.rows[node]
    computed = members[~np.isnan(each["Q"][members])]
    by_error, method = rows.results.probabilities.q_today[:, computed], result.options.node_method
    hazards = nodes.group_hazard(by_error, rows.classes.count[computed], method)
    q, hazard = scatter.as_entered(by_error), scatter.as_entered(hazards)
    stress = np.nan_to_num(each["Stress range"][computed] / each["FAT"][computed])
    order = np.lexsort((-stress, -hazard, -np.nan_to_num(each["Share"][computed])))
    i = int(computed[order[0]])
    scattered = computed[order][rows.results.lives.scattered[computed[order]]]

    work = Working()
    work.begin(
        "",
        message(
            "calc-node-why",
            "Of all nodes, {node} has the highest Q against its limit. Its governing joint is "
            "{joint} (sheet {sheet}, row {row:.0f}). The numbers are for {day}.",
            node=verdicts["Node"][node],
            joint=each["Joint"][i],
            sheet=each["Sheet"][i],
            row=each["Row"][i],
            day=rows.day,
        ),
    )
    if len(scattered):
        work.parts[-1].texts.append(
            message("calc-entered-first", "The entered load comes first, and then its scatter.")
        )
    symbol, own_q = _one_joint(work, rows, i, evidence.sisters_part(result, node))
    work.parts[-1].remarks += disagreement(own_q, q[order[0]])

    work.begin(message("calc-group", "The group of like joints"))
    work.given(message("calc-count", "Number of joints"), "n", rows.classes.count[i])
    work.step(
        message("calc-q-group", "Probability of a crack in the group"),
        "Qg",
        _GROUP[method].replace("{Q}", f"{{{symbol}}}"),
        float(nodes.group_probability(own_q, rows.classes.count[i], method)),
    )
    _all_joints(work, rows, each, computed[order], q[order], hazard[order], method)
    allowed = verdicts["Allowed probability"][node]
    stated = ratio[node] * allowed
    total = float(nodes.hazard_probability(hazard.sum()))
    work.given(message("calc-hazard-sum", "Sum of H"), "ΣH", hazard.sum())
    what = message("calc-q-node", "Probability of a crack in the node")
    if len(scattered):
        what = message("calc-q-node-exact", "Q of the node without scatter, on the day judged")
    work.step(what, "Qn", "1 − exp(−{ΣH})", total)
    if len(scattered):
        shown, each_q = int(scattered[0]), nodes.hazard_probability(hazards.sum(axis=1))
        total = evidence.work_scatter(work, rows, shown, each["Joint"][shown], each_q)
    work.given(message("result-allowed-probability", "Allowed probability"), "[Q]", allowed)
    work.parts[-1].remarks += disagreement(total, stated)
    if len(computed) < len(members):
        work.parts[-1].remarks.append(
            message(
                "calc-node-lacks-rows",
                "Some rows of this node could not be computed, so its Q is only a lower bound.",
            )
        )
    work.parts += [*evidence.steps_part(result, node), *evidence.limits_part(result, node)]
    statement = message(
        "calc-node-statement",
        "Highest Q against its limit: node {node}, Q = {q}, allowed {allowed}. Status: {status}.",
        node=verdicts["Node"][node],
        q=figure(stated, 4),
        allowed=figure(allowed),
        status=columns.STATUS.words[verdicts["Status"][node]],
    )
    title = message("calc-chapter-joint", "The governing joint, worked through")
    places = {(each["Sheet"][n], int(each["Row"][n])) for n in members[:1]}
    places |= {(each["Sheet"][n], int(each["Row"][n])) for n in computed[order][: MOST_ROWS // 2]}
    return Worked(statement, Chapter("joint", title, work.parts), places)


def _one_joint(work: Working, rows: JointValues, i: int, sisters: list[Part]) -> tuple[str, float]:
    """The symbol and the value of its Q under the entered load."""
    law = rows.law(i)
    work_joint(work, rows, i, law)
    work.parts += sisters
    if rows.timed[i] and (credited := work_credit(work, rows, i)):
        return credited
    if rows.has_cracked_sister(i):
        return "Qs", evidence.work_sisters(work, rows.loaded[[i]], rows.elapsed[i], "Qs")
    return "Q", law.q


def _all_joints(
    work: Working,
    rows: JointValues,
    each: ResultTable,
    members: IntArray,
    q: FloatArray,
    hazard: FloatArray,
    method: str,
) -> None:
    part = work.begin(
        message("calc-node", "The node"),
        message(
            "calc-node-rule",
            "Each group follows the same steps. Stresses are in MPa. Q0 is without inspections, "
            "repairs and cracks of like joints, and Q is with them. H = {hazard}.",
            hazard=_HAZARD[method],
        ),
        name="node",
    )
    lines: list[list[str | float]] = []
    for n, i in enumerate(members[:MOST_ROWS].tolist()):
        law = rows.law(i)
        values = law.stress, law.cycles, law.a, law.b, law.q, q[n], rows.classes.count[i], hazard[n]
        lines.append([each["Row"][i], each["Joint"][i], *values])
    if len(members) > MOST_ROWS:
        lines.append(["", OTHERS, *[""] * 7, hazard[MOST_ROWS:].sum()])
    names = columns.ROW.header, each.declared("Joint").header
    part.grids.append(listing([*names, "Δσ0", "N", "A", "B", "Q0", "Q", "n", "H"], lines))
