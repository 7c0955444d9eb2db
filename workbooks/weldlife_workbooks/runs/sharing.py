"""What each workbook is told of its families, and what the run says about them."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from functools import cache

from weldlife.assessment import Finding
from weldlife.assessment.remarks import listed
from weldlife.messages import Message, message
from weldlife_workbooks.assessment import family_names
from weldlife_workbooks.assessment.families import Known, Scope, Sisters
from weldlife_workbooks.state.findings import Entry, Reading, plain_findings
from weldlife_workbooks.tables.spelling import name_key

_ByWorkbook = dict[str, list[Finding]]


class Sharing:
    """Only a family with a crack changes a result, so only such a family is shared."""

    def __init__(self, entries: Iterable[Entry], day: date, alone: bool) -> None:
        self._entries = {e.workbook: e for e in sorted(entries, key=lambda e: e.workbook)}
        absent = any(entry.reading is Reading.ABSENT for entry in self._entries.values())
        self._scope = (Scope.REMEMBERED if absent else Scope.WORKBOOK) if alone else Scope.FLEET
        self.notices: list[tuple[str, Message]] = []
        """Pairs of a workbook and what the run says about its families."""
        self._known: dict[str, Known] = {}
        self._marks: dict[str, int] = {}
        self._own_marks: dict[tuple[str, str], int] = {}
        read, kept = self._of_cracked_families(day)
        for key in sorted(read.keys() | kept.keys()):
            self._share(key, read[key], kept[key])
        self._warn_of_names()

    def sisters_of(self, workbook: str, keys: Iterable[str] | None = None) -> Sisters:
        """For the families with these keys; by default, for those that it had when last read."""
        if keys is None:
            entry = self._entries.get(workbook)
            keys = [family.key for family in entry.named] if entry else []
        known = {key: self._known[key] for key in keys if key in self._known}
        marks = {key: self._marks[key] ^ self._own_marks.get((key, workbook), 0) for key in known}
        return Sisters(workbook, self._scope, known, marks)

    def _of_cracked_families(self, day: date) -> tuple[dict[str, _ByWorkbook], ...]:
        """By family: the findings that were read, and those that were kept."""
        key_of = cache(name_key)
        rows = [
            (is_kept, name, each)
            for name, entry in self._entries.items()
            for is_kept, found in enumerate((entry.findings, entry.kept))
            for each in found
            if not is_kept or is_by(each, day)
        ]
        cracked = {key_of(each.family) for _, _, each in rows if each.cracked}
        parts: tuple[dict[str, _ByWorkbook], ...] = (defaultdict(dict), defaultdict(dict))
        for is_kept, name, each in rows:
            if (key := key_of(each.family)) in cracked:
                parts[is_kept][key].setdefault(name, []).append(replace(each, workbook=name))
        return parts

    def _share(self, key: str, read: _ByWorkbook, kept: _ByWorkbook) -> None:
        """A workbook's own mark is taken out of its family's, which spares comparing all pairs."""
        current, earlier = (tuple(f for own in by.values() for f in own) for by in (read, kept))
        notes = (*self._of_kept(kept), *self._of_copies([*current, *earlier]))
        self._known[key] = Known(current, earlier, notes)
        self._marks[key] = _mark(_rounded(earlier)) ^ _mark(notes)
        for name, own in read.items():
            self._own_marks[key, name] = _mark(_rounded(own))
            self._marks[key] ^= self._own_marks[key, name]

    def _of_kept(self, kept: _ByWorkbook) -> list[Message]:
        by_reading = defaultdict(list)
        for name in sorted(kept, key=lambda name: not any(each.cracked for each in kept[name])):
            reading = self._entries[name].reading
            by_reading[reading].append(name)
            self.notices.append((name, _kept(reading, kept[name][0].family, name)))
        return [
            _kept(reading, kept[names[0]][0].family, listed(names))
            for reading, names in by_reading.items()
        ]

    def _of_copies(self, found: list[Finding]) -> list[Message]:
        """Sisters may crack alike and be inspected on one day, so each crack still counts."""
        alike = defaultdict(list)
        for each in found:
            if each.cracked and each.day:
                alike[place_of(each), each.day, repr(each.load)].append(each)
        notes: dict[tuple[str, ...], Message] = {}
        for same in alike.values():
            names = tuple(sorted({each.workbook for each in same}))
            if len(names) > 1 and names not in notes:
                notes[names] = message(
                    "family-same-crack",
                    "the crack of {joint} has the same date and load in {workbooks}, and counts "
                    "in each. If one workbook is a copy, take it out of the run",
                    joint=place_of(same[0]),
                    workbooks=listed(names),
                )
                self.notices.append((names[0], notes[names]))
        return list(notes.values())

    def _warn_of_names(self) -> None:
        """The row is told too if that matters, which is when either family has a crack."""
        named = [(entry, family) for entry in self._entries.values() for family in entry.named]
        near = family_names.near_names(family for _, family in named)
        cracked = set(self._known)
        for entry, family in named if near else ():
            if family.key not in near or entry.reading is Reading.ABSENT:
                continue
            key, other = family.key, near[family.key][1]
            warning = family_names.warning(family, other)
            self.notices.append((entry.workbook, warning))
            if self._scope is not Scope.WORKBOOK and cracked & {key, other.key}:
                known = self._known.get(key, Known())
                self._known[key] = replace(known, notes=(warning, *known.notes))
                self._marks[key] = self._marks.get(key, 0) ^ _mark([warning])


def place_of(finding: Finding) -> str:
    return " / ".join(filter(None, (finding.node, finding.joint)))


def is_by(finding: Finding, day: date) -> bool:
    """Whether it was known on a day."""
    return finding.day is None or finding.day <= day


def _rounded(found: Iterable[Finding]) -> list[dict[str, object]]:
    """The last bits of a load depend on the day of the run, and are no change."""
    return [
        {key: f"{value:.10g}" if isinstance(value, float) else value for key, value in each.items()}
        for each in plain_findings(found)
    ]


def _mark(values: Sequence[object]) -> int:
    return int.from_bytes(hashlib.sha256(json.dumps(values).encode()).digest()) if values else 0


def _kept(reading: Reading, family: str, workbooks: str) -> Message:
    if reading is Reading.FAILED:
        return message(
            "family-kept-unread",
            'findings of the Family "{family}" are kept from an earlier reading, because these '
            "workbooks cannot be read now: {workbooks}",
            family=family,
            workbooks=workbooks,
        )
    if reading is Reading.ABSENT:
        return message(
            "family-kept-absent",
            'findings of the Family "{family}" are kept from an earlier reading, because these '
            "workbooks are not in this run: {workbooks}",
            family=family,
            workbooks=workbooks,
        )
    return message(
        "family-kept-part",
        'cracks of the Family "{family}" are kept from an earlier reading, until the joints and '
        "the log of these workbooks are read without a fault: {workbooks}",
        family=family,
        workbooks=workbooks,
    )
