"""The widths of a table's columns, which fill the width of the text."""

import re
from collections.abc import Sequence

from weldlife_workbooks.calculation_sheet.word.styles import TABLE_POINTS

_PADDING = 150
_LONGEST_WORD, _LONGEST_LINE = 22, 110
"""In letters. A longer word may be broken, and a longer text gains no more room."""


def fitted(columns: Sequence[Sequence[str]], total: int) -> list[int]:
    """In twentieths of a point. The first text of a column is its header.

    Each column first gets room for its longest word. The rest goes to those with long texts.
    """
    least = [
        max(_width(word[:_LONGEST_WORD]) for text in texts for word in re.split("[ \n]", text))
        for texts in columns
    ]
    wanted = [
        max([narrowest, _width(texts[0]) / 2, *(_width(t[:_LONGEST_LINE]) for t in texts[1:])])
        for narrowest, texts in zip(least, columns, strict=True)
    ]
    if sum(least) >= total:
        shares = _capped(least, total)
    elif sum(wanted) <= total:
        shares = wanted
    else:
        part = (total - sum(least)) / (sum(wanted) - sum(least))
        shares = [low + part * (high - low) for low, high in zip(least, wanted, strict=True)]
    return scaled(shares, total)


def _capped(least: list[float], total: int) -> list[float]:
    """Only the longest words are broken, so that numbers and dates stay whole."""
    rising = sorted(least)
    cap = max((total - sum(rising[:n])) / (len(rising) - n) for n in range(len(rising)))
    return [min(width, cap) for width in least]


def scaled(shares: Sequence[float], total: int) -> list[int]:
    return [int(total * share / sum(shares)) for share in shares]


def _width(text: str) -> float:
    """An estimate for Arial, which is wider than most fonts that a template may have."""
    return _PADDING + 20 * TABLE_POINTS * sum(map(_ems, text))


def _ems(letter: str) -> float:
    if letter in " \u00a0.,:;ijltfr()/-":
        return 0.33
    return 0.85 if letter in "mwMWжмфшщыюЖФШЩЫЮ%" else 0.72 if letter.isupper() else 0.59
