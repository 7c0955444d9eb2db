"""The Measurements table: found cracks, measured on known days."""

from datetime import date

import numpy as np

from weldlife.assessment.growth import YEARS_RUN_SHORT
from weldlife.cracks.limits import LIMIT_WORDS
from weldlife.messages import Message, message
from weldlife.numerics import FloatArray
from weldlife.service import dates
from weldlife_udfs.functions.cracks import KINDS
from weldlife_workbooks import results
from weldlife_workbooks.results import ResultColumn, ResultKind, ResultTable, Section, Urgency
from weldlife_workbooks.results import columns as shared
from weldlife_workbooks.results.tables import Row
from weldlife_workbooks.tables.columns import CYCLES_PER_YEAR, SPECTRUM, STRESS_FACTOR, STRESS_RANGE
from weldlife_workbooks.tables.declaration import Column, Content, TableKind, column
from weldlife_workbooks.tables.kinds import factors
from weldlife_workbooks.tables.kinds.cracks import CRACKS, MATERIALS
from weldlife_workbooks.tables.kinds.inspections import INSPECTIONS
from weldlife_workbooks.tables.kinds.joints import JOINTS
from weldlife_workbooks.tables.reports import Report
from weldlife_workbooks.tables.units import LENGTH, STRESS, YEARS

_FAR = 1e6


def _as_in(kind: TableKind, key: str, about: str = "") -> Column:
    own = kind.by_key[key]
    return own.described(about) if about else own


def _soonest(cracks: ResultTable) -> FloatArray:
    """Those that exceed come first; then by the day of the next inspection."""
    exceeds = np.array([bool(value) for value in cracks["Exceeds"]], bool)
    return np.where(exceeds, np.fmin(cracks["Safe years"], _FAR) - 2 * _FAR, cracks["Days left"])


def _action(crack: Row) -> tuple[Urgency, Message]:
    safe, required = crack["Safe years"], crack["Required years"]
    if not safe:
        return Urgency.CRACK, message(
            "action-crack-at-limit", "the crack may have reached its limit"
        )
    day = date.fromisoformat(crack["Next inspection"])
    if safe < required:
        return Urgency.CRACK, message(
            "measured-action-short",
            "Safe years is {safe:.3g}, below the required {required:.3g}; the next "
            "inspection is due on {day}",
            safe=safe,
            required=required,
            day=day,
        )
    if crack["Due"] == dates.OVERDUE:
        return Urgency.CRACK, message(
            "measured-action-overdue", "the crack was to be measured again by {day}", day=day
        )
    if crack["Exceeds"]:
        return Urgency.CRACK, YEARS_RUN_SHORT
    return Urgency.SOON, message(
        "measured-action-soon", "measure the crack again by {day}", day=day
    )


GROWTH_RESULTS = ResultKind(
    "Growth results",
    message("sheet-growth-results", "Growth results"),
    shared.of_rows(
        ResultColumn("Crack", message("result-crack", "Crack")),
        ResultColumn(
            "Remaining years",
            message("result-remaining-years", "Remaining years"),
            results.FINE_YEARS,
        ),
        ResultColumn("Safe years", message("result-safe-years", "Safe years"), results.FINE_YEARS),
        ResultColumn(
            "Next inspection", message("result-next-inspection", "Next inspection"), results.DATE
        ),
        shared.DAYS_LEFT,
        shared.DUE,
        ResultColumn(
            "Critical depth", message("result-critical-depth", "Critical depth"), results.MM
        ),
        ResultColumn("Limited by", message("result-limited-by", "Limited by"), words=LIMIT_WORDS),
        ResultColumn(
            "Critical length", message("result-critical-length", "Critical length"), results.MM
        ),
        ResultColumn("Kind", message("result-kind", "Kind"), words=KINDS.words),
        ResultColumn(
            "Last measured", message("result-last-measured", "Last measured"), results.DATE
        ),
        ResultColumn("Depth", message("result-depth", "Depth"), results.MM),
        ResultColumn("Length", message("result-length", "Length"), results.MM),
        ResultColumn(
            "Years by growth",
            message("result-years-by-growth", "Years by growth"),
            results.FINE_YEARS,
        ),
        ResultColumn(
            "Years by load", message("result-years-by-load", "Years by load"), results.FINE_YEARS
        ),
        ResultColumn(
            "Required years", message("result-required-years", "Required years"), results.FINE_YEARS
        ),
        shared.EXCEEDS,
        later=factors.RESULTS,
    ),
    Section(
        "Growth",
        message("section-growth", "Measured cracks and their next inspections"),
        "Growth results",
        (
            "Crack",
            "Remaining years",
            "Safe years",
            "Next inspection",
            "Days left",
            "Due",
            "Critical depth",
            "Limited by",
            "Required years",
            "Exceeds",
        ),
        _soonest,
        sheet=message("summary-growth", "Growth"),
        place=5,
        named_by=("Crack",),
        watched=("Next inspection", "Safe years"),
        action=_action,
        due_date="Next inspection",
    ),
)

