"""The Cracks and Materials tables."""

from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from weldlife.cracks.lives import LIMIT_WORDS
from weldlife.cracks.material import LAW_LABEL
from weldlife.messages import Message, message
from weldlife.numerics import FloatArray
from weldlife.released import keep_names
from weldlife.service import dates
from weldlife_udfs import materials
from weldlife_udfs.functions.cracks import KINDS
from weldlife_workbooks import results
from weldlife_workbooks.results import ResultColumn, ResultKind, ResultTable, Section, Urgency
from weldlife_workbooks.results import columns as shared
from weldlife_workbooks.results.tables import Row
from weldlife_workbooks.tables.certificates import GRADE_NAMES, IMPACT_TOUGHNESS
from weldlife_workbooks.tables.columns import (
    REQUIRED_YEARS,
    STRESS_FACTOR,
    STRESS_RANGE,
    THICKNESS,
    YEARS_IN_SERVICE,
)
from weldlife_workbooks.tables.declaration import Column, Content, TableKind, column
from weldlife_workbooks.tables.kinds import factors
from weldlife_workbooks.tables.reports import Report
from weldlife_workbooks.tables.units import (
    FRACTION,
    INTENSITY,
    KGF,
    LENGTH,
    NUMBER,
    STRESS,
    Quantity,
)

keep_names(__name__)


def _names(key: str, header: Message, about: str, aliases: str = "", **attributes: Any) -> Column:
    return column(key, header, about, aliases=aliases, content=Content.NAME, **attributes)


_MATERIAL = _names("material", message("column-material", "Material"), "Name of the material")
_AFTER_ALL_YEARS = 1e6
_ENERGY = Quantity(
    message("crack-unit-joule", "J"),
    "Дж",
    {1: "J|Дж|joule|joules|N·m|Н·м", KGF: "kgf·m|кгс·м", 1.3558179: "ft·lbf|ft·lb"},
    listed=message("crack-units-energy", "J, kgf·m, ft·lbf"),
)
_QUANTITIES = {each.unit: each for each in (NUMBER, INTENSITY, STRESS, LENGTH, _ENERGY)}


def _shortest_life(cracks: ResultTable) -> FloatArray:
    """By what is left of the safe years today.

    Cracks whose years are unknown follow the others, by their cycles, unless they have none.
    """
    cycles, days_left = cracks["Remaining cycles low"], cracks["Days left"]
    years = np.where(np.isnan(days_left), cracks["Safe years"], days_left / dates.DAYS_IN_YEAR)
    at_limit = (cycles == 0) | (cracks["Safe years"] == 0)
    rank = np.where(np.isnan(years), _AFTER_ALL_YEARS + cycles, np.minimum(years, _AFTER_ALL_YEARS))
    return np.where(at_limit, -_AFTER_ALL_YEARS, rank)


def _action(crack: Row) -> tuple[Urgency, Message]:
    safe, required = crack["Safe years"], crack["Required years"]
    if not safe:
        return Urgency.CRACK, message(
            "action-crack-at-limit", "the crack may have reached its limit"
        )
    if not crack["Due date"]:
        return Urgency.CRACK, message(
            "action-crack-short",
            "Safe years is {safe:.3g}, below the required {required:.3g}",
            safe=safe,
            required=required,
        )
    day = date.fromisoformat(crack["Due date"])
    if crack["Due"] == dates.OVERDUE:
        return Urgency.CRACK, message(
            "crack-action-ran-out", "the safe years ran out on {day}", day=day
        )
    if not crack["Exceeds"]:
        return Urgency.SOON, message(
            "crack-action-runs-out", "the safe years run out on {day}", day=day
        )
    return Urgency.CRACK, message(
        "crack-action-runs-out-early",
        "the safe years run out on {day}: what is left of them is below the required "
        "{required:.3g}",
        day=day,
        required=required,
    )


_STRUCTURE = ResultColumn("Structure", message("result-structure", "Structure"))

