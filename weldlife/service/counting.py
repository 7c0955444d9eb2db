"""Rainflow counting by ASTM E1049, with the residue as half cycles."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import message
from weldlife.numerics import FloatArray, floats
from weldlife.validity import finite, flag

__all__ = ["Cycles", "blocks", "count", "reversals"]

_WORTH_ANOTHER_PASS = 0.02


@dataclass(frozen=True)
class Cycles:
    ranges: FloatArray
    means: FloatArray
    counts: FloatArray

    def merged(self) -> "Cycles":
        """In order of range and mean, like cycles added up."""
        distinct, which = np.unique(self.ranges + 1j * self.means, return_inverse=True)
        return Cycles(distinct.real, distinct.imag, floats(np.bincount(which, self.counts)))


def count(history: ArrayLike) -> Cycles:
    """The cycles of a load history, in no particular order.

    The `rainflow` package counts. It is plain Python, so the cycles that lie between two larger
    neighbouring ranges, which it would count as whole ones anyway, are first taken out in bulk.

    >>> found = count([0, 5, 2, 4, 0]).merged()
    >>> found.ranges.tolist(), found.counts.tolist()
    ([2.0, 5.0], [1.0, 1.0])
    """
    import rainflow

    points = reversals(
        np.ravel(finite(history, "history", message("term-every-sample", "every sample")))
    )
    flag(len(points) < 2, message("counting-constant", "the history is constant: it has no cycles"))
    parts = []
    while len(points) > 3:
        ranges = np.abs(np.diff(points))
        inner = np.flatnonzero((ranges[:-2] > ranges[1:-1]) & (ranges[1:-1] <= ranges[2:])) + 1
        if len(inner) < _WORTH_ANOTHER_PASS * len(points):
            break
        parts.append([ranges[inner], (points[inner] + points[inner + 1]) / 2, np.ones(len(inner))])
        points = np.delete(points, np.concatenate([inner, inner + 1]))
    if len(points) == 2:  # too short for the package
        rest = [(abs(points[1] - points[0]), points.mean(), 0.5)]
    else:
        rest = [cycle[:3] for cycle in rainflow.extract_cycles(points.tolist())]
    return Cycles(*np.concatenate([*parts, floats(rest).reshape(-1, 3).T], axis=1))


def reversals(history: FloatArray) -> FloatArray:
    """The peaks and valleys with both ends. A plateau counts as one point."""
    moving = history[np.diff(history, prepend=np.nan) != 0]
    rising = moving[1:] > moving[:-1]
    turns = np.ones(len(moving), bool)
    turns[1:-1] = rising[1:] != rising[:-1]
    return moving[turns]


def blocks(cycles: Cycles, most: int) -> tuple[FloatArray, FloatArray]:
    """A spectrum of at most so many ranges and their counts, highest range first.

    Ranges are gathered in bins of equal width. A bin stands at the fifth-power mean of its
    ranges, which keeps the damage at slope 5 and errs a little high at slope 3.
    """
    distinct, bins = np.unique(cycles.ranges, return_inverse=True)
    if len(distinct) > most:
        bins = np.minimum((cycles.ranges / distinct[-1] * most).astype(np.intp), most - 1)
    counts = floats(np.bincount(bins, cycles.counts))
    used = counts > 0
    ranges = (np.bincount(bins, cycles.counts * cycles.ranges**5)[used] / counts[used]) ** 0.2
    return (distinct if len(distinct) <= most else ranges)[::-1], counts[used][::-1]
