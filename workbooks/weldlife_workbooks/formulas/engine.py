"""Formualizer as a calculator: it gets a bare workbook of values and translated formulas."""

from datetime import date, datetime, time, timedelta
from html import escape
from typing import Any

import formualizer

from weldlife.messages import message
from weldlife_udfs import cells
from weldlife_workbooks.files.addresses import Position, address
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.files.sheet import Sheet, Unreadable
from weldlife_workbooks.files.sheet_xml import cell_tail, serial
from weldlife_workbooks.files.styles import Styles
from weldlife_workbooks.files.workbook import MAIN, Workbook
from weldlife_workbooks.formulas.callbacks import CODES, ERRORS, Computed, callbacks, mapped
from weldlife_workbooks.formulas.inventory import Inventory
from weldlife_workbooks.formulas.translation import Translation

_CERTAIN = set(CODES) - {"Name"}


def as_stored(value: Any, from_1904: bool) -> Any:
    """A sheet's value as the file keeps it: dates and times are numbers."""
    if isinstance(value, date):
        return serial(value, from_1904)
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    return value / timedelta(days=1) if isinstance(value, timedelta) else value


def compute(inventory: Inventory, sheets: list[Sheet], texts: list[Translation]) -> Computed:
    found, bare = Computed(), _bare_workbook(inventory, sheets, texts)
    serially = formualizer.EvaluationConfig()
    serially.enable_parallel = False  # its threads would only queue for Python's lock
    try:
        engine = formualizer.Workbook.from_bytes(
            bare, config=formualizer.WorkbookConfig(eval_config=serially)
        )
        for name, callback in callbacks(inventory, found).items():
            engine.register_function(name, callback)
        engine.set_temporal_egress("serial")
        engine.evaluate_all()
    except Exception as error:  # its errors have no common base
        raise WorkbookError(
            message(
                "formula-engine-failed",
                "the formulas cannot be computed: {detail}",
                detail=str(error),
            )
        ) from error
    for number, formula in enumerate(inventory.formulas):
        top, left, bottom, right = formula.area
        sheet = f"Sheet_{formula.sheet}"
        rows = [
            [engine.get_value(sheet, row, column) for column in range(left, right + 1)]
            for row in range(top, bottom + 1)
        ]
        if any(isinstance(v, dict) and v.get("kind") not in _CERTAIN for row in rows for v in row):
            found.failures[number] = message(
                "formula-not-computable", "has a formula that weldlife cannot compute"
            )
        found.values[number] = mapped(_from_engine, rows)
    return found


def _from_engine(value: Any) -> Any:
    if isinstance(value, dict):
        return Unreadable.of_error(CODES.get(value.get("kind", ""), cells.VALUE))
    return 0.0 if value is None else value


def _bare_workbook(inventory: Inventory, sheets: list[Sheet], texts: list[Translation]) -> bytes:
    """A formula that cannot be computed becomes #N/A. Only the columns that are read are copied."""
    spans = {(sheet, area.left, area.right) for text in texts for sheet, area in text.reads}
    everything = any(text.untraceable for text in texts)
    contents: list[dict[Position, str]] = []
    for number, sheet in enumerate(sheets):
        read = {c for s, left, right in spans if s == number for c in range(left, right + 1)}
        kept = [(j, c) for j, c in enumerate(sheet.column_numbers) if everything or c in read]
        contents.append(
            {
                (row, column): _value_tail(as_stored(values[j], inventory.from_1904))
                for row, values in zip(sheet.row_numbers, sheet.rows, strict=True)
                for j, column in kept
                if values[j] != ""
            }
        )
    for formula, text in zip(inventory.formulas, texts, strict=True):
        content = contents[formula.sheet]
        for position in formula.area.positions():
            content.pop(position, None)
            if text.uncertain:
                content[position] = _value_tail(Unreadable(""))
        if not text.uncertain:
            content[formula.area[:2]] = f"><f>{escape(text.text, quote=False)}</f></c>"
    book = Workbook.blank()
    for number, content in enumerate(contents):
        rows: dict[int, list[str]] = {}
        for position in sorted(content):
            rows.setdefault(position[0], []).append(
                f'<c r="{address(*position)}"{content[position]}'
            )
        data = "".join(f'<row r="{row}">{"".join(found)}</row>' for row, found in rows.items())
        xml = f'<worksheet xmlns="{MAIN}"><sheetData>{data}</sheetData></worksheet>'
        book.add_sheet(f"Sheet_{number}", xml)
    Styles(book).save()
    return book.package.as_bytes(compress=False)


def _value_tail(value: Any) -> str:
    if isinstance(value, Unreadable) and value.error and value.error not in ERRORS:
        value = Unreadable.of_error(cells.VALUE)
    return cell_tail(value, 0)
