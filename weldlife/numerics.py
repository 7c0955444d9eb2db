"""Array types and the element-wise searches that the methods share."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

FloatArray = NDArray[np.float64]
BoolArray = NDArray[np.bool_]
IntArray = NDArray[np.intp]


def floats(values: ArrayLike) -> FloatArray:
    return np.asarray(values, dtype=np.float64)


def bisect(
    rising: Callable[[FloatArray], FloatArray], low: ArrayLike, high: ArrayLike, steps: int = 54
) -> FloatArray:
    """Where each element of a rising function passes zero between `low` and `high`.

    A fixed number of steps keeps an element's result independent of its neighbours.
    """
    left, width = floats(low), floats(high) - floats(low)
    for _ in range(steps):
        width = width / 2
        left = left + width * (rising(left + width) < 0)
    return left + width / 2
