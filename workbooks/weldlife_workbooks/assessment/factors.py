"""The factors on a row's stress: from its cells and the title blocks, and in its result."""

from typing import Any

import numpy as np

from weldlife.assessment.factors import Factors
from weldlife.messages import joined, message, verbatim
from weldlife_workbooks.assessment import inputs
from weldlife_workbooks.tables.columns import STRESS_FACTOR
from weldlife_workbooks.tables.included import included_in
from weldlife_workbooks.tables.kinds.factors import FURTHER
from weldlife_workbooks.tables.table import Table

COLUMNS = {column.key: column for column in (STRESS_FACTOR, *FURTHER)}


def read(table: Table) -> dict[str, Any]:
    """Each factor, with NaN where it is not given."""
    each = {}
    for key, column in COLUMNS.items():
        counted = included_in(table, key, {"stress_range", *COLUMNS} - {key})
        table.note(
            counted,
            message(
                "factor-in-formula",
                "{column} feeds the formula of the stress or of another factor, so it is not "
                "applied again",
                column=column.header,
            ),
        )
        each[key] = inputs.read(table, key, may_multiply=column is STRESS_FACTOR, skip=counted)
    return each


def result_columns(factors: Factors) -> dict[str, Any]:
    """Blank for a row without a factor."""
    every = np.array(list(factors.each.values()))
    given = ~np.isnan(every).all(axis=0)
    rows = np.flatnonzero(given)
    _, first, which = np.unique(
        np.nan_to_num(every[:, rows]), axis=1, return_index=True, return_inverse=True
    )
    distinct = [_in_words(factors, i) for i in rows[first].tolist()]
    texts = [""] * len(given)
    for i, number in zip(rows.tolist(), which.ravel().tolist(), strict=True):
        texts[i] = distinct[number]
    return {"Total factor": np.where(given, factors.product, np.nan), "Factors": texts}


def _in_words(factors: Factors, i: int) -> str:
    named = (
        verbatim("{name} {value:g}", name=COLUMNS[key].header, value=value)
        for key, value in factors.of_row(i).items()
    )
    return joined(named, " × ")
