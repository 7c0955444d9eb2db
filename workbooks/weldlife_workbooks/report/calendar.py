"""inspections.ics: an all-day event for each due date in the summary."""

import errno
import json
import uuid
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta
from itertools import compress
from pathlib import Path

from weldlife.assessment.limits import CRACK
from weldlife.messages import Message, joined, message, verbatim, worded
from weldlife.service import dates
from weldlife_workbooks import results
from weldlife_workbooks.files import atomic
from weldlife_workbooks.report.actions import nodes_following_duty
from weldlife_workbooks.report.alerts import one_line
from weldlife_workbooks.report.sections import SECTIONS
from weldlife_workbooks.report.summary import Summary, label
from weldlife_workbooks.results import ResultTable, Section, columns
from weldlife_workbooks.state import events, records
from weldlife_workbooks.state.events import Event
from weldlife_workbooks.state.jobs import CALENDAR, SUMMARY
from weldlife_workbooks.tables.kinds.duty import DUTY_RESULTS
from weldlife_workbooks.tables.kinds.joints import CRACK_IN_DOUBT, PLAN_RESULTS

_PRODUCT = "-//weldlife//Inspections//EN"
_NAMESPACE = uuid.UUID("6f1d3c52-8a47-4b0e-9c35-d27e5b7a41f8")
_UTC = (
    "BEGIN:VTIMEZONE\r\nTZID:UTC\r\nBEGIN:STANDARD\r\nDTSTART:19700101T000000\r\n"
    "TZOFFSETFROM:+0000\r\nTZOFFSETTO:+0000\r\nEND:STANDARD\r\nEND:VTIMEZONE\r\n"
)
"""A calendar must have a component (RFC 5545, 3.6). This one shows nothing."""
_UNSURE = (results.INCOMPLETE, results.ERROR)
_DESCRIBED = (columns.WORKBOOK, columns.SHEET, columns.STATUS, columns.GOVERNED_BY, columns.NOTE)
_USUAL_INTERVAL = message(
    "calendar-usual-interval", "This is its Next inspection, which comes before its due date."
)
_CRACK_IN_DOUBT = message(
    "calendar-no-date", "The node has no reliable due date until its crack is assessed."
)
_MOST_EVENTS, _MOST_LISTED, _LONGEST_NOTE = 1000, 20, 1000
_YEARS_AHEAD = 10
_REMINDER, _MORNING = timedelta(days=-14, hours=9), timedelta(hours=9)
"""From the start of an event's day: for a due date, and for a notice on the day of the run."""
# A revision is the seconds since then. So it grows even if the earlier events were forgotten.
_FIRST_REVISION = datetime(2025, 1, 1, tzinfo=UTC)


@dataclass(frozen=True)
class _DueRow:
    key: str
    """What it is about. It has no date, no row number and no translated word."""
    name: str
    day: date | None
    overdue: bool
    section: Section
    table: ResultTable
    index: int
    reason: str = ""
    """Why `day` is not its due date."""

    def __getitem__(self, column: str) -> str:
        return self.table[column][self.index]


def write(out: Path, summary: Summary) -> None:
    """A workbook or a row that failed keeps its earlier events, marked as not current. So does a
    workbook that is only left out of this run."""
    before, today, language = events.load(out), summary.day, summary.language
    rows = list(_due_rows(summary))
    last = _last_day(today)
    dated = [(row.day, row) for row in rows if row.day and row.day <= last]
    dated.sort(key=lambda pair: abs(pair[0] - today))
    sources = {label(record): record.source for record in summary.records}
    found = {
        row.key: _event(row, day, sources[row["Workbook"]], language)
        for day, row in dated[:_MOST_EVENTS]
    }
    failed_books = {label(record) for record in summary.records if not record.output_sha256}
    failed_books |= {label(each.record) for each in summary.absent if each.is_awaited}
    failed_rows = {row.key for row in rows if not row.day and row["Status"] in _UNSURE}
    found |= {
        key: replace(event, current=False)
        for key, event in before.events.items()
        if (event.workbook in failed_books or key in failed_rows) and event.day <= last.isoformat()
    }
    if overdue := [row for row in rows if row.overdue]:
        title = message(
            "calendar-reminder",
            "Inspections overdue as of {day}: {count}",
            day=today,
            count=len(overdue),
        )
        found["overdue"] = _listing(title, overdue, today, language)
    if passed := [row for day, row in dated if day < today and _is_only_passed(row)]:
        title = message(
            "calendar-passed",
            "Next inspections that have passed as of {day}: {count}",
            day=today,
            count=len(passed),
        )
        found["passed"] = _listing(title, passed, today, language)
    if len(dated) > _MOST_EVENTS:
        title = message(
            "calendar-cut-short",
            "The calendar has only the nearest {most} of {all} dates",
            most=_MOST_EVENTS,
            all=len(dated),
        )
        found["cut short"] = Event(today.isoformat(), title.of(language), SUMMARY)
    _publish(out, found, before, language)


