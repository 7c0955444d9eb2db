"""The rows of spectra, checked: how each gives its cycles, and from when to when."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from weldlife.assessment.dated_rows import MOST_PERIODS, days_of, overlap, too_many_periods
from weldlife.assessment.groups import Groups
from weldlife.assessment.rows import Rows
from weldlife.messages import joined, message
from weldlife.numerics import Arrays, BoolArray, FloatArray, IntArray, floats
from weldlife.service import crane_duty, dates, vehicles
from weldlife.service.traffic import InfluenceLine
from weldlife.service.vehicles import Vehicle
from weldlife.validity import not_negative, positive

MOST_CASES = 1000
"""In one sequence."""
_MOST_RECORDS_FACTOR = 3
_LEAST_DESIGN_DUTY = 1000
_BETWEEN_CASES = re.compile(r"\s*(?:;|\n|→|->)\s*")
UNKNOWN_GROUP = message(
    "duty-group-unknown",
    "the group must be one of A1 to A11, of ISO 4301-1. For another standard, give its "
    "Kp·C as Design duty",
)
Lines = Mapping[str, InfluenceLine | str]
Vehicles = Mapping[str, Vehicle | str]


class Way(IntEnum):
    """What one cycle of a row is."""

    RANGE = 0
    LIFT = 1
    PASSAGE = 2
    SEQUENCE = 3


_KEYS_OF_WAYS = (("ranges",), ("load_share", "load", "load_class"), ("vehicle",), ("cases",))


@dataclass(frozen=True)
class SpectrumRows(Arrays):
    way: IntArray
    stress_range: FloatArray
    cycles_per_year: FloatArray
    is_total: BoolArray
    """Whether those are a total for its period, spread evenly."""
    start: FloatArray
    """Its first day; −∞ if it has none."""
    end: FloatArray
    """The day after its last; ∞ if it has none."""
    share: FloatArray
    """Of the rated load. For a load class, that of its heaviest load."""
    spectrum_factor: FloatArray
    """Kp of its load class; 1 without one."""
    records: FloatArray
    """The factor on past lifts."""
    design_duty: FloatArray
    """Of its spectrum; NaN if that has none."""
    stress_factor: FloatArray
    vehicle: np.ndarray
    line: np.ndarray
    cases: np.ndarray


def cases_in(sequence: str) -> list[str]:
    """A comma parts the names only where nothing else does.

    >>> cases_in("Empty; Full, left;  Back;"), cases_in("LC1, LC2")
    (['Empty', 'Full, left', 'Back'], ['LC1', 'LC2'])
    """
    names = (
        _BETWEEN_CASES.split(sequence) if _BETWEEN_CASES.search(sequence) else sequence.split(",")
    )
    return [name.strip() for name in names if name.strip()]


def traffic_named(name: str, own: Vehicles) -> dict[str, tuple[Vehicle, float]] | str:
    """The vehicles that a name stands for, with their shares; or why it cannot be used."""
    if name not in own:
        return vehicles.standard_traffic(name) or vehicles.unknown_vehicle(name)
    found = own[name]
    return found if isinstance(found, str) else {name: (found, 1.0)}


def line_named(name: str, lines: Lines) -> InfluenceLine | str:
    if name in lines:
        return lines[name]
    return message(
        "traffic-line-unknown", 'the line "{name}" is in no Influence lines table', name=name
    )


def checked(rows: Rows, spectra: Groups, lines: Lines, own_vehicles: Vehicles) -> SpectrumRows:
    """`spectra` has the rows of each spectrum."""
    way = _ways(rows)
    with rows.computing(way == Way.RANGE):
        label = message("load-label-stress-range", "the stress range")
        ranges = not_negative(rows.stated("ranges"), "stress_range", label)
    start, end = _windows(rows, spectra)
    cycles = _yearly_cycles(rows, start, end)
    lifts = _lifts(rows, spectra, way == Way.LIFT)
    _check_traffic(rows, way, lines, own_vehicles)
    _check_sequences(rows)
    names = (np.array(rows.names(key), object) for key in ("vehicle", "influence_line", "cases"))
    factor = rows.number("stress_factor")
    return SpectrumRows(
        way, ranges, cycles, rows.given("cycles_in_period"), start, end, *lifts, factor, *names
    )


def each_named(rows: Rows, key: str) -> Iterator[tuple[str, BoolArray]]:
    """Each name in a field, with its rows."""
    if rows.given(key).any():
        names = np.array(rows.names(key), object)
        yield from ((str(name), names == name) for name in dict.fromkeys(names.tolist()) if name)


def _ways(rows: Rows) -> IntArray:
    given = np.array([np.any([rows.given(key) for key in keys], axis=0) for keys in _KEYS_OF_WAYS])
    blank = ~given.any(axis=0)
    for key in (key for keys in _KEYS_OF_WAYS for key in keys) if blank.any() else ():
        rows.need(key, blank & rows.has(key))
        blank &= ~rows.has(key)
    rows.need("ranges", blank)
    for way, keys in enumerate(_KEYS_OF_WAYS if given[1:].any() else ()):
        text = message(
            "spectrum-two-ways",
            "a row takes only one of these: a stress range, a crane's load, a vehicle, or cases",
        )
        for key in keys:
            rows.fail(given[:way].any(axis=0) & rows.given(key), key, text)
    return np.asarray(given.argmax(axis=0))


def _windows(rows: Rows, spectra: Groups) -> tuple[FloatArray, FloatArray]:
    """Rows add up where one's time lies within another's. Times that only overlap are refused."""
    start, end = days_of(rows)
    for spectrum in np.flatnonzero(spectra.any(np.isfinite(start) | np.isfinite(end))).tolist():
        own = spectra.rows[spectrum]
        own = own[~rows.failed[own]]
        # A period may end on the day on which the next one starts.
        end[own] -= np.isin(end[own] - 1, start[own]) & (end[own] - 1 > start[own])
        own = own[np.unique([start[own], end[own]], axis=1, return_index=True)[1]]
        if len(own) > MOST_PERIODS:
            rows.fail(own[MOST_PERIODS], "start", too_many_periods())
            continue
        first, last = start[own, None], end[own, None]
        crossing = (first < first.T) & (last > first.T) & (last < last.T)
        for earlier, later in own[np.argwhere(crossing)].tolist():
            rows.fail(later, "start", overlap(rows, earlier))
    return start, end


def _yearly_cycles(rows: Rows, start: FloatArray, end: FloatArray) -> FloatArray:
    in_all = rows.given("cycles_in_period")
    rows.need("cycles_per_year", ~in_all & (rows.has("cycles_per_year") | ~in_all.any()))
    with rows.computing(rows.given("cycles_per_year")):
        label = message("load-label-yearly-cycles", "cycles per year")
        yearly = not_negative(rows.stated("cycles_per_year"), "cycles_per_year", label)
    if not in_all.any():
        return yearly
    rows.need("cycles_in_period", ~rows.given("cycles_per_year") & ~rows.failed)
    rows.fail(
        in_all & rows.given("cycles_per_year"),
        "cycles_in_period",
        message("spectrum-cycles-twice", "give Cycles per year or Cycles in period, not both"),
    )
    rows.fail(
        in_all & ~np.isfinite(end - start),
        "cycles_in_period",
        message("spectrum-cycles-undated", "Cycles in period needs both From and To"),
    )
    with rows.computing(in_all):
        label = message("term-block-count", "a count")
        total = not_negative(rows.stated("cycles_in_period"), "cycles_in_period", label)
        return np.where(in_all, total / dates.years_between(start, end), yearly)


def _lifts(
    rows: Rows, spectra: Groups, is_lift: BoolArray
) -> tuple[FloatArray, FloatArray, FloatArray, FloatArray]:
    """The share of the rated load, Kp, the factor for the records, and the design duty."""
    of_cranes = spectra.members(spectra.any(is_lift))
    for key, needed in (
        ("records", is_lift),
        *((key, of_cranes) for key in ("rated_load", "duty_group", "design_duty")),
    ):
        if (unused := rows.given(key) & ~needed).any():
            text = message(
                "spectrum-not-lifts",
                "{column} is only for lifts, which have a Load share, a Load or a Load class",
                column=rows.reference(key),
            )
            rows.fail(unused, key, text)
    spectrum_factor = np.ones(rows.size)
    if not is_lift.any():
        return spectrum_factor, spectrum_factor, spectrum_factor, np.full(rows.size, np.nan)
    for name, own in each_named(rows, "load_class"):
        spectrum_factor[own] = crane_duty.LOAD_CLASSES.get("".join(name.upper().split()), np.nan)
    rows.fail(
        np.isnan(spectrum_factor),
        "load_class",
        message(
            "duty-class-unknown", "the load class must be Q1, Q2, Q3 or Q4, of ISO 4301-1:1986"
        ),
    )
    return (
        _shares(rows, spectra, is_lift),
        spectrum_factor,
        _records(rows),
        _design_duties(rows, spectra),
    )


def _of_spectrum(rows: Rows, spectra: Groups, key: str, values: FloatArray) -> FloatArray:
    """What may stand in any row of a spectrum, for each of its rows."""
    text = message(
        "spectrum-values-differ",
        "{column} is that of the crane's passport, so a spectrum can have only one",
        column=rows.reference(key),
    )
    least = spectra.spread(spectra.least(values))
    rows.fail(values > least, key, text)
    return least


def _shares(rows: Rows, spectra: Groups, is_lift: BoolArray) -> FloatArray:
    by_load = rows.given("load")
    rows.fail(
        by_load & rows.given("load_share"),
        "load",
        message("spectrum-load-twice", "give Load share or Load, not both"),
    )
    with rows.computing(rows.given("rated_load")):
        label = message("duty-label-rated", "the rated load")
        rated = positive(rows.stated("rated_load"), "rated_load", label)
    rated = _of_spectrum(rows, spectra, "rated_load", np.where(rows.failed, np.nan, rated))
    rows.need("rated_load", by_load & np.isnan(rated) & ~rows.failed)
    shares = np.where(by_load, rows.stated("load") / rated, rows.number("load_share", 1))
    for key in ("load", "load_share"):
        with rows.computing(rows.given(key)):
            crane_duty.doubt_share(crane_duty.checked_share(shares, key), key)
    heaviest = spectra.spread(spectra.greatest(np.where(is_lift, shares, np.nan)))
    with rows.computing(is_lift):
        crane_duty.doubt_heaviest(heaviest, "load")
    return shares


def _records(rows: Rows) -> FloatArray:
    factor = np.ones(rows.size)
    for name, own in each_named(rows, "records"):
        typed = float(name.replace(",", ".")) if re.fullmatch(r"\d+([.,]\d+)?", name) else np.nan
        factor[own] = crane_duty.RECORDS[name][1] if name in crane_duty.RECORDS else typed
    rows.fail(
        ~((factor >= 1) & (factor <= _MOST_RECORDS_FACTOR)),
        "records",
        message(
            "duty-records-unknown",
            "Records must be a factor from 1 to 3, or one of: {records}",
            records=joined((word for word, _ in crane_duty.RECORDS.values()), ", "),
        ),
    )
    return factor


def duties_of_groups(rows: Rows) -> FloatArray:
    """The design duty of each row's group; NaN if it has none that is known."""
    duties = np.full(rows.size, np.nan)
    for name, own in each_named(rows, "duty_group"):
        duties[own] = crane_duty.design_duty(name)
    return duties


