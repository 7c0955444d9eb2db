"""Splice fresh stored values into a worksheet part. Formulas and formats keep their bytes."""

import re
from collections.abc import Mapping
from typing import Any

from weldlife_workbooks.files import cell_xml
from weldlife_workbooks.files.addresses import LAST_ROW, Area, Position, address
from weldlife_workbooks.files.cell_xml import FORMULA, Cell, FormulaCell, SheetData
from weldlife_workbooks.files.errors import stored_error
from weldlife_workbooks.files.sheet import Unreadable
from weldlife_workbooks.files.sheet_xml import escape_text

_ABOUT_THE_VALUE = re.compile(rb"""\s(?:t|vm)\s*=\s*["'][^"']*["']""")
_AREA = re.compile(rb"""(\sref\s*=\s*["'])[^"']*""")


def with_values(
    xml: bytes, values: Mapping[Position, Any], areas: Mapping[Position, Area]
) -> bytes:
    """A value of None empties its cell. `areas` has the new extents of arrays that spill."""
    data = SheetData.of(xml)
    formulas = [cell for cell in cell_xml.formula_cells(xml) if cell.position in values]
    if len(formulas) == len(values) and not areas:
        return _in_place(xml, data.prefix, formulas, values)
    prefix, waiting = data.prefix, sorted(values, reverse=True)
    pieces, copied = [], 0
    row, row_end = 0, data.start

    def splice(start: int, end: int, text: bytes) -> None:
        nonlocal copied
        pieces.extend([xml[copied:start], text])
        copied = end

    def new_cells(before: Position) -> bytes:
        found = b""
        while waiting and waiting[-1] < before:
            position = waiting.pop()
            found += _cell(prefix, Cell(*position, b"", b"", 0, 0), values[position], None)
        return found

    def close_row(next_row: int, at: int) -> None:
        """Add the cells that the open row lacks, then the rows missing before the next."""
        if cells := new_cells((row + 1, 0)):
            if xml[row_end - 2 : row_end] == b"/>" and empty_row:
                splice(row_end - 2, row_end, b">%s</%srow>" % (cells, prefix))
            else:
                splice(row_end, row_end, cells)
        while waiting and (missing := waiting[-1][0]) < next_row:
            cells = new_cells((missing + 1, 0))
            splice(at, at, b'<%srow r="%d">%s</%srow>' % (prefix, missing, cells, prefix))

    empty_row = False
    for cell in cell_xml.rows_and_cells(xml):
        if not waiting:
            break
        if not cell.column:
            close_row(cell.row, cell.start)
            row = cell.row
        elif waiting[-1] <= cell.position:
            splice(cell.start, cell.start, new_cells(cell.position))
            if waiting and waiting[-1] == cell.position:
                fresh = _cell(prefix, cell, values[waiting.pop()], areas.get(cell.position))
                splice(cell.start, cell.end, fresh)
        row_end, empty_row = cell.end, not cell.column
    close_row(LAST_ROW + 1, data.end)
    return b"".join([*pieces, xml[copied:]])


def _in_place(
    xml: bytes, prefix: bytes, cells: list[FormulaCell], values: Mapping[Position, Any]
) -> bytes:
    """The commonest case, in which no cell has to be added."""
    pieces, copied = [], 0
    for cell in cells:
        fresh = _written(prefix, cell.tag, cell.element, values[cell.position])
        pieces += [xml[copied : cell.start], fresh]
        copied = cell.end
    return b"".join([*pieces, xml[copied:]])


def _cell(prefix: bytes, cell: Cell, value: Any, area: Area | None) -> bytes:
    found = FORMULA.search(cell.content)
    formula = found[0] if found else b""
    if area:
        formula = _AREA.sub(lambda match: match[1] + str(area).encode(), formula, count=1)
    return _written(prefix, cell.moved(address(*cell.position)), formula, value)


def _written(prefix: bytes, tag: bytes, formula: bytes, value: Any) -> bytes:
    if type(value) is float and not prefix and b"t" not in tag and b"vm" not in tag:
        return b"<c%s>%s<v>%s</v></c>" % (
            tag,
            formula,
            repr(value + 0.0).removesuffix(".0").encode(),
        )
    if isinstance(value, Unreadable):
        kind, text = b' t="e"', stored_error(value.error)
    elif isinstance(value, str):
        kind, text = b' t="str"', escape_text(value)
    elif isinstance(value, bool):
        kind, text = b' t="b"', str(int(value))
    else:
        kind, text = b"", repr(float(value or 0)).removesuffix(".0")
    stored = b"" if value is None else b"<%sv>%s</%sv>" % (prefix, text.encode(), prefix)
    tag = _ABOUT_THE_VALUE.sub(b"", tag) + kind
    return b"<%sc%s>%s%s</%sc>" % (prefix, tag, formula, stored, prefix)