LOAD_RESULTS = ResultKind(
    "Loads results",
    message("sheet-loads-results", "Loads results"),
    shared.of_rows(
        _STRUCTURE,
        ResultColumn("Stress range", message("result-stress-range", "Stress range"), results.MPA),
        ResultColumn("Cycles", message("result-cycles", "Cycles"), results.CYCLES),
        ResultColumn(
            "Stress range low", message("result-stress-range-low", "Stress range low"), results.MPA
        ),
        ResultColumn(
            "Stress range high",
            message("result-stress-range-high", "Stress range high"),
            results.MPA_OR_ANY,
        ),
        ResultColumn("Cycles low", message("result-cycles-low", "Cycles low"), results.CYCLES),
        ResultColumn("Cycles high", message("result-cycles-high", "Cycles high"), results.CYCLES),
        ResultColumn("Amplitude", message("result-amplitude", "Amplitude"), results.MPA),
        ResultColumn("Misfit", message("result-misfit", "Misfit"), results.FINE),
        ResultColumn("Crossings", message("result-crossings", "Crossings"), prose=True),
    ),
    Section(
        "Loads",
        message("section-loads", "Loads found from cracks"),
        "Loads results",
        ("Structure", "Stress range", "Stress range low", "Stress range high", "Cycles"),
        None,
        sheet=message("summary-loads", "Loads"),
        place=40,
        named_by=("Structure",),
        watched=("Stress range",),
    ),
)
CRACK_RESULTS = ResultKind(
    "Cracks results",
    message("sheet-cracks-results", "Cracks results"),
    shared.of_rows(
        _STRUCTURE,
        ResultColumn("Crack", message("result-crack", "Crack")),
        ResultColumn("Kind", message("result-kind", "Kind"), words=KINDS.words),
        ResultColumn("Depth", message("result-depth", "Depth"), results.MM),
        ResultColumn(
            "Remaining cycles",
            message("result-remaining-cycles", "Remaining cycles"),
            results.CYCLES,
        ),
        ResultColumn(
            "Remaining cycles low",
            message("result-remaining-cycles-low", "Remaining cycles low"),
            results.CYCLES,
        ),
        ResultColumn(
            "Remaining years", message("result-remaining-years", "Remaining years"), results.YEARS
        ),
        ResultColumn(
            "Remaining years low",
            message("result-remaining-years-low", "Remaining years low"),
            results.YEARS,
        ),
        ResultColumn(
            "Scatter factor", message("result-scatter-factor", "Scatter factor"), results.FACTOR
        ),
        ResultColumn("Safe years", message("result-safe-years", "Safe years"), results.YEARS),
        ResultColumn(
            "Required years", message("result-required-years", "Required years"), results.YEARS
        ),
        ResultColumn(
            "Life when new", message("result-life-when-new", "Life when new"), results.CYCLES
        ),
        ResultColumn("Limited by", message("result-limited-by", "Limited by"), words=LIMIT_WORDS),
        ResultColumn("Counted from", message("result-counted-from", "Counted from"), results.DATE),
        shared.DUE_DATE,
        shared.DAYS_LEFT,
        shared.DUE,
        shared.EXCEEDS,
        later=factors.RESULTS,
    ),
    Section(
        "Residual life",
        message("section-residual-life", "Cracks by their safe years"),
        "Cracks results",
        (
            "Structure",
            "Crack",
            "Safe years",
            "Due date",
            "Days left",
            "Due",
            "Remaining years low",
            "Remaining years",
            "Required years",
            "Remaining cycles low",
            "Limited by",
            "Exceeds",
        ),
        _shortest_life,
        sheet=message("summary-residual-life", "Residual life"),
        place=30,
        named_by=("Structure", "Crack"),
        watched=("Due date", "Safe years", "Remaining years low"),
        action=_action,
    ),
)

BENDING_SHARE = column(
    "bending_share",
    message("column-bending-share", "Bending share"),
    "σb/(σm + σb), from 0 to 1; 0 if blank. The stress range is then σm + σb",
    FRACTION,
    "degree of bending|DoB|share of bending|доля изгибных напряжений",
)
ATTACHMENT_LENGTH = column(
    "attachment_length",
    message("column-attachment-length", "Attachment length"),
    "For a toe crack: from toe to toe; the worst if blank",
    LENGTH,
    "length of attachment|длина приварки|длина накладки|длина ребра",
)
CRACK_ENVIRONMENT = factors.ENVIRONMENT.described(
    "Any other than air needs a Material with a growth law for it"
)

