"""The years that a measured crack has left, and when to measure it again."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from weldlife.cracks import lives, paths, plausibility
from weldlife.cracks.growth import End
from weldlife.cracks.limits import FRACTURE, IN_LENGTH, LIMITS, Limits
from weldlife.cracks.material import PARIS_M, Material
from weldlife.cracks.measured import Cracks, Readings, YearlyLoad
from weldlife.cracks.pace import measured_pace, present_size
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray, IntArray, bisect
from weldlife.service import dates
from weldlife.validity import Findings, NoSolutionError, doubt, flag, require

__all__ = ["INSPECTED_AT", "UNEXPLAINED", "Forecast", "forecast"]

INSPECTED_AT = 0.5
"""The share of the safe years after which a crack is measured again."""
UNEXPLAINED = 2.0
"""Growth that is this many times faster than the load explains is doubted."""
OVERSTATED = 10.0
"""So is growth that is this many times slower."""


@dataclass(frozen=True)
class Forecast:
    """One element for each crack. Years count from `last_day`, and NaN is not known."""

    last_day: FloatArray
    size: FloatArray
    """A row of depths and a row of half-lengths, as are `end` and `critical`."""
    years_by_growth: FloatArray
    years_by_load: FloatArray
    remaining_years: FloatArray
    safe_years: FloatArray
    next_day: FloatArray
    end: FloatArray
    critical: FloatArray
    limited_by: list[str]
    steps: FloatArray
    """If kept: step by step, the depth, half-length and years of each crack."""
    safe_steps: FloatArray

    def line(self, crack: int, tip: int, safe: bool = False) -> tuple[FloatArray, FloatArray]:
        """The days and the sizes of a kept path. A length is from tip to tip.

        Args:
            crack: number of the crack, from 0.
            tip: 0 for the depth, 1 for the length.
            safe: whether to give the path of the safe years.
        """
        steps = (self.safe_steps if safe else self.steps)[:, :, crack]
        steps = steps[np.unique(steps[:, 2], return_index=True)[1]]
        steps = steps[np.isfinite(steps[:, 2])]
        return self.last_day[crack] + steps[:, 2] * dates.DAYS_IN_YEAR, steps[:, tip] * (1 + tip)


class _Growth:
    """The growth of each crack in a year: at its measured pace if it has one, or by its load."""

    def __init__(
        self, cracks: Cracks, materials: Sequence[Material], loads: Sequence[YearlyLoad | None]
    ) -> None:
        self._sites = cracks.sites
        self.slope = np.array([material.paris_m or PARIS_M for material in materials])
        self._materials = list(dict.fromkeys(materials))
        number = {material: n for n, material in enumerate(self._materials)}
        self._material = np.array([number[material] for material in materials])
        blocks = max((len(load.ranges) for load in loads if load), default=1)
        self.ranges, self._cycles = np.zeros((2, len(loads), blocks))
        for i, load in enumerate(loads):
            if load:
                self.ranges[i, : len(load.ranges)] = load.ranges
                self._cycles[i, : len(load.ranges)] = load.cycles

    def at(self, cracks: IntArray, pace: FloatArray) -> paths.Rates:
        """For paths: each is that of one of `cracks`, at its own pace."""

        @lru_cache(maxsize=1)  # the same paths are asked for many times in a row
        def rates_of(numbers: bytes) -> Callable[[FloatArray], FloatArray]:
            some = np.frombuffer(numbers, np.intp)
            return self._rates(cracks[some], pace[:, some])

        return lambda some, size: rates_of(some.tobytes())(size)

    def _rates(self, cracks: IntArray, pace: FloatArray) -> Callable[[FloatArray], FloatArray]:
        sites, slope, by_load = self._sites[cracks], self.slope[cracks], np.isnan(pace[0])
        loaded = []
        for number in np.unique(self._material[cracks[by_load]]).tolist():
            own = np.flatnonzero(by_load & (self._material[cracks] == number))
            blocks = self.ranges[cracks[own]], self._cycles[cracks[own]]
            loaded.append((self._materials[number], own, *blocks))

        def rates(size: FloatArray) -> FloatArray:
            k = sites.unit_intensity(*size)
            yearly = pace * k**slope
            for material, own, ranges, cycles in loaded:
                yearly[:, own] = (material.rate(k[:, own, None] * ranges) * cycles).sum(axis=-1)
            return yearly

        return rates


def forecast(
    cracks: Cracks,
    readings: Readings,
    materials: Sequence[Material],
    loads: Sequence[YearlyLoad | None],
    keep: bool = False,
) -> Forecast:
    """Years that each measured crack has left, and the day to measure it again.

    The crack grows by da/dt = pace·K^m at its measured pace, or else by its load, to the first of
    its limits. Safe years are those of the crack that is greater by the tolerance and grows at its
    fastest pace, over the scatter factor.

    Source: ours: see docs/growth.md.
    Range: input that has passed `check_readings` and `check_cracks`; the duty stays as it was.

    Args:
        cracks: the cracks, with their plates and limits.
        readings: the measurements of those cracks.
        materials: material of each crack.
        loads: yearly load of each crack; None if not known.
        keep: whether to keep every step of the growth.
    """
    count = len(cracks.width)
    size, growth = present_size(cracks, readings), _Growth(cracks, materials, loads)
    highest = growth.ranges.max(axis=1)
    with np.errstate(all="ignore"):
        pace = measured_pace(cracks, readings, growth.slope)
        measured = ~np.isnan(pace.best[0])
        with Findings():
            limits = Limits(cracks, np.array([m.critical_range for m in materials]) / highest)
            both, checked = measured & (highest > 0), cracks.checks_fracture
            every = np.ones(count, bool)
            # The best pace depends on the safe path's limit only where these two differ.
            lengthens = measured & (pace.lengthening != pace.best).any(axis=0)
            safe_start = size + cracks.margin
            (first,) = _follow(growth, limits, [_Trial(lengthens, safe_start, pace.fastest)])
            lengthens[lengthens] = np.isin(first.limit, IN_LENGTH)
            best_pace = np.where(lengthens, pace.lengthening, pace.best)
            trials = [
                _Trial(every, safe_start, pace.fastest),
                _Trial(every, size, best_pace),
                _Trial(both, size, np.full((2, count), np.nan)),
                _Trial(checked, size, best_pace, to_fracture=True),
            ]
            low, best, loaded, breaking = _follow(growth, limits, trials, keep)
            by_load = np.where(measured, np.nan, best.time)
            by_load[both] = loaded.time
            critical = _critical_size(cracks, size, breaking, limits)
        proven_years = best.time * pace.best[0] / pace.proven
    safe = np.minimum(low.time, best.time) / cracks.scatter_factor
    require(
        ~np.isnan(safe) & (measured | (highest > 0) | (safe == 0)),
        "depth",
        message(
            "measured-no-solution",
            "the growth of this crack cannot be computed: check its sizes and dates",
        ),
        NoSolutionError,
    )
    last_day = readings.greatest(readings.day, count)
    safe_steps = low.steps.copy()
    safe_steps[:, 2] /= cracks.scatter_factor
    result = Forecast(
        last_day,
        size,
        np.where(measured, best.time, np.nan),
        by_load,
        best.time,
        safe,
        next_measurement(last_day, safe, cracks),
        best.size,
        critical,
        [LIMITS[limit] for limit in np.where(safe == 0, low.limit, best.limit).tolist()],
        best.steps,
        safe_steps,
    )
    _compare_with_load(result, proven_years, materials, highest)
    _state_assumptions(result, cracks)
    return result


def next_measurement(
    last_day: FloatArray,
    safe_years: FloatArray,
    cracks: Cracks,
    by_calendar: Callable[[FloatArray], FloatArray] = np.asarray,
) -> FloatArray:
    """`by_calendar` turns years of the forecast's load into calendar years."""
    years = by_calendar(INSPECTED_AT * safe_years)
    return dates.day_after(last_day, np.minimum(years, cracks.longest_interval))


