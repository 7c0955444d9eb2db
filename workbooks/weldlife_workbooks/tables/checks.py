"""What is wrong or doubtful about a header that has all its needed columns."""

from collections.abc import Iterator

from weldlife.messages import message
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.tables import unused
from weldlife_workbooks.tables.body import Body, read_body
from weldlife_workbooks.tables.declaration import Precedence
from weldlife_workbooks.tables.finder import Header, rank
from weldlife_workbooks.tables.numbers import is_figure, mostly_numbers
from weldlife_workbooks.tables.spelling import is_blank
from weldlife_workbooks.tables.working import Working

_OUR_RESULT = "σa,min"
"""A computed column of a template, which reads like an amplitude with a unit."""


def check(header: Header) -> None:
    _check_claims(header)
    _check_near_misses(header)
    of_columns = (found for column in header.kind.columns for found in column.checks)
    for declared in (*of_columns, *header.kind.checks):
        header.doubts += declared(header)


def unread_columns(header: Header, on_sheet: list[Header]) -> Iterator[Problem]:
    """The columns that no table reads. `unused.account` also says why."""
    for found in unused.account(header, read_body(header), on_sheet, Working(None, {})):
        yield found if isinstance(found, Problem) else found.problem


def _check_claims(header: Header) -> None:
    for first, *others in header.claims.values():
        head, heading = first
        column = heading.column
        if heading.unknown_unit:
            text = message(
                "table-unknown-unit",
                'the unit in "{header}" is unknown; use {units}',
                header=head.text,
                units=column.quantity.accepted,
            )
            header.faults.append(header.problem(head, text))
        # A header merged over two columns names both, and only the first holds values.
        rivals = [o for o in others if rank(o) == rank(first) and header.sample(o[0])]
        if rivals and (column.numeric or column.key in header.kind.required_keys):
            twin = header.problem(head, "").cell
            text = message(
                "table-column-twice",
                "this column and {cell} are both {column}: rename one",
                cell=twin,
                column=column.header,
            )
            header.faults.append(header.problem(rivals[0][0], text))
        for other, reading in others:
            passed_over = reading.unknown_unit or heading.precedence is Precedence.FIRST
            if passed_over and other.text != _OUR_RESULT and mostly_numbers(header.sample(other)):
                header.notes.append(
                    message(
                        "table-column-chosen",
                        '"{used}" is used, not "{other}"',
                        used=head.text,
                        other=other.text,
                    )
                )


def _check_near_misses(header: Header) -> None:
    """An optional column that is misspelt would silently become its default."""
    optional = (
        c for c in header.kind.columns if (c.key,) not in header.kind.required and c.doubt_near_miss
    )
    absent = [c for c in optional if c.key not in header.keys]
    for head, column in {header.similar(c): c for c in reversed(absent)}.items():
        if head and not (column.is_something_else and column.is_something_else(header, head)):
            text = message(
                "table-near-miss",
                '"{header}" was not read. If it is {column}, name it so; if it is your '
                "own column, start its header with #",
                header=head.text,
                column=column.header,
            )
            header.doubts.append(header.problem(head, text))


def check_gaps(header: Header, body: Body) -> None:
    """A list that only stands beside a table does not have its rows."""
    rows = header.sheet.rows
    for index, band in enumerate(header.bands[1:], 1):
        rest = Header(header.layout, header.bands[:index], header.kind)
        apart = Header(header.layout, [band], header.kind)
        if not (rest.complete and apart.keys and not apart.heads[0][1]):
            continue
        own, read = band.heads[0].column, rest.columns_read
        listed = [i for i in body.rows.tolist() if not is_blank(rows[i][own])]
        is_longer = any(all(is_blank(rows[i][j]) for j in read) for i in listed)
        is_shorter = 1 < len(listed) < len(body.rows) and listed[-1] == body.rows[len(listed) - 1]
        if is_longer or is_shorter:
            head = next(iter(apart.claims.values()))[0][0]
            text = message(
                "table-column-apart",
                '"{header}" stands apart from the table, but was read with it. Remove the '
                "empty column before it or, if it is your own, start its header with #",
                header=head.text,
            )
            header.doubts.append(header.problem(head, text))


def rows_left_over(header: Header, on_sheet: list[Header]) -> Iterator[Problem]:
    """Rows that go on in a table's columns, beside another table that has ended it."""
    sheet = header.sheet
    needed = [
        c[0][0].column for key, c in header.claims.items() if key in header.kind.required_keys
    ]
    below = [other for other in on_sheet if other.bands[0].top >= header.end]
    after = min((other.bands[0].top for other in below), default=len(sheet.rows))
    beside = [other for other in below if other.bands[0].top == after]
    free = [j for j in needed if not any(j in other.span for other in below)]
    text = message(
        "table-row-left-over",
        "this row was not read, as another table has ended the {table} table: move one of them",
        table=header.kind.title,
    )
    for i in range(after, max((other.end for other in beside), default=0)) if free[1:] else ():
        cells = [sheet.rows[i][j] for j in free]
        if not any(map(is_blank, cells)) and any(map(is_figure, cells)):
            yield Problem(sheet.name, sheet.address(i, free[0]), text)
