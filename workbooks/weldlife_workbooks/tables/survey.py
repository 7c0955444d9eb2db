"""Where a workbook's tables stand, before their values are read."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.tables import labels
from weldlife_workbooks.tables.body import Body
from weldlife_workbooks.tables.finder import Header
from weldlife_workbooks.tables.working import Working


@dataclass
class Survey:
    sheets: list[Sheet] = field(default_factory=list)
    """Without those whose name starts with #."""
    covers: list[Sheet] = field(default_factory=list)
    """The sheets without a table."""
    tables: list[tuple[Header, Body]] = field(default_factory=list)
    lacking: list[tuple[Header, Problem]] = field(default_factory=list)
    """The tables that lack a column."""

    def on_sheet(self, sheet: Sheet) -> list[Header]:
        return [header for header, _ in self.tables if header.sheet is sheet]

    def lacking_on(self, sheet: Sheet) -> list[Header]:
        return [header for header, _ in self.lacking if header.sheet is sheet]

    def working(self) -> Working:
        links = self.sheets[0].links if self.sheets else None
        used: dict[tuple[str, int], set[int]] = defaultdict(set)
        for header, _ in self.tables if links else ():
            sheet = header.sheet
            rows = np.asarray(sheet.row_numbers)[header.bottom + 1 : header.end].tolist()
            for j in header.columns_read:
                used[sheet.name, sheet.column_numbers[j]].update(rows)
        for sheet in self.sheets if links else ():
            for row, column in labels.cells_of_cover(sheet):
                used[sheet.name, column].add(row)
        return Working(links, {key: sorted(rows) for key, rows in used.items()})
