"""What was not used is shown beside each verdict. --own-columns marks a column as one's own."""

import pytest

from support import fleet
from support.books import JOINTS, opened, recalc, records, xlsx
from weldlife.messages import worded
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.report import text
from weldlife_workbooks.results import not_used, run_info
from weldlife_workbooks.runs.as_json import run_as_json
from weldlife_workbooks.runs.run import run_workbooks


def with_columns(*headers, rows=JOINTS):
    values = ([*row, *[n * 1.7 % 2.3] * len(headers)] for n, row in enumerate(rows[1:], 1))
    return xlsx([[*rows[0], *headers], *values])


def run(folder, data, **chosen):
    fleet.write(folder, {"in/a.xlsx": data})
    return run_workbooks([folder / "in"], folder / "out", Settings(**chosen))


def test_a_workbook_that_is_all_used_shows_nothing(tmp_path):
    done = run(tmp_path, xlsx(JOINTS))
    assert run_as_json(done)["workbooks"][0]["not_used"] == []
    assert opened((done.out / "a.xlsx").read_bytes()).worksheets[1]["1"][-1].value == "Note"
    assert not_used.TITLE not in opened((done.out / "summary.xlsx").read_bytes())
    assert not_used.TITLE not in text.for_terminal(done.summary)


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_first_sheet_keeps_its_table_and_stays_ours(language):
    settings = Settings(language=language)
    plain = opened(recalc(JOINTS, settings=settings).output)
    notes = {f"Notes {n}": [["seen on site"]] for n in range(7)}
    output = recalc(xlsx(JOINTS, more=notes), settings=settings).output
    name, header = plain.sheetnames[1], worded(not_used.COLUMN.header, language)
    rows = records(opened(output)[name])
    shown = " ".join(row.pop(header) or "" for row in rows)
    assert rows == records(plain[name])
    assert "Notes 2" in shown and "Notes 3" not in shown and "4" in shown
    assert opened(recalc(output, settings=settings).output).sheetnames == opened(output).sheetnames
    assert len(opened(recalc(output).output).sheetnames) == len(opened(output).sheetnames)


def test_names_of_own_columns_are_split():
    given = Settings(own_columns=["Wind; Ветер ,Tilt", "Wind,"])
    assert given.own_columns == ("Wind", "Ветер", "Tilt")
    assert Settings(own_columns=given.plain()["own_columns"]) == given
    assert "own_columns" not in Settings().plain()


def test_other_own_columns_have_a_workbook_assessed_again(tmp_path):
    names = [(), ("Wind",), ("Wind",), ("Tilt", "Wind")]
    runs = [run(tmp_path, xlsx(JOINTS), own_columns=each) for each in names]
    assert [each.summary.runs[0].recomputed for each in runs] == [1, 1, 0, 1]
    for name in ("a.xlsx", "summary.xlsx"):
        facts = {r["Item"]: r["Value"] for r in fleet.sheet(tmp_path / "out" / name, "Run info")}
        assert facts[run_info.SETTINGS["own_columns"]] == "Tilt, Wind"
