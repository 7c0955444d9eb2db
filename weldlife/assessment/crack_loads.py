"""The load of measured cracks where it changes with time, or follows from their joints."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from weldlife.assessment import derived
from weldlife.assessment.remarks import Gravity, Remark, Subject
from weldlife.assessment.rows import Rows
from weldlife.assessment.structure import Joints, Structure
from weldlife.cracks.forecast import Forecast, next_measurement
from weldlife.cracks.measured import Cracks, Readings, YearlyLoad
from weldlife.numerics import FloatArray, IntArray, floats
from weldlife.service import dates
from weldlife.service.load_history import LoadClock
from weldlife.service.periods import Changes, LoadPeriods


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
    slope: FloatArray,
    structure: Structure,
    on: date,
) -> CrackLoads:
    """`source` is each crack's row of joints, or −1. Its spectrum, if any, replaces its load."""
    remarks: list[Remark] = []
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
    ahead = np.where((periods.end > 0) & (harm * periods.cycles > 0), top, 0)
    heaviest = periods.earliest((ahead > 0) & (ahead == periods.greatest(ahead)[periods.row]))

    def load(crack: int, period: int) -> YearlyLoad | None:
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

    rise = periods.greatest(ahead) / top[periods.holding(0)]
    return CrackLoads(
        [load(*each) for each in enumerate(heaviest.tolist())],
        periods.clock(harm, heaviest)[1],
        np.where(np.isfinite(rise), np.maximum(rise, 1), 1),
        [each for each in remarks if each.gravity is Gravity.ERROR],
    )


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
