"""Which formulas depend on which. scipy's graphs would take longer to load than these to search."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cache, cached_property

import numpy as np

from weldlife.numerics import BoolArray, IntArray
from weldlife_workbooks.files.addresses import Area
from weldlife_workbooks.formulas.inventory import Formula

_EMPTY: dict[int, int] = {}


class Graph:
    """The first nodes are the formulas, and each range that is read has a node. A column's
    formulas are the leaves of a segment tree, so that a range needs few edges however long it is.
    """

    def __init__(self, formulas: list[Formula], reads: list[list[tuple[int, Area]]]) -> None:
        self._size = self._nodes = len(formulas)
        self._edges: tuple[list[int], list[int]] = ([], [])
        self._filled: dict[tuple[int, int], dict[int, int]] = {}
        """By sheet and column, the formula that fills each row."""
        for number, formula in enumerate(formulas):
            for row, column in formula.positions():
                self._filled.setdefault((formula.sheet, column), {})[row] = number
        self._columns, self._tree = sorted(self._filled), cache(self._new_tree)
        nodes: dict[tuple[int, Area], int] = {}
        sources, targets = self._edges
        for number, areas in enumerate(reads):
            for read in areas:
                sheet, (top, left, bottom, right) = read
                if top == bottom and left == right:
                    node = self._filled.get((sheet, left), _EMPTY).get(top)
                elif (node := nodes.get(read)) is None:
                    node = nodes[read] = self._node(*read)
                if node is not None:
                    sources.append(node)
                    targets.append(number)
        del self._filled, self._tree

    def _node(self, sheet: int, area: Area) -> int:
        covering = list(self._covering(sheet, area))
        self._link(covering, self._nodes)
        self._nodes += 1
        return self._nodes - 1

    def _link(self, sources: list[int], target: int) -> None:
        self._edges[0].extend(sources)
        self._edges[1].extend([target] * len(sources))

    def _new_tree(self, column: tuple[int, int]) -> tuple[list[int], list[int]]:
        cells = sorted(self._filled[column].items())
        count = len(cells)
        nodes = [*range(self._nodes, self._nodes + count), *(number for _, number in cells)]
        self._nodes += count
        for i in range(1, count):
            self._link(nodes[2 * i : 2 * i + 2], nodes[i])
        return [row for row, _ in cells], nodes

    def _covering(self, sheet: int, area: Area) -> Iterator[int]:
        first = bisect_left(self._columns, (sheet, area.left))
        for column in self._columns[first : bisect_right(self._columns, (sheet, area.right))]:
            rows, nodes = self._tree(column)
            low = bisect_left(rows, area.top) + len(rows)
            high = bisect_right(rows, area.bottom) + len(rows)
            while low < high:
                if low % 2:
                    yield nodes[low]
                if high % 2:
                    yield nodes[high - 1]
                low, high = (low + 1) // 2, high // 2

    @cached_property
    def _readers(self) -> list[list[int]]:
        return self._neighbours(*self._edges)

    @cached_property
    def _read(self) -> list[list[int]]:
        return self._neighbours(*reversed(self._edges))

    def _neighbours(self, tails: list[int], heads: list[int]) -> list[list[int]]:
        found: list[list[int]] = [[] for _ in range(self._nodes)]
        for tail, head in zip(tails, heads, strict=True):
            found[tail].append(head)
        return found

    def in_cycles(self) -> BoolArray:
        """The formulas on a circle, or on a path from one circle to another."""
        after_a_circle = _never_ready(self._read, self._readers)
        if after_a_circle.any():
            after_a_circle &= _never_ready(self._readers, self._read)
        return after_a_circle[: self._size]

    def nearest_source(self, sources: BoolArray, upstream: bool = False) -> IntArray:
        """For each formula, the nearest marked one that it depends on, itself included; else -1.
        With `upstream`, the nearest that depends on it."""
        if not sources.any() or sources.all():
            return np.where(sources, np.arange(self._size), -1)
        onward, found = self._read if upstream else self._readers, [-1] * self._nodes
        queue = np.flatnonzero(sources).tolist()
        for node in queue:
            found[node] = node
        for node in queue:
            for other in onward[node]:
                if found[other] < 0:
                    found[other] = found[node]
                    queue.append(other)
        return np.array(found[: self._size])

    def reached(self, sources: BoolArray, upstream: bool = False) -> BoolArray:
        return self.nearest_source(sources, upstream) >= 0


def _never_ready(before: list[list[int]], after: list[list[int]]) -> BoolArray:
    """The nodes that remain if each is taken away once all those before it are."""
    waiting = list(map(len, before))
    queue = [node for node, count in enumerate(waiting) if not count]
    for node in queue:
        for other in after[node]:
            waiting[other] -= 1
            if not waiting[other]:
                queue.append(other)
    return np.array(waiting) > 0
