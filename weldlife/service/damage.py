"""Miner's sum on a two-slope S-N curve through FAT at 2·10⁶ cycles."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from weldlife.iiw import REFERENCE_CYCLES
from weldlife.numerics import FloatArray, floats
from weldlife.validity import OutsideMethodError, not_negative, positive


@dataclass(frozen=True)
class Curve:
    """Ranges whose life is beyond `cut_off` cycles do no damage."""

    slope: float
    knee: float
    slope_past_knee: float
    cut_off: float = math.inf

    def __post_init__(self) -> None:
        if not 1 <= self.slope <= self.slope_past_knee <= 50:
            raise OutsideMethodError("a curve's slopes must rise, within 1 to 50", "curve")
        if not REFERENCE_CYCLES <= self.knee <= self.cut_off:
            raise OutsideMethodError("the knee must be from 2·10⁶ cycles to the cut-off", "curve")

    def damage_per_cycle(self, relative_range: FloatArray) -> FloatArray:
        """1/N at stress ranges given as multiples of FAT."""
        over_knee = relative_range * (self.knee / REFERENCE_CYCLES) ** (1 / self.slope)
        damage = over_knee ** np.where(over_knee >= 1, self.slope, self.slope_past_knee) / self.knee
        return np.where(damage < 1 / self.cut_off, 0.0, damage)


# The standards' texts were not at hand: these values agree across public implementations.
IIW = Curve(3, 1e7, 5)
EN_1993 = Curve(3, 5e6, 5, 1e8)


def miner_sum(
    stress_ranges: ArrayLike, counts: ArrayLike, fat: ArrayLike, curve: Curve = IIW
) -> FloatArray:
    """D = Σ n/N, for each class in `fat`.

    >>> round(float(miner_sum([71, 142], [1e6, 125_000], 71)), 6)
    1.0
    """
    ranges = np.ravel(not_negative(stress_ranges, "stress_ranges", "a stress range"))
    counts = np.ravel(not_negative(counts, "counts", "a count"))
    fat = positive(fat, "fat", "FAT")
    return floats((curve.damage_per_cycle(ranges / fat[..., None]) * counts).sum(axis=-1))


def equivalent_range(
    stress_ranges: ArrayLike, counts: ArrayLike, fat: ArrayLike, curve: Curve = IIW
) -> FloatArray:
    """FAT·D^(1/m): the range that does the same damage in 2·10⁶ cycles on the first slope, MPa.

    >>> round(float(equivalent_range(100, 250_000, 71)), 6)
    50.0
    """
    return floats(fat) * miner_sum(stress_ranges, counts, fat, curve) ** (1 / curve.slope)
