"""What the engine and its callbacks find."""

from dataclasses import dataclass, field
from typing import Any

from weldlife.messages import message
from weldlife_workbooks.files.addresses import Position


@dataclass
class Computed:
    """By the formula's number: its rows of values, and what its calls had to say."""

    values: dict[int, list[list[Any]]] = field(default_factory=dict)
    sizes: dict[int, Position] = field(default_factory=dict)
    """Of an array formula's whole result, before it was fitted to its cells."""
    failures: dict[int, str] = field(default_factory=dict)
    faults: dict[int, str] = field(default_factory=dict)
    notes: dict[int, list[str]] = field(default_factory=dict)
    doubts: dict[int, list[str]] = field(default_factory=dict)
    """Those of the notes which say that an argument is probably a mistake."""
    unconfirmed: dict[int, str] = field(default_factory=dict)
    """Why a result counts only if the stored value confirms it."""

    def doubt(self, number: int, cause: str) -> None:
        self.unconfirmed.setdefault(number, cause)

    def fail(self, number: int, error: Exception) -> None:
        """The engine would show a callback's exception as #VALUE!, which IFERROR hides."""
        self.failures[number] = message(
            "formula-call-failed", "could not be computed ({detail})", detail=repr(error)
        )
