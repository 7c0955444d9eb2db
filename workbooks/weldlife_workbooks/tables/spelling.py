"""Compare texts whatever their case, spacing and alphabet of look-alike letters."""

import re
import unicodedata
from collections.abc import Collection
from functools import lru_cache
from operator import itemgetter

_LOOK_ALIKES = str.maketrans("авеёкмнорстухіϭơ∆", "abeekmhopctyxiσσδ")
_SUPERSCRIPTS = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+")
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_DASHES = str.maketrans("−–—‐‑‒―", "-------")
_WORD = re.compile(r"([^\w%√°]*|_+)([^\W_]+|[%√°])")


def plain(text: str) -> str:
    """Text with ordinary spaces, dashes and digits, and `^` before what was a superscript."""
    if not text.isascii():
        text = _SUPERSCRIPTS.sub(r"^\g<0>", _INVISIBLE.sub("", text))
        text = unicodedata.normalize("NFKC", text).translate(_DASHES)
    return text.strip()


def is_blank(cell: object) -> bool:
    """Whether a cell is empty, or holds only spaces or the dash that stands for nothing."""
    return (
        isinstance(cell, str) and not cell[:1].isalnum() and plain(cell) in ("", "-", "--", "---")
    )


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[tuple[str, bool], ...]:
    """Each folded word, and whether a comma or bracket sets it apart from the one before."""
    folded = plain(text).casefold().translate(_LOOK_ALIKES)
    return tuple((word, bool(set(gap) & set(",;([{/"))) for gap, word in _WORD.findall(folded))


def bare_words(text: str) -> list[str]:
    return [word for word, _ in words(text)]


def fold(text: str) -> str:
    """The letters and digits alone, for comparing headers and units."""
    return "".join(bare_words(text))


def folded(spellings: str) -> frozenset[str]:
    """The folded forms of spellings that are separated by `|`."""
    return frozenset(fold(spelling) for spelling in spellings.split("|") if spelling.strip())


def name_key(name: str) -> str:
    """What two spellings of one name share. Inner punctuation counts: 1.1 and 11 are two nodes."""
    text = plain(name).rstrip(".,;").casefold()
    return " ".join((text if text.isascii() else text.translate(_LOOK_ALIKES)).split())


def all_start_with_letters(cells: Collection[object]) -> bool:
    """True of most columns of names, whose cells then need not be judged one by one."""
    if set(map(type, cells)) != {str} or "" in cells:
        return False
    return "".join(map(itemgetter(0), cells)).isalpha()  # type: ignore[arg-type]
