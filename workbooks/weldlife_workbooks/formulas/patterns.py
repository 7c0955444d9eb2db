"""What the copies of a formula share: its text for the engine, with holes for what differs."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import TypeAlias

from weldlife.messages import message
from weldlife_workbooks.files.addresses import LAST_COLUMN, LAST_ROW, Area, Position, column_letters
from weldlife_workbooks.files.problems import MAX_CELLS
from weldlife_workbooks.formulas.inventory import Formula
from weldlife_workbooks.formulas.syntax import Extent, UncertainError

HELD_SHEET = "Held"
NUMBER = "\x040\x05"
"""The mark for the formula's own number."""
_HOLE = re.compile("\x04([\\w[\\]]+):?\x05")
_MOST_UNTRIMMED_ROWS = 4


class Wants(Enum):
    """What a place in a formula does with a range."""

    VALUE = auto()
    """Takes the cell in the formula's own row or column."""
    RANGE = auto()
    """Takes it whole, though operators and functions within still take single cells."""
    ARRAY = auto()


@dataclass(slots=True)
class Site:
    """One formula, and what its holes have read."""

    formula: Formula
    areas: list[Area]
    """Of its slots."""
    reads: list[tuple[int, Area]]
    held: tuple[tuple[int, str], ...] = ()


Hole: TypeAlias = Callable[[Site], str]
Locator: TypeAlias = Callable[[Site], tuple[int, Area] | None]
"""Finds a sheet's number and an area, or None where the spreadsheet gives #VALUE!."""


@dataclass
class Pattern:
    """`form` takes the formula's number, the addresses of its slots, and the texts of the `holes`.
    The rest is as in a `Translation`."""

    form: str = ""
    holes: list[Hole] = field(default_factory=list)
    cells: list[tuple[int, int]] = field(default_factory=list)
    """The sheet and the number of each slot that reads one cell, and so needs no hole."""
    calls_weld: bool = False
    untraceable: bool = False
    doubt: str = ""
    uncertain: str = ""
    dated: bool = False

    def mark(self, hole: Hole, extent: Extent = Extent.CELL) -> str:
        """Add a hole. Its mark holds a colon if it may be a range."""
        self.holes.append(hole)
        colon = "" if extent is Extent.CELL else ":"
        return f"\x04{1 + len(self.holes)}{colon}\x05"

    def mark_cell(self, sheet: int, slot: int) -> str:
        """The address stays as written: the engine reads copies far faster if they look it."""
        self.cells.append((sheet, slot))
        return f"Sheet_{sheet}!\x041[{slot}]\x05"

    def finish(self, marked: str) -> None:
        self.form = _HOLE.sub(r"{\1}", marked.replace("{", "{{").replace("}", "}}"))


class Addresser:
    """Writes areas as the engine takes them."""

    def __init__(self, last: Position) -> None:
        """`last` is the last row and column in use on any sheet."""
        self._last = Area(1, 1, min(last[0] + 1, LAST_ROW), min(last[1] + 1, LAST_COLUMN))
        self._held: dict[str, int] = {}

    @property
    def omitted_rows(self) -> int:
        """The blank rows that a whole column loses. Its last row is blank, and stands for them."""
        return LAST_ROW - self._last.bottom

    def hole(self, locate: Locator, wants: Wants, held: bool) -> Hole:
        """A range that is `held` reaches Python once, through a cell that all its readers share."""

        def fill(site: Site) -> str:
            found = locate(site)
            if found is None:
                return "#VALUE!"
            sheet, area = found
            top, left, bottom, right = area
            if top == bottom and left == right:
                return _cell(site, sheet, top, left)
            if wants is Wants.VALUE:
                return self._intersected(site, sheet, area)
            return self._range(site, sheet, self.trimmed(area), held)

        return fill

    @staticmethod
    def _intersected(site: Site, sheet: int, area: Area) -> str:
        row = area.top if area.top == area.bottom else site.formula.area.top
        column = area.left if area.left == area.right else site.formula.area.left
        return _cell(site, sheet, row, column) if area.holds(row, column) else "#VALUE!"

    def _range(self, site: Site, sheet: int, area: Area, held: bool) -> str:
        site.reads.append((sheet, area))
        top, left, bottom, right = area
        text = f"Sheet_{sheet}!${column_letters(left)}${top}:${column_letters(right)}${bottom}"
        if not held:
            return text
        row = self._held.setdefault(text, len(self._held) + 1)
        site.held += ((row, text),)
        return f"{HELD_SHEET}!$A${row}"

    def trimmed(self, area: Area) -> Area:
        """Whole columns and rows end alike on every sheet, so that they can still be paired."""
        top, left, bottom, right = area
        if right == LAST_COLUMN and bottom - top >= _MOST_UNTRIMMED_ROWS:
            right = min(right, max(left + 1, self._last.right))
        if bottom == LAST_ROW:
            bottom = min(bottom, max(top + 1, self._last.bottom))
        area = Area(top, left, bottom, right)
        if area.size > MAX_CELLS:
            raise UncertainError(
                message(
                    "formula-too-many-cells",
                    "reads more than the limit of {limit:,} cells",
                    limit=MAX_CELLS,
                )
            )
        return area


def _cell(site: Site, sheet: int, row: int, column: int) -> str:
    site.reads.append((sheet, Area(row, column, row, column)))
    return f"Sheet_{sheet}!${column_letters(column)}${row}"
