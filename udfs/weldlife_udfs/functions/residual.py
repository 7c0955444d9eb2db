"""Endurance limit under residual stress."""

from weldlife import margins, residual
from weldlife.messages import message
from weldlife_udfs.declaration import Argument, Function

SIGMA_1 = Argument(
    "sigma_1",
    message("help-joint-limit", "Endurance limit σ−1 of the joint without residual stress"),
    "MPa",
)
RESIDUAL = Argument(
    "residual_stress", message("help-steady-residual", "Steady tensile residual stress"), "MPa"
)
ULTIMATE = Argument("ultimate_strength", message("help-ultimate", "Ultimate strength σв"), "MPa")
YIELD = Argument("yield_strength", message("help-yield", "Yield strength σт"), "MPa")

FUNCTIONS = (
    Function(
        "WELD_SIGMA_1D",
        message(
            "help-sigma-1d",
            "Endurance limit σ−1Д under residual stress, or the limit amplitude σaД at a mean "
            "stress, MPa.",
        ),
        (
            SIGMA_1,
            RESIDUAL,
            ULTIMATE,
            YIELD,
            Argument(
                "mean_stress", message("help-mean-stress", "Mean stress of the load cycle"), "MPa"
            ).or_else(0),
        ),
        residual.limit_amplitude,
        (120, 150, 514, 317),
    ),
    Function(
        "WELD_SIGMA_A_MIN",
        message(
            "help-sigma-a-min",
            "Lowest limit amplitude σa,min that tensile residual stress can cause, MPa.",
        ),
        (SIGMA_1, ULTIMATE, YIELD),
        residual.minimum_amplitude,
        (120, 514, 317),
    ),
    Function(
        "WELD_RESIDUAL_STEADY",
        message(
            "help-residual-steady",
            "Residual stress left after the first load cycles have relaxed it, MPa.",
        ),
        (
            Argument(
                "residual_stress",
                message("help-initial-residual", "Residual stress before loading"),
                "MPa",
            ),
            YIELD,
            Argument(
                "max_stress",
                message("help-highest-stress", "Highest stress of the load cycle"),
                "MPa",
            ),
        ),
        residual.steady_residual_stress,
        (300, 340, 100),
    ),
    Function(
        "WELD_R_LIMIT",
        message(
            "help-r-limit",
            "Stress ratio R at which the limit-amplitude diagram reaches σa,min and ends.",
        ),
        (SIGMA_1, RESIDUAL, ULTIMATE, YIELD),
        residual.limit_stress_ratio,
        (120, 150, 514, 317),
    ),
    Function(
        "WELD_MARGIN",
        message(
            "help-margin", "A limit amplitude over the acting one. Below 1, the limit is exceeded."
        ),
        (
            Argument(
                "limit",
                message("help-limit-amplitude", "Limit amplitude, such as σaД or σth−1k"),
                "MPa",
            ),
            Argument(
                "stress_amplitude",
                message("help-acting-amplitude", "Acting stress amplitude"),
                "MPa",
            ),
        ),
        margins.margin,
        (85, 68),
    ),
)
