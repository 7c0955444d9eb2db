"""Write a Spectra table with the account of its record."""

from collections.abc import Sequence
from pathlib import Path

from weldlife.messages import message, worded
from weldlife_workbooks.files import atomic
from weldlife_workbooks.files.sheet_xml import table_xml
from weldlife_workbooks.files.styles import Styles
from weldlife_workbooks.gauge.overview import account_columns
from weldlife_workbooks.gauge.spectrum import as_file, as_workbook
from weldlife_workbooks.results import ResultTable

_LIFTS_SHEET = message("lifts-sheet-record", "Record of lifts")


def write_csv(
    target: Path, table: ResultTable, account: Sequence[str], must_tell: bool, language: str
) -> None:
    """A CSV file has no room for the account, so it goes beside it. An old one is replaced."""
    atomic.write(target, as_file(table, target.suffix))
    beside = target.with_name(f"{target.name}.notes.txt")
    if must_tell or beside.exists():
        notes = "".join(f"{worded(line, language)}\r\n" for line in account)
        atomic.write(beside, notes.encode("utf-8-sig"))


def write_lifts(
    target: Path, table: ResultTable, doubts: Sequence[str], facts: Sequence[str], language: str
) -> None:
    if target.suffix.lower() == ".csv":
        write_csv(target, table, [*doubts, *facts], True, language)
        return
    book = as_workbook(table)
    styles, account = Styles(book), account_columns(doubts, facts, language)
    book.add_sheet(_LIFTS_SHEET.of(language), table_xml(account, styles, book.namespace))
    styles.save()
    atomic.write(target, book.package.as_bytes())
