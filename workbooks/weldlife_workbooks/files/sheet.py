"""A sheet's values, whatever file they came from."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any

from weldlife.messages import message
from weldlife_udfs.cells import VALUE
from weldlife_workbooks.files.addresses import Area, Position, address
from weldlife_workbooks.files.errors import error_named
from weldlife_workbooks.files.links import Links
from weldlife_workbooks.files.problems import check_cells


@dataclass(frozen=True)
class Unreadable:
    """A cell without a usable value: an `error` such as #REF!, or an uncertain formula.

    `cause` is a message for use within another. In English it follows the cell's name.
    """

    cause: str
    error: str = ""

    @classmethod
    def of_error(cls, code: str) -> "Unreadable":
        """`code` is the name in any language. The cause keeps it, and `error` is in English."""
        cause = message("cause-holds-error", "holds the error {code}", code=code)
        return cls(cause, error_named(code) or VALUE)


NO_STORED_VALUE = Unreadable(message("cause-no-stored-value", "is a formula with no stored value"))


def closed_up(numbers: Iterable[int]) -> list[int]:
    """The used row or column numbers, with one unused number left in each gap."""
    used = set(numbers)
    return sorted(used | {number - 1 for number in used if number > 1})


def _compact(numbers: list[int]) -> Sequence[int]:
    return range(1, len(numbers) + 1) if numbers[-1] == len(numbers) else numbers


@dataclass
class Sheet:
    """A rectangle of values, "" for a blank. Long runs of empty rows or columns may be left out,
    so `row_numbers` and `column_numbers` say where each one stands in the file."""

    name: str
    rows: list[list[Any]]
    row_numbers: Sequence[int]
    column_numbers: Sequence[int]
    merged: list[Area] = field(default_factory=list)
    delimiter: str = ""
    """Set for a sheet read from delimited text."""
    may_show_percent: bool = True
    """Whether a stored 0.05 may be on show as 5 %."""
    format_texts: Sequence[str] = ()
    """The words, such as units, that the workbook's number formats show."""
    signed: set[Position] = field(default_factory=set, kw_only=True)
    """The cells whose number format shows a ± before the number."""
    comments: dict[Position, str] = field(default_factory=dict, kw_only=True)
    doubted: dict[Position, str] = field(default_factory=dict)
    """By the position in the file, why a cell's value must not be relied on."""
    computed_zeros: set[Position] = field(default_factory=set)
    """The formulas that give 0."""
    links: Links | None = None
    """Of its whole workbook; None if that has no formulas, or they cannot be read."""

    @classmethod
    def dense(cls, name: str, rows: list[list[Any]]) -> "Sheet":
        """Equally long rows that start at A1."""
        width = len(rows[0]) if rows else 0
        return cls(name, rows, range(1, len(rows) + 1), range(1, width + 1))

    @classmethod
    def sparse(cls, name: str, cells: Mapping[Position, Any]) -> "Sheet":
        sheet = cls.dense(name, [])
        sheet.put(cells)
        return sheet

    def address(self, i: int, j: int) -> str:
        return address(self.row_numbers[i], self.column_numbers[j])

    def get(self, row: int, column: int) -> Any:
        if type(self.row_numbers) is type(self.column_numbers) is range:  # nothing is left out
            inside = row in self.row_numbers and column in self.column_numbers
            return self.rows[row - 1][column - 1] if inside else ""
        i, j = bisect_left(self.row_numbers, row), bisect_left(self.column_numbers, column)
        inside = i < len(self.row_numbers) and j < len(self.column_numbers)
        if inside and (self.row_numbers[i], self.column_numbers[j]) == (row, column):
            return self.rows[i][j]
        return ""

    def indices(self, area: Area) -> tuple[range, range]:
        """The indices into `rows` that an area of the file covers."""
        rows, columns = self.row_numbers, self.column_numbers
        return (
            range(bisect_left(rows, area.top), bisect_right(rows, area.bottom)),
            range(bisect_left(columns, area.left), bisect_right(columns, area.right)),
        )

    def put(self, cells: Mapping[Position, Any]) -> None:
        """Set values by their position in the file, growing the rectangle if need be."""
        if not cells:
            return
        rows = closed_up({*self.row_numbers, *map(itemgetter(0), cells)})
        columns = closed_up({*self.column_numbers, *map(itemgetter(1), cells)})
        check_cells(len(rows) * len(columns))
        down = {number: i for i, number in enumerate(rows)}
        across = {number: j for j, number in enumerate(columns)}
        if (len(rows), len(columns)) != (len(self.row_numbers), len(self.column_numbers)):
            grown: list[list[Any]] = [[""] * len(columns) for _ in rows]
            for number, values in zip(self.row_numbers, self.rows, strict=True):
                for column, value in zip(self.column_numbers, values, strict=True):
                    grown[down[number]][across[column]] = value
            self.rows = grown
            self.row_numbers, self.column_numbers = _compact(rows), _compact(columns)
        for (row, column), value in cells.items():
            self.rows[down[row]][across[column]] = value
