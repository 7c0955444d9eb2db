"""Read a column's cells as its content. An unreadable cell gets a cause, never a default."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from typing import Any

import numpy as np

from weldlife.messages import Message, error_message, message, verbatim
from weldlife.numerics import FloatArray
from weldlife.released import keep_names
from weldlife_udfs import words
from weldlife_workbooks.files.errors import error_named
from weldlife_workbooks.files.sheet import Unreadable
from weldlife_workbooks.tables import numbers, text_dates
from weldlife_workbooks.tables.declaration import Column, Content
from weldlife_workbooks.tables.numbers import NotANumberError
from weldlife_workbooks.tables.spelling import (
    all_start_with_letters,
    bare_words,
    fold,
    folded,
    is_blank,
    plain,
)

keep_names(__name__)

_YES, _NO = folded("|".join(words.YES)), folded("|".join(words.NO))
RUN_OUT_WORDS = folded("|".join(words.RUN_OUT))
_YEAR = re.compile(r"((?:18|19|20|21)\d\d)(?:\.0)? ?(?:г\.?|года?)?")


@dataclass(frozen=True)
class Notation:
    """How a column's numbers are written."""

    factor: float = 1.0
    decimal_mark: str = ""
    may_show_percent: bool = False
    date_order: text_dates.Order = text_dates.Order.UNKNOWN
    plus_minus: bool = False
    """Whether the header puts a ± before each of them."""


def read_numbers(
    cells: list[Any], column: Column, notation: Notation
) -> tuple[FloatArray, dict[int, Unreadable]]:
    """Values in the column's own unit, NaN where blank or unreadable. A mark is 1 or 0, and a
    date its ordinal."""
    in_percent = notation.factor == 0.01 and notation.may_show_percent
    if column.numeric and set(map(type, cells)) <= {float, int} and not in_percent:
        return np.array(cells, dtype=float) * notation.factor * _swing(column, notation), {}
    read = _READERS[column.content]
    if column.content is Content.DATE:
        notation = replace(notation, date_order=text_dates.order_of(cells))

    def value(cell: Any) -> float | Unreadable:
        if is_blank(cell):
            return math.nan
        try:
            return _as_error(cell) or read(cell, column, notation)
        except NotANumberError as error:
            return Unreadable(error_message(error), "#VALUE!")

    # True equals 1.0, so the type is part of the key.
    keys = list(zip(cells, map(type, cells), strict=True))
    known = {key: value(key[0]) for key in set(keys)}
    found = list(map(known.__getitem__, keys))
    faults = {i: item for i, item in enumerate(found) if isinstance(item, Unreadable)}
    for i in faults:
        found[i] = math.nan
    return np.array(found, dtype=float), faults


def fault_in(column: Column, cause: str) -> Message:
    """What is wrong with a cell, after the name of its column."""
    return message("table-cell-fault", "{column} {cause}", column=column.header, cause=cause)


def read_names(cells: list[Any]) -> tuple[list[str], dict[int, Unreadable]]:
    distinct = set(cells)
    if all_start_with_letters(distinct):
        return list(map(str.strip, cells)), {}
    known = {cell: _name(cell) for cell in distinct}
    bad = {cell: name for cell, name in known.items() if isinstance(name, Unreadable)}
    names = {cell: name if isinstance(name, str) else "" for cell, name in known.items()}
    faults = {i: bad[cell] for i, cell in enumerate(cells) if cell in bad} if bad else {}
    return list(map(names.__getitem__, cells)), faults


def _name(cell: Any) -> str | Unreadable:
    if isinstance(cell, str):
        if cell[:1].isalnum():
            return cell.strip()
        return _as_error(cell) or ("" if is_blank(cell) else cell.strip())
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return _as_error(cell) or str(cell).removesuffix(" 00:00:00")


def _shown(cell: Any) -> str:
    """A cell for a message: a number, date or truth value follows the language."""
    if isinstance(cell, bool):
        return message("value-true", "TRUE") if cell else message("value-false", "FALSE")
    if isinstance(cell, float):
        return verbatim("{number:.15g}", number=cell)
    if isinstance(cell, datetime) and cell.time() != time():
        return verbatim("{day} {time}", day=cell.date(), time=cell.time())
    if isinstance(cell, date):
        return verbatim("{day}", day=date(cell.year, cell.month, cell.day))
    return str(cell).strip()


