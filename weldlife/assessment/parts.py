"""Some nodes of a structure as a structure of their own, for trying a changed input."""

from dataclasses import replace
from typing import TypeVar

import numpy as np

from weldlife.assessment.columns import Columns
from weldlife.assessment.engine import Assessment
from weldlife.assessment.structure import Structure
from weldlife.numerics import BoolArray, IntArray, floats

Record = TypeVar("Record", bound=Columns)


def part_of(result: Assessment, nodes: IntArray) -> tuple[Structure, IntArray, IntArray]:
    """The part, the numbers of its rows of joints in the whole, and the place of each of `nodes`.

    It also has the nodes that set their cranes' duty. The others' findings come from outside.
    Rows that could not be computed are left out, as they are of the node's date.
    """
    whole = result.structure
    assert whole.joints and result.joints and result.nodes and result.history
    groups, computed = result.nodes.groups, ~np.isnan(result.joints.q)
    kept = groups.among(nodes.tolist())
    if duties := result.duties:
        used = duties.joints.any(groups.members(kept))
        kept |= groups.among(groups.index[duties.row[used]].tolist())
    rows = np.flatnonzero(groups.members(kept) & computed)
    places = {(whole.joints.structure[row], whole.joints.node[row]) for row in rows.tolist()}
    names, is_kept = {name for _, name in places}, np.append(kept, False)

    entries, growth, periods = result.history.entries, result.measured_cracks, whole.periods
    in_log = is_kept[entries.node] & (entries.crack | ~entries.check.failed) if entries else None
    measured = growth.groups.members(is_kept[growth.node]) if growth else None
    of_periods = np.isin(periods.node, ["", *names]) if periods else None
    part = replace(
        whole,
        joints=whole.joints.taken(rows),
        inspections=_some(whole.inspections, in_log),
        measured_cracks=_some(whole.measured_cracks, measured),
        found_cracks=None,
        periods=_some(periods, of_periods),
        findings=[*whole.findings, *(each for each in result.findings if each.node not in names)],
        stress_by_case={
            name: np.broadcast_to(floats(stress), len(computed))[rows]
            for name, stress in whole.stress_by_case.items()
        },
    )
    in_order = dict.fromkeys(groups.index[rows].tolist())
    number = {node: place for place, node in enumerate(in_order)}
    return part, rows, np.array([number[node] for node in nodes.tolist()], np.intp)


def _some(record: Record | None, chosen: BoolArray | None) -> Record | None:
    if record is None or chosen is None or not chosen.any():
        return None
    return record.taken(np.flatnonzero(chosen))
