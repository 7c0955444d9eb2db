"""Build a template's workbook, with the stored values of its formulas."""

import io
import re
from itertools import accumulate
from typing import Any

import openpyxl
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.packaging.custom import IntProperty
from openpyxl.worksheet.formula import ArrayFormula

from weldlife.messages import message
from weldlife.released import keep_names
from weldlife_workbooks.files import xlsx
from weldlife_workbooks.files.addresses import Area, address, column_letters
from weldlife_workbooks.files.package import Package
from weldlife_workbooks.files.workbook import Workbook
from weldlife_workbooks.formulas.refresh import Refresh
from weldlife_workbooks.formulas.stored import with_values
from weldlife_workbooks.results.formats import in_sheet
from weldlife_workbooks.templates import (
    assessed,
    detail_sheet,
    guards,
    looks,
    summary,
    variants,
    verdict,
    working_sheet,
)
from weldlife_workbooks.templates.addresses import Addresses, prefix_of, prefixes
from weldlife_workbooks.templates.chart import chart_of
from weldlife_workbooks.templates.common import EXAMPLE_DAY
from weldlife_workbooks.templates.declaration import Template
from weldlife_workbooks.templates.layout import fitted_widths, widths
from weldlife_workbooks.templates.listing import write_listing

keep_names(__name__)

FORMAT_VERSION = 3
_NARROW = 70
_LEAST_LABEL_WIDTH, _LETTER_WIDTH = 28, 0.9
_WORKINGS, _ANALYSIS = (
    message("template-sheet-workings", "#Workings"),
    message("template-sheet-analysis", "#Analysis"),
)
_HOW = message("template-how-use", "How to use")
_FIRST_STEP = message(
    "template-fill-yellow-cells",
    "Fill in the yellow cells. For more rows, click + in the left margin. Do not insert rows or "
    "cut cells: copy them, and paste values only.",
)
_LAST_STEP = message(
    "template-formulas-need-weldlife-add",
    "Formulas need the weldlife add-in, or weldlife recalc. Units: MPa, mm, cycles.",
)
_LEAST_LIMITS_ROW, _OTHER_HEADER_ROW = 19, 3
_Placed = tuple[guards.Guard, int, int]
"""With its row and column."""
# Excel recalculates on opening if a file comes from an older version, and then shows #NAME?
# wherever the add-in is missing.
_NEWEST_CALCULATION = 999_999


def build(template: Template, language: str, example: bool = False) -> bytes:
    """A clean workbook to start from, or the worked example."""
    template = variants.worked(template) if example else variants.clean(template)
    book, names = openpyxl.Workbook(), Addresses(language, template.texts)
    book.remove(book.active)
    sheet = looks.new_sheet(book, template.listing.sheet.of(language))
    others = [looks.new_sheet(book, listing.sheet.of(language)) for listing in template.more]
    if any(block.printed for block in template.blocks):
        analysis = looks.new_sheet(book, _ANALYSIS.of(language))
        analysis.page_setup.orientation, analysis.page_setup.fitToHeight = "portrait", 1
    if any(given.choices_from == detail_sheet.NAMES for given in template.listing.inputs):
        detail_sheet.write(book, names)
    workings = looks.new_sheet(book, _WORKINGS.of(language))
    looks.keep_off_paper(workings)

    edges = list(accumulate(fitted_widths(template.listing, language)))
    split = next(n for n, edge in enumerate(edges, 1) if edge >= 0.5 * edges[-1])
    longest_label = max((len(field.label.of(language)) for field in template.fields), default=0)
    label_width = max(_LEAST_LABEL_WIDTH, _LETTER_WIDTH * longest_label)
    value_column = next(n for n, edge in enumerate(edges, 2) if edge >= label_width)
    steps_row = summary.FIRST_ROW + len(template.fields)
    steps = [_FIRST_STEP, *template.steps]
    if guards.calls_the_add_in(template):
        steps.append(_LAST_STEP)
    limits_row = max(steps_row + len(steps) + 1, _LEAST_LIMITS_ROW)
    header_row = limits_row + 2
    for prefix, listing in prefixes(template).items():
        names.name_columns(listing, _OTHER_HEADER_ROW if prefix else header_row, prefix)
    summary.name_cells(template, names, sheet.title, value_column)
    checks = _name_guards(workings, template, names)
    if assessed.asked(template):
        assessed.write(book, template, names)
    _write_blocks(book, template, names)
    if template.working:
        working_sheet.write(book, template.working, template.listing, names, 1 + len(others))
    _write_guards(workings, checks, names)

    _write_head(sheet, template, names, edges, example)
    summary.write(sheet, template, names, (value_column, split))
    looks.put(sheet, steps_row, 1, _HOW.of(language), looks.HEADING)
    for number, step in enumerate(steps, 1):
        _write_prose(sheet, steps_row + number, f"{number}. {step.of(language)}", edges[:split])
    limits = template.limits.of(language) if template.limits else ""
    _write_prose(sheet, limits_row, f"{looks.VERSION}. {limits}", edges)
    hidden = names.formula(verdict.hidden_rows(template, language), sheet.title)
    looks.put_across(sheet, limits_row + 1, 1, len(edges), hidden, looks.ALERT)
    write_listing(sheet, template.listing, header_row, names)
    for other, listing in zip(others, template.more, strict=True):
        looks.put(other, 1, 1, listing.sheet.of(language), looks.TITLE)
        if listing.about:
            other_edges = list(accumulate(fitted_widths(listing, language)))
            _write_prose(other, 2, listing.about.of(language), other_edges)
        write_listing(other, listing, _OTHER_HEADER_ROW, names, prefix_of(listing))
        if sum(widths(listing)) < _NARROW:
            other.page_setup.orientation = "portrait"

    looks.put(workings, 1, 1, template.plot.title.of(language), looks.HEADING)
    workings.sheet_format.defaultColWidth, workings.row_dimensions[3].height = 15, 30
    chart = chart_of(template.plot, workings, names)
    corners = AnchorMarker(split, 150_000, 3, 60_000), AnchorMarker(len(edges), 0, limits_row - 1)
    sheet.add_chart(chart, TwoCellAnchor("twoCell", *corners))
    return _with_stored_values(book, template.title.of(language), limits_row + 1)


