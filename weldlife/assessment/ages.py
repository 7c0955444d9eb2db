"""How old each joint is, and on which day that was so."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from weldlife.assessment.groups import Groups
from weldlife.assessment.rows import Rows
from weldlife.assessment.structure import Options
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray
from weldlife.service import dates, planning

_TOO_YOUNG_TO_LEND = 2.0
"""Years. So young a row is more likely a repair than as old as its node."""
_SLACK = 1.0
"""Years, by which an age that a person has rounded may be wrong."""


@dataclass(frozen=True)
class Shared:
    """For each group, a value that any of its rows may give. NaN if there is none."""

    values: FloatArray
    disputed: BoolArray
    """Its rows give several: the least is used."""
    unclear: BoolArray
    """It has none but one that cannot be read."""


@dataclass(frozen=True)
class Ages:
    years: FloatArray
    """Of each row, on its node's day."""
    since: FloatArray
    """The day from which a row's age counts, if it has one."""
    added: FloatArray
    """For each row, the years from its Assessment date to its node's day."""
    assessed: Shared
    day: FloatArray
    """Of each node: today if a row has In service since, or else its Assessment date."""
    elapsed: FloatArray
    """For each node, the years from its day to today; zero if it has no day."""
    borrowed: BoolArray
    """The rows whose age is another row's."""


def shared(rows: Rows, groups: Groups, key: str) -> Shared:
    least = groups.least(rows.stated(key))
    unclear = np.isnan(least) & groups.any(rows.unreadable(key))
    values = np.where(np.isnan(least) & ~unclear, rows.inputs.default(key), least)
    return Shared(values, groups.differ(rows.stated(key)), unclear)


def ages_of(rows: Rows, groups: Groups, needed: BoolArray, on: date, options: Options) -> Ages:
    """`needed` marks the rows that cannot be computed without an age."""
    now, assessed = on.toordinal(), shared(rows, groups, "assessment_date")
    rows.doubt(
        rows.given("assessment_date")
        & groups.members(dates.years_between(options.latest_day(on), assessed.values) > _SLACK),
        "assessment_date",
        message("age-date-ahead", "the Assessment date is over a year in the future"),
    )
    with rows.computing(rows.given("years_in_service")):
        stated = planning.service_years(rows.number("years_in_service"))
    since = _since(rows, needed)
    rows.fail(
        since > now,
        "in_service_since",
        message(
            "age-since-ahead", "In service since is after {today}, the day of the run", today=on
        ),
    )
    from_since = dates.years_between(since, now)

    counts_from_today = groups.any(~np.isnan(since))
    day = np.where(counts_from_today, now, assessed.values)
    added = groups.spread(dates.years_between(assessed.values, day))
    undated = np.isnan(added) & groups.members(counts_from_today)
    rows.doubt(
        undated & np.isnan(since) & rows.given("years_in_service"),
        "years_in_service",
        message(
            "age-years-undated",
            "these years have no Assessment date, so they do not grow with the "
            "node's other rows: give In service since",
        ),
    )
    rows.doubt(
        undated & rows.given("cycles") & rows.given("cycles_per_year"),
        "cycles",
        message(
            "age-cycles-undated",
            "these cycles have no Assessment date, so they do not grow with time",
        ),
    )
    added = np.nan_to_num(added)
    stated = np.maximum(stated + added, 0)
    _doubt_younger_than_structure(rows, stated, np.nan_to_num(groups.spread(day), nan=now))
    conflict = (stated > from_since + _SLACK) | (~undated & (stated < from_since - _SLACK))
    rows.doubt(
        conflict,
        "years_in_service",
        message(
            "age-conflict", "Years in service contradicts In service since: the greater age is used"
        ),
    )
    own = np.where(conflict | np.isnan(since), np.fmax(stated, from_since), from_since)
    years, borrowed = _borrowing(rows, groups, rows.result(own), needed & np.isnan(own))
    elapsed = np.nan_to_num(dates.years_between(day, now))
    return Ages(years, since, added, assessed, day, elapsed, borrowed)


def _since(rows: Rows, needed: BoolArray) -> FloatArray:
    """The structure's date holds for the rows that give no age of their own."""
    ageless = needed & ~rows.given("years_in_service") & ~rows.given("in_service_since")
    rows.fail(
        ageless & rows.unreadable("structure_since"),
        "years_in_service",
        message(
            "age-title-unclear",
            "In service since in the title block is not one certain date: write 2025-03-31",
        ),
    )
    taken = ageless & ~np.isnan(rows.stated("structure_since"))
    rows.note(
        taken, message("age-from-title", "the age is from In service since in the title block")
    )
    return np.where(taken, rows.stated("structure_since"), rows.stated("in_service_since"))


def _doubt_younger_than_structure(rows: Rows, stated: FloatArray, day: FloatArray) -> None:
    """One young row may be a repair. A structure with none but such rows is a conflict."""
    younger = stated < dates.years_between(rows.stated("structure_since"), day) - _SLACK
    if not younger.any():
        return
    _, structure = np.unique(rows.names("structure"), return_inverse=True)
    rows.doubt(
        np.bincount(structure, ~younger)[structure] == 0,
        "years_in_service",
        message(
            "age-younger-than-title",
            "every row is younger than In service since in the title block makes it: "
            "correct the years, or clear them",
        ),
    )


def _borrowing(
    rows: Rows, groups: Groups, own: FloatArray, needed: BoolArray
) -> tuple[FloatArray, BoolArray]:
    """A blank takes the age of the node's oldest row."""
    unreadable = (
        groups.total(rows.unreadable("years_in_service") | rows.unreadable("in_service_since")) > 0
    )
    oldest = groups.spread(np.where(unreadable, np.nan, groups.greatest(own)))
    ageless = (
        needed & np.isnan(own) & ~rows.given("years_in_service") & ~rows.given("in_service_since")
    )
    only_since = rows.has("in_service_since") & ~rows.has("years_in_service")
    rows.need("in_service_since", ageless & np.isnan(oldest) & only_since)
    rows.need("years_in_service", ageless & np.isnan(oldest) & ~only_since)
    borrowed = ageless & ~np.isnan(oldest)
    rows.note(
        borrowed,
        message("age-borrowed", "the age is blank, and is borrowed from the node's oldest row"),
    )
    for where, text in (
        (
            groups.members(groups.differ(own)),
            message(
                "age-borrowed-differ",
                "the age is blank, and the node's other rows differ in age: give this row's own",
            ),
        ),
        (
            oldest < _TOO_YOUNG_TO_LEND,
            message(
                "age-borrowed-young",
                "the age is blank, and the borrowed one is under 2 years, as after a "
                "repair: give this row's own",
            ),
        ),
    ):
        rows.doubt(borrowed & where & only_since, "in_service_since", text)
        rows.doubt(borrowed & where & ~only_since, "years_in_service", text)
    return np.where(borrowed, oldest, own), borrowed
