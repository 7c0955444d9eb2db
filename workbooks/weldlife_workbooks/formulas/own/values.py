"""Values as the engine hands them over: a blank is None, an error a dictionary, a range rows."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import chain
from typing import Any

import numpy as np

from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray, IntArray

CODES = {
    "Null": "#NULL!",
    "Div": "#DIV/0!",
    "Value": "#VALUE!",
    "Ref": "#REF!",
    "Name": "#NAME?",
    "Num": "#NUM!",
    "Na": "#N/A",
}
ERRORS = {code: {"type": "Error", "kind": kind} for kind, code in CODES.items()}
OMITTED = "\ue000"
"""Stands for an argument that is left empty."""
SIZES_DIFFER = message("formula-sizes-differ", "pairs ranges of different sizes")
PLAIN_NUMBER = re.compile(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*", re.ASCII)
NONE = type(None)
_NOWHERE = np.zeros(0, dtype=np.intp)
_WILDCARD = re.compile(r"~[*?~]|.", re.DOTALL)


class CellError(Exception):
    """Ends a call, whose result is this error."""

    def __init__(self, error: str | dict[str, str]) -> None:
        super().__init__(error)
        self.value = ERRORS[error] if isinstance(error, str) else error


@dataclass(frozen=True)
class Caller:
    """`doubt` takes the reason why spreadsheets may not agree on a result."""

    doubt: Callable[[str], None]
    omitted_rows: int
    """Of whole columns: how many more rows are like the last."""


def rows_of(value: Any) -> list[list[Any]]:
    return value if type(value) is list else [[value]]


def unwrapped(rows: list[list[Any]]) -> Any:
    """The inverse of `rows_of`."""
    return rows if len(rows) * len(rows[0]) > 1 else rows[0][0]


def mapped(change: Callable[[Any], Any], value: Any) -> Any:
    if type(value) is not list:
        return change(value)
    return [[*map(change, row)] if type(row) is list else change(row) for row in value]


def fitted(value: Any, height: int, width: int) -> list[list[Any]]:
    """A single row or column is repeated; other cells that are lacking become #N/A."""
    rows = rows_of(value)

    def cell(i: int, j: int) -> Any:
        i, j = i * (len(rows) > 1), j * (len(rows[0]) > 1)
        return rows[i][j] if i < len(rows) and j < len(rows[0]) else ERRORS["#N/A"]

    return [[cell(i, j) for j in range(width)] for i in range(height)]


def side_by_side(*values: Any) -> list[list[tuple[Any, ...]]]:
    """For each cell of the largest range, a value from each."""
    tables = [rows_of(value) for value in values]
    height, width = max(map(len, tables)), max(len(table[0]) for table in tables)
    rows = zip(*(fitted(table, height, width) for table in tables), strict=True)
    return [list(zip(*row, strict=True)) for row in rows]


def for_each(compute: Callable[..., Any], *values: Any) -> Any:
    """A function of single values, repeated over ranges. An error among them is its result."""

    def once(cells: tuple[Any, ...]) -> Any:
        try:
            return next((cell for cell in cells if type(cell) is dict), None) or compute(*cells)
        except CellError as error:
            return error.value

    if list not in map(type, values):
        return once(values)
    found = [[once(cells) for cells in row] for row in side_by_side(*values)]
    if len(found) * len(found[0]) == 1:
        return found[0][0]
    return [[rows_of(cell)[0][0] for cell in row] for row in found]


def compared(value: Any) -> Any:
    """Excel compares numbers to 15 digits, and text without regard to case."""
    if type(value) is float:
        return value if value.is_integer() and abs(value) < 1e15 else float(f"{value:.15g}")
    return value.lower() if type(value) is str else value


def is_number(value: Any) -> bool:
    return type(value) is float or type(value) is int


def number(value: Any) -> float:
    if value is None or value == OMITTED:
        return 0.0
    if type(value) is str and not PLAIN_NUMBER.fullmatch(value):
        raise CellError("#VALUE!")
    return float(value)


