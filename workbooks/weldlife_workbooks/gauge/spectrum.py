"""Counted cycles as a Spectra table, and that table as a file."""

import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from weldlife.messages import message
from weldlife.numerics import FloatArray
from weldlife.service import counting
from weldlife.validity import Findings
from weldlife_workbooks import results
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.files.sheet_xml import table_xml
from weldlife_workbooks.files.styles import Styles
from weldlife_workbooks.files.workbook import Workbook
from weldlife_workbooks.gauge.record import Record
from weldlife_workbooks.results import ResultTable
from weldlife_workbooks.results.sheets import styled
from weldlife_workbooks.tables.kinds import SPECTRA

_SHEET = message("gauge-sheet", "Spectra")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


@dataclass(frozen=True)
class Spectrum:
    name: str
    ranges: FloatArray
    yearly: FloatArray
    repeats: float


def binned(cycles: counting.Cycles, column: str, name: str, repeats: float, bins: int) -> Spectrum:
    if not len(cycles.ranges):
        raise WorkbookError(
            message("gauge-constant", '"{column}" is constant: it has no cycles', column=column)
        )
    ranges, counts = counting.blocks(cycles, bins)
    return Spectrum(name, ranges, counts * repeats, repeats)


def table_of(spectra: Sequence[Spectrum], language: str) -> ResultTable:
    columns = {
        "spectrum": (results.TEXT, [each.name for each in spectra for _ in each.ranges]),
        "stress_range": (results.FACTOR, np.concatenate([each.ranges for each in spectra])),
        "cycles_per_year": ("#,##0.0", np.concatenate([each.yearly for each in spectra])),
    }
    return spectra_table(columns, language)


def spectra_table(columns: Mapping[str, tuple[str, Any]], language: str) -> ResultTable:
    """`columns` gives a number format and the values, by the key of a column of Spectra."""
    titled = {SPECTRA.by_key[key].title(language): column for key, column in columns.items()}
    return ResultTable(_SHEET.of(language), titled)


def spectrum(
    record: Record, name: str, repeats_per_year: float, bins: int, language: str
) -> ResultTable:
    with Findings():
        cycles = counting.count(record.stress, recurring=True)
    return table_of([binned(cycles, record.column, name, repeats_per_year, bins)], language)


def as_file(table: ResultTable, suffix: str) -> bytes:
    if suffix.lower() == ".csv":
        text = io.StringIO()
        rows = (map(_as_text, row.values()) for row in table.records())
        csv.writer(text).writerows([list(table.columns), *rows])
        return text.getvalue().encode("utf-8-sig")
    return as_workbook(table).package.as_bytes()


def as_workbook(table: ResultTable) -> Workbook:
    book = Workbook.blank()
    styles = Styles(book)
    book.add_sheet(table.name, table_xml(styled(table), styles, book.namespace))
    styles.save()
    return book


def _as_text(value: object) -> object:
    """An apostrophe keeps a spreadsheet from taking a name for a formula."""
    is_like_formula = isinstance(value, str) and value.lstrip(" ").startswith(_FORMULA_STARTS)
    return f"'{value}" if is_like_formula else value
