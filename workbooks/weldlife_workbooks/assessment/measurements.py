"""The Measurements table: the years that each measured crack has left, and its next inspection."""

from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from weldlife.cracks import verdict
from weldlife.cracks.forecast import Forecast, forecast
from weldlife.cracks.geometry import GEOMETRIES
from weldlife.cracks.mixed import Mixture
from weldlife.cracks.pace import present_size
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray, IntArray
from weldlife.service import dates
from weldlife.validity import Findings
from weldlife_workbooks import results
from weldlife_workbooks.assessment.context import Context
from weldlife_workbooks.assessment.found_cracks import Assessed
from weldlife_workbooks.assessment.measured_cracks import MeasuredCracks
from weldlife_workbooks.assessment.spectra import spectra_of
from weldlife_workbooks.results import Assessment, Chart, Trace
from weldlife_workbooks.tables.kinds.cracks import MATERIALS
from weldlife_workbooks.tables.kinds.measurements import GROWTH_RESULTS, MEASUREMENTS

_POINTS = 25


def assess_in(context: Context) -> Assessment:
    return context.once(_assess)[0]


def assessed_cracks(context: Context) -> list[Assessed]:
    return context.once(_assess)[1] if MEASUREMENTS in context.reading.tables else []


def _assess(context: Context) -> tuple[Assessment, list[Assessed]]:
    tables, today = context.reading.tables, context.settings.day.toordinal()
    given = MeasuredCracks(tables[MEASUREMENTS], tables.get(MATERIALS), context.once(spectra_of)[1])
    closed = given.repaired <= today
    # A run for a past day puts no date in the future.
    given.check(max(today, date.today().toordinal()), closed)
    groups, some = given.groups, np.flatnonzero(~given.failed & ~closed)
    for crack in np.flatnonzero(closed).tolist():
        day = date.fromordinal(int(given.repaired[crack]))
        groups.note(
            crack, message("measured-repaired", "repaired on {day}, so it is not assessed", day=day)
        )
    with given.computing(some):
        found = _forecast(given, some)
    values = _figures(given, some, found)
    unsure = _tell_rows_notes(given)
    _judge_failed_depths(given, values)
    safe, next_day = values["Safe years"], values["Next inspection"]
    days_left = np.where(safe == 0, np.fmin(next_day - today, -1), next_day - today)
    exceeds = (safe < given.required_years) | (safe == 0) | (days_left < 0)
    values |= {
        "Next inspection": dates.as_dates(next_day),
        "Days left": np.where(np.isnan(next_day), np.nan, days_left),
        "Due": dates.urgency(days_left, context.settings.warn_days),
        "Exceeds": results.truths(exceeds, ~given.failed & ~closed),
    }
    error = groups.total(given.table.failed & ~given.table.uncertain) > 0
    status = results.statuses(error, unsure, exceeds)
    urgent = some[np.lexsort((days_left[some], ~exceeds[some]))][: results.CHARTS_PER_TABLE]
    table = groups.by_group(GROWTH_RESULTS, values, status)
    assessed = [
        Assessed(groups.names[crack], given.nodes[crack], given.joints[crack], day, status[crack])
        for crack, day in zip(some.tolist(), found.last_day.tolist(), strict=True)
    ]
    return Assessment([table], _charts(given, urgent), dated=True), assessed


def _forecast(given: MeasuredCracks, some: IntArray, keep: bool = False) -> Forecast:
    number = np.full(given.groups.size, -1)
    number[some] = np.arange(len(some))
    readings = replace(given.readings, crack=number[given.readings.crack])
    return forecast(
        given.cracks[some],
        readings[readings.crack >= 0],
        [given.materials[i] for i in some.tolist()],
        [given.loads[i] for i in some.tolist()],
        keep,
    )


