"""Stress intensity of elliptical cracks in a plate under tension, by Newman and Raju.

A surface crack is a semi-ellipse of depth h. An embedded one is an ellipse of half-height h in
the middle of the plate. c is the half-length of either.
"""

import numpy as np

from weldlife.numerics import FloatArray

__all__ = ["DEEPEST", "LONGEST", "Tips", "ellipse", "semi_ellipse"]

DEEPEST = 0.8
"""Of the ligament: the thickness, or half of it for an embedded crack."""
LONGEST = 0.25
"""Of the plate's width."""


Tips = tuple[FloatArray, FloatArray]
"""A value at the depth tip, and one at the length tip."""


def semi_ellipse(
    depth: FloatArray, half_length: FloatArray, ligament: FloatArray, width: FloatArray
) -> Tips:
    """K of a surface crack under 1 MPa, MPa·√m. Nothing is checked."""
    aspect, deep = depth / half_length, depth / ligament
    flat = aspect <= 1
    ratio = np.where(flat, aspect, 1 / aspect)
    root, deep2 = np.sqrt(ratio), deep * deep
    m2, m3 = 0.89 / (0.2 + ratio) - 0.54, 0.5 - 1 / (0.65 + ratio) + 14 * (1 - ratio) ** 24
    m = 1.13 - 0.09 * ratio + deep2 * (m2 + m3 * deep2)
    plain = _uncorrected(depth, half_length, ratio, deep, width)
    if flat.all():
        k = plain * m
        return k, k * (1.1 + 0.35 * deep2) * root
    m_narrow = root * (1 + 0.04 * ratio) + ratio**4 * deep2 * (0.2 - 0.11 * deep2)
    k = plain * np.where(flat, m, m_narrow)
    g = 1.1 + 0.35 * deep2 * np.where(flat, 1.0, ratio)
    return k * np.where(flat, 1.0, root), k * g * np.where(flat, root, 1.0)


def ellipse(
    depth: FloatArray, half_length: FloatArray, ligament: FloatArray, width: FloatArray
) -> Tips:
    """K of an embedded crack under 1 MPa, MPa·√m. Nothing is checked."""
    aspect, deep = depth / half_length, depth / ligament
    flat = aspect <= 1
    ratio = np.where(flat, aspect, 1 / aspect)
    root, power, deep2 = np.sqrt(ratio), aspect * np.sqrt(aspect), deep * deep
    depth_tip, length_tip = np.where(flat, 1.0, root), np.where(flat, root, 1.0)
    m = depth_tip + deep2 * (0.05 / (0.11 + power) + 0.29 / (0.23 + power) * deep2)
    g = 1 - deep2 * deep2 * np.sqrt(2.6 - 2 * deep) / (1 + 4 * aspect)
    k = _uncorrected(depth, half_length, ratio, deep, width) * m
    return k * depth_tip, k * g * length_tip


def _uncorrected(
    depth: FloatArray,
    half_length: FloatArray,
    ratio: FloatArray,
    deep: FloatArray,
    width: FloatArray,
) -> FloatArray:
    """√(π·h/Q) with the factor for the plate's width. `ratio` is the short axis over the long."""
    shape = 1 + 1.464 * ratio**1.65
    return np.sqrt(
        np.pi * 1e-3 * depth / (shape * np.cos(np.pi * half_length / width * np.sqrt(deep)))
    )
