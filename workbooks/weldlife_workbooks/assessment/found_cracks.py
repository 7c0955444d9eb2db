"""The cracks of an inspection log, and which of them are still open."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from weldlife.messages import Message, message
from weldlife.numerics import BoolArray, FloatArray
from weldlife_workbooks import results
from weldlife_workbooks.assessment.inspection_log import Log
from weldlife_workbooks.tables.spelling import name_key

_NARROWED = message(
    "inspection-repair-narrowed",
    "Joint or Inspected is blank, so this is taken as the repair of the cracked joints alone",
)


@dataclass(frozen=True)
class Assessed:
    """A crack of a Measurements table that has a result."""

    name: str
    node: str
    """Empty if it names none, as is `joint`."""
    joint: str
    last_day: float
    status: str


def match_repairs(log: Log, known: BoolArray) -> BoolArray:
    """The cracks that no repair has closed. A repair that leaves its Joint or its count blank,
    after cracks that give them, becomes the repair of those cracks alone."""
    is_open = known & log.crack
    counts = log.nodes.table.number("counts", 1)
    waiting: dict[int, dict[int, list[int]]] = {}  # by node, then by row of joints
    repaired: Counter[int] = Counter()
    has_joint = log.table.given("joint")
    for i in _in_order(log, known & (log.node >= 0) & (log.crack | log.repaired & log.is_usable)):
        of_node = waiting.setdefault(int(log.node[i]), {})
        if log.crack[i]:
            for row in log.joints[i] or log.nodes.rows[log.node[i]].tolist():
                of_node.setdefault(row, []).append(i)
            continue
        if not has_joint[i] and 0 < len(of_node) < len(log.joints[i]):
            log.joints[i] = sorted(of_node)
            _note(log, i, _NARROWED)
        for row in [row for row in log.joints[i] if row in of_node]:
            cracks = of_node[row]
            cracked = min(_joints_cracked(log, cracks), counts[row])
            is_counted = log.table.given("inspected")[cracks].all() and len(log.joints[i]) == 1
            if np.isinf(log.count[i]) and is_counted:
                log.count[i] = cracked
                _note(log, i, _NARROWED)
            repaired[row] += int(min(log.count[i], counts[row]))
            if repaired[row] < cracked:
                _note(
                    log,
                    cracks[-1],
                    message(
                        "inspection-fewer-repaired",
                        "fewer joints were repaired than stand as cracked: log the sound ones as "
                        "clean, in a row of their own",
                    ),
                )
                continue
            del of_node[row], repaired[row]
            is_open[cracks] = [any(c in others for others in of_node.values()) for c in cracks]
    log.table.note(
        known & log.crack & ~is_open, message("inspection-crack-repaired", "a repair has followed")
    )
    return is_open


def _in_order(log: Log, chosen: BoolArray) -> list[int]:
    """By date, and within a day as they are written. A row without a date comes last."""
    steps = np.diff(log.day[~np.isnan(log.day)])
    newest_first = (steps < 0).any() and not (steps > 0).any()
    rows = np.flatnonzero(chosen)[:: -1 if newest_first else 1]
    return list(rows[np.argsort(log.day[rows], kind="stable")].tolist())


def _joints_cracked(log: Log, cracks: list[int]) -> float:
    """The most on one day: a crack that is seen on several days is one crack."""
    counts = np.fmax(log.table.number("inspected")[cracks], 1)
    return float(np.bincount(np.unique(log.day[cracks], return_inverse=True)[1], counts).max())


def open_cracks(
    log: Log, known: BoolArray, fat: FloatArray, assessed: list[Assessed]
) -> tuple[BoolArray, dict[int, list[Message]]]:
    """The rows of the log whose crack makes its node exceed, and what each node must say."""
    is_open = match_repairs(log, known)
    said: dict[int, list[Message]] = {}
    taken: dict[Assessed, list[int]] = {}
    for i in np.flatnonzero(is_open & (log.node >= 0)).tolist():
        node = int(log.node[i])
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
    fits &= not (joint and crack.joint) or name_key(crack.joint) == joint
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
