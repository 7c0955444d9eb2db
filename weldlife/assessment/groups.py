"""Rows that belong together: the joints of a node, or the measurements of a crack."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from weldlife.assessment.rows import Rows
from weldlife.numerics import BoolArray, FloatArray, IntArray


class Groups:
    """`index` gives each row's group, or `size` for a row that has none. Groups are numbered in
    the order of their first rows."""

    def __init__(self, index: IntArray, size: int) -> None:
        self.index, self.size = index, size

    @cached_property
    def first(self) -> IntArray:
        return np.unique(self.index, return_index=True)[1][: self.size]

    def total(self, values: ArrayLike) -> FloatArray:
        return np.bincount(self.index, np.asarray(values, float), self.size + 1)[:-1].astype(float)

    def any(self, marks: BoolArray) -> BoolArray:
        return np.bincount(self.index[marks], minlength=self.size + 1)[:-1] > 0

    def least(self, values: FloatArray) -> FloatArray:
        """Each group's smallest value, NaN if it has none."""
        found, given = np.full(self.size + 1, np.nan), ~np.isnan(values)
        np.fmin.at(found, self.index[given], values[given])
        return found[:-1]

    def greatest(self, values: FloatArray) -> FloatArray:
        return -self.least(-values)

    def differ(self, values: FloatArray) -> BoolArray:
        """The groups whose rows give more than one value."""
        return self.least(values) < self.greatest(values)

    def among(self, numbers: Iterable[int]) -> BoolArray:
        marks = np.zeros(self.size + 1, bool)
        marks[list(numbers)] = True
        return marks[:-1]

    def members(self, chosen: BoolArray) -> BoolArray:
        """The rows of the chosen groups."""
        return np.append(chosen, False)[self.index]

    def spread(self, values: FloatArray) -> FloatArray:
        """Each row's value of its group."""
        return np.append(values, np.nan)[self.index]

    def ranked(self, values: FloatArray) -> tuple[IntArray, IntArray]:
        """The rows by group and by falling value, and the place of each within its group."""
        order = np.lexsort((-values, self.index))
        owner = self.index[order]
        return order, np.arange(len(order)) - np.searchsorted(owner, owner)

    @cached_property
    def rows(self) -> list[IntArray]:
        order = np.argsort(self.index, kind="stable")
        ends = np.cumsum(np.bincount(self.index, minlength=self.size + 1)).tolist()
        return [order[start:end] for start, end in zip([0, *ends], ends[:-1], strict=False)]


class Named(Groups):
    """The rows with one name in one place. A row without a name fails."""

    def __init__(self, rows: Rows, key: str, places: Sequence[str]) -> None:
        rows.need(key, ~rows.failed)
        pairs = list(zip(places, rows.names(key), strict=True))
        named = [pair for pair in dict.fromkeys(pairs) if pair[1]]
        self.numbers = {pair: number for number, pair in enumerate(named)}
        self.names = [name for _, name in named]
        size = len(named)
        super().__init__(np.array([self.numbers.get(pair, size) for pair in pairs], np.intp), size)
        self._lacking = rows.origin.lacking
        if self._lacking is None:
            self._lacking = np.full(rows.size, (self.index == size).any())

    def lost(self, rows: Rows) -> BoolArray:
        """The groups that have a failed row, or may have one that has no name."""
        return self.any(rows.failed | np.asarray(self._lacking))
