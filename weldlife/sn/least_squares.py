"""Least-squares fits of S-N curves: the global minimum of S_lgN over the free parameters."""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from weldlife.messages import message
from weldlife.numerics import FloatArray, floats
from weldlife.sn import gatts
from weldlife.sn.curves import WORDS, Gatts, LimitCurve
from weldlife.sn.search import minimise
from weldlife.sn.series import Levels
from weldlife.validity import NoSolutionError, flag, not_negative, require

__all__ = [
    "EDGE",
    "LIMIT_AXIS",
    "LOG_FLOOR_AXIS",
    "CurveT",
    "GattsFit",
    "fit_gatts",
    "fit_limit_curve",
    "flag_limit_on_bound",
    "known_limit",
    "limit_at",
]

CurveT = TypeVar("CurveT", bound=LimitCurve)

# The limit is searched as x = ln(σR/(σlow − σR)), to within a millionth of either bound.
# At σR = 0 itself the Gatts parameters degenerate (K → 0, 1 − C → 1) though the curve does not.
EDGE = 13.8
LIMIT_AXIS = np.sinh(np.linspace(-1, 1, 31) * 2.5) * EDGE / np.sinh(2.5)
LOG_FLOOR_AXIS = np.linspace(-20, 14, 69)
_ON_BOUND = 1e-4


@dataclass(frozen=True)
class GattsFit:
    """A fitted Gatts curve."""

    endurance_limit: float
    """Endurance limit σR, MPa."""
    one_minus_c: float
    """Constant 1 − C."""
    k: float
    """Constant K of the Gatts curve, 1/(MPa·cycle)."""
    s_lg_n: float
    """Scatter S_lgN of lg N about the curve."""


def limit_at(x: FloatArray, lowest_stress: float) -> FloatArray:
    """Endurance limit at a point of the search axis, MPa.

    σR = σlowest/(1 + exp(−x)), so it stays between 0 and the lowest failed stress.

    Source: ours.
    Range: any x.

    Args:
        x: point of the search axis, a pure number.
        lowest_stress: lowest stress at which a specimen failed, MPa.
    """
    return lowest_stress / (1 + np.exp(-x))


def known_limit(endurance_limit: float, levels: Levels) -> float:
    """A given endurance limit, checked against the tests, MPa.

    Source: ours.
    Range: from 0 to below the lowest failed stress.

    Args:
        endurance_limit: endurance limit σR, MPa.
        levels: the failures by stress level.
    """
    limit = float(
        not_negative(
            endurance_limit,
            "endurance_limit",
            message("term-endurance-limit", "the endurance limit"),
        )
    )
    require(
        limit < levels.stress[-1],
        "endurance_limit",
        message(
            "fit-limit-above-failure",
            "the endurance limit must be below the lowest stress at which a specimen failed",
        ),
    )
    return limit


def flag_limit_on_bound(limit: float, lowest_stress: float) -> None:
    """Warn if a fitted endurance limit is zero or the lowest failed stress.

    Args:
        limit: endurance limit σR, MPa.
        lowest_stress: lowest stress at which a specimen failed, MPa.
    """
    flag(
        limit < _ON_BOUND * lowest_stress,
        message(
            "fit-limit-at-zero",
            "the data do not fix the endurance limit: the best fit puts it on its bound, zero",
        ),
    )
    flag(
        limit > (1 - _ON_BOUND) * lowest_stress,
        message(
            "fit-limit-at-failure",
            "the data do not fix the endurance limit: the best fit puts it on its bound, the "
            "lowest failed stress",
        ),
    )


def _best_scale(levels: Levels, log_shape: FloatArray) -> tuple[FloatArray, FloatArray]:
    """ln of the factor that brings each shape closest to the levels, and the misfit left."""
    residual = levels.log_life - log_shape
    mean = residual @ levels.weights
    return mean, (residual - mean[..., None]) ** 2 @ levels.weights


