"""Doubts about the values that formulas have given to the tables."""

from collections.abc import Iterator, Mapping

from weldlife.messages import message
from weldlife_workbooks.files.addresses import Position, address
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.tables import labels
from weldlife_workbooks.tables.body import Body
from weldlife_workbooks.tables.declaration import TableKind
from weldlife_workbooks.tables.finder import Header
from weldlife_workbooks.tables.kinds import SPECTRA

_LOADS = ("stress_range", "stress_amplitude", "cycles", "cycles_per_year")
_ZERO = message(
    "table-formula-zero",
    "its formula gives 0, as one does that reads a blank or finds nothing. If 0 is meant, type it",
)


def doubted_cells(header: Header, body: Body) -> Iterator[tuple[int, str, str]]:
    """The row, the column's key and the cause of each such cell of a table."""
    sheet = header.sheet
    for key, claims in header.claims.items() if sheet.doubted or sheet.computed_zeros else ():
        column = sheet.column_numbers[claims[0][0].column]
        is_load = key in _LOADS and header.kind is not SPECTRA  # a spectrum has empty blocks
        for i, row in enumerate(body.rows.tolist()):
            position = sheet.row_numbers[row], column
            if cause := sheet.doubted.get(position):
                yield i, key, cause
            elif is_load and position in sheet.computed_zeros:
                yield i, key, _ZERO


def doubt_whole_tables(
    parts: Mapping[TableKind, list[tuple[Header, Body]]], covers: list[Sheet]
) -> None:
    """For the cells in doubt that belong to no one row of results."""
    tables = [part for found in parts.values() for part in found]
    for cover in (cover for cover in covers if cover.doubted):
        for position in sorted(labels.cells_of_cover(cover) & cover.doubted.keys()):
            for header, _ in tables:
                header.doubts.append(_problem(cover, position))
    for header, body in tables:
        if not header.sheet.doubted:
            continue
        if loose := min(_outside_its_rows(header, body), default=None):
            header.doubts.append(_problem(header.sheet, loose))
        serves_others = header.kind.serves or header.kind is SPECTRA
        if serves_others and (inside := _in_its_columns(header)):
            for other in (other for other, _ in tables if other is not header):
                other.doubts.append(_problem(header.sheet, inside[0]))


def _in_its_columns(header: Header) -> list[Position]:
    sheet = header.sheet
    columns = {sheet.column_numbers[claims[0][0].column] for claims in header.claims.values()}
    rows = set(sheet.row_numbers[header.bottom + 1 : header.end])
    return sorted(at for at in sheet.doubted if at[0] in rows and at[1] in columns)


def _outside_its_rows(header: Header, body: Body) -> Iterator[Position]:
    """In a row that formulas have emptied, or beside a label, as in a title block."""
    sheet = header.sheet
    rows = {sheet.row_numbers[row] for row in body.rows.tolist()}
    yield from (at for at in _in_its_columns(header) if at[0] not in rows)
    top, span = sheet.row_numbers[header.bottom], [sheet.column_numbers[j] for j in header.span]
    for row, column in sheet.doubted:
        label = sheet.get(row, column - 1)
        if row <= top or (column not in span and isinstance(label, str) and label):
            yield row, column


def _problem(sheet: Sheet, position: Position) -> Problem:
    return Problem(sheet.name, address(*position), sheet.doubted[position])
