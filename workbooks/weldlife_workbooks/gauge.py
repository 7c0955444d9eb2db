"""Turn a strain-gauge record into a Spectra table."""

import csv
import io
import re
from dataclasses import dataclass

import numpy as np

from weldlife.numerics import FloatArray
from weldlife.service import counting
from weldlife.validity import Findings
from weldlife_workbooks import results
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.files.sheet_xml import table_xml
from weldlife_workbooks.files.source import open_source
from weldlife_workbooks.files.styles import Styles
from weldlife_workbooks.files.workbook import Workbook
from weldlife_workbooks.problems import WorkbookError
from weldlife_workbooks.result_sheets import styled
from weldlife_workbooks.results import ResultTable
from weldlife_workbooks.tables.declaration import Column
from weldlife_workbooks.tables.kinds import SPECTRA
from weldlife_workbooks.tables.numbers import decimal_mark, looks_numeric
from weldlife_workbooks.tables.spelling import fold, folded, is_blank, words
from weldlife_workbooks.tables.units import STRESS
from weldlife_workbooks.tables.values import Notation, read_numbers

MICROSTRAIN = "microstrain"
_MICROSTRAIN = folded("microstrain|microstrains|µε|με|ue|ustrain|µstrain|µm/m|um/m|мкм/м|ЕОД|мкε")
_TIME = folded("time|t|s|sec|seconds|timestamp|date|n|no|index|sample|время|дата")
_SAMPLE = Column("sample", "the sample", "", "")
_PLAIN = re.compile(r"[-+0-9.eE \n]*")


@dataclass(frozen=True)
class Record:
    column: str
    stress: FloatArray


def read_record(
    name: str, data: bytes, column: str | None, unit: str | None, modulus: float
) -> Record:
    """`column` is a header or a number from 1. `unit` is needed if the header names none."""
    sheet = open_source(name, data).sheets[0]
    start = next((i for i, row in enumerate(sheet.rows) if _is_data(row)), None)
    if start is None:
        raise WorkbookError(f"{name} has no rows of numbers")
    above = sheet.rows[max(start - 2, 0) : start]
    if len(above) == 2 and sum(map(bool, above[0])) < sum(map(bool, above[1])):
        above = above[1:]
    titles = [" ".join(str(row[j]) for row in above).strip() for j in range(len(sheet.rows[start]))]
    j = _chosen(sheet, start, titles, column)
    named, given = _factor(titles[j], modulus), _factor(unit or "", modulus)
    if named and given and named != given:
        raise WorkbookError(f'the header "{titles[j]}" names another unit than {unit}')
    factor = given if unit else named
    if not factor:
        raise WorkbookError(
            f'the unit of "{titles[j]}" is not known: give --unit {MICROSTRAIN}, {STRESS.accepted}'
        )
    return Record(titles[j] or f"column {j + 1}", _samples(sheet, start, j) * factor)


def _is_data(row: list[object]) -> bool:
    """Numbers, with at most a time stamp beside them."""
    filled = [cell for cell in row if not is_blank(cell)]
    return bool(filled) and all(
        not isinstance(c, str) or looks_numeric(c) or c[0].isdigit() for c in filled
    )


def _chosen(sheet: Sheet, start: int, titles: list[str], column: str | None) -> int:
    used = [j for j, cell in enumerate(sheet.rows[start]) if not is_blank(cell) or titles[j]]
    if column and column.isdecimal():
        found = [j for j in used if sheet.column_numbers[j] == int(column)]
    elif column:
        found = [j for j in used if fold(titles[j]) == fold(column)]
        found = found or [
            j
            for j in used
            if fold(titles[j].split(",")[0].split("(")[0].split("[")[0]) == fold(column)
        ]
    else:
        found = [j for j in used if not (words(titles[j]) and words(titles[j])[0][0] in _TIME)]
    if len(found) != 1:
        listed = ", ".join(f"{sheet.column_numbers[j]} ({titles[j] or 'no header'})" for j in used)
        raise WorkbookError(f"choose one column with --column: {listed}")
    return found[0]


def _factor(text: str, modulus: float) -> float | None:
    """MPa for one of the unit that ends a text."""
    parts = [word for word, _ in words(text)]
    for start in range(len(parts)):
        if "".join(parts[start:]) in _MICROSTRAIN:
            return modulus * 1e-6
        if factor := STRESS.factor(parts[start:]):
            return factor
    return None


def _samples(sheet: Sheet, start: int, j: int) -> FloatArray:
    end = len(sheet.rows)
    while all(map(is_blank, sheet.rows[end - 1])):
        end -= 1
    cells = [row[j] for row in sheet.rows[start:end]]
    if sheet.delimiter:
        text = "\n".join(cells)
        if sheet.delimiter != "," and "." not in text:
            text = text.replace(",", ".")
        try:
            if (
                _PLAIN.fullmatch(text)
                and np.isfinite(quick := np.array(text.split("\n"), float)).all()
            ):
                return quick
        except ValueError:
            pass
    mark = decimal_mark(cell for cell in cells if isinstance(cell, str))
    values, faults = read_numbers(cells, _SAMPLE, Notation(decimal_mark=mark))
    for i in np.flatnonzero(np.isnan(values)).tolist():
        cause = faults[i].cause if i in faults else "is blank: a gap would join unrelated loads"
        raise WorkbookError(f"{sheet.address(start + i, j)}: the sample {cause}")
    return values


def spectrum(
    record: Record, name: str, repeats_per_year: float, bins: int, language: str
) -> ResultTable:
    with Findings():
        cycles = counting.count(record.stress)
    if not len(cycles.ranges):
        raise WorkbookError(f'"{record.column}" is constant: it has no cycles')
    ranges, counts = counting.blocks(cycles, bins)
    values = ([name] * len(ranges), ranges, counts * repeats_per_year)
    forms = (results.TEXT, results.FACTOR, "#,##0.0")
    titles = (column.title(language) for column in SPECTRA.columns)
    return ResultTable(
        SPECTRA.name, dict(zip(titles, zip(forms, values, strict=True), strict=True))
    )


def as_file(table: ResultTable, suffix: str) -> bytes:
    if suffix.lower() == ".csv":
        text = io.StringIO()
        csv.writer(text).writerows([list(table.columns), *(r.values() for r in table.records())])
        return text.getvalue().encode("utf-8-sig")
    book, file = Workbook.blank(), io.BytesIO()
    styles = Styles(book)
    book.add_sheet(table.name, table_xml(styled(table), styles, book.namespace))
    styles.save()
    book.package.zip(file)
    return file.getvalue()
