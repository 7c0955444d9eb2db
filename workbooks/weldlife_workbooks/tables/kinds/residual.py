"""The Residual table: its columns and its results."""

from weldlife.messages import message
from weldlife_workbooks import results
from weldlife_workbooks.results import ResultColumn, ResultKind, Section
from weldlife_workbooks.results import columns as shared
from weldlife_workbooks.tables.columns import (
    AMPLITUDE,
    JOINT,
    SIGMA_1,
    YIELD,
)
from weldlife_workbooks.tables.declaration import TableKind, column
from weldlife_workbooks.tables.kinds import margins
from weldlife_workbooks.tables.units import STRESS

RESIDUAL_RESULTS = ResultKind(
    "Residual results",
    message("sheet-residual-results", "Residual results"),
    shared.of_rows(
        ResultColumn("Joint", message("result-joint", "Joint")),
        margins.SIGMA_1,
        ResultColumn(
            "Residual stress", message("result-residual-stress", "Residual stress"), results.MPA
        ),
        ResultColumn("Mean stress", message("result-mean-stress", "Mean stress"), results.MPA),
        ResultColumn("Sigma a min", message("result-sigma-a-min", "Sigma a min"), results.MPA),
        ResultColumn("Sigma-1D", message("result-sigma-1d", "Sigma-1D"), results.MPA),
        *margins.COLUMNS,
    ),
    Section(
        "Residual stress",
        message("section-residual-stress", "Joints under residual stress, by margin"),
        "Residual results",
        ("Joint", "Sigma-1D", "Stress amplitude", "Margin", "Exceeds"),
        margins.rank,
        sheet=message("summary-residual-stress", "Residual stress"),
        place=50,
        named_by=("Joint",),
        watched=("Margin",),
        action=margins.action,
    ),
)

RESIDUAL = TableKind(
    "Residual",
    "One row for each joint with residual stress.",
    (
        JOINT,
        SIGMA_1,
        column(
            "ultimate_strength",
            message("column-ultimate-strength", "Ultimate strength"),
            "σв",
            STRESS,
            "σв|σu|бв|sigma b|sigma u|Rm|UTS|fu|ultimate|tensile strength|"
            "ultimate tensile strength|временное сопротивление",
        ),
        YIELD,
        column(
            "residual_stress",
            message("column-residual-stress", "Residual stress"),
            "Steady residual stress",
            STRESS,
            "σост|σres|sigma res|residual|остаточные напряжения",
        ),
        column(
            "mean_stress",
            message("column-mean-stress", "Mean stress"),
            "Mean stress of the load cycle; 0 if blank",
            STRESS,
            "σm|σср|sigma m|среднее напряжение цикла|средние напряжения|static stress|"
            "статическое напряжение",
        ),
        AMPLITUDE,
    ),
    (("joint",), ("sigma_1",), ("ultimate_strength",), ("yield_strength",), ("residual_stress",)),
    results=(RESIDUAL_RESULTS,),
    assessment="weldlife_workbooks.assessment.residual:assess_in",
    title=message("table-residual", "Residual"),
)
