"""Find the tables of a sheet by their headers."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import filterfalse, islice, pairwise
from operator import itemgetter

from weldlife.messages import in_every_language, joined, message
from weldlife.released import keep_names
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.results.columns import NOTE, SHEET, STATUS
from weldlife_workbooks.tables import titles
from weldlife_workbooks.tables.bands import Band, Head, Layout
from weldlife_workbooks.tables.declaration import (
    Column,
    Content,
    Heading,
    HeadText,
    Precedence,
    TableKind,
)
from weldlife_workbooks.tables.headers import match, names_a_column, resembles
from weldlife_workbooks.tables.kinds import KINDS
from weldlife_workbooks.tables.numbers import is_figure, mostly_numbers
from weldlife_workbooks.tables.spelling import is_blank

keep_names(__name__)

_SAMPLE = 200
_SIDE_BY_SIDE = 8
_MOST_BANDS = 40


@dataclass
class Header:
    """Bands that stand side by side, read as the header of one kind of table."""

    layout: Layout
    bands: list[Band]
    kind: TableKind
    end: int = 0
    """The row at which the next table, or the sheet's end, stops this one."""
    faults: list[Problem] = field(default_factory=list)
    """What makes every row an error."""
    doubts: list[Problem] = field(default_factory=list)
    """What makes every row incomplete."""
    notes: list[str] = field(default_factory=list)
    title_values: list[titles.TitleValue] = field(default_factory=list)
    own: set[int] = field(default_factory=set)
    """The columns that are the user's own, even if their header is like an input's."""

    @property
    def sheet(self) -> Sheet:
        return self.layout.sheet

    @property
    def bottom(self) -> int:
        return max(band.bottom for band in self.bands)

    @property
    def span(self) -> range:
        return range(self.bands[0].heads[0].column, self.bands[-1].heads[-1].column + 1)

    @property
    def columns_read(self) -> set[int]:
        return {claims[0][0].column for claims in self.claims.values()}

    @cached_property
    def heads(self) -> list[tuple[Head, Heading | None]]:
        heads = [(head, head.heading(self.kind)) for band in self.bands for head in band.heads]
        spare = {its.column.only_without for _, its in heads if its} - {""}
        spare = {key for key in spare if self._is_filled(heads, key)}
        return [
            (head, None if its and its.column.only_without in spare else its) for head, its in heads
        ]

    def _is_filled(self, heads: list[tuple[Head, Heading | None]], key: str) -> bool:
        """Whether a column has a value in as many of the first rows as any other."""
        counts = [(len(self.sample(head)), its.column.key) for head, its in heads if its]
        return (max(counts)[0], key) in counts

    @cached_property
    def claims(self) -> dict[str, list[tuple[Head, Heading]]]:
        """The heads that name each column, the best reading first."""
        claims: dict[str, list[tuple[Head, Heading]]] = {}
        for head, heading in self.heads:
            if not heading:
                continue
            if heading.precedence is not Precedence.LAST or heading.column.key not in self.replaced:
                claims.setdefault(heading.column.key, []).append((head, heading))
        return {key: sorted(found, key=rank) for key, found in claims.items()}

    @cached_property
    def replaced(self) -> set[str]:
        """The keys of the columns for which another of this table's columns stands."""
        return {heading.column.replaces for _, heading in self.heads if heading} - {""}

    @property
    def keys(self) -> set[str]:
        return set(self.claims)

    @property
    def complete(self) -> bool:
        return not self.kind.lacking(self.keys)

    def is_data(self, row: list[object]) -> bool:
        """Whether a row has numbers where this table wants them, whatever its names say. One
        name alone, such as a joint called "a", starts no new table either."""
        if sum(isinstance(cell, str) and names_a_column(cell) for cell in row) < 2:
            return True
        filled = {
            key for key, found in self.claims.items() if not is_blank(row[found[0][0].column])
        }
        names = {key for key in filled if self.claims[key][0][1].column.content is Content.NAME}
        if not self.kind.lacking(names) and not _heads_a_table(row):
            return True
        telling = [found[0] for key, found in self.claims.items() if key in self.kind.telling]
        cells = [(row[head.column], heading.column) for head, heading in telling]
        signs = sum(is_figure(cell) or column.is_keyword(cell) for cell, column in cells)
        return signs >= (2 if any(column.numeric for _, column in cells) else 1)

    def problem(self, head: HeadText, message: str) -> Problem:
        return Problem(self.sheet.name, self.sheet.address(head.row, head.column), message)

    def similar(self, column: Column) -> Head | None:
        """A head that names nothing, but is like this column's and stands over its kind of data."""
        for head, heading in self.heads:
            if heading or head.column in self.own:
                continue
            if head.texts and resembles(head.texts[-1], column):
                cells = self.sample(head)
                if cells and (not column.numeric or mostly_numbers(cells)):
                    return head
        return None

    def sample(self, head: HeadText) -> list[object]:
        """The first filled cells under a head. The list is shared, and must not be changed."""
        key = self.bottom + 1, self.end or None, head.column
        if key not in self.layout.samples:
            cells = (row[head.column] for row in self.sheet.rows[key[0] : key[1]])
            self.layout.samples[key] = list(islice(filterfalse(is_blank, cells), _SAMPLE))
        return self.layout.samples[key]


