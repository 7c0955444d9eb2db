"""The templates' fonts, colours and page set-up."""

from typing import Any

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

NAVY = "1F3864"
_HAIR = Side("thin", "C9CED6")
_BOX = Border(left=_HAIR, right=_HAIR, top=_HAIR, bottom=_HAIR)


def _font(size: float = 10, colour: str = "000000", bold: bool = False) -> Font:
    return Font("Calibri", size, bold, color=colour)


def fill(colour: str) -> PatternFill:
    return PatternFill("solid", colour, colour)


TITLE = {"font": _font(16, NAVY, bold=True)}
HEADING = {"font": _font(11, NAVY, bold=True)}
PLAIN = {"font": _font(), "alignment": Alignment(vertical="center")}
PROSE = {"font": _font(9, "444444"), "alignment": Alignment(vertical="top", wrap_text=True)}
HEADER = {
    "font": _font(10, "FFFFFF", bold=True),
    "fill": fill(NAVY),
    "border": _BOX,
    "alignment": Alignment("center", "center", wrap_text=True),
}
COMPUTED_HEADER = HEADER | {"fill": fill("55637A")}
INPUT = PLAIN | {"font": _font(colour="0B3A9E"), "fill": fill("FFF9E0"), "border": _BOX}
COMPUTED = PLAIN | {"border": _BOX}
WRAPPED = COMPUTED | {"alignment": Alignment("center", "center", wrap_text=True)}
STATUS = COMPUTED | {"alignment": Alignment("center", "center")}
NOTE = COMPUTED | {
    "font": _font(8, "444444"),
    "alignment": Alignment(vertical="center", wrap_text=True),
}
WARNING = NOTE | {"font": _font(9, "C62828", bold=True)}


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


def new_sheet(book: Any, name: str) -> Any:
    sheet = book.create_sheet(name)
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = sheet.PAPERSIZE_A4, 0
    sheet.page_setup.orientation = "landscape"
    margins = sheet.page_margins
    margins.left, margins.right, margins.top, margins.bottom = 0.5, 0.5, 0.6, 0.8
    sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&F", "&P / &N"
    return sheet
