"""Check that the time runs on evenly, and add up how long it ran."""

import numpy as np

from weldlife.messages import message
from weldlife.numerics import FloatArray, IntArray
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.gauge.cells import DAY
from weldlife_workbooks.gauge.parts import Layout

_GAP = 1.5
"""A step of so many usual ones has lost a sample."""
_MANY_REPEATS = 0.2


class Clock:
    """Its times are in seconds if the column's unit is known."""

    def __init__(self, split: bool) -> None:
        self._split = split
        self._last: float | None = None
        self._usual = 0.0
        self._elapsed, self._steps = 0.0, 0

    @property
    def interval(self) -> float | None:
        """The mean step, without the breaks."""
        return self._elapsed / self._steps if self._steps else None

    def breaks(self, time: FloatArray, rows: IntArray, layout: Layout) -> list[int]:
        """The indices at which a new piece begins."""
        if not np.isfinite(time).all():
            raise WorkbookError(
                message(
                    "gauge-bad-time",
                    "row {row}: the time cannot be read. Correct it, or give --ignore-time",
                    row=int(rows[np.isfinite(time).argmin()]),
                )
            )
        time = time * (layout.seconds or 1)
        first = 1 if self._last is None else 0
        steps = np.diff(time) if self._last is None else np.diff(time, prepend=self._last)
        self._last = float(time[-1])
        if not len(steps):
            return []
        if not self._usual:
            rising = steps[steps > 0]
            if len(rising):
                high = np.quantile(rising, 0.9, method="lower")
                self._usual = float(min(high, 2 * np.quantile(rising, 0.5, method="lower")))
            if not self._is_rounded(layout) and (steps == 0).sum() > max(
                1, _MANY_REPEATS * len(steps)
            ):
                raise WorkbookError(
                    message(
                        "gauge-stamps-repeat",
                        "row {row}: the time stamps repeat. If the rows are of several sensors, "
                        "give each its own column. If the time is only rounded, give --ignore-time",
                        row=int(rows[first + (steps == 0).argmax()]),
                    )
                )
        if layout.seconds and self._last < DAY:
            steps[np.abs(steps + DAY - self._usual) < self._usual / 2] += DAY  # midnight
        stalls = steps < 0 if self._is_rounded(layout) else steps <= 0
        broken = np.flatnonzero(stalls | (steps > _GAP * self._usual))
        if len(broken) and not self._split:
            raise WorkbookError(self._refusal(int(rows[first + broken[0]]), steps[broken[0]]))
        self._elapsed += float(np.delete(steps, broken).sum())
        self._steps += len(steps) - len(broken)
        return [first + i for i in broken.tolist()]

    def _is_rounded(self, layout: Layout) -> bool:
        """Whether the stamps are coarser than the interval that the header gives."""
        return layout.interval is not None and self._usual > layout.interval * 1.01

    def _refusal(self, row: int, step: float) -> str:
        if step > 0:
            cause = message(
                "gauge-time-gap",
                "the time has a gap of {steps:,.1f} usual steps",
                steps=float(step / self._usual),
            )
        elif step < 0:
            cause = message("gauge-time-back", "the time goes back")
        else:
            cause = message("gauge-time-same", "the time stamp is repeated")
        return message(
            "gauge-time-break",
            "row {row}: {cause}. To count the pieces apart, give --split",
            row=row,
            cause=cause,
        )
