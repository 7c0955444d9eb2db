"""The template for load and residual life from found cracks."""

from weldlife.cracks import geometry
from weldlife.messages import message
from weldlife.released import keep_names
from weldlife_udfs import materials
from weldlife_workbooks import examples, results
from weldlife_workbooks.examples import Example, names
from weldlife_workbooks.tables.kinds.cracks import CRACKS, MATERIALS
from weldlife_workbooks.templates import assessed, common
from weldlife_workbooks.templates.declaration import (
    Axis,
    Block,
    Curve,
    Field,
    Input,
    Listing,
    Output,
    Plot,
    Template,
    Text,
)

keep_names(__name__)

_ROWS, _CURVES = 50, 3
_CENTRE = "IF(ISNUMBER({load_range}),{load_range},50)"
_ANALYSED = {
    "Crack": "General",
    "Remaining cycles": results.CYCLES,
    "Remaining cycles low": results.CYCLES,
    "Remaining years": results.YEARS,
    "Life when new": results.CYCLES,
    "Safe years": results.YEARS,
    "Limited by": "General",
}
_ANALYSIS = "CHOOSE({{column}},{})".format(
    ",".join(assessed.at("Cracks", column, "{row}") for column in _ANALYSED)
)


def _of_load(column: str) -> str:
    return f'IFERROR({assessed.at("Loads", column, assessed.FIRST)},"")'


def _gravest() -> str:
    """The place of the first crack with the gravest status."""
    place = assessed.FIRST
    for status in ("{exceeds}", "{incomplete}", "{error}"):
        place = f"IFERROR(INDEX({{all_at_Cracks}},MATCH({status},{{all_judged}},0)),{place})"
    return place


_NOTED = Block(
    "noted", message("template-notes", "Notes"), "TRUE", _gravest(), 1, ["General"], single=True
)
_OF_CRACK = "&".join(
    [assessed.at("Cracks", "Crack", "{noted}"), '": "', assessed.at("Cracks", "Note", "{noted}")]
)
_NOTES = (
    f'IF(COUNTA({{table}})=0,"",IF({{noted}}=0,{{row_not_read}},'
    f'TRIM(IFERROR({_OF_CRACK},"")&". "&{_of_load("Note")})))'
)


def _curve(number: int) -> Curve:
    """With fewer cracks, the last is drawn again."""

    def own(key: str) -> str:
        return f"INDEX({{all_{key}}},MIN({number},COUNT({{all_depth}})))"

    factor = f'IF({own("stress_factor")}="",1,{own("stress_factor")})'
    sizes = ",".join(map(own, ("initial_depth", "initial_half_length", "depth", "thickness")))
    life = f"WELD_CRACK_CYCLES({own('kind')},{{x}}*{factor},{sizes},{{materials_values}})"
    points = [(f"{_CENTRE}*{step / 20}", f"IF({life}<1E+20,{life},NA())") for step in range(17, 29)]
    return Curve(
        message("template-row-number", "row {number}", number=number),
        "line",
        points,
        f'IF({{no_add_in}},"",IFERROR({own("crack")}&"",""))',
    )


def _load(key: str, label: Text, column: str, number_format: str) -> Field:
    return Field(key, label, f"={_of_load(column)}", number_format)


def _years(key: str, header: Text, column: str) -> Output:
    return Output(key, header, assessed.of_row("Cracks", column), results.YEARS, 9)


