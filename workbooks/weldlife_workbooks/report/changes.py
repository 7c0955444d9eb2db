"""What changed in a workbook's results, in words.

A change is a new status, a new crack, or a date that new input moved. Time passing is none.
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

from weldlife.messages import ENGLISH, Message, joined, message, plural, verbatim
from weldlife.service import dates
from weldlife_workbooks import results
from weldlife_workbooks.report import actions, new_cracks
from weldlife_workbooks.report.sections import SECTIONS, kind_of, stored_rows
from weldlife_workbooks.report.summary import Summary
from weldlife_workbooks.results import ResultColumn, ResultKind, ResultTable, Section, columns
from weldlife_workbooks.results.formats import shown
from weldlife_workbooks.results.tables import Row
from weldlife_workbooks.results.verdicts import DUE_WORDS, STATUS_WORDS
from weldlife_workbooks.state.cracks import LOGGED, SISTER
from weldlife_workbooks.state.records import Record
from weldlife_workbooks.tables.kinds.joints import SISTER_CRACKS

NEW_WORKBOOK = message("change-new", "new workbook")
_NOTICEABLE = 0.01
_MOST, _MOST_NAMED = 50, 20
_LONGEST_DRIFT, _FAR_YEARS = 31, 100
_NODES, _PLAN, _CODE = "Nodes", "Inspection plan", "Code checks"
_YEARS_LEFT = ("Years left", "Safe years")
"""They stand for the date of a row that has none."""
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
    """What is watched of one row. A node has one, from its rows in Nodes and in the plan."""

    columns: tuple[ResultColumn, ...]
    row: Row
    follows_duty: bool = False

    @property
    def state(self) -> Message:
        return _state(self.row["Status"], self.row.get("Exceeds"), self.row.get("Due"))

    @property
    def exceeds(self) -> bool:
        return bool(self.row.get("Exceeds"))

    @property
    def is_due(self) -> bool:
        """Soon, or already."""
        return self.row.get("Due") in (dates.SOON, dates.OVERDUE)

    @property
    def is_urgent(self) -> bool:
        return self.exceeds or self.is_due


_Key = tuple[str, str, str]
"""A row's section, sheet and name."""
_Rows = dict[_Key, _Watched]


def between(old: Record | None, new: Record, language: str = ENGLISH) -> list[str]:
    """New cracks come first, then new statuses, then dates. Rows that left come last, and are
    counted apart, so that no number of other changes can hide them."""
    if old is None:
        return [NEW_WORKBOOK.of(language)]
    is_compared = old.output_sha256 and new.output_sha256
    before, after = (_rows(old), _rows(new)) if is_compared else ({}, {})
    found = _of_rows(old, new, before, after, language)
    removed = [(key, row) for key, row in before.items() if key not in after]
    rows_say_it = (found or removed) and {old.status, new.status} == {results.OK, results.EXCEEDS}
    if old.status != new.status and not rows_say_it:
        was, now = STATUS_WORDS[old.status], STATUS_WORDS[new.status]
        found.insert(0, message("change-status", "status: {was} → {now}", was=was, now=now))
    if _may_be_another(old, new):
        other = message(
            "change-other-input",
            "now computed from {new}, and no longer from {old}",
            new=new.source,
            old=old.source,
        )
        found.insert(0, other)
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
    recent = summary.earlier.after(summary.runs[0])
    rows: list[Row] = [
        {"Date": date.fromisoformat(day), "Workbook": workbook, "Change": text, "Run": run}
        for run, day, workbook, text in recent.changes
    ]
    if recent.cut:
        day = date.fromisoformat(recent.cut)
        cut = message(
            "change-earlier-cut", "changes of {day} and before may be missing here", day=day
        )
        rows.append({"Date": day, "Change": cut})
    return _DATED.table_of_rows(rows)


def _of_rows(old: Record, new: Record, before: _Rows, after: _Rows, language: str) -> list[Message]:
    """One line for each thing that changed."""
    cracks, of_code = _new_cracks(old, new), _of_code_checks(old, new)
    cracked: list[Message] = []
    grave: list[Message] = []
    slight: list[Message] = []
    for key, row in after.items():
        section, sheet, name = key
        is_node, was = section == _NODES, before.get(key)
        own = cracks.pop((is_node, sheet, name), []) + cracks.pop((is_node, "", name), [])
        if was is None:
            if own:
                cracked.append(_line(name, [*own, row.state]))
            else:
                added = message(
                    "change-added", "{name}: added, {status}", name=name, status=row.state
                )
                (grave if row.is_urgent else slight).append(added)
            continue
        moved = _moved(was, row, old, new)
        parts = _change(was, row, moved, language) if moved or was.state != row.state else []
        if row.follows_duty and was.follows_duty and not (moved and moved is not row.columns[0]):
            parts = []
        sisters = not row.row.get("Crack found") and row.row.get(SISTER_CRACKS.key)
        if parts and not own and sisters and sisters != was.row.get(SISTER_CRACKS.key, sisters):
            parts.append(new_cracks.of_sisters(sisters))
        checks = of_code.get((sheet, name), []) if is_node and not parts else []
        if own:
            cracked.append(_line(name, own + parts))
        elif parts or checks:
            (grave if checks or was.state != row.state else slight).append(
                _line(name, parts + checks)
            )
    cracked += [_line(name, parts) for (_, _, name), parts in cracks.items()]
    return cracked + grave + slight


