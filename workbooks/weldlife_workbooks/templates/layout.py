"""Where the columns of a template's table stand, and how wide they are.

The inputs come first, then the results on show, then a folded group of working columns. A result
on show only repeats its working column. So a value typed over it changes no other result, and the
row's seal, which is the last column, can tell that the two differ.
"""

from collections.abc import Sequence
from typing import NamedTuple

from weldlife_workbooks.templates.declaration import Listing, Output

_LETTER, _PADDING = 0.98, 0.8
"""The width of a header's letter, and of its margins."""
_WIDEST_LEGIBLE = 175
"""A wider table prints too small on A4."""


class Places(NamedTuple):
    """The numbers of the columns, by key."""

    inputs: dict[str, int]
    on_show: dict[str, int]
    working: dict[str, int]
    seal: int | None


def on_show(listing: Listing) -> list[Output]:
    return [output for output in listing.outputs if output.width]


def places(listing: Listing) -> Places:
    def numbered(keys: Sequence[str], after: int) -> dict[str, int]:
        return {key: number for number, key in enumerate(keys, after + 1)}

    inputs = numbered([given.key for given in listing.inputs], 0)
    shown = numbered([output.key for output in on_show(listing)], len(inputs))
    worked = [output.key for output in listing.outputs if output.key != "note"]
    working = numbered(worked, len(inputs) + len(shown))
    return Places(inputs, shown, working, max(working.values()) + 1 if working else None)


def widths(listing: Listing) -> list[float]:
    """The declared widths of the columns on show."""
    return [given.width for given in listing.inputs] + [each.width for each in on_show(listing)]


def headers(listing: Listing, language: str) -> list[str]:
    columns = (listing.example.kind.by_key[given.key] for given in listing.inputs)
    return [column.title(language) for column in columns] + [
        output.header.of(language) for output in on_show(listing)
    ]


def width_needed(header: str) -> float:
    return _PADDING + _LETTER * max(map(len, header.split()))


def fitted_widths(listing: Listing, language: str) -> list[float]:
    """Wide enough for the headers if that prints legibly. If not, headers are turned upright."""
    needed = map(width_needed, headers(listing, language))
    fitted = list(map(max, widths(listing), needed))
    return fitted if sum(fitted) <= _WIDEST_LEGIBLE else widths(listing)
