"""COUNTIF, SUMIF and their kin."""

import operator
import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray
from weldlife_workbooks.formulas.own.values import (
    OMITTED,
    PLAIN_NUMBER,
    SIZES_DIFFER,
    Caller,
    CellError,
    Cells,
    compared,
    for_each,
    in_order,
    is_number,
)

_CRITERION = re.compile(r"(<=|>=|<>|<|>|=|)(.*)", re.DOTALL)
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_LOCAL_NUMBER = re.compile(r"(?=.*\d)[-+\d\s.,/:%]+")
_LOCAL = message(
    "formula-local-criterion", "has a criterion whose meaning depends on the regional settings"
)


def _meeting(caller: Caller, cells: Cells, criterion: Any) -> BoolArray:
    """The cells that meet a criterion such as 60, ">0.5", "<>rib" or "r*"."""
    sign, wanted = "", 0.0 if criterion in (None, OMITTED) else criterion
    if type(wanted) is str:
        sign, text = _CRITERION.findall(wanted)[0]
        wanted = {"TRUE": True, "FALSE": False}.get(text.upper(), text)
        if PLAIN_NUMBER.fullmatch(text):
            wanted = float(text)
        elif _LOCAL_NUMBER.fullmatch(text) and not np.isnan(cells.numbers).all():
            caller.doubt(_LOCAL)
    found = np.zeros(len(cells.flat), bool)
    if sign in _ORDERS:
        places, values = cells.of_kind(wanted)
        found[places] = _ORDERS[sign](values, in_order(wanted))
        return found
    if wanted == "":
        found[cells.equal_to(None)] = True
    if wanted != "" or not sign:
        found[cells.equal_to(wanted)] = True
    if sign == "<>":
        return ~found
    if is_number(wanted):  # Here alone, Excel takes the text "60" for 60.
        for places in cells.numeric_texts.get(compared(wanted), ()):
            found[places] = True
    return found


def _for_criteria(
    caller: Caller, pairs: Sequence[Any], shape: tuple[int, int], then: Callable[[BoolArray], float]
) -> Any:
    ranges = [Cells.of(cells) for cells in pairs[::2]]
    if len(pairs) % 2 or any(cells.shape != shape for cells in ranges):
        raise CellError("#VALUE!")

    def result(*criteria: Any) -> float:
        each = zip(ranges, criteria, strict=True)
        return then(np.logical_and.reduce([_meeting(caller, *pair) for pair in each]))

    if any(type(criterion) is dict for criterion in pairs[1::2]):
        caller.doubt(message("formula-error-criterion", "has an error for a criterion"))
    return for_each(result, *pairs[1::2])


def count_ifs(caller: Caller, *pairs: Any) -> Any:
    shape = Cells.of(pairs[0]).shape

    def count(chosen: BoolArray) -> float:
        return float(chosen.sum() + caller.omitted_rows * chosen[-shape[1] :].sum())

    return _for_criteria(caller, pairs, shape, count)


def _aggregate(
    caller: Caller, values: Any, pairs: Sequence[Any], of_numbers: Callable[[FloatArray], Any]
) -> Any:
    cells = Cells.of(values)

    def result(chosen: BoolArray) -> float:
        if (faulty := chosen & cells.errors).any():
            raise CellError(cells.flat[int(faulty.argmax())])
        numbers = cells.numbers[chosen]
        return float(of_numbers(numbers[~np.isnan(numbers)]))

    return _for_criteria(caller, pairs, cells.shape, result)


def _mean(numbers: FloatArray) -> float:
    if not len(numbers):
        raise CellError("#DIV/0!")
    return float(numbers.mean())


def sum_ifs(caller: Caller, values: Any, *pairs: Any) -> Any:
    return _aggregate(caller, values, pairs, np.sum)


def average_ifs(caller: Caller, values: Any, *pairs: Any) -> Any:
    return _aggregate(caller, values, pairs, _mean)


def max_ifs(caller: Caller, values: Any, *pairs: Any) -> Any:
    return _aggregate(caller, values, pairs, lambda numbers: max(numbers.tolist(), default=0))


def min_ifs(caller: Caller, values: Any, *pairs: Any) -> Any:
    return _aggregate(caller, values, pairs, lambda numbers: min(numbers.tolist(), default=0))


def _values_for(caller: Caller, searched: Cells, values: Any) -> Cells:
    """Excel stretches or cuts them to the size of the searched range. Only the cut is known."""
    if values == OMITTED:
        return searched
    cells, (height, width) = Cells.of(values), searched.shape
    if cells.shape == searched.shape:
        return cells
    if cells.shape[0] < height or cells.shape[1] < width:
        caller.doubt(SIZES_DIFFER)
    return Cells([row[:width] for row in cells.rows[:height]])


def sum_if(caller: Caller, searched: Any, criterion: Any, values: Any = OMITTED) -> Any:
    cells = Cells.of(searched)
    return sum_ifs(caller, _values_for(caller, cells, values), cells, criterion)


def average_if(caller: Caller, searched: Any, criterion: Any, values: Any = OMITTED) -> Any:
    cells = Cells.of(searched)
    return average_ifs(caller, _values_for(caller, cells, values), cells, criterion)
