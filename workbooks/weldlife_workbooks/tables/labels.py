"""What a table takes from a title block, and the doubts about what it leaves there."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import product

from weldlife.messages import Message, message
from weldlife.released import keep_names
from weldlife_workbooks.files.addresses import Position, position
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.tables import captions, titles
from weldlife_workbooks.tables.declaration import Column, TableKind
from weldlife_workbooks.tables.finder import Header
from weldlife_workbooks.tables.kinds import KINDS
from weldlife_workbooks.tables.numbers import is_figure
from weldlife_workbooks.tables.spelling import fold, is_blank
from weldlife_workbooks.tables.titles import Labelled, Place
from weldlife_workbooks.tables.values import Notation, fault_in, read_numbers, year_alone, year_note

keep_names(__name__)

KEYS = tuple(c.key for kind in KINDS for c in kind.columns if c.from_title_block)
"""What a table may take from a title block."""
Labels = dict[str, dict[str, float]]
"""Those values by key and sheet. One that is unreadable, or disputed on its sheet, is NaN."""
COVER = ""
"""Stands for the name of a sheet without tables, whose labels hold for the whole workbook."""
ROWS_SEARCHED = 60
_NEAR_A_HEADER, _CELLS_IN_A_TITLE = 10, 2
_ONCE = message("table-label-once", "must be above zero, and be given once")


@dataclass
class TitleBlocks:
    """What a workbook's title blocks give."""

    labels: Labels = field(default_factory=lambda: {key: {} for key in KEYS})
    problems: list[Problem] = field(default_factory=list)
    doubts: list[tuple[Column, Problem]] = field(default_factory=list)
    notes: list[tuple[Column, Problem]] = field(default_factory=list)
    """Like the doubts, for the tables that take that column's value from that sheet."""


def read_value(given: Labelled) -> tuple[float, str]:
    """The value, and the cause if it cannot be used."""
    column = given.heading.column
    if given.heading.unknown_unit:
        return math.nan, message(
            "table-label-unit", "must be in {units}", units=column.quantity.accepted
        )
    (value,), faults = read_numbers([given.value], column, Notation(given.heading.factor or 1))
    if faults:
        return math.nan, faults[0].cause
    may_be_zero = column.changes_nothing is not None and column.changes_nothing(0)
    return float(value), "" if value > 0 or (value == 0 and may_be_zero) else _ONCE


def read_labelled(
    sheets: list[Sheet], header_rows: set[tuple[str, int]]
) -> tuple[Labels, list[Problem]]:
    blocks = read_title_blocks(sheets, header_rows, KINDS)
    return blocks.labels, blocks.problems


def read_title_blocks(
    sheets: list[Sheet], header_rows: set[tuple[str, int]], kinds: Iterable[TableKind]
) -> TitleBlocks:
    blocks = TitleBlocks()
    for kind, sheet in product(kinds, sheets):
        in_headers = {i for name, i in header_rows if name == sheet.name}
        for given in titles.labelled(sheet, _searched(sheet, in_headers), kind):
            if given.heading.column.from_title_block:
                _take(given, sheet.name, blocks, has_tables=bool(in_headers))
    return blocks


def cells_of_cover(sheet: Sheet) -> set[Position]:
    """Where a sheet without tables has values for the whole workbook."""
    places = _searched(sheet, set())
    found = (given for kind in KINDS for given in titles.labelled(sheet, places, kind))
    columns = ((given.cell, given.heading.column) for given in found)
    return {position(cell) for cell, c in columns if c.from_title_block or c.holds_for_rows}


def _searched(sheet: Sheet, header_rows: set[int]) -> list[Place]:
    """The texts at the top of a sheet and near its headers, but not the headers themselves."""
    near = {i + step for i in header_rows for step in range(-_NEAR_A_HEADER, _NEAR_A_HEADER)}
    rows = sorted(i for i in near.union(range(ROWS_SEARCHED)) if 0 <= i < len(sheet.rows))
    return [
        (i, j)
        for i, j in titles.texts_in(sheet, rows)
        if i not in header_rows or _is_label_among_headers(sheet, i, j)
    ]


def _is_label_among_headers(sheet: Sheet, i: int, j: int) -> bool:
    _, sign, value = sheet.rows[i][j].replace("=", ":").partition(":")
    return bool(sign and is_figure(value)) or j in titles.labels_in_header(sheet, i)


def _take(given: Labelled, sheet: str, blocks: TitleBlocks, has_tables: bool) -> None:
    column = given.heading.column
    by_sheet = blocks.labels[column.key]
    value, cause = read_value(given)
    earlier = by_sheet.setdefault(sheet, value)
    if year_alone(given.value, column):
        blocks.notes.append((column, Problem(sheet, given.cell, year_note(column))))
    if not cause and earlier == value:
        return
    if not cause and column.earliest_is_safe and has_tables and not math.isnan(earlier):
        by_sheet[sheet] = min(earlier, value)
        doubt = message(
            "table-label-earliest",
            "this sheet gives more than one {column}, and the earliest is used for "
            "all its tables: give each table a column {column}, or a sheet of its own",
            column=column.header,
        )
        blocks.doubts.append((column, Problem(sheet, given.cell, doubt)))
        return
    by_sheet[sheet] = math.nan
    if not column.rows_name_its_fault:
        blocks.problems.append(Problem(sheet, given.cell, fault_in(column, cause or _ONCE)))


