"""The sheets of the growth and cracks templates say what their result sheets say."""

from datetime import date, datetime, time, timedelta

import pytest
from pytest import approx

from support.books import opened, recalc, saved
from support.templates import worked
from weldlife_workbooks.templates import TEMPLATES


def ago(days):
    return datetime.combine(date.today() - timedelta(days), time())


FIRST = {"crack": "a", "date": ago(385), "depth": 3, "thickness": 16, "kind": "surface"}
FIRST |= {"limit_depth": 12.7}
LAST = {"crack": "a", "date": ago(20), "depth": 4, "length": 20}
THROUGH = {"kind": "through", "depth": None, "length": 17, "width": 300}
THROUGH |= {"limit_depth": None, "limit_length": 200}
STEEL = {"max_stress": 200, "toughness": 90, "yield_strength": 355, "ultimate_strength": 510}
LOAD = {"stress_range": 40, "cycles_per_year": 2e5, "material": "sea water"}
CASES = {
    "plain": ([FIRST, LAST], "ok"),
    "gaps, any order": ([{}, LAST, {}, FIRST | {"crack": "A "}], "ok"),
    "third date": ([FIRST, LAST, LAST | {"date": ago(700), "depth": 2.3, "length": None}], "ok"),
    "no kind": ([FIRST | {"kind": None}, LAST], "exceeds"),
    "kind in the last row": ([FIRST | {"kind": None}, LAST | {"kind": "поверхностная"}], "ok"),
    "through": ([FIRST | THROUGH, LAST | {"depth": None}], "ok"),
    "unlimited": (
        [FIRST | THROUGH | {"width": None, "limit_length": None}, LAST | {"depth": None}],
        "incomplete",
    ),
    "edge": (
        [FIRST | {"kind": "edge", "thickness": 90, "limit_depth": 50}, LAST | {"length": None}],
        "ok",
    ),
    "one date and a load": ([FIRST | LAST | LOAD], "ok"),
    "fracture": ([FIRST | STEEL | {"stress_relieved": "yes", "required_years": 0}, LAST], "ok"),
    "brittle": ([FIRST | STEEL | {"toughness": 45}, LAST], "exceeds"),
    "short": ([FIRST, LAST | {"required_years": 3}], "exceeds"),
    "scatter": ([FIRST | {"scatter_factor": 5, "bending_share": 0.4}, LAST], "exceeds"),
    "overdue": ([FIRST | {"longest_interval": 0.04}, LAST], "exceeds"),
    "shrinks": ([FIRST | {"depth": 4.3}, LAST], "incomplete"),
    "future": ([FIRST, LAST | {"date": ago(-9)}], "incomplete"),
    "one date": ([FIRST | LAST], "error"),
    "no depth": ([FIRST, LAST | {"depth": None}], "error"),
    "no date": ([FIRST, LAST, {"crack": "a", "tolerance": 0.2}], "error"),
    "no thickness": ([FIRST | {"thickness": None}, LAST], "error"),
    "two thicknesses": ([FIRST, LAST | {"thickness": 18}], "error"),
    "two kinds": ([FIRST, LAST | {"kind": "toe"}], "error"),
    "zero": ([FIRST | {"limit_depth": 0}, LAST], "error"),
    "negative years": ([FIRST | {"required_years": -2}, LAST], "error"),
    "unknown law": ([FIRST | {"material": "lost"}, LAST], "error"),
}


def typed(name, rows):
    """The template with these rows in place of its example."""
    book = opened(worked(name), formulas=True)
    top = int(book.active.print_title_rows.split("$")[-1])
    for number, row in enumerate([*rows, {}, {}], top + 1):
        for place, column in enumerate(TEMPLATES[name].listing.inputs, 1):
            book.active.cell(number, place).value = row.get(column.key)
    return saved(book)


def summary(book):
    rows = book.worksheets[0].iter_rows(9, 19, values_only=True)
    return {label: next((v for v in rest if v not in (None, "")), None) for label, *rest in rows}


def test_the_example_has_the_years_of_a_toe_crack():
    shown = summary(opened(worked("growth")))
    assert (shown["Remaining years"], shown["Status"]) == (approx(1.82, abs=0.005), "exceeds")


@pytest.mark.parametrize(("rows", "status"), CASES.values(), ids=CASES)
def test_the_growth_sheet_agrees_with_its_result_sheet(rows, status):
    result = recalc(typed("growth", rows))
    shown, (found,) = summary(opened(result.output)), result["Growth results"]
    assert (shown["Status"], found["Status"]) == (status, status)
    assert shown["Notes"] not in (None, "—")
    if status != "error":
        for key in ("Remaining years", "Safe years", "Critical depth", "Critical length"):
            assert shown[key] == ("—" if found[key] is None else approx(found[key]))
        for key in ("Next inspection", "Limited by"):
            assert shown[key] == found[key]


@pytest.mark.parametrize(
    ("rows", "status", "note"),
    [
        ([FIRST, LAST, FIRST | {"crack": "b"}], "incomplete", "more than one crack"),
        ([FIRST, LAST | {"crack": None}], "error", "Measurements row"),
        ([], None, ""),
    ],
)
def test_the_growth_sheet_gives_no_years_unless_its_rows_are_one_crack(rows, status, note):
    shown = summary(opened(recalc(typed("growth", rows)).output))
    assert (shown["Status"], shown["Safe years"]) == (status, "—")
    assert note in (shown["Notes"] or "")


def test_libreoffice_gives_the_same_verdicts(libreoffice):
    books = libreoffice.recalculate(*(typed("growth", rows) for rows, _ in CASES.values()))
    assert [summary(book)["Status"] for book in books] == [s for _, s in CASES.values()]


@pytest.mark.parametrize(
    ("kind", "sizes", "status"),
    [
        ("toe", (1, 4, 9, 20), "ok"),
        ("edge", (2, 0, 22, 50), "ok"),
        ("through", (0, 6, 18, 12), "ok"),
        ("toe", (1, 4, 15.95, 20), "exceeds"),
    ],
)
def test_the_cracks_sheet_takes_every_kind(kind, sizes, status):
    keys = "initial_depth", "initial_half_length", "depth", "thickness"
    row = dict(zip(keys, sizes, strict=True)) | {"crack": "a", "kind": kind, "limit_depth": None}
    row |= {"stress_range": 70, "years": 30, "required_years": 0.05}
    if kind == "through":
        row["limit_depth"] = 60
    result = recalc(typed("cracks", [row]))
    sheet = opened(result.output).worksheets[0]
    top = int(sheet.print_title_rows.split("$")[-1])
    shown = dict(zip(*sheet.iter_rows(top, top + 1, values_only=True), strict=True))
    (found,) = result["Cracks results"]
    assert (shown["Status"], found["Status"]) == (status, status)
    assert shown["Safe years"] == approx(found["Safe years"])
