"""The sheet on which a stand-alone template computes, a labelled step to a row."""

from collections.abc import Sequence
from typing import Any

from openpyxl.formatting.rule import CellIsRule
from openpyxl.worksheet.formula import ArrayFormula

from weldlife.messages import message, verbatim
from weldlife_workbooks.files.addresses import Area, address, column_letters
from weldlife_workbooks.templates import constants_sheet, looks
from weldlife_workbooks.templates.addresses import Addresses, quoted
from weldlife_workbooks.templates.declaration import Listing
from weldlife_workbooks.templates.working import Rule, Stage, Step, Weight, Working

_SHEET = message("template-sheet-calculation", "#Calculation")
_TITLE = message("template-calculation-title", "The calculation, step by step")
_ABOUT = message(
    "template-calculation-about",
    "Read a column from the top down. Column C repeats the row that the chart "
    "shows, and is the one that prints. Each further column is one row of the "
    "table. A check shows 1 where it applies. Do not edit this sheet.",
)
_NUMBER = message("template-calculation-number", "Row of the table")
_WEIGHTS = {
    Weight.ERROR: message("template-weight-error", "Error"),
    Weight.DOUBT: message("template-weight-doubt", "Doubt"),
    Weight.NOTE: message("template-weight-note", "Note"),
}
_HEADER_ROW, _CHARTED, _FIRST = 4, 3, 4
"""The row of the headers; the columns of the row on the chart, and of the table's first row."""
_WIDTHS, _WIDTH, _LINE = (60, 40), 13, 13.5
_LONGEST_NOTE = 3000


def write(book: Any, working: Working, listing: Listing, names: Addresses, place: int) -> None:
    """Write the sheet at a place among the others, and the sheet of its constants."""
    language = names.language
    sheet = looks.new_sheet(book, _SHEET.of(language))
    book.move_sheet(sheet, place - book.index(sheet))
    constants_sheet.write(book, working, names)
    inputs = _inputs(listing, language)
    checks = [_checks(working.rules, weight) for weight in Weight]
    stages = [inputs, *working.stages, *checks, _findings(checks, language), *working.results]
    last = _FIRST + listing.rows - 1
    rows = _lay_out(sheet, stages, language)
    shared = _ranges(rows, checks, last)
    for key, row in rows.items():
        names.name(f"working_{key}", sheet.title, Area(row, _FIRST, row, last))
        names.name(f"charted_{key}", sheet.title, Area(row, _CHARTED, row, _CHARTED))

    looks.put(sheet, _HEADER_ROW, _CHARTED, names.formula("{shown}", sheet.title), looks.HEADER)
    for column in range(_FIRST, last + 1):
        looks.put(sheet, _HEADER_ROW, column, column - _FIRST + 1, looks.COMPUTED_HEADER)
    # "@" stands for the column's letters, so that each formula is resolved only once.
    own = {key: f"@{row}" for key, row in rows.items()} | {"number": f"@${_HEADER_ROW}"}
    for stage in stages:
        for step in stage.steps:
            unused = "0" if step.summed else '""'
            text = step.formula if stage is inputs else f"IF({{used}}=0,{unused},{step.formula})"
            formula = names.formula(text, sheet.title, more=shared | own)
            _fill_row(sheet, rows[step.key], formula, last, step.array)
    for stage in checks:
        first, final = rows[stage.steps[0].key], rows[stage.steps[-1].key]
        applies = CellIsRule("equal", ["1"], fill=looks.fill("FFD9A0"))
        sheet.conditional_formatting.add(str(Area(first, _CHARTED, final, last)), applies)
    sheet.freeze_panes = sheet.cell(_HEADER_ROW + 1, _CHARTED)
    sheet.print_area = str(Area(1, 1, sheet.max_row, _CHARTED))
    sheet.page_setup.orientation = "portrait"
    sheet.protection.sheet, sheet.protection.formatColumns = True, False


def _inputs(listing: Listing, language: str) -> Stage:
    """Each input is taken by its place in the table, so that inserted rows are taken too."""
    steps = []
    for given in listing.inputs:
        cells = f"{{all_{given.key}}}"
        cell = f"INDEX({cells},{{number}})"
        formula = f'IF({{number}}>ROWS({cells}),"",IF(TRIM({cell})="","",{cell}))'
        title = verbatim("{title}", title=listing.example.kind.by_key[given.key].title(language))
        steps.append(Step(given.key, title, formula))
    together = "&".join(f"{{{step.key}}}" for step in steps)
    used = Step(
        "used",
        message("working-used", "The row has inputs"),
        f'IF(IFERROR({together}="",FALSE),0,1)',
    )
    return Stage(message("working-inputs", "Inputs"), [*steps, used])


