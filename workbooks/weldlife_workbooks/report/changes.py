"""What changed in a workbook's results, in words."""

from dataclasses import dataclass
from typing import Any

from weldlife.messages import ENGLISH, Message, message, plural, verbatim
from weldlife.service import dates
from weldlife_workbooks import results
from weldlife_workbooks.report.sections import SECTIONS, kind_of
from weldlife_workbooks.results import ResultColumn, Section
from weldlife_workbooks.results.formats import shown
from weldlife_workbooks.results.verdicts import DUE_WORDS, STATUS_WORDS
from weldlife_workbooks.state.records import Record

_NOTICEABLE = 0.01
_MOST = 50


@dataclass(frozen=True, slots=True)
class _Watched:
    """What is watched of one row."""

    column: ResultColumn
    value: Any
    state: Message


def between(old: Record | None, new: Record, language: str = ENGLISH) -> list[str]:
    """Changes of status come first, then other changes of more than 1 %."""
    if old is None:
        return [message("change-new", "new workbook").of(language)]
    grave: list[Message] = []
    slight: list[Message] = []
    if old.status != new.status:
        was, now = STATUS_WORDS[old.status], STATUS_WORDS[new.status]
        grave.append(message("change-status", "status: {was} → {now}", was=was, now=now))
    for section in SECTIONS if old.output_sha256 and new.output_sha256 else ():
        before, after = _rows(old, section), _rows(new, section)
        for _, name in (key for key in before if key not in after):
            slight.append(message("change-removed", "{name}: removed", name=name))
        for key, row in after.items():
            if key not in before:
                slight.append(
                    message(
                        "change-added", "{name}: added, {status}", name=key[-1], status=row.state
                    )
                )
            elif before[key].state != row.state:
                grave.append(_change(key[-1], before[key], row, language))
            elif _differs(before[key].value, row.value):
                slight.append(_change(key[-1], before[key], row, language))
    found = grave + slight
    if len(found) > _MOST:
        more = len(found) - _MOST
        found[_MOST:] = [
            plural("change-more", "and {count} more changes", "and {count} more changes", more)
        ]
    texts = [change.of(language) for change in found]
    # A run that was cut short has the same number, and has not reported its changes.
    return list(dict.fromkeys(old.changes + texts)) if old.run == new.run else texts


def _change(name: str, before: _Watched, after: _Watched, language: str) -> Message:
    was, now = (
        shown(row.column.filled([row.value])[0], row.column.number_format, language)
        or message("change-none", "none")
        for row in (before, after)
    )
    figure = verbatim("{column} {was} → {now}", column=after.column.header, was=was, now=now)
    state = verbatim("{was} → {now}", was=before.state, now=after.state)
    if before.state == after.state:
        return verbatim("{name}: {change}", name=name, change=figure)
    if was == now:
        return verbatim("{name}: {change}", name=name, change=state)
    return verbatim("{name}: {figure}, {state}", name=name, figure=figure, state=state)


def _rows(record: Record, section: Section) -> dict[tuple[str, str], _Watched]:
    """By sheet and name. A record of an earlier release may lack a column."""
    stored = {key: values for key, (_, values) in record.sections.get(section.name, {}).items()}
    watched = [kind_of(section).by_key[key] for key in section.watched if key in stored]
    if not watched:
        return {}
    blanks = [None] * len(stored["Status"])
    marks = list(
        zip(*(stored.get(key, blanks) for key in ("Status", "Exceeds", "Due")), strict=True)
    )
    states = {each: _state(*each) for each in set(marks)}
    names = map(" / ".join, zip(*(stored[key] for key in section.named_by), strict=True))
    found = {}
    for i, key in enumerate(zip(stored["Sheet"], names, strict=True)):
        column = next((c for c in watched if stored[c.key][i] is not None), watched[0])
        found[key] = _Watched(column, stored[column.key][i], states[marks[i]])
    return found


def _state(status: str, exceeds: bool | None, due: str | None) -> Message:
    """The status, with what it does not say itself."""
    if due and due != dates.LATER:
        more = DUE_WORDS[due]
    elif exceeds and status != results.EXCEEDS:
        more = STATUS_WORDS[results.EXCEEDS]
    else:
        return STATUS_WORDS[status]
    return verbatim("{status} ({more})", status=STATUS_WORDS[status], more=more)


def _differs(old: Any, new: Any) -> bool:
    if isinstance(old, float) and isinstance(new, float):
        return abs(new - old) > _NOTICEABLE * abs(old)
    return bool(old != new)
