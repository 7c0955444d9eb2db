"""Where the references, names and table columns of a formula point."""

from collections.abc import Iterator
from typing import NamedTuple

from weldlife.messages import message
from weldlife_workbooks.files.addresses import Area
from weldlife_workbooks.formulas.inventory import Inventory
from weldlife_workbooks.formulas.patterns import Locator, Site
from weldlife_workbooks.formulas.syntax import Extent, Name, Reference, Slot, UncertainError


class Place(NamedTuple):
    locate: Locator
    extent: Extent
    slot: tuple[int, int] | None = None
    """The numbers of its sheet and its slot, if it has one."""


class Places:
    """Those that the formulas of one sheet refer to."""

    def __init__(self, inventory: Inventory, sheet: int) -> None:
        self._inventory, self._sheet = inventory, sheet
        self._sheets = {name.casefold(): i for i, name in enumerate(inventory.sheet_names)}

    def of_reference(self, item: Reference | Slot, in_name: bool) -> Iterator[Place]:
        """One for each sheet that it spans."""
        ends = [self._number(name) for name in item.sheet.split(":", 1)]
        for sheet in range(min(ends), max(ends) + 1):
            if isinstance(item, Slot):
                yield Place(_slot(sheet, item.index), item.extent, (sheet, item.index))
            else:
                yield Place(_reference(sheet, item, in_name), Extent.of(item))

    def definition(self, item: Name) -> str | None:
        if item.selector is not None:
            return None
        name, names = item.name.casefold(), self._inventory.names
        return names.get((self._number(item.sheet), name), names.get((None, name)))

    def of_table(self, item: Name) -> Place:
        tables, selector = self._inventory.tables, item.selector or ""
        unknown = message("formula-unknown-name", "uses the unknown name {name}", name=item.name)
        if item.name and item.name.casefold() not in tables:
            raise UncertainError(unknown)

        def locate(site: Site) -> tuple[int, Area] | None:
            row, column = site.formula.first
            on_sheet = (table for table in tables.values() if table.sheet == self._sheet)
            around = (table for table in on_sheet if table.area.holds(row, column))
            table = tables[item.name.casefold()] if item.name else next(around, None)
            if not table:
                raise UncertainError(unknown)
            area = table.select(selector, row)
            return (table.sheet, area) if area else None

        if "#this row" not in selector.lower():
            return Place(locate, Extent.RANGE)
        one_column = ":" not in selector and "," in selector
        return Place(locate, Extent.CELL if one_column else Extent.SLIDING)

    def _number(self, name: str) -> int:
        if name and name.casefold() not in self._sheets:
            raise UncertainError(
                message(
                    "formula-unknown-sheet",
                    "refers to the sheet {name}, which the workbook lacks",
                    name=name,
                )
            )
        return self._sheets[name.casefold()] if name else self._sheet


def _slot(sheet: int, index: int) -> Locator:
    return lambda site: (sheet, site.areas[index])


def _reference(sheet: int, item: Reference, in_name: bool) -> Locator:
    """A name's relative references count from A1."""
    if in_name:
        return lambda site: (
            sheet,
            item.moved(site.formula.area.top - 1, site.formula.area.left - 1),
        )
    return lambda site: (sheet, item.moved(*site.formula.shift))
