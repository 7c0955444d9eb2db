"""Initial defects, and the cracks that grow from them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from weldlife.cracks.geometry import GEOMETRIES, Site
from weldlife.cracks.growth import End, Grown, LoadedSites, propagate
from weldlife.cracks.material import DESIGN_STEEL, Material
from weldlife.cracks.mixed import Mixture, checked_attachment, checked_bending_share
from weldlife.messages import joined, message
from weldlife.numerics import Arrays, BoolArray, FloatArray, IntArray, floats
from weldlife.validity import positive, require

__all__ = ["InitialDefects"]

_KEYWORDS = [each.keyword for each in GEOMETRIES]
_UNKNOWN_KIND = message(
    "crack-kind-unknown",
    "the kind must be one of {kinds}",
    kinds=joined((each.name for each in GEOMETRIES), ", "),
)


@dataclass(frozen=True)
class InitialDefects(Arrays):
    """Initial defects, as arrays that broadcast. A pore's crack starts at its radius plus d.

    A through crack is measured by its half-length, which every found, last or limit depth then is.
    """

    geometry: IntArray
    """That of the crack, as its place in `GEOMETRIES`."""
    size: FloatArray
    """The initial depth as given."""
    start_depth: FloatArray
    start_half_length: FloatArray
    thickness: FloatArray
    width: FloatArray
    pore_factor: FloatArray
    """Local over nominal stress; zero for a planar defect, which needs no initiation."""
    bending_share: FloatArray | None = None
    attachment_length: FloatArray | None = None

    @classmethod
    def of(
        cls,
        kind: ArrayLike,
        initial_depth: ArrayLike,
        initial_half_length: ArrayLike,
        thickness: ArrayLike,
        material: Material = DESIGN_STEEL,
        width: ArrayLike = np.inf,
        bending_share: ArrayLike = 0.0,
        attachment_length: ArrayLike = np.inf,
    ) -> Self:
        """Initial defects from their kinds and sizes, checked.

        Args:
            kind: kind of defect, one of `lives.KINDS`.
            initial_depth: depth of the initial defect, mm; the radius of a pore.
            initial_half_length: half-length of the initial defect, mm.
            thickness: plate thickness B, mm.
            material: growth law and constants of the steel.
            width: plate width W, mm; infinite for a wide plate.
            bending_share: share of bending in the stress, σb/(σm + σb), from 0 to 1.
            attachment_length: length of the attachment from toe to toe, mm; infinite if not known,
                which takes the worst.
        """
        require(np.isin(np.asarray(kind), _KEYWORDS), "kind", _UNKNOWN_KIND)
        kinds = Mixture.of(kind)
        size, half_length = kinds.used_sizes(initial_depth, initial_half_length)
        positive(
            np.where(kinds.have_depth, size, 1.0),
            "initial_depth",
            message("crack-label-initial-depth", "the initial depth"),
        )
        positive(
            half_length,
            "initial_half_length",
            message("crack-label-initial-half-length", "the initial half-length"),
        )
        thickness = positive(thickness, "thickness", message("crack-label-thickness", "thickness"))
        share = checked_bending_share(bending_share)
        attachment = checked_attachment(attachment_length)
        kinds.require(lambda geometry: geometry.defect_rules(size, half_length, material))
        starts = {
            geometry: geometry.start(size, half_length, material) for geometry, _ in kinds.parts
        }
        start_depth = kinds.each(lambda geometry: starts[geometry].depth)
        start_half_length = kinds.each(lambda geometry: starts[geometry].half_length)
        pore_factor = kinds.each(lambda geometry: starts[geometry].pore_factor)
        cracks, width = kinds.as_cracks(), floats(width)
        cracks.require_in_range(start_depth, start_half_length, thickness, width, "initial_")
        return cls(
            *np.broadcast_arrays(
                cracks.numbers,
                size,
                start_depth,
                start_half_length,
                thickness,
                width,
                pore_factor,
                share,
                attachment,
            )
        )

    @cached_property
    def mixture(self) -> Mixture:
        return Mixture(self.geometry)

    @property
    def ligament(self) -> FloatArray:
        return self.mixture.ligament(self.thickness)

    @property
    def embedded(self) -> BoolArray:
        """Whether a crack grows towards both faces. For callers only: no method depends on it."""
        return self.ligament < self.thickness

    @property
    def deepest(self) -> FloatArray:
        """How far a tolerance may carry a depth: K grows without bound at the far face."""
        return 0.95 * self.room

    @property
    def room(self) -> FloatArray:
        return self.mixture.room(self.thickness, self.width)

    @property
    def greatest_limit(self) -> FloatArray:
        """Above this, a limit depth is probably a mistake."""
        return np.where(self.mixture.have_depth, self.thickness, np.inf)

    def found_depth(self, depth: ArrayLike) -> FloatArray:
        """The measured depth, once shown to be possible.

        Args:
            depth: crack depth, mm; the half-length of a through crack.
        """
        depth = floats(depth)
        through = ~self.mixture.have_depth
        require(
            ~through | (depth >= self.size),
            "depth",
            message(
                "crack-through-below-initial",
                "for a through crack, the depth stands for the half-length, and must not be "
                "less than the initial half-length",
            ),
        )
        self.mixture.require(
            lambda geometry: (
                () if geometry.has_depth else geometry.length_rules(depth, depth, self.width)
            )
        )
        require(
            depth >= self.size,
            "depth",
            message(
                "crack-depth-below-initial", "the depth must not be less than the initial depth"
            ),
        )
        self.mixture.require_depth(depth, self.thickness)
        return depth

    def last_depth(self, limit_depth: ArrayLike) -> FloatArray:
        """Depth at which growth ends, mm: the limit depth, or the end of the solution for K.

        Args:
            limit_depth: depth at which the life ends, mm; infinite for none.
        """
        require(
            floats(limit_depth) > 0,
            "limit_depth",
            message("crack-limit-depth-positive", "the limit depth must be above zero"),
        )
        greatest = self.mixture.greatest_size(self.thickness, self.width)
        last = np.minimum(floats(limit_depth), greatest)
        require(
            last < np.inf,
            "limit_depth",
            message(
                "crack-through-needs-limit",
                "a through crack needs the plate's width, or a limit half-length as the "
                "limit depth",
            ),
        )
        return last

    def least_stress(self, material: Material) -> FloatArray:
        """The stress range up to which no crack starts, or none grows.

        Args:
            material: growth law and constants of the steel.
        """
        site = Site(self.ligament, self.width, self.bending_share, self.attachment_length)
        unit = self.mixture.unit_intensity(site, self.start_depth, self.start_half_length)
        endurance_range = 2 * (material.endurance_limit or 0)
        starts = endurance_range / np.where(self.pore_factor > 0, self.pore_factor, np.inf)
        return np.maximum(material.threshold_range / np.maximum(*unit), starts)

    def grown(self, stress_range: FloatArray, depth: FloatArray, material: Material) -> Grown:
        """Initiation and growth towards a depth. Elements that make no sense give NaN.

        Args:
            stress_range: stress range Δσ, MPa.
            depth: crack depth, mm; the half-length of a through crack.
            material: growth law and constants of the steel.
        """
        have_depth = self.mixture.have_depth
        sane = np.asarray(
            (stress_range >= 0)
            & (self.width > 0)
            & (self.start_half_length > 0)
            & (np.minimum(depth, self.start_depth) > 0)
            & (np.maximum(depth, self.start_depth) < self.room)
        )

        def taken(values: NDArray[Any]) -> NDArray[Any]:
            return np.broadcast_to(values, sane.shape)[sane]

        share, attachment = self.bending_share, self.attachment_length
        sites = LoadedSites(
            ligament=taken(self.ligament),
            width=taken(self.width),
            geometry=taken(self.mixture.numbers),
            stress_range=taken(stress_range),
            final_depth=taken(np.where(have_depth, depth, np.inf)),
            final_half_length=None
            if have_depth.all()
            else taken(np.where(have_depth, np.inf, depth)),
            bending_share=taken(share) if share is not None and share.any() else None,
            attachment_length=None if attachment is None else taken(attachment),
        )
        propagated = propagate(
            sites, taken(self.start_depth), taken(self.start_half_length), material
        )

        def placed(values: NDArray[Any], filler: float) -> NDArray[Any]:
            whole = np.full(sane.shape, filler)
            whole[sane] = values
            return whole

        cycles, end = placed(propagated.cycles, np.nan), placed(propagated.end, End.DEPTH)
        if self.pore_factor.any():
            starting = material.initiation_life(self.pore_factor * stress_range / 2)
            cycles = cycles + np.where((self.pore_factor > 0) & (depth > self.size), starting, 0)
            end = np.where(np.isinf(cycles), End.ARREST, end)
        return Grown(
            placed(propagated.depth, np.nan), placed(propagated.half_length, np.nan), cycles, end
        )
