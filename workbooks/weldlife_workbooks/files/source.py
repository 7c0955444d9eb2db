"""Open an input by what it holds, whatever its name says."""

import struct
from dataclasses import dataclass
from pathlib import Path

from weldlife.messages import message
from weldlife_workbooks.files import delimited, ods, xlsb, xlsx
from weldlife_workbooks.files.package import Package
from weldlife_workbooks.files.problems import CutOffError, WorkbookError
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.files.workbook import Workbook, sheet_name


@dataclass
class Source:
    """`book` is None for a format whose values alone can be carried into the output."""

    sheets: list[Sheet]
    book: Workbook | None = None


def open_source(name: str, data: bytes) -> Source:
    path = Path(name)
    if not data:
        raise CutOffError
    try:
        if data.startswith(b"PK\x03\x04"):
            return _open_package(Package.unzip(data))
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            from weldlife_workbooks.files import xls

            return Source(xls.read_sheets(data))
    except (KeyError, IndexError, ValueError, struct.error) as error:
        raise WorkbookError(
            message("file-damaged-error", "the file is damaged ({detail})", detail=repr(error))
        ) from error
    if path.suffix.lower() in (".xlsx", ".xlsm"):
        raise WorkbookError(
            message(
                "file-misnamed",
                "the file is not an {suffix} workbook, despite its name",
                suffix=path.suffix[1:],
            )
        )
    if path.suffix.lower() in (".ods", ".xls", ".xlsb") and delimited.is_binary(data):
        raise WorkbookError(
            message(
                "file-damaged-workbook",
                "the file is damaged: it is not an {suffix} workbook, despite its name",
                suffix=path.suffix[1:],
            )
        )
    return Source([delimited.read_sheet(sheet_name(path.stem), data)])


def _open_package(package: Package) -> Source:
    if "mimetype" in package.parts:
        return Source(ods.read_sheets(package))
    if xlsb.WORKBOOK in package.parts:
        return Source(xlsb.read_sheets(package))
    book = Workbook(package)
    return Source(xlsx.read_sheets(book, book.worksheets), book)