def _figures(given: MeasuredCracks, some: IntArray, found: Forecast) -> dict[str, Any]:
    cracks, count = given.cracks, given.groups.size

    def of_all(values: FloatArray, shown: BoolArray | bool = True) -> FloatArray:
        every = np.full(count, np.nan)
        every[some] = values
        return np.where(shown & ~given.failed, every, np.nan)

    limits = dict(zip(some.tolist(), found.limited_by, strict=True))
    return {
        "Crack": given.groups.names,
        "Remaining years": of_all(found.remaining_years),
        "Safe years": of_all(found.safe_years),
        "Next inspection": of_all(found.next_day),
        "Critical depth": of_all(found.critical[0], cracks.has_depth),
        "Critical length": of_all(2 * found.critical[1], cracks.has_length),
        "Limited by": [limits.get(crack, "") for crack in range(count)],
        "Kind": [
            GEOMETRIES[n].keyword if i in limits else ""
            for i, n in enumerate(cracks.geometry.tolist())
        ],
        "Last measured": dates.as_dates(of_all(found.last_day)),
        "Depth": of_all(found.size[0], cracks.has_depth),
        "Length": of_all(2 * found.size[1], cracks.has_length),
        "Years by growth": of_all(found.years_by_growth),
        "Years by load": of_all(found.years_by_load),
        "Required years": given.required_years,
        **given.factors.result_columns(),
    }


def _judge_failed_depths(given: MeasuredCracks, values: dict[str, Any]) -> None:
    """A depth can be past its limit in a crack that cannot be computed."""
    cracks = given.cracks
    depth = np.where(
        given.failed & cracks.has_depth, present_size(cracks, given.readings)[0], np.nan
    )
    passed = verdict.limit_passed(
        Mixture(cracks.geometry), depth, cracks.tolerance, cracks.thickness, cracks.limit_depth
    )
    for crack in np.flatnonzero(passed != "").tolist():
        limit = str(passed[crack])
        values["Safe years"][crack], values["Limited by"][crack] = 0, limit
        given.groups.note(crack, verdict.LIMIT_PASSED[limit])


def _tell_rows_notes(given: MeasuredCracks) -> BoolArray:
    """Lead each crack's note with what its rows say. Gives the cracks that are in doubt."""
    groups, notes = given.groups, given.table.notes()
    lost = groups.losses("crack")
    failed = given.failed
    for crack, rows in enumerate(groups.rows):
        if failed[crack]:
            groups.forget_notes(crack)
            rows = rows[given.table.failed[rows]]
        else:
            groups.cause(crack, lost.get(crack, ""))
        for i in rows.tolist():
            groups.cause(crack, notes[i])
    return groups.among(lost) | (groups.total(given.table.doubted) > 0)


def _charts(given: MeasuredCracks, some: IntArray) -> list[Chart]:
    with Findings():
        found = _forecast(given, some, keep=True)
    return [_chart(given, crack, found, n) for n, crack in enumerate(some.tolist())]


def _chart(given: MeasuredCracks, crack: int, found: Forecast, n: int) -> Chart:
    tip = int(not given.cracks.has_depth[crack])
    own = given.readings[given.readings.crack == crack]
    lines = [found.line(n, tip, safe) for safe in (False, True)]
    best, safe = (
        [values[np.unique(np.linspace(0, len(values) - 1, _POINTS).astype(int))] for values in line]
        for line in lines
    )
    traces = [
        Trace.of_days(
            message("measured-trace-measured", "Measured"),
            "dots",
            own.day,
            (own.depth, own.length)[tip],
        ),
        Trace.of_days(message("measured-trace-forecast", "Forecast"), "line", *best),
        Trace.of_days(message("measured-trace-safe", "Safe bound"), "dashes", *safe),
    ]
    if np.isfinite(found.remaining_years[n]):
        limit = found.end[tip, n] * (1 + tip) if found.remaining_years[n] else np.nan
        traces.append(
            Trace.of_days(
                message("measured-trace-limit", "Limit"),
                "line",
                [own.day.min(), best[0][-1]],
                limit,
            )
        )
    traces.append(
        Trace.of_days(
            message("result-next-inspection", "Next inspection"),
            "rings",
            found.next_day[n],
            np.interp(found.next_day[n], *lines[0]),
        )
    )
    return Chart(
        "Growth",
        message(
            "measured-chart-title", "Growth of the crack {name}", name=given.groups.names[crack]
        ),
        message("measured-heading-date", "Date"),
        message("measured-axis-length", "Length, mm")
        if tip
        else message("measured-axis-depth", "Depth, mm"),
        traces,
        dated=True,
        band=(1, 2),
    )
