"""S-N curves from fatigue tests."""

import math
from dataclasses import astuple
from typing import Any

from weldlife import iiw
from weldlife.sn import comparison, curves, gatts, gatts_methods
from weldlife.sn.series import Series
from weldlife.validity import Findings, NoSolutionError, flag, require
from weldlife_udfs.declaration import Argument, Function, Gives, Holds, Takes

STRESS = Argument("stress", "Stress of each specimen or level", "MPa", takes=Takes.COLUMN)
CYCLES = Argument(
    "cycles", "Life of each specimen, or the mean (in lg N) of each level", takes=Takes.COLUMN
)
COUNTS = Argument("counts", "Specimens in each row", takes=Takes.COLUMN).or_else(1)
KNOWN_LIMIT = Argument("endurance_limit", "Endurance limit σR, if known", "MPa").or_else(None)
KNOWN_C = Argument("one_minus_c", "Parameter 1 − C, if known").or_else(None)
METHOD = Argument("method", ", ".join(gatts_methods.METHODS), holds=Holds.WORD)
S_WITHIN = Argument("s_within", "Scatter of lg N within levels, for level means").or_else(None)
CURVE = (
    Argument("endurance_limit", "Endurance limit σR", "MPa"),
    Argument("one_minus_c", "Parameter 1 − C"),
    Argument("k", "Parameter K"),
)
RUNOUTS = Argument(
    "runouts",
    "1, TRUE or yes for a specimen that did not fail",
    holds=Holds.MARK,
    takes=Takes.COLUMN,
).or_else(0)
FAMILY = Argument("curve", ", ".join(curves.NAMES), holds=Holds.WORD).or_else("gatts")
SURVIVAL = Argument("survival", "Survival probability of the design curve").or_else(0.95)
CONFIDENCE = Argument(
    "confidence", "Confidence: two-sided for bounds, one-sided for the design curve"
).or_else(0.95)
WELDED_LEVELS = ([[160], [140], [120], [100]], [[67393], [147570], [289109], [1014613]])
# Made up, to show a run-out.
SPECIMENS = (
    [[stress] for stress in (200, 200, 160, 160, 130, 130, 110, 110, 100, 100)],
    [[1000 * life] for life in (52, 71, 118, 166, 290, 410, 790, 1250, 2100, 5000)],
    [[0]] * 9 + [[1]],
)
_SERIES = ("stress", "cycles", "counts", "runouts", "s_within")
_DESIGN_LIVES = (100_000, 500_000, 2_000_000, 10_000_000)
_PARAMETERS = (("σR",), ("K", "A", "a"), ("1 − C", "B", "σп", "m"))
_UNBOUNDED = "the data set no bounds"
Table = list[list[Any]]


def _series(given: dict[str, Any]) -> Series:
    """Takes the series' own arguments out of those given."""
    return Series.of(*(given.pop(name) for name in _SERIES))


def _known(value: float) -> float | None:
    return None if math.isnan(value) else value


def _gatts_fit(**given: Any) -> tuple[float, ...]:
    return astuple(gatts_methods.fit(_series(given), **given))


def _gatts_table(method: str | None, **given: Any) -> Table:
    usual = "three-level" if given["endurance_limit"] is None else "two-level"
    method = method or (usual if given["one_minus_c"] is None else "fixed-c")
    found = gatts_methods.candidates(_series(given), method=method, **given)
    rows: Table = [["Levels", "σR", "1 − C", "K", "S lgN", "Note"]]
    for label, numbers in zip(found.labels, found.rows.tolist(), strict=True):
        usable = numbers[3] < math.inf
        rows.append([label, *numbers, ""] if usable else [label, *[""] * 4, "no usable curve"])
    rows[1 + found.best][-1] = "best"
    return rows


def _compare(method: str, **given: Any) -> Table:
    entries = comparison.compare(_series(given), method)
    least = min((entry.aicc for entry in entries if not math.isnan(entry.aicc)), default=None)
    rows: Table = [["Curve", "S lgN", "AICc", "σR", "K, A or a", "1 − C, B, σп or m", "Note"]]
    for entry in entries:
        named = entry.curve.parameters() if entry.curve else {}
        cells = [next((named[n] for n in names if n in named), None) for names in _PARAMETERS]
        note = "; ".join(filter(None, ["best by AICc" * (entry.aicc == least), entry.note]))
        rows.append([entry.name, _known(entry.s_lg_n), _known(entry.aicc), *cells, note])
    return rows


