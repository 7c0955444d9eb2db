"""Rows that look like one joint's periods of load, but are assessed as separate joints."""

import re
from itertools import compress

import numpy as np

from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray, IntArray
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.tables.spelling import name_key

_PERIOD = re.compile(
    r"(?i)(?:(?:since|from|until|to|before|after|с|до|по|после) )?\b(?:19|20)\d\d\b(?: ?гг?\b)?|"
    r"(?:period|phase|период|этап) ?\w{1,3}\b"
)
_SEPARATE = message(
    "joint-periods-as-rows",
    "rows are separate joints, and one joint's periods of load are not added up. For one "
    "joint, give one row with its whole age. Put its periods in a Periods table, or give From "
    "and To in its Spectrum. For separate joints, give each its "
    "own name in Joint",
)


def doubt_periods(groups: Groups, factor: FloatArray) -> None:
    """Doubt the rows of a node with one name, class and count, but different loads and terms.

    Rows without a name must differ in their ages. `factor` multiplies the stress.
    """
    table = groups.table
    if groups.size == table.size:
        return
    classes: list[FloatArray | IntArray] = [
        np.nan_to_num(table.number(key)) for key in ("fat", "kx") if table.has(key).any()
    ]
    classes += [_numbered(table.names(key)) for key in ("detail", "curve") if table.has(key).any()]
    alike = _sets([groups.index, *classes, table.number("counts", 1)])
    # Only rows that are alike need their names compared, which is slow.
    shared, names = np.bincount(alike)[alike] > 1, table.names("joint")
    if not shared.any():
        return
    bare = {
        name: name_key(_PERIOD.sub("", name).strip(" -–,()"))
        for name in set(compress(names, shared))
    }
    same = _sets([alike, _numbered([bare.get(name, "") for name in names])])

    def differ(*columns: FloatArray | IntArray) -> BoolArray:
        least, greatest = np.full((2, len(columns), same.max() + 1), np.nan)
        for values, low, high in zip(columns, least, greatest, strict=True):
            np.fmin.at(low, same, values)
            np.fmax.at(high, same, values)
        return np.asarray((least < greatest).any(axis=0)[same])

    yearly = differ(_numbered(table.names("spectrum")), table.number("cycles_per_year"))
    ages = differ(table.number("years"), table.number("since"))
    terms = ages | table.given("joint") & (yearly | differ(table.number("cycles")))
    table.doubt_cells(
        terms & (yearly | differ(table.number("stress_range", 1) * factor)), "joint", _SEPARATE
    )


def _numbered(names: list[str]) -> IntArray:
    numbers = {name: number for number, name in enumerate(dict.fromkeys(names))}
    return np.fromiter(map(numbers.__getitem__, names), np.intp, len(names))


def _sets(columns: list[FloatArray | IntArray]) -> IntArray:
    """A number for each row, which it shares with the rows that are equal in all the columns."""
    numbers = np.zeros(len(columns[0]), np.intp)
    for values in columns:
        distinct, which = np.unique(values, return_inverse=True)
        numbers = np.unique(numbers * len(distinct) + which, return_inverse=True)[1]
    return numbers
