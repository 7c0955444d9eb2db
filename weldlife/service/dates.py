"""From years to dates, and how urgent a date is. A day is its ordinal, and NaN is no day."""

from datetime import date

import numpy as np
from numpy.typing import ArrayLike

from weldlife.numerics import FloatArray, floats

__all__ = [
    "DAYS_IN_YEAR",
    "LATER",
    "OVERDUE",
    "SOON",
    "TIME_ZONES",
    "WARN_DAYS",
    "as_dates",
    "day_after",
    "urgency",
    "years_between",
]

DAYS_IN_YEAR = 365.25
_DAY_ZERO = np.datetime64("0001-01-01") - 1
WARN_DAYS = 180
TIME_ZONES = 1
"""Days, by which the inspector's date may be ahead of the computer's."""
OVERDUE, SOON, LATER = "overdue", "soon", "later"

_FARTHEST_YEARS = 1000
_FIRST_DAY = date(1904, 1, 1).toordinal()
"""The first that every spreadsheet can show."""


def years_between(first_day: ArrayLike, last_day: ArrayLike) -> FloatArray:
    """Time between two days, years: (last − first)/365.25.

    Source: ours; a year has 365.25 days.
    Range: any day; NaN gives NaN.

    Args:
        first_day: earlier day, as its ordinal.
        last_day: later day, as its ordinal.
    """
    return (floats(last_day) - floats(first_day)) / DAYS_IN_YEAR


def day_after(day: ArrayLike, years: ArrayLike) -> FloatArray:
    """Day during which so many years are up: ⌊day + 365.25·years⌋.

    Source: ours; a year has 365.25 days.
    Range: any day; NaN gives NaN.

    Args:
        day: first day, as its ordinal.
        years: time after it, years.

    >>> as_dates(day_after([date(2015, 3, 17).toordinal()], 5))
    [datetime.date(2020, 3, 16)]
    """
    return np.floor(floats(day) + floats(years) * DAYS_IN_YEAR + 1e-6)


def anniversary(day: ArrayLike, years: ArrayLike) -> FloatArray:
    """The day so many years later by the calendar, if they are whole months; else `day_after`.

    A day that the later month lacks becomes its last day.
    """
    day, years = np.broadcast_arrays(floats(day), floats(years))
    months, result = np.round(12 * years), day_after(day, years)
    whole = (np.abs(12 * years - months) < 1e-6) & (np.abs(result) < date.max.toordinal())
    start = _DAY_ZERO + day[whole].astype(int)
    month = start.astype("datetime64[M]")
    later = month + months[whole].astype(int)
    last = (later + 1).astype("datetime64[D]") - 1
    result[whole] = (np.minimum(later + (start - month), last) - _DAY_ZERO).astype(float)
    return result


def as_dates(days: FloatArray, today: float = np.nan) -> list[date | None]:
    """The dates of days.

    Source: ours; a year has 365.25 days.
    Range: from 1904 on, which every spreadsheet can show, and within 1,000 years of `today`;
        otherwise None.

    Args:
        days: days, as ordinals.
        today: day of the assessment, as its ordinal; NaN for no limit around it.
    """
    too_far = np.abs(years_between(today, days)) >= _FARTHEST_YEARS
    shown = (days >= _FIRST_DAY) & (days <= date.max.toordinal()) & ~too_far
    return [
        date.fromordinal(day) if day else None
        for day in np.where(shown, days, 0).astype(int).tolist()
    ]


def urgency(days_left: ArrayLike, warn_days: float = WARN_DAYS) -> list[str]:
    """Whether each date is "overdue", "soon" or "later". It is overdue from the day after it.

    Source: ours.
    Range: any number of days; without a date, the text is empty.

    Args:
        days_left: time until the date, days; NaN for no date.
        warn_days: time before a date from which it is "soon", days.

    >>> urgency([-1, 0, 180, 181, np.nan])
    ['overdue', 'soon', 'soon', 'later', '']
    """
    days = floats(days_left)
    cases = [days < 0, days <= warn_days, days > warn_days]
    return list(np.select(cases, [OVERDUE, SOON, LATER], "").tolist())
