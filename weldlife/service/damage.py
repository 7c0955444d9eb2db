"""Miner's sum on a two-slope S-N curve through FAT at 2·10⁶ cycles."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from weldlife import iiw
from weldlife.iiw import REFERENCE_CYCLES
from weldlife.joint_classes import HIGHEST_RANGE
from weldlife.messages import message
from weldlife.numerics import FloatArray, floats
from weldlife.validity import (
    LEAST_STRESS,
    OutsideMethodError,
    doubt,
    extrapolated,
    not_negative,
    positive,
    require,
)

__all__ = [
    "EN_1993",
    "FEW_CYCLES",
    "IIW",
    "SHORT_LIFE",
    "Curve",
    "damaging_cycles",
    "equivalent_range",
    "flag_few_cycles",
    "miner_sum",
]

SHORT_LIFE = message(
    "damage-short-life", "the highest range has a life under 10 000 cycles: slope 3 is extrapolated"
)
FEW_CYCLES = message(
    "damage-few-cycles",
    "under 1e6 damaging cycles so far: slope 3 is extrapolated, on the unsafe side above FAT 100",
)

FEWEST_DAMAGING_CYCLES = REFERENCE_CYCLES / 2
_EARLIEST_KNEE = 1e5
_CELLS_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class Curve:
    """FAT is the first slope at 2·10⁶ cycles, extended if the knee comes earlier. Ranges whose
    life is beyond `cut_off` cycles do no damage."""

    slope: float
    """Slope m up to the knee."""
    knee: float
    """Life at which the slope changes, cycles."""
    slope_past_knee: float
    """Slope for longer lives."""
    cut_off: float = math.inf
    """Life beyond which a range does no damage, cycles."""

    def __post_init__(self) -> None:
        if not 1 <= self.slope <= self.slope_past_knee <= 50:
            raise OutsideMethodError(
                message("damage-curve-slopes", "a curve's slopes must rise, within 1 to 50"),
                "curve",
            )
        if not _EARLIEST_KNEE <= self.knee <= self.cut_off:
            raise OutsideMethodError(
                message("damage-curve-knee", "the knee must be from 10⁵ cycles to the cut-off"),
                "curve",
            )

    def damage_per_cycle(self, relative_range: FloatArray) -> FloatArray:
        """1/N at stress ranges given as multiples of FAT.

        Args:
            relative_range: stress range over FAT.
        """
        over_knee = relative_range * (self.knee / REFERENCE_CYCLES) ** (1 / self.slope)
        damage = over_knee ** np.where(over_knee >= 1, self.slope, self.slope_past_knee) / self.knee
        return np.where(damage < 1 / self.cut_off, 0.0, damage)


# The standards' texts were not at hand: these values agree across public implementations.
IIW = Curve(3, 1e7, 5)
EN_1993 = Curve(3, 5e6, 5, 1e8)


def miner_sum(
    stress_ranges: ArrayLike,
    counts: ArrayLike,
    fat: ArrayLike,
    curve: Curve = IIW,
    stress_factor: ArrayLike = 1.0,
    thickness: ArrayLike = iiw.REFERENCE_THICKNESS,
    thickness_exponent: ArrayLike = iiw.THICKNESS_EXPONENT,
) -> FloatArray:
    """Miner's sum of a spectrum, for each class in `fat`.

    D = Σ n/N, where N = 2·10⁶·(FAT/Δσ)^m up to the knee. Every range is multiplied by the stress
    factor, and by the thickness factor f3.

    Source: Miner's rule, on the IIW or EN 1993-1-9 curve for variable amplitude (second-hand).
    Range: ranges up to 900 MPa; a range with a life under 10⁴ cycles is extrapolated.

    Args:
        stress_ranges: stress range Δσ of each block, MPa.
        counts: number of cycles n in each block.
        fat: fatigue class FAT, MPa.
        curve: slopes and knee of the S-N curve.
        stress_factor: factor on every stress range.
        thickness: plate thickness t, mm.
        thickness_exponent: exponent n of the thickness factor, from 0 to 1.

    >>> round(float(miner_sum([71, 142], [1e6, 125_000], 71)), 6)
    1.0
    """
    ranges = np.ravel(
        not_negative(stress_ranges, "stress_ranges", message("term-block-range", "a stress range"))
    )
    counts = np.ravel(not_negative(counts, "counts", message("term-block-count", "a count")))
    factor = positive(
        stress_factor, "stress_factor", message("term-stress-factor", "the stress factor")
    )
    thicker = iiw.thickness_factor(thickness, thickness_exponent)
    strength = positive(fat, "fat", "FAT") / (factor * thicker)
    check_highest(np.where(counts > 0, ranges, 0).max(initial=0) * factor, strength * factor)
    distinct, which = np.unique(strength, return_inverse=True)
    batches = np.array_split(distinct, 1 + len(distinct) * len(ranges) // _CELLS_AT_ONCE)
    sums = [(curve.damage_per_cycle(ranges / some[:, None]) * counts).sum(-1) for some in batches]
    return np.concatenate(sums)[which].reshape(strength.shape)


def check_highest(highest: FloatArray, strength: FloatArray) -> None:
    """State the rules for a spectrum's highest range, with the strength at 2·10⁶ cycles."""
    require(
        highest <= HIGHEST_RANGE,
        "spectrum",
        message(
            "damage-low-cycle", "the spectrum reaches over 900 MPa, far into low-cycle fatigue"
        ),
    )
    doubt(
        highest < LEAST_STRESS,
        "spectrum",
        message(
            "damage-spectrum-unit",
            "the spectrum has no cycles of 1 MPa or more: is it in another unit?",
        ),
    )
    extrapolated(highest > strength * iiw.life_factor(iiw.FEWEST_CYCLES), SHORT_LIFE)


