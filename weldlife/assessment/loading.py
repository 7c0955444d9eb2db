"""The load on each row of joints: a constant range or a spectrum, so far and over time."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from weldlife import iiw, probability
from weldlife.assessment import derived, factors, periods
from weldlife.assessment.ages import Ages, ages_of
from weldlife.assessment.classes import Classes
from weldlife.assessment.factors import Factors
from weldlife.assessment.groups import Groups
from weldlife.assessment.periods import CheckedPeriods
from weldlife.assessment.rows import Rows
from weldlife.assessment.service_loads import ServiceLoads
from weldlife.assessment.structure import Options, Structure
from weldlife.messages import Message, message
from weldlife.numerics import BoolArray, FloatArray
from weldlife.service import damage, dates, planning
from weldlife.service.load_history import LoadClock
from weldlife.service.periods import Changes
from weldlife.validity import not_negative, positive

MOST_PERIODS_IN_ALL = 5_000_000
"""Of all rows of joints together."""
_FUTURE = "future_stress_factor"
_MISMATCH = 0.05
_SOON_AFTER = 1 / 12
"""Years."""
_SAFE_ON_SLOPE_3 = 100
"""Up to this class, slope 3 errs high for few cycles."""


@dataclass(frozen=True)
class Loading:
    """`stress_range` and `cycles` are the load so far, with its factors. Where a range changes,
    they are its highest value, and the cycles of it that do the same damage."""

    stress_range: FloatArray
    cycles: FloatArray
    by_spectrum: BoolArray
    used: FloatArray
    """The cycles so far or, by a spectrum, Miner's sum."""
    rate: FloatArray
    """What a steady year of `clock` adds to that; NaN for a row with no yearly load."""
    ages: Ages | None = None
    """None if no row has a yearly load, as are the fields after `factors`."""
    factors: Factors = field(default_factory=lambda: Factors({}))
    service: ServiceLoads | None = None
    clock: LoadClock | None = None
    """None also if every load is the same in each year."""
    used_by_years: FloatArray | None = None
    """As `used`, but by the age even where the cycles so far are given."""
    is_service_load: BoolArray | None = None
    """The rows whose one stress range has no fatigue limit."""
    own_scalings: Sequence[Changes] = ()
    """Those that the rows give themselves: a factor on future stress, and growth."""
    is_dated: BoolArray | None = None
    """The rows whose node has a day from which its ages count."""


def loading_of(
    rows: Rows,
    nodes: Groups,
    classes: Classes,
    structure: Structure,
    on: date,
    options: Options,
    scaling: CheckedPeriods | None = None,
) -> Loading:
    by_spectrum = rows.given("spectrum") | rows.given("yearly_damage")
    has_cycles, has_rate = rows.given("cycles"), rows.given("cycles_per_year")
    _check_inputs(rows, classes, by_spectrum)
    on_stress = factors.checked(rows)
    with rows.computing():
        rate = planning.yearly_cycles(rows.number("cycles_per_year", 0))
    stress, cycles = rows.stated("stress_range") * on_stress.product, rows.stated("cycles")
    grows, timed = periods.growth_rates(rows), (by_spectrum | has_rate) & classes.by_class
    scalings = scaling.of_rows(np.arange(rows.size)) if scaling else []
    _doubt_untimed(rows, timed, grows, scalings)
    load = Loading(stress, cycles, by_spectrum, cycles, np.full(rows.size, np.nan), None, on_stress)
    if not (by_spectrum.any() or has_rate.any()):
        derived.doubt_unused(rows)
        return load

    ages = ages_of(rows, nodes, by_spectrum | (has_rate & ~has_cycles), on, options)
    with rows.computing(rows.given("yearly_damage")):
        label = message("term-yearly-damage", "the yearly damage")
        not_negative(rows.stated("yearly_damage"), "yearly_damage", label)
    day = np.nan_to_num(nodes.spread(ages.day), nan=on.toordinal())
    growth = _growth(rows, np.where(timed, grows, 0), nodes.spread(ages.assessed.values), day)
    own_scalings = [*_from_today(rows, on), growth]
    blocks = derived.derive(rows, structure, on)
    of_spectra, *followed = _followed(rows, scalings, timed, blocks.changes)
    service = ServiceLoads(
        replace(blocks, changes=of_spectra),
        [*followed, *own_scalings],
        day,
        np.select([rows.given("spectrum"), by_spectrum], [on_stress.product, 1], stress),
        np.where(by_spectrum, 1, np.where(has_rate, rate, np.nan)),
        ages.years,
        np.where(has_cycles, cycles, np.nan),
        ages.added,
    )
    _check_blocks(rows, classes, service)
    is_dated = ~np.isnan(nodes.spread(ages.day))
    _check_days(rows, service, ~is_dated)
    load = under(
        replace(load, ages=ages, own_scalings=own_scalings, is_dated=is_dated),
        service,
        rows,
        classes,
    )
    _note_assumptions(rows, load)
    return load


