"""A crane's lifts: how they become the stress cycles of a joint, and how they use up its duty."""

from dataclasses import replace
from datetime import date

import numpy as np

from weldlife.assessment import Assessment, spectrum_rows
from weldlife.assessment.groups import Groups
from weldlife.assessment.phases import phases_of
from weldlife.assessment.remarks import Subject
from weldlife.assessment.rows import Rows
from weldlife.assessment.service_loads import ServiceLoads
from weldlife.assessment.spectrum_rows import SpectrumRows, Way
from weldlife.assessment.structure import Spectrum
from weldlife.messages import message, verbatim
from weldlife.numerics import IntArray, floats
from weldlife.service import crane_duty, dates
from weldlife_workbooks.calculation_sheet.parts import (
    MOST_ROWS,
    MPA,
    OTHERS,
    Chapter,
    Working,
    disagreement,
    left_out,
    listing,
    notation,
)
from weldlife_workbooks.calculation_sheet.years_ahead import work_years_left

_DAYS = message("result-from", "From"), message("result-to", "To")


def _spectrum_of(result: Assessment, row: int) -> SpectrumRows | None:
    """The rows of a joint's spectrum, if some are lifts."""
    structure = result.structure
    assert structure.joints
    spectrum = structure.spectra.get(structure.joints.spectrum[row])
    if not isinstance(spectrum, Spectrum):
        return None
    parts = spectrum_rows.checked(
        Rows(Spectrum.joined([spectrum]), Subject.SPECTRA, []),
        Groups(np.zeros(len(spectrum), np.intp), 1),
        structure.influence_lines,
        structure.vehicles,
    )
    return parts if (parts.way == Way.LIFT).any() else None


def _day(ordinal: float) -> str:
    return verbatim("{day}", day=date.fromordinal(int(ordinal))) if np.isfinite(ordinal) else ""


def work_lifts(work: Working, result: Assessment, row: int) -> None:
    """From each row of lifts to its stress range and its cycles of a year."""
    parts, joints = _spectrum_of(result, row), result.structure.joints
    if parts is None or joints is None:
        return
    parts = parts[parts.way == Way.LIFT]
    rated = float(floats(joints.stress_at_rated_load)[row])
    empty = float(np.nan_to_num(floats(joints.stress_of_empty_trolley)[row]))
    work.given(message("column-stress-at-rated-load", "Stress at rated load"), "σr", rated, MPA)
    what = message("column-stress-of-empty-trolley", "Stress of empty trolley")
    work.given(what, "σe", empty, MPA)
    ranges = empty + parts.share * rated
    share = np.nan_to_num(empty / ranges)
    each = crane_duty.full_range_share(parts.spectrum_factor, share)
    shown = {
        "Cy": parts.cycles_per_year,
        "kr": parts.records,
        "P/Pr": parts.share,
        "Kp": parts.spectrum_factor,
        "Δσ": ranges,
        "e": share,
        "c": each,
        "ny": parts.cycles_per_year * parts.records * each,
    }
    if (parts.stress_factor != 1).any():
        shown[message("column-stress-factor", "Stress factor")] = parts.stress_factor
    lines = [
        [_day(parts.start[n]), _day(parts.end[n] - 1), *(values[n] for values in shown.values())]
        for n in range(min(len(ranges), MOST_ROWS))
    ]
    part = work.begin(
        message("calc-lifts-title", "From lifts to cycles"),
        message(
            "calc-lifts-rule",
            "Cy is the lifts of a year, and P/Pr their share of the rated load. The range is "
            "Δσ = σe + σr·P/Pr. In a load class, P is the heaviest load, and one lift counts as "
            "c = (e + (1 − e)·Kp^(1/3))³ cycles of that range, with e = σe/Δσ. The cycles of a "
            "year are ny = Cy·kr·c. The factor kr for the records holds only for past lifts.",
        ),
        name="lifts",
    )
    part.grids.append(listing([*_DAYS, *shown], lines))
    part.remarks += left_out(len(lines), len(ranges))


