"""The results and the charts of the measured cracks."""

from datetime import date

import numpy as np

from weldlife.assessment.growth import Growth
from weldlife.cracks.forecast import Forecast
from weldlife.cracks.geometry import GEOMETRIES
from weldlife.messages import message
from weldlife.service import dates
from weldlife_workbooks import results
from weldlife_workbooks.assessment import factors
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.results import Assessment, Chart, Trace
from weldlife_workbooks.tables.kinds.measurements import GROWTH_RESULTS

_POINTS = 25


def written(growth: Growth, groups: Groups, on: date, warn_days: int) -> Assessment:
    found, cracks, check = growth.forecast, growth.cracks, growth.check
    _tell_rows_notes(groups, ~growth.assessed & ~growth.closed)

    def sizes(name: str, depth_and_half_length: np.ndarray) -> dict[str, np.ndarray]:
        depth, half_length = map(growth.of_all, depth_and_half_length)
        return {
            f"{name}depth".capitalize(): np.where(cracks.has_depth, depth, np.nan),
            f"{name}length".capitalize(): np.where(cracks.has_length, 2 * half_length, np.nan),
        }

    next_day, days_left = growth.next_inspection.due_day, growth.next_inspection.days_left(on)
    kinds = np.array([each.keyword for each in GEOMETRIES], object)[cracks.geometry]
    values = {
        "Crack": groups.names,
        "Remaining years": growth.of_all(found.remaining_years),
        "Safe years": growth.safe_years,
        "Next inspection": dates.as_dates(next_day),
        "Days left": np.where(np.isnan(next_day), np.nan, days_left),
        "Due": dates.urgency(days_left, warn_days),
        **sizes("critical ", found.critical),
        "Limited by": list(growth.limited_by),
        "Kind": np.where(groups.among(growth.tried), kinds, "").tolist(),
        "Last measured": dates.as_dates(growth.last_day),
        **sizes("", found.size),
        "Years by growth": growth.of_all(found.years_by_growth),
        "Years by load": growth.of_all(found.years_by_load),
        "Required years": growth.required_years,
        "Exceeds": results.truths(check.exceeds, check.judged),
        **factors.result_columns(growth.factors),
    }
    some = np.flatnonzero(growth.assessed)
    urgent = some[np.lexsort((days_left[some], ~check.exceeds[some]))][: results.CHARTS_PER_TABLE]
    paths = zip(urgent.tolist(), growth.paths(urgent), strict=True)
    charts = [_chart(growth, crack, *path) for crack, path in paths]
    return Assessment([groups.by_group(GROWTH_RESULTS, values, check.status)], charts, dated=True)


def _tell_rows_notes(groups: Groups, failed: np.ndarray) -> None:
    """Lead each crack's note with what its rows say. One that has failed keeps only the causes."""
    table, noting = groups.table, groups.noting
    failed = failed | groups.any(table.failed)
    own, noting.causes = noting.causes, []
    for crack, gap in groups.losses("crack").items():
        groups.cause(crack, "" if failed[crack] else gap)
    shown = (table.failed | ~groups.members(failed)) & (groups.index < groups.size)
    for i, note in enumerate(table.notes()):
        if shown[i]:
            groups.cause(groups.index[i], note)
    noting.causes += own
    noting.others = [(rows[~failed[rows]], text) for rows, text in noting.others]


def _chart(given: Growth, crack: int, found: Forecast, n: int) -> Chart:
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
        message("measured-chart-title", "Growth of the crack {name}", name=given.names[crack]),
        message("measured-heading-date", "Date"),
        message("measured-axis-length", "Length, mm")
        if tip
        else message("measured-axis-depth", "Depth, mm"),
        traces,
        dated=True,
        band=(1, 2),
    )
