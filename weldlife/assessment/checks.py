"""A limit's verdict: whether it is exceeded, when it is reached, and the status that follows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from weldlife.assessment.groups import Groups
from weldlife.numerics import Arrays, BoolArray, FloatArray, IntArray, floats, repeated
from weldlife.service import dates

OK, EXCEEDS, INCOMPLETE, ERROR = STATUSES = ("ok", "exceeds", "incomplete", "error")
_ROUNDING = 1 + 1e-9


def statuses(error: ArrayLike, incomplete: ArrayLike, exceeds: ArrayLike) -> list[str]:
    """The gravest status that applies to each row."""
    gravity = np.select(np.broadcast_arrays(error, incomplete, exceeds), [3, 2, 1], 0)
    return np.array(STATUSES, dtype=object)[gravity].tolist()


def is_above(value: ArrayLike, limit: ArrayLike) -> BoolArray:
    """A value that is on its limit, but for rounding, is not above it."""
    return floats(value) > floats(limit) * _ROUNDING


@dataclass(frozen=True)
class Check(Arrays):
    """One limit, for many joints, nodes or cracks."""

    exceeds: BoolArray
    """On the day that is judged."""
    due_day: FloatArray
    """The ordinal of the day on which the limit is reached. NaN if that is not known."""
    years_left: FloatArray
    """From the day that is judged or, without a date, from the stated age."""
    incomplete: BoolArray
    failed: BoolArray
    judged: BoolArray
    """Whether anything was compared with the limit."""

    @classmethod
    def of(
        cls,
        exceeds: BoolArray,
        due_day: ArrayLike = np.nan,
        years_left: ArrayLike = np.nan,
        incomplete: ArrayLike = False,
        failed: ArrayLike = False,
        judged: ArrayLike = True,
    ) -> Self:
        """The check with a single value repeated for every element."""
        given = floats(due_day), floats(years_left), incomplete, failed, judged
        spread: list[Any] = [repeated(each, len(exceeds)) for each in given]
        return cls(exceeds, *spread)

    @property
    def status(self) -> list[str]:
        return statuses(self.failed, self.incomplete, self.exceeds)

    def due_dates(self, on: date) -> list[date | None]:
        """None for a day that is not known, or is a thousand years from `on`."""
        return dates.as_dates(self.due_day, on.toordinal())

    def days_left(self, on: date) -> FloatArray:
        """From `on`. What exceeds is overdue, even if nothing says since when."""
        days = self.due_day - on.toordinal()
        return np.where(self.exceeds, np.fmin(days, -1), days)

    def unless(self, doubted: BoolArray) -> Self:
        """The check, incomplete also for these elements."""
        return replace(self, incomplete=self.incomplete | doubted)

    def standing_as(self, other: "Check") -> Self:
        """The check, but failed, incomplete and judged where another one is."""
        return replace(self, incomplete=other.incomplete, failed=other.failed, judged=other.judged)

    def of_groups(self, groups: Groups) -> Self:
        """Each group is no better than its worst member, and is incomplete if one has failed."""
        undated = groups.any(self.exceeds & np.isnan(self.due_day))
        return type(self).of(
            groups.any(self.exceeds),
            _earliest(groups.least(self.due_day), undated, groups.any(_has_passed(self))),
            groups.least(self.years_left),
            groups.any(self.incomplete | self.failed),
            judged=groups.any(self.judged),
        )


def governing(checks: Sequence[Check]) -> tuple[Check, IntArray]:
    """The gravest status and the earliest day of several checks, and the number of the one that
    governs. Of checks that are equal, that is the first."""
    exceeds, due_day, years = (
        np.array([getattr(check, key) for check in checks])
        for key in ("exceeds", "due_day", "years_left")
    )
    undated = (exceeds & np.isnan(due_day)).any(axis=0)
    passed = np.any([_has_passed(check) for check in checks], axis=0)
    candidates = exceeds | ~exceeds.any(axis=0)
    soonest = np.where(np.isnan(years), np.inf, years).clip(max=np.finfo(float).max)
    combined = Check(
        np.asarray(exceeds.any(axis=0)),
        _earliest(np.fmin.reduce(due_day), undated, passed),
        np.fmin.reduce(years),
        np.any([check.incomplete for check in checks], axis=0),
        np.any([check.failed for check in checks], axis=0),
        np.any([check.judged for check in checks], axis=0),
    )
    return combined, np.where(candidates, soonest, np.inf).argmin(axis=0)


def _has_passed(check: Check) -> BoolArray:
    return check.exceeds & ~np.isnan(check.due_day)


def _earliest(day: FloatArray, exceeds_undated: BoolArray, has_passed: BoolArray) -> FloatArray:
    """A day to come is not the due date of what exceeds already, since a day that is not known."""
    return np.where(exceeds_undated & ~has_passed, np.nan, day)
