"""The cycles that turn a defect into a crack, and those left after that."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from weldlife.cracks import kind_cautions, plausibility
from weldlife.cracks.defects import InitialDefects
from weldlife.cracks.geometry import GEOMETRIES
from weldlife.cracks.growth import End, Grown
from weldlife.cracks.material import DESIGN_STEEL, Material
from weldlife.cracks.mixed import Mixture, split_stress
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray, floats
from weldlife.released import keep_names
from weldlife.validity import NoSolutionError, extrapolated, flag, not_negative, require

keep_names(__name__)

__all__ = [
    "CANNOT_HAVE_GROWN",
    "KINDS",
    "LIMITS",
    "LIMIT_WORDS",
    "RANGE_LIMIT",
    "THROUGH",
    "PastLimitError",
    "crack_cycles",
    "flag_yielding",
    "limits",
    "require_reached",
    "residual_life",
]

KINDS = tuple(each.keyword for each in GEOMETRIES)
LIMITS = (
    "the limit depth",
    "fracture (Kfc)",
    "the solution's range in width",
    "nothing: no growth",
)
CANNOT_HAVE_GROWN = message(
    "crack-cannot-have-grown",
    "the crack cannot have grown to its depth under this stress range: check that"
    " the sizes are in mm, not metres or inches, the stress in MPa, and ΔKth in "
    "MPa·√m",
)
RANGE_LIMIT = "the solution's range in depth"
THROUGH = "the far face of the plate"
LIMIT_WORDS = {
    LIMITS[End.DEPTH]: message("crack-limit-depth", "the limit depth"),
    LIMITS[End.FRACTURE]: message("crack-limit-fracture", "fracture (Kfc)"),
    LIMITS[End.WIDTH]: message("crack-limit-width", "the solution's range in width"),
    LIMITS[End.ARREST]: message("crack-limit-none", "nothing: no growth"),
    RANGE_LIMIT: message("crack-limit-range", "the solution's range in depth"),
    THROUGH: message("crack-limit-through", "the far face of the plate"),
}
"""How people read each limit. Programs get the keys."""
_LIMITED_BY = {
    LIMITS[End.DEPTH]: message("crack-limited-by-depth", "the life is limited by the limit depth"),
    LIMITS[End.FRACTURE]: message(
        "crack-limited-by-fracture", "the life is limited by fracture (Kfc)"
    ),
    LIMITS[End.WIDTH]: message(
        "crack-limited-by-width", "the life is limited by the solution's range in width"
    ),
    LIMITS[End.ARREST]: message(
        "crack-limited-by-nothing", "the life is limited by nothing: no growth"
    ),
    RANGE_LIMIT: message(
        "crack-limited-by-range", "the life is limited by the solution's range in depth"
    ),
}


class PastLimitError(NoSolutionError):
    """Under the given load, a crack reaches `limit` before its measured depth."""

    limit = ""


class _BrokenError(PastLimitError):
    limit = LIMITS[End.FRACTURE]


class _TooLongError(PastLimitError):
    limit = LIMITS[End.WIDTH]


def flag_yielding(stress_range: ArrayLike, material: Material) -> None:
    """State that K is extrapolated where the peak stress Δσ/(1 − R) is above the yield strength.

    Args:
        stress_range: stress range Δσ, MPa.
        material: growth law and constants of the steel.
    """
    if material.yield_strength:
        peak = floats(stress_range) / (1 - (material.stress_ratio or 0))
        extrapolated(
            peak > material.yield_strength,
            message("crack-above-yield", "the peak stress is above yield: K is extrapolated"),
        )


def require_reached(grown: Grown) -> None:
    """Refuse a crack that breaks, or gets too long, before it reaches its measured depth.

    Args:
        grown: result of growth towards that depth.
    """
    require(
        grown.end != End.FRACTURE,
        "depth",
        message(
            "crack-breaks-first", "the crack breaks through (Kfc) before it reaches this depth"
        ),
        _BrokenError,
    )
    require(
        grown.end != End.WIDTH,
        "depth",
        message("crack-spans-first", "the crack spans half the width before it reaches this depth"),
        _TooLongError,
    )


@dataclass(frozen=True)
class _Loaded:
    """Defects under a known stress range, σm + σb."""

    defects: InitialDefects
    stress: FloatArray
    materials: list[tuple[Material, BoolArray]]

    @classmethod
    def of(
        cls,
        kind: ArrayLike,
        sizes: tuple[ArrayLike, ArrayLike, ArrayLike],
        material: Material,
        width: ArrayLike,
        stresses: tuple[ArrayLike, ArrayLike],
        attachment_length: ArrayLike,
    ) -> Self:
        """`sizes` are the initial depth, the initial half-length and the thickness. `stresses`
        are the ranges of the membrane and the bending stress."""
        membrane = not_negative(
            stresses[0], "stress_range", message("crack-label-stress-range", "the stress range")
        )
        stress, share = split_stress(membrane, stresses[1])
        defects = InitialDefects.of(kind, *sizes, material, width, share, attachment_length)
        kinds = Mixture.of(kind)
        kind_cautions.doubt_given_sizes(kinds, *sizes, width, "initial_")
        plausibility.doubt_stress(stress)
        materials = kinds.materials(material)
        for own, where in materials:
            own.state_cautions(where)
        kind_cautions.state_assumptions(kinds, share, attachment_length)
        return cls(defects, stress, materials)

    def grown_to_found(self, depth: ArrayLike) -> Grown:
        found_depth = self.defects.found_depth(depth)
        kind_cautions.doubt_found_size(self.defects.mixture, found_depth, self.defects.thickness)
        return self.grown(found_depth)

    def grown(self, depth: FloatArray) -> Grown:
        """Each crack by its own law. NaN keeps it out of the others' integration."""
        places = [where for _, where in self.materials]
        parts = [
            vars(self.defects.grown(np.where(where, self.stress, np.nan), depth, material))
            for material, where in self.materials
        ]
        return Grown(**{key: np.select(places, [part[key] for part in parts]) for key in parts[0]})

    def doubt_no_growth(self, grown: Grown) -> None:
        for material, where in self.materials:
            plausibility.doubt_no_growth(np.isinf(grown.cycles) & where, self.stress, material)


