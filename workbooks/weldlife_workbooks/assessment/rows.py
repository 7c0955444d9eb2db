"""What the result tables with one row for each input row have in common."""

from datetime import date
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from weldlife import margins
from weldlife.assessment.checks import Check
from weldlife.messages import message
from weldlife.numerics import FloatArray
from weldlife.released import keep_names
from weldlife.service import dates
from weldlife_workbooks import results
from weldlife_workbooks.results import ResultKind, ResultTable
from weldlife_workbooks.tables.table import Table

keep_names(__name__)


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
    check = Check.of(
        np.broadcast_to(exceeds, table.size),
        incomplete=table.failed | table.doubted | np.asarray(incomplete),
        failed=table.failed & ~table.uncertain,
        judged=~table.failed & np.asarray(judged),
    )
    return by_check(kind, table, values, check)


def by_check(kind: ResultKind, table: Table, values: dict[str, Any], check: Check) -> ResultTable:
    shared = {
        "Sheet": table.sheet_names,
        "Row": table.row_numbers,
        "Exceeds": results.truths(check.exceeds, check.judged),
        "Status": check.status,
        "Note": values.get("Note") or table.notes(),
    }
    return kind.table(shared | values)


def due_columns(check: Check, on: date, warn_days: int) -> dict[str, Any]:
    due_dates, days_left = check.due_dates(on), check.days_left(on)
    return {
        "Due date": due_dates,
        "Days left": np.where([day is not None for day in due_dates], days_left, np.nan),
        "Due": dates.urgency(days_left, warn_days),
    }
