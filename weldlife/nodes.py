"""Failure probability of groups of like joints and of whole nodes (the paper's eq. 5).

| method    | group of n joints | node                   |
|-----------|-------------------|------------------------|
| `exact`   | 1 − (1 − Q)^n     | 1 − Π(1 − Q)^n         |
| `paper`   | n·Q               | 1 − exp(−Σ n·Q)        |
| `printed` | 1 − exp(−n·Q)     | 1 − exp(−Σ group)      |

`exact` holds for independent joints. `paper` is what the paper's table 4 does, and `printed` is
its eq. 5 to the letter. Both approximate `exact` from below, closely only while Q is small.
"""

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import message
from weldlife.numerics import FloatArray, floats
from weldlife.validity import OutsideMethodError, doubt, flag, fraction, require, whole

__all__ = [
    "ALLOWED_PROBABILITY",
    "METHODS",
    "allowed_probability",
    "group_hazard",
    "group_probability",
    "hazard_probability",
    "node_probability",
]

METHODS = ("exact", "paper", "printed")
ALLOWED_PROBABILITY = 0.05
UNLIKELY_ALLOWED = 0.5
_UNKNOWN_METHOD = message(
    "method-unknown", "the method must be one of {methods}", methods=", ".join(METHODS)
)


def allowed_probability(allowed: ArrayLike) -> FloatArray:
    """A node's allowed probability of failure, checked.

    Source: ours.
    Range: above 0 and below 1; 0.5 or more is doubted.

    Args:
        allowed: allowed probability, as a fraction.
    """
    allowed = fraction(
        allowed, "allowed", message("term-allowed-probability", "the allowed probability")
    )
    doubt(
        allowed >= UNLIKELY_ALLOWED,
        "allowed",
        message(
            "node-allowed-unlikely",
            "an allowed probability of 0.5 or more is unlikely: is it in per cent, or a "
            "probability of survival?",
        ),
    )
    return allowed


def group_hazard(probabilities: ArrayLike, counts: ArrayLike, method: str = "exact") -> FloatArray:
    """Hazard H of each group: its term in the node's probability 1 − exp(−ΣH).

    H = −n·ln(1 − Q) for `exact`, n·Q for `paper`, and 1 − exp(−n·Q) for `printed`.

    Source: failure-probability method, eq. 5 and table 4. The `exact` method is ours.
    Range: independent joints; Q from 0 to 1.

    Args:
        probabilities: failure probability Q of one joint of each group.
        counts: number n of like joints in each group.
        method: "exact", "paper" or "printed": see the table at the top of this module.
    """
    if method not in METHODS:
        raise OutsideMethodError(_UNKNOWN_METHOD, "method")
    q = floats(probabilities)
    require(
        (q >= 0) & (q <= 1),
        "probabilities",
        message("node-probability-range", "a probability must be from 0 to 1"),
    )
    counts = whole(counts, "counts", message("term-count", "the count"), least=0)
    if method == "paper":
        return counts * q
    if method == "printed":
        return -np.expm1(-counts * q)
    with np.errstate(divide="ignore"):
        return -counts * np.log1p(-np.where(counts > 0, q, 0.0))


def hazard_probability(hazard: ArrayLike) -> FloatArray:
    """Failure probability from a hazard.

    Q = 1 − exp(−H). The digits of a tiny H are kept.

    Source: failure-probability method, eq. 5.
    Range: H of zero or more.

    Args:
        hazard: hazard H, a pure number.
    """
    return -np.expm1(-floats(hazard))


def group_probability(
    probabilities: ArrayLike, counts: ArrayLike, method: str = "exact"
) -> FloatArray:
    """Probability that at least one of `counts` like joints cracks.

    It is 1 − (1 − Q)ⁿ for `exact`, n·Q for `paper`, and 1 − exp(−n·Q) for `printed`.

    Source: failure-probability method, eq. 5 and table 4. The `exact` method is ours.
    Range: independent joints; Q from 0 to 1.

    Args:
        probabilities: failure probability Q of one joint of each group.
        counts: number n of like joints in each group.
        method: "exact", "paper" or "printed": see the table at the top of this module.

    >>> round(float(group_probability(0.5, 2)), 2)
    0.75
    """
    hazard = group_hazard(probabilities, counts, method)
    return hazard_probability(hazard) if method == "exact" else hazard


def node_probability(
    probabilities: ArrayLike, counts: ArrayLike = 1, method: str = "exact"
) -> float:
    """ΣQв: probability that at least one joint of a node cracks.

    ΣQв = 1 − exp(−ΣH), with the hazard H of each group from `group_hazard`.

    Source: failure-probability method, eq. 5 and table 4. The `exact` method is ours.
    Range: independent joints; Q from 0 to 1.

    Args:
        probabilities: failure probability Q of one joint of each group.
        counts: number n of like joints in each group.
        method: "exact", "paper" or "printed": see the table at the top of this module.

    >>> round(node_probability([0.1, 0.2]), 2)
    0.28
    """
    node = float(hazard_probability(group_hazard(probabilities, counts, method).sum()))
    if method != "exact":
        exact = hazard_probability(group_hazard(probabilities, counts).sum())
        flag(
            node < 0.99 * exact,
            message(
                "node-method-low",
                "the `{method}` method is over 1 % below the exact probability",
                method=method,
            ),
        )
    return node
