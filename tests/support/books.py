"""Make workbooks with openpyxl, recalculate them, and read the result back with openpyxl."""

import io
import zipfile
from dataclasses import dataclass

import openpyxl
from pytest import approx

from weldlife_workbooks.runs.recalculation import recalculate

JOINTS = [
    ["Node", "Joint", "FAT", "Count", "Stress range", "Cycles", "R"],
    ["N1", "butt", 71, 2, 71, 2_000_000, 0.5],
    ["N1", "lap", 71, 1, 85.2, 2_000_000, 0],
    ["N2", "rib", 63, 1, 63, 2_000_000, 0.5],
]
# Each joint stands at its class, where Q is 0.05 by definition.
NODE_Q = {"N1": 1 - 0.95**3, "N2": 0.05}


def xlsx(rows, *, at=(1, 1), merge=(), edit=None, more=None):
    """A workbook's bytes: `rows` on the sheet Data, and the sheets of `more`."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, values in {"Data": rows, **(more or {})}.items():
        sheet = book.create_sheet(name)
        for i, row in enumerate(values, at[0]):
            for j, value in enumerate(row, at[1]):
                if value is not None:
                    sheet.cell(i, j, value)
    for area in merge:
        book["Data"].merge_cells(area)
    if edit:
        edit(book)
    return saved(book)


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def changed(rows, **cells):
    """A copy of rows with some cells, named as in `E2=70`, replaced."""
    rows = [list(row) for row in rows]
    for address, value in cells.items():
        row, column = rows[int(address[1:]) - 1], ord(address[0]) - ord("A")
        row += [None] * (column + 1 - len(row))
        row[column] = value
    return rows


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(contents):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in contents.items():
            archive.writestr(name, data)
    return file.getvalue()


def patched(data, old, new, part="xl/worksheets/sheet1.xml"):
    contents = parts(data)
    assert old in contents[part]
    return zipped(contents | {part: contents[part].replace(old, new)})


def opened(data, formulas=False):
    return openpyxl.load_workbook(io.BytesIO(data), data_only=not formulas)


def records(sheet):
    header, *rows = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rows]


@dataclass
class Result:
    output: bytes | None
    status: str
    problems: list

    def __getitem__(self, name):
        return records(opened(self.output)[name])

    def column(self, sheet, key, value):
        return {row[key]: row[value] for row in self[sheet]}

    @property
    def node_q(self):
        return self.column("Nodes results", "Node", "Q")

    @property
    def node_status(self):
        return self.column("Nodes results", "Node", "Status")

    @property
    def messages(self):
        return {problem.cell: problem.message for problem in self.problems}


def recalc(source, name="book.xlsx", settings=None):
    """Recalculate rows, or a file's bytes."""
    outcome = recalculate(name, source if isinstance(source, bytes) else xlsx(source), settings)
    return Result(outcome.output, outcome.status, outcome.problems)


def close_to(value, rel=1e-12):
    """Rows, or a cell value, whose numbers compare within rounding."""
    if isinstance(value, list | tuple):
        return [close_to(item, rel) for item in value]
    return approx(value, rel=rel, abs=1e-300) if type(value) in (int, float) else value
