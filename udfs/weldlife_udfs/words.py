"""The words that a user may type in a cell: yes and no, and keywords, in every language."""

import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from weldlife.messages import Message, in_every_language, message
from weldlife.sn import curves

YES = ("true", "yes", "y", "x", "да", "д", "истина", "х")
"""The last is a cross in Cyrillic."""
NO = ("false", "no", "n", "нет", "н", "ложь")
RUN_OUT = (
    *("run-out", "RO", "survived", "censored", "no failure", "not failed", "unbroken"),
    *("не разрушен", "не разрушился", "без разрушения", "снят", "снят с испытаний"),
)
FAILURE = ("failure", "failed", "разрушен", "разрушился", "разрушение")


def simplified(text: str) -> str:
    """A word without its case, spaces and hyphens, and with е for ё.

    >>> simplified(" Трёх-уровневый ")
    'трехуровневый'
    """
    letters = unicodedata.normalize("NFKC", text).casefold().replace("ё", "е")
    return "".join(c for c in letters if not _is_gap(c))


def _is_gap(character: str) -> bool:
    return character.isspace() or character in "_−" or unicodedata.category(character) == "Pd"


def _meaning(words: Iterable[str], mark: bool) -> dict[str, bool]:
    return {simplified(word): mark for word in words}


_YES_WORDS = (*YES, *in_every_language(message("truth-yes", "yes")))
_NO_WORDS = (*NO, *in_every_language(message("truth-no", "no")))
_MARKS = _meaning(_YES_WORDS, True) | _meaning(_NO_WORDS, False)
_RUN_OUT_MARKS = _MARKS | _meaning(RUN_OUT, True) | _meaning(FAILURE, False)


def mark(text: str) -> bool | None:
    """A yes or a no; None for any other text."""
    return _MARKS.get(simplified(text))


def run_out_mark(text: str) -> bool | None:
    """Whether a specimen is a run-out, by a yes, a no or a word for how its test ended."""
    return _RUN_OUT_MARKS.get(simplified(text))


@dataclass(frozen=True, eq=False)
class Choices:
    """Keywords, each with its word and any further spellings.

    >>> GATTS_METHODS.keyword("Two level"), GATTS_METHODS.keyword("guess")
    ('two-level', None)
    """

    words: Mapping[str, Message]
    spellings: Mapping[str, Iterable[str]] = field(default_factory=dict)

    def keyword(self, text: str) -> str | None:
        """The keyword that a text stands for, in any language; None if there is none."""
        return self._keywords.get(simplified(text))

    @cached_property
    def _keywords(self) -> dict[str, str]:
        return {
            simplified(spelling): keyword
            for keyword, word in self.words.items()
            for spelling in (keyword, *in_every_language(word), *self.spellings.get(keyword, ()))
        }


_LEAST_SQUARES = message("method-least-squares", "least-squares")
_PAPER = message("method-paper", "paper")
_LEAST_SQUARES_SPELLINGS = {"least-squares": ("МНК", "метод наименьших квадратов")}

GATTS_METHODS = Choices(
    {
        "least-squares": _LEAST_SQUARES,
        "two-level": message("method-two-level", "two-level"),
        "fixed-c": message("method-fixed-c", "fixed-c"),
        "three-level": message("method-three-level", "three-level"),
        "search": message("method-search", "search"),
    },
    _LEAST_SQUARES_SPELLINGS | {"two-level": ("двухуровневый",), "three-level": ("трёхуровневый",)},
)
COMPARISON_METHODS = Choices(
    {"least-squares": _LEAST_SQUARES, "paper": _PAPER}, _LEAST_SQUARES_SPELLINGS
)
SN_CURVES = Choices(
    {name.lower(): word for name, word in curves.WORDS.items()}, {"gatts": ("Гаттс",)}
)
NODE_METHODS = Choices(
    {
        "exact": message("method-exact", "exact"),
        "paper": _PAPER,
        "printed": message("method-printed", "printed"),
    }
)
DAMAGE_CURVES = Choices(
    {"iiw": message("curve-iiw", "IIW"), "en1993": message("curve-en1993", "EN1993")},
    {"iiw": ("МИС",), "en1993": ("EN 1993-1-9", "EN", "EC3", "Eurocode", "Еврокод")},
)
