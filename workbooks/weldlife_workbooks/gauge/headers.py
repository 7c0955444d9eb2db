"""Find the header, the time and the channels in the first rows of a table of unknown make."""

import re
from itertools import pairwise

import numpy as np

from weldlife.messages import message
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.gauge import times, units
from weldlife_workbooks.gauge.cells import is_word
from weldlife_workbooks.gauge.parts import Layout, Rows
from weldlife_workbooks.tables.spelling import is_blank

ROWS_JUDGED = 200
_MOST_JUDGED = 1000
_NEAR = 10
_DECIMAL = re.compile(r"\s*[-+]?\d*[.,]\d+(?:[eE][-+]?\d+)?\s*")


class NoNumbersError(WorkbookError):
    pass


def find_samples(rows: Rows) -> tuple[int, list[int]]:
    """The first row of samples, and the columns that end mostly in numbers or time stamps."""
    filled = [row for row in rows if not all(map(is_blank, row))]
    last = filled[-min(ROWS_JUDGED, (len(filled) + 1) // 2) :]
    numeric = _numeric(last)
    for i, row in enumerate(rows):
        cells = [row[j] for j in numeric if not is_blank(row[j])]
        figures = sum(not is_word(cell) for cell in cells)
        if not figures or is_word(row[numeric[0]]):
            continue
        # A lone number or date above the header is a note.
        header_follows = any(is_word(below[numeric[0]]) for below in rows[i : i + _NEAR])
        if figures >= min(2, len(numeric)) or not header_follows:
            start = i - 1 if _is_spoilt_sample(rows[:i], numeric) else i
            # A channel may end before the others.
            return start, sorted({*numeric, *_numeric(rows[start:])})
    raise NoNumbersError(message("gauge-no-numbers", "the record has no rows of numbers"))


def _numeric(rows: Rows) -> list[int]:
    return [
        j
        for j, cells in enumerate(zip(*rows[:_MOST_JUDGED], strict=True))
        if any(not is_blank(cell) and not is_word(cell) for cell in cells)
        and sum(not is_blank(cell) for cell in cells) >= 2 * sum(map(is_word, cells))
    ]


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
    head = [row for row in samples[:_MOST_JUDGED] if not all(map(is_blank, row))]
    cells = {j: [row[j] for row in head] for j in numeric}
    layout = times.layout_of(name, titles, cells)
    # Where the stamps repeat, the clock names the row.
    if not layout.timing.columns or np.diff(times.time_in(layout.timing, cells)).all():
        _refuse_taking_turns(titles, numeric, head)
    return layout