def add_cover(labelled: Labels, covers: set[str]) -> None:
    """Gather what the sheets without tables say. Values that disagree become NaN."""
    for by_sheet in labelled.values():
        if values := {by_sheet[sheet] for sheet in covers & set(by_sheet)}:
            by_sheet[COVER] = values.pop() if len(values) == 1 else math.nan


def doubts(header: Header, first_header_row: int) -> Iterator[Problem]:
    """What stands above a table, and would change the results if it applied to it."""
    sheet = header.sheet
    for given in unused(header, sheet, above(header, first_header_row)):
        yield Problem(sheet.name, given.cell, _unused_above(given))
    yield from captions.doubts(header, range(min(first_header_row, ROWS_SEARCHED)))


def doubts_beside(header: Header, on_sheet: list[Header]) -> Iterator[Problem]:
    """The same for labels to the left or right of a table's first rows."""
    sheet = header.sheet
    for given in unused(header, sheet, beside(header, on_sheet), within_titles=False):
        doubt = message(
            "table-label-beside",
            '"{label}" beside the table was not used. Give the table a column '
            "{column} or, if it does not apply, start this label with #",
            label=given.label.strip(),
            column=given.heading.column.header,
        )
        yield Problem(sheet.name, given.cell, doubt)


def above(header: Header, first_header_row: int) -> list[Place]:
    """The texts above a sheet's first table, and the titles right above this one."""
    sheet, top = header.sheet, header.bands[0].top
    rows = set(range(min(first_header_row, ROWS_SEARCHED)))
    for i in range(top - 1, max(top - _NEAR_A_HEADER, 0) - 1, -1):
        if sum(not is_blank(cell) for cell in sheet.rows[i]) > _CELLS_IN_A_TITLE:
            break
        if any(map(is_figure, sheet.rows[i])) and not titles.is_label_row(sheet.rows[i]):
            break
        rows.add(i)
    return titles.texts_in(sheet, sorted(rows))


def beside(header: Header, on_sheet: list[Header]) -> list[Place]:
    """The texts in a table's first rows that, like the cell after them, no table reads."""
    sheet = header.sheet
    rows = range(header.bands[0].top, min(header.bottom + _NEAR_A_HEADER, header.end))
    level = (h for h in on_sheet if h.bands[0].top < rows.stop and h.end > rows.start)
    read = {head.column for other in level for head, heading in other.heads if heading}
    return [
        (i, j)
        for i, j in titles.texts_in(sheet, rows)
        if j not in read and titles.beside(sheet.rows[i], j) not in read
    ]


def unused(
    header: Header, sheet: Sheet, places: list[Place], within_titles: bool = True
) -> list[Labelled]:
    """The numbers given in these places for optional columns that a table lacks."""
    present = header.keys | header.kind.required_keys
    absent = [
        c
        for c in header.kind.columns
        if c.numeric and not c.from_title_block and c.key not in present
        if not (c.holds_for_rows and header.kind.yields_titles and sheet is not header.sheet)
    ]
    labelled = [
        g for g in titles.labelled(sheet, places, header.kind) if g.heading.column in absent
    ]
    found = list(filter(_is_plain_label, labelled))
    for column in absent:
        if within_titles and column.sought_in_titles:
            found += titles.within_titles(sheet, places, column)
    if within_titles:  # these are title blocks, which `title_values` reads
        taken = {(g.cell, g.heading.column) for g in labelled if g.heading.column.holds_for_rows}
        found = [given for given in found if (given.cell, given.heading.column) not in taken]
    once: dict[tuple[str, Column], Labelled] = {}
    for given in filter(may_change_results, found):
        once.setdefault((given.cell, given.heading.column), given)
    return list(once.values())


def _is_plain_label(given: Labelled) -> bool:
    name = fold(given.label)
    is_ours = len(name) >= titles.SHORTEST_LABEL or name == fold(given.heading.column.short_label)
    is_ours |= given.heading.column.holds_for_rows
    return is_ours and not given.heading.unknown_unit and is_figure(given.value)


def may_change_results(given: Labelled) -> bool:
    column = given.heading.column
    (value,), faults = read_numbers([given.value], column, Notation(given.heading.factor or 1))
    return bool(faults) or not (column.changes_nothing and column.changes_nothing(value))


def _unused_above(given: Labelled) -> Message:
    return message(
        "table-label-above",
        '"{label}" above the table was not used. Give the table a column {column} '
        "or, if it does not apply, start this label with #",
        label=given.label.strip(),
        column=given.heading.column.header,
    )
