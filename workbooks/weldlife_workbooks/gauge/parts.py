"""What a format gives: the columns of one file or sheet, and their samples in blocks."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from weldlife.messages import message
from weldlife.numerics import FloatArray, IntArray

Rows = list[list[Any]]
YEAR, MONTH = 3e7, 3e6
"""The weights that mark a clock's columns of years and of months."""


@dataclass(frozen=True)
class Timing:
    """Where the time of a channel comes from. Channels with the same are read together."""

    columns: tuple[int, ...] = ()
    """The column that orders the rows, or the parts of a clock."""
    seconds: float | None = None
    """In one unit of that time, if known."""
    interval: float | None = None
    """Seconds between samples, if the header says."""
    weights: tuple[float, ...] = ()
    """Seconds in one of each part of a clock."""
    length: int | None = None
    """The number of samples, if the header says."""

    def joined(self, parts: Sequence[FloatArray]) -> FloatArray:
        """The time, from the values of its columns."""
        if len(parts) == 1:
            return parts[0]
        weighted = list(zip(self.weights, parts, strict=True))
        time = np.sum([weight * part for weight, part in weighted if weight < MONTH], axis=0)
        if (month := dict(weighted).get(MONTH)) is None:
            return time
        months = 12 * (dict(weighted).get(YEAR, 0) % 100 + 30) + month - 1
        known = np.abs(months) < 1e4
        first_days = np.where(known, months, 0).astype(np.int64).astype("M8[M]").astype("M8[s]")
        return np.where(known, time + first_days.astype(np.int64), np.nan)


@dataclass
class Layout:
    """Columns are counted from 0. A title has the unit in it, if the file names one."""

    format: str
    titles: list[str]
    channels: list[int]
    """The columns of numbers that are neither time nor a counter."""
    timing: Timing = Timing()
    own: dict[int, Timing | None] = field(default_factory=dict)
    """The channels that have a time of their own. None if it is not known which."""
    counters: Sequence[int] = ()
    """All the columns that are time or count rows."""
    guessed: Sequence[int] = ()
    """Those of them that only their values show to be so."""
    cells: dict[int, list[Any]] = field(default_factory=dict)
    """The first cells of the columns of numbers, where the format does not say what they are."""
    averaged: Sequence[int] = ()
    """The columns that the logger did not sample, but reduced over an interval."""


@dataclass
class Block:
    rows: IntArray
    """As the file numbers them."""
    samples: list[FloatArray]
    """Of each column asked for, NaN where there is no number."""
    time: FloatArray | None = None
    causes: dict[tuple[int, int], str] = field(default_factory=dict)
    """By row and column: why a cell that is not blank gave no number."""


@dataclass
class Part:
    name: str
    layout: Layout
    blocks: Callable[[list[int], Timing], Iterator[Block]]
    column_numbers: Sequence[int] = ()
    """Where each column stands in a sheet, whose empty columns may be left out."""

    def column_number(self, column: int) -> int:
        return self.column_numbers[column] if self.column_numbers else column + 1

    def title(self, column: int) -> str:
        number = self.column_number(column)
        return self.layout.titles[column] or message(
            "gauge-column", "column {number}", number=number
        )


def titled(name: str, unit: str) -> str:
    return f"{name.strip()} ({unit.strip()})" if unit.strip() else name.strip()
