"""Files saved in each stored format keep opening. The numbered folders are never rewritten."""

import shutil
from pathlib import Path

import pytest
from pytest import approx

from support import fleet
from support.books import close_to, opened, recalc
from weldlife_workbooks.runs.run import run_workbooks

FIRST = Path(__file__).parent / "1"
# The stored Gatts design stress was too high: the power curve's design stress caps it.
CORRECTED = ("tests-en", "C13")


def test_a_results_folder_is_carried_on(tmp_path):
    out = shutil.copytree(FIRST / "results", tmp_path / "out")
    fleet.write(tmp_path / "in", {"a.xlsx": fleet.book(2)})
    run = run_workbooks([tmp_path / "in"], out)
    assert run.complete and [entry.run for entry in run.summary.runs] == [2, 1]
    assert ["a.xlsx", "N: Q 0.05 → 0.0975, ok → exceeds"] in run.summary.changed


def test_a_result_workbook_has_its_sheets_replaced():
    data = (FIRST / "results" / "a.xlsx").read_bytes()
    again = recalc(data)
    assert opened(again.output).sheetnames == opened(data).sheetnames
    assert again.node_q == {"N": approx(0.05)}


@pytest.mark.parametrize("path", sorted(FIRST.glob("templates/*.xlsx")), ids=lambda path: path.stem)
def test_a_template_computes_what_it_stored(path):
    result = recalc(path.read_bytes())
    before, after = (opened(data).worksheets[0] for data in (path.read_bytes(), result.output))
    assert result.problems == []
    for cell in (cell for row in before.iter_rows() for cell in row):
        found = after[cell.coordinate].value
        if "Note: " in str(found):  # cautions may be added
            assert isinstance(cell.value, str)
        elif (path.stem, cell.coordinate) == CORRECTED:
            assert 0 < found < cell.value
        else:
            assert found == close_to(cell.value, rel=1e-4), cell.coordinate