def _last_day(today: date) -> date:
    year = min(today.year + _YEARS_AHEAD, date.max.year)
    return date(year, today.month, 1) + timedelta(days=today.day - 1)


def _is_only_passed(row: _DueRow) -> bool:
    """Whether the list of what is overdue lacks the node of a Next inspection."""
    return row.reason is _USUAL_INTERVAL and row["Due"] != dates.OVERDUE


def mark_not_current(out: Path, cause: str, day: date, language: str) -> None:
    """After a run that failed, the dates stay in sight, and each says that it is old."""
    before = events.load(out)
    if not _is_ours(_content(out)):
        return
    found = {key: replace(event, current=False) for key, event in before.events.items()}
    title = message("calendar-run-failed", "weldlife failed: the inspection dates are not current")
    found["failed"] = Event(day.isoformat(), title.of(language), one_line(worded(cause, language)))
    _publish(out, found, before, language)


def _due_rows(summary: Summary) -> Iterator[_DueRow]:
    alike: Counter[tuple[str, ...]] = Counter()
    in_doubt, of_duty = _nodes_with_crack_in_doubt(summary), nodes_following_duty(summary.ranked)
    for section in SECTIONS:
        table = summary.ranked.get(section.name)
        if not table or section.due_date not in table.columns:
            continue
        for index, day in enumerate(table[section.due_date]):
            overdue = "Due" in table.columns and table["Due"][index] == dates.OVERDUE
            names = [table[key][index] for key in section.named_by]
            subject = (section.name, table["Workbook"][index], table["Sheet"][index], *names)
            alike[subject] += 1
            key = json.dumps([*subject, alike[subject]])
            name = " / ".join(filter(None, names))
            row = _DueRow(key, name, day, overdue, section, table, index)
            if section is PLAN_RESULTS.section:
                own = _of_node(row, subject[1:] in in_doubt, summary.day)
                # The duty's own event shows the due date of the nodes that it governs.
                yield from (each for each in own if each.reason or subject[1:] not in of_duty)
            else:
                yield row


def _nodes_with_crack_in_doubt(summary: Summary) -> set[tuple[str, ...]]:
    if not (nodes := summary.ranked.get("Nodes")):
        return set()
    names = zip(nodes["Workbook"], nodes["Sheet"], nodes["Node"], strict=True)
    return set(compress(names, nodes[CRACK_IN_DOUBT.key]))


def _of_node(row: _DueRow, crack_in_doubt: bool, today: date) -> Iterator[_DueRow]:
    """A node may need attention before its due date."""
    is_near = row["Due"] in (dates.SOON, dates.OVERDUE) or row["Governed by"] == CRACK.keyword
    sooner = row.table["Next inspection"][row.index]
    has_failed = not row.day and row["Status"] in _UNSURE and not row["Last inspection"]
    if crack_in_doubt and not (row.day and is_near):
        yield replace(row, day=today, reason=_CRACK_IN_DOUBT)
    elif sooner and sooner < (row.day or date.max) and not has_failed:
        yield replace(row, day=sooner, overdue=False, reason=_USUAL_INTERVAL)
        if sooner < today and (row.day or row.overdue):  # nobody looks at past days
            yield replace(row, key=f"{row.key} due")
    else:
        yield row


def _named(row: _DueRow) -> str:
    return one_line(f"{row.name} ({row['Workbook']})")