def _heads_a_table(row: list[object]) -> bool:
    """A row of names may hold a word or two that a header could, such as "weld" and "Train"."""
    texts = [cell for cell in row if isinstance(cell, str) and cell]
    for kind in KINDS:
        keys = {heading.column.key for text in texts if (heading := match(text, kind))}
        if len(keys) > 2 or not kind.lacking(keys):
            return True
    return False


def rank(claim: tuple[Head, Heading]) -> tuple[Precedence, bool, bool]:
    return claim[1].precedence, claim[1].unknown_unit, not claim[1].own_name


def heads_results(cells: Iterable[object]) -> bool:
    """Whether cells are the header of one of our result tables, in any language."""
    texts = set(cells)
    return all(texts & in_every_language(column.header) for column in (SHEET, STATUS, NOTE))


def find_headers(sheet: Sheet) -> tuple[list[Header], list[Problem]]:
    """The complete tables of a sheet, and a problem for each that lacks a column."""
    found = find_tables(sheet)
    return [h for h in found if h.complete], [lacks(h) for h in found if not h.complete]


def find_tables(sheet: Sheet) -> list[Header]:
    """The tables of a sheet, with those that lack a column."""
    layout = Layout(sheet)
    found: list[Header] = []
    for i in layout.candidate_rows():
        row = sheet.rows[i]
        busy = {
            j for h in found[-_SIDE_BY_SIDE:] if h.bottom >= i or h.is_data(row) for j in h.span
        }
        if not any(
            isinstance(c, str) and names_a_column(c) for j, c in enumerate(row) if j not in busy
        ):
            continue
        bands = [band for band in layout.bands(i) if band.heads[0].column not in busy]
        for group in _groups(layout, bands):
            found += _readings(layout, group)
    _set_ends(found)
    # Words that only look like a header must not end the table in which they stand.
    found = [header for header in found if _is_copy(header) or _is_table(header)]
    _set_ends(found)
    return [header for header in found if not _is_copy(header)]


def _set_ends(found: list[Header]) -> None:
    for index, header in enumerate(found):
        read = header.columns_read
        below = (
            other.bands[0].top
            for other in found[index + 1 :]
            if other.bands[0].top > header.bottom and not read.isdisjoint(other.span)
        )
        next_top = next(below, None)
        header.end = len(header.sheet.rows) if next_top is None else _end_before(next_top, header)


def _is_copy(header: Header) -> bool:
    return heads_results(head.text for head, _ in header.heads)


def _is_table(header: Header) -> bool:
    claimed = (header.sample(claims[0][0]) for claims in header.claims.values())
    return header.complete or any(map(mostly_numbers, claimed))


def _end_before(next_top: int, header: Header) -> int:
    """The labels above the next table are no rows of this one."""
    end = next_top
    for i in range(next_top - 1, header.bottom, -1):
        row = header.sheet.rows[i]
        if titles.is_label_row(row):
            end = i
        elif any(map(is_figure, row)):
            break
    return end


def _groups(layout: Layout, bands: list[Band]) -> list[list[Band]]:
    """Join bands across empty columns, in the way that reads the most columns in fewest tables."""
    named = [n for n, band in enumerate(bands) if any(map(_is_named, band.heads))]
    if len(named) < 2:
        return [layout.levelled(bands)]
    starts = (_start(layout, bands, *pair) for pair in pairwise(named[:_MOST_BANDS]))
    cuts = [0, *starts, len(bands)]
    best: dict[int, tuple[tuple[float, int], list[list[Band]]]] = {0: ((0, 0), [])}
    for n, stop in enumerate(cuts[1:], 1):
        ways = []
        for start in reversed(cuts[:n]):
            (worth, tables), before = best[start]
            group = layout.levelled(bands[start:stop])
            ways.append(((worth + _worth(layout, group), tables - 1), [*before, group]))
        best[stop] = max(ways, key=itemgetter(0))
    return best[len(bands)][1]


