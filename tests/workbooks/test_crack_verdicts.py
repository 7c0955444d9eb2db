"""A crack's `ok` is earned, and is the same in the table, the cell and the template."""

import numpy as np
import pytest
from pytest import approx

from support import tight_growth
from support.books import close_to, opened, recalc, saved, xlsx
from support.templates import worked
from weldlife_udfs import WELD_CRACK_LIVES, WELD_RESIDUAL_LIFE, WELD_WHY

CRACK = {
    "Structure": "Boom",
    "Crack": "a",
    "Kind": "surface",
    "Initial depth": 2,
    "Initial half-length": 5,
    "Depth": 4,
    "Thickness": 20,
    "Stress range": 80,
    "Years in service": 12,
}
SHALLOW = CRACK | {"Initial depth": 1.5, "Initial half-length": 25, "Depth": 3, "Thickness": 40}
SIZES = ("Initial depth", "Initial half-length", "Depth", "Thickness")
FIGURES = (
    "Remaining cycles",
    "Remaining cycles low",
    "Remaining years",
    "Remaining years low",
    "Life when new",
    "Limited by",
    "Safe years",
)


def assessed(*cracks, steel=None):
    cracks = [crack | {"Material": "Steel"} if steel else crack for crack in cracks]
    header = list(dict.fromkeys(key for crack in cracks for key in crack))
    rows = [header, *([crack.get(key) for key in header] for crack in cracks)]
    more = {"Steels": [["Material", *steel], ["Steel", *steel.values()]]} if steel else {}
    return recalc(xlsx(rows, more=more))


def row_of(crack, steel=None):
    return assessed(crack, steel=steel)["Cracks results"][0]


def arguments(crack, steel=None):
    later = ("Tolerance", "Stress factor", "Plate width", "Years in service", "Limit depth")
    return (
        *map(crack.get, ("Kind", *SIZES)),
        [list(pair) for pair in steel.items()] if steel else None,
        *map(crack.get, (*later, "Stress range", "Scatter factor")),
    )


def test_safe_years_with_a_stress_factor_a_limit_depth_and_a_scatter_factor():
    high, end = (tight_growth.grow("surface", 104, 2, 5, 20, depth=d)[0] for d in (4.1, 11))
    row = row_of(CRACK | {"Stress factor": 1.3, "Limit depth": 11, "Scatter factor": 3})
    assert row["Remaining cycles low"] == approx(end - high, rel=1e-5)
    assert row["Safe years"] == approx(12 * (end - high) / high / 3, rel=1e-5)
    assert (row["Status"], row["Exceeds"], row["Required years"]) == ("ok", False, 1)
    assert row["Limited by"] == "the limit depth"


def test_weeks_left_exceed_without_required_years():
    row = row_of(CRACK | {"Depth": 11, "Thickness": 16, "Years in service": 2})
    assert 0 < row["Safe years"] < 0.1 and (row["Status"], row["Exceeds"]) == ("exceeds", True)


def test_without_years_in_service_a_crack_is_not_judged():
    row = row_of(CRACK | {"Years in service": None})
    assert (row["Status"], row["Exceeds"], row["Safe years"]) == ("incomplete", None, None)
    assert row["Remaining cycles"] > 0 and "without the years in service" in row["Note"]


def test_a_scatter_factor_below_one_is_refused():
    crack = CRACK | {"Scatter factor": 0.5}
    assert "1 or more" in assessed(crack).messages["J2"] and row_of(crack)["Status"] == "error"
    assert WELD_CRACK_LIVES(*arguments(crack)) == "#NUM!"


@pytest.mark.parametrize(
    ("change", "limit", "said"),
    [
        ({"Depth": 15, "Limit depth": 5, "Stress range": None}, "limit depth", "limit depth"),
        ({"Depth": 15, "Limit depth": 5, "Initial depth": None}, "limit depth", "limit depth"),
        ({"Depth": 4.95, "Limit depth": 5, "Stress range": 9}, "limit depth", "limit depth"),
        ({"Depth": 17}, "range in depth", "range in depth"),
        ({"Depth": 9, "Kind": "embedded"}, "range in depth", "range in depth"),
        ({"Depth": 21}, "far face", "through the plate"),
        ({"Depth": 12, "Plate width": 30}, "range in width", "half the width"),
    ],
)
def test_a_crack_past_its_limit_exceeds_whatever_else_is_lacking(change, limit, said):
    row = row_of(CRACK | change)
    assert row["Exceeds"] is True and row["Safe years"] == 0
    assert limit in row["Limited by"] and said in row["Note"]


