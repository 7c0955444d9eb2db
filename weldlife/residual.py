"""Endurance limit of a welded joint under tensile residual stress (residual-stress method).

σ−1 is the limit of small specimens of the joint, free of residual stress. All stresses in MPa.
"""

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import message
from weldlife.numerics import FloatArray, floats
from weldlife.validity import LEAST_STRESS, doubt, extrapolated, finite, flag, positive, require

__all__ = [
    "STRONGEST_ORDINARY_STEEL",
    "limit_amplitude",
    "limit_stress_ratio",
    "minimum_amplitude",
    "steady_residual_stress",
]

STRONGEST_ORDINARY_STEEL = 400.0
WEAKEST_STEEL, STRONGEST_STEEL = 100.0, 2500.0
"""MPa. A strength outside these is more likely a mistake of unit."""


def minimum_amplitude(
    sigma_1: ArrayLike, ultimate_strength: ArrayLike, yield_strength: ArrayLike
) -> FloatArray:
    """Lowest limit amplitude that tensile residual stress can cause, MPa.

    σa,min = (σ−1 − ψ·σт)/(1 − ψ), where ψ = σ−1/σв.

    Source: residual-stress method, eq. 4.
    Range: low-carbon and low-alloy steels; σт above 400 MPa is extrapolated.

    Args:
        sigma_1: endurance limit σ−1 of the joint without residual stress, MPa.
        ultimate_strength: ultimate strength σв, MPa.
        yield_strength: yield strength σт, MPa.

    >>> round(float(minimum_amplitude(120, 514, 317)), 1)
    60.0
    """
    sigma_1 = positive(sigma_1, "sigma_1", "σ−1")
    ultimate = positive(
        ultimate_strength,
        "ultimate_strength",
        message("term-ultimate-strength", "the ultimate strength"),
    )
    yield_ = positive(
        yield_strength, "yield_strength", message("term-yield-strength", "the yield strength")
    )
    require(
        yield_ < ultimate,
        "yield_strength",
        message(
            "residual-yield-above-ultimate",
            "the yield strength must be below the ultimate strength",
        ),
    )
    require(
        sigma_1 <= yield_,
        "sigma_1",
        message("residual-limit-above-yield", "σ−1 must not exceed the yield strength"),
    )
    doubt(
        (yield_ < WEAKEST_STEEL) | (ultimate > STRONGEST_STEEL),
        "yield_strength",
        message(
            "residual-strength-unit",
            "strengths outside 100 to 2500 MPa are unlikely for steel: are they in another unit?",
        ),
    )
    extrapolated(
        yield_ > STRONGEST_ORDINARY_STEEL,
        message(
            "residual-strong-steel",
            "yield strength above 400 MPa: for such steels the method missed tests by 43 to 50 %",
        ),
    )
    psi = sigma_1 / ultimate
    return (sigma_1 - psi * yield_) / (1 - psi)


def _tensile(residual_stress: ArrayLike) -> FloatArray:
    residual = finite(
        residual_stress, "residual_stress", message("term-residual-stress", "the residual stress")
    )
    flag(
        residual < 0,
        message(
            "residual-compressive", "compressive residual stress earns no credit: taken as zero"
        ),
    )
    return np.maximum(residual, 0.0)


