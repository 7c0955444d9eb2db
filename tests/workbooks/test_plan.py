import math
from datetime import date, datetime

import pytest
from pytest import approx

from support.books import changed, recalc, xlsx

# At FAT 71, the spectrum does a damage of 0.05 a year, and a joint reaches 0.05 at a damage of 1.
SPECTRA = [
    ["Spectrum", "Stress range", "Cycles per year"],
    ["Hoist", 71, 60_000],
    ["Hoist", 142, 5_000],
]
JOINTS = [
    [
        "Node",
        "Joint",
        "FAT",
        "Spectrum",
        "Stress factor",
        "Stress range",
        "Cycles per year",
        "Years in service",
        "Assessment date",
    ],
    ["late", "a", 71, "hoist", None, None, None, 4, date(2026, 1, 1)],
    ["soon", "light", 71, None, None, 20, 1e5],
    ["soon", "heavy", 142, "Hoist", 2, None, None, 16],
    ["over", "b", 71, None, None, 71, 1e5, 24],
]


def planned(joints=JOINTS, spectra=SPECTRA):
    return recalc(xlsx(joints, more={"Loads": spectra}))


def test_the_plan_is_in_order_of_due_date():
    result = planned()
    plan = result["Plan results"]
    assert [row["Node"] for row in plan] == ["over", "soon", "late"] and not result.problems
    assert [row["Years left"] for row in plan] == approx([-4, 4, 16])
    assert [row["Due date"] for row in plan] == [
        datetime(year, 1, 1) for year in (2022, 2030, 2042)
    ]
    assert [row["Status"] for row in plan] == ["exceeds", "ok", "ok"]
    assert (plan[1]["Repair first"], plan[1]["Years gained"]) == ("heavy", approx(16, abs=0.1))


def test_the_date_and_the_horizon_may_stand_in_a_title_block():
    rows = [
        ["Дата оценки:", None, "01.01.2026"],
        ["Horizon, years", 16],
        [],
        *(r[:8] for r in JOINTS),
    ]
    late = planned(rows)["Plan results"][2]
    assert (late["Due date"], late["Q at horizon"]) == (datetime(2042, 1, 1), approx(0.05))
    assert "not a certain date" in planned(changed(rows, C1="1/2/26")).messages["C1"]
    undated = planned(rows[2:])["Plan results"][2]
    assert undated["Due date"] is None and "no Assessment date" in undated["Note"]


@pytest.mark.parametrize(
    ("joints", "spectra", "cell", "cause"),
    [
        ({"D2": "Trolley"}, {}, "D2", "in no Spectra table"),
        ({}, {"C3": "many"}, "D2", "is incomplete"),
        ({}, {"B3": None, "C3": None}, "D2", "is incomplete"),
        ({}, {"B3": 1500}, "D2", "low-cycle"),
        ({"F2": 50}, {}, "F2", "not both"),
        ({"H2": None}, {}, "H2", "Years in service is blank"),
        ({"E2": -1}, {}, "E2", "above zero"),
    ],
)
def test_a_faulty_load_is_named(joints, spectra, cell, cause):
    result = planned(changed(JOINTS, **joints), changed(SPECTRA, **spectra))
    assert cause in result.messages[cell]
    late = next(row for row in result["Plan results"] if row["Node"] == "late")
    assert (late["Status"], late["Due date"]) == ("incomplete", None)


def test_a_row_without_a_yearly_load_leaves_the_plan_incomplete():
    rows = changed(JOINTS, J1="Cycles", G3=None, J3=1e6)
    assert planned(rows).column("Plan results", "Node", "Status")["soon"] == "incomplete"


def test_each_sheet_has_its_own_date_and_an_unclear_horizon_is_no_default():
    def sheet(*labels):
        return [*labels, [], *(row[:8] for row in JOINTS[:2])]

    first = sheet(["Assessment date", date(2026, 1, 1)], ["Горизонт: 16 лет"])
    second = sheet(["Assessment date", date(2006, 1, 1)], ["Horizon, days", 7300])
    result = recalc(xlsx(first, more={"Old": second, "Loads": SPECTRA}))
    plan = {row["Sheet"]: row for row in result["Plan results"]}
    assert [plan[name]["Due date"].year for name in ("Data", "Old")] == [2042, 2022]
    assert plan["Data"]["Q at horizon"] == approx(0.05)
    assert (plan["Old"]["Q at horizon"], plan["Old"]["Status"]) == (None, "incomplete")


def test_a_row_with_a_and_b_keeps_its_risk_in_the_plan():
    rows = [
        ["Node", "FAT", "A", "B", "Stress range", "Cycles", "Cycles per year", "Years in service"],
        ["N", 71, None, None, 71, None, 1e5, 10],
        ["N", None, 32, 15, 40, 2e6],
    ]
    (row,) = recalc(rows)["Plan results"]
    assert row["Years left"] < 0
    assert row["Q at horizon"] == approx(1 - 0.95 * math.exp(-((8 / 15) ** 4)))


def test_a_spectrum_may_have_ditto_marks_and_a_factor():
    spectra = [[*SPECTRA[0], "Stress factor"], SPECTRA[1], ["то же", 71, 5_000, 2]]
    assert planned(spectra=spectra).column("Plan results", "Node", "Years left")["late"] == approx(
        16
    )


def test_a_few_high_ranges_are_flagged_among_many_slight_ones():
    result = planned(spectra=[SPECTRA[0], ["Hoist", 300, 100], ["Hoist", 1, 1e7]])
    assert "extrapolated" in result.column("Plan results", "Node", "Note")["late"]
