"""What the findings of like joints do to each row: those of the row itself, or of its family."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

import numpy as np

from weldlife import joint_classes, probability
from weldlife.assessment.findings import Seen
from weldlife.assessment.groups import Groups
from weldlife.assessment.growth import Growth
from weldlife.assessment.joints import Lives
from weldlife.assessment.remarks import MOST_NAMED, Subject, listed
from weldlife.assessment.rows import Notes, Rows
from weldlife.assessment.structure import Finding
from weldlife.messages import Message, message, verbatim
from weldlife.numerics import BoolArray, FloatArray, IntArray, floats
from weldlife.service.sisters import LEAST_CREDIBLE, Evidence, Sisters

_CREDIBLE_VARIATE = float(joint_classes.reduced_variate(LEAST_CREDIBLE))
_LOAD_WRONG = "sisters-load-wrong"
_MAY_BE_FASTER = message(
    "sisters-growth-may-be-faster",
    "its joint cracked too early for the entered load. If that load is too low, so is this "
    "growth: measure the crack again soon",
)
_UNLIKE = message(
    "sisters-unlike", "the joints of its Family differ in class: check that they are alike"
)
NodeNotes = list[tuple[IntArray, Message]]


def weigh(
    rows: Rows,
    nodes: Groups,
    lives: Lives,
    own: Sequence[Seen],
    others: Sequence[Finding],
    overdue: BoolArray,
) -> tuple[Sisters | None, NodeNotes]:
    """None if no like joint has cracked. The notes are for the nodes, by their numbers.

    `overdue` marks the nodes with an open crack, which exceed whatever their sisters say.
    """
    families: dict[str | int, list[Seen]] = defaultdict(list)
    for each in [*own, *(Seen(-1, finding) for finding in others)]:
        families[each.finding.family or each.row].append(each)
    cracked = {key: seen for key, seen in families.items() if any(s.finding.cracked for s in seen)}
    if not cracked:
        return None, []
    members = defaultdict(list)
    for row, family in enumerate(rows.names("family")):
        members[family or row].append(row)
    weighing = _Weighing(rows, nodes, lives, nodes.members(overdue))
    for key, seen in cracked.items():
        if key in members:
            weighing.add(np.array(members[key]), seen)
    own_cracks = np.unique([each.row for each in own if each.finding.cracked]).astype(np.intp)
    weighing.note(
        own_cracks[lives.scattered[own_cracks]],
        message(
            "sisters-load-may-be-higher",
            "its crack suggests a load above the entered one, which the scatter does not allow "
            "for: measure the stress",
        ),
    )
    return weighing.sisters(), weighing.notes


def tell_nodes(said: NodeNotes, nodes: Notes, growth: Growth | None) -> None:
    """Put the notes of `weigh` beside the nodes, their dates and their measured cracks."""
    ahead = Notes(Subject.OUTLOOK, nodes.size, nodes.remarks)
    for where, text in said:
        if growth and text.code == _LOAD_WRONG:
            cracks = Notes(Subject.MEASURED_CRACKS, len(growth.node), nodes.remarks)
            cracks.cause(np.isin(growth.node, where) & growth.assessed, _MAY_BE_FASTER)
        nodes.note(where, text)
        ahead.note(where, text)


class _Weighing:
    def __init__(self, rows: Rows, nodes: Groups, lives: Lives, overdue: BoolArray) -> None:
        self.overdue, self.fat = overdue, lives.stated.fat
        self.rows, self.nodes, self.has_class = rows, nodes, ~np.isnan(lives.stated.fat)
        self.notes: NodeNotes = []
        self.stress_factor = np.ones(rows.size)
        self.table, self.if_inspected = np.full((2, rows.size), -1)
        self.tables: list[FloatArray] = []

    def sisters(self) -> Sisters | None:
        if not self.tables:
            return None
        return Sisters(self.stress_factor, self.table, self.if_inspected, np.array(self.tables))

    def add(self, members: IntArray, seen: list[Seen]) -> None:
        cracks = [each for each in seen if each.finding.cracked]
        # An open crack is judged by its own limit. It is evidence only for other joints.
        alone = sum(each.finding.count for each in cracks) == 1 and cracks[0].has_no_sister
        sisters = members[members != cracks[0].row] if alone else members
        self._doubt(sisters[~self.overdue[sisters]], [each.finding for each in cracks])
        sisters = sisters[self.has_class[sisters]]
        seen = [each for each in seen if each.finding.load + each.finding.threshold > 0]
        load, threshold, count, cracked = (
            floats([getattr(each.finding, key) for each in seen])
            for key in ("load", "threshold", "count", "cracked")
        )
        if not cracked.any():
            return
        needed = np.where(cracked, (_CREDIBLE_VARIATE + threshold) / load, 0)
        factor = max(needed.max(), 1)
        if np.ptp(self.fat[members][self.has_class[members]].tolist() or [0]) > 0:
            self.note(sisters, _UNLIKE)
        self._tell(sisters, [each for each in seen if each.finding.cracked])
        if factor > 1:
            worst = seen[int(needed.argmax())]
            self._tell_incredible(members, sisters, worst, factor**3)
        if not len(sisters):
            return
        q = probability.variate_probability(factor * load - threshold)
        # Of a row's clean findings the most telling is left out, which is the safe side.
        rising = (n for n in np.argsort(q).tolist() if seen[n].row >= 0 and not cracked[n])
        own = {seen[n].row: n for n in rising}
        tables = Evidence(q, cracked == 1, count).tables(np.array([*own.values()], np.intp))
        self.stress_factor[sisters] = factor
        self.table[sisters] = self.if_inspected[sisters] = len(self.tables)
        self.if_inspected[list(own)] = len(self.tables) + 1 + np.arange(len(own))
        self.tables += list(tables)

    def _doubt(self, sisters: IntArray, cracks: list[Finding]) -> None:
        rows = self.rows
        key = "family" if cracks[0].family else "node"
        if doubtful := [each for each in cracks if each.doubtful]:
            text = message(
                "sisters-in-doubt",
                "a like joint may have cracked, but its finding, date or load is in doubt, so Q "
                "may be higher: {cracks}",
                cracks=_named(doubtful),
            )
            rows.doubt(sisters[self.has_class[sisters]], key, text)
        if len(classless := sisters[~self.has_class[sisters]]):
            text = message(
                "sisters-need-class",
                "a like joint has cracked, which cannot count for A and B: give FAT. See {cracks}",
                cracks=_named(cracks),
            )
            rows.doubt(classless, key, text)

    def _tell(self, sisters: IntArray, cracks: list[Seen]) -> None:
        self.note(
            sisters,
            message(
                "sisters-cracked",
                "the cracks of like joints count here: {cracks}",
                cracks=_named([each.finding for each in cracks]),
            ),
        )
        unplaced = [each.row for each in cracks if each.unplaced and each.row in sisters]
        self.note(
            np.unique(np.array(unplaced, np.intp)),
            message(
                "sisters-unplaced",
                "a crack of the node names no Joint, so it counts for each kind of its joints",
            ),
        )

    def _tell_incredible(
        self, members: IntArray, sisters: IntArray, crack: Seen, factor: float
    ) -> None:
        if crack.unplaced and not len(sisters):
            return
        text = message(
            "sisters-load-wrong",
            "a crack was found where Q was under 0.01 ({crack}), so the load or the class is "
            "wrong: like joints are taken with {factor:.3g} times their damage",
            crack=_named([crack.finding]),
            factor=factor,
        )
        self.note(members, text)

    def note(self, rows: IntArray, text: Message) -> None:
        if len(rows):
            self.rows.note(rows, text)
            nodes = np.unique(self.nodes.index[rows])
            self.notes.append((nodes[nodes < self.nodes.size], text))


def _named(cracks: Sequence[Finding]) -> Message:
    """The latest first."""
    places: dict[tuple[date, str, str, str], float] = defaultdict(float)
    for each in cracks:
        places[each.day or date.max, each.workbook, each.node, each.joint] += each.count
    names = []
    for (day, workbook, *joint), count in sorted(places.items(), reverse=True)[:MOST_NAMED]:
        place = f"{workbook}: " * bool(workbook) + " / ".join(filter(None, joint))
        place += f" × {count:.0f}" * (count > 1)
        names.append(place if day == date.max else verbatim("{at} ({day})", at=place, day=day))
    return listed(names, len(places) - len(names))
