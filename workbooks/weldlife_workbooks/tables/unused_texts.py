"""Account for the words around a table, and for the comments on its cells."""

from bisect import bisect_left
from collections.abc import Iterator

import numpy as np

from weldlife.messages import message
from weldlife_workbooks.files.addresses import address
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.tables import labels, statements, titles
from weldlife_workbooks.tables.body import Body
from weldlife_workbooks.tables.finder import Header
from weldlife_workbooks.tables.reports import Report, is_at_sea, reported
from weldlife_workbooks.tables.titles import Place
from weldlife_workbooks.tables.unused import Unexplained

_MOST_FOOTNOTES = 200


def footnotes(header: Header, body: Body, on_sheet: list[Header]) -> list[Place]:
    """The texts in a table's rows without inputs, but not those of another table or its title."""
    is_free = np.ones(header.end, bool)
    is_free[: header.bottom + 1] = is_free[body.rows] = False
    places = titles.texts_in(header.sheet, np.flatnonzero(is_free)[-_MOST_FOOTNOTES:].tolist())
    others = [other for other in on_sheet if other is not header] if places else []
    of_others = {place for other in others for place in labels.above(other, 0)}
    return [
        (i, j)
        for i, j in places
        if (i, j) not in of_others
        if not any(j in other.span and other.bands[0].top <= i < other.end for other in others)
    ]


def of_table(header: Header, body: Body, places: list[Place]) -> Iterator[Unexplained]:
    """Titles and footnotes, which hold for every row."""
    sheet, kind = header.sheet, header.kind
    named = {problem.cell for problem in header.doubts} | {v.cell for v in header.title_values}
    for i, j in places:
        text, cell = sheet.rows[i][j], sheet.address(i, j)
        at_sea = Report.ENVIRONMENT in kind.minds and is_at_sea(text)
        # A footnote on through cracks explains the table. Only a remark says it of one crack.
        of_all = any(column.key != "kind" for column in statements.stated(text, kind))
        if cell in named or not (at_sea or of_all):
            continue
        rows = (sheet.rows[index] for index in body.rows.tolist())
        changed = [
            kind.by_key["environment"]
            if at_sea and not statements.gives_environment(header, row)
            else statements.changed_input(text, header, row)
            for row in rows
        ]
        if column := next(filter(None, changed), None):
            problem = Problem(sheet.name, cell, statements.not_used(text, column))
            yield Unexplained(problem, np.array([each is not None for each in changed]))


def of_comments(header: Header, body: Body) -> Iterator[Unexplained]:
    """A comment on a cell of a data row is a remark in that row."""
    sheet = header.sheet
    for (number, column), text in sheet.comments.items():
        i, j = bisect_left(sheet.row_numbers, number), bisect_left(sheet.column_numbers, column)
        if j not in header.span or i not in body.rows or sheet.row_numbers[i] != number:
            continue
        if any(line.lstrip()[:1] == "#" for line in text.splitlines()):
            continue
        row = sheet.rows[i]
        is_finding = header.kind.reports_cracks and reported(text) is Report.CRACK
        if is_finding and any(isinstance(c, str) and reported(c) is Report.CRACK for c in row):
            continue
        is_reported = is_finding or statements.is_reported_of_row(text, header, row)
        if is_reported or statements.changed_input(text, header, row):
            said = message(
                "table-comment-unexplained",
                'the comment "{text}" was not used. Enter what it says in the table or the '
                "inspection log or, if it changes nothing, start the comment with #",
                text=" ".join(text.split())[:80],
            )
            yield Unexplained(Problem(sheet.name, address(number, column), said), body.rows == i)
