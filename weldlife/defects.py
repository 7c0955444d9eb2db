"""Threshold stress of a rounded defect: below it, a crack that starts there stops.

The defect-threshold method models a hole in an infinite plate under a symmetric cycle.
Stresses are amplitudes in MPa, sizes are in mm, and K is in MPa·√m.
"""

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import message
from weldlife.numerics import FloatArray, bisect, floats
from weldlife.validity import doubt, extrapolated, flag, not_negative, positive, require

__all__ = [
    "EDGE_CRACK_FACTOR",
    "MM_PER_M",
    "POISSON",
    "SMALLEST_RADIUS",
    "intrinsic_crack_size",
    "kirsch_factor",
    "notch_factor",
    "small_hole_threshold",
    "structural_endurance_limit",
    "threshold_crack_length",
    "threshold_stress",
]

POISSON = 0.3
EDGE_CRACK_FACTOR = 1.12
MM_PER_M = 1e3
SMALLEST_RADIUS = 0.01
INTRINSIC_STRESS, INTRINSIC_EXPONENT = 81.0, 2.3
LENGTH_FACTOR = float((np.sqrt(np.sqrt(7) + 1) - 1) * 0.8**2)
"""c·0.8² in the equation of Kf."""
LOWEST_FITTED, HIGHEST_FITTED = 140.0, 700.0
"""σ−1 in MPa, for which a0 holds."""
LOWEST_LIKELY, HIGHEST_LIKELY, HIGHEST_LIKELY_KTH = 20.0, 2000.0, 30.0
"""A σ−1 or Kth outside these is more likely a mistake of unit."""


def intrinsic_crack_size(sigma_1: ArrayLike) -> FloatArray:
    """Intrinsic crack size of a steel, mm.

    a0 = (81/σ−1)^2.3.

    Source: defect-threshold method (Molokov, Sakharova and Mikhalev), eq. 4.
    Range: σв from 350 to 1400 MPa, which we take as σ−1 from 140 to 700 MPa.

    Args:
        sigma_1: endurance limit σ−1 in a symmetric cycle, MPa.

    >>> float(intrinsic_crack_size(81))
    1.0
    """
    sigma_1 = positive(sigma_1, "sigma_1", "σ−1")
    doubt(
        (sigma_1 < LOWEST_LIKELY) | (sigma_1 > HIGHEST_LIKELY),
        "sigma_1",
        message(
            "defect-limit-unit", "σ−1 outside 20 to 2000 MPa is unlikely: is it in another unit?"
        ),
    )
    extrapolated(
        (sigma_1 < LOWEST_FITTED) | (sigma_1 > HIGHEST_FITTED),
        message(
            "defect-limit-extrapolated",
            "σ−1 outside 140 to 700 MPa is extrapolated: the method is for σв of 350 to 1400 MPa",
        ),
    )
    return (INTRINSIC_STRESS / sigma_1) ** INTRINSIC_EXPONENT


def kirsch_factor(x: FloatArray) -> FloatArray:
    """Hoop stress beside a round hole, over the remote stress.

    The factor is 1 + x²/2 + 3x⁴/2.

    Source: Kirsch's elastic solution.
    Range: an infinite plate in tension; x from 0 to 1.

    Args:
        x: R/(R + distance from the edge), where R is the hole's radius.
    """
    square = x * x
    return 1 + square / 2 + 1.5 * square * square


def notch_factor(sigma_1: ArrayLike, radius: ArrayLike) -> FloatArray:
    """Notch factor Kf of a round hole: from 1 with no hole to 3 for a large one.

    Kf = 1/p, where p solves (p/2)·(2 + x² + 3x⁴) = 1, with x = 1/(1 + c·(0.8/p)²·a0/Ra) and c =
    √(√7 + 1) − 1. Kth cancels.

    Source: defect-threshold method, eqs. 8 and 14 in eq. 5.
    Range: an infinite plate under a symmetric cycle; σ−1 from 140 to 700 MPa.

    Args:
        sigma_1: endurance limit σ−1 in a symmetric cycle, MPa.
        radius: radius Ra of the hole, mm.

    >>> round(float(notch_factor(81, 1.0)), 6)
    1.25
    """
    radius = not_negative(radius, "radius", message("term-defect-size", "the defect's size"))
    doubt(
        (radius > 0) & (radius < SMALLEST_RADIUS),
        "radius",
        message("defect-radius-unit", "a radius below 0.01 mm is unlikely: is the size in metres?"),
    )
    length = LENGTH_FACTOR * intrinsic_crack_size(sigma_1)
    return bisect(lambda kf: kf - kirsch_factor(radius / (radius + length * kf * kf)), 1.0, 3.0)


def threshold_stress(sigma_1: ArrayLike, radius: ArrayLike) -> FloatArray:
    """Stress amplitude below which a crack from a round hole stops, MPa.

    σth−1k = σ−1/Kf, with Kf from `notch_factor`.

    Source: defect-threshold method, eqs. 5, 8 and 14.
    Range: an infinite plate under a symmetric cycle; σ−1 from 140 to 700 MPa.

    Args:
        sigma_1: endurance limit σ−1 in a symmetric cycle, MPa.
        radius: radius Ra of the hole, mm.

    >>> round(float(threshold_stress(247, 1)), 3)
    118.411
    """
    return floats(sigma_1) / notch_factor(sigma_1, radius)


