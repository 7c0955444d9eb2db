"""The top of the summary as plain text for a terminal, and as Markdown."""

import re

from weldlife.service import dates
from weldlife_workbooks.report.sections import SECTIONS
from weldlife_workbooks.report.summary import Summary
from weldlife_workbooks.results import ResultTable
from weldlife_workbooks.results.formats import shown
from weldlife_workbooks.state.jobs import SUMMARY
from weldlife_workbooks.state.records import Record

_PROBLEMS_LISTED = 10
_ACTION_COLUMNS = ("Name", "Due", "Due date", "Status", "Reason", "Workbook")
_NODE_COLUMNS = ("Node", "Q", "Q today", "Allowed probability", "Status", "Workbook")


def headline(summary: Summary) -> str:
    run = summary.runs[0]
    counted = (
        f"{run.workbooks} workbook(s): {run.recomputed} recalculated, "
        f"{run.workbooks - run.recomputed} unchanged, {run.with_problems} with problems."
    )
    due = summary.actions["Due"]
    exceeding, soon = summary.actions["Exceeds"].count(True), due.count(dates.SOON)
    if not (exceeding or soon):
        return counted
    overdue = due.count(dates.OVERDUE)
    return f"{counted} Exceeding: {exceeding}, of which overdue: {overdue}. Due soon: {soon}."


def problem_lines(records: list[Record]) -> list[str]:
    lines = []
    for record in records:
        lines += [f"{record.name}: {problem}" for problem in record.problems[:_PROBLEMS_LISTED]]
        if (more := len(record.problems) - _PROBLEMS_LISTED) > 0:
            lines.append(f"{record.name}: and {more} more, listed in {SUMMARY}")
    return list(map(printable, lines))


def _texts(table: ResultTable, columns: tuple[str, ...], most: int) -> list[list[str]]:
    """The header and the first rows, without the control characters that a terminal would obey."""
    top = table.head(most).columns
    cells = ([name, *(shown(value, top[name][0]) for value in top[name][1])] for name in columns)
    return [[printable(text) for text in row] for row in zip(*cells, strict=True)]


def printable(text: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f-\x9f\u00a0\ud800-\udfff]", " ", text)


def _aligned(title: str, rows: list[list[str]]) -> str:
    """A table without its empty columns."""
    columns = [[text[:48] for text in cells] for cells in zip(*rows, strict=True) if any(cells[1:])]
    widths = [max(map(len, cells)) for cells in columns]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in zip(*columns, strict=True))
    return "\n  ".join([f"{title}:", *lines])


def for_terminal(summary: Summary, most: int = 5) -> str:
    blocks = []
    if actions := summary.actions:
        day = summary.runs[0].settings.get("as_of")
        title = f"Needs action as of {day} ({min(2 * most, len(actions))} of {len(actions)})"
        blocks.append(_aligned(title, _texts(actions, _ACTION_COLUMNS, 2 * most)))
    if nodes := summary.ranked.get("Nodes"):
        blocks.append(_aligned("Riskiest nodes", _texts(nodes, _NODE_COLUMNS, most)))
    counts = (
        f"{name}: {count} of {len(table)} exceed."
        for name, table in summary.ranked.items()
        if "Exceeds" in table.columns and (count := table["Exceeds"].count(True))
    )
    blocks += filter(None, ["\n".join(counts)])
    return "\n\n".join([*blocks, headline(summary)])


def markdown(summary: Summary, most: int = 15) -> str:
    blocks = ["# Fatigue assessment", headline(summary)]
    titled = [
        ("Needs action", summary.actions),
        *((s.title, summary.ranked.get(s.name)) for s in SECTIONS),
    ]
    for title, table in (*titled, ("Problems", summary.problems), ("Changes", summary.changes)):
        if table:
            columns = tuple(name for name in table.columns if name != "Note")
            rows = [
                [re.sub(r"[\\`*_\[\]<>|!&]", r"\\\g<0>", t[:200]) for t in row]
                for row in _texts(table, columns, most)
            ]
            rows.insert(1, ["---"] * len(columns))
            lines = "\n".join(f"| {' | '.join(row)} |" for row in rows)
            blocks += [f"## {title} ({min(most, len(table))} of {len(table)})", lines]
    return "\n\n".join(blocks)
