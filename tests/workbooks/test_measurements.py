"""From dated measurements of a crack to its next inspection."""

from datetime import date, datetime, timedelta
from itertools import groupby
from math import pi, sqrt
from statistics import median

import pytest
from pytest import approx
from scipy.integrate import quad

from support import tight_growth
from support.books import recalc, xlsx
from support.data import outside, read_csv, reference
from weldlife_udfs import WELD_CRACK_FORECAST, WELD_CRACK_PATH, WELD_CRITICAL_DEPTH
from weldlife_workbooks.assessment.settings import Settings

THEN, NOW = datetime(2023, 5, 17), datetime(2024, 5, 16)
YEAR = 365 / 365.25
FIRST = {"Crack": "a", "Date": THEN, "Depth": 3, "Length": None, "Thickness": 16}
LAST = {"Crack": "a", "Date": NOW, "Depth": 4, "Length": 20}
SURFACE, TOE = {"Kind": "surface"}, {"Kind": "toe", "Attachment length": 30}
THROUGH = {"Crack": "t", "Thickness": 12, "Kind": "through", "Limit length": 180}
STEEL = {"Max stress": 200, "Toughness": 90, "Yield strength": 355, "Ultimate strength": 510}
AIR = 5.21e-13


def table(rows):
    header = list(dict.fromkeys(key for row in rows for key in row))
    return [header, *([row.get(key) for key in header] for row in rows)]


def run(*rows, today=NOW, more=None, **settings):
    return recalc(xlsx(table(rows), more=more), settings=Settings(as_of=today.date(), **settings))


def crack(*rows, **options):
    (found,) = run(*rows, **options)["Growth results"]
    return found


def wide_plate(start, end):
    """C·Δσ³·N of a through crack between two lengths, in N and mm."""
    return 2 * (1 / sqrt(start / 2) - 1 / sqrt(end / 2)) / pi**1.5


@pytest.mark.parametrize(("kind", "years"), [(SURFACE, 3.72), (TOE, 1.82)])
@pytest.mark.parametrize("first_length", [None, 20])
def test_three_to_four_mm_in_a_year(kind, years, first_length):
    found = crack(FIRST | kind | {"Length": first_length}, LAST)
    assert found["Remaining years"] == approx(years * YEAR, abs=0.006)
    assert found["Limited by"] == "the solution's range in depth"
    assert "fracture is not checked" in found["Note"]
    assert found["Status"] == ("incomplete" if kind is SURFACE else "exceeds")
    assert ("no weld toe" in found["Note"]) == (kind is SURFACE)


def test_the_tolerance_costs_a_toe_crack_about_its_share_of_the_growth():
    """3 to 4 mm may be 2.9 to 4.1 mm: a fifth more growth, from a size that is 0.1 mm nearer."""
    found = crack(FIRST | TOE, LAST)
    assert found["Safe years"] == approx(1.82 / 1.2 / 2, 0.1)


def test_a_through_crack_follows_the_closed_form():
    first, last = {"Date": THEN, "Length": 40}, {"Crack": "t", "Date": NOW, "Length": 47}
    found = crack(THROUGH | first | {"Tolerance": 0.8, "Scatter factor": 1.7}, last)
    safe = YEAR * wide_plate(47.8, 180) / wide_plate(39.2, 47.8) / 1.7
    assert found["Remaining years"] == approx(YEAR * wide_plate(47, 180) / wide_plate(40, 47), 1e-3)
    assert found["Safe years"] == approx(safe, 1e-3)
    assert found["Next inspection"] == NOW + timedelta(days=int(safe / 2 * 365.25))
    assert (found["Limited by"], found["Status"]) == ("the limit length", "ok")


