"""The residual life of each crack of a structure, with its low end."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from weldlife.cracks import lives, plausibility
from weldlife.cracks.growth import End, Grown
from weldlife.cracks.load import Load
from weldlife.cracks.plausibility import HIGHEST_STRESS
from weldlife.cracks.structure import CrackedStructure
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray, floats
from weldlife.released import keep_names
from weldlife.validity import NoSolutionError, doubt, flag, positive, require

keep_names(__name__)

__all__ = ["Prognosis", "checked_stress", "known_load", "prognosis"]

_TRIED_STRESSES = 9


@dataclass(frozen=True)
class Prognosis:
    """One element for each crack. A low end takes the worst load and depth that the tolerance
    allows. `ratio` is the remaining cycles over those served, so years left over years served."""

    remaining: FloatArray
    remaining_low: FloatArray
    ratio: FloatArray
    ratio_low: FloatArray
    whole_life: FloatArray
    """Of a like defect in a new joint."""
    limited_by: list[str]

    def figures(self, years_served: ArrayLike) -> tuple[FloatArray, ...]:
        """Remaining cycles and their low end, remaining years and theirs, and the whole life.

        Args:
            years_served: time in service, years.
        """
        years = floats(years_served)
        return (
            self.remaining,
            self.remaining_low,
            self.ratio * years,
            self.ratio_low * years,
            self.whole_life,
        )


def checked_stress(stress_range: ArrayLike) -> FloatArray:
    """A known stress range, checked, MPa.

    Args:
        stress_range: stress range Δσ, MPa.
    """
    stress = positive(
        stress_range, "stress_range", message("crack-label-stress-range", "the stress range")
    )
    plausibility.doubt_stress(stress)
    return stress


def known_load(structure: CrackedStructure, stress_range: float) -> Load:
    """The cycles that the cracks imply under a known stress range. One crack is enough.

    N is the geometric mean of the cycles that grow each crack to its depth. If the cracks disagree
    beyond the tolerance, it is the greatest, with a doubt.

    Source: crack method (Mironov and Zhukov). The bounds from the tolerance are ours.
    Range: cracks with one load history, within the range of the solution for K.

    Args:
        structure: the cracks of one structure.
        stress_range: stress range Δσ, MPa.
    """
    stress = np.atleast_1d(checked_stress(stress_range))
    grown = structure.grown(stress, structure.depths)
    measured = Grown(*(array[:, 1, 0] for array in vars(grown).values()))
    require(np.isfinite(measured.cycles), "depth", lives.CANNOT_HAVE_GROWN, NoSolutionError)
    lives.require_reached(measured)
    structure.flag_yielding(stress_range)
    low, each, high = grown.cycles[structure.cracked, :, 0].T
    if not each.any():
        flag(
            True,
            message(
                "crack-none-grown",
                "no crack has grown, so the cycles served are unknown: lives count from now",
            ),
        )
        low = each = high = np.full(1, np.nan)
    apart = low.max() > high.min()
    doubt(
        apart,
        "stress_range",
        message(
            "crack-disagree",
            "the cracks disagree, with no common history under this stress range: the "
            "most cycles of any crack are used",
        ),
    )
    with np.errstate(divide="ignore"):
        lg_life = np.log10(each)
    cycles = float(each.max() if apart else 10 ** lg_life.mean())
    bounds = (float(low.min()), float(high.max()))
    return Load(
        stress_range,
        cycles,
        stress_range,
        stress_range,
        *bounds,
        stress_range / 2,
        float(lg_life.std()),
    )


def prognosis(
    structure: CrackedStructure, load: Load, limit_depth: ArrayLike = np.inf
) -> Prognosis:
    """Remaining cycles of each crack under the structure's load.

    They are N(limit) − N(measured depth). A like defect that has not been seen to grow is taken to
    have used as many cycles as the cracks.

    Source: crack method (Mironov and Zhukov). The bounds from the tolerance are ours.
    Range: cracks with one load history, within the range of the solution for K.

    Args:
        structure: the cracks of one structure.
        load: stress range and cycles that the structure has had.
        limit_depth: depth at which the life ends, mm; infinite for none.
    """
    highest = min(load.stress_high, max(HIGHEST_STRESS / structure.factor.max(), load.stress_low))
    tried = np.geomspace(
        load.stress_low, highest, _TRIED_STRESSES if highest > load.stress_low else 1
    )
    last = np.broadcast_to(structure.defects.last_depth(limit_depth), structure.depth.shape)
    depths = np.column_stack([structure.depths[:, 1:], last])
    stresses = np.append(load.stress_range, tried)
    grown = structure.grown(stresses, depths)
    measured, greatest, whole = grown.cycles.swapaxes(0, 1)
    cracked = structure.cracked
    shortest = (
        whole if cracked.all() else _deepened(structure).grown(stresses, last[:, None]).cycles[:, 0]
    )
    # From here on, a row is a crack and a column is a stress range that fits the cracks.
    most_served = np.fmin(greatest[cracked].min(axis=0, initial=np.inf), load.cycles_high)
    if load.stress_low == load.stress_high:
        most_served = np.full_like(most_served, load.cycles_high)
    used = np.where(cracked, measured[:, 0], load.cycles)
    most_used = np.where(cracked[:, None], greatest, most_served)
    with np.errstate(invalid="ignore", divide="ignore"):
        remaining = np.maximum(whole[:, 0] - np.nan_to_num(used), 0)
        fewest_remaining = np.maximum(shortest - np.nan_to_num(most_used, posinf=np.inf), 0)
        fewest_remaining[fewest_remaining < 1] = 0  # what rounding leaves of two equal lives
        # years left / years served = cycles remaining / cycles served
        ratio = remaining / load.cycles
        lowest_ratios = fewest_remaining / most_served
    ends = np.where(np.isinf(whole[:, 0]), End.ARREST, grown.end[:, 2, 0])
    limited_by = lives.limits(ends, structure.defects, limit_depth).tolist()
    _state_cautions(structure, load, limit_depth, np.isinf(whole[:, 0]))
    return Prognosis(
        remaining,
        _low_end(remaining, fewest_remaining),
        ratio,
        _low_end(ratio, lowest_ratios),
        whole[:, 0],
        limited_by,
    )


def _low_end(best_estimate: FloatArray, by_stress: FloatArray) -> FloatArray:
    """Each crack's least value. A stress range that gives NaN is passed over."""
    at_worst_stress: FloatArray = np.fmin.reduce(by_stress, axis=1)
    return np.fmin(at_worst_stress, best_estimate)


