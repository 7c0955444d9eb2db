"""A formula as a tree, in the spelling that xlsx files use."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from enum import StrEnum
from functools import lru_cache
from typing import TypeAlias, cast

from weldlife.messages import message
from weldlife_udfs.formulas import TEXT_LITERAL, respelt
from weldlife_workbooks.files.addresses import LAST_COLUMN, LAST_ROW, Area, Position, column_number
from weldlife_workbooks.files.problems import MAX_FORMULA_DEPTH

TOO_DEEP = message(
    "formula-too-deep", "nests deeper than the limit of {limit} levels", limit=MAX_FORMULA_DEPTH
)


class UncertainError(Exception):
    """A formula cannot be computed with certainty. Its message is a cause, as in `Unreadable`."""


@dataclass(frozen=True, slots=True)
class Reference:
    """`moves` says which edges are relative. `sheet` is empty for the formula's own."""

    sheet: str
    edges: Area
    moves: tuple[bool, ...]

    def moved(self, down: int, across: int) -> Area:
        if not down and not across:
            return self.edges
        top, left, bottom, right = self.edges
        moves = self.moves
        top = (top + down * moves[0] - 1) % LAST_ROW + 1
        left = (left + across * moves[1] - 1) % LAST_COLUMN + 1
        bottom = (bottom + down * moves[2] - 1) % LAST_ROW + 1
        right = (right + across * moves[3] - 1) % LAST_COLUMN + 1
        return Area(min(top, bottom), min(left, right), max(top, bottom), max(left, right))


class Extent(StrEnum):
    """How far a reference reaches. The value stands for it in a `blanked` formula."""

    CELL = "\x01"
    RANGE = "\x02"
    COLUMNS = "\x03"
    SLIDING = "\x06"
    """A range whose rows change when the formula is copied down."""

    @classmethod
    def of(cls, reference: Reference) -> "Extent":
        top, left, bottom, right = reference.edges
        if (top, left) == (bottom, right) and reference.moves[:2] == reference.moves[2:]:
            return cls.CELL
        if bottom == LAST_ROW:
            return cls.COLUMNS
        return cls.SLIDING if any(reference.moves[::2]) else cls.RANGE


@dataclass(frozen=True, slots=True)
class Slot:
    """The place of a reference in a `blanked` formula, with its number there."""

    sheet: str
    index: int
    extent: Extent


@dataclass(frozen=True, slots=True)
class Name:
    """A defined name, or a table with the `selector` in its brackets."""

    sheet: str
    name: str
    selector: str | None


@dataclass(slots=True)
class Call:
    """A function's call, or plain brackets if the name is empty."""

    name: str
    arguments: list["Expression"] = field(default_factory=lambda: [[]])


Item: TypeAlias = str | Reference | Slot | Name | Call
Expression: TypeAlias = list[Item]

_CELL, _COLUMN, _ROW = r"\$?[A-Z]{1,3}\$?\d+", r"\$?[A-Z]{1,3}", r"\$?\d+"
_AREA = rf"(?:{_CELL}(?::{_CELL})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?![\w.(\[!])"
_SLOT = f"[{''.join(Extent)}]"
_CELL_SLOT = Extent.CELL.value
_WORD = r"[^\W\d][\w.\\?]*|\\[\w.\\?]+"
_IN_BRACKETS = r"'.|[^\[\]']"
_TOKEN = re.compile(
    rf"""(?P<literal>{TEXT_LITERAL}|\{{(?:{TEXT_LITERAL}|[^"}}])*\}}|(?:TRUE|FALSE)(?![\w.(!]))
    |(?:(?P<sheet>'(?:[^']|'')+'|\[\d+\][\w.]*|(?:(?!{_CELL}:)[\w.]+:)?[\w.]+)!)?
     (?:(?P<error>\#(?:N/A|[A-Z/0]+[!?]))
       |(?P<area>{_AREA})
       |(?P<slot>{_SLOT})
       |(?P<call>{_WORD})\(
       |(?P<table>{_WORD})?\[(?P<selector>(?:{_IN_BRACKETS}|\[(?:{_IN_BRACKETS})*\])*)\]
       |(?P<name>{_WORD}))
    |(?P<plain>(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?|<[=>]|>=|[-+*/^&=<>%:(),])""",
    re.VERBOSE | re.IGNORECASE,
)
_QUOTED = rf"{TEXT_LITERAL}|'(?:[^']|'')*'|\[(?:'.|[^\]'])*\]"
_QUOTED_OR_AREA = re.compile(rf"""(?=["'\[$A-Z\d])(?:({_QUOTED})|(?<![\w.$\\?])({_AREA}))""")
_EDGE = re.compile(r"(?:(\$?)([A-Za-z]+))?(?:(\$?)(\d+))?")
_BLANKS = re.compile(r"\s*")
_FILE_PREFIX = re.compile(r"(?:_XLFN\.|_XLWS\.)*")


