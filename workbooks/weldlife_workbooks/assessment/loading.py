"""The load on each row of a Joints table: a constant range or a spectrum, so far and per year."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from weldlife import iiw
from weldlife.numerics import BoolArray, FloatArray
from weldlife.validity import Findings, not_negative, positive
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.assessment.spectra import Spectrum
from weldlife_workbooks.tables.spelling import name_key
from weldlife_workbooks.tables.table import Table

_MISMATCH = 0.05
_HIGHEST_RANGE = 900
"""MPa: where the failure-probability paper cuts its table off."""


@dataclass(frozen=True)
class Loading:
    """`stress_range` and `cycles` enter the law today. The rest is as in `planning.Exposure`;
    `rate` is NaN for a row with no yearly load."""

    stress_range: FloatArray
    cycles: FloatArray
    by_spectrum: BoolArray
    used: FloatArray
    rate: FloatArray


def read(
    groups: Groups, fat: FloatArray, by_class: BoolArray, spectra: Mapping[str, Spectrum | str]
) -> Loading:
    table = groups.table
    by_spectrum, has_cycles = table.given("spectrum"), table.given("cycles")
    has_rate = table.given("cycles_per_year")
    table.need("stress_range", ~by_spectrum)
    table.need("cycles", ~by_spectrum & ~has_rate)
    for key in ("stress_range", "cycles", "cycles_per_year"):
        message = f"give a Spectrum or {table.kind.by_key[key].header}, not both"
        table.fail(by_spectrum & table.given(key), key, message)
    table.fail(by_spectrum & ~by_class, "spectrum", "a spectrum needs FAT or Kx, not A and B")
    with table.computing():
        factor = positive(table.number("stress_factor", 1), "stress_factor", "the stress factor")
        rate = not_negative(
            table.number("cycles_per_year", 0), "cycles_per_year", "cycles per year"
        )
    stress, cycles = table.number("stress_range") * factor, table.number("cycles")
    if not (by_spectrum.any() or has_rate.any()):
        return Loading(stress, cycles, by_spectrum, cycles, np.full(table.size, np.nan))

    years = _years(groups, by_spectrum | (has_rate & ~has_cycles))
    rate = np.where(has_rate, rate, _yearly_damage(table, fat, factor, years, spectra))
    used = np.where(has_cycles, cycles, rate * years)
    table.note(
        has_cycles & (np.abs(rate * years - cycles) > _MISMATCH * cycles),
        "Cycles is not Cycles per year × Years in service: it is taken as the cycles so far",
    )
    young = ~has_cycles & ~by_spectrum & (used < iiw.FEWEST_CYCLES)
    table.note(
        young & (used > 0), "under 10 000 cycles so far: computed for 10 000, which errs high"
    )
    stress = np.where(by_spectrum, fat * np.cbrt(used), stress * ~(young & (used == 0)))
    cycles = np.where(by_spectrum, iiw.REFERENCE_CYCLES, np.where(young, iiw.FEWEST_CYCLES, used))
    table.note(by_spectrum, "the spectrum so far, as a range at 2e6 cycles")
    table.note(
        by_spectrum & (table.number("stress_ratio") < iiw.AS_WELDED_RATIO),
        "a spectrum is taken at R = 0.5",
    )
    return Loading(stress, cycles, by_spectrum, used, rate)


def _years(groups: Groups, needed: BoolArray) -> FloatArray:
    """A blank takes the years of the node's other rows, if they agree."""
    table = groups.table
    with table.computing(table.given("years")):
        own = not_negative(table.number("years"), "years", "the years in service")
    unclear = groups.differ(own) | (groups.total(table.unreadable("years")) > 0)
    agreed = np.where(unclear, np.nan, groups.least(own))
    years = np.where(table.given("years"), own, groups.spread(agreed))
    table.need("years", needed & np.isnan(years))
    return years


def _yearly_damage(
    table: Table,
    fat: FloatArray,
    factor: FloatArray,
    years: FloatArray,
    spectra: Mapping[str, Spectrum | str],
) -> FloatArray:
    names, which = np.unique(table.names("spectrum"), return_inverse=True)
    found, cycles, highest = np.full((3, table.size), np.nan)
    with Findings():  # the rows that these rules spoil have failed already
        thickness = table.number("thickness", iiw.REFERENCE_THICKNESS)
        fat = (
            fat
            / factor
            / iiw.thickness_factor(
                thickness, table.number("thickness_exponent", iiw.THICKNESS_EXPONENT)
            )
        )
        for number, name in enumerate(names.tolist()):
            rows = which == number
            spectrum = spectra.get(name_key(name), f'the spectrum "{name}" is in no Spectra table')
            if isinstance(spectrum, Spectrum):
                found[rows] = spectrum.yearly_damage(fat[rows])
                cycles[rows] = spectrum.damaging_cycles
                highest[rows] = spectrum.ranges[spectrum.cycles_per_year > 0].max(initial=0)
            elif name:
                table.fail(rows, "spectrum", spectrum)
    table.note(
        cycles * years < iiw.REFERENCE_CYCLES / 2,
        "under 1e6 damaging cycles so far: slope 3 is extrapolated, on the unsafe side above "
        "FAT 100",
    )
    table.note(
        highest > fat * np.cbrt(iiw.REFERENCE_CYCLES / iiw.FEWEST_CYCLES),
        "the highest range has a life under 10 000 cycles: slope 3 is extrapolated",
    )
    message = f"the spectrum reaches over {_HIGHEST_RANGE} MPa, far into low-cycle fatigue"
    table.fail(highest * factor > _HIGHEST_RANGE, "spectrum", message)
    return found
