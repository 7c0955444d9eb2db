"""The years that each measured crack has left, and its verdict."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from weldlife.assessment import crack_loads
from weldlife.assessment.checks import Check
from weldlife.assessment.factors import Factors
from weldlife.assessment.groups import Named
from weldlife.assessment.measured_cracks import Gathered
from weldlife.assessment.structure import Options
from weldlife.cracks import verdict
from weldlife.cracks.forecast import Forecast, forecast
from weldlife.cracks.material import Material
from weldlife.cracks.measured import Cracks, Readings, YearlyLoad
from weldlife.cracks.mixed import Mixture
from weldlife.cracks.pace import present_size
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray, IntArray
from weldlife.service import dates
from weldlife.service.load_history import LoadClock
from weldlife.validity import Findings

_PATHS_KEPT_UP_TO = 200
"""Cracks. With more, a path is computed again when it is asked for."""
YEARS_RUN_SHORT = message(
    "measured-years-run-short",
    "with the time since the last measurement, fewer Safe years are left than are required",
)


@dataclass(frozen=True)
class Growth:
    """One element for each measured crack. Years count from `last_day`; NaN is not known."""

    groups: Named
    """The measurements of each crack."""
    node: IntArray
    """−1 if it has none."""
    joint: Sequence[str]
    may_be_at: Mapping[int, Sequence[int]]
    cracks: Cracks
    readings: Readings
    materials: Sequence[Material]
    loads: Sequence[YearlyLoad | None]
    """With their factors."""
    factors: Factors
    assessed: BoolArray
    """Whether it has a forecast: it is not repaired, and has not failed."""
    closed: BoolArray
    forecast: Forecast
    """Of those that were `tried`."""
    tried: IntArray
    first_day: FloatArray
    last_day: FloatArray
    safe_years: FloatArray
    required_years: FloatArray
    limited_by: Sequence[str]
    next_inspection: Check
    """Exceeded once that day has passed, or if the crack may be at its limit."""
    check: Check
    """Its due day is the first on which it exceeds, for any cause."""
    trusted: BoolArray
    """Whether it is assessed, and no input of it is in doubt."""
    clock: LoadClock | None = None
    """From calendar years to steady years of `loads`. None if no load changes."""

    @property
    def names(self) -> list[str]:
        return self.groups.names

    def of_all(self, values: FloatArray) -> FloatArray:
        """Values of the forecast, with NaN for the cracks that have none."""
        return _of_all(values, self.tried, self.assessed)

    def path(self, crack: int) -> tuple[Forecast, int]:
        """A forecast that keeps the path of an assessed crack, and the crack's place in it."""
        return self.paths(np.array([crack]))[0]

    def paths(self, cracks: IntArray) -> list[tuple[Forecast, int]]:
        if len(self.tried) <= _PATHS_KEPT_UP_TO:
            return [(self.forecast, int(n)) for n in np.searchsorted(self.tried, cracks)]
        with Findings():
            found = _forecast(self, cracks, keep=True)
        return [(found, n) for n in range(len(cracks))]


