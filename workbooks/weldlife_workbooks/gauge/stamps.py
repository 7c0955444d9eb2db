"""Time stamps as seconds."""

import math
import re
import warnings
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import Any

import numpy as np

from weldlife.numerics import FloatArray
from weldlife_workbooks.tables import text_dates

DAY = 86_400
_EPOCH = datetime(1970, 1, 1)
_CLOCK = re.compile(
    r"(?<![\d:])(?:(\d+):)?(\d\d?):(\d\d?(?:[.,]\d+|:\d{3})?)(?![\d:]) ?([AP]M)? ?"
    r"(?:Z|UTC|GMT|MSK|МСК)? ?(?:([-+]\d\d):?(\d\d)?$)?",
    re.IGNORECASE,
)
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)[T_ -](\d\d):?(\d\d):?(\d\d.*)")
_DOTTED_CLOCK = re.compile(r"(?<=\d[ _T])(\d\d)([-.])(\d\d)\2(\d\d(?:[.,]\d+)?)$")
_IN_FIGURES = re.compile(r"(\d{1,4})([-./])(\d\d?)\2(\d{1,4})")
_SHORT_YEAR = re.compile(r"^(\d\d?\W*[^\W\d]{3,}\W*)(\d\d)$")
_ISO = re.compile(rb"\d{4}-\d\d-")
_SAFE_CAST = 480
"""NumPy casts over 500 texts to dates without the interpreter's lock. A warning or an error there,
such as for a time zone or a bad stamp, ends the process."""


def stamp(cell: Any) -> float:
    """The seconds of a date, a time of day, or both. NaN for anything else."""
    if isinstance(cell, timedelta):
        return cell.total_seconds()
    if not isinstance(cell, str | date | time) or len(text := str(cell).strip()) > 60:
        return math.nan
    if compact := _COMPACT.fullmatch(text):
        text = compact.expand(r"\1-\2-\3 \4:\5:\6")
    if ":" not in text:
        text = _DOTTED_CLOCK.sub(r"\1:\3:\4", text)
    clock = _CLOCK.search(text)
    if not clock:
        return _day(text, False)
    hour, minute, second, half, zone, zone_minutes = clock.groups("")
    day = f"{text[: clock.start()].rstrip('T_-')} {text[clock.end() :]}".strip(" ,")
    if not hour and (day or second.isdigit()):  # hours and minutes
        hour, minute, second = minute, re.split(r"\D", second)[0], "0"
    hours = int(hour or 0)
    if half:
        hours = hours % 12 + (12 if half.upper() == "PM" else 0)
    seconds = 3600 * hours + 60 * int(minute) + float(second.replace(",", ".").replace(":", "."))
    if zone:
        seconds -= 3600 * int(zone) + 60 * int(zone[0] + (zone_minutes or "0"))
    return seconds + (_day(day, bool(half)) if day else 0)


@lru_cache(maxsize=256)
def _day(text: str, has_am_or_pm: bool) -> float:
    text = " ".join(text.lower().split()).removesuffix(".").removesuffix("г").strip()
    if figures := _IN_FIGURES.fullmatch(text):
        first, mark, middle, last = figures.groups()
        year, day = (first, last) if len(first) == 4 else (last, first)
        month = int(middle)
        if len(first) < 4 and ((mark == "/" and has_am_or_pm and int(day) <= 12) or month > 12):
            day, month = middle, int(day)
    else:
        named = text_dates.read(_SHORT_YEAR.sub(r"\g<1>20\2", text), text_dates.Order.UNKNOWN)
        return (named - _EPOCH.date()).total_seconds() if isinstance(named, date) else math.nan
    try:
        whole_year = int(year) if len(year) == 4 else 2000 + int(year)
        return (datetime(whole_year, month, int(day)) - _EPOCH).total_seconds()
    except ValueError:
        return math.nan


def moments(cells: list[Any]) -> FloatArray:
    """A column of time: plain numbers as they are, stamps in seconds. NaN for anything else."""

    def moment(cell: Any) -> float:
        try:
            return float(cell.replace(",", ".") if isinstance(cell, str) else cell)
        except (ValueError, TypeError, OverflowError):
            return stamp(cell)

    values = np.array([moment(cell) for cell in cells], float)
    return np.where(np.abs(values) < 1e30, values, np.nan)


def of_bytes(texts: np.ndarray) -> FloatArray:
    """As `moments`, but fast for ISO stamps."""
    if _ISO.match(texts[0]):
        with suppress(ValueError, OverflowError), warnings.catch_warnings(action="ignore"):
            starts = range(0, len(texts), _SAFE_CAST)
            dates = np.concatenate([texts[i : i + _SAFE_CAST].astype("M8[us]") for i in starts])
            return (dates - np.datetime64(0, "us")) / np.timedelta64(1, "s")
    return moments([text.decode("latin-1") for text in texts.tolist()])
