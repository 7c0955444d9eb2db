"""The template for load and residual life from found cracks."""

from weldlife.cracks import intensity, lives, material, structure, verdict
from weldlife_udfs import materials
from weldlife_workbooks import examples, results
from weldlife_workbooks.examples import Example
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
    Words,
)

_ROWS, _CURVES = 12, 3
_CRACKS = (
    "{all_kind},{all_initial_depth},{all_initial_half_length},{all_depth},{all_thickness},"
    "{materials_values},{all_tolerance},{all_stress_factor}"
)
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
_FROM_LIVES = "INDEX({{lives}},1+COUNT({{down_to_depth}}),{})"


def _in_doubt() -> str:
    """An input is doubted, or the rows differ in what holds for the whole structure."""
    doubted = _LIVES.replace("WELD_CRACK_LIVES(", 'WELD_DOUBTS("WELD_CRACK_LIVES",')
    differ = (
        f"MIN({{all_{key}}})<MAX({{all_{key}}})"
        for key in ("years", "required_years", "stress_range", "scatter_factor")
    )
    return f"IF(OR({doubted}>0,{','.join(differ)}),1,0)"


def _in_block_row(key: str, default: float | None = None) -> str:
    cell = f"INDEX({{all_{key}}},{{row}},{{column}})"
    return cell if default is None else f'IF({cell}="",{default:g},{cell})'


def _starting_stress() -> str:
    """The structure's stress range at which a grown planar crack starts to grow; else 0."""
    kind, size, half_length, depth, thickness = map(_in_block_row, _SIZES)
    factor = _in_block_row("stress_factor", 1)
    k = f"MAX(WELD_CRACK_K({kind},{factor},{size},{half_length},{thickness}))"
    threshold = for_all_rows("materials_threshold", f"{material.THRESHOLD:g}")
    return f"IF({depth}>{size},IFERROR({threshold}/{k},0),0)"


def _status() -> str:
    deepest = f'{{depth}}+IF({{tolerance}}="",{structure.TOLERANCE:g},{{tolerance}})'
    ligament = '{thickness}/IF({kind}="surface",1,2)'
    past_limit = (
        f"IFERROR(OR(AND(SUM({{limit_depth}})>0,{deepest}>={{limit_depth}}),"
        f"AND(SUM({{thickness}})>0,{deepest}>={intensity.DEEPEST:g}*{ligament})),FALSE)"
    )
    at_lower_stress = "INDEX({lower},COUNT({down_to_depth}),1)"
    needs_its_stress = f'IF({_KNOWN}="",FALSE,IFERROR({at_lower_stress}<{_REQUIRED},TRUE))'
    return (
        f"IF({past_limit},{{exceeds}},IF(ISERROR({{safe}}),{{error}},"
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
        Words(f"row {number}", f"строка {number}"), "line", points, f'IFERROR({own("crack")}&"","")'
    )


def _bounded(label: Words, column: int, number_format: str) -> Field:
    return Field(f"load_{column}", label, picked("load", 1, column), number_format)


