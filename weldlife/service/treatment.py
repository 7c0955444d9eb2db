"""What a treatment of the weld's toe gains, as a factor by which the stress is divided."""

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import Message, joined, message
from weldlife.numerics import FloatArray, floats

__all__ = ["TREATMENTS", "default_factor"]

GROUND, TIG, PEENED, HFMI = "ground", "tig", "peened", "hfmi"
TREATMENTS: dict[str, Message] = {
    GROUND: message("treatment-ground", "ground"),
    TIG: message("treatment-tig", "tig"),
    PEENED: message("treatment-peened", "peened"),
    HFMI: message("treatment-hfmi", "hfmi"),
}
UNKNOWN = message(
    "treatment-unknown",
    "the treatment must be one of: {treatments}",
    treatments=joined(TREATMENTS.values(), ", "),
)
USUAL_FACTOR, HFMI_FACTOR, HFMI_HIGHEST_RATIO = 1.3, 1.6, 0.15


def default_factor(treatment: ArrayLike, stress_ratio: ArrayLike = np.nan) -> FloatArray:
    """Factor by which a treatment divides the stress at the weld's toe.

    It is 1.3, or 1.6 for HFMI at a stated R of 0.15 or less.

    Source: the IIW's factors, second-hand. The condition on R is ours.
    Range: a sound toe that does not corrode. No treatment helps a weld's root.

    Args:
        treatment: ground, tig, peened or hfmi.
        stress_ratio: stress ratio R = σmin/σmax; NaN if it is not stated.

    >>> default_factor(["hfmi", "hfmi", "tig"], [0.1, np.nan, 0.1]).tolist()
    [1.6, 1.3, 1.3]
    """
    gains_more = (np.asarray(treatment) == HFMI) & (floats(stress_ratio) <= HFMI_HIGHEST_RATIO)
    return np.where(gains_more, HFMI_FACTOR, USUAL_FACTOR)
