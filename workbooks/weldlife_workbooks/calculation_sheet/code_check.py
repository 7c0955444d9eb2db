"""One joint's damage on its code's curve, and the day on which that reaches its limit."""

import math

import numpy as np

from weldlife.assessment import ledger
from weldlife.iiw import REFERENCE_CYCLES
from weldlife.messages import joined, message
from weldlife.service.codes import CodeCurve
from weldlife_workbooks.calculation_sheet.joint import JointValues
from weldlife_workbooks.calculation_sheet.parts import MPA, Working, digits, disagreement, figure
from weldlife_workbooks.calculation_sheet.years_ahead import work_years_left

_MOMENT = 1e-5
"""Years."""
_DAMAGE = message("result-code-damage", "Code damage")


def work_code(work: Working, rows: JointValues, i: int) -> None:
    """Follows `work_load`, whose table has the columns Nc and n/Nc."""
    code = rows.results.code
    curve = next((curve for curve, named in rows.classes.curves.items() if named[i]), None)
    if curve is None or np.isnan(code.damage[i]):
        return
    title = message("calc-code-title", "Check on the curve {curve}", curve=curve.name)
    work.begin(title, _rule(curve))
    _strength(work, rows, i, curve)
    _damage(work, rows, i, curve)
    work.given(message("calc-allowed-damage", "Allowed damage"), "Da", code.allowed_damage[i])
    yearly = growth = 0.0
    if rows.timed[i]:
        now = rows.elapsed[i] + np.array([[0], [_MOMENT], [2 * _MOMENT]])
        yearly = float(np.diff(code.history[[i]].accumulated(now)[1:, 0])[0] / _MOMENT)
        growth = rows.growth(i)
    work_years_left(work, ("Dc", "Da", "dc"), yearly, growth, code.check[np.array([i])], rows.day)


def _rule(curve: CodeCurve) -> str:
    shape = curve.shape
    rule = message(
        "calc-code-rule",
        "Nc = {knee}·(Sd/Sc)^m, with m = {first:g} above Sd and m = {second:g} below it. Sc is "
        "the range with all factors but f3.",
        knee=figure(shape.knee),
        first=shape.slope,
        second=shape.slope_past_knee,
    )
    cut_off = message(
        "calc-code-cut-off",
        "A range with Nc above {cycles} does no damage.",
        cycles=figure(shape.cut_off),
    )
    return joined([rule, cut_off if math.isfinite(shape.cut_off) else ""], " ")


def _strength(work: Working, rows: JointValues, i: int, curve: CodeCurve) -> None:
    design, shape = float(rows.results.code.strength[i]), curve.shape
    gamma = float(np.nan_to_num(rows.number(i, "partial_factor"), nan=1))
    what = message("calc-code-strength", "Strength at 2·10⁶ cycles")
    work.given(what, "Δσc", curve.strength, MPA)
    work.given(message("column-partial-factor", "Partial factor"), "γMf", gamma)
    divisor, thicker = "{γMf}", curve.strength / gamma / design
    if not math.isclose(thicker, 1):
        formula = f"({{t}}/25)^{digits(curve.thickness_exponent)}"
        is_plain = math.isclose(thicker, (work.value("t") / 25) ** curve.thickness_exponent)
        what = message("calc-code-thickness", "The code's factor for thickness")
        work.step(what, "kt", formula if is_plain else "", thicker)
        divisor = "({γMf}·{kt})"
    work.step(
        message("calc-code-knee", "Design range at the knee"),
        "Sd",
        f"{{Δσc}}/{divisor}·(2·10⁶/{digits(shape.knee)})^(1/{digits(shape.slope)})",
        design * (REFERENCE_CYCLES / shape.knee) ** (1 / shape.slope),
        MPA,
    )


def _damage(work: Working, rows: JointValues, i: int, curve: CodeCurve) -> None:
    """Ends with Dc."""
    code, formula = rows.results.code, ""
    what = message("calc-code-sum", "Damage on this curve: the sum of n/Nc")
    if rows.changes(i) or rows.load.by_spectrum[i]:
        each = ledger.ledger_of(rows.results, np.array([i]))
        total = float((each.cycles / each.code_life).sum())
        if not rows.changes(i):
            yearly = message("calc-code-yearly", "Damage of one year: the sum of n/Nc")
            work.given(yearly, "dc", (each.cycles_per_year / each.code_life).sum())
            what, formula, total = _DAMAGE, "{dc}·{τ}", work.value("dc") * work.value("τ")
    else:
        stress, life, shape = float(rows.load.stress_range[i]), float(code.cycles[i]), curve.shape
        work.step(message("calc-range", "Stress range"), "Sc", "{k}·{Δσ}", stress, MPA)
        slope = shape.slope if stress >= work.value("Sd") else shape.slope_past_knee
        rule = f"{digits(shape.knee)}·({{Sd}}/{{Sc}})^{digits(slope)}"
        cycles = message("result-code-cycles", "Code cycles")
        work.step(cycles, "Nc", rule if math.isfinite(life) else "", life)
        count = rows.amount(i) if rows.timed[i] else float(rows.load.used[i])
        what, formula, total = _DAMAGE, f"{digits(count)}/{{Nc}}", count / life
    stated = float(code.damage[i])
    if rows.visits.of_groups(np.array([i])).repaired.any() and stated < total * (1 - 1e-6):
        work.step(what, "D0", formula, total)
        since = message("calc-code-repaired", "Of this, since the last repair of all its joints")
        work.given(since, "Dc", stated)
        return
    work.step(what, "Dc", formula, total)
    work.parts[-1].remarks += disagreement(total, stated)
