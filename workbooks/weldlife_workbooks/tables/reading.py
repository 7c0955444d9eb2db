"""Read every table of a workbook."""

from dataclasses import dataclass, field
from itertools import chain

from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.problems import Problem
from weldlife_workbooks.tables.body import Body, read_body
from weldlife_workbooks.tables.declaration import TableKind
from weldlife_workbooks.tables.finder import Header, find_headers
from weldlife_workbooks.tables.kinds import CRACKS, JOINTS, KINDS, MATERIALS
from weldlife_workbooks.tables.labels import read_labelled
from weldlife_workbooks.tables.table import Table


@dataclass
class Reading:
    """What a workbook's sheets hold for us."""

    tables: dict[TableKind, Table]
    problems: list[Problem]
    passed_over: list[Problem]
    labelled: dict[str, float] = field(default_factory=dict)


def read_tables(sheets: list[Sheet]) -> Reading:
    parts: dict[TableKind, list[tuple[Header, Body]]] = {kind: [] for kind in KINDS}
    reading = Reading({}, [], [])
    for sheet in sheets:
        if sheet.name.startswith("#"):
            reading.passed_over.append(Problem(sheet.name, "", "its name starts with #"))
            continue
        headers, problems = find_headers(sheet)
        reading.problems += problems
        for header in headers:
            body = read_body(header)
            reading.passed_over += body.passed_over
            if len(body.rows):
                parts[header.kind].append((header, body))
    reading.tables = {kind: Table(kind, found) for kind, found in parts.items() if found}
    if any({"spectrum", "cycles_per_year"} & header.keys for header, _ in parts[JOINTS]):
        in_headers = {
            (header.sheet.name, i)
            for header, _ in chain.from_iterable(parts.values())
            for i in range(header.bands[0].top, header.bottom + 1)
        }
        reading.labelled, problems = read_labelled(
            [s for s in sheets if s.name[:1] != "#"], in_headers
        )
        reading.problems += problems
    if CRACKS not in reading.tables:  # then a list of materials is the user's own
        reading.tables.pop(MATERIALS, None)
    return reading
