"""The FAT class that a series of tests supports."""

from dataclasses import dataclass

import numpy as np

from weldlife import iiw
from weldlife.sn import censored
from weldlife.sn.series import Series
from weldlife.validity import flag

CLASSES = (36, 40, 45, 50, 56, 63, 71, 80, 90, 100, 112, 125, 140, 160)


@dataclass(frozen=True)
class SupportedClass:
    """Design stress ranges at 2·10⁶ cycles, MPa, brought to R = 0.5 as WELD_QV expects."""

    free_slope: float
    slope_3: float
    slope: censored.Estimate

    @property
    def standard(self) -> float:
        """The highest standard class that both support; NaN if there is none."""
        least = np.min([self.free_slope, self.slope_3])
        return float(max((fat for fat in CLASSES if fat <= least), default=np.nan))


def supported_class(
    series: Series,
    survival: float = 0.95,
    confidence: float = 0.95,
    stress_ratio: float = iiw.AS_WELDED_RATIO,
) -> SupportedClass:
    """From design power curves. The series' stresses must be ranges.

    Tests at an R below 0.5 enjoy the bonus f2(R), which is taken off.
    """
    free = censored.fit(series, "power", confidence)
    held = censored.fit(series, "power", confidence, slope=iiw.SLOPE)
    slope = free.estimates["m"]
    flag(
        not slope.low <= iiw.SLOPE <= slope.high,
        f"the data reject slope 3: their slope is {slope.low:.2f} to {slope.high:.2f}",
    )
    flag(slope.low <= 0, "the data do not fix the slope, so the free-slope FAT means little")
    flag(
        not series.cycles.min() <= iiw.REFERENCE_CYCLES <= series.cycles.max(),
        "FAT is extrapolated: the tests do not span 2·10⁶ cycles",
    )
    bonus = float(iiw.ratio_factor(stress_ratio))
    first, second = (fit.strength(iiw.REFERENCE_CYCLES, survival) / bonus for fit in (free, held))
    return SupportedClass(first, second, slope)
