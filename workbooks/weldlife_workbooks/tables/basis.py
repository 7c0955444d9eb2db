"""The user's own sources: the texts under a header Basis, or beside that label.

They are only printed. They are taken out before the tables are read, so that their words and
numbers can neither change a result nor cause a doubt. A text in the log that reports a crack is
left in, to be judged as any other remark.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any

from weldlife.messages import in_every_language, message
from weldlife_workbooks.files.sheet import Sheet, Unreadable
from weldlife_workbooks.tables import titles
from weldlife_workbooks.tables.finder import Header, find_headers
from weldlife_workbooks.tables.own_marks import with_cells
from weldlife_workbooks.tables.reports import Report, reported
from weldlife_workbooks.tables.spelling import fold, folded, is_blank
from weldlife_workbooks.tables.titles import Place

BASIS = message("column-basis", "Basis")
_OF = ("load", "stress", "class", "FAT", "cycles")
_OF_IN_RUSSIAN = ("нагрузки", "напряжения", "напряжений", "класса", "FAT", "числа циклов")
_NAMES = folded(
    "|".join(
        [
            *in_every_language(BASIS),
            *("основание", "обоснование"),
            *(name for what in _OF for name in (f"{what} basis", f"basis of {what}")),
            *(f"{word} {what}" for word in ("основание", "обоснование") for what in _OF_IN_RUSSIAN),
        ]
    )
)
_MENTION = re.compile("(?i)basis|основание")


@dataclass(frozen=True)
class Basis:
    sheet: str
    row: int
    column: int
    label: str
    """As the user wrote it."""
    text: str
    is_title: bool
    """Whether it stands in a title block, and not in a table's row."""


def taken_out(sheets: list[Sheet]) -> tuple[list[Sheet], list[Basis]]:
    """The sheets without these texts, and the texts. The sheets that were given do not change."""
    kept = []
    texts: list[Basis] = []
    for sheet in sheets:
        cells: dict[Place, str] = {}
        if names := _names_in(sheet):
            headers, _ = find_headers(sheet)
            texts += _in_titles(sheet, names, headers, cells)
            texts += _in_columns(sheet, names, headers, cells)
        kept.append(with_cells(sheet, cells))
    return kept, texts


def _names_in(sheet: Sheet) -> set[str]:
    rows = sheet.rows if sheet.name[:1] != "#" else []
    texts = set(filter(str.__instancecheck__, chain.from_iterable(rows)))
    named = (text for text in filter(_MENTION.search, texts) if text.lstrip()[:1] != "#")
    return {text for text in named if fold(text.partition(":")[0]) in _NAMES}


def _in_columns(
    sheet: Sheet, names: set[str], headers: list[Header], cells: dict[Place, str]
) -> Iterator[Basis]:
    for header in headers:
        for j in (head.column for head, heading in header.heads if not heading):
            for top in range(header.bands[0].top, header.bottom + 1):
                if (label := sheet.rows[top][j]) not in names or (top, j) in cells:
                    continue
                cells[top, j] = f"# {label}"
                for i in range(header.bottom + 1, header.end):
                    if not is_blank(cell := sheet.rows[i][j]) and (i, j) not in cells:
                        cells[i, j] = ""
                        if header.kind.reports_cracks and reported(str(cell)) is Report.CRACK:
                            cells[top, j], cells[i, j] = label, cell
                        yield _basis(sheet, i, j, label, cell, is_title=False)


def _in_titles(
    sheet: Sheet, names: set[str], headers: list[Header], cells: dict[Place, str]
) -> Iterator[Basis]:
    """Within a table's rows only a label with a colon counts: a node may be named Основание."""
    for i, j in titles.texts_in(sheet, range(len(sheet.rows))):
        if sheet.rows[i][j] not in names or (i, j) in cells:
            continue
        label, colon, text = sheet.rows[i][j].partition(":")
        own = [h for h in headers if h.bands[0].top <= i < h.end and j in h.span]
        if any(i <= h.bottom or not colon or h.is_data(sheet.rows[i]) for h in own):
            continue
        at = j if text.strip() else titles.beside(sheet.rows[i], j)
        # A label that follows a blank Basis is no text of its own.
        if at is None or (at != j and _is_label(sheet.rows[i], at)):
            continue
        cells[i, j] = cells[i, at] = ""
        yield _basis(sheet, i, at, label, text.strip() or sheet.rows[i][at], is_title=True)


def _is_label(row: list[Any], j: int) -> bool:
    after = titles.beside(row, j)
    has_value = after is not None and not isinstance(row[after], str)
    return has_value or str(row[j]).rstrip().endswith(":")


def _basis(sheet: Sheet, i: int, j: int, label: str, cell: Any, is_title: bool) -> Basis:
    text = cell.error if isinstance(cell, Unreadable) else str(cell)
    text = text if isinstance(cell, str) else text.removesuffix(".0").removesuffix(" 00:00:00")
    place = sheet.row_numbers[i], sheet.column_numbers[j]
    return Basis(sheet.name, *place, label.strip(" :"), " ".join(text.split()), is_title)
