"""The rules for From and To, which periods and the rows of spectra share."""

from datetime import date

import numpy as np
from numpy.typing import ArrayLike

from weldlife.assessment.rows import Rows
from weldlife.messages import Message, message
from weldlife.numerics import BoolArray, FloatArray
from weldlife.service import dates

MOST_PERIODS = 1000
"""Of one node, or of one spectrum: monthly ones for 80 years."""
_EARLIEST, _LATEST = date(1800, 1, 1).toordinal(), date(2500, 1, 1).toordinal()
_YEARS_AS_DATES = date(1905, 1, 2).toordinal(), date(1905, 12, 30).toordinal()
"""What a cell with the format of a date makes of the numbers 1829 to 2191."""


def days_of(rows: Rows) -> tuple[FloatArray, FloatArray]:
    """Each row's first day, and the day after its last. A blank one is infinitely far."""
    start, last = rows.stated("start"), rows.stated("end")
    if rows.given("start").any() or rows.given("end").any():
        check_day(rows, "start")
        check_day(rows, "end")
        for i in np.flatnonzero(last < start).tolist():
            text = message(
                "period-reversed",
                "the period ends before it starts in {cell}",
                cell=rows.reference("start", i),
            )
            rows.fail(i, "end", text)
    return np.where(np.isnan(start), -np.inf, start), np.where(np.isnan(last), np.inf, last + 1)


def check_day(rows: Rows, key: str) -> None:
    day = rows.stated(key)
    is_a_year = (day >= _YEARS_AS_DATES[0]) & (day <= _YEARS_AS_DATES[1])
    rows.fail(
        (day < _EARLIEST) | (day > _LATEST) | is_a_year,
        key,
        message(
            "period-date-unlikely",
            "this date is unlikely. If it is a year in a cell with the format of a date, write "
            "the whole date",
        ),
    )


def is_about_now(end: ArrayLike, today: int) -> BoolArray:
    """Whether a To may only say how far the records reach, and not that a load has ended."""
    return np.abs(dates.years_between(today, end) + 0.5) <= 1.5


def overlap(rows: Rows, earlier: int) -> Message:
    return message(
        "period-overlap",
        "this period starts before the one in {cell} has ended. A year alone is 1 January in "
        "From, and 31 December in To",
        cell=rows.reference("end" if rows.given("end")[earlier] else "start", earlier),
    )


def too_many_periods() -> Message:
    return message(
        "period-too-many", "a load may have up to {most} periods: join some", most=MOST_PERIODS
    )
