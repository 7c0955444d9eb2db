"""The cracks of an inspection log, and which of them are still open."""

from dataclasses import dataclass

import numpy as np

from weldlife.messages import Message, message
from weldlife.numerics import BoolArray, FloatArray
from weldlife_workbooks import results
from weldlife_workbooks.assessment.inspection_log import Log
from weldlife_workbooks.tables.spelling import name_key


@dataclass(frozen=True)
class Assessed:
    """A crack of a Measurements table that has a result."""

    name: str
    node: str
    """Empty if it names none."""
    last_day: float
    status: str


def narrow_repairs(log: Log, known: BoolArray) -> None:
    """A repair that names no joint, after cracks that do, is the repair of those cracks."""
    cracked: dict[int, set[int]] = {}
    chosen = np.flatnonzero(known & (log.crack | log.repaired & ~log.table.failed))
    has_joint, narrowed = log.table.given("joint"), np.zeros(log.table.size, bool)
    for i in chosen[np.lexsort((log.repaired[chosen], log.day[chosen]))].tolist():
        rows = cracked.setdefault(int(log.node[i]), set())
        if log.crack[i]:
            rows.update(log.joints[i] if has_joint[i] else ())
            continue
        if rows and not has_joint[i] and len(rows) < len(log.joints[i]):
            log.joints[i], narrowed[i] = sorted(rows), True
        rows.difference_update(log.joints[i])
    log.table.note(
        narrowed,
        message(
            "inspection-repair-narrowed",
            "no Joint is given, so this is taken as the repair of the cracked joints alone",
        ),
    )


def open_cracks(
    log: Log, known: BoolArray, fat: FloatArray, assessed: list[Assessed]
) -> tuple[BoolArray, dict[int, list[Message]]]:
    """The rows of the log whose crack makes its node exceed, and what each node must say."""
    repairs = np.flatnonzero(known & log.repaired & ~log.table.failed)
    is_open = known & log.crack
    said: dict[int, list[Message]] = {}
    taken: dict[Assessed, list[int]] = {}
    for i in np.flatnonzero(is_open & (log.node >= 0)).tolist():
        node = int(log.node[i])
        later = repairs[(log.node[repairs] == node) & (log.day[repairs] >= log.day[i])]
        mended = {row for repair in later.tolist() for row in log.joints[repair]}
        if mended.issuperset(log.joints[i] or log.nodes.rows[node].tolist()):
            is_open[i] = False
            _note(log, i, message("inspection-crack-repaired", "a repair has followed"))
            continue
        found = next(
            (
                each
                for each in assessed
                if _is_same(log, i, each) and taken.setdefault(each, log.joints[i]) == log.joints[i]
            ),
            None,
        )
        is_open[i] = not found or found.status != results.OK
        text = _what_was_found(log, i, found)
        said.setdefault(node, []).append(text)
        if like := _like_joints(log, i, fat):
            said[node].append(
                message("inspection-like-joints", "inspect the like joints: {joints}", joints=like)
            )
        _note(log, i, text)
    return is_open, said


def _note(log: Log, i: int, text: Message) -> None:
    log.table.note(np.arange(log.table.size) == i, text)


def _is_same(log: Log, i: int, crack: Assessed) -> bool:
    """A measured crack names its node, or has the name of the node or the joint."""
    node, joint = (name_key(log.table.names(key)[i]) for key in ("node", "joint"))
    namesakes = log.nodes.table.names("joint").count(log.table.names("joint")[i])
    names = {node, name_key(f"{node} / {joint}"), joint if namesakes <= 1 else node}
    fits = name_key(crack.node) == node if crack.node else name_key(crack.name) in names
    return fits and bool(crack.last_day >= log.day[i])


def _what_was_found(log: Log, i: int, found: Assessed | None) -> Message:
    place = log.table.problem(i, "result", "")
    where = f"{place.sheet}!{place.cell}"
    if found:
        return message(
            "inspection-crack-assessed",
            'the crack at {cell} is assessed as "{name}" in Growth results, which '
            "gives its own next inspection",
            cell=where,
            name=found.name,
        )
    return message(
        "inspection-crack-open",
        "a crack was found ({cell}): log its repair, or measure it in a "
        "Measurements table that names this Node",
        cell=where,
    )


def _like_joints(log: Log, i: int, fat: FloatArray) -> str:
    """The rest of its group, the node's joints of its class, and its name in other nodes."""
    nodes, table = log.nodes, log.nodes.table
    names, own = table.names("joint"), log.joints[i] or nodes.rows[log.node[i]].tolist()
    keys = {name_key(names[row]) for row in own if names[row]}
    counts = table.number("counts", 1)
    in_node = [
        row
        for row in nodes.rows[log.node[i]].tolist()
        if (counts[row] > 1 or len(own) > 1 if row in own else fat[row] in fat[own])
    ]
    sheet = nodes.sheets[log.node[i]]
    elsewhere = (
        row
        for row, name in enumerate(names)
        if nodes.index[row] != log.node[i]
        and table.sheet_names[row] == sheet
        and name_key(name) in keys
    )
    node_names = table.names("node")
    rows = [*in_node, *elsewhere]
    return results.listed([f"{node_names[row]} / {names[row]}".removesuffix(" / ") for row in rows])
