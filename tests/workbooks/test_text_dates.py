"""Dates typed as text."""

from datetime import date, datetime

import pytest

from support.books import recalc
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.tables import text_dates

JOINTS = ["Node", "FAT", "Stress range", "Cycles per year"]
TODAY = Settings(as_of=date(2026, 2, 3))


def column(*texts):
    days = (text_dates.read(text, text_dates.order_of(texts)) for text in texts)
    return [day if isinstance(day, date) else day.code for day in days]


@pytest.mark.parametrize(
    "text",
    [
        "17/03/2012",
        "3/17/2012",
        "17-03-2012",
        "17.03.2012 г.",
        "2012.03.17",
        "March 17 2012",
        "Mar. 17th, 2012",
        "17-MAR-2012",
        "17Mar2012",
        "Saturday, 17 March 2012",
        "17th of March 2012",
        "2012-Mar-17",
        "«17» марта 2012 года",
        "17 мар. 2012",
        "17/03/2012 14:05",
        "3/17/2012 2:05:00 PM",
    ],
)
def test_a_text_that_can_mean_one_day_is_read(text):
    assert column(text) == [date(2012, 3, 17)]


@pytest.mark.parametrize(
    "text", ["05/04/2012", "17/03/12", "05-Apr-25", "March 2012", "31/02/2012", "Mast 8 2025"]
)
def test_any_other_is_refused(text):
    assert column(text, "8 March 2025")[0] == "value-not-a-date"


def test_one_date_settles_the_order_of_its_column():
    assert column("05/04/2012", "17/03/2012")[0] == date(2012, 4, 5)
    assert column("05/04/2012", "03/17/2012")[0] == date(2012, 5, 4)
    assert column("05.04.2012", "04/04/2012") == [date(2012, 4, 5), date(2012, 4, 4)]


def test_a_column_with_both_orders_is_refused():
    assert column("05/04/2012", "17/03/2012", "03/17/2012") == ["value-date-both-orders"] * 3
    assert column("05.04.2012", "03.13.2012")[0] == "value-date-both-orders"


def aged(*since):
    rows = [[f"N{i}", 71, 60, 9e4, day] for i, day in enumerate(since)]
    return recalc([[*JOINTS, "In service since"], *rows], settings=TODAY)


def test_a_table_gives_what_it_gives_with_real_dates():
    typed = aged("05/04/2012", "17/03/2012", "March 8 2015")
    real = aged(datetime(2012, 4, 5), datetime(2012, 3, 17), datetime(2015, 3, 8))
    assert (typed["Plan results"], typed.messages) == (real["Plan results"], {})


def test_a_date_that_the_spreadsheet_may_have_swapped_has_a_note():
    made = datetime(2012, 5, 4)
    assert text_dates.may_be_swapped([made, "17/03/2012"]) == [True, False]
    assert not any(text_dates.may_be_swapped([made, "17/03/2012", datetime(2012, 5, 24)]))
    beside_text, alone = (
        aged(*days)["Joints results"][0] for days in ([made, "17/03/2012"], [made])
    )
    assert beside_text["Note"] != alone["Note"]


@pytest.mark.parametrize(
    "label", [["Assessment date", "March 8 2025"], ["Assessment date: Mar 8, 2025"]]
)
def test_a_title_block_takes_a_date_that_starts_with_its_month(label):
    table = [[], [*JOINTS, "Years in service"], ["Boom", 71, 60, 9e4, 12]]
    typed = recalc([label, *table], settings=TODAY)
    real = recalc([["Assessment date", datetime(2025, 3, 8)], *table], settings=TODAY)
    assert (typed["Plan results"], typed.messages) == (real["Plan results"], {})
    assert typed["Plan results"][0]["Due date"]