def damaging_cycles(stress_ranges: ArrayLike, counts: ArrayLike) -> float:
    """Number of cycles that do the damage of a spectrum.

    It is (Σ n·Δσ³)²/Σ n·Δσ⁶: all the cycles of a single block, and next to none of a slight one.

    Source: ours.
    Range: any spectrum; infinite without stress.

    Args:
        stress_ranges: stress range Δσ of each block, MPa.
        counts: number of cycles n in each block.

    >>> round(damaging_cycles([100, 1], [500, 1000]))
    500
    """
    cubes, counts = np.broadcast_arrays(np.ravel(floats(stress_ranges)) ** 3, np.ravel(counts))
    squared = float(counts @ cubes**2)
    return float(counts @ cubes) ** 2 / squared if squared else math.inf


def flag_few_cycles(damaging: ArrayLike) -> None:
    """Below 2·10⁶ cycles the failure law follows the paper's table, and not slope 3.

    Args:
        damaging: number of cycles from `damaging_cycles`.
    """
    extrapolated(floats(damaging) < FEWEST_DAMAGING_CYCLES, FEW_CYCLES)


def equivalent_range(
    stress_ranges: ArrayLike, counts: ArrayLike, fat: ArrayLike, curve: Curve = IIW
) -> FloatArray:
    """Stress range that does the spectrum's damage in 2·10⁶ cycles on the first slope, MPa.

    Δσeq = FAT·D^(1/m), where D is Miner's sum.

    Source: ours, from Miner's rule.
    Range: that of `miner_sum`; under 10⁶ damaging cycles it is extrapolated.

    Args:
        stress_ranges: stress range Δσ of each block, MPa.
        counts: number of cycles n in each block.
        fat: fatigue class FAT, MPa.
        curve: slopes and knee of the S-N curve.

    >>> round(float(equivalent_range(100, 250_000, 71)), 6)
    50.0
    """
    damage = miner_sum(stress_ranges, counts, fat, curve)
    flag_few_cycles(damaging_cycles(stress_ranges, counts))
    return floats(fat) * damage ** (1 / curve.slope)
