"""The names that a user has listed as their own. They count as if they started with #."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain

from weldlife.messages import in_every_language, message
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.tables import clerical, titles, units
from weldlife_workbooks.tables.finder import find_headers
from weldlife_workbooks.tables.labels import ROWS_SEARCHED
from weldlife_workbooks.tables.spelling import bare_words, fold, folded, is_blank
from weldlife_workbooks.tables.titles import Place

OWN_COLUMNS = message("label-own-columns", "Own columns")
_LABELS = folded("|".join([*in_every_language(OWN_COLUMNS), "own column|собственные столбцы"]))
_LABEL_START = re.compile(r"(?i)\s*(?:own|свои|собств)")


def marked(sheets: list[Sheet], names: Iterable[str]) -> list[Sheet]:
    """The sheets with a # before each header and label that is in `names`, or in a cell beside
    the label Own columns. The sheets that were given do not change."""
    lists = [_lists(sheet) for sheet in sheets]
    texts = [",".join(names), *(text for found in lists for text in found.values())]
    listed = {fold(name): fold(_stem(name)) for text in texts for name in (text, *_names(text))}
    listed.pop("", None)
    if not listed:
        return sheets
    cleared = (
        with_cells(s, dict.fromkeys(found, "")) for s, found in zip(sheets, lists, strict=True)
    )
    return [_marked(sheet, listed) for sheet in cleared]


def _names(text: str) -> list[str]:
    """A unit after a comma belongs to the name before it: "Wear, mm" is one name."""
    names: list[str] = []
    for group in re.split(r"[;\n]", text):
        for n, part in enumerate(group.split(",")):
            if n and (units.is_unit(bare_words(part)) or clerical.is_foreign_unit(part)):
                names[-1] += f",{part}"
            else:
                names.append(part)
    return names


def _stem(name: str) -> str:
    return re.split(r"[,:=(\[]", name)[0]


def _lists(sheet: Sheet) -> dict[Place, str]:
    """The cells of a label Own columns and of its names, each with the names in it."""
    found = {}
    rows = sheet.rows[:ROWS_SEARCHED] if sheet.name[:1] != "#" else []
    texts = set(filter(str.__instancecheck__, chain.from_iterable(rows)))
    starts = set(filter(_LABEL_START.match, texts))
    for i, row in enumerate(rows if starts else []):
        for j, cell in enumerate(row):
            if cell not in starts:
                continue
            label, _, names = cell.partition(":")
            if fold(label) in _LABELS:
                found[i, j] = names
                at = None if names.strip() else titles.beside(row, j)
                while at is not None and at < len(row) and not is_blank(row[at]):
                    found[i, at] = str(row[at]).removesuffix(".0")
                    at += 1
    return found


def _marked(sheet: Sheet, listed: dict[str, str]) -> Sheet:
    """`listed` has each name, and the same without its unit."""

    with_units = {stem for name, stem in listed.items() if stem and stem != name}

    def is_listed(text: str) -> bool:
        return fold(text) in listed or fold(_stem(text)) in listed or fold(text) in with_units

    headers, _ = find_headers(sheet)
    places = {
        (i, head.column)
        for header in headers
        for head, _ in header.heads
        if is_listed(head.text) or (head.texts and is_listed(head.texts[-1]))
        for i in range(header.bands[0].top, header.bottom + 1)
        if head.texts and sheet.rows[i][head.column] == head.texts[-1]
    }
    for i, j in titles.texts_in(sheet, range(len(sheet.rows))):
        in_table = any(h.bands[0].top <= i < h.end and j in h.span for h in headers)
        if not in_table and is_listed(sheet.rows[i][j]):
            places.add((i, j))
    return with_cells(sheet, {(i, j): f"# {sheet.rows[i][j]}" for i, j in places})


def with_cells(sheet: Sheet, cells: dict[Place, str]) -> Sheet:
    """A copy with these cells changed."""
    rows = list(sheet.rows)
    for (i, j), text in cells.items():
        rows[i] = [*rows[i][:j], text, *rows[i][j + 1 :]]
    return replace(sheet, rows=rows) if cells else sheet
