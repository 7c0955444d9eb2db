"""Rival S-N curves, and the fit with run-outs, bounds and a design curve."""

import math
from typing import Any

from weldlife import iiw
from weldlife.messages import joined, message
from weldlife.released import keep_names
from weldlife.sn import comparison, curves
from weldlife.validity import NoSolutionError, extrapolated, require
from weldlife_udfs import words
from weldlife_udfs.declaration import LANGUAGE, Argument, Function, Gives, Holds
from weldlife_udfs.functions.specimens import (
    COUNTS,
    CYCLES,
    KNOWN_LIMIT,
    RUNOUTS,
    S_WITHIN,
    STRESS,
    WELDED_LEVELS,
    Table,
    known,
    series_of,
)

keep_names(__name__)

FAMILY = Argument(
    "curve", ", ".join(curves.NAMES), holds=Holds.WORD, choices=words.SN_CURVES
).or_else("gatts")
SURVIVAL = Argument(
    "survival", message("help-survival", "Survival probability of the design curve")
).or_else(0.95)
CONFIDENCE = Argument(
    "confidence",
    message("help-confidence", "Confidence: two-sided for bounds, one-sided for the design curve"),
).or_else(0.95)
# Made up, to show a run-out.
SPECIMENS = (
    [[stress] for stress in (200, 200, 160, 160, 130, 130, 110, 110, 100, 100)],
    [[1000 * life] for life in (52, 71, 118, 166, 290, 410, 790, 1250, 2100, 5000)],
    [[0]] * 9 + [[1]],
)
_PARAMETERS = (("σR",), ("K", "A", "a"), ("1 − C", "B", "σп", "m"))


def _compare(method: str, **given: Any) -> Table:
    entries = comparison.compare(series_of(given), method)
    least = min((entry.aicc for entry in entries if not math.isnan(entry.aicc)), default=None)
    rows: Table = [
        [
            message("heading-curve", "Curve"),
            "S lgN",
            "AICc",
            "σR",
            message("heading-first-parameter", "K, A or a"),
            message("heading-second-parameter", "1 − C, B, σп or m"),
            message("heading-note", "Note"),
        ]
    ]
    for entry in entries:
        named = entry.curve.parameters() if entry.curve else {}
        cells = [next((named[n] for n in names if n in named), None) for names in _PARAMETERS]
        note = (
            joined([message("fit-best-by-aicc", "best by AICc"), entry.note])
            if entry.aicc == least
            else entry.note
        )
        rows.append(
            [curves.WORDS[entry.name], known(entry.s_lg_n), known(entry.aicc), *cells, note]
        )
    return rows


def _sn_fit(**given: Any) -> Table:
    from weldlife_udfs.functions import sn_fit_table  # scipy.special is slow to load

    return sn_fit_table.rows(**given)


def _sn_strength(
    life: float,
    curve: str,
    survival: float,
    confidence: float,
    endurance_limit: float | None,
    **given: Any,
) -> tuple[float, float]:
    from weldlife.sn import censored

    series = series_of(given)
    fit = censored.fit(series, curve, confidence, endurance_limit)
    found = fit.strength(life), fit.strength(life, survival)
    require(
        math.isfinite(sum(found)),
        "life",
        message("fit-life-not-reached", "the curve does not reach this life"),
        NoSolutionError,
    )
    extrapolated(
        not series.cycles.min() <= life <= series.cycles.max(),
        message("fit-beyond-lives", "extrapolated beyond the tested lives"),
    )
    return found


_LIKELIHOOD = (STRESS, CYCLES, RUNOUTS, FAMILY, SURVIVAL, CONFIDENCE, COUNTS, S_WITHIN, KNOWN_LIMIT)

FUNCTIONS = (
    Function(
        "WELD_SN_COMPARE",
        message(
            "help-sn-compare",
            "Table of the Gatts, exponential, hyperbolic and power curves of the failed specimens, "
            "least S lgN first. The lowest AICc shows whether a third parameter earns its place.",
        ),
        (
            STRESS,
            CYCLES,
            COUNTS,
            S_WITHIN,
            RUNOUTS,
            Argument(
                "method",
                message(
                    "help-comparison-method", "least-squares, or paper (through the end levels)"
                ),
                holds=Holds.WORD,
                choices=words.COMPARISON_METHODS,
            ).or_else("least-squares"),
            LANGUAGE,
        ),
        _compare,
        (*WELDED_LEVELS, 4, 0.0801127),
        Gives.TABLE,
    ),
    Function(
        "WELD_SN_FIT",
        message(
            "help-sn-fit",
            "Table of a maximum-likelihood S-N curve with run-outs: parameters with confidence "
            "bounds, median and design stresses, and the FAT class that the series supports.",
        ),
        (
            *_LIKELIHOOD,
            Argument(
                "stress_ratio",
                message(
                    "help-test-ratio",
                    "Stress ratio R of the tests; below 0.5, FAT loses the bonus f2",
                ),
            ).or_else(iiw.AS_WELDED_RATIO),
            LANGUAGE,
        ),
        _sn_fit,
        SPECIMENS,
        Gives.TABLE,
    ),
    Function(
        "WELD_SN_STRESS",
        message(
            "help-sn-stress",
            "Median and design stress at a life on the curve of WELD_SN_FIT, MPa, as a row.",
        ),
        (
            Argument(
                "life", message("help-wanted-life", "Cycles at which the stresses are wanted")
            ),
            *_LIKELIHOOD,
        ),
        _sn_strength,
        (2e6, *SPECIMENS),
        Gives.ROW,
        (message("heading-median", "Median"), message("heading-design", "Design")),
    ),
)
