"""The rows of all a workbook's tables of one kind, with the faults and notes of each row."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import Message, joined, message, verbatim
from weldlife.numerics import BoolArray, FloatArray, IntArray
from weldlife.released import keep_names
from weldlife.validity import Caution, Findings
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.tables import contents, from_formulas
from weldlife_workbooks.tables.body import Body
from weldlife_workbooks.tables.declaration import Content, TableKind
from weldlife_workbooks.tables.finder import Header
from weldlife_workbooks.tables.notes import Notes
from weldlife_workbooks.tables.values import fault_in

keep_names(__name__)


class Table:
    """A `failed` row has no result. A `doubted` one has a result that cannot be relied on."""

    def __init__(self, kind: TableKind, parts: list[tuple[Header, Body]]) -> None:
        self.kind, self._parts = kind, parts
        self._claimed = {key for header, _ in parts for key in header.claims}
        self.columns = kind.by_key | {
            key: claims[0][1].column for h, _ in parts for key, claims in h.claims.items()
        }
        """By key, with those that only this workbook has."""
        sizes = [len(body.rows) for _, body in parts]
        self.size = sum(sizes)
        self.part = np.repeat(np.arange(len(parts)), sizes)
        self._index = np.concatenate([body.rows for _, body in parts])
        self.sections = np.concatenate([body.sections for _, body in parts])
        self.failed = np.zeros(self.size, bool)
        self.uncertain = np.zeros(self.size, bool)
        """Failed rows whose only fault is a formula that could not be computed."""
        self.doubted = np.zeros(self.size, bool)
        self.mistrusted = np.zeros(self.size, bool)
        """Doubted rows whose own values may be wrong, and not only incomplete."""
        self.unexplained: dict[Problem, BoolArray] = {}
        """What may be an input and was not used, each with the rows that it puts in doubt."""
        self.may_be_cracked = np.zeros(self.size, bool)
        """Rows of which something that was not read may report a crack."""
        self.extrapolated = np.zeros(self.size, bool)
        self.stopped = np.zeros(self.size, bool)
        """Rows whose life is written as a run-out's, such as `>2e6`."""
        self.problems: list[Problem] = []
        self.doubts: dict[int, list[Problem]] = {}
        """By row: the cells of its own that are in doubt."""
        self.causes: dict[int, list[Problem]] = {}
        self.noting = Notes(self.size)
        self._numbers = {
            c.key: np.full(self.size, math.nan)
            for c in self.columns.values()
            if c.content is not Content.NAME
        }
        self._names = {c.key: [""] * self.size for c in kind.columns if c.content is Content.NAME}
        self._unreadable = {key: np.zeros(self.size, bool) for key in self.columns}
        for start, (header, body) in zip(np.cumsum([0, *sizes]).tolist(), parts, strict=False):
            self._read(header, body, start)
        for key, *others in kind.required:
            if not others and key not in kind.may_be_blank:
                self.need(key)

    def number(self, key: str, default: float = math.nan) -> FloatArray:
        """A column's values. Only a blank takes the default: an unreadable cell stays NaN."""
        return np.where(self.given(key), self._numbers[key], default)

    def names(self, key: str) -> list[str]:
        return self._names[key]

    def given(self, key: str) -> BoolArray:
        """Where a column's cell is not blank."""
        if key in self._names:
            if key not in self._claimed:
                return np.zeros(self.size, bool)
            return np.fromiter(map(bool, self._names[key]), bool, self.size) | self._unreadable[key]
        return ~np.isnan(self._numbers[key]) | self._unreadable[key]

    def unreadable(self, key: str) -> BoolArray:
        return self._unreadable[key]

    def has(self, key: str) -> BoolArray:
        """The rows whose table has this column."""
        return np.array([key in header.claims for header, _ in self._parts])[self.part]

    @cached_property
    def sheet_names(self) -> list[str]:
        return [h.sheet.name for h, body in self._parts for _ in range(len(body.rows))]

    @cached_property
    def row_numbers(self) -> FloatArray:
        numbers = (np.asarray(h.sheet.row_numbers)[body.rows] for h, body in self._parts)
        return np.concatenate(list(numbers)).astype(float)

    def header_text(self, i: int, key: str) -> str:
        """What stands over a row's cell of a column that its table has."""
        return self._parts[self.part[i]][0].claims[key][0][1].text

    @property
    def headers(self) -> list[Header]:
        """The header of each part."""
        return [header for header, _ in self._parts]

    @property
    def parts(self) -> list[tuple[Header, Body]]:
        return self._parts

    def remarks(self) -> list[list[str]]:
        """Each row's texts in the columns that are not read, with or without a header."""
        return [row for header, body in self._parts for row in contents.remarks(header, body)]

    def other_cells(self, i: int) -> list[Any]:
        """A row's cells in the user's own columns."""
        header, _ = self._parts[self.part[i]]
        row = header.sheet.rows[self._index[i]]
        return [row[head.column] for head, heading in header.heads if not heading]

    def problem(self, i: int, key: str, message: str) -> Problem:
        """A problem in a row's cell of a column, or its first cell if there is no such column."""
        header, _ = self._parts[self.part[i]]
        j = header.claims[key][0][0].column if key in header.claims else header.span[0]
        return Problem(header.sheet.name, header.sheet.address(self._index[i], j), message)

    def fail(self, where: ArrayLike, key: str, message: str) -> None:
        """Mark rows as errors. A row that has already failed keeps its first cause."""
        for i in np.flatnonzero(np.asarray(where) & ~self.failed).tolist():
            self.fail_row(i, key, message)

    def fail_row(self, i: int, key: str, message: str, uncertain: bool = False) -> None:
        self.fail_for(i, self.problem(i, key, message), uncertain)

    def fail_for(self, i: int, problem: Problem, uncertain: bool = False) -> None:
        self.uncertain[i] = uncertain and (self.uncertain[i] or not self.failed[i])
        self.failed[i] = True
        self.problems.append(problem)
        self.causes.setdefault(i, []).append(problem)

    def doubt(self, where: BoolArray, problem: Problem) -> None:
        self.doubted |= where
        self.mistrusted |= where
        self.problems.append(problem)
        self.cause(where, _with_cell(problem))

    def leave_unexplained(self, where: BoolArray, problem: Problem) -> None:
        """Doubt rows for something that was not used. It changes no value, and is no problem."""
        if where.any():
            self.doubted |= where
            self.unexplained[problem] = self.unexplained.get(problem, False) | where
            self.cause(where, problem.text)

    def doubt_cells(self, where: ArrayLike, key: str, message: str) -> None:
        """Doubt each row's own cell of a column. The row keeps its result."""
        for i in np.flatnonzero(np.asarray(where) & ~self.failed).tolist():
            self._doubt_cell(i, key, message)

    def _doubt_cell(self, i: int, key: str, message: str) -> None:
        self.doubt_row(i, self.problem(i, key, message))

    def doubt_row(self, i: int, problem: Problem) -> None:
        """Doubt a row for any one of its cells."""
        if problem not in self.doubts.setdefault(i, []):
            self.doubts[i].append(problem)
            self.problems.append(problem)
            self.doubted[i] = self.mistrusted[i] = True

    def need(self, key: str, where: ArrayLike = True) -> None:
        for i in np.flatnonzero(np.asarray(where) & ~self.given(key)).tolist():
            self.fail_row(i, key, self.blank(key))

    def blank(self, key: str) -> Message:
        return message("table-cell-blank", "{column} is blank", column=self.kind.by_key[key].header)

    def note(self, where: ArrayLike, message: str) -> None:
        self.noting.add(self._numbers_of(where), message)

    def cause(self, where: ArrayLike, message: str) -> None:
        """A note that says why rows are incomplete. It stands before the other notes."""
        self.noting.add(self._numbers_of(where), message, is_cause=True)

    def _numbers_of(self, where: ArrayLike) -> IntArray:
        return np.flatnonzero(np.broadcast_to(np.asarray(where, dtype=bool), self.size))

    def noted(self, word: str) -> BoolArray:
        """The rows with a note whose English holds a word."""
        marked = np.zeros(self.size, bool)
        for rows, note in (*self.noting.causes, *self.noting.others):
            marked[rows] |= word in note
        return marked

    @contextmanager
    def computing(
        self, where: ArrayLike = True, keys: Mapping[str, str] | None = None
    ) -> Iterator[None]:
        """Record the findings of formulas that are given whole columns, for the rows in `where`.

        `keys` names the column behind an argument that has none of its own.
        """
        with Findings() as findings:
            yield
        for error in findings.errors:
            key = (keys or {}).get(error.argument, error.argument)
            self.fail(error.where & np.asarray(where), key, error.message)
        for found in findings.cautions:
            applies = found.where & np.asarray(where)
            if found.caution is Caution.DOUBT:
                key = (keys or {}).get(found.argument, found.argument)
                self.doubt_cells(applies, key, found.message)
                continue
            self.note(applies, found.message)
            if found.caution is Caution.EXTRAPOLATION:
                self.extrapolated |= applies

    def result(self, values: ArrayLike) -> FloatArray:
        """Computed values, without those of failed rows."""
        return np.where(self.failed, math.nan, values)

    def notes(self) -> list[str]:
        """Each row's causes if it has failed, else its doubts and notes."""
        notes = self.noting.texts()
        for i, doubts in self.doubts.items():
            notes[i] = joined([*map(_with_cell, doubts), notes[i]])
        for i, causes in self.causes.items():
            notes[i] = joined(map(_with_cell, causes))
        return notes

    def _read(self, header: Header, body: Body, start: int) -> None:
        rows = slice(start, start + len(body.rows))
        self.problems += header.faults
        for doubt in header.doubts:
            self.doubt(self.part == self.part[start], doubt)
        for note in header.notes:
            self.note(self.part == self.part[start], note)
        if header.faults:
            self.failed[rows] = True
            self.causes |= {i: list(header.faults) for i in range(rows.start, rows.stop)}
        for key, read in contents.read(header, body).items():
            if key in self._names:
                self._names[key][rows] = read.names
            else:
                self._numbers[key][rows] = read.numbers
            self._unreadable[key][rows] = read.unreadable
            self.stopped[rows] |= read.stopped
            for note, applies in read.notes.items():
                self.note(np.pad(applies, (start, self.size - rows.stop)), note)
            for i, fault in read.faults.items():
                cause = fault_in(self.columns[key], fault.cause)
                self.fail_row(start + i, key, cause, uncertain=not fault.error)
        for i, key, why in from_formulas.doubted_cells(header, body):
            self._doubt_cell(start + i, key, why)
        for i, cause in contents.overlong_rows(header, body):
            self.fail_row(start + i, "", cause)


def _with_cell(problem: Problem) -> Message:
    return verbatim("{cell}: {text}", cell=problem.cell, text=problem.message)
