"""The cracks of an inspection log, and which of them are still open."""

from collections import Counter, defaultdict
from functools import cached_property
from itertools import islice

import numpy as np

from weldlife.assessment.growth import Growth
from weldlife.assessment.log import Log
from weldlife.assessment.remarks import MOST_NAMED, listed
from weldlife.messages import Message, message
from weldlife.numerics import BoolArray, FloatArray, IntArray

_NARROWED = message(
    "inspection-repair-narrowed",
    "Joint or Inspected is blank, so this is taken as the repair of the cracked joints alone",
)
_ANOTHER_WELD = message(
    "inspection-another-weld", "the open crack is in another weld, so this repair does not close it"
)


def match_repairs(log: Log, known: BoolArray) -> BoolArray:
    """The cracks that no repair has closed. A repair that leaves its Joint or its count blank,
    after cracks that give them, becomes the repair of those cracks alone."""
    is_open = known & log.crack
    counts = log.group_sizes
    waiting: dict[int, dict[int, list[int]]] = {}  # by node, then by row of joints
    repaired: Counter[int] = Counter()
    mended: dict[int, set[str]] = defaultdict(set)
    has_joint, welds = log.rows.given("joint"), log.rows.names("weld")
    for i in in_order(log, known & (log.node >= 0) & (log.crack | log.repaired & log.is_usable)):
        of_node = waiting.setdefault(int(log.node[i]), {})
        if log.crack[i]:
            for row in log.joints[i] or log.index.rows(log.node[i]):
                of_node.setdefault(row, []).append(i)
                repaired[row] -= welds[i] in mended[row]
                mended[row].discard(welds[i])
            continue
        if not has_joint[i] and 0 < len(of_node) < len(log.joints[i]):
            log.joints[i] = sorted(of_node)
            log.rows.note(i, _NARROWED)
        for row in [row for row in log.joints[i] if row in of_node]:
            cracks = of_node[row]
            unrepaired = {welds[crack] for crack in cracks} - mended[row]
            if welds[i] and not unrepaired & {welds[i], ""}:
                log.rows.note(i, _ANOTHER_WELD)
                continue
            mended[row] |= {welds[i]} - {""}
            cracked = min(log.joints_cracked(cracks), counts[row])
            is_counted = log.rows.given("inspected")[cracks].all() and len(log.joints[i]) == 1
            if np.isinf(log.count[i]) and is_counted:
                log.count[i] = cracked
                log.rows.note(i, _NARROWED)
            repaired[row] += int(min(log.count[i], counts[row]))
            if repaired[row] < cracked:
                log.rows.note(
                    cracks[-1],
                    message(
                        "inspection-fewer-repaired",
                        "fewer joints were repaired than stand as cracked: log the sound ones as "
                        "clean, in a row of their own",
                    ),
                )
                continue
            del of_node[row], repaired[row], mended[row]
            is_open[cracks] = [any(c in others for others in of_node.values()) for c in cracks]
    log.rows.note(
        known & log.crack & ~is_open, message("inspection-crack-repaired", "a repair has followed")
    )
    return is_open


def in_order(log: Log, chosen: BoolArray) -> list[int]:
    """By date, and within a day as they are written. A row without a date comes last."""
    steps = np.diff(log.day[~np.isnan(log.day)])
    newest_first = (steps < 0).any() and not (steps > 0).any()
    rows = np.flatnonzero(chosen)[:: -1 if newest_first else 1]
    return list(rows[np.argsort(log.day[rows], kind="stable")].tolist())


def match_measurements(log: Log, is_open: BoolArray, growth: Growth | None) -> IntArray:
    """For each open crack, the number of the measured crack that it is; −1 if there is none.

    That one is at the same node, was measured no earlier, and stands for one place only.
    """
    matched = np.full(log.rows.size, -1)
    if growth is None:
        return matched
    of_node = defaultdict(list)
    for crack in np.flatnonzero(growth.assessed & (growth.node >= 0)).tolist():
        of_node[growth.node[crack]].append(crack)
    taken: dict[int, list[int]] = {}
    for i in np.flatnonzero(is_open).tolist():
        joint = log.rows.names("joint")[i]
        for crack in of_node[log.node[i]]:
            fits = not (joint and growth.joint[crack]) or growth.joint[crack] == joint
            if (
                fits
                and growth.last_day[crack] >= log.day[i]
                and taken.setdefault(crack, log.joints[i]) == log.joints[i]
            ):
                matched[i] = crack
                break
    return matched


def what_was_found(log: Log, i: int, measured_as: str) -> Message:
    if measured_as:
        return message(
            "inspection-crack-assessed",
            'the crack at {cell} is assessed as "{name}" in Growth results, which '
            "gives its own next inspection",
            cell=log.rows.reference("result", i),
            name=measured_as,
        )
    return message(
        "inspection-crack-open",
        "a crack was found ({cell}): log its repair, or measure it in a "
        "Measurements table that names this Node",
        cell=log.rows.reference("result", i),
    )


class LikeJoints:
    """The rest of a crack's group, its node's joints of that class, and its name in other nodes."""

    def __init__(self, log: Log, fat: FloatArray) -> None:
        self._log, self._fat, self._joints = log, fat, log.index.joints

    def of(self, i: int) -> str:
        """Empty if there are none."""
        log, node = self._log, self._log.node[i]
        of_node = log.index.rows(node)
        own = log.joints[i] or of_node
        classes = set(self._fat[own].tolist())
        names = [
            self._name(row)
            for row in of_node
            if (
                log.group_sizes[row] > 1 or len(own) > 1
                if row in own
                else self._fat[row] in classes
            )
        ]
        more = 0
        for key in dict.fromkeys(map(self._key, own)):
            namesakes = self._namesakes.get(key, {})
            first = [
                name for other, name in islice(namesakes.items(), MOST_NAMED + 1) if other != node
            ]
            names += first
            more += len(namesakes) - (node in namesakes) - len(first)
        return listed(names, more)

    @cached_property
    def _namesakes(self) -> dict[tuple[str, str], dict[int, str]]:
        """By structure and joint, its full name in each node."""
        found: dict[tuple[str, str], dict[int, str]] = defaultdict(dict)
        for row, node in enumerate(self._log.index.nodes.index.tolist()):
            if self._joints.names("joint")[row]:
                found[self._key(row)][node] = self._name(row)
        return found

    def _key(self, row: int) -> tuple[str, str]:
        return self._joints.names("structure")[row], self._joints.names("joint")[row]

    def _name(self, row: int) -> str:
        node, joint = (self._joints.names(key)[row] for key in ("node", "joint"))
        return f"{node} / {joint}".removesuffix(" / ")
