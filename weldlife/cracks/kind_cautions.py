"""What each kind of crack assumes, and the inputs that were probably meant for another kind."""

from collections.abc import Callable
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from weldlife.cracks import plausibility
from weldlife.cracks.geometry import EDGE, SURFACE, THROUGH, TOE, Geometry
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray, floats
from weldlife.validity import doubt, flag

__all__ = ["SHORTEST_ATTACHMENT", "doubt_found_size", "doubt_given_sizes", "state_assumptions"]

SHORTEST_ATTACHMENT = 3.0


class _Kinds(Protocol):
    """The geometry of each crack, as `mixed.Mixture` holds it."""

    def are(self, geometry: Geometry) -> BoolArray: ...
    def have(self, quality: Callable[[Geometry], bool]) -> BoolArray: ...
    def used_sizes(
        self, depth: ArrayLike, half_length: ArrayLike
    ) -> tuple[FloatArray, FloatArray]: ...


def state_assumptions(
    cracks: _Kinds, bending_share: ArrayLike, attachment_length: ArrayLike
) -> None:
    """State what each kind of crack assumes about the weld toe and about bending.

    Args:
        cracks: kind of each crack, as a `Mixture`.
        bending_share: share of bending in the stress, σb/(σm + σb), from 0 to 1.
        attachment_length: length of the attachment from toe to toe, mm; infinite if not known,
            which takes the worst.
    """
    attachment = floats(attachment_length)
    given, at_toe = np.isfinite(attachment), cracks.are(TOE)
    flag(
        cracks.are(SURFACE),
        message("crack-no-toe", "no weld toe is assumed: at a toe, use the kind toe"),
    )
    flag(
        at_toe,
        message(
            "crack-mk-source",
            "Mk is a second-hand fit for a sharp toe, with one source for bending and for the "
            "crack's ends",
        ),
    )
    flag(
        at_toe & ~given,
        message("crack-worst-attachment", "no attachment length is given, so the worst is taken"),
    )
    doubt(
        at_toe & (attachment < SHORTEST_ATTACHMENT),
        "attachment_length",
        message(
            "crack-doubt-attachment",
            "the attachment length is under {low:g} mm: check that it is in mm, not metres or "
            "inches",
            low=SHORTEST_ATTACHMENT,
        ),
    )
    unused = message(
        "crack-attachment-unused",
        "the attachment length is not used: only the kind toe allows for a weld toe",
    )
    may_be_at_toe = cracks.are(SURFACE) | cracks.are(EDGE)
    doubt(given & may_be_at_toe, "attachment_length", unused)
    flag(given & ~may_be_at_toe & ~at_toe, unused)
    flag(
        (floats(bending_share) > 0) & ~cracks.have(lambda geometry: geometry.has_bending),
        message(
            "crack-bending-in-full",
            "this kind of crack has no solution for bending: it is counted in full as tension, "
            "which overstates K",
        ),
    )


def doubt_given_sizes(
    cracks: _Kinds,
    depth: ArrayLike,
    half_length: ArrayLike,
    thickness: ArrayLike,
    width: ArrayLike,
    prefix: str = "",
) -> None:
    """Doubt sizes that seem to be in another unit, or meant for another kind of crack.

    Args:
        cracks: kind of each crack, as a `Mixture`.
        depth: crack depth a, mm; the half-height of an embedded crack.
        half_length: half-length c of the crack, mm.
        thickness: plate thickness B, mm.
        width: plate width W, mm; infinite for a wide plate.
        prefix: start of the names of the depth and half-length arguments, such as "initial_".
    """
    depth, half_length, thickness = floats(depth), floats(half_length), floats(thickness)
    at_edge, through = cracks.are(EDGE), cracks.are(THROUGH)
    # An edge crack may run across a plate's width, which no bound for a thickness fits.
    plate = np.where(at_edge, np.minimum(thickness, plausibility.THICKEST), thickness)
    plausibility.doubt_sizes(*cracks.used_sizes(depth, half_length), plate, width, prefix)
    doubt(
        through & (depth > 0) & (depth != thickness) & (depth != half_length),
        f"{prefix}depth",
        message(
            "crack-doubt-through-depth",
            "a through crack has only a half-length, so this depth is not used: check the kind, "
            "and give 0",
        ),
    )
    doubt(
        at_edge & np.isfinite(floats(width)),
        "width",
        message(
            "crack-doubt-edge-width",
            "an edge crack does not use the width: give the plate's size along the crack's path "
            "as the thickness, and leave the width blank",
        ),
    )
    flag(
        at_edge,
        message(
            "crack-edge-sizes",
            "an edge crack has a straight front: its half-length is not used, and the thickness "
            "is the plate's size along its path",
        ),
    )


def doubt_found_size(cracks: _Kinds, depth: ArrayLike, thickness: ArrayLike) -> None:
    """Doubt a through crack whose depth is the thickness: it must be the half-length.

    Args:
        cracks: kind of each crack, as a `Mixture`.
        depth: crack depth a, mm; the half-height of an embedded crack.
        thickness: plate thickness B, mm.
    """
    through = cracks.are(THROUGH)
    flag(
        through,
        message(
            "crack-through-sizes",
            "for a through crack, the depth and the limit depth stand for half-lengths",
        ),
    )
    doubt(
        through & (floats(depth) == floats(thickness)),
        "depth",
        message(
            "crack-doubt-through-found",
            "the depth equals the thickness: for a through crack, give its half-length here",
        ),
    )
