"""Formualizer as a calculator: it gets a bare workbook of values and translated formulas."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import date, datetime, time, timedelta
from functools import cache
from typing import Any

import formualizer

from weldlife.messages import message
from weldlife.released import keep_names
from weldlife_udfs import cells
from weldlife_workbooks.files.addresses import Position, column_letters
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.files.sheet import Sheet, Unreadable
from weldlife_workbooks.files.sheet_xml import cell_tail, serial
from weldlife_workbooks.files.styles import Styles
from weldlife_workbooks.files.workbook import MAIN, Workbook
from weldlife_workbooks.formulas.callbacks import callbacks
from weldlife_workbooks.formulas.computed import Computed
from weldlife_workbooks.formulas.inventory import Inventory
from weldlife_workbooks.formulas.own.values import CODES, ERRORS, mapped
from weldlife_workbooks.formulas.patterns import HELD_SHEET
from weldlife_workbooks.formulas.translation import Translation
from weldlife_workbooks.formulas.weld_calls import WeldCalls

keep_names(__name__)

_CERTAIN = set(CODES) - {"Name"}
_NOT_COMPUTABLE = message("formula-not-computable", "has a formula that weldlife cannot compute")
_ROUNDS_OF_CALLS, _WORTH_A_ROUND = 4, 500
"""The engine runs once more for each depth of WELD_ calls, as long as that many are found."""
_error = cache(Unreadable.of_error)


def as_stored(value: Any, from_1904: bool) -> Any:
    """A sheet's value as the file keeps it: dates and times are numbers."""
    if type(value) is float or type(value) is str:
        return value
    if isinstance(value, date):
        return serial(value, from_1904)
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    return value / timedelta(days=1) if isinstance(value, timedelta) else value


def compute(
    inventory: Inventory,
    sheets: list[Sheet],
    texts: list[Translation],
    chosen: Sequence[int] | None = None,
) -> Computed:
    """Of the `chosen` formulas, or all. The others count with their stored values."""
    numbers = range(len(texts)) if chosen is None else chosen
    if not numbers:
        return Computed()
    bare, weld = _bare_workbook(inventory, sheets, texts, numbers), WeldCalls()
    calls = sum(texts[number].calls_weld for number in numbers)
    for rounds_left in reversed(range(_ROUNDS_OF_CALLS)):
        weld.deferring = calls >= _WORTH_A_ROUND and rounds_left > 0
        found = Computed()
        engine = _run(bare, callbacks(inventory, found, weld))
        if not (calls := weld.catch_up()):
            break
    names, value_of = [f"Sheet_{sheet}" for sheet in range(len(sheets))], engine.get_value
    for number in numbers:
        formula = inventory.formulas[number]
        sheet = names[formula.sheet]
        if not formula.array and type(value := value_of(sheet, *formula.first)) in (float, str):
            found.values[number] = [[value]]
            continue
        top, left, bottom, right = formula.area
        rows = [
            [value_of(sheet, row, column) for column in range(left, right + 1)]
            for row in range(top, bottom + 1)
        ]
        if any(type(v) is dict and v.get("kind") not in _CERTAIN for row in rows for v in row):
            found.failures[number] = _NOT_COMPUTABLE
        found.values[number] = mapped(_from_engine, rows)
    return found


def _run(bare: bytes, functions: dict[str, Callable[..., Any]]) -> formualizer.Workbook:
    serially = formualizer.EvaluationConfig()
    serially.enable_parallel = False  # its threads would only queue for Python's lock
    try:
        engine = formualizer.Workbook.from_bytes(
            bare, config=formualizer.WorkbookConfig(eval_config=serially)
        )
        for name, callback in functions.items():
            engine.register_function(name, callback)
        engine.set_temporal_egress("serial")
        engine.evaluate_all()
    except MemoryError:
        raise
    except Exception as error:  # its errors have no common base
        raise WorkbookError(
            message(
                "formula-engine-failed",
                "the formulas cannot be computed: {detail}",
                detail=str(error),
            )
        ) from error
    return engine


def _from_engine(value: Any) -> Any:
    if isinstance(value, dict):
        return _error(CODES.get(value.get("kind", ""), cells.VALUE))
    return 0.0 if value is None else value


def _bare_workbook(
    inventory: Inventory, sheets: list[Sheet], texts: list[Translation], numbers: Sequence[int]
) -> bytes:
    """A formula that cannot be computed becomes #N/A. Only the columns that are read are copied."""
    chosen = [(inventory.formulas[number], texts[number]) for number in numbers]
    spans = {(sheet, area[1], area[3]) for _, text in chosen for sheet, area in text.reads}
    everything = any(text.untraceable for _, text in chosen)
    contents: list[dict[Position, str]] = [{} for _ in sheets]
    for formula, text in chosen:
        content = contents[formula.sheet]
        if formula.array or text.uncertain:
            filler = _value_tail(Unreadable("")) if text.uncertain else "/>"
            content.update(dict.fromkeys(formula.area.positions(), filler))
        if not text.uncertain:
            content[formula.first] = _formula_tail(text.text)
    book = Workbook.blank()
    for number, (sheet, content) in enumerate(zip(sheets, contents, strict=True)):
        read = {c for s, left, right in spans if s == number for c in range(left, right + 1)}
        kept = [(j, c) for j, c in enumerate(sheet.column_numbers) if everything or c in read]
        for row, values in zip(sheet.row_numbers, sheet.rows, strict=True):
            for j, column in kept:
                if values[j] != "" and (row, column) not in content:
                    content[row, column] = _value_tail(as_stored(values[j], inventory.from_1904))
        book.add_sheet(f"Sheet_{number}", _sheet_xml(content))
    held = {each for _, text in chosen if not text.uncertain for each in text.held}
    holders = {(row, 1): _formula_tail(f"WL_HOLD({row},{area})") for row, area in held}
    book.add_sheet(HELD_SHEET, _sheet_xml(holders))
    Styles(book).save()
    return book.package.as_bytes(compress=False)


def _sheet_xml(content: dict[Position, str]) -> str:
    rows: defaultdict[int, list[str]] = defaultdict(list)
    for position in sorted(content):
        if (tail := content[position]) != "/>":
            row, column = position
            rows[row].append(f'<c r="{column_letters(column)}{row}"{tail}')
    data = "".join(f'<row r="{row}">{"".join(found)}</row>' for row, found in rows.items())
    return f'<worksheet xmlns="{MAIN}"><sheetData>{data}</sheetData></worksheet>'


def _formula_tail(text: str) -> str:
    return f"><f>{text.replace('&', '&amp;').replace('<', '&lt;')}</f></c>"


def _value_tail(value: Any) -> str:
    if type(value) is float:
        return f"><v>{value}</v></c>"
    if isinstance(value, Unreadable) and value.error and value.error not in ERRORS:
        value = Unreadable.of_error(cells.VALUE)
    return cell_tail(value, 0)
