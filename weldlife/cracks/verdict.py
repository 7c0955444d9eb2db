"""The safe years of each crack of a structure, and whether they are enough."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from weldlife.cracks import lives, plausibility
from weldlife.cracks.growth import End
from weldlife.cracks.load import Load
from weldlife.cracks.mixed import Mixture
from weldlife.cracks.prognosis import Prognosis, known_load, prognosis
from weldlife.cracks.structure import CrackedStructure
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray, floats
from weldlife.validity import (
    Findings,
    NoSolutionError,
    doubt,
    flag,
    not_negative,
    positive,
    require,
)

__all__ = [
    "ABOVE_THRESHOLD",
    "LIMIT_PASSED",
    "OVERSTATED",
    "REQUIRED_YEARS",
    "SCATTER_FACTOR",
    "Outlook",
    "checked_required_years",
    "checked_scatter_factor",
    "checked_years",
    "limit_passed",
    "outlook",
]

SCATTER_FACTOR = 2.0
REQUIRED_YEARS = 1.0
OVERSTATED = 2.0
"""A given stress range may be this many times the true one."""
ABOVE_THRESHOLD = 1.1
"""The lowest stress range that is tried, over the one at which the cracks start to grow."""
LIMIT_PASSED = {
    lives.LIMITS[0]: message(
        "crack-reached-limit-depth", "the crack has reached its limit depth, within the tolerance"
    ),
    lives.RANGE_LIMIT: message(
        "crack-reached-range",
        "the crack has reached the end of the solution's range in depth, within the tolerance",
    ),
    lives.LIMITS[End.WIDTH]: message(
        "crack-reached-width",
        "the crack has reached the end of the solution's range in width, within the tolerance",
    ),
    lives.THROUGH: message("crack-through", "the crack is through the plate"),
}


@dataclass(frozen=True)
class Outlook:
    """One element for each crack. Years are NaN where they cannot be told."""

    prognosis: Prognosis
    years_served: float
    safe_years: FloatArray
    lower_stress: float
    safe_years_at_lower_stress: FloatArray
    """If the given stress range is overstated; NaN if the load comes from the cracks."""

    def figures(self) -> tuple[FloatArray, ...]:
        return self.prognosis.figures(self.years_served)

    def exceeds(
        self, required_years: float = REQUIRED_YEARS, years_since: float = 0.0
    ) -> BoolArray:
        """The cracks that may have fewer years left than are required, `years_since` after they
        were measured.

        Args:
            required_years: time that a crack must still last, years.
            years_since: time since the measurement, years.
        """
        required = checked_required_years(required_years)
        exceeds = (self.safe_years - years_since < required) | (self.safe_years == 0)
        doubt(
            ~exceeds & (self.safe_years_at_lower_stress - years_since < required),
            "stress_range",
            message(
                "crack-doubt-overstated",
                "the crack would not have the required years at a stress range of "
                "{stress:.3g} MPa: it passes only if the stress range is not overstated",
                stress=self.lower_stress,
            ),
        )
        return exceeds


def checked_scatter_factor(scatter_factor: ArrayLike) -> FloatArray:
    """The scatter factor, checked.

    Args:
        scatter_factor: factor by which the remaining years are divided, 1 or more.
    """
    factor = floats(scatter_factor)
    require(
        (factor >= 1) & (factor < np.inf),
        "scatter_factor",
        message("crack-scatter-factor-low", "the scatter factor must be 1 or more"),
    )
    return factor


def checked_required_years(required_years: ArrayLike) -> FloatArray:
    """The required years, checked to be zero or more.

    Args:
        required_years: time that a crack must still last, years.
    """
    return not_negative(
        required_years,
        "required_years",
        message("crack-label-required-years", "the required years"),
    )


def checked_years(years: ArrayLike) -> FloatArray:
    """The years in service, checked to be above zero.

    Args:
        years: time in service, years.
    """
    served = positive(years, "years", message("crack-label-years", "the years in service"))
    plausibility.doubt_years(served)
    return served


def limit_passed(
    cracks: Mixture,
    depth: ArrayLike,
    tolerance: ArrayLike,
    thickness: ArrayLike,
    limit_depth: ArrayLike,
    width: ArrayLike = np.inf,
) -> NDArray[np.str_]:
    """The limit that each crack has reached whatever its load; empty if none, or not known.

    Source: ours: see docs/cracks.md.
    Range: any depth. The limit depth and the end of the solution count within the tolerance.

    Args:
        cracks: kind of each crack.
        depth: measured depth, mm; the half-length of a through crack.
        tolerance: error of a measured size, mm.
        thickness: plate thickness B, mm.
        limit_depth: depth at which the life ends, mm; infinite for none.
        width: plate width W, mm; infinite for a wide plate.

    >>> surface = Mixture.of("surface")
    >>> limit_passed(surface, [4, 15, 17, 20], 0.1, 20, [5, 5, np.inf, 5]).tolist()
    ['', 'the limit depth', "the solution's range in depth", 'the far face of the plate']
    """
    depth, limit = floats(depth), floats(limit_depth)
    greatest = depth + np.fmax(floats(tolerance), 0)
    room = cracks.room(thickness, width)
    out_of_range = (room > 0) & (greatest >= cracks.greatest_size(thickness, width))
    reached = np.broadcast_arrays(
        cracks.have_depth & (room > 0) & (depth >= room),
        (limit > 0) & (greatest >= limit),
        cracks.have_depth & out_of_range,
        out_of_range,
    )
    limits = [lives.THROUGH, lives.LIMITS[End.DEPTH], lives.RANGE_LIMIT, lives.LIMITS[End.WIDTH]]
    return np.select(reached, limits, "")


def outlook(
    structure: CrackedStructure,
    load: Load,
    years: float | None = None,
    limit_depth: ArrayLike = np.inf,
    scatter_factor: float = SCATTER_FACTOR,
) -> Outlook:
    """Safe years of each crack of a structure.

    Safe years = the low end of the remaining years / the scatter factor.

    Source: ours. On Virkler's 68 panels the low end was safe for as few as 10, and half of it was
        safe for all.
    Range: that of `prognosis`, with the same load in every year.

    Args:
        structure: the cracks of one structure.
        load: stress range and cycles that the structure has had.
        years: time in service, years; None if not known.
        limit_depth: depth at which the life ends, mm; infinite for none.
        scatter_factor: factor by which the remaining years are divided, 1 or more.
    """
    scatter = checked_scatter_factor(scatter_factor)
    served = np.nan if years is None else float(checked_years(years))
    left = prognosis(structure, load, limit_depth)
    at_limit = left.remaining_low == 0
    safe = np.where(at_limit, 0, left.ratio_low * served / scatter)
    flag(at_limit, message("crack-may-be-at-limit", "the crack may have reached its limit"))
    flag(
        years is None,
        message("crack-needs-years", "the safe years cannot be told without the years in service"),
    )
    flag(
        np.isfinite(safe) & ~at_limit,
        message(
            "crack-best-estimates",
            "the years follow from the growth so far, so a cautious stress, stress "
            "factor, size, age or ΔKth can lengthen them: give best estimates",
        ),
    )
    lower, ratio = np.nan, np.full(len(safe), np.nan)
    if years is not None and load.stress_low == load.stress_high and structure.cracked.any():
        lower, ratio = _at_lower_stress(structure, load.stress_range, limit_depth)
    safe_if_lower = ratio * served / scatter
    for i in np.flatnonzero(safe_if_lower < 0.95 * safe).tolist():
        flag(
            np.arange(len(safe)) == i,
            message(
                "crack-lower-stress",
                "a lower stress range gives fewer safe years: {years:.3g} at {stress:.3g} MPa",
                years=safe_if_lower[i],
                stress=lower,
            ),
        )
    return Outlook(left, served, safe, lower, safe_if_lower)


def _at_lower_stress(
    structure: CrackedStructure, stress_range: float, limit_depth: ArrayLike
) -> tuple[float, FloatArray]:
    """A lower stress range that fits the cracks too, and the low end of years left over served.

    Near the threshold a crack spends most of its cycles while it is small. So the lower the true
    stress, the greater the share of its life that a found crack has used.
    """
    starts = structure.least_stress[structure.cracked].max()
    lowest = max(stress_range / OVERSTATED, ABOVE_THRESHOLD * starts)
    tried = np.geomspace(lowest, stress_range, 3 if lowest < stress_range else 0, endpoint=False)
    for stress in map(float, tried):
        with Findings(strict=True) as findings:
            try:
                load = known_load(structure, stress)
            except NoSolutionError:
                continue
            if not findings.doubts:
                return stress, prognosis(structure, load, limit_depth).ratio_low
    return np.nan, np.full(len(structure.depth), np.nan)
