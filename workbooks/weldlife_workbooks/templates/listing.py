"""Write a template's table: marked input cells with validation, and computed columns."""

from datetime import date
from typing import Any

from openpyxl.formatting.rule import CellIsRule, FormulaRule, Rule
from openpyxl.styles import Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.formula import ArrayFormula

from weldlife.messages import Message, message
from weldlife.released import keep_names
from weldlife_udfs.explanation import NOTHING_TO_REPORT
from weldlife_workbooks.files.addresses import Area, address, column_letters
from weldlife_workbooks.results.formats import DATE, YES, in_sheet
from weldlife_workbooks.results.verdicts import EXCEEDS, STATUS_COLOURS, STATUS_WORDS
from weldlife_workbooks.tables.declaration import Content
from weldlife_workbooks.templates import guards, looks, verdict
from weldlife_workbooks.templates.addresses import ROWS_ONWARD, Addresses
from weldlife_workbooks.templates.declaration import Input, Listing
from weldlife_workbooks.templates.layout import fitted_widths, headers, places, width_needed, widths

keep_names(__name__)

_FOLDS = (8, 20, 40, 80, 120, 160)
"""After so many rows, a further part of the table is folded."""
_NEVER_FOLDED = 40
"""A table of up to so many rows is shown whole."""
_DASH_FORMAT_ID = 200
"""Above those that the cells' own formats get."""
_NO_UPPER_LIMIT = 1e15
_AFTER_YEAR_NUMBERS = 10_000
"""A day of 1927: a year typed alone is a smaller number."""


def write_listing(
    sheet: Any, listing: Listing, header_row: int, names: Addresses, prefix: str = ""
) -> None:
    rows = range(header_row + 1, header_row + listing.rows + 1)
    _write_headers(sheet, listing, header_row, names.language)
    _write_inputs(sheet, listing, rows, names)
    _write_outputs(sheet, listing, rows, names, prefix)
    _write_seals(sheet, listing, rows, names, prefix)
    _fold(sheet, listing, rows)
    last_column = len(widths(listing))
    if not prefix and last_column > len(listing.inputs):
        results = Area(rows[0], len(listing.inputs) + 1, rows[-1], last_column)
        verdict.strike_out(sheet, str(results), names.language)
    sheet.row_dimensions[rows.stop].height = 4
    for number in range(1, last_column + 1):
        sheet.cell(rows.stop, number).fill = looks.fill(looks.NAVY)
    sheet.print_title_rows = f"{header_row}:{header_row}"
    sheet.print_area = str(Area(1, 1, rows.stop, last_column))


def _write_headers(sheet: Any, listing: Listing, row: int, language: str) -> None:
    sheet.row_dimensions[row].height = 50
    columns = zip(headers(listing, language), fitted_widths(listing, language), strict=True)
    for number, (header, width) in enumerate(columns, 1):
        look = looks.HEADER if number <= len(listing.inputs) else looks.COMPUTED_HEADER
        if width < width_needed(header):
            look, sheet.row_dimensions[row].height = look | looks.UPRIGHT, 84
        looks.put(sheet, row, number, header, look)
        sheet.column_dimensions[column_letters(number)].width = width


def _write_inputs(sheet: Any, listing: Listing, rows: range, names: Addresses) -> None:
    language, example = names.language, listing.example
    sample = [dict(zip(example.keys, row, strict=True)) for row in example.rows]
    for number, given in enumerate(listing.inputs, 1):
        named = example.kind.by_key[given.key].content is Content.NAME
        number_format = "@" if named else in_sheet(given.number_format, language)
        look = looks.WRAPPED_INPUT if listing.row_height else looks.INPUT
        values = [row.get(given.key) for row in sample]
        for place, value in enumerate(values):
            if isinstance(value, str) and value in listing.translations:
                values[place] = listing.translations[value].of(language)
            elif isinstance(value, Message):
                values[place] = value.of(language)
        looks.put_down(sheet, rows, number, values, look, number_format)
        for row, value in zip(rows, values, strict=False):
            if isinstance(value, date):  # as a spreadsheet formats a date that is typed
                sheet.cell(row, number).number_format = in_sheet(DATE, language)
        area = str(Area(rows[0], number, rows[-1], number))
        if given.choices_from:
            cells = names.formula(f"{{{given.choices_from}}}", sheet.title).removeprefix("=")
            sheet.add_data_validation(
                DataValidation("list", cells, allow_blank=True, showErrorMessage=True, sqref=area)
            )
        elif given.choices or not named:
            validate(sheet, area, given, language)


