"""Values that a welded structure hardly has, and that a wrong unit gives. The bounds are ours."""

import numpy as np
from numpy.typing import ArrayLike

from weldlife.cracks.material import THRESHOLD, Material
from weldlife.numerics import floats
from weldlife.validity import doubt, flag

SMALLEST_DEFECT = 0.05
FINEST_TOLERANCE = 0.01
THINNEST, THICKEST = 3.0, 300.0
LOWEST_STRESS, HIGHEST_STRESS = 1.0, 1000.0
LOW_STRESS = 20.0
"""Most service stresses come out below this if they are typed in kgf/mm² or ksi."""
LEAST_FACTOR, GREATEST_FACTOR = 0.1, 10.0
LONGEST_SERVICE = 120.0


def doubt_thickness(thickness: ArrayLike) -> None:
    thickness = floats(thickness)
    doubt(
        (thickness < THINNEST) | (thickness > THICKEST),
        "thickness",
        f"the thickness is not from {THINNEST:g} to {THICKEST:g} mm: check that the sizes are in "
        "mm, not metres or inches",
    )


def doubt_sizes(
    depth: ArrayLike,
    half_length: ArrayLike,
    thickness: ArrayLike,
    width: ArrayLike,
    prefix: str = "",
) -> None:
    """`prefix` is that of the arguments which hold the depth and the half-length."""
    depth, half_length = floats(depth), floats(half_length)
    doubt_thickness(thickness)
    doubt(
        depth < SMALLEST_DEFECT,
        f"{prefix}depth",
        f"the defect is under {SMALLEST_DEFECT:g} mm deep: check that its depth is in mm, not "
        "metres or inches",
    )
    doubt(
        (half_length < SMALLEST_DEFECT) | (2 * half_length < depth),
        f"{prefix}half_length",
        f"the half-length is under {SMALLEST_DEFECT:g} mm or under half the depth: check that it "
        "is in mm, not metres or inches",
    )
    doubt(
        floats(width) < floats(thickness),
        "width",
        "the plate's width is less than its thickness: check that both are in mm",
    )


def doubt_limit_depth(limit_depth: ArrayLike, thickness: ArrayLike) -> None:
    limit = floats(limit_depth)
    doubt(
        (limit < SMALLEST_DEFECT) | (np.isfinite(limit) & (limit > floats(thickness))),
        "limit_depth",
        f"the limit depth is under {SMALLEST_DEFECT:g} mm or above the thickness: check that both "
        "are in mm",
    )


def doubt_tolerance(tolerance: ArrayLike) -> None:
    doubt(
        floats(tolerance) < FINEST_TOLERANCE,
        "tolerance",
        f"the tolerance is under {FINEST_TOLERANCE:g} mm: check that it is in mm, not metres or "
        "inches",
    )


def doubt_stress_factor(factor: ArrayLike) -> None:
    factor = floats(factor)
    doubt(
        (factor < LEAST_FACTOR) | (factor > GREATEST_FACTOR),
        "stress_factors",
        f"the stress factor is not from {LEAST_FACTOR:g} to {GREATEST_FACTOR:g}: check that it is "
        "a ratio, not a stress or a percentage",
    )


def doubt_stress(stress_range: ArrayLike) -> None:
    stress = floats(stress_range)
    doubt(
        ((stress > 0) & (stress < LOWEST_STRESS)) | (stress > HIGHEST_STRESS),
        "stress_range",
        f"the stress range is not from {LOWEST_STRESS:g} to {HIGHEST_STRESS:g} MPa: check that it "
        "is in MPa",
    )


def doubt_years(years: ArrayLike) -> None:
    doubt(
        floats(years) > LONGEST_SERVICE,
        "years",
        f"the years in service are over {LONGEST_SERVICE:g}: check that they are not months or a "
        "calendar year",
    )


def doubt_no_growth(arrested: ArrayLike, stress_range: ArrayLike, material: Material) -> None:
    """An endless life is the best verdict there is, so say what it rests on."""
    arrested = np.asarray(arrested)
    doubt(
        arrested & (floats(stress_range) < LOW_STRESS),
        "stress_range",
        f"the crack does not grow, but the stress range is under {LOW_STRESS:g} MPa: check that "
        "it is in MPa, not kgf/mm² or ksi",
    )
    flag(
        arrested & (material.threshold_range > THRESHOLD),
        f"the crack does not grow with ΔKth = {material.threshold_range:g}, but a weld's residual "
        f"stress can lower ΔKth to {THRESHOLD:g}",
    )
