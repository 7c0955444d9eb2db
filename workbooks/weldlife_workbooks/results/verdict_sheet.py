"""The first result sheet: the verdict in words, what to do, and what to check."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from weldlife.messages import in_every_language, message, verbatim, worded
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.files.sheet_xml import Line, StyledColumn, Surround
from weldlife_workbooks.files.styles import Style
from weldlife_workbooks.results import columns, formats, not_used, notes, verdicts
from weldlife_workbooks.results.headline import headline
from weldlife_workbooks.results.next_steps import Step, Steps, next_steps
from weldlife_workbooks.results.notes import Level, SharedNote
from weldlife_workbooks.results.tables import ResultTable

SHEET = message("sheet-verdict", "Verdict")
MOST_ROWS = 1000
SECOND_HAND = message(
    "verdict-second-hand",
    "Some values of standards and papers are second-hand: confirm them in their sources.",
)
_TITLE = message("verdict-title", "Fatigue verdict by weldlife")
_MOST_LINES = 6
_COLUMNS = {
    "name": (message("verdict-name", "Node or crack"), 17),
    "status": (columns.STATUS.header, 13),
    "action": (message("verdict-action", "What to do"), 22),
    "by": (message("verdict-by", "By when"), 13),
    "where": (message("verdict-where", "Where"), 15),
    "method": (message("verdict-method", "How"), 12),
    "governed_by": (columns.GOVERNED_BY.header, 24),
    "term": (message("verdict-term", "Required term"), 16),
    "why": (message("verdict-why", "Why"), 36),
    "place": (message("verdict-place", "Input"), 14),
}
"""By the field of `Step`: the header and the width."""
_TEXT = Style(align="left", wrap=True, indent=1)
_BOLD = replace(_TEXT, bold=True)
_HEADING = replace(_BOLD, fill="E7EBF3")


@dataclass(frozen=True)
class Verdict:
    """What the sheet is made from."""

    tables: Sequence[ResultTable]
    status: str
    day: date
    problems: Sequence[Problem] = ()
    unused: Sequence[not_used.NotUsed] = ()


def is_one(sheet: Sheet) -> bool:
    """Whether it is a verdict, or a copy of one, in whatever language."""
    return bool(sheet.rows) and sheet.rows[0][0] in in_every_language(_TITLE)


def is_unchanged(sheet: Sheet) -> bool:
    """Whether it is a verdict to which the user has added no column."""
    return is_one(sheet) and sheet.column_numbers[-1] <= len(_COLUMNS)


def content(
    verdict: Verdict, shared: Sequence[SharedNote], notes_sheet: str, info_sheet: str, language: str
) -> tuple[list[StyledColumn], Surround]:
    steps = next_steps(verdict.tables, verdict.day, MOST_ROWS)
    first, *others = headline(verdict.tables, verdict.status, verdict.day).lines
    above: list[tuple[str, Style]] = [(_TITLE, _HEADING), (first, _BOLD)]
    above += [(line, _TEXT) for line in others]
    above += [(line, _BOLD) for line in _left_out(steps)]
    below: list[tuple[str, Style]] = []
    for heading, lines in (
        (message("verdict-problems", "Problems in the input"), _problems(verdict, steps.shown)),
        (not_used.HEADING, not_used.brief(verdict.unused, info_sheet)),
        (message("verdict-to-check", "To check"), _to_check(shared, notes_sheet)),
    ):
        if lines:
            below += [("", _TEXT), (heading, _HEADING), *((line, _TEXT) for line in lines)]
    top, bottom = (
        [Line(worded(text, language), style) for text, style in lines]
        for lines in ([*above, ("", _TEXT)], below)
    )
    return [_column(key, steps.shown, language) for key in _COLUMNS], Surround(top, bottom)


def _left_out(steps: Steps) -> list[str]:
    text = message(
        "verdict-left-out",
        "Only the most urgent rows are shown. The other result sheets have {count} more, of "
        "which {urgent} need action.",
        count=steps.left_out,
        urgent=steps.urgent_left_out,
    )
    return [text] if steps.left_out else []


def _problems(verdict: Verdict, steps: list[Step]) -> list[str]:
    """Those that no row tells."""
    told = "\n".join(step.why for step in steps)
    problems = verdict.problems
    untold = [p.text for p in problems[:MOST_ROWS] if f"{p.cell}: {p.message}" not in told]
    place = message("sheet-problems", "Problems")
    return _few(untold, len(untold) + len(problems[MOST_ROWS:]), place)


def _few(lines: Sequence[str], count: int, place: str) -> list[str]:
    more = count - len(lines[:_MOST_LINES])
    rest = message("not-used-more", "{count} more: see {place}", count=more, place=place)
    return [*lines[:_MOST_LINES], *([rest] if more else [])]


def _to_check(shared: Sequence[SharedNote], sheet: str) -> list[str]:
    own = [n for n in shared if n.level is Level.CHECK and not notes.is_second_hand(n.text)]
    texts = [verbatim("{rows}: {text}", rows=n.holds_for, text=n.text) for n in own[:_MOST_LINES]]
    lines = _few(texts, len(own), sheet)
    if any(notes.is_second_hand(note.text) for note in shared):
        lines.append(SECOND_HAND)
    if shared:
        lines.append(message("verdict-all-notes", "All notes are on the sheet {name}.", name=sheet))
    return lines


def _column(key: str, steps: list[Step], language: str) -> StyledColumn:
    header, width = _COLUMNS[key]
    values: list[Any] = [getattr(step, key) for step in steps]
    style, marked = _TEXT, None
    if key == "status":
        values = [verdicts.STATUS_WORDS[status] for status in values]
        style = Style(align="center", wrap=True)
        marked = {
            verdicts.STATUS_WORDS[status].of(language): replace(style, bold=True, colour=c, fill=f)
            for status, (c, f) in verdicts.STATUS_COLOURS.items()
        }
    elif key == "by":
        style = replace(_BOLD, number_format=formats.in_sheet(formats.DATE, language))
    values = [worded(value, language) for value in values]
    return StyledColumn(worded(header, language), values, style, width, marked)
