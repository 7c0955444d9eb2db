"""The IIW corrections and allowed stress range, as the failure-probability paper gives them."""

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import message
from weldlife.numerics import FloatArray, floats
from weldlife.validity import doubt, finite, flag, positive, require

__all__ = [
    "AS_WELDED_RATIO",
    "FEWEST_CYCLES",
    "KNEE_CYCLES",
    "REFERENCE_CYCLES",
    "REFERENCE_THICKNESS",
    "SLOPE",
    "SLOPE_PAST_KNEE",
    "THICKEST",
    "THICKNESS_EXPONENT",
    "THINNEST",
    "allowed_range",
    "cycles_at_life_factor",
    "flag_ratio_bonus",
    "high_cycle",
    "life_factor",
    "ratio_factor",
    "thickness_factor",
]

FEWEST_CYCLES = 1e4
REFERENCE_CYCLES = 2e6
KNEE_CYCLES = 1e7
SLOPE = 3
SLOPE_PAST_KNEE = 22
REFERENCE_THICKNESS = 25.0
THICKNESS_EXPONENT = 0.3
AS_WELDED_RATIO = 0.5
RATIO_FACTOR_AT_ZERO, RATIO_FACTOR_FALL, HIGHEST_RATIO_FACTOR = 1.2, 0.4, 1.6
THINNEST, THICKEST = 1.0, 500.0
"""mm. A plate outside these is more likely a mistake of unit."""


def high_cycle(cycles: ArrayLike) -> FloatArray:
    """The cycles, checked to lie in the high-cycle range.

    Source: ours: the lowest usable row of table 1 of the failure-probability method.
    Range: 10⁴ cycles or more; fewer are an error.

    Args:
        cycles: number of cycles N.
    """
    cycles = floats(cycles)
    require(
        (cycles >= FEWEST_CYCLES) & (cycles < np.inf),
        "cycles",
        message(
            "iiw-low-cycle",
            "cycles must be 10 000 or more: low-cycle fatigue is outside the method",
        ),
    )
    return cycles


def life_factor(cycles: ArrayLike) -> FloatArray:
    """Factor f1 on the fatigue strength for the number of cycles.

    f1 = (2·10⁶/N)^(1/3) up to 10⁷ cycles. After that it falls with slope 22.

    Source: IIW, as the failure-probability method gives it.
    Range: constant amplitude, 10⁴ cycles or more.

    Args:
        cycles: number of cycles N.

    >>> float(life_factor(250_000))
    2.0
    """
    cycles = floats(cycles)
    to_knee = np.minimum(cycles, KNEE_CYCLES)
    return np.cbrt(REFERENCE_CYCLES / to_knee) * (to_knee / cycles) ** (1 / SLOPE_PAST_KNEE)


def cycles_at_life_factor(factor: FloatArray) -> FloatArray:
    """Number of cycles at which `life_factor` has a value; infinite at a factor of zero.

    N = 10⁷·(f1(10⁷)/f1)^m, where m is 3 up to 10⁷ cycles, and 22 after that.

    Source: IIW, as the failure-probability method gives it.
    Range: constant amplitude, 10⁴ cycles or more.

    Args:
        factor: life factor f1, zero or more.
    """
    at_knee = life_factor(KNEE_CYCLES)
    with np.errstate(divide="ignore", over="ignore"):
        slope = np.where(factor < at_knee, SLOPE_PAST_KNEE, SLOPE)
        return KNEE_CYCLES * (at_knee / factor) ** slope


def ratio_factor(stress_ratio: ArrayLike) -> FloatArray:
    """Factor f2 on the fatigue strength for the stress ratio.

    f2 = 1.2 − 0.4·R, kept within 1.0 to 1.6.

    Source: IIW, as the failure-probability method gives it.
    Range: a factor above 1 needs low residual stress. As-welded joints take R = 0.5, so f2 = 1.

    Args:
        stress_ratio: stress ratio R = σmin/σmax; 0.5 for an as-welded joint.

    >>> ratio_factor([-2, 0, 0.5]).tolist()
    [1.6, 1.2, 1.0]
    """
    ratio = finite(stress_ratio, "stress_ratio", message("term-stress-ratio", "the stress ratio R"))
    flag(
        ratio >= 1,
        message(
            "iiw-ratio-not-tensile",
            "R of 1 or more is not a tensile cycle; computed as for R = 0.5",
        ),
    )
    factor = RATIO_FACTOR_AT_ZERO - RATIO_FACTOR_FALL * ratio
    return np.minimum(np.maximum(factor, 1.0), HIGHEST_RATIO_FACTOR)


