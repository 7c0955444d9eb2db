"""The load of measured cracks where it changes with time, or follows from their joints."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from weldlife.assessment import derived
from weldlife.assessment.remarks import Gravity, Remark, Subject
from weldlife.assessment.rows import Rows
from weldlife.assessment.structure import Joints, Spectrum, Structure
from weldlife.cracks.forecast import Forecast, next_measurement
from weldlife.cracks.measured import Cracks, Readings, YearlyLoad
from weldlife.numerics import BoolArray, FloatArray, IntArray, floats
from weldlife.service import dates
from weldlife.service.load_history import LoadClock
from weldlife.service.periods import Changes, LoadPeriods

_AS_COUNTED = "\0"
"""Ends the name of a spectrum without its Records. No cell can hold it."""


@dataclass(frozen=True)
class CrackLoads:
    """One element for each crack. It grows in steady years of its heaviest load to come."""

    loads: list[YearlyLoad | None]
    clock: LoadClock | None
    """From the day of its last measurement."""
    rise: FloatArray
    """Its highest range to come over that at the last measurement; 1 or more."""
    faults: Sequence[Remark]
    """Why a crack's spectrum gives it no load."""


def loads_over_time(
    loads: Sequence[YearlyLoad | None],
    spectra: Sequence[str],
    source: IntArray,
    scalings: Sequence[Changes],
    last_day: FloatArray,
    has_pace: BoolArray,
    slope: FloatArray,
    structure: Structure,
    on: date,
) -> CrackLoads:
    """`source` is each crack's row of joints, or −1. Its spectrum, if any, replaces its load.

    `has_pace` marks the cracks that were measured on several days.
    """
    remarks: list[Remark] = []
    spectra, structure = _without_records(spectra, has_pace, structure)
    joints, by_case = _as_joints(spectra, source, structure)
    rows = Rows(joints, Subject.MEASURED_CRACKS, remarks)
    found = derived.derive(rows, replace(structure, stress_by_case=by_case), on)
    day = np.nan_to_num(last_day, nan=on.toordinal())
    periods = LoadPeriods.of(found.first, day, [found.changes, *scalings])
    power, harm = slope[periods.row], np.zeros(len(periods.row))
    for each in np.unique(slope).tolist():
        harm[power == each] = found.blocks.moment(each)[periods.blocks[power == each]]
    harm *= periods.stress**power
    top = found.blocks.highest[periods.blocks] * periods.stress
    is_loaded = harm * periods.cycles > 0
    ahead = np.where((periods.end > 0) & is_loaded, top, 0)
    last, highest = periods.latest(is_loaded & (periods.start <= 0)), periods.greatest(ahead)
    heaviest = np.where(highest > 0, periods.earliest(ahead == highest[periods.row]), last)

    def in_period(crack: int, period: int) -> YearlyLoad | None:
        own = loads[crack]
        if spectra[crack]:
            own = (
                None
                if rows.failed[crack]
                else YearlyLoad(*found.blocks.one(periods.blocks[period]))
            )
        if own is None or not len(own.ranges):
            return None
        return YearlyLoad(own.ranges * periods.stress[period], own.cycles * periods.cycles[period])

    others = defaultdict(list)
    for period in np.flatnonzero(
        (ahead > 0) & (periods.blocks != periods.blocks[heaviest][periods.row])
    ).tolist():
        others[periods.row[period]].append(period)

    def load(crack: int, period: int) -> YearlyLoad | None:
        own, rest = in_period(crack, period), (in_period(crack, each) for each in others[crack])
        return own and _covering(own, [each for each in rest if each], slope[crack])

    rise = highest / top[last]
    return CrackLoads(
        [load(*each) for each in enumerate(heaviest.tolist())],
        periods.clock(harm, heaviest)[1],
        np.where(np.isfinite(rise), np.maximum(rise, 1), 1),
        [each for each in remarks if each.gravity is Gravity.ERROR],
    )


def _covering(load: YearlyLoad, others: Sequence[YearlyLoad], slope: float) -> YearlyLoad:
    """A load with the same Σ n·Δσ^m, whose share above any threshold is as great as that of each
    of the others. The load with the highest range may well have the smallest share."""
    if not others:
        return load
    falling = np.unique(-np.concatenate([each.ranges for each in (load, *others)]))
    shares = np.zeros(len(falling))
    for each in (load, *others):
        order = np.argsort(-each.ranges)
        harm = np.cumsum((each.cycles * each.ranges**slope)[order])
        np.maximum.at(shares, np.searchsorted(falling, -each.ranges[order]), harm / harm[-1])
    shares = np.diff(np.maximum.accumulate(shares), prepend=0)
    ranges, total = -falling[shares > 0], load.cycles @ load.ranges**slope
    return YearlyLoad(ranges, total * shares[shares > 0] / ranges**slope)


def _without_records(
    spectra: Sequence[str], chosen: BoolArray, structure: Structure
) -> tuple[list[str], Structure]:
    """Records add lifts to be safe. Between two measurements, those would lower the pace."""
    names, known = list(spectra), dict(structure.spectra)
    for crack in np.flatnonzero(chosen).tolist():
        if isinstance(own := known.get(names[crack]), Spectrum) and any(own.records):
            names[crack] += _AS_COUNTED
            if names[crack] not in known:
                known[names[crack]] = replace(own, records="")
    return names, replace(structure, spectra=known)


def _as_joints(
    spectra: Sequence[str], source: IntArray, structure: Structure
) -> tuple[Joints, dict[str, FloatArray]]:
    """The cracks with their spectra, and with the stresses of their joints."""
    joints = structure.joints
    if joints is None:
        return Joints(spectrum=spectra), {}

    def of_cracks(values: object) -> FloatArray:
        return np.append(np.broadcast_to(floats(values), len(joints)), np.nan)[source]  # type: ignore[arg-type]

    cracks = Joints(
        spectrum=spectra,
        stress_at_rated_load=of_cracks(joints.stress_at_rated_load),
        stress_of_empty_trolley=of_cracks(joints.stress_of_empty_trolley),
        influence_line=np.array([*joints.influence_line, ""], object)[source].tolist(),
    )
    return cracks, {name: of_cracks(each) for name, each in structure.stress_by_case.items()}


def in_steady_days(readings: Readings, clock: LoadClock, cracks: int) -> Readings:
    """The measurements on the days that they would have had under the steady load."""
    last_day = readings.greatest(readings.day, cracks)[readings.crack]
    years = clock[readings.crack].at(dates.years_between(last_day, readings.day))
    steady = np.where(readings.day == last_day, 0, years * dates.DAYS_IN_YEAR) + last_day
    return replace(readings, day=np.where(clock.changes[readings.crack], steady, readings.day))


def by_calendar(steady: Forecast, clock: LoadClock, cracks: Cracks) -> Forecast:
    """A forecast in steady years, turned into calendar years."""

    def years(steady_years: FloatArray) -> FloatArray:
        later = np.where(np.isfinite(steady_years), clock.when(steady_years), steady_years)
        return np.maximum(later, 0)

    def steps(path: FloatArray) -> FloatArray:
        return np.concatenate([path[:, :2], years(path[:, 2:])], axis=1) if path.size else path

    return replace(
        steady,
        years_by_growth=years(steady.years_by_growth),
        years_by_load=years(steady.years_by_load),
        remaining_years=years(steady.remaining_years),
        safe_years=years(steady.safe_years),
        next_day=next_measurement(steady.last_day, steady.safe_years, cracks, years),
        steps=steps(steady.steps),
        safe_steps=steps(steady.safe_steps),
    )
