"""Verdicts hold for the day that is judged."""

import json
from datetime import date, datetime

import pytest
from pytest import approx

from support import fleet
from support.books import changed, opened, recalc, xlsx
from support.commands import weldlife
from support.law import q_at_damage
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.runs.run import run_workbooks

HEADER = ["Node", "FAT", "Stress range", "Cycles per year", "Years in service", "Assessment date"]
# At its class, a joint reaches 0.05 after 2e6 cycles: here at 20 years, 1,826 days after this day.
NODE = [HEADER, ["N", 71, 71, 1e5, 15, date(2015, 3, 17)]]
DUE = date(2020, 3, 16)


def on(day, source=NODE, **more):
    return recalc(source, settings=Settings(as_of=day, **more))


@pytest.mark.parametrize(
    ("day", "days", "due", "status"),
    [
        (date(2019, 9, 17), 181, "later", "ok"),
        (date(2019, 9, 18), 180, "soon", "ok"),
        (DUE, 0, "soon", "ok"),
        (date(2020, 3, 17), -1, "overdue", "exceeds"),
    ],
)
def test_a_node_falls_due(day, days, due, status):
    result = on(day)
    (plan,) = result["Plan results"]
    assert (plan["Due date"].date(), plan["Days left"], plan["Due"]) == (DUE, days, due)
    for sheet in ("Plan results", "Nodes results", "Joints results"):
        (row,) = result[sheet]
        assert (row["Status"], row["Exceeds"]) == (status, status == "exceeds")
    assert (result.status, result.problems) == (status, [])
    assert result.column("Run info", "Item", "Value")["As of"] == str(day)


def test_q_stays_that_of_the_assessment_and_q_today_grows():
    (node,) = on(date(2027, 3, 17), changed(NODE, E2=22))["Nodes results"]
    assert (node["Q"], node["Q today"]) == approx((q_at_damage(1.1), q_at_damage(1.7)), rel=2e-3)


def test_the_days_of_warning_are_a_setting():
    assert on(date(2019, 3, 17), warn_days=365)["Plan results"][0]["Due"] == "soon"
    assert on(date(2019, 3, 17), warn_days=364)["Plan results"][0]["Due"] == "later"


def test_without_a_date_nothing_counts_down_but_an_excess_is_overdue():
    young, old = (on(DUE, changed(NODE, E2=years, F2=None)) for years in (15, 23))
    (plan,) = young["Plan results"]
    assert (plan["Days left"], plan["Due"], plan["Status"]) == (None, None, "ok")
    assert "no Assessment date" in plan["Note"] and "no date" in young["Nodes results"][0]["Note"]
    (plan,) = old["Plan results"]
    assert (plan["Days left"], plan["Due"], plan["Status"]) == (None, "overdue", "exceeds")


@pytest.mark.parametrize("day", [date(2011, 7, 9), date(2029, 2, 3)])
@pytest.mark.parametrize(
    "rows",
    [
        [[*HEADER[:4], "В эксплуатации с"], ["N", 71, 71, 1e5, "13.04.2003"]],
        [["In service since", date(2003, 4, 13)], [], HEADER[:4], ["N", 71, 71, 1e5]],
    ],
)
def test_in_service_since_gives_the_same_date_on_any_day(rows, day):
    result = on(day, rows)
    (plan,) = result["Plan results"]
    assert (plan["Due date"], result.problems) == (datetime(2023, 4, 13), [])
    assert plan["Days left"] == (date(2023, 4, 13) - day).days


def test_years_and_a_date_age_beside_a_row_with_in_service_since():
    rows = [[*HEADER, "In service since"], NODE[1], ["N", 71, 5, 1e5, None, None, "2018-06-05"]]
    result = on(date(2019, 5, 7), rows)
    assert (result["Plan results"][0]["Due date"].date(), result.status) == (DUE, "ok")
    undated = on(date(2019, 5, 7), changed(rows, F2=None))
    assert "do not grow" in undated.messages["E2"] and undated.node_status == {"N": "incomplete"}


@pytest.mark.parametrize(
    ("cells", "cell", "cause"),
    [
        ({"G2": date(2031, 4, 13)}, "G2", "after 2019-05-07"),
        ({"G2": "spring 2003"}, "G2", "not a certain date"),
        ({"G2": date(2012, 4, 13)}, "E2", "contradicts In service since"),
        ({"G2": date(2000, 3, 17), "E2": 3}, "E2", "contradicts In service since"),
        ({"F2": date(2115, 3, 17)}, "F2", "in the future"),
        ({"E2": 2003}, "E2", "is it a date"),
        ({"D2": 0.1}, "D2", "thousands or millions"),
    ],
)
def test_an_age_that_cannot_be_right_is_named(cells, cell, cause):
    result = on(date(2019, 5, 7), changed(NODE, G1="In service since", **cells))
    assert cause in result.messages[cell]
    assert (
        result.node_status == {"N": "incomplete"} == result.column("Plan results", "Node", "Status")
    )


