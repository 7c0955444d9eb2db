"""From each kind of input table to its result tables."""

from weldlife_workbooks.assessment import defects, joints, residual, tests
from weldlife_workbooks.results import Assessment
from weldlife_workbooks.settings import Settings
from weldlife_workbooks.tables import kinds
from weldlife_workbooks.tables.table import Reading


def assess(reading: Reading, settings: Settings) -> Assessment:
    tables = reading.tables
    parts = []
    if kinds.JOINTS in tables:
        parts.append(joints.assess(tables[kinds.JOINTS], settings))
    for kind, module in (
        (kinds.RESIDUAL, residual),
        (kinds.TESTS, tests),
        (kinds.DEFECTS, defects),
    ):
        if kind in tables:
            parts.append(module.assess(tables[kind]))
    return Assessment(
        [table for part in parts for table in part.tables],
        [chart for part in parts for chart in part.charts],
    )
