"""What is wrong or doubtful about a header that has all its needed columns."""

from collections.abc import Iterator

from weldlife.messages import message
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.tables.declaration import Precedence
from weldlife_workbooks.tables.finder import Header, rank
from weldlife_workbooks.tables.numbers import mostly_numbers

_OUR_RESULT = "σa,min"
"""A computed column of a template, which reads like an amplitude with a unit."""


def check(header: Header) -> None:
    _check_claims(header)
    _check_near_misses(header)
    _check_gaps(header)
    of_columns = (found for column in header.kind.columns for found in column.checks)
    for declared in (*of_columns, *header.kind.checks):
        header.doubts += declared(header)


def unread_columns(header: Header, on_sheet: list[Header]) -> Iterator[Problem]:
    """Columns of numbers that no table reads, for the engineer to see that none was meant."""
    beside = (other for other in on_sheet if other.bands == header.bands)
    read = {claims[0][0].column for other in beside for claims in other.claims.values()}
    for head, _ in header.heads:
        if head.column not in read and head.text[:1] != "#" and mostly_numbers(header.sample(head)):
            yield header.problem(
                head,
                message(
                    "table-column-not-read", 'the column "{header}" is not read', header=head.text
                ),
            )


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


def _check_gaps(header: Header) -> None:
    for index, band in enumerate(header.bands[1:], 1):
        rest = Header(header.layout, header.bands[:index], header.kind)
        apart = Header(header.layout, [band], header.kind)
        if rest.complete and apart.keys and not apart.heads[0][1]:
            head = next(iter(apart.claims.values()))[0][0]
            text = message(
                "table-column-apart",
                '"{header}" stands apart from the table, but was read with it. Remove the '
                "empty column before it or, if it is your own, start its header with #",
                header=head.text,
            )
            header.doubts.append(header.problem(head, text))
