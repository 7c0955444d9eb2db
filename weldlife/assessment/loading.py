"""The load on each row of joints: a constant range or a spectrum, so far and per year."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from weldlife import iiw
from weldlife.assessment import factors
from weldlife.assessment.ages import Ages, ages_of
from weldlife.assessment.classes import Classes
from weldlife.assessment.factors import Factors
from weldlife.assessment.groups import Groups
from weldlife.assessment.rows import Rows
from weldlife.assessment.structure import Options, Spectrum
from weldlife.messages import Message, message
from weldlife.numerics import BoolArray, FloatArray, IntArray
from weldlife.service import damage, planning
from weldlife.validity import not_negative

Spectra = Mapping[str, Spectrum | str]
_MISMATCH = 0.05


@dataclass(frozen=True)
class Loading:
    """`stress_range` and `cycles` are the load so far, with its factors."""

    stress_range: FloatArray
    cycles: FloatArray
    by_spectrum: BoolArray
    used: FloatArray
    """The cycles so far or, by a spectrum, Miner's sum."""
    rate: FloatArray
    """What a year adds to that; NaN for a row with no yearly load."""
    ages: Ages | None = None
    """None if no row has a yearly load."""
    factors: Factors = field(default_factory=lambda: Factors({}))


def loading_of(
    rows: Rows, nodes: Groups, classes: Classes, spectra: Spectra, on: date, options: Options
) -> Loading:
    by_spectrum = rows.given("spectrum") | rows.given("yearly_damage")
    has_cycles, has_rate = rows.given("cycles"), rows.given("cycles_per_year")
    rows.need("stress_range", ~by_spectrum)
    rows.need("cycles", ~by_spectrum & ~has_rate)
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
    on_stress = factors.checked(rows)
    with rows.computing():
        rate = planning.yearly_cycles(rows.number("cycles_per_year", 0))
    stress, cycles = rows.stated("stress_range") * on_stress.product, rows.stated("cycles")
    if not (by_spectrum.any() or has_rate.any()):
        no_rate = np.full(rows.size, np.nan)
        return Loading(stress, cycles, by_spectrum, cycles, no_rate, None, on_stress)

    age = ages_of(rows, nodes, by_spectrum | (has_rate & ~has_cycles), on, options)
    of_spectra = _yearly_damage(rows, classes, on_stress.product, age.years, spectra)
    rate = np.where(has_rate, rate, of_spectra)
    used = np.where(has_cycles, cycles + np.nan_to_num(rate) * age.added, rate * age.years)
    rows.note(
        has_cycles & (np.abs(rate * age.years - used) > _MISMATCH * used),
        message(
            "load-cycles-differ",
            "Cycles is not Cycles per year × Years in service: it is taken as the cycles so far",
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
    stress = np.where(by_spectrum, classes.fat * np.cbrt(np.maximum(used, 0)), stress)
    cycles = np.where(by_spectrum, iiw.REFERENCE_CYCLES, used)
    return Loading(stress, cycles, by_spectrum, used, rate, age, on_stress)


def is_service_load(rows: Rows) -> BoolArray:
    """The rows whose stress range has no fatigue limit."""
    return rows.given("cycles_per_year") & (rows.number("constant_amplitude") != 1)


def not_both(rows: Rows, key: str) -> Message:
    return message(
        "load-not-both", "give a Spectrum or {column}, not both", column=rows.reference(key)
    )


def spectrum_named(name: str, spectra: Spectra) -> Spectrum | str:
    """The spectrum, or why it cannot be used."""
    if name in spectra:
        return spectra[name]
    return message(
        "load-spectrum-unknown", 'the spectrum "{name}" is in no Spectra table', name=name
    )


def users_of_spectra(rows: Rows, spectra: Spectra) -> Iterator[tuple[Spectrum | str, IntArray]]:
    """Each spectrum that is named, with the numbers of its rows."""
    users = defaultdict(list)
    for row in np.flatnonzero(rows.given("spectrum")).tolist():
        users[rows.names("spectrum")[row]].append(row)
    return ((spectrum_named(name, spectra), np.array(own)) for name, own in users.items() if name)


def _yearly_damage(
    rows: Rows, classes: Classes, factor: FloatArray, years: FloatArray, spectra: Spectra
) -> FloatArray:
    with rows.computing(rows.given("yearly_damage")):
        label = message("term-yearly-damage", "the yearly damage")
        yearly = not_negative(rows.stated("yearly_damage"), "yearly_damage", label).copy()
    for spectrum, own in users_of_spectra(rows, spectra):
        if not isinstance(spectrum, Spectrum):
            rows.fail(own, "spectrum", spectrum)
            continue
        with rows.computing(own, {"cycles_per_year": "spectrum"}):
            planning.yearly_cycles(spectrum.cycles_per_year.sum())
            yearly[own] = damage.miner_sum(
                spectrum.ranges,
                spectrum.cycles_per_year,
                classes.fat[own],
                damage.IIW,
                factor[own],
                classes.thickness[own],
                classes.thickness_exponent[own],
            )
            damage.flag_few_cycles(spectrum.damaging_cycles * years[own])
    return yearly
