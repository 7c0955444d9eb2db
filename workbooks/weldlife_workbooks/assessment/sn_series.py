"""One test series analysed: its rows of the three result tables, and its chart."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from weldlife import iiw
from weldlife.messages import error_message, joined, message, verbatim
from weldlife.sn import censored, comparison, fat_class, gatts_methods
from weldlife.sn.gatts import unchecked_life
from weldlife.sn.series import Series
from weldlife.validity import Finding, Findings, MethodError, NoSolutionError
from weldlife_workbooks.results import Chart, Trace
from weldlife_workbooks.tables.kinds.tests import CURVE_RESULTS

Row = dict[str, Any]
_LEVELS_FOR_A_CURVE = 3
_FEWEST_FAILURES = 3


@dataclass
class Analysis:
    """`error` is what stopped the Gatts fit, or an option that cannot be used."""

    gatts: Row = field(default_factory=dict)
    curves: list[Row] = field(default_factory=list)
    design: Row = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    design_notes: list[str] = field(default_factory=list)
    error: MethodError | None = None
    fit: censored.CensoredFit | None = None
    doubts: list[Finding] = field(default_factory=list)
    lacks_curve: bool = False
    """Whether the levels are enough for a FAT at slope 3, but too few for the Gatts curve."""
    lacks_design: bool = False
    """Whether a fit of the design row failed."""

    @contextmanager
    def attempting(self, notes: list[str], needed: bool = False) -> Iterator[None]:
        try:
            with Findings(strict=True) as findings:
                yield
            doubted = {doubt.message for doubt in findings.doubts}
            notes += [note for note in findings.notes if note not in doubted]
            self.doubts += findings.doubts
        except MethodError as error:
            notes.append(error_message(error))
            if needed or not isinstance(error, NoSolutionError):
                self.error = self.error or error


def analyse(series: Series, options: Row, ranges: bool) -> Analysis:
    """`options` has those of the series' own columns that are not blank. `ranges` is false if
    the header says that the stresses are maxima or amplitudes."""
    found, limit = Analysis(), options.get("endurance_limit")
    with found.attempting(found.notes, needed=True):
        method = options.get("method", "least-squares")
        found.gatts = asdict(gatts_methods.fit(series, limit, options.get("one_minus_c"), method))
    with found.attempting([]):
        entries = comparison.compare(series)
        found.curves = [_curve_row(entry) for entry in entries]
        scored = [entry for entry in entries if not np.isnan(entry.aicc)]
        found.gatts["best"] = min(scored, key=lambda entry: entry.aicc).name if scored else ""
    survival, confidence = options.get("survival", 0.95), options.get("confidence", 0.95)
    found.design = {"survival": survival, "confidence": confidence}
    with found.attempting(found.design_notes):
        curve = options.get("curve", "gatts")
        fit = censored.fit(series, curve, confidence, None if curve == "power" else limit)
        bounds = fit.estimates.get("σR", censored.Estimate(np.nan))
        found.design |= asdict(bounds) | {
            "curve": fit.curve.name,
            "s_lg_n": fit.s_lg_n,
            "median": fit.strength(iiw.REFERENCE_CYCLES),
            "design": fit.strength(iiw.REFERENCE_CYCLES, survival),
        }
        found.fit = fit
    if ranges:
        _add_fat(found, series, options)
    else:
        found.design_notes.append(
            message("series-no-ranges", "no FAT: it needs stress ranges, not maxima or amplitudes")
        )
    has_fat = bool(np.isfinite(found.design.get("slope_3", np.nan)))
    found.lacks_design = found.fit is None or (ranges and not has_fat)
    unsolved = isinstance(found.error, NoSolutionError)
    enough = series.counts[~series.runout].sum() >= _FEWEST_FAILURES
    if unsolved and has_fat and enough and len(series.levels.stress) < _LEVELS_FOR_A_CURVE:
        found.error, found.lacks_curve = None, True
        found.notes.append(
            message("series-one-level", "FAT at slope 3 needs one level only: see Design results")
        )
    return found


def _add_fat(found: Analysis, series: Series, options: Row) -> None:
    survival, confidence = found.design["survival"], found.design["confidence"]
    with found.attempting(found.design_notes):
        ratio = options.get("stress_ratio", iiw.AS_WELDED_RATIO)
        supported = fat_class.supported_class(series, survival, confidence, ratio)
        found.design |= {
            "free_slope": supported.free_slope,
            "slope": supported.slope.value,
            "slope_3": supported.slope_3,
            "standard": supported.standard,
        }
        if "stress_ratio" in options:
            found.design_notes.append(
                message("series-as-ranges", "FAT takes the stresses as ranges")
            )
        else:
            found.design_notes.append(
                message("series-as-ranges-welded", "FAT takes the stresses as ranges at R = 0.5")
            )


def _curve_row(entry: comparison.Entry) -> Row:
    named = entry.curve.parameters() if entry.curve else {}
    others = joined(
        (
            verbatim("{name} = {value:.6g}", name=name, value=value)
            for name, value in named.items()
            if name != "σR"
        ),
        ", ",
    )
    return {
        "curve": entry.name,
        "s_lg_n": entry.s_lg_n,
        "aicc": entry.aicc,
        "endurance_limit": float(named.get("σR", np.nan)),
        "parameters": others,
        "note": entry.note,
    }


def chart(name: str, series: Series, found: Analysis) -> Chart:
    stress = np.geomspace(0.7 * series.stress.min(), 1.05 * series.stress.max(), 60)
    longest, shortest = 5 * series.cycles.max(), series.cycles.min() / 5
    curves: dict[tuple[str, str], Any] = {}
    if found.fit:
        survival = found.design["survival"]
        name_of_curve = CURVE_RESULTS.by_key["Curve"].words[found.fit.curve.name]
        curves[message("chart-median", "{curve}, median", curve=name_of_curve), "line"] = (
            found.fit.curve.life(stress)
        )
        curves[message("chart-design", "design, {survival:.1%}", survival=survival), "dashes"] = (
            found.fit.design_life(stress, survival)
        )
    elif "k" in found.gatts:
        limit, k = found.gatts["endurance_limit"], found.gatts["k"]
        curves[message("curve-gatts", "Gatts"), "line"] = unchecked_life(
            stress, limit, 1 / found.gatts["one_minus_c"], k
        )
    traces = [
        Trace.of(*key, np.where((lives < longest) & (lives > shortest), lives, np.nan), stress)
        for key, lives in curves.items()
    ]
    for label, mark, rows in (
        (message("chart-failed", "failed"), "dots", ~series.runout),
        (message("chart-run-out", "run-out"), "rings", series.runout),
    ):
        traces.append(Trace.of(label, mark, series.cycles[rows][:200], series.stress[rows][:200]))
    return Chart(
        "Test series",
        name,
        message("chart-cycles", "Cycles"),
        message("chart-stress", "Stress, MPa"),
        traces,
        log_x=True,
    )
