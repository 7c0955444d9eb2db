"""The factors on a row's stress. They multiply, and everything takes their product from here."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from weldlife.assessment.rows import Rows
from weldlife.messages import message
from weldlife.numerics import FloatArray, IntArray
from weldlife.validity import positive

KEYS = ("stress_factor", "scf", "misalignment_factor", "dynamic_factor", "load_factor")
_USUALLY_AT_MOST = {"scf": 30, "misalignment_factor": 3, "dynamic_factor": 3}
"""These only raise the stress, so they are also doubted below 1. The limits are ours."""


@dataclass(frozen=True)
class Factors:
    """`each` has an array for every one of `KEYS`, with NaN where that factor is not given."""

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


def checked(rows: Rows) -> Factors:
    each = {key: rows.stated(key) for key in KEYS}
    for key, values in each.items():
        if not rows.given(key).any():
            continue
        with rows.computing(~np.isnan(values)):
            positive(values, key, message("load-label-stress-factor", "the stress factor"))
        if most := _USUALLY_AT_MOST.get(key):
            unusual = message(
                "factor-unusual",
                "{column} multiplies the stress, and is usually from 1 to {most:g}. If this is "
                "something else, start its name with #",
                column=rows.reference(key),
                most=most,
            )
            rows.doubt((values < 1) | (values > most), key, unusual)
    return Factors(each)
