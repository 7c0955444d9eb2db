"""What is wrong after a run, and the short message that tells it."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date
from pathlib import Path

from weldlife.messages import Message, joined, message, verbatim, worded
from weldlife.service import dates
from weldlife_workbooks import results
from weldlife_workbooks.report import departures, new_cracks
from weldlife_workbooks.report.actions import nodes_following_duty
from weldlife_workbooks.report.rendering import clipped
from weldlife_workbooks.report.sections import stored_rows
from weldlife_workbooks.report.summary import Summary, label
from weldlife_workbooks.report.text import printable
from weldlife_workbooks.results.tables import Row
from weldlife_workbooks.state.alerts import Fact, Item
from weldlife_workbooks.state.cracks import SISTER, Crack
from weldlife_workbooks.state.jobs import REPORT
from weldlife_workbooks.state.records import Record
from weldlife_workbooks.tables.kinds.joints import SISTER_CRACKS

RUN, FAILED, PAST = "run", "failed", "past"
WORKBOOK, LEFT, CRACK = "workbook", "left", "crack"
_HEADINGS = {
    RUN: message("alert-run-failed", "The run failed"),
    CRACK: message("alert-new-cracks", "New cracks"),
    dates.OVERDUE: message("alert-overdue", "Overdue"),
    results.EXCEEDS: message("alert-exceeds", "Above the limit"),
    dates.SOON: message("alert-soon", "Due soon"),
    SISTER: message("alert-sister", "Due earlier, because a like joint cracked"),
    FAILED: message("alert-workbook-failed", "Workbooks that failed"),
    results.INCOMPLETE: message("alert-workbook-incomplete", "Workbooks not fully computed"),
    LEFT: departures.LEFT,
    PAST: message("alert-past", "Not delivered earlier"),
}
_UNSURE = (results.INCOMPLETE, results.ERROR)
_MOST_LINES, _LONGEST_NAME, _LONGEST_LINE = 5, 60, 300
_MOST_CRACKS, _SHORTEST_LINE = 20, 10
_LONGEST_BODY = 1800
"""Of any message, also if its service takes more."""


def one_line(text: str, length: int = _LONGEST_LINE) -> str:
    """A user's text, which cannot start a line of its own."""
    return clipped(" ".join(printable(text).split()), length)


def of_results(summary: Summary) -> list[Item]:
    actions = summary.actions.records()
    return [
        *_of_cracks(summary),
        *_of_rows(summary, actions),
        *_of_workbooks(summary, actions),
        *_of_departures(summary),
    ]


def bygones(summary: Summary) -> set[Fact]:
    """What was news in its time, but is none to a new address."""
    return {_fact(r, crack) for r in summary.records for crack in _cracks(r) if not crack.is_open}


def _cracks(record: Record) -> list[Crack]:
    return [crack for crack in record.cracks or () if crack.run]


def _fact(record: Record, crack: Crack) -> Fact:
    return label(record), CRACK, *crack.identity


def _of_cracks(summary: Summary) -> Iterator[Item]:
    """The latest first. Cracks that read alike have one line."""
    lines: dict[str, set[Fact]] = defaultdict(set)
    pairs = [(r, crack) for r in summary.records for crack in _cracks(r) if crack.kind != SISTER]
    for record, crack in sorted(pairs, key=lambda pair: -pair[1].run):
        row = {"Name": crack.name, "Workbook": label(record), "Sheet": crack.sheet}
        line = _line(row | {"Due date": None, "Reason": new_cracks.described(crack)})
        lines[one_line(line.of(summary.language))].add(_fact(record, crack))
    for text, facts in lines.items():
        yield Item(CRACK, text, frozenset(facts), summary.day.isoformat())


def _of_sisters(summary: Summary) -> dict[tuple[str, ...], Item]:
    """By the workbook, sheet and name of each node whose date a sister's crack brought near."""
    items: dict[tuple[str, ...], Item] = {}
    for record in summary.records:
        near = {(c.sheet, c.name): c for c in _cracks(record) if c.kind == SISTER}
        for node in stored_rows(record, "Inspection plan") if near else ():
            if crack := near.get((node["Sheet"], node["Node"])):
                reason = new_cracks.of_sisters(node[SISTER_CRACKS.key])
                row = node | {"Name": crack.name, "Workbook": label(record), "Reason": reason}
                text, facts = one_line(_line(row).of(summary.language)), [_fact(record, crack)]
                item = Item(SISTER, text, frozenset(facts), summary.day.isoformat())
                items[label(record), crack.sheet, crack.name] = item
    return items