TEMPLATE = Template(
    Words(
        "Load and residual life from found cracks",
        "Нагрузка и остаточный ресурс по найденным трещинам",
    ),
    Words(
        "After A. A. Mironov and A. E. Zhukov. The example has two of their lack-of-penetration "
        "cracks; the plate, the years and the growth law are assumed.",
        "По статье А. А. Миронова и А. Е. Жукова. В примере две их трещины от непровара; толщина, "
        "сроки и закон роста приняты условно.",
    ),
    (
        Words(
            "One structure. Give two or more cracks, or one and the stress range. Years and stress "
            "range go in one row, the material on the next sheet.",
            "Одна конструкция. Нужны две трещины и более либо одна и размах. Сроки и размах "
            "вводите в одной строке, материал на следующем листе.",
        ),
        Words(
            "Kinds: surface, embedded, pore, long-pore. Except for surface cracks, a depth is half "
            "the height. Safe years are the low end over the scatter factor (2 if blank). "
            "They must reach the required years (1 if blank).",
            "Вид: surface (поверхностная), embedded (внутренняя), pore (пора), long-pore "
            "(вытянутая пора). У внутренних глубина равна половине высоты. Безопасный срок "
            "равен нижней границе, делённой на коэффициент рассеяния (по умолчанию 2). Он должен "
            "быть не меньше требуемого (по умолчанию 1 год).",
        ),
    ),
    Listing(
        Words("Cracks", "Трещины"),
        Example(CRACKS, examples.CRACKS.keys[1:], [row[1:] for row in examples.CRACKS.rows[:2]]),
        (
            Input("crack", 11),
            Input("kind", 10, choices=Words(*[",".join(lives.KINDS)] * 2)),
            Input("initial_depth", 11),
            Input("initial_half_length", 11),
            Input("depth", 9),
            Input("thickness", 10),
            Input("tolerance", 13),
            Input("stress_factor", 13),
            Input("limit_depth", 12),
            Input("years", 13),
            Input("required_years", 11),
            Input("stress_range", 12),
            Input("scatter_factor", 13, within=(1, 1e15)),
        ),
        (
            Output(
                "left",
                Words("Years left", "Осталось лет"),
                _FROM_LIVES.format(4),
                results.YEARS,
                10,
            ),
            Output(
                "low", Words("Low end", "Нижняя граница"), _FROM_LIVES.format(5), results.YEARS, 9
            ),
            Output(
                "safe",
                Words("Safe years", "Безопасный срок"),
                _FROM_LIVES.format(8),
                results.YEARS,
                12,
            ),
            Output("status", common.STATUS, _status(), width=12),
            # These two tell `weldlife recalc` that the rows belong together.
            Output(
                "structure", Words("Structure", "Конструкция"), 'IF({name}="","1",{name})', width=13
            ),
            Output(
                "material",
                Words("Material", "Материал"),
                'INDEX({all_materials_material},1)&""',
                width=12,
            ),
        ),
        _ROWS,
        {f"Case {n}": Words(f"Case {n}", f"Случай {n}") for n in (1, 3)},
        grows=False,
    ),
    (
        Field(
            "load_range",
            Words("Stress range, MPa", "Размах напряжений, МПа"),
            f'=IF({_KNOWN}="",INDEX({{load}},1,1),{_KNOWN})',
            common.ONE_DECIMAL,
        ),
        _bounded(Words("   at least", "   не менее"), 3, common.ONE_DECIMAL),
        _bounded(Words("   at most", "   не более"), 4, '[>=1E+98]"∞";0.0'),
        _bounded(Words("Cycles served", "Пройдено циклов"), 2, results.CYCLES),
        Field("note", Words("Notes", "Примечания"), f"={common.why(_LIVES)}"),
    ),
    Plot(
        Words("Cycles to grow each crack", "Число циклов роста каждой трещины"),
        Axis(Words("Stress range, MPa", "Размах напряжений, МПа"), "0"),
        Axis(Words("Cycles", "Число циклов"), "0.0E+00", least=0),
        "COUNT({all_depth})>0",
        (
            *(_curve(number) for number in range(1, _CURVES + 1)),
            Curve(
                Words("load", "нагрузка"),
                "dots",
                [("{load_range}", "IF(ISNUMBER({load_2}),{load_2},NA())")],
            ),
        ),
    ),
    (
        Block(
            "load",
            Words("Load", "Нагрузка"),
            _TO_FIND,
            f"WELD_EQUIV_LOAD({_CRACKS})",
            1,
            ["General"] * 8,
        ),
        Block(
            "lives",
            Words("Residual life", "Остаточный ресурс"),
            "COUNT({all_depth})>=MAX({row}-1,1)",
            _LIVES,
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
            Words("1 if an input is in doubt", "1, если исходные данные сомнительны"),
            "COUNT({all_depth})>0",
            f"{{column}}*{_in_doubt()}",
            1,
            ["General"],
        ),
        Block(
            "starts",
            Words("Stress range that starts growth", "Размах, при котором начинается рост"),
            "COUNT({all_stress_range})>0",
            _starting_stress(),
            _ROWS,
            [common.ONE_DECIMAL],
        ),
        Block(
            "lower",
            Words("Safe years at a lower stress range", "Безопасный срок при меньшем размахе"),
            "AND(COUNT({all_stress_range})>0,COUNT({all_depth})>={row})",
            f"INDEX({_lives(_LOWER_STRESS)},{{row}}+1,7+{{column}})",
            _ROWS,
            [results.YEARS],
        ),
    ),
    (
        Listing(
            Words("Material", "Материал"),
            Example(
                MATERIALS,
                ("material", "paris_c", "paris_m", "threshold"),
                [("Weld steel", 1.65e-11, 3, 2)],
            ),
            (
                Input("material", 16),
                *(Input(c.key, 13, within=(-1e15, 1e15)) for c in materials.CONSTANTS),
            ),
            rows=1,
            translations={"Weld steel": Words("Weld steel", "Сталь")},
        ),
    ),
)
