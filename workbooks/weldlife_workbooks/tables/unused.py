"""Account for each column that no table reads: it is the user's own, or it is unexplained."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from weldlife.messages import Message, message
from weldlife.numerics import BoolArray
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.files.sheet import Sheet, Unreadable
from weldlife_workbooks.tables import (
    clerical,
    meanings,
    nearest,
    numbers,
    statements,
    text_dates,
    units,
)
from weldlife_workbooks.tables.bands import Head
from weldlife_workbooks.tables.body import Body
from weldlife_workbooks.tables.declaration import Content, Precedence, TableKind
from weldlife_workbooks.tables.finder import Header
from weldlife_workbooks.tables.own_marks import OWN_COLUMNS
from weldlife_workbooks.tables.reports import reported
from weldlife_workbooks.tables.spelling import bare_words, fold, folded, is_blank
from weldlife_workbooks.tables.values import plain_mark
from weldlife_workbooks.tables.working import Working

_NOTHING = folded("n/a|na|none|nil|tbd|tbc|unknown|no|нет|н/д|нет данных|неизвестно")
_SIGNS = re.compile(r"^(?:[^\W\d]{1,4} ?= ?|[x×х*~≈<>≤≥±] ?)|(?<=\d) ?[x×х]$|(?<=\d) ?[-–…] ?\d.*")
_SAMPLE = 200


@dataclass(frozen=True)
class Unexplained:
    """What may be an input, and was not used."""

    problem: Problem
    rows: BoolArray
    """Those of its table's data rows that it puts in doubt."""


@dataclass(frozen=True)
class _Column:
    head: Head
    cells: list[Any]
    """Of every row from the header to the table's end."""


def account(
    header: Header, body: Body, on_sheet: list[Header], working: Working
) -> Iterator[Unexplained | Problem]:
    """A problem alone names a column that is the user's own."""
    doubted = {problem.cell for problem in (*header.doubts, *header.faults)}
    for column in _unread(header, body, on_sheet):
        place = header.problem(column.head, "")
        if place.cell in doubted or all(map(is_blank, column.cells)):
            continue
        if found := _unexplained(header, body, column, working):
            yield found
        elif column.head.text and not _is_computed(header, column.head, working):
            own = message(
                "table-column-own", 'the column "{header}" is not read', header=column.head.text
            )
            yield header.problem(column.head, own)


def rows_without_inputs(header: Header, body: Body, working: Working) -> Iterator[Problem]:
    """The rows in which something was typed only in columns that are not read."""
    sheet, rows = header.sheet, np.arange(header.bottom + 1, header.end)
    columns = [head.column for head, _ in header.heads if head.text[:1] != "#"]
    text = message("table-row-own", "a row with no input, only your own cells")
    for i in np.setdiff1d(rows, np.append(body.rows, body.set_aside), assume_unique=True).tolist():
        filled = (j for j in columns if not is_blank(sheet.rows[i][j]))
        typed = (j for j in filled if not working.is_formula(sheet.name, position(sheet, i, j)))
        if (j := next(typed, None)) is not None:
            yield Problem(sheet.name, sheet.address(i, j), text)


def explained(header: Header, working: Working) -> set[int]:
    """The columns that are the user's own even if their header is like an input's."""
    return {
        head.column
        for head, heading in header.heads
        if not heading
        and (clerical.is_clerical(head.text, header.kind) or _is_working(header, head, working))
        and not heads_reports(head.text, header.kind)
    }


def is_reported(cell: object, kind: TableKind) -> bool:
    """Whether a text reports something that would change such a table's results."""
    return bool(kind.minds) and isinstance(cell, str) and reported(cell) in kind.minds


def heads_reports(name: str, kind: TableKind) -> bool:
    """Whether any value under a name reports something, as under Cracked but not Repair cost."""
    return is_reported(name, kind) and not clerical.names_a_cost(name)


def is_quantity(cell: Any) -> bool:
    """A number, a percentage or a date, even as text, but not a code such as 12-345-A."""
    if not isinstance(cell, str):
        return not isinstance(cell, bool | Unreadable)
    if text_dates.is_date(cell):
        return True
    try:
        written = numbers.parse(_SIGNS.sub("", cell.strip()), ".")
    except numbers.NotANumberError:
        return False
    return not written.prefix and (not written.unit or units.is_unit(bare_words(written.unit)))


