"""Weibull parameters A and B of the joint classes, rebuilt from the paper's table 1.

The paper plots A and B in a figure that is lost. With z = (−ln(1 − Q))^¼ its law is the line
Δσ = A + B·z. Averaging the lines through each pair of the four tabulated probabilities
reproduces the paper's table 2; a least-squares line does not.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from weldlife import iiw
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray, IntArray, floats
from weldlife.released import keep_names
from weldlife.validity import extrapolated, require

keep_names(__name__)

__all__ = [
    "COLUMN_FAT",
    "CYCLES",
    "FAT_PROBABILITY",
    "HIGHEST_RANGE",
    "KX",
    "LOWEST_FAT",
    "PROBABILITIES",
    "SHAPE",
    "STRENGTH",
    "WeibullParameters",
    "fat_from_kx",
    "flag_long_life",
    "is_long_life",
    "reduced_variate",
    "weibull_parameters",
]

SHAPE = 4.0
FAT_PROBABILITY = 0.05
LOWEST_FAT = 36.0
HIGHEST_RANGE = 900.0
"""MPa: where the paper cuts its table off."""

PROBABILITIES = floats([1e-2, 1e-3, 1e-4, 1e-5])
# The paper's row for 1000 cycles is capped at 900 MPa and cannot be used.
CYCLES = floats([1e4, 1e5, 6e5, 1e6, 2e6])
KX = floats([1.3, 1.5, 1.7, 2.0, 2.3, 2.6, 3.0, 3.5, 4.0, 5.0])
# Stress range in MPa at R = 0, by probability, cycles and Kx.
STRENGTH = floats(
    [
        [  # Q = 1e-2
            [690, 680, 620, 580, 540, 460, 420, 370, 340, 280],
            [400, 350, 325, 290, 245, 220, 195, 175, 160, 135],
            [260, 220, 195, 170, 138, 120, 110, 100, 87, 74],
            [220, 190, 168, 142, 115, 103, 92, 83, 75, 62],
            [185, 160, 138, 115, 93, 80, 73, 65, 58, 48],
        ],
        [  # Q = 1e-3
            [636, 598, 559, 529, 450, 398, 362, 327, 304, 257],
            [357, 321, 289, 258, 209, 184, 168, 152, 141, 119],
            [228, 197, 176, 147, 115, 101, 93, 84, 78, 66],
            [201, 172, 149, 125, 97, 86, 78, 71, 66, 55],
            [169, 143, 123, 101, 77, 68, 62, 56, 52, 44],
        ],
        [  # Q = 1e-4
            [600, 560, 520, 490, 410, 360, 340, 300, 280, 240],
            [340, 300, 270, 240, 190, 170, 158, 140, 130, 112],
            [215, 185, 160, 137, 107, 95, 87, 78, 70, 63],
            [185, 160, 140, 115, 87, 80, 73, 65, 58, 53],
            [160, 135, 114, 94, 70, 64, 57, 52, 47, 42],
        ],
        [  # Q = 1e-5
            [557, 514, 481, 450, 363, 322, 298, 275, 257, 228],
            [312, 276, 249, 219, 168, 149, 138, 128, 119, 106],
            [199, 170, 150, 125, 93, 82, 76, 70, 66, 58],
            [176, 148, 129, 107, 78, 69, 64, 59, 55, 49],
            [148, 123, 106, 86, 62, 55, 51, 47, 44, 39],
        ],
    ]
)


@dataclass(frozen=True)
class WeibullParameters:
    """Location A and scale B of the stress range at R = 0, MPa."""

    a: FloatArray
    """The stress range below which Q is 0, MPa."""
    b: FloatArray
    """The scale of the stress range above A, MPa."""


def reduced_variate(probability: ArrayLike) -> FloatArray:
    """Reduced variate z, which makes the failure law the straight line Δσ = A + B·z.

    z = (−ln(1 − Q))^¼.

    Source: failure-probability method, eq. 3, solved for the stress range.
    Range: Q from 0 to below 1.

    Args:
        probability: failure probability Q.
    """
    return (-np.log1p(-floats(probability))) ** (1 / SHAPE)


def _rebuild() -> tuple[FloatArray, FloatArray, FloatArray]:
    """FAT of each column, then A and B by row and column, with FAT rising."""
    z = reduced_variate(PROBABILITIES)
    pairs = list(combinations(range(len(z)), 2))
    slopes = [(STRENGTH[i] - STRENGTH[j]) / (z[i] - z[j]) for i, j in pairs]
    a = np.mean([STRENGTH[i] - z[i] * s for (i, _), s in zip(pairs, slopes, strict=True)], axis=0)
    b = np.mean(slopes, axis=0)
    fat = (a[-1] + b[-1] * reduced_variate(FAT_PROBABILITY)) / iiw.ratio_factor(0)  # eq. 4
    return fat[::-1], a[:, ::-1], b[:, ::-1]


COLUMN_FAT, _A, _B = _rebuild()
_TABLES = np.array([_A, _B])
_BEYOND = iiw.KNEE_CYCLES * np.array([1, 10])
"""Past the table, A and B follow the straight lines of `iiw.life_factor` through these cycles."""
_LOG_CYCLES = np.log(np.append(CYCLES, _BEYOND))
_FAT_RULE = message(
    "class-fat-range",
    "FAT must be from {lowest:.0f} to {highest:.1f} MPa",
    lowest=LOWEST_FAT,
    highest=COLUMN_FAT[-1],
)
_FAT_CAUTION = message(
    "class-fat-extrapolated",
    "FAT below {lowest:.1f} is extrapolated: up to 11 % in stress from the paper's "
    "FAT 36 curves, on the unsafe side at 2e6 cycles",
    lowest=COLUMN_FAT[0],
)
_KX_RULE = message(
    "class-kx-range", "Kx must be from {lowest:g} to {highest:g}", lowest=KX[0], highest=KX[-1]
)


def _segment(knots: FloatArray, values: FloatArray) -> tuple[IntArray, FloatArray]:
    """The segment that holds each value, the end ones continued, and the place along it."""
    index = np.searchsorted(knots[1:-1], values)
    return index, (values - knots[index]) / (knots[index + 1] - knots[index])


class ClassCurves:
    """A and B of some classes over the cycles, for many evaluations. Nothing is checked."""

    def __init__(self, fat: FloatArray) -> None:
        column, across = _segment(COLUMN_FAT, fat.ravel())
        left, right = _TABLES.take(column, axis=2), _TABLES.take(column + 1, axis=2)
        rows = left + across * (right - left)
        self.at_reference = WeibullParameters(*rows[:, -1].reshape(2, *fat.shape))
        """At 2·10⁶ cycles, the table's last row."""
        self._rows, self._place = rows, np.arange(fat.size).reshape(fat.shape)

    @cached_property
    def _lines(self) -> tuple[FloatArray, FloatArray]:
        """A and B at the start of each segment, and their slopes on logarithmic scales."""
        beyond = self._rows[:, -1:] * iiw.life_factor(_BEYOND)[:, None]
        rows = np.concatenate([self._rows, beyond], axis=1)
        slopes = np.log(rows[:, 1:] / rows[:, :-1]) / np.diff(_LOG_CYCLES)[:, None]
        return rows[:, :-1].reshape(2, -1), slopes.reshape(2, -1)

    def at(self, cycles: FloatArray) -> WeibullParameters:
        """The cycles broadcast with the classes."""
        log_cycles = np.log(cycles)
        segment = np.zeros(np.shape(cycles), np.int8)
        for knot in _LOG_CYCLES[1:-1]:  # for so few knots, faster than a search
            segment += log_cycles >= knot
        row = segment.astype(np.intp)
        along, place = log_cycles - _LOG_CYCLES.take(row), row * self._place.size + self._place
        starts, slopes = self._lines
        return WeibullParameters(
            *(starts[n].take(place) * np.exp(slopes[n].take(place) * along) for n in range(2))
        )


