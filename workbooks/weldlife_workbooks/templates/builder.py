"""Build a template's workbook, with the stored values of its formulas."""

import io
import re
from itertools import accumulate
from typing import Any

import openpyxl
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.packaging.custom import IntProperty

from weldlife.messages import message
from weldlife_workbooks.files import xlsx
from weldlife_workbooks.files.addresses import Area, column_letters
from weldlife_workbooks.files.package import Package
from weldlife_workbooks.files.workbook import Workbook
from weldlife_workbooks.formulas.refresh import Refresh
from weldlife_workbooks.results.formats import in_sheet
from weldlife_workbooks.templates import detail_sheet, looks
from weldlife_workbooks.templates.addresses import Addresses
from weldlife_workbooks.templates.chart import chart_of
from weldlife_workbooks.templates.common import EXAMPLE_DAY
from weldlife_workbooks.templates.declaration import Input, Template
from weldlife_workbooks.templates.listing import colour_statuses, validate, widths, write_listing

FORMAT_VERSION = 1
_NARROW = 70
_LEAST_LABEL_WIDTH, _LETTER_WIDTH = 28, 0.9
_WORKINGS, _ANALYSIS = (
    message("template-sheet-workings", "#Workings"),
    message("template-sheet-analysis", "#Analysis"),
)
_SIGNED = (
    message("template-structure", "Structure"),
    message("template-prepared-date", "Prepared by, date"),
    message("template-checked-date", "Checked by, date"),
)
_RESULTS, _HOW = message("template-summary", "Summary"), message("template-how-use", "How to use")
_MORE_ROWS = message(
    "template-more-rows-insert-copy",
    "For more rows, insert a copy of a whole row above the dark line.",
)
_FIRST_STEP = message(
    "template-replace-example-yellow-cells", "Replace the example in the yellow cells."
)
_LAST_STEP = message(
    "template-formulas-need-weldlife-add",
    "Formulas need the weldlife add-in, or weldlife recalc. Units: MPa, mm, cycles.",
)
_FIRST_FIELD, _LEAST_HEADER_ROW = 9, 24
# Excel recalculates on opening if a file comes from an older version, and then shows #NAME?
# wherever the add-in is missing.
_NEWEST_CALCULATION = 999_999


def build(template: Template, language: str) -> bytes:
    book, names = openpyxl.Workbook(), Addresses(language, template.texts)
    book.remove(book.active)
    sheet = looks.new_sheet(book, template.listing.sheet.of(language))
    others = [looks.new_sheet(book, listing.sheet.of(language)) for listing in template.more]
    if any(block.printed for block in template.blocks):
        looks.new_sheet(book, _ANALYSIS.of(language))
    if any(given.choices_from == detail_sheet.NAMES for given in template.listing.inputs):
        detail_sheet.write(book, names)
    workings = looks.new_sheet(book, _WORKINGS.of(language))

    edges = list(accumulate(widths(template.listing)))
    split = next(n for n, edge in enumerate(edges, 1) if edge >= 0.41 * edges[-1])
    longest_label = max((len(field.label.of(language)) for field in template.fields), default=0)
    label_width = max(_LEAST_LABEL_WIDTH, _LETTER_WIDTH * longest_label)
    value_column = next(n for n, edge in enumerate(edges, 2) if edge >= label_width)
    steps_row = _FIRST_FIELD + len(template.fields) + 1
    steps = [_FIRST_STEP, *template.steps, _MORE_ROWS, _LAST_STEP]
    if not template.listing.grows:
        steps.remove(_MORE_ROWS)
    header_row = max(steps_row + len(steps) + 2, _LEAST_HEADER_ROW - len(steps))
    names.name_columns(template.listing, header_row)
    for number, listing in enumerate(template.more):
        names.name_columns(listing, 3, f"{listing.example.kind.name.lower()}_")
        looks.put(others[number], 1, 1, listing.sheet.of(language), looks.TITLE)
    for row, field in enumerate(template.fields, _FIRST_FIELD):
        names.name(field.key, sheet.title, Area(row, value_column, row, value_column))
    names.name("name", sheet.title, Area(4, value_column, 4, value_column))
    _write_blocks(book, template, names)

    looks.put(sheet, 1, 1, template.title.of(language), looks.TITLE)
    looks.put_across(sheet, 2, 1, len(edges), template.source.of(language), looks.PROSE)
    sheet.row_dimensions[2].height = 26
    _write_fields(sheet, template, names, (value_column, split))
    looks.put(sheet, steps_row, 1, _HOW.of(language), looks.HEADING)
    for number, step in enumerate(steps, 1):
        text = f"{number}. {step.of(language)}"
        looks.put_across(sheet, steps_row + number, 1, split, text, looks.PROSE)
        lines = 1 + int(len(text) / (1.12 * edges[split - 1]))
        sheet.row_dimensions[steps_row + number].height = 3 + 12 * lines
    write_listing(sheet, template.listing, header_row, names)
    for other, listing in zip(others, template.more, strict=True):
        write_listing(other, listing, 3, names)
        if sum(widths(listing)) < _NARROW:
            other.page_setup.orientation, other.page_setup.fitToHeight = "portrait", 1

    looks.put(workings, 1, 1, template.plot.title.of(language), looks.HEADING)
    workings.sheet_format.defaultColWidth, workings.row_dimensions[3].height = 15, 30
    chart = chart_of(template.plot, workings, names)
    corners = AnchorMarker(split, 150_000, 3), AnchorMarker(len(edges), 0, header_row - 2)
    sheet.add_chart(chart, TwoCellAnchor("twoCell", *corners))
    return _with_stored_values(book, template.title.of(language))


