"""The inputs as they were read."""

import re
from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np

from weldlife.messages import in_every_language, joined, message, verbatim
from weldlife_workbooks.calculation_sheet.parts import (
    MOST_ROWS,
    Part,
    figure,
    left_out,
    listing,
    page_wide,
)
from weldlife_workbooks.files.sheet import Unreadable
from weldlife_workbooks.report.rendering import clipped
from weldlife_workbooks.results import columns, formats
from weldlife_workbooks.tables.declaration import Column, Content, TableKind
from weldlife_workbooks.tables.finder import Header
from weldlife_workbooks.tables.kinds import KINDS
from weldlife_workbooks.tables.reading import Reading
from weldlife_workbooks.tables.spelling import is_blank
from weldlife_workbooks.tables.table import Table

Priorities = dict[tuple[str, int], int]
"""By sheet and row. The rows with the highest are shown, if not all can be."""
_FIGURES = 8
_LONGEST_CELL = 120


def input_parts(
    reading: Reading, priorities: Priorities, shown_elsewhere: Sequence[TableKind]
) -> list[Part]:
    parts = _title_blocks(reading)
    for table in reading.tables.values():
        if table.kind in shown_elsewhere:
            continue
        places = zip(table.sheet_names, map(int, table.row_numbers), strict=True)
        weights = np.array([priorities.get(place, 0) for place in places])
        shown = np.sort(np.argsort(-weights, kind="stable")[:MOST_ROWS])
        for number, header in enumerate(table.headers):
            if rows := shown[table.part[shown] == number].tolist():
                parts.append(_table_part(table, header, rows))
        parts[-1].remarks += left_out(len(shown), table.size)
    return parts


def row_as_read(table: Table, i: int) -> str:
    """Each cell of one row with its header, and with its conversion if it has one."""
    header, row, cells = table.headers[table.part[i]], int(table.row_numbers[i]), []
    for head, heading in sorted((c[0] for c in header.claims.values()), key=lambda c: c[0].column):
        written = header.sheet.get(row, header.sheet.column_numbers[head.column])
        (text,) = _cells(table, heading.column, [i], [written])
        if text and heading.column.key not in ("node", "joint"):
            cells.append(verbatim("{title} = {text}", title=_title(heading.column), text=text))
    return message(
        "calc-row-as-read",
        "Sheet {sheet}, row {row}: {cells}.",
        sheet=header.sheet.name,
        row=row,
        cells=joined(cells),
    )


def cell_text(cell: Any) -> str:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return figure(cell, _FIGURES)
    return clipped(_as_written(cell), _LONGEST_CELL)


def _title_blocks(reading: Reading) -> list[Part]:
    declared = {c.key: c for kind in KINDS for c in kind.columns if c.from_title_block}
    cover = message("calc-cover", "a sheet without tables")
    lines = [
        (sheet or cover, _title(declared[key]), _value(declared[key], value) or _not_read(""))
        for key, by_sheet in reading.labelled.items()
        for sheet, value in by_sheet.items()
    ]
    lines += dict.fromkeys(
        (f"{v.sheet}!{v.cell}", _title(v.column), _value(v.column, v.name or v.number))
        for table in reading.tables.values()
        for table_header in table.headers
        for v in table_header.title_values
    )
    header = [columns.SHEET.header, message("info-item", "Item"), message("info-value", "Value")]
    part = Part(message("calc-title-blocks", "From title blocks"))
    part.grids.append(listing(header, lines[:MOST_ROWS]))
    part.remarks += left_out(MOST_ROWS, len(lines))
    return [part] if lines else []


def _table_part(table: Table, header: Header, rows: list[int]) -> Part:
    sheet = header.sheet
    part = Part(
        message(
            "calc-input-table",
            "{table}, on the sheet {sheet}",
            table=table.kind.title,
            sheet=sheet.name,
        )
    )
    numbers = [int(table.row_numbers[i]) for i in rows]
    heads: list[str] = [columns.ROW.header]
    cells: list[list[Any]] = [list(numbers)]
    for head, heading in sorted((c[0] for c in header.claims.values()), key=lambda c: c[0].column):
        letter = re.sub(r"\d", "", sheet.address(head.row, head.column))
        written = [sheet.get(row, sheet.column_numbers[head.column]) for row in numbers]
        texts = _cells(table, heading.column, rows, written)
        if not any(texts):
            continue
        heads.append(verbatim("{letter}: {title}", letter=letter, title=_title(heading.column)))
        cells.append(texts)
        if heading.factor not in (None, 1):
            part.remarks.append(
                message(
                    "calc-conversion",
                    'Column {letter} is headed "{header}": its numbers are multiplied by {factor}.',
                    letter=letter,
                    header=head.text,
                    factor=figure(heading.factor or 1, _FIGURES),
                )
            )
    part.grids = page_wide(listing(heads, zip(*cells, strict=True)), [0, 1])
    return part


def _title(column: Column) -> str:
    return column.quantity.titled(column.header)


def _cells(table: Table, column: Column, rows: list[int], written: list[Any]) -> list[str]:
    unreadable, texts = table.unreadable(column.key), []
    values = table.names(column.key) if column.content is Content.NAME else table.number(column.key)
    for i, cell in zip(rows, written, strict=True):
        value, as_written = values[i], clipped(_as_written(cell), _LONGEST_CELL)
        if unreadable[i]:
            texts.append(_not_read(as_written))
            continue
        text = _value(column, value)
        if isinstance(cell, int | float) and column.numeric:
            is_same, as_written = cell == value, figure(cell, _FIGURES)
        else:
            spellings = {spelling.lower() for spelling in in_every_language(text)}
            is_same = isinstance(cell, date) or as_written.strip().lower() in spellings
            is_same |= column.content is Content.NAME and not column.choices
        if is_same or is_blank(cell):
            texts.append(text)
        else:
            texts.append(joined([as_written, text or "—"], " → "))
    return texts


def _value(column: Column, value: Any) -> str:
    if isinstance(value, str):
        words = column.choices.words if column.choices else {}
        return words.get(value) or clipped(value, _LONGEST_CELL)
    if np.isnan(value):
        return ""
    if column.content is Content.DATE:
        return verbatim("{day}", day=date.fromordinal(int(value)))
    if column.content is Content.MARK:
        return formats.YES if value else formats.NO
    return figure(value, _FIGURES)


def _as_written(cell: Any) -> str:
    if isinstance(cell, Unreadable):
        return cell.error
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def _not_read(written: str) -> str:
    return joined([written, message("calc-not-read", "not read")], " → ")