def fat_from_kx(kx: ArrayLike) -> FloatArray:
    """Fatigue class FAT of a joint with the factor Kx, MPa.

    FAT = Δσ/1.2 at Q = 0.05 and 2·10⁶ cycles. Between the table's columns it is linear in Kx.

    Source: failure-probability method, eq. 4 and table 1.
    Range: Kx from 1.3 to 5.

    Args:
        kx: joint factor Kx.

    >>> round(float(fat_from_kx(3.0)), 2)
    74.37
    """
    kx = floats(kx)
    require((kx >= KX[0]) & (kx <= KX[-1]), "kx", _KX_RULE)
    return floats(np.interp(kx, KX, COLUMN_FAT[::-1]))


def weibull_parameters(fat: ArrayLike, cycles: ArrayLike) -> WeibullParameters:
    """Weibull parameters A and B of a class at a number of cycles, for R = 0, MPa.

    They are linear in FAT between the table's columns, then log-log in N between its rows. Past
    2·10⁶ cycles both follow the IIW curve.

    Source: failure-probability method, table 1. The interpolation is ours.
    Range: FAT 46.4 to 180.7 MPa, and 10⁴ to 2·10⁶ cycles. FAT down to 36 and longer lives are
        extrapolated.

    Args:
        fat: fatigue class FAT, MPa.
        cycles: number of cycles N.

    >>> parameters = weibull_parameters(71, 2e6)
    >>> round(float(parameters.a), 2), round(float(parameters.b), 2)
    (46.04, 82.29)
    """
    fat = floats(fat)
    require((fat >= LOWEST_FAT) & (fat <= COLUMN_FAT[-1]), "fat", _FAT_RULE)
    extrapolated(fat < COLUMN_FAT[0], _FAT_CAUTION)
    cycles = iiw.high_cycle(cycles)
    flag_long_life(cycles)
    return ClassCurves(fat).at(cycles)


def is_long_life(cycles: FloatArray) -> BoolArray:
    """Whether N is above 2·10⁶ cycles, the last row of the paper's table.

    Source: failure-probability method, table 1.
    Range: any number of cycles.

    Args:
        cycles: number of cycles N.
    """
    return cycles > CYCLES[-1] * (1 + 1e-9)


def flag_long_life(cycles: FloatArray) -> None:
    """State that a result past 2·10⁶ cycles is extrapolated.

    Args:
        cycles: number of cycles N.
    """
    extrapolated(
        is_long_life(cycles),
        message("class-long-life", "past 2e6 cycles the data are extrapolated (IIW slopes)"),
    )
