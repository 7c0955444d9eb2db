"""Write a template's table: marked input cells with validation, and computed columns."""

from typing import Any

from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Font
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.formula import ArrayFormula

from weldlife.messages import Message, message
from weldlife_workbooks.files.addresses import Area, address, column_letters
from weldlife_workbooks.results.formats import DATE, in_sheet
from weldlife_workbooks.results.verdicts import STATUS_COLOURS, STATUS_WORDS
from weldlife_workbooks.tables.declaration import Content
from weldlife_workbooks.templates import looks
from weldlife_workbooks.templates.addresses import Addresses
from weldlife_workbooks.templates.declaration import Input, Listing

_NO_UPPER_LIMIT = 1e15
_AFTER_YEAR_NUMBERS = 10_000
"""A day of 1927: a year typed alone is a smaller number."""


def widths(listing: Listing) -> list[float]:
    return [c.width for c in listing.inputs] + [c.width for c in listing.outputs]


def write_listing(sheet: Any, listing: Listing, header_row: int, names: Addresses) -> None:
    language, example = names.language, listing.example
    rows = range(header_row + 1, header_row + listing.rows + 1)
    for number, width in enumerate(widths(listing), 1):
        sheet.column_dimensions[column_letters(number)].width = width
        sheet.column_dimensions[column_letters(number)].hidden = width == 0
    sheet.row_dimensions[header_row].height = 44
    for row in rows:
        sheet.row_dimensions[row].height = listing.row_height
    sheet.print_title_rows = f"{header_row}:{header_row}"
    sample = [dict(zip(example.keys, row, strict=True)) for row in example.rows]
    for number, given in enumerate(listing.inputs, 1):
        column = example.kind.by_key[given.key]
        looks.put(sheet, header_row, number, column.title(language), looks.HEADER)
        named = column.content is Content.NAME
        number_format = "@" if named else in_sheet(given.number_format, language)
        for row, values in zip(rows, [*sample, *[{}] * listing.rows], strict=False):
            value = values.get(given.key)
            if isinstance(value, str) and value in listing.translations:
                value = listing.translations[value].of(language)
            elif isinstance(value, Message):
                value = value.of(language)
            looks.put(sheet, row, number, value, looks.INPUT, number_format)
        area = str(Area(rows[0], number, rows[-1], number))
        if given.choices_from:
            cells = names.formula(f"{{{given.choices_from}}}", sheet.title).removeprefix("=")
            sheet.add_data_validation(
                DataValidation("list", cells, allow_blank=True, showErrorMessage=True, sqref=area)
            )
        elif given.choices or not named:
            validate(sheet, area, given, language)

    for number, output in enumerate(listing.outputs, len(listing.inputs) + 1):
        looks.put(sheet, header_row, number, output.header.of(language), looks.COMPUTED_HEADER)
        look = {"note": looks.NOTE, "status": looks.STATUS}.get(output.key, looks.COMPUTED)
        number_format = in_sheet(output.number_format, language)
        for row in rows:
            text = names.formula(f'IF(COUNTA({{inputs}})=0,"",{output.formula})', sheet.title, row)
            formula = ArrayFormula(address(row, number), text) if output.array else text
            looks.put(sheet, row, number, formula, look, number_format)
        if output.key == "status":
            colour_statuses(sheet, str(Area(rows[0], number, rows[-1], number)), language)
    sheet.row_dimensions[rows.stop].height = 4
    for number in range(1, len(widths(listing)) + 1):
        sheet.cell(rows.stop, number).fill = looks.fill(looks.NAVY)


def validate(sheet: Any, area: str, given: Input, language: str) -> None:
    if given.choices:
        rule = DataValidation("list", formula1=f'"{given.choices.of(language)}"')
    elif given.number_format == DATE:
        rule = DataValidation("date", formula1=str(_AFTER_YEAR_NUMBERS), operator="greaterThan")
        rule.error = message("template-date-wanted", "Enter a day, month and year.").of(language)
    elif given.within:
        low, high = given.within
        rule = DataValidation(
            "decimal", formula1=f"{low:G}", formula2=f"{high:G}", operator="between"
        )
        rule.error = _number_wanted(low, high).of(language)
    else:
        return
    rule.allow_blank = rule.showErrorMessage = True
    rule.add(area)
    sheet.add_data_validation(rule)


def _number_wanted(low: float, high: float) -> Message:
    if high >= _NO_UPPER_LIMIT:
        return message("template-number-from", "Enter a number, {low:g} or more.", low=low)
    return message(
        "template-number-between", "Enter a number from {low:g} to {high:g}.", low=low, high=high
    )


def colour_statuses(sheet: Any, area: str, language: str) -> None:
    for status, (colour, fill) in STATUS_COLOURS.items():
        word = f'"{STATUS_WORDS[status].of(language)}"'
        font = Font(color=colour, bold=True)
        rule = CellIsRule("equal", [word], font=font, fill=looks.fill(fill))
        sheet.conditional_formatting.add(area, rule)
