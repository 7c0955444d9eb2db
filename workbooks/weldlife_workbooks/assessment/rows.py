"""What the result tables with one row for each input row have in common."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from weldlife import margins
from weldlife.messages import message
from weldlife.numerics import FloatArray
from weldlife_workbooks import results
from weldlife_workbooks.results import ResultKind, ResultTable
from weldlife_workbooks.tables.table import Table


def margin(table: Table, limit: FloatArray) -> FloatArray:
    """A limit amplitude over the acting one, where that is given."""
    given = table.given("stress_amplitude")
    table.note(
        ~given, message("margin-no-amplitude", "no stress amplitude is given, so nothing is judged")
    )
    with table.computing(given):
        return margins.margin(limit, table.number("stress_amplitude"))


def by_row(
    kind: ResultKind,
    table: Table,
    values: dict[str, Any],
    exceeds: ArrayLike,
    incomplete: ArrayLike = False,
    judged: ArrayLike = True,
) -> ResultTable:
    """A result for each input row. `values` lacks the columns that all such tables share.

    `exceeds` holds for a failed row too, if what is known of it is past its limit already.
    `judged` is false for a row that has no limit, or no value to compare with it.
    """
    error = table.failed & ~table.uncertain
    unsure = table.failed | table.doubted | np.asarray(incomplete)
    shared = {
        "Sheet": table.sheet_names,
        "Row": table.row_numbers,
        "Exceeds": results.truths(exceeds, ~table.failed & np.asarray(judged)),
        "Status": results.statuses(error, unsure, exceeds),
        "Note": table.notes(),
    }
    return kind.table(shared | values)
