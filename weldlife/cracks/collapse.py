"""The reference stress of each kind of crack: the yield strength at which its section collapses.

Pm is the membrane stress and Pb the bending stress, MPa. a is the depth, c the half-length, B the
thickness and W the width, mm. Each form is the limit load of the section that is left. That of
BS 7910 is second-hand. Nothing is checked.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from weldlife.numerics import FloatArray

__all__ = ["REFERENCE_STRESSES", "Section"]


class Section(NamedTuple):
    """A cracked plate and its load."""

    membrane: FloatArray
    """Membrane stress Pm, MPa."""
    bending: FloatArray
    """Bending stress Pb, MPa."""
    depth: FloatArray
    """Crack depth a, mm; the half-height of an embedded crack."""
    half_length: FloatArray
    """Half-length c of the crack, mm."""
    thickness: FloatArray
    """Plate thickness B, mm."""
    width: FloatArray
    """Plate width W, mm; infinite for a wide plate."""


def _surface(section: Section) -> FloatArray:
    """u = Pb and D = (1 − α)²: the plate around the crack restrains its bending.

    Two or more public sources agree.
    """
    lost = _lost_share(section, section.depth)
    return _limit(section.membrane, section.bending, np.maximum(1 - lost, 0) ** 2)


def _edge(section: Section) -> FloatArray:
    """u = Pb + 3·Pm·α and D = (1 − α)², where α = a/B.

    Our derivation: the surface crack's pin-jointed form, for an endless length. The plate is
    free to bend, as it is in this crack's K.
    """
    lost = section.depth / section.thickness
    bending = section.bending + 3 * section.membrane * lost
    return _limit(section.membrane, bending, np.maximum(1 - lost, 0) ** 2)


def _embedded(section: Section) -> FloatArray:
    """u = Pb + 3·Pm·α and D = (1 − α)² + 4·p·α/B, where p = B/2 − a is the metal over the crack.

    One public source. For a long crack in tension it is the net stress Pm/(1 − 2a/B).
    """
    lost = _lost_share(section, 2 * section.depth)
    cover = section.thickness / 2 - section.depth
    bending = section.bending + 3 * section.membrane * lost
    return _limit(section.membrane, bending, (1 - lost) ** 2 + 4 * cover * lost / section.thickness)


def _through(section: Section) -> FloatArray:
    """That of the sound plate, over 1 − 2c/W. Two public sources agree."""
    left = np.maximum(1 - 2 * section.half_length / section.width, 0)
    return _limit(section.membrane, section.bending, np.ones_like(left)) / left


def _lost_share(section: Section, height: FloatArray) -> FloatArray:
    """α = 2·c·h/(B·W) for a crack of height h, where W counts only up to 2·(c + B)."""
    bearing_width = np.minimum(section.width, 2 * (section.half_length + section.thickness))
    return 2 * section.half_length * height / (section.thickness * bearing_width)


def _limit(membrane: FloatArray, bending: FloatArray, capacity: FloatArray) -> FloatArray:
    """σref = [u + √(u² + 9·Pm²·D)]/(3·D), where u is `bending` and D is `capacity`."""
    return (bending + np.sqrt(bending**2 + 9 * membrane**2 * capacity)) / (3 * capacity)


REFERENCE_STRESSES: dict[str, Callable[[Section], FloatArray]] = {
    "surface": _surface,
    "toe": _surface,
    "edge": _edge,
    "embedded": _embedded,
    "through": _through,
}
"""By the keyword of the geometry."""
