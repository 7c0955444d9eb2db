"""The top of the summary as plain text for a terminal, and as Markdown, in the run's language."""

import re
from collections.abc import Sequence

from weldlife.messages import ENGLISH, Message, joined, message, plural, worded
from weldlife.released import keep_names
from weldlife.service import dates
from weldlife_workbooks.report import departures
from weldlife_workbooks.report.sections import SECTIONS
from weldlife_workbooks.report.summary import Summary, label
from weldlife_workbooks.results import ResultTable, not_used
from weldlife_workbooks.state.jobs import SUMMARY
from weldlife_workbooks.state.records import Record

keep_names(__name__)

TITLE = message("report-title", "Fatigue assessment")
_PROBLEMS_LISTED = 10
_WIDEST = 56
_ACTION_COLUMNS = ("Name", "Due", "Due date", "Status", "Reason", "Workbook")
_NODE_COLUMNS = ("Node", "Q", "Q today", "Allowed probability", "Status", "Workbook")


def headline(summary: Summary) -> str:
    run = summary.runs[0]
    sentences = [
        plural(
            "run-headline",
            "{count} workbook(s): {done} recalculated, {kept} unchanged, {faulty} with problems.",
            "{count} workbook(s): {done} recalculated, {kept} unchanged, {faulty} with problems.",
            run.workbooks,
            done=run.recomputed,
            kept=run.workbooks - run.recomputed,
            faulty=run.with_problems,
        )
    ]
    due = summary.actions["Due"]
    exceeding, soon = summary.actions["Exceeds"].count(True), due.count(dates.SOON)
    if exceeding or soon:
        sentences.append(
            message(
                "run-headline-actions",
                "Exceeding: {exceeding}, of which overdue: {overdue}. Due soon: {soon}.",
                exceeding=exceeding,
                overdue=due.count(dates.OVERDUE),
                soon=soon,
            )
        )
    if doubts := summary.doubts:
        sentences.append(
            message("run-headline-doubts", "Not used, in doubt: {count}.", count=doubts)
        )
    if count := len(summary.notices):
        sentences.append(
            message("run-headline-families", "Notes on families: {count}.", count=count)
        )
    if summary.skipped:
        count = len(summary.skipped)
        sentences.append(message("run-headline-passed", "Passed over: {count}.", count=count))
    if left := len(summary.departed):
        sentences.append(message("run-headline-left", "Left the summary: {count}.", count=left))
    return joined(sentences, " ").of(summary.language)


def problem_lines(records: list[Record], language: str = ENGLISH) -> list[str]:
    lines = []
    for record in records:
        lines += [f"{record.name}: {problem}" for problem in record.problems[:_PROBLEMS_LISTED]]
        if (more := len(record.problems) - _PROBLEMS_LISTED) > 0:
            rest = message(
                "run-more-problems",
                "{name}: and {more} more, listed in {summary}",
                name=record.name,
                more=more,
                summary=SUMMARY,
            )
            lines.append(rest.of(language))
    return list(map(printable, lines))


def doubt_lines(records: list[Record]) -> list[str]:
    """What was not used, and may be an input."""
    return [printable(f"{r.name}: {entry}") for r in records for entry in r.not_used if entry.doubt]


def _texts(table: ResultTable, keys: tuple[str, ...], most: int, language: str) -> list[list[str]]:
    """The header and the first rows, without the control characters that a terminal would obey."""
    top = table.head(most)
    cells = (
        [
            worded(column.header, language),
            *(column.text(value, language) for value in top[column.key]),
        ]
        for column in map(table.declared, keys)
    )
    return [[printable(text) for text in row] for row in zip(*cells, strict=True)]


def printable(text: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f-\x9f\u00a0\ud800-\udfff]", " ", text)


def _shortened(text: str) -> str:
    """Cut after a word, unless that would lose most of the room."""
    if len(text) <= _WIDEST:
        return text
    words = text[:_WIDEST].rpartition(" ")[0].rstrip(" ,;:")
    return (words if len(words) > _WIDEST / 2 else text[: _WIDEST - 1]) + "…"


