"""Steps, remainders and sums of products."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from weldlife_workbooks.formulas.own.values import (
    Caller,
    CellError,
    Cells,
    compared,
    for_each,
    number,
)


def _in_steps(value: Any, step: Any, rounded: Callable[[float], int]) -> float:
    value, step = number(value), number(step)
    if value > 0 > step:
        raise CellError("#NUM!")
    if step == 0 and value != 0 and rounded is math.floor:
        raise CellError("#DIV/0!")
    return float(compared(rounded(compared(value / step)) * step)) if step else 0.0


def floor(_: Caller, value: Any, step: Any) -> Any:
    return for_each(lambda *cells: _in_steps(cells[0], cells[1], math.floor), value, step)


def ceiling(_: Caller, value: Any, step: Any) -> Any:
    return for_each(lambda *cells: _in_steps(cells[0], cells[1], math.ceil), value, step)


def _remainder(value: Any, divisor: Any) -> float:
    """n − d·INT(n/d), as Excel's documentation has it."""
    value, divisor = number(value), number(divisor)
    if divisor == 0:
        raise CellError("#DIV/0!")
    whole_steps = divisor * math.floor(compared(value / divisor))
    return 0.0 if compared(whole_steps) == compared(value) else float(value - whole_steps)


def mod(_: Caller, value: Any, divisor: Any) -> Any:
    return for_each(_remainder, value, divisor)


def sum_product(caller: Caller, *arrays: Any) -> float:
    """Whatever is no number counts as 0, be it the text "60" or TRUE."""
    factors = [Cells.of(array) for array in arrays]
    if len({factor.shape for factor in factors}) > 1:
        raise CellError("#VALUE!")
    for factor in factors:
        if factor.errors.any():
            raise CellError(factor.flat[int(factor.errors.argmax())])
    products = np.nan_to_num(np.prod([factor.numbers for factor in factors], axis=0))
    last_row = products[-factors[0].shape[1] :]
    return float(products.sum() + caller.omitted_rows * last_row.sum())
