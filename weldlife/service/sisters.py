"""What the cracks and clean inspections of like joints say about each other.

Like joints share a standard normal Z: Q(Z) = Φ((Φ⁻¹(Q) − √ρ·Z)/√(1 − ρ)).
"""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray, IntArray, floats
from weldlife.validity import flag, require

__all__ = ["CORRELATION", "LEAST_CREDIBLE", "q_sisters"]

CORRELATION = 0.7
LEAST_CREDIBLE = 0.01
"""A crack that is found at a lower Q shows that the load or the class is wrong."""

_STEP = 0.125
_PROBITS = np.arange(-6.5, 4.1, _STEP)
"""Φ⁻¹(Q) of the tables. Between them Φ⁻¹ of the result is nearly straight."""
_NEGLIGIBLE = 25
"""Below its highest value, in the logarithm of the density of Z."""


def _special() -> Any:
    """Loading it takes longer than a run over a small workbook, and most have no crack."""
    from scipy import special

    return special


class Evidence:
    """The distribution of a family's Z after its findings. Each is of `count` joints at `q`."""

    def __init__(
        self,
        q: FloatArray,
        cracked: BoolArray,
        count: FloatArray,
        correlation: float = CORRELATION,
        points: int = 64,
    ) -> None:
        self._shared, self._own = np.sqrt(correlation), np.sqrt(max(1 - correlation, 1e-8))
        probits, sign = (
            np.clip(_special().ndtri(q), -8, 8)[:, None],
            np.where(cracked, 1, -1)[:, None],
        )
        best_clean = np.where(cracked, -np.inf, q).argmax()
        low, high = -20.0, 20.0
        while True:  # many findings make the distribution narrow, so close in on it
            self._z = np.linspace(low, high, points)
            self._terms = _special().log_ndtr(sign * (probits - self._shared * self._z) / self._own)
            self._log_density = count @ self._terms - self._z**2 / 2
            both = np.array([self._log_density, self._log_density - self._terms[best_clean]])
            matters = np.flatnonzero((both.max(axis=1) - _NEGLIGIBLE < both.T).any(axis=1))
            first, last = max(matters[0] - 1, 0), min(matters[-1] + 1, points - 1)
            if last - first > points / 2:
                break
            low, high = self._z[first], self._z[last]

    def probability(self, probits: FloatArray, own_findings: IntArray) -> FloatArray:
        """Q of a joint with these Φ⁻¹(Q). The first row is for one that was not inspected. The
        others each leave out one joint of a clean finding, as that joint's own."""
        logs = np.vstack([self._log_density, self._log_density - self._terms[own_findings]])
        weights = np.exp(logs - logs.max(axis=1, keepdims=True))
        given_z = _special().ndtr((probits - self._shared * self._z[:, None]) / self._own)
        return floats(weights @ given_z / weights.sum(axis=1, keepdims=True))

    def tables(self, own_findings: IntArray) -> FloatArray:
        """The same as rows of `Sisters.tables`."""
        return floats(
            _special().ndtri(np.clip(self.probability(_PROBITS, own_findings), 1e-300, 1 - 1e-15))
        )


@dataclass(frozen=True)
class Sisters:
    """What the findings do to each group of joints."""

    stress_factor: FloatArray
    """Its cube multiplies the damage."""
    table: IntArray
    """The group's row in `tables`; −1 if its family has no crack."""
    table_if_inspected: IntArray
    """The same for those of its joints whose own clean inspection is credited afterwards."""
    tables: FloatArray

    def __getitem__(self, groups: Any) -> Self:
        own = self.stress_factor[groups], self.table[groups], self.table_if_inspected[groups]
        return type(self)(*own, self.tables)

    def inspected(self, groups: BoolArray) -> Self:
        return replace(self, table=np.where(groups, self.table_if_inspected, self.table))

    def raised(self, q: FloatArray) -> FloatArray:
        """Q after the findings, with the groups along the last axis. It is never lower."""
        chosen = np.flatnonzero(self.table >= 0)
        own = q[..., chosen]
        place = (_special().ndtri(own) - _PROBITS[0]) / _STEP
        below = np.fmin(np.fmax(place, 0), len(_PROBITS) - 2).astype(np.intp)
        cell = self.table[chosen] * len(_PROBITS) + below
        low, high = self.tables.take(cell), self.tables.take(cell + 1)
        result = q.copy()
        result[..., chosen] = np.fmax(own, _special().ndtr(low + (place - below) * (high - low)))
        return result


def q_sisters(
    q: float, sister_q: ArrayLike, sister_cracked: ArrayLike, correlation: float = CORRELATION
) -> float:
    """Failure probability of a joint, after like joints were found cracked or clean.

    Q′ is the mean of Φ((Φ⁻¹(Q) − √ρ·Z)/√(1 − ρ)) over Z, and at least Q. The normal Z is weighted
    by that same expression for each cracked sister, and by one minus it for each clean one.

    Source: ours. The correlation was chosen on laboratory series; no fleet's records have checked
        it.
    Range: a crack at a Q of 0.01 or more.

    Args:
        q: the joint's own failure probability.
        sister_q: that of each sister, on the day of its crack or of its last clean inspection;
            NaN for no sister.
        sister_cracked: whether each was cracked; NaN for one that nobody inspected.
        correlation: correlation ρ of like joints, from 0 to 1.

    >>> round(q_sisters(0.05, [0.05], [True]), 3)
    0.392
    """
    others, cracked = np.broadcast_arrays(*(floats(a).ravel() for a in (sister_q, sister_cracked)))
    in_range = message("node-probability-range", "a probability must be from 0 to 1")
    require(0 <= q <= 1, "q", in_range)
    require(~((others < 0) | (others > 1)), "sister_q", in_range)
    require(
        0 <= correlation <= 1,
        "correlation",
        message("sisters-correlation", "the correlation must be from 0 to 1"),
    )
    seen = ~np.isnan(cracked)
    require(
        ~seen | (cracked == 0) | (cracked == 1),
        "sister_cracked",
        message("sisters-yes-or-no", "say yes or no for each sister that was inspected"),
    )
    require(
        ~np.isnan(others) | (cracked != 1),
        "sister_q",
        message("sisters-needs-q", "a cracked sister has no Q beside it"),
    )
    require(
        others != 1 - cracked,
        "sister_q",
        message(
            "sisters-impossible",
            "a crack at Q = 0, or none at Q = 1, is impossible: the load or the class is wrong",
        ),
    )
    flag(
        (cracked == 1) & (others < LEAST_CREDIBLE),
        message(
            "sisters-incredible",
            "a crack at Q under 0.01 says that the load or the class is wrong: correct them first",
        ),
    )
    flag(
        ~seen & ~np.isnan(others),
        message("sisters-not-inspected", "a sister with no finding beside it says nothing"),
    )
    seen &= ~np.isnan(others)
    if not (cracked[seen] == 1).any():
        return float(q)
    evidence = Evidence(others[seen], cracked[seen] == 1, np.ones(seen.sum()), correlation, 1024)
    return max(
        float(q), float(evidence.probability(_special().ndtri([q]), np.zeros(0, np.intp))[0, 0])
    )
