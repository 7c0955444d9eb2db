"""The released names that tell a crack's geometry by an `embedded` flag."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from weldlife.cracks.defects import InitialDefects
from weldlife.cracks.geometry import EMBEDDED, SURFACE, Site
from weldlife.cracks.growth import Grown, LoadedSites, propagate
from weldlife.cracks.intensity import Tips
from weldlife.cracks.material import DESIGN_STEEL, Material
from weldlife.cracks.mixed import Mixture
from weldlife.numerics import Arrays, BoolArray, FloatArray
from weldlife.validity import require


def _mixture(embedded: ArrayLike) -> Mixture:
    return Mixture.of(np.where(embedded, EMBEDDED.keyword, SURFACE.keyword))


def ligament(embedded: ArrayLike, thickness: ArrayLike) -> FloatArray:
    return _mixture(embedded).ligament(thickness)


def unit_intensity(
    embedded: BoolArray,
    depth: FloatArray,
    half_length: FloatArray,
    ligament: FloatArray,
    width: FloatArray,
) -> Tips:
    return _mixture(embedded).unit_intensity(Site(ligament, width), depth, half_length)


def require_in_range(
    embedded: ArrayLike,
    depth: FloatArray,
    half_length: FloatArray,
    thickness: FloatArray,
    width: FloatArray,
    prefix: str = "",
) -> None:
    _mixture(embedded).require_in_range(depth, half_length, thickness, width, prefix)


def require_depth(
    embedded: ArrayLike, depth: FloatArray, thickness: FloatArray, argument: str
) -> None:
    for geometry, where in _mixture(embedded).parts:
        for rule in geometry.depth_rules(depth, thickness):
            require(~where | np.asarray(rule.holds), argument, rule.text)


@dataclass(frozen=True)
class Plates(Arrays):
    embedded: BoolArray
    stress_range: FloatArray
    ligament: FloatArray
    width: FloatArray
    final_depth: FloatArray


def grow(plates: Plates, depth: FloatArray, half_length: FloatArray, material: Material) -> Grown:
    sites = LoadedSites(
        ligament=plates.ligament,
        width=plates.width,
        geometry=_mixture(plates.embedded).numbers,
        stress_range=plates.stress_range,
        final_depth=plates.final_depth,
    )
    return propagate(sites, depth, half_length, material)


@dataclass(frozen=True)
class Defects(Arrays):
    embedded: BoolArray
    size: FloatArray
    start_depth: FloatArray
    start_half_length: FloatArray
    thickness: FloatArray
    width: FloatArray
    pore_factor: FloatArray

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
        made = InitialDefects.of(
            kind, initial_depth, initial_half_length, thickness, material, width
        )
        return cls(*(getattr(made, field.name) for field in fields(cls)))

    @property
    def mixture(self) -> Mixture:
        return _mixture(self.embedded)

    # These reach the geometry only through `mixture`.
    ligament = vars(InitialDefects)["ligament"]
    deepest = vars(InitialDefects)["deepest"]
    found_depth = InitialDefects.found_depth
    last_depth = InitialDefects.last_depth
    least_stress = InitialDefects.least_stress
    grown = InitialDefects.grown
