"""Plain example workbooks, as an engineer might type them."""

import io
from pathlib import Path

import openpyxl
from openpyxl.styles import Font

from weldlife_workbooks import examples

WORKBOOKS = {
    "nodes.xlsx": (examples.NODES,),
    "residual-stress.xlsx": (examples.RESIDUAL,),
    "cracks.xlsx": (examples.CRACKS,),
    "plan.xlsx": (examples.PLAN, examples.SPECTRA),
    "crane.xlsx": (examples.CRANE,),
    "sn-tests.xlsx": (examples.TESTS,),
    "defects.xlsx": (examples.DEFECTS,),
}


def write_examples(folder: Path) -> None:
    """A file that is already there is left as it is: the user may have edited it."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, tables in WORKBOOKS.items():
        if (folder / name).exists():
            continue
        book = openpyxl.Workbook()
        book.remove(book.active)
        for example in tables:
            sheet = book.create_sheet(example.kind.name)
            sheet.append([example.kind.by_key[key].title() for key in example.keys])
            for row in example.rows:
                sheet.append(row)
            for column in sheet.columns:
                column[0].font = Font("Calibri", 11, bold=True)
                width = max(len(str(cell.value)) for cell in column) + 3
                sheet.column_dimensions[column[0].column_letter].width = width
            sheet.sheet_properties.pageSetUpPr.fitToPage = True
        file = io.BytesIO()
        book.save(file)
        (folder / name).write_bytes(file.getvalue())
