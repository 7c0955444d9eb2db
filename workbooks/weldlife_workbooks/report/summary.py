"""The results of all workbooks as ranked tables, and summary.xlsx."""

from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property
from itertools import chain

import numpy as np

from weldlife.messages import ENGLISH, Message, message
from weldlife.released import keep_names
from weldlife_workbooks import results
from weldlife_workbooks.files.workbook import Workbook
from weldlife_workbooks.report import actions
from weldlife_workbooks.report.sections import SECTIONS, kind_of
from weldlife_workbooks.results import (
    ResultColumn,
    ResultKind,
    ResultTable,
    Section,
    columns,
    formats,
    not_used,
    run_info,
)
from weldlife_workbooks.results.not_used import NotUsed
from weldlife_workbooks.results.sheets import add_results
from weldlife_workbooks.state.absences import Absence, Cause
from weldlife_workbooks.state.history import Entry
from weldlife_workbooks.state.jobs import Job, PassedOver
from weldlife_workbooks.state.recent_changes import Recent
from weldlife_workbooks.state.records import Record

keep_names(__name__)

_MOST_ROWS = 250_000
_RUN = ResultColumn("Run", message("result-run", "Run"), results.WHOLE)
_FINISHED = ResultColumn("Finished", message("result-finished", "Finished"))
_PROBLEMS = ResultKind(
    "Problems",
    message("sheet-problems", "Problems"),
    (columns.WORKBOOK, columns.SHEET, columns.CELL, columns.MESSAGE),
)
_NOT_USED = ResultKind(
    "Not used",
    not_used.TITLE,
    (
        *_PROBLEMS.columns,
        ResultColumn(
            "Doubt",
            message("result-doubt", "In doubt"),
            results.TRUTH,
            colours={True: columns.STATUS.colours[results.INCOMPLETE]},
        ),
    ),
)
_CHANGES = ResultKind(
    "Changes",
    message("summary-changes", "Changes"),
    (columns.WORKBOOK, ResultColumn("Change", message("result-change", "Change"), prose=True)),
)
_FAMILIES = ResultKind(
    "Families", message("summary-families", "Families"), (columns.WORKBOOK, columns.MESSAGE)
)
_PASSED_OVER = ResultKind(
    "Passed over",
    message("summary-passed-over", "Passed over"),
    (
        ResultColumn("Path", message("result-path", "File or folder"), widest=60),
        ResultColumn("Why", message("result-why", "Why"), prose=True),
    ),
)
_WORKBOOKS = ResultKind(
    "Workbooks",
    message("summary-workbooks", "Workbooks"),
    (
        columns.WORKBOOK,
        columns.STATUS,
        ResultColumn("Problems", message("result-problems", "Problems"), results.WHOLE),
        _RUN,
        ResultColumn("Result", message("result-result", "Result")),
        columns.EXCEEDS,
    ),
)
_HISTORY = ResultKind(
    "History",
    message("summary-history", "History"),
    (
        _RUN,
        _FINISHED,
        ResultColumn("Version", run_info.VERSION),
        ResultColumn("Workbooks", message("result-workbooks", "Workbooks"), results.WHOLE),
        ResultColumn("Recomputed", message("result-recomputed", "Recomputed"), results.WHOLE),
        ResultColumn(
            "With problems", message("result-with-problems", "With problems"), results.WHOLE
        ),
        ResultColumn(
            "Nodes exceeding", message("result-nodes-exceeding", "Nodes exceeding"), results.WHOLE
        ),
    ),
)