def _write_prose(sheet: Any, row: int, text: str, edges: list[float]) -> None:
    """A text across the columns that end at `edges`, in a row that is high enough."""
    looks.put_across(sheet, row, 1, len(edges), text, looks.PROSE)
    lines = sum(1 + int(len(line) / (1.08 * edges[-1])) for line in text.split("\n"))
    sheet.row_dimensions[row].height = 2 + 13 * lines


def _write_head(
    sheet: Any, template: Template, names: Addresses, edges: list[float], example: bool
) -> None:
    language = names.language
    looks.put(sheet, 1, 1, template.title.of(language), looks.TITLE)
    about = template.source.of(language)
    _write_prose(sheet, 2, about, edges)
    if example:
        _write_prose(sheet, 2, f"{about}\n{variants.label(template, language)}", edges)
        sheet["A2"] = names.formula(variants.heading(template, language), sheet.title)
    line = names.formula(verdict.formula(template, language), sheet.title)
    looks.put_across(sheet, 3, 1, len(edges), line, looks.VERDICT)
    verdict.colour(sheet, language)
    sheet.row_dimensions[3].height = 34


def _name_guards(workings: Any, template: Template, names: Addresses) -> list[_Placed]:
    """They stand to the right of the chart's data and the blocks."""
    widest = max((len(block.formats) for block in template.blocks), default=0)
    column = 2 * len(template.plot.curves) + widest + 4
    placed = [(guard, row, column) for row, guard in enumerate(guards.guards(template), 4)]
    for guard, row, _ in placed:
        names.name(guard.key, workings.title, Area(row, column, row, column))
    return placed


def _write_guards(workings: Any, placed: list[_Placed], names: Addresses) -> None:
    language, labels = names.language, placed[0][2] - 1
    workings.column_dimensions[column_letters(labels)].width = 48
    looks.put(workings, 1, labels, guards.TITLE.of(language), looks.HEADING)
    for guard, row, column in placed:
        text = names.formula(guard.formula, workings.title)
        formula = ArrayFormula(address(row, column), text) if guard.array else text
        number_format = in_sheet(guard.number_format, language)
        looks.put(workings, row, labels, guard.label.of(language), looks.COMPUTED)
        looks.put(workings, row, column, formula, looks.COMPUTED, number_format)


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
            number_format = in_sheet(block.formats[column - area.left], names.language)
            looks.put(sheet, row, column, formula, look, number_format)
            if block.printed:
                sheet.row_dimensions[row].height = 40 if row == area.top else block.row_height
                dimensions = sheet.column_dimensions[column_letters(column)]
                dimensions.width = max(dimensions.width, 55 if wide else 22 if column == 1 else 12)


def _with_stored_values(book: Any, title: str, alert_row: int) -> bytes:
    """weldlife cannot compute the alert of hidden rows. A new workbook has none."""
    book.calculation.fullCalcOnLoad, book.calculation.calcId = False, _NEWEST_CALCULATION
    book.properties.creator, book.properties.title = "weldlife", title
    book.custom_doc_props.append(IntProperty("weldlife template format", FORMAT_VERSION))
    draft = io.BytesIO()
    book.save(draft)
    package = Package.unzip(draft.getvalue())
    undated = re.sub(r"<dcterms:(\w+).*?</dcterms:\1>", "", package.text("docProps/core.xml"))
    package.put("docProps/core.xml", undated)
    saved = Workbook(package)
    Refresh(saved, xlsx.read_sheets(saved, saved.worksheets), set(), EXAMPLE_DAY).store_all()
    front = package.find(saved.worksheets[0].part) or ""
    package.parts[front] = with_values(package.xml(front), {(alert_row, 1): ""}, {})
    return package.as_bytes()
