"""Whether a formula's value is the one that the file stores."""

import math
from datetime import date, datetime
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
    if isinstance(value, date):
        return verbatim("{day}", day=value.date() if isinstance(value, datetime) else value)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, str):
        return message("formula-quoted", '"{text}"', text=value[:60])
    return verbatim("{number:.12g}", number=value)


def dispute(cell: str, stored: str, fresh: str) -> str:
    return message(
        "formula-disputed",
        "the file stores {stored} in {cell}, but its formula gives {fresh}, which is "
        "used. Recalculate the workbook in your spreadsheet and save it",
        stored=stored,
        fresh=fresh,
        cell=cell,
    )


def unconfirmed(cause: str, cell: str, stored: str, fresh: str) -> str:
    """For a formula that counts only if the stored value confirms it."""
    return message(
        "formula-unconfirmed",
        "{cause}. The file stores {stored} in {cell}, and weldlife gets {fresh}: recalculate the "
        "workbook in your spreadsheet and save it, or type the value",
        cause=cause,
        stored=stored,
        fresh=fresh,
        cell=cell,
    )
