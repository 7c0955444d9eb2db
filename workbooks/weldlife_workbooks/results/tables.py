"""Result tables: how one is declared, and its rows.

The sheet, the summary, the report, the list of changes and the JSON all derive from a `ResultKind`.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import IntEnum
from functools import cached_property
from typing import Any

import numpy as np

from weldlife import assessment
from weldlife.messages import ENGLISH, Message, worded
from weldlife.numerics import FloatArray, IntArray
from weldlife_udfs.cells import INFINITE_LIFE
from weldlife_workbooks.results.charts import Chart
from weldlife_workbooks.results.formats import DATE, TEXT, TRUTH, WHOLE, shown

Row = dict[str, Any]


@dataclass(frozen=True, eq=False)
class ResultColumn:
    """`key` is the column's name in JSON and in Python, whatever the language."""

    key: str
    header: str
    number_format: str = TEXT
    prose: bool = False
    """Whether it holds sentences, which need room."""
    widest: float = 0
    """In characters, if it needs more room than other texts of its kind."""
    words: Mapping[str, Message] = field(default_factory=dict)
    """How people read its values, if these are keywords. JSON has the keywords."""
    colours: Mapping[Any, tuple[str, str]] = field(default_factory=dict)
    """Of the text and the fill, for the values that must stand out."""

    @property
    def numeric(self) -> bool:
        return self.number_format not in (TEXT, DATE, TRUTH)

    def text(self, value: Any, language: str) -> str:
        """A value as people read it."""
        return shown(self.words.get(value, value), self.number_format, language)

    def filled(self, values: list[Any]) -> Any:
        """Plain values as a table holds them: the inverse of `ResultTable.plain`."""
        if self.number_format == DATE:
            return [date.fromisoformat(day) if isinstance(day, str) else day for day in values]
        return np.array(values, dtype=float) if self.numeric else values


class Urgency(IntEnum):
    """The order of what needs action. A crack that exists comes before the probability of one."""

    CRACK = 0
    NODE = 1
    MARGIN = 2
    SOON = 3
    WORKBOOK = 4
    UNSURE = 5
    TERM = 6


@dataclass(frozen=True, eq=False)
class Section:
    """How the summary and the report show a result table of every workbook as one."""

    name: str
    title: str
    source: str
    """The key of the result table."""
    columns: tuple[str, ...]
    rank: Callable[["ResultTable"], FloatArray] | None = None
    """Lower comes first. A row without a rank, which could not be computed, comes last."""
    sheet: str = ""
    """Its name in the summary."""
    place: int = 0
    """Among the sections."""
    named_by: tuple[str, ...] = ()
    watched: tuple[str, ...] = ()
    """The first of these columns that has a value is shown with a new status."""
    action: Callable[[Row], tuple[Urgency, str]] | None = None
    """Why a row that exceeds, or is due soon, needs action."""
    subject: str = ""
    """Sections with the same subject are about the same things, which need one action each."""
    derived: Mapping[ResultColumn, Callable[["ResultTable"], FloatArray]] = field(
        default_factory=dict
    )
    """Those of `columns` that only the summary has."""
    due_date: str = "Due date"
    """The key of the day on which a row falls due."""
    bars: str = ""
    """The key of a ratio to a limit, which the report draws as bars."""
    from_note: Mapping[ResultColumn, Callable[[list[Message]], Any]] = field(default_factory=dict)
    """Those of `columns` that follow from the messages of a row's note."""


@dataclass(frozen=True, eq=False)
class ResultKind:
    """`key` is the table's name in JSON and in Python, and `sheet` its name in a workbook."""

    key: str
    sheet: str
    columns: tuple[ResultColumn, ...]
    section: Section | None = None
    only_explains: bool = False
    """Whether its statuses only repeat those of another table."""

    @cached_property
    def by_key(self) -> dict[str, ResultColumn]:
        return {column.key: column for column in self.columns}

    def table(self, values: Mapping[str, Any]) -> "ResultTable":
        """`values` has each column's, by its key."""
        columns = {
            column.key: (column.number_format, values[column.key]) for column in self.columns
        }
        return ResultTable(self.key, columns, self)

    def table_of_rows(self, rows: list[Row]) -> "ResultTable":
        """A column that a row lacks is blank."""

        def values(column: ResultColumn) -> Any:
            blank = "" if column.number_format == TEXT else None
            return column.filled([row.get(column.key, blank) for row in rows])

        return self.table({column.key: values(column) for column in self.columns})


@dataclass
class ResultTable:
    """Each column is a number format and its values: a float array, NaN for a blank, or a list."""

    name: str
    columns: dict[str, tuple[str, Any]]
    kind: ResultKind | None = None
    """Without one, the keys serve as the headers."""

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()))[1])

    def __getitem__(self, column: str) -> Any:
        return self.columns[column][1]

    @property
    def sheet(self) -> str:
        return self.kind.sheet if self.kind else self.name

    def declared(self, key: str) -> ResultColumn:
        if self.kind and key in self.kind.by_key:
            return self.kind.by_key[key]
        return ResultColumn(key, key, self.columns[key][0])

    def take(self, rows: IntArray) -> "ResultTable":
        order = rows.tolist()
        return self._changed(
            lambda v: v[rows] if isinstance(v, np.ndarray) else [v[i] for i in order]
        )

    def head(self, count: int) -> "ResultTable":
        return self._changed(lambda values: values[:count])

    def _changed(self, change: Callable[[Any], Any]) -> "ResultTable":
        columns = {key: (form, change(values)) for key, (form, values) in self.columns.items()}
        return ResultTable(self.name, columns, self.kind)

    def in_language(self, language: str) -> "ResultTable":
        """With its messages worded. Keywords stay as they are."""
        if language == ENGLISH:
            return self
        columns = dict(self.columns)
        for key, (form, values) in self.columns.items():
            if form == TEXT and not self.declared(key).words:
                known = {text: worded(text, language) for text in dict.fromkeys(values)}
                columns[key] = form, list(map(known.__getitem__, values))
        return ResultTable(self.name, columns, self.kind)

    def plain(self, column: str) -> list[Any]:
        """A column as JSON holds it: None for a blank, 1e99 for infinity, dates in ISO form."""
        number_format, values = self.columns[column]
        if isinstance(values, np.ndarray):
            if np.isnan(values).all():
                return [None] * len(values)
            kind = int if number_format == WHOLE else float
            numbers = np.minimum(values, INFINITE_LIFE).tolist()
            return [kind(number) if number == number else None for number in numbers]
        if number_format == DATE:
            return [day.isoformat() if isinstance(day, date) else day for day in values]
        return list(values)

    def records(self) -> list[Row]:
        rows = zip(*map(self.plain, self.columns), strict=True)
        return [dict(zip(self.columns, row, strict=True)) for row in rows]


@dataclass
class Assessment:
    tables: list[ResultTable] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)
    dated: bool = False
    """Whether the results depend on the day that is judged."""
    engine: assessment.Assessment | None = None
    """What the tables of joints and cracks were written from."""
