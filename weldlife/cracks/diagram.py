"""The failure assessment diagram: its lines, their cut-off, and the correction ρ.

Lr is the reference stress over the yield strength σy; σu is the ultimate strength. These are the
option 1 formulas of BS 7910, second-hand, on which two or more public sources agree. Stresses are
in MPa. Nothing is checked.
"""

import numpy as np
from numpy.typing import ArrayLike

from weldlife.numerics import FloatArray, floats

__all__ = [
    "MODULUS",
    "greatest_load_ratio",
    "lower_line",
    "plasticity_correction",
    "plateau_line",
    "smooth_line",
]

MODULUS = 207_000.0
"""Young's modulus E of steel, MPa."""


def greatest_load_ratio(yield_strength: ArrayLike, ultimate_strength: ArrayLike) -> FloatArray:
    """Load ratio at which the section collapses. The lines are not cut off there.

    Lr,max = (σy + σu)/(2σy).

    Source: option 1 of BS 7910, second-hand.
    Range: steel with σy below σu.

    Args:
        yield_strength: yield strength σy, MPa.
        ultimate_strength: ultimate strength σu, MPa.

    >>> float(greatest_load_ratio(400, 600))
    1.25
    """
    yield_ = floats(yield_strength)
    return (yield_ + floats(ultimate_strength)) / (2 * yield_)


def smooth_line(
    load_ratio: ArrayLike, yield_strength: ArrayLike, ultimate_strength: ArrayLike
) -> FloatArray:
    """f(Lr) of a steel without a yield plateau.

    f = (1 + Lr²/2)^−½·[0.3 + 0.7·exp(−μ·Lr⁶)] up to Lr = 1, where μ = min(0.001·E/σy, 0.6).

    Source: option 1 of BS 7910, second-hand.
    Range: steel with σy below σu; Lr from 0 to Lr,max.

    Args:
        load_ratio: load ratio Lr = σref/σy.
        yield_strength: yield strength σy, MPa.
        ultimate_strength: ultimate strength σu, MPa.

    >>> round(float(smooth_line(0.8, 355, 510)), 3)
    0.784
    """
    lr, yield_ = floats(load_ratio), floats(yield_strength)
    mu = np.minimum(0.001 * MODULUS / yield_, 0.6)
    elastic = np.minimum(lr, 1)
    up_to_yield = (0.3 + 0.7 * np.exp(-mu * elastic**6)) / np.sqrt(1 + elastic**2 / 2)
    return up_to_yield * _fall_after_yield(lr, yield_, floats(ultimate_strength))


def plateau_line(
    load_ratio: ArrayLike, yield_strength: ArrayLike, ultimate_strength: ArrayLike
) -> FloatArray:
    """f(Lr) of a steel with a yield plateau.

    f = (1 + Lr²/2)^−½ below Lr = 1, and drops there to (λ + 1/(2λ))^−½. λ = 1 + Δε·E/σy, where
    the plateau's strain is Δε = 0.0375·(1 − σy/1000), and not below zero.

    Source: option 1 of BS 7910, second-hand.
    Range: steel with σy below σu; Lr from 0 to Lr,max.

    Args:
        load_ratio: load ratio Lr = σref/σy.
        yield_strength: yield strength σy, MPa.
        ultimate_strength: ultimate strength σu, MPa.

    >>> round(float(plateau_line(1, 355, 510)), 3)
    0.257
    """
    lr, yield_ = floats(load_ratio), floats(yield_strength)
    plateau_strain = np.maximum(0.0375 * (1 - yield_ / 1000), 0)
    stretch = 1 + plateau_strain * MODULUS / yield_
    at_yield = 1 / np.sqrt(stretch + 1 / (2 * stretch))
    after_yield = at_yield * _fall_after_yield(lr, yield_, floats(ultimate_strength))
    return np.where(lr < 1, 1 / np.sqrt(1 + lr**2 / 2), after_yield)


def lower_line(
    load_ratio: ArrayLike, yield_strength: ArrayLike, ultimate_strength: ArrayLike
) -> FloatArray:
    """f(Lr) where it is not known how the steel yields.

    It is the lower of `smooth_line` and `plateau_line`.

    Source: option 1 of BS 7910, second-hand. Taking the lower line has one source.
    Range: steel with σy below σu; Lr from 0 to Lr,max.

    Args:
        load_ratio: load ratio Lr = σref/σy.
        yield_strength: yield strength σy, MPa.
        ultimate_strength: ultimate strength σu, MPa.
    """
    return np.minimum(
        smooth_line(load_ratio, yield_strength, ultimate_strength),
        plateau_line(load_ratio, yield_strength, ultimate_strength),
    )


def _fall_after_yield(lr: FloatArray, yield_: FloatArray, ultimate: FloatArray) -> FloatArray:
    """f(Lr)/f(1) = Lr^((N − 1)/(2N)), where N = 0.3·(1 − σy/σu). It is 1 up to Lr = 1."""
    hardening = 0.3 * (1 - yield_ / ultimate)
    return floats(np.maximum(lr, 1) ** ((hardening - 1) / (2 * hardening)))


def plasticity_correction(residual_ratio: ArrayLike, load_ratio: ArrayLike) -> FloatArray:
    """ρ, which is added to Kr because load and residual stress yield the metal together.

    ρ1 = 0.1·χ^0.714 − 0.007·χ² + 0.00003·χ⁵, and 0.25 above χ = 4 (one source says 5.2, which is
    less safe). ρ = ρ1 up to Lr = 0.8, and falls linearly to 0 at 1.05.

    Source: option 1 of BS 7910, second-hand.
    Range: χ and Lr of zero or more.

    Args:
        residual_ratio: χ = Ks·Lr/Kp, where Ks is from residual stress and Kp from the load.
        load_ratio: load ratio Lr = σref/σy.

    >>> round(float(plasticity_correction(1, 0.5)), 5)
    0.09303
    """
    chi = floats(residual_ratio)
    fitted = np.minimum(chi, 4)
    full = np.where(chi > 4, 0.25, 0.1 * fitted**0.714 - 0.007 * fitted**2 + 0.00003 * fitted**5)
    return full * np.clip((1.05 - floats(load_ratio)) / 0.25, 0, 1)