def small_hole_threshold(sigma_1: ArrayLike, diameter: ArrayLike, depth: ArrayLike) -> FloatArray:
    """Threshold stress amplitude of a small drilled blind hole, MPa.

    σth = σ−1/(1 + √(Fd/F0))^¼, where Fd = d·h − d²/(4√3) and F0 = π·a0²/2.

    Source: Khazhinsky's formula, eq. 1 of the defect-threshold method. The paper misprints the
        root: only this form gives its eq. 9.
    Range: d from 0.04 to 0.5 mm; h above 0.145·d; σ−1 from 140 to 700 MPa.

    Args:
        sigma_1: endurance limit σ−1 in a symmetric cycle, MPa.
        diameter: diameter d of the hole, mm.
        depth: depth h of the hole, mm.

    >>> round(float(small_hole_threshold(81, 2, 2)) / 81, 3)
    0.797
    """
    diameter = positive(diameter, "diameter", message("term-diameter", "the diameter"))
    area = diameter * positive(depth, "depth", message("term-depth", "the depth")) - diameter**2 / (
        4 * np.sqrt(3)
    )
    require(
        area > 0,
        "depth",
        message(
            "defect-hole-shallow", "the hole is too shallow for a drill point: depth under 0.145·d"
        ),
    )
    extrapolated(
        (diameter < 0.04) | (diameter > 0.5),
        message(
            "defect-diameter-extrapolated", "a diameter outside 0.04 to 0.5 mm is extrapolated"
        ),
    )
    crack_area = np.pi / 2 * intrinsic_crack_size(sigma_1) ** 2
    return floats(sigma_1) / (1 + np.sqrt(area / crack_area)) ** 0.25


def _plausible_kth(kth: ArrayLike) -> FloatArray:
    kth = positive(kth, "kth", "Kth")
    doubt(
        kth > HIGHEST_LIKELY_KTH,
        "kth",
        message("defect-kth-unit", "Kth above 30 MPa·√m is unlikely for steel: is it in N/mm^1.5?"),
    )
    return kth


def _edge_crack_length(k: FloatArray, stress: FloatArray) -> FloatArray:
    return MM_PER_M / np.pi * (k / (EDGE_CRACK_FACTOR * stress)) ** 2


def threshold_crack_length(
    sigma_1: ArrayLike,
    radius: ArrayLike,
    kth: ArrayLike,
    kfc: ArrayLike = np.inf,
    max_stress: ArrayLike = 0.0,
) -> FloatArray:
    """Longest crack at the defect that does not grow under σth−1k, mm.

    l = (1/π)·(Kth/(1.12·σth−1k))². The critical length governs where it is shorter: the same
    formula with Kfc, under the larger of σth−1k and `max_stress`.

    Source: defect-threshold method, eq. 8.
    Range: an infinite plate under a symmetric cycle; σ−1 from 140 to 700 MPa.

    Args:
        sigma_1: endurance limit σ−1 in a symmetric cycle, MPa.
        radius: radius Ra of the hole, mm.
        kth: threshold stress intensity factor Kth, MPa·√m.
        kfc: fatigue fracture toughness Kfc, MPa·√m; infinite if not known.
        max_stress: maximum stress of the cycle, MPa; 0 if not known.

    >>> round(float(threshold_crack_length(247, 1, 4.93)), 3)
    0.44
    """
    stress = threshold_stress(sigma_1, radius)
    threshold = _edge_crack_length(_plausible_kth(kth), stress)
    kfc = floats(kfc)
    require(kfc > 0, "kfc", message("defect-kfc-positive", "Kfc must be above zero"))
    peak = np.maximum(
        stress,
        not_negative(
            max_stress, "max_stress", message("term-maximum-stress", "the maximum stress")
        ),
    )
    critical = _edge_crack_length(kfc, peak)
    flag(
        critical < threshold,
        message("defect-brittle", "the critical length from Kfc governs: the fracture is brittle"),
    )
    return np.minimum(threshold, critical)


def structural_endurance_limit(
    yield_strength: ArrayLike,
    kth: ArrayLike,
    microcrack_length: ArrayLike,
    poisson: ArrayLike = POISSON,
) -> FloatArray:
    """Endurance limit σ−1 of a steel from its microstructure, MPa.

    σ−1 = 0.7σт/√(π·l0·(0.7σт/Kth)² + 1 − μ + μ²).

    Source: defect-threshold method, eq. 16.
    Range: ferritic-pearlitic steels.

    Args:
        yield_strength: yield strength σт, MPa.
        kth: threshold stress intensity factor Kth, MPa·√m.
        microcrack_length: longest microcrack l0 that does not lower σ−1, mm; about one grain.
        poisson: Poisson's ratio μ, from 0 to 0.5.

    >>> round(float(structural_endurance_limit(350, 4.93, 0.025)))
    247
    """
    stress = 0.7 * positive(
        yield_strength, "yield_strength", message("term-yield-strength", "the yield strength")
    )
    length = not_negative(
        microcrack_length,
        "microcrack_length",
        message("term-microcrack-length", "the microcrack length"),
    )
    flag(
        length > 1,
        message(
            "defect-microcrack-unit",
            "a microcrack over 1 mm is far above a grain: is the length in µm?",
        ),
    )
    mu = floats(poisson)
    require(
        (mu >= 0) & (mu <= 0.5),
        "poisson",
        message("defect-poisson-range", "Poisson's ratio must be from 0 to 0.5"),
    )
    crack_term = np.pi * length / MM_PER_M * (stress / _plausible_kth(kth)) ** 2
    return stress / np.sqrt(crack_term + 1 - mu + mu**2)
