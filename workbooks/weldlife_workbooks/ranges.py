"""Assess tables that a cell function gets as bare values, as if each were a sheet."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any

from weldlife.messages import (
    ENGLISH,
    Message,
    in_every_language,
    joined,
    languages,
    message,
    worded,
)
from weldlife_udfs import cells
from weldlife_udfs.cells import BLANK, NOT_AVAILABLE, VALUE, CallError, Fault
from weldlife_workbooks.assessment import Settings, assess
from weldlife_workbooks.files.addresses import column_number
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.results import DATE, Assessment, ResultColumn, ResultKind, ResultTable
from weldlife_workbooks.tables import headers, labels, titles
from weldlife_workbooks.tables.declaration import Content, TableKind
from weldlife_workbooks.tables.finder import Header, find_tables
from weldlife_workbooks.tables.kinds import KINDS
from weldlife_workbooks.tables.own_marks import OWN_COLUMNS
from weldlife_workbooks.tables.reading import Reading, read_tables
from weldlife_workbooks.tables.spelling import fold, is_blank

Grid = tuple[tuple[Any, ...], ...]

LONGEST_TEXT = 255
"""Excel refuses an array that holds a longer one."""
_SERIALS = 10_000, 2_900_000
"""A smaller number is no date: a bare year is one."""
_FIRST_COLUMN, _MOST_COLUMNS = column_number("XGA"), 230
"""A range's true place is unknown. Its cells get addresses from XGA on, which no spreadsheet has,
so that they can be found in a note and replaced by words."""
_ADDRESS = re.compile(r"(?:table\d!)?\b([X-Z][A-Z]{2})(\d+)\b")
_ARGUMENT = re.compile(r"\btable\d\b")
_MOST_DOUBTS = 20


@dataclass(frozen=True)
class _Assessed:
    sheets: dict[int, Sheet]
    """By the number of the argument."""
    headers: list[Header]
    reading: Reading
    assessment: Assessment

    def said(self, text: str, language: str) -> str:
        if not isinstance(text, Message):
            return text
        placed = _ADDRESS.sub(lambda found: self._place(found, language), worded(text, language))
        return _ARGUMENT.sub(lambda found: self._table(found, language), placed)

    def _table(self, found: re.Match[str], language: str) -> str:
        """An argument that holds one table goes by that table's name."""
        held = [header for header in self.headers if header.sheet.name == found[0]]
        return worded(held[0].kind.title, language) if len(held) == 1 else found[0]

    def _place(self, found: re.Match[str], language: str) -> str:
        number, j = divmod(column_number(found[1]) - _FIRST_COLUMN, _MOST_COLUMNS)
        sheet, i = self.sheets.get(number + 1), int(found[2])
        if not sheet or i >= len(sheet.rows) or j >= len(sheet.rows[i]):
            return found[0]
        for header in self.headers:
            if header.sheet is sheet and header.bottom < i < header.end and j in header.span:
                named = (its.column.header if its else h.text for h, its in header.heads)
                name = dict(zip((h.column for h, _ in header.heads), named, strict=True))
                return message(
                    "assess-place",
                    "{table} row {row} ({column})",
                    table=header.kind.title,
                    row=i,
                    column=name.get(j) or "—",
                ).of(language)
        texts = (cell for cell in sheet.rows[i][j::-1] if cell and isinstance(cell, str))
        label = next(texts, "")[:40]
        if not any(header.sheet is sheet for header in self.headers):
            return message("assess-place-in-titles", '"{text}" in the title block', text=label).of(
                language
            )
        return message(
            "assess-place-by-text", '"{text}" in {name}', text=label, name=sheet.name
        ).of(language)

    def explained(self, problem: Problem) -> Message:
        return _Explained.made(self.said(problem.text, ENGLISH), "", (), {"of": (self, problem)})


class _Explained(Message):
    def of(self, language: str) -> str:
        assessed, problem = self.parameters["of"]
        return str(assessed.said(problem.text, language))


