"""The template for the endurance limit under residual stress."""

from weldlife.messages import message
from weldlife.released import keep_names
from weldlife_workbooks import examples, results
from weldlife_workbooks.examples import Example, names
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

_STEEL = ("sigma_1", "residual_stress", "ultimate_strength", "yield_strength")
_LIMIT = (
    "WELD_SIGMA_1D({sigma_1},{residual_stress},{ultimate_strength},{yield_strength},{mean_stress})"
)
_FLOOR = "WELD_SIGMA_A_MIN({sigma_1},{ultimate_strength},{yield_strength})"
_END = "({shown_yield_strength}-{shown_floor})"
# The paper gives no acting loads: this one shows how the margin works.
_LOADED = {names.joint("09Г2С", names.WELD_DEPOSITS): (20, 60)}

TEMPLATE = Template(
    message("template-endurance-limit-under-residual", "Endurance limit under residual stress"),
    message("template-residual-source", "By the limit-amplitude diagram of the welded joint."),
    (
        message(
            "template-sigma-1-joint-endurance",
            "σ−1 is the joint's endurance limit without residual stress.",
        ),
        message(
            "template-enter-steady-residual-stress",
            "Enter the steady residual stress, tension as positive.",
        ),
        message(
            "template-residual-margin-step",
            "Add the acting amplitude to get the margin. A blank mean stress is 0.",
        ),
    ),
    Listing(
        message("template-sheet-residual", "Residual stress"),
        Example(
            examples.RESIDUAL.kind,
            (*examples.RESIDUAL.keys, "mean_stress", "stress_amplitude"),
            [(*row, *_LOADED.get(row[0], (None, None))) for row in examples.RESIDUAL.rows],
        ),
        (
            Input("joint", 28),
            Input("sigma_1", 7),
            Input("ultimate_strength", 9),
            Input("yield_strength", 9),
            Input("residual_stress", 9, within=(-3000, 3000)),
            Input("mean_stress", 9, within=(-3000, 3000)),
            Input("stress_amplitude", 10),
        ),
        (
            Output(
                "floor",
                message("template-sigma-min", "σa,min"),
                common.needing(_FLOOR, *_STEEL),
                common.ONE_DECIMAL,
                9,
            ),
            Output(
                "limit",
                message("template-limit-amplitude", "σaД"),
                common.needing(_LIMIT, *_STEEL),
                common.ONE_DECIMAL,
                9,
            ),
            *common.margin_and_status("limit", _LIMIT),
            common.note(common.why(_LIMIT), 42),
        ),
        row_height=common.TWO_LINES,
    ),
    (
        common.tally(
            message("template-joints-margin-below-1", "Joints with a margin below 1"),
            results.EXCEEDS,
        ),
        common.FAULTY_ROWS,
        common.UNSURE_ROWS,
        common.shown_row(5),
    ),
    Plot(
        message("template-limit-amplitude-diagram", "Limit-amplitude diagram"),
        Axis(message("template-mean-stress-mpa", "Mean stress, MPa"), "0"),
        Axis(common.STRESS_AMPLITUDE, "0", least=0),
        "ISNUMBER({shown_limit})",
        (
            Curve(
                message("template-with-residual-stress", "with residual stress"),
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
                message("template-without", "without"),
                "dashes",
                [(0, "{shown_sigma_1}"), (_END, "{shown_floor}")],
            ),
            Curve(
                message("template-acting", "acting"),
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
    limits=message(
        "template-limits-residual",
        "Limits of the method: for welded joints of low-carbon and low-alloy steels, at the "
        "endurance limit. It gives no finite life. The margin includes no safety factor.",
    ),
    about_example=message(
        "template-residual-example",
        "The joints are those of the residual-stress paper; σв is recovered from its table, and "
        "the load of row 5 is made up.",
    ),
    checks=(common.NO_AMPLITUDE,),
    has_standalone=True,
)
