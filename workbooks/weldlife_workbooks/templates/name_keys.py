"""Formulas for what two spellings of one name share, after `tables.spelling.name_key`.

Case is left alone, because `=` ignores it. The two steps need a cell each: together they would
nest deeper than weldlife computes.
"""

from collections.abc import Iterable

from weldlife.messages import message
from weldlife_workbooks.templates.declaration import Output

_CYRILLIC, _LATIN = "авеёкмнорстух", "abeekmhopctyx"
_SPACES, _DASHES, _INVISIBLE = "\u00a0\u202f\u2009\t\n", "−–—‑‐‒", "\u00ad\u200b\u200e\ufeff"
_TRAILING = ".,;" * 3
_END = "¦"
"""Marks the end of the name, so that SUBSTITUTE finds only the punctuation that stands there."""


def key_columns(name: str, letters: str, key: str, prefix: str = "") -> tuple[Output, Output]:
    """The two working columns that lead from the column `name` to the column `key`."""
    return (
        Output(
            letters,
            message("template-in-one-alphabet", "In one alphabet"),
            in_one_alphabet(f"{{{prefix}{name}}}"),
            width=0,
        ),
        Output(
            key,
            message("template-grouped-as", "Grouped as"),
            tidied(f"{{{prefix}{letters}}}"),
            width=0,
        ),
    )


def in_one_alphabet(cell: str) -> str:
    """A cell's text with Latin letters for the Cyrillic ones that look like them."""
    pairs = zip(_CYRILLIC + _CYRILLIC.upper(), _LATIN + _LATIN.upper(), strict=True)
    return substituted(cell, pairs)


def tidied(cell: str) -> str:
    """A cell's text with ordinary dashes, single spaces, and no punctuation at its end."""
    ordinary = (
        dict.fromkeys(_SPACES, " ") | dict.fromkeys(_DASHES, "-") | dict.fromkeys(_INVISIBLE, "")
    )
    marked = f'TRIM({substituted(cell, ordinary.items())})&"{_END}"'
    endings = [(mark + _END, _END) for mark in _TRAILING]
    return f"TRIM({substituted(marked, [*endings, (_END, '')])})"


def substituted(formula: str, pairs: Iterable[tuple[str, str]]) -> str:
    for old, new in pairs:
        formula = f'SUBSTITUTE({formula},"{old}","{new}")'
    return formula
