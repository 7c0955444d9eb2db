"""Recalculate one workbook, from its bytes to those of its copy."""

import hashlib
from dataclasses import dataclass, field
from datetime import UTC, datetime

import weldlife
from weldlife.messages import joined, message, verbatim
from weldlife.released import keep_names
from weldlife_workbooks import results
from weldlife_workbooks.assessment import assess_with_families
from weldlife_workbooks.assessment.families import Families, Sisters
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.files import xlsx
from weldlife_workbooks.files.problems import Problem, WorkbookError
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.files.source import open_source
from weldlife_workbooks.formulas.refresh import Refresh
from weldlife_workbooks.results import (
    Assessment,
    ResultKind,
    ResultTable,
    columns,
    formats,
    not_used,
    run_info,
    verdict_sheet,
)
from weldlife_workbooks.results import sheets as result_sheets
from weldlife_workbooks.results.not_used import NotUsed
from weldlife_workbooks.tables.kinds import KINDS
from weldlife_workbooks.tables.reading import Reading, columns_read, read_tables
from weldlife_workbooks.tables.structure_names import structure_names

keep_names(__name__)

__all__ = ["Recalculation", "recalculate"]

_PASSED_OVER = message("info-passed-over", "Passed over")
_COPIED = message("info-copied", "Copied")
_VALUES_ONLY = message("info-values-only", "the input's values, without formulas or formats")
_PROBLEMS = ResultKind(
    "Problems",
    message("sheet-problems", "Problems"),
    (columns.SHEET, columns.CELL, columns.MESSAGE),
)


@dataclass
class Recalculation:
    """`output` is None if nothing could be computed."""

    assessment: Assessment
    problems: list[Problem]
    output: bytes | None
    not_used: list[NotUsed] = field(default_factory=list)
    """The doubts come first."""
    inputs: tuple[list[Sheet], Reading] | None = None
    """The sheets and what was read from them, if they were asked for."""
    families: Families = field(default_factory=Families)
    structure: str = ""
    """Its name, if the workbook gives one."""
    node_families: dict[str, list[str]] = field(default_factory=dict)
    """The families of each node that has any."""

    @property
    def status(self) -> str:
        if self.output is None:
            return results.ERROR
        if self.problems:
            return results.INCOMPLETE
        statuses = {status for table in self.assessment.tables for status in table["Status"]}
        return results.gravest(statuses | {results.INCOMPLETE for e in self.not_used if e.doubt})


def recalculate(
    name: str,
    data: bytes,
    settings: Settings | None = None,
    keep_inputs: bool = False,
    sisters: Sisters | None = None,
) -> Recalculation:
    """Raises `WorkbookError` if the file as a whole cannot be read.

    `keep_inputs` keeps the input's cells and the engine's own results, which take much memory.
    `sisters` is what a run knows of other workbooks. Without it, this workbook stands alone.
    """
    settings = (settings or Settings()).on_fixed_day()
    source = open_source(name, data)
    earlier = run_info.earlier_results(source.sheets)
    formulas = source.book and Refresh(
        source.book, source.sheets, earlier, settings.day, columns_read
    )
    sheets = [sheet for sheet in source.sheets if sheet.name not in earlier]
    reading = read_tables([s for s in sheets if not verdict_sheet.is_one(s)], settings.own_columns)
    assessment, families = assess_with_families(reading, settings, sisters)
    inputs = (sheets, reading) if keep_inputs else None
    structure = "; ".join(structure_names(sheets, reading))
    node_families = _node_families(assessment)
    assessment.engine = assessment.engine if keep_inputs else None
    found = [*reading.problems, *(p for table in reading.tables.values() for p in table.problems)]
    if formulas:
        formulas.store({name for table in reading.tables.values() for name in table.sheet_names})
        assessment.tables += formulas.tables
        assessment.dated |= formulas.dated
        found += formulas.problems_beside(found)
    problems = list(dict.fromkeys(found))
    listed = not_used.listed(reading.unexplained, [*reading.own, *reading.passed_over])
    unused = not_used.unmarked(listed)
    if not assessment.tables:
        if not problems:
            raise WorkbookError(_nothing_found())
        return Recalculation(assessment, problems, None, unused, inputs)

    facts = _facts(name, data, settings, assessment.dated, len(problems))
    if not source.book:
        facts.append((_COPIED, _VALUES_ONLY))
    facts += [(not_used.IN_DOUBT if each.doubt else _PASSED_OVER, each.text) for each in listed]
    book = source.book or result_sheets.values_copy(sheets)
    waiting = formulas and formulas.waiting
    del source, sheets, reading, formulas  # a large workbook's cells are not needed while writing
    tables = assessment.tables + ([problem_table(problems)] if problems else [])
    status = Recalculation(assessment, problems, b"", unused).status
    verdict = verdict_sheet.Verdict(assessment.tables, status, settings.day, problems, unused)
    result_sheets.add_results(
        book, tables, facts, earlier, settings.language, assessment.charts, verdict
    )
    if waiting:
        written = xlsx.read_sheets(book, book.worksheets)
        Refresh(book, written, set(), settings.day, columns_read, earlier).store_readers_of(earlier)
    output = book.package.as_bytes()
    return Recalculation(
        assessment, problems, output, unused, inputs, families, structure, node_families
    )


def _node_families(assessment: Assessment) -> dict[str, list[str]]:
    engine = assessment.engine
    if not (engine and engine.nodes and engine.structure.joints):
        return {}
    names, families = engine.nodes.names, engine.structure.joints.family
    of_nodes: dict[str, list[str]] = {}
    pairs = zip(engine.nodes.groups.index.tolist(), families, strict=True)
    for node, family in dict.fromkeys(pairs):
        if family and node < len(names):
            of_nodes.setdefault(names[node], []).append(family)
    return of_nodes


def _facts(
    name: str, data: bytes, settings: Settings, dated: bool, problems: int
) -> list[tuple[str, str]]:
    allowed = message(
        "info-allowed-value",
        "{allowed:g} unless a node gives its own",
        allowed=settings.allowed_probability,
    )
    facts: list[tuple[str, str]] = [
        (run_info.VERSION, weldlife.__version__),
        (message("info-calculated", "Calculated"), formats.moment(datetime.now(UTC))),
        (message("info-input", "Input"), name),
        (message("info-input-sha", "Input SHA-256"), hashlib.sha256(data).hexdigest()),
        run_info.setting("node_method", settings.node_method),
        (run_info.SETTINGS["allowed_probability"], allowed),
        *run_info.own_columns(settings.own_columns),
    ]
    if dated:
        facts.append((run_info.SETTINGS["as_of"], verbatim("{day}", day=settings.day)))
        facts.append((run_info.SETTINGS["warn_days"], str(settings.warn_days)))
    return [*facts, (_PROBLEMS.sheet, str(problems))]


def problem_table(problems: list[Problem]) -> ResultTable:
    return _PROBLEMS.table_of_rows(
        [{"Sheet": p.sheet, "Cell": p.cell, "Message": p.message} for p in problems]
    )


def _nothing_found() -> str:
    needs = (
        verbatim(
            "{table}: {headers}",
            table=kind.title,
            headers=joined(map(kind.spell, kind.required), ", "),
        )
        for kind in KINDS
    )
    return message(
        "run-no-table",
        "nothing to compute: no table with data. The headers needed are {headers}",
        headers=joined(needs),
    )
