"""Put result tables into a workbook as styled sheets, in place of those of an earlier run."""

import re
from collections.abc import Iterable
from itertools import count
from typing import Any

from weldlife.messages import ENGLISH, in_every_language, message, worded
from weldlife.released import keep_names
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.files.sheet_xml import (
    StyledColumn,
    Surround,
    print_titles,
    table_part,
    values_xml,
)
from weldlife_workbooks.files.styles import Style, Styles
from weldlife_workbooks.files.workbook import Workbook, sheet_name
from weldlife_workbooks.results import (
    chart_sheets,
    columns,
    formats,
    notes,
    run_info,
    verdict_sheet,
)
from weldlife_workbooks.results.charts import Chart
from weldlife_workbooks.results.tables import ResultColumn, ResultKind, ResultTable

keep_names(__name__)

_WIDEST, _WIDEST_PROSE, _USUAL = 34, 52, 12
_PRINTED_POINTS = "$A$1:$E$25"
"""The points of the charts would fill more pages than all the results."""
_NUMBER_WIDTHS = {formats.WHOLE: 7, formats.CYCLES: 14, formats.TRUTH: 10}


def values_copy(sheets: Iterable[Sheet]) -> Workbook:
    """A new workbook with the values of sheets from another format."""
    book = Workbook.blank()
    styles = Styles(book)
    for sheet in sheets:
        taken = {entry.name for entry in book.sheets}
        book.add_sheet(_free_name(sheet.name, taken), values_xml(sheet, styles, book.namespace))
    styles.save()
    return book


def add_results(
    book: Workbook,
    tables: list[ResultTable],
    facts: list[tuple[str, str]],
    earlier: set[str],
    language: str = ENGLISH,
    charts: Iterable[Chart] = (),
    verdict: verdict_sheet.Verdict | None = None,
) -> None:
    """Add the tables, the charts and a Run info of `facts`. A `verdict` adds its sheet and notes.

    An earlier result sheet with no successor is emptied, not removed: formulas may refer to it.
    """
    present = {entry.name for entry in book.sheets}
    taken, unclaimed = present - earlier, present & earlier
    chart_sheets.erase(book, earlier)
    first = _place(book, verdict_sheet.SHEET, language, taken, unclaimed) if verdict else ""
    names = [_place(book, table.sheet, language, taken, unclaimed) for table in tables]
    shared = notes.collected(verdict.tables) if verdict else []
    notes_name = _place(book, notes.SHEET, language, taken, unclaimed) if shared else ""
    named: dict[str, list[StyledColumn]] = {first: []} if verdict else {}
    for name, table in zip(names, tables, strict=True):
        named[name] = styled(notes.shortened(table, shared, notes_name), language)
    if shared:
        named[notes_name] = styled(notes.table_of(shared), language)
    if drawn := chart_sheets.to_draw(charts, language, book.from_1904):
        pictures = _place(book, chart_sheets.CHARTS, language, taken, unclaimed)
        points = _place(book, chart_sheets.POINTS, language, taken, unclaimed)
        named[pictures] = chart_sheets.picture_columns(language)
        named[points] = chart_sheets.point_columns(drawn, language)
    info_name = _place(book, run_info.RUN_INFO, language, taken, unclaimed)
    surrounds: dict[str, Surround] = {}
    if verdict:
        named[first], surrounds[first] = verdict_sheet.content(
            verdict, shared, notes_name, info_name, language
        )
    named |= {name: styled(_emptied(name), language) for name in sorted(unclaimed)}
    named[info_name] = styled(run_info.table(facts, list(named)), language)
    entries, styles = {entry.name: entry for entry in book.sheets}, Styles(book)
    for name, content in named.items():
        xml = table_part(content, styles, book.namespace, book.from_1904, surrounds.get(name))
        if name in entries:
            book.replace_sheet(entries[name], xml.decode())
        else:
            book.add_sheet(name, xml)
    styles.save()
    if verdict:
        book.open_at(first, before=named)
    titles = {name: print_titles(content, surrounds.get(name)) for name, content in named.items()}
    book.set_print_ranges("Print_Titles", titles)
    if drawn:
        book.set_print_ranges("Print_Area", {points: [_PRINTED_POINTS]})
        sheet = next(entry for entry in book.sheets if entry.name == pictures)
        chart_sheets.draw(book, sheet, points, drawn, language)


def _place(book: Workbook, title: str, language: str, taken: set[str], unclaimed: set[str]) -> str:
    """The name of a table's sheet. An earlier run's sheet for that table is taken out of
    `unclaimed`, and renamed to this language unless something refers to it."""
    wanted = _free_name(worded(title, language), taken)
    if wanted in unclaimed or not unclaimed:
        unclaimed.discard(wanted)
        return wanted
    for other in sorted(in_every_language(title) - {worded(title, language)}):
        numbered = rf"{re.escape(sheet_name(other))}|{re.escape(other[:25])} \(\d+\)"
        for old in sorted(name for name in unclaimed if re.fullmatch(numbered, name)):
            unclaimed.remove(old)
            if book.is_referred_to(old):
                return old
            book.rename_sheet(next(entry for entry in book.sheets if entry.name == old), wanted)
            return wanted
    return wanted


def _emptied(name: str) -> ResultTable:
    note = message("sheet-emptied", "This run has no {name}.", name=name)
    kind = ResultKind(name, name, (columns.SHEET, columns.STATUS, columns.NOTE))
    return kind.table_of_rows([{columns.NOTE.key: note}])


def _free_name(wanted: str, taken: set[str]) -> str:
    base, used = sheet_name(wanted), {name.casefold() for name in taken}
    names = (base if n == 1 else f"{base[:25]} ({n})" for n in count(1))
    return next(name for name in names if name.casefold() not in used)


def styled(table: ResultTable, language: str = ENGLISH) -> list[StyledColumn]:
    table = table.in_language(language)
    return [_styled(table.declared(key), table[key], language) for key in table.columns]


def _styled(column: ResultColumn, values: Any, language: str) -> StyledColumn:
    header = worded(column.header, language)
    longest_word = max(map(len, header.split())) + 3
    words = {keyword: word.of(language) for keyword, word in column.words.items()}
    if words and language != ENGLISH:
        values = [words.get(value, value) for value in values]
    if column.colours:
        marked = {
            words.get(value, value): Style(bold=True, colour=colour, fill=fill, align="center")
            for value, (colour, fill) in column.colours.items()
        }
        width = max(10, longest_word, *(len(word) + 3 for word in words.values()))
        return StyledColumn(header, values, Style(align="center"), width, marked)
    if column.number_format != formats.TEXT:
        width = max(_NUMBER_WIDTHS.get(column.number_format, _USUAL), longest_word)
        style = Style(formats.in_sheet(column.number_format, language), align="right")
        return StyledColumn(header, values, style, width)
    widest = column.widest or (_WIDEST_PROSE if column.prose else _WIDEST)
    needed = 1.1 * max(map(len, values), default=0) + 3
    style = Style(align="left", wrap=needed > widest, indent=1)
    return StyledColumn(header, values, style, max(min(needed, widest), longest_word))