def test_of_two_ages_that_disagree_the_greater_is_used():
    rows = changed(NODE, G1="In service since", G2=date(2012, 4, 13))
    assert on(date(2019, 5, 7), rows)["Plan results"][0]["Due date"].date() == DUE


def due_years(result):
    rows = result["Plan results"]
    return {(r["Sheet"], r["Node"]): r["Due date"] and r["Due date"].year for r in rows}


def test_a_date_never_leaks_between_sheets():
    undated = [HEADER[:5], NODE[1][:5]]
    sheets = {"New": [["Assessment date", date(2026, 3, 17)], [], *undated], "Bare": undated}
    result = on(DUE, xlsx([*NODE, ["M", 71, 71, 1e5, 15]], more=sheets))
    assert due_years(result) == {
        ("Data", "N"): 2020,
        ("Data", "M"): 2020,
        ("New", "N"): 2031,
        ("Bare", "N"): None,
    }
    assert due_years(on(DUE, xlsx(NODE, more={"Bare": undated})))["Bare", "N"] is None


def test_a_cover_sheet_dates_the_sheets_that_have_no_date_and_is_named():
    sheets = {"Cover": [["Assessment date", date(2022, 3, 17)]], "Bare": [HEADER[:5], NODE[1][:5]]}
    result = on(DUE, xlsx(NODE, more=sheets))
    assert due_years(result) == {("Data", "N"): 2020, ("Bare", "N"): 2027}
    assert "sheet without tables" in result.column("Plan results", "Sheet", "Note")["Bare"]


def test_a_node_takes_its_earliest_date_and_none_from_a_sheet_with_several():
    rows = [*NODE, ["N", 71, 5, 1e5, 15, date(2018, 3, 17)], ["M", 71, 71, 1e5, 15]]
    result = on(DUE, rows)
    assert due_years(result) == {("Data", "N"): 2020, ("Data", "M"): None}
    assert result.node_status == {"N": "ok", "M": "incomplete"}


def test_a_formula_with_today_follows_the_day_of_the_run():
    rows = changed(NODE, E2="=(TODAY()-DATE(2003,4,13))/365.25", F2="=TODAY()")
    result = on(date(2024, 8, 19), rows)
    (plan,) = result["Plan results"]
    assert (plan["Due date"], plan["Due"]) == (datetime(2023, 4, 13), "overdue")
    assert opened(result.output)["Data"]["E2"].value == approx(7799 / 365.25)


def test_only_a_workbook_with_dates_is_recomputed_on_a_new_day(tmp_path):
    fleet.write(tmp_path / "in", {"crane.xlsx": xlsx(NODE), "plain.xlsx": fleet.book(1)})

    def run(day):
        done = run_workbooks([tmp_path / "in"], tmp_path / "out", Settings(as_of=day))
        return done.summary.runs[0].recomputed, [change for _, change in done.summary.changed]

    assert run(date(2019, 2, 5))[0] == 2
    assert run(date(2019, 2, 5)) == (0, [])
    assert run(date(2019, 2, 6)) == (1, [])
    assert run(date(2019, 12, 6))[1] == ["N: ok → ok (soon)"]
    assert "N: ok (soon) → exceeds (overdue)" in run(date(2020, 4, 6))[1]
    assert fleet.sheet(tmp_path / "out" / "crane.xlsx", "Plan results")[0]["Days left"] == -21
    assert fleet.sheet(tmp_path / "out" / "summary.xlsx", "Inspection plan")[0]["Due"] == "overdue"


def test_the_command_says_what_is_overdue(tmp_path):
    (tmp_path / "crane.xlsx").write_bytes(xlsx(NODE))
    command = ("recalc", "crane.xlsx", "--out", "out", "--as-of")
    done = weldlife(*command, "06.04.2020", cwd=tmp_path)
    assert done.returncode == 0
    assert done.stdout.splitlines()[2].split()[:4] == ["N", "overdue", "2020-03-16", "exceeds"]
    found = json.loads(weldlife(*command, "2020-04-06", "--json", cwd=tmp_path).stdout)
    (book,) = found["workbooks"]
    (plan,) = book["tables"]["Plan results"]
    assert (found["as_of"], book["status"], book["exceeds"]) == ("2020-04-06", "exceeds", True)
    assert (plan["Days left"], plan["Due"]) == (-21, "overdue") and plan["Exceeds"] is True
    assert weldlife(*command, "04/06/2020", cwd=tmp_path).returncode == 2


def test_a_sheet_younger_than_its_title_block_is_doubted_but_one_repair_is_not():
    title = [["In service since", date(2000, 3, 17)], []]
    young = on(DUE, [*title, *changed(NODE, E2=4)])
    assert "younger" in young.messages["E4"] and young.node_status == {"N": "incomplete"}
    assert on(DUE, [*title, *NODE, ["M", 71, 71, 1e5, 4]]).problems == []
