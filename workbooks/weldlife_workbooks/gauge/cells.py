"""Read rows cell by cell: the slow way, which can say what is wrong with each."""

import math
import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Any

import numpy as np

from weldlife.messages import message
from weldlife.numerics import FloatArray
from weldlife_workbooks.files.addresses import address
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.gauge.parts import Block, Part, Rows
from weldlife_workbooks.tables.declaration import Column
from weldlife_workbooks.tables.numbers import decimal_mark, looks_numeric
from weldlife_workbooks.tables.spelling import is_blank
from weldlife_workbooks.tables.values import Notation, read_numbers

DAY = 86_400
_EPOCH = datetime(1970, 1, 1)
_SAMPLE = Column("sample", "the sample", "", "")
_NO_VALUE = re.compile(
    r"[-+]?(?:nan|inf(?:inity)?|n/?a|null|none|err(?:or)?|over(?:flow|load|range)?|ovf|#[\w/]+[!?]?"
    r"|\*+|н/д)",
    re.IGNORECASE,
)
_STAMP = re.compile(
    r"(?:(\d{1,4})([-./])(\d\d?)\2(\d{1,4}))?[ T,]*"
    r"(?:(?:(\d+):)?(\d\d?):(\d\d(?:[.,]\d+)?) ?([AP]M)?)? ?(?:Z|UTC|([-+]\d\d):?(\d\d))?"
)


def is_word(cell: Any) -> bool:
    """Whether a cell is text that is neither a number nor a logger's word for a lost sample."""
    return isinstance(cell, str) and not (
        cell[:1].isdigit()
        or is_blank(cell)
        or looks_numeric(cell)
        or _NO_VALUE.fullmatch(cell.strip())
    )


def stamp(cell: Any) -> float:
    """The seconds of a date, a time of day, or both. NaN for anything else."""
    if isinstance(cell, timedelta):
        return cell.total_seconds()
    if not isinstance(cell, str | date | time):
        return math.nan
    match = _STAMP.fullmatch(str(cell).strip())
    if not match or not (match[1] or match[6]):
        return math.nan
    first, mark, month, last, hour, minute, second, half, zone, zone_minutes = match.groups()
    seconds = 0.0
    if first:
        year, day = (first, last) if len(first) == 4 else (last, first)
        if mark == "/" and len(first) < 4 and (half or int(month) > 12):
            day, month = month, day
        try:
            whole_year = int(year) if len(year) == 4 else 2000 + int(year)
            seconds = (datetime(whole_year, int(month), int(day)) - _EPOCH).total_seconds()
        except ValueError:
            return math.nan
    if minute:
        if not hour and (first or second.isdigit()):  # hours and minutes
            hour, minute, second = minute, second[:2], "0"
        hours = int(hour or 0)
        if half:
            hours = hours % 12 + (12 if half == "PM" else 0)
        seconds += 3600 * hours + 60 * int(minute) + float(second.replace(",", "."))
    if zone:
        seconds -= 3600 * int(zone) + 60 * int(zone[0] + zone_minutes)
    return seconds


def moments(cells: list[Any]) -> FloatArray:
    """A column of time: plain numbers as they are, stamps in seconds."""

    def moment(cell: Any) -> float:
        try:
            return float(cell.replace(",", ".") if isinstance(cell, str) else cell)
        except (ValueError, TypeError):
            return stamp(cell)

    return np.array([moment(cell) for cell in cells], float)


def _numbers(cells: list[Any], mark: str) -> tuple[FloatArray, dict[int, str]]:
    values = np.full(len(cells), np.nan)
    for i, cell in enumerate(cells):
        if type(cell) in (str, float, int):
            with suppress(ValueError):
                values[i] = float(cell)
    hard = np.flatnonzero(~np.isfinite(values)).tolist()
    texts = [cells[i] for i in hard]
    mark = mark or decimal_mark(cell for cell in texts if isinstance(cell, str))
    values[hard], faults = read_numbers(texts, _SAMPLE, Notation(decimal_mark=mark))
    return values, {hard[i]: fault.cause for i, fault in faults.items()}


def block_of(part: Part, rows: Rows, numbers: list[int], wanted: list[int], mark: str) -> Block:
    """An empty row is left out if there is a time column to tell whether it is a gap."""
    layout = part.layout
    if layout.time:
        filled = [i for i, row in enumerate(rows) if not all(map(is_blank, row))]
        rows, numbers = [rows[i] for i in filled], [numbers[i] for i in filled]
    first = min([*layout.time, *layout.counters, *layout.channels, *wanted])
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
    if layout.time:
        block.time = np.sum([moments([row[j] for row in rows]) for j in layout.time], axis=0)
    return block
