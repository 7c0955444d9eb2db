"""Life and damage on the curves of codes, and the hot-spot stress."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from weldlife import hot_spot, iiw
from weldlife.messages import error_message, joined, message, verbatim
from weldlife.numerics import FloatArray
from weldlife.service import codes, spectral
from weldlife.validity import OutsideMethodError, only_where, require
from weldlife_udfs.declaration import Argument, Function, Holds, Takes
from weldlife_udfs.functions.joints import STRESS_RANGE
from weldlife_udfs.functions.service import BLOCKS
from weldlife_udfs.words import Choices

_CURVE = Argument(
    "curve",
    message(
        "code-help-curve",
        "Such as DNV D air, DNV F cp, DNV W3 free, EN 71, EN shear 80, IIW 71, BS 7608 D or "
        "AASHTO C'",
    ),
    holds=Holds.WORD,
)
_OF_PLATE = (
    Argument(
        "thickness",
        message("help-thickness", "Plate thickness, which lowers strength above 25"),
        "mm",
    ).or_else(iiw.REFERENCE_THICKNESS),
    Argument(
        "partial_factor",
        message("code-help-partial-factor", "γMf, by which the strength is divided; 1 if blank"),
    ).or_else(math.nan),
)
_OF_CURVE = (_CURVE, *_OF_PLATE)
_SPECTRAL_METHODS = Choices(
    {
        spectral.NARROW_BAND: message("spectral-word-narrow-band", "narrow band"),
        "dirlik": message("spectral-word-dirlik", "dirlik"),
        "tovo-benasciutti": message("spectral-word-tovo-benasciutti", "tovo-benasciutti"),
    },
    {
        spectral.NARROW_BAND: ("Rayleigh", "узкополосный", "узкая полоса", "Рэлей", "Релей"),
        "dirlik": ("Дирлик", "Дирлика", "метод Дирлика"),
        "tovo-benasciutti": ("Benasciutti-Tovo", "TB", "Тово-Бенашутти", "Тово-Бенасчутти"),
    },
)
_RULES = Choices(
    {rule: verbatim("{rule}", rule=rule) for rule in hot_spot.RULES},
    {
        "a-fine": ("linear", "линейная"),
        "a-quadratic": ("quadratic", "квадратичная"),
        "a-coarse": ("coarse",),
    },
)


def _for_each_curve(compute: Callable[..., FloatArray]) -> Callable[..., FloatArray]:
    """The same for an array of curves' names."""

    def mixed(curve: Any, **given: Any) -> FloatArray:
        found = np.array(np.nan)
        for name in np.unique(curve).tolist():
            with only_where(curve == name):
                try:
                    own = compute(curve=codes.curve_named(name), **given)
                except OutsideMethodError as error:
                    require(False, "curve", error_message(error))
                else:
                    found = np.where(curve == name, own, found)
        return found

    return mixed


def _code_damage(curve: str, **given: Any) -> FloatArray:
    return codes.code_damage(curve=codes.curve_named(curve), **given)


def _spectral_damage(curve: str, method: str | None, **given: Any) -> float:
    return spectral.spectral_damage(
        curve=codes.curve_named(curve), method=method or spectral.NARROW_BAND, **given
    )


FUNCTIONS = (
    Function(
        "WELD_SN_LIFE",
        message(
            "code-help-life",
            "Cycles to failure on a code's design curve for variable amplitude, with "
            "its thickness rule; 1E+99 below its cut-off. The curves are second-hand.",
        ),
        (STRESS_RANGE, *_OF_CURVE),
        _for_each_curve(codes.sn_life),
        (100, "DNV F air", 50),
    ),
    Function(
        "WELD_CODE_DAMAGE",
        message(
            "code-help-damage",
            "Miner's sum of a spectrum on a code's design curve, with its thickness rule.",
        ),
        (*BLOCKS, *_OF_CURVE),
        _code_damage,
        ([[90], [60], [30]], [[20_000], [300_000], [5e6]], "EN 71", 30, 1.15),
    ),
    Function(
        "WELD_WEIBULL_DAMAGE",
        message(
            "code-help-weibull",
            "Miner's sum on a code's design curve for stress ranges with a Weibull distribution.",
        ),
        (
            Argument(
                "max_range",
                message(
                    "code-help-max-range", "The stress range that is exceeded once in these cycles"
                ),
                "MPa",
            ),
            Argument("shape", message("code-help-shape", "Weibull shape h, often 0.7 to 1.2")),
            Argument("cycles", message("code-help-cycles", "All cycles of the period")),
            *_OF_CURVE,
        ),
        _for_each_curve(codes.weibull_damage),
        (250, 0.8, 1e8, "DNV D cp", 35),
    ),
    Function(
        "WELD_SPECTRAL_DAMAGE",
        message(
            "spectral-help",
            "Miner's sum on a code's design curve for a random stress, from its power spectral "
            "density.",
        ),
        (
            Argument(
                "frequencies",
                message("spectral-help-frequencies", "Rising frequencies in Hz, not in rad/s"),
                takes=Takes.SEQUENCE,
            ),
            Argument(
                "densities",
                message(
                    "spectral-help-densities",
                    "One-sided density of the stress at each frequency, MPa²/Hz",
                ),
                takes=Takes.SEQUENCE,
            ),
            Argument("seconds", message("spectral-help-seconds", "Duration in seconds")),
            _CURVE,
            Argument(
                "method",
                message(
                    "spectral-help-method", "narrow band (if blank), dirlik or tovo-benasciutti"
                ),
                holds=Holds.WORD,
                choices=_SPECTRAL_METHODS,
            ).or_else(None),
            *_OF_PLATE,
        ),
        _spectral_damage,
        ([[0.1], [2]], [[200], [200]], 360_000, "DNV D air", "dirlik"),
    ),
    Function(
        "WELD_HOT_SPOT",
        message(
            "hot-spot-help",
            "Stress at the weld toe, extrapolated from two or three points in front of it, MPa.",
        ),
        (
            Argument(
                "stresses",
                message(
                    "hot-spot-help-stresses", "At the rule's points, the nearest to the toe first"
                ),
                "MPa",
                takes=Takes.SEQUENCE,
            ),
            Argument(
                "rule",
                joined(
                    verbatim("{rule} ({points})", rule=rule, points=joined(points, ", "))
                    for rule, points in hot_spot.RULES.items()
                ),
                holds=Holds.WORD,
                choices=_RULES,
            ),
        ),
        hot_spot.hot_spot_stress,
        ([[132], [114]], "a-fine"),
    ),
)
