"""The longest time that each node may go without an inspection."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from weldlife.assessment.groups import Groups
from weldlife.assessment.inspections import History
from weldlife.assessment.loading import Loading
from weldlife.assessment.rows import Notes, Rows
from weldlife.messages import message
from weldlife.numerics import FloatArray
from weldlife.service import dates

_KEY = "longest_interval"
_SHORTEST, _LONGEST = 1 / dates.DAYS_IN_YEAR, 10


@dataclass(frozen=True)
class Intervals:
    """One element for each node."""

    stated: FloatArray
    """Years; NaN if its rows give none."""
    end: FloatArray
    """The day on which the stated interval, or else the usual one, is over."""


def intervals_of(
    rows: Rows, nodes: Groups, notes: Notes, load: Loading, history: History, on: date
) -> Intervals:
    """It counts from the row of joints that has gone longest without an inspection. Without a
    logged one, a stated interval counts from the start of service. The usual one then counts from
    the node's own day, since many keep no log."""
    given = rows.stated(_KEY)
    rows.fail(
        given < _SHORTEST, _KEY, message("interval-too-short", "the interval must be a day or more")
    )
    rows.doubt(
        given > _LONGEST,
        _KEY,
        message("interval-unlikely", "an interval of over 10 years is unlikely: is it in months?"),
    )
    given = np.where((given >= _SHORTEST) & (given <= _LONGEST), given, np.nan)
    notes.note(
        nodes.differ(given),
        message("interval-rows-differ", "its rows give different intervals: the shortest is used"),
    )
    stated = nodes.least(given)
    day, starts = np.full(nodes.size, np.nan), np.full(rows.size, np.nan)
    if load.ages:
        day = load.ages.day
        starts = np.round(nodes.spread(day) - load.ages.years * dates.DAYS_IN_YEAR)
    otherwise = np.where(stated > 0, nodes.least(starts), np.nan_to_num(day, nan=on.toordinal()))
    since = np.where(np.isnan(history.last_day), otherwise, history.last_day)
    if (looks := history.last_look_at_joints) is not None:
        unseen = np.where(rows.failed | np.isnan(nodes.spread(stated)), np.nan, starts)
        since = np.fmin(since, nodes.least(np.where(np.isnan(looks), unseen, looks)))
    years = np.nan_to_num(stated, nan=rows.inputs.default(_KEY))
    return Intervals(stated, dates.anniversary(since, years))
