"""When the cracks of each structure were measured, and when their safe years run out."""

from datetime import date
from typing import Any

import numpy as np

from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray
from weldlife.service import dates
from weldlife_workbooks.assessment import ages
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.tables.labels import Labels


class Calendar:
    """`day` and `years_since` have one element for each structure."""

    def __init__(self, groups: Groups, labelled: Labels, settings: Settings) -> None:
        self._groups, self._warn_days = groups, settings.warn_days
        self._today = settings.day.toordinal()
        self._given = ages.shared(groups, "date", labelled)
        self.day = self._given.values
        # A date that is still to come adds no years.
        self.years_since = np.fmax(dates.years_between(self.day, self._today), 0)

    @property
    def dated(self) -> bool:
        return not np.isnan(self.day).all()

    def doubt_dates(self) -> None:
        groups, table = self._groups, self._groups.table
        # A run for a past day puts no date in the future.
        latest = max(self._today, date.today().toordinal()) + dates.TIME_ZONES
        table.doubt_cells(
            groups.members(self.day > latest),
            "date",
            message(
                "crack-date-in-future",
                "the Assessment date is in the future: give the day of the measurement",
            ),
        )

    def note_dates(self, has_years: BoolArray) -> BoolArray:
        """Tell the rows what their years count from. Gives the rows for which that is unclear."""
        table, rows_of, given = self._groups.table, self._groups.members, self._given
        unclear = rows_of(given.unclear)
        table.cause(
            unclear,
            message(
                "crack-date-unclear",
                "the Assessment date of its sheet is unclear: give it in a row of the structure",
            ),
        )
        table.note(
            rows_of(given.disputed),
            message(
                "crack-dates-differ",
                "the structure's rows give different Assessment dates: the earliest is used",
            ),
        )
        table.note(
            rows_of(given.from_cover),
            message("crack-date-from-cover", "the Assessment date is from a sheet without tables"),
        )
        table.note(
            has_years & rows_of(np.isnan(self.day)) & ~unclear,
            message(
                "crack-no-date",
                "no Assessment date is given: the years count from the measurement, not from today",
            ),
        )
        return unclear

    def columns(self, safe_years: FloatArray) -> dict[str, Any]:
        """For each crack. One that is at its limit is overdue, even without a date."""
        measured = self._groups.spread(self.day)
        due_day = dates.day_after(measured, safe_years)
        due_dates = dates.as_dates(due_day, self._today)
        days_left = due_day - self._today
        days_left = np.where(safe_years == 0, np.fmin(days_left, -1), days_left)
        shown = np.array([day is not None for day in due_dates], bool)
        return {
            "Counted from": dates.as_dates(measured),
            "Due date": due_dates,
            "Days left": np.where(shown, days_left, np.nan),
            "Due": dates.urgency(days_left, self._warn_days),
        }
