"""The fracture check of a given crack, and the size at which a crack becomes unacceptable."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from weldlife.cracks import fracture
from weldlife.cracks.fracture import Plate, Point
from weldlife.cracks.geometry import CRACK_GEOMETRIES
from weldlife.cracks.mixed import Mixture
from weldlife.cracks.plausibility import THINNEST, doubt_sizes
from weldlife.messages import joined, message
from weldlife.numerics import FloatArray, bisect, floats
from weldlife.validity import doubt, flag, positive, require

__all__ = ["assessment_point", "critical_depth", "first_unacceptable"]

SMALLEST, LARGEST = 0.001, 10_000.0
"""The sizes between which the search looks, mm, unless the solution for K ends sooner."""
_SCAN = np.linspace(0, 1, 400)
_SCAN_PARTS = 8
"""The scan is made in parts to save memory."""


def assessment_point(
    kind: ArrayLike,
    max_stress: ArrayLike,
    depth: ArrayLike,
    half_length: ArrayLike,
    thickness: ArrayLike,
    toughness: ArrayLike,
    yield_strength: ArrayLike,
    ultimate_strength: ArrayLike,
    bending_share: ArrayLike = 0,
    width: ArrayLike = np.inf,
    attachment_length: ArrayLike = np.inf,
    stress_relieved: ArrayLike = False,
    residual_stress: ArrayLike = np.nan,
) -> Point:
    """Place of a crack in the failure assessment diagram.

    Lr = σref/σy, and Kr = (Kp + Ks)/Kmat + ρ at each tip. Kp is from the load, and Ks from the
    residual stress.

    Source: option 1 of BS 7910, second-hand: see docs/fracture.md.
    Range: steel, within the range of the solution for K. It is screening, without safety factors.

    Args:
        kind: kind of crack: "surface", "toe", "embedded", "edge" or "through".
        max_stress: maximum stress σm + σb with the dead load, MPa.
        depth: crack depth a, mm; the half-height of an embedded crack.
        half_length: half-length c of the crack, mm.
        thickness: plate thickness B, mm.
        toughness: fracture toughness Kmat, MPa·√m.
        yield_strength: yield strength σy, MPa.
        ultimate_strength: ultimate strength σu, MPa.
        bending_share: share of bending in the stress, σb/(σm + σb), from 0 to 1.
        width: plate width W, mm; infinite for a wide plate.
        attachment_length: length of the attachment from toe to toe, mm; infinite if not known,
            which takes the worst.
        stress_relieved: whether the joint is stress relieved.
        residual_stress: uniform residual stress, MPa; NaN takes σy, or 0.3·σy after stress relief.
    """
    plate = _checked_plate(
        kind,
        max_stress,
        thickness,
        toughness,
        yield_strength,
        ultimate_strength,
        bending_share,
        width,
        attachment_length,
        stress_relieved,
        residual_stress,
    )
    depth, half_length = _checked_sizes(plate, floats(depth), floats(half_length))
    point = plate.point(depth, half_length)
    flag(
        point.utilisation >= 1,
        message("fracture-unacceptable", "the utilisation is 1 or more: the crack is unacceptable"),
    )
    return point


def critical_depth(
    kind: ArrayLike,
    max_stress: ArrayLike,
    thickness: ArrayLike,
    toughness: ArrayLike,
    yield_strength: ArrayLike,
    ultimate_strength: ArrayLike,
    aspect: ArrayLike = np.nan,
    bending_share: ArrayLike = 0,
    width: ArrayLike = np.inf,
    attachment_length: ArrayLike = np.inf,
    stress_relieved: ArrayLike = False,
    residual_stress: ArrayLike = np.nan,
) -> FloatArray:
    """Least depth that is unacceptable, mm; the half-length of a crack that has no depth.

    It is the size at which max(Kr/f(Lr), Lr/Lr,max) reaches 1. The result is 0 if even the smallest
    crack is unacceptable. It is the end of K's range if no crack within that is.

    Source: option 1 of BS 7910, second-hand: see docs/fracture.md.
    Range: steel, within the range of the solution for K. It is screening, without safety factors.

    Args:
        kind: kind of crack: "surface", "toe", "embedded", "edge" or "through".
        max_stress: maximum stress σm + σb with the dead load, MPa.
        thickness: plate thickness B, mm.
        toughness: fracture toughness Kmat, MPa·√m.
        yield_strength: yield strength σy, MPa.
        ultimate_strength: ultimate strength σu, MPa.
        aspect: depth over half-length, above 0 and at most 2; needed for a crack that has both.
        bending_share: share of bending in the stress, σb/(σm + σb), from 0 to 1.
        width: plate width W, mm; infinite for a wide plate.
        attachment_length: length of the attachment from toe to toe, mm; infinite if not known,
            which takes the worst.
        stress_relieved: whether the joint is stress relieved.
        residual_stress: uniform residual stress, MPa; NaN takes σy, or 0.3·σy after stress relief.
    """
    plate = _checked_plate(
        kind,
        max_stress,
        thickness,
        toughness,
        yield_strength,
        ultimate_strength,
        bending_share,
        width,
        attachment_length,
        stress_relieved,
        residual_stress,
    )
    doubt_sizes(np.inf, np.inf, plate.thickness, plate.width)
    aspect = _checked_aspect(plate.cracks, floats(aspect))
    largest = _largest_size(plate, aspect)

    def utilisation(size: FloatArray) -> FloatArray:
        return plate.point(size, size / aspect).utilisation

    size = first_unacceptable(utilisation, largest)
    flag(
        size == 0,
        message(
            "fracture-nothing-passes",
            "the plate is unacceptable under this stress even without a crack, so the result is 0",
        ),
    )
    flag(
        np.isinf(size),
        message(
            "fracture-nothing-critical",
            "no crack is critical within the range of the solution for K: the result is the end "
            "of that range, and larger cracks are not checked",
        ),
    )
    return np.minimum(size, largest)


def first_unacceptable(
    utilisation: Callable[[FloatArray], FloatArray], largest: FloatArray
) -> FloatArray:
    """The least size up to `largest` whose utilisation reaches 1; infinite if there is none.

    The utilisation need not rise with the size, so a scan in equal ratios comes before bisection.

    Source: ours.
    Range: sizes from 0.001 mm; the result is 0 if that size is unacceptable.

    Args:
        utilisation: function that gives the utilisation at a size in mm.
        largest: largest size to try, mm.

    >>> round(float(first_unacceptable(lambda size: 2 * np.sin(size), floats(3))), 4)
    0.5236
    """
    shape = utilisation(largest).shape
    failing = np.full(shape, np.inf)
    for part in np.array_split(_SCAN, _SCAN_PARTS):
        sizes = SMALLEST * (largest / SMALLEST) ** part.reshape(-1, *[1] * len(shape))
        failing = np.minimum(failing, np.where(utilisation(sizes) < 1, np.inf, sizes).min(axis=0))
    high = np.minimum(failing, largest)
    low = high / (largest / SMALLEST) ** _SCAN[1]
    critical_size = bisect(lambda size: utilisation(size) - 1, low, high, steps=30)
    return np.select([failing <= SMALLEST, np.isinf(failing)], [0.0, np.inf], critical_size)


def _largest_size(plate: Plate, aspect: FloatArray) -> FloatArray:
    cracks = plate.cracks
    deepest = cracks.greatest_depth(plate.thickness)
    longest = cracks.each(lambda geometry: geometry.greatest_half_length(plate.width))
    by_depth = np.where(cracks.each(lambda geometry: geometry.has_depth), deepest, np.inf)
    by_length = np.where(cracks.each(lambda geometry: geometry.has_length), longest, np.inf)
    return np.minimum(np.minimum(by_depth, by_length * aspect), LARGEST)


def _checked_sizes(
    plate: Plate, depth: FloatArray, half_length: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """A crack with only one size gets it for both, so that the unused one breaks no rule."""
    cracks = plate.cracks
    depth = np.where(cracks.each(lambda geometry: geometry.has_depth), depth, half_length)
    half_length = np.where(cracks.each(lambda geometry: geometry.has_length), half_length, depth)
    has_depth = cracks.each(lambda geometry: geometry.has_depth)
    positive(np.where(has_depth, depth, 1), "depth", message("crack-label-depth", "the depth"))
    positive(half_length, "half_length", message("crack-label-half-length", "the half-length"))
    cracks.require_in_range(depth, half_length, plate.thickness, plate.width)
    doubt_sizes(depth, half_length, plate.thickness, plate.width)
    return depth, half_length


def _check_joint(share: FloatArray, width: FloatArray, attachment_length: FloatArray) -> None:
    require(
        (share >= 0) & (share <= 1),
        "bending_share",
        message("fracture-bending-share", "the bending share must be from 0 to 1"),
    )
    require(width > 0, "width", message("fracture-width", "the width must be above zero"))
    require(
        attachment_length > 0,
        "attachment_length",
        message("fracture-attachment", "the attachment's length must be above zero"),
    )
    doubt(
        attachment_length < THINNEST,
        "attachment_length",
        message(
            "fracture-doubt-attachment",
            "the attachment is under {low:g} mm long: check that its length is in mm, not metres "
            "or inches",
            low=THINNEST,
        ),
    )


def _checked_aspect(cracks: Mixture, aspect: FloatArray) -> FloatArray:
    """It is 1 for a crack that has only one size."""
    has_both = cracks.each(lambda geometry: geometry.has_depth and geometry.has_length)
    aspect = np.where(has_both, aspect, 1.0)
    require(
        (aspect > 0) & (aspect <= 2),
        "aspect",
        message(
            "fracture-aspect",
            "this kind of crack needs the aspect, its depth over its half-length: above 0 and at "
            "most 2",
        ),
    )
    return aspect


def _checked_plate(
    kind: ArrayLike,
    max_stress: ArrayLike,
    thickness: ArrayLike,
    toughness: ArrayLike,
    yield_strength: ArrayLike,
    ultimate_strength: ArrayLike,
    bending_share: ArrayLike,
    width: ArrayLike,
    attachment_length: ArrayLike,
    stress_relieved: ArrayLike,
    residual_stress: ArrayLike,
) -> Plate:
    require(
        np.isin(np.asarray(kind), [each.keyword for each in CRACK_GEOMETRIES]),
        "kind",
        message(
            "fracture-kind",
            "the kind must be one of {kinds}",
            kinds=joined((each.name for each in CRACK_GEOMETRIES), ", "),
        ),
    )
    fracture.check_inputs(max_stress, toughness, yield_strength, ultimate_strength)
    cracks = Mixture.of(kind).as_cracks()
    thickness = positive(thickness, "thickness", message("crack-label-thickness", "thickness"))
    _check_joint(floats(bending_share), floats(width), floats(attachment_length))
    return Plate(
        cracks,
        floats(max_stress),
        _residual_stress(floats(residual_stress), floats(yield_strength), floats(stress_relieved)),
        thickness,
        floats(toughness),
        floats(yield_strength),
        floats(ultimate_strength),
        floats(bending_share),
        floats(width),
        floats(attachment_length),
    )


def _residual_stress(
    given: FloatArray, yield_strength: FloatArray, relieved: FloatArray
) -> FloatArray:
    assumed = np.isnan(given)
    require(
        (relieved == 0) | (relieved == 1),
        "stress_relieved",
        message("fracture-relieved-mark", "stress relief must be 1 or 0, yes or no"),
    )
    require(
        assumed | (given >= 0),
        "residual_stress",
        message("fracture-residual-negative", "the residual stress must be zero or more"),
    )
    doubt(
        (given > 0) & (given <= 1),
        "residual_stress",
        message(
            "fracture-doubt-residual",
            "the residual stress is 1 MPa or less: check that it is not a share of the yield "
            "strength",
        ),
    )
    flag(
        assumed & (relieved == 1),
        fracture.RELIEVED,
    )
    return np.where(assumed, fracture.assumed_residual_stress(yield_strength, relieved), given)