def results(
    result: str, asked: Sequence[str], day: date | None, tables: Sequence[list[Any]]
) -> tuple[list[list[Any]], list[Message]]:
    """The asked columns of a result table as cell values, and the problems of the inputs.

    Raises `CallError` if there is no such table, or if a range cannot be read as a whole.
    """
    source, kind = _result_named(result)
    columns = [_column_named(kind, header) if header else None for header in asked]
    grids = tuple(tuple(tuple(map(_value, row)) for row in rows) for rows in tables)
    done = _assessed(grids, day, date.today(), cells.day_zero.get())
    if done.reading.problems:
        raise CallError(Fault(VALUE, done.explained(done.reading.problems[0])))
    if done.assessment.dated and day is None:
        cause = message("assess-day-needed", "these results depend on the day: give day as TODAY()")
        raise CallError(Fault(VALUE, cause))
    table = next((each for each in done.assessment.tables if each.name == kind.key), None)
    if table is None or not len(table):
        if source not in done.reading.tables and any(h.kind is source for h in done.headers):
            return [[BLANK] * len(columns)], []
        cause = message("assess-no-result", "these tables give no {result}", result=kind.sheet)
        raise CallError(Fault(NOT_AVAILABLE, cause))
    language = _language(result, kind, asked, columns)
    shown = [
        _shown(done, table, column, language, columns[:j].count(column), columns.count(column))
        for j, column in enumerate(columns)
    ]
    # A fault in a table that others draw on is the cause of theirs, so it comes first.
    read = sorted(
        done.reading.tables.values(), key=lambda each: (not each.kind.serves, not each.kind.lends)
    )
    found = (problem for each in read for problem in each.problems)
    doubts = list(dict.fromkeys([*found, *done.reading.unexplained]))[:_MOST_DOUBTS]
    return [list(row) for row in zip(*shown, strict=True)], list(map(done.explained, doubts))


def _result_named(name: str) -> tuple[TableKind, ResultKind]:
    known = [(source, kind) for source in KINDS for kind in source.results]
    for source, kind in known:
        names = {kind.key, short_name(kind), *in_every_language(kind.sheet)}
        names |= in_every_language(source.title) if short_name(kind) == source.name else set()
        if fold(name) in map(fold, names):
            return source, kind
    cause = message(
        "assess-unknown-result",
        'there is no result "{name}": choose from {names}',
        name=name[:40],
        names=joined((kind.sheet for _, kind in known), ", "),
    )
    raise CallError(Fault(VALUE, cause))


def short_name(kind: ResultKind) -> str:
    return kind.key.removesuffix(" results")


def _column_named(kind: ResultKind, header: str) -> ResultColumn:
    for column in kind.columns:
        if fold(header) in map(fold, {column.key, *in_every_language(column.header)}):
            return column
    cause = message(
        "assess-unknown-column",
        '{result} has no column "{name}": choose from {names}',
        result=kind.sheet,
        name=header[:40],
        names=joined((column.header for column in kind.columns), ", "),
    )
    raise CallError(Fault(VALUE, cause))


def _language(
    result: str, kind: ResultKind, asked: Sequence[str], columns: Sequence[ResultColumn | None]
) -> str:
    """That of most headers. If they are the same in every language, that of the result's name."""

    def fit(language: str) -> tuple[int, bool]:
        pairs = ((text, c.header) for text, c in zip(asked, columns, strict=True) if c)
        matching = sum(fold(text) == fold(worded(header, language)) for text, header in pairs)
        return matching, fold(result) == fold(worded(kind.sheet, language))

    return max(languages(), key=fit)


def _value(cell: Any) -> Any:
    """A host's cell as a file's reader gives it. A truth value must not pass for 1."""
    if cell is None or isinstance(cell, bool):
        return "" if cell is None else str(cell).upper()
    if isinstance(cell, str | date):
        return cell
    return cells.error_in(cell) or (float(cell) if abs(cell) < 1e308 else cells.NUM)


