"""The template for a crack that was measured on known days."""

from datetime import date

from weldlife.cracks import geometry, material
from weldlife.messages import message, verbatim
from weldlife_udfs.functions.measured import POINTS
from weldlife_udfs.materials import LAWS
from weldlife_workbooks import results
from weldlife_workbooks.examples import Example
from weldlife_workbooks.tables.kinds.measurements import MEASUREMENTS
from weldlife_workbooks.tables.statements import GROWTH_DEFAULTS
from weldlife_workbooks.templates import assessed, common
from weldlife_workbooks.templates.declaration import (
    Axis,
    Block,
    Check,
    Curve,
    Field,
    Input,
    Listing,
    Plot,
    Template,
    Text,
)

_POINTS_SHOWN = 50
_INPUTS = (
    Input("crack", 11),
    Input("date", 12, results.DATE),
    Input("depth", 6.5),
    Input("length", 6.5),
    Input("thickness", 6.5),
    Input("kind", 13, choices=common.drop_down(kind.name for kind in geometry.CRACK_GEOMETRIES)),
    Input("attachment_length", 6.5),
    Input("bending_share", 6.5, within=(0, 1)),
    Input("width", 6.5),
    Input("tolerance", 6.5),
    Input("limit_depth", 6.5),
    Input("limit_length", 6.5),
    Input("required_years", 6.5),
    Input("scatter_factor", 6.5, within=(1, 1e15)),
    Input("longest_interval", 6.5),
    Input("stress_range", 6.5),
    Input("cycles_per_year", 9, "#,##0"),
    Input("material", 13, choices=common.drop_down(LAWS.words.values())),
    Input("max_stress", 6.5),
    Input("toughness", 6.5),
    Input("charpy", 6.5),
    Input("yield_strength", 6.5),
    Input("ultimate_strength", 6.5),
    Input("stress_relieved", 6.5, choices=common.YES_OR_NO),
)
_WORDS = ("kind", "material", "stress_relieved")
_NUMBERS = tuple(
    each.key for each in _INPUTS if each.key not in (*_WORDS, "crack", "date", "depth", "length")
)
_MAY_BE_ZERO = ("bending_share", "required_years")
_OF_STEEL = ("toughness", "charpy", "yield_strength", "ultimate_strength")

_ARGUMENTS = (
    'IF({kind}="",{toe},{kind}),{thickness},{all_date},{all_depth},{all_length},{bending_share},'
    "{attachment_length},{width},{tolerance},{limit_depth},{limit_length},{stress_range},"
    "{cycles_per_year},{max_stress},{steel},{stress_relieved},{scatter_factor},{longest_interval}"
)
_CRACKS = 'COUNTIF({all_at_Growth},">0")'
_SAFE_ON_CHART = f"INDEX(WELD_CRACK_FORECAST({_ARGUMENTS}),2,2)"
_DRAWN = (
    f"IF(ISNUMBER({{safe}}),IFERROR(ABS({_SAFE_ON_CHART}-{{safe}})<=0.001*{{safe}},FALSE),FALSE)"
)
"""The curves know only the template's own columns. They must not show another crack's growth."""
_LIMIT = f"IF(AND({{left}}>0,{{left}}<1E+98),INDEX({{path}},{POINTS + 1},2),NA())"
_DATE = message("measured-heading-date", "Date")
_NEXT = message("result-next-inspection", "Next inspection")


def _worked(key: str, title: Text, formula: str) -> Block:
    return Block(key, title, "TRUE", formula, 1, ["General"], single=True)


def _word(key: str) -> Block:
    """The word that stands in any rows of a column; an error if they differ."""
    column = f"{{all_{key}}}"
    cells = f"TRIM({column})"
    first = f'TRIM(INDEX({column},SUMPRODUCT(MATCH(1,1*({cells}<>""),0))))'
    others = f'SUMPRODUCT(({cells}<>"")*({cells}<>{first}))'
    formula = f'IF(SUMPRODUCT(LEN({cells}))=0,"",IF({others}>0,NA(),{first}))'
    return _worked(key, common.header_of(MEASUREMENTS, key), formula)


def _number(key: str) -> Block:
    """LibreOffice cannot tell an optional 0 from a blank, so a 0 that is not allowed becomes -1,
    which the function refuses too."""
    value = common.for_all_rows(key)
    if key not in _MAY_BE_ZERO:
        value = f"IF(COUNTIF({{all_{key}}},0)>0,-1,{value})"
    return _worked(key, common.header_of(MEASUREMENTS, key), value)


def _steel() -> Block:
    names = ",".join(f"{{label_{key}}}" for key in ("law", *_OF_STEEL))
    values = ",".join(f"{{{key}}}" for key in ("material", *_OF_STEEL))
    return Block(
        "steel",
        message("template-material", "Material"),
        "TRUE",
        f"IF({{column}}=1,CHOOSE({{row}},{names}),CHOOSE({{row}},{values}))",
        1 + len(_OF_STEEL),
        ["General"] * 2,
    )


def _of_crack(column: str, several: str = '"—"') -> str:
    value = assessed.at("Growth", column, assessed.FIRST)
    return f'IF({_CRACKS}>1,{several},IF({_CRACKS}=0,"",{value}))'


def _figure(key: str, label: Text, column: str, number_format: str = "General") -> Field:
    value = _of_crack(column)
    return Field(key, label, f'=IF({value}&""="","—",{value})', number_format)


