"""The Defects table: its columns and its results."""

from weldlife.messages import message
from weldlife_workbooks import results
from weldlife_workbooks.results import ResultColumn, ResultKind, Section
from weldlife_workbooks.results import columns as shared
from weldlife_workbooks.tables.columns import (
    AMPLITUDE,
    SIGMA_1,
)
from weldlife_workbooks.tables.declaration import Content, TableKind, column
from weldlife_workbooks.tables.kinds import margins
from weldlife_workbooks.tables.units import INTENSITY, LENGTH

DEFECT_RESULTS = ResultKind(
    "Defects results",
    message("sheet-defects-results", "Defects results"),
    shared.of_rows(
        ResultColumn("Defect", message("result-defect", "Defect")),
        ResultColumn("Radius", message("result-radius", "Radius"), results.MM),
        margins.SIGMA_1,
        ResultColumn("Sigma th", message("result-sigma-th", "Sigma th"), results.MPA),
        ResultColumn("Kf", message("result-kf", "Kf"), results.FACTOR),
        ResultColumn(
            "Threshold crack", message("result-threshold-crack", "Threshold crack"), results.MM
        ),
        *margins.COLUMNS,
    ),
    Section(
        "Defects",
        message("section-defects", "Defects by margin"),
        "Defects results",
        ("Defect", "Sigma th", "Stress amplitude", "Margin", "Exceeds"),
        margins.rank,
        sheet=message("summary-defects", "Defects"),
        place=60,
        named_by=("Defect",),
        watched=("Margin",),
        action=margins.action,
    ),
)

DEFECTS = TableKind(
    "Defects",
    "One row for each hole or pore.",
    (
        column(
            "defect",
            message("column-defect", "Defect"),
            "Name of the defect",
            aliases="defect id|№ дефекта",
            content=Content.NAME,
        ),
        column(
            "radius",
            message("column-radius", "Radius"),
            "Radius",
            LENGTH,
            "R|Ra|defect radius|радиус дефекта",
            doubt_near_miss=False,
        ),
        column(
            "diameter",
            message("column-diameter", "Diameter"),
            "In place of Radius",
            LENGTH,
            "d|Ø|defect diameter|диаметр дефекта",
            doubt_near_miss=False,
        ),
        SIGMA_1,
        column(
            "kth",
            message("column-kth", "Kth"),
            "Threshold K at R = −1, for the crack length",
            INTENSITY,
        ),
        AMPLITUDE,
    ),
    (("defect",), ("radius", "diameter"), ("sigma_1",)),
    results=(DEFECT_RESULTS,),
    assessment="weldlife_workbooks.assessment.defects:assess_in",
    title=message("table-defects", "Defects"),
)