def test_lives_from_one_date_and_a_load_match_the_check_table():
    laws = {"air simple": "air"}
    rows = [
        row for row in reference("check_toe_crack_life") if row["Mk"] != "3d" and row["law"] in laws
    ]
    assert len(rows) == 5
    for row in rows:
        stress = row["range_membrane"] + row["range_bending"]
        given = {
            "Crack": "a",
            "Date": NOW,
            "Depth": row["a0_mm"],
            "Length": 2 * row["c0_mm"],
            "Thickness": row["t_mm"],
            "Bending share": row["range_bending"] / stress,
            "Stress range": stress,
            "Cycles per year": 3e5,
            "Limit depth": row["a_final_mm"],
            "Material": "steel",
        }
        materials = {"Materials": [["Material", "Law", "ΔKth"], ["steel", "air", 0]]}
        found = crack(given | (SURFACE if row["Mk"] == "none" else TOE), more=materials)
        assert found["Remaining years"] * 3e5 == approx(row["cycles"], 0.01)


def test_a_spectrum_grows_a_crack_block_by_block():
    blocks = [(45, 2e4), (6, 9e6)]
    spectra = {
        "Spectra": [["Spectrum", "Stress range", "Cycles per year"], *(["s", *b] for b in blocks)]
    }

    def years_for_a_mm(c):
        ranges = ((stress * sqrt(pi * c), cycles) for stress, cycles in blocks)
        return 1 / sum(AIR * k**3 * cycles for k, cycles in ranges if k > 63)

    found = crack(THROUGH | {"Date": NOW, "Length": 40, "Spectrum": "s"}, more=spectra)
    starts = (63 / 6) ** 2 / pi
    assert 20 < starts < 90
    assert found["Remaining years"] == approx(
        quad(years_for_a_mm, 20, 90, points=[starts])[0], 0.01
    )


def test_growth_within_the_tolerance_is_not_no_growth():
    rows = THROUGH | {"Date": THEN, "Length": 47}, {"Crack": "t", "Date": NOW, "Length": 47}
    found = crack(rows[0] | {"Tolerance": 0.6, "Longest interval": 1.5}, rows[1])
    assert found["Remaining years"] == approx(
        YEAR * wide_plate(47, 180) / wide_plate(46.4, 47), 1e-3
    )
    assert "within the tolerance" in found["Note"]
    assert found["Days left"] == int(1.5 * 365.25)


def test_growth_that_has_sped_up_is_not_averaged_away():
    days = [(datetime(2014, 2, 3), 38), (THEN, 40), (NOW, 47)]
    found = crack(*(THROUGH | {"Date": day, "Length": length} for day, length in days))
    latest = YEAR * wide_plate(47, 180) / wide_plate(40, 47)
    assert found["Remaining years"] == approx(latest, 0.05)
    assert "sped up" in found["Note"]


def test_a_length_that_grows_faster_than_the_depth_explains_reaches_its_limit_sooner():
    first = FIRST | SURFACE | {"Depth": 3.9, "Length": 20, "Limit length": 80}
    found = crack(first, LAST | {"Length": 50})
    assert found["Limited by"] == "the limit length"
    assert found["Safe years"] < 1
    assert "length grows faster" in found["Note"]


@pytest.mark.parametrize(("share", "status"), [(0.3, "incomplete"), (0.8, "ok"), (2.5, "ok")])
def test_both_years_are_shown_and_growth_that_the_load_does_not_explain_is_named(share, status):
    cycles = share * wide_plate(40, 47) / (AIR * 35**3) / YEAR
    load = {"Stress range": 35, "Cycles per year": cycles}
    result = run(
        THROUGH | {"Date": THEN, "Length": 40} | load, THROUGH | {"Date": NOW, "Length": 47}
    )
    (found,) = result["Growth results"]
    assert found["Years by growth"] == found["Remaining years"]
    assert found["Years by load"] == approx(found["Years by growth"] / share, 2e-3)
    assert (found["Status"], list(result.messages)) == (status, ["G2"] * (share < 0.5))
    assert ("the load gives fewer years" in found["Note"]) == (share > 1)