def _checks(rules: Sequence[Rule], weight: Weight) -> Stage:
    """A rule that cannot be judged does not apply: the cause has a rule of its own."""
    steps = [
        Step(f"{weight.name}_{number}", rule.text, f"IF(IFERROR({rule.when},FALSE),1,0)")
        for number, rule in enumerate(rule for rule in rules if rule.weight is weight)
    ]
    return Stage(_WEIGHTS[weight], steps)


def _findings(checks: Sequence[Stage], language: str) -> Stage:
    errors, doubts, notes = checks

    def said(stage: Stage, texts: str) -> str:
        return f"{quoted(stage.title.of(language) + ': ')}&{texts}"

    def listed(stage: Stage) -> str:
        parts = "&".join(f'IF({{{s.key}}}=1,"; "&{{text_{s.key}}},"")' for s in stage.steps)
        texts = f'MID({parts},3,{_LONGEST_NOTE})&". "'
        return f'IF(SUM({_flags(stage)})=0,"",{said(stage, texts)})'

    first_error = f'INDEX({{texts_of_errors}},MATCH(1,{_flags(errors)},0))&"."'
    cautions = f'TRIM(SUBSTITUTE({listed(doubts)}&{listed(notes)},"?.","?"))'
    steps = (
        Step("errors", message("working-errors", "Errors"), f"SUM({_flags(errors)})"),
        Step("doubts", message("working-doubts", "Doubts"), f"SUM({_flags(doubts)})"),
        Step(
            "note",
            message("working-note", "The row's note"),
            f"IF({{errors}}>0,{said(errors, first_error)},{cautions})",
        ),
    )
    return Stage(message("working-findings", "What the checks found"), steps)


def _flags(stage: Stage) -> str:
    return f"{{{stage.steps[0].key}}}:{{{stage.steps[-1].key}}}"


def _ranges(rows: dict[str, int], checks: Sequence[Stage], last: int) -> dict[str, str]:
    """The names that mean the same cells in every column."""
    left, right = column_letters(_FIRST), column_letters(last)
    found = {f"every_{key}": f"${left}${row}:${right}${row}" for key, row in rows.items()}
    found |= {f"text_{key}": f"$A{row}" for key, row in rows.items()}
    errors = checks[0].steps
    return found | {"texts_of_errors": f"$A{rows[errors[0].key]}:$A{rows[errors[-1].key]}"}


def _lay_out(sheet: Any, stages: Sequence[Stage], language: str) -> dict[str, int]:
    """Write the labels. Returns the row of each step."""
    sheet.sheet_format.defaultColWidth = _WIDTH
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = _WIDTHS
    looks.put(sheet, 1, 1, _TITLE.of(language), looks.TITLE)
    looks.put_across(sheet, 2, 1, 2, _ABOUT.of(language), looks.PROSE)
    sheet.row_dimensions[2].height = 28
    looks.put_across(sheet, _HEADER_ROW, 1, 2, _NUMBER.of(language), looks.HEADER)
    rows: dict[str, int] = {}
    row = _HEADER_ROW
    for stage in stages:
        row += 1
        looks.put(sheet, row, 1, stage.title.of(language), looks.HEADING)
        for step in stage.steps:
            if step.key in rows:
                raise ValueError(f"two steps have the key {step.key}")
            row += 1
            rows[step.key] = row
            _label(sheet, row, step.label.of(language), step.equation)
    return rows


def _label(sheet: Any, row: int, label: str, equation: str) -> None:
    if equation:
        looks.put(sheet, row, 1, label, looks.LABEL)
        looks.put(sheet, row, 2, equation, looks.LABEL)
        longest = max(len(label) / _WIDTHS[0], len(equation) / _WIDTHS[1])
    else:
        looks.put_across(sheet, row, 1, 2, label, looks.LABEL)
        longest = len(label) / sum(_WIDTHS)
    sheet.row_dimensions[row].height = _LINE * (1 + int(0.95 * longest))


def _fill_row(sheet: Any, row: int, formula: str, last: int, array: bool) -> None:
    look = looks.put(sheet, row, _CHARTED, None, looks.STEP)._style
    for column in range(_CHARTED, last + 1):
        text = formula.replace("@", column_letters(column))
        cell = sheet.cell(row, column, ArrayFormula(address(row, column), text) if array else text)
        cell._style = look
