"""Dates typed as text, read alike in every locale: `17/03/2012`, `March 8 2025`, `8 марта 2025 г.`

A date is read only if it can mean one day. A year needs its four digits.
"""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from enum import Flag, auto

from weldlife.messages import Message, message
from weldlife_workbooks.tables.spelling import plain

_MONTHS = (
    *("january январь января", "february февраль февраля", "march март марта"),
    *("april апрель апреля", "may май мая", "june июнь июня", "july июль июля"),
    *("august август августа", "september сентябрь сентября", "october октябрь октября"),
    *("november ноябрь ноября", "december декабрь декабря"),
)
_MONTH_NUMBERS = {
    name[:length]: number
    for number, names in enumerate(_MONTHS, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
}
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_TIME = r"(?:(?:t|,? )(?:[01]?\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d+)?)?(?: ?[ap]m|z)?)?"
_DAY, _YEAR = r'[«"]?(?P<day>\d\d?)[»"]?(?:st|nd|rd|th)?', r"(?P<year>[12]\d{3})"
_NAME, _GAP = r"(?P<month>[^\W\d_]{3,})", r"[ ,./-]{0,3}"
_FORMS = [
    re.compile(rf"'?{_WEEKDAY}{form}(?: ?(?:г|года?))?\.?{_TIME}")
    for form in (
        rf"{_YEAR}(?P<mark>[./-])(?P<month>\d\d?)(?P=mark){_DAY}",
        rf"(?P<first>\d\d?)(?P<mark>[./-]) ?(?P<second>\d\d?)(?P=mark) ?{_YEAR}",
        rf"{_DAY}(?: of)?{_GAP}{_NAME}{_GAP}{_YEAR}",
        rf"{_NAME}{_GAP}{_DAY}[ ,./-]{{1,3}}{_YEAR}",
        rf"{_YEAR}{_GAP}{_NAME}{_GAP}{_DAY}",
    )
]
_HAS_YEAR = re.compile(r"[12]\d{3}")


class Order(Flag):
    """The orders of day and month that a column's dates show."""

    UNKNOWN = 0
    DAY_FIRST = auto()
    MONTH_FIRST = auto()
    BOTH = DAY_FIRST | MONTH_FIRST


def is_date(text: str) -> bool:
    """Whether a text is a date in some order of day and month."""
    return bool(_readings(text))


def order_of(cells: Iterable[object]) -> Order:
    """17/03/2012 shows that the day stands first. 05/04/2012 shows nothing."""
    order = Order.UNKNOWN
    for cell in set(cells):
        if isinstance(cell, str) and len(readings := _readings(cell)) == 1:
            order |= next(iter(readings))
    return order


def read(text: str, order: Order) -> date | Message:
    """The day that a text means in a column of this order, or why it cannot be told.

    >>> read("05/04/2012", order_of(["03/17/2012"]))
    datetime.date(2012, 5, 4)
    """
    readings = _readings(text)
    if not readings:
        return not_a_date(text.strip())
    if Order.UNKNOWN in readings:
        return readings[Order.UNKNOWN]
    if len(readings) > 1 and re.search(r"\d\. ?\d\d?\. ?\d{4}", text):
        order |= Order.DAY_FIRST  # as everywhere that dates are written with dots
    if order is Order.BOTH:
        return message(
            "value-date-both-orders",
            '"{text}" is in a column where some dates start with the day and others with the '
            "month: write them as 2025-03-31 or 31.03.2025",
            text=text.strip(),
        )
    if len(readings) == 1:
        return next(iter(readings.values()))
    return readings.get(order) or not_a_date(text.strip())


def not_a_date(shown: str) -> Message:
    return message(
        "value-not-a-date",
        '"{text}" is not a certain date: enter a date, or write 2025-03-31 or 31.03.2025',
        text=shown,
    )


def may_be_swapped(cells: list[object]) -> list[bool]:
    """The dates that a spreadsheet may have read in the wrong order.

    One that expects the month first leaves 17/03/2012 as text, but makes 4 May of 05/04/2012.
    Its sign is a column where only the days above the 12th are text.
    """
    distinct = set(cells)
    days = [cell.day for cell in distinct if isinstance(cell, date)]
    texts = [cell for cell in distinct if isinstance(cell, str)]
    has_sign = (
        0 < max(days, default=0) <= 12
        and bool(order_of(texts))
        and all(len(_readings(text)) < 2 for text in texts)
    )
    return [has_sign and isinstance(cell, date) and cell.day != cell.month for cell in cells]


def _readings(text: str) -> dict[Order, date]:
    """The days that a text may mean, by the order that each needs."""
    if not _HAS_YEAR.search(text):
        return {}
    text = " ".join(plain(text).lower().split())
    match = next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)
    if not match:
        return {}
    if "first" in match.groupdict():
        first, second = int(match["first"]), int(match["second"])
        options = {Order.DAY_FIRST: (second, first), Order.MONTH_FIRST: (first, second)}
        if first == second:
            options = {Order.UNKNOWN: (first, first)}
    else:
        name = match["month"]
        month = int(name) if name.isdecimal() else _MONTH_NUMBERS.get(name, 0)
        options = {Order.UNKNOWN: (month, int(match["day"]))}
    readings = {}
    for order, (month, day) in options.items():
        with suppress(ValueError):
            readings[order] = date(int(match["year"]), month, day)
    return readings
