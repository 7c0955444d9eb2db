"""What a workbook holds that no result uses."""

from collections.abc import Sequence
from dataclasses import dataclass

from weldlife.messages import Message, message
from weldlife_workbooks.files.problems import Problem

TITLE = message("not-used", "Not used")
IN_DOUBT = message("not-used-in-doubt", "Not used, in doubt")
HEADING = message("result-not-used", "Not used in this workbook")
_ON_PURPOSE = ("table-sheet-own", "table-label-of-template")
_MOST_KEPT = 200
_DOUBTS_SHOWN, _OTHERS_SHOWN = 5, 3


@dataclass(frozen=True)
class NotUsed(Problem):
    """A column, a value, a row or a sheet. It changes no number and no exit status."""

    doubt: bool = False
    """Whether it may be an input, so that its rows are incomplete."""


def listed(doubts: Sequence[Problem], others: Sequence[Problem]) -> list[NotUsed]:
    """Every doubt, then the first of the others."""
    entries = [NotUsed(p.sheet, p.cell, p.message, doubt=True) for p in dict.fromkeys(doubts)]
    doubted = {(p.sheet, p.cell) for p in doubts}
    distinct = [p for p in dict.fromkeys(others) if (p.sheet, p.cell) not in doubted]
    entries += [NotUsed(p.sheet, p.cell, p.message) for p in distinct[:_MOST_KEPT]]
    if (more := len(distinct) - _MOST_KEPT) > 0:
        text = message("not-used-unlisted", "others, which are not listed: {count}", count=more)
        entries.append(NotUsed("", "", text))
    return entries


def unmarked(entries: Sequence[NotUsed]) -> list[NotUsed]:
    """Without what a user or a template has set aside on purpose, which only Run info lists."""
    return [entry for entry in entries if getattr(entry.message, "code", "") not in _ON_PURPOSE]


def doubts(entries: Sequence[NotUsed]) -> list[NotUsed]:
    return [entry for entry in entries if entry.doubt]


def few(entries: Sequence[NotUsed]) -> int:
    """How many to show beside a verdict, of a list that starts with its doubts."""
    return min(len(doubts(entries)), _DOUBTS_SHOWN) or min(len(entries), _OTHERS_SHOWN)


def brief(entries: Sequence[NotUsed], whole_list: str) -> list[Message]:
    """The first few, and where the others are."""
    lines = [entry.text for entry in entries[: few(entries)]]
    if more := len(entries) - len(lines):
        lines.append(
            message("not-used-more", "{count} more: see {place}", count=more, place=whole_list)
        )
    return lines
