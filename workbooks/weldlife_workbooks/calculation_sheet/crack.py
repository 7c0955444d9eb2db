"""The governing measured crack: its pace, and its years as a short sum."""

from collections.abc import Callable
from datetime import date

import numpy as np

from weldlife.assessment.growth import YEARS_RUN_SHORT, Growth, steady_forecast
from weldlife.cracks import paths
from weldlife.cracks.forecast import INSPECTED_AT
from weldlife.cracks.material import PARIS_C, PARIS_M, Material
from weldlife.cracks.measured import Cracks, Readings, YearlyLoad
from weldlife.cracks.pace import Pace, measured_pace, present_size
from weldlife.messages import joined, message, verbatim
from weldlife.numerics import FloatArray, floats
from weldlife.service import dates
from weldlife_workbooks.calculation_sheet.factors import factor_steps
from weldlife_workbooks.calculation_sheet.parts import (
    MM,
    MOST_ROWS,
    YEARS,
    Chapter,
    Worked,
    Working,
    digits,
    disagreement,
    figure,
    listing,
    notation,
    operand,
)
from weldlife_workbooks.results import ResultTable, columns
from weldlife_workbooks.tables.table import Table

_BANDS = 10
_LEAST_SHARE = 0.1
"""Of a measured size: the least that it can have been."""
Rate = Callable[[FloatArray], FloatArray]
"""From K under 1 MPa to the growth of a year, mm."""


def governing_crack(given: Growth, table: Table, results: ResultTable) -> Worked | None:
    """The crack that the summary ranks first. None if no crack has a forecast."""
    assert results.kind and results.kind.section and results.kind.section.rank
    rank = np.where(
        np.isnan(results["Remaining years"]), np.nan, results.kind.section.rank(results)
    )
    if np.isnan(rank).all():
        return None
    n = int(np.nanargmin(rank))
    crack, material, load = given.cracks[[n]], given.materials[n], given.loads[n]
    (found, readings), at = steady_forecast(given, np.array([n]), keep=True), 0
    changes = given.clock is not None and bool(given.clock.changes[n])
    slope = material.paris_m or PARIS_M
    pace, tip = measured_pace(crack, readings, floats([slope])), int(not crack.has_depth[0])

    work = Working()
    work.begin(
        "",
        message(
            "calc-crack-why",
            "The crack {name} is the most urgent. Kind: {kind}. Its life is limited by: {limit}. "
            "Years count from the last measurement, on {day}.",
            name=results["Crack"][n],
            kind=_word(results, "Kind", n),
            limit=_word(results, "Limited by", n),
            day=date.fromordinal(int(found.last_day[at])),
        ),
        message(
            "calc-crack-symbols",
            "x is the depth of the crack, or the half-length of a through crack. K1 = "
            "Y·√(π·x/1000) is the stress intensity factor under 1 MPa, in MPa·√m. The program "
            "gives Y, the shape of the growing crack and its last size: see the methods.",
        ),
    )
    if changes:
        work.parts[-1].texts.append(
            message(
                "calc-crack-steady",
                "Its load changes. So times here are in years of its heaviest load to come, in "
                "proportion to Σ n·Δσ^m, and are turned into calendar years at the end.",
            )
        )
    work.given(message("calc-crack-size", "Present size"), "x", found.size[tip, at], MM)
    work.given(message("calc-crack-tolerance", "Tolerance of x"), "δ", crack.margin[tip, 0], MM)
    if given.factors.of_row(n):
        factor_steps(work, given.factors, n)
        work.parts[-1].remarks.append(
            message("calc-crack-factored", "The stress ranges of the load are multiplied by k.")
        )
    if np.isnan(pace.best[0, 0]):
        by_load = _by_load(work, material, load)
        rates = by_load, by_load
    else:
        _pace(work, crack, readings, pace, slope)
        rates = (
            (lambda k: pace.best[tip, 0] * k**slope),
            (lambda k: pace.fastest[tip, 0] * k**slope),
        )
    scatter = float(crack.scatter_factor[0])
    best, low = found.steps[:, :, at], found.safe_steps[:, :, at] * [1, 1, scatter]
    work.begin(message("calc-crack-best", "Growth from the measured size"), name="growth")
    _growth(work, crack, best, rates[0], "T1")
    work.begin(message("calc-crack-low", "Growth from x + δ, at the fastest pace"), name="growth")
    _growth(work, crack, low, rates[1], "T2")

    part, safe = work.begin(message("result-safe-years", "Safe years")), float(found.safe_years[at])
    work.given(message("calc-scatter", "Scatter factor"), "s", scatter)
    work.step(part.title, "Ts", "min({T1}; {T2})/{s}", safe, YEARS)
    half, next_day = INSPECTED_AT * safe, int(given.next_inspection.due_day[n])
    interval = f"{digits(INSPECTED_AT)}·{{Ts}}"
    if changes and given.clock:
        safe, half = np.maximum(given.clock[n].when([safe, half]), 0).tolist()
        by_calendar = message("calc-crack-calendar", "Ts in calendar years")
        work.given(by_calendar, "Tc", safe, YEARS)
        by_calendar = message("calc-crack-half-calendar", "Half of Ts in calendar years")
        work.given(by_calendar, "Th", half, YEARS)
        interval = "{Th}"
    required = results["Required years"][n]
    work.given(message("result-required-years", "Required years"), "[T]", required, YEARS)
    longest = float(crack.longest_interval[0])
    work.step(
        message(
            "calc-crack-interval",
            "Time to the next inspection, on {day}",
            day=date.fromordinal(next_day),
        ),
        "Ti",
        f"min({interval}; {digits(longest)})",
        min(half, longest),
        YEARS,
    )
    part.remarks += disagreement(safe, results["Safe years"][n])
    statement = message(
        "calc-crack-statement",
        "Governing crack {name}: safe years {safe}, required {required}; next inspection by {day}. "
        "Status: {status}.",
        name=results["Crack"][n],
        safe=figure(results["Safe years"][n], 3),
        required=figure(required),
        day=date.fromordinal(next_day),
        status=columns.STATUS.words[results["Status"][n]],
    )
    if given.check.exceeds[n] and not given.next_inspection.exceeds[n] and safe >= required:
        cause = message("calc-crack-exceeds", "It exceeds: {cause}.", cause=YEARS_RUN_SHORT)
        statement = joined([statement, cause], " ")
    places = {(table.sheet_names[i], int(table.row_numbers[i])) for i in given.groups.rows[n]}
    title = message("calc-chapter-crack", "The governing measured crack, worked through")
    work.parts[0].texts.insert(1, statement)
    return Worked(Chapter("crack", title, work.parts), places)


