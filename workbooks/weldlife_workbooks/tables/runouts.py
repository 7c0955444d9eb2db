"""What a laboratory writes about a specimen that did not fail."""

import re
from enum import Enum, auto
from functools import lru_cache

from weldlife_udfs import words
from weldlife_workbooks.tables.spelling import fold, folded, plain

_NO = r"\b(?:no|not|non|never|without|didn['’]?t|не|нет|без)"
_RUN_OUT = r"(?:r[ua]n[\s_-]*outs?|censored|surviv\w*|durchl[aä]e?ufer)"
_DAMAGE = r"(?:fail\w*|fractur\w*|br[eo]a?k\w*|ruptur\w*|разруш\w*|слома\w*|излом\w*|поломк\w*)"
_CRACK = r"(?:crack\w*|damage\w*|трещин\w*|поврежд\w*)"
_FILLER = r"(?:(?:a|an|any|yet|been|visible|fatigue|signs? of|был\w*|видим\w+|усталостн\w+) )*"
_ABSENT = r"(?:нет|отсутств\w+|не (?:обнаруж|выявл|найд|был|произош|наступ)\w*|not \w+|none|no$)"

_DENIED = re.compile(
    rf"{_NO}[\s-]+{_FILLER}(?:{_RUN_OUT}|снят\w*|выдерж\w+|выстоя\w+|(?:прош|дост|дош)\w+ "
    rf"(?:до )?баз\w+)|{_RUN_OUT}\s*[:=?-]\s*(?:no|нет|0|false)$|\buncensored"
)
_INTACT = re.compile(
    rf"\b{_RUN_OUT}|{_NO}[\s-]*{_FILLER}{_DAMAGE}|\bun(?:broken|failed|fractured)|"
    rf"{_DAMAGE}[\s:-]+{_ABSENT}|\b(?:r[./]?o|dnf|н/р)\b(?![\s-]?\d{{1,3}}$)|^[>≥→↑]+$|->$|→$"
)
# These also occur in remarks on a failure: "stopped at a 20 mm crack".
_HINT = re.compile(
    rf"{_NO}[\s-]+{_FILLER}{_CRACK}|{_CRACK}[\s:-]+{_ABSENT}|\b(?:uncracked|intact|stopped|"
    r"suspended|discontinued|interrupted|terminated|aborted|снят[аоы]?|остановлен\w*|"
    r"прекращен\w*|прерван\w*|выдержал\w*|выстоял\w*|цел(?:ый)?|база|"
    r"(?:прош|дост|дош|отработ)\w+ (?:до )?баз\w+)\b"
)
_BROKEN = re.compile(rf"\b(?:{_DAMAGE}|{_CRACK})")
_RETESTED = re.compile(r"\b(?:re-?test|previous|former|повторн|ранее)")
_BOUND = re.compile(r"(?i)^(?:>=?|≥|⩾|over|more than|более|больше|свыше)\s*|\s*(?:\+|→|->|↑|>)$")
_LIFE_AND_REMARK = re.compile(r"(.*?\d)[\s,;(-]+([^\d]+?)\)?")
_RUN_OUT_WORDS = folded("|".join(words.RUN_OUT))


class Outcome(Enum):
    RUN_OUT = auto()
    FAILURE = auto()
    UNCLEAR = auto()
    """The text speaks of both."""


@lru_cache(maxsize=4096)
def outcome(remark: str) -> Outcome | None:
    """What a remark says of its specimen; None if it says nothing of how the test ended."""
    text = " ".join(plain(remark).casefold().replace("ё", "е").split())
    text, denied = _DENIED.subn(";", text)
    text, intact = _INTACT.subn(";", text)
    text, hinted = _HINT.subn(";", text)
    broken = denied or _BROKEN.search(text)
    if intact:
        return Outcome.UNCLEAR if broken or _RETESTED.search(text) else Outcome.RUN_OUT
    if broken:
        return Outcome.FAILURE
    return Outcome.RUN_OUT if hinted else None


def says_run_out(text: str) -> bool | None:
    """True for a run-out and False for a failure; None if the text says neither, or both."""
    if fold(text) in _RUN_OUT_WORDS or outcome(text) is Outcome.RUN_OUT:
        return True
    return False if outcome(text) is Outcome.FAILURE else None


def says_failure(text: str) -> bool | None:
    run_out = says_run_out(text)
    return None if run_out is None else not run_out


def stopped_at(cell: object) -> str | None:
    """The number in a life that is written as a run-out: `>2e6`, `2000000+`, `2e6 (run-out)`."""
    if not isinstance(cell, str):
        return None
    text, marks = _BOUND.subn("", plain(cell))
    parts = _LIFE_AND_REMARK.fullmatch(text)
    if (
        parts
        and outcome(parts[2]) is Outcome.RUN_OUT
        and not re.search("(?i)тыс|млн|mill|thou", text)
    ):
        return parts[1]
    return text if marks and any(map(str.isdigit, text)) else None
