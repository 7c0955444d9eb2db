"""Read every table of a workbook."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain

from weldlife.messages import message
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.tables import checks, labels
from weldlife_workbooks.tables.body import CONTINUED, Body, read_body
from weldlife_workbooks.tables.declaration import TableKind
from weldlife_workbooks.tables.finder import Header, find_headers
from weldlife_workbooks.tables.kinds import KINDS
from weldlife_workbooks.tables.table import Table

_TOP_ROWS = 5


@dataclass
class Reading:
    """What a workbook's sheets hold for us."""

    tables: dict[TableKind, Table]
    problems: list[Problem]
    passed_over: list[Problem]
    labelled: labels.Labels = field(default_factory=dict)


def read_tables(sheets: list[Sheet]) -> Reading:
    parts: dict[TableKind, list[tuple[Header, Body]]] = {kind: [] for kind in KINDS}
    reading = Reading({}, [], [])
    covers = set()
    for sheet in sheets:
        if sheet.name.startswith("#"):
            reading.passed_over.append(
                Problem(sheet.name, "", message("table-sheet-own", "its name starts with #"))
            )
            continue
        headers, problems = find_headers(sheet)
        reading.problems += problems
        if not headers and not problems:
            covers.add(sheet.name)
        if sheet.rows and not headers:
            reading.passed_over.append(
                Problem(
                    sheet.name,
                    "",
                    message("table-none-on-sheet", "no table was found on this sheet"),
                )
            )
            reading.problems += _continuations(sheet) if any(parts.values()) else []
        for header in headers:
            checks.check(header)
            header.doubts += labels.doubts(header, headers[0].bands[0].top)
            body = read_body(header)
            reading.passed_over += [*checks.unread_columns(header, headers), *body.passed_over]
            if len(body.rows):
                parts[header.kind].append((header, body))
    for kind, found in parts.items():
        is_of_use = not kind.serves or any(parts[served] for served in kind.serves)
        if found and is_of_use:
            reading.tables[kind] = Table(kind, found)
    titled = [
        kind
        for kind, table in reading.tables.items()
        if any(column.from_title_block for column in kind.columns)
        and any(kind.is_timed(header.keys) for header in table.headers)
    ]
    if titled:
        in_headers = {
            (header.sheet.name, i)
            for header, _ in chain.from_iterable(parts.values())
            for i in range(header.bands[0].top, header.bottom + 1)
        }
        reading.labelled, problems = labels.read_labelled(
            [s for s in sheets if s.name[:1] != "#"], in_headers, titled
        )
        labels.add_cover(reading.labelled, covers)
        reading.problems += problems
    return reading


def _continuations(sheet: Sheet) -> Iterator[Problem]:
    text = message(
        "table-continued",
        "a continued table was not read. Move its rows under the header or, if it "
        "is your own, start the sheet's name with #",
    )
    for i, row in enumerate(sheet.rows[:_TOP_ROWS]):
        for j, cell in enumerate(row):
            if isinstance(cell, str) and CONTINUED.match(cell):
                yield Problem(sheet.name, sheet.address(i, j), text)