def is_date(cell: Any) -> bool:
    return isinstance(cell, date) or (isinstance(cell, str) and text_dates.is_date(cell))


def says_nothing(cell: Any) -> bool:
    """A blank, a no, or a word that stands for either."""
    if isinstance(cell, str):
        return is_blank(cell) or fold(cell) in _NOTHING or plain_mark(cell) is False
    return not cell


def how_to_mark() -> Message:
    return message(
        "table-mark-own",
        "If it is your own, start it with #, or list it beside {label} or in --own-columns",
        label=OWN_COLUMNS,
    )


def position(sheet: Sheet, i: int, j: int) -> tuple[int, int]:
    return sheet.row_numbers[i], sheet.column_numbers[j]


def _unread(header: Header, body: Body, on_sheet: list[Header]) -> Iterator[_Column]:
    """Those under the table's own heads, and those beside it that belong to no other table."""
    top, rows = header.bands[0].top, header.sheet.rows[header.bottom + 1 : header.end]
    level = [h for h in on_sheet if h.bands[0].top < header.end and h.end > top]
    heads = {head.column: head for head, _ in header.heads}
    taken = {j for other in level for j in _read_by(other)}
    for j in range(header.layout.width):
        head = heads.get(j)
        if j in taken or (head is None and not _is_nearest(header, level, j)):
            continue
        above = header.layout.shown(top)[j]
        text = "" if is_blank(above) else str(above).removesuffix(".0")
        if head is None or not head.texts:
            head = Head(j, top, (text,) if text else (), (), False)
        if any(text.lstrip()[:1] == "#" for text in head.texts[:1] + head.texts[-1:]):
            continue
        cells = [row[j] for row in rows]
        if j in heads or _lines_up(header, body, j, cells, bool(text)):
            yield _Column(head, cells)


def _read_by(header: Header) -> Iterator[int]:
    """With the rivals of a header that is read before any other, of which a note tells."""
    for (head, heading), *others in header.claims.values():
        yield head.column
        if heading.precedence is Precedence.FIRST:
            yield from (other.column for other, _ in others)


def _is_nearest(header: Header, level: list[Header], j: int) -> bool:
    def distance(other: Header) -> tuple[int, bool]:
        return max(other.span[0] - j, j - other.span[-1], 0), j < other.span[0]

    return distance(header) == min(map(distance, level))


def _lines_up(header: Header, body: Body, j: int, cells: list[Any], has_header: bool) -> bool:
    """Whether cells that are under none of a table's heads are a column of it, and not labelled
    values or a list that only stands beside it."""
    if has_header:
        below = next((cell for cell in cells if not is_blank(cell)), "")
        return not is_quantity(header.layout.shown(header.bands[0].top)[j]) or is_quantity(below)
    figures = [i for i, cell in enumerate(cells) if cell != "" and not isinstance(cell, str)]
    if not figures or j in header.span:
        return True
    first, rows = header.bottom + 1 + figures[0], header.sheet.rows
    is_labelled = j > 0 and j - 1 not in header.span and not is_blank(rows[first][j - 1])
    is_listed = not all(map(is_blank, cells[: figures[0]]))
    return (
        first in body.rows
        and not (is_labelled and isinstance(rows[first][j - 1], str))
        and not is_listed
    )


def _unexplained(
    header: Header, body: Body, column: _Column, working: Working
) -> Unexplained | None:
    head, cells, kind, start = column.head, column.cells, header.kind, header.bottom + 1
    distinct = set(cells)
    if _is_computed(header, head, working):
        return None
    if heads_reports(head.text, kind):
        telling = {cell for cell in distinct if not says_nothing(cell)}
    elif _holds_quantities(head, cells, kind):
        telling = {cell for cell in distinct if is_quantity(cell)}
        telling -= {1} if clerical.names_a_factor(head.text) else set()
    else:
        return _remarks(header, body, column, {c for c in distinct if isinstance(c, str)})
    filled = np.fromiter(map(telling.__contains__, cells), bool, len(cells))
    if header.sheet.links:
        for i in np.flatnonzero(filled).tolist():
            at = position(header.sheet, start + i, head.column)
            filled[i] = not working.feeds(header.sheet.name, at)
    in_data = np.isin(np.arange(len(cells)) + start, body.rows)
    if any(not is_blank(cells[i]) for i in np.flatnonzero(in_data)[:_SAMPLE].tolist()):
        filled &= in_data  # the rest are sums and the like
    rows = _data_rows(body, filled, start)
    if not rows.any():
        return None
    if not head.text:
        text = message(
            "table-column-unheaded",
            "the numbers in this column were not used: give it a header. {marking}",
            marking=how_to_mark(),
        )
        return Unexplained(header.problem(head, text), rows)
    content = Content.DATE if is_date(cells[filled.argmax()]) else Content.NUMBER
    text = message(
        "table-column-unexplained",
        'the column "{header}" was not used; the nearest input is {column}. {marking}',
        header=head.text,
        column=nearest.nearest_input(head.text, kind, content),
        marking=how_to_mark(),
    )
    return Unexplained(header.problem(head, text), rows)


