"""Words that would change an input: in a title, a footnote, a remark or a cell's comment."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from weldlife.messages import Message, in_every_language, message
from weldlife.service import codes
from weldlife.validity import MethodError
from weldlife_workbooks.tables import labels, titles
from weldlife_workbooks.tables.declaration import Column, TableKind
from weldlife_workbooks.tables.finder import Header
from weldlife_workbooks.tables.numbers import after_plus_minus, heads_amplitudes
from weldlife_workbooks.tables.reports import Report, reported
from weldlife_workbooks.tables.spelling import is_blank, plain

_LOAD = r"(?:stress|range|load|traffic|cycle|value|напряж|размах|нагруз|цикл|движени|значени)"
_RAISED = (
    r"(?:(?:multipl|increas|rais|scal|factor|uprat)\w*(?: \w+){0,4} by \d|doubled|tripled"
    r"|(?:умнож|увелич|повы[сш]|возрос|вырос)\w*(?: \w+){0,3} (?:на \d|в \d|вдвое|втрое)|удво[еи])"
)
_PHRASES = {
    "stress_factor": re.compile(rf"{_LOAD}[^;]*{_RAISED}|(?={_RAISED})[^;]*{_LOAD}"),
    "stress_range": re.compile(
        r"(?:stress(?:es)?|values?)\W+(?:(?:are|is|given|as|the|an) )+amplitude|^amplitudes?$"
        r"|amplitudes?\W+not (?:\w+ )?range|half[ -]ranges?|^амплитуд[аы]$|полуразмах"
        r"|(?:даны|указаны|приведены|заданы) амплитуд|напряжени\w\W+амплитудн"
        r"|амплитуд\w\W+(?:а )?не размах"
    ),
    "cycles_per_year": re.compile(
        r"cycles (?:(?:are|given) )+per (?:hour|shift|day|week|month)"
        r"|цикл\w* (?:дан|указан|приведен|задан)\w* (?:в|за) (?:час|смену|сутки|день|неделю|месяц)"
    ),
    "kind": re.compile(
        r"through[ -](?:the )?(?:wall|plate|thickness)|\bleak(?:s|ing|age)?\b"
        r"|сквозн|насквозь|\bтечь"
    ),
}
"""By the key of the input that the words would change."""
_DENIED = re.compile(
    r"\b(?:no|not|already|been|were|не|нет|без|уже)\b(?! (?:\w+ )?(?:range|размах))"
    r"|несквозн|\b(?:if|until|when|если)\b"
)
_CLAUSE_END = re.compile(r"[;\n]|\.(?!\d)")
_INCLUDED = re.compile(r"(?i)(?<!not )(?<!не )\b(?:incl(?:ud\w+)?\b|учт[её]н|с уч[её]том|включа)")
_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)?")
_LONGEST = 500
GROWTH_DEFAULTS = message(
    "template-growth-step-once",
    "Give the other values in any one row. If blank: Kind is toe, Tolerance 0.1 mm, "
    "Required years 1, Scatter factor 2, Longest interval 2 years. Fracture is checked "
    "only with Max stress, both strengths, and Toughness or Charpy energy.",
)
"""Stands in every released growth template. It names our defaults, and states nothing."""


def changed_input(text: str, header: Header, row: list[Any]) -> Column | None:
    """The input that a text would change in one row, unless the row has taken it into account."""
    columns = stated(text, header.kind)
    return next((c for c in columns if not _is_heeded(c, text, header, row)), None)


def stated(text: str, kind: TableKind) -> tuple[Column, ...]:
    """The inputs that a text gives a value, or says to be other than they are typed."""
    if text.endswith(_own_texts()):
        return ()
    # Many remarks differ only in their numbers, and a large number changes every input.
    return _stated(text, kind) if _stated(_NUMBER.sub("99", text), kind) else ()


@lru_cache(maxsize=1)
def _own_texts() -> tuple[str, ...]:
    return tuple(in_every_language(GROWTH_DEFAULTS))


@lru_cache(maxsize=4096)
def _stated(text: str, kind: TableKind) -> tuple[Column, ...]:
    text = plain(text)[:_LONGEST]
    found = list(_phrased(text.casefold().replace("ё", "е"), kind))
    for column in kind.columns if _NUMBER.search(text) else ():
        is_factor = column.holds_for_rows and column.numeric
        if column.after_value or (is_factor and not _INCLUDED.search(text)):
            values = titles.within_text(text, "", column)
            found += [column] if any(map(labels.may_change_results, values)) else []
    return tuple(found)


def not_used(text: str, column: Column) -> Message:
    return message(
        "table-statement-unexplained",
        '"{text}" was not used, but seems to be about {column}. Allow for it in that column and '
        "reword this text or, if it changes nothing, start the text with #",
        text=" ".join(text.split())[:80],
        column=column.header,
    )


def is_reported_of_row(text: str, header: Header, row: list[Any]) -> bool:
    """Whether a text reports a crack, a repair or the like, which the row does not give."""
    report = reported(text)
    if report is Report.ENVIRONMENT and gives_environment(header, row):
        return False
    return report in header.kind.minds


def gives_environment(header: Header, row: list[Any]) -> bool:
    if _is_given("environment", header, row):
        return True
    try:
        return codes.curve_named(str(_cell("curve", header, row))).environment != "air"
    except MethodError:
        return False


def _phrased(text: str, kind: TableKind) -> Iterator[Column]:
    for key, phrase in _PHRASES.items():
        if key in kind.by_key and phrase.search(text):
            clauses = map(str.strip, _CLAUSE_END.split(text))
            if any(phrase.search(c) and not _DENIED.search(c) for c in clauses):
                yield kind.by_key[key]


def _is_heeded(column: Column, text: str, header: Header, row: list[Any]) -> bool:
    cell = _cell(column.key, header, row)
    if column.key == "stress_range":
        heads = (head.text for head, _ in header.claims.get(column.key, []))
        return (
            is_blank(cell) or any(map(heads_amplitudes, heads)) or bool(after_plus_minus(str(cell)))
        )
    if column.key == "cycles_per_year":
        return is_blank(cell)
    if column.key == "kind":
        is_through = column.choices and column.choices.keyword(str(cell)) == "through"
        return bool(is_through) or is_blank(_cell("depth", header, row))
    if column.key == "stress_factor":
        factors = {_cell(c.key, header, row) for c in header.kind.columns if c.holds_for_rows}
        factors |= {value.number for value in header.title_values}
        if any(float(n.replace(",", ".")) in factors for n in _NUMBER.findall(text)):
            return True
    return _is_given(column.key, header, row)


def _is_given(key: str, header: Header, row: list[Any]) -> bool:
    titled = any(value.column.key == key for value in header.title_values)
    return titled or not is_blank(_cell(key, header, row))


def _cell(key: str, header: Header, row: list[Any]) -> Any:
    claims = header.claims.get(key)
    return row[claims[0][0].column] if claims else ""
