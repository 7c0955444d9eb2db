"""Which rows of a spectrum act on which days."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from weldlife.assessment.dated_rows import is_about_now
from weldlife.assessment.spectrum_rows import SpectrumRows
from weldlife.messages import Message, message
from weldlife.numerics import BoolArray, FloatArray
from weldlife.service import dates

_SHORT_GAP = 31
"""Days. The load before so short a gap goes on through it, without a doubt."""


@dataclass(frozen=True)
class Phases:
    """The times within which a spectrum stays the same. They leave no day out."""

    starts: Sequence[float]
    """The first day of each. That of the first is −∞."""
    acts: BoolArray
    """For each phase, the rows that act in it."""
    cycles: FloatArray
    """The same with their yearly cycles."""
    known_from: float = -np.inf
    """Before this day no row acts, and the first load is taken."""
    notes: Sequence[Message] = ()
    doubts: Sequence[Message] = ()


def phases_of(rows: SpectrumRows, today: int) -> Phases:
    """Records multiply the lifts before `today`."""
    edges = {*rows.start.tolist(), *rows.end.tolist(), *[today] * bool((rows.records > 1).any())}
    starts = np.array(sorted((edges | {-np.inf}) - {np.inf}))
    acts = (rows.start <= starts[:, None]) & (starts[:, None] < rows.end)
    if len(starts) == 1:
        return Phases([-np.inf], acts, acts * rows.cycles_per_year)
    covered = np.asarray(acts.any(axis=1))
    first = int(covered.argmax())
    notes, doubts = _said(rows, starts, covered)
    for end in np.setdiff1d(rows.end[rows.cycles_per_year > 0], [*rows.start, rows.end.max()]):
        if end > rows.start.max():
            text = message(
                "spectrum-part-ends",
                "a row of the spectrum ends on {day}, and only the others go on. If its load "
                "goes on too, clear its To; if not, add a row with 0 cycles from the next day",
                day=_day(end - 1),
            )
            (doubts if is_about_now(end, today) else notes).append(text)
    if (rows.is_total & (rows.start < today) & (rows.end > today + 1 + dates.TIME_ZONES)).any():
        text = message(
            "spectrum-total-ahead",
            "Cycles in period are spread up to a To that has not come yet: give the day on which "
            "they were counted",
        )
        doubts.append(text)
    acts = acts[np.maximum.accumulate(np.where(covered, np.arange(len(starts)), first))]
    cycles = acts * rows.cycles_per_year * np.where(starts[:, None] < today, rows.records, 1)
    differs = np.append(True, (cycles[1:] != cycles[:-1]).any(axis=1))
    return Phases(
        starts[differs].tolist(), acts[differs], cycles[differs], starts[first], notes, doubts
    )


def _day(ordinal: float) -> date:
    return date.fromordinal(int(ordinal))


def _said(
    rows: SpectrumRows, starts: FloatArray, covered: BoolArray
) -> tuple[list[Message], list[Message]]:
    notes, doubts = [], []
    if not covered[-1]:
        text = message(
            "spectrum-goes-on",
            "every row of the spectrum ends by {day}, so the load of its last period goes on",
            day=_day(rows.end.max() - 1),
        )
        notes.append(text)
    for gap in np.flatnonzero(covered[:-1] & ~covered[1:]).tolist():
        since, later = starts[gap + 1], starts[gap + 1 :][covered[gap + 1 :]]
        if len(later) and later[0] - since > _SHORT_GAP:
            text = message(
                "spectrum-gap",
                "the spectrum has no row from {first} to {last}, so the load before goes on. For "
                "a stoppage, give a row with 0 cycles",
                first=_day(since),
                last=_day(later[0] - 1),
            )
            doubts.append(text)
    endless = rows.start[np.isfinite(rows.start) & np.isinf(rows.end)]
    if len(endless) and endless.min() < rows.start.max():
        text = message(
            "spectrum-no-end",
            "a row from {first} has no To, so the rows from {later} add to it. If they replace "
            "it, give its To; if they add, clear its From",
            first=_day(endless.min()),
            later=_day(rows.start[rows.start > endless.min()].min()),
        )
        doubts.append(text)
    elif _some_add_up(rows):
        notes.append(message("spectrum-rows-add", "rows whose times overlap add up"))
    return notes, doubts


def _some_add_up(rows: SpectrumRows) -> bool:
    start, end = np.unique([rows.start, rows.end], axis=1)
    return bool((start[1:] < np.maximum.accumulate(end)[:-1]).any())
