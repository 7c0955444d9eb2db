"""The results of all workbooks as ranked tables, and summary.xlsx."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from weldlife_workbooks import results
from weldlife_workbooks.files.workbook import Workbook
from weldlife_workbooks.report import actions
from weldlife_workbooks.report.sections import SECTIONS, Section, risk
from weldlife_workbooks.results import ResultTable
from weldlife_workbooks.results.sheets import add_results
from weldlife_workbooks.state.history import Entry
from weldlife_workbooks.state.records import Record

_MOST_ROWS = 250_000


@dataclass
class Summary:
    records: list[Record]
    ranked: dict[str, ResultTable]
    """The sections that have rows, by name."""
    changed: list[list[str]]
    runs: list[Entry]
    """This run, then the ones before it."""

    @cached_property
    def actions(self) -> ResultTable:
        failed = [(label(r), r.problems) for r in self.records if r.problems]
        return actions.needing_action(self.ranked, failed)

    @cached_property
    def problems(self) -> ResultTable:
        rows = [(label(r), p.sheet, p.cell, p.message) for r in self.records for p in r.problems]
        return _table("Problems", ("Workbook", "Sheet", "Cell", "Message"), rows)

    @cached_property
    def changes(self) -> ResultTable:
        return _table("Changes", ("Workbook", "Change"), self.changed)

    @cached_property
    def workbooks(self) -> ResultTable:
        rows = [
            (
                label(r),
                r.status,
                len(r.problems),
                r.run,
                r.output_name if r.output_sha256 else "",
                exceeds(r),
            )
            for r in sorted(
                self.records, key=lambda r: (not exceeds(r), -results.STATUSES.index(r.status))
            )
        ]
        return _table(
            "Workbooks", ("Workbook", "Status", "Problems", "Run", "Result", "Exceeds"), rows
        )

    @cached_property
    def history(self) -> ResultTable:
        headers = ("Run", "Finished", "Version", "Workbooks", "Recomputed", "With problems")
        rows = [
            (
                e.run,
                e.finished,
                e.version,
                e.workbooks,
                e.recomputed,
                e.with_problems,
                e.nodes_exceeding,
            )
            for e in self.runs
        ]
        return _table("History", (*headers, "Nodes exceeding"), rows)


def label(record: Record) -> str:
    """The input's name, with its output's where a clash of names made that differ."""
    usual = record.output_name in (record.name, f"{record.name}.xlsx")
    return record.name if usual else f"{record.name} → {record.output_name}"


def exceeds(record: Record) -> bool:
    """Whether any result of a workbook is past its limit."""
    return any(True in part["Exceeds"][1] for part in record.sections.values() if "Exceeds" in part)


def _table(name: str, headers: Sequence[str], rows: Sequence[Sequence[Any]]) -> ResultTable:
    columns: dict[str, tuple[str, Any]] = {}
    for j, header in enumerate(headers):
        values = [row[j] for row in rows]
        if values and isinstance(values[0], bool):
            columns[header] = results.TRUTH, values
        elif values and isinstance(values[0], int):
            columns[header] = results.WHOLE, np.array(values, float)
        else:
            columns[header] = results.TEXT, values
    return ResultTable(name, columns)


def merge(records: list[Record]) -> dict[str, ResultTable]:
    tables = {s.name: _merged(s, [r for r in records if s.name in r.sections]) for s in SECTIONS}
    return {name: table for name, table in tables.items() if table}


def _merged(section: Section, records: list[Record]) -> ResultTable | None:
    if not records:
        return None
    parts = [record.sections[section.name] for record in records]
    names = [[label(r)] * len(part["Status"][1]) for r, part in zip(records, parts, strict=True)]
    table = ResultTable(section.name, {"Workbook": (results.TEXT, list(chain(*names)))})
    for column, (number_format, _) in parts[0].items():
        values: Any = list(chain.from_iterable(part[column][1] for part in parts))
        if number_format == results.DATE:
            values = [date.fromisoformat(day) if day else None for day in values]
        elif number_format not in (results.TEXT, results.TRUTH):
            values = np.array(values, dtype=float)
        table.columns[column] = (number_format, values)
        if column == "Allowed probability" and section.name == "Nodes":
            table.columns["Q / allowed"] = (results.FACTOR, risk(table))
    if not section.rank:
        return table
    exceeds = table["Exceeds"] if "Exceeds" in table.columns else [False] * len(table)
    return table.take(np.lexsort((section.rank(table), ~np.array(exceeds, dtype=bool))))


def workbook(summary: Summary) -> bytes:
    tables = [
        summary.actions,
        *summary.ranked.values(),
        summary.problems,
        summary.changes,
        summary.workbooks,
    ]
    entry = summary.runs[0]
    facts = [
        ("Version", entry.version),
        ("Run", str(entry.run)),
        ("Finished", entry.finished),
        *(
            (name.replace("_", " ").capitalize(), str(value))
            for name, value in entry.settings.items()
        ),
        *(
            (table.name, f"only the first {_MOST_ROWS} of {len(table)} rows are listed")
            for table in tables
            if len(table) > _MOST_ROWS
        ),
    ]
    book = Workbook.blank()
    add_results(
        book, [*(table.head(_MOST_ROWS) for table in tables), summary.history], facts, set()
    )
    return book.package.as_bytes()
