"""The Cracks and Materials tables."""

from weldlife_udfs import materials
from weldlife_workbooks.tables.columns import (
    STRESS_FACTOR,
    STRESS_RANGE,
    THICKNESS,
    YEARS_IN_SERVICE,
)
from weldlife_workbooks.tables.declaration import Column, TableKind, name_column
from weldlife_workbooks.tables.units import INTENSITY, LENGTH, NUMBER, STRESS, YEARS

_MATERIAL = name_column("material", "Material", "Материал", "Name of the material")
_QUANTITIES = {quantity.unit: quantity for quantity in (NUMBER, INTENSITY, STRESS, LENGTH)}

CRACKS = TableKind(
    "Cracks",
    "One row for each found crack. A row whose Depth is its Initial depth is a like defect "
    "elsewhere. What holds for a whole structure may stand in any one of its rows.",
    (
        name_column(
            "structure",
            "Structure",
            "Конструкция",
            "Cracks that have shared a load",
            "объект|сооружение",
        ),
        name_column(
            "crack", "Crack", "Трещина", "Name of the crack", "crack id|№ трещины|номер трещины"
        ),
        name_column(
            "kind",
            "Kind",
            "Вид",
            "surface, embedded, pore or long-pore (поверхностная, внутренняя, пора, вытянутая "
            "пора)",
            "type|crack type|crack kind|тип|тип трещины|вид трещины|тип дефекта|вид дефекта",
        ),
        Column(
            "initial_depth",
            "Initial depth",
            "Начальная глубина",
            "Of the defect: half-height if embedded, radius of a pore",
            LENGTH,
            "h0|a0|исходная глубина",
        ),
        Column(
            "initial_half_length",
            "Initial half-length",
            "Начальная полудлина",
            "Of the defect",
            LENGTH,
            "c0|исходная полудлина",
        ),
        Column(
            "depth",
            "Depth",
            "Глубина",
            "As measured: half-height unless it is a surface crack",
            LENGTH,
            "h|crack depth|measured depth|глубина трещины|измеренная глубина",
        ),
        THICKNESS.described("Full thickness of the plate"),
        Column(
            "width",
            "Plate width",
            "Ширина листа",
            "Full width; wide if blank",
            LENGTH,
            "width|ширина",
        ),
        Column(
            "tolerance",
            "Tolerance",
            "Погрешность",
            "Of Depth; 0.1 if blank",
            LENGTH,
            "допуск|погрешность измерения",
        ),
        STRESS_FACTOR.described("The crack's stress over the structure's; 1 if blank"),
        Column(
            "limit_depth",
            "Limit depth",
            "Предельная глубина",
            "At which life ends",
            LENGTH,
            "допустимая глубина",
        ),
        STRESS_RANGE.described(
            "Of the structure, if known: one crack is then enough. Give a best estimate"
        ),
        YEARS_IN_SERVICE.described("Of the structure: without it no crack is `ok`"),
        Column(
            "required_years",
            "Required years",
            "Требуемый ресурс",
            "Of the structure: a crack with fewer Safe years `exceeds`; 1 if blank",
            YEARS,
            "required life|требуемый срок",
        ),
        _MATERIAL.described(
            "A row of the Materials table; design values for welded steel if blank"
        ),
        Column(
            "scatter_factor",
            "Scatter factor",
            "Коэффициент рассеяния",
            "Of the structure: Safe years are the low end of the years over this; 2 if blank",
            NUMBER,
            "запас по долговечности|коэффициент запаса по долговечности|коэффициент разброса",
        ),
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
)

MATERIALS = TableKind(
    "Materials",
    "One row for each material that a Cracks table names. A `material` range takes the same names.",
    (
        _MATERIAL,
        *(
            Column(c.key, c.label, c.russian, c.about, _QUANTITIES[c.unit], c.aliases)
            for c in materials.CONSTANTS
        ),
    ),
    (("material",), ("threshold", "paris_m", "kfc", "gatts_k", "power_a")),
)
