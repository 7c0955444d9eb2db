"""The Defects table: the threshold stress of each hole or pore."""

import numpy as np

from weldlife import defects
from weldlife.messages import message
from weldlife.released import keep_names
from weldlife_workbooks.assessment.context import Context
from weldlife_workbooks.assessment.rows import by_row, margin
from weldlife_workbooks.results import Assessment
from weldlife_workbooks.tables import kinds
from weldlife_workbooks.tables.kinds.defects import DEFECT_RESULTS
from weldlife_workbooks.tables.table import Table

keep_names(__name__)


def assess_in(context: Context) -> Assessment:
    return assess(context.reading.tables[kinds.DEFECTS])


def assess(table: Table) -> Assessment:
    by_radius, halved = table.given("radius"), table.number("diameter") / 2
    for key in ("radius", "diameter"):
        table.need(key, ~by_radius & ~table.given("diameter") & table.has(key) & ~table.failed)
    radius = np.where(by_radius, table.number("radius"), halved)
    table.fail(
        np.abs(radius - halved) > 0.01 * np.abs(radius),
        "diameter",
        message("defect-diameter-conflict", "the diameter is not twice the radius"),
    )
    table.fail(
        halved < 0,
        "diameter",
        message("defect-diameter-negative", "the diameter must be zero or more"),
    )
    sigma_1 = table.number("sigma_1")
    for rows, size in ((by_radius, "radius"), (~by_radius, "diameter")):
        with table.computing(rows, {"radius": size}):
            kf = defects.notch_factor(sigma_1, radius)
        with table.computing(rows & table.given("kth"), {"radius": size}):
            length = defects.threshold_crack_length(sigma_1, radius, table.number("kth"))
    ratio = table.result(margin(table, sigma_1 / kf))
    columns = {
        "Defect": table.names("defect"),
        "Radius": radius,
        "Sigma-1": sigma_1,
        "Sigma th": table.result(sigma_1 / kf),
        "Kf": table.result(kf),
        "Threshold crack": table.result(length),
        "Stress amplitude": table.number("stress_amplitude"),
        "Margin": ratio,
    }
    return Assessment([by_row(DEFECT_RESULTS, table, columns, ratio < 1, judged=~np.isnan(ratio))])
