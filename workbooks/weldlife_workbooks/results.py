"""Result tables and charts, before they become sheets, JSON or a page."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from weldlife.numerics import IntArray
from weldlife_udfs.cells import INFINITE_LIFE

OK, EXCEEDS, INCOMPLETE, ERROR = STATUSES = ("ok", "exceeds", "incomplete", "error")

# Number formats. Units are shown by the format, so that the headers stay plain names.
TEXT = "General"
WHOLE = "0"
PLAIN = "0.0##"
FACTOR = "0.00"
FINE = "0.0000"
SCIENTIFIC = "0.0000E+00"
PROBABILITY = "[=0]0;[<0.01]0.00E+00;0.0000"
PERCENT = "0.0%"
MPA = '0.0" MPa"'
MPA_OR_ANY = '[>=1E+98]"∞";0.0" MPa"'
MM = '0.00#" mm"'
CYCLES = '[>=1E+98]"∞";[>=10000000000]0.00E+00;#,##0'
YEARS = '[>=1E+98]"∞";[>=100000]0.0E+00;0.0'
MARGIN = '[>=1E+98]"∞";0.00'
TRUTH = "General;General"
"""Of a column of True, False and None. It shows as General does."""
DATE = "yyyy\\-mm\\-dd"

CHARTS_PER_TABLE = 6
_CELLS_NAMED = 3


@dataclass
class ResultTable:
    """Each column is a number format and its values: a float array, NaN for a blank, or a list."""

    name: str
    columns: dict[str, tuple[str, Any]]

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()))[1])

    def __getitem__(self, column: str) -> Any:
        return self.columns[column][1]

    def take(self, rows: IntArray) -> "ResultTable":
        order = rows.tolist()
        return self._changed(
            lambda v: v[rows] if isinstance(v, np.ndarray) else [v[i] for i in order]
        )

    def head(self, count: int) -> "ResultTable":
        return self._changed(lambda values: values[:count])

    def _changed(self, change: Callable[[Any], Any]) -> "ResultTable":
        return ResultTable(self.name, {k: (f, change(v)) for k, (f, v) in self.columns.items()})

    def plain(self, column: str) -> list[Any]:
        """A column as JSON holds it: None for a blank, 1e99 for infinity, dates in ISO form."""
        number_format, values = self.columns[column]
        if isinstance(values, np.ndarray):
            kind = int if number_format == WHOLE else float
            numbers = np.minimum(values, INFINITE_LIFE).tolist()
            return [kind(number) if number == number else None for number in numbers]
        if number_format == DATE:
            return [day.isoformat() if isinstance(day, date) else day for day in values]
        return list(values)

    def records(self) -> list[dict[str, Any]]:
        rows = zip(*map(self.plain, self.columns), strict=True)
        return [dict(zip(self.columns, row, strict=True)) for row in rows]


@dataclass(frozen=True)
class Trace:
    """`mark` is `line`, `dashes`, `dots` or `rings`."""

    label: str
    mark: str
    x: list[float]
    y: list[float]

    @classmethod
    def of(cls, label: str, mark: str, x: ArrayLike, y: ArrayLike) -> "Trace":
        """The finite points, to the precision that a picture can show."""
        points = np.array(np.broadcast_arrays(x, y), dtype=float).reshape(2, -1)
        kept = points[:, (np.abs(points) < INFINITE_LIFE).all(axis=0)].tolist()
        return cls(label, mark, *([float(f"{value:.4g}") for value in axis] for axis in kept))


@dataclass(frozen=True)
class Chart:
    topic: str
    title: str
    x_label: str
    y_label: str
    traces: list[Trace]
    log_x: bool = False
    log_y: bool = False


@dataclass
class Assessment:
    tables: list[ResultTable] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)
    dated: bool = False
    """Whether the results depend on the day that is judged."""


def statuses(error: ArrayLike, incomplete: ArrayLike, exceeds: ArrayLike) -> list[str]:
    """The gravest status that applies to each row."""
    gravity = np.select(np.broadcast_arrays(error, incomplete, exceeds), [3, 2, 1], 0)
    return np.array(STATUSES, dtype=object)[gravity].tolist()


def truths(exceeds: ArrayLike, judged: ArrayLike = True) -> list[bool | None]:
    """The values of an Exceeds column: None where nothing was compared with a limit."""
    exceeds, judged = np.broadcast_arrays(exceeds, judged)
    return np.array([None, False, True], dtype=object)[np.where(exceeds, 2, judged)].tolist()


def gravest(found: Iterable[str]) -> str:
    return max(set(found), key=STATUSES.index, default=OK)


def joined(*notes: str) -> str:
    return "; ".join(dict.fromkeys(filter(None, notes)))


def listed(cells: list[str]) -> str:
    """The first few of some cells' addresses."""
    distinct = list(dict.fromkeys(cells))
    more = len(distinct) - _CELLS_NAMED
    return ", ".join(distinct[:_CELLS_NAMED]) + (f" and {more} more" if more > 0 else "")