def _line(name: str, parts: list[Message]) -> Message:
    return verbatim("{name}: {change}", name=name, change=joined(parts, ", "))


def _new_cracks(old: Record, new: Record) -> dict[tuple[bool, str, str], list[Message]]:
    """By whether the name is that of a node, by sheet and by name."""
    found: dict[tuple[bool, str, str], list[Message]] = defaultdict(list)
    known = {crack.identity for crack in old.cracks or ()}
    for crack in new.cracks or ():
        if crack.run == new.run and crack.kind != SISTER and crack.identity not in known:
            lines = found[crack.kind == LOGGED, crack.sheet, crack.name]
            if (line := new_cracks.described(crack)) not in lines:
                lines.append(line)
    return found


def _of_code_checks(old: Record, new: Record) -> dict[tuple[str, str], list[Message]]:
    """For each node, the first joint whose code check has newly passed its limit."""
    within = {
        (row["Sheet"], row["Node"], row["Joint"])
        for row in stored_rows(old, _CODE)
        if not row["Exceeds"]
    }
    return {
        (row["Sheet"], row["Node"]): [
            message("change-code-exceeds", "the code check of {joint} exceeds", joint=row["Joint"])
        ]
        for row in reversed(stored_rows(new, _CODE))
        if row["Exceeds"] and (row["Sheet"], row["Node"], row["Joint"]) in within
    }


def _moved(before: _Watched, after: _Watched, old: Record, new: Record) -> ResultColumn | None:
    """The column of a date that new input has moved.

    Some dates drift with the day of the run. So a move is put down to new input only if it is
    greater than the days between the two runs, or than a month.
    """
    if (old.fingerprint, old.sisters) == (new.fingerprint, new.sisters):
        return None
    today = date.fromisoformat(new.as_of) if new.as_of else None
    passed = abs((today - date.fromisoformat(old.as_of)).days) if today and old.as_of else 0
    drift = min(passed + 1, _LONGEST_DRIFT) if passed else 0
    is_dated = False
    for column in (column for column in after.columns if column.key in before.row):
        was, now = before.row[column.key], after.row[column.key]
        if column.number_format == results.DATE and (was or now):
            is_dated = is_dated or column.key == after.columns[0].key
            # Without a logged inspection, the usual interval may count from the day of the run.
            is_floating = "Last inspection" in after.row and not after.row["Last inspection"]
            most = passed + 1 if is_floating and column is not after.columns[0] else drift
            days = [date.fromisoformat(each) if each else date.max for each in (was, now)]
            is_far = today and min(days).year > today.year + _FAR_YEARS
            if abs((days[1] - days[0]).days) > most and not is_far:
                return column
        elif column.key in _YEARS_LEFT and not is_dated and _differs(was, now):
            return column
    return None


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
    rows = list(_rows(record).items())
    if not rows:
        return []
    return [
        message(
            "change-rows-left", "no longer in the summary: {rows}", rows=_named(_urgent_first(rows))
        )
    ]


def _urgent_first(rows: list[tuple[_Key, _Watched]]) -> list[tuple[str, _Watched]]:
    ordered = sorted(rows, key=lambda pair: (not pair[1].exceeds, not pair[1].is_due))
    return [(key[-1], row) for key, row in ordered]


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


def _change(
    before: _Watched, after: _Watched, moved: ResultColumn | None, language: str
) -> list[Message]:
    """The date that moved, and the new status. A row without a date shows its figure."""
    parts = []
    column = moved or next((c for c in after.columns if after.row[c.key] is not None), None)
    if column and column.key in before.row and (moved or column.number_format != results.DATE):
        was, now = (
            shown(column.filled([each.row[column.key]])[0], column.number_format, language)
            or message("change-none", "none")
            for each in (before, after)
        )
        if moved or was != now:
            parts.append(verbatim("{column} {was} → {now}", column=column.header, was=was, now=now))
    if before.state != after.state:
        parts.append(verbatim("{was} → {now}", was=before.state, now=after.state))
    return parts


def _rows(record: Record) -> _Rows:
    """A code check is a limit of its node, and has no row here."""
    found: _Rows = {}
    for section in (section for section in SECTIONS if section.name != _CODE):
        for key, row in _rows_of(record, section).items():
            if node := found.get(key):
                status = results.gravest([node.row["Status"], row.row["Status"]])
                both = node.row | row.row | {"Status": status}
                found[key] = replace(node, columns=row.columns + node.columns, row=both)
            else:
                found[key] = row
    return found


def _rows_of(record: Record, section: Section) -> _Rows:
    stored = record.sections.get(section.name, {})
    watched = tuple(kind_of(section).by_key[key] for key in section.watched if key in stored)
    group = _NODES if section.name == _PLAN else section.name
    return {
        (group, row["Sheet"], " / ".join(row[key] for key in section.named_by)): _Watched(
            watched, row, section.name == _NODES and actions.follows_duty(row)
        )
        for row in stored_rows(record, section.name)
    }


@cache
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
