"""What the cells of one table's body hold, column by column."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np

from weldlife.messages import Message, message
from weldlife.numerics import BoolArray, FloatArray
from weldlife_workbooks.files.sheet import Unreadable
from weldlife_workbooks.tables import runouts, text_dates
from weldlife_workbooks.tables.body import Body, repeat_dittos
from weldlife_workbooks.tables.declaration import Column, Content
from weldlife_workbooks.tables.finder import Header
from weldlife_workbooks.tables.numbers import after_plus_minus, decimal_mark, heads_amplitudes
from weldlife_workbooks.tables.spelling import fold, folded, is_blank
from weldlife_workbooks.tables.values import (
    Notation,
    read_names,
    read_numbers,
    swap_note,
    year_alone,
    year_note,
)

_DOUBLED = message("table-plus-minus", "± marks an amplitude, so the range is twice that number")


@dataclass
class Contents:
    """One column's values: `names` or `numbers`, as the column is declared."""

    numbers: FloatArray
    unreadable: BoolArray
    stopped: BoolArray
    """The cells that are written as a run-out's life, such as `>2e6`."""
    names: list[str] = field(default_factory=list)
    faults: dict[int, Unreadable] = field(default_factory=dict)
    notes: dict[Message, list[bool]] = field(default_factory=dict)
    """Each with the cells that it applies to."""


def read(header: Header, body: Body) -> dict[str, Contents]:
    marks, size, found = _decimal_marks(header, body), len(body.rows), {}
    for key, ((head, heading), *_) in header.claims.items():
        cells, column = body.cells[head.column], heading.column
        contents = Contents(np.full(size, math.nan), np.zeros(size, bool), np.zeros(size, bool))
        cells = _without_blank_words(cells, column)
        if column.content is Content.NAME:
            names, contents.faults = read_names(cells)
            contents.names = _keywords(names, column)
        elif heading.unknown_unit:
            contents.unreadable[:] = True
        else:
            if column.may_be_run_out:
                cells, contents.stopped = _lives(cells)
            notation = Notation(
                heading.factor or 1,
                marks.get(key, ""),
                header.sheet.may_show_percent,
                plus_minus=any(map(heads_amplitudes, (head.text, *head.titles))),
            )
            if column.plus_minus > 1 and (notation.plus_minus or str in set(map(type, cells))):
                signed = {c for c in set(cells) if notation.plus_minus or after_plus_minus(str(c))}
                contents.notes[_DOUBLED] = [c in signed and not is_blank(c) for c in cells]
            contents.numbers, contents.faults = read_numbers(cells, column, notation)
            if column.plus_minus > 1 and header.sheet.signed and not notation.plus_minus:
                shown = _signed_by_format(header, body, head.column)
                contents.numbers = contents.numbers * np.where(shown, column.plus_minus, 1)
                contents.notes[_DOUBLED] = (shown | contents.notes.get(_DOUBLED, False)).tolist()
            if column.content is Content.DATE:
                contents.notes[swap_note(column)] = text_dates.may_be_swapped(cells)
            if column.year_is_enough:
                contents.notes[year_note(column)] = [bool(year_alone(c, column)) for c in cells]
        contents.unreadable[list(contents.faults)] = True
        found[key] = contents
    return found


def remarks(header: Header, body: Body) -> list[list[str]]:
    """Each row's texts in the columns that are not read, with or without a header."""
    layout, stop = header.layout, header.span.stop
    while stop < layout.width and is_blank(layout.shown(header.bottom)[stop]):
        stop += 1
    claimed = {claims[0][0].column for claims in header.claims.values()}
    rows = [layout.shown(i) for i in body.rows.tolist()]
    columns = [[row[j] for row in rows] for j in range(header.span[0], stop) if j not in claimed]
    for column in columns:
        repeat_dittos(column)
    return [
        [column[i] for column in columns if column[i] and isinstance(column[i], str)]
        for i in range(len(rows))
    ]


def overlong_rows(header: Header, body: Body) -> Iterator[tuple[int, Message]]:
    """The rows of a comma-separated file that run on past the header."""
    after = header.span.stop
    if header.sheet.delimiter != "," or after >= header.layout.width:
        return
    cause = message(
        "table-row-overlong", "the row has more fields than the header: a decimal comma?"
    )
    for i, index in enumerate(body.rows.tolist()):
        if not is_blank(header.sheet.rows[index][after]):
            yield i, cause


def _signed_by_format(header: Header, body: Body, j: int) -> BoolArray:
    """A number format does not show on a text."""
    sheet, column = header.sheet, header.sheet.column_numbers[j]
    return np.array(
        [
            not isinstance(cell, str) and (sheet.row_numbers[i], column) in sheet.signed
            for i, cell in zip(body.rows.tolist(), body.cells[j], strict=True)
        ],
        bool,
    )


def _without_blank_words(cells: list[Any], column: Column) -> list[Any]:
    if not column.blank_words:
        return cells
    words = folded(column.blank_words)
    return ["" if isinstance(cell, str) and fold(cell) in words else cell for cell in cells]


def _keywords(names: list[str], column: Column) -> list[str]:
    if not column.choices:
        return names
    known = {name: column.choices.keyword(name) or name for name in set(names)}
    return [known[name] for name in names]


def _lives(cells: list[Any]) -> tuple[list[Any], BoolArray]:
    """The cells without their marks of a run-out, and which of them had one."""
    lives = [runouts.stopped_at(cell) for cell in cells]
    stopped = np.array([life is not None for life in lives], bool)
    return [life or cell for life, cell in zip(lives, cells, strict=True)], stopped


def _decimal_marks(header: Header, body: Body) -> dict[str, str]:
    """The decimal mark of each column's text. A program writes a CSV in one notation throughout;
    a person may type 70,5 in one column of a sheet and 100,000 in the next."""
    texts = {
        key: [cell for cell in set(body.cells[head.column]) if isinstance(cell, str)]
        for key, ((head, heading), *_) in header.claims.items()
        if heading.column.numeric and str in set(map(type, body.cells[head.column]))
    }
    shared = decimal_mark(chain.from_iterable(texts.values()))
    if header.sheet.delimiter:
        quoted = any("," in text for column in texts.values() for text in column)
        return dict.fromkeys(texts, shared or "." * (header.sheet.delimiter == "," and not quoted))
    counted = {key for key in texts if header.claims[key][0][1].column.quantity.counted}
    return {key: decimal_mark(texts[key]) if key in counted else shared for key in texts}