def under(load: Loading, service: ServiceLoads, rows: Rows, classes: Classes) -> Loading:
    """The load with these periods."""
    by_spectrum, each, changes = load.by_spectrum, service.periods, service.stress_changes
    strength, top = classes.fat / classes.thickness_factor, service.most_stressed
    harm = service.damage(damage.IIW, strength, rows.given("spectrum") | changes)
    of_top = harm[top][each.row]
    of_range = np.where(changes[each.row] & (of_top > 0), harm / of_top, 1)
    harm = np.where(by_spectrum[each.row], harm, of_range)
    if (given := rows.given("yearly_damage")[each.row]).any():  # its slope is not known
        scaled = np.maximum(service.on_ranges**3, service.on_ranges**5)
        harm = np.where(given, rows.stated("yearly_damage")[each.row] * scaled, harm)
    history = service.history(harm)
    as_range = classes.fat * np.cbrt(np.maximum(history.so_far, 0))
    may_be_constant = (rows.number("constant_amplitude") == 1) & ~changes
    return replace(
        load,
        stress_range=np.where(by_spectrum, as_range, service.on_ranges[top]),
        cycles=np.where(by_spectrum, iiw.REFERENCE_CYCLES, history.so_far),
        used=history.so_far,
        rate=history.per_year,
        service=service,
        clock=history.clock,
        used_by_years=each.total(harm * service.served),
        is_service_load=rows.given("cycles_per_year") & ~may_be_constant,
    )


def not_both(rows: Rows, key: str) -> Message:
    return message(
        "load-not-both", "give a Spectrum or {column}, not both", column=rows.reference(key)
    )


def _check_inputs(rows: Rows, classes: Classes, by_spectrum: BoolArray) -> None:
    rows.need("stress_range", ~by_spectrum)
    rows.need("cycles", ~by_spectrum & ~rows.given("cycles_per_year"))
    for key in ("stress_range", "cycles", "cycles_per_year"):
        rows.fail(by_spectrum & rows.given(key), key, not_both(rows, key))
    rows.fail(
        rows.given("spectrum") & rows.given("yearly_damage"),
        "yearly_damage",
        not_both(rows, "yearly_damage"),
    )
    rows.fail(
        by_spectrum & ~classes.by_class,
        "spectrum",
        message("load-spectrum-needs-class", "a spectrum needs FAT or Kx, not A and B"),
    )


def _doubt_untimed(
    rows: Rows, timed: BoolArray, grows: FloatArray, scalings: Sequence[Changes]
) -> None:
    if scalings or grows.any():
        rows.doubt(
            ~timed & np.any([grows != 0, *(each.counts > 0 for each in scalings)], axis=0),
            "cycles",
            message(
                "load-history-untimed",
                "Periods and Growth per year are not used for this row: they need a class, and "
                "Cycles per year or a Spectrum",
            ),
        )


def _followed(
    rows: Rows, scalings: Sequence[Changes], timed: BoolArray, of_spectra: Changes
) -> list[Changes]:
    """The changes of the spectra and then the periods, for the rows that can follow them."""
    counts = np.sum([each.counts for each in scalings], axis=0) * timed
    if counts.sum() + of_spectra.counts.sum() > MOST_PERIODS_IN_ALL:
        rows.fail(counts > 0, "node", derived.too_large())
        rows.fail((of_spectra.counts > 0) & (counts == 0), "spectrum", derived.too_large())
    rows.note(counts > 0, message("load-follows-periods", "the load is scaled by its Periods"))
    own = np.where(timed & ~rows.failed, np.arange(rows.size), -1)
    return [each.for_rows(own) for each in (of_spectra, *scalings)]


def _from_today(rows: Rows, on: date) -> list[Changes]:
    if not len(own := np.flatnonzero(rows.given(_FUTURE))):
        return []
    with rows.computing(rows.given(_FUTURE)):
        label = message("load-label-stress-factor", "the stress factor")
        factor = positive(rows.stated(_FUTURE), _FUTURE, label)
    return [
        Changes(np.arange(rows.size), own, np.full(len(own), on.toordinal(), float), factor[own])
    ]


