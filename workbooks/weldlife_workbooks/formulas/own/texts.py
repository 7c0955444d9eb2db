"""Functions that must know the case of letters other than Latin ones."""

import re
from typing import Any

from weldlife_workbooks.formulas.own.values import Caller, CellError, for_each, number, wildcards


def _text(value: Any) -> str:
    return str(value).upper() if type(value) is bool else value or ""


def lower(_: Caller, text: Any) -> Any:
    return for_each(lambda cell: _text(cell).lower(), text)


def upper(_: Caller, text: Any) -> Any:
    return for_each(lambda cell: _text(cell).upper(), text)


def search(_: Caller, wanted: Any, within: Any, start: Any = 1) -> Any:
    def place(wanted: Any, within: Any, start: Any) -> float:
        part, text, first = _text(wanted).lower(), _text(within).lower(), int(number(start))
        found = (wildcards(part) or re.compile(re.escape(part))).search(text, max(first - 1, 0))
        if not found or not 1 <= first <= len(text):
            raise CellError("#VALUE!")
        return found.start() + 1.0

    return for_each(place, wanted, within, start)
