"""Where a row's values come from: its cells, the user's formulas behind them, and its Basis."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

from openpyxl.formula.translate import Translator

from weldlife.messages import joined, message, verbatim
from weldlife_workbooks.calculation_sheet.inputs import cell_text, row_as_read
from weldlife_workbooks.calculation_sheet.parts import Part, listing
from weldlife_workbooks.files.addresses import Area, Position, address
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.files.workbook import Workbook
from weldlife_workbooks.formulas.inventory import Inventory
from weldlife_workbooks.report.rendering import clipped
from weldlife_workbooks.results import columns, listed
from weldlife_workbooks.tables.basis import BASIS, Basis
from weldlife_workbooks.tables.declaration import Column
from weldlife_workbooks.tables.reading import Reading
from weldlife_workbooks.tables.table import Table
from weldlife_workbooks.tables.units import STRESS

_MOST_CELLS, _MOST_BASES = 14, 25
_LONGEST_BASIS, _LONGEST_FORMULA, _LONGEST_LABEL = 600, 240, 80
_FARTHEST_LABEL = 3
_Cell = tuple[str, Position]


class Origins:
    """`open_book` is called only if a stress has a formula."""

    def __init__(
        self, sheets: list[Sheet], reading: Reading, open_book: Callable[[], Workbook | None]
    ) -> None:
        self.reading, self._open_book = reading, open_book
        self._sheets = {sheet.name: sheet for sheet in sheets}
        self._links = next((sheet.links for sheet in sheets if sheet.links), None)

    def of_titles(self) -> list[Basis]:
        return [basis for basis in self.reading.bases if basis.is_title]

    def of_rows(self, table: Table, rows: list[int]) -> list[Basis]:
        spans = [{h.sheet.column_numbers[j] for j in h.span} for h in table.headers]
        wanted = {
            (table.sheet_names[i], int(table.row_numbers[i])): spans[table.part[i]] for i in rows
        }
        return [
            basis
            for basis in self.reading.bases
            if not basis.is_title and basis.column in wanted.get((basis.sheet, basis.row), ())
        ]

    def row_parts(self, table: Table, i: int) -> list[Part]:
        """What one row gives, its Basis, and how its stresses were derived."""
        given = Part(texts=[row_as_read(table, i)])
        given.texts += [said(basis) for basis in self.of_rows(table, [i])]
        header = table.headers[table.part[i]]
        cells = [
            (
                header.sheet.name,
                (int(table.row_numbers[i]), header.sheet.column_numbers[head.column]),
            )
            for head, heading in (claims[0] for claims in header.claims.values())
            if _is_of_stress(heading.column)
        ]
        derived = [cell for cell in cells if self._reads(cell) is not None]
        return [given, self._derivation(derived)] if derived else [given]

    def bases_part(self) -> Part:
        """Each text once, with its places."""
        places: dict[str, list[str]] = {}
        for basis in self.reading.bases:
            cell = f"{basis.sheet}!{address(basis.row, basis.column)}"
            places.setdefault(clipped(basis.text, _LONGEST_BASIS), []).append(cell)
        lines = [(listed(cells), text) for text, cells in places.items()]
        if not lines:
            return Part()
        part = Part(message("calc-bases", "Sources that the workbook names"), name="messages")
        part.grids.append(listing([columns.CELL.header, BASIS], lines[:_MOST_BASES]))
        if (more := len(lines) - _MOST_BASES) > 0:
            text = message("calc-bases-left-out", "Others, in the workbook: {count}.", count=more)
            part.remarks.append(text)
        return part

    def _reads(self, cell: _Cell) -> list[tuple[str, Area]] | None:
        """None for a cell without a formula."""
        number = self._formula_numbers.get(cell)
        if number is None or self._links is None:
            return None
        return [(self._links.sheet_names[n], area) for n, area in self._links.reads[number]]

    @cached_property
    def _formula_numbers(self) -> dict[_Cell, int]:
        if not (links := self._links):
            return {}
        return {(links.sheet_names[n], at[:2]): i for i, (n, at) in enumerate(links.places)}

    @cached_property
    def _formulas(self) -> dict[_Cell, tuple[str, Position]]:
        book = self._open_book()
        inventory = Inventory.of(book) if book else None
        return {
            (inventory.sheet_names[each.sheet], each.first): (each.text, each.shift)
            for each in (inventory.formulas if inventory else ())
            if inventory
        }

    def _formula(self, cell: _Cell) -> str:
        if cell not in self._formulas:
            return ""
        (text, (down, across)), (row, column) = self._formulas[cell], cell[1]
        text = "=" + text.removeprefix("=")
        if down or across:  # the cell shares the formula of another
            origin = address(row - down, column - across)
            text = Translator(text, origin).translate_formula(address(row, column))
        return clipped(text.replace("_xlfn.", ""), _LONGEST_FORMULA)

    def _derivation(self, cells: list[_Cell]) -> Part:
        """The stress first, then the cells that it reads, and then theirs."""
        queue = list(cells)
        for cell in queue:
            if len(queue) <= _MOST_CELLS:
                queue += [each for each in dict.fromkeys(self._inputs(cell)) if each not in queue]
        lines = [
            (
                f"{name}!{address(*at)}",
                _label(self._sheets[name], *at, self._header_rows.get((name, at[0]))),
                self._formula((name, at)),
                cell_text(self._sheets[name].get(*at)),
            )
            for name, at in queue[:_MOST_CELLS]
        ]
        header = [
            columns.CELL.header,
            message("calc-head-label", "Its label"),
            message("calc-head-formula", "Formula"),
            message("info-value", "Value"),
        ]
        title = message("calc-derivation", "The stress, as the workbook derives it")
        part = Part(title, grids=[listing(header, lines)], name="derivation")
        if len(queue) > _MOST_CELLS:
            text = message("calc-derivation-more", "These formulas read more cells than are shown.")
            part.remarks.append(text)
        return part

    def _inputs(self, cell: _Cell) -> Iterator[_Cell]:
        """A large range, such as that of a look-up, is only named by the formula."""
        for name, area in self._reads(cell) or ():
            if name in self._sheets and area.size <= _MOST_CELLS // 2:
                filled = (at for at in area.positions() if self._sheets[name].get(*at) != "")
                yield from ((name, at) for at in filled)

    @cached_property
    def _header_rows(self) -> dict[tuple[str, int], dict[int, str]]:
        """For each row of a table that was read: the header of each of its columns."""
        found: dict[tuple[str, int], dict[int, str]] = {}
        for table in self.reading.tables.values():
            for header, body in table.parts:
                sheet = header.sheet
                heads = {sheet.column_numbers[head.column]: head.text for head, _ in header.heads}
                for i in body.rows.tolist():
                    place = sheet.name, sheet.row_numbers[i]
                    found[place] = found[place] | heads if place in found else heads
        return found


def said(basis: Basis, longest: int = _LONGEST_BASIS) -> str:
    return verbatim("{label}: {text}", label=basis.label, text=clipped(basis.text, longest))


def _is_of_stress(column: Column) -> bool:
    return column.quantity is STRESS or column.key == "stress_factor" or "case " in column.key


def _label(sheet: Sheet, row: int, column: int, heads: dict[int, str] | None) -> str:
    """Its column's header, or the words to its left. In a grid of numbers, also those above."""
    if heads and heads.get(column):
        return clipped(heads[column].lstrip("# "), _LONGEST_LABEL)
    before = [sheet.get(row, j) for j in range(max(column - _FARTHEST_LABEL, 1), column)]
    words = [cell for cell in before if _is_text(cell)]
    neighbours = sheet.get(row, column - 1), sheet.get(row, column + 1)
    if not words or any(isinstance(cell, int | float) for cell in neighbours):
        above = (sheet.get(i, column) for i in range(row - 1, max(row - 60, 0), -1))
        words += [next(filter(_is_text, above), "")]
    elif _is_text(neighbours[1]):
        words.append(neighbours[1])
    return clipped(str(joined((word.lstrip("# ") for word in words), ", ")), _LONGEST_LABEL)


def _is_text(cell: Any) -> bool:
    return isinstance(cell, str) and bool(cell.strip())