def fit_limit_curve(
    family: type[CurveT], levels: Levels, endurance_limit: float | None = None
) -> CurveT:
    """The curve of a family with the least S_lgN, its endurance limit searched unless given.

    S_lgN = √(Σ(lg N − lg N̂)²/n) over all n failures.

    Source: ours.
    Range: failures at as many stress levels as there are unknowns; σR below the lowest failed
        stress.

    Args:
        family: class of the curve, such as `curves.Gatts`.
        levels: the failures by stress level.
        endurance_limit: known endurance limit σR, MPa; None to fit it.
    """
    levels.require_curve(3 if endurance_limit is None else 2)
    span = (levels.stress[-1], levels.stress[0])
    given = None if endurance_limit is None else known_limit(endurance_limit, levels)
    require(
        given != 0,
        "endurance_limit",
        message("fit-given-limit-zero", "a given endurance limit must be above zero"),
    )

    def limit(x: FloatArray) -> FloatArray:
        return limit_at(x, span[0]) if given is None else x * 0 + given

    def fitted(x: FloatArray, y: FloatArray) -> tuple[FloatArray, FloatArray]:
        shape = family.log_shape(levels.stress, span, limit(x)[..., None], np.exp(y)[..., None])
        return _best_scale(levels, shape)

    xs = LIMIT_AXIS if given is None else np.zeros(1)
    x, y = floats(minimise(lambda x, y: fitted(x, y)[1], xs, LOG_FLOOR_AXIS)[:2])
    flag(
        y > LOG_FLOOR_AXIS[-1] - 2,
        message(
            "fit-too-flat",
            "life falls too slowly with stress for the {curve} curve: its parameters have no "
            "meaning",
            curve=WORDS[family.name],
        ),
    )
    if given is None:
        flag_limit_on_bound(float(limit(x)), span[0])
    return family.anchored(span, limit(x), np.exp(y), np.exp(fitted(x, y)[0]))


def fit_gatts(
    levels: Levels, endurance_limit: float | None = None, one_minus_c: float | None = None
) -> GattsFit:
    """The Gatts curve with the least S_lgN, with 0 ≤ σR < the lowest failed stress and K > 0.

    S_lgN = √(Σ(lg N − lg N̂)²/n) over all n failures.

    Source: ours.
    Range: failures at as many stress levels as there are unknowns; σR below the lowest failed
        stress.

    Args:
        levels: the failures by stress level.
        endurance_limit: known endurance limit σR, MPa; None to fit it.
        one_minus_c: known constant 1 − C of the Gatts curve; None to fit it.
    """
    if one_minus_c is not None:
        return _fit_with_known_c(levels, endurance_limit, one_minus_c)
    curve = fit_limit_curve(Gatts, levels, endurance_limit)
    scatter = levels.scatter(levels.misfit(np.log(curve.life(levels.stress))))
    return GattsFit(*map(float, (curve.endurance_limit, curve.one_minus_c, curve.k, scatter)))


def _fit_with_known_c(
    levels: Levels, endurance_limit: float | None, one_minus_c: float
) -> GattsFit:
    levels.require_curve(2 if endurance_limit is None else 1)
    inverse = float(gatts.reciprocal(one_minus_c))
    stress, lowest = levels.stress, levels.stress[-1]

    def fitted(limit: FloatArray) -> tuple[FloatArray, FloatArray]:
        with np.errstate(divide="ignore", invalid="ignore"):
            return _best_scale(levels, np.log(1 / (stress - limit[..., None]) - inverse / stress))

    if endurance_limit is not None:
        limit = floats(known_limit(endurance_limit, levels))
    else:
        # Below `least` the life at the highest stress would be negative.
        least = max(stress[0] * (1 - one_minus_c), 0.0) if inverse > 0 else 0.0

        def limit_between(x: FloatArray) -> FloatArray:
            return least + limit_at(x, lowest - least)

        x, _, _ = minimise(lambda x, y: fitted(limit_between(x + y))[1], LIMIT_AXIS, np.zeros(1))
        limit = limit_between(floats(x))
        flag_limit_on_bound(float(limit), lowest)
    log_scale, misfit = fitted(limit)
    if not (np.isfinite(misfit) and limit < lowest):
        raise NoSolutionError(
            message(
                "gatts-c-gives-no-life",
                "with this 1 − C the curve has no positive life at the highest stress",
            ),
            "one_minus_c",
        )
    scatter = float(levels.scatter(misfit))
    return GattsFit(float(limit), one_minus_c, float(np.exp(-log_scale)), scatter)
