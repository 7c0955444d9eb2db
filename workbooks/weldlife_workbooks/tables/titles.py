"""Find the values that stand outside a table: beside a label, or within a title."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from weldlife.messages import in_every_language
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.tables import headers, units
from weldlife_workbooks.tables.declaration import Column, Content, Heading, TableKind
from weldlife_workbooks.tables.kinds import KINDS
from weldlife_workbooks.tables.numbers import is_figure
from weldlife_workbooks.tables.spelling import bare_words, fold, is_blank, plain

SHORTEST_LABEL = 4
"""A shorter name is too common in a title block to mean one of our columns."""
_FARTHEST, _ROWS_BELOW = 5, 200
_NUMBER = r"(?P<number>[+-]?\d+(?:[.,]\d+)?(?:e[+-]?\d+)?)"
_UNIT = r"(?P<unit>%|°?[^\W\d][\w/^]*)"
_RUSSIAN_WORD = re.compile("[а-яё]{5,}")

Place = tuple[int, int]
"""The indices of a cell's row and column."""


@dataclass(frozen=True)
class Labelled:
    heading: Heading
    label: str
    value: Any
    cell: str
    """The address of the value."""


@dataclass(frozen=True)
class TitleValue:
    """A number or a name that a title block gives to each row of a table."""

    column: Column
    sheet: str
    cell: str
    is_own: bool
    """Whether it stands above this table, and not above another one or on a cover."""
    number: float = math.nan
    name: str = ""


def texts_in(sheet: Sheet, rows: Iterable[int]) -> list[Place]:
    """The cells that hold text which the user has not marked with # as private."""
    return [
        (i, j)
        for i in rows
        for j, cell in enumerate(sheet.rows[i])
        if cell and isinstance(cell, str) and not cell.lstrip().startswith("#")
    ]


def beside(row: list[Any], j: int) -> int | None:
    """The nearest filled cell to the right."""
    near = range(j + 1, min(j + 1 + _FARTHEST, len(row)))
    return next((k for k in near if not is_blank(row[k])), None)


def labelled(sheet: Sheet, places: Iterable[Place], kind: TableKind) -> Iterator[Labelled]:
    """Values beside or under a column's name, or after it in one cell: "Horizon: 3"."""
    for i, j in places:
        row = sheet.rows[i]
        label, value = [*re.split("[:=]", row[j], maxsplit=1), ""][:2]
        if heading := headers.match(label, kind):
            at = (i, j) if value.strip() else value_place(sheet, i, j)
            if at is not None:
                found = value.strip() or sheet.rows[at[0]][at[1]]
                yield Labelled(heading, label, found, sheet.address(*at))


def value_place(sheet: Sheet, i: int, j: int) -> Place | None:
    """Where a label's value stands: to its right or, if no figure is there, alone under it."""
    at = beside(sheet.rows[i], j)
    if at is None or not is_figure(sheet.rows[i][at]):
        under, further = ([row[j] for row in sheet.rows[i + 1 : i + 3]] + ["", ""])[:2]
        left = sheet.rows[i + 1][j - 1] if j and under != "" else ""
        is_taken = not is_blank(left) and is_blank(sheet.rows[i][j - 1])
        if is_figure(under) and not is_figure(further) and not is_taken:
            return i + 1, j
    return None if at is None else (i, at)


def value_of_label(row: list[Any], j: int) -> int | None:
    """Where the number or date stands, if a cell names a column and has one beside it.

    For a name that a title block may give, the two cells must be alone in their row.
    """
    at = beside(row, j) if isinstance(row[j], str) and row[j] else None
    if at is None:
        return None
    if not _is_value(row[at]):
        column = _held_for_rows(row[j])
        is_alone = column and column.choices and sum(not is_blank(cell) for cell in row) == 2
        return at if is_alone and not headers.names_a_column(row[at]) else None
    headings = filter(None, (headers.match(row[j], kind) for kind in KINDS))
    takes_figures = any(h.column.content in (Content.NUMBER, Content.DATE) for h in headings)
    return at if takes_figures else None


def heads_figures(sheet: Sheet, i: int, j: int) -> bool:
    """Whether numbers or dates stand below a cell, before any blank row."""
    for row in sheet.rows[i + 1 : i + 1 + _ROWS_BELOW]:
        if is_figure(row[j]):
            return True
        if all(map(is_blank, row)):
            break
    return False