MEASUREMENTS = TableKind(
    "Measurements",
    "One row for each measurement of a found crack. What holds for a crack may stand in any one "
    "of its rows.",
    (
        _as_in(CRACKS, "crack"),
        column(
            "date",
            message("column-date", "Date"),
            "Of the measurement",
            aliases="measurement date|date of measurement|date measured|measured on|"
            "inspection date|date of inspection|дата измерения|дата замера|дата осмотра|"
            "дата контроля|дата обследования",
            content=Content.DATE,
        ),
        _as_in(CRACKS, "depth", "Half-height if embedded. Not for a `through` crack"),
        column(
            "length",
            message("column-length", "Length"),
            "From tip to tip; needed on the last day. Not for an `edge` crack",
            LENGTH,
            "2c|crack length|surface length|measured length|длина трещины|протяжённость|"
            "протяженность|измеренная длина",
        ),
        _as_in(CRACKS, "thickness", "Of the plate; for an `edge` crack, along its path"),
        _as_in(
            CRACKS,
            "kind",
            "toe, surface, edge, through or embedded. If blank: toe, or through in a table "
            "without Depth",
        ),
        _as_in(CRACKS, "structure", "Tells apart cracks that have the same name"),
        _as_in(
            JOINTS, "node", "The crack takes this node's load and factors, unless it gives its own"
        ),
        _as_in(JOINTS, "joint", "Of that node. Without it, the most loaded one is taken"),
        INSPECTIONS.by_key["sheet"].described(
            INSPECTIONS.by_key["sheet"].about, aliases="", doubt_near_miss=False
        ),
        column(
            "repaired",
            message("column-repaired-on", "Repaired on"),
            "Closes the crack: its measurements stay, and it has no next inspection",
            aliases="repair date|date repaired|date of repair",
            content=Content.DATE,
        ),
        _as_in(CRACKS, "bending_share"),
        _as_in(CRACKS, "attachment_length"),
        _as_in(CRACKS, "width"),
        STRESS_RANGE.described("Membrane plus bending. A crack with only one date needs a load"),
        CYCLES_PER_YEAR,
        SPECTRUM.described("In place of Stress range and Cycles per year"),
        STRESS_FACTOR.described(
            "Multiplies the spectrum or the stress range, and may raise Max stress; 1 if blank"
        ),
        *factors.FURTHER,
        _as_in(CRACKS, "environment"),
        column(
            "max_stress",
            message("column-max-stress", "Max stress"),
            "Greatest stress, with the dead load, for the check of fracture",
            STRESS,
            "maximum stress|peak stress|σmax|максимальное напряжение",
        ),
        *(
            _as_in(MATERIALS, key)
            for key in ("toughness", "charpy", "yield_strength", "ultimate_strength")
        ),
        _as_in(JOINTS, "stress_relieved", "Yes if heat treatment has relieved the residual stress"),
        _as_in(CRACKS, "tolerance", "Of Depth, or of a through crack's Length; 0.1 if blank"),
        _as_in(CRACKS, "limit_depth"),
        column(
            "limit_length",
            message("column-limit-length", "Limit length"),
            "At which life ends, from tip to tip",
            LENGTH,
            "допустимая длина",
        ),
        _as_in(
            CRACKS,
            "required_years",
            "A crack with fewer Safe years left on the day of the run `exceeds`; 1 if blank",
        ),
        _as_in(
            CRACKS,
            "material",
            "A row of the Materials table, or a growth law's name; the simple law in air if blank",
        ),
        _as_in(
            CRACKS,
            "scatter_factor",
            "Safe years are the shortest years within the tolerance, over this; 2 if blank",
        ),
        column(
            "longest_interval",
            message("column-longest-interval", "Longest interval"),
            "Between inspections; 2 if blank",
            YEARS,
            "maximum interval|max interval|максимальный интервал|интервал между осмотрами",
        ),
    ),
    (("crack",), ("date",), ("depth", "length"), ("thickness",)),
    may_be_blank=("thickness",),
    results=(GROWTH_RESULTS,),
    minds=frozenset({Report.REPAIR, Report.ENVIRONMENT}),
    reports_cracks=True,
    title=message("table-measurements", "Measurements"),
)
