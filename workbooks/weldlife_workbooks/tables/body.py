"""Which rows under a header are data, and not blanks, captions, totals or signatures."""

import re
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import numpy as np

from weldlife.messages import message
from weldlife.numerics import BoolArray, IntArray
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.files.sheet import Unreadable
from weldlife_workbooks.tables.clerical import starts_a_signature
from weldlife_workbooks.tables.declaration import Column, Content, TableKind
from weldlife_workbooks.tables.finder import Header
from weldlife_workbooks.tables.numbers import looks_numeric
from weldlife_workbooks.tables.spelling import all_start_with_letters, fold, folded, is_blank
from weldlife_workbooks.tables.text_dates import is_date

_BLANK, _WORD, _DATE, _NUMBER = range(4)
"""In a table that needs no numbers, a date or a keyword in its column counts as one."""
_TEXT = message("table-row-text", "text, not data")
_SIGNATURE = message("table-row-signature", "a signature or a note")
TOTAL = re.compile(
    r"\W*(?:(?:(?:grand |sub-?)?totals?|sum|average|mean|(?:общий )?итого?|всего|сумма|среднее|Σ)"
    r"(?: (?:for|of|по) .*)?|(?P<named>.+ (?:total|итог)|(?:total|итого|всего) .+))\W*",
    re.IGNORECASE,
)
CONTINUED = re.compile(r"(?i)\W*((продолжение|окончание) табл|(table .{1,12})?continued\b)")
_DITTOS = frozenset(
    ["то же", "То же", "тоже", "ditto", "Ditto", "same", "Same"]
    + [
        f"{dash}{gap}{mark}{gap}{dash}".strip()
        for mark in ('"', "''", "//", "||", "»", "«", "„", "“", "”", "〃")
        for dash in ("", "-", "--", "–", "—")
        for gap in ("", " ")
    ]
)
_TOTAL_HINT = re.compile("total|sum|average|mean|итог|всего|сумма|среднее|σ")


@dataclass
class Body:
    rows: IntArray
    """Indices of the data rows in the sheet."""
    cells: dict[int, list[Any]]
    """The data rows' cells by column, merged cells filled in."""
    passed_over: list[Problem]
    sections: IntArray
    """How many subheadings stand above each data row."""
    set_aside: IntArray = field(default_factory=lambda: np.zeros(0, np.intp))
    """Indices of the rows that `passed_over` names, and of those after the table's end."""


def read_body(header: Header) -> Body:
    sheet, start = header.sheet, header.bottom + 1
    heads = {claims[0][0].column: claims[0][1].column for claims in header.claims.values()}
    rows = sheet.rows[start : header.end]
    first = header.span[0]
    cells = {j: [row[j] for row in rows] for j in {*heads, first}}
    for column in cells.values():
        repeat_dittos(column)
    kinds = {j: _classify(cells[j], column, header.kind) for j, column in heads.items()}
    telling = [j for j, column in heads.items() if column.key in header.kind.telling]
    none = np.zeros(len(rows), np.intp)
    numbers = sum((kinds[j] == _NUMBER for j in telling), none)
    filled = sum((kinds[j] != _BLANK for j in heads), none)
    whole = _whole(header.kind, heads, kinds)
    # A table may need no number: Node, Curve and Spectrum are enough.
    has_inputs = (numbers > 0) | whole

    skipped: dict[int, str] = {}
    for j in {first, *(j for j, column in heads.items() if column.content is Content.NAME)}:
        skipped |= dict.fromkeys(_totals(cells[j], whole), message("table-row-total", "a total"))
    for i in np.flatnonzero(np.concatenate([[True], filled <= 1])[:-1]).tolist():
        if _numbers_the_columns(rows[i][first : header.span.stop], 2 if i == 0 else 4):
            skipped[i] = message("table-row-numbering", "column numbers")
    for i in np.flatnonzero(~has_inputs & (filled > 2)).tolist():
        has_inputs[i] = any(isinstance(c, float | int) for c in rows[i][first : header.span.stop])
    for i in np.flatnonzero((filled > 0) & ((numbers == 0) | ~whole)).tolist():
        if starts_a_signature(next(c for c in rows[i][first:] if not is_blank(c))):
            skipped.setdefault(i, _SIGNATURE)
            has_inputs[i] = False
    # A stretch between blank rows that holds no inputs is a footnote.
    stretch = np.cumsum(filled == 0)
    with_inputs = np.isin(stretch, stretch[has_inputs])
    textual = (filled > 0) & ~has_inputs & ((filled == 1) | ~with_inputs)
    with_data = np.flatnonzero(has_inputs)
    names = [cells[j] for j, column in heads.items() if column.content is Content.NAME]
    for i in np.flatnonzero(textual).tolist():
        # A name that repeats the data row above is a row with blanks, and no subheading.
        above = with_data[: np.searchsorted(with_data, i)][-1:].tolist()
        repeats = any(c[i] and c[i] == c[a] for a in above for c in (cells[first], *names))
        is_next = bool(above) and not filled[above[0] + 1 : i].any()
        is_amid = filled[i] > 1 and (is_next or not above) and has_inputs[i:].any()
        if (stretch[i] or filled[i] == 1) and not (repeats and is_next) and not is_amid:
            skipped.setdefault(i, _TEXT)

    used = filled > 0
    wordy = sum((kinds[j] == _WORD for j in telling), none)
    after_gap = np.concatenate([[False], (filled == 0)[:-1] | ((filled == 1) & ~has_inputs)[:-1]])
    is_header = ~has_inputs & (wordy >= max(min(2, len(telling)), 1))
    foreign = np.flatnonzero(after_gap & with_inputs & is_header)
    foreign = foreign[~np.isin(foreign, list(skipped)) & (stretch[foreign] > 0)]
    cut = len(rows)
    if len(foreign):
        cut = int(foreign[0])
        used[cut:] = False
        skipped = {i: why for i, why in skipped.items() if i < cut}
        skipped[cut] = message("table-row-header", "another header: the table ends here")
        if whole[cut:].any():
            text = message(
                "table-ends-at-text",
                "the {table} table ends at this row of text. If the rows below belong to "
                "it, remove this row; if not, move them to another sheet",
                table=header.kind.title,
            )
            header.doubts.append(Problem(sheet.name, sheet.address(start + cut, first), text))
    used[list(skipped)] = False

    for down, across in header.layout.merges:
        if across[0] in heads and len(down) > 1 and start <= down[0] < header.end:
            stop = min(down.stop, header.end)
            value = sheet.rows[down[0]][across[0]]
            cells[across[0]][down[0] - start : stop - start] = [value] * (stop - down[0])
    kept = np.flatnonzero(used)
    if len(kept) < len(rows):
        indices = kept.tolist()
        cells = {j: [column[i] for i in indices] for j, column in cells.items()}
    passed_over = [
        Problem(sheet.name, sheet.address(start + i, first), why)
        for i, why in sorted(skipped.items())
    ]
    subheadings = sorted(
        i
        for i, why in skipped.items()
        if why is _TEXT and not any(CONTINUED.match(str(cell)) for cell in rows[i])
    )
    set_aside = np.array(sorted({*skipped, *range(cut, len(rows))}), np.intp) + start
    return Body(kept + start, cells, passed_over, np.searchsorted(subheadings, kept), set_aside)


