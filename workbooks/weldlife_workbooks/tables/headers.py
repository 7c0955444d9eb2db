"""What a header cell names: a column, with its unit."""

import re
from dataclasses import replace
from difflib import SequenceMatcher
from functools import cache, lru_cache

from weldlife_workbooks.tables import units
from weldlife_workbooks.tables.declaration import Column, Heading, Precedence, TableKind
from weldlife_workbooks.tables.kinds import KINDS
from weldlife_workbooks.tables.spelling import bare_words, fold, folded, plain, words

_LONGEST_HEADER = 150
_REMARKS = folded("optional|required|необязательно|обязательно")
_BEFORE_UNIT = folded("in|в")
_FACTOR = re.compile(r"(?i)\b(?:коэфф?(?:-н?т)?|к-н?т)\b\.?")
_WITH_VALUE = re.compile(r"[:=]\s*[\d.,]+(?:\s|$)")
_SHORTEST_STEM = 3


def _is_users_own(text: str) -> bool:
    """A leading # is the user's way to say so, except in "# of cycles"."""
    return len(text) > _LONGEST_HEADER or (text.lstrip()[:1] == "#" and " of " not in text)


@lru_cache(maxsize=8192)
def match(text: str, kind: TableKind) -> Heading | None:
    """A header is a name, then any of that column's other names, then a unit."""
    if _is_users_own(text):
        return None
    parts = [part for i, part in enumerate(words(text)) if not i or part[0] not in _REMARKS]
    if "." in text or _FACTOR.search(text):
        parts = _in_full(text, parts, kind)
    tokens = [word for word, _ in parts]
    for length in range(len(tokens), 0, -1):
        name = "".join(tokens[:length])
        if name in kind.by_name:
            break
    else:
        return None
    column = _named(name, text, kind)
    if column.not_written and re.split(r"[\s,(]", plain(text))[0] in column.not_written.split("|"):
        return None
    if column.holds_for_rows and _WITH_VALUE.search(text):  # a title, and no header
        return None
    precedence = _precedence(name, tokens, column)
    heading = Heading(column, name in column.own_names, precedence=precedence, text=text)
    tail = _without_names(tokens[length:], column)
    if not tail:
        return heading
    if column.numeric:
        unit = tail[1:] if tail[0] in _BEFORE_UNIT and tail[1:] else tail
        factor = column.quantity.factor(unit) or column.quantity.factor(tail)
        if not factor and len(name) > 1 and _starts_with_symbol(tail, column):
            factor = column.quantity.factor(tail[1:])
        if factor:
            return replace(heading, factor=factor)
        if len(name) == 1 and units.is_unit(unit):  # "t, °C" and "a, mm" are the user's own
            return None
    if column.day_of_year and units.STRESS.factor(tail):  # the edge of a histogram's bin
        return None
    if not any(apart for _, apart in parts[length : len(parts) - len(tail) + 1]):
        return None
    # A factor has no unit, so the words in "SCF (toe)" are a remark. A figure may be a scale.
    is_remark = column.holds_for_rows and "".join(tail).isalpha() and not units.is_unit(tail)
    return replace(heading, own_name=False, unknown_unit=column.numeric and not is_remark)


def _in_full(text: str, parts: list[tuple[str, bool]], kind: TableKind) -> list[tuple[str, bool]]:
    """The words of a header that abbreviates one column's name, as "Коэф. напр." does."""
    short = words(_FACTOR.sub("коэф ", text))
    for length in range(len(short), 1, -1):
        fitting = {
            column: name
            for name, column in _long_names(kind, length)
            if all(
                word == full or (len(word) >= _SHORTEST_STEM and full.startswith(word))
                for (word, _), full in zip(short, name, strict=False)
            )
        }
        if len(fitting) == 1:
            return [*((word, False) for word in fitting.popitem()[1]), *short[length:]]
    return parts


@cache
def _long_names(kind: TableKind, length: int) -> list[tuple[list[str], Column]]:
    """The names with so many words of the columns that hold numbers."""
    return [
        (name, column)
        for column in kind.columns
        if column.numeric
        for name in map(bare_words, [column.header, column.russian, *column.aliases.split("|")])
        if len(name) == length
    ]


def _named(name: str, text: str, kind: TableKind) -> Column:
    """Of two columns that share a name, such as n and N, the one whose case the text has."""
    for column in kind.columns:
        if name == fold(column.cased_name) and plain(text).lstrip("([").startswith(
            column.cased_name
        ):
            return column
    return kind.by_name[name]


def _precedence(name: str, tokens: list[str], column: Column) -> Precedence:
    if column.first_choice and _runs(tokens) & folded(column.first_choice):
        return Precedence.FIRST
    return Precedence.LAST if name in folded(column.last_choice) else Precedence.USUAL


def _runs(tokens: list[str]) -> set[str]:
    return {"".join(tokens[i:j]) for j in range(len(tokens) + 1) for i in range(j)}


def _starts_with_symbol(tail: list[str], column: Column) -> bool:
    """Any letter may be the symbol of a size or an age, as in "Depth a, mm"."""
    is_letter = len(tail[0]) == 1 and tail[0].isalpha() and not column.quantity.factor(tail[:1])
    return is_letter and column.quantity in (units.LENGTH, units.YEARS)


def _without_names(tokens: list[str], column: Column) -> list[str]:
    for length in range(len(tokens), 0, -1):
        if "".join(tokens[:length]) in column.names_and_symbols:
            return _without_names(tokens[length:], column)
        if "".join(tokens[-length:]) in column.names and len(tokens[-1]) > 1:
            return _without_names(tokens[:-length], column)
    return tokens


@lru_cache(maxsize=8192)
def names_a_column(text: str) -> bool:
    return any(match(text, kind) for kind in KINDS)


def group_factor(title: str, column: Column) -> float | None:
    """The factor of the unit that ends a title over several columns, as in "Stresses, ksi"."""
    parts = words(title)
    for start in range(1, len(parts)):
        if parts[start][1] or parts[start - 1][0] in _BEFORE_UNIT:
            factor = column.quantity.factor([word for word, _ in parts[start:]])
            if factor and column.quantity.unit:
                return factor
    return None


@lru_cache(maxsize=8192)
def resembles(text: str, column: Column) -> bool:
    """Whether a header that names no column may be a misspelling or rewording of this one."""
    if _is_users_own(text):
        return False
    tokens = bare_words(text)
    runs = _runs(tokens)
    starts = {"".join(tokens[:j]) for j in range(1, len(tokens) + 1)}
    whole = fold(text.split(",")[0].split("(")[0])
    for name in column.names:
        if len(name) < 4:
            if name in starts and name in column.own_names:
                return True
        elif (
            name in runs
            or (len(whole) >= 4 and name in column.own_names and name.startswith(whole))
            or SequenceMatcher(None, whole, name).ratio() >= 0.8
        ):
            return True
    return False
