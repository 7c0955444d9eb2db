"""From each kind of input table to its result tables."""

from pkgutil import resolve_name
from typing import TYPE_CHECKING

from weldlife_workbooks.assessment.context import Context
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.results import Assessment

if TYPE_CHECKING:
    from weldlife_workbooks.tables.reading import Reading

__all__ = ["Settings", "assess"]


def assess(reading: "Reading", settings: Settings) -> Assessment:
    context = Context(reading, settings)
    parts = [resolve_name(kind.assessment)(context) for kind in reading.tables if kind.assessment]
    return Assessment(
        [table for part in parts for table in part.tables],
        [chart for part in parts for chart in part.charts],
        any(part.dated for part in parts),
    )