def test_a_cell_names_a_passed_limit_though_it_has_no_load():
    crack = CRACK | {"Depth": 15, "Limit depth": 5, "Stress range": None}
    assert "limit depth" in WELD_WHY("WELD_CRACK_LIVES", *arguments(crack))


@pytest.mark.parametrize("cautious", [{"Stress range": 60}, {"Stress factor": 2}])
def test_a_cautious_stress_does_not_pass_a_crack(cautious):
    crack = SHALLOW | {"Stress range": 30, "Required years": 10}
    true, overstated = row_of(crack), row_of(crack | cautious)
    assert (true["Remaining years low"], true["Status"]) == (approx(15.1, abs=0.05), "exceeds")
    assert overstated["Remaining years low"] == approx(23.5, abs=0.05)
    assert overstated["Status"] == "incomplete" and "overstated" in overstated["Note"]
    why = WELD_WHY("WELD_CRACK_LIVES", *arguments(crack | cautious))
    assert f"fewer safe years: {true['Safe years']:.3g}" in why


@pytest.mark.parametrize(
    ("change", "cell"),
    [
        ({key: CRACK[key] / 1000 for key in SIZES} | {"Depth": 0.002}, "G2"),
        ({key: CRACK[key] / 25.4 for key in SIZES} | {"Depth": 2 / 25.4}, "G2"),
        ({"Initial depth": 0.002, "Depth": 0.002}, "D2"),
        ({"Kind": "embedded", "Initial half-length": 0.2, "Stress range": 250}, "E2"),
        ({"Thickness": 20_000}, "G2"),
        ({"Tolerance": 0.0005}, "J2"),
        ({"Limit depth": 80}, "J2"),
        ({"Limit depth": 0.01}, "J2"),
        ({"Stress factor": 120}, "J2"),
        ({"Stress range": 11_600}, "H2"),
        ({"Stress range": 8, "Depth": 2}, "H2"),
        ({"Years in service": 2012}, "I2"),
    ],
)
def test_a_wrong_unit_is_doubted_by_name_in_table_and_cell(change, cell):
    result = assessed(CRACK | change)
    assert result["Cracks results"][0]["Status"] == "incomplete"
    assert result.messages[cell] in WELD_WHY("WELD_CRACK_LIVES", *arguments(CRACK | change))


def test_a_crack_in_metres_that_cannot_have_grown_is_asked_for_its_units():
    crack = CRACK | {key: CRACK[key] / 1000 for key in SIZES}
    assert "metres" in assessed(crack).messages["G2"]
    assert "metres" in WELD_WHY("WELD_CRACK_LIVES", *arguments(crack))


def test_an_endless_life_from_a_wrong_unit_is_doubted_in_a_single_cell():
    for crack, said in (((80, 0.002, 0.005, 0.002, 0.02), "metres"), ((8, 2, 5, 2, 20), "ksi")):
        assert WELD_RESIDUAL_LIFE("surface", *crack) == 1e99
        assert said in WELD_WHY("WELD_RESIDUAL_LIFE", "surface", *crack)


@pytest.mark.parametrize(
    ("steel", "said"),
    [
        ({"C": 5.21e-13, "m": 3, "ΔKth": 2}, "C is in m/cycle"),
        ({"C": 1.65e-8, "m": 3}, "C is in m/cycle"),
        ({"ΔKth": 63}, "ΔKth is over"),
        ({"Kfc": 1900, "R": 0.5}, "Kfc is not"),
        ({"Zeta": 1e-3, "Alpha": 1.4, "ΔKth": 3, "Kfc": 60, "R": 0.5}, "Zeta is in m/cycle"),
        ({"ΔKth": 2, "Yield strength": 35}, "yield strength is not"),
    ],
)
def test_a_constant_in_another_unit_is_doubted(steel, said):
    result = assessed(CRACK, steel=steel)
    (row,) = result["Cracks results"]
    assert row["Status"] == "incomplete" and said in row["Note"]
    assert any(p.sheet == "Steels" and said in p.message for p in result.problems)
    assert said in WELD_WHY(
        "WELD_RESIDUAL_LIFE", "surface", 80, 2, 5, 2, 20, [*map(list, steel.items())]
    )


@pytest.mark.parametrize(
    "steel",
    [None, {"C": 6.9e-12, "m": 3, "ΔKth": 3}, {"C": 4.8e-12, "m": 3.2, "Kfc": 90, "R": 0.1}],
)
def test_an_ordinary_crack_raises_no_doubt(steel):
    result = assessed(CRACK | {"Required years": 2}, steel=steel)
    assert result.problems == [] and result["Cracks results"][0]["Status"] == "ok"


