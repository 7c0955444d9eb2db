"""What arrives from a spreadsheet: numbers, text, blanks and errors, singly or as ranges."""

import math
import numbers
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from weldlife.messages import message
from weldlife.numerics import BoolArray
from weldlife_udfs import inspection_words, words
from weldlife_udfs.declaration import Argument, Holds

VALUE, NUM, NOT_AVAILABLE = "#VALUE!", "#NUM!", "#N/A"
BLANK = ""
INFINITE_LIFE = 1e99

ERROR_CODES = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    VALUE: 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    NUM: 2036,
    NOT_AVAILABLE: 2042,
    "#GETTING_DATA": 2043,
    "#SPILL!": 2045,
    "#CONNECT!": 2046,
    "#BLOCKED!": 2047,
    "#UNKNOWN!": 2048,
    "#FIELD!": 2049,
    "#CALC!": 2050,
}
DAY_ZERO = date(1899, 12, 30).toordinal()
"""The day from which a spreadsheet counts."""
DAY_ZERO_1904 = date(1904, 1, 1).toordinal()
day_zero = ContextVar("day_zero", default=DAY_ZERO)
"""That of the workbook which makes the call."""
_WANTED = {
    Holds.NUMBER: message("argument-a-number", "a number"),
    Holds.DATE: message("argument-a-date", "a date"),
    Holds.WORD: message("argument-text", "text"),
    **dict.fromkeys(
        (Holds.MARK, Holds.RUN_OUT),
        message("argument-a-mark", "1 or 0, TRUE or FALSE, yes or no"),
    ),
    Holds.FINDING: message("argument-a-finding", "crack or clean, yes or no, 1 or 0"),
}
_MARK_READERS = {
    Holds.MARK: words.mark,
    Holds.RUN_OUT: words.run_out_mark,
    Holds.FINDING: inspection_words.crack_mark,
}
# COM passes an error as this integer plus its code; xlwings converts only the seven old ones.
_COM_ERROR_BASE = -2146828288
_COM_ERRORS = {_COM_ERROR_BASE + code: text for text, code in ERROR_CODES.items()}


@dataclass(frozen=True)
class Fault:
    """The error that a cell shows, and the reason in words."""

    code: str
    message: str
    inherited: bool = False


class CallError(Exception):
    """A fault that spoils the whole call."""

    def __init__(self, fault: Fault) -> None:
        super().__init__(fault.message)
        self.fault = fault


@dataclass(frozen=True)
class Block:
    """An argument's cells as 2-D arrays. `faults` is None if every cell is usable or blank."""

    argument: Argument
    values: NDArray[Any]
    blank: BoolArray
    faults: NDArray[np.object_] | None


@contextmanager
def counting_from(ordinal: int) -> Iterator[None]:
    token = day_zero.set(ordinal)
    try:
        yield
    finally:
        day_zero.reset(token)


def is_blank(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def error_in(cell: Any) -> str | None:
    if isinstance(cell, str):
        return cell if cell in ERROR_CODES else None
    if type(cell) is int and 2000 <= cell - _COM_ERROR_BASE < 2100:
        return _COM_ERRORS.get(cell, VALUE)
    return None


def as_rows(value: Any, name: str) -> list[Any]:
    """A value or range as a list of rows. A flat list is one row, as in xlwings."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if not isinstance(value, list | tuple):
        return [[value]]
    if not value:
        return [[None]]
    if not isinstance(value[0], list | tuple):
        return [value]
    if not set(map(type, value)) <= {list, tuple} or len(set(map(len, value))) != 1:
        raise CallError(
            Fault(
                VALUE,
                message("argument-not-rectangular", "{name} is not a rectangular range", name=name),
            )
        )
    return list(value) if value[0] else [[None]]


def inherited_fault(name: str, code: str) -> Fault:
    cause = message("argument-error", "{name} holds the error {code}", name=name, code=code)
    return Fault(code, cause, inherited=True)


def read_cell(cell: Any, name: str, holds: Holds) -> Any:
    """A cell's value, or its Fault. The cell must not be blank."""
    if code := error_in(cell):
        return inherited_fault(name, code)
    if holds is Holds.WORD:
        if isinstance(cell, str):
            return cell.strip().lower()
    elif holds is Holds.DATE and isinstance(cell, date):
        return float(cell.toordinal() - DAY_ZERO)
    elif holds in _MARK_READERS and isinstance(cell, str | bool | np.bool_):
        if (mark := _MARK_READERS[holds](str(cell))) is not None:
            return float(mark)
    elif isinstance(cell, numbers.Real | Decimal) and not isinstance(cell, bool):
        if abs(cell) < 1e308 and not math.isnan(cell):  # type: ignore[operator]
            return float(cell)
        return Fault(NUM, message("rule-finite", "{label} must be a finite number", label=name))
    if isinstance(cell, str):
        found: str = message("argument-the-text", 'the text "{text}"', text=cell[:40])
    else:
        found = str(cell)[:40]
    cause = message(
        "argument-wrong-type",
        "{name} must be {wanted}, not {found}",
        name=name,
        wanted=_WANTED[holds],
        found=found,
    )
    return Fault(VALUE, cause)


def read(value: Any, argument: Argument) -> Block:
    """Read an argument. A blank takes the default if there is one, and is marked either way."""
    rows = as_rows(value, argument.name)
    shape = (len(rows), len(rows[0]))
    cells = list(chain.from_iterable(rows))
    wordy = argument.holds is Holds.WORD
    if not wordy and set(map(type, cells)) <= {float, int}:
        values = np.array(cells)
        # Anything this large may be a COM error code, NaN or infinity: look at it cell by cell.
        if (abs(values) < 2e9).all():
            return Block(argument, values.astype(float).reshape(shape), np.zeros(shape, bool), None)

    filler = argument.default if argument.default is not None else ("" if wordy else math.nan)
    blank = np.array([is_blank(cell) for cell in cells])
    found = [
        filler if empty else read_cell(cell, argument.name, argument.holds)
        for cell, empty in zip(cells, blank, strict=True)
    ]
    faults = None
    if any(isinstance(item, Fault) for item in found):
        faults = np.array([i if isinstance(i, Fault) else None for i in found]).reshape(shape)
        found = [filler if isinstance(item, Fault) else item for item in found]
    if choices := argument.choices:
        found = [choices.keyword(text) or text for text in map(str, found)]
    values = np.array(found, dtype=str if wordy else float)
    return Block(argument, values.reshape(shape), blank.reshape(shape), faults)