def _holds_quantities(head: Head, cells: list[Any], kind: TableKind) -> bool:
    """Other than running numbers, or under a clerical name."""
    if clerical.is_clerical(head.text, kind):
        return False
    distinct = [cell for cell in dict.fromkeys(cells) if cell == 0 or not says_nothing(cell)]
    sample = distinct[:_SAMPLE]
    quantities = sum(map(is_quantity, sample))
    if clerical.names_a_factor(head.text):
        return quantities > 0
    if clerical.names_a_measure(head.text):  # 3, 4 and 5 % of wear are no running numbers
        return 3 * quantities >= len(sample) > 0
    filled = [cell for cell in cells[:_SAMPLE] if not is_blank(cell)]
    return 3 * quantities >= len(sample) > 0 and not meanings.is_numbering(filled, not head.text)


def _remarks(header: Header, body: Body, column: _Column, texts: set[str]) -> Unexplained | None:
    kind, start, cells = header.kind, header.bottom + 1, column.cells
    telling = {
        text
        for text in texts
        if (is_reported(text, kind) or statements.stated(text, kind)) and text.lstrip()[:1] != "#"
    }
    if not telling:
        return None
    filled = np.fromiter(map(telling.__contains__, cells), bool, len(cells))
    said = None
    for i in np.flatnonzero(filled).tolist():
        text, row = cells[i], header.sheet.rows[start + i]
        if statements.is_reported_of_row(text, header, row):
            said = said or _remark_not_used(text)
        elif start + i in body.rows and (changed := statements.changed_input(text, header, row)):
            said = said or statements.not_used(text, changed)
        else:
            filled[i] = False
    rows = _data_rows(body, filled, start)
    if not (said and rows.any()):
        return None
    cell = header.sheet.address(start + int(filled.argmax()), column.head.column)
    return Unexplained(Problem(header.sheet.name, cell, said), rows)


def _remark_not_used(text: str) -> Message:
    return message(
        "table-remark-unexplained",
        'the remark "{text}" was not used. Enter a crack or a repair in the inspection log, and '
        "an environment in its column. If the column holds only your own notes, start its header "
        "with #",
        text=text.strip()[:80],
    )


def _data_rows(body: Body, filled: BoolArray, start: int) -> BoolArray:
    """A cell in a row without inputs belongs to the data row above it. A total is no input."""
    rows = np.setdiff1d(np.flatnonzero(filled) + start, body.set_aside, assume_unique=True)
    owners = np.maximum(np.searchsorted(body.rows, rows, side="right") - 1, 0)
    return np.bincount(owners, minlength=len(body.rows)) > 0


def _first_filled(header: Header, head: Head) -> Iterator[tuple[int, int]]:
    sheet = header.sheet
    rows = range(header.bottom + 1, min(header.end, header.bottom + 1 + _SAMPLE))
    return (position(sheet, i, head.column) for i in rows if sheet.rows[i][head.column] != "")


def _is_computed(header: Header, head: Head, working: Working) -> bool:
    """Whether most of a column follows from used cells. A sum under it does not make it so."""
    if not header.sheet.links:
        return False
    follow = [working.follows(header.sheet.name, at) for at in _first_filled(header, head)]
    return 2 * sum(follow) > len(follow)


def _is_working(header: Header, head: Head, working: Working) -> bool:
    places = _first_filled(header, head) if header.sheet.links else ()
    feeds = any(working.feeds(header.sheet.name, at) for at in places)
    return feeds or _is_computed(header, head, working)
