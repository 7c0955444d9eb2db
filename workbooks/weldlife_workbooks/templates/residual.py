"""The template for the endurance limit under residual stress."""

from weldlife_workbooks import examples, results
from weldlife_workbooks.examples import Example
from weldlife_workbooks.templates import common
from weldlife_workbooks.templates.declaration import (
    Axis,
    Curve,
    Input,
    Listing,
    Output,
    Plot,
    Template,
    Words,
)

_STEEL = ("sigma_1", "residual_stress", "ultimate_strength", "yield_strength")
_LIMIT = (
    "WELD_SIGMA_1D({sigma_1},{residual_stress},{ultimate_strength},{yield_strength},{mean_stress})"
)
_FLOOR = "WELD_SIGMA_A_MIN({sigma_1},{ultimate_strength},{yield_strength})"
_END = "({shown_yield_strength}-{shown_floor})"
_RUSSIAN = {
    "Low-carbon": "Малоуглеродистая",
    "cruciform": "крестовое",
    "butt": "стыковое",
    "weld deposits": "наплавки",
    "transverse fillets": "лобовые швы",
    "transverse ribs": "поперечные рёбра",
    "lap": "внахлёстку",
}
_NAMES = {
    name: Words(name, ", ".join(_RUSSIAN.get(part, part) for part in name.split(", ")))
    for name, *_ in examples.RESIDUAL.rows
}
# The paper gives no acting loads: this one shows how the margin works.
_LOADED = {"09Г2С, weld deposits": (20, 60)}

TEMPLATE = Template(
    Words(
        "Endurance limit under residual stress",
        "Предел выносливости с учётом остаточных напряжений",
    ),
    Words(
        "Limit-amplitude diagram. The example has the joints of the residual-stress paper; σв is "
        "recovered from its table, and the load of row 5 is made up.",
        "Диаграмма предельных амплитуд. В примере соединения из статьи об остаточных напряжениях; "
        "σв восстановлен по её таблице, нагрузка в строке 5 условная.",
    ),
    (
        Words(
            "σ−1 is the joint's endurance limit without residual stress.",
            "σ−1: предел выносливости соединения без остаточных напряжений.",
        ),
        Words(
            "Enter the steady residual stress, tension as positive.",
            "Остаточное напряжение установившееся, растяжение со знаком плюс.",
        ),
        Words(
            "Add the acting amplitude to get the margin. A blank mean stress is 0.",
            "Для запаса введите действующую амплитуду. Пустое среднее равно 0.",
        ),
    ),
    Listing(
        Words("Residual stress", "Остаточные напряжения"),
        Example(
            examples.RESIDUAL.kind,
            (*examples.RESIDUAL.keys, "mean_stress", "stress_amplitude"),
            [(*row, *_LOADED.get(row[0], (None, None))) for row in examples.RESIDUAL.rows],
        ),
        (
            Input("joint", 31),
            Input("sigma_1", 9),
            Input("ultimate_strength", 12),
            Input("yield_strength", 12),
            Input("residual_stress", 13, within=(-3000, 3000)),
            Input("mean_stress", 13, within=(-3000, 3000)),
            Input("stress_amplitude", 13),
        ),
        (
            Output(
                "floor",
                Words("σa,min", "σa,min"),
                common.needing(_FLOOR, *_STEEL),
                common.ONE_DECIMAL,
                9,
            ),
            Output(
                "limit", Words("σaД", "σaД"), common.needing(_LIMIT, *_STEEL), common.ONE_DECIMAL, 9
            ),
            *common.margin_and_status("limit", _LIMIT),
            common.note(common.why(_LIMIT), 34),
        ),
        translations=_NAMES,
    ),
    (
        common.tally(
            Words("Joints with a margin below 1", "Соединений с запасом меньше 1"), results.EXCEEDS
        ),
        common.FAULTY_ROWS,
        common.UNSURE_ROWS,
        common.shown_row(5),
    ),
    Plot(
        Words("Limit-amplitude diagram", "Диаграмма предельных амплитуд"),
        Axis(Words("Mean stress, MPa", "Среднее напряжение, МПа"), "0"),
        Axis(common.STRESS_AMPLITUDE, "0", least=0),
        "ISNUMBER({shown_limit})",
        (
            Curve(
                Words("with residual stress", "с остаточными"),
                "line",
                [
                    (
                        mean,
                        "WELD_SIGMA_1D({shown_sigma_1},{shown_residual_stress},"
                        "{shown_ultimate_strength},{shown_yield_strength},{x})",
                    )
                    for mean in (
                        0,
                        f"MEDIAN(0,{_END}-{{shown_residual_stress}},{_END}-0.001)",
                        f"{_END}-0.001",
                    )
                ],
            ),
            Curve(
                Words("without", "без остаточных"),
                "dashes",
                [(0, "{shown_sigma_1}"), (_END, "{shown_floor}")],
            ),
            Curve(
                Words("acting", "действующая"),
                "dots",
                [
                    (
                        "{shown_mean_stress}",
                        'IF({shown_stress_amplitude}="",NA(),{shown_stress_amplitude})',
                    )
                ],
            ),
        ),
    ),
)
