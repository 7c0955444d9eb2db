"""Compute a workbook's formulas, and decide which results are certain."""

from collections.abc import Iterable
from datetime import date, time, timedelta
from typing import Any

import numpy as np

from weldlife.messages import message
from weldlife.numerics import BoolArray
from weldlife_workbooks.files.addresses import LAST_COLUMN, LAST_ROW, Area, address
from weldlife_workbooks.files.sheet import NO_STORED_VALUE, Sheet, Unreadable
from weldlife_workbooks.files.sheet_xml import as_moment
from weldlife_workbooks.formulas import agreement, engine
from weldlife_workbooks.formulas.graph import Graph
from weldlife_workbooks.formulas.inventory import Formula, Inventory
from weldlife_workbooks.formulas.needs import Needs, chosen, with_their_inputs
from weldlife_workbooks.formulas.translation import Translator

WAITING = message("formula-waiting", "reads a result sheet of an earlier run")
_ROUNDS_OF_SPILLING = 8


class Calculation:
    """Of what `needs` asks for, or of every formula. `chosen` marks those that were computed.

    `causes` has the formulas that are uncertain in themselves, and `source` gives for each
    formula the nearest of those that it depends on, or -1. `after_weld` marks the WELD_ calls and
    what depends on them, and `waits` what depends on a sheet that is about to be replaced.
    `stale` marks a stored value that is out of date, and `disputes` says so where neither a WELD_
    call nor the date is the reason.
    """

    changed: BoolArray
    stale: BoolArray
    after_weld: BoolArray

    def __init__(
        self,
        inventory: Inventory,
        sheets: list[Sheet],
        replaced: set[str],
        needs: Needs | None = None,
    ) -> None:
        self.inventory, self.sheets, self._replaced = inventory, sheets, replaced
        self.formulas, self._needs = inventory.formulas, needs
        self.vacated: dict[int, list[Area]] = {}
        """The areas that a formula filled before its spill changed size."""
        self.chosen = np.full(len(self.formulas), needs is None)
        self._compute_until_spilt()
        self._judge()
        if (more := self.graph.reached(self.stale) & ~self.chosen).any():
            self.chosen |= more
            self._compute_until_spilt()
            self._judge()
        explained = self.after_weld | self.graph.reached(self.dated)
        numbers = np.flatnonzero(self.stale & ~explained).tolist()
        found = ((number, self._contradiction(number)) for number in numbers)
        self.disputes = {number: agreement.dispute(**both) for number, both in found if both}

    def _judge(self) -> None:
        self.weld = self.marked([text.calls_weld for text in self.texts])
        self.untraceable = self.marked([text.untraceable for text in self.texts])
        self.dated = self.marked([text.dated for text in self.texts])
        self._compare()
        self.causes = self._causes()
        self.source = self.graph.nearest_source(self.among(self.causes))
        self.source[~self.chosen] = -1
        self.uncertain = self.source >= 0
        self.stale &= ~self.uncertain
        self.waits = np.isin(self.source, [n for n, why in self.causes.items() if why is WAITING])
        self.after_weld = self.graph.reached(self.weld)
        if self.weld.any():
            self.after_weld |= self.graph.reached(self.untraceable & self.changed)

    def _compare(self) -> None:
        """Find the values that have `changed`, those that are `stale`, and the `dates`."""
        changed, stale, dates = [], [], []
        for number, rows in self.computed.values.items():
            formula = self.formulas[number]
            shown = self.sheets[formula.sheet].get(*formula.first)
            if isinstance(shown, date) or (self.texts[number].dated and _is_today(formula)):
                dates.append(number)
            if formula.array:
                stored = self.stored(number)
                same = all(map(agreement.same, stored, self.fresh(number)))
                same, unstored = same and number not in self.vacated, NO_STORED_VALUE in stored
            elif unstored := shown is NO_STORED_VALUE:
                same = False
            else:
                same = agreement.same(engine.as_stored(shown, self.inventory.from_1904), rows[0][0])
            if not same:
                changed.append(number)
                if not unstored or self.texts[number].dated:
                    stale.append(number)
        self.changed, self.stale, self.dates = map(self.among, (changed, stale, dates))

    def among(self, numbers: Iterable[int]) -> BoolArray:
        """Marks the formulas with these numbers."""
        marks = np.zeros(len(self.formulas), bool)
        marks[list(numbers)] = True
        return marks

    def _contradiction(self, number: int) -> dict[str, str]:
        """The first of a formula's cells that contradicts the file, with both values."""
        formula = self.formulas[number]
        cells = zip(formula.positions(), self.stored(number), self.fresh(number), strict=True)
        for position, stored, fresh in cells:
            shown = self.sheets[formula.sheet].get(*position)
            if agreement.contradicts(stored, fresh, isinstance(shown, date | time | timedelta)):
                if isinstance(shown, date):
                    stored, fresh = shown, as_moment(fresh, self.inventory.from_1904)
                both = {"stored": agreement.shown(stored), "fresh": agreement.shown(fresh)}
                return both | {"cell": address(*position)}
        return {}

    def place(self, number: int) -> tuple[str, str]:
        """A formula's sheet and cell."""
        formula = self.formulas[number]
        return self.inventory.sheet_names[formula.sheet], address(*formula.first)

    def cause(self, number: int) -> str:
        """Why a formula is uncertain, in itself or through another."""
        source = int(self.source[number])
        if source == number:
            return self.causes[number]
        return message(
            "formula-depends",
            "depends on {cell}, which {cause}",
            cell="!".join(self.place(source)),
            cause=self.causes[source],
        )

    @staticmethod
    def marked(flags: list[bool]) -> BoolArray:
        return np.array(flags, dtype=bool)

    def _compute_until_spilt(self) -> None:
        for rounds_left in reversed(range(_ROUNDS_OF_SPILLING)):
            self._translate()
            if self._needs:
                self.chosen |= chosen(
                    self._needs, self.formulas, self.texts, self.sheets, self.graph
                )
            self.chosen = with_their_inputs(self.chosen, self.formulas, self.texts, self.graph)
            numbers = np.flatnonzero(self.chosen).tolist()
            self.computed = engine.compute(self.inventory, self.sheets, self.texts, numbers)
            if not self._respill(rounds_left > 1):
                break

    def _translate(self) -> None:
        extents = [
            (max([1, *s.row_numbers[-1:]]), max([1, *s.column_numbers[-1:]])) for s in self.sheets
        ]
        extents += [formula.area[2:] for formula in self.formulas]
        last = max(rows for rows, _ in extents), max(columns for _, columns in extents)
        translator = Translator(self.inventory, last)
        self.texts = [translator.translate(number) for number in range(len(self.formulas))]
        self.graph = Graph(self.formulas, [text.reads for text in self.texts])
        for number in np.flatnonzero(self.graph.in_cycles()).tolist():
            self.texts[number].uncertain = message(
                "formula-circular", "is part of a circular reference"
            )
        replaced = {
            i for i, name in enumerate(self.inventory.sheet_names) if name in self._replaced
        }
        for text in self.texts if replaced else ():
            if any(sheet in replaced for sheet, _ in text.reads):
                text.uncertain = WAITING

    def _respill(self, may_move: bool) -> bool:
        """Give each dynamic array the cells that its result needs. True if anything changed."""
        moved = False
        for number, (height, width) in self.computed.sizes.items():
            formula = self.formulas[number]
            old = formula.area
            new = Area(old.top, old.left, old.top + height - 1, old.left + width - 1)
            if not formula.spills or new == old:
                continue
            moved = True
            self.vacated.setdefault(number, []).append(old)
            if may_move and self._is_free(formula, new):
                self.sheets[formula.sheet].put(dict.fromkeys(old.positions(), ""))
                formula.area = new
            else:
                formula.unusable = message(
                    "formula-cannot-spill",
                    "cannot spill its result over {area}: the cells are not free",
                    area=str(new),
                )
        return moved

    def _is_free(self, formula: Formula, area: Area) -> bool:
        if area.bottom > LAST_ROW or area.right > LAST_COLUMN or area.size > LAST_ROW:
            return False
        sheet = self.sheets[formula.sheet]
        others = [f.area for f in self.formulas if f.sheet == formula.sheet and f is not formula]
        return not any(map(area.meets, [*others, *sheet.merged])) and all(
            formula.area.holds(*position) or sheet.get(*position) == ""
            for position in area.positions()
        )

    def fresh(self, number: int) -> list[Any]:
        rows = self.computed.values[number]
        return rows[0] if len(rows) == 1 else [value for row in rows for value in row]

    def stored(self, number: int) -> list[Any]:
        formula = self.formulas[number]
        sheet, from_1904 = self.sheets[formula.sheet], self.inventory.from_1904
        return [engine.as_stored(sheet.get(*at), from_1904) for at in formula.positions()]

    def _causes(self) -> dict[int, str]:
        causes = {
            n: t.uncertain for n, t in enumerate(self.texts) if t.uncertain and self.chosen[n]
        }
        for number in np.flatnonzero(self.changed).tolist():
            if cause := self.texts[number].doubt or self.computed.unconfirmed.get(number):
                both = self._contradiction(number)
                causes.setdefault(number, agreement.unconfirmed(cause, **both) if both else cause)
        causes = self.computed.failures | causes
        # Excel found a value where the engine finds #VALUE!, as for "70,5"*1 in Russian settings.
        broke = self.stale.copy()
        for number in np.flatnonzero(broke).tolist():
            broke[number] = number not in causes and self._newly_fails(number)
        if broke.any():
            explained = self.graph.reached(self.weld | self.among(causes))
            for number in np.flatnonzero(broke & ~explained).tolist():
                causes[number] = message(
                    "formula-newly-fails",
                    "gives #VALUE! here, though the file stores a value for it",
                )
        return causes

    def _newly_fails(self, number: int) -> bool:
        return any(
            isinstance(fresh, Unreadable)
            and fresh.error == "#VALUE!"
            and not isinstance(stored, Unreadable)
            for stored, fresh in zip(self.stored(number), self.fresh(number), strict=True)
        )


def _is_today(formula: Formula) -> bool:
    return formula.text.upper() == "TODAY()"
