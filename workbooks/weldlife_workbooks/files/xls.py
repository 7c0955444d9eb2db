"""Values of xls sheets. They are read by xlrd, which tells an error from a blank."""

import io
import struct
from typing import Any

import xlrd

from weldlife.messages import message
from weldlife_workbooks.files.addresses import Area
from weldlife_workbooks.files.problems import CutOffError, ProtectedError, WorkbookError
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.files.xlsb import error_cell

_BLANK = (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)


def read_sheets(data: bytes) -> list[Sheet]:
    # An encrypted xlsx travels in the same container as an xls.
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise ProtectedError
    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise ProtectedError from None
        raise WorkbookError(
            message(
                "file-damaged-xls",
                "the file is damaged or not a workbook: {detail}",
                detail=str(error),
            )
        ) from None
    except (xlrd.compdoc.CompDocError, struct.error, IndexError, AssertionError, ValueError):
        raise CutOffError from None
    sheets = []
    for source in book.sheets():
        cells = {
            (i + 1, j + 1): _value(cell, book.datemode)
            for i in range(source.nrows)
            for j, cell in enumerate(source.row(i))
            if cell.ctype not in _BLANK
        }
        sheet = Sheet.sparse(source.name, cells)
        sheet.merged = [
            Area(t + 1, left + 1, b, right) for t, b, left, right in source.merged_cells
        ]
        sheets.append(sheet)
    return sheets


def _value(cell: Any, datemode: int) -> Any:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(cell.value)
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_950_000:
        return xlrd.xldate_as_datetime(cell.value, datemode)
    return cell.value
