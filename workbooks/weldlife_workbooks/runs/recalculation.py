"""Recalculate one workbook, from its bytes to those of its copy."""

import hashlib
from dataclasses import dataclass
from datetime import UTC, datetime

import weldlife
from weldlife_workbooks import results
from weldlife_workbooks.assessment import assess
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.files import xlsx
from weldlife_workbooks.files.problems import Problem, WorkbookError
from weldlife_workbooks.files.source import open_source
from weldlife_workbooks.formulas.refresh import Refresh
from weldlife_workbooks.results import Assessment, ResultTable
from weldlife_workbooks.results import sheets as result_sheets
from weldlife_workbooks.tables.kinds import KINDS
from weldlife_workbooks.tables.reading import read_tables

_PASSED_OVER_LISTED = 200


@dataclass
class Recalculation:
    """`output` is None if nothing could be computed."""

    assessment: Assessment
    problems: list[Problem]
    output: bytes | None

    @property
    def status(self) -> str:
        if self.output is None:
            return results.ERROR
        if self.problems:
            return results.INCOMPLETE
        return results.gravest(s for table in self.assessment.tables for s in table["Status"])


def recalculate(name: str, data: bytes, settings: Settings | None = None) -> Recalculation:
    """Raises `WorkbookError` if the file as a whole cannot be read."""
    settings = (settings or Settings()).on_fixed_day()
    source = open_source(name, data)
    earlier = result_sheets.earlier_results(source.sheets)
    formulas = Refresh(source.book, source.sheets, earlier, settings.day) if source.book else None
    sheets = [sheet for sheet in source.sheets if sheet.name not in earlier]
    reading = read_tables(sheets)
    assessment = assess(reading, settings)
    found = [*reading.problems, *(p for table in reading.tables.values() for p in table.problems)]
    if formulas:
        formulas.store({name for table in reading.tables.values() for name in table.sheet_names})
        assessment.tables += formulas.tables
        assessment.dated |= formulas.dated
        named = {(problem.sheet, problem.cell) for problem in found}
        found += [p for p in formulas.problems if (p.sheet, p.cell) not in named]
    problems = list(dict.fromkeys(found))
    if not assessment.tables:
        if not problems:
            raise WorkbookError(_nothing_found())
        return Recalculation(assessment, problems, None)

    dated = [("As of", str(settings.day)), ("Warn days", str(settings.warn_days))]
    facts = [
        ("Version", weldlife.__version__),
        ("Calculated", f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S} UTC"),
        ("Input", name),
        ("Input SHA-256", hashlib.sha256(data).hexdigest()),
        ("Node method", settings.node_method),
        ("Allowed probability", f"{settings.allowed_probability:g} unless a node gives its own"),
        *(dated if assessment.dated else []),
        ("Problems", str(len(problems))),
        *([] if source.book else [("Copied", "the input's values, without formulas or formats")]),
        *(("Passed over", str(row)) for row in reading.passed_over[:_PASSED_OVER_LISTED]),
    ]
    book = source.book or result_sheets.values_copy(sheets)
    waiting = formulas and formulas.waiting
    del source, sheets, reading, formulas  # a large workbook's cells are not needed while writing
    tables = assessment.tables + ([problem_table(problems)] if problems else [])
    result_sheets.add_results(book, tables, facts, earlier)
    if waiting:
        written = xlsx.read_sheets(book, book.worksheets)
        Refresh(book, written, set(), settings.day).store_readers_of(earlier)
    return Recalculation(assessment, problems, book.package.as_bytes())


def problem_table(problems: list[Problem]) -> ResultTable:
    columns = {
        "Sheet": [problem.sheet for problem in problems],
        "Cell": [problem.cell for problem in problems],
        "Message": [problem.message for problem in problems],
    }
    return ResultTable("Problems", {key: (results.TEXT, texts) for key, texts in columns.items()})


def _nothing_found() -> str:
    needs = (f"{kind.name}: {', '.join(map(kind.spell, kind.required))}" for kind in KINDS)
    return f"nothing to compute: no table with data. The headers needed are {'; '.join(needs)}"
