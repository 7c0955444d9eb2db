"""The factor Mk by which a weld toe raises K: the two-dimensional fit for a sharp 45° toe.

Mk = v·(z/B)^w, at least 1. The values are second-hand, and those for bending have one source.
The branches jump by up to 3 %.
"""

import numpy as np

from weldlife.numerics import FloatArray

__all__ = ["SURFACE_DEPTH", "WORST_SPAN", "bending_mk", "membrane_mk", "span_of"]

SURFACE_DEPTH = 0.15
"""The depth, mm, at which Mk is taken for the ends of a crack. It has one source."""
WORST_SPAN = 2.0
"""Mk rises with the attachment's length up to this many thicknesses, and no further."""


def span_of(attachment_length: FloatArray | None, thickness: FloatArray) -> FloatArray:
    """Length of the attachment over the thickness, L/B.

    Source: the two-dimensional fit for a sharp 45° toe, second-hand.
    Range: a length that is None, infinite or NaN is not given, and takes the worst: L/B = 2.

    Args:
        attachment_length: length of the attachment from toe to toe, mm; infinite if not known,
            which takes the worst.
        thickness: plate thickness B, mm.
    """
    if attachment_length is None:
        return np.asarray(WORST_SPAN)
    return np.where(np.isfinite(attachment_length), attachment_length / thickness, WORST_SPAN)


def membrane_mk(deep: FloatArray, span: FloatArray) -> FloatArray:
    """Factor Mk by which a weld toe raises K under membrane stress.

    Mk = v·(z/B)^w, at least 1. v and w depend on z/B, and on L/B up to 2.

    Source: the two-dimensional fit for a sharp 45° toe, second-hand.
    Range: a surface crack at a weld toe.

    Args:
        deep: crack depth over the thickness, z/B.
        span: length of the attachment over the thickness, L/B.
    """
    short = span <= 2
    shallow = deep <= np.where(short, 0.05 * span**0.55, 0.073)
    v = np.where(shallow, np.where(short, 0.51 * span**0.27, 0.615), 0.83)
    w = np.where(shallow, -0.31, np.where(short, -0.15 * span**0.46, -0.20))
    return np.maximum(v * deep**w, 1.0)


def bending_mk(deep: FloatArray, span: FloatArray) -> FloatArray:
    """Factor Mk by which a weld toe raises K under bending stress.

    Mk = v·(z/B)^w, at least 1. v and w depend on z/B, and on L/B up to 1.

    Source: the two-dimensional fit for a sharp 45° toe, second-hand, with one source.
    Range: a surface crack at a weld toe.

    Args:
        deep: crack depth over the thickness, z/B.
        span: length of the attachment over the thickness, L/B.
    """
    span = np.minimum(span, 1.0)
    shallow, scale = deep <= 0.03 * span**0.55, span**0.21
    v = np.where(shallow, 0.45 * scale, 0.68)
    w = np.where(shallow, -0.31, -0.19 * scale)
    return np.maximum(v * deep**w, 1.0)
