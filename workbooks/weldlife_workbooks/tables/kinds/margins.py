"""What the results with a margin of amplitude share."""

import numpy as np

from weldlife.messages import Message, message
from weldlife.numerics import FloatArray
from weldlife_workbooks import results
from weldlife_workbooks.results import ResultColumn, ResultTable, Urgency
from weldlife_workbooks.results import columns as shared
from weldlife_workbooks.results.tables import Row

SIGMA_1 = ResultColumn("Sigma-1", message("result-sigma-1", "Sigma-1"), results.MPA)
COLUMNS = (
    ResultColumn(
        "Stress amplitude", message("result-stress-amplitude", "Stress amplitude"), results.MPA
    ),
    ResultColumn("Margin", message("result-margin", "Margin"), results.MARGIN),
    shared.EXCEEDS,
)


def rank(table: ResultTable) -> FloatArray:
    """A row that has no limit follows those that have one."""
    judged = ~np.isnan(table["Margin"]) | (np.array(table["Status"]) != results.OK)
    return np.where(judged, table["Margin"], np.inf)


def action(row: Row) -> tuple[Urgency, Message]:
    return Urgency.MARGIN, message(
        "action-margin", "the margin is {margin:.2f}, below 1", margin=row["Margin"]
    )
