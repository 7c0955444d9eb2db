"""Check that the time runs on, and add up how long it ran."""

import numpy as np

from weldlife.messages import message
from weldlife.numerics import FloatArray, IntArray
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.gauge.channel import Found
from weldlife_workbooks.gauge.parts import Timing
from weldlife_workbooks.gauge.stamps import DAY

SHORT_PIECE = 25
"""Samples. Pieces shorter than this are parts of cycles, not records."""
_GAP = 1.5
"""A step of so many usual ones has lost a sample."""
_BREAK = 10.5
"""After a step of so many usual ones, the load may be another."""
_MANY_REPEATS = 0.2
_MANY_GAPS = 0.05
_FEW = 4
_TURNS = (1, 60, 3600, DAY // 2)
"""Seconds after which a clock without its larger parts starts again."""


class Clock:
    """The time of one channel or several. It is in seconds if the column's unit is known.

    `split` allows breaks, and `bridge` allows slips: a few lost samples, or a repeated stamp.
    """

    def __init__(self, split: bool, bridge: bool) -> None:
        self.rows = 0
        self.timings: list[Timing] = []
        """Of each part of the record."""
        self.pieces, self.slips = Found(), Found()
        self.uneven: tuple[float, float] | None = None
        """The shortest and the longest step, if the samples come at no fixed rate."""
        self._split, self._bridge = split, bridge or split
        self._last: float | None = None
        self._usual, self._longest, self._direction = 0.0, 0.0, 1
        self._elapsed, self._steps = 0.0, 0

    @property
    def interval(self) -> float | None:
        """Seconds between samples, if the files say: the mean step, without the gaps."""
        stated = {timing.interval for timing in self.timings}
        if len(stated) == 1 and (interval := stated.pop()) and 0 < interval < np.inf:
            return interval
        timed = all(timing.columns for timing in self.timings) and self.timings[0].seconds
        return self._elapsed / self._steps if timed and self._steps else None

    def breaks(self, time: FloatArray, rows: IntArray, part: str, guessed: str) -> list[int]:
        """The indices at which a new piece begins. `guessed` names a column that may be no time."""
        if not (readable := np.abs(time) < 1e30).all():
            raise WorkbookError(
                message(
                    "gauge-bad-time",
                    "row {row}: the time cannot be read. Correct it, or give --ignore-time",
                    row=int(rows[readable.argmin()]),
                )
            )
        time = time * (self.timings[-1].seconds or 1)
        first = 1 if self._last is None else 0
        steps = np.diff(time) if self._last is None else np.diff(time, prepend=self._last)
        self._last, time, rows = float(time[-1]), time[first:], rows[first:]
        if not len(steps):
            return []
        if not self._usual:
            self._learn(steps, rows)
        steps *= self._direction
        odd = (steps < 0 if self._is_rounded else steps <= 0) | (steps > _GAP * self._usual)
        broken = self._judge(steps, np.flatnonzero(odd), time, rows, part, guessed)
        return [first + i for i in broken.tolist()]

    def _learn(self, steps: FloatArray, rows: IntArray) -> None:
        if (steps < 0).sum() > max(_FEW, 9 * (steps > 0).sum()):
            self._direction = -1  # the newest row is first
        rising = np.abs(steps[steps * self._direction > 0])
        if len(rising):
            high = np.quantile(rising, 0.9, method="lower")
            self._usual = float(min(high, 2 * np.quantile(rising, 0.5, method="lower")))
        if not self._is_rounded and (steps == 0).sum() > max(1, _MANY_REPEATS * len(steps)):
            raise WorkbookError(
                message(
                    "gauge-stamps-repeat",
                    "row {row}: the time stamps repeat. If the rows are of several sensors, "
                    "give each its own column. If the time is only rounded, give --ignore-time",
                    row=int(rows[(steps == 0).argmax()]),
                )
            )

    @property
    def _is_rounded(self) -> bool:
        """Whether the stamps are coarser than the interval that the header gives."""
        interval = self.timings[-1].interval
        return interval is not None and self._usual > interval * 1.01

    def _judge(
        self,
        steps: FloatArray,
        odd: IntArray,
        time: FloatArray,
        rows: IntArray,
        part: str,
        guessed: str,
    ) -> IntArray:
        """Which of the odd steps are breaks."""
        if self.timings[-1].seconds:
            odd = self._without_midnights(steps, odd, time)
        odd = self._without_uneven(steps, odd)
        small = (steps[odd] >= 0) & (steps[odd] < _BREAK * self._usual)
        slips, broken = odd[small], odd[~small]
        if len(broken) and not self._split:
            row = int(rows[broken[0]])
            raise WorkbookError(self._refusal(row, steps, broken, time, guessed))
        if len(slips) and not self._bridge:
            raise WorkbookError(
                message(
                    "gauge-time-slip",
                    "row {row}: {cause}. To count across it, give --missing skip",
                    row=int(rows[slips[0]]),
                    cause=self._cause(steps[slips[0]]),
                )
            )
        self.slips.add(rows[slips], part)
        self.pieces.add(rows[broken], part)
        self._elapsed += float(np.delete(steps, odd).sum())
        self._steps += len(steps) - len(odd)
        return broken

    def _without_midnights(self, steps: FloatArray, odd: IntArray, time: FloatArray) -> IntArray:
        """There a time of day starts again, and a date with its month first seems to jump."""
        step, of_day = steps[odd], time[odd] % DAY
        at_midnight = np.minimum(of_day, DAY - of_day) < _GAP * self._usual
        other_day = (np.abs(step + DAY) < DAY / 2) & (time[odd] < DAY) | (np.abs(step) > 27 * DAY)
        runs_on = at_midnight & other_day & (np.abs(step % DAY - self._usual) < self._usual / 2)
        steps[odd[runs_on]] %= DAY
        return odd[~runs_on]

    def _without_uneven(self, steps: FloatArray, odd: IntArray) -> IntArray:
        """Where long steps are common, they are no gaps."""
        if (steps[odd] > 0).sum() > max(_FEW, _MANY_GAPS * len(steps)):
            high = np.quantile(steps[steps > 0], 0.9, method="lower")
            self._longest = max(self._longest, _BREAK * float(high))
        ordinary = (steps[odd] > 0) & (steps[odd] < self._longest)
        if ordinary.any():
            seen = (steps[steps > 0].min(), steps[odd[ordinary]].max(), *(self.uneven or ()))
            self.uneven = float(min(seen)), float(max(seen))
        return odd[~ordinary]

    def _cause(self, step: float) -> str:
        if step > 0:
            return message(
                "gauge-time-gap",
                "the time has a gap of {steps:,.1f} usual steps",
                steps=float(step / (self._usual or step)),
            )
        if step < 0:
            return message("gauge-time-back", "the time goes back")
        return message("gauge-time-same", "the time stamp is repeated")

    def _refusal(
        self, row: int, steps: FloatArray, broken: IntArray, time: FloatArray, guessed: str
    ) -> str:
        """--split is advised only where the pieces are records of their own."""
        step = float(steps[broken[0]])
        facts = {"row": row, "cause": self._cause(step)}
        if guessed and -_BREAK * self._usual < step < 0:
            return message(
                "gauge-time-guessed",
                'row {row}: "{column}" was taken for the time, but it falls here. If it is a '
                "channel, name each channel with --column. If not, sort the rows by time",
                row=row,
                column=guessed,
            )
        turns = [*_TURNS, 1000, 2**16, 2**32]
        wraps = time[broken[0]] < 3600 + _GAP * self._usual and any(
            abs(step + turn - self._usual) < self._usual / 2 for turn in turns
        )
        if step < 0 and wraps:
            return message(
                "gauge-time-wraps",
                "row {row}: the clock starts again. If the record runs on, give --ignore-time. "
                "If another record begins here, give --split",
                row=row,
            )
        if -_BREAK * self._usual < step < 0:
            return message(
                "gauge-time-order",
                "row {row}: {cause} a little. Sort the rows by time, and remove those that repeat",
                **facts,
            )
        if len(broken) > 2 and np.median(np.diff(broken)) < SHORT_PIECE:
            return message(
                "gauge-time-erratic",
                "row {row}: {cause}, and it breaks again every few rows. If the rows are of one "
                "sensor and in order, give --ignore-time",
                **facts,
            )
        return message(
            "gauge-time-break",
            "row {row}: {cause}. To count the pieces apart, give --split",
            **facts,
        )
