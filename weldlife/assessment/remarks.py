"""What the engine says about the rows of its inputs and results."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from weldlife.messages import Message, joined, message
from weldlife.numerics import IntArray

MOST_NAMED = 3


class Subject(StrEnum):
    JOINTS = "joints"
    NODES = "nodes"
    OUTLOOK = "outlook"
    """Also by the numbers of the nodes."""
    SPECTRA = "spectra"
    PERIODS = "periods"
    DUTIES = "duties"
    INSPECTIONS = "inspections"
    MEASUREMENTS = "measurements"
    MEASURED_CRACKS = "measured_cracks"
    FOUND_CRACKS = "found_cracks"
    CRACKED_STRUCTURES = "cracked_structures"


class Gravity(StrEnum):
    ERROR = "error"
    """The rows have no result."""
    DOUBT = "doubt"
    """An input is probably a mistake, so the rows are incomplete."""
    CAUSE = "cause"
    """Why the rows are not ok."""
    NOTE = "note"
    PROBLEM = "problem"
    """An error of the whole that the rows are a part of."""


@dataclass(frozen=True)
class Remark:
    subject: Subject
    rows: IntArray
    gravity: Gravity
    message: str
    """A `weldlife.messages.Message`: test its `code`."""
    field: str = ""
    """The input that it is about, if there is one. Such a note holds for a failed row too."""


@dataclass(frozen=True)
class Reference:
    """Stands in a message for an input's field, or for its value in one row.

    Whoever has read the input can put a header or the address of a cell in its place.
    """

    subject: Subject
    field: str = ""
    row: int | None = None

    def __str__(self) -> str:
        if self.row is None:
            return self.field
        return f"{self.subject}[{self.row}].{self.field}".rstrip(".")


def listed(cells: Sequence[str], more: int = 0) -> Message:
    """The first few names or addresses, and the count of the others, with `more` added."""
    distinct = list(dict.fromkeys(cells))
    first, more = joined(distinct[:MOST_NAMED], ", "), more + len(distinct[MOST_NAMED:])
    if not more:
        return first
    return message("cells-and-more", "{cells} and {count} more", cells=first, count=more)