def crack_cycles(
    kind: ArrayLike,
    stress_range: ArrayLike,
    initial_depth: ArrayLike,
    initial_half_length: ArrayLike,
    depth: ArrayLike,
    thickness: ArrayLike,
    material: Material = DESIGN_STEEL,
    width: ArrayLike = np.inf,
    bending_stress: ArrayLike = 0.0,
    attachment_length: ArrayLike = np.inf,
) -> FloatArray:
    """Cycles from an initial defect to a crack of some depth; infinite if it never gets there.

    N = ∫ da/v(ΔK), while the length grows by its own ΔK. A pore adds the cycles that start its
    crack.

    Source: crack method (Mironov and Zhukov), with K and the growth laws of docs/cracks.md.
    Range: constant amplitude; a depth up to 0.8 of the ligament, and a length under half the width
        (0.8 of it for a through crack).

    Args:
        kind: kind of defect, one of `KINDS`.
        stress_range: range of the membrane stress σm, MPa.
        initial_depth: depth of the initial defect, mm; the radius of a pore.
        initial_half_length: half-length of the initial defect, mm.
        depth: depth of the found crack, mm; the half-length of a through crack.
        thickness: plate thickness B, mm.
        material: growth law and constants of the steel.
        width: plate width W, mm; infinite for a wide plate.
        bending_stress: range of the bending stress σb, MPa.
        attachment_length: length of the attachment from toe to toe, mm; infinite if not known,
            which takes the worst.

    >>> round(float(crack_cycles("surface", 80, 2, 5, 10, 20)), -2)
    907700.0
    """
    sizes, stresses = (
        (initial_depth, initial_half_length, thickness),
        (stress_range, bending_stress),
    )
    loaded = _Loaded.of(kind, sizes, material, width, stresses, attachment_length)
    grown = loaded.grown_to_found(depth)
    require_reached(grown)
    loaded.doubt_no_growth(grown)
    flag_yielding(loaded.stress, material)
    return grown.cycles


