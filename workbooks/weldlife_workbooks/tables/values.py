"""Read a column's cells as its content. An unreadable cell gets a cause, never a default."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

import numpy as np

from weldlife.numerics import FloatArray
from weldlife_udfs.cells import ERROR_CODES
from weldlife_workbooks.files.sheet import Unreadable
from weldlife_workbooks.tables import numbers, runouts
from weldlife_workbooks.tables.declaration import Column, Content
from weldlife_workbooks.tables.numbers import NotANumberError
from weldlife_workbooks.tables.spelling import bare_words, fold, folded, is_blank, plain

_RUSSIAN_ERRORS = {"#ДЕЛ/0!", "#ЗНАЧ!", "#ССЫЛКА!", "#ИМЯ?", "#ЧИСЛО!", "#Н/Д", "#ПУСТО!"}
_YES = folded("true|yes|y|x|да|д|истина")
_NO = folded("false|no|n|нет|н|ложь")
RUN_OUT_WORDS = folded(
    "run-out|RO|survived|censored|no failure|not failed|unbroken|не разрушен|не разрушился|"
    "без разрушения|снят|снят с испытаний"
)
_DATE_FORMS = (
    *("%Y-%m-%d", "%Y/%m/%d", "%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M:%S"),
    *("%d.%m.%Y", "%d %b %Y", "%d %B %Y", "%d-%b-%Y"),
)


@dataclass(frozen=True)
class Notation:
    """How a column's numbers are written."""

    factor: float = 1.0
    decimal_mark: str = ""
    may_show_percent: bool = False


def read_numbers(
    cells: list[Any], column: Column, notation: Notation
) -> tuple[FloatArray, dict[int, Unreadable]]:
    """Values in the column's own unit, NaN where blank or unreadable. A mark is 1 or 0, and a
    date its ordinal."""
    in_percent = notation.factor == 0.01 and notation.may_show_percent
    if column.numeric and set(map(type, cells)) <= {float, int} and not in_percent:
        return np.array(cells, dtype=float) * notation.factor, {}
    read = _READERS[column.content]

    def value(cell: Any) -> float | Unreadable:
        if is_blank(cell):
            return math.nan
        try:
            return _as_error(cell) or read(cell, column, notation)
        except NotANumberError as error:
            return Unreadable(str(error), "#VALUE!")

    # True equals 1.0, so the type is part of the key.
    keys = list(zip(cells, map(type, cells), strict=True))
    known = {key: value(key[0]) for key in set(keys)}
    found = list(map(known.__getitem__, keys))
    faults = {i: item for i, item in enumerate(found) if isinstance(item, Unreadable)}
    for i in faults:
        found[i] = math.nan
    return np.array(found, dtype=float), faults


def read_names(cells: list[Any]) -> tuple[list[str], dict[int, Unreadable]]:
    known = {cell: _name(cell) for cell in set(cells)}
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


def _as_error(cell: Any) -> Unreadable | None:
    if isinstance(cell, str) and (cell.strip() in ERROR_CODES or cell.strip() in _RUSSIAN_ERRORS):
        return Unreadable.of_error(cell.strip())
    return cell if isinstance(cell, Unreadable) else None


def _number(cell: Any, column: Column, notation: Notation) -> float:
    if isinstance(cell, date | time | timedelta):
        raise NotANumberError(
            f"holds the date or time {_name(cell)}, which Excel may have made of a number: "
            "format the cell as General and type the number again"
        )
    if isinstance(cell, bool):
        raise NotANumberError(f"{str(cell).upper()} is not a number")
    if not isinstance(cell, str):
        if notation.factor == 0.01 and notation.may_show_percent and abs(cell) < 1:
            raise NotANumberError(
                f"{cell:g} under a % header may mean {cell:g} % or {cell * 100:g} %: take the % "
                "out of the header and give fractions, or cells formatted as per cent"
            )
        return float(cell) * notation.factor
    written = numbers.parse(cell.lstrip("'"), notation.decimal_mark)
    if written.prefix and fold(written.prefix) not in column.names:
        raise NotANumberError(f'"{cell[:40]}" is not a number')
    if not written.unit:
        return written.value * notation.factor
    factor = column.quantity.factor(bare_words(written.unit))
    if factor is None or (column.quantity.counted and re.match(r"(?i)[xх]", written.unit)):
        raise NotANumberError(f'"{cell[:40]}" is not a number with a known unit')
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
    if mark is None and column.key in ("runouts", "failed"):
        outcome = runouts.outcome(text)
        if fold(text) in RUN_OUT_WORDS or outcome is runouts.Outcome.RUN_OUT:
            mark = column.key == "runouts"
        elif outcome is runouts.Outcome.FAILURE:
            mark = column.key == "failed"
    if mark is None:
        raise NotANumberError(f'"{text[:40]}" is neither yes (1) nor no (0)')
    return float(mark)


def _date(cell: Any, *_: object) -> float:
    if isinstance(cell, date):
        return cell.toordinal()
    for form in _DATE_FORMS:
        try:
            return datetime.strptime(plain(str(cell)).rstrip(" г."), form).toordinal()
        except ValueError:
            continue
    raise NotANumberError(
        f'"{_name(cell)}" is not a certain date: enter a date, or write 2025-03-31 or 31.03.2025'
    )


_READERS: dict[Content, Callable[[Any, Column, Notation], float]] = {
    Content.NUMBER: _number,
    Content.MARK: _mark,
    Content.DATE: _date,
}