def growth_of(given: Gathered, on: date, options: Options) -> Growth:
    today, groups, rows = on.toordinal(), given.groups, given.rows
    closed = given.repaired <= today
    given.check(options.latest_day(on), closed)
    tried = np.flatnonzero(~given.failed & ~closed)
    for crack in np.flatnonzero(closed).tolist():
        day = date.fromordinal(int(given.repaired[crack]))
        text = message("measured-repaired", "repaired on {day}, so it is not assessed", day=day)
        given.notes.note(crack, text)
    with given.computing(tried):
        found = _forecast(given, tried, keep=len(tried) <= _PATHS_KEPT_UP_TO)
    failed, assessed = given.failed, ~given.failed & ~closed
    last_day, safe, next_day = (
        _of_all(values, tried, assessed)
        for values in (found.last_day, found.safe_years, found.next_day)
    )
    limited_by = np.full(groups.size, "", object)
    limited_by[tried] = found.limited_by
    _judge_failed_depths(given, failed & ~closed, safe, limited_by)

    at_limit = safe == 0
    next_inspection = Check.of(at_limit | (next_day < today), next_day)
    too_short = safe - np.fmax(dates.years_between(last_day, today), 0) < given.required_years
    exceeds = next_inspection.exceeds | too_short
    given.notes.cause(too_short & (safe >= given.required_years), YEARS_RUN_SHORT)
    short_from = np.maximum(dates.day_after(last_day, safe - given.required_years), last_day)
    due_day = np.minimum(next_day, short_from)
    trusted = assessed & ~groups.lost(rows) & ~groups.any(rows.doubted)
    unlimited = assessed & ~exceeds & ~_has_a_limit(given)
    given.notes.cause(
        unlimited,
        message(
            "measured-no-limit",
            "nothing shows at what size this crack is dangerous: give its limit size, or Max "
            "stress, the toughness and both strengths for the check of fracture",
        ),
    )
    check = Check.of(
        exceeds,
        due_day,
        dates.years_between(today, due_day),
        groups.lost(rows) | groups.any(rows.doubted) | unlimited,
        groups.any(rows.in_error),
        assessed,
    )
    return Growth(
        groups,
        given.node,
        given.joint,
        given.may_be_at,
        given.cracks,
        given.readings,
        given.materials,
        given.loads,
        given.factors,
        assessed,
        closed,
        found,
        tried,
        groups.least(rows.stated("day")),
        last_day,
        safe,
        given.required_years,
        limited_by.tolist(),
        next_inspection,
        check,
        trusted,
        given.clock,
    )


def _of_all(values: FloatArray, tried: IntArray, assessed: BoolArray) -> FloatArray:
    every = np.full(len(assessed), np.nan)
    every[tried] = values
    return np.where(assessed, every, np.nan)


def steady_forecast(
    given: Gathered | Growth, some: IntArray, keep: bool
) -> tuple[Forecast, Readings]:
    """For some cracks, in steady years of their loads, with the measurements in such days."""
    number, readings = np.full(given.groups.size, -1), given.readings
    number[some] = np.arange(len(some))
    if given.clock:
        readings = crack_loads.in_steady_days(readings, given.clock, given.groups.size)
    readings = replace(readings, crack=number[readings.crack])
    readings = readings[readings.crack >= 0]
    materials = [given.materials[i] for i in some.tolist()]
    loads = [given.loads[i] for i in some.tolist()]
    return forecast(given.cracks[some], readings, materials, loads, keep), readings


def _forecast(given: Gathered | Growth, some: IntArray, keep: bool) -> Forecast:
    steady, _ = steady_forecast(given, some, keep)
    if given.clock is None:
        return steady
    return crack_loads.by_calendar(steady, given.clock[some], given.cracks[some])


def _has_a_limit(given: Gathered) -> BoolArray:
    """A check of fracture, by the assessment diagram or by Kfc, or a size that the user states."""
    cracks, pairs = given.cracks, zip(given.materials, given.loads, strict=True)
    by_kfc = np.array([bool(material.kfc and load) for material, load in pairs], bool)
    in_depth = cracks.has_depth & np.isfinite(cracks.limit_depth)
    in_length = cracks.has_length & np.isfinite(cracks.limit_length)
    return cracks.checks_fracture | by_kfc | in_depth | in_length


def _judge_failed_depths(
    given: Gathered, failed: BoolArray, safe: FloatArray, limited_by: np.ndarray
) -> None:
    """A depth can be past its limit in a crack that cannot be computed."""
    if not failed.any():
        return
    cracks = given.cracks
    depth = np.where(failed & cracks.has_depth, present_size(cracks, given.readings)[0], np.nan)
    passed = verdict.limit_passed(
        Mixture(cracks.geometry), depth, cracks.tolerance, cracks.thickness, cracks.limit_depth
    )
    for crack in np.flatnonzero(passed != "").tolist():
        safe[crack], limited_by[crack] = 0, str(passed[crack])
        given.notes.cause(crack, verdict.LIMIT_PASSED[limited_by[crack]])