@lru_cache(maxsize=1024)
def wildcards(text: str) -> re.Pattern[str] | None:
    """The pattern of a text with * or ?, each of which ~ can make an ordinary letter."""
    if not re.search("[*?~]", text):
        return None
    meanings = {"*": ".*", "?": "."}
    parts = (meanings.get(part) or re.escape(part[-1]) for part in _WILDCARD.findall(text))
    return re.compile("".join(parts), re.DOTALL)


class Cells:
    """A range. It keeps what is worked out of it, for all the formulas that search it."""

    def __init__(self, value: Any) -> None:
        self.rows = rows_of(value)
        self.shape = len(self.rows), len(self.rows[0])

    @classmethod
    def of(cls, value: Any) -> "Cells":
        if type(value) is dict:
            raise CellError(value)
        return value if isinstance(value, cls) else cls(value)

    @cached_property
    def flat(self) -> list[Any]:
        return list(chain.from_iterable(self.rows))

    @cached_property
    def first_column(self) -> "Cells":
        return self if self.shape[1] == 1 else Cells([row[:1] for row in self.rows])

    @cached_property
    def transposed(self) -> "Cells":
        return Cells([list(column) for column in zip(*self.rows, strict=True)])

    @cached_property
    def numbers(self) -> FloatArray:
        """NaN for whatever is no number."""
        return np.array([cell if is_number(cell) else np.nan for cell in self.flat], dtype=float)

    @cached_property
    def compared_numbers(self) -> FloatArray:
        distinct, places = np.unique(self.numbers, return_inverse=True)
        return np.array([compared(value) for value in distinct.tolist()])[places]

    @cached_property
    def errors(self) -> BoolArray:
        return np.array([type(cell) is dict for cell in self.flat])

    @cached_property
    def places(self) -> dict[type, dict[Any, IntArray]]:
        """Where each value stands, by its kind: float, str, bool or that of None."""
        found: dict[type, dict[Any, list[int]]] = {kind: {} for kind in (float, str, bool, NONE)}
        for place, cell in enumerate(self.flat):
            if type(cell) is not dict:
                found[kind_of(cell)].setdefault(compared(cell), []).append(place)
        return {
            kind: {value: np.array(places) for value, places in values.items()}
            for kind, values in found.items()
        }

    @cached_property
    def numeric_texts(self) -> dict[float, list[IntArray]]:
        """The places of the texts that spell each number."""
        found: dict[float, list[IntArray]] = {}
        for text, places in self.places[str].items():
            if PLAIN_NUMBER.fullmatch(text):
                found.setdefault(compared(float(text)), []).append(places)
        return found

    def equal_to(self, value: Any, with_wildcards: bool = True) -> IntArray:
        """The places of the cells that equal a value, in order."""
        known, value = self.places[kind_of(value)], compared(value)
        if with_wildcards and type(value) is str and (pattern := wildcards(value)):
            found = [places for text, places in known.items() if pattern.fullmatch(text)]
            return np.sort(np.concatenate([_NOWHERE, *found]))
        return known.get(value, _NOWHERE)

    def of_kind(self, value: Any) -> tuple[IntArray, Any]:
        """The places of the cells of a value's kind, and an array of them to compare it with."""
        if is_number(value):
            return self._numeric
        return self._textual if type(value) is str else self._ordered(bool)

    @cached_property
    def _numeric(self) -> tuple[IntArray, Any]:
        places = np.flatnonzero(~np.isnan(self.numbers))
        return places, self.compared_numbers[places]

    @cached_property
    def _textual(self) -> tuple[IntArray, Any]:
        return self._ordered(str)

    def _ordered(self, kind: type) -> tuple[IntArray, Any]:
        places = [place for place, cell in enumerate(self.flat) if type(cell) is kind]
        values: Any = np.array([in_order(self.flat[place]) for place in places], dtype=kind)
        return np.array(places, dtype=np.intp), values


def kind_of(value: Any) -> type:
    return float if is_number(value) else type(value)


def in_order(value: Any) -> Any:
    """A value as it is sorted. Unicode has ё after я, and the alphabet has it after е."""
    return value.lower().replace("ё", "е\uf8ff") if type(value) is str else compared(value)
