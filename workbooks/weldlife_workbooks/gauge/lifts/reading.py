"""Read the loads, counts and times of lifts. A row is counted, or else it is named."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from weldlife.assessment.remarks import listed
from weldlife.messages import error_message, joined, message, verbatim
from weldlife.numerics import BoolArray, FloatArray
from weldlife_workbooks.files.problems import MAX_FILE_BYTES, WorkbookError
from weldlife_workbooks.files.source import open_source
from weldlife_workbooks.gauge import lift_titles as titles
from weldlife_workbooks.gauge.lift_titles import PER_CENT, TONNES
from weldlife_workbooks.gauge.lifts import timing
from weldlife_workbooks.gauge.lifts.sheets import Listing, listings_of
from weldlife_workbooks.gauge.stamps import moments
from weldlife_workbooks.tables.declaration import Column
from weldlife_workbooks.tables.numbers import decimal_mark, looks_numeric
from weldlife_workbooks.tables.spelling import is_blank, plain
from weldlife_workbooks.tables.values import Notation, read_numbers

_NUMBER = Column("number", "the number", "", "")
_CLASS = re.compile(r"(?:\d[\d.,]* ?%? ?(?:-|\.{2,3}|to|до)|<=?|≤|up to|до) ?(\d.*)")
_OWN_UNIT = re.compile(r"(.*\d) ?([^\W\d]+|%)\.?")
_IMPOSSIBLE = 2.0
"""Times the rated load."""
_LIGHT = 0.05
"""A share of the rated load. If no lift reaches it, the unit may be wrong."""


@dataclass(frozen=True)
class Request:
    """The flags of `weldlife spectrum` that say how to read a list of lifts."""

    rated_load: float | None = None
    """In tonnes."""
    column: str | None = None
    unit: str | None = None
    count_column: str | None = None
    time_column: str | None = None
    ignore_time: bool = False
    sheets: Sequence[str] = ()
    skip: bool = False


@dataclass
class Lifts:
    """Each array has a value for each row that is counted."""

    shares: FloatArray = field(default_factory=lambda: np.empty(0))
    """Of the rated load."""
    counts: FloatArray = field(default_factory=lambda: np.empty(0))
    times: FloatArray = field(default_factory=lambda: np.empty(0))
    """Seconds from 1970; NaN without a date."""
    places: list[str] = field(default_factory=list)
    rate: str = ""
    """The header of the counts, if it is such as "Lifts per day"."""
    facts: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    def rows(self, chosen: BoolArray) -> str:
        return listed([self.places[i] for i in np.flatnonzero(chosen)])


def read_lifts(files: Sequence[tuple[str, bytes]], request: Request) -> Lifts:
    """`files` are the name and the content of each part of one record."""
    lifts = Lifts()
    for name, data in files:
        place, several = name, len(files) > 1
        try:
            if len(data) > MAX_FILE_BYTES:
                raise WorkbookError(message("lifts-large", "the file is too large: divide it"))
            sheets = open_source(name, data).sheets
            listings = listings_of(sheets, request.sheets, request.column)
            several = several or len(listings) > 1
            for listing in listings:
                if len(sheets) > 1:
                    place = verbatim("{file} [{sheet}]", file=name, sheet=listing.sheet.name)
                _add(lifts, listing, request, place, several)
        except WorkbookError as error:
            if not several:
                raise
            text = verbatim("{place}: {text}", place=place, text=error_message(error))
            raise WorkbookError(text) from error
        read = {listing.sheet.name for listing in listings}
        if unread := [sheet.name for sheet in sheets if sheet.rows and sheet.name not in read]:
            lifts.doubts.append(
                message(
                    "gauge-unread",
                    "Not read in {file}: {sheets}.",
                    file=name,
                    sheets=joined(unread),
                )
            )
    _judge_loads(lifts)
    return lifts


def _add(lifts: Lifts, listing: Listing, request: Request, place: str, several: bool) -> None:
    load = _load_column(listing, request)
    shares, faults = _shares(listing, load, request, lifts.facts)
    times, timed = np.full(len(shares), np.nan), list[int]()
    if not request.ignore_time:
        times, timed, bad_times = timing.times_of(listing, request.time_column, load)
        faults = bad_times | faults
    count, counts = _count_column(listing, request, shares, [load, *timed]), np.ones(len(shares))
    if count is None:
        lifts.doubts += timing.signal_doubts(listing, shares, times, timed)
        if _are_sorted(shares):
            lifts.doubts.append(
                message(
                    "lifts-sorted",
                    "The loads are sorted, as in a histogram, but each row is counted as one "
                    "lift. If a column has the numbers of lifts, name it with --count-column.",
                )
            )
    else:
        counts, bad_counts = _numbers(listing, count, listing.cells(count))
        faults = bad_counts | faults
        if titles.is_rate(listing.titles[count]):
            lifts.rate = listing.titles[count]
    # An empty class of a histogram holds no lift, however high it is.
    for i in np.flatnonzero((shares > _IMPOSSIBLE) & (counts != 0)).tolist():
        faults[i] = message(
            "lifts-impossible",
            "{place} is {share:.3g} times the rated load: check the unit and --rated-load",
            place=listing.address(i, load),
            share=shares[i],
        )
    places = [f"{number}" for number in listing.numbers]
    if several:
        places = [f"{place}:{number}" for number in places]
    if faults:
        lifts.doubts.append(_left_out(faults, places, request.skip))
    kept = counts > 0
    kept[list(faults)] = False
    lifts.shares = np.append(lifts.shares, shares[kept])
    lifts.counts = np.append(lifts.counts, counts[kept])
    lifts.times = np.append(lifts.times, times[kept])
    lifts.places += [places[i] for i in np.flatnonzero(kept)]
    lifts.facts += _columns_read(listing, place, load, count, timed)
    lifts.doubts += _other_columns(listing, load, request)


def _left_out(faults: dict[int, str], places: list[str], skip: bool) -> str:
    first, rows = faults[min(faults)], listed([places[i] for i in sorted(faults)])
    if not skip:
        raise WorkbookError(
            message(
                "lifts-bad-rows",
                "{fault}. Correct these rows, or leave them out with --missing skip: {rows}",
                fault=first,
                rows=rows,
            )
        )
    return message(
        "lifts-skipped",
        "Rows left out: {rows}. If they were lifts, the duty is too low. The first: {fault}.",
        rows=rows,
        fault=first,
    )


def _load_column(listing: Listing, request: Request) -> int:
    """Of a mass and a per cent, the mass is read if the rated load is given."""
    if request.column:
        return listing.named(request.column, "--column")
    loads = listing.columns(titles.is_load)
    units = TONNES if request.rated_load else (PER_CENT,)
    best = [j for j in loads if titles.unit_in(listing.titles[j]) in units] or loads
    if len(best) == 1 or len(listing.titles) == 1:
        return best[0] if best else 0
    raise listing.no_choice("--column", best)


def _shares(
    listing: Listing, column: int, request: Request, facts: list[str]
) -> tuple[FloatArray, dict[int, str]]:
    title, cells = listing.titles[column], listing.cells(column)
    units, classes = {titles.unit_in(title), titles.unit_named(request.unit or "")}, False
    for i, cell in enumerate(cells):
        if isinstance(cell, str) and not cell.isdecimal():
            text = plain(cell)
            if upper := _CLASS.fullmatch(text):
                cells[i] = text = upper[1]
                classes = True
            if (own := _OWN_UNIT.fullmatch(text)) and (named := titles.unit_named(own[2])):
                cells[i] = own[1]
                units.add(named)
    unit = _one_unit(sorted(filter(None, units)), listing.title(column), request)
    values, faults = _numbers(listing, column, cells)
    if classes:
        facts.append(message("lifts-classes", "Each class of loads is taken at its upper limit."))
    if unit != PER_CENT:
        return values * TONNES[unit] / (request.rated_load or np.nan), faults
    stored = np.array([not isinstance(cell, str) for cell in cells])
    if listing.sheet.may_show_percent and stored.any() and not (values[stored] > _IMPOSSIBLE).any():
        facts.append(message("lifts-per-cent-cells", "The cells are read as formatted per cent."))
        return np.where(stored, values, values / 100), faults
    return values / 100, faults


def _one_unit(units: list[str], column: str, request: Request) -> str:
    if len(units) > 1:
        text = message(
            "lifts-several-units",
            "the header, the cells and --unit must agree on the unit of column {column}: {units}",
            column=column,
            units=joined(units, ", "),
        )
    elif not units:
        text = message(
            "lifts-no-unit",
            "the unit of column {column} is not known: give --unit t, kg, kN, lb or %",
            column=column,
        )
    elif units[0] != PER_CENT and not request.rated_load:
        text = message(
            "lifts-no-rated-load",
            "column {column} is not in per cent: give --rated-load in tonnes",
            column=column,
        )
    else:
        return units[0]
    raise WorkbookError(text)


def _numbers(
    listing: Listing, column: int, cells: list[object]
) -> tuple[FloatArray, dict[int, str]]:
    """Numbers of zero or more, and what is wrong with the other cells."""
    texts = (cell for cell in set(cells) if isinstance(cell, str))
    is_pointed = listing.sheet.delimiter == "," and len(listing.titles) > 1
    mark = decimal_mark(texts) or ("." if is_pointed else "")
    values, unread = read_numbers(cells, _NUMBER, Notation(decimal_mark=mark))
    faults = {}
    for i in np.flatnonzero(~(values >= 0)).tolist():
        place, cell = listing.address(i, column), cells[i]
        if i in unread:
            faults[i] = verbatim("{place}: {text}", place=place, text=unread[i].cause)
            # A number in a doubtful notation is a lift, which no flag may leave out.
            if isinstance(cell, str) and looks_numeric(cell):
                raise WorkbookError(faults[i])
        elif is_blank(cell):
            faults[i] = message("lifts-blank", "{place} is blank", place=place)
        else:
            faults[i] = message("lifts-negative", "{place} is below zero", place=place)
    return values, dict(faults)


def _count_column(
    listing: Listing, request: Request, shares: FloatArray, used: list[int]
) -> int | None:
    if request.count_column:
        if (named := listing.named(request.count_column, "--count-column")) in used:
            raise listing.no_choice("--count-column")
        return named

    def may_count(j: int) -> bool:
        """The number of a lift only rises. So may a few counts, but not by one."""
        values = moments(listing.cells(j)[:1000])
        steps = np.diff(values[np.isfinite(values)])
        numbers_rows = len(steps) > 1 and (np.abs(steps) == 1).all() and abs(steps.mean()) == 1
        rises = len(steps) > 20 and max((steps == 1).mean(), (steps == -1).mean()) > 0.8
        is_text = not np.isfinite(values).any() and not all(map(is_blank, listing.cells(j)))
        return not (is_text or numbers_rows or rises)

    others = [j for j in range(len(listing.titles)) if j not in used]
    counts = [j for j in others if titles.is_count(listing.titles[j]) and may_count(j)]
    if len(counts) > 1:
        raise listing.no_choice("--count-column", counts)
    is_histogram = not counts and len(used) == 1 and _are_sorted(shares)
    if is_histogram and (unknown := [j for j in others if may_count(j) and any(listing.cells(j))]):
        raise WorkbookError(
            message(
                "lifts-histogram",
                "the loads are sorted, as in a histogram. Name the column with the numbers of "
                "lifts with --count-column: {columns}",
                columns=listing.listed(unknown),
            )
        )
    return counts[0] if counts else None


def _are_sorted(shares: FloatArray) -> bool:
    steps = np.diff(shares[np.isfinite(shares)])
    return bool(len(steps) and ((steps > 0).all() or (steps < 0).all()))


def _columns_read(
    listing: Listing, place: str, load: int, count: int | None, timed: list[int]
) -> list[str]:
    lines = [
        message(
            "lifts-read",
            "Read {place}, rows {first} to {last}. The load is in column {column}.",
            place=place,
            first=listing.numbers[0],
            last=listing.numbers[-1],
            column=listing.title(load),
        ),
        message("lifts-one-a-row", "Each row is one lift.")
        if count is None
        else message(
            "lifts-counts",
            "The number of lifts is in column {column}.",
            column=listing.title(count),
        ),
    ]
    if unused := [j for j in listing.columns(bool) if j not in (load, count, *timed)]:
        lines.append(
            message("lifts-unused", "Columns not used: {columns}.", columns=listing.listed(unused))
        )
    return [*lines, *listing.notes]


def _other_columns(listing: Listing, load: int, request: Request) -> list[str]:
    """The doubts that the columns beside the load raise."""
    doubts: list[str] = []
    for j in listing.columns(titles.is_hook):
        if len(names := {cell for cell in listing.cells(j) if not is_blank(cell)}) > 1:
            doubts.append(
                message(
                    "lifts-several-hooks",
                    "Column {column} has {count} different values. All rows are counted as lifts "
                    "of one hoist, with one rated load.",
                    column=listing.title(j),
                    count=len(names),
                )
            )
    for j in (j for j in listing.columns(titles.is_rated_load) if j != load):
        rated = moments(listing.cells(j)) * TONNES[titles.unit_in(listing.titles[j]) or ""]
        rated = rated[np.isfinite(rated)]
        if len(rated) and not np.allclose(rated, request.rated_load or rated[0], rtol=0.03):
            doubts.append(
                message(
                    "lifts-other-rated-load",
                    "Column {column} gives rated loads from {least:.4g} to {most:.4g} t. Each "
                    "share must be of the load for which Stress at rated load is given.",
                    column=listing.title(j),
                    least=rated.min(),
                    most=rated.max(),
                )
            )
    return doubts


def _judge_loads(lifts: Lifts) -> None:
    if not lifts.shares.any():
        raise WorkbookError(message("lifts-none", "the record has no lift with a load"))
    if (over := lifts.shares > 1 + 1e-9).any():
        lifts.doubts.append(
            message(
                "lifts-overloads",
                "Lifts above the rated load: {count:,.0f}, up to {highest:.0%} of it. They are "
                "counted. Rows: {rows}.",
                count=lifts.counts[over].sum(),
                highest=lifts.shares.max(),
                rows=lifts.rows(over),
            )
        )
    if lifts.shares.max() < _LIGHT:
        lifts.doubts.append(
            message(
                "lifts-light",
                "The heaviest lift is only {highest:.2%} of the rated load. Check the unit of the "
                "loads, and that --rated-load is in tonnes.",
                highest=lifts.shares.max(),
            )
        )
    if (empty := lifts.shares == 0).any():
        lifts.facts.append(
            message(
                "lifts-empty",
                "Rows with a load of zero are counted as lifts: {rows}.",
                rows=lifts.rows(empty),
            )
        )
    if (twice := timing.repeated(lifts.times, lifts.shares)).any():
        lifts.doubts.append(
            message(
                "lifts-twice",
                "These rows repeat the time and the load of another row, and are counted too: "
                "{rows}.",
                rows=lifts.rows(twice),
            )
        )
