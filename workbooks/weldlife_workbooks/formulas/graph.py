"""Which formulas depend on which."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator

import numpy as np
from scipy.sparse import csgraph, csr_array

from weldlife.numerics import BoolArray, IntArray
from weldlife_workbooks.files.addresses import Area
from weldlife_workbooks.formulas.inventory import Formula


class Graph:
    """The first nodes are the formulas. Each column's formulas are also the leaves of a segment
    tree, so that a range needs a few edges however long it is."""

    def __init__(self, formulas: list[Formula], reads: list[list[tuple[int, Area]]]) -> None:
        self._size = self._nodes = len(formulas)
        self._edges: tuple[list[int], list[int]] = ([], [])
        filled: dict[tuple[int, int], list[tuple[int, int]]] = {}
        for number, formula in enumerate(formulas):
            for row, column in formula.area.positions():
                filled.setdefault((formula.sheet, column), []).append((row, number))
        self._columns = sorted(filled)
        self._trees = [self._tree(sorted(filled[key])) for key in self._columns]
        for number, areas in enumerate(reads):
            for sheet, area in areas:
                self._link(self._covering(sheet, area), number)
        shape = (self._nodes, self._nodes)
        # Before scipy 1.15, dijkstra takes only 32-bit indices.
        tails, heads = np.array(self._edges, dtype=np.int32)
        self._matrix = csr_array((np.ones(len(tails)), (tails, heads)), shape=shape)
        # scipy 1.13.0 keeps an edge that is given twice, and then seeks cycles for ever.
        self._matrix.sum_duplicates()

    def _link(self, sources: Iterable[int], target: int) -> None:
        for source in sources:
            self._edges[0].append(source)
            self._edges[1].append(target)

    def _tree(self, cells: list[tuple[int, int]]) -> tuple[list[int], list[int]]:
        count = len(cells)
        nodes = [*range(self._nodes, self._nodes + count), *(number for _, number in cells)]
        self._nodes += count
        for i in range(1, count):
            self._link(nodes[2 * i : 2 * i + 2], nodes[i])
        return [row for row, _ in cells], nodes

    def _covering(self, sheet: int, area: Area) -> Iterator[int]:
        first = bisect_left(self._columns, (sheet, area.left))
        for rows, nodes in self._trees[first : bisect_right(self._columns, (sheet, area.right))]:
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
