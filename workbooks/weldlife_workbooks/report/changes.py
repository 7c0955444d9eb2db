"""What changed in a workbook's results, in words."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from weldlife.messages import ENGLISH, Message, joined, message, plural, verbatim
from weldlife.service import dates
from weldlife_workbooks import results
from weldlife_workbooks.report.sections import SECTIONS, kind_of
from weldlife_workbooks.report.summary import Summary
from weldlife_workbooks.results import ResultColumn, ResultKind, ResultTable, Section, columns
from weldlife_workbooks.results.formats import shown
from weldlife_workbooks.results.verdicts import DUE_WORDS, STATUS_WORDS
from weldlife_workbooks.state.records import Record

NEW_WORKBOOK = message("change-new", "new workbook")
_NOTICEABLE = 0.01
_MOST, _MOST_NAMED, _MOST_DATED = 50, 20, 2000
_DATED = ResultKind(
    "Dated changes",
    message("summary-changes", "Changes"),
    (
        ResultColumn("Date", message("measured-heading-date", "Date"), results.DATE),
        columns.WORKBOOK,
        ResultColumn("Change", message("result-change", "Change"), prose=True),
        ResultColumn("Run", message("result-run", "Run"), results.WHOLE),
    ),
)


@dataclass(frozen=True, slots=True)
class _Watched:
    """What is watched of one row."""

    column: ResultColumn
    value: Any
    state: Message
    exceeds: bool
    is_due: bool
    """Soon, or already."""

    @property
    def is_urgent(self) -> bool:
        return self.exceeds or self.is_due


_Key = tuple[str, str]
"""A row's sheet and name."""


def between(old: Record | None, new: Record, language: str = ENGLISH) -> list[str]:
    """Changes of status come first, then other changes of more than 1 %. Rows that left come
    last, and are counted apart, so that no number of other changes can hide them."""
    if old is None:
        return [NEW_WORKBOOK.of(language)]
    grave: list[Message] = []
    if _may_be_another(old, new):
        other = message(
            "change-other-input",
            "now computed from {new}, and no longer from {old}",
            new=new.source,
            old=old.source,
        )
        grave.append(other)
    slight: list[Message] = []
    removed: list[tuple[_Key, _Watched]] = []
    if old.status != new.status:
        was, now = STATUS_WORDS[old.status], STATUS_WORDS[new.status]
        grave.append(message("change-status", "status: {was} → {now}", was=was, now=now))
    for section in SECTIONS if old.output_sha256 and new.output_sha256 else ():
        before, after = _rows(old, section), _rows(new, section)
        removed += [(key, row) for key, row in before.items() if key not in after]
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
    if not new.output_sha256:
        found += all_left(old)
    texts = [change.of(language) for change in (*found, *_removed(removed))]
    # A run that was cut short has the same number, and has not reported its changes.
    return list(dict.fromkeys(old.changes + texts)) if old.run == new.run else texts


def dated_changes(summary: Summary) -> ResultTable:
    """The changes of this run and of earlier ones, the newest first, each with its run's day.

    If some are left out, the last row says so. It has no Workbook and no Run.
    """
    rows: list[dict[str, Any]] = [
        {"Date": run.day, "Workbook": workbook, "Change": change, "Run": run.run}
        for run in summary.runs
        for workbook, change in run.changes
    ]
    if len(rows) > _MOST_DATED or summary.runs[-1].run > 1:
        del rows[_MOST_DATED:]
        day = rows[-1]["Date"] if len(rows) == _MOST_DATED else summary.runs[-1].day
        cut = message(
            "change-earlier-cut", "changes of {day} and before may be missing here", day=day
        )
        rows.append({"Date": day, "Change": cut})
    return _DATED.table_of_rows(rows)


def _may_be_another(old: Record, new: Record) -> bool:
    """A workbook that was both moved and edited cannot be told from another one like it."""
    if old.source == new.source or old.input_sha256 == new.input_sha256 != "":
        return False
    try:
        return not Path(old.source).samefile(new.source)
    except (OSError, ValueError):
        return bool(old.input_sha256)


def all_left(record: Record) -> list[Message]:
    """One line for the rows of a workbook that is no longer in the summary, if it had any."""
    rows = [pair for section in SECTIONS for pair in _rows(record, section).items()]
    if not rows:
        return []
    return [
        message(
            "change-rows-left", "no longer in the summary: {rows}", rows=_named(_urgent_first(rows))
        )
    ]


def _urgent_first(rows: list[tuple[_Key, _Watched]]) -> list[tuple[str, _Watched]]:
    """By name. A node comes once, though it has a row in several sections."""
    found: dict[_Key, _Watched] = {}
    for key, row in sorted(rows, key=lambda pair: (not pair[1].exceeds, not pair[1].is_due)):
        found.setdefault(key, row)
    return [(name, row) for (_, name), row in found.items()]


def _with_state(name: str, row: _Watched) -> str:
    return verbatim("{name} [{state}]", name=name, state=row.state) if row.is_urgent else name


def _named(rows: list[tuple[str, _Watched]]) -> Message:
    names = joined([_with_state(*each) for each in rows[:_MOST_NAMED]], ", ")
    if len(rows) <= _MOST_NAMED:
        return names
    return message(
        "change-names-more",
        "{names} and {count} more, of which exceeding or due soon: {urgent}",
        names=names,
        count=len(rows) - _MOST_NAMED,
        urgent=sum(row.is_urgent for _, row in rows[_MOST_NAMED:]),
    )


def _removed(found: list[tuple[_Key, _Watched]]) -> list[Message]:
    rows = _urgent_first(found)
    lines = [
        message("change-removed", "{name}: removed", name=_with_state(*each))
        for each in rows[:_MOST]
    ]
    if rest := rows[_MOST:]:
        lines.append(message("change-also-removed", "also removed: {rows}", rows=_named(rest)))
    return lines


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


def _rows(record: Record, section: Section) -> dict[_Key, _Watched]:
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
        _, exceeds, due = marks[i]
        is_due = due in (dates.SOON, dates.OVERDUE)
        found[key] = _Watched(
            column, stored[column.key][i], states[marks[i]], bool(exceeds), is_due
        )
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
