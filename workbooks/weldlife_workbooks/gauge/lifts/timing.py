"""The time of each lift, and the signs that the rows are samples of a signal."""

import re
from typing import Any

import numpy as np

from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.gauge import lift_titles as titles
from weldlife_workbooks.gauge import units
from weldlife_workbooks.gauge.lifts.sheets import Listing
from weldlife_workbooks.gauge.stamps import DAY, moments, stamp
from weldlife_workbooks.tables.spelling import is_blank, plain

_EITHER_ORDER = re.compile(r"(?<![\d/:-])(\d\d?)([/-])(\d\d?)\2(\d{4}|\d\d)(?![\d:])")
_MONTHS = 12
_JUDGED = 200
_A_DATE = 365 * DAY
"""Seconds. A smaller stamp is a time of day, or a duration."""
_SHORTEST_LIFT = 10
"""Seconds."""
_ENOUGH_ROWS = 20


def times_of(
    listing: Listing, named: str | None, load: int
) -> tuple[FloatArray, list[int], dict[int, str]]:
    """Seconds from 1970 or NaN, the columns that gave them, and the faults by row."""

    def first(j: int) -> FloatArray:
        cells = [cell for cell in listing.cells(j)[:_JUDGED] if not is_blank(cell)]
        return np.array([stamp(cell) for cell in cells], float)

    heads = {j: first(j) for j in range(len(listing.titles)) if j != load}
    dated = [j for j, head in heads.items() if (head > _A_DATE).any()]
    if named:
        if (column := listing.named(named, "--time-column")) not in dated:
            raise listing.no_choice("--time-column", dated)
    elif dated:
        column = max(dated, key=lambda j: 2 * (heads[j] > _A_DATE).sum() > len(heads[j]))
    else:
        return np.full(len(listing.rows), np.nan), [], {}
    cells, used = listing.cells(column), [column]
    times = _stamps(_in_one_order(listing, column))
    faults: dict[int, str] = {
        i: message(
            "lifts-bad-date",
            '{place}: "{text}" is not a date',
            place=listing.address(i, column),
            text=str(getattr(cells[i], "error", cells[i]))[:40],
        )
        for i in np.flatnonzero(~(times >= 0)).tolist()
        if not is_blank(cells[i])
    }
    clocks = [j for j in listing.columns(titles.is_time_of_day) if j in heads and j not in dated]
    if clocks and (heads[clocks[0]] < DAY).any() and not (times % DAY > 0).any():
        times += np.nan_to_num(_stamps(listing.cells(clocks[0]))) % DAY
        used.append(clocks[0])
    return times, used, faults


def _stamps(cells: list[Any]) -> FloatArray:
    known = {cell: stamp(plain(cell) if isinstance(cell, str) else cell) for cell in set(cells)}
    return np.array([known[cell] for cell in cells], float)


def _in_one_order(listing: Listing, column: int) -> list[Any]:
    """The cells, with dates such as 04/05/2025 in the order that the other dates show."""
    cells = listing.cells(column)
    found = {
        i: match
        for i, cell in enumerate(cells)
        if isinstance(cell, str) and (match := _EITHER_ORDER.search(cell))
    }
    day_first = any(int(match[1]) > _MONTHS for match in found.values())
    month_first = any(int(match[3]) > _MONTHS for match in found.values())
    for i, match in found.items():
        if day_first == month_first and int(match[1]) != int(match[3]):
            raise WorkbookError(
                message(
                    "lifts-date-order",
                    '{place}: the dates do not show whether "{text}" starts with the day or the '
                    "month. Give --ignore-time, with --from and --to",
                    place=listing.address(i, column),
                    text=match[0],
                )
            )
        day, month = match.group(1, 3) if day_first else match.group(3, 1)
        cells[i] = cells[i].replace(match[0], f"{day}.{month}.{match[4]}")
    return cells


def repeated(times: FloatArray, shares: FloatArray) -> BoolArray:
    """The rows with the load of an earlier row, at the same second."""
    again = np.ones(len(times), bool)
    again[np.unique(np.nan_to_num(times) + 1j * shares, return_index=True)[1]] = False
    return again & (times % 60 > 0)


def signal_doubts(
    listing: Listing, shares: FloatArray, times: FloatArray, timed: list[int]
) -> list[str]:
    """Rows that follow faster than lifts can are refused. The shape of a signal is a doubt."""
    if len(shares) < _ENOUGH_ROWS:
        return []
    if not timed:
        times = _elapsed(listing)
    distinct, rows = np.unique(times[np.isfinite(times)], return_counts=True)
    if len(distinct) > 1 and (pace := np.median(np.diff(distinct) / rows[:-1])) < _SHORTEST_LIFT:
        raise WorkbookError(
            message(
                "lifts-sampled",
                "the rows are {seconds:.2g} s apart, so they are samples of the load, not lifts. "
                "Export one row for each lift. If each row is a lift, give --ignore-time",
                seconds=pace,
            )
        )
    loads = shares[np.isfinite(shares)]
    top = loads.max(initial=0)
    holds, is_empty = np.abs(np.diff(loads)) < 0.03 * top, loads < 0.05 * top
    if top > 0 and holds.sum() > len(loads) / 2 and is_empty.mean() > 0.1:
        # In a list of light lifts, a heavy one stands alone. In a signal it lasts.
        lasting = (holds & ~is_empty[1:]).sum() / (~is_empty).sum()
        if lasting > 0.4 and np.diff(is_empty).sum() > 2:
            return [
                message(
                    "lifts-like-signal",
                    "Most rows repeat the load of the row above, with runs of no load between. "
                    "If they are samples of a signal, each lift is counted many times.",
                )
            ]
    return []


def _elapsed(listing: Listing) -> FloatArray:
    """Seconds in a column of time without dates, if it runs forward."""
    for j in listing.columns(titles.is_time_of_day):
        values, unit = _stamps(listing.cells(j)), units.seconds_in(listing.titles[j])
        if not np.isfinite(values).any() and unit:
            values = moments(listing.cells(j)) * unit
        if (np.diff(values) >= 0).mean() > 0.9:
            return values
    return np.empty(0)
