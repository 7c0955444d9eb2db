"""The template for the threshold stress of defects."""

from weldlife_workbooks import examples, results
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

_THRESHOLD = "WELD_SIGMA_TH({sigma_1},{radius})"
_RADII = [round(10 ** (step / 4), 3) for step in range(-8, 9)]

TEMPLATE = Template(
    Words("Threshold stress of holes and pores", "Пороговое напряжение отверстий и пор"),
    Words(
        "After K. Molokov, A. Sakharova and M. Mikhalev, with their steels as the example. For a "
        "wide plate and a symmetric cycle.",
        "По статье K. Molokov, A. Sakharova, M. Mikhalev; стали примера взяты из неё. Для широкой "
        "пластины и симметричного цикла.",
    ),
    (
        Words(
            "σ−1 is the endurance limit of the sound material.",
            "σ−1: предел выносливости материала без дефекта.",
        ),
        Words(
            "Add Kth to get the longest crack that does not grow.",
            "Введите Kth, чтобы найти длину нерастущей трещины.",
        ),
        Words(
            "Add the acting amplitude to get the margin.",
            "Для запаса введите действующую амплитуду.",
        ),
    ),
    Listing(
        Words("Defects", "Дефекты"),
        examples.DEFECTS,
        (
            Input("defect", 22),
            Input("radius", 10),
            Input("sigma_1", 10),
            Input("kth", 11),
            Input("stress_amplitude", 14),
        ),
        (
            Output(
                "limit",
                Words("σth−1k", "σth−1k"),
                common.needing(_THRESHOLD, "sigma_1", "radius"),
                common.ONE_DECIMAL,
            ),
            Output(
                "kf",
                Words("Kf", "Kf"),
                common.needing("WELD_KF({sigma_1},{radius})", "sigma_1", "radius"),
                results.FACTOR,
                9,
            ),
            Output(
                "length",
                Words("Threshold crack, mm", "Пороговая трещина, мм"),
                'IF({kth}="","",'
                + common.needing("WELD_CRACK_TH({sigma_1},{radius},{kth})", "sigma_1", "radius")
                + ")",
                "0.000",
                13,
            ),
            *common.margin_and_status("limit", _THRESHOLD),
            common.note(common.why(_THRESHOLD), 34),
        ),
        translations={
            name: Words(name.replace("Сталь", "Steel"), name.replace("0.1", "0,1"))
            for name, *_ in examples.DEFECTS.rows
        },
    ),
    (
        common.tally(
            Words("Defects with a margin below 1", "Дефектов с запасом меньше 1"), results.EXCEEDS
        ),
        common.FAULTY_ROWS,
        common.UNSURE_ROWS,
        common.shown_row(11),
    ),
    Plot(
        Words("Threshold amplitude σth−1k", "Пороговая амплитуда σth−1k"),
        Axis(Words("Radius, mm", "Радиус, мм"), log=True, least=0.01, most=100),
        Axis(common.STRESS_AMPLITUDE, "0", least=0),
        "ISNUMBER({shown_limit})",
        (
            Curve(
                Words("this material", "этот материал"),
                "line",
                [(radius, "WELD_SIGMA_TH({shown_sigma_1},{x})") for radius in _RADII],
            ),
            Curve(
                Words("this defect", "этот дефект"), "dots", [("{shown_radius}", "{shown_limit}")]
            ),
        ),
    ),
)
