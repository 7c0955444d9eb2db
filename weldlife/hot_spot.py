"""The structural stress at a weld toe, extrapolated from points in front of it."""

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import joined, message
from weldlife.validity import OutsideMethodError, doubt, finite, flag

__all__ = ["RULES", "hot_spot_stress"]

RULES = {
    "a-fine": {"0.4t": 1.67, "1.0t": -0.67},
    "a-quadratic": {"0.4t": 2.52, "0.9t": -2.24, "1.4t": 0.72},
    "a-coarse": {"0.5t": 1.5, "1.5t": -0.5},
    "b-fine": {"4": 3.0, "8": -3.0, "12": 1.0},
    "b-coarse": {"5": 1.5, "15": -0.5},
}
"""The weight of each point, by its distance from the toe: in thicknesses t, or else in mm. Type a
is a toe on a plate's face, and type b one on its edge."""


def hot_spot_stress(stresses: ArrayLike, rule: str) -> float:
    """Hot-spot stress at a weld toe, MPa.

    σhs = Σ w·σ, with the weights w of the rule in `RULES`.

    Source: second-hand weights: see docs/codes.md. The distances for type b are not confirmed by
        two sources.
    Range: for use with a hot-spot class, not with the class for nominal stress.

    Args:
        stresses: stress at each point of the rule, the nearest to the toe first, MPa.
        rule: a key of `RULES`, such as "a-fine".

    >>> hot_spot_stress([120, 100], "a-coarse")
    130.0
    """
    if rule not in RULES:
        raise OutsideMethodError(
            message("hot-spot-rule", "the rule must be one of: {rules}", rules=joined(RULES, ", ")),
            "rule",
        )
    weights = RULES[rule]
    stresses = np.ravel(finite(stresses, "stresses", message("crack-label-stress", "stress")))
    if len(stresses) != len(weights):
        raise OutsideMethodError(
            message(
                "hot-spot-points",
                "this rule needs one stress at each of these distances from the toe: {points}",
                points=joined(weights),
            ),
            "stresses",
        )
    doubt(
        abs(stresses[0]) < abs(stresses[-1]),
        "stresses",
        message(
            "hot-spot-order",
            "the stress falls towards the toe: check that the nearest point comes first",
        ),
    )
    flag(
        True,
        message(
            "hot-spot-needs-class",
            "a hot-spot stress needs a hot-spot class, not that of the detail's nominal stress",
        ),
    )
    flag(
        rule.startswith("b"),
        message(
            "hot-spot-one-source",
            "the distances for type b are not confirmed by two sources: check them in your code",
        ),
    )
    return float(stresses @ list(weights.values()))
