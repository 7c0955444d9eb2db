"""Which formulas depend on which."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cache

import numpy as np
from scipy.sparse import csgraph, csr_array

from weldlife.numerics import BoolArray, IntArray
from weldlife_workbooks.files.addresses import Area
from weldlife_workbooks.formulas.inventory import Formula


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
        nodes: dict[tuple[int, Area], int | None] = {}
        sources, targets = self._edges
        for number, areas in enumerate(reads):
            for read in areas:
                if read not in nodes:
                    nodes[read] = self._node(*read)
                if (node := nodes[read]) is not None:
                    sources.append(node)
                    targets.append(number)
        del self._filled, self._tree
        shape = (self._nodes, self._nodes)
        # Before scipy 1.15, dijkstra takes only 32-bit indices.
        tails, heads = np.array(self._edges, dtype=np.int32)
        self._matrix = csr_array((np.ones(len(tails)), (tails, heads)), shape=shape)
        # scipy 1.13.0 keeps an edge that is given twice, and then seeks cycles for ever.
        self._matrix.sum_duplicates()

    def _node(self, sheet: int, area: Area) -> int | None:
        """The node of an area, or None if it holds no formula."""
        top, left, bottom, right = area
        if top == bottom and left == right:
            column = self._filled.get((sheet, left))
            return column.get(top) if column else None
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

    def in_cycles(self) -> BoolArray:
        _, label = csgraph.connected_components(self._matrix, connection="strong")
        cyclic = (np.bincount(label)[label] > 1) | (self._matrix.diagonal() > 0)
        return np.asarray(cyclic[: self._size])

    def nearest_source(self, sources: BoolArray, upstream: bool = False) -> IntArray:
        """For each formula, the nearest marked one that it depends on, itself included; else -1.
        With `upstream`, the nearest that depends on it."""
        if not sources.any():
            return np.full(self._size, -1)
        *_, found = csgraph.dijkstra(
            self._matrix.T if upstream else self._matrix,
            indices=np.flatnonzero(sources),
            min_only=True,
            return_predecessors=True,
        )
        return np.maximum(found[: self._size], -1).astype(np.intp)

    def reached(self, sources: BoolArray, upstream: bool = False) -> BoolArray:
        return self.nearest_source(sources, upstream) >= 0
