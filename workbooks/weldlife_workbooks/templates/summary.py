"""The labelled cells above a template's table.

A result is computed on the sheet of workings. Its cell in the summary repeats it only while every
row is computed, and shows a dash otherwise.
"""

from typing import Any

from weldlife.messages import message
from weldlife_workbooks.files.addresses import Area
from weldlife_workbooks.results.formats import in_sheet
from weldlife_workbooks.templates import looks, verdict
from weldlife_workbooks.templates.addresses import Addresses
from weldlife_workbooks.templates.declaration import Field, Input, Template
from weldlife_workbooks.templates.guards import in_summary, is_result
from weldlife_workbooks.templates.listing import colour_statuses, dash_for_no_note, validate

FIRST_ROW = 9
_NAME_ROW = 4
_TITLE = message("template-summary", "Summary")
_SIGNED = (
    message("template-structure", "Structure"),
    message("template-prepared-date", "Prepared by, date"),
    message("template-checked-date", "Checked by, date"),
)


def name_cells(template: Template, names: Addresses, sheet: str, column: int) -> None:
    """A result's own key is left for its cell in the workings."""
    names.name("name", sheet, Area(_NAME_ROW, column, _NAME_ROW, column))
    last_title = FIRST_ROW + len(template.title_fields) - 1
    names.name("titles", sheet, Area(FIRST_ROW, 1, last_title, column))
    for row, field in enumerate(template.fields, FIRST_ROW):
        key = f"summary_{field.key}" if is_result(field) else field.key
        names.name(key, sheet, Area(row, column, row, column))


def write(sheet: Any, template: Template, names: Addresses, columns: tuple[int, int]) -> None:
    """`columns` are the first and the last of the values."""
    language = names.language
    for row, label in enumerate(_SIGNED, _NAME_ROW):
        looks.put(sheet, row, 1, label.of(language), looks.PLAIN)
        looks.put_across(sheet, row, *columns, None, looks.INPUT)
        sheet.row_dimensions[row].height = 17
    sheet.row_dimensions[FIRST_ROW - 2].height = 4
    looks.put(sheet, FIRST_ROW - 1, 1, _TITLE.of(language), looks.HEADING)
    for row, field in enumerate(template.fields, FIRST_ROW):
        looks.put(sheet, row, 1, field.label.of(language), looks.PLAIN)
        value = in_summary(field) if is_result(field) else field.value
        if field.is_computed:
            value = names.formula(value, sheet.title)
        look, sheet.row_dimensions[row].height = _look_and_height(field)
        number_format = in_sheet(field.number_format, language)
        cell = looks.put_across(sheet, row, *columns, value, look, number_format)
        if is_result(field):
            verdict.strike_out(sheet, cell.coordinate, language)
        if field.key == "status":
            colour_statuses(sheet, cell.coordinate, language)
        if field.key == "note":
            dash_for_no_note(sheet, cell.coordinate)
        if not field.is_computed:
            given = Input("", number_format=field.number_format, choices=field.choices)
            validate(sheet, cell.coordinate, given, language)


def _look_and_height(field: Field) -> tuple[dict[str, Any], float | None]:
    if field.key.endswith("note"):
        return looks.NOTE, field.height or 84
    if field.key == "warning":
        return looks.WARNING, 28
    look = looks.COMPUTED if field.is_computed else looks.INPUT
    return look | {"alignment": looks.STATUS["alignment"]}, None
