"""The kinds of crack. Each knows its names, its ligament, its K and its valid range.

A new kind is a subclass of `Geometry` and an entry in `GEOMETRIES`. What its K needs to know of
the joint, such as a share of bending, is a field of `Site`.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from weldlife.cracks import initiation, intensity, toe
from weldlife.cracks.intensity import Tips
from weldlife.cracks.material import DESIGN_STEEL, SIMPLE_AIR, Material
from weldlife.messages import Message, message
from weldlife.numerics import Arrays, FloatArray

__all__ = [
    "CRACK_GEOMETRIES",
    "EDGE",
    "EMBEDDED",
    "GEOMETRIES",
    "KIND_NUMBERS",
    "SURFACE",
    "THROUGH",
    "TOE",
    "Geometry",
    "Rule",
    "Site",
    "Start",
]


@dataclass(frozen=True)
class Site(Arrays):
    """What K depends on, besides the crack's own size."""

    ligament: FloatArray
    """Depth at which the crack is through the plate, mm."""
    width: FloatArray
    """Plate width W, mm; infinite for a wide plate."""
    bending_share: FloatArray | None = None
    """σb/(σm + σb), with σb on the cracked face. None for no bending."""
    attachment_length: FloatArray | None = None
    """From toe to toe. None, infinity or NaN if it is not given, which takes the worst."""


class Rule(NamedTuple):
    """The arguments of `validity.require`."""

    holds: ArrayLike
    argument: str
    text: str


class Start(NamedTuple):
    """The crack with which growth starts."""

    depth: FloatArray
    half_length: FloatArray
    pore_factor: ArrayLike = 0.0
    """Local over nominal stress; zero for a defect that needs no initiation."""


class Geometry(ABC):
    """Its methods take arrays that broadcast. Sizes are in mm."""

    keyword: str
    name: Message
    spellings: tuple[str, ...] = ()
    """What people write for it, besides the keyword and the name."""
    has_depth = True
    has_length = True
    """Whether the crack has this size, and grows in it."""
    has_bending = True
    """Whether K has a solution for bending. If not, bending counts in full, which errs high."""
    default_material: Material = DESIGN_STEEL

    @property
    def grows_as(self) -> "Geometry":
        """The kind of crack that a defect of this kind becomes."""
        return self

    @abstractmethod
    def ligament(self, thickness: FloatArray) -> FloatArray:
        """The depth at which the crack is through the plate.

        Args:
            thickness: plate thickness B, mm.
        """

    @abstractmethod
    def unit_intensity(self, site: Site, depth: FloatArray, half_length: FloatArray) -> Tips:
        """K under 1 MPa of σm + σb, MPa·√m. Nothing is checked. A tip that cannot move has zero.

        Args:
            site: the plate and the joint around the crack.
            depth: crack depth a, mm; the half-height of an embedded crack.
            half_length: half-length c of the crack, mm.
        """

    def greatest_depth(self, ligament: FloatArray) -> FloatArray:
        """Where the solution for K ends.

        Args:
            ligament: depth at which the crack is through the plate, mm.
        """
        return intensity.DEEPEST * ligament

    def greatest_half_length(self, width: FloatArray) -> FloatArray:
        """Half-length at which the solution for K ends, mm.

        Args:
            width: plate width W, mm; infinite for a wide plate.
        """
        return intensity.LONGEST * width

    def depth_rules(self, depth: FloatArray, thickness: FloatArray) -> Iterator[Rule]:
        """The rules that keep the depth within the solution for K.

        Args:
            depth: crack depth a, mm; the half-height of an embedded crack.
            thickness: plate thickness B, mm.
        """
        yield Rule(
            depth <= self.greatest_depth(self.ligament(thickness)) * (1 + 1e-12),
            "depth",
            message(
                "crack-too-deep",
                "the depth must be at most 0.8 of the thickness, or 0.4 for an embedded "
                "half-height",
            ),
        )

    def length_rules(
        self, depth: FloatArray, half_length: FloatArray, width: FloatArray
    ) -> Iterator[Rule]:
        """The rules that keep the length within the solution for K.

        Args:
            depth: crack depth a, mm; the half-height of an embedded crack.
            half_length: half-length c of the crack, mm.
            width: plate width W, mm; infinite for a wide plate.
        """
        yield Rule(
            half_length < self.greatest_half_length(width),
            "width",
            message("crack-too-long", "the crack must span under half the plate's width"),
        )

    def defect_rules(
        self, size: FloatArray, half_length: FloatArray, material: Material
    ) -> Iterator[Rule]:
        """What an initial defect needs, besides that its crack starts within the range.

        Args:
            size: depth of the initial defect, mm; the radius of a pore.
            half_length: half-length c of the crack, mm.
            material: growth law and constants of the steel.
        """
        yield from ()

    def start(self, size: FloatArray, half_length: FloatArray, material: Material) -> Start:
        """The crack with which growth from this defect starts.

        Args:
            size: depth of the initial defect, mm; the radius of a pore.
            half_length: half-length c of the crack, mm.
            material: growth law and constants of the steel.
        """
        return Start(size, half_length)


