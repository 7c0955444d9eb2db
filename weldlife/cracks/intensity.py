"""Stress intensity of cracks in a plate: elliptical ones by Newman and Raju, edge ones by Tada.

A surface crack is a semi-ellipse of depth h. An embedded one is an ellipse of half-height h in
the middle of the plate. c is the half-length of either.
"""

import numpy as np

from weldlife.numerics import FloatArray
from weldlife.released import keep_names

keep_names(__name__)

__all__ = [
    "DEEPEST",
    "LONGEST",
    "LONGEST_THROUGH",
    "Tips",
    "bending_factors",
    "edge",
    "ellipse",
    "semi_ellipse",
    "through",
]

DEEPEST = 0.8
"""Of the ligament: the thickness, or half of it for an embedded crack."""
LONGEST = 0.25
"""Of the plate's width."""
LONGEST_THROUGH = 0.4
"""The same for a through crack."""


Tips = tuple[FloatArray, FloatArray]
"""A value at the depth tip, and one at the length tip."""


def semi_ellipse(
    depth: FloatArray, half_length: FloatArray, ligament: FloatArray, width: FloatArray
) -> Tips:
    """K of a surface crack under 1 MPa of tension, at the depth tip and the length tip, MPa·√m.

    K = σ·√(π·a/Q)·F, where Q = 1 + 1.464·(short axis/long axis)^1.65, and F is the fit for the
    crack's shape, the free faces and the width.

    Source: Newman and Raju.
    Range: a up to 0.8·B and 2c; 2c under half the width. Nothing is checked.

    Args:
        depth: crack depth a, mm.
        half_length: half-length c of the crack, mm.
        ligament: plate thickness B, mm.
        width: plate width W, mm; infinite for a wide plate.
    """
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


def bending_factors(depth: FloatArray, half_length: FloatArray, ligament: FloatArray) -> Tips:
    """H: a surface crack's K in bending over its K in tension. Zero where bending closes a tip.

    H = 1 + G1·(a/B) + G2·(a/B)² at the depth tip, where G1 and G2 depend on a/c. The length tip has
    a fit of its own.

    Source: Newman and Raju.
    Range: a up to 0.8·B and 2c; 2c under half the width. Nothing is checked.

    Args:
        depth: crack depth a, mm.
        half_length: half-length c of the crack, mm.
        ligament: plate thickness B, mm.
    """
    aspect, deep = depth / half_length, depth / ligament
    flat = aspect <= 1
    ratio = np.where(flat, aspect, 1 / aspect)
    power = ratio**0.75
    g1 = np.where(flat, -1.22 - 0.12 * ratio, -2.11 + 0.77 * ratio)
    g2 = 0.55 + power * np.where(flat, -1.05 + 0.47 * power, -0.72 + 0.14 * power)
    at_length = np.where(
        flat,
        1 - (0.34 + 0.11 * ratio) * deep,
        1 - (0.04 + 0.41 * ratio) * deep + (0.55 - 1.93 * power + 1.38 * power**2) * deep**2,
    )
    return np.maximum(1 + g1 * deep + g2 * deep**2, 0), at_length


def edge(depth: FloatArray, ligament: FloatArray) -> tuple[FloatArray, FloatArray]:
    """K of an edge crack under 1 MPa of tension, and under 1 MPa of bending, MPa·√m.

    K = σ·√(π·a·tan θ/θ)·F/cos θ, where θ = π·a/(2B). In tension, F = 0.752 + 2.02·a/B + 0.37·(1 −
    sin θ)³. In bending, F = 0.923 + 0.199·(1 − sin θ)⁴.

    Source: Tada, second-hand.
    Range: a up to 0.8·B. Nothing is checked.

    Args:
        depth: crack depth a, mm.
        ligament: size B of the plate along the crack's path, mm.
    """
    deep = depth / ligament
    angle = np.pi * deep / 2
    plain = np.sqrt(np.pi * 1e-3 * depth * np.tan(angle) / angle) / np.cos(angle)
    rest = 1 - np.sin(angle)
    return plain * (0.752 + 2.02 * deep + 0.37 * rest**3), plain * (0.923 + 0.199 * rest**4)


def through(half_length: FloatArray, width: FloatArray) -> FloatArray:
    """K of a centred through crack under 1 MPa, MPa·√m.

    K = σ·√(π·c/cos(π·c/W)).

    Source: the secant formula for a plate of finite width.
    Range: 2c up to 0.8·W. Nothing is checked.

    Args:
        half_length: half-length c of the crack, mm.
        width: plate width W, mm; infinite for a wide plate.
    """
    k: FloatArray = np.sqrt(np.pi * 1e-3 * half_length / np.cos(np.pi * half_length / width))
    return k


def ellipse(
    depth: FloatArray, half_length: FloatArray, ligament: FloatArray, width: FloatArray
) -> Tips:
    """K of an embedded crack under 1 MPa of tension, at the depth tip and the length tip, MPa·√m.

    K = σ·√(π·a/Q)·F, with Q as in `semi_ellipse`. F is the fit for an ellipse in the middle of the
    plate.

    Source: Newman and Raju.
    Range: a up to 0.8 of the ligament; 2c under half the width. Nothing is checked.

    Args:
        depth: half-height a of the crack, mm.
        half_length: half-length c of the crack, mm.
        ligament: half of the plate's thickness, mm.
        width: plate width W, mm; infinite for a wide plate.
    """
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
