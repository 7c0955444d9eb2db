"""Safe years count from the day of the measurement."""

from datetime import date, datetime, timedelta

import pytest
from pytest import approx

from support import tight_growth
from support.books import recalc
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.tables.kinds.cracks import CRACK_RESULTS

CRACK = {
    "Structure": "Boom",
    "Crack": "a",
    "Kind": "surface",
    "Initial depth": 1.5,
    "Initial half-length": 25,
    "Depth": 3,
    "Thickness": 40,
    "Stress range": 30,
    "Years in service": 12,
}
MEASURED = datetime(2005, 3, 1)
DATED = CRACK | {"Assessment date": MEASURED}


def rows_on(day, *cracks, above=()):
    header = list(dict.fromkeys(key for crack in cracks for key in crack))
    rows = [*above, header, *([crack.get(key) for key in header] for crack in cracks)]
    return recalc(rows, settings=Settings(as_of=day))["Cracks results"]


@pytest.mark.parametrize(
    ("crack", "above"), [(DATED, ()), (CRACK, (["Assessment date", MEASURED], []))]
)
def test_safe_years_that_ran_out_long_ago_exceed(crack, above):
    served, whole = (tight_growth.grow("surface", 30, 1.5, 25, 40, depth=d)[0] for d in (3.1, 32))
    safe = 12 * (whole - served) / served / 2
    due, today = MEASURED + timedelta(days=safe * 365.25), datetime(2024, 5, 17)
    (row,) = rows_on(today.date(), crack, above=above)
    assert (row["Status"], row["Due"]) == ("exceeds", "overdue")
    assert row["Safe years"] == approx(safe, rel=1e-3)
    assert str(row["Due date"])[:7] == f"{due:%Y-%m}" == "2012-09"
    assert row["Days left"] == approx((due - today).days, abs=3)


@pytest.mark.parametrize(
    ("today", "required", "status", "due"),
    [
        (date(2009, 6, 14), 3, "ok", "later"),
        (date(2009, 12, 14), 3, "exceeds", "later"),
        (date(2012, 7, 14), 0, "ok", "soon"),
        (date(2012, 10, 14), 0, "exceeds", "overdue"),
        (date(2001, 10, 14), 9, "exceeds", "later"),
    ],
)
def test_what_is_left_today_is_compared_with_the_required_years(today, required, status, due):
    (row,) = rows_on(today, DATED | {"Required years": required})
    assert (row["Exceeds"], row["Due"]) == (status == "exceeds", due)


def test_without_a_date_the_note_says_what_the_years_count_from():
    (row,) = rows_on(date(2024, 5, 17), CRACK)
    assert row["Status"] == "ok"
    assert not row["Due date"]
    assert "the years count from the measurement" in row["Note"]


def test_a_date_in_the_future_is_doubted():
    (row,) = rows_on(None, CRACK | {"Assessment date": datetime.now() + timedelta(days=40)})
    assert row["Status"] == "incomplete"
    assert "J2: the Assessment date is in the future" in row["Note"]


def test_a_structure_takes_its_earliest_date_and_none_of_several_others():
    later = DATED | {"Crack": "b", "Assessment date": datetime(2023, 8, 9)}
    first, second, other = rows_on(date(2024, 5, 17), DATED, later, CRACK | {"Structure": "Jib"})
    assert [row["Status"] for row in (first, second, other)] == ["exceeds", "exceeds", "incomplete"]
    assert "the earliest is used" in second["Note"]
    assert "unclear" in other["Note"]


def test_an_unreadable_date_is_never_ok():
    (in_row,) = rows_on(None, CRACK | {"Assessment date": "last spring"})
    (titled,) = rows_on(None, CRACK, above=(["Assessment date", "last spring"], []))
    assert (in_row["Status"], titled["Status"]) == ("error", "incomplete")


def test_the_action_names_the_date():
    row = {"Safe years": 7.57, "Required years": 0, "Due date": "2012-09-25", "Due": "overdue"}
    _, reason = CRACK_RESULTS.section.action(row | {"Exceeds": True})
    assert reason == "the safe years ran out on 2012-09-25"
    assert reason.of("ru") == "безопасный ресурс истёк 25.09.2012"