TEMPLATE = Template(
    message("template-load-residual-life-found", "Load and residual life from found cracks"),
    message(
        "template-cracks-source",
        "What load made these cracks, and what life is left? Each crack is grown from its INITIAL "
        "defect over the years in service. For a crack that was measured on two or more dates, "
        "use the growth template. After A. A. Mironov and A. E. Zhukov.",
    ),
    (
        message(
            "template-one-structure-give-two",
            "One structure. Give two or more cracks, or one and the stress range. Years and stress "
            "range go in one row, the material on the next sheet.",
        ),
        message(
            "template-years-count-from",
            "Years left and safe years count from the inspection that measured the depths, not "
            "from today. Give the years in service on that day.",
        ),
        message(
            "template-cracks-kinds",
            "Depth is half the height of an embedded crack or a pore, and half the length of a "
            "through crack. Give 0 as a through crack's initial depth, and as an edge crack's "
            "initial half-length.",
        ),
        message(
            "template-cracks-safe-years",
            "Safe years are the low end over the scatter factor (2 if blank). "
            "They must reach the required years (1 if blank).",
        ),
    ),
    Listing(
        message("template-cracks", "Cracks"),
        Example(CRACKS, examples.CRACKS.keys[1:], [row[1:] for row in examples.CRACKS.rows[:2]]),
        (
            Input("crack", 11),
            Input("kind", 14, choices=common.drop_down(kind.name for kind in geometry.GEOMETRIES)),
            Input("initial_depth", 8),
            Input("initial_half_length", 8),
            Input("depth", 8),
            Input("thickness", 8),
            Input("tolerance", 8),
            Input("stress_factor", 8),
            Input("limit_depth", 8),
            Input("years", 8),
            Input("required_years", 8),
            Input("stress_range", 8),
            Input("scatter_factor", 8, within=(1, 1e15)),
        ),
        (
            # These two say that the rows belong together.
            Output(
                "structure",
                message("template-structure", "Structure"),
                'IF({name}="","1",{name})',
                width=13,
                is_input=True,
            ),
            Output(
                "material",
                message("template-material", "Material"),
                'INDEX({all_materials_material},1)&""',
                width=12,
                is_input=True,
            ),
            assessed.place("Cracks", "crack"),
            _years("left", message("template-years-left", "Years left"), "Remaining years"),
            _years("low", message("template-low-end", "Low end"), "Remaining years low"),
            _years("safe", message("result-safe-years", "Safe years"), "Safe years"),
            assessed.over("Cracks"),
            Output(
                "status",
                common.STATUS,
                assessed.of_row("Cracks", "Status", otherwise="{error}"),
                width=common.STATUS_WIDTH,
            ),
        ),
        _ROWS,
        grows=False,
    ),
    (
        _load(
            "load_range",
            message("template-stress-range-mpa", "Stress range, MPa"),
            "Stress range",
            common.ONE_DECIMAL,
        ),
        _load("load_3", message("template-at-least", "   at least"), "Stress range low", "0.0"),
        _load(
            "load_4",
            message("template-at-most", "   at most"),
            "Stress range high",
            '[>=1E+98]"∞";0.0',
        ),
        _load(
            "load_2", message("template-cycles-served", "Cycles served"), "Cycles", results.CYCLES
        ),
        Field("note", message("template-notes", "Notes"), f"={_NOTES}", height=140),
    ),
    Plot(
        message("template-cycles-grow-each-crack", "Cycles to grow each crack"),
        Axis(message("template-stress-range-mpa", "Stress range, MPa"), "0"),
        Axis(message("template-cycles", "Cycles"), "0.0E+00", least=0),
        "COUNT({all_depth})>0",
        (
            *(_curve(number) for number in range(1, _CURVES + 1)),
            Curve(
                message("template-load-curve", "load"),
                "dots",
                [("{load_range}", "IF(ISNUMBER({load_2}),{load_2},NA())")],
            ),
        ),
    ),
    (
        Block(
            "lives",
            message("template-residual-life", "Residual life"),
            'COUNTIF({all_at_Cracks},">0")>=MAX({row}-1,1)',
            _ANALYSIS,
            _ROWS + 1,
            list(_ANALYSED.values()),
            printed=True,
        ),
        _NOTED,
    ),
    (
        Listing(
            message("template-material", "Material"),
            Example(
                MATERIALS,
                ("material", "paris_c", "paris_m", "threshold"),
                [(names.WELD_STEEL, 1.65e-11, 3, 2)],
            ),
            (
                Input("material", 16),
                *(Input(c.key, 13, within=(-1e15, 1e15)) for c in materials.CONSTANTS),
            ),
            rows=1,
            grows=False,
        ),
    ),
    checks=(assessed.OVER,),
    limits=message(
        "template-limits-cracks",
        "Limits of the method: linear fracture mechanics, with one steady load for all cracks and "
        "all years. The result depends strongly on the initial defects and on the growth law. "
        "Cracks do not interact.",
    ),
    about_example=message(
        "template-cracks-example",
        "It has two of their lack-of-penetration cracks; the plate, the years and the growth law "
        "are assumed.",
    ),
)
