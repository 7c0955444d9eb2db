"""Stress ranges with a Weibull distribution, as waves cause in ships and offshore structures."""

import math

import numpy as np
from numpy.typing import ArrayLike

from weldlife.iiw import REFERENCE_CYCLES
from weldlife.joint_classes import HIGHEST_RANGE
from weldlife.messages import message
from weldlife.numerics import FloatArray, floats
from weldlife.service.damage import Curve
from weldlife.validity import doubt, positive, require

__all__ = ["blocks", "mean_damage", "scale_of"]

_LEAST_SHAPE, _GREATEST_SHAPE = 0.3, 5.0
_FEWEST_CYCLES = 100
_BLOCKS = 400
_RAREST = 1e8
"""Blocks reach up to the range that one in so many cycles exceeds."""


def scale_of(max_range: ArrayLike, shape: ArrayLike, cycles: ArrayLike) -> FloatArray:
    """Weibull scale q of the stress ranges, MPa.

    q = Δσ0/(ln n0)^(1/h), where one of n0 ranges exceeds Δσ0.

    Source: closed forms for the Weibull distribution of stress ranges.
    Range: h from 0.3 to 5.

    Args:
        max_range: stress range Δσ0 that one of the cycles exceeds, MPa.
        shape: Weibull shape h, from 0.3 to 5.
        cycles: number of cycles n0, 100 or more.
    """
    highest, shape, cycles = (
        positive(max_range, "max_range", message("term-block-range", "a stress range")),
        floats(shape),
        floats(cycles),
    )
    require(
        (shape >= _LEAST_SHAPE) & (shape <= _GREATEST_SHAPE),
        "shape",
        message("weibull-shape", "the Weibull shape must be from 0.3 to 5"),
    )
    require(
        (cycles >= _FEWEST_CYCLES) & (cycles < np.inf),
        "cycles",
        message(
            "weibull-cycles",
            "the greatest range must be that of 100 cycles or more: give the number "
            "of cycles, not a probability or years",
        ),
    )
    doubt(
        (highest < 1) | (highest > 2 * HIGHEST_RANGE),
        "max_range",
        message(
            "weibull-range-unit", "this greatest range is unlikely: is it in another unit than MPa?"
        ),
    )
    return highest / np.log(cycles) ** (1 / shape)


def mean_damage(relative_scale: FloatArray, shape: FloatArray, curve: Curve) -> FloatArray:
    """Mean damage of one cycle whose stress range has a Weibull distribution.

    d = ∫ p(Δσ)/N(Δσ) dΔσ, by incomplete gamma functions for each slope of the curve.

    Source: closed forms for the Weibull distribution of stress ranges.
    Range: h from 0.3 to 5.

    Args:
        relative_scale: Weibull scale q over the curve's FAT.
        shape: Weibull shape h, from 0.3 to 5.
        curve: slopes and knee of the S-N curve.
    """
    from scipy.special import gamma, gammainc, gammaincc

    over_knee = relative_scale * (curve.knee / REFERENCE_CYCLES) ** (1 / curve.slope)
    cut_off = (curve.knee / curve.cut_off) ** (1 / curve.slope_past_knee)
    at_knee, at_cut_off = over_knee**-shape, (cut_off / over_knee) ** shape
    first, second = 1 + curve.slope / shape, 1 + curve.slope_past_knee / shape
    above = over_knee**curve.slope * gamma(first) * gammaincc(first, at_knee)
    between = gammainc(second, at_knee) - gammainc(second, at_cut_off)
    return floats(above + over_knee**curve.slope_past_knee * gamma(second) * between) / curve.knee


def blocks(scale: float, shape: float) -> tuple[FloatArray, FloatArray]:
    """Stress ranges of a Weibull spectrum, MPa, and the share of the cycles in each.

    The share above Δσ is exp(−(Δσ/q)^h). The last block stands for the whole tail, with the same
    sum of cubes.

    Source: closed forms for the Weibull distribution of stress ranges.
    Range: h from 0.3 to 5.

    Args:
        scale: Weibull scale q, MPa.
        shape: Weibull shape h, from 0.3 to 5.
    """
    from scipy.special import gamma, gammaincc

    last = math.log(_RAREST)
    edges = scale * last ** (1 / shape) * np.linspace(0, 1, _BLOCKS + 1) ** 1.5
    shares = -np.diff(np.exp(-((edges / scale) ** shape)))
    tail = scale**3 * gamma(1 + 3 / shape) * gammaincc(1 + 3 / shape, last) / edges[-1] ** 3
    return np.append((edges[1:] + edges[:-1]) / 2, edges[-1]), np.append(shares, tail)