def _design_duties(rows: Rows, spectra: Groups) -> FloatArray:
    of_group = duties_of_groups(rows)
    rows.fail(rows.given("duty_group") & np.isnan(of_group), "duty_group", UNKNOWN_GROUP)
    stated = rows.stated("design_duty")
    rows.fail(
        stated < _LEAST_DESIGN_DUTY,
        "design_duty",
        message("duty-design-small", "Design duty is a number of full lifts, 1000 or more"),
    )
    duties = {"duty_group": of_group, "design_duty": stated}
    return floats(np.fmin(*(_of_spectrum(rows, spectra, *each) for each in duties.items())))


def _check_traffic(rows: Rows, way: IntArray, lines: Lines, own_vehicles: Vehicles) -> None:
    for name, own in each_named(rows, "vehicle"):
        if isinstance(cause := traffic_named(name, own_vehicles), str):
            rows.fail(own, "vehicle", cause)
    rows.need("vehicle", rows.given("influence_line") & (way != Way.PASSAGE) & ~rows.failed)
    for i in np.flatnonzero(rows.given("influence_line")).tolist():
        if isinstance(line := line_named(rows.names("influence_line")[i], lines), str):
            rows.fail(i, "influence_line", line)


def _check_sequences(rows: Rows) -> None:
    for sequence, own in each_named(rows, "cases"):
        names = cases_in(sequence)
        if len(set(names)) < 2 or len(names) > MOST_CASES:
            text = message(
                "cases-sequence",
                "write from 2 to {most} cases in the order of one cycle of work, as in "
                "Empty; Full; Back",
                most=MOST_CASES,
            )
            rows.fail(own, "cases", text)
