"""The templates' sheet with the catalogue of details, which also feeds the drop-down lists."""

import math
from pathlib import Path
from typing import Any

from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment
from openpyxl.worksheet.pagebreak import Break

from weldlife.details.declaration import Detail
from weldlife.messages import joined, message
from weldlife_workbooks.files.addresses import Area, column_letters
from weldlife_workbooks.templates import looks
from weldlife_workbooks.templates.addresses import Addresses
from weldlife_workbooks.templates.catalogue import drawing, texts
from weldlife_workbooks.templates.catalogue.sketches import PICTURES

NAMES = "detail_names"
_SHEET = message("template-sheet-details", "#Details")
_WIDTHS = (44, 33, 56, 28, 18)
_HEADER_ROW = 4
_SCALE = 0.8
_LINE, _SKETCH, _PAGE = 13.5, 108, 640
"""Heights in points."""
_TEXT = looks.COMPUTED | {"alignment": Alignment(vertical="center", wrap_text=True)}


class _Png(Image):  # type: ignore[misc]
    """A picture of known size. openpyxl's own class needs Pillow to measure it."""

    def __init__(self, path: Path) -> None:
        self.ref, self.format = path, "png"
        self.width, self.height = _SCALE * drawing.WIDTH, _SCALE * drawing.HEIGHT

    def _data(self) -> bytes:
        return bytes(self.ref.read_bytes())


def write(book: Any, names: Addresses) -> None:
    language = names.language
    sheet = looks.new_sheet(book, _SHEET.of(language))
    looks.keep_off_paper(sheet)
    _write_head(sheet, language)
    row, on_page = _HEADER_ROW + 1, 0.0
    for family, title in texts.FAMILIES.items():
        details = texts.members(family)
        heights = [_height(detail, language) for detail in details]
        spare = max(_SKETCH - sum(heights), 0) / len(heights)
        heights = [height + spare for height in heights]
        on_page += sum(heights) + 2 * _LINE
        if on_page > _PAGE:
            sheet.row_breaks.append(Break(row - 1))
            on_page = sum(heights) + 2 * _LINE
        looks.put_across(sheet, row, 1, len(_WIDTHS), title.of(language), looks.HEADING)
        sheet.row_dimensions[row].height = 2 * _LINE
        sheet.add_image(_Png(PICTURES / f"{family}.png"), f"A{row + 1}")
        for number, (detail, height) in enumerate(zip(details, heights, strict=True), row + 1):
            _write_detail(sheet, number, detail, language)
            sheet.row_dimensions[number].height = height
        row += len(details) + 1
    _write_names(sheet, names)


def _write_head(sheet: Any, language: str) -> None:
    for column, width in enumerate(_WIDTHS, 1):
        sheet.column_dimensions[column_letters(column)].width = width
    looks.put(sheet, 1, 1, texts.TITLE.of(language), looks.TITLE)
    looks.put_across(sheet, 2, 1, len(_WIDTHS), texts.CONFIRM.of(language), looks.WARNING)
    looks.put_across(sheet, 3, 1, len(_WIDTHS), texts.LEGEND.of(language), looks.PROSE)
    for row in (2, _HEADER_ROW):
        sheet.row_dimensions[row].height = 30
    looks.put(sheet, _HEADER_ROW, 1, None, looks.HEADER)
    name, _key, *others = texts.HEADERS
    for column, header in enumerate((name, *others), 2):
        looks.put(sheet, _HEADER_ROW, column, header.of(language), looks.HEADER)
    sheet.print_title_rows = f"{_HEADER_ROW}:{_HEADER_ROW}"


def _write_detail(sheet: Any, row: int, detail: Detail, language: str) -> None:
    cells = (
        detail.name.of(language),
        detail.about.of(language),
        joined(texts.classes(detail), "\n").of(language),
        texts.sources(detail).of(language),
    )
    for column, text in enumerate(cells, 2):
        looks.put(sheet, row, column, text, _TEXT)


def _height(detail: Detail, language: str) -> float:
    prose_lines = math.ceil(len(detail.about.of(language)) / _WIDTHS[2])
    return _LINE * max(prose_lines, len(texts.classes(detail)), 2) + 3


def _write_names(sheet: Any, names: Addresses) -> None:
    """A hidden column with no gaps, as a drop-down list needs."""
    column = len(_WIDTHS) + 2
    details = [detail for family in texts.FAMILIES for detail in texts.members(family)]
    for row, detail in enumerate(details, 1):
        sheet.cell(row, column, detail.name.of(names.language))
    sheet.column_dimensions[column_letters(column)].hidden = True
    names.name(NAMES, sheet.title, Area(1, column, len(details), column))
