"""A Joints row with a code's curve, and a spectrum with Weibull ranges."""

from datetime import date, datetime, timedelta

import pytest
from pytest import approx

from support.books import recalc, xlsx
from support.data import reference
from weldlife_workbooks.assessment.settings import Settings

SINCE, TODAY = datetime(2009, 4, 23), date(2021, 4, 23)
ROW = {"Node": "Deck", "Joint": "bracket", "FAT": 90, "Curve": "DNV F air", "Thickness": 20}
YEARLY = {"Stress range": 60, "Cycles per year": 7e4, "In service since": SINCE}
LIFE = 10**11.855 / 60**3


def run(*rows, more=None):
    header = list(dict.fromkeys(key for row in rows for key in row))
    book = xlsx([header, *([row.get(key) for key in header] for row in rows)], more=more)
    return recalc(book, settings=Settings(as_of=TODAY))


def test_damage_life_and_date_stand_beside_q():
    plain = ROW | YEARLY | {"Curve": None, "Joint": "rib"}
    result = run(ROW | YEARLY | {"Allowed damage": 0.5}, plain)
    (code,) = result["Code results"]
    years = 0.5 * LIFE / 7e4
    assert (code["Code cycles"], code["Code life"]) == approx((LIFE, years))
    assert code["Code damage"] == approx(12 * 7e4 / LIFE)
    assert abs(code["Due date"] - SINCE - timedelta(years * 365.25)) <= timedelta(1)
    assert [row["Q"] for row in result["Joints results"]] == approx([code["Q"]] * 2)
    assert (code["Status"], result.node_status, result.messages) == ("ok", {"Deck": "ok"}, {})


def test_a_joint_past_its_own_limit_makes_its_node_exceed():
    result = run(ROW | YEARLY | {"Allowed damage": 0.2})
    (node,) = result["Nodes results"]
    assert node["Q today"] < 0.01
    assert "Code results" in node["Note"]
    assert {result[f"{t} results"][0]["Status"] for t in ("Nodes", "Joints", "Code")} == {"exceeds"}


def test_fixed_cycles_with_the_thickness_rule_and_the_partial_factor():
    given = {"Curve": "EN 71", "Thickness": 40, "Partial factor": 1.35}
    (code,) = run(ROW | given | {"Stress range": 60, "Cycles": 3e5})["Code results"]
    assert code["Code damage"] == approx(3e5 / 2e6 * (60 * 1.35 * 1.6**0.2 / 71) ** 3)


@pytest.mark.parametrize(("fat", "factor"), [(45, 1), (56, 1.6**0.2)])
def test_a_class_that_is_lowered_for_thickness_is_not_lowered_again(fat, factor):
    given = {"FAT": None, "Detail": "cover-plate-thin", "Thickness": 40, "Curve": f"EN {fat}"}
    (code,) = run(ROW | given | {"Stress range": 60, "Cycles": 3e5})["Code results"]
    assert code["Code damage"] == approx(3e5 / 2e6 * (60 * factor / fat) ** 3)


def test_a_repair_restarts_the_damage():
    log = [["Node", "Date", "Method", "Result"], ["Deck", datetime(2017, 4, 23), None, "repaired"]]
    (code,) = run(ROW | YEARLY, more={"Log": log})["Code results"]
    assert code["Code damage"] == approx(4 * 7e4 / LIFE)


def test_a_curve_alone_gives_the_class():
    (joint,) = run(YEARLY | {"Node": "Deck", "Detail": None, "Curve": "DNV F air"})[
        "Joints results"
    ]
    assert (joint["FAT"], joint["Status"]) == (approx(71, abs=0.1), "ok")


@pytest.mark.parametrize(
    ("given", "cell"),
    [
        ({"Curve": "DNV F"}, "D2"),
        ({"Curve": "EN shear 80", "FAT": None}, "D2"),
        ({"Curve": "EN 160"}, "D2"),
        ({"Allowed damage": 3}, "I2"),
        ({"Partial factor": 0.74}, "I2"),
    ],
)
def test_bad_input_is_named(given, cell):
    result = run(ROW | YEARLY | given)
    assert (list(result.messages), result.node_status) == ([cell], {"Deck": "incomplete"})


def test_a_weibull_row_does_the_damage_of_the_tables_of_dnv():
    rows = [
        row for row in reference("check_weibull_damage") if row["allowed_largest_range_qats"] < 900
    ]
    spectra = [["Spectrum", "Stress range", "Cycles per year", "Weibull shape", "Reference cycles"]]
    joints = []
    for n, row in enumerate(rows):
        spectra.append([f"s{n}", row["allowed_largest_range_qats"], 5e6, row["shape_h"], 1e8])
        curve = f"DNV {row['curve']} {row['environment']}"
        joints.append(ROW | {"Curve": curve, "Spectrum": f"s{n}", "In service since": SINCE})
    found = run(*joints, more={"Waves": spectra})["Code results"]
    assert len(rows) > 20
    assert [row["Code life"] for row in found] == approx([20] * len(rows), 0.005)
