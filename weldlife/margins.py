"""The margin of a limit amplitude over the acting one."""

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import message
from weldlife.numerics import FloatArray, floats
from weldlife.validity import LEAST_STRESS, doubt, not_negative

__all__ = ["margin"]


def margin(limit: ArrayLike, stress_amplitude: ArrayLike) -> FloatArray:
    """Margin of a limit amplitude over the acting one. Below 1, the limit is exceeded.

    The margin is σa,limit/σa.

    Source: ours.
    Range: σa of zero or more; at zero the margin is infinite.

    Args:
        limit: limit amplitude σa,limit, MPa.
        stress_amplitude: acting stress amplitude σa, MPa.

    >>> float(margin(85, 68))
    1.25
    """
    acting = not_negative(
        stress_amplitude,
        "stress_amplitude",
        message("term-stress-amplitude", "the stress amplitude"),
    )
    doubt(
        (acting > 0) & (acting < LEAST_STRESS),
        "stress_amplitude",
        message(
            "margin-amplitude-unit",
            "a stress amplitude below 1 MPa is unlikely: is it in another unit?",
        ),
    )
    with np.errstate(divide="ignore"):
        return floats(limit) / acting
