"""The cells of a worksheet part, each with its place in the bytes, for reading and splicing."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from html import unescape
from typing import NamedTuple

import numpy as np

from weldlife.messages import message
from weldlife.numerics import IntArray
from weldlife_workbooks.files.addresses import LAST_COLUMN, LAST_ROW, Position, column_number
from weldlife_workbooks.files.package import PREFIX, attributes
from weldlife_workbooks.files.problems import WorkbookError

_P = PREFIX.encode()
_ROW_OR_CELL = re.compile(
    rb"<%s(?:row(?=[\s/>])([^>]*)>|c(?=[\s/>])([^>]*?)(?:/>|>(.*?)</%sc\s*>))" % (_P, _P), re.DOTALL
)
_USUAL_FORMULA_CELL = re.compile(
    rb'<c( r="([A-Z]+)(\d+)"[^>/]*)>(<f([^>/]*)(?:/>|>([^<]*)</f>))(?:<v ?/>|<v>([^<]*)</v>)?</c>'
)
_REFERENCE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d+)["']""")
_TYPE = re.compile(rb"""\st\s*=\s*["'](\w+)["']""")
FORMULA = re.compile(rb"<%sf(?=[\s/>])([^>]*?)(?:/>|>(.*?)</%sf\s*>)" % (_P, _P), re.DOTALL)
_VALUE = re.compile(rb"<%sv(?:\s[^>]*?)?(?:/>|>(.*?)</)" % _P, re.DOTALL)
_DATA = re.compile(rb"<(%s)sheetData\b[^>]*>" % _P)


@dataclass(slots=True)
class Cell:
    row: int
    column: int
    tag: bytes
    """The attributes as written."""
    content: bytes
    start: int
    end: int

    @property
    def position(self) -> Position:
        return self.row, self.column

    @property
    def type(self) -> bytes:
        match = _TYPE.search(self.tag)
        return match[1] if match else b"n"

    @property
    def stored(self) -> str | None:
        """The text of the stored value, if there is one."""
        match = _VALUE.search(self.content)
        if match and (match[1] or self.type == b"str"):
            return unescape((match[1] or b"").decode())
        return "" if self.type == b"inlineStr" else None

    @property
    def formula(self) -> tuple[str, dict[str, str]] | None:
        """The formula's text and attributes."""
        match = FORMULA.search(self.content)
        if not match:
            return None
        return unescape((match[2] or b"").decode()), attributes(match[1].decode())

    def moved(self, reference: str) -> bytes:
        """The attributes, with another address."""
        return b' r="%s"%s' % (reference.encode(), _REFERENCE.sub(b"", self.tag))


class FormulaCell(NamedTuple):
    """As written: the cell's attributes, its formula's element, and that one's own parts."""

    position: Position
    tag: bytes
    element: bytes
    marks: bytes
    text: bytes
    is_stored: bool
    start: int
    end: int


@dataclass(frozen=True)
class SheetData:
    """Where the rows stand in a worksheet part, and their namespace prefix."""

    prefix: bytes
    start: int
    end: int

    @classmethod
    def of(cls, xml: bytes) -> "SheetData":
        match = _DATA.search(xml)
        if not match or match[0].endswith(b"/>"):
            return cls(b"", 0, 0)
        end = xml.rfind(b"</%ssheetData" % match[1])
        if end < 0:
            raise WorkbookError(
                message("file-sheet-cut-off", "the file is damaged: a sheet is cut off")
            )
        return cls(match[1], match.end(), end)


def places_of(text: bytes, xml: bytes) -> IntArray:
    """Where a text of two or more bytes starts, in no order. XML is slow to search for a short
    text in any other way, because its few letters repeat so often."""
    letters, pair = np.frombuffer(xml, np.uint8), np.frombuffer(text, np.uint16, 1)
    last = max(len(xml) - len(text) + 2, 0)
    halves = (letters[odd : last - (last - odd) % 2].view(np.uint16) for odd in (0, 1))
    found = np.concatenate([2 * np.flatnonzero(h == pair) + odd for odd, h in enumerate(halves)])
    for distance, letter in enumerate(text[2:], 2):
        found = found[letters[found + distance] == letter]
    return found


def has_formulas(xml: bytes) -> bool:
    data = SheetData.of(xml)
    if not len(places_of(b"<%sf" % data.prefix, xml)):
        return False
    return re.compile(rb"<%sf[\s/>]" % data.prefix).search(xml, data.start, data.end) is not None


def rows_and_cells(xml: bytes) -> Iterator[Cell]:
    """Every cell in order. A row's opening tag comes before its cells, as a cell of column 0."""
    data = SheetData.of(xml)
    row = column = 0
    for match in _ROW_OR_CELL.finditer(xml, data.start, data.end):
        row_tag, tag, content = match.groups()
        reference = _REFERENCE.search(tag if row_tag is None else row_tag)
        if row_tag is not None:
            row, column, tag = int(reference[2]) if reference else row + 1, 0, row_tag
        elif reference:
            row, column = int(reference[2]), column_number(reference[1].decode())
        else:
            column += 1
        _check_place(row, column)
        yield Cell(row, column, tag, content or b"", match.start(), match.end())


def _check_place(row: int, column: int) -> None:
    if not (0 < row <= LAST_ROW and column <= LAST_COLUMN):
        raise WorkbookError(
            message("file-cell-outside", "the file is damaged: a cell lies outside the sheet")
        )


def filled_cells(xml: bytes) -> Iterator[Cell]:
    return (cell for cell in rows_and_cells(xml) if cell.content)


def formula_cells(xml: bytes) -> Sequence[FormulaCell]:
    return _remembered_formula_cells(xml) if has_formulas(xml) else ()


@lru_cache(maxsize=1)
def _remembered_formula_cells(xml: bytes) -> Sequence[FormulaCell]:
    """A sheet is searched when it is read, computed and written."""
    return list(_formula_cells(xml))


def _formula_cells(xml: bytes) -> Iterator[FormulaCell]:
    """Those of a sheet that is written as Excel does are found several times as fast."""
    data = SheetData.of(xml)
    usual = list(_USUAL_FORMULA_CELL.finditer(xml, data.start, data.end))
    if data.prefix or len(usual) != xml.count(b"<f", data.start, data.end):
        for cell in filled_cells(xml):
            if found := FORMULA.search(cell.content):
                written = found[0], found[1], found[2] or b""
                is_stored = cell.stored is not None
                yield FormulaCell(
                    cell.position, cell.tag, *written, is_stored, cell.start, cell.end
                )
        return
    for match in usual:
        tag, letters, digits, element, marks, text, value = match.groups(b"")
        position = row, column = int(digits), _column_of(letters)
        _check_place(row, column)
        is_stored = value != b"" or (b't="str"' in tag and not match[0].endswith(element + b"</c>"))
        yield FormulaCell._make((position, tag, element, marks, text, is_stored, *match.span()))


@cache
def _column_of(letters: bytes) -> int:
    return column_number(letters.decode())