def _measured() -> Curve:
    """The latest measurements. With fewer of them, the first is drawn again."""
    row = "MATCH({x},{all_date},0)"
    size = f"IF({{is_through}},INDEX({{all_length}},{row}),INDEX({{all_depth}},{row}))"
    days = (
        f"LARGE({{all_date}},MIN({n},COUNT({{all_date}})))" for n in range(1, _POINTS_SHOWN + 1)
    )
    return Curve(message("measured-trace-measured", "Measured"), "dots", [(d, size) for d in days])


def _along_path(label: Text, mark: str, column: int) -> Curve:
    points = [
        (f"INDEX({{path}},{row},{column})", f"INDEX({{path}},{row},{column + 1})")
        for row in range(2, POINTS + 2)
    ]
    return Curve(label, mark, points)


TEMPLATE = Template(
    message("template-growth-title", "A measured crack: years left and the next inspection"),
    message(
        "template-growth-question",
        "This crack was measured on known days: how long is left, and when must it be measured "
        "again? The years count from the last measurement.",
    ),
    (
        message(
            "template-growth-step-rows",
            "One row for each measurement of one crack, with its name and date. Give two dates, "
            "or one with Stress range and Cycles per year. Length is from tip to tip, and is "
            "needed on the last date. A through crack has a Length on each date, and no Depth.",
        ),
        GROWTH_DEFAULTS,
        message(
            "template-growth-step-one-crack",
            "This sheet shows one crack. weldlife recalc assesses any number of cracks.",
        ),
    ),
    Listing(
        message("table-measurements", "Measurements"),
        Example(
            MEASUREMENTS,
            ("crack", "date", "depth", "length", "thickness", "kind", "attachment_length"),
            [
                ("T1", date(2024, 11, 18), 3, None, 16, geometry.TOE.name, 30),
                ("T1", date(2025, 11, 18), 4, 20, None, None, None),
            ],
        ),
        _INPUTS,
        # A text comes first: LibreOffice prints ### for a folded number beside an empty cell.
        (assessed.output("named", "Growth", "Crack", 0), assessed.place("Growth", "crack")),
        grows=False,
    ),
    (
        Field("status", common.STATUS, "=" + _of_crack("Status", "{incomplete}")),
        _figure(
            "left",
            message("result-remaining-years", "Remaining years"),
            "Remaining years",
            results.FINE_YEARS,
        ),
        _figure(
            "safe", message("result-safe-years", "Safe years"), "Safe years", results.FINE_YEARS
        ),
        # Under its column's name, recalc would take this result for an input.
        _figure("term", message("template-growth-term", "   must reach"), "Required years"),
        _figure("next", _NEXT, "Next inspection", results.DATE),
        _figure("days", message("result-days-left", "Days left"), "Days left", results.WHOLE),
        _figure("limited_by", message("result-limited-by", "Limited by"), "Limited by"),
        _figure(
            "critical",
            message("result-critical-depth", "Critical depth"),
            "Critical depth",
            results.MM,
        ),
        _figure(
            "long",
            message("result-critical-length", "Critical length"),
            "Critical length",
            results.MM,
        ),
        Field("today", message("template-judged", "Judged on"), "=TODAY()", results.DATE),
        Field("note", message("template-notes", "Notes"), "=" + _of_crack("Note", "{several}")),
    ),
    Plot(
        message("template-growth-chart", "Growth of the crack"),
        Axis(_DATE, results.DATE),
        Axis(message("template-growth-axis", "Depth, or length if through, mm"), least=0),
        "{drawn}",
        (
            _measured(),
            _along_path(message("measured-trace-forecast", "Forecast"), "line", 1),
            _along_path(message("measured-trace-safe", "Safe bound"), "dashes", 3),
            Curve(
                message("measured-trace-limit", "Limit"),
                "limit",
                [("MIN({all_date})", _LIMIT), (f"INDEX({{path}},{POINTS + 1},1)", _LIMIT)],
            ),
            Curve(_NEXT, "line", [("{next}", "0"), ("{next}", f"INDEX({{path}},{POINTS + 1},2)")]),
        ),
    ),
    (
        Block(
            "path",
            message("measured-trace-forecast", "Forecast"),
            "{drawn}",
            common.in_language(f"WELD_CRACK_PATH({_ARGUMENTS})"),
            POINTS + 1,
            ["0", "0.00"] * 2,
        ),
        *map(_word, _WORDS),
        *map(_number, _NUMBERS),
        _steel(),
        _worked("drawn", message("template-growth-chart", "Growth of the crack"), _DRAWN),
        _worked(
            "is_through",
            geometry.THROUGH.name,
            f"OR(COUNT({{all_depth}})=0,{common.is_kind('{kind}', geometry.THROUGH)})",
        ),
    ),
    texts={
        **{f"label_{key}": verbatim("{label}", label=material.LABELS[key]) for key in _OF_STEEL},
        "label_law": material.LAW_LABEL,
        "toe": geometry.TOE.name,
        "several": message(
            "template-growth-several",
            "The table names more than one crack, and this sheet shows only one. Run weldlife "
            "recalc to assess them all, or use a copy of this file for each crack.",
        ),
    },
    limits=message(
        "template-limits-growth",
        "Limits of the method: linear fracture mechanics for one crack. The load must stay as it "
        "was between the measurements, or as it is given. Fracture is checked only if its inputs "
        "are given.",
    ),
    checks=(
        Check(
            "COUNTIF({Growth/Exceeds},1)>0",
            results.EXCEEDS,
            assessed.OVER.text,
        ),
    ),
    about_example=common.MADE_UP,
)