def limit_amplitude(
    sigma_1: ArrayLike,
    residual_stress: ArrayLike,
    ultimate_strength: ArrayLike,
    yield_strength: ArrayLike,
    mean_stress: ArrayLike = 0.0,
) -> FloatArray:
    """Limit amplitude σaД under steady residual stress, MPa; σ−1Д at zero mean stress.

    σaД = max(σ−1 − ψ·(σm + σres), σa,min). The method covers tension, so the result never exceeds
    σ−1.

    Source: residual-stress method, eq. 7.
    Range: that of `minimum_amplitude`; σm within σт − σa,min.

    Args:
        sigma_1: endurance limit σ−1 of the joint without residual stress, MPa.
        residual_stress: steady tensile residual stress σres, MPa.
        ultimate_strength: ultimate strength σв, MPa.
        yield_strength: yield strength σт, MPa.
        mean_stress: mean stress σm of the cycle, MPa.

    >>> round(float(limit_amplitude(120, 150, 514, 317)), 1)
    85.0
    """
    floor = minimum_amplitude(sigma_1, ultimate_strength, yield_strength)
    sigma_1, yield_ = floats(sigma_1), floats(yield_strength)
    residual = _tensile(residual_stress)
    flag(
        residual > yield_,
        message(
            "residual-above-yield", "residual stress above the yield strength cannot be steady"
        ),
    )
    doubt(
        (residual > 0) & (residual < LEAST_STRESS),
        "residual_stress",
        message(
            "residual-unit",
            "a residual stress below 1 MPa is unlikely: is it in GPa, or a share of σт?",
        ),
    )
    mean = floats(mean_stress)
    require(
        np.abs(mean) <= (yield_ - floor) * (1 + 1e-12),
        "mean_stress",
        message(
            "residual-cycle-yields",
            "the cycle yields: the mean stress must be within the yield strength less σa,min",
        ),
    )
    static = mean + residual
    flag(
        static < 0,
        message(
            "residual-compressive-mean", "a compressive mean stress earns no credit beyond σ−1"
        ),
    )
    psi = sigma_1 / floats(ultimate_strength)
    return np.maximum(sigma_1 - psi * np.maximum(static, 0.0), floor)


def steady_residual_stress(
    residual_stress: ArrayLike, yield_strength: ArrayLike, max_stress: ArrayLike
) -> FloatArray:
    """Residual stress left after the first load cycles have relaxed it, MPa.

    It is min(σres, max(0, σт − σmax)).

    Source: residual-stress method: the idealised rule in the paper's text.
    Range: tension; a compressive residual stress is left as it is.

    Args:
        residual_stress: residual stress σres before the first load, MPa.
        yield_strength: yield strength σт, MPa.
        max_stress: maximum stress σmax of the cycle, MPa.

    >>> float(steady_residual_stress(300, 340, 100))
    240.0
    """
    residual = finite(
        residual_stress, "residual_stress", message("term-residual-stress", "the residual stress")
    )
    yield_ = positive(
        yield_strength, "yield_strength", message("term-yield-strength", "the yield strength")
    )
    peak = finite(max_stress, "max_stress", message("term-maximum-stress", "the maximum stress"))
    flag(
        residual < 0,
        message(
            "residual-unrelaxed",
            "the rule covers tension: a compressive residual stress is left unrelaxed",
        ),
    )
    flag(
        peak > yield_,
        message("residual-peak-above-yield", "the maximum stress exceeds the yield strength"),
    )
    return np.minimum(residual, np.maximum(yield_ - peak, 0.0))


def limit_stress_ratio(
    sigma_1: ArrayLike,
    residual_stress: ArrayLike,
    ultimate_strength: ArrayLike,
    yield_strength: ArrayLike,
) -> FloatArray:
    """Stress ratio at which the limit-amplitude diagram reaches σa,min.

    R = 1 − 2·σa,min/(σт − σres).

    Source: residual-stress method, eqs. 11 and 13.
    Range: that of `minimum_amplitude`; σres below σт.

    Args:
        sigma_1: endurance limit σ−1 of the joint without residual stress, MPa.
        residual_stress: steady tensile residual stress σres, MPa.
        ultimate_strength: ultimate strength σв, MPa.
        yield_strength: yield strength σт, MPa.

    >>> round(float(limit_stress_ratio(120, 150, 514, 317)), 2)
    0.28
    """
    floor = minimum_amplitude(sigma_1, ultimate_strength, yield_strength)
    room = floats(yield_strength) - _tensile(residual_stress)
    require(
        room > 0,
        "residual_stress",
        message("residual-below-yield", "the residual stress must be below the yield strength"),
    )
    flag(
        room < floor,
        message("residual-relaxes", "this residual stress relaxes even under a symmetric cycle"),
    )
    return 1 - 2 * floor / room
