"""The verdict, the result tables, and their cautions and problems."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from weldlife.assessment.remarks import listed
from weldlife.messages import Message, message, worded
from weldlife.numerics import IntArray
from weldlife.service import dates
from weldlife_workbooks import results
from weldlife_workbooks.calculation_sheet.document import Cell, Grid
from weldlife_workbooks.calculation_sheet.inputs import Priorities
from weldlife_workbooks.calculation_sheet.parts import MOST_ROWS, Part, left_out, listing, page_wide
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.report.grids import grid
from weldlife_workbooks.report.rendering import clipped
from weldlife_workbooks.results import ResultTable, columns, not_used
from weldlife_workbooks.runs.recalculation import Recalculation

GOVERNING = 4
"""Above every value of `gravity`."""
_OF_ONE_KIND, _LONGEST = 15, 1500


@dataclass(frozen=True)
class Verdict:
    keyword: str
    """A status, or empty if nothing was compared with a limit."""
    texts: list[str]


def _column(table: ResultTable, key: str) -> list:
    return list(table[key]) if key in table.columns else [None] * len(table)


def gravity(table: ResultTable) -> IntArray:
    """Of each row: 3 if it exceeds, 2 if it is not fully computed, 1 if it is due soon."""
    status = np.array(table["Status"], object)
    exceeds = np.array(_column(table, "Exceeds"), bool) | (status == results.EXCEEDS)
    soon = np.array(_column(table, "Due"), object) == dates.SOON
    return np.select([exceeds, status != results.OK, soon], [3, 2, 1], 0)


def places(table: ResultTable) -> list[tuple[str, int]]:
    rows = np.nan_to_num(np.array(_column(table, "Row"), float)).astype(int).tolist()
    return list(zip(_column(table, "Sheet"), rows, strict=True))


def verdict(outcome: Recalculation) -> Verdict:
    tables = outcome.assessment.tables
    found = {level for table in tables for level in gravity(table).tolist()}
    is_complete = outcome.status in (results.OK, results.EXCEEDS)
    texts: list[str] = []
    short = _not_lasting(tables)
    if 3 in found:
        texts.append(message("calc-verdict-exceeds", "Not acceptable: a limit is exceeded."))
    if not is_complete:
        texts.append(
            message(
                "calc-verdict-incomplete",
                "Incomplete: some inputs were not computed or are in doubt. This sheet does not "
                "show that the structure is within its limits.",
            )
        )
    if texts:
        return Verdict(results.EXCEEDS if 3 in found else results.INCOMPLETE, texts + short)
    if all(value is None for table in tables for value in _column(table, "Exceeds")):
        text = message("calc-verdict-none", "Computed. Nothing was compared with a limit.")
        return Verdict("", [text])
    texts.append(
        message("calc-verdict-ok", "Within the limits on the day judged, with the cautions listed.")
    )
    if 1 in found:
        texts.append(message("calc-verdict-soon", "An inspection is due soon."))
    return Verdict(results.OK, texts + short)


def _not_lasting(tables: list[ResultTable]) -> list[str]:
    """A required term changes no status, but whoever signs must see that it is not met."""
    names = [
        name
        for table in tables
        for name, lasts in zip(_column(table, "Node"), _column(table, "Lasts"), strict=True)
        if lasts is not None and not lasts
    ]
    if not names:
        return []
    text = message(
        "calc-verdict-short", "Due before the required term ends: {nodes}.", nodes=listed(names)
    )
    return [text]


def counts_part(tables: list[ResultTable]) -> Part:
    """How many rows of each result table have each status. One that exceeds counts as that."""
    lines: list[list[str | float]] = []
    for table in tables:
        if table.kind and table.kind.only_explains:
            continue
        levels = gravity(table)
        counts = [(levels == level).sum() for level in (3, 2, 1)]
        lines.append([table.sheet, len(table), *map(float, counts)])
    header = [
        message("calc-head-table", "Table"),
        message("calc-head-row-count", "Rows"),
        message("calc-head-exceeding", "Exceed a limit"),
        message("calc-head-unsure", "Others in doubt or in error"),
        message("calc-head-soon", "Others due soon"),
    ]
    return Part(grids=[listing(header, lines)] if lines else [])


def not_used_lines(outcome: Recalculation) -> list[Message]:
    """To stand under the verdict."""
    last_section = message("calc-last-section", "the last section")
    return not_used.brief(outcome.not_used, last_section)


def result_part(table: ResultTable, priorities: Priorities, language: str) -> Part:
    """The notes are left to `cautions_part`."""
    governs = np.array([priorities.get(place, 0) == GOVERNING for place in places(table)], bool)
    section = table.kind.section if table.kind else None
    rank = section.rank(table) if section and section.rank else np.zeros(len(table))
    chosen = np.sort(np.lexsort((rank, -gravity(table), ~governs))[:MOST_ROWS])
    cells = grid(table.take(chosen), MOST_ROWS, language)
    whole = Grid(
        [Cell(c.text, c.kind) for c in cells.header],
        [[Cell(c.text, c.kind, c.colours) for c in row] for row in cells.rows],
    )
    heads = [cell.text for cell in whole.header]
    row = (
        heads.index(worded(columns.ROW.header, language)) if "Row" in table.columns and heads else 1
    )
    grids = page_wide(whole, [row, row + 1]) if heads else [whole]
    return Part(table.sheet, grids=grids, remarks=left_out(len(chosen), len(table)))


def _sentences(note: str) -> Iterator[str]:
    if isinstance(note, Message) and note.parameters.get("separator") == "; ":
        for part in note.parameters["parts"]:
            yield from _sentences(part)
    elif note:
        yield note


def _kind_of(text: str) -> str:
    """Its code, or that of the message behind a cell's address."""
    if not isinstance(text, Message):
        return ""
    return text.code or _kind_of(text.parameters.get("text", ""))