CRACKS = TableKind(
    "Cracks",
    "One row for each found crack. A row whose Depth is its Initial depth is a like defect "
    "elsewhere. What holds for a whole structure may stand in any one of its rows.",
    (
        _names(
            "structure",
            message("column-structure", "Structure"),
            "Cracks that have shared a load",
            "объект|сооружение",
        ),
        _names(
            "crack",
            message("column-crack", "Crack"),
            "Name of the crack",
            "crack id|№ трещины|номер трещины",
        ),
        _names(
            "kind",
            message("column-kind", "Kind"),
            "surface, embedded, pore, long-pore, toe, edge or through (поверхностная, внутренняя, "
            "пора, вытянутая пора, у границы шва, краевая, сквозная)",
            "type|crack type|crack kind|тип|тип трещины|вид трещины|тип дефекта|вид дефекта",
            choices=KINDS,
        ),
        column(
            "initial_depth",
            message("column-initial-depth", "Initial depth"),
            "Of the defect: half-height if embedded, radius of a pore, 0 if through",
            LENGTH,
            "h0|a0|исходная глубина",
        ),
        column(
            "initial_half_length",
            message("column-initial-half-length", "Initial half-length"),
            "Of the defect; 0 for an edge crack",
            LENGTH,
            "c0|исходная полудлина",
        ),
        column(
            "depth",
            message("column-depth", "Depth"),
            "As measured: half-height if embedded or a pore, half-length if through",
            LENGTH,
            "h|crack depth|measured depth|глубина трещины|измеренная глубина",
        ),
        THICKNESS.described(
            "Full thickness of the plate; for an edge crack, its size along the path"
        ),
        column(
            "width",
            message("column-plate-width", "Plate width"),
            "Full width; wide if blank",
            LENGTH,
            "width|ширина",
        ),
        column(
            "tolerance",
            message("column-tolerance", "Tolerance"),
            "Of Depth; 0.1 if blank",
            LENGTH,
            "допуск|погрешность измерения",
            plus_minus=1,
        ),
        STRESS_FACTOR.described("The crack's stress over the structure's; 1 if blank"),
        column(
            "limit_depth",
            message("column-limit-depth", "Limit depth"),
            "At which life ends; a half-length if through",
            LENGTH,
            "допустимая глубина",
        ),
        STRESS_RANGE.described(
            "Of the structure, if known: one crack is then enough. Give a best estimate"
        ),
        YEARS_IN_SERVICE.described("Of the structure: without it no crack is `ok`"),
        REQUIRED_YEARS.described(
            "Of the structure: a crack with fewer Safe years left `exceeds`; 1 if blank"
        ),
        _MATERIAL.described(
            "A row of the Materials table, or a named law; design values for welded steel if blank"
        ),
        column(
            "scatter_factor",
            message("column-scatter-factor", "Scatter factor"),
            "Of the structure: Safe years are the low end of the years over this; 2 if blank",
            NUMBER,
            "запас по долговечности|коэффициент запаса по долговечности|коэффициент разброса",
        ),
        column(
            "date",
            message("column-assessment-date", "Assessment date"),
            "Of the structure: the day on which Depth was measured. Safe years count from it. It "
            "may stand in one row of the sheet, or beside its name in a title block",
            aliases="date of assessment|measurement date|date of measurement|дата измерения|"
            "дата замера",
            content=Content.DATE,
            from_title_block=True,
        ),
        BENDING_SHARE,
        ATTACHMENT_LENGTH,
        *factors.FURTHER,
        CRACK_ENVIRONMENT,
    ),
    tuple(
        (key,)
        for key in (
            "structure",
            "crack",
            "kind",
            "initial_depth",
            "initial_half_length",
            "depth",
            "thickness",
        )
    ),
    results=(LOAD_RESULTS, CRACK_RESULTS),
    minds=frozenset({Report.ENVIRONMENT}),
    title=message("table-cracks", "Cracks"),
)


class _Materials(TableKind):
    @cached_property
    def telling(self) -> frozenset[str]:
        """A material may have a law and no number."""
        return super().telling | {"law"}


MATERIALS = _Materials(
    "Materials",
    "One row for each material that another table names. A `material` range takes the same names.",
    (
        _MATERIAL.described(_MATERIAL.about, aliases=GRADE_NAMES, last_choice=GRADE_NAMES),
        *(
            Column(c.key, c.label, c.russian, c.about, _QUANTITIES[c.unit], c.aliases)
            for c in materials.CONSTANTS
        ),
        _names(
            "law",
            LAW_LABEL,
            f"A named growth law, in place of C and m: {', '.join(materials.LAWS.words.values())}",
            materials.LAW_ALIASES,
            choices=materials.LAWS,
        ),
        *IMPACT_TOUGHNESS,
    ),
    (
        ("material",),
        (
            "threshold",
            "paris_m",
            "kfc",
            "gatts_k",
            "power_a",
            "law",
            "toughness",
            "charpy",
            "kcv",
            "kcu",
            "ultimate_strength",
        ),
    ),
    title=message("table-materials", "Materials"),
    lends="material",
    serves=("Cracks", "Measurements"),
)