def _aligned(title: str, rows: list[list[str]]) -> str:
    """A table without its empty columns."""
    filled = (cells for cells in zip(*rows, strict=True) if any(cells[1:]))
    columns = [list(map(_shortened, cells)) for cells in filled]
    widths = [max(map(len, cells)) for cells in columns]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in zip(*columns, strict=True))
    return "\n  ".join([f"{title}:", *lines])


def for_terminal(summary: Summary, most: int = 5) -> str:
    blocks, language = [], summary.language
    if actions := summary.actions:
        shown = min(2 * most, len(actions))
        title = message(
            "run-actions",
            "Needs action as of {day} ({shown} of {all})",
            day=summary.day,
            shown=shown,
            all=len(actions),
        )
        blocks.append(
            _aligned(title.of(language), _texts(actions, _ACTION_COLUMNS, shown, language))
        )
    if nodes := summary.ranked.get("Nodes"):
        title = message("run-riskiest", "Riskiest nodes")
        blocks.append(_aligned(title.of(language), _texts(nodes, _NODE_COLUMNS, most, language)))
    counts = [
        message(
            "run-exceeding",
            "{section}: {count} of {all} exceed.",
            section=table.sheet,
            count=count,
            all=len(table),
        )
        for table in summary.ranked.values()
        if "Exceeds" in table.columns and (count := table["Exceeds"].count(True))
    ]
    if counts:
        blocks.append(joined(counts, "\n").of(language))
    skipped = [(each.name, each.reason) for each in summary.skipped]
    left = [(label(each.record), departures.why(each)) for each in summary.departed]
    if unused := [(name, entry.text) for name, entry in summary.unused]:
        shown = not_used.few([entry for _, entry in summary.unused])
        blocks.append(_explained(not_used.TITLE, unused, shown, language))
    if notices := [(name, notice) for name, notice in summary.notices]:
        blocks.append(_explained(summary.families.sheet, notices, 2 * most, language))
    if skipped:
        blocks.append(_explained(summary.passed_over.sheet, skipped, 2 * most, language))
    if left:
        blocks.append(_explained(departures.LEFT, left, 2 * most, language))
    return "\n\n".join([*blocks, headline(summary)])


def _explained(title: str, pairs: Sequence[tuple[str, str]], most: int, language: str) -> str:
    """Names, each with the whole of its reason."""
    heading = _part_of(title, most, len(pairs)).of(language)
    lines = (printable(f"{name}: {worded(reason, language)}") for name, reason in pairs[:most])
    return "\n  ".join([f"{heading}:", *lines])


def _part_of(title: str, most: int, rows: int) -> Message:
    return message(
        "report-part-of", "{title} ({shown} of {all})", title=title, shown=min(most, rows), all=rows
    )


def markdown(summary: Summary, most: int = 15) -> str:
    language = summary.language
    blocks = [f"# {TITLE.of(language)}", headline(summary)]
    titled = [
        (summary.actions.sheet, summary.actions),
        *((section.title, summary.ranked.get(section.name)) for section in SECTIONS),
        *(
            (table.sheet, table)
            for table in (
                summary.problems,
                summary.families,
                summary.not_used,
                summary.passed_over,
                summary.changes,
            )
        ),
    ]
    for title, table in titled:
        if table:
            keys = tuple(key for key in table.columns if key != "Note")
            rows = [
                [re.sub(r"[\\`*_\[\]<>|!&]", r"\\\g<0>", t[:200]) for t in row]
                for row in _texts(table, keys, most, language)
            ]
            rows.insert(1, ["---"] * len(keys))
            blocks.append(f"## {_part_of(title, most, len(table)).of(language)}")
            blocks.append("\n".join(f"| {' | '.join(row)} |" for row in rows))
    return "\n\n".join(blocks)
