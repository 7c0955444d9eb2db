"""The template for load and residual life from found cracks."""

from weldlife.cracks import geometry, intensity, material, structure, verdict
from weldlife.messages import message
from weldlife.released import keep_names
from weldlife_udfs import materials
from weldlife_workbooks import examples, results
from weldlife_workbooks.examples import Example, names
from weldlife_workbooks.tables.kinds.cracks import CRACKS, MATERIALS
from weldlife_workbooks.templates import common
from weldlife_workbooks.templates.common import for_all_rows, picked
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
_CRACKS = (
    "{all_kind},{all_initial_depth},{all_initial_half_length},{all_depth},{all_thickness},"
    "{materials_values},{all_tolerance},{all_stress_factor}"
)
_DISPUTES = {
    key: common.disputed(key)
    for key in ("years", "required_years", "stress_range", "scatter_factor")
}
_YEARS, _KNOWN = for_all_rows("years"), for_all_rows("stress_range")
_REQUIRED = for_all_rows("required_years", f"{verdict.REQUIRED_YEARS:g}")
_SCATTER = for_all_rows("scatter_factor", f"{verdict.SCATTER_FACTOR:g}")


def _lives(stress: str) -> str:
    return f'WELD_CRACK_LIVES({_CRACKS},"",{_YEARS},{{all_limit_depth}},{stress},{_SCATTER})'


_LIVES = _lives(_KNOWN)
_LOWER_STRESS = (
    f"MIN({_KNOWN},MAX({_KNOWN}/{verdict.OVERSTATED:g},"
    f"{verdict.ABOVE_THRESHOLD:g}*MAX({{starts}})))"
)
_SIZES = ("kind", "initial_depth", "initial_half_length", "depth", "thickness")
_TO_FIND = "AND(COUNT({all_depth})>0,COUNT({all_stress_range})=0)"
_CENTRE = "IF(ISNUMBER({load_range}),{load_range},50)"


def _from_lives(column: int) -> str:
    """A row without a depth has no row in that table, and must not show its neighbour's."""
    return common.needing(f"INDEX({{lives}},1+COUNT({{down_to_depth}}),{column})", "depth")


def _in_block_row(key: str, default: float | None = None) -> str:
    cell = f"INDEX({{all_{key}}},{{row}},{{column}})"
    return cell if default is None else f'IF({cell}="",{default:g},{cell})'


def _starting_stress() -> str:
    """The structure's stress range at which a grown planar crack starts to grow; else 0."""
    kind, size, half_length, depth, thickness = map(_in_block_row, _SIZES)
    factor = _in_block_row("stress_factor", 1)
    k = f"MAX(WELD_CRACK_K({kind},{factor},{size},{half_length},{thickness}))"
    threshold = for_all_rows("materials_threshold", f"{material.THRESHOLD:g}")
    initial = f"IF({common.is_kind(kind, geometry.THROUGH)},{half_length},{size})"
    return f"IF({depth}>{initial},IFERROR({threshold}/{k},0),0)"


