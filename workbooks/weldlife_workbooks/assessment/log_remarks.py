"""What the other cells of a log's row say: a finding, a partial test, or a single weld."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from weldlife.messages import Message, message
from weldlife.numerics import BoolArray
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.tables.declaration import Precedence
from weldlife_workbooks.tables.reports import Report, reported
from weldlife_workbooks.tables.spelling import is_blank
from weldlife_workbooks.tables.table import Table
from weldlife_workbooks.tables.values import plain_mark

_PAST_REPAIR = re.compile(
    r"\b(?:(?:after|post|following|since)[ -](?:the )?(?:crack |weld )?(?:repair|re-?weld)\w*"
    r"(?: of (?:the |a )?(?:crack|defect)s?)?|repair(?:ed)? (?:weld|area|zone)s?"
    r"|после (?:ремонта|заварки|переварки|устранения)(?: трещин\w*| дефект\w*)?"
    r"|(?:ремонтн|отремонтированн)\w+ (?:шов|шв|участ)\w*|(?:мест|зон)\w+ ремонта)\b",
    re.IGNORECASE,
)
"""A test of a repair is a usual clean inspection."""
_SHARE = r"(?<![\d.,])\d\d?(?:[.,]\d+)? ?%"
_PARTIAL = re.compile(
    r"\b(?:not (?:inspected|tested|examined|accessible)|no access|inaccessible|нет доступа|недоступ"
    r"|не (?:осмотрен|осматрив|проверен|контролир|проконтролир)|(?:only|только) \d+ (?:of|из) \d)|"
    rf"\b(?:spot[ -](?:check|test)|partial(?:ly)? (?:test|inspect|exam|cover)|выборочн"
    rf"|(?:extent|coverage|only|объ[её]м\w*(?: контроля)?|[MUVP]T|MPI|УЗК|МПК|ВИК)\W+{_SHARE})"
    rf"|{_SHARE} (?:of (?:the )?)?(?:weld|joint|length|test|inspect|cover|[MUVP]T|MPI|шв|длин)",
    re.IGNORECASE,
)
_FINDINGS = (Report.CRACK, Report.REPAIR)


def objections(table: Table, clean: BoolArray) -> Iterator[tuple[int, Problem]]:
    """The clean rows that must earn no credit, each with the cell that says why."""
    has_extent = table.given("extent") | table.given("inspected")
    for part, header in enumerate(table.headers):
        sheet = header.sheet
        titles = {head.column: head.text for head, _ in header.heads}
        read = {claims[0][0].column for key, claims in header.claims.items() if key != "inspector"}
        stop = header.span.stop
        while stop < header.layout.width and not header.layout.shown(header.bottom)[stop]:
            stop += 1
        others = [
            (j, titles.get(j, ""))
            for j in range(header.span[0], stop)
            if j not in read and not titles.get(j, "").startswith("#")
        ]
        for i in np.flatnonzero(clean & (table.part == part)).tolist() if others else ():
            index, row = _shown_row(table, i)
            for j, title in others:
                if why := _objection(row[j], title, bool(has_extent[i])):
                    yield i, Problem(sheet.name, sheet.address(index, j), why)


def names_a_weld(table: Table) -> BoolArray:
    """The rows that fill a column such as "Weld no." beside their Joint."""
    named = np.zeros(table.size, bool)
    for part, header in enumerate(table.headers):
        rows = np.flatnonzero(table.part == part)
        for head, heading in header.claims.get("joint", [])[1:]:
            if heading.precedence is Precedence.LAST:
                cells = (_shown_row(table, i)[1][head.column] for i in rows.tolist())
                named[rows] |= [not is_blank(cell) for cell in cells]
    return named


def _shown_row(table: Table, i: int) -> tuple[int, list[Any]]:
    """A row's index in its sheet, and all its cells."""
    header = table.headers[table.part[i]]
    index = bisect_left(header.sheet.row_numbers, table.row_numbers[i])
    return index, header.layout.shown(index)


@lru_cache(maxsize=4096, typed=True)
def _objection(cell: Any, title: str, has_extent: bool) -> Message | None:
    text = cell if isinstance(cell, str) else ""
    # Under a header such as "Crack found", a yes is the finding.
    answers_yes = reported(title) in _FINDINGS and plain_mark(cell)
    if answers_yes or reported(_PAST_REPAIR.sub("", text)) in _FINDINGS:
        return message(
            "inspection-remark-reports",
            "no credit: the result is clean, but this cell seems to report a crack, a defect or "
            "a repair. Log that in a row of its own, or reword this cell",
        )
    if not has_extent and _PARTIAL.search(text):
        return message(
            "inspection-remark-partial",
            "no credit: this cell seems to say that only a part was tested. Give that part in a "
            "column Extent or Inspected",
        )
    return None
