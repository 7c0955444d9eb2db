"""The ranked tables of the summary, and what each takes from a workbook's results."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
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
    """Lower comes first. A row without a rank, which could not be computed, comes last."""


def risk(nodes: ResultTable) -> FloatArray:
    """Q over the allowed probability."""
    return nodes["Q"] / nodes["Allowed probability"]


def _margin(table: ResultTable) -> FloatArray:
    judged = ~np.isnan(table["Margin"]) | (np.array(table["Status"]) != "ok")
    return np.where(judged, table["Margin"], np.inf)


def _shortest_life(cracks: ResultTable) -> FloatArray:
    """Cracks whose years are unknown follow the others, by their cycles, unless they have none."""
    years, cycles = cracks["Remaining years low"], cracks["Remaining cycles low"]
    return np.where(cycles == 0, 0, np.where(np.isnan(years), 1e6 + cycles, np.minimum(years, 1e6)))


def _due(plan: ResultTable) -> FloatArray:
    """By date. A node without one counts its years from today, here for the order alone."""
    today = date.today().toordinal()
    days = [day.toordinal() if day else np.nan for day in plan["Due date"]]
    return np.where(np.isnan(days), today + 365.25 * plan["Years left"], days)


SECTIONS = (
    Section(
        "Nodes",
        "Nodes by risk",
        "Nodes results",
        ("Node", "Q", "Allowed probability", "Driving joints"),
        lambda nodes: -risk(nodes),
    ),
    Section(
        "Inspection plan",
        "Inspection plan",
        "Plan results",
        (
            "Node",
            "Due date",
            "Years left",
            "Q",
            "Horizon",
            "Q at horizon",
            "Repair first",
            "Years gained",
        ),
        _due,
    ),
    Section(
        "Residual life",
        "Cracks by the low end of their residual life",
        "Cracks results",
        (
            "Structure",
            "Crack",
            "Remaining years low",
            "Remaining years",
            "Required years",
            "Remaining cycles low",
            "Limited by",
        ),
        _shortest_life,
    ),
    Section(
        "Loads",
        "Loads found from cracks",
        "Loads results",
        ("Structure", "Stress range", "Stress range low", "Stress range high", "Cycles"),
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
