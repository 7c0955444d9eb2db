"""Units that a caption names, and a table's headers do not."""

from collections.abc import Iterator

from weldlife_workbooks.problems import Problem
from weldlife_workbooks.tables.finder import Header
from weldlife_workbooks.tables.spelling import bare_words
from weldlife_workbooks.tables.units import STRESS

_LONGEST_UNIT = 3


def doubts(header: Header, rows: range) -> Iterator[Problem]:
    """`rows` are those above the sheet's tables."""
    sheet = header.sheet
    captions = [cell for i in rows for cell in sheet.rows[i] if cell and isinstance(cell, str)]
    foreign = next(filter(_names_another_stress_unit, [*captions, *sheet.format_texts]), None)
    for (head, heading), *_ in header.claims.values() if foreign else ():
        column = heading.column
        if column.quantity is STRESS and heading.factor is None and column.key != "fat":
            message = f'"{head.text}" was read in MPa, but a caption or format says "{foreign}": '
            yield header.problem(head, message + "put the unit in the header")


def _names_another_stress_unit(text: str) -> bool:
    """Other than as the unit of a number, as in "pressure 10 psi". "ПА" may be many things."""
    tokens = bare_words(text)
    return any(
        STRESS.factor(tokens[start : start + length]) not in (None, 1, 1e-6)
        for start in range(len(tokens))
        if not (start and tokens[start - 1].isdigit())
        for length in range(1, _LONGEST_UNIT + 1)
    )
