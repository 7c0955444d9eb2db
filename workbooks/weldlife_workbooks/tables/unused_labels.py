"""Account for each labelled value that no table reads."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from weldlife.messages import message
from weldlife.numerics import BoolArray
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.tables import clerical, headers, labels, titles, undated, unused
from weldlife_workbooks.tables.body import Body
from weldlife_workbooks.tables.declaration import Content
from weldlife_workbooks.tables.finder import Header
from weldlife_workbooks.tables.headers import Heading
from weldlife_workbooks.tables.kinds import KINDS
from weldlife_workbooks.tables.labels import Labels
from weldlife_workbooks.tables.spelling import fold, is_blank
from weldlife_workbooks.tables.titles import Labelled, Place
from weldlife_workbooks.tables.unused import Unexplained
from weldlife_workbooks.tables.values import plain_mark
from weldlife_workbooks.tables.working import Working

_LONGEST = 60
"""Of a label, and of a text beside it. What is longer is prose."""


@dataclass(frozen=True)
class _Value:
    label: str
    value: Any
    label_at: Place
    at: Place


def account(
    header: Header,
    body: Body,
    sheet: Sheet,
    places: list[Place],
    labelled: Labels,
    working: Working,
    is_title_block: bool,
) -> Iterator[Unexplained | Problem]:
    """A problem alone names a value that is the user's own.

    In the title block above a table, any number may be meant for it. Elsewhere, as on a cover or
    a sheet of the user's calculations, only one whose label is like an input's or a factor's.
    """
    doubted = {problem.cell for problem in header.doubts if problem.sheet == sheet.name}
    for given in _values(sheet, places):
        cell, at = sheet.address(*given.at), unused.position(sheet, *given.at)
        heading = headers.match(given.label, header.kind)
        if doubted & {cell, sheet.address(*given.label_at)} or _is_taken(given.label):
            continue
        is_today = unused.is_date(given.value) and working.is_formula(sheet.name, at)
        if is_today or working.holds(sheet.name, at):
            continue
        rows = None
        if heading and unused.is_quantity(given.value):
            rows = _rows_without(header, body, heading, given) & is_title_block
        if _may_be_input(header, given, labelled, is_title_block) if rows is None else rows.any():
            content = Content.DATE if unused.is_date(given.value) else Content.NUMBER
            text = message(
                "table-label-unexplained",
                'the value of "{label}" was not used; the nearest input is {column}. {marking}',
                label=given.label,
                column=clerical.nearest_input(given.label, header.kind, content).header,
                marking=unused.how_to_mark(),
            )
            yield Unexplained(Problem(sheet.name, cell, text), rows)
        elif is_title_block and unused.is_quantity(given.value):
            own = message(
                "table-label-own", 'the value of "{label}" is not read', label=given.label
            )
            yield Problem(sheet.name, cell, own)


def _is_taken(label: str) -> bool:
    """Whether tables take a value with this label from a title block."""
    headings = (headers.match(label, kind) for kind in KINDS)
    return any(heading and heading.column.from_title_block for heading in headings)


def _rows_without(header: Header, body: Body, heading: Heading, given: _Value) -> BoolArray:
    """The rows that would be computed otherwise if they gave a column's labelled value."""
    column = heading.column
    is_a_letter = len(fold(given.label)) == 1 and heading.own_name  # B is a width, as a rule
    if column.content is Content.NAME or is_a_letter:
        return np.zeros(len(body.rows), bool)
    claims = header.claims.get(column.key)
    cells = body.cells[claims[0][0].column] if claims else [""] * len(body.rows)
    matters = labels.may_change_results(Labelled(heading, given.label, given.value, ""))
    return np.fromiter(map(is_blank, cells), bool, len(cells)) & matters


def _values(sheet: Sheet, places: list[Place]) -> Iterator[_Value]:
    values: set[Place] = set()
    for i, j in places:
        label, value = [*re.split("[:=]", sheet.rows[i][j], maxsplit=1), ""][:2]
        if (i, j) in values or len(label) > _LONGEST or not any(map(str.isalpha, label)):
            continue
        at = (i, j) if value.strip() else titles.value_place(sheet, i, j)
        if at is None:
            continue
        value = value.strip() or sheet.rows[at[0]][at[1]]
        if unused.is_quantity(value):
            values.add(at)
        yield _Value(label.strip(), value, (i, j), at)


def _may_be_input(header: Header, given: _Value, labelled: Labels, is_title_block: bool) -> bool:
    kind, label, value = header.kind, given.label, given.value
    if is_blank(value) or (isinstance(value, str) and value.lstrip()[:1] == "#"):
        return False
    if not unused.is_quantity(value):
        says_yes = unused.heads_reports(label, kind) and plain_mark(value)
        reports = len(str(value)) <= _LONGEST and unused.is_reported(value, kind)
        return is_title_block and bool(says_yes or reports)
    if unused.heads_reports(label, kind):
        return is_title_block and not unused.says_nothing(value)
    if unused.is_date(value) and (not kind.is_timed(header.keys) or not kind.takes_a_date):
        return False
    if clerical.is_plain_date(label):
        return is_title_block and not undated.is_dated(header, labelled)
    if clerical.is_clerical(label, kind):
        return False
    if clerical.names_a_factor(label):
        return value != 1
    if is_title_block or len(fold(label)) < titles.SHORTEST_LABEL:
        return is_title_block
    return any(headers.resembles(label, c) for c in kind.columns if c.key not in header.keys)
