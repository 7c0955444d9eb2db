"""The ranked tables of the summary, and what each takes from a workbook's results."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from weldlife.numerics import FloatArray
from weldlife_workbooks.results import Assessment, ResultTable


@dataclass(frozen=True)
class Section:
    name: str
    title: str
    source: str
    columns: tuple[str, ...]
    rank: Callable[[ResultTable], FloatArray] | None = None
    """Lower comes first. A row without a rank, which could not be computed, comes before all."""


def risk(nodes: ResultTable) -> FloatArray:
    """Q over the allowed probability."""
    return nodes["Q"] / nodes["Allowed probability"]


def _margin(table: ResultTable) -> FloatArray:
    judged = ~np.isnan(table["Margin"]) | (np.array(table["Status"]) != "ok")
    return np.where(judged, table["Margin"], np.inf)


SECTIONS = (
    Section(
        "Nodes",
        "Nodes by risk",
        "Nodes results",
        ("Node", "Q", "Allowed probability", "Driving joints"),
        lambda nodes: -risk(nodes),
    ),
    Section(
        "Residual stress",
        "Joints under residual stress, by margin",
        "Residual results",
        ("Joint", "Sigma-1D", "Stress amplitude", "Margin"),
        _margin,
    ),
    Section(
        "Defects",
        "Defects by margin",
        "Defects results",
        ("Defect", "Sigma th", "Stress amplitude", "Margin"),
        _margin,
    ),
    Section(
        "Test series",
        "Test series",
        "Tests results",
        ("Series", "Failures", "Run-outs", "Endurance limit", "S lgN", "Best curve"),
    ),
)


def digest(assessment: Assessment) -> dict[str, dict[str, Any]]:
    """A workbook's rows of each section, in a form that JSON can hold."""
    tables = {table.name: table for table in assessment.tables}
    return {
        section.name: {
            column: [table.columns[column][0], table.plain(column)]
            for column in ("Sheet", *section.columns, "Status", "Note")
        }
        for section in SECTIONS
        if (table := tables.get(section.source))
    }
