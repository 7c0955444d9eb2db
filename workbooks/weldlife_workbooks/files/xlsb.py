"""Values of xlsb sheets, read by calamine after a pass over the records for what it leaves out."""

import struct
from collections.abc import Iterator

from weldlife_workbooks.files.addresses import Area, Position
from weldlife_workbooks.files.package import Package
from weldlife_workbooks.files.problems import check_cells
from weldlife_workbooks.files.sheet import Sheet, Unreadable, closed_up
from weldlife_workbooks.files.xlsx import calamine_values

WORKBOOK = "xl/workbook.bin"
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
# Record numbers of [MS-XLSB].
_ROW, _SHEET, _MERGE = 0, 156, 176
_FILLED_CELLS, _ERROR_CELLS = range(2, 12), (3, 11)


def error_cell(code: int) -> Unreadable:
    """The error of a binary workbook's code; xls uses the same ones."""
    return Unreadable.of_error(ERRORS.get(code, "#N/A"))


def read_sheets(package: Package) -> list[Sheet]:
    links = {link.id: link for link in package.relationships(WORKBOOK)}
    book = package.parts[WORKBOOK]
    outlines = []
    for kind, start in _records(book):
        if kind == _SHEET:
            link_id, end = _text(book, start + 8)
            if links[link_id].kind == "worksheet":
                outlines.append(_close_up(package, links[link_id].part, _text(book, end)[0]))
    values = calamine_values(package, [sheet.name for sheet, _ in outlines])
    for (sheet, errors), rows in zip(outlines, values, strict=True):
        sheet.rows = rows
        sheet.row_numbers = sheet.row_numbers[: len(rows)]
        sheet.column_numbers = sheet.column_numbers[: len(rows[0]) if rows else 0]
        sheet.put(errors)
    return [sheet for sheet, _ in outlines]


def _close_up(package: Package, part: str, name: str) -> tuple[Sheet, dict[Position, Unreadable]]:
    """Renumber a sheet's rows and columns without their gaps; list its merges and errors."""
    data = bytearray(package.parts[part])
    row, rows, columns, errors, merged = 0, set(), set(), {}, []
    for kind, start in _records(data):
        if kind == _ROW:
            row = _number(data, start) + 1
        elif kind in _FILLED_CELLS:
            rows.add(row)
            columns.add(column := _number(data, start) + 1)
            if kind in _ERROR_CELLS:
                errors[row, column] = error_cell(data[start + 8])
        elif kind == _MERGE:
            top, bottom, left, right = (n + 1 for n in struct.unpack_from("<4I", data, start))
            merged.append(Area(top, left, bottom, right))
    sheet = Sheet(name, [], closed_up(rows), closed_up(columns), merged)
    check_cells(len(sheet.row_numbers) * len(sheet.column_numbers))
    down = {number - 1: i for i, number in enumerate(sheet.row_numbers)}
    across = {number - 1: j for j, number in enumerate(sheet.column_numbers)}
    for kind, start in _records(data):
        if kind == _ROW or kind in _FILLED_CELLS:
            index = (down if kind == _ROW else across).get(_number(data, start), 0)
            struct.pack_into("<I", data, start, index)
    package.parts[part] = bytes(data)
    return sheet, errors


def _records(data: bytes | bytearray) -> Iterator[tuple[int, int]]:
    """Each record's number and where its content starts."""
    at = 0
    while at < len(data):
        kind, at = _packed(data, at)
        size, at = _packed(data, at)
        yield kind, at
        at += size


def _packed(data: bytes | bytearray, at: int) -> tuple[int, int]:
    value = shift = 0
    while data[at] & 0x80:
        value |= (data[at] & 0x7F) << shift
        at, shift = at + 1, shift + 7
    return value | data[at] << shift, at + 1


def _number(data: bytes | bytearray, at: int) -> int:
    return int.from_bytes(data[at : at + 4], "little")


def _text(data: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * _number(data, at)
    return data[at + 4 : end].decode("utf-16-le"), end
