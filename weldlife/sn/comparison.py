"""Rank the four S-N curves on one series (Gatts method, table 7)."""

import math
from dataclasses import dataclass

import numpy as np

from weldlife.messages import error_message, joined, message
from weldlife.numerics import floats
from weldlife.sn import least_squares, through_levels
from weldlife.sn.curves import LIMIT_CURVES, Curve, LimitCurve, Power
from weldlife.sn.series import LN10, Levels, Series
from weldlife.validity import Findings, NoSolutionError, flag, require

__all__ = ["METHODS", "Entry", "aicc", "compare", "fit_power"]

METHODS = ("least-squares", "paper")
_UNKNOWN_METHOD = message(
    "method-unknown", "the method must be one of {methods}", methods=", ".join(METHODS)
)


@dataclass(frozen=True)
class Entry:
    """`curve` is None where the series cannot fix it, and `note` then says why."""

    name: str
    curve: Curve | None
    s_lg_n: float
    aicc: float
    note: str


def compare(series: Series, method: str = "least-squares") -> list[Entry]:
    """The four S-N curves fitted to one series, the least scatter first.

    The scatter is S_lgN = √(Σ(lg N − lg N̂)²/n).

    Source: Gatts method, table 7. The `least-squares` method is ours.
    Range: failures at two or more stress levels, and three for a curve with an endurance limit.
        Run-outs are left out.

    Args:
        series: the specimens, from `Series.of`.
        method: "least-squares", or "paper", which lays each curve with an endurance limit through
            the highest and the lowest level, and searches σR alone.
    """
    require(method in METHODS, "method", _UNKNOWN_METHOD)
    levels = series.levels
    entries = [_entry(series, Power.name, fit_power(levels), [])]
    for family in LIMIT_CURVES.values():
        try:
            with Findings(strict=True) as findings:
                curve = _fit(family, levels, method)
            entries.append(_entry(series, family.name, curve, findings.notes))
        except NoSolutionError as error:
            entries.append(Entry(family.name, None, math.nan, math.nan, error_message(error)))
    series.flag_unused_data()
    flag(
        series.hides_scatter,
        message("fit-aicc-needs-scatter", "AICc needs single specimens, or S within"),
    )
    return sorted(entries, key=lambda entry: entry.s_lg_n if entry.curve else math.inf)


def fit_power(levels: Levels) -> Power:
    """Power curve lg N = a − m·lg σ, by least squares in lg N.

    Source: Gatts method, table 7.
    Range: failures at two or more stress levels.

    Args:
        levels: the failures by stress level.
    """
    levels.require_curve(2)
    x, y = np.log10(levels.stress), levels.log_life / LN10
    centred = x - x @ levels.weights
    m = -(centred * y) @ levels.weights / (centred**2 @ levels.weights)
    return Power(floats((y + m * x) @ levels.weights), floats(m))


def aicc(s_lg_n: float, specimens: float, parameters: int) -> float:
    """Akaike's criterion for small samples. A lower value is better.

    AICc = n·ln S² + 2k·n/(n − k − 1), where k counts the curve's parameters and the scatter.

    Source: Akaike's information criterion, with the usual correction for small samples.
    Range: n above k + 1, and S above zero; otherwise the result is NaN.

    Args:
        s_lg_n: scatter S of lg N about the curve.
        specimens: number n of failed specimens.
        parameters: number of parameters of the curve.

    >>> aicc(1, 12, 3)
    13.714285714285714
    """
    k = parameters + 1
    if specimens <= k + 1 or s_lg_n <= 0:
        return math.nan
    return specimens * math.log(s_lg_n**2) + 2 * k * specimens / (specimens - k - 1)


def _fit(family: type[LimitCurve], levels: Levels, method: str) -> LimitCurve:
    if method != "paper":
        return least_squares.fit_limit_curve(family, levels)
    levels.require_curve(3)
    curves = through_levels.searched(family, levels, np.array([[0, len(levels.stress) - 1]]))
    if not np.isfinite(through_levels.misfits(curves, levels)[0]):
        raise NoSolutionError(
            message(
                "fit-none-through-ends",
                "no such curve passes through the highest and the lowest level",
            )
        )
    least_squares.flag_limit_on_bound(float(curves.endurance_limit[0]), levels.stress[-1])
    return family(curves.endurance_limit[0], curves.p[0], curves.q[0])


def _entry(series: Series, name: str, curve: Curve, notes: list[str]) -> Entry:
    levels = series.levels
    scatter = float(levels.scatter(levels.misfit(np.log(curve.life(levels.stress)))))
    score = aicc(scatter, float(levels.counts.sum()), len(curve.parameters()))
    return Entry(name, curve, scatter, math.nan if series.hides_scatter else score, joined(notes))
