"""The cells whose value the user's formulas have already put into other columns of a row."""

from collections.abc import Collection

import numpy as np

from weldlife.numerics import BoolArray
from weldlife_workbooks.files.addresses import position
from weldlife_workbooks.tables.table import Table
from weldlife_workbooks.tables.working import Working


def included_in(table: Table, key: str, targets: Collection[str]) -> BoolArray:
    """The rows with a formula in one of `targets`, whose `key` feeds those columns.

    A row's own cell is judged, or else the values that title blocks give it.
    """
    found, own = np.zeros(table.size, bool), table.given(key)
    for part, header in enumerate(table.headers):
        sheet = header.sheet
        titles = [(v.sheet, position(v.cell)) for v in header.title_values if v.column.key == key]
        if not sheet.links or not (titles or key in header.claims):
            continue
        places = {k: sheet.column_numbers[c[0][0].column] for k, c in header.claims.items()}
        columns = [places[target] for target in targets if target in places]
        members = np.flatnonzero(table.part == part)
        rows = table.row_numbers[members].astype(int).tolist()
        working = Working(sheet.links, {(sheet.name, column): rows for column in columns})
        from_titles = [Working(sheet.links, {(at, cell[1]): [cell[0]]}) for at, cell in titles]
        for i, row in zip(members.tolist(), rows, strict=True):
            cells = [(sheet.name, (row, column)) for column in columns]
            if not own[i]:
                fed = [any(title.follows(*cell) for cell in cells) for title in from_titles]
                found[i] = bool(fed) and all(fed)
            elif any(working.is_formula(*cell) for cell in cells):
                found[i] = working.feeds(sheet.name, (row, places[key]))
    return found
