"""The table of WELD_SN_FIT.

Every curve and series gives the same rows in the same places, so that formulas can rely on them.
"""

import math
from dataclasses import astuple
from typing import Any

from weldlife import iiw
from weldlife.sn import censored, curves, fat_class
from weldlife.sn.series import Series
from weldlife.validity import Caution, Findings, NoSolutionError, doubt, extrapolated, flag
from weldlife_udfs.functions.specimens import Table, known, series_of

_DESIGN_LIVES = (100_000, 500_000, 2_000_000, 10_000_000)
_NO_CURVE = "one stress level gives no curve"


def rows(
    curve: str,
    survival: float,
    confidence: float,
    stress_ratio: float,
    endurance_limit: float | None,
    **given: Any,
) -> Table:
    """With failures at one stress level, only the rows that need no curve have values."""
    with Findings(strict=True) as about_series:
        series = series_of(given)
    with Findings(strict=True) as about_curve:
        fit = _fit(series, curve, confidence, endurance_limit)
    with Findings(strict=True) as about_class:
        supported = fat_class.supported_class(series, survival, confidence, stress_ratio)
    for findings in (about_series, about_curve, about_class):
        _pass_on(findings)
    if fit:
        parameters = _parameter_rows(fit, about_curve.notes)
        likelihood = _row(
            "Log-likelihood", fit.log_likelihood, f"of lg N on the {fit.curve.name} curve"
        )
    else:
        parameters = _one_level_rows(series, curve, confidence)
        likelihood = _row("Log-likelihood", math.nan, _NO_CURVE)
    return [
        ["Quantity", "Value", "Lower bound", "Upper bound", "Note"],
        *parameters,
        *(_stress_row(series, fit, cycles, survival) for cycles in _DESIGN_LIVES),
        _row("FAT, free slope", supported.free_slope, *about_class.notes),
        _row("FAT, slope 3", supported.slope_3),
        _row("FAT class", supported.standard, *about_series.notes, _class_note(series, supported)),
        _estimate_row("Slope m", supported.slope, "of the power curve" if fit else _NO_CURVE),
        _row("Failures", series.levels.counts.sum()),
        _row("Run-outs", series.counts[series.runout].sum()),
        likelihood,
    ]


def _fit(
    series: Series, curve: str, confidence: float, endurance_limit: float | None
) -> censored.CensoredFit | None:
    try:
        return censored.fit(series, curve, confidence, endurance_limit)
    except NoSolutionError:
        if series.has_one_level:
            return None
        raise


def _pass_on(findings: Findings) -> None:
    """State cautions again, for WELD_WHY, after they were recorded for a row's note."""
    for found in findings.cautions:
        if found.caution is Caution.DOUBT:
            doubt(True, found.argument, found.message)
        elif found.caution is Caution.EXTRAPOLATION:
            extrapolated(True, found.message)
        else:
            flag(True, found.message)


def _row(name: str, value: float, *notes: str) -> list[Any]:
    return _estimate_row(name, censored.Estimate(value), *notes)


def _estimate_row(name: str, estimate: censored.Estimate, *notes: str) -> list[Any]:
    return [name, *map(known, astuple(estimate)), "; ".join(notes)]


def _parameter_rows(fit: censored.CensoredFit, limit_notes: list[str]) -> Table:
    found = [] if "σR" in fit.estimates else [_row("σR", math.nan, "a power curve has none")]
    for name, estimate in fit.estimates.items():
        if name == "σR":
            found.append(_estimate_row(name, estimate, *limit_notes))
        elif math.isnan(estimate.low):
            found.append(_estimate_row(name, estimate, "the data set no bounds"))
        else:
            found.append(_estimate_row(name, estimate))
    return found


def _one_level_rows(series: Series, curve: str, confidence: float) -> Table:
    names = dict.fromkeys(["σR", *curves.parameter_names(curve)])
    held = censored.fit(series, "power", confidence, slope=iiw.SLOPE)
    return [
        *(_row(name, math.nan, _NO_CURVE) for name in names),
        _estimate_row("S lgN", held.estimates["S lgN"]),
    ]


def _stress_row(
    series: Series, fit: censored.CensoredFit | None, cycles: int, survival: float
) -> list[Any]:
    name = f"Stress at {cycles:,} cycles".replace(",", " ")
    if fit is None:
        return _row(name, math.nan, _NO_CURVE)
    with Findings(strict=True) as findings:
        stresses = censored.Estimate(fit.strength(cycles), fit.strength(cycles, survival))
    if cycles == iiw.REFERENCE_CYCLES:
        _pass_on(findings)
    notes = [f"median; design at {survival:.1%} survival"]
    if not series.cycles.min() <= cycles <= series.cycles.max():
        notes.append("extrapolated")
    return _estimate_row(name, stresses, *notes, *findings.notes)


def _class_note(series: Series, supported: fat_class.SupportedClass) -> str:
    if math.isnan(supported.free_slope) and not series.has_one_level:
        return "no class, because the free slope gives no design stress"
    if math.isnan(supported.standard):
        return "below class 36"
    if series.has_one_level:
        return "from slope 3 alone, rounded down; stresses must be ranges"
    return "the lower of the two, rounded down; stresses must be ranges"
