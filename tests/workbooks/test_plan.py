from datetime import date, datetime

import pytest
from pytest import approx

from support.books import changed, opened, recalc, records, xlsx
from support.commands import weldlife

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


def test_from_a_gauge_record_to_a_due_date(tmp_path):
    lines = [f"{t};{1 + t % 2 * 355:.1f}".replace(".", ",") for t in range(201)]
    (tmp_path / "кран.csv").write_text("\n".join(["Время, с;Датчик 1, мкм/м", *lines]), "cp1251")
    arguments = ("spectrum", "кран.csv", "--hours", 2, "--hours-per-year", 2000, "--modulus", 2e5)
    done = weldlife(*arguments, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    sheet = opened((tmp_path / "кран-spectrum.xlsx").read_bytes()).active
    assert list(records(sheet)[0].values()) == ["кран", approx(71), 100_000]
    plan = planned(changed(JOINTS[:2], D2="Кран"), list(sheet.values))["Plan results"]
    assert plan[0]["Due date"] == datetime(2042, 1, 1)
    assert weldlife(*arguments, cwd=tmp_path).returncode == 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("load\n1\n5\n1", "--unit"),
        ("a MPa,b MPa\n1,2\n5,6", "--column: 1 (a MPa), 2 (b MPa)"),
        ("t,stress MPa\n0,1\n1,\n2,5", "B3: the sample is blank"),
        ("stress MPa\n1\nNaN\n5", "A3: the sample"),
        ("stress MPa\n1\n1", "constant"),
    ],
)
def test_a_faulty_record_is_refused(tmp_path, text, cause):
    (tmp_path / "r.csv").write_text(text)
    done = weldlife("spectrum", "r.csv", "--hours", 1, cwd=tmp_path)
    assert done.returncode == 1 and cause in done.stderr