def _growth(rows: Rows, rates: FloatArray, assessed: FloatArray, day: FloatArray) -> Changes:
    """From the node's Assessment date, or else from the day that is judged."""
    own, start = np.flatnonzero(rates), np.where(np.isnan(assessed), day, assessed)
    for first, rate in np.unique([start[own], rates[own]], axis=1).T.tolist():
        text = message(
            "load-grows",
            "the cycles grow by {percent:.3g} % a year from {day}",
            percent=100 * np.expm1(rate),
            day=date.fromordinal(int(first)),
        )
        rows.note(own[(start[own] == first) & (rates[own] == rate)], text)
    rows.note(
        (rates != 0) & np.isnan(assessed),
        message(
            "load-growth-moves",
            "with no Assessment date, growth starts anew on the day of each run",
        ),
    )
    return Changes(np.arange(rows.size), own, start[own], growth=rates[own])


def _check_blocks(rows: Rows, classes: Classes, service: ServiceLoads) -> None:
    each, blocks = service.periods, service.derived.blocks
    by_spectrum = rows.given("spectrum")
    changes = rows.given("stress_range") & service.stress_changes
    if not (by_spectrum.any() or changes.any()):
        return
    with rows.computing(changes):
        probability.plausible_range(service.highest)
    with rows.computing(by_spectrum, {"cycles_per_year": "spectrum"}):
        planning.yearly_cycles(each.greatest(blocks.moment(0)[each.blocks]))
        damage.check_highest(service.highest, classes.fat / classes.thickness_factor)
    with rows.computing(by_spectrum | (changes & (classes.fat > _SAFE_ON_SLOPE_3))):
        cubes, squared = (
            each.total(service.served * blocks.moment(power)[each.blocks] * each.stress**power)
            for power in (3, 6)
        )
        unloaded = np.where(service.highest > 0, 0, np.inf)
        damage.flag_few_cycles(np.where(squared == 0, unloaded, cubes**2 / squared))


def _check_days(rows: Rows, service: ServiceLoads, undated: BoolArray) -> None:
    dated = [service.derived.changes, *service.scalings[:-1]]
    rows.doubt(
        undated & np.any([each.counts > 0 for each in dated], axis=0),
        "years_in_service",
        message(
            "load-history-undated",
            "the load has dates, so the age is taken as that of today: give In service since, "
            "or an Assessment date",
        ),
    )
    rows.note(
        dates.years_between(service.derived.counted_from, service.day) > service.age + _SOON_AFTER,
        message(
            "spectrum-total-before-service",
            "a part of Cycles in period falls before this joint's service, and is not counted: "
            "if all of them acted, start that period with the service",
        ),
    )
    known_from = service.derived.known_from
    is_earlier = dates.years_between(known_from, service.day) < service.age - 1
    for first in np.unique(known_from[is_earlier]).tolist():
        text = message(
            "spectrum-starts-late",
            "the spectrum starts on {day}, after the service began, so its first load is taken "
            "for the years before: give their load, or clear the first From",
            day=date.fromordinal(int(first)),
        )
        rows.doubt(is_earlier & (known_from == first), "spectrum", text)


def _note_assumptions(rows: Rows, load: Loading) -> None:
    assert load.service
    service, by_spectrum = load.service, load.by_spectrum
    if rows.given("cycles").any():
        so_far = service.periods.total(service.acted())
        rows.note(
            np.abs(service.periods.total(service.served) - so_far) > _MISMATCH * so_far,
            message(
                "load-cycles-differ",
                "Cycles is not Cycles per year × Years in service: it is taken as the cycles "
                "so far",
            ),
        )
    rows.note(
        by_spectrum,
        message("load-spectrum-so-far", "the spectrum so far, as a range at 2e6 cycles"),
    )
    rows.note(
        by_spectrum & (rows.number("stress_ratio") < iiw.AS_WELDED_RATIO),
        message("load-spectrum-ratio", "a spectrum is taken at R = 0.5"),
    )
    rows.note(
        by_spectrum & (rows.number("constant_amplitude") == 1),
        message(
            "load-spectrum-not-constant",
            "a spectrum is a service load, so Constant amplitude is not used",
        ),
    )
    note_changing_range(rows, load)


def note_changing_range(rows: Rows, load: Loading) -> None:
    if load.service:
        rows.note(
            ~load.by_spectrum & load.service.stress_changes,
            message(
                "load-range-changes",
                "the stress changes, so it is a service load: Cycles are those of its highest "
                "range that do the same damage",
            ),
        )
