"""Values that a welded structure hardly has, and that a wrong unit gives. The bounds are ours."""

import numpy as np
from numpy.typing import ArrayLike

from weldlife.cracks.material import THRESHOLD, Material
from weldlife.messages import message
from weldlife.numerics import floats
from weldlife.validity import doubt, flag

__all__ = [
    "FINEST_TOLERANCE",
    "GREATEST_FACTOR",
    "HIGHEST_STRESS",
    "LEAST_FACTOR",
    "LONGEST_SERVICE",
    "LOWEST_STRESS",
    "LOW_STRESS",
    "SMALLEST_DEFECT",
    "THICKEST",
    "THINNEST",
    "doubt_limit_depth",
    "doubt_no_growth",
    "doubt_sizes",
    "doubt_stress",
    "doubt_stress_factor",
    "doubt_thickness",
    "doubt_tolerance",
    "doubt_years",
]

SMALLEST_DEFECT = 0.05
FINEST_TOLERANCE = 0.01
THINNEST, THICKEST = 3.0, 300.0
LOWEST_STRESS, HIGHEST_STRESS = 1.0, 1000.0
LOW_STRESS = 20.0
"""Most service stresses come out below this if they are typed in kgf/mm² or ksi."""
LEAST_FACTOR, GREATEST_FACTOR = 0.1, 10.0
LONGEST_SERVICE = 120.0


def doubt_thickness(thickness: ArrayLike) -> None:
    """Doubt a thickness outside 3 to 300 mm.

    Args:
        thickness: plate thickness B, mm.
    """
    thickness = floats(thickness)
    doubt(
        (thickness < THINNEST) | (thickness > THICKEST),
        "thickness",
        message(
            "crack-doubt-thickness",
            "the thickness is not from {low:g} to {high:g} mm: check that the sizes are "
            "in mm, not metres or inches",
            low=THINNEST,
            high=THICKEST,
        ),
    )


def doubt_sizes(
    depth: ArrayLike,
    half_length: ArrayLike,
    thickness: ArrayLike,
    width: ArrayLike,
    prefix: str = "",
) -> None:
    """Doubt a crack under 0.05 mm, a half-length under half the depth, and an unlikely plate.

    Args:
        depth: crack depth a, mm; the half-height of an embedded crack.
        half_length: half-length c of the crack, mm.
        thickness: plate thickness B, mm.
        width: plate width W, mm; infinite for a wide plate.
        prefix: start of the names of the depth and half-length arguments, such as "initial_".
    """
    depth, half_length = floats(depth), floats(half_length)
    doubt_thickness(thickness)
    doubt(
        depth < SMALLEST_DEFECT,
        f"{prefix}depth",
        message(
            "crack-doubt-depth",
            "the defect is under {low:g} mm deep: check that its depth is in mm, not "
            "metres or inches",
            low=SMALLEST_DEFECT,
        ),
    )
    doubt(
        (half_length < SMALLEST_DEFECT) | (2 * half_length < depth),
        f"{prefix}half_length",
        message(
            "crack-doubt-half-length",
            "the half-length is under {low:g} mm or under half the depth: check that it "
            "is in mm, not metres or inches",
            low=SMALLEST_DEFECT,
        ),
    )
    doubt(
        floats(width) < floats(thickness),
        "width",
        message(
            "crack-doubt-width",
            "the plate's width is less than its thickness: check that both are in mm",
        ),
    )


def doubt_limit_depth(limit_depth: ArrayLike, thickness: ArrayLike) -> None:
    """Doubt a limit depth under 0.05 mm or above the thickness.

    Args:
        limit_depth: depth at which the life ends, mm; infinite for none.
        thickness: plate thickness B, mm.
    """
    limit = floats(limit_depth)
    doubt(
        (limit < SMALLEST_DEFECT) | (np.isfinite(limit) & (limit > floats(thickness))),
        "limit_depth",
        message(
            "crack-doubt-limit-depth",
            "the limit depth is under {low:g} mm or above the thickness: check that both are in mm",
            low=SMALLEST_DEFECT,
        ),
    )


def doubt_tolerance(tolerance: ArrayLike) -> None:
    """Doubt a tolerance under 0.01 mm.

    Args:
        tolerance: error of a measured size, mm.
    """
    doubt(
        floats(tolerance) < FINEST_TOLERANCE,
        "tolerance",
        message(
            "crack-doubt-tolerance",
            "the tolerance is under {low:g} mm: check that it is in mm, not metres or inches",
            low=FINEST_TOLERANCE,
        ),
    )


def doubt_stress_factor(factor: ArrayLike) -> None:
    """Doubt a stress factor outside 0.1 to 10.

    Args:
        factor: stress at the crack over that of the structure.
    """
    factor = floats(factor)
    doubt(
        (factor < LEAST_FACTOR) | (factor > GREATEST_FACTOR),
        "stress_factors",
        message(
            "crack-doubt-stress-factor",
            "the stress factor is not from {low:g} to {high:g}: check that it is a ratio,"
            " not a stress or a percentage",
            low=LEAST_FACTOR,
            high=GREATEST_FACTOR,
        ),
    )


def doubt_stress(stress_range: ArrayLike) -> None:
    """Doubt a stress range outside 1 to 1000 MPa. Zero is allowed.

    Args:
        stress_range: stress range Δσ, MPa.
    """
    stress = floats(stress_range)
    doubt(
        ((stress > 0) & (stress < LOWEST_STRESS)) | (stress > HIGHEST_STRESS),
        "stress_range",
        message(
            "crack-doubt-stress",
            "the stress range is not from {low:g} to {high:g} MPa: check that it is in MPa",
            low=LOWEST_STRESS,
            high=HIGHEST_STRESS,
        ),
    )


def doubt_years(years: ArrayLike) -> None:
    """Doubt more than 120 years in service.

    Args:
        years: time in service, years.
    """
    doubt(
        floats(years) > LONGEST_SERVICE,
        "years",
        message(
            "crack-doubt-years",
            "the years in service are over {high:g}: check that they are not months or a "
            "calendar year",
            high=LONGEST_SERVICE,
        ),
    )


def doubt_no_growth(arrested: ArrayLike, stress_range: ArrayLike, material: Material) -> None:
    """Doubt an endless life that depends on a very low stress, and note a high threshold.

    Args:
        arrested: true for each crack that does not grow.
        stress_range: stress range Δσ, MPa.
        material: growth law and constants of the steel.
    """
    arrested = np.asarray(arrested)
    doubt(
        arrested & (floats(stress_range) < LOW_STRESS),
        "stress_range",
        message(
            "crack-doubt-no-growth",
            "the crack does not grow, but the stress range is under {low:g} MPa: check "
            "that it is in MPa, not kgf/mm² or ksi",
            low=LOW_STRESS,
        ),
    )
    flag(
        arrested & (material.threshold_range > THRESHOLD),
        message(
            "crack-no-growth-threshold",
            "the crack does not grow with ΔKth = {given:g}, but a weld's residual stress "
            "can lower ΔKth to {welded:g}",
            given=material.threshold_range,
            welded=THRESHOLD,
        ),
    )
