"""The templates' fonts, colours and page set-up."""

from collections.abc import Sequence
from copy import copy
from itertools import zip_longest
from typing import Any

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

from weldlife import __version__

VERSION = f"weldlife {__version__}"
NAVY, RED = "1F3864", "C62828"
_HAIR = Side("thin", "C9CED6")
_BOX = Border(left=_HAIR, right=_HAIR, top=_HAIR, bottom=_HAIR)


def _font(size: float = 10, colour: str = "000000", bold: bool = False) -> Font:
    return Font("Calibri", size, bold, color=colour)


def fill(colour: str) -> PatternFill:
    return PatternFill("solid", colour, colour)


TITLE = {"font": _font(16, NAVY, bold=True)}
HEADING = {"font": _font(11, NAVY, bold=True)}
PLAIN = {"font": _font(), "alignment": Alignment(vertical="center")}
PROSE = {"font": _font(10, "444444"), "alignment": Alignment(vertical="top", wrap_text=True)}
HEADER = {
    "font": _font(9, "FFFFFF", bold=True),
    "fill": fill(NAVY),
    "border": _BOX,
    "alignment": Alignment("center", "center", wrap_text=True),
}
COMPUTED_HEADER = HEADER | {"fill": fill("55637A")}
INPUT = PLAIN | {"font": _font(colour="0B3A9E"), "fill": fill("FFF9E0"), "border": _BOX}
WRAPPED_INPUT = INPUT | {"alignment": Alignment(vertical="center", wrap_text=True)}
UPRIGHT = {"alignment": Alignment("center", "center", text_rotation=90, wrap_text=True)}
COMPUTED = PLAIN | {"border": _BOX}
WRAPPED = COMPUTED | {"alignment": Alignment("center", "center", wrap_text=True)}
STATUS = COMPUTED | {"alignment": Alignment("center", "center")}
NOTE = COMPUTED | {
    "font": _font(9, "444444"),
    "alignment": Alignment(vertical="center", wrap_text=True),
}
LONG_NOTE = NOTE | {"alignment": Alignment(vertical="top", wrap_text=True)}
"""If it does not fit, its beginning shows, which has the gravest part."""
LABEL = NOTE | {"font": _font(9)}
STEP = COMPUTED | {"font": _font(9), "alignment": Alignment("right", "center")}
WARNING = NOTE | {"font": _font(9, RED, bold=True)}
ALERT = PLAIN | {"font": _font(12, RED, bold=True)}
VERDICT = NOTE | {"font": _font(12, bold=True), "fill": fill("EEF1F5")}


def put(
    sheet: Any,
    row: int,
    column: int,
    value: Any,
    look: dict[str, Any],
    number_format: str = "General",
) -> Any:
    cell = sheet.cell(row, column, value)
    for name, style in look.items():
        setattr(cell, name, style)
    cell.number_format = number_format
    return cell


def put_down(
    sheet: Any,
    rows: range,
    column: int,
    values: Sequence[Any],
    look: dict[str, Any],
    number_format: str = "General",
) -> None:
    """Cells of one look. Copying it is many times faster than setting it anew."""
    first = put(sheet, rows[0], column, None, look, number_format)
    for row, value in zip_longest(rows, values):
        sheet.cell(row, column, value)._style = copy(first._style)


def put_across(
    sheet: Any,
    row: int,
    first: int,
    last: int,
    value: Any,
    look: dict[str, Any],
    number_format: str = "General",
) -> Any:
    cell = put(sheet, row, first, value, look, number_format)
    if last > first:
        sheet.merge_cells(start_row=row, end_row=row, start_column=first, end_column=last)
    return cell


def keep_off_paper(sheet: Any) -> None:
    """A print area of one empty cell leaves the sheet out when the whole workbook is printed."""
    sheet.print_area = "ZZ1:ZZ1"


def new_sheet(book: Any, name: str) -> Any:
    sheet = book.create_sheet(name)
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = sheet.PAPERSIZE_A4, 0
    sheet.page_setup.orientation = "landscape"
    margins = sheet.page_margins
    margins.left, margins.right, margins.top, margins.bottom = 0.35, 0.35, 0.4, 0.55
    margins.footer = 0.25
    sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&F", "&P / &N"
    sheet.oddFooter.center.text = VERSION
    return sheet
