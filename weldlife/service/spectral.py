"""Miner's sum of a random stress, from its power spectral density."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from weldlife import iiw
from weldlife.joint_classes import HIGHEST_RANGE
from weldlife.messages import message
from weldlife.numerics import FloatArray
from weldlife.service import damage, weibull_ranges
from weldlife.service.codes import CodeCurve
from weldlife.validity import (
    LEAST_STRESS,
    doubt,
    extrapolated,
    flag,
    not_negative,
    positive,
    require,
)

__all__ = ["Moments", "spectral_damage", "spectral_moments"]

NARROW_BAND = "narrow band"
_NARROWEST = 1 - 1e-5
"""Above this α2 both corrections near 0/0, and are the narrow band within 0.01 %."""
_NO_RANGE = 1e-12
"""MPa. Dirlik's scales can be zero."""
_FEWEST_CYCLES = 100
_GAUSS_POINTS = (1 + math.sqrt(0.6) * np.array([[-1], [0], [1]])) / 2
_GAUSS_WEIGHTS = np.array([[5], [8], [5]]) / 18
"""On 0 to 1. They are exact for f⁴ times a straight line."""


@dataclass(frozen=True)
class Moments:
    """The moments of a one-sided spectrum of stress, in MPa and Hz."""

    m0: float
    m1: float
    m2: float
    m4: float

    @property
    def rms(self) -> float:
        """Standard deviation of the stress, MPa."""
        return math.sqrt(self.m0)

    @property
    def crossing_rate(self) -> float:
        """Upward crossings of the mean stress, Hz."""
        return math.sqrt(self.m2 / self.m0)

    @property
    def peak_rate(self) -> float:
        """Peaks of the stress, Hz."""
        return math.sqrt(self.m4 / self.m2)

    @property
    def alpha_1(self) -> float:
        """Bandwidth α1 = m1/√(m0·m2)."""
        return self.m1 / self.m0 / self.crossing_rate

    @property
    def alpha_2(self) -> float:
        """Bandwidth α2 = m2/√(m0·m4), which is 1 for a single frequency."""
        return self.crossing_rate / self.peak_rate


def spectral_moments(frequencies: ArrayLike, densities: ArrayLike) -> Moments:
    """Moments of a one-sided power spectral density of stress.

    mi = ∫ f^i·G(f) df, where G is straight between the given points and zero outside them.

    Source: the definition; the integral is exact.
    Range: rising frequencies; one that is given twice makes a step. Up to 225 MPa rms.

    Args:
        frequencies: frequency f of each point, Hz.
        densities: density G at each point, MPa²/Hz.

    >>> round(spectral_moments([0.1, 2], [200, 200]).m4)
    1280
    """
    f, g = _checked_points(frequencies, densities)
    widths = f[1:] - f[:-1]
    at = f[:-1] + widths * _GAUSS_POINTS
    areas = (g[:-1] + (g[1:] - g[:-1]) * _GAUSS_POINTS) * widths * _GAUSS_WEIGHTS
    m = [float(areas.sum())]
    for _ in range(4):
        areas *= at
        m.append(float(areas.sum()))
    _check_rms(math.sqrt(m[0]))
    require(
        all(0 < moment < math.inf for moment in m),
        "densities",
        message("spectral-empty", "the spectrum has no area, or is too extreme to compute with"),
    )
    return Moments(m[0], m[1], m[2], m[4])


def _checked_points(frequencies: ArrayLike, densities: ArrayLike) -> tuple[FloatArray, FloatArray]:
    frequency = message("spectral-term-frequency", "a frequency of a one-sided spectrum")
    f = not_negative(frequencies, "frequencies", frequency).ravel()
    g = not_negative(densities, "densities", message("spectral-term-density", "a density")).ravel()
    require(
        len(f) == len(g) > 1,
        "densities",
        message("spectral-points", "give two frequencies or more, and one density for each"),
    )
    rising = np.ones(len(f), bool)
    rising[1:] = f[1:] >= f[:-1]
    rising[2:] &= f[2:] > f[:-2]
    require(
        rising,
        "frequencies",
        message(
            "spectral-order",
            "the frequencies must rise: sort the rows. A frequency may stand twice, for a step",
        ),
    )
    turns = float(f[-1]) / math.tau
    doubt(
        turns > 0 and math.isclose(turns, float(f"{turns:.3g}"), rel_tol=1e-8),
        "frequencies",
        message(
            "spectral-radians",
            "the last frequency is 2π times a round number: is it in rad/s? Give Hz and MPa²/Hz",
        ),
    )
    return f, g


def _check_rms(rms: float) -> None:
    """Ranges near 4 times the rms do most of the damage."""
    require(
        4 * rms <= HIGHEST_RANGE,
        "densities",
        message(
            "spectral-too-high",
            "the stress is {rms:.3G} MPa rms, far into low-cycle fatigue: are the densities in "
            "Pa²/Hz? Give MPa²/Hz",
            rms=rms,
        ),
    )
    doubt(
        4 * rms < LEAST_STRESS,
        "densities",
        message(
            "spectral-too-low",
            "the stress is only {rms:.3G} MPa rms: are the densities in another unit than MPa²/Hz?",
            rms=rms,
        ),
    )


