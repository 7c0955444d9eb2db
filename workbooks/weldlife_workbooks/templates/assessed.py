"""The sheet on which a template calls WELD_ASSESS, and the formulas that take values from it.

A formula names a result column as `{Plan/Due date}`: its header and the cells below. Naming it is
all that is needed. Each result table is one array formula over plain ranges, because a call in
each cell would pass every input again.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font
from openpyxl.worksheet.formula import ArrayFormula

from weldlife.messages import message, verbatim, worded
from weldlife_workbooks.files.addresses import Area, address
from weldlife_workbooks.ranges import short_name
from weldlife_workbooks.results import DATE, TEXT, formats
from weldlife_workbooks.tables.kinds import KINDS
from weldlife_workbooks.templates import looks
from weldlife_workbooks.templates.addresses import Addresses, prefix_of, prefixes, quoted
from weldlife_workbooks.templates.declaration import Check, Listing, Output, Template, formulas_of

_SHEET = message("template-sheet-assessment", "#Assessment")
RESULTS = {short_name(result): result for kind in KINDS for result in kind.results}
_NAMED = re.compile(r"\{(\w+)/([^{}]+)\}")
_HEADER_ROW = 2
_PARTS_OF_A_NOTE = 4
FIRST = "2"
"""The place of a table's first result."""
OPTIONAL = ("Code", "Duty")
"""The results that sound tables may lack: these need a Curve, or a Duty group."""
OVER = Check(
    "COUNTIF({all_over},{yes})>0",
    "exceeds",
    message("template-verdict-exceeds", "A limit is exceeded."),
)
"""A result that is in doubt may exceed too, though its status does not say so."""


def place(result: str, first_input: str, prefix: str = "") -> Output:
    """The working column that finds a row's result. It is 0 if the row has none."""
    row = f"ROW()-ROW({{head_{prefix}{first_input}}})"
    header = verbatim("{result}", result=RESULTS[result].sheet)
    return Output(f"at_{result}", header, f"IFERROR(MATCH({row},{{{result}/Row}},0),0)", width=0)


def at(result: str, column: str, index: str) -> str:
    """LibreOffice finds an add-in's text equal to nothing until it has been copied."""
    declared = RESULTS[result].by_key[column]
    parts = range(_PARTS_OF_A_NOTE if declared.prose else 1)
    cells = "&".join(f"INDEX({{{result}/{column}{'+' * part}}},{index})" for part in parts)
    return cells + '&""' * (declared.number_format == TEXT)


def of_row(result: str, column: str, prefix: str = "", otherwise: str = '""') -> str:
    """For a table with the `place` of this result.

    LibreOffice computes a stored blank anew on opening, even where the add-in is missing.
    """
    index = f"{{{prefix}at_{result}}}"
    return f'IF({index}=0,{otherwise},IFERROR({at(result, column, index)},""))'


def output(key: str, result: str, column: str, width: float) -> Output:
    """A result column on show, with its own header and format."""
    declared = RESULTS[result].by_key[column]
    header = verbatim("{header}", header=declared.header)
    return Output(key, header, of_row(result, column), declared.number_format, width)


def truth(key: str, result: str, column: str) -> Output:
    """Yes, no, or a blank where nothing was asked."""
    shown, value = output(key, result, column, 4.5), f'{of_row(result, column)}&""'
    formula = f'IF({value}="","",IF({value}="1",{{yes}},{{no}}))'
    return replace(shown, formula=formula, number_format="General")


def over(result: str) -> Output:
    header = message("result-exceeds", "Exceeds")
    return Output("over", header, f'IF({of_row(result, "Exceeds")}=1,{{yes}},"")', width=4.5)


def asked(template: Template) -> dict[str, list[str]]:
    """The columns that the formulas name, by result. The first table is the one of the rows."""
    found: dict[str, set[str]] = {}
    for result, column in _NAMED.findall(" ".join(formulas_of(template))):
        found.setdefault(result, set()).add(column)
    return {result: ["Row", *sorted(columns - {"Row"})] for result, columns in found.items()}


def arguments(template: Template, result: str) -> str:
    day = "{today}" if any(field.key == "today" for field in template.fields) else '""'
    titles = ["{titles}"] if template.title_fields else []
    return ",".join([quoted(result), f"{{headers_{result}}}", day, tables(template.more), *titles])


def tables(more: Sequence[Listing]) -> str:
    """The first table and these further ones, as arguments."""
    return ",".join(f"{{{prefix}given}}" for prefix in ("", *map(prefix_of, more)))


def failed(result: str) -> str:
    return f"ISERROR(INDEX({{{result}/Row}},{FIRST}))"


def write(book: Any, template: Template, names: Addresses) -> None:
    language, left = names.language, 1
    sheet = looks.new_sheet(book, _SHEET.of(language))
    looks.keep_off_paper(sheet)
    sheet.sheet_format.defaultColWidth, sheet.row_dimensions[_HEADER_ROW].height = 14, 30
    bottom = _HEADER_ROW + max(listing.rows for listing in prefixes(template).values())
    for result, columns in asked(template).items():
        kind, right = RESULTS[result], left + len(columns) - 1
        looks.put(sheet, 1, left, worded(kind.sheet, language), looks.HEADING)
        for number, key in enumerate(columns, left):
            column = kind.by_key[key.rstrip("+")]
            header = worded(column.header, language)
            looks.put(sheet, _HEADER_ROW, number, header, looks.COMPUTED_HEADER)
            shown = formats.in_sheet(DATE, language) if column.number_format == DATE else "General"
            looks.put_down(
                sheet, range(_HEADER_ROW + 1, bottom + 1), number, [], looks.PLAIN, shown
            )
            names.name(f"{result}/{key}", sheet.title, Area(_HEADER_ROW, number, bottom, number))
        names.name(f"headers_{result}", sheet.title, Area(_HEADER_ROW, left, _HEADER_ROW, right))
        call = names.formula(f"WELD_ASSESS({arguments(template, result)})", sheet.title)
        area = Area(_HEADER_ROW + 1, left, bottom, right)
        sheet.cell(area.top, left).value = ArrayFormula(str(area), call)
        left = right + 2
    spare = FormulaRule([f"ISNA({address(_HEADER_ROW + 2, 1)})"], font=Font(color="FFFFFF"))
    sheet.conditional_formatting.add(str(Area(_HEADER_ROW + 2, 1, bottom, left)), spare)