@dataclass(frozen=True)
class _Trial:
    """A way to grow the chosen cracks. `size` and `pace` are given for all cracks."""

    chosen: BoolArray
    size: FloatArray
    pace: FloatArray
    to_fracture: bool = False
    """Whether it passes the limits that the user has set."""


def _follow(
    growth: _Growth, limits: Limits, trials: Sequence[_Trial], keep: bool = False
) -> list[paths.Path]:
    """The path of each trial. They are followed together, which for a few cracks costs as one."""
    cracks = np.concatenate([np.flatnonzero(trial.chosen) for trial in trials])
    counts = [int(trial.chosen.sum()) for trial in trials]
    to_fracture = np.repeat([trial.to_fracture for trial in trials], counts)
    path = paths.follow(
        np.hstack([trial.size[:, trial.chosen] for trial in trials]),
        growth.at(cracks, np.hstack([trial.pace[:, trial.chosen] for trial in trials])),
        lambda some, size: limits.progress(cracks[some], size, to_fracture[some]),
        keep,
    )
    return [
        paths.Path(*(values[..., start:end] for values in vars(path).values()))
        for start, end in pairwise(np.cumsum([0, *counts]))
    ]


def _critical_size(
    cracks: Cracks, size: FloatArray, path: paths.Path, limits: Limits
) -> FloatArray:
    """Where the growing crack leaves the assessment diagram; NaN if not within the range of K.

    For a crack that is outside it already, or that stands still, the present shape is kept.
    """
    critical, checked = np.full_like(size, np.nan), cracks.checks_fracture
    numbers = np.flatnonzero(checked)
    reaches = (path.limit == LIMITS.index(FRACTURE)) & (path.time > 0)
    critical[:, numbers[reaches]] = path.size[:, reaches]
    some = numbers[(path.time == 0) | (path.limit == paths.STANDS_STILL)]
    if len(some):
        grows = np.array([cracks.has_depth, cracks.has_length])[:, some]
        greatest = 1 / limits.progress_to_fracture(some, size[:, some])[:4].max(axis=0)

        def scaled(scale: FloatArray) -> FloatArray:
            return size[:, some] * np.where(grows, scale, 1)

        scale = bisect(lambda at: limits.utilisation(some, scaled(at)) - 1, 0, greatest, 20)
        critical[:, some] = np.where(scale < 0.999 * greatest, scaled(scale), np.nan)
    return critical


