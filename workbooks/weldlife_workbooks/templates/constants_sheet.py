"""The sheet with a stand-alone template's constants and look-up tables."""

from itertools import groupby
from typing import Any

from openpyxl.workbook.defined_name import DefinedName

from weldlife.messages import message, worded
from weldlife_workbooks.files.addresses import Area
from weldlife_workbooks.templates import looks
from weldlife_workbooks.templates.addresses import Addresses
from weldlife_workbooks.templates.working import Lookup, Working

_SHEET = message("template-sheet-constants", "#Constants")
_TITLE = message("template-constants-title", "Constants and tables")
_ABOUT = message(
    "template-constants-about",
    "weldlife wrote these from its own methods. The formulas use them by name. If "
    "you change one, the results are no longer those of weldlife.",
)
_FIRST_WIDTH, _WIDTH = 62, 15
_CHECK_ROW = 4


def write(book: Any, working: Working, names: Addresses) -> None:
    """Each key becomes a name in the workbook."""
    language = names.language
    sheet = looks.new_sheet(book, _SHEET.of(language))
    sheet.sheet_format.defaultColWidth, sheet.column_dimensions["A"].width = _WIDTH, _FIRST_WIDTH
    looks.put(sheet, 1, 1, _TITLE.of(language), looks.TITLE)
    looks.put_across(sheet, 2, 1, 4, _ABOUT.of(language), looks.PROSE)
    sheet.row_dimensions[2].height = 26
    areas = {}
    for row, constant in enumerate(working.constants, _CHECK_ROW + 2):
        looks.put(sheet, row, 1, constant.label.of(language), looks.COMPUTED)
        looks.put(sheet, row, 2, constant.value, looks.COMPUTED)
        looks.put_across(sheet, row, 3, 4, constant.key, looks.NOTE)
        areas[constant.key] = Area(row, 2, row, 2)
    sheet.print_area = str(Area(1, 1, sheet.max_row, 4))
    for lookup in working.lookups:
        areas |= _write_lookup(sheet, lookup, sheet.max_row + 2, language)
    for key, area in areas.items():
        names.name(f"cells_{key}", sheet.title, area)
        cells = names.formula(f"{{cells_{key}}}", "").removeprefix("=")
        book.defined_names[key] = DefinedName(key, attr_text=cells)
    names.defined |= set(areas)
    _write_check(sheet, areas, names)
    sheet.protection.sheet = True


def _write_check(sheet: Any, areas: dict[str, Area], names: Addresses) -> None:
    """Count the constants and tables whose numbers no longer have the sum that was written."""
    terms = []
    for key, area in areas.items():
        values = [sheet.cell(*position).value for position in area.positions()]
        if total := sum(value for value in values if not isinstance(value, str)):
            terms.append(f"IF(ABS(SUM({key})/{total:.15G}-1)<1E-13,0,1)")
    label = message("template-constants-changed", "Constants and tables that were changed")
    looks.put(sheet, _CHECK_ROW, 1, label.of(names.language), looks.COMPUTED)
    looks.put(sheet, _CHECK_ROW, 2, f"={'+'.join(terms)}", looks.COMPUTED)
    names.name("changed_constants", sheet.title, Area(_CHECK_ROW, 2, _CHECK_ROW, 2))


def _write_lookup(sheet: Any, lookup: Lookup, top: int, language: str) -> dict[str, Area]:
    looks.put(sheet, top, 1, lookup.title.of(language), looks.HEADING)
    sheet.row_dimensions[top + 1].height = 44
    for number, column in enumerate(lookup.columns, 1):
        looks.put(sheet, top + 1, number, column.header.of(language), looks.COMPUTED_HEADER)
        for row, value in enumerate(column.values, top + 2):
            shown = worded(value, language) if isinstance(value, str) else float(value)
            looks.put(sheet, row, number, shown, looks.COMPUTED)
    areas, left, bottom = {}, 1, top + 1 + len(lookup.columns[0].values)
    for key, neighbours in groupby(lookup.columns, lambda column: column.key):
        width = len(list(neighbours))
        if key:
            areas[key] = Area(top + 2, left, bottom, left + width - 1)
        left += width
    return areas
