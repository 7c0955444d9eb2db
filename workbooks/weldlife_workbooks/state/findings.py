"""The last findings of each workbook that names a family.

Unlike a record, this is no cache: it is all that is left of a workbook that cannot be read.
"""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import Any

from weldlife.assessment import Finding
from weldlife_workbooks.assessment.families import Families
from weldlife_workbooks.assessment.family_names import Family
from weldlife_workbooks.files import atomic
from weldlife_workbooks.state.jobs import STATE_FOLDER

FORMAT_VERSION = 1


class Reading(StrEnum):
    """How the last run read a workbook."""

    WHOLE = "whole"
    PART = "part"
    FAILED = "failed"
    ABSENT = "absent"


@dataclass(frozen=True)
class Entry:
    workbook: str
    """As the summary names it."""
    source: str
    reading: Reading
    named: tuple[Family, ...] = ()
    findings: tuple[Finding, ...] = ()
    kept: tuple[Finding, ...] = ()
    """Findings of earlier readings that the last one did not give."""


@dataclass(frozen=True)
class Memory:
    entries: Mapping[str, Entry] = field(default_factory=dict)
    """By the name of the output, in lower case."""
    run: int = 0
    """The number of the run that last changed it."""
    news: list[list[str]] = field(default_factory=list)
    """Pairs of a workbook and the cracks that it lost in that run."""
    damaged: bool = False


def _path(out: Path) -> Path:
    return out / STATE_FOLDER / "findings.json"


def load(out: Path) -> Memory:
    """Raises `OSError` if the file is there and cannot be opened, so that it is not replaced."""
    try:
        stored = json.loads(_path(out).read_bytes())
        if stored["format"] != FORMAT_VERSION:
            return Memory(damaged=True)
        entries = {key: _entry(each) for key, each in stored["workbooks"].items()}
        return Memory(entries, int(stored["run"]), [[b, line] for b, line in stored["news"]])
    except FileNotFoundError:
        return Memory()
    except (ValueError, TypeError, KeyError, AttributeError):
        return Memory(damaged=True)


def save(out: Path, memory: Memory) -> None:
    stored = {"run": memory.run, "news": memory.news, "workbooks": _plain_entries(memory.entries)}
    atomic.write(_path(out), json.dumps({"format": FORMAT_VERSION, **stored}).encode())


def are_same(first: Mapping[str, Entry], second: Mapping[str, Entry]) -> bool:
    """As text, in which a NaN equals itself."""
    return json.dumps(_plain_entries(first)) == json.dumps(_plain_entries(second))


def plain(families: Families) -> dict[str, Any]:
    """As a record holds them."""
    return {
        "named": list(map(vars, families.named)),
        "findings": plain_findings(families.findings),
        "whole": families.whole,
    }


def families_of(stored: Mapping[str, Any]) -> Families:
    return Families(named_in(stored), _findings(stored["findings"]), stored["whole"])


def named_in(stored: Mapping[str, Any]) -> tuple[Family, ...]:
    return tuple(Family(**each) for each in stored["named"])


def plain_findings(findings: Iterable[Finding]) -> list[dict[str, Any]]:
    return [vars(each) | {"day": each.day and each.day.isoformat()} for each in findings]


def _findings(stored: Iterable[dict[str, Any]]) -> tuple[Finding, ...]:
    return tuple(map(_finding, stored))


def _finding(stored: Mapping[str, Any]) -> Finding:
    fields = dict(stored)
    fields["day"] = fields["day"] and date.fromisoformat(fields["day"])
    return Finding(**fields)


def _plain_entries(entries: Mapping[str, Entry]) -> dict[str, Any]:
    return {
        key: vars(entry)
        | {
            "named": list(map(vars, entry.named)),
            "findings": plain_findings(entry.findings),
            "kept": plain_findings(entry.kept),
        }
        for key, entry in sorted(entries.items())
    }


def _entry(stored: Mapping[str, Any]) -> Entry:
    return Entry(
        stored["workbook"],
        stored["source"],
        Reading(stored["reading"]),
        named_in(stored),
        _findings(stored["findings"]),
        _findings(stored["kept"]),
    )
