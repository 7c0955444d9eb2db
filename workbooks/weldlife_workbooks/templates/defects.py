"""The template for the threshold stress of defects."""

from weldlife.messages import message
from weldlife.released import keep_names
from weldlife_workbooks import examples, results
from weldlife_workbooks.examples import names
from weldlife_workbooks.templates import common
from weldlife_workbooks.templates.declaration import (
    Axis,
    Curve,
    Input,
    Listing,
    Output,
    Plot,
    Template,
)

keep_names(__name__)

_THRESHOLD = "WELD_SIGMA_TH({sigma_1},{radius})"
_RADII = [round(10 ** (step / 4), 3) for step in range(-8, 9)]

TEMPLATE = Template(
    message("template-threshold-stress-holes-pores", "Threshold stress of holes and pores"),
    message("template-defects-source", "After K. Molokov, A. Sakharova and M. Mikhalev."),
    (
        message(
            "template-sigma-1-endurance-limit", "σ−1 is the endurance limit of the sound material."
        ),
        message(
            "template-add-kth-get-longest", "Add Kth to get the longest crack that does not grow."
        ),
        message("template-defects-margin-step", "Add the acting amplitude to get the margin."),
    ),
    Listing(
        message("template-defects", "Defects"),
        examples.DEFECTS,
        (
            Input("defect", 22),
            Input("radius", 10),
            Input("sigma_1", 10),
            Input("kth", 11),
            Input("stress_amplitude", 11),
        ),
        (
            Output(
                "limit",
                message("template-sigma-th1k", "σth−1k"),
                common.needing(_THRESHOLD, "sigma_1", "radius"),
                common.ONE_DECIMAL,
            ),
            Output(
                "kf",
                message("template-kf", "Kf"),
                common.needing("WELD_KF({sigma_1},{radius})", "sigma_1", "radius"),
                results.FACTOR,
                9,
            ),
            Output(
                "length",
                message("template-threshold-crack-mm", "Threshold crack, mm"),
                'IF({kth}="","",'
                + common.needing("WELD_CRACK_TH({sigma_1},{radius},{kth})", "sigma_1", "radius")
                + ")",
                "0.000",
                13,
            ),
            *common.margin_and_status("limit", _THRESHOLD),
            common.note(common.why(_THRESHOLD), 42),
        ),
        row_height=common.TWO_LINES,
        translations={
            names.defect(f"Сталь {grade}", radius): names.defect(names.steel(grade), radius)
            for grade in (10, 50)
            for radius in (0.1, 1, 10)
        },
    ),
    (
        common.tally(
            message("template-defects-margin-below-1", "Defects with a margin below 1"),
            results.EXCEEDS,
        ),
        common.FAULTY_ROWS,
        common.UNSURE_ROWS,
        common.shown_row(11),
    ),
    Plot(
        message("template-threshold-amplitude-sigma-th1k", "Threshold amplitude σth−1k"),
        Axis(message("template-radius-mm", "Radius, mm"), log=True, least=0.01, most=100),
        Axis(common.STRESS_AMPLITUDE, "0", least=0),
        "ISNUMBER({shown_limit})",
        (
            Curve(
                message("template-this-material", "this material"),
                "line",
                [(radius, "WELD_SIGMA_TH({shown_sigma_1},{x})") for radius in _RADII],
            ),
            Curve(
                message("template-this-defect", "this defect"),
                "dots",
                [("{shown_radius}", "{shown_limit}")],
            ),
        ),
    ),
    limits=message(
        "template-limits-defects",
        "Limits of the method: for a round hole or pore in a wide steel plate, under a symmetric "
        "cycle. It is not for cracks. The margin includes no safety factor.",
    ),
    about_example=message("template-defects-example", "The steels are those of their paper."),
    checks=(common.NO_AMPLITUDE,),
    has_standalone=True,
)
