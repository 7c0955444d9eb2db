"""The table of WELD_SN_FIT.

Every curve and series gives the same rows in the same places, so that formulas can rely on them.
"""

import math
from dataclasses import astuple
from typing import Any

from weldlife import iiw
from weldlife.messages import joined, message
from weldlife.sn import censored, curves, fat_class
from weldlife.sn.series import Series
from weldlife.validity import Caution, Findings, NoSolutionError, doubt, extrapolated, flag
from weldlife_udfs.functions.specimens import Table, known, series_of

_DESIGN_LIVES = (100_000, 500_000, 2_000_000, 10_000_000)
_NO_CURVE = message("fit-no-curve", "one stress level gives no curve")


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
            message("fit-row-likelihood", "Log-likelihood"),
            fit.log_likelihood,
            message(
                "fit-likelihood-of",
                "of lg N on the {curve} curve",
                curve=curves.WORDS[fit.curve.name],
            ),
        )
    else:
        parameters = _one_level_rows(series, curve, confidence)
        likelihood = _row(message("fit-row-likelihood", "Log-likelihood"), math.nan, _NO_CURVE)
    return [
        [
            message("heading-quantity", "Quantity"),
            message("heading-value", "Value"),
            message("heading-lower-bound", "Lower bound"),
            message("heading-upper-bound", "Upper bound"),
            message("heading-note", "Note"),
        ],
        *parameters,
        *(_stress_row(series, fit, cycles, survival) for cycles in _DESIGN_LIVES),
        _row(
            message("fit-row-free-slope", "FAT, free slope"),
            supported.free_slope,
            *about_class.notes,
        ),
        _row(message("fit-row-slope-3", "FAT, slope 3"), supported.slope_3),
        _row(
            message("fit-row-class", "FAT class"),
            supported.standard,
            *about_series.notes,
            _class_note(series, supported),
        ),
        _estimate_row(
            message("fit-row-slope", "Slope m"),
            supported.slope,
            message("fit-of-power-curve", "of the power curve") if fit else _NO_CURVE,
        ),
        _row(message("fit-row-failures", "Failures"), series.levels.counts.sum()),
        _row(message("fit-row-run-outs", "Run-outs"), series.counts[series.runout].sum()),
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
    return [name, *map(known, astuple(estimate)), joined(notes)]


def _parameter_rows(fit: censored.CensoredFit, limit_notes: list[str]) -> Table:
    found = (
        []
        if "σR" in fit.estimates
        else [_row("σR", math.nan, message("fit-power-has-none", "a power curve has none"))]
    )
    for name, estimate in fit.estimates.items():
        if name == "σR":
            found.append(_estimate_row(name, estimate, *limit_notes))
        elif math.isnan(estimate.low):
            found.append(
                _estimate_row(name, estimate, message("fit-no-bounds", "the data set no bounds"))
            )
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
    grouped = f"{cycles:,}".replace(",", " ")
    name = message("fit-row-stress", "Stress at {cycles} cycles", cycles=grouped)
    if fit is None:
        return _row(name, math.nan, _NO_CURVE)
    with Findings(strict=True) as findings:
        stresses = censored.Estimate(fit.strength(cycles), fit.strength(cycles, survival))
    if cycles == iiw.REFERENCE_CYCLES:
        _pass_on(findings)
    notes = [
        message(
            "fit-median-and-design", "median; design at {survival:.1%} survival", survival=survival
        )
    ]
    if not series.cycles.min() <= cycles <= series.cycles.max():
        notes.append(message("fit-extrapolated", "extrapolated"))
    return _estimate_row(name, stresses, *notes, *findings.notes)


def _class_note(series: Series, supported: fat_class.SupportedClass) -> str:
    if math.isnan(supported.free_slope) and not series.has_one_level:
        return message("fit-no-class", "no class, because the free slope gives no design stress")
    if math.isnan(supported.standard):
        return message("fit-below-classes", "below class 36")
    if series.has_one_level:
        return message(
            "fit-class-by-slope-3", "from slope 3 alone, rounded down; stresses must be ranges"
        )
    return message("fit-class-lower", "the lower of the two, rounded down; stresses must be ranges")
