"""Every trusted function against LibreOffice, on seeded calls over untidy data."""

import re

import pytest
from openpyxl.worksheet.formula import ArrayFormula
from pytest import approx

from support import random_formulas
from support.books import opened, xlsx
from support.standalone import in_libreoffice
from weldlife_workbooks.files.sheet import Unreadable
from weldlife_workbooks.files.source import open_source
from weldlife_workbooks.formulas.functions import TRUSTED
from weldlife_workbooks.formulas.refresh import Refresh


def workbook(rows, calls, which):
    def edit(book):
        sheet = book.create_sheet("Calls")
        for row, each in enumerate(calls, 2):
            for column, call in enumerate(each, 1):
                cell, text = sheet.cell(row, column), call[which]
                is_array = text.startswith("{")
                cell.value = (
                    ArrayFormula(cell.coordinate, f"={text[1:-1]}") if is_array else f"={text}"
                )

    return xlsx(rows, edit=edit)


def comparable(value):
    """LibreOffice has error codes of its own. Only #N/A can be told from others by a formula."""
    if isinstance(value, Unreadable):
        value = value.error or f"uncertain: {value.cause}"
    if isinstance(value, str) and value.startswith("#"):
        return value if value == "#N/A" else "an error"
    return float(value) if isinstance(value, int) else "" if value is None else value


def disagreements(rows, calls, folder):
    """`calls` has rows of a form, our formula and LibreOffice's."""
    theirs = opened(in_libreoffice(workbook(rows, calls, 2), folder))["Calls"]
    source = open_source("calls.xlsx", workbook(rows, calls, 1))
    Refresh(source.book, source.sheets, set())
    for row, each in enumerate(calls, 2):
        for column, (form, formula, _) in enumerate(each, 1):
            ours = comparable(source.sheets[1].get(row, column))
            right = comparable(theirs.cell(row, column).value)
            declined = form in random_formulas.UNSORTED and "not sorted" in str(ours)
            expected = right if isinstance(right, str) else approx(right, rel=1e-9, abs=1e-12)
            if not declined and ours != expected:
                yield formula, ours, right


@pytest.mark.parametrize("seed", [17, 18])
def test_results_are_those_of_libreoffice(seed, tmp_path):
    rows, calls = random_formulas.calls(seed, each=30)
    in_rows = [calls[start : start + 30] for start in range(0, len(calls), 30)]
    assert list(disagreements(rows, in_rows, tmp_path)) == []


def test_so_are_those_of_formulas_copied_down(tmp_path):
    assert list(disagreements(*random_formulas.copied_down(19, rows=135), tmp_path)) == []


def test_every_trusted_function_has_a_form():
    assert set(TRUSTED) <= set(re.findall(r"([A-Z][A-Z0-9.]*)\(", " ".join(random_formulas.FORMS)))