def _word(results: ResultTable, key: str, n: int) -> str:
    return results.declared(key).words.get(results[key][n], results[key][n])


def _pace(work: Working, crack: Cracks, readings: Readings, pace: Pace, slope: float) -> None:
    """From the first measurement to the last, as `measured_pace` does it."""
    work.begin(
        message("calc-pace", "Pace from the measurements"),
        message(
            "calc-pace-rule",
            "The crack grows by v = P·K1^m in a year, so no load is needed. Km is the mean K1 over "
            "the measured growth: Δx/Km^m = ∫dx/K1^m.",
        ),
    )
    tip, first = int(not crack.has_depth[0]), readings[readings.day == readings.day.min()]
    size, last_day = present_size(crack, readings), readings.day.max()
    earliest = floats([[np.fmax.reduce(first.depth)], [np.fmax.reduce(first.length) / 2]])
    then = np.where([crack.has_depth, crack.has_length], earliest, size)
    years = float(dates.years_between(first.day[0], last_day))
    work.given(message("calc-slope", "Slope of the growth law"), "m", slope)
    work.given(message("calc-first-size", "Size at the first measurement"), "x0", then[tip, 0], MM)
    span = message(
        "calc-span",
        "Time from {first} to {last}",
        first=date.fromordinal(int(first.day[0])),
        last=date.fromordinal(int(last_day)),
    )
    work.step(span, "Δτ", f"{digits(last_day - first.day[0])}/365.25", years, YEARS)
    least = np.maximum(then - crack.margin, _LEAST_SHARE * then)
    start = np.maximum(np.minimum(then, size - crack.margin), least)
    path = paths.path_back(crack.sites, size, start, crack.has_depth, floats([slope]))
    integral = paths.exposure(crack.sites, path, floats([slope]))[tip, 0]
    grown = size[tip, 0] - start[tip, 0]
    work.step(
        message("calc-grown", "Growth, taken as at least the tolerance"),
        "Δx",
        "{x} − max(min({x0}; {x} − {δ}); {x0} − {δ}; 0.1·{x0})",
        grown,
        MM,
    )
    mean_k = (grown / integral) ** (1 / slope)
    work.given(message("calc-mean-k", "Mean K1, from the program"), "Km", mean_k)
    as_measured = integral / years
    what = message("calc-pace-best", "Pace, as measured")
    work.step(what, "P1", "{Δx}/({Km}^{m}·{Δτ})", as_measured)

    def k_at(shape: FloatArray, change: float) -> float:
        scale = np.where([crack.has_depth, crack.has_length], 1 + change / shape[tip], 1)
        return float(crack.sites.unit_intensity(*shape * scale)[tip, 0])

    before, after = start[tip, 0] - least[tip, 0], crack.margin[tip, 0]
    k_before, k_after = k_at(path[-1], -before / 2), k_at(size, after / 2)
    work.given(message("calc-k-before", "K1 just below the first size"), "Ka", k_before)
    work.given(message("calc-k-after", "K1 just above the present size"), "Kb", k_after)
    fastest = as_measured + (before / k_before**slope + after / k_after**slope) / years
    work.step(
        message("calc-pace-fastest", "Fastest pace within the tolerance"),
        "P2",
        f"{{P1}} + ({digits(before)}/{{Ka}}^{{m}} + {{δ}}/{{Kb}}^{{m}})/{{Δτ}}",
        fastest,
    )
    in_use = message("calc-pace-later", "The program's pace, from all measurements, which is used")
    for symbol, worked, used in (("P1", as_measured, pace.best), ("P2", fastest, pace.fastest)):
        if not np.isclose(worked, used[tip, 0], rtol=2e-3):
            work.given(in_use, symbol, used[tip, 0])