def _write_outputs(
    sheet: Any, listing: Listing, rows: range, names: Addresses, prefix: str
) -> None:
    language, columns = names.language, places(listing)
    for output in listing.outputs:
        look = {"note": looks.LONG_NOTE, "status": looks.STATUS, "over": looks.STATUS}.get(
            output.key, looks.COMPUTED
        )
        number_format = in_sheet(output.number_format, language)
        shown, working = columns.on_show.get(output.key), columns.working.get(output.key)
        formula, repeated = output.formula, f"{{{prefix}{output.key}}}"
        if output.key == "status" and shown:
            formula = f"IFERROR({formula},{{error}})"
            repeated = guards.earned(f"{{{prefix}judged}}")
            colour_statuses(sheet, str(Area(rows[0], shown, rows[-1], shown)), language)
        if output.key == "over" and shown:
            _colour(sheet, str(Area(rows[0], shown, rows[-1], shown)), YES.of(language), EXCEEDS)
        if output.key == "note" and shown:
            dash_for_no_note(sheet, str(Area(rows[0], shown, rows[-1], shown)))
        formula = f'IF(COUNTA({{inputs}})=0,"",{formula})'
        if working:
            header = f"# {output.header.of(language)}"
            looks.put(sheet, rows[0] - 1, working, header, looks.COMPUTED_HEADER)
            cells: list[Any] = [names.formula(formula, sheet.title, row) for row in rows]
            if output.array:
                cells = [ArrayFormula(address(r, working), cells[r - rows[0]]) for r in rows]
            looks.put_down(sheet, rows, working, cells, looks.COMPUTED, number_format)
        if shown:
            cells = [names.formula(repeated if working else formula, sheet.title, r) for r in rows]
            looks.put_down(sheet, rows, shown, cells, look, number_format)


def _write_seals(sheet: Any, listing: Listing, rows: range, names: Addresses, prefix: str) -> None:
    """Each row's seal. The inputs of a row that has none turn red."""
    columns = places(listing)
    if not columns.seal:
        return
    header = f"# {guards.SEAL.of(names.language)}"
    looks.put(sheet, rows[0] - 1, columns.seal, header, looks.COMPUTED_HEADER)
    formula = guards.row_seal(listing, prefix)
    seals = [names.formula(formula, sheet.title, row) for row in rows]
    looks.put_down(sheet, rows, columns.seal, seals, looks.COMPUTED, guards.SEAL_FORMAT)
    top, inputs = rows[0], len(columns.inputs)
    seal = f"${column_letters(columns.seal)}{top}"
    in_use = f"COUNTA($A{top}:${column_letters(inputs)}{top})>0"
    ink, fill = STATUS_COLOURS[EXCEEDS]
    rule = FormulaRule(
        [f'OR({seal}={guards.DAMAGED},AND({seal}="",{in_use}))'],
        font=Font(color=ink),
        fill=looks.fill(fill),
    )
    sheet.conditional_formatting.add(str(Area(top, 1, rows.stop + ROWS_ONWARD, inputs)), rule)


def _fold(sheet: Any, listing: Listing, rows: range) -> None:
    """Fold the working columns, and the spare rows: neither Excel nor LibreOffice prints them."""
    outline = sheet.sheet_properties.outlinePr
    outline.summaryBelow = outline.summaryRight = False
    for place, row in enumerate(rows):
        dimensions = sheet.row_dimensions[row]
        dimensions.height = listing.row_height
        if listing.rows > _NEVER_FOLDED:
            dimensions.outlineLevel = sum(place >= fold for fold in _FOLDS)
            dimensions.hidden = dimensions.outlineLevel > 0
            dimensions.collapsed = place + 1 in _FOLDS and row != rows[-1]
            sheet.sheet_format.outlineLevelRow = dimensions.outlineLevel
    columns = places(listing)
    if columns.seal:
        first = min(columns.working.values())
        sheet.column_dimensions[column_letters(first)].width = 14
        sheet.column_dimensions.group(*map(column_letters, (first, columns.seal)), hidden=True)
        sheet.column_dimensions[column_letters(first - 1)].collapsed = True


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
    rule.allow_blank, rule.showErrorMessage = True, not given.takes_others
    rule.add(area)
    sheet.add_data_validation(rule)


def _number_wanted(low: float, high: float) -> Message:
    if high >= _NO_UPPER_LIMIT:
        return message("template-number-from", "Enter a number, {low:g} or more.", low=low)
    return message(
        "template-number-between", "Enter a number from {low:g} to {high:g}.", low=low, high=high
    )


def dash_for_no_note(sheet: Any, area: str) -> None:
    """WELD_WHY says OK when it has nothing to report. On a page, that reads as a verdict."""
    dash = DifferentialStyle(numFmt=NumberFormat(_DASH_FORMAT_ID, ';;;"—"'))
    is_ok = f'{area.partition(":")[0]}&""="{NOTHING_TO_REPORT}"'
    sheet.conditional_formatting.add(area, Rule("expression", formula=[is_ok], dxf=dash))


def colour_statuses(sheet: Any, area: str, language: str) -> None:
    for status, word in STATUS_WORDS.items():
        _colour(sheet, area, word.of(language), status)


def _colour(sheet: Any, area: str, word: str, status: str) -> None:
    colour, fill = STATUS_COLOURS[status]
    font = Font(color=colour, bold=True)
    rule = CellIsRule("equal", [f'"{word}"'], font=font, fill=looks.fill(fill))
    sheet.conditional_formatting.add(area, rule)
