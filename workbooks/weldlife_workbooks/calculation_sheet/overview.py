"""All joints in one table, the inspection log, and what would help the nodes that are due."""

from typing import Any

import numpy as np

from weldlife.assessment import Assessment, Plan, limits, remedies
from weldlife.messages import Message, joined, message, verbatim
from weldlife.numerics import IntArray
from weldlife_workbooks import results
from weldlife_workbooks.calculation_sheet.document import Cell, Grid
from weldlife_workbooks.calculation_sheet.inputs import Priorities
from weldlife_workbooks.calculation_sheet.parts import (
    MOST_ROWS,
    Part,
    day_text,
    figure,
    left_out,
    listing,
    notation,
)
from weldlife_workbooks.results import ResultTable, columns
from weldlife_workbooks.results.headline import METHOD_PHRASES, short_name

_MOST_LOGGED, _MOST_HELPED = 12, 8
_NODE, _JOINT = message("result-node", "Node"), message("result-joint", "Joint")
_REMEDIES = {
    remedies.INSPECTION: message("calc-remedy-inspection", "Inspection now"),
    remedies.REPAIR: message("calc-remedy-repair", "Repair of all like welds"),
    remedies.TREATMENT: message("calc-remedy-treatment", "Grinding of the toes"),
    remedies.LESS_STRESS: message("calc-remedy-stress", "10 % less stress"),
}
_OF_DUTY = message(
    "calc-remedy-duty",
    "Less stress means lighter lifts here: a stronger section does not extend the crane's duty.",
)


def _status(keyword: str) -> Cell:
    return Cell(columns.STATUS.words[keyword], "", columns.STATUS.colours[keyword])


def _number(value: Any, significant: int = 3) -> Cell:
    return Cell(figure(value, significant), "number")


def joints_part(
    result: Assessment, each: ResultTable, order: list[int], priorities: Priorities
) -> Part:
    """`order` has the nodes, the most urgent first. Columns without a value are left out."""
    joints, nodes, inputs = result.joints, result.nodes, result.structure.joints
    assert joints and nodes and inputs
    places = zip(each["Sheet"], each["Row"].astype(int).tolist(), strict=True)
    weight = np.array([priorities.get(place, 0) for place in places])
    rank = np.append(np.argsort(order), len(order))[nodes.groups.index]
    chosen = np.lexsort((rank, -weight))[:MOST_ROWS]
    rows = chosen[np.lexsort((chosen, rank[chosen]))].tolist()
    typed = np.asarray(inputs.stress_range, float)
    stress = np.where(np.isnan(typed), np.asarray(inputs.stress_at_rated_load, float), typed)
    statuses, ahead = nodes.status, result.outlook.check.status if result.outlook else nodes.status
    several_sheets = len(set(each["Sheet"])) > 1

    def line(i: int) -> list[Cell]:
        node, row = nodes.groups.index[i], f"{each['Row'][i]:.0f}"
        cells = [
            Cell(f"{each['Sheet'][i]}!{row}" if several_sheets else row),
            Cell(short_name(each["Node"][i])),
            Cell(short_name(each["Joint"][i])),
            *(_number(v[i], 4) for v in (each["FAT"], each["Count"], stress, each["Total factor"])),
            *(_number(v[i]) for v in (each["Stress range"], each["Q group"], joints.code.damage)),
        ]
        if node >= nodes.groups.size:
            return [*cells, Cell(""), Cell(""), _status(each["Status"][i])]
        limit, due = nodes.governed_by[node], nodes.check.due_day[node]
        is_planned = result.outlook is not None and result.outlook.planned[node]
        status = ahead[node] if is_planned else statuses[node]
        if each["Status"][i] == results.ERROR:
            status = results.ERROR
        return [
            *cells,
            Cell("" if np.isnan(due) else day_text(due, result.on), "number"),
            Cell(columns.GOVERNED_BY.words.get(limit, "")),
            _status(status),
        ]

    header = [
        *(columns.ROW.header, _NODE, _JOINT, "FAT", "n", "σ", "k", "Δσ", "Qg", "Dc"),
        *(columns.DUE_DATE.header, columns.GOVERNED_BY.header, columns.STATUS.header),
    ]
    rule = message(
        "calc-joints-rule",
        "n is the number of joints. σ is the entered range, or the stress at rated load, and k the "
        "total factor. Δσ is the range that is used: for a spectrum, its equivalent at 2·10⁶ "
        "cycles. Stresses are in MPa. Qg is the probability of a crack in the group, and Dc the "
        "damage on the code's curve. The date, its limit and the status are those of the node.",
    )
    grid = _filled(header, list(map(line, rows)))
    return Part("", [rule], [grid], remarks=left_out(len(rows), len(each)), name="joints")


def _filled(header: list[str], lines: list[list[Cell]]) -> Grid:
    kept = [j for j in range(len(header)) if any(line[j].text for line in lines)]
    return Grid(
        [Cell(header[j], lines[0][j].kind) for j in kept],
        [[line[j] for j in kept] for line in lines],
    )


