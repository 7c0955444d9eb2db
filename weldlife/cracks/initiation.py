"""The start of a crack at a pore: the elastic stress at a critical distance from its edge."""

import numpy as np
from numpy.typing import ArrayLike

from weldlife.defects import kirsch_factor
from weldlife.messages import message
from weldlife.numerics import FloatArray, floats
from weldlife.validity import doubt, positive, require

__all__ = ["HIGHEST_THRESHOLD", "critical_distance", "pore_factor"]

HIGHEST_THRESHOLD = 10.0


def critical_distance(
    threshold: ArrayLike,
    yield_strength: ArrayLike,
    endurance_limit: ArrayLike,
    stress_ratio: ArrayLike,
) -> FloatArray:
    """Distance from a pore's edge at which the stress starts a crack, mm.

    d = (1/2π)·(ΔKth/((1 − r)·σ0.2))² + (1/2π)·(ΔKth/(2·σr))².

    Source: crack method (Mironov and Zhukov), eq. 1.
    Range: r from 0 to below 1.

    Args:
        threshold: threshold ΔKth, MPa·√m.
        yield_strength: yield strength σ0.2, MPa.
        endurance_limit: endurance limit σr as an amplitude at the stress ratio r, MPa.
        stress_ratio: stress ratio r = σmin/σmax.

    >>> round(float(critical_distance(6, 300, 150, 0)), 4)
    0.1273
    """
    threshold = positive(
        threshold, "threshold", message("crack-label-threshold", "the threshold ΔKth")
    )
    yield_strength = positive(
        yield_strength, "yield_strength", message("crack-label-yield", "the yield strength")
    )
    limit = positive(
        endurance_limit, "endurance_limit", message("crack-label-endurance", "the endurance limit")
    )
    ratio = floats(stress_ratio)
    require(
        (ratio >= 0) & (ratio < 1),
        "stress_ratio",
        message("crack-ratio-range", "the stress ratio must be from 0 to below 1"),
    )
    doubt(
        threshold > HIGHEST_THRESHOLD,
        "threshold",
        message(
            "crack-threshold-high",
            "ΔKth is over {high:g}: check that it is in MPa·√m, not N/mm^1.5",
            high=HIGHEST_THRESHOLD,
        ),
    )
    plastic, elastic = threshold / ((1 - ratio) * yield_strength), threshold / (2 * limit)
    return 1e3 * (plastic**2 + elastic**2) / (2 * np.pi)


def pore_factor(
    elongated: ArrayLike, radius: ArrayLike, distance: ArrayLike, poisson: float
) -> FloatArray:
    """Local over nominal stress at a distance from a pore's edge. With x = R/(R + d):

    a sphere has 1 + ((4 − 5ν)·x³ + 9·x⁵)/(14 − 10ν), an elongated pore 1 + x²/2 + 3x⁴/2.

    Source: the elastic solutions for a sphere and, by Kirsch, for a round hole.
    Range: elastic stress, in a body that is large beside the pore.

    Args:
        elongated: true for an elongated pore, false for a sphere.
        radius: radius R of the pore, mm.
        distance: distance d from its edge, mm.
        poisson: Poisson's ratio ν.

    >>> pore_factor([False, True], 1, 0, 0.3).round(3).tolist()
    [2.045, 3.0]
    """
    x = floats(radius) / (floats(radius) + floats(distance))
    sphere = 1 + ((4 - 5 * poisson) * x**3 + 9 * x**5) / (14 - 10 * poisson)
    return np.where(elongated, kirsch_factor(x), sphere)
