"""The load on each row of a Joints table: a constant range or a spectrum, so far and per year."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from weldlife import iiw
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray
from weldlife.service import damage, planning
from weldlife_workbooks.assessment import ages, details, factors
from weldlife_workbooks.assessment.ages import Ages
from weldlife_workbooks.assessment.factors import Factors
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.assessment.spectra import Spectrum, spectrum_named
from weldlife_workbooks.tables.labels import Labels
from weldlife_workbooks.tables.table import Table

_MISMATCH = 0.05


@dataclass(frozen=True)
class Loading:
    """`stress_range` and `cycles` are the load so far. The rest is as in `planning.Exposure`;
    `rate` is NaN for a row with no yearly load."""

    stress_range: FloatArray
    cycles: FloatArray
    by_spectrum: BoolArray
    used: FloatArray
    rate: FloatArray
    ages: Ages | None = None
    """None if no row has a yearly load."""
    factors: Factors = field(default_factory=lambda: Factors({}))
    """The load holds their product already."""


def read(
    groups: Groups,
    fat: FloatArray,
    by_class: BoolArray,
    spectra: Mapping[str, Spectrum | str],
    labelled: Labels | None = None,
    today: date | None = None,
) -> Loading:
    table = groups.table
    by_spectrum, has_cycles = table.given("spectrum"), table.given("cycles")
    has_rate = table.given("cycles_per_year")
    table.need("stress_range", ~by_spectrum)
    table.need("cycles", ~by_spectrum & ~has_rate)
    for key in ("stress_range", "cycles", "cycles_per_year"):
        text = message(
            "load-not-both",
            "give a Spectrum or {column}, not both",
            column=table.kind.by_key[key].header,
        )
        table.fail(by_spectrum & table.given(key), key, text)
    table.fail(
        by_spectrum & ~by_class,
        "spectrum",
        message("load-spectrum-needs-class", "a spectrum needs FAT or Kx, not A and B"),
    )
    on_stress = factors.read(table)
    factor = on_stress.product
    with table.computing():
        rate = planning.yearly_cycles(table.number("cycles_per_year", 0))
    stress, cycles = table.number("stress_range") * factor, table.number("cycles")
    if not (by_spectrum.any() or has_rate.any()):
        return Loading(
            stress, cycles, by_spectrum, cycles, np.full(table.size, np.nan), None, on_stress
        )

    needs_age = by_spectrum | (has_rate & ~has_cycles)
    age = ages.read(groups, needs_age, labelled or {}, today or date.today())
    rate = np.where(has_rate, rate, _yearly_damage(table, fat, factor, age.years, spectra))
    used = np.where(has_cycles, cycles + np.nan_to_num(rate) * age.added, rate * age.years)
    table.note(
        has_cycles & (np.abs(rate * age.years - used) > _MISMATCH * used),
        message(
            "load-cycles-differ",
            "Cycles is not Cycles per year × Years in service: it is taken as the cycles so far",
        ),
    )
    table.note(
        by_spectrum,
        message("load-spectrum-so-far", "the spectrum so far, as a range at 2e6 cycles"),
    )
    table.note(
        by_spectrum & (table.number("stress_ratio") < iiw.AS_WELDED_RATIO),
        message("load-spectrum-ratio", "a spectrum is taken at R = 0.5"),
    )
    table.note(
        by_spectrum & (table.number("constant_amplitude") == 1),
        message(
            "load-spectrum-not-constant",
            "a spectrum is a service load, so Constant amplitude is not used",
        ),
    )
    stress = np.where(by_spectrum, fat * np.cbrt(np.maximum(used, 0)), stress)
    cycles = np.where(by_spectrum, iiw.REFERENCE_CYCLES, used)
    return Loading(stress, cycles, by_spectrum, used, rate, age, on_stress)


def _yearly_damage(
    table: Table,
    fat: FloatArray,
    factor: FloatArray,
    years: FloatArray,
    spectra: Mapping[str, Spectrum | str],
) -> FloatArray:
    names, which = np.unique(table.names("spectrum"), return_inverse=True)
    found = np.full(table.size, np.nan)
    thickness, exponent = details.thickness_rule(table)
    for number, name in enumerate(names.tolist()):
        rows = which == number
        spectrum = spectrum_named(name, spectra)
        if isinstance(spectrum, Spectrum):
            with table.computing(rows, {"cycles_per_year": "spectrum"}):
                planning.yearly_cycles(spectrum.cycles_per_year.sum())
                yearly = damage.miner_sum(
                    spectrum.ranges,
                    spectrum.cycles_per_year,
                    np.where(rows, fat, np.nan),
                    damage.IIW,
                    factor,
                    thickness,
                    exponent,
                )
                damage.flag_few_cycles(spectrum.damaging_cycles * years)
            found[rows] = yearly[rows]
        elif name:
            table.fail(rows, "spectrum", spectrum)
    return found
