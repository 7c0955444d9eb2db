"""Count a record's cycles, and write them as a Spectra table."""

import csv
import io

from weldlife.messages import message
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


def spectrum(
    record: Record, name: str, repeats_per_year: float, bins: int, language: str
) -> ResultTable:
    with Findings():
        cycles = counting.count(record.stress)
    if not len(cycles.ranges):
        raise WorkbookError(
            message(
                "gauge-constant", '"{column}" is constant: it has no cycles', column=record.column
            )
        )
    ranges, counts = counting.blocks(cycles, bins)
    values = ([name] * len(ranges), ranges, counts * repeats_per_year)
    forms = (results.TEXT, results.FACTOR, "#,##0.0")
    titles = (
        column.title(language) for column in SPECTRA.columns if column.key in SPECTRA.required_keys
    )
    return ResultTable(
        _SHEET.of(language), dict(zip(titles, zip(forms, values, strict=True), strict=True))
    )


def as_file(table: ResultTable, suffix: str) -> bytes:
    if suffix.lower() == ".csv":
        text = io.StringIO()
        csv.writer(text).writerows([list(table.columns), *(r.values() for r in table.records())])
        return text.getvalue().encode("utf-8-sig")
    book = Workbook.blank()
    styles = Styles(book)
    book.add_sheet(table.name, table_xml(styled(table), styles, book.namespace))
    styles.save()
    return book.package.as_bytes()