class _Ranges(NamedTuple):
    """Cycles whose stress ranges have one Weibull distribution."""

    per_second: float
    scale: float
    shape: float


def _rayleigh(per_second: float, rms: float) -> _Ranges:
    return _Ranges(per_second, math.sqrt(8) * rms, 2)


def _narrow_band(m: Moments) -> list[_Ranges]:
    return [_rayleigh(m.crossing_rate, m.rms)]


def _dirlik(m: Moments) -> list[_Ranges]:
    """Dirlik's Q = 1.25·(α2 − D3 − D2·R)/D1 reduces to 1.25·D1."""
    a2, x = m.alpha_2, m.alpha_1 * m.alpha_2
    d1 = 2 * (x - a2**2) / (1 + a2**2)
    rest = 1 - a2 - d1 + d1**2
    r = (a2 - x - d1**2) / rest
    d2 = rest / (1 - r)
    return [
        _Ranges(m.peak_rate * d1, 2 * m.rms * 1.25 * d1, 1),
        _rayleigh(m.peak_rate * d2, m.rms * abs(r)),
        _rayleigh(m.peak_rate * (1 - d1 - d2), m.rms),
    ]


def _tovo_benasciutti(m: Moments) -> list[_Ranges]:
    a1, a2 = m.alpha_1, m.alpha_2
    b = (a1 - a2) * (1.112 * (1 - a1) * (1 - a2) * math.exp(2.11 * a2) + a1 - a2) / (1 - a2) ** 2
    return [_rayleigh(b * m.crossing_rate, m.rms), _rayleigh((1 - b) * m.peak_rate, a2 * m.rms)]


_METHODS: dict[str, Callable[[Moments], list[_Ranges]]] = {
    NARROW_BAND: _narrow_band,
    "dirlik": _dirlik,
    "tovo-benasciutti": _tovo_benasciutti,
}


def spectral_damage(
    frequencies: ArrayLike,
    densities: ArrayLike,
    seconds: float,
    curve: CodeCurve,
    method: str = NARROW_BAND,
    thickness: float = iiw.REFERENCE_THICKNESS,
    partial_factor: float = math.nan,
) -> float:
    """Miner's sum of a random stress on a code's curve, from its power spectral density.

    D = T·Σ ν·d. Each method splits the cycles into Weibull distributions of ranges. Each has ν
    cycles a second, and the mean damage d of `weibull_ranges.mean_damage`. The narrow band has
    one: ν = √(m2/m0), scale √(8·m0) and shape 2.

    Source: the narrow band, Dirlik, and Tovo and Benasciutti (2005), as public programs give them.
    Range: a stationary Gaussian stress. The two corrections can give too little damage.

    Args:
        frequencies: frequency f of each point, rising, Hz.
        densities: one-sided density G of the stress at each point, MPa²/Hz.
        seconds: duration T of this stress, s.
        curve: the code's S-N curve, from `curve_named`.
        method: "narrow band", "dirlik" or "tovo-benasciutti".
        thickness: plate thickness t, mm.
        partial_factor: partial factor γMf, from 1 to 2; NaN is taken as 1.

    >>> from weldlife.service.codes import curve_named
    >>> round(spectral_damage([0.1, 2], [200, 200], 360_000, curve_named("DNV D free")), 3)
    0.195
    """
    require(
        method in _METHODS,
        "method",
        message("spectral-method", "the method must be narrow band, dirlik or tovo-benasciutti"),
    )
    seconds = float(positive(seconds, "seconds", message("spectral-term-seconds", "the duration")))
    moments = spectral_moments(frequencies, densities)
    strength = float(curve.design_strength(thickness, partial_factor))
    _caution(moments, seconds, strength)

    is_corrected = method != NARROW_BAND and moments.alpha_2 < _NARROWEST
    parts = _narrow_band(moments) + (_METHODS[method](moments) if is_corrected else [])
    rates, scales, shapes = np.array(parts).T
    relative = np.maximum(scales, _NO_RANGE) / strength
    sums = seconds * rates * weibull_ranges.mean_damage(relative, shapes, curve.shape)
    narrow, *corrected = sums.tolist()
    flag(
        method != NARROW_BAND,
        message(
            "spectral-narrow-band",
            "the narrow band gives {damage:.3G}; this correction can give too little damage",
            damage=narrow,
        ),
    )
    return float(sum(corrected) if is_corrected else narrow)


def _caution(moments: Moments, seconds: float, strength: float) -> None:
    flag(
        True,
        message(
            "spectral-read-as",
            "read in Hz and MPa²/Hz, the stress is {rms:.3G} MPa rms at a mean {rate:.3G} Hz. It "
            "is taken as stationary and Gaussian",
            rms=moments.rms,
            rate=moments.crossing_rate,
        ),
    )
    doubt(
        seconds != 1 and seconds * moments.crossing_rate < _FEWEST_CYCLES,
        "seconds",
        message(
            "spectral-seconds",
            "the duration holds under 100 cycles: is it in hours or years? Give seconds",
        ),
    )
    extrapolated(4 * moments.rms > strength * iiw.life_factor(iiw.FEWEST_CYCLES), damage.SHORT_LIFE)
