"""Read rows cell by cell: the slow way, which can say what is wrong with each."""

import math
import re
from contextlib import suppress
from typing import Any

import numpy as np

from weldlife.messages import message
from weldlife.numerics import FloatArray
from weldlife_workbooks.files.addresses import address
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.gauge.parts import Block, Part, Rows, Timing
from weldlife_workbooks.gauge.stamps import moments, stamp
from weldlife_workbooks.tables.declaration import Column
from weldlife_workbooks.tables.numbers import decimal_mark, looks_numeric
from weldlife_workbooks.tables.spelling import is_blank
from weldlife_workbooks.tables.values import Notation, read_numbers

_SAMPLE = Column("sample", "the sample", "", "")
_NO_VALUE = re.compile(
    r"[-+]?(?:nan|inf(?:inity)?|n/?a|null|none|err(?:or)?|over(?:flow|load|range)?|ovf|#[\w/]+[!?]?"
    r"|\*+|н/д)",
    re.IGNORECASE,
)


def is_word(cell: Any) -> bool:
    """Whether a cell is text that is no number, time stamp or logger's word for a lost sample."""
    return isinstance(cell, str) and not (
        cell[:1].isdigit()
        or is_blank(cell)
        or looks_numeric(cell)
        or _NO_VALUE.fullmatch(cell.strip())
        or (":" in cell and math.isfinite(stamp(cell)))
    )


def _numbers(cells: list[Any], mark: str) -> tuple[FloatArray, dict[int, str]]:
    values = np.full(len(cells), np.nan)
    for i, cell in enumerate(cells):
        if type(cell) in (str, float, int):
            with suppress(ValueError, OverflowError):
                values[i] = float(cell)
    hard = np.flatnonzero(~np.isfinite(values)).tolist()
    texts = [cells[i] for i in hard]
    mark = mark or decimal_mark(cell for cell in texts if isinstance(cell, str))
    values[hard], faults = read_numbers(texts, _SAMPLE, Notation(decimal_mark=mark))
    return values, {hard[i]: fault.cause for i, fault in faults.items()}


def block_of(
    part: Part, rows: Rows, numbers: list[int], wanted: list[int], timing: Timing, mark: str
) -> Block:
    """A row without time and samples is left out: the time tells whether it is a gap."""
    layout = part.layout
    if clock := timing.columns or (layout.own.get(wanted[0]) or timing).columns:
        own = [*clock, *wanted]
        filled = [i for i, row in enumerate(rows) if not all(is_blank(row[j]) for j in own)]
        rows, numbers = [rows[i] for i in filled], [numbers[i] for i in filled]
    first = min([*timing.columns, *layout.counters, *layout.channels, *wanted])
    for row, number in zip(rows, numbers, strict=True) if first not in wanted else ():
        if is_word(row[first]):
            raise WorkbookError(
                message(
                    "gauge-not-sample",
                    '{place}: "{text}" is no sample: remove this row',
                    place=address(number, part.column_number(first)),
                    text=row[first],
                )
            )
    block = Block(np.array(numbers, np.intp), [])
    for j in wanted:
        values, causes = _numbers([row[j] for row in rows], mark)
        for i, cause in causes.items():
            # A number in a doubtful notation is a load, which no flag may leave out.
            if isinstance(rows[i][j], str) and looks_numeric(rows[i][j]) and "#" not in rows[i][j]:
                place = address(numbers[i], part.column_number(j))
                raise WorkbookError(
                    message(
                        "gauge-bad-sample", "{place}: the sample {cause}", place=place, cause=cause
                    )
                )
        block.samples.append(values)
        block.causes |= {(numbers[i], j): cause for i, cause in causes.items()}
    if timing.columns:
        block.time = timing.joined([moments([row[j] for row in rows]) for j in timing.columns])
    return block
