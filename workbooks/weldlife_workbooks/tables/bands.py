"""Header bands: the one to three rows of text that stand over a run of columns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import chain, groupby
from typing import Any

from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.tables import headers, titles, units
from weldlife_workbooks.tables.declaration import Content, Heading, TableKind
from weldlife_workbooks.tables.headers import names_a_column
from weldlife_workbooks.tables.kinds import KINDS
from weldlife_workbooks.tables.numbers import looks_numeric
from weldlife_workbooks.tables.spelling import bare_words, is_blank, words

_DEEPEST = 3


@dataclass(frozen=True)
class Head:
    """The texts over one column, from the top down."""

    column: int
    row: int
    """The row to name in a message."""
    texts: tuple[str, ...]
    titles: tuple[str, ...]
    """Texts higher up that stand over this column, or start to its left."""
    subheaded: bool
    """Whether the lowest row holds names of its own, and not just units."""

    @property
    def text(self) -> str:
        return " ".join(" ".join(self.texts).split())

    def heading(self, kind: TableKind) -> Heading | None:
        return _heading(self.texts, self.titles, self.subheaded, kind)


@lru_cache(maxsize=8192)
def _heading(
    texts: tuple[str, ...], over: tuple[str, ...], subheaded: bool, kind: TableKind
) -> Heading | None:
    readings = [" ".join(texts[start:]) for start in range(len(texts))]
    lowest = headers.match(texts[-1], kind) if texts else None
    unit_may_be_above = len(texts) > 1 and not (lowest and lowest.factor)
    if unit_may_be_above:
        readings.insert(-1, f"{texts[-1]} {texts[-2]}")
    if not subheaded:
        readings += [", ".join(texts[start:]) for start in range(len(texts) - 1)]
    found = next(filter(None, (headers.match(text, kind) for text in readings)), None)
    if found and found.factor is None:
        factors = (headers.group_factor(t, found.column) for t in reversed(over))
        return replace(found, factor=next(filter(None, factors), None))
    return found


@dataclass(frozen=True)
class Band:
    top: int
    bottom: int
    heads: tuple[Head, ...]


class Layout:
    """A sheet with its merged cells resolved."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.width = len(sheet.column_numbers)
        spans = (sheet.indices(area) for area in sheet.merged)
        self.merges = [(rows, columns) for rows, columns in spans if rows and columns]
        self._shown: dict[int, list[Any]] = {}
        self.samples: dict[tuple[int, int | None, int], list[object]] = {}
        """What `Header.sample` has found, by first row, end and column."""

    def shown(self, i: int) -> list[Any]:
        """A row as it looks: a merged cell's value stands in each of its columns."""
        if not 0 <= i < len(self.sheet.rows):
            return [""] * self.width
        if i not in self._shown:
            row = self._shown[i] = list(self.sheet.rows[i])
            for rows, columns in self.merges:
                if i in rows:
                    value = self.sheet.rows[rows[0]][columns[0]]
                    row[columns.start : columns.stop] = [value] * len(columns)
        return self._shown[i]

    def candidate_rows(self) -> list[int]:
        """The rows in which some cell names a column."""
        rows = self.sheet.rows
        # Numbers, and names such as "Joint 17", are most of a large sheet's texts.
        texts = {
            cell
            for cell in set(filter(str.__instancecheck__, chain.from_iterable(rows)))
            if not (cell[:1].isdigit() or cell[-2:].isdigit())
            if names_a_column(cell)
        }
        return [i for i, row in enumerate(rows) if not texts.isdisjoint(row)] if texts else []

    def bands(self, i: int) -> Iterator[Band]:
        """The bands that start in a row, from left to right."""
        if self._is_title_row(i):
            return
        for wide in self._runs(range(self.width), i, i + 1):
            bottom = self._bottom(i, wide)
            for run in self._runs(wide, i, bottom):
                yield self._band(i, bottom, run)

    def levelled(self, bands: list[Band]) -> list[Band]:
        """The bands of one table, with the rows that are header in all of them together."""
        if len(bands) < 2:
            return bands
        runs = [range(band.heads[0].column, band.heads[-1].column + 1) for band in bands]
        top = bands[0].top
        bottom = self._bottom(top, list(chain.from_iterable(runs)))
        return [
            band if band.bottom == bottom else self._band(top, bottom, run)
            for band, run in zip(bands, runs, strict=True)
        ]

    def _bottom(self, top: int, columns: Sequence[int]) -> int:
        bottom = top
        while bottom - top + 1 < _DEEPEST and self._continues(bottom + 1, top, columns):
            bottom += 1
        return bottom

    def _is_title_row(self, i: int) -> bool:
        """Whether a row holds labels with their values, right above a row of headers."""
        row = self.sheet.rows[i]
        names = [j for j, cell in enumerate(row) if _is_name(cell)]
        bare = [j for j in names if titles.value_of_label(row, j) is None]
        if len(bare) == len(names) or len(bare) >= 2:
            return False
        below = self.shown(i + 1)
        return sum(map(_is_name, below)) >= 2 or titles.is_label_row(below)

    def _runs(self, columns: range, top: int, bottom: int) -> list[range]:
        labels = titles.labels_in_header(self.sheet, top)
        aside = {*labels, *labels.values()}

        def filled(j: int) -> bool:
            if j in aside:
                return False
            return any(not is_blank(self.shown(i)[j]) for i in range(top, bottom + 1))

        runs = (list(run) for is_filled, run in groupby(columns, filled) if is_filled)
        return [range(run[0], run[-1] + 1) for run in runs]

    def _continues(self, i: int, top: int, run: Sequence[int]) -> bool:
        """Whether a row holds more of the header, and not data."""
        if i >= len(self.sheet.rows):
            return False
        upper, row = self.shown(top), self.sheet.rows[i]
        cells = [row[j] for j in run if not is_blank(row[j])]
        judged = [row[j] for j in run if is_blank(upper[j]) or names_a_column(str(upper[j]))]
        if not cells or not all(map(_is_header_text, judged)):
            return False
        if any(_is_keyword_of(upper[j], row[j]) for j in run):
            return False
        if _fills_a_table_of_names([upper[j] for j in run if not is_blank(row[j])]):
            return False
        texts = [cell for cell in cells if isinstance(cell, str)]
        if any(names_a_column(text) or _is_unit(text) for text in texts):
            return True
        alone_at_left = len(cells) == 1 and not is_blank(row[run[0]])
        is_subheading = alone_at_left and _has_unit(str(upper[run[0]]))
        if is_subheading:
            return False
        joined = (f"{upper[j]} {row[j]}" for j in run if not is_blank(row[j]))
        return is_blank(row[run[0]]) or any(map(names_a_column, joined))

    def _band(self, top: int, bottom: int, run: range) -> Band:
        def text(i: int, j: int) -> str:
            cell = self.shown(i)[j]
            return cell if isinstance(cell, str) and not is_blank(cell) else ""

        above = all(_is_header_text(self.shown(top - 1)[j]) for j in run)
        rows = range(top - above, bottom + 1)
        subheaded = (
            sum(
                names_a_column(text(bottom, j)) and not names_a_column(text(bottom - 1, j))
                for j in run
            )
            >= 2
        )
        heads, spanning = [], dict.fromkeys(rows[:-1], "")
        for j in run:
            spanning |= {i: text(i, j) for i in spanning if text(i, j)}
            texts = tuple(dict.fromkeys(filter(None, (text(i, j) for i in rows))))
            if len(texts) > 1 and _repeats_unit(*texts[-2:]):
                texts = texts[:-1]
            if not _is_header_text(self.shown(top)[j]):
                texts = ()
            named = [i for i in rows if names_a_column(text(i, j))]
            row = named[0] if named and named[0] >= top else top
            over = tuple(title for title in spanning.values() if not names_a_column(title))
            heads.append(Head(j, row, texts, over, subheaded))
        return Band(top, bottom, tuple(heads))


