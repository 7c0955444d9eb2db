"""The look-up functions. A search passes over blanks, errors and values of another kind."""

from typing import Any

import numpy as np

from weldlife.messages import message
from weldlife_workbooks.formulas.own.values import (
    OMITTED,
    SIZES_DIFFER,
    Caller,
    CellError,
    Cells,
    for_each,
    in_order,
    number,
    rows_of,
    unwrapped,
)

_UNSORTED = message(
    "formula-unsorted", "looks for the nearest value among keys that are not sorted"
)
_BLANK_KEY = message("formula-blank-key", "looks for the value nearest to a blank cell")
_NEXT_SMALLER, _EXACT, _NEXT_LARGER, _WITH_WILDCARDS = -1, 0, 1, 2


def _exactly(key: Any, keys: Cells) -> int:
    places = keys.equal_to(key)
    if key is None or not len(places):
        raise CellError("#N/A")
    return int(places[0])


def _by_halving(caller: Caller, key: Any, keys: Cells, rising: bool = True) -> int:
    """The last key that is not past the wanted one.

    Every way of halving finds it if the keys short of it, those equal to it and those past it stand
    in this order. If not, this is the result of the plainest way, and another program's may differ.
    """
    if key is None:
        caller.doubt(_BLANK_KEY)
        key = 0.0
    places, values = keys.of_kind(key)
    reached = values <= in_order(key) if rising else values >= in_order(key)
    count = int(np.count_nonzero(reached))
    equal, found = values == in_order(key), count - 1
    if not (reached[:count].all() and equal[count - np.count_nonzero(equal) : count].all()):
        caller.doubt(_UNSORTED)
        low, high, found = 0, len(values) - 1, -1
        while low <= high:
            middle = (low + high) // 2
            if reached[middle]:
                found, low = middle, middle + 1
                if equal[middle]:
                    break
            else:
                high = middle - 1
    if found < 0:
        raise CellError("#N/A")
    return int(places[found])


def _line(value: Any) -> Cells:
    cells = Cells.of(value)
    if min(cells.shape) > 1:
        raise CellError("#N/A")
    return cells


def _is_true(value: Any) -> bool:
    if type(value) is str and value.upper() in ("TRUE", "FALSE"):
        return value.upper() == "TRUE"
    return number(value) != 0


def match(caller: Caller, key: Any, keys: Any, order: Any = 1) -> Any:
    line = _line(keys)

    def place(key: Any, order: Any) -> float:
        if number(order) == 0:
            return 1.0 + _exactly(key, line)
        return 1.0 + _by_halving(caller, key, line, number(order) > 0)

    return for_each(place, key, order)


def vlookup(caller: Caller, key: Any, table: Any, column: Any, nearest: Any = True) -> Any:
    cells = Cells.of(table)

    def value(key: Any, column: Any, nearest: Any) -> Any:
        keys, across = cells.first_column, int(number(column))
        down = _by_halving(caller, key, keys) if _is_true(nearest) else _exactly(key, keys)
        if not 1 <= across <= cells.shape[1]:
            raise CellError("#VALUE!" if across < 1 else "#REF!")
        return cells.rows[down][across - 1]

    return for_each(value, key, column, nearest)


def hlookup(caller: Caller, key: Any, table: Any, row: Any, nearest: Any = True) -> Any:
    return vlookup(caller, key, Cells.of(table).transposed, row, nearest)


def lookup(caller: Caller, key: Any, table: Any, results: Any = OMITTED) -> Any:
    """A table is searched down its first column, or along its first row if it is wide."""
    cells = Cells.of(table)
    upright = cells if cells.shape[0] >= cells.shape[1] else cells.transposed

    def value(key: Any) -> Any:
        place = _by_halving(caller, key, upright.first_column)
        if results == OMITTED:
            return upright.rows[place][-1]
        values = _line(results).flat
        if place >= len(values):
            caller.doubt(SIZES_DIFFER)
            raise CellError("#N/A")
        return values[place]

    return for_each(value, key)


def xlookup(
    caller: Caller,
    key: Any,
    keys: Any,
    results: Any,
    otherwise: Any = OMITTED,
    mode: Any = _EXACT,
    search: Any = OMITTED,
) -> Any:
    line, table = Cells.of(keys), Cells.of(results)
    downwards = line.shape == (table.shape[0], 1)
    if not downwards and line.shape != (1, table.shape[1]):
        raise CellError("#VALUE!")

    def value(key: Any, mode: Any, search: Any) -> Any:
        way = 1 if search == OMITTED else number(search)
        places = _nearest(key, line, number(mode))
        if way not in (1, -1, 2, -2):
            raise CellError("#VALUE!")
        if abs(way) == 2 and not _strictly_sorted(line.of_kind(key)[1][:: 1 if way > 0 else -1]):
            caller.doubt(_UNSORTED)
        if key is None and number(mode) in (_NEXT_SMALLER, _NEXT_LARGER):
            caller.doubt(_BLANK_KEY)
        if not len(places):
            if otherwise == OMITTED:
                raise CellError("#N/A")
            return otherwise.rows if isinstance(otherwise, Cells) else otherwise
        place = places[0 if way > 0 else -1]
        return unwrapped([table.rows[place]] if downwards else [[row[place]] for row in table.rows])

    return for_each(value, key, mode, search)


def _nearest(key: Any, keys: Cells, mode: float) -> Any:
    """The places of the keys that XLOOKUP accepts. These need not be sorted."""
    if mode not in (_NEXT_SMALLER, _EXACT, _NEXT_LARGER, _WITH_WILDCARDS):
        raise CellError("#VALUE!")
    equal = keys.equal_to(key, mode == _WITH_WILDCARDS)
    if len(equal) or key is None or mode in (_EXACT, _WITH_WILDCARDS):
        return equal
    places, values = keys.of_kind(key)
    beyond = np.sort(values[values > in_order(key) if mode > 0 else values < in_order(key)])
    return places[values == beyond[0 if mode > 0 else -1]] if len(beyond) else equal


def _strictly_sorted(values: Any) -> bool:
    return bool((values[1:] > values[:-1]).all())


def index(_: Caller, array: Any, row: Any, column: Any = OMITTED) -> Any:
    """Of a computed array. A 0 stands for all rows, or all columns."""
    rows = rows_of(array)

    def part(down: Any, across: Any) -> Any:
        if across == OMITTED and len(rows) == 1:
            down, across = 0, down
        down, across = int(number(down)), int(number(across))
        if min(down, across) < 0:
            raise CellError("#VALUE!")
        if down > len(rows) or across > len(rows[0]):
            raise CellError(array if type(array) is dict else "#REF!")
        chosen = rows[down - 1 : down] if down else rows
        return unwrapped([cells[across - 1 : across] for cells in chosen] if across else chosen)

    return for_each(part, row, column)