def _sn_fit(
    curve: str,
    survival: float,
    confidence: float,
    stress_ratio: float,
    endurance_limit: float | None,
    **given: Any,
) -> Table:
    """Every curve gives the same rows in the same places, so that formulas can rely on them."""
    from weldlife.sn import censored, fat_class  # scipy.special is slow to load

    series = _series(given)
    with Findings(strict=True) as about_curve:
        fit = censored.fit(series, curve, confidence, endurance_limit)
    with Findings(strict=True) as about_class:
        supported = fat_class.supported_class(series, survival, confidence, stress_ratio)
    for note in about_curve.notes + about_class.notes:
        flag(True, note)
    estimates = {} if "σR" in fit.estimates else {"σR": censored.Estimate(math.nan)}
    rows: Table = [["Quantity", "Value", "Lower bound", "Upper bound", "Note"]]
    for name, estimate in (estimates | fit.estimates).items():
        note = _UNBOUNDED * math.isnan(estimate.low)
        if name == "σR":
            note = "a power curve has none" if estimates else "; ".join(about_curve.notes)
        rows.append([name, *map(_known, astuple(estimate)), note])
    for cycles in _DESIGN_LIVES:
        found = (_known(fit.strength(cycles, share)) for share in (None, survival))
        outside = not series.cycles.min() <= cycles <= series.cycles.max()
        note = f"median; design at {survival:.1%} survival" + "; extrapolated" * outside
        rows.append([f"Stress at {cycles:,} cycles".replace(",", " "), *found, None, note])
    lower = "the lower of the two, rounded down; stresses must be ranges"
    return [
        *rows,
        ["FAT, free slope", _known(supported.free_slope), None, None, "; ".join(about_class.notes)],
        ["FAT, slope 3", _known(supported.slope_3), None, None, ""],
        [
            "FAT class",
            _known(supported.standard),
            None,
            None,
            lower if supported.standard > 0 else "below class 36",
        ],
        ["Slope m", *astuple(supported.slope), "of the power curve"],
        ["Failures", series.levels.counts.sum(), None, None, ""],
        ["Run-outs", series.counts[series.runout].sum(), None, None, ""],
        [
            "Log-likelihood",
            fit.log_likelihood,
            None,
            None,
            f"of lg N on the {fit.curve.name} curve",
        ],
    ]


def _sn_strength(
    life: float,
    curve: str,
    survival: float,
    confidence: float,
    endurance_limit: float | None,
    **given: Any,
) -> tuple[float, float]:
    from weldlife.sn import censored

    series = _series(given)
    fit = censored.fit(series, curve, confidence, endurance_limit)
    found = fit.strength(life), fit.strength(life, survival)
    require(
        math.isfinite(sum(found)), "life", "the curve does not reach this life", NoSolutionError
    )
    flag(
        not series.cycles.min() <= life <= series.cycles.max(),
        "extrapolated beyond the tested lives",
    )
    return found


_GATTS = (STRESS, CYCLES, COUNTS, KNOWN_LIMIT, KNOWN_C)
_LIKELIHOOD = (STRESS, CYCLES, RUNOUTS, FAMILY, SURVIVAL, CONFIDENCE, COUNTS, S_WITHIN, KNOWN_LIMIT)

FUNCTIONS = (
    Function(
        "WELD_GATTS_FIT",
        "Gatts S-N curve of failed specimens, as a row: endurance limit σR, 1 − C, K and the "
        "scatter S lgN. Marked run-outs are left out; WELD_SN_FIT uses them.",
        (*_GATTS, METHOD.or_else("least-squares"), S_WITHIN, RUNOUTS),
        _gatts_fit,
        WELDED_LEVELS,
        Gives.ROW,
        ("σR", "1 − C", "K", "S lgN"),
    ),
    Function(
        "WELD_GATTS_LIFE",
        "Cycles to failure on a Gatts curve; 1E+99 at or below the endurance limit.",
        (Argument("stress", "Stress, of the same kind as in the tests", "MPa"), *CURVE),
        gatts.life,
        (120, 84.93, 0.63527, 5.0371e-8),
    ),
    Function(
        "WELD_GATTS_STRESS",
        "Stress that gives a life on a Gatts curve, MPa.",
        (Argument("cycles", "Cycles to failure"), *CURVE),
        gatts.strength,
        (2e6, 84.93, 0.63527, 5.0371e-8),
    ),
    Function(
        "WELD_GATTS_TABLE",
        "Table of the Gatts curve for every combination of levels, the best marked. Level 1 is the "
        "highest stress. Without a method: three-level, two-level if σR is given, fixed-c if "
        "1 − C is too.",
        (*_GATTS, METHOD.or_else(None), S_WITHIN, RUNOUTS),
        _gatts_table,
        WELDED_LEVELS,
        Gives.TABLE,
    ),
    Function(
        "WELD_SN_COMPARE",
        "Table of the Gatts, exponential, hyperbolic and power curves of the failed specimens, "
        "least S lgN first. The lowest AICc shows whether a third parameter earns its place.",
        (
            STRESS,
            CYCLES,
            COUNTS,
            S_WITHIN,
            RUNOUTS,
            Argument(
                "method", "least-squares, or paper (through the end levels)", holds=Holds.WORD
            ).or_else("least-squares"),
        ),
        _compare,
        (*WELDED_LEVELS, 4, 0.0801127),
        Gives.TABLE,
    ),
    Function(
        "WELD_SN_FIT",
        "Table of a maximum-likelihood S-N curve with run-outs: parameters with confidence "
        "bounds, median and design stresses, and the FAT class that the series supports.",
        (
            *_LIKELIHOOD,
            Argument(
                "stress_ratio", "Stress ratio R of the tests; below 0.5, FAT loses the bonus f2"
            ).or_else(iiw.AS_WELDED_RATIO),
        ),
        _sn_fit,
        SPECIMENS,
        Gives.TABLE,
    ),
    Function(
        "WELD_SN_STRESS",
        "Median and design stress at a life on the curve of WELD_SN_FIT, MPa, as a row.",
        (Argument("life", "Cycles at which the stresses are wanted"), *_LIKELIHOOD),
        _sn_strength,
        (2e6, *SPECIMENS),
        Gives.ROW,
        ("Median", "Design"),
    ),
)
