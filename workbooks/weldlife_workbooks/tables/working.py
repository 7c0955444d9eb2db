"""The user's own working: cells that feed a used cell through formulas, or follow from one."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from weldlife_workbooks.files.addresses import Area, Position
from weldlife_workbooks.files.links import Links

Cell = tuple[str, Position]


class Working:
    """`used` has the cells that tables read: by sheet and column, the rows in rising order."""

    def __init__(self, links: Links | None, used: dict[tuple[str, int], list[int]]) -> None:
        self._links, self._used = links, used

    def is_formula(self, sheet: str, cell: Position) -> bool:
        return self._links is not None and (sheet, cell) in self._formulas

    def follows(self, sheet: str, cell: Position) -> bool:
        return self._links is not None and (sheet, cell) in self._following

    def feeds(self, sheet: str, cell: Position) -> bool:
        if self._links is None:
            return False
        cells, areas = self._feeding
        return (sheet, cell) in cells or any(area.holds(*cell) for area in areas[sheet, cell[1]])

    def holds(self, sheet: str, cell: Position) -> bool:
        return self.follows(sheet, cell) or self.feeds(sheet, cell)

    @cached_property
    def _formulas(self) -> set[Cell]:
        assert self._links
        return self._cells(range(len(self._links.places)))

    def _cells(self, formulas: Iterable[int]) -> set[Cell]:
        assert self._links
        names, places = self._links.sheet_names, map(self._links.places.__getitem__, formulas)
        return {(names[sheet], at) for sheet, area in places for at in area.positions()}

    @cached_property
    def _following(self) -> set[Cell]:
        assert self._links
        links = self._links
        direct = np.array([any(map(self._meets_used, reads)) for reads in links.reads], bool)
        return self._cells(np.flatnonzero(links.reached(direct, False)).tolist())

    @cached_property
    def _feeding(self) -> tuple[set[Cell], dict[tuple[str, int], list[Area]]]:
        """Single cells, and by sheet and column the ranges."""
        assert self._links
        links = self._links
        is_used = np.array(list(map(self._meets_used, links.places)), bool)
        numbers = np.flatnonzero(links.reached(is_used, True)).tolist()
        cells, areas = set(), defaultdict(list)
        for sheet, area in {read for number in numbers for read in links.reads[number]}:
            if area.size == 1:
                cells.add((links.sheet_names[sheet], area[:2]))
                continue
            for column in range(area.left, area.right + 1):
                areas[links.sheet_names[sheet], column].append(area)
        return cells, defaultdict(list, {key: _merged(each) for key, each in areas.items()})

    @cached_property
    def _columns(self) -> dict[str, list[int]]:
        columns = defaultdict(list)
        for sheet, column in self._used:
            columns[sheet].append(column)
        return columns

    def _meets_used(self, place: tuple[int, Area]) -> bool:
        assert self._links
        sheet, area = self._links.sheet_names[place[0]], place[1]
        for column in self._columns[sheet]:
            if area.left <= column <= area.right:
                rows = self._used[sheet, column]
                first = bisect_left(rows, area.top)
                if first < len(rows) and rows[first] <= area.bottom:
                    return True
        return False


def _merged(areas: Iterable[Area]) -> list[Area]:
    """Ranges that share a column, joined where their rows touch."""
    merged: list[Area] = []
    for area in sorted(areas):
        if merged and area.top <= merged[-1].bottom + 1:
            merged[-1] = merged[-1]._replace(bottom=max(merged[-1].bottom, area.bottom))
        else:
            merged.append(area)
    return merged
