"""Account for each labelled value that no table reads."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from weldlife.messages import Message, in_every_language, message
from weldlife.numerics import BoolArray
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.tables import clerical, headers, labels, nearest, titles, undated, unused
from weldlife_workbooks.tables.body import Body
from weldlife_workbooks.tables.declaration import Content, Heading
from weldlife_workbooks.tables.finder import Header
from weldlife_workbooks.tables.kinds import KINDS
from weldlife_workbooks.tables.labels import Labels
from weldlife_workbooks.tables.spelling import fold, is_blank
from weldlife_workbooks.tables.titles import Labelled, Place
from weldlife_workbooks.tables.unused import Unexplained
from weldlife_workbooks.tables.values import plain_mark
from weldlife_workbooks.tables.working import Working

CHART_ROW = message("template-table-row-chart", "Table row on the chart")
"""A template's own cell."""
_LONGEST = 60
"""Of a label, and of a text beside it. What is longer is prose."""


@dataclass(frozen=True)
class _Value:
    label: str
    value: Any
    label_at: Place
    at: Place


@dataclass(frozen=True)
class LabelledValues:
    """Those around one table. `taken` has the sheet and cell of each that a table has read."""

    header: Header
    body: Body
    labelled: Labels
    working: Working
    taken: set[tuple[str, str]]

    def account(
        self, sheet: Sheet, places: list[Place], is_title_block: bool, is_footnote: bool = False
    ) -> Iterator[Unexplained | Problem]:
        """A problem alone names a value that is the user's own.

        In the title block above a table, any number may be meant for it. Elsewhere, as on a cover
        or a sheet of calculations, only one whose label is like an input's or a factor's. An
        input's own name counts in a footnote as it does in the title block.
        """
        header = self.header
        for given in _values(sheet, places):
            if self._is_accounted_for(sheet, given):
                continue
            cell, heading = sheet.address(*given.at), headers.match(given.label, header.kind)
            if heading and unused.is_quantity(given.value):
                rows = _rows_without(header, self.body, heading, given)
                rows &= is_title_block or is_footnote
            else:
                may_be_input = _may_be_input(header, given, self.labelled, is_title_block)
                rows = np.full(len(self.body.rows), may_be_input)
            if rows.any():
                yield Unexplained(Problem(sheet.name, cell, _not_used(header, given)), rows)
            elif is_title_block and unused.is_quantity(given.value):
                own = message(
                    "table-label-own", 'the value of "{label}" is not read', label=given.label
                )
                if given.label in in_every_language(CHART_ROW):
                    own = message("table-label-of-template", "it only chooses what the chart shows")
                yield Problem(sheet.name, cell, own)

    def _is_accounted_for(self, sheet: Sheet, given: _Value) -> bool:
        named = self.taken | {(problem.sheet, problem.cell) for problem in self.header.doubts}
        if any((sheet.name, sheet.address(*at)) in named for at in (given.at, given.label_at)):
            return True
        at = unused.position(sheet, *given.at)
        label_at = unused.position(sheet, *given.label_at)
        if at[0] > label_at[0] and self.working.follows(sheet.name, label_at):
            return True  # a computed text is a result, and no label of the value under it
        is_today = unused.is_date(given.value) and self.working.is_formula(sheet.name, at)
        is_taken = _is_taken(given.label) and not self._is_too_far_down(sheet, given)
        return is_today or is_taken or self.working.holds(sheet.name, at)

    def _is_too_far_down(self, sheet: Sheet, given: _Value) -> bool:
        """As an Assessment date under a long table is, where no title block is looked for."""
        heading = headers.match(given.label, self.header.kind)
        sheets = self.labelled.get(heading.column.key) if heading else None
        return given.at[0] >= labels.ROWS_SEARCHED and sheets == {} and sheet is self.header.sheet


def _not_used(header: Header, given: _Value) -> Message:
    if heading := headers.match(given.label, header.kind):
        return message(
            "table-label-misplaced",
            'the value of "{label}" was not used. Enter it in each row, in a column {column}. '
            "{marking}",
            label=given.label,
            column=heading.column.header,
            marking=unused.how_to_mark(),
        )
    content = Content.DATE if unused.is_date(given.value) else Content.NUMBER
    return message(
        "table-label-unexplained",
        'the value of "{label}" was not used; the nearest input is {column}. {marking}',
        label=given.label,
        column=nearest.nearest_input(given.label, header.kind, content),
        marking=unused.how_to_mark(),
    )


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
        if at[0] == i or not _is_of_another_label(sheet, label, at):
            yield _Value(label.strip(), value, (i, j), at)


def _is_of_another_label(sheet: Sheet, above: str, at: Place) -> bool:
    """In a list of labels and values, the text above a number is only the value before it."""
    left = sheet.rows[at[0]][at[1] - 1] if at[1] else ""
    if not isinstance(left, str) or is_blank(left) or unused.is_quantity(left):
        return False
    is_ours = clerical.names_a_factor(above) or clerical.names_a_measure(above)
    return not (is_ours or headers.names_a_column(above))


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
