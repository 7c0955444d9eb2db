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
from weldlife_workbooks.tables.spelling import is_blank, name_key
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
_NOT_REPAIRED = re.compile(
    r"(?<!no )\b(?:(?:crack|defect|indication)s? (?:remains?|(?:is |are )?still)|still cracked"
    r"|(?:repair|weld) (?:has )?(?:failed|(?:is |was )?(?:rejected|planned|pending|incomplete))"
    r"|not (?:yet |fully )?(?:repaired|removed|completed?)|to be repaired|new crack"
    r"|(?:трещин|дефект)\w* остал\w+|остал\w+ (?:трещин|дефект)\w*|новая трещина|забракован\w*"
    r"|не (?:полностью )?(?:устранен|заварен|заверш[её]н)\w*"
    r"|ремонт (?:запланирован|планируется))\b",
    re.IGNORECASE,
)
_FINDINGS = (Report.CRACK, Report.REPAIR)


def objections(
    table: Table, clean: BoolArray, repaired: BoolArray
) -> Iterator[tuple[int, Problem]]:
    """The clean or repaired rows that must earn no credit, each with the cell that says why."""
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
        for i in (
            np.flatnonzero((clean | repaired) & (table.part == part)).tolist() if others else ()
        ):
            index, row = _shown_row(table, i)
            for j, title in others:
                why = (
                    _objection(row[j], title, bool(has_extent[i])) if clean[i] else _undone(row[j])
                )
                if why:
                    yield i, Problem(sheet.name, sheet.address(index, j), why)


def tell_of_cracks(table: Table, repaired: BoolArray) -> BoolArray:
    """The repairs whose result or remark names a crack, as "crack repaired" does."""
    found = np.zeros(table.size, bool)
    for i in np.flatnonzero(repaired).tolist():
        header, row = table.headers[table.part[i]], _shown_row(table, i)[1]
        skipped = {head.column for head, _ in header.heads if head.text.startswith("#")}
        skipped |= {c[0].column for key in ("node", "joint") for c in header.claims.get(key, [])}
        texts = (row[j] for j in header.span if j not in skipped and isinstance(row[j], str))
        found[i] = any(reported(text) is Report.CRACK for text in texts)
    return found


def weld_names(table: Table) -> list[str]:
    """What the rows have in a column such as "Weld no." beside their Joint."""
    names = [""] * table.size
    for part, header in enumerate(table.headers):
        for head, heading in header.claims.get("joint", [])[1:]:
            if heading.precedence is Precedence.LAST:
                for i in np.flatnonzero(table.part == part).tolist():
                    if not is_blank(cell := _shown_row(table, i)[1][head.column]):
                        names[i] = name_key(
                            f"{cell:.15g}" if isinstance(cell, float) else str(cell)
                        )
    return names


def _shown_row(table: Table, i: int) -> tuple[int, list[Any]]:
    """A row's index in its sheet, and all its cells."""
    header = table.headers[table.part[i]]
    index = bisect_left(header.sheet.row_numbers, table.row_numbers[i])
    return index, header.layout.shown(index)


def _undone(cell: Any) -> Message | None:
    if not (isinstance(cell, str) and _NOT_REPAIRED.search(cell)):
        return None
    return message(
        "inspection-remark-not-repaired",
        "this cell seems to say that the repair is not done, or has failed, so it renews nothing. "
        "Log the crack in a row of its own, or reword this cell",
    )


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
