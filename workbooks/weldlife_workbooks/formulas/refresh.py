"""Bring a workbook's formulas up to date, in its sheets' values and in its stored ones."""

from collections import defaultdict
from collections.abc import Callable, Collection
from datetime import date
from typing import TYPE_CHECKING, Any

import numpy as np

from weldlife.numerics import BoolArray
from weldlife.released import keep_names
from weldlife_workbooks.files.addresses import Position
from weldlife_workbooks.files.links import Links
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.files.sheet import Sheet, Unreadable
from weldlife_workbooks.files.sheet_xml import as_moment
from weldlife_workbooks.files.workbook import Workbook
from weldlife_workbooks.formulas.inventory import Inventory
from weldlife_workbooks.formulas.reporting import doubts, report
from weldlife_workbooks.formulas.stored import with_values
from weldlife_workbooks.results import ResultTable

keep_names(__name__)

if TYPE_CHECKING:
    from weldlife_workbooks.formulas.calculation import Calculation


class Refresh:
    """Creating it puts fresh values into `sheets`, an uncertain one as `Unreadable`.

    Formulas that read the `replaced` sheets wait for a later refresh, after those are written.
    `columns_read` gives the columns that a sheet's tables read. With it, only the formulas that
    these or a WELD_ cell need are computed, and the readers of the `rewritten` sheets.
    """

    def __init__(
        self,
        book: Workbook,
        sheets: list[Sheet],
        replaced: set[str],
        today: date | None = None,
        columns_read: Callable[[Sheet], Collection[int]] | None = None,
        rewritten: Collection[str] = (),
    ) -> None:
        self._book, self._inventory = book, Inventory.of(book)
        self._inventory.today = today
        self.dated = False
        """Whether a formula uses TODAY."""
        self.problems: list[Problem] = []
        self.tables: list[ResultTable] = []
        self.waiting = False
        if not self._inventory.formulas:
            return
        from weldlife_workbooks.formulas.calculation import Calculation
        from weldlife_workbooks.formulas.needs import Needs

        needs = None
        if columns_read:
            with_formulas = {formula.sheet for formula in self._inventory.formulas}
            columns = {sheets[i].name: columns_read(sheets[i]) for i in with_formulas}
            needs = Needs(columns, {*replaced, *rewritten})
        done = self._done = Calculation(self._inventory, sheets, replaced, needs)
        self.dated = bool((done.dated & done.chosen).any())
        self.waiting = bool(done.waits.any())
        self.problems, self.tables = report(done)
        links = Links(
            self._inventory.sheet_names,
            [(formula.sheet, formula.area) for formula in done.formulas],
            [text.reads for text in done.texts],
            done.graph.reached,
        )
        for sheet in sheets:
            sheet.links = links
        for number, cause in doubts(done).items():
            formula = done.formulas[number]
            sheets[formula.sheet].doubted.update(dict.fromkeys(formula.area.positions(), cause))
        for number, rows in done.computed.values.items():
            if rows[0][0] == 0 and not done.uncertain[number]:
                formula = done.formulas[number]
                sheets[formula.sheet].computed_zeros.add(formula.first)
        fresh = self._cells(done.changed | done.uncertain, done)
        for number in np.flatnonzero(done.changed & done.dates).tolist():
            cells = fresh[done.formulas[number].sheet]
            for at in done.formulas[number].positions():
                cells[at] = as_moment(cells[at], book.from_1904)
        for number, cells in fresh.items():
            sheets[number].put({at: "" if v is None else v for at, v in cells.items()})

    def store(self, assessed: Collection[str]) -> None:
        """Write what WELD_ cells need and give, and mend stale values in the `assessed` sheets.
        A sheet with none of these keeps its bytes. Doubts that the tables of those sheets name
        themselves are taken out of `problems`."""
        if not self._inventory.formulas:
            return
        done, names = self._done, self._inventory.sheet_names
        on_sheet = np.array([formula.sheet for formula in done.formulas])
        read = np.isin(on_sheet, [i for i, name in enumerate(names) if name in assessed])
        read[list(done.disputes)] = True
        needed = done.graph.reached(done.after_weld | (done.stale & read), upstream=True)
        moved = done.graph.reached(needed & (done.stale | done.weld & done.changed))
        written = (needed | moved) & done.changed & ~done.uncertain
        written |= np.isin(on_sheet, on_sheet[written]) & done.changed & ~done.uncertain
        written |= done.uncertain & (done.after_weld | moved) & ~done.waits
        self._write(written)
        if done.computed.doubts:
            self.problems, self.tables = report(done, assessed)

    def problems_beside(self, known: list[Problem]) -> list[Problem]:
        """Without those of cells that are already named, unless the file is contradicted there."""
        named = {(problem.sheet, problem.cell) for problem in known}
        if self.problems:
            named -= set(map(self._done.place, self._done.disputes))
        return [problem for problem in self.problems if (problem.sheet, problem.cell) not in named]

    def store_all(self) -> None:
        """Write every formula's value, as a new workbook needs."""
        self._write(self._done.changed | self._done.uncertain)

    def store_readers_of(self, replaced: set[str]) -> None:
        """Write the formulas that have waited for these sheets."""
        done, names = self._done, self._inventory.sheet_names
        reads = [any(names[sheet] in replaced for sheet, _ in text.reads) for text in done.texts]
        self._write(done.graph.reached(done.marked(reads)) & (done.changed | done.uncertain))

    def _write(self, written: BoolArray) -> None:
        done, entries = self._done, self._book.worksheets
        for sheet, cells in self._cells(written, done).items():
            areas = {
                done.formulas[n].first: done.formulas[n].area
                for n in done.vacated
                if done.formulas[n].sheet == sheet
            }
            part = self._book.package.find(entries[sheet].part) or ""
            self._book.package.parts[part] = with_values(self._book.package.xml(part), cells, areas)

    def _cells(self, chosen: BoolArray, done: "Calculation") -> dict[int, dict[Position, Any]]:
        found: defaultdict[int, dict[Position, Any]] = defaultdict(dict)
        uncertain, computed = done.uncertain.tolist(), done.computed.values
        for number in np.flatnonzero(chosen).tolist():
            formula = done.formulas[number]
            cells = found[formula.sheet]
            if not (formula.array or uncertain[number]):
                cells[formula.first] = computed[number][0][0]
                continue
            for area in done.vacated.get(number, ()):
                for position in area.positions():
                    cells.setdefault(position, None)
            values = done.fresh(number)
            if uncertain[number]:
                values = [Unreadable(done.cause(number))] * len(values)
            cells.update(zip(formula.positions(), values, strict=True))
        return found
