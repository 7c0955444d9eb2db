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
from weldlife_workbooks.tables.declaration import Content, TableKind, column
from weldlife_workbooks.tables.kinds import duty, factors, history, traffic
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
    "One row for each block of a load spectrum, or for a kind of lift, vehicle or cycle of work.",
    (
        SPECTRUM,
        STRESS_RANGE,
        CYCLES_PER_YEAR.described(
            "Cycles, lifts, passages or sequences in a year",
            aliases=f"{CYCLES_PER_YEAR.aliases}|lifts per year|lorries per year|trains per year|"
            "vehicles per year|passages per year|подъёмов в год|проездов в год|поездов в год",
        ),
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
        history.START.described(
            "The first day of the row's load; from new if blank. A year alone is 1 January"
        ),
        history.END.described(
            "Its last day. A year alone is 31 December. If every row has ended, the last load "
            "goes on"
        ),
        column(
            "cycles_in_period",
            message("column-cycles-in-period", "Cycles in period"),
            "All cycles between From and To, as a counter shows them, in place of Cycles per year",
            CYCLES,
            "lifts in period|total lifts|total cycles|подъёмов за период|всего подъёмов",
            doubt_near_miss=False,
            sought_in_titles=False,
            only_without="cycles_per_year",
        ),
        column(
            "cycles_per_day",
            message("column-cycles-per-day", "Cycles per day"),
            "In place of Cycles per year. It counts for all 365.25 days of a year",
            CYCLES,
            "lifts per day|lorries per day|trains per day|vehicles per day|passages per day|ADTT|"
            "подъёмов в сутки|поездов в сутки|проездов в сутки|автомобилей в сутки",
            doubt_near_miss=False,
            sought_in_titles=False,
            only_without="cycles_per_year",
        ),
        *duty.COLUMNS,
        traffic.VEHICLE.described(
            "Makes the row [a passage](loads.md#traffic) of FLM4 long, FLM4 medium, FLM4 local, "
            "FLM4-1 to FLM4-5, FLM3, train 1 to train 12, or a name in a Vehicles table",
            only_without="stress_range",
            doubt_near_miss=False,
        ),
        history.INFLUENCE_LINE.described(
            "A name in an Influence lines table; that of each joint if blank"
        ),
        column(
            "cases",
            message("column-cases", "Cases"),
            "Makes the row [a sequence of load cases](loads.md#load-cases): Empty; Full; Back",
            aliases="load cases|sequence|sequence of cases|последовательность загружений",
            content=Content.NAME,
            only_without="stress_range",
            doubt_near_miss=False,
        ),
    ),
    (
        ("spectrum",),
        ("stress_range", "load_share", "load", "load_class", "vehicle", "cases"),
        ("cycles_per_year", "cycles_in_period", "cycles_per_day"),
    ),
    results=(SPECTRUM_RESULTS,),
    lends="spectrum",
    assessment="weldlife_workbooks.assessment.spectra:assess_in",
    title=message("table-spectra", "Spectra"),
    yields_titles=True,
)