def test_fracture_ends_the_life_when_it_comes_first():
    plain, found = (crack(FIRST | SURFACE | given, LAST) for given in ({}, STEEL))
    depth = found["Critical depth"]
    assert 4 < depth < 12.8
    assert found["Limited by"] == "fracture (assessment diagram)"
    assert "not checked" not in found["Note"]
    share = [tight_growth.grow("surface", 900, 4, 10, 16, depth=d) for d in (depth, 12.8)]
    assert found["Remaining years"] / plain["Remaining years"] == approx(
        share[0][0] / share[1][0], 0.01
    )
    relieved = crack(FIRST | SURFACE | STEEL | {"Stress relieved": "yes"}, LAST)
    assert relieved["Remaining years"] > 1.2 * found["Remaining years"]
    short = crack(FIRST | SURFACE | STEEL | {"Limit depth": 4.5}, LAST)
    assert (short["Limited by"], short["Critical depth"]) == ("the limit depth", approx(depth))


def test_a_crack_past_its_critical_size_has_no_years():
    found = crack(FIRST | SURFACE | STEEL | {"Toughness": 45}, LAST)
    assert (found["Safe years"], found["Status"], found["Due"]) == (0, "exceeds", "overdue")
    critical = WELD_CRITICAL_DEPTH("surface", 200, 16, 45, 355, 510, 0.4)
    assert found["Critical depth"] == approx(critical, 1e-3)


def test_a_repair_closes_a_crack_from_its_day():
    rows = FIRST | TOE, LAST | {"Repaired on": datetime(2024, 6, 3)}
    before, after = (crack(*rows, today=datetime(2024, 6, day)) for day in (2, 3))
    assert (before["Status"], after["Status"]) == ("exceeds", "ok")
    assert (after["Next inspection"], after["Safe years"]) == (None, None)
    assert "repaired on 2024-06-03" in after["Note"]


def test_a_missed_inspection_exceeds():
    found = crack(FIRST | SURFACE, LAST, today=datetime(2025, 5, 2))
    assert found["Safe years"] > found["Required years"]
    assert (found["Status"], found["Due"]) == ("exceeds", "overdue")


@pytest.mark.parametrize(
    ("first", "last", "cell", "status"),
    [
        ({"Depth": 4.3}, {}, "C3", "incomplete"),
        ({}, {"Date": datetime.now() + timedelta(days=9)}, "B3", "incomplete"),
        ({"Length": 45}, {}, "D3", "incomplete"),
        ({"Thickness": 0.63, "Depth": 0.12}, {"Depth": 0.16, "Length": 0.8}, "E2", "incomplete"),
        ({"Kind": "through", "Depth": None, "Length": 18}, {"Depth": None}, "A3", "incomplete"),
        (
            {"Kind": "through", "Length": 18, "Plate width": 300},
            {"Depth": None},
            "C2",
            "incomplete",
        ),
        ({"Length": 4}, {"Length": 60}, "D3", "incomplete"),
        (STEEL | {"Ultimate strength": None}, {}, "G2", "incomplete"),
        (
            STEEL | {"Max stress": 25, "Stress range": 60, "Cycles per year": 2e5},
            {},
            "G2",
            "incomplete",
        ),
        ({"Stress range": 90, "Cycles per year": 2e6}, {}, "G2", "incomplete"),
        ({"Repaired on": THEN}, {}, "G2", "error"),
        ({}, {"Depth": None}, "C3", "error"),
        ({}, {"Depth": "deep"}, "C3", "error"),
        ({}, {"Depth": -4}, "C3", "error"),
        ({}, {"Length": None}, "D3", "error"),
        ({}, {"Length": 2}, "D3", "error"),
        ({}, {"Date": None}, "B3", "error"),
        ({}, {"Date": THEN}, "B3", "error"),
        ({}, {"Thickness": 18}, "E3", "error"),
        ({"Thickness": None}, {}, "E3", "error"),
        ({"Kind": "pore"}, {}, "F2", "error"),
        ({"Kind": "crooked"}, {}, "F2", "error"),
        ({"Bending share": 40}, {}, "G2", "error"),
        ({"Tolerance": 0}, {}, "G2", "error"),
        ({"Spectrum": "lost"}, {}, "G2", "error"),
        ({"Material": "lost"}, {}, "G2", "error"),
        ({"Stress range": 40}, {}, "A3", "error"),
        (STEEL | {"Yield strength": 600}, {}, "I2", "error"),
    ],
)
def test_bad_input_is_named_and_the_other_cracks_are_computed(first, last, cell, status):
    other = {"Crack": "b"}
    limited = LAST | other | {"Limit length": 300}
    result = run(FIRST | SURFACE | first, LAST | last, FIRST | SURFACE | other, limited)
    bad, good = result["Growth results"]
    assert (bad["Status"], list(result.messages)) == (status, [cell])
    assert bad["Note"].startswith(cell)
    assert (good["Status"], good["Remaining years"]) == ("ok", approx(3.72, abs=0.01))