def _state_cautions(
    structure: CrackedStructure, load: Load, limit_depth: ArrayLike, arrested: BoolArray
) -> None:
    plausibility.doubt_limit_depth(limit_depth, structure.defects.greatest_limit)
    limited = np.broadcast_to(np.isfinite(floats(limit_depth)), arrested.shape)
    flag(
        ~limited & limited.any(),
        message(
            "crack-own-limit-depth", "a crack without a limit depth does not take another crack's"
        ),
    )
    flag(
        np.full(arrested.shape, np.isinf(load.stress_high)),
        message(
            "crack-rely-on-years",
            "the load is not fixed from above: rely on the years, not the cycles",
        ),
    )
    # A crack that has grown under this stress range bears it out, however low it is.
    stress = np.inf if structure.cracked.any() else load.stress_range
    for material in dict.fromkeys(structure.materials):
        plausibility.doubt_no_growth(arrested & structure.made_of(material), stress, material)


def _deepened(structure: CrackedStructure) -> CrackedStructure:
    """With each defect that has not been seen to grow as deep as its tolerance allows."""
    defects = structure.defects
    deeper = np.minimum(defects.start_depth + structure.tolerance, defects.deepest)
    start = np.where(structure.cracked, defects.start_depth, deeper)
    half_length = np.where(defects.mixture.have_depth, defects.start_half_length, start)
    return replace(
        structure, defects=replace(defects, start_depth=start, start_half_length=half_length)
    )
