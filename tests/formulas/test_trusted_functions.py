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

WIDTH = 20


def place(number):
    return 1 + number // WIDTH, 1 + number % WIDTH


def workbook(rows, formulas):
    def edit(book):
        sheet = book.create_sheet("Calls")
        for number, text in enumerate(formulas):
            cell = sheet.cell(*place(number))
            is_array = text.startswith("{")
            cell.value = ArrayFormula(cell.coordinate, f"={text[1:-1]}") if is_array else f"={text}"

    return xlsx(rows, edit=edit)


def comparable(value):
    """LibreOffice has error codes of its own. Only #N/A can be told from others by a formula."""
    if isinstance(value, Unreadable):
        value = value.error or f"uncertain: {value.cause}"
    if isinstance(value, str) and value.startswith("#"):
        return value if value == "#N/A" else "an error"
    return float(value) if isinstance(value, int) else "" if value is None else value


@pytest.mark.parametrize("seed", [17, 18])
def test_results_are_those_of_libreoffice(seed, tmp_path):
    rows, calls = random_formulas.calls(seed, each=30)
    forms, for_us, for_them = zip(*calls, strict=True)
    theirs = opened(in_libreoffice(workbook(rows, for_them), tmp_path))["Calls"]
    source = open_source("calls.xlsx", workbook(rows, for_us))
    Refresh(source.book, source.sheets, set())
    wrong = []
    for number, form in enumerate(forms):
        ours = comparable(source.sheets[1].get(*place(number)))
        right = comparable(theirs.cell(*place(number)).value)
        declined = form in random_formulas.UNSORTED and "not sorted" in str(ours)
        expected = right if isinstance(right, str) else approx(right, rel=1e-9, abs=1e-12)
        if not declined and ours != expected:
            wrong.append((for_us[number], ours, right))
    assert wrong == []


def test_every_trusted_function_has_a_form():
    assert set(TRUSTED) <= set(re.findall(r"([A-Z][A-Z0-9.]*)\(", " ".join(random_formulas.FORMS)))
