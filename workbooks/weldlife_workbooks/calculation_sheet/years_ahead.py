"""From an amount that grows, and its limit, to the years that are left and their last day."""

import math
from collections.abc import Sequence
from datetime import date

import numpy as np

from weldlife.assessment.checks import Check
from weldlife.messages import message
from weldlife_workbooks.calculation_sheet.parts import YEARS, Working, day_text


def work_years_left(
    work: Working, symbols: Sequence[str], yearly: float, growth: float, check: Check, day: date
) -> None:
    """`symbols` are those of the amount, of its limit and of its part of a year, which is `yearly`
    on the day judged and grows by the share `growth` a year. `check` has one element."""
    amount, limit, rate = symbols
    (years,), (due,) = check.years_left, check.due_day
    if np.isnan(years):
        return
    rest, formula = work.value(limit) - work.value(amount), ""
    if yearly > 0 and math.isclose(rest / yearly, years, rel_tol=5e-4):
        formula = f"({{{limit}}} − {{{amount}}})/{{{rate}}}"
    elif yearly > 0 and rest > 0 and growth > 0:
        pace = math.log1p(growth)
        if math.isclose(math.log1p(pace * rest / yearly) / pace, years, rel_tol=5e-4):
            formula = f"ln(1 + ln(1 + {{g}})·({{{limit}}} − {{{amount}}})/{{{rate}}})/ln(1 + {{g}})"
    what = message("calc-years-to-limit", "Years from the day judged to the limit")
    if formula:
        work.given(message("calc-yearly-now", "Added in a year, at today's load"), rate, yearly)
        if "{g}" in formula:
            work.given(message("calc-growth-now", "Growth of the load in a year"), "g", growth)
    elif np.isfinite(years):
        what = message(
            "calc-years-by-periods", "Years to the limit: the program sums the load by its periods"
        )
    work.step(what, "T", formula, years, YEARS)
    if not np.isnan(due):
        text = message(
            "calc-due-by-limit", "Due date by this limit: {day}.", day=day_text(due, day)
        )
        work.parts[-1].remarks.append(text)
