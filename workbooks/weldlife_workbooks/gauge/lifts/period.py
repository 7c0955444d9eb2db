"""The time that a list of lifts covers, and the doubts about it."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from weldlife.assessment.remarks import listed
from weldlife.messages import message, plural
from weldlife.numerics import FloatArray
from weldlife.service.dates import DAYS_IN_YEAR, TIME_ZONES
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.gauge.lifts.reading import Lifts
from weldlife_workbooks.gauge.stamps import DAY

_EPOCH = date(1970, 1, 1).toordinal()
_SHORT, _LONG_GAP = 28, 14
"""Days."""


@dataclass(frozen=True)
class Period:
    """Both days belong to it."""

    first: date
    last: date

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1

    @property
    def repeats(self) -> float:
        """In a year."""
        return DAYS_IN_YEAR / self.days


def period_of(
    lifts: Lifts, first: date | None, last: date | None, today: date
) -> tuple[Period, list[str]]:
    """From the first lift to the last, unless these days are given; and the doubts."""
    days = np.floor(lifts.times / DAY) + _EPOCH
    dated, is_stated = np.isfinite(days), bool(first and last)
    if lifts.rate:
        raise WorkbookError(
            message(
                "lifts-rate",
                '"{header}" seems to be a rate: give --repeats-per-year, such as 1 for lifts a '
                "year, or the number of working days for lifts a day",
                header=lifts.rate,
            )
        )
    if not dated.any() and not is_stated:
        raise WorkbookError(
            message(
                "lifts-no-period",
                "no dates were read: give --from and --to, or --repeats-per-year",
            )
        )
    first = first or date.fromordinal(int(days[dated].min()))
    last = last or date.fromordinal(int(days[dated].max()))
    if (outside := (days < first.toordinal()) | (days > last.toordinal())).any():
        raise WorkbookError(
            message(
                "lifts-outside",
                "these rows are dated before --from or after --to: {rows}",
                rows=lifts.rows(outside),
            )
        )
    period = Period(first, last)
    doubts = _gaps(lifts, days, period, is_stated) if dated.any() else []
    if dated.any() and not dated.all():
        doubts.append(
            message(
                "lifts-undated",
                "Rows without a date are counted as lifts within the period: {rows}.",
                rows=lifts.rows(~dated),
            )
        )
    if last > today + timedelta(TIME_ZONES):
        doubts.append(message("lifts-future", "The period ends in the future, on {day}.", day=last))
    if period.days < _SHORT:
        doubts.append(
            plural(
                "lifts-short",
                "The record covers only {count} day. The lifts a year are uncertain, and rare "
                "heavy lifts may be missing.",
                "The record covers only {count} days. The lifts a year are uncertain, and rare "
                "heavy lifts may be missing.",
                period.days,
            )
        )
    return period, doubts


def _gaps(lifts: Lifts, days: FloatArray, period: Period, is_stated: bool) -> list[str]:
    """A gap lowers the lifts a year. One wrong date could make it most of the period."""
    worked = np.unique(days[np.isfinite(days)])
    usual = np.median(np.diff(worked)) if len(worked) > 3 else 0
    edges = np.array([period.first.toordinal() - 1, *worked, period.last.toordinal() + 1])
    idle = np.diff(edges) - 1
    long = np.flatnonzero(idle > max(_LONG_GAP, 3 * usual))
    if not len(long):
        return []
    gaps = listed(
        [
            message(
                "lifts-gap",
                "from {first} to {last} (rows {rows})",
                first=date.fromordinal(int(edges[i]) + 1),
                last=date.fromordinal(int(edges[i + 1]) - 1),
                rows=listed(
                    [
                        *(lifts.places[k] for k in np.flatnonzero(days == edges[i])[-1:]),
                        *(lifts.places[k] for k in np.flatnonzero(days == edges[i + 1])[:1]),
                    ]
                ),
            )
            for i in long[np.argsort(-idle[long], kind="stable")]
        ]
    )
    repeats = DAYS_IN_YEAR / (period.days - idle[long].sum())
    if 2 * idle[long].sum() > period.days and not is_stated:
        raise WorkbookError(
            message(
                "lifts-mostly-gaps",
                "most of the period has no lifts: {gaps}. Check these dates. If the crane stood "
                "still, give --from and --to. If the recorder was off, give --repeats-per-year "
                "{repeats:.4g}",
                gaps=gaps,
                repeats=repeats,
            )
        )
    return [
        message(
            "lifts-gaps",
            "There are no lifts {gaps}. The crane is taken to have stood still. If the recorder "
            "was off, the duty is too low: give --repeats-per-year {repeats:.4g}.",
            gaps=gaps,
            repeats=repeats,
        )
    ]
