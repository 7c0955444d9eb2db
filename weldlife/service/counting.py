"""Rainflow counting by ASTM E1049, of a whole history or chunk by chunk."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import message
from weldlife.numerics import FloatArray, IntArray, floats
from weldlife.validity import finite, flag

__all__ = ["Counter", "Cycles", "Tally", "blocks", "count", "reversals"]

_WORTH_ANOTHER_PASS = 0.02
_CHUNK = 2**15
"""Samples whose working arrays stay in the processor's cache."""
_FEW_POINTS, _LAST_POINTS = 2000, 30
"""Fewer open points are not worth a pass: after a full chunk, and after a shorter one."""
_MOST_KEPT = 100_000
_DROPPED_BITS = 40
"""Of the 52 binary places of a float. Twelve remain."""


@dataclass(frozen=True)
class Cycles:
    """Counted cycles, one element for each."""

    ranges: FloatArray
    """Stress range, MPa."""
    means: FloatArray
    """Mean stress, MPa."""
    counts: FloatArray
    """Number of cycles; 0.5 for a half cycle."""

    def merged(self) -> "Cycles":
        """In order of range and mean, like cycles added up."""
        distinct, which = np.unique(self.ranges + 1j * self.means, return_inverse=True)
        return Cycles(distinct.real, distinct.imag, floats(np.bincount(which, self.counts)))


class Counter:
    """Counts a history that comes in chunks. What has not closed is carried to the next chunk.

    >>> counter = Counter()
    >>> early = counter.add(floats([0, 5, 2])), counter.add(floats([4, -3]))
    >>> counter.finish(recurring=True).merged().ranges.tolist()
    [2.0, 8.0]
    """

    def __init__(self) -> None:
        self._open = np.empty(0)
        self._most_open = _CHUNK

    def add(self, samples: FloatArray) -> Cycles:
        """Whole cycles that these finite samples close. Some may be given only later.

        Args:
            samples: next stresses of the history, MPa.
        """
        starts, ends = [np.empty(0)], [np.empty(0)]
        for at in range(0, len(samples), _CHUNK):
            points = reversals(np.concatenate([self._open, samples[at : at + _CHUNK]]))
            enough = _FEW_POINTS if len(samples) - at >= _CHUNK else _LAST_POINTS
            while len(points) > enough:
                inner = _inner_cycles(points)
                if len(inner) < _WORTH_ANOTHER_PASS * len(points):
                    break
                starts.append(points.take(inner))
                ends.append(points[1:].take(inner))
                stays = np.ones(len(points), bool)
                stays[inner] = stays[1:][inner] = False
                points = points.compress(stays)
            if len(points) > self._most_open:
                closed, points = _close_one_by_one(points)
                starts.append(closed[0::2])
                ends.append(closed[1::2])
                self._most_open = _CHUNK + 2 * len(points)
            self._open = points
        start, end = np.concatenate(starts), np.concatenate(ends)
        return Cycles(np.abs(end - start), (start + end) / 2, np.ones(len(start)))

    def finish(self, recurring: bool = False) -> Cycles:
        """The remaining cycles; the counter then starts afresh.

        The residue counts as half cycles. In a history that recurs it closes: it is cut at its
        maximum, and its beginning is joined to its end (ASTM E1049, 5.4.5).

        Args:
            recurring: whether the history repeats, so that all its cycles close.
        """
        import rainflow

        points, self._open = self._open, np.empty(0)
        if recurring and len(points):
            top = int(points.argmax())
            points = reversals(np.concatenate([points[top:], points[: top + 1]]))
        if len(points) == 2:  # too short for the package
            rest = [(abs(points[1] - points[0]), points.mean(), 0.5)]
        else:
            rest = [cycle[:3] for cycle in rainflow.extract_cycles(points.tolist())]
        return Cycles(*floats(rest).reshape(-1, 3).T)


def count(history: ArrayLike, recurring: bool = False) -> Cycles:
    """The cycles of a load history, in no particular order.

    The `rainflow` package counts. It is plain Python, so the cycles that lie between two larger
    neighbouring ranges, which it would count as whole ones anyway, are first taken out in bulk.

    Source: ASTM E1049, rainflow counting.
    Range: finite samples.

    Args:
        history: stresses in order of time, MPa.
        recurring: whether the history repeats, so that all its cycles close.

    >>> found = count([0, 5, 2, 4, 0]).merged()
    >>> found.ranges.tolist(), found.counts.tolist()
    ([2.0, 5.0], [1.0, 1.0])
    """
    samples = np.ravel(finite(history, "history", message("term-every-sample", "every sample")))
    counter = Counter()
    parts = [counter.add(samples[at : at + _CHUNK]) for at in range(0, len(samples), _CHUNK)]
    cycles = _together([*parts, counter.finish(recurring)])
    flag(
        not len(cycles.ranges),
        message("counting-constant", "the history is constant: it has no cycles"),
    )
    return cycles