@dataclass
class Summary:
    records: list[Record]
    ranked: dict[str, ResultTable]
    """The sections that have rows, by name."""
    changed: list[list[str]]
    runs: list[Entry]
    """This run, then the ones before it."""
    skipped: list[PassedOver] = field(default_factory=list)
    absent: list[Absence] = field(default_factory=list)
    """The workbooks of earlier runs that this run lacks."""
    notices: list[list[str]] = field(default_factory=list)
    """Pairs of a workbook and what the run says about its families."""
    earlier: Recent = field(default_factory=Recent)
    """The changes of the runs before this one."""

    @property
    def language(self) -> str:
        return str(self.runs[0].settings.get("language", ENGLISH))

    @property
    def day(self) -> date:
        """The day that the run judged for."""
        return self.runs[0].day

    @property
    def departed(self) -> list[Absence]:
        """The workbooks that the last summary had, and this one has under no name."""
        return [each for each in self.absent if each.is_new and each.cause is not Cause.OTHER_NAME]

    @cached_property
    def actions(self) -> ResultTable:
        return actions.needing_action(self.ranked, {label(r): r for r in self.records})

    @cached_property
    def problems(self) -> ResultTable:
        return _PROBLEMS.table_of_rows(
            [
                {"Workbook": label(r), "Sheet": p.sheet, "Cell": p.cell, "Message": p.message}
                for r in self.records
                for p in r.problems
            ]
        )

    @cached_property
    def unused(self) -> list[tuple[str, NotUsed]]:
        """Each with its workbook, the doubts first."""
        pairs = [(label(record), entry) for record in self.records for entry in record.not_used]
        return sorted(pairs, key=lambda pair: not pair[1].doubt)

    @property
    def doubts(self) -> int:
        """How many of `unused` may be inputs."""
        return sum(entry.doubt for _, entry in self.unused)

    @cached_property
    def not_used(self) -> ResultTable:
        return _NOT_USED.table_of_rows(
            [
                {
                    "Workbook": name,
                    "Sheet": e.sheet,
                    "Cell": e.cell,
                    "Message": e.message,
                    "Doubt": e.doubt,
                }
                for name, e in self.unused
            ]
        )

    @cached_property
    def changes(self) -> ResultTable:
        return _CHANGES.table_of_rows([{"Workbook": b, "Change": c} for b, c in self.changed])

    @cached_property
    def families(self) -> ResultTable:
        return _FAMILIES.table_of_rows([{"Workbook": b, "Message": m} for b, m in self.notices])

    @cached_property
    def passed_over(self) -> ResultTable:
        return _PASSED_OVER.table_of_rows([{"Path": p.name, "Why": p.reason} for p in self.skipped])

    @cached_property
    def workbooks(self) -> ResultTable:
        rows = [
            {
                "Workbook": label(record),
                "Status": record.status,
                "Problems": len(record.problems),
                "Run": record.run,
                "Result": record.output_name if record.output_sha256 else "",
                "Exceeds": exceeds(record) if record.output_sha256 else None,
            }
            for record in sorted(self.records, key=lambda r: -results.STATUSES.index(r.status))
        ]
        return _WORKBOOKS.table_of_rows(sorted(rows, key=lambda row: not row["Exceeds"]))

    @cached_property
    def history(self) -> ResultTable:
        return _HISTORY.table_of_rows(
            [
                {
                    "Run": entry.run,
                    "Finished": finished(entry),
                    "Version": entry.version,
                    "Workbooks": entry.workbooks,
                    "Recomputed": entry.recomputed,
                    "With problems": entry.with_problems,
                    "Nodes exceeding": entry.nodes_exceeding,
                }
                for entry in self.runs
            ]
        )


def label(record: Record | Job) -> str:
    """The input's name, with its output's where a clash of names made that differ."""
    usual = record.output_name in (record.name, f"{record.name}.xlsx")
    return record.name if usual else f"{record.name} → {record.output_name}"


def exceeds(record: Record) -> bool:
    """Whether any result of a workbook is past its limit."""
    return any(True in part["Exceeds"][1] for part in record.sections.values() if "Exceeds" in part)


def finished(entry: Entry) -> str:
    try:
        return formats.moment(datetime.fromisoformat(entry.finished.removesuffix(" UTC")))
    except ValueError:
        return entry.finished


def merge(records: list[Record]) -> dict[str, ResultTable]:
    having = {section: [r for r in records if section.name in r.sections] for section in SECTIONS}
    return {section.name: _merged(section, some) for section, some in having.items() if some}


def _merged(section: Section, records: list[Record]) -> ResultTable:
    """Rows that exceed come first, whatever their rank."""
    kind, parts = kind_of(section), [record.sections[section.name] for record in records]
    names = [[label(r)] * len(part["Status"][1]) for r, part in zip(records, parts, strict=True)]
    values = {"Workbook": list(chain.from_iterable(names))}
    for column in (c for c in kind.columns if c.key != "Workbook" and c not in section.derived):
        blank = "" if column.number_format == formats.TEXT else None
        # A record of an earlier release may lack a column.
        each = (
            p[column.key][1] if column.key in p else [blank] * len(p["Status"][1]) for p in parts
        )
        values[column.key] = column.filled(list(chain.from_iterable(each)))
    stored = ResultTable(section.name, {key: ("", column) for key, column in values.items()})
    table = kind.table(values | {c.key: derive(stored) for c, derive in section.derived.items()})
    if not section.rank:
        return table
    within = ~np.array(values.get("Exceeds", [False] * len(table)), dtype=bool)
    return table.take(np.lexsort((section.rank(table), within)))


def workbook(summary: Summary) -> bytes:
    left_out = filter(None, (summary.families, summary.not_used, summary.passed_over))
    lists = [summary.problems, *left_out, summary.changes, summary.workbooks]
    tables = [summary.actions, *summary.ranked.values(), *lists]
    entry = summary.runs[0]
    facts: list[tuple[str, str]] = [
        (run_info.VERSION, entry.version),
        (_RUN.header, str(entry.run)),
        (_FINISHED.header, finished(entry)),
    ]
    for key, value in (entry.settings | {"as_of": summary.day}).items():
        facts.append(run_info.setting(key, value))
    facts += [(table.sheet, _cut_short(len(table))) for table in tables if len(table) > _MOST_ROWS]
    book = Workbook.blank()
    shown = [*(table.head(_MOST_ROWS) for table in tables), summary.history]
    add_results(book, shown, facts, set(), summary.language)
    return book.package.as_bytes()


def _cut_short(rows: int) -> Message:
    return message(
        "summary-cut-short",
        "only the first {most} of {rows} rows are listed",
        most=_MOST_ROWS,
        rows=rows,
    )
