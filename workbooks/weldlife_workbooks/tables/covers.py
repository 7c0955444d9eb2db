"""What a sheet without tables says that the workbook's tables do not use."""

import re
from collections.abc import Iterator

from weldlife.messages import message
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.tables import captions, labels, titles
from weldlife_workbooks.tables.finder import Header, heads_results
from weldlife_workbooks.tables.numbers import is_figure
from weldlife_workbooks.tables.spelling import is_blank
from weldlife_workbooks.tables.titles import Place

_CELLS_IN_A_STATEMENT, _CELLS_IN_A_LIST = 2, 5
_OF_THE_WORKBOOK = re.compile(
    r"(?i)stress|\bunits?\b|cycles|\blives\b|dimensions|sizes|напряж|единиц|цикл|размеры"
)


def texts(cover: Sheet) -> list[Place]:
    """A cover's titles and labels, down to any table of the user's own or of our results."""
    rows = []
    for i, row in enumerate(cover.rows[: labels.ROWS_SEARCHED]):
        if heads_results(row) or _heads_a_list(cover, i):
            break
        rows.append(i)
    return titles.texts_in(cover, rows)


def doubts(header: Header, cover: Sheet) -> Iterator[Problem]:
    places = texts(cover)
    for given in labels.unused(header, cover, places):
        doubt = message(
            "table-label-on-cover",
            '"{label}" on the sheet {sheet} was not used. Give the table a column '
            "{column} or, if it does not apply, start this label with #",
            label=given.label.strip(),
            sheet=cover.name,
            column=given.heading.column.header,
        )
        yield Problem(cover.name, given.cell, doubt)
    statements = (_statement(cover, i) for i in dict.fromkeys(i for i, _ in places))
    of_units = [text for text in statements if _OF_THE_WORKBOOK.search(text)]
    for problem in captions.doubts_from(header, of_units):
        doubt = message(
            "table-caption-on-cover",
            "{doubt} (see the sheet {sheet})",
            doubt=problem.message,
            sheet=cover.name,
        )
        yield Problem(problem.sheet, problem.cell, doubt)


def _statement(cover: Sheet, i: int) -> str:
    """A row of words alone, such as "All stresses in ksi", or "Units" and then "ksi"."""
    cells = [cell for cell in cover.rows[i] if not is_blank(cell)]
    if len(cells) > _CELLS_IN_A_STATEMENT or any(map(is_figure, cells)):
        return ""
    return "" if cells[0].lstrip().startswith("#") else ": ".join(c.rstrip(": ") for c in cells)


def _heads_a_list(cover: Sheet, i: int) -> bool:
    """Whether a row of several texts stands over figures, and not over a label with its value."""
    filled = [j for j, cell in enumerate(cover.rows[i]) if not is_blank(cell)]
    if len(filled) < 2 or any(is_figure(cover.rows[i][j]) for j in filled):
        return False
    below = cover.rows[i + 1] if i + 1 < len(cover.rows) else []
    figures = [j for j in filled if below and is_figure(below[j])]
    return len(figures) >= 2 or len(filled) > _CELLS_IN_A_LIST
