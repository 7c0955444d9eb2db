"""Number formats of result columns, and the same as plain text."""

from datetime import date, datetime
from typing import Any

from weldlife.messages import ENGLISH, Message, local_date, local_number, message, verbatim, worded
from weldlife.released import keep_names

keep_names(__name__)

# Units are shown by the format, so that the headers stay plain names.
TEXT = "General"
WHOLE = "0"
PLAIN = "0.0##"
FACTOR = "0.00"
FINE = "0.0000"
SCIENTIFIC = "0.0000E+00"
PROBABILITY = "[=0]0;[<0.01]0.00E+00;0.0000"
PERCENT = "0.0%"
MPA = '0.0" MPa"'
MPA_OR_ANY = '[>=1E+98]"∞";0.0" MPa"'
MM = '0.00#" mm"'
CYCLES = '[>=1E+98]"∞";[>=10000000000]0.00E+00;#,##0'
YEARS = '[>=1E+98]"∞";[>=100000]0.0E+00;0.0'
FINE_YEARS = '[>=1E+98]"∞";[>=100000]0.0E+00;0.00'
MARGIN = '[>=1E+98]"∞";0.00'
TRUTH = "General;General"
"""Of a column of True, False and None. It shows as General does."""
DATE = "yyyy\\-mm\\-dd"

_FARTHEST_PRINTED = 36_525
"""Days."""
_INFINITE = '[>=1E+98]"∞"'
YES, NO = message("truth-yes", "yes"), message("truth-no", "no")
_UNITS = {MPA: message("unit-mpa", "MPa"), MM: message("unit-mm", "mm")}
_UNITS[MPA_OR_ANY] = _UNITS[MPA]
_PATTERNS = {
    WHOLE: "{:.0f}",
    FACTOR: "{:.2f}",
    MARGIN: "{:.2f}",
    FINE: "{:.4f}",
    PROBABILITY: "{:.3g}",
    PERCENT: "{:.1%}",
    MPA: "{:.1f}",
    MPA_OR_ANY: "{:.1f}",
    MM: "{:.2f}",
    CYCLES: "{:,.0f}",
    YEARS: "{:.1f}",
    FINE_YEARS: "{:.2f}",
}


def in_sheet(number_format: str, language: str) -> str:
    """A format with its unit, or its order of day and month, in a language."""
    if number_format == DATE:
        return message("notation-date-in-cells", "yyyy\\-mm\\-dd").of(language)
    if number_format == TRUTH:  # under any other format, LibreOffice shows 1 and 0
        return TEXT
    if unit := _UNITS.get(number_format):
        number_format = number_format.replace(unit, unit.of(language))
    return _keeping_the_minus(number_format)


def _keeping_the_minus(number_format: str) -> str:
    """LibreOffice shows a minus only in a format's first section, so ordinary numbers go there."""
    if not number_format.startswith(_INFINITE):
        return number_format
    *large, ordinary = number_format.split(";")[1:]
    if not large:
        return f'[<1E+98]{ordinary};"∞"'
    limit, scientific = large[0].removeprefix("[>=").split("]")
    return f"[<{limit}]{ordinary};{_INFINITE};{scientific}"


def moment(time: datetime) -> Message:
    """A time in UTC, to the second."""
    return verbatim("{day} {time} UTC", day=time.date(), time=f"{time:%H:%M:%S}")


def is_far(day: date | None, today: date) -> bool:
    """Whether a day is too far ahead to be printed. None stands for one that never comes."""
    return day is None or (day - today).days > _FARTHEST_PRINTED


def day_ahead(day: date | None, today: date) -> Message:
    """A day as it is printed. None stands for one that never comes."""
    if is_far(day, today):
        return message("date-far", "over 100 years")
    return verbatim("{day}", day=day)


def shown(value: Any, number_format: str, language: str = ENGLISH) -> str:
    """A value as text, much as a sheet shows it."""
    if value is None or value != value:
        return ""
    if isinstance(value, bool):
        return (YES if value else NO).of(language)
    if isinstance(value, date):
        return local_date(value, language)
    if not isinstance(value, int | float):
        return worded(value, language)
    if value >= 1e98:
        return "∞"
    if value >= 1e10:
        return local_number(f"{value:.2e}", language)
    number = _PATTERNS.get(number_format, "{:.4g}").format(value).replace(",", "\u00a0")
    unit = _UNITS.get(number_format)
    return local_number(number, language) + (f"\u00a0{unit.of(language)}" if unit else "")
