"""Plain example workbooks, as an engineer might type them."""

import io
from datetime import date
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.styles import Font

from weldlife.messages import ENGLISH, message, worded
from weldlife_workbooks import examples
from weldlife_workbooks.results import formats

WORKBOOKS = {
    "nodes.xlsx": (examples.NODES,),
    "residual-stress.xlsx": (examples.RESIDUAL,),
    "cracks.xlsx": (examples.CRACKS,),
    "plan.xlsx": (examples.PLAN, examples.SPECTRA),
    "crane.xlsx": (examples.CRANE,),
    "sn-tests.xlsx": (examples.TESTS,),
    "defects.xlsx": (examples.DEFECTS,),
}
_SHEETS = {
    "Joints": message("example-sheet-joints", "Joints"),
    "Residual": message("example-sheet-residual", "Residual"),
    "Cracks": message("example-sheet-cracks", "Cracks"),
    "Spectra": message("example-sheet-spectra", "Spectra"),
    "Tests": message("example-sheet-tests", "Tests"),
    "Defects": message("example-sheet-defects", "Defects"),
}


def write_examples(folder: Path, language: str = ENGLISH) -> None:
    """A file that is already there is left as it is: the user may have edited it."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, tables in WORKBOOKS.items():
        if (folder / name).exists():
            continue
        book = openpyxl.Workbook()
        book.remove(book.active)
        for example in tables:
            title = _SHEETS.get(example.kind.name, example.kind.name)
            _write_table(book.create_sheet(worded(title, language)), example, language)
        file = io.BytesIO()
        book.save(file)
        (folder / name).write_bytes(file.getvalue())


def _write_table(sheet: Any, example: examples.Example, language: str) -> None:
    sheet.append([example.kind.by_key[key].title(language) for key in example.keys])
    for row in example.rows:
        sheet.append([worded(value, language) for value in row])
    for column in sheet.columns:
        column[0].font = Font("Calibri", 11, bold=True)
        width = max(len(str(cell.value)) for cell in column) + 3
        sheet.column_dimensions[column[0].column_letter].width = width
        for cell in column:
            if isinstance(cell.value, date):
                cell.number_format = formats.in_sheet(formats.DATE, language)
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
