"""What is wrong after a run, and the short message that tells it."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date
from pathlib import Path

from weldlife.messages import Message, joined, message, verbatim, worded
from weldlife.service import dates
from weldlife_workbooks import results
from weldlife_workbooks.report import departures
from weldlife_workbooks.report.rendering import clipped
from weldlife_workbooks.report.summary import Summary, label
from weldlife_workbooks.report.text import printable
from weldlife_workbooks.results.tables import Row
from weldlife_workbooks.state.alerts import Fact, Item
from weldlife_workbooks.state.jobs import REPORT

RUN, FAILED, PAST = "run", "failed", "past"
WORKBOOK, LEFT = "workbook", "left"
_HEADINGS = {
    RUN: message("alert-run-failed", "The run failed"),
    dates.OVERDUE: message("alert-overdue", "Overdue"),
    results.EXCEEDS: message("alert-exceeds", "Above the limit"),
    dates.SOON: message("alert-soon", "Due soon"),
    FAILED: message("alert-workbook-failed", "Workbooks that failed"),
    results.INCOMPLETE: message("alert-workbook-incomplete", "Workbooks not fully computed"),
    LEFT: departures.LEFT,
    PAST: message("alert-past", "Not delivered earlier"),
}
_UNSURE = (results.INCOMPLETE, results.ERROR)
_MOST_LINES, _LONGEST_NAME, _LONGEST_LINE = 5, 60, 300
_LONGEST_BODY = 1800
"""Some chat services refuse more than 2,000 characters."""


def one_line(text: str, length: int = _LONGEST_LINE) -> str:
    """A user's text, which cannot start a line of its own."""
    return clipped(" ".join(printable(text).split()), length)


def of_results(summary: Summary) -> list[Item]:
    actions = summary.actions.records()
    return [*_of_rows(summary, actions), *_of_workbooks(summary, actions), *_of_departures(summary)]


def of_failure(cause: str, day: date, language: str, kind: str = "") -> Item:
    """`kind` tells one failure from another, if the cause is not a message with a code."""
    if isinstance(cause, Message) and cause.code:
        kind = f"{cause.code} {cause.parameters.get('name', '')}"  # of a file that was not written
    facts = frozenset({("", RUN, kind)})
    return Item(RUN, one_line(worded(cause, language)), facts, day.isoformat())


def _of_rows(summary: Summary, actions: list[Row]) -> Iterator[Item]:
    alike: Counter[Fact] = Counter()
    day, language = summary.day.isoformat(), summary.language
    for row in actions:
        if not (states := _states(row)):
            continue
        facts = [(row["Workbook"], state, row["Sheet"], row["Name"]) for state in states]
        alike.update(facts)  # rows may share a name
        numbered = frozenset((*fact, str(alike[fact])) for fact in facts)
        yield Item(states[0], one_line(_line(row).of(language)), numbered, day)


def _states(row: Row) -> list[str]:
    """The gravest first."""
    holds = {
        dates.OVERDUE: row["Due"] == dates.OVERDUE,
        results.EXCEEDS: row["Exceeds"],
        dates.SOON: row["Due"] == dates.SOON,
    }
    return [state for state in holds if holds[state]]


def _line(row: Row) -> Message:
    name = one_line(row["Name"], _LONGEST_NAME)
    place = joined([one_line(row[key], _LONGEST_NAME) for key in ("Workbook", "Sheet")], ", ")
    if not row["Due date"]:
        return verbatim("{name} ({place}): {reason}", name=name, place=place, reason=row["Reason"])
    return message(
        "alert-line-due",
        "{name} ({place}), due on {day}: {reason}",
        name=name,
        place=place,
        day=date.fromisoformat(row["Due date"]),
        reason=row["Reason"],
    )


def _of_workbooks(summary: Summary, actions: list[Row]) -> Iterator[Item]:
    """One line for each. A further row that is not computed makes it news again."""
    unsure: dict[str, list[Row]] = defaultdict(list)
    for row in actions:
        if row["Status"] in _UNSURE:
            unsure[row["Workbook"]].append(row)
    for record in summary.records:
        if record.status not in _UNSURE:
            continue
        name = label(record)
        topic = results.INCOMPLETE if record.output_sha256 else FAILED
        facts: set[Fact] = {(name, WORKBOOK, topic, record.status)}
        facts |= {(name, results.INCOMPLETE, row["Sheet"], row["Name"]) for row in unsure[name]}
        cause = record.problems[0].text if record.problems else unsure[name][0]["Reason"]
        text = joined([name, cause], ": ").of(summary.language)
        yield Item(topic, one_line(text), frozenset(facts), summary.day.isoformat())


def _of_departures(summary: Summary) -> Iterator[Item]:
    """Nobody will be warned of these workbooks again, which is news if a warning could come."""
    if not summary.records:  # the run has failed, and says so
        return
    for absence in summary.departed:
        if departures.needs_watching(absence.record):
            name = label(absence.record)
            text = joined([name, departures.why(absence)], ": ").of(summary.language)
            yield Item(LEFT, one_line(text), frozenset({(name, LEFT)}), summary.day.isoformat())


def title(day: date, trial: bool) -> Message:
    """It has none of the user's text, since it becomes a header of an e-mail."""
    if trial:
        return message("alert-title-trial", "weldlife: a trial for {day}, not for today", day=day)
    return message("alert-title", "weldlife: action needed as of {day}", day=day)


def body(news: list[Item], past: list[Item], out: Path, language: str) -> str:
    """Plain text. `past` has what was not delivered in its time, and this run did not find."""
    topics: dict[str, list[str]] = {topic: [] for topic in _HEADINGS}
    for item in news:
        topics[item.topic].append(item.text)
    for item in past:
        day, heading = date.fromisoformat(item.day), _HEADINGS[item.topic]
        line = verbatim("{day}. {heading}: {text}", day=day, heading=heading, text=item.text)
        topics[PAST].append(line.of(language))
    report = message("alert-report", "Report: {path}", path=one_line(str(out / REPORT)))
    for most in range(_MOST_LINES, -1, -1):
        blocks = [_block(topic, lines, most) for topic, lines in topics.items() if lines]
        text = joined([*blocks, report], "\n\n").of(language)
        if len(text) <= _LONGEST_BODY:
            break
    # In a chat, these words would call everyone. A space of no width makes them text.
    return re.sub(r"@(?=everyone|here|channel|all\b|room\b)|(?<=<)@", "@\u200b", text)


def _block(topic: str, lines: list[str], most: int) -> Message:
    shown = [verbatim("• {line}", line=line) for line in lines[:most]]
    if len(lines) > most:
        shown.append(message("alert-more", "… and {count} more", count=len(lines) - most))
    return joined([verbatim("{heading}:", heading=_HEADINGS[topic]), *shown], "\n")