def labels_in_header(sheet: Sheet, i: int) -> dict[int, int]:
    """The labels that only share a row with a table's headers, each with its value's column."""
    row, found = sheet.rows[i], {}
    for j in range(len(row)):
        at = value_of_label(row, j)
        if at is None or heads_figures(sheet, i, j):
            continue
        below = sheet.rows[i + 1] if i + 1 < len(sheet.rows) else [""] * len(row)
        # An empty column of ours may stand before one of the user's that is headed by a year.
        if is_blank(below[at]) or not is_blank(below[j]):
            found[j] = at
    return found


def is_label_row(row: list[Any]) -> bool:
    """Whether a row holds one label with its value, and nothing else."""
    filled = [j for j, cell in enumerate(row) if not is_blank(cell)]
    if len(filled) != 2 or value_of_label(row, filled[0]) is None:
        return False
    return len(fold(row[filled[0]])) >= SHORTEST_LABEL or bool(_held_for_rows(row[filled[0]]))


@lru_cache(maxsize=8192)
def _held_for_rows(label: str) -> Column | None:
    headings = filter(None, (headers.match(label, kind) for kind in KINDS))
    return next((h.column for h in headings if h.column.holds_for_rows), None)


def within_titles(sheet: Sheet, places: Iterable[Place], column: Column) -> Iterator[Labelled]:
    """Values among other words, as in "Girder G1, thickness 60 mm"."""
    for i, j in places:
        if any(map(str.isdigit, text := plain(sheet.rows[i][j]))):
            yield from within_text(text, sheet.address(i, j), column)


def within_text(text: str, cell: str, column: Column) -> Iterator[Labelled]:
    for found in (found for form in _forms(column) for found in form.finditer(text)):
        unit = bare_words(found["unit"] or "")
        factor = column.quantity.factor(unit) if unit else None
        if factor or _needs_no_unit(found, unit, column):
            heading = Heading(column, own_name=False, factor=factor)
            end = found.end() if factor else found.end("number")
            yield Labelled(heading, text[found.start() : end], found["number"], cell)


def _is_value(cell: Any) -> bool:
    """A figure, and not a unit such as "10^6" or a header such as "1-C"."""
    if not isinstance(cell, str):
        return True
    if not is_figure(cell):
        return False
    is_unit = units.is_unit(bare_words(cell)) and not cell.strip().isdigit()
    return not is_unit and not headers.names_a_column(cell)


def _needs_no_unit(found: re.Match[str], unit: list[str], column: Column) -> bool:
    """Whether a number without the column's unit is its value. "R = 5 mm" is a radius."""
    name = fold(found["name"])
    is_word = len(unit) == 1 and (len(unit[0]) == 1 or unit[0] == "in")
    if unit and units.is_unit(unit) and not is_word:
        return False
    has_sign = bool(found.groupdict().get("sign"))
    if column.holds_for_rows:  # "km 12" is a place
        return (has_sign or len(name) > 2) and found["name"] not in column.not_written.split("|")
    if len(name) < SHORTEST_LABEL:
        return has_sign and name == fold(column.short_label)
    return has_sign or not column.quantity.unit


@cache
def _forms(column: Column) -> list[re.Pattern[str]]:
    """How a title may give a column's value: after its name, or before one of a few words."""
    spellings = {*in_every_language(column.header), column.russian, *column.aliases.split("|")}
    longest_first = sorted(filter(None, spellings), key=len, reverse=True)
    names = "|".join(map(_in_any_case, longest_first))
    symbol = r"(?:\s+\w{1,3}(?=\s*=))?"
    link = r"(?:\s*(?P<sign>[=:])\s*|\s+(?:(?:of|is|-)\s+)?)"
    forms = [rf"(?<![\w/-])(?P<name>{names}){symbol}{link}{_NUMBER}(?!-?\d)\s*{_UNIT}?"]
    if column.after_value:
        forms.append(rf"{_NUMBER}\s*{_UNIT}\s+(?P<name>{column.after_value})\b")
    return [re.compile(form, re.IGNORECASE) for form in forms]


def _in_any_case(name: str) -> str:
    """A pattern for a name, whatever the endings of its Russian words: толщина, толщиной."""
    patterns = (
        word.rstrip("аеиоыьяйю") + r"\w{0,3}" if _RUSSIAN_WORD.fullmatch(word) else re.escape(word)
        for word in plain(name).lower().split()
    )
    return r"\s+".join(patterns)
