"""Account for what a workbook holds beside its inputs, and doubt the rows that it may change."""

from collections.abc import Iterator, Mapping

import numpy as np

from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.tables import covers, labels, unused, unused_labels, unused_texts
from weldlife_workbooks.tables.body import Body
from weldlife_workbooks.tables.declaration import TableKind
from weldlife_workbooks.tables.finder import Header
from weldlife_workbooks.tables.kinds import JOINTS, PERIODS
from weldlife_workbooks.tables.labels import Labels
from weldlife_workbooks.tables.spelling import name_key
from weldlife_workbooks.tables.survey import Survey
from weldlife_workbooks.tables.table import Table
from weldlife_workbooks.tables.unread_findings import UnreadFindings
from weldlife_workbooks.tables.unread_periods import unread_periods
from weldlife_workbooks.tables.unused import Unexplained
from weldlife_workbooks.tables.working import Working


def account(
    tables: Mapping[TableKind, Table], survey: Survey, labelled: Labels, working: Working
) -> tuple[list[Problem], list[Problem]]:
    """What is unexplained, and what is the user's own. The tables get the doubts."""
    own = []
    first: dict[tuple[str, str], Problem] = {}  # a cell above several tables is named once
    for table in tables.values():
        for part, (header, body) in enumerate(table.parts):
            for found in _beside_inputs(header, body, survey, labelled, working):
                if isinstance(found, Problem):
                    own.append(found)
                    continue
                rows = table.part == part
                rows[rows] = found.rows
                place = found.problem.sheet, found.problem.cell
                table.leave_unexplained(rows, first.setdefault(place, found.problem))
    for kind, lender in [*tables.items()][::-1]:  # a line lends to a spectrum, and that to joints
        if kind.lends:
            _pass_on(
                lender, [table for other, table in tables.items() if other.lends != kind.lends]
            )
    scaled = [table for kind, table in tables.items() if kind.name in PERIODS.serves]
    for problem in unread_periods(survey) if scaled else ():
        for table in scaled:
            table.leave_unexplained(np.ones(table.size, bool), problem)
    if JOINTS in tables:
        _doubt_unread_findings(UnreadFindings(tables[JOINTS], working), survey)
    unexplained = dict.fromkeys(p for table in tables.values() for p in table.unexplained)
    return list(unexplained), [p for p in dict.fromkeys(own) if (p.sheet, p.cell) not in first]


def _beside_inputs(
    header: Header, body: Body, survey: Survey, labelled: Labels, working: Working
) -> Iterator[Unexplained | Problem]:
    sheet = header.sheet
    on_sheet = [*survey.on_sheet(sheet), *survey.lacking_on(sheet)]
    yield from unused.account(header, body, on_sheet, working)
    top = min(other.bands[0].top for other in on_sheet)
    if header.kind.lends and top < header.bands[0].top:
        top = 0  # the sheet's own title is for the table that uses this one
    below = {i for other in on_sheet for i in range(other.bands[0].top, other.bottom + 1)}
    above = [(i, j) for i, j in labels.above(header, top) if i not in below]
    beside = [
        (i, j)
        for i, j in labels.beside(header, on_sheet)
        if not any(j in other.span and other.bands[0].top <= i < other.end for other in on_sheet)
    ]
    taken = {(v.sheet, v.cell) for other, _ in survey.tables for v in other.title_values}
    values = unused_labels.LabelledValues(header, body, labelled, working, taken)
    yield from values.account(sheet, above, is_title_block=True)
    footnotes = unused_texts.footnotes(header, body, on_sheet)
    yield from values.account(sheet, footnotes, is_title_block=False, is_footnote=True)
    yield from unused_texts.of_table(header, body, [*above, *footnotes])
    yield from unused_texts.of_comments(header, body)
    if not header.kind.lends:
        yield from values.account(sheet, beside, is_title_block=False)
        for cover in survey.covers:
            yield from values.account(cover, covers.texts(cover), is_title_block=False)


def _pass_on(lender: Table, users: list[Table]) -> None:
    """What is unexplained in a spectrum, a material or a log holds for the rows that use it."""
    key = lender.kind.lends
    for problem, rows in lender.unexplained.items():
        names = {name_key(lender.names(key)[i]) for i in np.flatnonzero(rows).tolist()}
        for user in (user for user in users if key in user.kind.by_key):
            to_all = lender.kind.blank_lends_to_all and "" in names
            uses = {
                name: to_all or (bool(name) and name_key(name) in names)
                for name in set(user.names(key))
            }
            user.leave_unexplained(np.array([uses[name] for name in user.names(key)]), problem)


def _doubt_unread_findings(findings: UnreadFindings, survey: Survey) -> None:
    for header, problem in survey.lacking:
        findings.of_lacking_table(header, problem)
    for sheet in survey.sheets:
        read = [(h.span, {*range(h.bands[0].top, h.end)}) for h in survey.lacking_on(sheet)]
        read += [
            (header.span, {*range(header.bands[0].top, header.bottom + 1), *body.rows.tolist()})
            for header, body in survey.tables
            if header.sheet is sheet
        ]
        findings.of_sheet(sheet, read)