def _as_error(cell: Any) -> Unreadable | None:
    if isinstance(cell, str) and error_named(cell):
        return Unreadable.of_error(cell.strip())
    return cell if isinstance(cell, Unreadable) else None


def _swing(column: Column, notation: Notation) -> float:
    return (notation.plus_minus and column.plus_minus) or 1


def _number(cell: Any, column: Column, notation: Notation) -> float:
    if isinstance(cell, str):
        if column.plus_minus and (amplitude := numbers.after_plus_minus(cell)):
            return _plain_number(amplitude, column, notation) * column.plus_minus
        if column.may_be_starred:
            cell = re.sub(r"(?<=\d) ?\*\s*$", "", cell)
    return _plain_number(cell, column, notation) * _swing(column, notation)


def _plain_number(cell: Any, column: Column, notation: Notation) -> float:
    if isinstance(cell, date | time | timedelta):
        raise NotANumberError(
            message(
                "value-date-for-number",
                "holds the date or time {value}, which Excel may have made of a number: "
                "format the cell as General and type the number again",
                value=_shown(cell),
            )
        )
    if isinstance(cell, bool):
        raise NotANumberError(
            message("value-truth-for-number", "{value} is not a number", value=_shown(cell))
        )
    if not isinstance(cell, str):
        if notation.factor == 0.01 and notation.may_show_percent and abs(cell) < 1:
            raise NotANumberError(
                message(
                    "value-percent-unclear",
                    "{value:g} under a % header may mean {value:g} % or {percent:g} %: take "
                    "the % out of the header and give fractions, or cells formatted as per "
                    "cent",
                    value=cell,
                    percent=cell * 100,
                )
            )
        return float(cell) * notation.factor
    written = numbers.parse(cell.lstrip("'"), notation.decimal_mark)
    if written.prefix and fold(written.prefix) not in column.names:
        raise numbers.not_a_number(cell)
    if not written.unit:
        return written.value * notation.factor
    factor = column.quantity.factor(bare_words(written.unit))
    if factor is None or (column.quantity.counted and re.match(r"(?i)[xх]", written.unit)):
        raise NotANumberError(
            message(
                "value-unknown-unit", '"{text}" is not a number with a known unit', text=cell[:40]
            )
        )
    return written.value * factor


def plain_mark(cell: Any) -> bool | None:
    """A yes or a no; None for anything else."""
    text = plain(str(cell))
    if fold(text) in _YES or text in ("+", "✓", "✔") or re.fullmatch(r"1([.,]0+)?", text):
        return True
    if fold(text) in _NO or re.fullmatch(r"0([.,]0+)?", text):
        return False
    return None


def _mark(cell: Any, column: Column, _: Notation) -> float:
    text = plain(str(cell))
    mark = plain_mark(cell)
    if mark is None and column.read_mark:
        mark = column.read_mark(text)
    if mark is None:
        shown = verbatim("{number}", number=cell) if isinstance(cell, float) else text[:40]
        raise NotANumberError(
            message("value-not-a-mark", '"{text}" is neither yes (1) nor no (0)', text=shown)
        )
    return float(mark)


def year_alone(cell: Any, column: Column) -> int | None:
    """The year, if a cell gives no more than that and the column needs no more."""
    if not (column.year_is_enough or column.day_of_year) or isinstance(cell, date):
        return None
    found = _YEAR.fullmatch(plain(str(cell)))
    return int(found[1]) if found else None


def year_note(column: Column) -> Message:
    return message(
        "table-year-alone",
        "{column} is a year alone, and is read as 1 January",
        column=column.header,
    )


def swap_note(column: Column) -> Message:
    return message(
        "table-date-may-be-swapped",
        "check {column}: the spreadsheet left other dates of this column as text, so it may have "
        "swapped the day and the month of this one",
        column=column.header,
    )


def _date(cell: Any, column: Column, notation: Notation) -> float:
    if year := year_alone(cell, column):
        return date(year, *column.day_of_year or (1, 1)).toordinal()
    if isinstance(cell, date):
        return cell.toordinal()
    if not isinstance(cell, str):
        raise NotANumberError(text_dates.not_a_date(_shown(cell)))
    day = text_dates.read(cell, notation.date_order)
    if not isinstance(day, date):
        raise NotANumberError(day)
    return day.toordinal()


_READERS: dict[Content, Callable[[Any, Column, Notation], float]] = {
    Content.NUMBER: _number,
    Content.MARK: _mark,
    Content.DATE: _date,
}
