"""The result tables and charts of the Cracks table."""

import numpy as np

from weldlife.cracks import load
from weldlife.messages import joined, message
from weldlife.numerics import BoolArray
from weldlife_workbooks import results
from weldlife_workbooks.assessment import factors
from weldlife_workbooks.assessment.crack_dates import Calendar
from weldlife_workbooks.assessment.factors import Factors
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.assessment.rows import by_row
from weldlife_workbooks.results import Chart, ResultTable, Trace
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


class Found:
    """Filled in structure by structure. NaN stands for what could not be found."""

    def __init__(self, structures: int, cracks: int) -> None:
        self.loads = np.full((len(_LOAD_KEYS), structures), np.nan)
        self.crossings = [""] * structures
        self.lives = np.full((len(_LIFE_KEYS), cracks), np.nan)
        self.limited_by = [""] * cracks
        self.safe = np.full(cracks, np.nan)
        self.required = np.full(cracks, np.nan)
        self.scatter = np.full(cracks, np.nan)
        self.exceeds = np.zeros(cracks, bool)
        self.charts: list[Chart] = []


def of_structures(groups: Groups, found: Found, in_doubt: BoolArray) -> ResultTable:
    loads = dict(zip(_LOAD_KEYS, found.loads, strict=True))
    unsolved, unbounded = np.isnan(loads["Stress range"]), np.isinf(loads["Stress range high"])
    status = results.statuses(unsolved & ~in_doubt, in_doubt | unbounded, False)
    values = {"Structure": groups.names, **loads, "Crossings": found.crossings}
    return groups.by_group(LOAD_RESULTS, values, status)


def of_cracks(
    groups: Groups,
    found: Found,
    kinds: list[str],
    in_doubt: BoolArray,
    calendar: Calendar,
    on_stress: Factors | None = None,
) -> ResultTable:
    table = groups.table
    figures = dict(zip(_LIFE_KEYS, found.lives, strict=True))
    unsolved, judged = np.isnan(figures["Remaining cycles"]), ~np.isnan(found.safe)
    doubted = groups.members(in_doubt)
    table.cause(
        unsolved,
        message("crack-load-unknown", "the structure's load is not known: see Loads results"),
    )
    table.cause(
        doubted & ~unsolved & ~table.doubted,
        message(
            "crack-structure-in-doubt",
            "a row of the structure is in doubt or was not computed: see Loads results",
        ),
    )
    unclear_date = calendar.note_dates(np.isfinite(found.safe) & (found.safe > 0))
    values = {
        "Structure": table.names("structure"),
        "Crack": table.names("crack"),
        "Kind": kinds,
        "Depth": table.number("depth"),
        **figures,
        "Scatter factor": found.scatter,
        "Safe years": found.safe,
        "Required years": found.required,
        "Limited by": found.limited_by,
        **calendar.columns(found.safe),
        **(on_stress or factors.read(table)).result_columns(),
    }
    incomplete = unsolved | doubted | unclear_date | ~judged
    return by_row(CRACK_RESULTS, table, values, found.exceeds, incomplete, judged)


def listed(cracks: list[str], crossings: list[load.Crossing]) -> str:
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


def chart(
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
