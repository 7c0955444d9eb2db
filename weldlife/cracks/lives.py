"""The cycles that turn a defect into a crack, and those left after that."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from weldlife.cracks import initiation, intensity, plausibility
from weldlife.cracks.growth import End, Grown, Plates, grow
from weldlife.cracks.material import DESIGN_STEEL, Material
from weldlife.numerics import Arrays, BoolArray, FloatArray, floats
from weldlife.validity import NoSolutionError, extrapolated, flag, not_negative, positive, require

KINDS = ("surface", "embedded", "pore", "long-pore")
LIMITS = (
    "the limit depth",
    "fracture (Kfc)",
    "the solution's range in width",
    "nothing: no growth",
)
CANNOT_HAVE_GROWN = (
    "the crack cannot have grown to its depth under this stress range: check that the sizes are "
    "in mm, not metres or inches, the stress in MPa, and ΔKth in MPa·√m"
)
RANGE_LIMIT = "the solution's range in depth"
THROUGH = "the far face of the plate"
_LIMITED_BY = {
    LIMITS[End.DEPTH]: "the life is limited by the limit depth",
    LIMITS[End.FRACTURE]: "the life is limited by fracture (Kfc)",
    LIMITS[End.WIDTH]: "the life is limited by the solution's range in width",
    LIMITS[End.ARREST]: "the life is limited by nothing: no growth",
    RANGE_LIMIT: "the life is limited by the solution's range in depth",
}


class PastLimitError(NoSolutionError):
    """Under the given load, a crack reaches `limit` before its measured depth."""

    limit = ""


class _BrokenError(PastLimitError):
    limit = LIMITS[End.FRACTURE]


class _TooLongError(PastLimitError):
    limit = LIMITS[End.WIDTH]


@dataclass(frozen=True)
class Defects(Arrays):
    """Initial defects, as arrays that broadcast. A pore's crack starts at its radius plus d."""

    embedded: BoolArray
    size: FloatArray
    """The initial depth as given."""
    start_depth: FloatArray
    start_half_length: FloatArray
    thickness: FloatArray
    width: FloatArray
    pore_factor: FloatArray
    """Local over nominal stress; zero for a planar defect, which needs no initiation."""

    @classmethod
    def of(
        cls,
        kind: ArrayLike,
        initial_depth: ArrayLike,
        initial_half_length: ArrayLike,
        thickness: ArrayLike,
        material: Material = DESIGN_STEEL,
        width: ArrayLike = np.inf,
    ) -> Self:
        """A pore's initial depth is its radius."""
        kind = np.asarray(kind)
        require(np.isin(kind, KINDS), "kind", f"the kind must be one of {', '.join(KINDS)}")
        size = positive(initial_depth, "initial_depth", "the initial depth")
        half_length = positive(
            initial_half_length, "initial_half_length", "the initial half-length"
        )
        thickness = positive(thickness, "thickness", "thickness")
        pore, lacking = np.isin(kind, KINDS[2:]), material.lacking_for_pores
        require(
            ~pore | (not lacking),
            "material",
            f"a pore needs the material's S-N data: give {lacking}",
        )
        require(
            (kind != "pore") | np.isclose(half_length, size, rtol=0.05),
            "initial_half_length",
            "a pore's initial depth and half-length are both its radius: or call it a long-pore",
        )
        distance = material.critical_distance if pore.any() and not lacking else 0.0
        factor = initiation.pore_factor(kind == "long-pore", size, distance, material.poisson_ratio)
        depth = size + distance * pore
        half_length = np.where(pore, np.maximum(half_length, depth), half_length)
        embedded = np.asarray(kind != "surface")
        intensity.require_in_range(
            embedded, depth, half_length, thickness, floats(width), "initial_"
        )
        return cls(
            *np.broadcast_arrays(
                embedded, size, depth, half_length, thickness, floats(width), factor * pore
            )
        )

    @property
    def ligament(self) -> FloatArray:
        return intensity.ligament(self.embedded, self.thickness)

    @property
    def deepest(self) -> FloatArray:
        """How far a tolerance may carry a depth: K grows without bound at the far face."""
        return 0.95 * self.ligament

    def found_depth(self, depth: ArrayLike) -> FloatArray:
        """The measured depth, once shown to be possible."""
        depth = floats(depth)
        require(depth >= self.size, "depth", "the depth must not be less than the initial depth")
        intensity.require_depth(self.embedded, depth, self.thickness, "depth")
        return depth

    def last_depth(self, limit_depth: ArrayLike) -> FloatArray:
        require(floats(limit_depth) > 0, "limit_depth", "the limit depth must be above zero")
        return np.minimum(floats(limit_depth), intensity.DEEPEST * self.ligament)

    def least_stress(self, material: Material) -> FloatArray:
        """The stress range up to which no crack starts, or none grows."""
        unit = intensity.unit_intensity(
            self.embedded, self.start_depth, self.start_half_length, self.ligament, self.width
        )
        starts = (
            2
            * (material.endurance_limit or 0)
            / np.where(self.pore_factor > 0, self.pore_factor, np.inf)
        )
        return np.maximum(material.threshold_range / np.maximum(*unit), starts)

    def grown(self, stress_range: FloatArray, depth: FloatArray, material: Material) -> Grown:
        """Initiation and growth towards a depth. Elements that make no sense give NaN."""
        given = np.broadcast_arrays(
            self.embedded,
            stress_range,
            self.ligament,
            self.width,
            depth,
            self.start_depth,
            self.start_half_length,
        )
        shape, flat = given[0].shape, [array.ravel() for array in given]
        sane = np.logical_and.reduce([array > 0 for array in flat[2:]]) & (flat[1] >= 0)
        sane &= np.maximum(flat[4], flat[5]) < flat[2]
        flat = [array[sane] for array in flat]
        found = grow(Plates(*flat[:5]), flat[5], flat[6], material)

        def placed(values: NDArray[Any], filler: float) -> NDArray[Any]:
            whole = np.full(sane.shape, filler)
            whole[sane] = values
            return whole.reshape(shape)

        cycles, end = placed(found.cycles, np.nan), placed(found.end, End.DEPTH)
        if self.pore_factor.any():
            starting = material.initiation_life(self.pore_factor * stress_range / 2)
            cycles = cycles + np.where((self.pore_factor > 0) & (depth > self.size), starting, 0)
            end = np.where(np.isinf(cycles), End.ARREST, end)
        return Grown(placed(found.depth, np.nan), placed(found.half_length, np.nan), cycles, end)


