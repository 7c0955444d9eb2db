"""What a record holds of its structure for the fleet page, beyond its rows of the summary."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from weldlife.messages import worded
from weldlife_workbooks.report.sections import messages_in
from weldlife_workbooks.results import ResultTable
from weldlife_workbooks.results.headline import headline
from weldlife_workbooks.state.records import Record
from weldlife_workbooks.tables.kinds.inspections import INSPECTION_RESULTS
from weldlife_workbooks.tables.kinds.joints import PLAN_RESULTS

LOGGED = ("Date", "Node", "Joint", "Method", "Result", "Inspector", "Credit")
_MOST_LOGGED = 1000


@dataclass(frozen=True)
class Portrait:
    """A record of an earlier release, or of a workbook that failed, has an empty one."""

    name: str = ""
    conclusion: list[str] = field(default_factory=list)
    families: Mapping[str, list[str]] = field(default_factory=dict)
    """By the node's name."""
    planned: Mapping[str, Mapping[str, list[str]]] = field(default_factory=dict)
    """Days in ISO form, by sheet and node."""
    log: list[list[Any]] = field(default_factory=list)
    """The newest entries first, each with the values of `LOGGED`."""
    log_length: int = 0

    @classmethod
    def of(cls, record: Record) -> "Portrait":
        return cls(**record.portrait)


def portray(
    name: str,
    families: Mapping[str, list[str]],
    tables: Sequence[ResultTable],
    status: str,
    day: date,
    language: str,
) -> Portrait:
    """The tables must still hold messages, not their wording."""
    by_name = {table.name: table for table in tables}
    log = _log(by_name.get(INSPECTION_RESULTS.key), language)
    return Portrait(
        name,
        [worded(line, language) for line in headline(tables, status, day).lines],
        families,
        _planned(by_name.get(PLAN_RESULTS.key)),
        log[:_MOST_LOGGED],
        len(log),
    )


def _planned(plan: ResultTable | None) -> dict[str, dict[str, list[str]]]:
    planned: dict[str, dict[str, list[str]]] = {}
    if not plan:
        return planned
    for sheet, node, text in zip(plan["Sheet"], plan["Node"], plan["Planned dates"], strict=True):
        if text:
            days = (each.parameters.get("day") for each in messages_in(text))
            planned.setdefault(sheet, {})[node] = [day.isoformat() for day in days if day]
    return planned


def _log(table: ResultTable | None, language: str) -> list[list[Any]]:
    if not table:
        return []
    rows = zip(*map(table.in_language(language).plain, LOGGED), strict=True)
    return sorted(map(list, rows), key=lambda row: row[0] or "", reverse=True)
