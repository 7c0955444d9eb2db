"""The FAT class that a series of tests supports."""

from dataclasses import dataclass

import numpy as np

from weldlife import iiw
from weldlife.messages import message
from weldlife.sn import censored
from weldlife.sn.series import Series
from weldlife.validity import extrapolated, flag

__all__ = ["CLASSES", "SupportedClass", "supported_class"]

CLASSES = (36, 40, 45, 50, 56, 63, 71, 80, 90, 100, 112, 125, 140, 160)


@dataclass(frozen=True)
class SupportedClass:
    """Design stress ranges at 2·10⁶ cycles, MPa, brought to R = 0.5 as WELD_QV expects.

    With failures at one stress level, `free_slope` and `slope` are NaN.
    """

    free_slope: float
    slope_3: float
    slope: censored.Estimate

    @property
    def standard(self) -> float:
        """The highest standard class that both support; NaN if there is none.

        Where the tests give no slope, it is the class that slope 3 supports.
        """
        has_slope = not np.isnan(self.slope.value)
        least = np.min([self.free_slope, self.slope_3]) if has_slope else self.slope_3
        return float(max((fat for fat in CLASSES if fat <= least), default=np.nan))


def supported_class(
    series: Series,
    survival: float = 0.95,
    confidence: float = 0.95,
    stress_ratio: float = iiw.AS_WELDED_RATIO,
) -> SupportedClass:
    """Fatigue class that a series of tests supports, MPa.

    FAT = Δσ/f2(R), where Δσ is the stress range of the design power curve at 2·10⁶ cycles. It is
    computed with a free slope, and with slope 3.

    Source: ours: see docs/sn-tests.md.
    Range: the stresses of the series must be ranges. Tests that do not span 2·10⁶ cycles are
        extrapolated.

    Args:
        series: the specimens, from `Series.of`.
        survival: share of specimens that survive, from 0.5 to below 1.
        confidence: confidence level, from 0.55 to 0.9999.
        stress_ratio: stress ratio R of the tests.
    """
    bonus = float(iiw.ratio_factor(stress_ratio))
    held = censored.fit(series, "power", confidence, slope=iiw.SLOPE)
    slope_3 = held.strength(iiw.REFERENCE_CYCLES, survival) / bonus
    if series.has_one_level:
        flag(
            True,
            message(
                "fit-slope-assumed",
                "failures are at only one stress level, so FAT assumes slope 3 without a check",
            ),
        )
        free_slope, slope = np.nan, censored.Estimate(np.nan)
    else:
        free = censored.fit(series, "power", confidence)
        free_slope = free.strength(iiw.REFERENCE_CYCLES, survival) / bonus
        slope = free.estimates["m"]
        flag(
            not slope.low <= iiw.SLOPE <= slope.high,
            message(
                "fit-slope-rejected",
                "the data reject slope 3: their slope is {low:.2f} to {high:.2f}",
                low=slope.low,
                high=slope.high,
            ),
        )
        flag(
            slope.low <= 0,
            message(
                "fit-slope-loose",
                "the data do not fix the slope, so the free-slope FAT means little",
            ),
        )
    extrapolated(
        not series.cycles.min() <= iiw.REFERENCE_CYCLES <= series.cycles.max(),
        message("fit-fat-extrapolated", "FAT is extrapolated: the tests do not span 2·10⁶ cycles"),
    )
    return SupportedClass(free_slope, slope_3, slope)
