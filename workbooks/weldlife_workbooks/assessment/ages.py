"""How old each joint is, and on which day that was so."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray
from weldlife.service import dates, planning
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.tables.labels import COVER, Labels

_TOO_YOUNG_TO_LEND = 2.0
"""Years. So young a row is more likely a repair than as old as its node."""
_SLACK = 1.0
"""Years, by which an age that a person has rounded may be wrong."""


@dataclass(frozen=True)
class Shared:
    """For each node, a value that may be given once for all of a sheet. NaN if there is none."""

    values: FloatArray
    disputed: BoolArray
    """The node's own rows give several: the least is used."""
    unclear: BoolArray
    """Its sheet gives several, or one that cannot be read."""
    from_cover: BoolArray


@dataclass(frozen=True)
class Ages:
    years: FloatArray
    """Of each row, on its node's day."""
    added: FloatArray
    """For each row, the years from its Assessment date to its node's day."""
    assessed: Shared
    day: FloatArray
    """Of each node: today if a row has In service since, or else its Assessment date."""
    elapsed: FloatArray
    """For each node, the years from its day to today; zero if it has no day."""
    borrowed: BoolArray
    """The rows whose age is another row's."""


def shared(groups: Groups, key: str, labelled: Labels) -> Shared:
    """A node's own rows come first, then a label on its sheet, then the one value in its sheet's
    rows, then a label on a sheet without tables. Another table's sheet never counts."""
    table, labels = groups.table, labelled.get(key, {})
    values = table.number(key)
    in_rows: dict[str, set[float]] = {}
    for i in np.flatnonzero(table.given(key)).tolist():
        in_rows.setdefault(table.sheet_names[i], set()).add(float(values[i]))
    of_sheet = {s: found.pop() if len(found) == 1 else np.nan for s, found in in_rows.items()}
    of_sheet |= labels
    on_sheet = np.array([sheet in of_sheet for sheet in groups.sheets], bool)
    around = [of_sheet.get(sheet, labels.get(COVER, np.nan)) for sheet in groups.sheets]
    own = groups.least(values)
    found = np.where(np.isnan(own), around, own)
    from_cover = ~on_sheet & (COVER in labels)
    unclear = np.isnan(found) & (on_sheet | from_cover)
    return Shared(found, groups.differ(values), unclear, from_cover & ~unclear)


def read(groups: Groups, needed: BoolArray, labelled: Labels, today: date) -> Ages:
    """`needed` marks the rows that cannot be computed without an age."""
    table, now = groups.table, today.toordinal()
    assessed = shared(groups, "date", labelled)
    table.doubt_cells(
        _far_ahead(groups, assessed.values, today),
        "date",
        message("age-date-ahead", "the Assessment date is over a year in the future"),
    )
    with table.computing(table.given("years")):
        stated = planning.service_years(table.number("years"))
    since = _since(groups, needed, labelled)
    table.fail(
        since > now,
        "since",
        message(
            "age-since-ahead", "In service since is after {today}, the day of the run", today=today
        ),
    )
    from_since = dates.years_between(since, now)

    counts_from_today = groups.total(~np.isnan(since)) > 0
    day = np.where(counts_from_today, now, assessed.values)
    added = groups.spread(dates.years_between(assessed.values, day))
    undated = np.isnan(added) & groups.members(counts_from_today)
    table.doubt_cells(
        undated & np.isnan(since) & table.given("years"),
        "years",
        message(
            "age-years-undated",
            "these years have no Assessment date, so they do not grow with the "
            "node's other rows: give In service since",
        ),
    )
    table.doubt_cells(
        undated & table.given("cycles") & table.given("cycles_per_year"),
        "cycles",
        message(
            "age-cycles-undated",
            "these cycles have no Assessment date, so they do not grow with time",
        ),
    )
    added = np.nan_to_num(added)
    stated = np.maximum(stated + added, 0)
    _doubt_younger_than_title(groups, stated, day, labelled, now)
    conflict = (stated > from_since + _SLACK) | (~undated & (stated < from_since - _SLACK))
    table.doubt_cells(
        conflict,
        "years",
        message(
            "age-conflict", "Years in service contradicts In service since: the greater age is used"
        ),
    )
    own = np.where(conflict | np.isnan(since), np.fmax(stated, from_since), from_since)
    years, borrowed = _borrowing(groups, table.result(own), needed)
    elapsed = np.nan_to_num(dates.years_between(day, now))
    return Ages(years, added, assessed, day, elapsed, borrowed)


def _far_ahead(groups: Groups, assessed: FloatArray, today: date) -> BoolArray:
    """One row of each node whose date is in the future. A run for a past day makes none so."""
    latest = max(today, date.today()).toordinal()
    ahead = groups.members(dates.years_between(latest, assessed) > _SLACK)
    has_own = groups.members(groups.total(groups.table.given("date")) > 0)
    is_first = np.isin(np.arange(groups.table.size), groups.first)
    return ahead & np.where(has_own, groups.table.given("date"), is_first)


def _since(groups: Groups, needed: BoolArray, labelled: Labels) -> FloatArray:
    """A title block's date holds for the rows that give no age of their own."""
    table, labels = groups.table, labelled.get("since", {})
    if not labels:
        return table.number("since")
    ageless = needed & ~table.given("years") & ~table.given("since")
    titled = np.array([labels.get(sheet, labels.get(COVER, 0)) for sheet in table.sheet_names])
    table.fail(
        ageless & np.isnan(titled),
        "years",
        message(
            "age-title-unclear",
            "In service since in the title block is not one certain date: write 2025-03-31",
        ),
    )
    table.note(
        ageless & (titled > 0),
        message("age-from-title", "the age is from In service since in the title block"),
    )
    return np.where(ageless & (titled > 0), titled, table.number("since"))


def _doubt_younger_than_title(
    groups: Groups, stated: FloatArray, day: FloatArray, labelled: Labels, now: int
) -> None:
    """One young row may be a repair. A whole sheet younger than its title block is a conflict."""
    table, sheets = groups.table, np.array(groups.table.sheet_names)
    on_day = np.nan_to_num(groups.spread(day), nan=now)
    labels = labelled.get("since", {})
    for sheet in dict.fromkeys(table.sheet_names):
        rows = sheets == sheet
        titled_age = dates.years_between(labels.get(sheet, labels.get(COVER, np.nan)), on_day)
        if (stated < titled_age - _SLACK)[rows].all():
            table.doubt_cells(
                rows,
                "years",
                message(
                    "age-younger-than-title",
                    "every row is younger than In service since in the title block makes it: "
                    "correct the years, or clear them",
                ),
            )


def _borrowing(groups: Groups, own: FloatArray, needed: BoolArray) -> tuple[FloatArray, BoolArray]:
    """A blank takes the age of the node's oldest row."""
    table = groups.table
    unreadable = groups.total(table.unreadable("years") | table.unreadable("since")) > 0
    oldest = groups.spread(np.where(unreadable, np.nan, groups.greatest(own)))
    ageless = needed & np.isnan(own) & ~table.given("years") & ~table.given("since")
    only_since = table.has("since") & ~table.has("years")
    table.need("since", ageless & np.isnan(oldest) & only_since)
    table.need("years", ageless & np.isnan(oldest) & ~only_since)
    borrowed = ageless & ~np.isnan(oldest)
    table.note(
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
        table.doubt_cells(borrowed & where & only_since, "since", text)
        table.doubt_cells(borrowed & where & ~only_since, "years", text)
    return np.where(borrowed, oldest, own), borrowed