def _is_named(head: Head) -> bool:
    return any(head.heading(kind) for kind in KINDS)


def _start(layout: Layout, bands: list[Band], left: int, right: int) -> int:
    """A band without our names, between two with some, goes with the one whose rows it has."""

    def filled(band: Band) -> set[int]:
        rows = layout.sheet.rows[band.top : band.top + _SAMPLE]
        return {i for i, row in enumerate(rows) for h in band.heads if not is_blank(row[h.column])}

    for n in range(left + 1, right):
        own = filled(bands[n])
        if len(own ^ filled(bands[right])) < len(own ^ filled(bands[left])):
            return n
    return right


def _worth(layout: Layout, bands: list[Band]) -> float:
    """The columns that bands give as one table, less those that several of them name."""
    headers = _readings(layout, bands)
    if not headers:
        return 0
    header = max(headers, key=lambda each: len(each.keys))
    each_alone = sum(len(Header(layout, [band], header.kind).keys) for band in bands)
    read = set().union(*(each.columns_read for each in headers))
    standing = 0.25 * _has_a_named_row(header) if header.complete else -0.5
    return len(read) - 2 * (each_alone - len(header.keys)) + standing


def _has_a_named_row(header: Header) -> bool:
    """Whether a row gives a name and all else that is needed, as one of a table of its own does."""
    groups = [
        [header.claims[key][0][0].column for key in group if key in header.keys]
        for group in header.kind.required
    ]
    rows = header.sheet.rows[header.bottom + 1 : header.bottom + 1 + _SAMPLE]
    has_names = any(header.kind.by_key[key].content is Content.NAME for key in header.keys)
    return has_names and any(all(any(row[j] != "" for j in g) for g in groups) for row in rows)


def _readings(layout: Layout, bands: list[Band]) -> list[Header]:
    """The kinds of table that the bands are; failing that, the one that they nearly are."""
    if sum(len(band.heads) for band in bands) < 2:
        return []
    headers = [Header(layout, bands, kind) for kind in KINDS]

    def columns(header: Header, keys: frozenset[str] | set[str]) -> set[int]:
        return {head.column for key in keys & header.keys for head, _ in header.claims[key]}

    def outdone(header: Header) -> bool:
        # Node, Stress range and Cycles are joints that lack their FAT, not tests.
        own = columns(header, header.keys)
        return any(
            own <= columns(other, other.keys)
            and columns(other, other.kind.required_keys) - own
            and (other.complete or _is_near(other))
            for other in headers
        ) or any(
            other.complete
            and len(other.keys) > len(header.keys)
            and columns(header, header.kind.required_keys) <= columns(other, other.keys)
            for other in headers
        )

    headers = [header for header in headers if header.keys]
    standing = [header for header in headers if not outdone(header)]
    if any(header.kind.told_by is None and header.complete for header in standing):
        standing = [header for header in standing if header.kind.told_by is None]
    near = sorted(filter(_is_near, standing), key=lambda header: -len(header.keys))
    return [header for header in standing if header.complete] or near[:1]


def _is_near(header: Header) -> bool:
    lacking = header.kind.lacking(header.keys)
    if not lacking or len(lacking) > 2 or not header.keys & header.kind.required_keys:
        return False
    misspelt = sum(any(header.similar(header.kind.by_key[k]) for k in group) for group in lacking)
    is_told = header.kind.told_by is None or not header.keys.isdisjoint(header.kind.told_by)
    return len(header.keys) + misspelt > len(lacking) and (is_told or misspelt == len(lacking))


def lacks(header: Header) -> Problem:
    kind, parts = header.kind, []
    at = next(iter(header.claims.values()))[0][0]
    for group in kind.lacking(header.keys):
        similar = next(filter(None, (header.similar(kind.by_key[key]) for key in group)), None)
        wanted = kind.spell(group)
        if similar:
            wanted = message(
                "table-is-it", '{column} (is it "{text}"?)', column=wanted, text=similar.text
            )
        parts.append(wanted)
        at = similar or at
    columns = joined(parts, message("table-and", " and "))
    return header.problem(
        at,
        message(
            "table-lacks-column",
            "this looks like a {table} table, but lacks the column {columns}",
            table=kind.title,
            columns=columns,
        ),
    )
