"""The result tables and charts of the Cracks table."""

from datetime import date

import numpy as np

from weldlife.assessment.found_cracks import CrackLives
from weldlife.cracks import load
from weldlife.messages import joined, message
from weldlife.service import dates
from weldlife_workbooks import results
from weldlife_workbooks.assessment import factors
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.assessment.rows import by_check, due_columns
from weldlife_workbooks.results import Assessment, Chart, Trace
from weldlife_workbooks.tables.kinds.cracks import CRACK_RESULTS, LOAD_RESULTS

_LISTED = 6
_LOAD_KEYS = (
    "Stress range",
    "Cycles",
    "Stress range low",
    "Stress range high",
    "Cycles low",
    "Cycles high",
    "Amplitude",
    "Misfit",
)
"""In the order of the fields of `Load`."""
_LIFE_KEYS = (
    "Remaining cycles",
    "Remaining cycles low",
    "Remaining years",
    "Remaining years low",
    "Life when new",
)
"""In the order of `Outlook.figures`."""


def written(
    found: CrackLives, groups: Groups, kinds: list[str], on: date, warn_days: int
) -> Assessment:
    table, crossings = groups.table, [""] * groups.size
    charts: list[Chart] = []
    for group, inference in found.inferences.items():
        names = [table.names("crack")[i] for i in inference.rows.tolist()]
        crossings[group] = _listed(names, inference.crossings)
        if inference.curves and len(charts) < results.CHARTS_PER_TABLE:
            charts.append(_chart(groups.names[group], names, inference.curves, inference.crossings))
    loads = {
        "Structure": groups.names,
        **dict(zip(_LOAD_KEYS, found.loads, strict=True)),
        "Crossings": crossings,
    }
    cracks = {
        "Structure": table.names("structure"),
        "Crack": table.names("crack"),
        "Kind": kinds,
        "Depth": table.number("depth"),
        **dict(zip(_LIFE_KEYS, found.lives, strict=True)),
        "Scatter factor": found.scatter_factor,
        "Safe years": found.safe_years,
        "Required years": found.required_years,
        "Limited by": found.limited_by,
        "Counted from": dates.as_dates(groups.spread(found.day)),
        **due_columns(found.life_left, on, warn_days),
        **factors.result_columns(found.factors),
    }
    tables = [
        groups.by_group(LOAD_RESULTS, loads, found.load_check.status),
        by_check(CRACK_RESULTS, table, cracks, found.check),
    ]
    return Assessment(tables, charts, dated=not np.isnan(found.day).all())


def _listed(cracks: list[str], crossings: list[load.Crossing]) -> str:
    """The first few crossings, by the names of their cracks."""
    if not crossings:
        return message("crack-no-crossings", "none")
    texts: list[str] = [
        message(
            "crack-crossing",
            "{first} × {second}: {stress:.1f} MPa",
            first=cracks[c.first],
            second=cracks[c.second],
            stress=c.stress_range,
        )
        for c in crossings[:_LISTED]
    ]
    if len(crossings) > _LISTED:
        texts.append("…")
    return joined(texts)


def _chart(
    name: str, cracks: list[str], curves: load.Curves, crossings: list[load.Crossing]
) -> Chart:
    near = [crossing.stress_range for crossing in crossings] or [2 * curves.stress[0]]
    stress = np.geomspace(max(0.6 * min(near), 1.02 * curves.stress[0]), 1.4 * max(near), 40)
    places = np.minimum(np.searchsorted(curves.stress, stress), len(curves.stress) - 1)
    traces = [
        Trace.of(cracks[number], "line", curves.stress[places], np.exp(curve[places]))
        for number, curve in zip(
            curves.numbers.tolist()[: _LISTED - 1], curves.measured, strict=False
        )
    ]
    shown = crossings[: 3 * _LISTED]
    traces.append(
        Trace.of(
            message("crack-chart-crossing", "crossing"),
            "rings",
            [c.stress_range for c in shown],
            [c.cycles for c in shown],
        )
    )
    return Chart(
        "Residual life",
        name,
        message("crack-chart-stress", "Stress range, MPa"),
        message("crack-heading-cycles", "Cycles"),
        traces,
        log_y=True,
    )