def _write_fields(
    sheet: Any, template: Template, names: Addresses, columns: tuple[int, int]
) -> None:
    language = names.language
    for row, label in enumerate(_SIGNED, 4):
        looks.put(sheet, row, 1, label.of(language), looks.PLAIN)
        looks.put_across(sheet, row, *columns, None, looks.INPUT)
        sheet.row_dimensions[row].height = 20
    looks.put(sheet, _FIRST_FIELD - 1, 1, _RESULTS.of(language), looks.HEADING)
    for row, field in enumerate(template.fields, _FIRST_FIELD):
        looks.put(sheet, row, 1, field.label.of(language), looks.PLAIN)
        value, look = field.value, looks.INPUT
        if isinstance(value, str) and value.startswith("="):
            value, look = names.formula(value, sheet.title), looks.COMPUTED
        if field.key.endswith("note"):
            look, sheet.row_dimensions[row].height = looks.NOTE, 84
        elif field.key == "warning":
            look, sheet.row_dimensions[row].height = looks.WARNING, 28
        else:
            look = look | {"alignment": looks.STATUS["alignment"]}
        number_format = in_sheet(field.number_format, language)
        cell = looks.put_across(sheet, row, *columns, value, look, number_format)
        if field.key == "status":
            colour_statuses(sheet, cell.coordinate, language)
        if value is field.value:
            validate(sheet, cell.coordinate, Input("", choices=field.choices), language)


def _write_blocks(book: Any, template: Template, names: Addresses) -> None:
    """Printed blocks go down their own sheet, the others beside the chart's data."""
    next_row = {True: 1, False: 2}
    placed = []
    for block in template.blocks:
        sheet = book[(_ANALYSIS if block.printed else _WORKINGS).of(names.language)]
        top, left = (
            next_row[block.printed] + 1,
            1 if block.printed else 2 * len(template.plot.curves) + 2,
        )
        area = Area(top, left, top + block.rows - 1, left + len(block.formats) - 1)
        names.name(block.key, sheet.title, area)
        next_row[block.printed] = area.bottom + 2
        placed.append((block, sheet, area))
    for block, sheet, area in placed:
        looks.put(sheet, area.top - 1, area.left, block.title.of(names.language), looks.HEADING)
        for row, column in area.positions():
            wide = column > area.left and block.formats[column - area.left] == "General"
            look = looks.NOTE if block.printed and wide else looks.WRAPPED
            if block.printed and row == area.top:
                look = looks.COMPUTED_HEADER
            place = {"row": str(row - area.top + 1), "column": str(column - area.left + 1)}
            whole = not block.single and "{column}" not in block.formula
            text = f"INDEX({block.formula},{{row}},{{column}})" if whole else block.formula
            formula = names.formula(f'IF({block.ready},{text},"")', sheet.title, more=place)
            looks.put(sheet, row, column, formula, look, block.formats[column - area.left])
            if block.printed:
                sheet.row_dimensions[row].height = 40
                dimensions = sheet.column_dimensions[column_letters(column)]
                dimensions.width = max(dimensions.width, 70 if wide else 27 if column == 1 else 13)


def _with_stored_values(book: Any, title: str) -> bytes:
    book.calculation.fullCalcOnLoad, book.calculation.calcId = False, _NEWEST_CALCULATION
    book.properties.creator, book.properties.title = "weldlife", title
    book.custom_doc_props.append(IntProperty("weldlife template format", FORMAT_VERSION))
    draft = io.BytesIO()
    book.save(draft)
    package = Package.unzip(draft.getvalue())
    undated = re.sub(r"<dcterms:(\w+).*?</dcterms:\1>", "", package.text("docProps/core.xml"))
    package.put("docProps/core.xml", undated)
    saved = Workbook(package)
    Refresh(saved, xlsx.read_sheets(saved, saved.worksheets), set(), EXAMPLE_DAY).store(())
    return package.as_bytes()
