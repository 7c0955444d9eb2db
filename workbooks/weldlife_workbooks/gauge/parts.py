"""What a format gives: the columns of one file or sheet, and their samples in blocks."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from weldlife.numerics import FloatArray, IntArray

Rows = list[list[Any]]


@dataclass
class Layout:
    """Columns are counted from 0. A title has the unit in it, if the file names one."""

    format: str
    titles: list[str]
    channels: list[int]
    """The columns of numbers that are neither time nor a counter."""
    time: tuple[int, ...] = ()
    """The column that orders the rows, or a date and a time of day."""
    seconds: float | None = None
    """In one unit of that column, if known."""
    interval: float | None = None
    """Seconds between samples, if the header says."""
    counters: Sequence[int] = ()
    """All the columns that are time or count rows."""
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
    blocks: Callable[[list[int]], Iterator[Block]]
    column_numbers: Sequence[int] = ()
    """Where each column stands in a sheet, whose empty columns may be left out."""

    def column_number(self, column: int) -> int:
        return self.column_numbers[column] if self.column_numbers else column + 1


def titled(name: str, unit: str) -> str:
    return f"{name.strip()} ({unit.strip()})" if unit.strip() else name.strip()
