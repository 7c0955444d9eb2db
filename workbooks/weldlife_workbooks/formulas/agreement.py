"""Whether a formula's value is the one that the file stores."""

import math
from typing import Any

from weldlife.messages import message, verbatim
from weldlife_workbooks.files.sheet import NO_STORED_VALUE, Unreadable

_DIGITS = 1e-9
"""Programs differ in the last digits, and a spreadsheet takes a tiny difference for 0."""
_MILLISECOND = 1 / 86_400_000


def same(stored: Any, fresh: Any) -> bool:
    if stored is NO_STORED_VALUE or isinstance(stored, bool) != isinstance(fresh, bool):
        return False
    if isinstance(stored, int | float) and isinstance(fresh, int | float):
        return math.isclose(stored, fresh, rel_tol=1e-12)
    if isinstance(stored, str) and isinstance(fresh, str):
        return stored.replace(",", ".") == fresh.replace(",", ".")
    return bool(stored == fresh)


def contradicts(stored: Any, fresh: Any, is_time: bool) -> bool:
    """Whether they differ by more than two right programs would. A time is read to milliseconds."""
    if stored is NO_STORED_VALUE or same(stored, fresh):
        return False
    if isinstance(stored, int | float) and isinstance(fresh, int | float):
        least = _MILLISECOND if is_time else _DIGITS / 1000
        return not math.isclose(stored, fresh, rel_tol=_DIGITS, abs_tol=least)
    return not (isinstance(stored, Unreadable) and isinstance(fresh, Unreadable))


def shown(value: Any) -> str:
    if isinstance(value, Unreadable):
        return value.error
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, str):
        return message("formula-quoted", '"{text}"', text=value[:60])
    return verbatim("{number:.12g}", number=value)
