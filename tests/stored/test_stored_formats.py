"""Files saved in each stored format keep opening. The numbered folders are never rewritten."""

import shutil
from datetime import date
from pathlib import Path

import pytest
from pytest import approx

from support import fleet
from support.books import close_to, opened, recalc, saved
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.runs.run import run_workbooks
from weldlife_workbooks.state import alerts, last_run, records, stored_tables

FIRST, SECOND, THIRD = (Path(__file__).parent / name for name in ("1", "2", "3"))
RUSSIAN = Settings(language="ru", as_of=date(2026, 11, 17))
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
    own, *results = opened(data).sheetnames
    assert opened(again.output).sheetnames == [own, "Verdict", *results]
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


@pytest.mark.parametrize("path", sorted(THIRD.glob("templates/*.xlsx")), ids=lambda path: path.stem)
def test_a_template_of_format_2_computes_what_it_stored(path):
    data = path.read_bytes()
    assert opened(data).custom_doc_props["weldlife template format"].value == 2
    # The stored values of ordinary formulas are compared with ours: a difference is a problem.
    without_values = data if "standalone" in path.stem else saved(opened(data, formulas=True))
    result = recalc(without_values, settings=Settings(as_of=date(2026, 1, 1)))
    assert result.problems == []
    before, after = (opened(each).worksheets[0] for each in (data, result.output))
    for cell in (cell for row in before.iter_rows() for cell in row if cell.value):
        assert after[cell.coordinate].value == close_to(cell.value, rel=1e-4), cell.coordinate


def test_the_second_state_is_read():
    (path,) = SECOND.glob("results/.weldlife/records/*.json")
    record = records.load(path)
    assert (record.name, record.as_of) == ("crane.xlsx", "2026-11-17")
    tables = {t.name: t for t in stored_tables.load(SECOND / "results" / record.tables_path)}
    assert tables["Nodes results"]["Node"] == ["Балка", "Стойка"]
    assert tables["Nodes results"]["Q"][0] == approx(fleet.q_of(2))


def test_a_russian_results_folder_is_carried_on(tmp_path):
    out = shutil.copytree(SECOND / "results", tmp_path / "out")
    before = fleet.history(out)
    run = run_workbooks([SECOND / "inputs"], out, RUSSIAN)
    assert run.complete and [entry.run for entry in run.summary.runs] == [2, 1]
    assert run.summary.changed == [] and fleet.history(out)[:1] == before
    assert sorted(path.name for path in out.glob("*.xlsx")) == ["crane.xlsx", "summary.xlsx"]
    assert run_workbooks([SECOND / "inputs"], out, RUSSIAN).summary.runs[0].recomputed == 0


@pytest.mark.parametrize("settings", [RUSSIAN, Settings()], ids=["ru", "en"])
def test_russian_result_sheets_are_replaced_and_the_users_are_kept(settings):
    given, stored = ((SECOND / name / "crane.xlsx").read_bytes() for name in ("inputs", "results"))
    fresh, again = (opened(recalc(data, settings=settings).output) for data in (given, stored))
    assert sorted(again.sheetnames) == sorted(fresh.sheetnames)
    for sheet in opened(given):
        assert list(again[sheet.title].values) == list(sheet.values)


def test_alerts_and_the_calendar_are_carried_on(tmp_path):
    out = shutil.copytree(THIRD / "results", tmp_path / "out")
    (recipient,) = alerts.Memory(out, trial=False).load().values()
    assert recipient.told == {("crane.xlsx", "soon", "Data", "Boom", "1")}
    assert last_run.load(out) == last_run.LastRun(1, frozenset(["crane.xlsx"]))
    run = run_workbooks([THIRD / "inputs"], out)
    assert run.complete and [entry.run for entry in run.summary.runs] == [2, 1]
    calendar = (out / "inspections.ics").read_text("utf-8")
    assert calendar.count("UID:8f3e1837-e925-5d93-8599-42d9c53fd684") == 1