def limits(ends: ArrayLike, defects: InitialDefects, limit_depth: ArrayLike) -> NDArray[np.str_]:
    """What ends each life, in words.

    Source: ours.
    Range: the words of `LIMITS`, and `RANGE_LIMIT`.

    Args:
        ends: what ended the growth of each crack, as an `End`.
        defects: the initial defects.
        limit_depth: depth at which the life ends, mm; infinite for none.
    """
    by_range = (np.asarray(ends) == End.DEPTH) & (
        defects.last_depth(limit_depth) < floats(limit_depth)
    )
    range_limit = np.where(defects.mixture.have_depth, RANGE_LIMIT, LIMITS[End.WIDTH])
    return np.where(by_range, range_limit, np.array(LIMITS)[np.asarray(ends)])


def residual_life(
    kind: ArrayLike,
    stress_range: ArrayLike,
    initial_depth: ArrayLike,
    initial_half_length: ArrayLike,
    depth: ArrayLike,
    thickness: ArrayLike,
    material: Material = DESIGN_STEEL,
    limit_depth: ArrayLike = np.inf,
    width: ArrayLike = np.inf,
    bending_stress: ArrayLike = 0.0,
    attachment_length: ArrayLike = np.inf,
) -> FloatArray:
    """Cycles from the found depth to the first of the limit depth, Kfc and the solution's range.

    The found crack has the length that growth from the initial defect gives it. For a crack whose
    length was measured, give its present size as the initial one.

    N = ∫ da/v(ΔK), from the found depth to that limit.

    Source: crack method (Mironov and Zhukov), with K and the growth laws of docs/cracks.md.
    Range: constant amplitude; a depth up to 0.8 of the ligament, and a length under half the width
        (0.8 of it for a through crack).

    Args:
        kind: kind of defect, one of `KINDS`.
        stress_range: range of the membrane stress σm, MPa.
        initial_depth: depth of the initial defect, mm; the radius of a pore.
        initial_half_length: half-length of the initial defect, mm.
        depth: depth of the found crack, mm; the half-length of a through crack.
        thickness: plate thickness B, mm.
        material: growth law and constants of the steel.
        limit_depth: depth at which the life ends, mm; infinite for none.
        width: plate width W, mm; infinite for a wide plate.
        bending_stress: range of the bending stress σb, MPa.
        attachment_length: length of the attachment from toe to toe, mm; infinite if not known,
            which takes the worst.
    """
    sizes, stresses = (
        (initial_depth, initial_half_length, thickness),
        (stress_range, bending_stress),
    )
    loaded = _Loaded.of(kind, sizes, material, width, stresses, attachment_length)
    defects, so_far = loaded.defects, loaded.grown_to_found(depth)
    require(~np.isinf(so_far.cycles), "stress_range", CANNOT_HAVE_GROWN, NoSolutionError)
    whole = loaded.grown(defects.last_depth(limit_depth))
    ends = limits(whole.end, defects, limit_depth)
    for limit in np.unique(ends).tolist():
        flag(ends == limit, _LIMITED_BY[limit])
    plausibility.doubt_limit_depth(limit_depth, defects.greatest_limit)
    loaded.doubt_no_growth(whole)
    flag(
        whole.cycles <= so_far.cycles,
        message("crack-already-at-limit", "the crack has already reached its limit"),
    )
    flag_yielding(loaded.stress, material)
    return np.maximum(whole.cycles - so_far.cycles, 0)
