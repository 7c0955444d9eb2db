"""The doctor's trials in Excel itself."""

import math
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import Any

from weldlife.messages import message
from weldlife_addin import AddinError, interpreter
from weldlife_addin.examination import Check, check_examples
from weldlife_addin.excel import install
from weldlife_udfs import formulas

Place = tuple[str, str]
"""A sheet's name and a cell's address."""


def trials() -> Iterator[Check]:
    try:
        yield check_examples("Excel", _evaluate)
        yield check_template(_recalculate)
    except Exception as error:  # COM errors have no common base
        title = message(
            "doctor-entered", "Excel: the examples can be entered ({cause})", cause=str(error)
        )
        yield Check(title, False, message("doctor-close-excel", "close Excel and try again"))


def check_template(recalculate: Callable[[Path, list[Place]], Sequence[Any]]) -> Check:
    """A template names the functions without the link to the add-in that Excel itself would save.

    So typed formulas do not show that a template's formulas find the add-in.
    """
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        path = Path(scratch).resolve() / "nodes.xlsx"
        done = interpreter.run(
            "-m", "weldlife_cli", "template", "nodes", "--example", "--out", str(path)
        )
        if done.returncode:
            raise AddinError(done.stderr)
        stored = _stored_results(path)
        found = recalculate(path, list(stored))
    right = sum(
        isinstance(value, int | float) and math.isclose(value, expected, rel_tol=1e-6)
        for value, expected in zip(found, stored.values(), strict=True)
    )
    title = message(
        "doctor-template",
        "Excel: {right} of {total} cells of a template keep their values when recalculated",
        right=right,
        total=len(stored),
    )
    advice = message(
        "doctor-template-advice",
        "if a template shows #NAME?, press Ctrl+H and replace WELD_ with WELD_ in the whole "
        "workbook, or use: weldlife recalc",
    )
    return Check(title, 0 < right == len(stored), advice)


def _stored_results(path: Path) -> dict[Place, float]:
    """The numbers that are stored in cells with a WELD_ call."""
    import openpyxl

    values = openpyxl.load_workbook(path, data_only=True)
    found = {}
    for sheet in openpyxl.load_workbook(path):
        for cell in (cell for row in sheet for cell in row if cell.data_type == "f"):
            formula = getattr(cell.value, "text", cell.value)  # an array formula is an object
            if not formulas.calls(formula):
                continue
            first, _, last = getattr(cell.value, "ref", cell.coordinate).partition(":")
            for stored in chain.from_iterable(values[sheet.title][f"{first}:{last or first}"]):
                if isinstance(stored.value, float):
                    found[sheet.title, stored.coordinate] = stored.value
    return found


@contextmanager
def _excel() -> Iterator[Any]:
    import xlwings

    with xlwings.App(visible=False) as app:
        # An Excel started by a program opens nothing from XLSTART.
        app.api.Workbooks.Open(str(install.installed_path()), ReadOnly=True)
        yield app


def _evaluate(entered: list[str]) -> list[Any]:
    with _excel() as app:
        sheet = app.books.add().sheets[0]
        for row, formula in enumerate(entered, 1):
            sheet.range(row, 1).formula = f"={formula}"
        app.calculate()
        return list(sheet.range((1, 1), (len(entered), 1)).value)


def _recalculate(path: Path, places: list[Place]) -> list[Any]:
    with _excel() as app:
        book = app.books.open(path, read_only=True)
        app.api.CalculateFull()
        return [book.sheets[sheet].range(address).value for sheet, address in places]