def of_failure(cause: str, day: date, language: str, kind: str = "") -> Item:
    """`kind` tells one failure from another, if the cause is not a message with a code."""
    if isinstance(cause, Message) and cause.code:
        kind = f"{cause.code} {cause.parameters.get('name', '')}"  # of a file that was not written
    facts = frozenset({("", RUN, kind)})
    return Item(RUN, one_line(worded(cause, language)), facts, day.isoformat())


def _of_rows(summary: Summary, actions: list[Row]) -> Iterator[Item]:
    alike: Counter[Fact] = Counter()
    day, language = summary.day.isoformat(), summary.language
    sisters, of_duty = _of_sisters(summary), nodes_following_duty(summary.ranked)
    for row in actions:
        key = row["Workbook"], row["Sheet"], row["Name"]
        if not (states := _states(row)) or key in of_duty:
            continue
        facts = [(row["Workbook"], state, row["Sheet"], row["Name"]) for state in states]
        alike.update(facts)  # rows may share a name
        numbered = frozenset((*fact, str(alike[fact])) for fact in facts)
        item = Item(states[0], one_line(_line(row).of(language)), numbered, day)
        if sister := sisters.pop(key, None):  # the row's own line names the cracks
            item = replace(item, facts=item.facts | sister.facts)
        yield item
    yield from sisters.values()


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


def body(
    news: list[Item],
    past: list[Item],
    out: Path,
    language: str,
    fits: Callable[[str], bool] = lambda text: True,
) -> str:
    """Plain text, as much as `fits`. `past` has what was not delivered in its time, and this run
    did not find."""
    topics: dict[str, list[str]] = {topic: [] for topic in _HEADINGS}
    for item in news:
        topics[item.topic].append(item.text)
    for item in past:
        day, heading = date.fromisoformat(item.day), _HEADINGS[item.topic]
        line = verbatim("{day}. {heading}: {text}", day=day, heading=heading, text=item.text)
        topics[PAST].append(line.of(language))
    report = message("alert-report", "Report: {path}", path=one_line(str(out / REPORT)))
    for draft in _drafts(topics, report):
        # In a chat, these words would call everyone. A space of no width makes them text.
        text = re.sub(
            r"@(?=everyone|here|channel|all\b|room\b)|(?<=<)@", "@\u200b", draft.of(language)
        )
        if len(text) <= _LONGEST_BODY and fits(text):
            break
    return text


def _drafts(topics: dict[str, list[str]], report: Message) -> Iterator[Message]:
    """Ever shorter texts. The least urgent lines go first, and all that go are counted."""
    listed = {
        t: lines[: _MOST_CRACKS if t == CRACK else _MOST_LINES] for t, lines in topics.items()
    }
    blocks = [_block(t, lines, len(topics[t]) - len(lines)) for t, lines in listed.items() if lines]
    yield joined([*blocks, report], "\n\n")
    ordered = [(topic, line) for topic, lines in listed.items() for line in lines]
    total = sum(map(len, topics.values()))
    for count in range(len(ordered), 0, -1):
        kept = {t: [line for topic, line in ordered[:count] if topic == t] for t in topics}
        blocks = [_block(topic, lines, 0) for topic, lines in kept.items() if lines]
        yield joined([*blocks, _more(total - count), report], "\n\n")
    for topic, line in ordered[:1]:
        for length in range(len(line) + _SHORTEST_LINE, _SHORTEST_LINE - 1, -_SHORTEST_LINE):
            yield _block(topic, [clipped(line, length)], total - 1)
        count = len(topics[topic])
        counted = verbatim("{heading}: {count}", heading=_HEADINGS[topic], count=count)
        yield joined([counted, _more(total - count)], "\n")


def _more(count: int) -> str:
    return message("alert-more", "… and {count} more", count=count) if count else ""


def _block(topic: str, lines: list[str], more: int) -> Message:
    shown = [verbatim("• {line}", line=line) for line in lines]
    return joined([verbatim("{heading}:", heading=_HEADINGS[topic]), *shown, _more(more)], "\n")