OPTIONAL = {
    "Plate width": (90, 300),
    "Tolerance": (0.2, 0.6),
    "Stress factor": (1.1, 1.6),
    "Limit depth": (7, 11),
    "Stress range": (60, 120),
    "Years in service": (3, 30),
    "Scatter factor": (1.2, 4),
}


def random_crack(random):
    bounds = zip(SIZES, ((1.5, 2.5), (4, 9), (3, 6), (24, 40)), strict=True)
    sizes = {key: random.uniform(*within) for key, within in bounds}
    return CRACK | sizes | {"Kind": str(random.choice(["surface", "embedded"]))}


@pytest.mark.parametrize("column", [*OPTIONAL, "Material"])
def test_the_table_equals_the_cell_for_each_optional_column(column):
    random = np.random.default_rng(len(column))
    steel = {"C": 9e-12, "m": 3.1, "ΔKth": 2.4} if column == "Material" else None
    for _ in range(3):
        plain = random_crack(random)
        crack = plain if steel else plain | {column: random.uniform(*OPTIONAL[column])}
        row, (_, cells) = row_of(crack, steel), WELD_CRACK_LIVES(*arguments(crack, steel))
        assert [row[key] for key in FIGURES] == close_to(cells[1:], 1e-9)
        assert cells != WELD_CRACK_LIVES(*arguments(plain))[1]
        why = WELD_WHY("WELD_CRACK_LIVES", *arguments(crack, steel))
        undated = (
            "no Assessment date is given: the years count from the measurement, not from today"
        )
        in_cell = why.removeprefix("Note: ")[:-1].split("; ")
        assert set(row["Note"].split("; ")) == {*in_cell, undated}


@pytest.mark.parametrize(
    ("column", "times"),
    [("Depth", 1.3), ("Thickness", 0.8), ("Stress range", 1.7), ("Stress factor", 1.7)],
)
def test_a_worse_input_never_passes_a_crack_that_failed(column, times):
    random = np.random.default_rng(len(column))
    cracks = [random_crack(random) | {"Structure": f"S{n}", "Stress factor": 1.1} for n in range(6)]
    before = [WELD_CRACK_LIVES(*arguments(crack))[1][-1] for crack in cracks]
    worse = [
        crack | {column: crack[column] * times, "Required years": safe * 1.001}
        for crack, safe in zip(cracks, before, strict=True)
    ]
    for row in assessed(*worse)["Cracks results"]:
        assert row["Status"] == "exceeds" or "overstated" in row["Note"]
        assert row["Status"] != "ok"


@pytest.fixture(scope="module")
def template():
    return worked("cracks")


@pytest.mark.parametrize(
    ("cracks", "expected"),
    [
        ([CRACK], ["ok"]),
        ([CRACK | {"Scatter factor": 20}], ["exceeds"]),
        ([CRACK | {"Years in service": None}], ["incomplete"]),
        ([CRACK | {"Years in service": 2012}], ["incomplete"]),
        ([CRACK | {"Limit depth": 3, "Stress range": None}], ["incomplete"]),
        ([CRACK, CRACK | {"Crack": "b", "Depth": 3}], ["incomplete"] * 2),
        ([SHALLOW | {"Stress range": 60, "Required years": 10}], ["incomplete"]),
        ([SHALLOW | {"Stress range": 40, "Required years": 5}], ["ok"]),
    ],
)
def test_the_template_is_green_only_where_the_table_is(template, cracks, expected):
    book = opened(template, formulas=True)
    sheet = book.active
    top = int(sheet.print_title_rows.split("$")[-1])
    headers = [str(cell.value).split(",")[0].split(" (")[0] for cell in sheet[top]]
    for number, crack in enumerate([*cracks, {}][:2], top + 1):
        for place, header in enumerate(headers[: headers.index("Structure")], 1):
            sheet.cell(number, place).value = crack.get(header)
    result = recalc(saved(book))
    shown = opened(result.output)[sheet.title]
    place = headers.index("Status") + 1
    assert [shown.cell(top + 1 + n, place).value for n in range(len(cracks))] == expected
    assert [row["Status"] for row in result["Cracks results"]] == expected
    is_red = shown["A3"].value.startswith("EXCEEDS.")
    assert is_red == any(row["Exceeds"] for row in result["Cracks results"])
