"""The factors on a row's stress. They multiply, and every assessment takes their product here."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from weldlife.messages import joined, message, verbatim
from weldlife.numerics import FloatArray, IntArray
from weldlife.validity import positive
from weldlife_workbooks.assessment import inputs
from weldlife_workbooks.tables.columns import STRESS_FACTOR
from weldlife_workbooks.tables.included import included_in
from weldlife_workbooks.tables.kinds.factors import FURTHER
from weldlife_workbooks.tables.table import Table

COLUMNS = {column.key: column for column in (STRESS_FACTOR, *FURTHER)}
_USUALLY_AT_MOST = {"scf": 30, "misalignment_factor": 3, "dynamic_factor": 3}
"""These only raise the stress, so they are also doubted below 1. The limits are ours."""


@dataclass(frozen=True)
class Factors:
    """`each` has an array for every key of `COLUMNS`, with NaN where that factor is not given."""

    each: Mapping[str, FloatArray]

    def __getitem__(self, rows: IntArray) -> "Factors":
        return Factors({key: values[rows] for key, values in self.each.items()})

    @cached_property
    def product(self) -> FloatArray:
        every = np.array(list(self.each.values()))
        return np.asarray(np.where(np.isnan(every), 1, every).prod(axis=0))

    def of_row(self, i: int) -> dict[str, float]:
        """The factors that are given."""
        return {key: float(v[i]) for key, v in self.each.items() if not np.isnan(v[i])}

    def result_columns(self) -> dict[str, Any]:
        """Blank for a row without a factor."""
        every = np.array(list(self.each.values()))
        given = ~np.isnan(every).all(axis=0)
        rows = np.flatnonzero(given)
        _, first, which = np.unique(
            np.nan_to_num(every[:, rows]), axis=1, return_index=True, return_inverse=True
        )
        distinct = [self._in_words(i) for i in rows[first].tolist()]
        texts = [""] * len(given)
        for i, number in zip(rows.tolist(), which.ravel().tolist(), strict=True):
            texts[i] = distinct[number]
        return {"Total factor": np.where(given, self.product, np.nan), "Factors": texts}

    def _in_words(self, i: int) -> str:
        named = (
            verbatim("{name} {value:g}", name=COLUMNS[key].header, value=value)
            for key, value in self.of_row(i).items()
        )
        return joined(named, " × ")


def read(table: Table) -> Factors:
    """From the rows' cells and the title blocks. The table gets the faults, doubts and notes."""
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
        given = inputs.read(table, key, may_multiply=column is STRESS_FACTOR, skip=counted)
        values = each[key] = given.values
        with table.computing(~np.isnan(values)):
            positive(values, key, message("load-label-stress-factor", "the stress factor"))
        if most := _USUALLY_AT_MOST.get(key):
            unusual = message(
                "factor-unusual",
                "{column} multiplies the stress, and is usually from 1 to {most:g}. If this is "
                "something else, start its name with #",
                column=column.header,
                most=most,
            )
            given.doubt((values < 1) | (values > most), unusual)
    return Factors(each)
