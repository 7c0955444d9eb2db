"""Find the header, the time and the channels in the first rows of a table of unknown make."""

import re
from itertools import pairwise
from typing import Any

import numpy as np

from weldlife.messages import message
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.gauge import units
from weldlife_workbooks.gauge.cells import DAY, is_word, moments, stamp
from weldlife_workbooks.gauge.parts import Layout, Rows
from weldlife_workbooks.tables.spelling import bare_words, folded, is_blank

ROWS_JUDGED = 200
_TIME = folded("time|timestamp|datetime|date|elapsed|zeit|время|дата")
_MAYBE_TIME = folded(
    "t|s|sec|seconds|с|мс|ms|n|no|nr|index|sample|samples|record|scan|count|counter|row|номер"
)
_NEAR = 10
_MINUTES = re.compile(r"(?<![:\w])(mm?|min|мм|мин):(ss?|sec|сс?|сек)\b", re.IGNORECASE)
_TWO_PARTS = re.compile(r"\s*\d+:\d\d\s*")
_DECIMAL = re.compile(r"\s*[-+]?\d*[.,]\d+(?:[eE][-+]?\d+)?\s*")


class NoNumbersError(WorkbookError):
    pass


def find_samples(rows: Rows) -> tuple[int, list[int]]:
    """The first row of samples, and the columns that end mostly in numbers or time stamps."""
    filled = [row for row in rows if not all(map(is_blank, row))]
    last = filled[-min(ROWS_JUDGED, (len(filled) + 1) // 2) :]
    numeric = [
        j
        for j, cells in enumerate(zip(*last, strict=True))
        if sum(not is_blank(cell) for cell in cells) >= 2 * sum(map(is_word, cells))
        and not all(is_blank(cell) or is_word(cell) for cell in cells)
    ]
    for i, row in enumerate(rows):
        cells = [row[j] for j in numeric if not is_blank(row[j])]
        figures = sum(not is_word(cell) for cell in cells)
        if not figures or is_word(row[numeric[0]]):
            continue
        # A lone number or date above the header is a note.
        header_follows = any(is_word(below[numeric[0]]) for below in rows[i : i + _NEAR])
        if figures >= min(2, len(numeric)) or not header_follows:
            return (i - 1 if _is_spoilt_sample(rows[:i], numeric) else i), numeric
    raise NoNumbersError(message("gauge-no-numbers", "the record has no rows of numbers"))


def _is_spoilt_sample(above: Rows, numeric: list[int]) -> bool:
    """Whether the last of these rows is no header, but decimals beside a spoilt time."""
    if len(above) < 2 or len(numeric) < 2 or not all(is_word(above[-2][j]) for j in numeric):
        return False
    return all(_DECIMAL.fullmatch(str(above[-1][j])) for j in numeric[1:])


def titles_above(rows: Rows, start: int) -> list[str]:
    """The row above the samples; with the one above that, if it holds units."""
    above = [row for row in rows[:start] if not all(map(is_blank, row))][-2:]
    last = [str(cell) for row in above[-1:] for cell in row if not is_blank(cell)]
    if 2 * sum(map(units.is_any_unit, last)) <= len(last):
        above = above[-1:]
    return [" ".join(str(row[j]) for row in above).strip() for j in range(len(rows[0]))]


def counts_time(title: str, cells: list[Any]) -> bool:
    """Whether a column holds stamps, is named as time or a counter, or only ever rises."""
    cells = [cell for cell in cells if not is_blank(cell)]
    if _are_stamps(cells):
        return True
    if units.named_factor(title, 1):
        return False
    word, steps = "".join(bare_words(title)[:1]), np.diff(moments(cells))
    if word in _TIME:
        return True
    if word in _MAYBE_TIME and not (units.is_something_else(title) and not units.seconds_in(title)):
        return bool((steps < 0).sum() <= len(steps) / 4)
    rises = len(steps) > 1 and (steps > 0).mean() > 0.95
    return bool(rises or (len(steps) > _NEAR and (steps >= 0).all() and (steps > 0).mean() > 0.4))


def _are_stamps(cells: list[Any]) -> bool:
    return any(np.isfinite(stamp(cell)) for cell in cells[:_NEAR])


def _refuse_taking_turns(titles: list[str], numeric: list[int], head: Rows) -> None:
    """A few names that change on most rows tell whose sample each row is."""
    for j in (j for j in range(len(titles)) if j not in numeric):
        names = [row[j] for row in head if is_word(row[j])]
        changes = sum(first != second for first, second in pairwise(names))
        if changes > max(_NEAR, 0.8 * len(head)) and len(set(names)) <= len(names) / 3:
            raise WorkbookError(
                message(
                    "gauge-sensors-take-turns",
                    "the rows seem to be of several sensors in turn ({names}): give each its "
                    "own column",
                    names=", ".join(list(dict.fromkeys(names))[:3]),
                )
            )


def layout_of(name: str, titles: list[str], numeric: list[int], samples: Rows) -> Layout:
    head = [row for row in samples[:ROWS_JUDGED] if not all(map(is_blank, row))]
    cells = {j: [row[j] for row in head] for j in numeric}
    counters = [j for j in numeric if counts_time(titles[j], cells[j])]
    channels = [j for j in numeric if j not in counters]
    layout = Layout(name, titles, channels, counters=counters)
    stamps = [j for j in counters if _are_stamps(cells[j])]
    timed = [j for j in counters if j not in stamps and units.seconds_in(titles[j])]
    named = [j for j in counters if "".join(bare_words(titles[j])[:1]) in _TIME | _MAYBE_TIME]
    days = [j for j in stamps if all(":" not in str(c) or "00:00:00" in str(c) for c in cells[j])]
    clocks = [j for j in stamps if j not in days]
    if timed and not (clocks and (np.diff(moments(cells[clocks[0]])) > 0).all()):
        layout.time, layout.seconds = (timed[0],), units.seconds_in(titles[timed[0]])
    elif clocks:
        needs_day = stamp(cells[clocks[0]][0]) < DAY
        layout.time, layout.seconds = (*days[:1], clocks[0]) if needs_day else (clocks[0],), 1.0
        # "12:30" is read as hours and minutes, which are 60 times the minutes and seconds.
        if _MINUTES.search(titles[clocks[0]]) and _TWO_PARTS.fullmatch(str(cells[clocks[0]][0])):
            layout.time, layout.seconds = (clocks[0],), 1 / 60
    else:
        ordering = [j for j in counters if j not in days and (j in named or j == numeric[0])]
        layout.time = tuple(ordering[:1])
    # Where the stamps repeat, the clock names the row.
    if not layout.time or np.diff(moments(cells[layout.time[-1]])).all():
        _refuse_taking_turns(titles, numeric, head)
    return layout
