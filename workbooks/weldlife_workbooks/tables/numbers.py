"""Numbers written as text: `70,5`, `2 000 000`, `2·10^6`, `5 %`, `FAT 71`."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from weldlife.messages import message, verbatim
from weldlife_workbooks.tables.spelling import plain
from weldlife_workbooks.tables.text_dates import is_date

_NUMBER = re.compile(
    r"""(?P<prefix>[^\W\d]+[ =:-]*?)??\s*(?P<sign>[+-]?)\s*
    (?:(?P<power>10\s*(?:\^|\*\*)\s*[+-]?\d+)
      |(?P<digits>[0-9](?:[0-9.,'’ ]*[0-9])?[.,]?|[.,][0-9]+)
       (?:\s*[eEеЕ]\s*(?P<exponent>[+-]?\d+)
         |\s*[·⋅∙•×xXхХ*]\s*10\s*(?:\^|\*\*)\s*\(?(?P<times>[+-]?\d+)\)?)?)
    \s*(?P<unit>(?:[^\W\d_]|[%/]).*)?""",
    re.VERBOSE,
)
_PLUS_MINUS = r"(?:±|\+ ?/? ?-)"
_AMPLITUDE = re.compile(rf"{_PLUS_MINUS}\s*(?=[0-9.,])")
_OF_AMPLITUDES = re.compile(rf"{_PLUS_MINUS}(?!\s*[0-9])")
_EITHER = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_FORMS = {
    mark: re.compile(
        rf"(?:[0-9]*|[1-9][0-9]{{0,2}}([{groups}])[0-9]{{3}}(?:\1[0-9]{{3}})*)(?:[{mark}][0-9]*)?"
    )
    for mark, groups in ((".", ",'’ "), (",", ".'’ "))
}


class NotANumberError(ValueError):
    pass


def not_a_number(text: str) -> NotANumberError:
    return NotANumberError(
        message("value-not-a-number", '"{text}" is not a number', text=text[:40])
    )


@dataclass(frozen=True)
class Written:
    """A number with the words that stood before and after it."""

    value: float
    prefix: str = ""
    unit: str = ""


def decimal_mark(texts: Iterable[str]) -> str:
    """The decimal mark on which all the unambiguous numbers agree, if there is one."""
    marks: set[str] = set()
    for text in texts:
        if ("." in text or "," in text) and (match := _NUMBER.fullmatch(plain(text).lstrip("±"))):
            possible = [m for m, form in _FORMS.items() if form.fullmatch(match["digits"] or "")]
            marks.update(possible if len(possible) == 1 else ())
    return marks.pop() if len(marks) == 1 else ""


def after_plus_minus(text: str) -> str:
    """What follows the sign of an amplitude such as ±45; empty for any other text."""
    sign = _AMPLITUDE.match(plain(text).lstrip("'"))
    return sign.string[sign.end() :] if sign else ""


def heads_amplitudes(header: str) -> bool:
    """Whether a header has a ± for its cells, and not for a number of its own."""
    return bool(_OF_AMPLITUDES.search(plain(header)))


def looks_numeric(text: str) -> bool:
    return plain(text).lstrip("+-±/<>≤≥~≈.,( ")[:1].isdigit()


def is_figure(cell: object) -> bool:
    """Whether a cell holds a number or a date, even as text."""
    return not isinstance(cell, str) or looks_numeric(cell) or is_date(cell)


def mostly_numbers(cells: list[object]) -> bool:
    return 2 * sum(map(is_figure, cells)) >= len(cells) > 0


def parse(text: str, mark: str = "") -> Written:
    """Read a number. `mark` is the decimal mark, if known: only `1,234` and `1.234` need it."""
    match = _NUMBER.fullmatch(plain(text))
    if not match or (match["prefix"] and match["sign"] and match["prefix"][-1].isalpha()):
        raise not_a_number(text)
    if match["power"]:
        digits, exponent = "1", re.split(r"[\^*\s]+", match["power"])[-1]
    else:
        digits, exponent = match["digits"], match["exponent"] or match["times"] or ""
        if not _EITHER.fullmatch(digits):
            mark = next((m for m, form in _FORMS.items() if form.fullmatch(digits)), "")
            if not mark:
                raise not_a_number(text)
        elif exponent:
            mark = digits[-4]
        elif not mark:
            whole, decimal = digits.replace(digits[-4], ""), digits.replace(",", ".")
            raise NotANumberError(
                message(
                    "value-ambiguous",
                    '"{text}" may mean {whole} or {decimal}: enter it as a number, or write '
                    "{whole} or {digits}0",
                    text=text[:40],
                    whole=whole,
                    decimal=verbatim("{number:.3f}", number=float(decimal)),
                    digits=digits,
                )
            )
        digits = re.sub(f"[^0-9{mark}]", "", digits).replace(",", ".")
    value = float(f"{match['sign']}{digits}e{exponent or 0}")
    if not math.isfinite(value):
        raise NotANumberError(message("value-too-large", '"{text}" is too large', text=text[:40]))
    return Written(value, (match["prefix"] or "").rstrip(" =:-"), match["unit"] or "")