def _some_of_each_kind(texts: list[str]) -> list[int]:
    seen: Counter[str] = Counter()
    kept = []
    for number, text in enumerate(texts):
        seen[_kind_of(text)] += 1
        if seen[_kind_of(text)] <= _OF_ONE_KIND:
            kept.append(number)
    return kept


def _like_ones(shown: int, total: int) -> list[str]:
    if shown == total:
        return []
    return [
        message(
            "calc-like-left-out",
            "Every kind of message is shown. Left out, as like ones for other rows: {count}. The "
            "command weldlife recalc writes them.",
            count=total - shown,
        )
    ]


def cautions_part(tables: list[ResultTable], priorities: Priorities, language: str) -> Part:
    """Each note once, with its rows. Those of the governing and the gravest rows come first."""
    noted = [
        (-priorities.get(place, 0), place, note)
        for table in tables
        for place, note in zip(places(table), _column(table, "Note"), strict=True)
        if note
    ]
    where: dict[str, list[str]] = {}
    for _, (sheet, row), note in sorted(noted, key=lambda entry: entry[0]):
        for sentence in _sentences(note):
            where.setdefault(sentence, []).append(f"{sheet}!{row}" if row else sheet)
    texts = list(where)
    lines = [
        (results.listed(where[texts[n]]), _whole(texts[n], language))
        for n in _some_of_each_kind(texts)
    ]
    header = [message("calc-head-rows", "Sheet and row"), columns.NOTE.header]
    return Part(
        message("calc-cautions", "Cautions"),
        grids=[listing(header, lines)],
        remarks=_like_ones(len(lines), len(texts)),
        name="messages",
    )


def problems_part(title: str, problems: Sequence[Problem], language: str) -> Part:
    kept = [problems[n] for n in _some_of_each_kind([problem.message for problem in problems])]
    lines = [
        (f"{p.sheet}!{p.cell}" if p.cell else p.sheet, _whole(p.message, language)) for p in kept
    ]
    return Part(
        title,
        grids=[listing([columns.CELL.header, columns.MESSAGE.header], lines)],
        remarks=_like_ones(len(kept), len(problems)),
        name="messages",
    )


def _whole(text: str, language: str) -> str:
    return clipped(worded(text, language), _LONGEST)
