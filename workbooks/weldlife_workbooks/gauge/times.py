"""Tell the columns of time from the channels, and find the time of each channel."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np

from weldlife.numerics import FloatArray
from weldlife_workbooks.gauge import units
from weldlife_workbooks.gauge.parts import MONTH, YEAR, Layout, Timing
from weldlife_workbooks.gauge.stamps import DAY, moments, stamp
from weldlife_workbooks.tables.spelling import bare_words, fold, folded, is_blank

Cells = dict[int, list[Any]]
"""The first cells of each column of numbers."""

_TIME = folded("time|timestamp|datetime|date|elapsed|zeit|время|дата")
_MAYBE_TIME = folded(
    "t|s|sec|seconds|с|мс|ms|n|no|nr|index|sample|samples|record|scan|count|counter|row|номер"
)
_CLOCK_PARTS = (
    (YEAR, 10_000, folded("year|yr|yyyy|jahr|год")),
    (MONTH, 13, folded("month|mon|mo|monat|месяц|мес")),
    (DAY, 367, folded("day|dd|doy|day of year|tag|день|число")),
    (3600, 25, folded("hour|hours|hr|hh|h|stunde|час|часы|ч")),
    (60, 60, folded("minute|minutes|min|mm|m|минута|минуты|мин")),
    (1, 61, folded("second|seconds|sec|secs|ss|s|sekunde|секунда|секунды|сек|с")),
    (1e-3, 1e3, folded("ms|msec|msecs|millis|millisec|millisecond|milliseconds|мс|миллисекунды")),
    (1e-6, 1e6, folded("us|µs|usec|micros|microsecond|microseconds|мкс")),
    (1e-9, 1e9, folded("ns|nsec|nanosecond|nanoseconds|нс")),
)
"""Seconds in one, the limit of its values, and its headers."""
_FEW = 10
_MINUTES = re.compile(r"(?<![:\w])(mm?|min|мм|мин):(ss?|sec|сс?|сек)\b", re.IGNORECASE)
_TWO_PARTS = re.compile(r"\s*\d+:\d\d\s*")


def _filled(cells: list[Any]) -> list[Any]:
    return [cell for cell in cells if not is_blank(cell)]


def _first_word(title: str) -> str:
    return "".join(bare_words(title)[:1]).rstrip("0123456789")


def _are_stamps(cells: list[Any]) -> bool:
    return any(np.isfinite(stamp(cell)) for cell in cells[:_FEW])


def _is_even(steps: FloatArray) -> bool:
    usual = np.sort(steps)[len(steps) // 2] if len(steps) else 0
    return bool(usual > 0 and (np.abs(steps - usual) < usual / 100).mean() > 0.9)


def is_named_time(title: str, cells: list[Any]) -> bool:
    """Whether a column holds stamps, or has the name and the look of a time or a row number."""
    if _are_stamps(cells := _filled(cells)):
        return True
    if units.named_factor(title, 1):
        return False
    word, steps = _first_word(title), np.diff(moments(cells))
    if word in _TIME:
        return True
    if word not in _MAYBE_TIME or (units.is_something_else(title) and not units.seconds_in(title)):
        return False
    # "S 2" and "Sample A" may be channels.
    if fold(title) in _MAYBE_TIME or units.seconds_in(title):
        return bool((steps < 0).sum() <= len(steps) / 4 or _is_even(-steps))
    return False


def rises(title: str, cells: list[Any], may_be_time: bool = True) -> bool:
    """Whether a column looks like a counter. A load may rise too, but not in even steps."""
    steps = np.diff(moments(_filled(cells)))
    if units.named_factor(title, 1) or len(steps) < 2:
        return False
    if not may_be_time:
        return _is_even(steps) or (set(steps.tolist()) == {0, 1} and steps.mean() > 0.4)
    always = len(steps) > _FEW and (steps >= 0).all() and (steps > 0).mean() > 0.4
    return bool(always or (steps > 0).mean() > 0.95)


def _clock_parts(titles: list[str], cells: Cells) -> dict[int, float]:
    """The columns such as Hour, Minute and Second, with the seconds in one of each."""
    parts: dict[int, float] = {}
    for weight, limit, names in _CLOCK_PARTS:
        for j in (j for j in cells if fold(units.bare_name(titles[j])) in names):
            values = moments(_filled(cells[j]))
            values = values[np.isfinite(values)]
            if _are_stamps(cells[j]) or not len(values) or values.min() < 0:
                continue
            if (values.max() < limit or not parts) and (weight <= 1 or not (values % 1).any()):
                parts[j] = weight
                break
        if any(w == 1 and (moments(cells[j]) % 1 > 0).any() for j, w in parts.items()):
            break
    return parts


def timing_of(columns: Sequence[int], titles: list[str], cells: Cells) -> Timing:
    """The best time that these columns give, alone or together."""
    parts = _clock_parts(titles, {j: cells[j] for j in columns})
    stamps = [j for j in columns if _are_stamps(_filled(cells[j]))]
    days = [j for j in stamps if all(_is_day(cell) for cell in _filled(cells[j]))]
    clocks = [j for j in stamps if j not in days]
    whole, clock = None, {}
    if clocks:
        first = _filled(cells[clocks[0]])[0]
        # "12:30" is read as hours and minutes, which are 60 times the minutes and seconds.
        if _MINUTES.search(titles[clocks[0]]) and _TWO_PARTS.fullmatch(str(first)):
            whole = Timing((clocks[0],), 1 / 60)
        clock = {clocks[0]: 1.0}
        if stamp(first) < DAY:
            clock |= dict.fromkeys(days[:1], 1.0) or {j: w for j, w in parts.items() if w >= DAY}
        values = moments(cells[clocks[0]])
        if (np.diff(values) == 0).any() and not (values % 1 > 0).any():
            clock |= {j: w for j, w in parts.items() if w < 1 and _wraps(cells[j], w)}
    elif len(parts) > 1 and min(parts.values()) < DAY:
        clock = parts | dict.fromkeys(days[:1] if max(parts.values()) < DAY else (), 1.0)
    if clock and not whole:
        whole = Timing(tuple(clock), 1.0, weights=tuple(clock.values()))
    timed = [j for j in columns if j not in (*stamps, *clock) and units.seconds_in(titles[j])]
    if whole and (not timed or (np.diff(time_in(whole, cells)) > 0).all()):
        return whole
    if timed:
        return Timing((timed[0],), units.seconds_in(titles[timed[0]]))
    named = [j for j in columns if _first_word(titles[j]) in _TIME | _MAYBE_TIME]
    ordering = [j for j in columns if j not in days and (j in named or j == min(cells))]
    return Timing(tuple(ordering[:1]))


def _is_day(cell: Any) -> bool:
    return not stamp(cell) % DAY > 0 and (":" not in str(cell) or "00:00:00" in str(cell))


def _wraps(cells: list[Any], weight: float) -> bool:
    return not (moments(cells) * weight >= 1).any()


def time_in(timing: Timing, cells: Cells) -> FloatArray:
    return timing.joined([moments(cells[j]) for j in timing.columns])


def _runs_forward(steps: FloatArray) -> bool:
    return bool((steps < 0).sum() <= max(1, len(steps) / 20))


def _is_load(title: str, cells: list[Any]) -> bool:
    """Of a column beside the time, with a name such as "S" or "Time history"."""
    if _are_stamps(cells := _filled(cells)) or (units.seconds_in(title) and bare_words(title)[1:]):
        return False
    if _first_word(title) in _TIME:
        return not _runs_forward(np.diff(moments(cells)))
    return len(cells) > _FEW and not rises(title, cells, may_be_time=False)


def layout_of(name: str, titles: list[str], cells: Cells) -> Layout:
    named = {j for j in cells if is_named_time(titles[j], cells[j])}
    if sure := [j for j in sorted(named) if _first_word(titles[j]) in _TIME][:1]:
        named -= {j for j in named if j != sure[0] and _is_load(titles[j], cells[j])}
    # Columns such as H, M and S are a clock only if together they run forward.
    clock = timing_of(sorted({*named, *_clock_parts(titles, cells)}), titles, cells)
    if len(clock.columns) > 1 and _runs_forward(np.diff(time_in(clock, cells))):
        named |= set(clock.columns)
    elif len(parts := _clock_parts(titles, cells)) > 1:
        clock = Timing(tuple(parts), weights=tuple(parts.values()))
        named |= set(parts) if _runs_forward(np.diff(time_in(clock, cells))) else set()
    first = min(cells) if len(cells) > 1 and not named else None
    guessed = [j for j in cells if j not in named and rises(titles[j], cells[j], j == first)]
    counters = sorted([*named, *guessed])
    layout = Layout(name, titles, [j for j in cells if j not in counters], counters=counters)
    layout.guessed, layout.cells = guessed, cells
    layout.timing = timing_of(counters, titles, cells)
    if len(counters) > 1:
        layout.own = _own_times(layout, named)
    return layout


def _own_times(layout: Layout, named: set[int]) -> dict[int, Timing | None]:
    """Where there are several times: that of each channel, or None if it cannot be told."""
    titles, cells = layout.titles, layout.cells
    runs = [list(run) for _, run in groupby(cells, named.__contains__)]
    beside = {
        i: timing
        for i, run in enumerate(runs)
        if run[0] in named and (timing := timing_of(run, titles, cells)).columns
    }
    if len(beside) > 1 and len(runs) == 2 * len(beside):
        # Each time stands before its channels, or each stands after them.
        same: dict[tuple[float | None, bytes], Timing] = {}
        return {
            j: same.setdefault((timing.seconds, time_in(timing, cells).tobytes()), timing)
            for i, timing in beside.items()
            for j in runs[i ^ 1]
        }
    used = layout.timing.columns
    others = [timing_of([j], titles, cells) for j in sorted(named) if j not in used]
    times = [layout.timing, *(each for each in others if each.seconds)]
    paces = [_pace(each, cells) for each in times]
    if not layout.timing.seconds or all(not abs(pace / paces[0] - 1) > 0.05 for pace in paces):
        return {}

    def length(j: int) -> int:
        return len(_filled(cells[j]))

    def number(j: int) -> list[str]:
        return re.findall(r"\d+", titles[j])[:1]

    def own(j: int) -> Timing | None:
        alike = [each for each in times if length(each.columns[0]) == length(j)]
        if len(alike) > 1:
            alike = [each for each in alike if number(each.columns[0]) == number(j) != []]
        return alike[0] if len(alike) == 1 else None

    return {j: own(j) for j in (*layout.channels, *layout.guessed)}


def _pace(timing: Timing, cells: Cells) -> float:
    """Seconds a row. NaN for a time that is too coarse to tell, or that starts again."""
    time = time_in(timing, cells)
    steps = np.diff(time[np.isfinite(time)]) * (timing.seconds or 1)
    return float(np.median(steps)) if len(steps) and (steps > 0).all() else np.nan