def duty_chapter(result: Assessment, crane: int) -> Chapter:
    duties, joints, inputs = result.duties, result.joints, result.structure.joints
    assert duties and joints and inputs and joints.load.service
    row, service, today = int(duties.row[crane]), joints.load.service, result.on.toordinal()
    if result.treatments:  # they do nothing for a crane as a whole
        kept = [each for each in service.scalings if each is not result.treatments.changes]
        service = replace(service, scalings=kept)
    parts, periods, now = _spectrum_of(result, row), service.periods, joints.lives.elapsed
    assert parts
    phases, acted = phases_of(parts, today), service.acted(now)
    harm = (parts.way == Way.LIFT) * parts.spectrum_factor * parts.share**3
    sums: dict[tuple[int, float], list[float]] = {}
    yearly = growth = 0.0
    for period in periods.of_rows(np.array([row])).tolist():
        start, end = max(periods.start[period], -service.age[row]), periods.end[period]
        first, after = np.round(service.day[row] + np.array([start, end]) * dates.DAYS_IN_YEAR)
        # The sets of a row's blocks are numbered in the order of the phases.
        phase = np.searchsorted(_sets_of(service, row), periods.blocks[period])
        stress, pace = float(periods.stress[period]), periods.growth[period]
        if start <= now[row] + 1e-5 < end:
            grown = np.exp(pace * (now[row] - periods.start[period])) if pace else 1
            yearly = phases.cycles[phase] @ harm * stress**3 * periods.cycles[period] * grown
            growth = float(np.expm1(pace))
        for n in np.flatnonzero(phases.cycles[phase] * harm * (acted[period] > 1e-9)).tolist():
            line = sums.setdefault((n, stress), [first, 0, 0, 0])
            line[1] = np.fmin(after - 1, today) if np.isfinite(service.day[row]) else np.nan
            line[2] += parts.cycles_per_year[n] * acted[period]
            line[3] += phases.cycles[phase, n] * acted[period] * harm[n] * stress**3
    lines: list[list[str | float]] = [
        [
            *(_day(first), _day(last), parts.cycles_per_year[n], lifts / parts.cycles_per_year[n]),
            *(lifts, full / (lifts * harm[n] * stress**3), parts.share[n] * stress),
            *(parts.spectrum_factor[n], full),
        ]
        for (n, stress), (first, last, lifts, full) in sums.items()
    ]
    full_lifts = [line[3] for line in sums.values()]
    if rest := full_lifts[MOST_ROWS:]:
        lines[MOST_ROWS:] = [[OTHERS, *[""] * 7, sum(rest)]]

    work = Working()
    part = work.begin(
        "",
        message(
            "calc-duty-rule",
            "The duty counts lifts of the rated load that do the same damage. C = Cy·τ is the "
            "lifts of a period of τ years, kr the factor for their records, P/Pr their share of "
            "the rated load, and Kp the factor of their load class. τ and P/Pr include the "
            "factors of any Periods table.",
        ),
        name="duty",
    )
    header = [*_DAYS, "Cy", "τ", "C", "kr", "P/Pr", "Kp", notation("C·kr·Kp·(P/Pr)³")]
    part.grids.append(listing(header, lines))
    work.given(message("calc-duty-used", "Used duty: the sum"), "U", sum(full_lifts))
    design, what = float(duties.design[crane]), message("result-design-duty", "Design duty")
    for group in (name for name, duty in crane_duty.GROUPS.items() if duty == design):
        what = message("calc-duty-of-group", "Design duty of the group {group}", group=group)
    work.given(what, "Ud", design)
    what = message("result-used-share", "Used share")
    work.step(what, "η", "{U}/{Ud}", duties.used_share[crane])
    part.remarks += disagreement(sum(full_lifts), duties.full_lifts[crane])
    check = duties.check[np.array([crane])]
    work_years_left(work, ("U", "Ud", "u"), float(yearly), growth, check, result.on)
    title = message("calc-chapter-duty", "The crane's duty: {name}", name=inputs.spectrum[row])
    return Chapter("duty", title, work.parts)


def _sets_of(service: ServiceLoads, row: int) -> IntArray:
    return np.unique(service.periods.blocks[service.periods.of_rows(np.array([row]))])
