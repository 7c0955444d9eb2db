"""Cracks of mixed kinds in one array, each computed by its own geometry.

An array holds a geometry as its place in `GEOMETRIES`.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from weldlife.cracks.geometry import CRACK_GEOMETRIES, GEOMETRIES, Geometry, Rule, Site
from weldlife.cracks.intensity import Tips
from weldlife.cracks.kind_cautions import doubt_given_sizes, state_assumptions
from weldlife.cracks.material import Material
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray, IntArray, floats
from weldlife.validity import not_negative, positive, require

__all__ = [
    "Mixture",
    "Sites",
    "checked_attachment",
    "checked_bending_share",
    "split_stress",
    "stress_intensity",
]

_CRACK_KINDS = [each.keyword for each in CRACK_GEOMETRIES]


class Mixture:
    """The geometries in an array, each with the elements that have it."""

    def __init__(self, numbers: IntArray) -> None:
        """Sort the elements by their geometry.

        Args:
            numbers: place of each element's kind in `GEOMETRIES`.
        """
        self.numbers = numbers
        present = np.flatnonzero(np.bincount(numbers.ravel())).tolist() or [0]
        self.parts: list[tuple[Geometry, BoolArray]] = [
            (GEOMETRIES[n], numbers == n) for n in present
        ]

    @classmethod
    def of(cls, kinds: ArrayLike) -> "Mixture":
        """From keywords. The caller must refuse an unknown one, which counts as the first kind.

        Args:
            kinds: keyword of each element's kind, such as "surface".
        """
        kinds = np.asarray(kinds)
        numbers = np.zeros(kinds.shape, np.intp)
        for number, geometry in enumerate(GEOMETRIES):
            numbers[kinds == geometry.keyword] = number
        return cls(numbers)

    def as_cracks(self) -> "Mixture":
        """With each defect as the crack that it becomes."""
        becomes = np.array([GEOMETRIES.index(each.grows_as) for each in GEOMETRIES], np.intp)
        return Mixture(np.asarray(becomes[self.numbers]))

    def each(self, value: Callable[[Geometry], ArrayLike]) -> FloatArray:
        """For each element, the value that its geometry gives.

        Args:
            value: function that gives a geometry's value for all elements.
        """
        values = floats(np.nan)
        for geometry, where in self.parts:
            values = np.where(where, value(geometry), values)
        return values

    def have(self, quality: Callable[[Geometry], bool]) -> BoolArray:
        """The elements whose geometry has some quality.

        Args:
            quality: function that tells whether a geometry has it.
        """
        return np.asarray(np.array([quality(each) for each in GEOMETRIES])[self.numbers])

    def are(self, geometry: Geometry) -> BoolArray:
        """The elements of one geometry.

        Args:
            geometry: an object of `GEOMETRIES`.
        """
        return np.asarray(self.numbers == GEOMETRIES.index(geometry))

    @cached_property
    def have_depth(self) -> BoolArray:
        return self.have(lambda geometry: geometry.has_depth)

    def used_sizes(self, depth: ArrayLike, half_length: ArrayLike) -> tuple[FloatArray, FloatArray]:
        """A size that a kind does not have is replaced by the other, so it may be anything.

        Args:
            depth: crack depth a, mm; the half-height of an embedded crack.
            half_length: half-length c of the crack, mm.
        """
        have_length = self.have(lambda geometry: geometry.has_length)
        return (
            np.where(self.have_depth, floats(depth), floats(half_length)),
            np.where(have_length, floats(half_length), floats(depth)),
        )

    def materials(self, material: Material) -> list[tuple[Material, BoolArray]]:
        """The material with each kind's default law if it has none, and the elements of each.

        Args:
            material: growth law and constants of the steel.
        """
        elements: dict[Material, BoolArray] = {}
        for geometry, where in self.parts:
            own = material.or_law_of(geometry.default_material)
            elements[own] = elements[own] | where if own in elements else where
        return list(elements.items())

    def room(self, thickness: ArrayLike, width: ArrayLike) -> FloatArray:
        """The depth, or else the half-length, at which the crack has crossed the plate.

        Args:
            thickness: plate thickness B, mm.
            width: plate width W, mm; infinite for a wide plate.
        """
        return np.where(self.have_depth, self.ligament(thickness), floats(width) / 2)

    def greatest_size(self, thickness: ArrayLike, width: ArrayLike) -> FloatArray:
        """The depth, or else the half-length, at which the solution for K ends.

        Args:
            thickness: plate thickness B, mm.
            width: plate width W, mm; infinite for a wide plate.
        """
        longest = self.each(lambda geometry: geometry.greatest_half_length(floats(width)))
        return np.where(self.have_depth, self.greatest_depth(thickness), longest)

    def ligament(self, thickness: ArrayLike) -> FloatArray:
        """Depth at which each crack is through the plate, mm.

        Args:
            thickness: plate thickness B, mm.
        """
        return self.each(lambda geometry: geometry.ligament(floats(thickness)))

    def greatest_depth(self, thickness: ArrayLike) -> FloatArray:
        """Depth at which each crack's solution for K ends, mm.

        Args:
            thickness: plate thickness B, mm.
        """
        return self.each(
            lambda geometry: geometry.greatest_depth(geometry.ligament(floats(thickness)))
        )

    def unit_intensity(self, site: Site, depth: FloatArray, half_length: FloatArray) -> Tips:
        """K under 1 MPa at the depth tip and the length tip, MPa·√m.

        The arrays broadcast. `Sites` is faster for many calls.

        Args:
            site: the plate and the joint around the crack.
            depth: crack depth a, mm; the half-height of an embedded crack.
            half_length: half-length c of the crack, mm.
        """
        k = {
            geometry: geometry.unit_intensity(site, depth, half_length)
            for geometry, _ in self.parts
        }
        return self.each(lambda geometry: k[geometry][0]), self.each(
            lambda geometry: k[geometry][1]
        )

    def require(self, rules: Callable[[Geometry], Iterable[Rule]], prefix: str = "") -> None:
        """State the rules of each geometry for its own elements.

        Args:
            rules: function that gives a geometry's rules.
            prefix: start of the names of the depth and half-length arguments, such as "initial_".
        """
        for geometry, where in self.parts:
            for holds, argument, text in rules(geometry):
                named = prefix + argument if argument in ("depth", "half_length") else argument
                require(~where | np.asarray(holds), named, text)

    def require_depth(self, depth: FloatArray, thickness: FloatArray, prefix: str = "") -> None:
        """Refuse a depth outside the solution for K.

        Args:
            depth: crack depth a, mm; the half-height of an embedded crack.
            thickness: plate thickness B, mm.
            prefix: start of the names of the depth and half-length arguments, such as "initial_".
        """
        self.require(lambda geometry: geometry.depth_rules(depth, thickness), prefix)

    def require_in_range(
        self,
        depth: FloatArray,
        half_length: FloatArray,
        thickness: FloatArray,
        width: FloatArray,
        prefix: str = "",
    ) -> None:
        """Refuse a depth or a length outside the solution for K.

        Args:
            depth: crack depth a, mm; the half-height of an embedded crack.
            half_length: half-length c of the crack, mm.
            thickness: plate thickness B, mm.
            width: plate width W, mm; infinite for a wide plate.
            prefix: start of the names of the depth and half-length arguments, such as "initial_".
        """
        self.require_depth(depth, thickness, prefix)
        self.require(lambda geometry: geometry.length_rules(depth, half_length, width), prefix)


@dataclass(frozen=True, kw_only=True)
class Sites(Site):
    """Flat arrays, one element for each crack. They are sorted out by geometry only once."""

    geometry: IntArray

    def __getitem__(self, chosen: Any) -> Self:
        arrays = {field.name: getattr(self, field.name) for field in fields(self)}
        return replace(self, **{k: v[chosen] for k, v in arrays.items() if v is not None})

    def unit_intensity(self, depth: FloatArray, half_length: FloatArray) -> FloatArray:
        """A row of K at the depth tips and a row at the length tips, under 1 MPa.

        Args:
            depth: crack depth a, mm; the half-height of an embedded crack.
            half_length: half-length c of the crack, mm.
        """
        k = np.empty((2, len(depth)))
        for geometry, rows, site in self._parts:
            k[0][rows], k[1][rows] = geometry.unit_intensity(site, depth[rows], half_length[rows])
        return k

    @cached_property
    def greatest_half_length(self) -> FloatArray:
        half_length = np.empty(len(self.geometry))
        for geometry, rows, site in self._parts:
            half_length[rows] = geometry.greatest_half_length(site.width)
        return half_length

    @cached_property
    def _parts(self) -> list[tuple[Geometry, IntArray | slice, Site]]:
        parts = Mixture(self.geometry).parts
        if len(parts) == 1:
            return [(parts[0][0], slice(None), self)]
        site = Site(*(getattr(self, field.name) for field in fields(Site)))
        rows = {geometry: where.nonzero()[0] for geometry, where in parts}
        return [(geometry, own, site[own]) for geometry, own in rows.items()]


def split_stress(membrane: FloatArray, bending_stress: ArrayLike) -> tuple[FloatArray, FloatArray]:
    """The whole stress σm + σb, MPa, and the share of bending σb/(σm + σb).

    Source: the definition of the bending share.
    Range: stresses of zero or more.

    Args:
        membrane: membrane stress σm, MPa.
        bending_stress: bending stress σb, MPa.
    """
    bending = not_negative(
        bending_stress, "bending_stress", message("crack-label-bending", "the bending stress")
    )
    total = membrane + bending
    return total, bending / np.where(total > 0, total, 1.0)


def checked_bending_share(bending_share: ArrayLike) -> FloatArray:
    """The share of bending, checked.

    Args:
        bending_share: share of bending in the stress, σb/(σm + σb), from 0 to 1.
    """
    share = floats(bending_share)
    require(
        (share >= 0) & (share <= 1),
        "bending_share",
        message("crack-bending-share-range", "the bending share must be from 0 to 1"),
    )
    return share


def checked_attachment(attachment_length: ArrayLike) -> FloatArray:
    """The attachment's length, checked. Infinity or NaN is a length that is not given.

    Args:
        attachment_length: length of the attachment from toe to toe, mm; infinite if not known,
            which takes the worst.
    """
    length = floats(attachment_length)
    require(
        (length > 0) | np.isnan(length),
        "attachment_length",
        message(
            "crack-attachment-positive",
            "the attachment length must be above zero, or blank for the worst",
        ),
    )
    return length


def stress_intensity(
    kind: ArrayLike,
    stress: ArrayLike,
    depth: ArrayLike,
    half_length: ArrayLike,
    thickness: ArrayLike,
    width: ArrayLike = np.inf,
    bending_stress: ArrayLike = 0.0,
    attachment_length: ArrayLike = np.inf,
) -> Tips:
    """Stress intensity factor K at the depth tip and at the length tip, MPa·√m.

    K = σm·km + σb·kb, where km and kb are K under 1 MPa, from `intensity`. At a weld toe each is
    multiplied by its Mk, from `toe`.

    Source: Newman and Raju for elliptical cracks, and Tada for edge cracks: see docs/cracks.md.
    Range: a depth up to 0.8 of the ligament, and a length under half the width (0.8 of it for a
        through crack).

    Args:
        kind: kind of crack: "surface", "toe", "embedded", "edge" or "through".
        stress: membrane stress σm, MPa.
        depth: crack depth a, mm; the half-height of an embedded crack.
        half_length: half-length c of the crack, mm.
        thickness: plate thickness B, mm.
        width: plate width W, mm; infinite for a wide plate.
        bending_stress: bending stress σb, MPa.
        attachment_length: length of the attachment from toe to toe, mm; infinite if not known,
            which takes the worst.

    >>> [round(float(k), 2) for k in stress_intensity("embedded", 100, 1, 1, 1000)]
    [3.57, 3.57]
    """
    require(
        np.isin(np.asarray(kind), _CRACK_KINDS),
        "kind",
        message("crack-kind-without-k", "the kind must be surface, embedded, toe, edge or through"),
    )
    cracks = Mixture.of(kind)
    membrane = not_negative(stress, "stress", message("crack-label-stress", "stress"))
    total, share = split_stress(membrane, bending_stress)
    size, half_size = cracks.used_sizes(depth, half_length)
    positive(
        np.where(cracks.have_depth, size, 1.0), "depth", message("crack-label-depth", "the depth")
    )
    positive(half_size, "half_length", message("crack-label-half-length", "the half-length"))
    thickness = positive(thickness, "thickness", message("crack-label-thickness", "thickness"))
    attachment = checked_attachment(attachment_length)
    cracks.require_in_range(size, half_size, thickness, floats(width))
    doubt_given_sizes(cracks, depth, half_length, thickness, width)
    state_assumptions(cracks, share, attachment)
    site = Site(cracks.ligament(thickness), floats(width), share, attachment)
    at_depth, at_length = cracks.unit_intensity(site, size, half_size)
    return total * at_depth, total * at_length