def _compare_with_load(
    result: Forecast, proven_years: FloatArray, materials: Sequence[Material], highest: FloatArray
) -> None:
    by_load, by_growth = result.years_by_load, result.years_by_growth
    doubt(
        by_load > UNEXPLAINED * proven_years,
        "stress_range",
        message(
            "measured-faster-than-load",
            "the crack grows more than {times:g} times as fast as this load "
            "explains: the years follow from the measured growth, but check the "
            "load, the kind and the corrosion",
            times=UNEXPLAINED,
        ),
    )
    flag(
        by_load < by_growth,
        message(
            "measured-load-is-shorter",
            "the load gives fewer years than the measured growth, which decides: "
            "that holds only if the duty stays as it was between the measurements",
        ),
    )
    doubt(
        by_growth > OVERSTATED * by_load,
        "stress_range",
        message(
            "measured-slower-than-load",
            "this load gives under a tenth of the years that the measured growth "
            "does: check the load, the dates and the sizes",
        ),
    )
    stands_still = np.isinf(result.remaining_years)
    flag(
        stands_still,
        message(
            "measured-stands-still",
            "this load is below the threshold of growth, yet something has made the "
            "crack: a second measurement will check the load",
        ),
    )
    for material in dict.fromkeys(materials):
        own = np.array([each is material or each == material for each in materials])
        plausibility.doubt_no_growth(stands_still & own, highest, material)
        material.state_law(own & (highest > 0))
        for reason in material.doubts.values():
            doubt(own & (highest == 0), "material", reason)


def _state_assumptions(result: Forecast, cracks: Cracks) -> None:
    flag(
        result.safe_years == 0,
        message("crack-may-be-at-limit", "the crack may have reached its limit"),
    )
    flag(
        cracks.checks_fracture & np.isnan(result.critical[0]) & (result.remaining_years > 0),
        message(
            "measured-no-critical-size",
            "the assessment diagram gives no fracture within the range of the solution",
        ),
    )
    doubt(
        ~cracks.has_depth
        & np.isinf(cracks.width)
        & (np.array(result.limited_by) == lives.LIMITS[End.WIDTH]),
        "width",
        message(
            "measured-nothing-limits",
            "nothing limits this through crack, so the years are too many: give "
            "Plate width, Limit length or the inputs for fracture",
        ),
    )
