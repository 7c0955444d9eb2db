"""Dates that a user may have meant for a table, under a name that may mean another day."""

import re
from collections.abc import Iterator

from weldlife.messages import Message, message
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.tables import titles
from weldlife_workbooks.tables.declaration import Column, Content
from weldlife_workbooks.tables.finder import Header
from weldlife_workbooks.tables.labels import COVER, Labels
from weldlife_workbooks.tables.numbers import is_figure
from weldlife_workbooks.tables.spelling import fold, folded
from weldlife_workbooks.tables.titles import Place

_STILL_TO_COME = re.compile(r"(?i)next|planned|\bdue\b|следующ|очередн|планов")


def doubts(
    header: Header,
    on_sheet: list[Header],
    around: list[tuple[Sheet, list[Place]]],
    labelled: Labels,
) -> Iterator[Problem]:
    """`on_sheet` are the sheet's tables, and `around` the titles that may speak of this one."""
    if not header.kind.is_timed(header.keys) or is_dated(header, labelled):
        return
    for column in header.kind.columns:
        if not column.mistaken_for:
            continue
        alongside = (other for other in on_sheet if other.bands == header.bands)
        read = {head.column for other in alongside for head, name in other.heads if name}
        for head, _ in header.heads:
            if head.column not in read and _is_mistaken(head.text, column) and header.sample(head):
                yield header.problem(head, _not_read(head.text, column))
        for sheet, places in around:
            for i, j in places:
                text = sheet.rows[i][j]
                if _is_mistaken(text, column) and _has_figure(sheet.rows[i], j):
                    yield Problem(sheet.name, sheet.address(i, j), _not_read(text, column))


def is_dated(header: Header, labelled: Labels) -> bool:
    for column in header.kind.columns:
        if column.content is Content.DATE and column.from_title_block:
            in_rows = any(header.sample(head) for head, _ in header.claims.get(column.key, []))
            if in_rows or {header.sheet.name, COVER} & set(labelled.get(column.key, {})):
                return True
    return False


def _is_mistaken(text: str, column: Column) -> bool:
    if text.lstrip().startswith("#") or _STILL_TO_COME.search(text):
        return False
    return any(name in fold(text) for name in folded(column.mistaken_for))


def _has_figure(row: list[object], j: int) -> bool:
    at = titles.beside(row, j)
    return any(map(str.isdigit, str(row[j]))) or (at is not None and is_figure(row[at]))


def _not_read(label: str, column: Column) -> Message:
    return message(
        "table-date-mistaken",
        '"{label}" was not read, so the table has no date. If its values were '
        "true on that day, name it {column}; if not, start it with #",
        label=label.strip(),
        column=column.header,
    )
