"""The sheets of a workbook. It is read whole."""

from collections.abc import Iterator

from weldlife.messages import message
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.gauge import cells, headers
from weldlife_workbooks.gauge.parts import Block, Part
from weldlife_workbooks.tables.spelling import is_blank

SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_FORMAT = message("gauge-format-workbook", "workbook")


def part_of(sheet: Sheet) -> Part | None:
    """None for a sheet without rows of numbers."""
    rows = sheet.rows
    while rows and all(map(is_blank, rows[-1])):
        rows.pop()
    try:
        start, numeric = headers.find_samples(rows)
    except headers.NoNumbersError:
        return None

    def blocks(wanted: list[int]) -> Iterator[Block]:
        numbers = list(sheet.row_numbers[start : len(rows)])
        yield cells.block_of(part, rows[start:], numbers, wanted, "")

    layout = headers.layout_of(_FORMAT, headers.titles_above(rows, start), numeric, rows[start:])
    part = Part(sheet.name, layout, blocks, sheet.column_numbers)
    return part