def closed_ranges(histories: FloatArray) -> tuple[IntArray, FloatArray]:
    """The cycles of many histories that recur, one in each row: the row and the range of each.

    >>> [each.tolist() for each in closed_ranges(floats([[0, 5, 2, 4], [1, 1, 7, 3]]))]
    [[0, 0, 1], [2.0, 5.0, 6.0]]
    """
    count, length = histories.shape
    # Each runs from its maximum to its maximum. A NaN after it keeps it apart from the next.
    turned = (histories.argmax(axis=1)[:, None] + np.arange(length + 2)) % length
    points = np.take_along_axis(histories, turned, axis=1)
    points[:, -1] = np.nan
    points, row = points.ravel(), np.repeat(np.arange(count), length + 2)
    moves = np.diff(points, prepend=np.nan) != 0
    points, row = points[moves], row[moves]
    turns = ~(np.diff(points, prepend=np.nan) * np.diff(points, append=np.nan) > 0)
    points, row = points[turns], row[turns]
    rows, ranges = [], []
    while len(inner := _inner_cycles(points)) > _WORTH_ANOTHER_PASS * (len(points) - 4 * count):
        rows.append(row[inner])
        ranges.append(np.abs(points[inner + 1] - points[inner]))
        stays = np.ones(len(points), bool)
        stays[inner] = stays[inner + 1] = False
        points, row = points[stays], row[stays]
        if not len(inner):
            break
    for own in np.flatnonzero(np.bincount(row) > 4).tolist():
        start, end = np.searchsorted(row, [own, own + 1])
        closed, _ = _close_one_by_one(points[start : end - 1])
        rows.append(np.full(len(closed) // 2, own))
        ranges.append(np.abs(closed[::2] - closed[1::2]))
    whole = np.ptp(histories, axis=1)
    rows.append(np.flatnonzero(whole > 0))
    return np.concatenate(rows), np.concatenate([*ranges, whole[whole > 0]])


def reversals(history: FloatArray) -> FloatArray:
    """The peaks and valleys with both ends. A plateau counts as one point.

    Source: ASTM E1049, rainflow counting.
    Range: finite samples.

    Args:
        history: stresses in order of time, MPa.
    """
    moves = np.ones(len(history), bool)
    moves[1:] = history[1:] != history[:-1]
    moving = history if moves.all() else history.compress(moves)
    rising = moving[1:] > moving[:-1]
    turns = np.ones(len(moving), bool)
    turns[1:-1] = rising[1:] != rising[:-1]
    return moving.compress(turns)


def _inner_cycles(points: FloatArray) -> IntArray:
    """Where the ranges start that are no larger than their two neighbours."""
    ranges = points[1:] - points[:-1]
    np.abs(ranges, out=ranges)
    inner = np.zeros(len(ranges), bool)
    inner[1:-1] = (ranges[:-2] >= ranges[1:-1]) & (ranges[1:-1] <= ranges[2:])
    # Equal neighbours share a point, so only every second one can go in this pass.
    inner[1:-1:2] &= ~(inner[:-2:2] | inner[2::2])
    return np.flatnonzero(inner)


def _close_one_by_one(points: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The four-point rule for beats, where cycles are nested: pairs of ends, and the residue."""
    closed: list[float] = []
    stack: list[float] = []
    for point in points.tolist():
        while len(stack) > 2:
            inner = abs(stack[-1] - stack[-2])
            if inner > abs(stack[-2] - stack[-3]) or inner > abs(point - stack[-1]):
                break
            closed += stack.pop(), stack.pop()
        stack.append(point)
    return floats(closed), floats(stack)


def _together(parts: list[Cycles]) -> Cycles:
    return Cycles(
        np.concatenate([part.ranges for part in parts]),
        np.concatenate([part.means for part in parts]),
        np.concatenate([part.counts for part in parts]),
    )


class Tally:
    """The ranges of any number of cycles, in bounded memory. Means are not kept.

    When there are many, ranges within 0.025 % of each other become their fifth-power mean.
    """

    def __init__(self) -> None:
        self._parts = [Cycles(np.empty(0), np.empty(0), np.empty(0))]
        self._added = 0

    def add(self, cycles: Cycles) -> None:
        """Keep the ranges of more cycles.

        Args:
            cycles: counted cycles.
        """
        self._parts.append(cycles)
        self._added += len(cycles.ranges)
        if self._added > _MOST_KEPT:
            every = self.cycles()
            bins = every.ranges.view(np.int64) >> _DROPPED_BITS
            bins -= bins.min()
            counts = floats(np.bincount(bins, every.counts))
            powers = np.bincount(bins, every.counts * every.ranges * np.square(every.ranges**2))
            used = counts > 0
            ranges = (powers[used] / counts[used]) ** 0.2
            self._parts, self._added = [Cycles(ranges, np.zeros(len(ranges)), counts[used])], 0

    def cycles(self) -> Cycles:
        return _together(self._parts)


def blocks(cycles: Cycles, most: int) -> tuple[FloatArray, FloatArray]:
    """A spectrum of at most so many ranges and their counts, highest range first.

    Ranges are gathered in bins of equal width. A bin stands at the fifth-power mean of its
    ranges, which keeps the damage at slope 5 and errs a little high at slope 3.

    Source: ours.
    Range: ranges of zero or more.

    Args:
        cycles: counted cycles.
        most: greatest number of blocks.
    """
    distinct, bins = np.unique(cycles.ranges, return_inverse=True)
    if len(distinct) > most:
        bins = np.minimum((cycles.ranges / distinct[-1] * most).astype(np.intp), most - 1)
    counts = floats(np.bincount(bins, cycles.counts))
    used = counts > 0
    ranges = (np.bincount(bins, cycles.counts * cycles.ranges**5)[used] / counts[used]) ** 0.2
    return (distinct if len(distinct) <= most else ranges)[::-1], counts[used][::-1]