@lru_cache(maxsize=16)
def _assessed(grids: tuple[Grid, ...], day: date | None, today: date, day_zero: int) -> _Assessed:
    """Calls that differ only in what they ask share one assessment."""
    sheets, found = {}, []
    for number, grid in enumerate(grids, 1):
        if all(is_blank(cell) for row in grid for cell in row):
            continue
        sheet = sheets[number] = _sheet(number, grid)
        on_sheet = find_tables(sheet)
        if not on_sheet and not _is_title_block(sheet):
            cause = message(
                "assess-no-table",
                "{name} holds no table: include its header row",
                name=sheet.name,
            )
            raise CallError(Fault(VALUE, cause))
        for i, j in set(_places_of_dates(sheet, on_sheet)):
            cell = sheet.rows[i][j]
            if isinstance(cell, float) and _SERIALS[0] < cell < _SERIALS[1]:
                sheet.rows[i][j] = date.fromordinal(day_zero + int(cell))
        found += on_sheet
    reading = read_tables(list(sheets.values()))
    _share_titles(reading, found)
    return _Assessed(sheets, found, reading, assess(reading, Settings(as_of=day or today)))


def _share_titles(reading: Reading, found: list[Header]) -> None:
    """A range of title cells is the title block of each table, and not a cover sheet."""
    for key, by_sheet in reading.labelled.items():
        for header in found if labels.COVER in by_sheet else ():
            if key not in header.keys:
                by_sheet.setdefault(header.sheet.name, by_sheet[labels.COVER])


def _sheet(number: int, grid: Grid) -> Sheet:
    """Its rows count from 0, so that row 1 is the first under the header."""
    name, first = f"table{number}", _FIRST_COLUMN + (number - 1) * _MOST_COLUMNS
    if len(grid[0]) > _MOST_COLUMNS:
        cause = message(
            "assess-too-wide", "{name} has over {most} columns", name=name, most=_MOST_COLUMNS
        )
        raise CallError(Fault(VALUE, cause))
    columns = list(range(first, first + len(grid[0])))
    return Sheet(name, list(map(list, grid)), list(range(len(grid))), columns)


def _is_title_block(sheet: Sheet) -> bool:
    texts = (sheet.rows[i][j] for i, j in titles.texts_in(sheet, range(len(sheet.rows))))
    for label in (re.split("[:=]", text)[0] for text in texts):
        named = (heading.column for kind in KINDS if (heading := headers.match(label, kind)))
        if any(column.from_title_block or column.holds_for_rows for column in named):
            return True
        if fold(label) in map(fold, in_every_language(OWN_COLUMNS)):
            return True
    return False


def _places_of_dates(sheet: Sheet, found: list[Header]) -> Iterator[titles.Place]:
    """A date arrives as a bare number. Only its header or label tells that it is one."""
    in_tables: set[titles.Place] = set()
    for header in found:
        rows = range(header.bands[0].top, header.end)
        in_tables.update((i, j) for i in rows for j in header.columns_read)
        for head, heading in header.heads:
            if heading and heading.column.content is Content.DATE:
                yield from ((i, head.column) for i in rows)
    texts = titles.texts_in(sheet, range(min(len(sheet.rows), labels.ROWS_SEARCHED)))
    for i, j in (place for place in texts if place not in in_tables):
        named = (headers.match(sheet.rows[i][j].rstrip(" :="), kind) for kind in KINDS)
        is_date = any(heading and heading.column.content is Content.DATE for heading in named)
        if is_date and (place := titles.value_place(sheet, i, j)):
            yield place


def _shown(
    done: _Assessed,
    table: ResultTable,
    column: ResultColumn | None,
    language: str,
    part: int,
    parts: int,
) -> list[Any]:
    if column is None:
        return [BLANK] * len(table)

    def cell(value: Any) -> Any:
        if value is None or value == "":
            return BLANK
        if column.number_format == DATE:
            return float(date.fromisoformat(value).toordinal() - cells.day_zero.get())
        if not isinstance(value, str):
            return float(value)
        text = done.said(column.words.get(value, value), language)
        return _part(text, part, parts) if column.prose else _part(text, 0, 1)

    return list(map(cell, table.plain(column.key)))


def _part(text: str, part: int, parts: int) -> str:
    """A note that is asked for several times goes on in the next of its columns."""
    if len(text) > parts * LONGEST_TEXT:
        text = text[: parts * LONGEST_TEXT - 1] + "…"
    return text[part * LONGEST_TEXT : (part + 1) * LONGEST_TEXT]
