"""The duty of a crane: its spectrum factor, its group, and the quality of its records."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import Message, message
from weldlife.numerics import FloatArray, floats
from weldlife.validity import doubt, flag, not_negative, positive, require

__all__ = [
    "GROUPS",
    "LOAD_CLASSES",
    "RECORDS",
    "CraneDuty",
    "crane_duty",
    "design_duty",
    "full_range_share",
]

LOAD_CLASSES = {"Q1": 0.125, "Q2": 0.25, "Q3": 0.5, "Q4": 1.0}
"""The greatest spectrum factor Kp of each class."""
GROUPS = {
    f"A{number}": 1e3 * thousands
    for number, thousands in enumerate((8, 16, 31.5, 63, 125, 250, 500, 1e3, 2e3, 4e3, 8e3), 1)
}
"""The design duty Kp·C of each group, in lifts of the rated load. A9 to A11 date from 2016."""
RECORDS: dict[str, tuple[Message, float]] = {
    "recorder": (message("records-recorder", "recorder"), 1.0),
    "counter": (message("records-counter", "counter"), 1.0),
    "process": (message("records-process", "process"), 1.1),
    "production": (message("records-production", "production"), 1.2),
    "estimated": (message("records-estimated", "estimated"), 1.3),
    "unknown": (message("records-unknown", "unknown"), 1.5),
}
"""By keyword: how past lifts are known, and the factor on them in ISO 12482."""
SECOND_HAND = message(
    "duty-second-hand",
    "the classes and factors of ISO 4301-1 and ISO 12482 are second-hand: confirm them in the "
    "standards",
)
TOO_LIGHT = message(
    "duty-all-light",
    "no lift reaches 15 % of the rated load: check that both are in one unit. If that is so, "
    "add the lifts of the load tests",
)
LIGHTEST_HEAVIEST = 0.15
_MOST_LIFTS = 1e3 * floats([16, 32, 63, 125, 250, 500, 1000, 2000, 4000])
"""Of the classes U0 to U8."""
_HEAVIEST_GROUP = 8
_LIKELY_SHARE, _POSSIBLE_SHARE = 1.5, 3.0
_ROUNDING = 1 + 1e-9


@dataclass(frozen=True)
class CraneDuty:
    spectrum_factor: float
    """Kp."""
    lifts: float
    """C."""
    full_lifts: float
    """Kp·C: the lifts of the rated load that do the same damage."""
    group: str
    """A1 to A8."""


def checked_share(share: ArrayLike, argument: str) -> FloatArray:
    """A load over the rated load."""
    share = not_negative(share, argument, message("duty-label-load", "the load"))
    require(
        ~(share > _POSSIBLE_SHARE),
        argument,
        message(
            "duty-share-impossible",
            "this is over 3 times the rated load: give both in one unit, and a share as 0.5 or "
            "50 %",
        ),
    )
    return share


def doubt_share(share: ArrayLike, argument: str) -> None:
    doubt(
        floats(share) > _LIKELY_SHARE,
        argument,
        message("duty-share-unlikely", "a lift of over 1.5 times the rated load is unlikely"),
    )


def doubt_heaviest(share: ArrayLike, argument: str) -> None:
    doubt(floats(share) < LIGHTEST_HEAVIEST, argument, TOO_LIGHT)


def crane_duty(loads: ArrayLike, lifts: ArrayLike, rated_load: float) -> CraneDuty:
    """Spectrum factor, lifts, equivalent full lifts and group of a crane's duty.

    Kp = Σ(Ci/C)·(Pi/P)³, where C = ΣCi. The group is A = U + Q − 2, for the class U of C and the
    class Q of Kp.

    Source: ISO 4301-1:1986, second-hand.
    Range: A1 to A8. A8 also takes all heavier duty.

    Args:
        loads: each load Pi, in any unit.
        lifts: number Ci of lifts of each load.
        rated_load: rated load P, in the same unit.

    >>> duty = crane_duty([20, 10, 5], [24_000, 96_000, 120_000], 20)
    >>> round(duty.spectrum_factor, 4), duty.full_lifts, duty.group
    (0.1578, 37875.0, 'A4')
    """
    rated = positive(rated_load, "rated_load", message("duty-label-rated", "the rated load"))
    counts = not_negative(lifts, "lifts", message("term-block-count", "a count"))
    shares, counts = np.broadcast_arrays(
        np.ravel(checked_share(floats(loads) / rated, "loads")), np.ravel(counts)
    )
    doubt_share(shares, "loads")
    doubt_heaviest(shares.max(), "rated_load")
    total, full = float(counts.sum()), float(counts @ shares**3)
    require(total > 0, "lifts", message("duty-no-lifts", "there are no lifts"))
    factor = full / total if total else math.nan
    use = int(np.searchsorted(_MOST_LIFTS * _ROUNDING, total))
    load = 1 + int(np.searchsorted(floats([*LOAD_CLASSES.values()]) * _ROUNDING, factor))
    flag(True, SECOND_HAND)
    flag(
        full > GROUPS["A8"],
        message("duty-beyond-groups", "this duty is above the design duty of the group A8"),
    )
    return CraneDuty(factor, total, full, f"A{min(max(use + load - 2, 1), _HEAVIEST_GROUP)}")


def design_duty(group: str) -> float:
    """Design duty Kp·C of a group, in lifts of the rated load; NaN if the group is unknown.

    Source: ours, from the classes of ISO 4301-1, which are second-hand.
    Range: A1 to A11.

    Args:
        group: such as "A5".

    >>> design_duty("a 5")
    125000.0
    """
    return GROUPS.get("".join(group.upper().replace("А", "A").split()), math.nan)


def full_range_share(spectrum_factor: ArrayLike, trolley_share: ArrayLike) -> FloatArray:
    """Cycles of the full stress range that cover one lift of a load class.

    It is (e + (1 − e)·Kp^(1/3))³, and so Kp if the empty trolley causes no stress. By Minkowski's
    inequality no mix of loads with this Kp does more damage on slope 3, and equal loads do so much.

    Source: ours.
    Range: Kp and e from 0 to 1.

    Args:
        spectrum_factor: Kp.
        trolley_share: e, the stress of the empty trolley over the full range.

    >>> full_range_share(0.125, [0, 0.2]).round(6).tolist()
    [0.125, 0.216]
    """
    empty = floats(trolley_share)
    return floats(empty + (1 - empty) * np.cbrt(floats(spectrum_factor))) ** 3
