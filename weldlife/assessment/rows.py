"""The rows of one input while they are assessed: their values, and what is found about them."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from copy import copy
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from weldlife.assessment.columns import Columns, Origin
from weldlife.assessment.remarks import Gravity, Reference, Remark, Subject
from weldlife.messages import Message, message
from weldlife.numerics import BoolArray, FloatArray, IntArray
from weldlife.validity import Caution, Findings

Where = ArrayLike
"""A mask of the rows, one truth value for all, or the numbers of rows."""


class Notes:
    """Adds to the remarks of an assessment."""

    def __init__(self, subject: Subject, size: int, remarks: list[Remark]) -> None:
        self.subject, self.size, self.remarks = subject, size, remarks

    def note(self, where: Where, text: str) -> None:
        self._add(self._numbers(where), Gravity.NOTE, text)

    def cause(self, where: Where, text: str) -> None:
        self._add(self._numbers(where), Gravity.CAUSE, text)

    def noted(self, *texts: Message) -> BoolArray:
        """The rows with a remark that has the code of one of these."""
        marked, codes = np.zeros(self.size, bool), {text.code for text in texts}
        for remark in self.remarks:
            if remark.subject is self.subject and getattr(remark.message, "code", "") in codes:
                marked[remark.rows] = True
        return marked

    def _numbers(self, where: Where) -> IntArray:
        chosen = np.asarray(where)
        if chosen.dtype.kind in "iu":
            return chosen.reshape(-1)
        return np.arange(self.size * bool(chosen)) if chosen.size == 1 else np.flatnonzero(chosen)

    def _add(self, rows: IntArray, gravity: Gravity, text: str, field: str = "") -> None:
        if len(rows) and text:
            self.remarks.append(Remark(self.subject, rows, gravity, text, field))


class Rows(Notes):
    """A `failed` row has no result. A `doubted` one has a result that cannot be relied on."""

    def __init__(self, inputs: Columns, subject: Subject, remarks: list[Remark]) -> None:
        super().__init__(subject, len(inputs), remarks)
        self.inputs, self._none = inputs, np.zeros(self.size, bool)
        self.origin = inputs.origin or Origin(self._none, self._none, self._none, {}, {})
        self.failed, self.doubted = self.origin.failed.copy(), self.origin.doubted.copy()
        self.uncertain, self.extrapolated = self.origin.uncertain.copy(), self._none.copy()
        self._fields = {argument: key for key, argument in inputs.arguments().items()}
        self._given: dict[str, BoolArray] = {}

    def aside(self) -> "Rows":
        """The rows as they stand, for a second calculation whose findings are not wanted."""
        other = copy(self)
        other.remarks = []
        for key in ("failed", "doubted", "uncertain", "extrapolated"):
            setattr(other, key, getattr(self, key).copy())
        return other

    def stated(self, key: str) -> FloatArray:
        """A field's values, NaN where there is none."""
        return self.inputs.rows(key)

    def number(self, key: str, blank: float | None = None) -> FloatArray:
        """The same with the field's default for a blank. An unreadable value stays NaN."""
        blank = self.inputs.default(key) if blank is None else blank
        return np.where(self.given(key), self.stated(key), blank)

    def names(self, key: str) -> tuple[Any, ...]:
        names: tuple[Any, ...] = getattr(self.inputs, key)
        return names

    def given(self, key: str) -> BoolArray:
        if key not in self._given:
            values = getattr(self.inputs, key, ())
            if not isinstance(values, tuple):
                filled = ~np.isnan(values)
            else:
                filled = np.fromiter(map(bool, values), bool) if any(values) else self._none
            self._given[key] = filled | self.unreadable(key)
        return self._given[key]

    def unreadable(self, key: str) -> BoolArray:
        return self.origin.unreadable.get(key, self._none)

    def has(self, key: str) -> BoolArray:
        """The rows that have a place for a field. Without a reader, all do if one gives it."""
        if key in self.origin.offered:
            return self.origin.offered[key]
        return np.full(self.size, self.given(key).any())

    def reference(self, key: str = "", row: int | None = None) -> Reference:
        return Reference(self.subject, key, row)

    def fail(self, where: Where, key: str, text: str) -> None:
        """A row that has already failed keeps its first cause."""
        rows = self._numbers(where)
        self.fail_again(rows[~self.failed[rows]], key, text)

    def fail_again(self, where: Where, key: str, text: str) -> None:
        """For a cause that is worth naming beside an earlier one."""
        rows = self._numbers(where)
        self.failed[rows], self.uncertain[rows] = True, False
        self._add(rows, Gravity.ERROR, text, self.field(key))

    def need(self, key: str, where: Where = True) -> None:
        if (lacking := np.asarray(where) & ~self.given(key)).any():
            self.fail_again(lacking, key, self.blank(key))

    def blank(self, key: str) -> Message:
        return message("table-cell-blank", "{column} is blank", column=self.reference(key))

    def doubt(self, where: Where, key: str, text: str) -> None:
        rows = self._numbers(where)
        rows = rows[~self.failed[rows]]
        self.doubted[rows] = True
        self._add(rows, Gravity.DOUBT, text, self.field(key))

    def insist(self, row: int, key: str, text: str) -> None:
        """A note that must be seen even if its row has failed."""
        self._add(np.array([row]), Gravity.NOTE, text, self.field(key))

    def problem(self, row: int, key: str, text: str) -> None:
        self._add(np.array([row]), Gravity.PROBLEM, text, self.field(key))

    @contextmanager
    def computing(
        self, where: Where = True, keys: Mapping[str, str] | None = None
    ) -> Iterator[None]:
        """Record the findings of formulas for the rows in `where`. With a mask, the formulas
        are given whole fields; with the numbers of rows, only the values of those.

        `keys` names the field behind an argument that has none of its own.
        """
        with Findings() as findings:
            yield
        for found in (*findings.errors, *findings.cautions):
            applies = self._where_both(np.asarray(where), found.where)
            key = (keys or {}).get(found.argument, found.argument)
            if found.error:
                self.fail(applies, key, found.message)
            elif found.caution is Caution.DOUBT:
                self.doubt(applies, key, found.message)
            else:
                self.note(applies, found.message)
                self.extrapolated[applies] |= found.caution is Caution.EXTRAPOLATION

    def _where_both(self, where: np.ndarray, found: BoolArray) -> IntArray:
        if where.dtype.kind in "iu":
            return where[np.broadcast_to(found, where.shape)]
        return self._numbers(where & found)

    def result(self, values: ArrayLike) -> FloatArray:
        """Computed values, without those of failed rows."""
        return np.where(self.failed, math.nan, values)

    @property
    def in_error(self) -> BoolArray:
        return self.failed & ~self.uncertain

    def field(self, argument: str) -> str:
        """The field that a formula knows by this name."""
        return argument if argument in self.inputs.about() else self._fields.get(argument, argument)
