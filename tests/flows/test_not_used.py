"""What was not used is shown beside each verdict. --own-columns marks a column as one's own."""

import json

import pytest
from pytest import approx

from support import fleet
from support.books import JOINTS, NODE_Q, opened, recalc, records, xlsx
from support.commands import weldlife
from weldlife.messages import worded
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.calculation_sheet.page import calculation_sheet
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
    assert (
        opened((done.out / "a.xlsx").read_bytes()).worksheets[2]["1"][-1].value
        == "Q without scatter"
    )
    assert not_used.TITLE not in opened((done.out / "summary.xlsx").read_bytes())
    assert not_used.TITLE not in text.for_terminal(done.summary)


def under_heading(sheet, language):
    lines = [cell.value or "" for cell in sheet["A"]]
    return lines[lines.index(worded(not_used.HEADING, language)) + 1 :]


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_first_sheet_lists_it_and_stays_ours(language):
    settings = Settings(language=language)
    plain = opened(recalc(JOINTS, settings=settings).output)
    notes = {f"Notes {n}": [["seen on site"]] for n in range(7)}
    output = recalc(xlsx(JOINTS, more=notes), settings=settings).output
    name = plain.sheetnames[2]
    assert records(opened(output)[name]) == records(plain[name])
    shown = " ".join(under_heading(opened(output).active, language)[:4])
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
    data = xlsx(JOINTS)
    runs = [run(tmp_path, data, own_columns=each) for each in names]
    assert [each.summary.runs[0].recomputed for each in runs] == [1, 1, 0, 1]
    for name in ("a.xlsx", "summary.xlsx"):
        facts = {r["Item"]: r["Value"] for r in fleet.sheet(tmp_path / "out" / name, "Run info")}
        assert facts[run_info.SETTINGS["own_columns"]] == "Tilt, Wind"


@pytest.mark.parametrize("language", ["en", "ru"])
def test_a_doubt_is_shown_everywhere_also_if_nothing_is_computed_again(tmp_path, language):
    data = with_columns("Wind")
    run(tmp_path, data, language=language)
    done = run(tmp_path, data, language=language)
    assert done.complete and done.summary.runs[0].recomputed == 0
    [book] = run_as_json(done)["workbooks"]
    [entry] = book["not_used"]
    assert (entry["sheet"], entry["cell"], entry["doubt"]) == ("Data", "H1", True)
    assert (book["status"], book["exceeds"], book["problems"]) == ("incomplete", True, [])
    assert {row["Node"]: row["Q"] for row in book["tables"]["Nodes results"]} == approx(NODE_Q)

    line, title = f"Data!H1: {entry['message']}", not_used.TITLE.of(language)
    first_sheet = opened((done.out / "a.xlsx").read_bytes()).worksheets[1]
    assert under_heading(first_sheet, language)[0] == line
    assert f"a.xlsx: {line}" in text.for_terminal(done.summary)
    assert entry["message"] in fleet.sheet(done.out / "summary.xlsx", title)[0].values()
    report = (done.out / "report.html").read_text("utf-8")
    assert "Wind" in report.split(f">{title}</h2>")[1].split("<h2")[0]
    page = calculation_sheet("a.xlsx", data, Settings(language=language)).html.decode()
    assert "Data!H1" in page.split('id="verdict"')[1].split("</section>")[0]


@pytest.mark.parametrize(
    "command",
    [["recalc", "a.xlsx", "--out", "out"], ["report", "a.xlsx"]],
    ids=["recalc", "report"],
)
def test_a_doubt_changes_no_exit_status(tmp_path, command):
    fleet.write(tmp_path, {"a.xlsx": with_columns("Wind")})
    done = weldlife(*command, cwd=tmp_path)
    assert done.returncode == 0 and "Data!H1" in done.stdout


@pytest.mark.parametrize("way", [[], ["--prefect"]], ids=["directly", "flow"])
def test_own_columns_end_their_doubts(tmp_path, way):
    fleet.write(tmp_path, {"a.xlsx": with_columns("Wind", "Tilt", "Ветер", "Sway")})
    own = ["--own-columns", "Wind; Tilt", "--own-columns", "Ветер"]
    done = weldlife("recalc", "a.xlsx", "--out", "out", "--json", *own, *way, cwd=tmp_path)
    [book] = json.loads(done.stdout)["workbooks"]
    assert [entry["cell"] for entry in book["not_used"] if entry["doubt"]] == ["K1"]


def test_the_sheet_to_sign_takes_own_columns(tmp_path):
    fleet.write(tmp_path, {"a.xlsx": with_columns("Wind", rows=[JOINTS[0], JOINTS[3]])})
    weldlife("report", "a.xlsx", "--out", "a.html", "--own-columns", "Wind", cwd=tmp_path)
    assert 'class="verdict ok"' in (tmp_path / "a.html").read_text("utf-8")