def blanked(formula: str, shift: Position) -> tuple[str, list[Area], list[str]]:
    """A formula with slots for its references, and their areas and addresses. Copies of a formula
    blank alike."""
    pieces, areas, addresses = _QUOTED_OR_AREA.split(formula), [], []
    for at in range(2, len(pieces), 3):
        if not (text := pieces[at]):
            continue
        found = _plain_cell(text) if text.isalnum() else _slot_for(text)
        if found:
            pieces[at], area = found
            if shift != (0, 0) and (moved := _moving(text).moved(*shift)) != area:
                area, text = moved, str(moved)
            areas.append(area)
            addresses.append(text)
    return "".join(filter(None, pieces)), areas, addresses


def _plain_cell(text: str) -> tuple[str, Area] | None:
    """The commonest reference, such as B2."""
    letters = text.rstrip("0123456789")
    row, column = int(text[len(letters) :]), column_number(letters)
    if 0 < row <= LAST_ROW and column <= LAST_COLUMN:
        return _CELL_SLOT, Area._make((row, column, row, column))
    return None


@lru_cache(maxsize=4096)
def _slot_for(text: str) -> tuple[str, Area] | None:
    found = _reference("", text)
    if not isinstance(found, Reference):
        return None
    extent = Extent.of(found)
    return Extent.RANGE if extent is Extent.CELL and ":" in text else extent, found.edges


@lru_cache(maxsize=1024)
def _moving(text: str) -> Reference:
    return cast(Reference, _reference("", text))


@lru_cache(maxsize=4096)
def parse(formula: str) -> Expression:
    """The result is shared between callers, so it must not be changed."""
    text = (respelt(formula) if "weld_" in formula.lower() else formula).strip().removeprefix("=")
    open_calls, at = [Call("")], 0
    while (at := _BLANKS.match(text, at).end()) < len(text):  # type: ignore[union-attr]
        match = _TOKEN.match(text, at)
        if not match:
            raise UncertainError(
                message(
                    "formula-unreadable",
                    "has a formula that cannot be read at {text!r}",
                    text=text[at : at + 12],
                )
            )
        at, current = match.end(), open_calls[-1]
        if match["plain"] in (",", ")"):
            if len(open_calls) == 1 or (match[0] == "," and not current.name):
                raise UncertainError(
                    message("formula-union", "joins ranges with a comma, or lacks a bracket")
                )
            if match[0] == ",":
                current.arguments.append([])
            else:
                open_calls.pop()
            continue
        item, expression = _item(match), current.arguments[-1]
        if expression and not isinstance(item, str) and not isinstance(expression[-1], str):
            raise UncertainError(message("formula-intersection", "intersects ranges with a space"))
        expression.append(item)
        if isinstance(item, Call):
            open_calls.append(item)
            if len(open_calls) > MAX_FORMULA_DEPTH + 1:
                raise UncertainError(TOO_DEEP)
    if len(open_calls) > 1:
        raise UncertainError(message("formula-unclosed", "lacks a closing bracket"))
    return open_calls[0].arguments[0]


def mentioned(formula: str) -> list[Reference | Slot | Name]:
    """The references and names that can be made out in a formula that does not parse."""
    found = []
    for match in _TOKEN.finditer(formula):
        with suppress(UncertainError):
            found.append(_item(match))
    return [item for item in found if isinstance(item, Reference | Slot | Name)]


def _item(match: re.Match[str]) -> Item:
    sheet = match["sheet"] or ""
    if "[" in sheet and not sheet.startswith("[0]"):
        raise UncertainError(message("formula-external-link", "has a link to another workbook"))
    sheet = sheet[1:-1].replace("''", "'") if sheet.startswith("'") else sheet.removeprefix("[0]")
    if match["area"]:
        return _reference(sheet, match["area"])
    if match["slot"]:
        before = sum(match.string.count(extent, 0, match.start()) for extent in Extent)
        return Slot(sheet, before, Extent(match["slot"]))
    if match["call"] or match[0] == "(":
        return Call(_FILE_PREFIX.sub("", (match["call"] or "").upper(), count=1))
    if match["name"] or match["selector"] is not None:
        return Name(sheet, match["name"] or match["table"] or "", match["selector"])
    return match["error"] or match[0]


def _reference(sheet: str, text: str) -> Reference | Name:
    first, _, last = text.partition(":")
    edges, moves = [], []
    for corner, ends in ((first, (1, 1)), (last or first, (LAST_ROW, LAST_COLUMN))):
        held_column, column, held_row, row = _EDGE.fullmatch(corner).groups()  # type: ignore[union-attr]
        edges += [int(row) if row else ends[0], column_number(column) if column else ends[1]]
        moves += [held_row == "", held_column == ""]
    if min(edges) < 1 or max(edges[::2]) > LAST_ROW or max(edges[1::2]) > LAST_COLUMN:
        return Name(sheet, text, None)
    order = (
        (0, 2)[:: 1 if edges[0] <= edges[2] else -1],
        (1, 3)[:: 1 if edges[1] <= edges[3] else -1],
    )
    picked = (order[0][0], order[1][0], order[0][1], order[1][1])
    return Reference(sheet, Area(*(edges[i] for i in picked)), tuple(moves[i] for i in picked))