def _event(row: _DueRow, day: date, source: str, language: str) -> Event:
    if row.section is DUTY_RESULTS.section:
        title = message("calendar-duty", "End of the design duty: {name}", name=_named(row))
    elif row.overdue:
        title = message("calendar-overdue", "Inspection overdue: {name}", name=_named(row))
    elif row.reason is _CRACK_IN_DOUBT:
        title = message("calendar-crack-in-doubt", "Crack not assessed: {name}", name=_named(row))
    else:
        title = message("calendar-due", "Inspection due: {name}", name=_named(row))
    lines = [row.section.title, row.reason]
    described = (columns.DUE_DATE, *_DESCRIBED) if row.reason is _USUAL_INTERVAL else _DESCRIBED
    for column in (column for column in described if column.key in row.table.columns):
        if value := one_line(column.text(row[column.key], language), _LONGEST_NOTE):
            lines.append(verbatim("{header}: {value}", header=column.header, value=value))
    description = joined(lines, "\n").of(language)
    # With the input's path, the calendars of two fleets can be shown together.
    uid = _uid(source, row.key)
    return Event(day.isoformat(), title.of(language), description, row["Workbook"], uid=uid)


def _listing(title: Message, rows: list[_DueRow], today: date, language: str) -> Event:
    """Nobody looks at past days, so this event moves with the day of the run."""
    lines: list[str] = [
        verbatim("{name}: {day}", name=_named(row), day=row.day) if row.day else _named(row)
        for row in rows[:_MOST_LISTED]
    ]
    if len(rows) > _MOST_LISTED:
        lines.append(message("calendar-others", "The others are in {file}.", file=SUMMARY))
    return Event(today.isoformat(), title.of(language), joined(lines, "\n").of(language))


def _uid(path: str, key: str) -> str:
    return str(uuid.uuid5(_NAMESPACE, json.dumps([path, key])))


def _publish(out: Path, found: dict[str, Event], before: events.Written, language: str) -> None:
    content = _content(out)
    if not _is_ours(content):
        if not found:
            return
        if content:
            cause = message(
                "calendar-foreign", "a file that weldlife did not write is in its place"
            )
            raise FileExistsError(errno.EEXIST, cause)
    if events.Written(found, language, records.sha256(content)) == before:
        return
    now = int((datetime.now(UTC) - _FIRST_REVISION).total_seconds())
    revised = {}
    for key, event in found.items():
        old = before.events.get(key)
        if old is None:
            revised[key] = replace(event, uid=event.uid or _uid(str(out), key), revision=now)
        elif old == event and language == before.language:
            revised[key] = old
        else:
            revised[key] = replace(event, uid=old.uid, revision=max(now, old.revision + 1))
    content = _as_icalendar(list(revised.values()), language)
    atomic.write(out / CALENDAR, content)
    events.save(out, events.Written(revised, language, records.sha256(content)))


def _content(out: Path) -> bytes:
    try:
        return (out / CALENDAR).read_bytes()
    except FileNotFoundError:
        return b""


def _is_ours(content: bytes) -> bool:
    return f"PRODID:{_PRODUCT}".encode() in content.splitlines()


def _as_icalendar(found: list[Event], language: str) -> bytes:
    import icalendar

    calendar = icalendar.Calendar()
    calendar.add("prodid", _PRODUCT)
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", message("calendar-name", "Weld inspections").of(language))
    for event in sorted(found, key=lambda event: (event.day, event.uid)):
        title, day = event.title, date.fromisoformat(event.day)
        if not event.current:
            title = message("calendar-old", "Not current. {title}", title=title).of(language)
        entry = icalendar.Event()
        entry.add("uid", event.uid)
        entry.add("sequence", event.revision)
        for name in ("dtstamp", "last-modified"):
            entry.add(name, _FIRST_REVISION + timedelta(seconds=event.revision))
        entry.add("dtstart", day)
        entry.add("dtend", day + timedelta(days=1))
        entry.add("summary", _literal(title))
        entry.add("description", _literal(event.description))
        entry.add("transp", "TRANSPARENT")
        alarm = icalendar.Alarm()
        alarm.add("action", "DISPLAY")
        alarm.add("description", _literal(title))
        alarm.add("trigger", _REMINDER if event.workbook else _MORNING)
        entry.add_component(alarm)
        calendar.add_component(entry)
    if not found:
        calendar.add_component(icalendar.Timezone.from_ical(_UTC))
    return calendar.to_ical()


def _literal(text: str) -> str:
    """icalendar would turn the \\N of a path such as D:\\North into a line break."""
    return text.replace("\\N", "\\\u200bN")
