"""WELD_ASSESS: the results of `weldlife recalc`, for tables that are given as ranges."""

from datetime import date
from typing import Any

from weldlife.messages import Message, message
from weldlife_udfs import cells
from weldlife_udfs.cells import NUM, VALUE, CallError, Fault
from weldlife_udfs.declaration import Argument, Function, Gives, Holds, Takes

_MOST_TABLES = 8
_FIRST_DAY, _LAST_DAY = 10_000, 400_000
"""In 1927 and 2995. A smaller number may be a year."""


def _cell(cell: Any, name: str, holds: Holds) -> Any:
    read = cells.read_cell(cell, name, holds)
    if isinstance(read, Fault):
        raise CallError(read)
    return read


def _texts(value: Any, name: str) -> list[str]:
    rows = cells.as_rows(value, name)
    if len(rows) > 1 and len(rows[0]) > 1:
        cause = message("argument-one-line", "{name} must be one column or one row", name=name)
        raise CallError(Fault(VALUE, cause))
    given = [cell for row in rows for cell in row]
    texts = ["" if cells.is_blank(cell) else _cell(cell, name, Holds.WORD) for cell in given]
    if not any(texts):
        raise CallError(Fault(VALUE, message("argument-blank", "{name} is blank", name=name)))
    return texts


def _single(value: Any, name: str) -> Any:
    rows = cells.as_rows(value, name)
    if len(rows) * len(rows[0]) > 1:
        cause = message(
            "call-single-cell", "{name} must be a single cell: the result is a table", name=name
        )
        raise CallError(Fault(VALUE, cause))
    return rows[0][0]


def _day(cell: Any) -> date | None:
    """LibreOffice passes a blank as 0."""
    if isinstance(cell, date):
        return date.fromordinal(cell.toordinal())
    if cells.is_blank(cell) or not (serial := _cell(cell, "day", Holds.DATE)):
        return None
    if not _FIRST_DAY < serial < _LAST_DAY:
        raise CallError(Fault(NUM, message("assess-day", "day must be a date, such as TODAY()")))
    return date.fromordinal(cells.day_zero.get() + int(serial))


def _table(value: Any, name: str) -> list[Any]:
    """An error in a cell spoils its row. An error in place of the range spoils the call."""
    rows = cells.as_rows(value, name)
    if len(rows) * len(rows[0]) == 1 and (code := cells.error_in(rows[0][0])):
        raise CallError(cells.inherited_fault(name, code))
    return rows


def _assess(
    result: Any, columns: Any, day: Any, *tables: Any
) -> tuple[list[list[Any]], list[Message]]:
    from weldlife_workbooks import ranges  # the add-in starts sooner without the reader

    (name,) = _texts(_single(result, "result"), "result")
    grids = [_table(table, f"table{number}") for number, table in enumerate(tables, 1)]
    return ranges.results(name, _texts(columns, "columns"), _day(_single(day, "day")), grids)


_FIRST_TABLE = Argument(
    "table1",
    message("help-assess-table", "An input table with its header row. It may have blank rows"),
    takes=Takes.COLUMN,
)
_MORE = message(
    "help-assess-more", "Another table, or title cells such as Assessment date and its value"
)
FUNCTIONS = (
    Function(
        "WELD_ASSESS",
        message(
            "help-assess",
            "What weldlife recalc gives for these tables: one row for each result, without "
            "headers. Ask for Status and Note too.",
        ),
        (
            Argument(
                "result",
                message(
                    "help-assess-result", "Name of a result sheet: Nodes, Plan, Joints, Growth…"
                ),
                holds=Holds.WORD,
            ),
            Argument(
                "columns",
                message(
                    "help-assess-columns",
                    "A row of that sheet's headers. The notes are in their language",
                ),
                holds=Holds.WORD,
                takes=Takes.SEQUENCE,
            ),
            Argument(
                "day",
                message(
                    "help-assess-day",
                    "The day to judge for, such as TODAY(). It may be blank if no result depends "
                    "on it",
                ),
                holds=Holds.DATE,
            ),
            _FIRST_TABLE,
            *(
                Argument(f"table{number}", _MORE, takes=Takes.COLUMN).or_else(None)
                for number in range(2, _MOST_TABLES + 1)
            ),
        ),
        _assess,
        (
            "Nodes",
            [["Q", "Exceeds"]],
            46_350,
            [["Node", "FAT", "Count", "Stress range", "Cycles"], ["A", 71, 2, 71, 2_000_000]],
        ),
        Gives.TABLE,
        takes_tables=True,
    ),
)
