"""The Residual table: each joint's limit amplitude under its residual stress."""

import numpy as np

from weldlife import residual
from weldlife.messages import message
from weldlife.released import keep_names
from weldlife.validity import Findings
from weldlife_workbooks import results
from weldlife_workbooks.assessment.context import Context
from weldlife_workbooks.assessment.rows import by_row, margin
from weldlife_workbooks.results import Assessment, Chart, Trace
from weldlife_workbooks.tables import kinds
from weldlife_workbooks.tables.kinds.residual import RESIDUAL_RESULTS
from weldlife_workbooks.tables.table import Table

keep_names(__name__)

_STEEL = ("sigma_1", "residual_stress", "ultimate_strength", "yield_strength")


def assess_in(context: Context) -> Assessment:
    return assess(context.reading.tables[kinds.RESIDUAL])


def assess(table: Table) -> Assessment:
    sigma_1, residual_stress, ultimate, yield_ = (table.number(key) for key in _STEEL)
    mean = table.number("mean_stress", 0)
    with table.computing():
        limit = residual.limit_amplitude(sigma_1, residual_stress, ultimate, yield_, mean)
        floor = residual.minimum_amplitude(sigma_1, ultimate, yield_)
    table.note(
        mean != 0,
        message("residual-at-mean", "Sigma-1D is the limit amplitude σaД at the row's mean stress"),
    )
    ratio = table.result(margin(table, limit))
    columns = {
        "Joint": table.names("joint"),
        "Sigma-1": sigma_1,
        "Residual stress": residual_stress,
        "Mean stress": mean,
        "Sigma a min": table.result(floor),
        "Sigma-1D": table.result(limit),
        "Stress amplitude": table.number("stress_amplitude"),
        "Margin": ratio,
    }
    worst = np.lexsort((limit / np.where(table.failed, np.nan, sigma_1), ratio))
    shown = worst[~table.failed[worst]][: results.CHARTS_PER_TABLE].tolist()
    return Assessment(
        [by_row(RESIDUAL_RESULTS, table, columns, ratio < 1, judged=~np.isnan(ratio))],
        [_diagram(table, i, floor[i], mean[i]) for i in shown],
    )


def _diagram(table: Table, i: int, floor: float, mean: float) -> Chart:
    sigma_1, residual_stress, ultimate, yield_ = (table.number(key)[i] for key in _STEEL)
    end = yield_ - floor
    means = np.array([0, np.clip(end - residual_stress, 0, end), end])
    with Findings():
        limits = residual.limit_amplitude(
            sigma_1, [[0], [residual_stress]], ultimate, yield_, means
        )
    traces = [
        Trace.of(message("chart-with-residual", "with residual stress"), "line", means, limits[1]),
        Trace.of(message("chart-without-residual", "without"), "dashes", means, limits[0]),
        Trace.of(
            message("chart-acting", "acting"), "dots", mean, table.number("stress_amplitude")[i]
        ),
    ]
    return Chart(
        "Residual stress",
        table.names("joint")[i],
        message("chart-mean-stress", "Mean stress, MPa"),
        message("chart-amplitude", "Amplitude, MPa"),
        traces,
    )
