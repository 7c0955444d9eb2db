"""Array types and the element-wise searches that the methods share."""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = ["Arrays", "BoolArray", "FloatArray", "IntArray", "bisect", "floats"]

FloatArray = NDArray[np.float64]
BoolArray = NDArray[np.bool_]
IntArray = NDArray[np.intp]

_FEW = 32
"""Elements. To drop the finished ones among so few costs more than it saves."""


@dataclass(frozen=True)
class Arrays:
    """A record whose fields are arrays of one shape, and are indexed together. A field
    may be None."""

    def __getitem__(self, chosen: Any) -> Self:
        arrays = (getattr(self, field.name) for field in fields(self))
        return type(self)(*(None if array is None else array[chosen] for array in arrays))


def floats(values: ArrayLike) -> FloatArray:
    """The values as an array of 64-bit floats.

    Args:
        values: a number, or an array of numbers.
    """
    return np.asarray(values, dtype=np.float64)


def repeated(values: Any, size: int) -> NDArray[Any]:
    """A frozen view of `size` values, from one or from as many. Faster than `np.broadcast_to`."""
    values = np.asarray(values)
    if values.size == 1:
        view: NDArray[Any] = np.ndarray(size, values.dtype, values.reshape(1).copy(), 0, (0,))
    else:
        view = values.reshape(size)
    view.flags.writeable = False
    return view


def bisect(
    rising: Callable[[FloatArray], FloatArray], low: ArrayLike, high: ArrayLike, steps: int = 54
) -> FloatArray:
    """Where each element of a rising function passes zero between `low` and `high`.

    A fixed number of steps keeps an element's result independent of its neighbours.

    Args:
        rising: function that rises with its argument, element by element.
        low: lower end of the search.
        high: upper end of the search.
        steps: number of halvings.
    """
    left, width = floats(low), floats(high) - floats(low)
    for _ in range(steps):
        width = width / 2
        left = left + width * (rising(left + width) < 0)
    return left + width / 2


def sum_by(index: IntArray, values: FloatArray, size: int) -> FloatArray:
    """Sums along the last axis: of the values whose `index` is 0, 1 and so on, up to `size`.

    >>> sum_by(np.array([1, 0, 1]), floats([[1, 2, 4], [8, 16, 32]]), 2).tolist()
    [[2.0, 5.0], [16.0, 40.0]]
    """
    leading = values.shape[:-1]
    rows = math.prod(leading)
    places = (index + size * np.arange(rows)[:, None]).ravel() if leading else index
    return floats(np.bincount(places, values.ravel(), rows * size)).reshape(*leading, size)


def runs_of(first: IntArray, sizes: IntArray) -> tuple[IntArray, IntArray]:
    """For each element of several runs of whole numbers: which run it is of, and its value.

    >>> [each.tolist() for each in runs_of(np.array([7, 2]), np.array([1, 3]))]
    [[0, 1, 1, 1], [7, 2, 3, 4]]
    """
    run = np.repeat(np.arange(len(sizes)), sizes)
    return run, np.arange(len(run)) + (first - np.cumsum(sizes) + sizes)[run]


def find_crossing(
    rising_of: Callable[[IntArray], Callable[[FloatArray], FloatArray]],
    points: FloatArray,
    tolerance: float,
) -> FloatArray:
    """Where each of many rising functions reaches zero, by secants within a bracket.

    `points` has four rows: the lowest value, two rising guesses and the highest value.
    `rising_of(chosen)` gives the functions of some elements, which must also take several rows.
    The result is −inf where zero is reached at the lowest value, and inf where it is not reached
    at the highest. A nearly straight function takes about six more evaluations, and a jump
    is found by bisection. Only multiples of `tolerance`, a power of two, are tried. So a result
    depends neither on the guesses nor on the other elements.

    >>> cubes = floats([8, 2000])
    >>> points = floats([[0, 0], [1, 1], [3, 3], [10, 10]])
    >>> find_crossing(lambda some: lambda x: x**3 - cubes[some], points, 2**-40).round(9).tolist()
    [2.0, inf]
    """
    points = np.floor(points / tolerance) * tolerance
    chosen = np.arange(points.shape[1])
    rising = rising_of(chosen)
    values = rising(points)
    below = np.logical_and.accumulate(values < 0).sum(axis=0)
    roots = np.where(below == 0, -np.inf, np.inf)
    searching = (below > 0) & (below < len(points))
    low, high = points[below - 1, chosen], points[below % len(points), chosen]
    earlier, last = np.where(below > 1, points[1:3], points[2:0:-1])
    at_earlier, at_last = np.where(below > 1, values[1:3], values[2:0:-1])
    earlier_step = last_step = np.full(len(chosen), np.inf)
    while searching.any():
        if 2 * searching.sum() <= len(chosen) > _FEW:
            state = low, high, earlier, last, at_earlier, at_last, earlier_step, last_step
            low, high, earlier, last, at_earlier, at_last, earlier_step, last_step = (
                each[searching] for each in state
            )
            chosen, searching = chosen[searching], searching[searching]
            rising = rising_of(chosen)
        with np.errstate(all="ignore"):
            step = np.abs(at_last * (last - earlier) / (at_last - at_earlier))
        # The least step closes the bracket from the other side.
        step = np.maximum(np.where(np.isinf(at_earlier), np.nan, step), tolerance)
        secant = last + np.round(np.where(at_last < 0, step, -step) / tolerance) * tolerance
        # Brent's rule: bisect unless the steps shrink.
        useful = (secant > low) & (secant < high) & (step < earlier_step / 2)
        trial = np.where(useful, secant, np.floor((low + high) / 2 / tolerance) * tolerance)
        earlier_step, last_step = last_step, np.abs(trial - last)
        earlier, at_earlier, last, at_last = last, at_last, trial, rising(trial)
        low, high = np.where(at_last < 0, trial, low), np.where(at_last < 0, high, trial)
        done = searching & ~(high - low > tolerance)
        roots[chosen[done]] = (low[done] + high[done]) / 2
        searching &= ~done
    return roots