@pytest.mark.parametrize("more", [{}, {"Length": None}])
def test_a_depth_past_the_limit_exceeds_whatever_else_is_wrong(more):
    found = crack(FIRST | SURFACE, LAST | {"Depth": 13.5} | more)
    assert (found["Exceeds"], found["Safe years"], found["Due"]) == (True, 0, "overdue")


def test_russian_headers_any_order_of_rows_and_cracks_of_two_structures():
    rows = [
        ["Объект", "Трещина", "Дата замера", "Глубина, мм", "Длина, см", "Толщина, мм", "Вид"],
        ["Кран", "1", "16.05.2024", "4,0", 2, 16, "поверхностная"],
        [None, "1", "17.05.2023", 3, None, None, None],
        ["Мост", "1", "17.05.2023", 3, None, 16, "поверхностная"],
        [None, "1", "16.05.2024", 4, 2, None, None],
    ]
    result = recalc(rows, settings=Settings(as_of=NOW.date()))
    years = result.column("Growth results", "Crack", "Remaining years")
    assert years == approx({"Кран / 1": 3.72, "Мост / 1": 3.72}, abs=0.01)
    assert not result.messages


@pytest.mark.parametrize("days", [[[THEN], [NOW]], [[45063], [45428]]])
def test_the_cell_functions_give_the_same(days):
    arguments = "toe", 16, days, [[3], [4]], [[None], [20]], None, 30
    cells, found = dict(WELD_CRACK_FORECAST(*arguments)), crack(FIRST | TOE, LAST)
    assert cells["Remaining years"] == approx(1.82, abs=0.006)
    assert cells["Safe years"] == approx(found["Safe years"])
    assert (
        date(1899, 12, 30) + timedelta(cells["Next inspection"]) == found["Next inspection"].date()
    )
    _, first, *_, last = WELD_CRACK_PATH(*arguments)
    assert first == approx([45428, 4, 45428, 4.1])
    ends = [45428 + 365.25 * cells[key] for key in ("Remaining years", "Safe years")]
    assert last == approx([ends[0], 12.8, ends[1], 12.8], abs=0.02)


def test_a_year_is_not_a_date():
    assert WELD_CRACK_FORECAST("toe", 16, [[2023], [2024]], [[3], [4]], 20) == "#NUM!"


@pytest.mark.parametrize("readings", [2, 3, 4, 6])
def test_virklers_panels_outlast_their_safe_years(readings):
    """A day stands for 100 cycles, and a life ends at the panel's last reading."""
    rows, lives = [], {}
    for panel, found in groupby(read_csv(outside("fatigue/virkler.csv")), lambda row: row["panel"]):
        points = [(0, 9), *((row["kilocycles"], row["half_length_mm"]) for row in found)]
        plate = {"Thickness": 2.54, "Plate width": 152.4, "Limit length": 2 * points[-1][1]}
        rows += [
            plate
            | {
                "Crack": f"p{panel}",
                "Date": datetime(2001, 2, 3) + timedelta(10 * n),
                "Length": 2 * c,
            }
            for n, c in points[:readings]
        ]
        lives[f"p{panel}"] = 10 * (points[-1][0] - points[readings - 1][0]) / 365.25
    found = run(*rows)["Growth results"]
    assert len(found) == 34
    errors = [row["Remaining years"] / lives[row["Crack"]] for row in found]
    assert all(row["Safe years"] < lives[row["Crack"]] for row in found)
    assert median(abs(error - 1) for error in errors) < 0.25
