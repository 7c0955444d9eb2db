"""The verdict, the result tables, and their cautions and problems."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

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
from weldlife_workbooks.results import ResultTable, columns, formats, not_used
from weldlife_workbooks.results.headline import column
from weldlife_workbooks.runs.recalculation import Recalculation

GOVERNING = 4
"""Above every value of `gravity`."""
_OF_ONE_KIND, _LONGEST = 15, 1500
_CAUTIONS_OF_ONE_KIND = 3
_SAID_ELSEWHERE = {
    *("code-second-hand", "duty-second-hand", "traffic-second-hand", "catalogue-confirm"),
    *("crack-law-second-hand", "inspection-one-source", "plan-within-horizon", "plan-overdue"),
    *("node-overdue", "node-code-exceeds", "node-duty-exceeds", "plan-spectrum-extrapolated"),
}
"""Notes that the appendix on our sources, or the table of all joints, takes the place of."""


@dataclass(frozen=True)
class Verdict:
    keyword: str
    """A status, or empty if nothing was compared with a limit."""
    texts: list[str]


def gravity(table: ResultTable) -> IntArray:
    """Of each row: 3 if it exceeds, 2 if it is not fully computed, 1 if it is due soon."""
    status = np.array(table["Status"], object)
    exceeds = np.array(column(table, "Exceeds"), bool) | (status == results.EXCEEDS)
    soon = np.array(column(table, "Due"), object) == dates.SOON
    return np.select([exceeds, status != results.OK, soon], [3, 2, 1], 0)


def places(table: ResultTable) -> list[tuple[str, int]]:
    rows = np.nan_to_num(np.array(column(table, "Row"), float)).astype(int).tolist()
    return list(zip(column(table, "Sheet"), rows, strict=True))


def not_used_lines(outcome: Recalculation) -> list[Message]:
    """To stand under the verdict."""
    last_section = message("calc-last-section", "the last section")
    return not_used.brief(outcome.not_used, last_section)


def result_part(table: ResultTable, priorities: Priorities, language: str, day: date) -> Part:
    """The notes are left to `cautions_part`."""
    governs = np.array([priorities.get(place, 0) == GOVERNING for place in places(table)], bool)
    section = table.kind.section if table.kind else None
    rank = section.rank(table) if section and section.rank else np.zeros(len(table))
    chosen = np.sort(np.lexsort((rank, -gravity(table), ~governs))[:MOST_ROWS])
    cells = grid(_within_sight(table.take(chosen), day), MOST_ROWS, language)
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


def _within_sight(table: ResultTable, day: date) -> ResultTable:
    """With words for the days that lie too far ahead."""
    for key, (form, values) in table.columns.items():
        if form == formats.DATE:
            table.columns[key] = form, [_day_in_sight(value, day) for value in values]
    return table


def _day_in_sight(value: Any, day: date) -> Any:
    """Also for the days within a message."""
    if isinstance(value, date) and formats.is_far(value, day):
        return formats.day_ahead(value, day)
    if isinstance(value, Message) and value.code and len(value.forms) == 1:
        seen = {key: _day_in_sight(each, day) for key, each in value.parameters.items()}
        return Message.made(value.forms[0].format_map(seen), value.code, value.forms, seen)
    return value


def sentences(note: str) -> Iterator[str]:
    if isinstance(note, Message) and note.parameters.get("separator") == "; ":
        for part in note.parameters["parts"]:
            yield from sentences(part)
    elif note:
        yield note


def kind_of(text: str) -> str:
    """Its code, or that of the message behind a cell's address."""
    if not isinstance(text, Message):
        return ""
    return text.code or kind_of(text.parameters.get("text", ""))


def _some_of_each_kind(texts: list[str], most: int = _OF_ONE_KIND) -> list[int]:
    seen: Counter[str] = Counter()
    kept = []
    for number, text in enumerate(texts):
        seen[kind_of(text)] += 1
        if seen[kind_of(text)] <= most:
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


def cautions_part(
    tables: list[ResultTable], priorities: Priorities, language: str, day: date
) -> Part:
    """Each note once, with its rows. Those of the governing and the gravest rows come first."""
    noted = [
        (-priorities.get(place, 0), place, note)
        for table in tables
        for place, note in zip(places(table), column(table, "Note"), strict=True)
        if note
    ]
    where: dict[str, list[str]] = {}
    for _, (sheet, row), note in sorted(noted, key=lambda entry: entry[0]):
        for sentence in sentences(note):
            if kind_of(sentence) not in _SAID_ELSEWHERE:
                where.setdefault(sentence, []).append(f"{sheet}!{row}" if row else sheet)
    texts = list(where)
    lines = [
        (results.listed(where[texts[n]]), _whole(_day_in_sight(texts[n], day), language))
        for n in _some_of_each_kind(texts, _CAUTIONS_OF_ONE_KIND)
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
