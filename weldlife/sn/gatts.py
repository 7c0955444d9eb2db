"""The Gatts curve: N = (1/K)·(1/(σ − σR) − 1/(σ·(1 − C)))."""

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import message
from weldlife.numerics import FloatArray, floats
from weldlife.validity import NoSolutionError, extrapolated, not_negative, positive, require

__all__ = ["life", "reciprocal", "strength", "unchecked_life"]


def reciprocal(one_minus_c: ArrayLike) -> FloatArray:
    """1/(1 − C), in which the curve is linear. 1 − C may be negative or huge.

    Source: Gatts method, eq. 1.
    Range: any 1 − C but zero.

    Args:
        one_minus_c: constant 1 − C of the curve, not zero.
    """
    value = floats(one_minus_c)
    require(np.abs(value) > 0, "one_minus_c", message("gatts-c-zero", "1 − C must not be zero"))
    return 1 / value


def unchecked_life(
    stress: FloatArray, limit: ArrayLike, inverse: ArrayLike, k: ArrayLike
) -> FloatArray:
    """Cycles to failure as in `life`, with no checks. Zero or less past the curve's end.

    Source: Gatts method, eq. 1.
    Range: stresses up to the curve's end, where N falls to zero. Below the lowest tested stress it
        is extrapolated.

    Args:
        stress: stress σ, MPa.
        limit: endurance limit σR, MPa.
        inverse: 1/(1 − C).
        k: constant K of the Gatts curve, 1/(MPa·cycle).
    """
    limit, inverse, k = floats(limit), floats(inverse), floats(k)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(stress > limit, (1 / (stress - limit) - inverse / stress) / k, np.inf)


def life(
    stress: ArrayLike,
    endurance_limit: ArrayLike,
    one_minus_c: ArrayLike,
    k: ArrayLike,
    lowest_tested: ArrayLike = 0,
) -> FloatArray:
    """Cycles to failure on the Gatts curve; infinite at or below the endurance limit.

    N = (1/K)·(1/(σ − σR) − 1/(σ·(1 − C))).

    Source: Gatts method, eq. 1.
    Range: stresses up to the curve's end, where N falls to zero. Below the lowest tested stress it
        is extrapolated.

    Args:
        stress: stress σ, MPa.
        endurance_limit: endurance limit σR, MPa.
        one_minus_c: constant 1 − C of the curve, not zero.
        k: constant K of the Gatts curve, 1/(MPa·cycle).
        lowest_tested: lowest stress of the tests behind the curve, MPa; 0 if not known.

    >>> round(float(life(160, 88.5, 0.654048, 6.5736011e-8)))
    67393
    """
    stress = not_negative(stress, "stress", message("term-stress", "stress"))
    limit = not_negative(
        endurance_limit, "endurance_limit", message("term-endurance-limit", "the endurance limit")
    )
    cycles = unchecked_life(stress, limit, reciprocal(one_minus_c), positive(k, "k", "K"))
    require(
        cycles > 0,
        "stress",
        message(
            "gatts-above-end", "the stress is above the curve's end, where its life falls to zero"
        ),
    )
    extrapolated(
        np.isinf(cycles) & (stress > 0),
        message(
            "gatts-infinite-life",
            "do not rely on this infinite life: real specimens have broken below the endurance "
            "limit of a fitted Gatts curve",
        ),
    )
    _flag_untested(stress, lowest_tested)
    return cycles


def strength(
    cycles: ArrayLike,
    endurance_limit: ArrayLike,
    one_minus_c: ArrayLike,
    k: ArrayLike,
    lowest_tested: ArrayLike = 0,
) -> FloatArray:
    """Stress that gives a life on the Gatts curve, MPa.

    It is the root above σR of K·N = 1/(σ − σR) − 1/(σ·(1 − C)), a quadratic in σ − σR.

    Source: Gatts method, eq. 1.
    Range: stresses up to the curve's end, where N falls to zero. Below the lowest tested stress it
        is extrapolated.

    Args:
        cycles: number of cycles N.
        endurance_limit: endurance limit σR, MPa.
        one_minus_c: constant 1 − C of the curve, not zero.
        k: constant K of the Gatts curve, 1/(MPa·cycle).
        lowest_tested: lowest stress of the tests behind the curve, MPa; 0 if not known.

    >>> round(float(strength(67393, 88.5, 0.654048, 6.5736011e-8)), 3)
    160.0
    """
    limit = not_negative(
        endurance_limit, "endurance_limit", message("term-endurance-limit", "the endurance limit")
    )
    kn = positive(k, "k", "K") * positive(cycles, "cycles", message("term-cycles", "cycles"))
    linear = kn * limit + reciprocal(one_minus_c) - 1
    root = np.hypot(linear, 2 * np.sqrt(kn * limit))
    with np.errstate(divide="ignore", invalid="ignore"):
        excess = np.where(linear > 0, 2 * limit / (root + linear), (root - linear) / (2 * kn))
    stress = limit + excess
    require(
        stress > 0,
        "endurance_limit",
        message("gatts-no-life", "the curve has no positive life"),
        NoSolutionError,
    )
    _flag_untested(stress, lowest_tested)
    return stress


def _flag_untested(stress: FloatArray, lowest_tested: ArrayLike) -> None:
    lowest = not_negative(
        lowest_tested, "lowest_tested", message("term-lowest-tested", "the lowest tested stress")
    )
    extrapolated(
        stress < lowest,
        message(
            "gatts-untested",
            "the stress is below the lowest tested stress, where the curve may overstate the life",
        ),
    )
