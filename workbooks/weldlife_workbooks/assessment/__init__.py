"""From each kind of input table to its result tables.

Joints, logs and cracks are read into `weldlife.assessment`, which decides, and are written from its
results. The other kinds are assessed here.
"""

from pkgutil import resolve_name
from typing import TYPE_CHECKING

from weldlife.released import keep_names
from weldlife_workbooks.assessment.context import Context
from weldlife_workbooks.assessment.families import Families, Sisters
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.results import Assessment

if TYPE_CHECKING:
    from weldlife_workbooks.tables.reading import Reading

__all__ = ["Settings", "assess"]

keep_names(__name__)


def assess(reading: "Reading", settings: Settings, sisters: Sisters | None = None) -> Assessment:
    """`sisters` is what a run knows of other workbooks. Without it, this one stands alone."""
    return assess_with_families(reading, settings, sisters)[0]


def assess_with_families(
    reading: "Reading", settings: Settings, sisters: Sisters | None = None
) -> tuple[Assessment, Families]:
    # A run over unchanged workbooks needs the settings alone, and must start quickly.
    from weldlife_workbooks.assessment import families, read, spectra, write

    context = Context(reading, settings.on_fixed_day())
    _, named = context.once(spectra.spectra_of)
    given = read.read(
        reading.tables, named, reading.labelled, sisters, context.once(spectra.traffic_in)
    )
    was_read = families.is_whole(reading)
    decided = write.assessed(given, context.settings)
    engine = next((part.engine for part in decided.values()), None)
    parts = [
        decided[kind] if kind in decided else resolve_name(kind.assessment)(context)
        for kind in reading.tables
        if kind in decided or kind.assessment
    ]
    assessed = Assessment(
        [table for part in parts for table in part.tables],
        [chart for part in parts for chart in part.charts],
        any(part.dated for part in parts),
        engine,
    )
    return assessed, families.found(given.families, engine, was_read)
