"""Whether a crack breaks the plate under the greatest stress, by the failure assessment diagram.

A crack is acceptable if Kr < f(Lr) at both tips and Lr < Lr,max. It is screening: there are no
safety factors, and no published example of a whole assessment was found to check it against.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from weldlife.cracks import diagram
from weldlife.cracks.collapse import REFERENCE_STRESSES, Section
from weldlife.cracks.geometry import GEOMETRIES, Geometry, Site
from weldlife.cracks.intensity import Tips
from weldlife.cracks.mixed import Mixture
from weldlife.cracks.plausibility import LOW_STRESS
from weldlife.cracks.toughness import doubt_toughness, toughness_of
from weldlife.messages import message
from weldlife.numerics import FloatArray, floats
from weldlife.validity import doubt, flag, positive, require

__all__ = [
    "RELIEVED",
    "RELIEVED_SHARE",
    "Plate",
    "Point",
    "assumed_residual_stress",
    "check_inputs",
    "toughness_of",
    "utilisation",
]

RELIEVED_SHARE = 0.3
"""Of the yield strength: the residual stress that is left after stress relief. It is ours."""
RELIEVED = message(
    "fracture-relieved",
    "after stress relief the residual stress is taken as {share:g} of the yield strength; "
    "this share is ours",
    share=RELIEVED_SHARE,
)
WEAKEST, STRONGEST = 150.0, 2000.0
"""Strengths outside these, MPa, are doubted. The bounds are ours."""


class Point(NamedTuple):
    """A crack's place in the diagram."""

    load_ratio: FloatArray
    """Lr = σref/σy."""
    at_depth: FloatArray
    """Kr = (Kp + Ks)/Kmat + ρ at the depth tip; Kp is from the load, Ks from residual stress."""
    at_length: FloatArray
    line: FloatArray
    """f(Lr)."""
    utilisation: FloatArray
    """The greatest of Kr/f(Lr) at the tips and Lr/Lr,max. 1 or more is unacceptable."""


@dataclass(frozen=True)
class Plate:
    """All that the assessment needs, besides the crack's size. The arrays broadcast."""

    cracks: Mixture
    max_stress: FloatArray
    residual_stress: FloatArray
    thickness: FloatArray
    toughness: FloatArray
    yield_strength: FloatArray
    ultimate_strength: FloatArray
    bending_share: FloatArray
    width: FloatArray
    attachment_length: FloatArray

    def point(self, depth: FloatArray, half_length: FloatArray) -> Point:
        """Place of the crack in the diagram.

        Nothing is checked. The utilisation is infinite where no section or no K is left.

        Args:
            depth: crack depth a, mm; the half-height of an embedded crack.
            half_length: half-length c of the crack, mm.
        """
        strengths = self.yield_strength, self.ultimate_strength
        with np.errstate(all="ignore"):
            unit_load_ratio = self._unit_reference_stress(depth, half_length) / self.yield_strength
            load_ratio = self.max_stress * unit_load_ratio
            of_load = self._unit_intensity(depth, half_length)
            of_residual = self._unit_residual_intensity(depth, half_length)
            at_depth = self._fracture_ratio(of_load[0], of_residual[0], unit_load_ratio)
            at_length = self._fracture_ratio(of_load[1], of_residual[1], unit_load_ratio)
            line = diagram.lower_line(load_ratio, *strengths)
            collapse = load_ratio / diagram.greatest_load_ratio(*strengths)
            used = np.maximum(np.maximum(at_depth, at_length) / line, collapse)
        no_answer = np.isnan(used) | self._is_severed(depth, half_length)
        return Point(load_ratio, at_depth, at_length, line, np.where(no_answer, np.inf, used))

    def _fracture_ratio(
        self, of_load: FloatArray, of_residual: FloatArray, unit_load_ratio: FloatArray
    ) -> FloatArray:
        """Kr at one tip, from values under 1 MPa. χ does not depend on the level of the load."""
        primary, secondary = self.max_stress * of_load, self.residual_stress * of_residual
        chi = np.where(secondary > 0, secondary * unit_load_ratio / of_load, 0)
        rho = diagram.plasticity_correction(chi, self.max_stress * unit_load_ratio)
        return (primary + secondary) / self.toughness + rho

    def _unit_reference_stress(self, depth: FloatArray, half_length: FloatArray) -> FloatArray:
        share = self.bending_share
        section = Section(1 - share, share, depth, half_length, self.thickness, self.width)
        return self.cracks.each(lambda geometry: REFERENCE_STRESSES[geometry.keyword](section))

    def _unit_intensity(self, depth: FloatArray, half_length: FloatArray) -> Tips:
        site = Site(
            self.cracks.ligament(self.thickness),
            self.width,
            bending_share=self.bending_share,
            attachment_length=self.attachment_length,
        )
        return self.cracks.unit_intensity(site, depth, half_length)

    def _unit_residual_intensity(self, depth: FloatArray, half_length: FloatArray) -> Tips:
        """Residual stress is uniform and balances itself, so the plate's width has no effect."""
        site = Site(
            self.cracks.ligament(self.thickness),
            floats(np.inf),
            bending_share=floats(0),
            attachment_length=self.attachment_length,
        )
        return self._without_toes.unit_intensity(site, depth, half_length)

    @cached_property
    def _without_toes(self) -> Mixture:
        """The toe's factor Mk raises the stress of the load, but not the residual stress."""
        kinds = np.array([each.keyword for each in GEOMETRIES])[self.cracks.numbers]
        return Mixture.of(np.where(kinds == "toe", "surface", kinds))

    def _is_severed(self, depth: FloatArray, half_length: FloatArray) -> ArrayLike:
        """Whether a tip has left the plate."""

        def severed(geometry: Geometry) -> ArrayLike:
            too_deep = geometry.has_depth & (depth >= geometry.ligament(self.thickness))
            too_long = geometry.has_length & (2 * half_length >= self.width)
            return too_deep | too_long

        return self.cracks.each(severed) == 1