def _is_name(cell: Any) -> bool:
    return isinstance(cell, str) and names_a_column(cell)


def _fills_a_table_of_names(heads: list[Any]) -> bool:
    """Whether cells under these heads are a whole row of a table that needs no number."""
    for kind in KINDS:
        found = (headers.match(str(head), kind) for head in heads)
        names = {h.column.key for h in found if h and h.column.content is Content.NAME}
        if not kind.lacking(names):
            return True
    return False


def _has_unit(text: str) -> bool:
    return any(found and found.factor for found in (headers.match(text, kind) for kind in KINDS))


def _is_keyword_of(head: Any, cell: Any) -> bool:
    headings = (headers.match(str(head), kind) for kind in KINDS)
    return any(heading and heading.column.is_keyword(cell) for heading in headings)


def _is_unit(text: str) -> bool:
    return bool(words(text)) and units.is_unit(bare_words(text))


def _repeats_unit(above: str, text: str) -> bool:
    """As "mm" under "Depth, mm" does."""
    unit = bare_words(text)
    return _is_unit(text) and bare_words(above)[-len(unit) :] == unit and _has_unit(above)


def _is_header_text(cell: Any) -> bool:
    if not isinstance(cell, str):
        return False
    return not looks_numeric(cell) or (_is_unit(cell) and not cell.strip().isdigit())