def _by_load(work: Working, material: Material, load: YearlyLoad | None) -> Rate:
    if load is None:  # only a crack that is at its limit already needs none
        return np.zeros_like
    part = work.begin(
        message("calc-crack-load", "Pace from the load"),
        message(
            "calc-crack-load-rule",
            "The growth of a year is v = Σ n·da/dN over these blocks, with ΔK = K1·Δσ. Nothing "
            "grows up to ΔK = {threshold} MPa·√m. Above it, da/dN = {law} mm.",
            threshold=figure(material.threshold_range),
            law=notation(_law(material)),
        ),
        name="load",
    )
    header = [
        verbatim("Δσ, {unit}", unit=message("unit-mpa", "MPa")),
        message("calc-head-yearly", "n, cycles per year"),
    ]
    highest = np.argsort(-load.ranges, kind="stable")[:MOST_ROWS]
    part.grids.append(listing(header, zip(load.ranges[highest], load.cycles[highest], strict=True)))
    if len(highest) < len(load.ranges):
        part.remarks.append(
            message(
                "calc-blocks-left-out",
                "The {shown} highest of {total} blocks are shown. All of them count.",
                shown=len(highest),
                total=len(load.ranges),
            )
        )
    return lambda k: (material.rate(k[:, None] * load.ranges) * load.cycles).sum(axis=1)


def _law(material: Material) -> str:
    threshold = digits(material.threshold_range)
    if law := material.named_law:
        stages = [f"{operand(a)}·(31.623·ΔK)^{digits(m)}" for a, m in law.stages]
        return stages[0] if len(stages) == 1 else f"min({'; '.join(stages)})"
    if material.zeta is not None and material.alpha is not None:
        ratio = f"(ΔK² − {threshold}²)/({digits(material.critical_range)}² − ΔK²)"
        return f"1000·{operand(material.zeta)}·({ratio})^{digits(material.alpha)}"
    m = digits(material.paris_m or PARIS_M)
    return f"1000·{operand(material.paris_c or PARIS_C)}·(ΔK^{m} − {threshold}^{m})"


def _growth(work: Working, crack: Cracks, steps: FloatArray, rate: Rate, symbol: str) -> None:
    """`steps` has a row of depth, half-length and years for each step of the program."""
    part, tip, years = work.parts[-1], int(not crack.has_depth[0]), float(steps[-1, 2])
    used = message("calc-years-used", "Years to the limit, by the program's finer steps")
    if not 0 < years < np.inf or steps[-1, tip] <= steps[0, tip]:
        work.given(used, symbol, years, YEARS)
        return
    # Each band takes an equal share of the program's steps, so it is narrow where growth is slow.
    numbers = np.arange(len(steps))
    edges = np.unique(np.interp(np.linspace(0, numbers[-1], _BANDS + 1), numbers, steps[:, tip]))
    x = (edges[:-1] + edges[1:]) / 2
    size = [np.interp(x, steps[:, tip], steps[:, n]) for n in (0, 1)]
    k = crack.sites[np.zeros(len(x), np.intp)].unit_intensity(*size)[tip]
    each = np.diff(edges) / rate(k)
    shown: dict[str, FloatArray] = {
        message("calc-head-x-from", "x from, mm"): edges[:-1],
        message("calc-head-x-to", "to, mm"): edges[1:],
        message("calc-head-x-middle", "Middle x, mm"): x,
    }
    if crack.has_depth[0] and crack.has_length[0]:
        shown[message("measured-axis-length", "Length, mm")] = 2 * size[1]
    shown |= {
        "Y": k / np.sqrt(np.pi * x / 1000),
        "K1": k,
        message("calc-head-rate", "v, mm per year"): rate(k),
        message("calc-head-years", "Δx/v, years"): each,
    }
    part.grids.append(listing(list(shown), zip(*shown.values(), strict=True)))
    work.given(message("calc-years-sum", "Sum of these bands"), "ΣT", each.sum(), YEARS)
    work.given(used, symbol, years, YEARS)
    part.remarks.append(
        message(
            "calc-bands-differ",
            "The program uses finer bands, so this short sum is a check and not the result. The "
            "two differ by {difference:.1f} %.",
            difference=100 * abs(each.sum() / years - 1),
        )
    )
