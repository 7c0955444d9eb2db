"""Array types and the element-wise searches that the methods share."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = ["Arrays", "BoolArray", "FloatArray", "IntArray", "bisect", "floats"]

FloatArray = NDArray[np.float64]
BoolArray = NDArray[np.bool_]
IntArray = NDArray[np.intp]


@dataclass(frozen=True)
class Arrays:
    """A record whose fields are arrays of one shape, and are indexed together. A field
    may be None."""

    def __getitem__(self, chosen: Any) -> Self:
        arrays = (getattr(self, field.name) for field in fields(self))
        return type(self)(*(None if array is None else array[chosen] for array in arrays))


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