def log_part(log: ResultTable | None, worked: set[str], language: str) -> Part:
    """What is not `ok` comes first, then the rows of the worked nodes, then the latest."""
    title = message("calc-chapter-history", "Inspection history")
    if log is None:
        return Part(title, [message("calc-no-log", "No inspection or repair is recorded.")])
    days = [-day.toordinal() if day else 0 for day in log["Date"]]
    keys = days, [name not in worked for name in log["Node"]], np.array(log["Status"]) == results.OK
    rows = np.sort(np.lexsort(keys)[:_MOST_LOGGED]).tolist()
    shown = [
        log.declared(key)
        for key in ("Row", "Date", "Node", "Joint", "Method", "Result", "Inspected", "Credit")
    ]
    lines = [
        [
            *(Cell(short_name(each.text(log[each.key][i], language))) for each in shown),
            _status(log["Status"][i]),
        ]
        for i in rows
    ]
    grid = _filled([*(each.header for each in shown), columns.STATUS.header], lines)
    return Part(title, grids=[grid], remarks=left_out(len(rows), len(log)), name="log")


def what_would_help(
    result: Assessment, plan: Plan | None, tables: dict[str, ResultTable], soon_days: int
) -> tuple[Part, Message] | None:
    """The table, and a sentence on its first node. None if no node needs help."""
    found = remedies.remedies(result, plan, soon_days)
    if found is None:
        return None
    assert result.nodes
    names, planned, each = result.nodes.names, tables["Plan results"], tables["Joints results"]
    places = zip(planned["Sheet"], planned["Node"], strict=True)
    factors = dict(zip(places, planned["Allowed stress factor"], strict=True))
    alike: dict[tuple[str, ...], list[str]] = {}
    for n, node in enumerate(found.nodes.tolist()):
        factor = factors[tables["Nodes results"]["Sheet"][node], names[node]]
        after = {key: day_text(found.after[key][n], result.on) for key in _REMEDIES}
        for key in after:
            if np.array_equal(found.after[key][n], found.due_day[n], equal_nan=True):
                after[key] = message("calc-remedy-same", "no change")
        for key, detail in (
            (remedies.INSPECTION, METHOD_PHRASES.get(found.method[n], found.method[n])),
            (remedies.REPAIR, short_name(each["Joint"][found.repaired[n]])),
        ):
            if found.after[key][n] > np.nan_to_num(found.due_day[n]):
                after[key] = verbatim("{day} ({detail})", day=after[key], detail=detail)
        answers = (
            day_text(found.due_day[n], result.on),
            *after.values(),
            _REMEDIES.get(found.best[n], message("calc-remedy-none", "none of these")),
            "—" if np.isnan(factor) else notation(f"{factor:.2f}"),
        )
        alike.setdefault(answers, []).append(short_name(names[node]))
    lines = [[results.listed(own), *answers] for answers, own in alike.items()][:_MOST_HELPED]
    header = [
        *(_NODE, columns.DUE_DATE.header, *_REMEDIES.values()),
        message("calc-head-best", "Helps most"),
        planned.declared("Allowed stress factor").header,
    ]
    rule = message(
        "calc-remedies-rule",
        "Each date is the node's due date after that one change, made on the day judged. The "
        "inspection covers the whole node and finds no crack. The repair renews all like joints "
        "of the named row, and of each cracked row. With all future stress multiplied by the "
        "allowed factor, the node just lasts its required term.",
    )
    if _have_duty(result, found.nodes):
        rule = joined([rule, _OF_DUTY], " ")
    part = Part("", [rule], [listing(header, lines)], name="remedies")
    if (more := sum(map(len, list(alike.values())[_MOST_HELPED:]))) > 0:
        text = message("calc-nodes-left-out", "Less urgent nodes left out: {count}.", count=more)
        part.remarks.append(text)
    first = factors[tables["Nodes results"]["Sheet"][found.nodes[0]], names[found.nodes[0]]]
    return part, _best(result, found, first)


def _best(result: Assessment, found: remedies.Remedies, factor: float) -> Message:
    assert result.nodes
    name, best = short_name(result.nodes.names[found.nodes[0]]), found.best[0]
    most = message(
        "calc-nothing-helps",
        "{node}: no inspection, repair, grinding or 10 % less stress gives it more time.",
        node=name,
    )
    if best:
        most = message(
            "calc-helps-most",
            "{node}: most is gained by “{remedy}”. Its due date is then: {day}.",
            node=name,
            remedy=_REMEDIES[best],
            day=day_text(found.after[best][0], result.on),
        )
    lasts = message(
        "calc-lasts-with-factor",
        "It lasts its term if all future stress is multiplied by {factor:.2f}.",
        factor=factor,
    )
    more = message("calc-see-remedies", "Section 1 has the other choices and nodes.")
    by_stress = best == remedies.LESS_STRESS or not np.isnan(factor)
    duty = _OF_DUTY if by_stress and _have_duty(result, found.nodes[:1]) else ""
    return joined([most, "" if np.isnan(factor) else lasts, duty, more], " ")


def _have_duty(result: Assessment, nodes: IntArray) -> bool:
    assert result.nodes
    return bool(np.isfinite(result.nodes.checks[limits.DUTY.keyword].due_day[nodes]).any())
