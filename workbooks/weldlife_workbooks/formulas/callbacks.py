"""The Python functions that translated formulas call: the WELD_ ones, and helpers that give the
engine Excel's behaviour."""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial
from typing import Any

import formualizer

from weldlife.messages import message
from weldlife.validity import Caution
from weldlife_udfs import cells
from weldlife_udfs.catalogue import CATALOGUE
from weldlife_udfs.declaration import Function
from weldlife_udfs.evaluation import call_explained, evaluate
from weldlife_udfs.formulas import literal
from weldlife_workbooks.files.addresses import Position
from weldlife_workbooks.formulas.inventory import Inventory

CODES = {
    "Null": "#NULL!",
    "Div": "#DIV/0!",
    "Value": "#VALUE!",
    "Ref": "#REF!",
    "Name": "#NAME?",
    "Num": "#NUM!",
    "Na": "#N/A",
}
ERRORS = {code: {"type": "Error", "kind": kind} for kind, code in CODES.items()}


@dataclass
class Computed:
    """By the formula's number: its rows of values, and what its calls had to say."""

    values: dict[int, list[list[Any]]] = field(default_factory=dict)
    sizes: dict[int, Position] = field(default_factory=dict)
    """Of an array formula's whole result, before it was fitted to its cells."""
    failures: dict[int, str] = field(default_factory=dict)
    faults: dict[int, str] = field(default_factory=dict)
    notes: dict[int, list[str]] = field(default_factory=dict)
    doubts: dict[int, list[str]] = field(default_factory=dict)
    """Those of the notes which say that an argument is probably a mistake."""


def mapped(change: Callable[[Any], Any], value: Any) -> Any:
    return [mapped(change, item) for item in value] if type(value) is list else change(value)


def _compared(value: Any) -> Any:
    """Excel compares numbers to 15 digits, and text without regard to case."""
    if isinstance(value, float):
        return float(f"{value:.15g}")
    return value.lower() if isinstance(value, str) else value


def _text(value: Any) -> Any:
    if type(value) not in (int, float):
        return value
    text = f"{value:.15g}".upper()
    if "E-" in text and len(plain := f"{Decimal(text):f}") <= 20:
        return plain
    return text


def _rows(value: Any) -> list[list[Any]]:
    return value if type(value) is list else [[value]]


def _first(value: Any) -> Any:
    return _rows(value)[0][0]


def _fitted(value: Any, height: int, width: int) -> list[list[Any]]:
    """A single row or column is repeated; other cells that are lacking become #N/A."""
    rows = _rows(value)

    def cell(i: int, j: int) -> Any:
        i, j = i * (len(rows) > 1), j * (len(rows[0]) > 1)
        return rows[i][j] if i < len(rows) and j < len(rows[0]) else ERRORS[cells.NOT_AVAILABLE]

    return [[cell(i, j) for j in range(width)] for i in range(height)]


def _for_each_cell(name: str, *values: Any) -> Any:
    """One of the engine's functions, applied cell by cell in a workbook of its own."""
    tables = [_rows(value) for value in values]
    height, width = max(map(len, tables)), max(len(table[0]) for table in tables)
    fitted = [[cell for row in _fitted(table, height, width) for cell in row] for table in tables]
    formulas = [[f"={name}({','.join(map(_literal, row))})"] for row in zip(*fitted, strict=True)]
    helper = formualizer.Workbook()
    helper.add_sheet("Each")
    helper.set_temporal_egress("serial")
    helper.set_formulas_batch("Each", 1, 1, formulas)
    helper.evaluate_all()
    found = [helper.get_value("Each", row, 1) for row in range(1, len(formulas) + 1)]
    return [found[i : i + width] for i in range(0, len(found), width)] if found[1:] else found[0]


def _literal(value: Any) -> str:
    if value is None:
        return "$B$1"
    if isinstance(value, str):
        return literal(value)
    return _to_function(value) if isinstance(value, dict) else repr(value).upper()


def callbacks(inventory: Inventory, found: Computed) -> dict[str, Callable[..., Any]]:
    kinds: dict[str, Caution] = {}

    def doubts_among(notes: list[str], function: Function, given: list[Any]) -> list[str]:
        """A call's quick path gives no kinds, so it is repeated in full for a new note."""
        if not all(note in kinds for note in notes):
            kinds.update((c.message, c.caution) for c in evaluate(function, given).cautions)
        return [note for note in notes if kinds.get(note) is Caution.DOUBT]

    def fit(number: float, value: Any) -> Any:
        found.sizes[int(number)] = len(_rows(value)), len(_rows(value)[0])
        top, left, bottom, right = inventory.formulas[int(number)].area
        return _fitted(value, bottom - top + 1, right - left + 1)

    def only(number: float, value: Any) -> Any:
        if type(value) is list and len(value) * len(value[0]) > 1:
            found.failures[int(number)] = message(
                "formula-gives-range", "gives a range where one value is needed"
            )
        return _first(value)

    def weld(function: Function, number: float, *values: Any) -> Any:
        given = [mapped(_to_function, value) for value in values]
        given += [None] * (len(function.arguments) - len(given))
        try:
            result, fault, notes = call_explained(function, given)
        except Exception as error:  # the engine would show it as #VALUE!, which IFERROR hides
            found.failures[int(number)] = message(
                "formula-call-failed", "could not be computed ({detail})", detail=repr(error)
            )
            raise
        if fault:
            found.faults.setdefault(
                int(number),
                message(
                    "formula-fault",
                    "{function} gives {code} because {cause}",
                    function=function.name,
                    code=fault.code,
                    cause=fault.message,
                ),
            )
        if notes:
            found.notes.setdefault(int(number), []).extend(notes)
            if doubts := doubts_among(notes, function, given):
                found.doubts.setdefault(int(number), []).extend(doubts)
        return mapped(lambda cell: ERRORS.get(cell, cell), result)

    return {
        "WL_FIT": fit,
        "WL_FIRST": _first,
        "WL_ONLY": only,
        "WL_EACH": _for_each_cell,
        "WL_COMPARED": partial(mapped, _compared),
        "WL_TEXT": partial(mapped, _text),
        **{name: partial(weld, function) for name, function in CATALOGUE.items()},
    }


def _to_function(value: Any) -> Any:
    return CODES.get(value.get("kind", ""), cells.VALUE) if isinstance(value, dict) else value
