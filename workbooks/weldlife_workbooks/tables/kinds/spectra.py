"""The Spectra table: its columns and its results."""

from weldlife.messages import message
from weldlife_workbooks import results
from weldlife_workbooks.results import ResultColumn, ResultKind
from weldlife_workbooks.results import columns as shared
from weldlife_workbooks.tables.columns import (
    CYCLES_PER_YEAR,
    SPECTRUM,
    STRESS_FACTOR,
    STRESS_RANGE,
)
from weldlife_workbooks.tables.declaration import TableKind, column
from weldlife_workbooks.tables.kinds import factors
from weldlife_workbooks.tables.units import CYCLES

SPECTRUM_RESULTS = ResultKind(
    "Spectra results",
    message("sheet-spectra-results", "Spectra results"),
    shared.of_rows(
        ResultColumn("Spectrum", message("result-spectrum", "Spectrum")),
        ResultColumn("Blocks", message("result-blocks", "Blocks"), results.WHOLE),
        ResultColumn(
            "Cycles per year", message("result-cycles-per-year", "Cycles per year"), results.CYCLES
        ),
        ResultColumn(
            "Highest range", message("result-highest-range", "Highest range"), results.MPA
        ),
        later=(shared.FACTORS,),
    ),
)

SPECTRA = TableKind(
    "Spectra",
    "One row for each block of a year's load spectrum.",
    (
        SPECTRUM,
        STRESS_RANGE,
        CYCLES_PER_YEAR,
        STRESS_FACTOR.described("Multiplies the block's range; 1 if blank"),
        *factors.FURTHER,
        column(
            "shape",
            message("column-weibull-shape", "Weibull shape"),
            "Makes the row a Weibull distribution, whose Stress range is exceeded once in "
            "Reference cycles",
            aliases="shape parameter|Weibull shape parameter|Weibull h|параметр формы",
        ),
        column(
            "reference_cycles",
            message("column-reference-cycles", "Reference cycles"),
            "For a Weibull row, such as 1e8; Cycles per year if blank",
            CYCLES,
            "n0",
        ),
    ),
    (("spectrum",), ("stress_range",), ("cycles_per_year",)),
    results=(SPECTRUM_RESULTS,),
    lends="spectrum",
    assessment="weldlife_workbooks.assessment.spectra:assess_in",
    title=message("table-spectra", "Spectra"),
    yields_titles=True,
)
