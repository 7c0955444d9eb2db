"""What is wrong or doubtful about a header that has all its needed columns."""

from collections.abc import Iterator

from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.tables import meanings
from weldlife_workbooks.tables.bands import Head
from weldlife_workbooks.tables.declaration import Column, Precedence
from weldlife_workbooks.tables.finder import Header, mostly_numbers, rank
from weldlife_workbooks.tables.values import plain_mark

_NOT_MISSED = {"joint", "kx", "a", "radius", "diameter", "fat"}


def check(header: Header) -> None:
    _check_claims(header)
    _check_near_misses(header)
    _check_gaps(header)
    header.doubts += meanings.doubts(header)


def unread_columns(header: Header, on_sheet: list[Header]) -> Iterator[Problem]:
    """Columns of numbers that no table reads, for the engineer to see that none was meant."""
    beside = (other for other in on_sheet if other.bands == header.bands)
    read = {claims[0][0].column for other in beside for claims in other.claims.values()}
    for head, _ in header.heads:
        if head.column not in read and head.text[:1] != "#" and mostly_numbers(header.sample(head)):
            yield header.problem(head, f'the column "{head.text}" is not read')


def _check_claims(header: Header) -> None:
    for first, *others in header.claims.values():
        head, heading = first
        column = heading.column
        if heading.unknown_unit:
            message = f'the unit in "{head.text}" is unknown; use {column.quantity.accepted}'
            header.faults.append(header.problem(head, message))
        # A header merged over two columns names both, and only the first holds values.
        rivals = [o for o in others if rank(o) == rank(first) and header.sample(o[0])]
        if rivals and (column.numeric or column.key in header.kind.required_keys):
            twin = header.problem(head, "").cell
            message = f"this column and {twin} are both {column.header}: rename one"
            header.faults.append(header.problem(rivals[0][0], message))
        for other, reading in others:
            passed_over = reading.unknown_unit or heading.precedence is Precedence.FIRST
            if passed_over and mostly_numbers(header.sample(other)):
                header.notes.append(f'"{head.text}" is used, not "{other.text}"')


def _check_near_misses(header: Header) -> None:
    """An optional column that is misspelt would silently become its default."""
    optional = (
        c
        for c in header.kind.columns
        if (c.key,) not in header.kind.required and c.key not in _NOT_MISSED
    )
    absent = [c for c in optional if c.key not in header.keys]
    for head, column in {header.similar(c): c for c in reversed(absent)}.items():
        if head and not _is_another_column(header, head, column):
            message = (
                f'"{head.text}" was not read. If it is {column.header}, name it so; if it is '
                "your own column, start its header with #"
            )
            header.doubts.append(header.problem(head, message))


def _is_another_column(header: Header, head: Head, column: Column) -> bool:
    """Whether a head that resembles a column's name plainly stands over something else."""
    if column.key == "counts":
        return meanings.holds_labels(header, head)
    if column.key in ("runouts", "failed"):
        # "Failure location" is a remark, and remarks are searched for run-outs.
        return all(plain_mark(cell) is None for cell in header.sample(head))
    return column.key == "years" and meanings.names_design_life(head)


def _check_gaps(header: Header) -> None:
    for index, band in enumerate(header.bands[1:], 1):
        rest = Header(header.layout, header.bands[:index], header.kind)
        apart = Header(header.layout, [band], header.kind)
        if rest.complete and apart.keys and not apart.heads[0][1]:
            head = next(iter(apart.claims.values()))[0][0]
            message = (
                f'"{head.text}" stands apart from the table, but was read with it. Remove the '
                "empty column before it or, if it is your own, start its header with #"
            )
            header.doubts.append(header.problem(head, message))
