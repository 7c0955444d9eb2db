"""The lowest and highest stress along a record of any length, in a few hundred stretches."""

import numpy as np

from weldlife.numerics import FloatArray, IntArray

_STRETCHES = 400


class Envelope:
    """A stretch without samples holds NaN."""

    def __init__(self) -> None:
        self.width = 1
        self.low, self.high = np.full((2, _STRETCHES), np.nan)

    def add(self, positions: IntArray, stress: FloatArray) -> None:
        while positions[-1] >= self.width * _STRETCHES:
            empty = np.full(_STRETCHES // 2, np.nan)
            self.low = np.concatenate([np.fmin(self.low[::2], self.low[1::2]), empty])
            self.high = np.concatenate([np.fmax(self.high[::2], self.high[1::2]), empty])
            self.width *= 2
        crossed = np.arange(positions[0] // self.width, positions[-1] // self.width + 1)
        starts = np.unique(np.searchsorted(positions, crossed * self.width))
        at = positions[starts] // self.width
        self.low[at] = np.fmin(self.low[at], np.minimum.reduceat(stress, starts))
        self.high[at] = np.fmax(self.high[at], np.maximum.reduceat(stress, starts))
