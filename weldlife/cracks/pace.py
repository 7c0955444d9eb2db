"""How fast a crack grows, from its own measurements.

With da/dN = C·ΔK^m and no threshold, a tip moves by pace·K^m in a year, where K is that under
1 MPa. The pace is C·Δσ^m times the cycles of a year, and the measured growth gives it whole.
"""

from dataclasses import dataclass

import numpy as np

from weldlife.cracks import paths
from weldlife.cracks.measured import LENGTH_SCATTER, Cracks, Readings
from weldlife.messages import message
from weldlife.numerics import FloatArray
from weldlife.service import dates
from weldlife.validity import flag

__all__ = ["GrowthRate", "Pace", "measured_pace", "present_size"]

_SPED_UP = 1.25
_LEAST_SHARE = 0.1
"""Of a measured size: the least that it can have been, however wide the tolerance."""
_ROUNDING = 1e-9


@dataclass(frozen=True)
class GrowthRate:
    """Each has a row for the depth tip and one for the length tip, NaN for a crack of one day."""

    best: FloatArray
    lengthening: FloatArray
    """The same, with a length that is proven to grow faster than the depth explains."""
    fastest: FloatArray
    """The same if the tolerance hides growth at both ends."""
    proven: FloatArray
    """Of the leading tip alone: the fastest that no error within the tolerance explains."""


Pace = GrowthRate
"""Its earlier name."""


def present_size(cracks: Cracks, readings: Readings) -> FloatArray:
    """A row of depths and a row of half-lengths, mm: the greatest that were measured.

    A size that the kind of crack does not have is the thickness.

    Source: ours: see docs/growth.md.
    Range: measurements that have passed `check_readings`.

    Args:
        cracks: the cracks, with their plates and limits.
        readings: the measurements of those cracks.
    """
    count = len(cracks.width)
    measured = (
        readings.greatest(readings.depth, count),
        readings.greatest(readings.length, count) / 2,
    )
    return np.where([cracks.has_depth, cracks.has_length], measured, cracks.thickness)


def measured_pace(cracks: Cracks, readings: Readings, slope: FloatArray) -> GrowthRate:
    """Pace of each crack's growth, from its measurements.

    The pace is (∫ dx/K^m)/years, with K under 1 MPa. It is taken from the first day to the last,
    unless growth since a later day proves to be faster.

    Source: ours: see docs/growth.md.
    Range: a crack measured on two or more days; otherwise NaN.

    Args:
        cracks: the cracks, with their plates and limits.
        readings: the measurements of those cracks.
        slope: exponent m of each crack's growth law.
    """
    count = len(cracks.width)
    last_day = readings.greatest(readings.day, count)
    earlier = readings[readings.day < last_day[readings.crack]]
    own, size = cracks[earlier.crack], present_size(cracks, readings)[:, earlier.crack]
    years = dates.years_between(earlier.day, last_day[earlier.crack])
    then = np.where([own.has_depth, own.has_length], [earlier.depth, earlier.length / 2], size)

    def pace(path: FloatArray) -> FloatArray:
        return paths.exposure(own.sites, path, slope[earlier.crack]) / years

    def scaled(shape: FloatArray, first: FloatArray, last: FloatArray) -> FloatArray:
        """The path of one shape between two values of its leading size."""
        scale = (first / leading(shape)) * (last / first) ** paths.SHARES[::4]
        return shape * np.where([own.has_depth, own.has_length], scale[:, None], 1)

    def leading(both: FloatArray) -> FloatArray:
        return np.where(own.has_depth, both[0], both[1])

    def since_first_day(values: FloatArray) -> FloatArray:
        first_day = -earlier.greatest(-earlier.day, count)[earlier.crack]
        return earlier.greatest(np.where(earlier.day == first_day, values, np.nan), count)

    least = np.maximum(then - own.margin, _LEAST_SHARE * then)
    start = np.maximum(np.minimum(then, size - own.margin), least)
    path = paths.path_back(own.sites, size, start, own.has_depth, slope[earlier.crack])
    as_measured = leading(pace(path))
    mean = since_first_day(as_measured)
    after = scaled(size, leading(size + own.margin), leading(size))
    before = scaled(path[-1], leading(start), leading(least))
    fastest = since_first_day(as_measured + leading(pace(after) + pace(before)))
    certain = np.maximum(1 - 2 * own.margin / (size - then), 0) * (size > then)
    proven = earlier.greatest(np.nan_to_num(as_measured * leading(certain)), count)

    # An earlier length counts only if it is certainly shorter than the depth explains.
    longest = then[1] * (1 + LENGTH_SCATTER) + own.margin[1]
    shorter = own.has_depth & own.has_length & (longest < path[-1, 1])
    path[:, 1] *= np.where(shorter, longest / path[-1, 1], 1) ** paths.SHARES
    if_shorter = np.where(shorter, pace(path), 0)
    proven_in_length = earlier.greatest(np.nan_to_num(if_shorter[1]), count)
    grown = since_first_day(leading(size - then - own.margin))
    flag(
        grown <= _ROUNDING,
        message(
            "measured-within-tolerance",
            "the growth is within the tolerance, so it is taken to be the tolerance: "
            "a later or finer measurement can give more years",
        ),
    )
    flag(
        proven > _SPED_UP * mean,
        message(
            "measured-sped-up", "the growth has sped up, so the years follow from the latest growth"
        ),
    )
    best = np.maximum(mean, proven)
    flag(
        proven_in_length > _SPED_UP * best,
        message(
            "measured-lengthening",
            "the length grows faster than the depth explains, as when cracks join: "
            "Safe years allow for it",
        ),
    )
    fastest = np.maximum(fastest, best)
    return GrowthRate(
        np.array([best, best]),
        np.array([best, np.maximum(best, proven_in_length)]),
        np.array([fastest, np.maximum(fastest, proven_in_length)]),
        proven,
    )
