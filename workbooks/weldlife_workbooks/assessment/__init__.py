"""From each kind of input table to its result tables."""

from weldlife_workbooks.assessment import cracks, defects, joints, residual, spectra, tests
from weldlife_workbooks.results import Assessment
from weldlife_workbooks.settings import Settings
from weldlife_workbooks.tables import kinds
from weldlife_workbooks.tables.reading import Reading


def assess(reading: Reading, settings: Settings) -> Assessment:
    tables = reading.tables
    parts = []
    listed, named = spectra.assess(tables[kinds.SPECTRA]) if kinds.SPECTRA in tables else (None, {})
    if kinds.JOINTS in tables:
        parts.append(joints.assess(tables[kinds.JOINTS], settings, named, reading.labelled))
    if listed is not None:
        parts.append(Assessment([listed]))
    for kind, module in (
        (kinds.RESIDUAL, residual),
        (kinds.TESTS, tests),
        (kinds.DEFECTS, defects),
    ):
        if kind in tables:
            parts.append(module.assess(tables[kind]))
    if kinds.CRACKS in tables:
        parts.append(cracks.assess(tables[kinds.CRACKS], tables.get(kinds.MATERIALS)))
    return Assessment(
        [table for part in parts for table in part.tables],
        [chart for part in parts for chart in part.charts],
        any(part.dated for part in parts),
    )
