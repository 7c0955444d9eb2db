"""The sheets of a workbook. It is read whole."""

from collections.abc import Iterator

import numpy as np

from weldlife.messages import message
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.gauge import cells, headers
from weldlife_workbooks.gauge.parts import Block, Part, Timing
from weldlife_workbooks.tables.spelling import is_blank

SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_GREATEST_STRAIN = 0.01
"""In m/m. A column that reaches it is not in that unit."""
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

    def blocks(wanted: list[int], timing: Timing) -> Iterator[Block]:
        numbers = list(sheet.row_numbers[start : len(rows)])
        block = cells.block_of(part, rows[start:], numbers, wanted, timing, "")
        for j, samples in zip(wanted, block.samples, strict=True):
            in_percent = sheet.may_show_percent and "%" in layout.titles[j]
            if in_percent and not (np.abs(samples) >= _GREATEST_STRAIN).any():
                raise WorkbookError(
                    message(
                        "gauge-percent-cells",
                        'the cells of "{header}" may be formatted as per cent, which stores a '
                        "hundredth of what it shows: if so, write m/m in the header; if not, "
                        "save the sheet as CSV",
                        header=layout.titles[j],
                    )
                )
        yield block

    layout = headers.layout_of(_FORMAT, headers.titles_above(rows, start), numeric, rows[start:])
    part = Part(sheet.name, layout, blocks, sheet.column_numbers)
    return part