class _Surface(Geometry):
    """A semi-ellipse that is open to one face."""

    keyword = "surface"
    name = message("crack-kind-surface", "surface")
    spellings: tuple[str, ...] = ("поверхностный",)

    def ligament(self, thickness: FloatArray) -> FloatArray:
        return thickness

    def unit_intensity(self, site: Site, depth: FloatArray, half_length: FloatArray) -> Tips:
        at_depth, at_length = intensity.semi_ellipse(depth, half_length, site.ligament, site.width)
        if site.bending_share is None:
            return at_depth, at_length
        h_depth, h_length = intensity.bending_factors(depth, half_length, site.ligament)
        return (
            at_depth * _blend(1.0, h_depth, site.bending_share),
            at_length * _blend(1.0, h_length, site.bending_share),
        )

    def length_rules(
        self, depth: FloatArray, half_length: FloatArray, width: FloatArray
    ) -> Iterator[Rule]:
        yield Rule(
            depth <= 2 * half_length,
            "half_length",
            message(
                "crack-too-narrow", "a surface crack must be no deeper than twice its half-length"
            ),
        )
        yield from super().length_rules(depth, half_length, width)


class _Toe(_Surface):
    """A surface crack at a weld toe, which raises its K by Mk."""

    keyword = "toe"
    name = message("crack-kind-toe", "toe")
    spellings = (
        *("weld toe", "toe crack", "weld toe crack", "at toe", "at weld toe"),
        *("граница шва", "на границе шва", "по границе шва", "у кромки шва", "по линии сплавления"),
    )
    default_material = SIMPLE_AIR

    def unit_intensity(self, site: Site, depth: FloatArray, half_length: FloatArray) -> Tips:
        at_depth, at_length = intensity.semi_ellipse(depth, half_length, site.ligament, site.width)
        span = toe.span_of(site.attachment_length, site.ligament)
        deep, at_face = depth / site.ligament, toe.SURFACE_DEPTH / site.ligament
        mk_depth, mk_length = toe.membrane_mk(deep, span), toe.membrane_mk(at_face, span)
        if site.bending_share is None:
            return at_depth * mk_depth, at_length * mk_length
        h_depth, h_length = intensity.bending_factors(depth, half_length, site.ligament)
        bent_depth = h_depth * toe.bending_mk(deep, span)
        bent_length = h_length * toe.bending_mk(at_face, span)
        return (
            at_depth * _blend(mk_depth, bent_depth, site.bending_share),
            at_length * _blend(mk_length, bent_length, site.bending_share),
        )


class _Edge(Geometry):
    """A straight front that moves in from one side. The thickness is measured along its path."""

    keyword = "edge"
    name = message("crack-kind-edge", "edge")
    spellings = ("edge crack", "single edge", "краевой", "краевая трещина", "кромочная")
    has_length = False
    default_material = SIMPLE_AIR

    def ligament(self, thickness: FloatArray) -> FloatArray:
        return thickness

    def unit_intensity(self, site: Site, depth: FloatArray, half_length: FloatArray) -> Tips:
        k, in_bending = intensity.edge(depth, site.ligament)
        if site.bending_share is not None:
            k = _blend(k, in_bending, site.bending_share)
        return k, np.zeros_like(k)

    def greatest_half_length(self, width: FloatArray) -> FloatArray:
        return np.full(np.shape(width), np.inf)

    def length_rules(
        self, depth: FloatArray, half_length: FloatArray, width: FloatArray
    ) -> Iterator[Rule]:
        yield from ()

    def start(self, size: FloatArray, half_length: FloatArray, material: Material) -> Start:
        return Start(size, size)


