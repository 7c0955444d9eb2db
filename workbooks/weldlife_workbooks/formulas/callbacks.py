"""The Python functions that translated formulas call: the WELD_ ones, our own versions of
Excel's, and helpers that give the engine Excel's behaviour."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import Any

import formualizer

from weldlife.messages import message
from weldlife.released import keep_names
from weldlife_udfs.catalogue import CATALOGUE
from weldlife_udfs.cells import DAY_ZERO_1904, counting_from
from weldlife_udfs.declaration import Function
from weldlife_udfs.formulas import literal
from weldlife_workbooks.formulas.computed import Computed
from weldlife_workbooks.formulas.inventory import Inventory
from weldlife_workbooks.formulas.own import OWN
from weldlife_workbooks.formulas.own.values import (
    OMITTED,
    Caller,
    CellError,
    Cells,
    fitted,
    in_order,
    is_number,
    mapped,
    rows_of,
    side_by_side,
    unwrapped,
)
from weldlife_workbooks.formulas.weld_calls import WeldCalls, to_function

keep_names(__name__)

_HELD = "\ue001"
"""Starts the text that stands for a held range."""
_COUNTS_BLANK_ROWS = message(
    "formula-counts-blank-rows", "counts the blank rows of a whole column: give it a range"
)


def _text(value: Any) -> Any:
    if not is_number(value):
        return value
    text = f"{value + 0.0:.15g}".upper()
    if "E-" in text and len(plain := f"{Decimal(text):f}") <= 20:
        return plain
    return text


def _first(value: Any) -> Any:
    return value[0][0] if type(value) is list else value


def _for_each_cell(name: str, *values: Any) -> Any:
    """One of the engine's functions, applied cell by cell in a workbook of its own."""
    table = side_by_side(*values)
    calls = [[f"={name}({','.join(map(_literal, cells))})" for cells in row] for row in table]
    distinct = list(dict.fromkeys(call for row in calls for call in row))
    helper = formualizer.Workbook()
    helper.add_sheet("Each")
    helper.set_temporal_egress("serial")
    helper.set_formulas_batch("Each", 1, 1, [[call] for call in distinct])
    helper.evaluate_all()
    results = {call: helper.get_value("Each", row, 1) for row, call in enumerate(distinct, 1)}
    return unwrapped([[results[call] for call in row] for row in calls])


def _literal(value: Any) -> str:
    if value is None:
        return "$B$1"
    if isinstance(value, str):
        return literal(value)
    return to_function(value) if isinstance(value, dict) else repr(value).upper()


def _counts(name: str, cell: Any) -> bool:
    """Whether more of this value would change a function's result."""
    if name in ("COUNTA", "TEXTJOIN"):
        return name == "COUNTA" or cell not in (None, "")
    return is_number(cell) and not (cell == 0 and name.startswith("SUM"))


def callbacks(
    inventory: Inventory, found: Computed, weld: WeldCalls | None = None
) -> dict[str, Callable[..., Any]]:
    weld = weld or WeldCalls()
    held: dict[str, Cells] = {}

    def hold(row: float, value: Any) -> str:
        held[f"{_HELD}{row}"] = Cells(value)
        return f"{_HELD}{row}"

    def own(compute: Callable[..., Any], number: float, omitted: float, *values: Any) -> Any:
        given = (held.get(value, value) if type(value) is str else value for value in values)
        try:
            return compute(Caller(partial(found.doubt, int(number)), int(omitted)), *given)
        except CellError as error:
            return error.value
        except Exception as error:
            found.fail(int(number), error)
            raise

    def fit(number: float, value: Any) -> Any:
        found.sizes[int(number)] = len(rows_of(value)), len(rows_of(value)[0])
        top, left, bottom, right = inventory.formulas[int(number)].area
        return fitted(value, bottom - top + 1, right - left + 1)

    def only(number: float, value: Any) -> Any:
        if type(value) is list and len(value) * len(value[0]) > 1:
            found.failures[int(number)] = message(
                "formula-gives-range", "gives a range where one value is needed"
            )
        return _first(value)

    def whole(number: float, name: str, value: Any) -> Any:
        if type(value) is list and len(value) > 1 and any(_counts(name, c) for c in value[-1]):
            found.doubt(int(number), _COUNTS_BLANK_ROWS)
        return value

    def answer(function: Function, *values: Any) -> Any:
        if not inventory.from_1904:
            return weld.answer(function, found, *values)
        with counting_from(DAY_ZERO_1904):
            return weld.answer(function, found, *values)

    return {
        "WL_FIT": fit,
        "WL_FIRST": _first,
        "WL_ONLY": only,
        "WL_WHOLE": whole,
        "WL_HOLD": hold,
        "WL_OMITTED": lambda: OMITTED,
        "WL_EACH": _for_each_cell,
        "WL_COMPARED": partial(mapped, in_order),
        "WL_TEXT": partial(mapped, _text),
        **{f"WL_{name}": partial(own, compute) for name, compute in OWN.items()},
        **{name: partial(answer, function) for name, function in CATALOGUE.items()},
    }
