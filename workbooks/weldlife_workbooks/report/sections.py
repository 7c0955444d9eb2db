"""The ranked tables of the summary, and what each takes from a workbook's results."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from weldlife.numerics import FloatArray
from weldlife.service.dates import DAYS_IN_YEAR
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
    """Q over the allowed probability; today's Q, where the node has a date."""
    today = nodes["Q today"] if "Q today" in nodes.columns else nodes["Q"]
    return np.where(np.isnan(today), nodes["Q"], today) / nodes["Allowed probability"]


def _margin(table: ResultTable) -> FloatArray:
    judged = ~np.isnan(table["Margin"]) | (np.array(table["Status"]) != "ok")
    return np.where(judged, table["Margin"], np.inf)


def _shortest_life(cracks: ResultTable) -> FloatArray:
    """Cracks whose years are unknown follow the others, by their cycles, unless they have none."""
    years, cycles = cracks["Safe years"], cracks["Remaining cycles low"]
    return np.where(cycles == 0, 0, np.where(np.isnan(years), 1e6 + cycles, np.minimum(years, 1e6)))


def _due(plan: ResultTable) -> FloatArray:
    """By date. A node without one counts its years from today, here for the order alone."""
    return np.where(
        np.isnan(plan["Days left"]), DAYS_IN_YEAR * plan["Years left"], plan["Days left"]
    )


SECTIONS = (
    Section(
        "Nodes",
        "Nodes by risk",
        "Nodes results",
        ("Node", "Q", "Q today", "Allowed probability", "Driving joints", "Exceeds"),
        lambda nodes: -risk(nodes),
    ),
    Section(
        "Inspection plan",
        "Inspection plan",
        "Plan results",
        (
            "Node",
            "Due date",
            "Days left",
            "Due",
            "Years left",
            "Q",
            "Horizon",
            "Q at horizon",
            "Repair first",
            "Years gained",
            "Exceeds",
        ),
        _due,
    ),
    Section(
        "Residual life",
        "Cracks by their safe years",
        "Cracks results",
        (
            "Structure",
            "Crack",
            "Safe years",
            "Remaining years low",
            "Remaining years",
            "Required years",
            "Remaining cycles low",
            "Limited by",
            "Exceeds",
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
        ("Joint", "Sigma-1D", "Stress amplitude", "Margin", "Exceeds"),
        _margin,
    ),
    Section(
        "Defects",
        "Defects by margin",
        "Defects results",
        ("Defect", "Sigma th", "Stress amplitude", "Margin", "Exceeds"),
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