def _whole(kind: TableKind, heads: dict[int, Column], kinds: dict[int, IntArray]) -> BoolArray:
    """The rows that give all that the table needs. Where it needs numbers, a name may be blank."""
    groups = [[j for j, column in heads.items() if column.key in group] for group in kind.required]
    telling = [group for group in groups if any(heads[j].key in kind.telling for j in group)]

    def gives(j: int) -> BoolArray:
        return kinds[j] == _NUMBER if heads[j].key in kind.telling else kinds[j] != _BLANK

    return np.all([np.any(list(map(gives, g)), axis=0) for g in telling or groups], axis=0)


def repeat_dittos(cells: list[Any]) -> None:
    """Put the value above in the place of a ditto mark."""
    if _DITTOS.isdisjoint(cells):
        return
    nothing = Unreadable(
        message("value-ditto", "is a ditto mark with no value right above it"), "#VALUE!"
    )
    above = nothing
    for i, cell in enumerate(cells):
        if cell in _DITTOS:
            cells[i] = above
        else:
            above = nothing if is_blank(cell) else cell


def _classify(cells: list[Any], column: Column, table: TableKind) -> IntArray:
    if set(map(type, cells)) <= {float, int}:
        return np.full(len(cells), _NUMBER)
    distinct, has_keywords = set(cells), column.key in table.telling and not column.numeric
    if not (has_keywords or column.prefixes) and all_start_with_letters(distinct):
        return np.full(len(cells), _WORD)
    known = {cell: _kind(cell, column) for cell in distinct}
    if has_keywords:
        known |= {c: _NUMBER for c, kind in known.items() if kind == _DATE or column.is_keyword(c)}
    return np.fromiter(map(known.__getitem__, cells), np.intp, len(cells))


def _kind(cell: Any, column: Column) -> int:
    """An error counts as a number: its row is data, with a fault."""
    if not isinstance(cell, str):
        return _DATE if isinstance(cell, date) else _NUMBER
    if column.content is Content.DATE and is_date(cell):
        return _DATE
    if cell[:1].isalpha():
        may_be_prefixed = column.prefixes and cell[-1].isdigit()
        if may_be_prefixed and fold(cell).startswith(tuple(folded(column.prefixes))):
            return _NUMBER
        return _WORD
    if is_blank(cell):
        return _BLANK
    return _NUMBER if looks_numeric(cell) or cell[0] == "#" else _WORD


def _totals(cells: list[Any], whole: BoolArray) -> list[int]:
    """Rows labelled as totals. "Boom total" may be a name, so it counts only in a row with gaps."""
    texts = [cell for cell in set(cells) if type(cell) is str]
    if not _TOTAL_HINT.search("\n".join(texts).lower()):
        return []
    labels = {text: found for text in texts if (found := TOTAL.fullmatch(text))}
    return [
        i
        for i, cell in enumerate(cells)
        if cell in labels and not (labels[cell]["named"] and whole[i])
    ]


def _numbers_the_columns(cells: list[Any], fewest: int) -> bool:
    """Whether a row reads 1, 2, 3…, as under the header of a table drawn up to GOST."""
    texts = [str(cell).strip().removesuffix(".0") for cell in cells if not is_blank(cell)]
    return len(texts) >= fewest and texts == [str(n + 1) for n in range(len(texts))]
