"""A table's columns as one of the engine's input records."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

import numpy as np

from weldlife.assessment.columns import Columns, Origin
from weldlife.numerics import BoolArray
from weldlife_workbooks.tables.declaration import Content
from weldlife_workbooks.tables.table import Table

Record = TypeVar("Record", bound=Columns)


def record(
    kind: type[Record],
    table: Table,
    /,
    unreadable: Mapping[str, BoolArray] | None = None,
    may_concern: Mapping[int, Sequence[int]] | None = None,
    lacking: BoolArray | None = None,
    **resolved: Any,
) -> Record:
    """`resolved` are the fields that are not simply a column. Make it once the table has all the
    faults and doubts of reading."""
    values = {
        field: table.names(key)
        if table.kind.by_key[key].content is Content.NAME
        else table.number(key)
        for field, key in _present(kind, table).items()
        if field not in resolved
    }
    known = origin(table, kind, unreadable, may_concern, lacking)
    return kind(origin=known, **values, **resolved)


def origin(
    table: Table,
    kind: type[Columns],
    unreadable: Mapping[str, BoolArray] | None = None,
    may_concern: Mapping[int, Sequence[int]] | None = None,
    lacking: BoolArray | None = None,
) -> Origin:
    present = _present(kind, table)
    return Origin(
        table.failed.copy(),
        table.uncertain.copy(),
        table.doubted.copy(),
        {field: table.unreadable(key) for field, key in present.items()} | dict(unreadable or {}),
        {field: table.has(key) for field, key in present.items()},
        may_concern or {},
        np.zeros(table.size, bool) if lacking is None else lacking,
    )


def _present(kind: type[Columns], table: Table) -> dict[str, str]:
    """The key of each field's column, if the table has it."""
    keys = set().union(*(header.claims for header in table.headers))
    return {field: key for field, key in kind.arguments().items() if key in keys}