def flag_yielding(stress_range: ArrayLike, material: Material) -> None:
    if material.yield_strength:
        peak = floats(stress_range) / (1 - (material.stress_ratio or 0))
        extrapolated(
            peak > material.yield_strength, "the peak stress is above yield: K is extrapolated"
        )


def require_reached(grown: Grown) -> None:
    require(
        grown.end != End.FRACTURE,
        "depth",
        "the crack breaks through (Kfc) before it reaches this depth",
        _BrokenError,
    )
    require(
        grown.end != End.WIDTH,
        "depth",
        "the crack spans half the width before it reaches this depth",
        _TooLongError,
    )


def crack_cycles(
    kind: ArrayLike,
    stress_range: ArrayLike,
    initial_depth: ArrayLike,
    initial_half_length: ArrayLike,
    depth: ArrayLike,
    thickness: ArrayLike,
    material: Material = DESIGN_STEEL,
    width: ArrayLike = np.inf,
) -> FloatArray:
    """Cycles from an initial defect to a crack of some depth; infinite if it never gets there.

    >>> round(float(crack_cycles("surface", 80, 2, 5, 10, 20)), -2)
    907700.0
    """
    defects = Defects.of(kind, initial_depth, initial_half_length, thickness, material, width)
    stress = not_negative(stress_range, "stress_range", "the stress range")
    plausibility.doubt_sizes(initial_depth, initial_half_length, thickness, width, "initial_")
    plausibility.doubt_stress(stress)
    material.state_cautions()
    grown = defects.grown(stress, defects.found_depth(depth), material)
    require_reached(grown)
    plausibility.doubt_no_growth(np.isinf(grown.cycles), stress, material)
    flag_yielding(stress, material)
    return grown.cycles


def limits(ends: ArrayLike, defects: Defects, limit_depth: ArrayLike) -> NDArray[np.str_]:
    """What ends each life, in words."""
    by_range = (np.asarray(ends) == End.DEPTH) & (
        defects.last_depth(limit_depth) < floats(limit_depth)
    )
    return np.where(by_range, RANGE_LIMIT, np.array(LIMITS)[np.asarray(ends)])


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
) -> FloatArray:
    """Cycles from the found depth to the first of the limit depth, Kfc and the solution's range.

    The found crack has the length that growth from the initial defect gives it. For a crack whose
    length was measured, give its present size as the initial one.
    """
    defects = Defects.of(kind, initial_depth, initial_half_length, thickness, material, width)
    stress = not_negative(stress_range, "stress_range", "the stress range")
    plausibility.doubt_sizes(initial_depth, initial_half_length, thickness, width, "initial_")
    plausibility.doubt_stress(stress)
    material.state_cautions()
    so_far = defects.grown(stress, defects.found_depth(depth), material)
    require(~np.isinf(so_far.cycles), "stress_range", CANNOT_HAVE_GROWN, NoSolutionError)
    whole = defects.grown(stress, defects.last_depth(limit_depth), material)
    ends = limits(whole.end, defects, limit_depth)
    for limit in np.unique(ends).tolist():
        flag(ends == limit, _LIMITED_BY[limit])
    plausibility.doubt_limit_depth(limit_depth, thickness)
    plausibility.doubt_no_growth(np.isinf(whole.cycles), stress, material)
    flag(whole.cycles <= so_far.cycles, "the crack has already reached its limit")
    flag_yielding(stress, material)
    return np.maximum(whole.cycles - so_far.cycles, 0)
