"""Signs of a wrong unit or a typing slip in a test series. The thresholds are ours."""

import numpy as np

from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray
from weldlife.validity import doubt

__all__ = ["USUAL_HIGHEST_STRESS", "doubt_slips"]

USUAL_HIGHEST_STRESS = (5, 1500)
"""Limits for the highest stress of a series, MPa."""
_SHORTER, _LONGER = 50, 300
_FEWEST, _MOST = 5, 1000
_LEAST_STEP = 0.03
"""In lg σ. Stresses that are closer than this are one level, and give no slope."""


def doubt_slips(stress: FloatArray, cycles: FloatArray, runout: BoolArray) -> None:
    """Doubt stresses that cannot be in MPa, and failures that lie far from all the others.

    Args:
        stress: stress of each row, MPa.
        cycles: life of each row, cycles.
        runout: whether each row is a run-out.
    """
    if not len(stress):
        return
    least, most = USUAL_HIGHEST_STRESS
    highest = float(stress.max())
    doubt(
        (stress == highest) & (not least <= highest <= most),
        "stress",
        message(
            "series-stress-unit",
            "the highest stress is {highest:g} MPa, which is unusual for a test: check its unit",
            highest=highest,
        ),
    )
    failed = ~runout
    if not _FEWEST <= failed.sum() <= _MOST:
        return
    ratio = np.ones(len(stress))
    ratio[failed] = 10 ** _residuals(np.log10(stress[failed]), np.log10(cycles[failed]))
    doubt(
        (ratio < 1 / _SHORTER) | (ratio > _LONGER),
        "cycles",
        message(
            "series-outlier",
            "this specimen lies very far from the others: check its stress and its life",
        ),
    )


def _residuals(x: FloatArray, y: FloatArray) -> FloatArray:
    """About the Theil-Sen line, which a few wrong points do not move."""
    run, rise = x[:, None] - x, y[:, None] - y
    apart = run > _LEAST_STEP
    slopes = rise[apart] / run[apart]
    levelled = y - x * (np.median(slopes) if len(slopes) else 0)
    residuals: FloatArray = levelled - np.median(levelled)
    return residuals
