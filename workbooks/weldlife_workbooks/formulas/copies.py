"""Recognise a formula that was copied down from the one above it, without reading it again."""

import re
from typing import TypeAlias

from weldlife_workbooks.files.addresses import LAST_ROW, Area, column_letters
from weldlife_workbooks.formulas.inventory import Formula
from weldlife_workbooks.formulas.syntax import Extent, blanked

Blanked: TypeAlias = tuple[str, list[Area], list[str]]
_SLOT = re.compile(f"[{''.join(Extent)}]")


class _Original:
    """Its plain cells, such as B2, move with a copy. Its other references must stay as they are."""

    def __init__(self, row: int, found: Blanked) -> None:
        self.text, self._areas, self._addresses = found
        self._form = _SLOT.sub("{}", self.text.replace("{", "{{").replace("}", "}}"))
        self._moving = [
            (slot, area.top - row, area.left, column_letters(area.left))
            for slot, area in enumerate(self._areas)
            if self._addresses[slot].isalnum()
        ]
        self._rows = range(row, LAST_ROW - max([0, *(down for _, down, *_ in self._moving)]) + 1)

    def copied(self, row: int, text: str) -> Blanked | None:
        """None if the text is not that of its copy in a lower row."""
        areas, addresses = self._areas.copy(), self._addresses.copy()
        for slot, down, column, letters in self._moving:
            areas[slot] = Area._make((row + down, column) * 2)
            addresses[slot] = f"{letters}{row + down}"
        is_copy = row in self._rows and self._form.format(*addresses) == text
        return (self.text, areas, addresses) if is_copy else None


class Blanker:
    """Gives what `syntax.blanked` does."""

    def __init__(self) -> None:
        self._above: dict[tuple[int, int], _Original] = {}

    def blanked(self, formula: Formula) -> Blanked:
        if formula.shift != (0, 0):
            return blanked(formula.text, formula.shift)
        row, column = formula.first
        above = self._above.get((formula.sheet, column))
        if above and (found := above.copied(row, formula.text)):
            return found
        found = blanked(formula.text, formula.shift)
        # A column of unlike formulas should not pay for an original in every row.
        if (not above or row % 16 == 0) and not _SLOT.search(formula.text):
            self._above[formula.sheet, column] = _Original(row, found)
        return found
