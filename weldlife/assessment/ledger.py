"""Each block of stress in each period of some joints, so that a checker can add them up."""

from dataclasses import dataclass

import numpy as np

from weldlife.assessment.joints import JointResults
from weldlife.numerics import Arrays, BoolArray, FloatArray, IntArray
from weldlife.service import damage, dates
from weldlife.service.load_history import LoadHistory


@dataclass(frozen=True)
class Ledger(Arrays):
    """One element for each block. Its load counts from the start of service, without repairs."""

    row: IntArray
    first_day: FloatArray
    """NaN if it is not known."""
    last_day: FloatArray
    """NaN for a period that goes on."""
    source: np.ndarray
    stress_range: FloatArray
    """With all factors but that for the thickness."""
    cycles_per_year: FloatArray
    """On its first day."""
    growth: FloatArray
    """Of those, in a year."""
    cycles: FloatArray
    """Up to the day that is judged."""
    life: FloatArray
    """In cycles, on the IIW curve of its class and thickness."""
    code_life: FloatArray
    """The same on its code's curve; NaN without one."""


def is_derived(joints: JointResults) -> BoolArray:
    """The rows whose blocks are not simply those that were typed."""
    service = joints.load.service
    if service is None:
        return np.zeros(len(joints.q), bool)
    periods, blocks = service.periods, service.derived.blocks
    has_source = np.bincount(blocks.owner, blocks.sources > 0, len(blocks)) > 0
    special = has_source[periods.blocks] | np.isfinite(periods.start)
    return (periods.total(special) > 0) & ~np.isnan(joints.q) & joints.lives.timed


def sizes(joints: JointResults) -> IntArray:
    """How many blocks each row has, in all its periods."""
    assert joints.load.service
    periods, blocks = joints.load.service.periods, joints.load.service.derived.blocks
    return np.add.reduceat(blocks.sizes[periods.blocks], periods.first)


def ledger_of(joints: JointResults, rows: IntArray) -> Ledger:
    """For rows that have a yearly load, in their order."""
    service, classes = joints.load.service, joints.classes
    assert service and joints.load.is_dated is not None
    periods, blocks = service.periods, service.derived.blocks
    own = periods.of_rows(rows)
    own = own[service.in_service[own]]
    place, block = blocks.blocks_of(periods.blocks[own])
    period = own[place]
    row, growth = periods.row[period], periods.growth[period]
    start, end = np.fmax(periods.start[period], -service.age[row]), periods.end[period]
    with np.errstate(all="ignore"):
        grown = np.where(growth == 0, 1, np.exp(growth * (start - periods.start[period])))
        ranges = blocks.ranges[block] * service.on_ranges[period]
        relative = ranges * classes.thickness_factor[row] / classes.fat[row]
        life, code_life = 1 / damage.IIW.damage_per_cycle(relative), np.full(len(row), np.nan)
        for curve, named in classes.curves.items():
            each = curve.shape.damage_per_cycle(ranges / joints.code.strength[row])
            code_life = np.where(named[row], 1 / each, code_life)
        acted = service.acted(joints.lives.elapsed)
    day = np.where(joints.load.is_dated, service.day, np.nan)[row]
    first_day, after = (np.round(day + years * dates.DAYS_IN_YEAR) for years in (start, end))
    return Ledger(
        row,
        np.where(np.isfinite(first_day), first_day, np.nan),
        np.where(np.isfinite(after), after - 1, np.nan),
        np.array(service.derived.sources, object)[blocks.sources[block]],
        ranges,
        blocks.cycles[block] * service.repeats[row] * periods.cycles[period] * grown,
        np.expm1(growth),
        blocks.cycles[block] * acted[period],
        life,
        code_life,
    )


def damage_over_time(joints: JointResults, rows: IntArray) -> LoadHistory:
    """Miner's sum of some rows from new: on its code's curve, or else on the IIW curve."""
    service, classes = joints.load.service, joints.classes
    assert service
    chosen = np.isin(np.arange(len(joints.q)), rows)
    with np.errstate(all="ignore"):
        harm = service.damage(damage.IIW, classes.fat / classes.thickness_factor, chosen)
        for curve, named in classes.curves.items():
            on_curve = service.damage(curve.shape, joints.code.strength, chosen & named)
            harm = np.where(np.isnan(on_curve), harm, on_curve)
        return service.history(harm)[rows]