def assumed_residual_stress(yield_strength: ArrayLike, stress_relieved: ArrayLike) -> FloatArray:
    """Uniform residual stress that the fracture check assumes, MPa.

    It is σy as welded, and 0.3·σy after stress relief.

    Source: see docs/fracture.md. The share 0.3 is ours.
    Range: welded steel.

    Args:
        yield_strength: yield strength σy, MPa.
        stress_relieved: whether the joint is stress relieved.

    >>> assumed_residual_stress(400, [False, True]).tolist()
    [400.0, 120.0]
    """
    return floats(yield_strength) * np.where(floats(stress_relieved) == 1, RELIEVED_SHARE, 1.0)


def utilisation(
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
) -> FloatArray:
    """Utilisation of a crack in the failure assessment diagram. 1 or more is unacceptable.

    It is the greatest of Kr/f(Lr) at both tips and Lr/Lr,max. The result is infinite where K fails
    or a tip has left the plate, and NaN where the stress or a property of the steel is NaN.

    Source: option 1 of BS 7910, second-hand: see docs/fracture.md.
    Range: nothing is checked: see `check_inputs`. Beyond its range K is extrapolated.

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

    >>> round(float(utilisation("surface", 200, 5, 25, 25, 100, 355, 510, 0.25, 1000)), 3)
    0.924
    """
    plate = Plate(
        Mixture.of(kind).as_cracks(),
        floats(max_stress),
        assumed_residual_stress(yield_strength, stress_relieved),
        floats(thickness),
        floats(toughness),
        floats(yield_strength),
        floats(ultimate_strength),
        floats(bending_share),
        floats(width),
        floats(attachment_length),
    )
    not_given = np.isnan(
        plate.max_stress + plate.toughness + plate.yield_strength + plate.ultimate_strength
    )
    return np.where(not_given, np.nan, plate.point(floats(depth), floats(half_length)).utilisation)


def check_inputs(
    max_stress: ArrayLike,
    toughness: ArrayLike,
    yield_strength: ArrayLike,
    ultimate_strength: ArrayLike,
) -> None:
    """State the rules and cautions of an assessment. Each value must be given: NaN is refused.

    Args:
        max_stress: maximum stress σm + σb with the dead load, MPa.
        toughness: fracture toughness Kmat, MPa·√m.
        yield_strength: yield strength σy, MPa.
        ultimate_strength: ultimate strength σu, MPa.
    """
    stress = positive(
        max_stress, "max_stress", message("fracture-label-max-stress", "the maximum stress")
    )
    toughness = positive(
        toughness, "toughness", message("fracture-label-toughness", "the toughness")
    )
    yield_ = positive(
        yield_strength, "yield_strength", message("term-yield-strength", "the yield strength")
    )
    ultimate = positive(
        ultimate_strength,
        "ultimate_strength",
        message("term-ultimate-strength", "the ultimate strength"),
    )
    require(
        yield_ < ultimate,
        "yield_strength",
        message(
            "residual-yield-above-ultimate",
            "the yield strength must be below the ultimate strength",
        ),
    )
    doubt_toughness(toughness)
    for argument, strength in (("yield_strength", yield_), ("ultimate_strength", ultimate)):
        doubt(
            (strength < WEAKEST) | (strength > STRONGEST),
            argument,
            message(
                "fracture-doubt-strength",
                "a strength is not from {low:g} to {high:g} MPa: check that it is in MPa, not "
                "kgf/mm² or ksi",
                low=WEAKEST,
                high=STRONGEST,
            ),
        )
    doubt(
        (stress < LOW_STRESS) | (stress > STRONGEST),
        "max_stress",
        message(
            "fracture-doubt-stress",
            "the maximum stress is not from {low:g} to {high:g} MPa: check that it is in MPa and "
            "includes the dead load",
            low=LOW_STRESS,
            high=STRONGEST,
        ),
    )
    flag(
        True,
        message(
            "fracture-screening",
            "the fracture check is screening without safety factors, not an assessment to a "
            "standard",
        ),
    )