def _status() -> str:
    deepest = f'{{depth}}+IF({{tolerance}}="",{structure.TOLERANCE:g},{{tolerance}})'
    at_surface = common.is_kind("{kind}", geometry.SURFACE, geometry.TOE, geometry.EDGE)
    has_depth = f"NOT({common.is_kind('{kind}', geometry.THROUGH)})"
    ligament = f"{{thickness}}/IF({at_surface},1,2)"
    past_limit = (
        f"IFERROR(OR(AND(SUM({{limit_depth}})>0,{deepest}>={{limit_depth}}),"
        f"AND({has_depth},SUM({{thickness}})>0,"
        f"{deepest}>={intensity.DEEPEST:g}*{ligament})),FALSE)"
    )
    at_lower_stress = "INDEX({lower},COUNT({down_to_depth}),1)"
    needs_its_stress = f'IF({_KNOWN}="",FALSE,IFERROR({at_lower_stress}<{_REQUIRED},TRUE))'
    return (
        f"IF({past_limit},{{exceeds}},IF(OR(ISERROR({{safe}}),ISERROR({_REQUIRED})),{{error}},"
        f'IF({{safe}}="",{{incomplete}},IF(OR({{safe}}=0,{{safe}}<{_REQUIRED}),{{exceeds}},'
        f"IF(OR(IFERROR({{doubts}},1)=1,{needs_its_stress}),{{incomplete}},{{ok}})))))"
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


def _bounded(label: Text, column: int, number_format: str) -> Field:
    return Field(f"load_{column}", label, picked("load", 1, column), number_format)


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
            Output(
                "left",
                message("template-years-left", "Years left"),
                _from_lives(4),
                results.YEARS,
                9,
            ),
            Output(
                "low",
                message("template-low-end", "Low end"),
                _from_lives(5),
                results.YEARS,
                9,
            ),
            Output(
                "safe",
                message("result-safe-years", "Safe years"),
                _from_lives(8),
                results.YEARS,
                9,
            ),
            Output("status", common.STATUS, _status(), width=common.STATUS_WIDTH),
            # These two tell `weldlife recalc` that the rows belong together.
            Output(
                "structure",
                message("template-structure", "Structure"),
                'IF({name}="","1",{name})',
                width=13,
            ),
            Output(
                "material",
                message("template-material", "Material"),
                'INDEX({all_materials_material},1)&""',
                width=12,
            ),
        ),
        _ROWS,
        grows=False,
    ),
    (
        Field(
            "load_range",
            message("template-stress-range-mpa", "Stress range, MPa"),
            f'=IF({_KNOWN}="",INDEX({{load}},1,1),{_KNOWN})',
            common.ONE_DECIMAL,
        ),
        _bounded(message("template-at-least", "   at least"), 3, common.ONE_DECIMAL),
        _bounded(message("template-at-most", "   at most"), 4, '[>=1E+98]"∞";0.0'),
        _bounded(message("template-cycles-served", "Cycles served"), 2, results.CYCLES),
        Field(
            "note",
            message("template-notes", "Notes"),
            f'=IF(COUNTA({{table}})=0,"",{common.unless_disputed(_DISPUTES, common.why(_LIVES))})',
            height=140,
        ),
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
            "load",
            message("template-load", "Load"),
            _TO_FIND,
            f"WELD_EQUIV_LOAD({_CRACKS})",
            1,
            ["General"] * 8,
        ),
        Block(
            "lives",
            message("template-residual-life", "Residual life"),
            "COUNT({all_depth})>=MAX({row}-1,1)",
            common.in_language(_LIVES),
            _ROWS + 1,
            [
                "General",
                *[results.CYCLES] * 2,
                *[results.YEARS] * 2,
                results.CYCLES,
                "General",
                results.YEARS,
            ],
            printed=True,
        ),
        Block(
            "doubts",
            message("template-1-if-input-doubt", "1 if an input is in doubt"),
            "COUNT({all_depth})>0",
            f"{{column}}*IF({common.doubts(_LIVES)}>0,1,0)",
            1,
            ["General"],
        ),
        Block(
            "starts",
            message("template-stress-range-starts-growth", "Stress range that starts growth"),
            "AND(COUNT({all_stress_range})>0,ROWS({all_depth})>={row})",
            _starting_stress(),
            _ROWS,
            [common.ONE_DECIMAL],
        ),
        Block(
            "lower",
            message("template-safe-years-at-lower", "Safe years at a lower stress range"),
            "AND(COUNT({all_stress_range})>0,COUNT({all_depth})>={row})",
            f"INDEX({_lives(_LOWER_STRESS)},{{row}}+1,7+{{column}})",
            _ROWS,
            [results.YEARS],
        ),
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
    common.dispute_texts(CRACKS, _DISPUTES),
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