class _Through(Geometry):
    """Through the thickness, in the middle of the plate's width."""

    keyword = "through"
    name = message("crack-kind-through", "through")
    spellings = (
        *("through-thickness", "through-wall", "through crack", "through-thickness crack"),
        *("сквозной", "сквозная трещина"),
    )
    has_depth = False
    has_bending = False
    default_material = SIMPLE_AIR

    def ligament(self, thickness: FloatArray) -> FloatArray:
        return thickness

    def unit_intensity(self, site: Site, depth: FloatArray, half_length: FloatArray) -> Tips:
        k = intensity.through(half_length, site.width)
        return np.zeros_like(k), k

    def greatest_half_length(self, width: FloatArray) -> FloatArray:
        return intensity.LONGEST_THROUGH * width

    def depth_rules(self, depth: FloatArray, thickness: FloatArray) -> Iterator[Rule]:
        yield from ()

    def length_rules(
        self, depth: FloatArray, half_length: FloatArray, width: FloatArray
    ) -> Iterator[Rule]:
        yield Rule(
            half_length <= self.greatest_half_length(width) * (1 + 1e-12),
            "width",
            message(
                "crack-through-too-long",
                "a through crack must span at most 0.8 of the plate's width",
            ),
        )

    def start(self, size: FloatArray, half_length: FloatArray, material: Material) -> Start:
        return Start(half_length, half_length)


class _Embedded(Geometry):
    """An ellipse in the middle of the plate. Its depth is its half-height."""

    keyword = "embedded"
    name = message("crack-kind-embedded", "embedded")
    spellings: tuple[str, ...] = ("внутренний",)
    has_bending = False

    def ligament(self, thickness: FloatArray) -> FloatArray:
        return thickness / 2

    def unit_intensity(self, site: Site, depth: FloatArray, half_length: FloatArray) -> Tips:
        return intensity.ellipse(depth, half_length, site.ligament, site.width)


class _Cavity(_Embedded):
    """Its size is its radius. An embedded crack starts at the critical distance from its edge."""

    elongated: bool

    @property
    def grows_as(self) -> Geometry:
        return EMBEDDED

    def defect_rules(
        self, size: FloatArray, half_length: FloatArray, material: Material
    ) -> Iterator[Rule]:
        if lacking := material.lacking_for_pores:
            yield Rule(
                False,
                "material",
                message(
                    "crack-pore-needs-curve",
                    "a pore needs the material's S-N data: give {lacking}",
                    lacking=lacking,
                ),
            )

    def start(self, size: FloatArray, half_length: FloatArray, material: Material) -> Start:
        distance = 0.0 if material.lacking_for_pores else material.critical_distance
        factor = initiation.pore_factor(self.elongated, size, distance, material.poisson_ratio)
        depth = size + distance
        return Start(depth, np.maximum(half_length, depth), factor)


class _Pore(_Cavity):
    keyword = "pore"
    name = message("crack-kind-pore", "pore")
    spellings = ("сферическая пора",)
    elongated = False

    def defect_rules(
        self, size: FloatArray, half_length: FloatArray, material: Material
    ) -> Iterator[Rule]:
        yield from super().defect_rules(size, half_length, material)
        yield Rule(
            np.isclose(half_length, size, rtol=0.05),
            "initial_half_length",
            message(
                "crack-pore-not-round",
                "a pore's initial depth and half-length are both its radius: or call it a "
                "long-pore",
            ),
        )


class _LongPore(_Cavity):
    keyword = "long-pore"
    name = message("crack-kind-long-pore", "long-pore")
    spellings = ("elongated pore", "удлинённая пора", "удлиненная пора")
    elongated = True


def _blend(in_tension: FloatArray | float, in_bending: FloatArray, share: FloatArray) -> FloatArray:
    return (1 - share) * in_tension + share * in_bending


SURFACE, EMBEDDED = _Surface(), _Embedded()
TOE, EDGE, THROUGH = _Toe(), _Edge(), _Through()
GEOMETRIES: tuple[Geometry, ...] = (SURFACE, EMBEDDED, _Pore(), _LongPore(), TOE, EDGE, THROUGH)
KIND_NUMBERS = {each.keyword: number for number, each in enumerate(GEOMETRIES)}
CRACK_GEOMETRIES = tuple(each for each in GEOMETRIES if each.grows_as is each)
"""Those that are cracks from the start, and so have a K."""
