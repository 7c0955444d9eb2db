"""Scatter, families and the limits of codes, as a workbook gives and shows them."""

from datetime import date, datetime

import pytest
from pytest import approx

from support.books import recalc, xlsx
from weldlife_workbooks.assessment import Settings

SETTINGS = Settings(as_of=date(2026, 12, 24))
HEADER = ["Node", "Joint", "FAT", "Stress range", "Cycles per year", "In service since"]
# Q is 0.05 on the day of the run.
RIB = ["rib", 71, 71, 5e4, date(1986, 12, 24)]


def run(rows, **more):
    return recalc(xlsx(rows, more=more), settings=SETTINGS)


@pytest.mark.parametrize("titled", [False, True])
@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("Stress scatter", 0.1),
        ("Stress scatter", "10 %"),
        ("Разброс напряжений, %", 10),
        ("Stress source", "Measured"),
        ("Источник напряжений", "тензометрия"),
    ],
)
def test_ways_to_give_scatter(name, value, titled):
    rows = [[*HEADER, name], ["Boom", *RIB, value]]
    result = run([[name, value], [], HEADER, ["Boom", *RIB]] if titled else rows)
    (plan,), (steps,) = result["Plan results"], result["Steps results"]
    assert (plan["Q"], plan["Q without scatter"]) == approx((0.0655, 0.05), rel=2e-3)
    assert steps["Due with scatter"] == plan["Due date"] < steps["Due by load"]
    assert (result.status, result.messages) == ("exceeds", {})


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("Stress scatter", 20),
        ("Cycles scatter", -0.2),
        ("Stress source", "as usual"),
        ("Allowed annual probability", 3),
        ("Longest interval", -2),
    ],
)
def test_a_bad_value_names_its_cell(name, value):
    result = run([[*HEADER, name], ["Boom", *RIB, value]])
    assert list(result.messages) == ["G2"]
    assert result["Joints results"][0]["Status"] == "error"
    assert list(run([[name, value], [], HEADER, ["Boom", *RIB]]).messages) == ["B1"]


def test_a_family_in_two_spellings_names_the_crack():
    joints = [[*HEADER, "Семейство"], ["One", *RIB, "Ребра К"], ["Two", *RIB, " ребра к"]]
    log = [["Node", "Date", "Method", "Result"], ["One", date(2026, 12, 24), "VT", "crack"]]
    sister = run(joints, Log=log)["Joints results"][1]
    assert sister["Q"] == approx(0.392, abs=1e-3)
    assert "One / rib (2026-12-24)" in sister["Note"]


@pytest.mark.parametrize(
    "title", [["Longest interval", 1], ["Longest interval, months", 12], ["Longest interval: 1"]]
)
def test_an_interval_in_the_title_block(title):
    log = [["Node", "Date", "Method", "Result"], ["Boom", date(2026, 5, 14), "MT", "clean"]]
    (plan,) = run([title, [], HEADER, ["Boom", *RIB]], Log=log)["Plan results"]
    assert (plan["Next inspection"], plan["Governed by"]) == (datetime(2027, 5, 14), "interval")


@pytest.mark.parametrize(
    "report",
    [
        [["Node", "Date", "Result"], ["One", date(2026, 5, 14), "crack"]],
        [["One: a crack was found on 2026-05-14", date(2026, 5, 14)]],
    ],
)
def test_a_crack_that_was_not_read_puts_its_family_in_doubt(report):
    rows = [["One", *RIB, "ribs"], ["Two", *RIB, "ribs"], ["Three", *RIB, "others"]]
    result = run([[*HEADER, "Family"], *rows], Report=report)
    assert list(result.node_status.values()) == ["incomplete", "incomplete", "ok"]


@pytest.mark.parametrize(
    ("entries", "q"),
    [
        ([["crack repaired"]], 0.392),
        ([["трещина заварена"]], 0.392),
        ([["crack, repaired"]], 0.392),
        ([["repaired", "40 mm crack at the toe"]], 0.392),
        ([["crack"], ["crack repaired"]], 0.392),
        ([["repaired", "as a precaution, no cracks"]], 0.05),
    ],
)
def test_a_repair_that_names_its_crack_is_evidence(entries, q):
    joints = [[*HEADER, "Family"], ["One", *RIB, "ribs"], ["Two", *RIB, "ribs"]]
    log = [["Node", "Date", "Method", "Result", "Remarks"]]
    log += [["One", date(2026, 12, 24), "VT", *entry] for entry in entries]
    assert run(joints, Log=log)["Joints results"][1]["Q"] == approx(q, abs=1e-3)


CRACKED = [["Node", "Date", "Method", "Result"], ["One", date(2026, 12, 24), "VT", "crack"]]


@pytest.mark.parametrize(("family", "q"), [("Rib end", 0.392), ("n/a", 0.05), ("нет", 0.05)])
def test_a_family_in_the_title_block(family, q):
    result = run([["Family", family], [], HEADER, ["One", *RIB], ["Two", *RIB]], Log=CRACKED)
    assert result["Joints results"][1]["Q"] == approx(q, abs=1e-3)


def test_no_scatter_may_be_stated_in_the_title_block():
    result = run([["Stress scatter", 0], [], HEADER, ["Boom", *RIB]])
    assert (result.status, result.node_q) == ("ok", {"Boom": approx(0.05)})