def flag_ratio_bonus(stress_ratio: ArrayLike, stress_relieved: ArrayLike = False) -> None:
    """Warn where R is below 0.5 in a joint that is not stress relieved.

    On public tests, the bonus f2 let 16 % of as-welded joints fail at a stated 5 %.

    Args:
        stress_ratio: stress ratio R = σmin/σmax; 0.5 for an as-welded joint.
        stress_relieved: whether the joint is stress relieved.
    """
    flag(
        (floats(stress_ratio) < AS_WELDED_RATIO) & (floats(stress_relieved) != 1),
        message(
            "iiw-ratio-bonus",
            "R below 0.5 earns its bonus only if the joint is stress relieved: as welded, take R "
            "= 0.5",
        ),
    )


def thickness_factor(
    thickness: ArrayLike = REFERENCE_THICKNESS, thickness_exponent: ArrayLike = THICKNESS_EXPONENT
) -> FloatArray:
    """Factor f3 on the stress for the thickness of the plate.

    f3 = (t/25)^n above 25 mm, and 1 otherwise.

    Source: IIW, as the failure-probability method gives it.
    Range: t outside 1 to 500 mm is doubted.

    Args:
        thickness: plate thickness t, mm.
        thickness_exponent: exponent n of the thickness factor, from 0 to 1.

    >>> float(thickness_factor(100, 0.5))
    2.0
    """
    thickness = positive(thickness, "thickness", message("term-thickness", "thickness"))
    doubt(
        (thickness < THINNEST) | (thickness > THICKEST),
        "thickness",
        message(
            "iiw-thickness-unit",
            "a thickness outside 1 to 500 mm is unlikely: is it in another unit?",
        ),
    )
    exponent = floats(thickness_exponent)
    require(
        (exponent >= 0) & (exponent <= 1),
        "thickness_exponent",
        message("iiw-exponent-range", "the thickness exponent must be from 0 to 1"),
    )
    return np.maximum(thickness / REFERENCE_THICKNESS, 1.0) ** exponent


def allowed_range(
    fat: ArrayLike,
    cycles: ArrayLike,
    stress_ratio: ArrayLike,
    gamma_m: ArrayLike = 1.0,
    thickness: ArrayLike = REFERENCE_THICKNESS,
    thickness_exponent: ArrayLike = THICKNESS_EXPONENT,
) -> FloatArray:
    """Allowed stress range under constant amplitude, MPa.

    [Δσ] = FAT·f1·f2/(γm·f3), with the factors for life, stress ratio and thickness.

    Source: failure-probability method, eq. 1.
    Range: constant amplitude, 10⁴ cycles or more.

    Args:
        fat: fatigue class FAT, MPa.
        cycles: number of cycles N.
        stress_ratio: stress ratio R = σmin/σmax; 0.5 for an as-welded joint.
        gamma_m: safety factor γm on the stress.
        thickness: plate thickness t, mm.
        thickness_exponent: exponent n of the thickness factor, from 0 to 1.

    >>> round(float(allowed_range(71, 2e6, 0)), 1)
    85.2
    """
    fat = positive(fat, "fat", "FAT")
    gamma_m = positive(gamma_m, "gamma_m", message("term-safety-factor", "the safety factor γm"))
    flag(
        gamma_m < 1,
        message("iiw-safety-factor-low", "a safety factor γm below 1 raises the allowed range"),
    )
    flag_ratio_bonus(stress_ratio)
    strength = fat * life_factor(high_cycle(cycles)) * ratio_factor(stress_ratio)
    return strength / (gamma_m * thickness_factor(thickness, thickness_exponent))
