"""Families of like joints: what a workbook tells the others of a run, and what it is told."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import TYPE_CHECKING

import numpy as np

from weldlife.assessment import Assessment, Finding, Remark
from weldlife.assessment.remarks import Gravity, Subject
from weldlife.messages import message
from weldlife_workbooks.assessment import family_names, inputs
from weldlife_workbooks.assessment.family_names import Family
from weldlife_workbooks.tables import kinds
from weldlife_workbooks.tables.spelling import name_key
from weldlife_workbooks.tables.unused import says_nothing

if TYPE_CHECKING:
    from weldlife_workbooks.assessment.groups import Groups
    from weldlife_workbooks.tables.reading import Reading
    from weldlife_workbooks.tables.table import Table


class Scope(Enum):
    WORKBOOK = auto()
    """No other workbook is known."""
    REMEMBERED = auto()
    """No other workbook is read, but those of earlier runs are known."""
    FLEET = auto()


_ONLY_THIS = {
    Scope.WORKBOOK: message(
        "family-one-workbook",
        "only this workbook was seen: cracks of its Family in other workbooks are not counted",
    ),
    Scope.REMEMBERED: message(
        "family-one-workbook-now",
        "only this workbook was seen in this run: new cracks of its Family in other workbooks "
        "are not counted",
    ),
}
_FAULTS = {
    Subject.JOINTS: (Gravity.ERROR, Gravity.PROBLEM),
    Subject.INSPECTIONS: (Gravity.ERROR, Gravity.PROBLEM, Gravity.DOUBT),
}
"""The remarks that may cost a finding. A joint's doubt may come from its sisters."""


@dataclass(frozen=True)
class Families:
    """What one reading of a workbook says of its families."""

    named: tuple[Family, ...] = ()
    findings: tuple[Finding, ...] = ()
    whole: bool = True
    """Whether its joints and its log were read without a fault, so that no finding is missing."""


@dataclass(frozen=True)
class Known:
    """What a run knows of one family. Each finding names its workbook."""

    findings: tuple[Finding, ...] = ()
    kept: tuple[Finding, ...] = ()
    """From earlier readings. These count in their own workbook too, which no longer shows them."""
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Sisters:
    """What a run tells one workbook. Families are by their `name_key`."""

    workbook: str = ""
    scope: Scope = Scope.WORKBOOK
    known: Mapping[str, Known] = field(default_factory=dict)
    marks: Mapping[str, int] = field(default_factory=dict)
    """A family's mark changes whenever what is told of it does. It is 0 if nothing is told."""

    def mark(self, named: Iterable[Family]) -> str:
        """Of all that the results of a workbook with these families take from the run."""
        marks = sorted((family.key, self.marks.get(family.key, 0)) for family in named)
        return hashlib.sha256(ascii((self.scope, marks)).encode()).hexdigest() if marks else ""

    def findings(self, names: Iterable[str]) -> list[Finding]:
        """Those of other workbooks, with each family spelt as in `names`."""
        findings = []
        for name in dict.fromkeys(names):
            if name and (known := self.known.get(name_key(name))):
                others = (each for each in known.findings if each.workbook != self.workbook)
                findings += [
                    each if each.family == name else replace(each, family=name)
                    for each in (*others, *known.kept)
                ]
        return findings


def names_in(table: "Table") -> list[str]:
    """Each row's family: its own, or that of a title block. A word such as n/a is none."""
    names = inputs.keywords(table, "family", {})
    nothing = {name for name in set(names) if name == "0" or says_nothing(name)}
    return ["" if name in nothing else name for name in names]


def named_in(table: "Table") -> tuple[Family, ...]:
    rows: Counter[str] = Counter()
    first: dict[str, int] = {}
    names = names_in(table)
    keys = {name: name_key(name) for name in set(names) if name}
    for i, name in enumerate(names) if keys else ():
        if name:
            rows[keys[name]] += 1
            first.setdefault(keys[name], i)
    cells = ((key, i, inputs.source(table, "family", i, "")) for key, i in first.items())
    return tuple(Family(names[i], rows[key], at.sheet, at.cell) for key, i, at in cells)


def is_whole(reading: "Reading") -> bool:
    """Ask before the engine's remarks are told, for those may be about other workbooks."""
    sources = (kinds.JOINTS, kinds.INSPECTIONS, kinds.MEASUREMENTS)
    tables = [reading.tables[kind] for kind in sources if kind in reading.tables]
    return not reading.problems and not any(t.problems or t.doubted.any() for t in tables)


def found(named: tuple[Family, ...], result: Assessment | None, was_read: bool) -> Families:
    if result is None:
        return Families(whole=False)
    faulty = any(each.gravity in _FAULTS.get(each.subject, ()) for each in result.remarks)
    has_joints = result.joints is not None
    return Families(named, tuple(result.findings), was_read and has_joints and not faulty)


def remarks(nodes: "Groups", named: tuple[Family, ...], sisters: Sisters) -> Iterator[Remark]:
    """How far the evidence of a family reaches, beside its joints, their nodes and their dates."""
    if not named:
        return
    rows_of: dict[str, list[int]] = {}
    for i, name in enumerate(names_in(nodes.table)):
        rows_of.setdefault(name, []).append(i)
    rows_of.pop("", None)
    misspelt = family_names.warnings(named) if sisters.scope is Scope.WORKBOOK else {}
    noted: dict[str, list[int]] = {}
    for name, rows in rows_of.items():
        key = name_key(name)
        notes = (misspelt.get(key), *sisters.known.get(key, Known()).notes)
        for note in filter(None, (*notes, _ONLY_THIS.get(sisters.scope))):
            noted.setdefault(note, []).extend(rows)
    for note, rows in noted.items():
        owners = np.unique(nodes.index[rows])
        yield Remark(Subject.JOINTS, np.array(rows), Gravity.NOTE, note)
        for subject in (Subject.NODES, Subject.OUTLOOK):
            yield Remark(subject, owners[owners < nodes.size], Gravity.NOTE, note)
