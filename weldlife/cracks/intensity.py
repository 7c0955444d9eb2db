"""Stress intensity of elliptical cracks in a plate under tension, by Newman and Raju.

A surface crack is a semi-ellipse of depth h. An embedded one is an ellipse of half-height h in
the middle of the plate. c is the half-length of either.
"""

import numpy as np
from numpy.typing import ArrayLike

from weldlife.cracks.plausibility import doubt_sizes
from weldlife.numerics import BoolArray, FloatArray, floats
from weldlife.validity import not_negative, positive, require

DEEPEST = 0.8
"""Of the ligament: the thickness, or half of it for an embedded crack."""
LONGEST = 0.25
"""Of the plate's width."""


def ligament(embedded: ArrayLike, thickness: ArrayLike) -> FloatArray:
    return floats(thickness) / (1 + np.asarray(embedded))


def unit_intensity(
    embedded: BoolArray,
    depth: FloatArray,
    half_length: FloatArray,
    ligament: FloatArray,
    width: FloatArray,
) -> tuple[FloatArray, FloatArray]:
    """K at the depth tip and at the length tip under 1 MPa, MPa·√m. Nothing is checked."""
    aspect, deep = depth / half_length, depth / ligament
    flat = aspect <= 1
    ratio = np.where(flat, aspect, 1 / aspect)
    root, deep2 = np.sqrt(ratio), deep * deep
    shape = 1 + 1.464 * ratio**1.65
    common = np.sqrt(
        np.pi * 1e-3 * depth / (shape * np.cos(np.pi * half_length / width * np.sqrt(deep)))
    )
    if embedded.all():
        m, g = _embedded(aspect, deep, flat, root)
    else:
        m, g = _surface(ratio, deep2, flat, root)
        if embedded.any():
            inner = _embedded(aspect, deep, flat, root)
            m, g = np.where(embedded, inner[0], m), np.where(embedded, inner[1], g)
    common = common * m
    return common * np.where(flat, 1.0, root), common * g * np.where(flat, root, 1.0)


def _surface(
    ratio: FloatArray, deep2: FloatArray, flat: BoolArray, root: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """M1 + M2·(h/t)² + M3·(h/t)⁴, and g at the length tip."""
    m2, m3 = 0.89 / (0.2 + ratio) - 0.54, 0.5 - 1 / (0.65 + ratio) + 14 * (1 - ratio) ** 24
    m = 1.13 - 0.09 * ratio + deep2 * (m2 + m3 * deep2)
    if flat.all():
        return m, 1.1 + 0.35 * deep2
    narrow = root * (1 + 0.04 * ratio) + ratio**4 * deep2 * (0.2 - 0.11 * deep2)
    return np.where(flat, m, narrow), 1.1 + 0.35 * deep2 * np.where(flat, 1.0, ratio)


def _embedded(
    aspect: FloatArray, deep: FloatArray, flat: BoolArray, root: FloatArray
) -> tuple[FloatArray, FloatArray]:
    power, deep2 = aspect * np.sqrt(aspect), deep * deep
    m = np.where(flat, 1.0, root) + deep2 * (0.05 / (0.11 + power) + 0.29 / (0.23 + power) * deep2)
    return m, 1 - deep2 * deep2 * np.sqrt(2.6 - 2 * deep) / (1 + 4 * aspect)


def require_in_range(
    embedded: ArrayLike,
    depth: FloatArray,
    half_length: FloatArray,
    thickness: FloatArray,
    width: FloatArray,
    prefix: str = "",
) -> None:
    require_depth(embedded, depth, thickness, f"{prefix}depth")
    require(
        np.asarray(embedded) | (depth <= 2 * half_length),
        f"{prefix}half_length",
        "a surface crack must be no deeper than twice its half-length",
    )
    require(
        half_length < LONGEST * width, "width", "the crack must span under half the plate's width"
    )


def require_depth(
    embedded: ArrayLike, depth: FloatArray, thickness: FloatArray, argument: str
) -> None:
    require(
        depth <= DEEPEST * ligament(embedded, thickness) * (1 + 1e-12),
        argument,
        "the depth must be at most 0.8 of the thickness, or 0.4 for an embedded half-height",
    )


def stress_intensity(
    kind: ArrayLike,
    stress: ArrayLike,
    depth: ArrayLike,
    half_length: ArrayLike,
    thickness: ArrayLike,
    width: ArrayLike = np.inf,
) -> tuple[FloatArray, FloatArray]:
    """K = σ·√(π·h/Q)·F at the depth tip and at the length tip, MPa·√m.

    >>> [round(float(k), 2) for k in stress_intensity("embedded", 100, 1, 1, 1000)]
    [3.57, 3.57]
    """
    embedded = np.asarray(np.asarray(kind) == "embedded")
    require(
        embedded | (np.asarray(kind) == "surface"), "kind", "the kind must be surface or embedded"
    )
    stress = not_negative(stress, "stress", "stress")
    depth = positive(depth, "depth", "the depth")
    half_length = positive(half_length, "half_length", "the half-length")
    thickness = positive(thickness, "thickness", "thickness")
    require_in_range(embedded, depth, half_length, thickness, floats(width))
    doubt_sizes(depth, half_length, thickness, width)
    at_depth, at_length = unit_intensity(
        embedded, depth, half_length, ligament(embedded, thickness), floats(width)
    )
    return stress * at_depth, stress * at_length
