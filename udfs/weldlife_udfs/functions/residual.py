"""Endurance limit under residual stress."""

from weldlife import margins, residual
from weldlife_udfs.declaration import Argument, Function

SIGMA_1 = Argument("sigma_1", "Endurance limit σ−1 of the joint without residual stress", "MPa")
RESIDUAL = Argument("residual_stress", "Steady tensile residual stress", "MPa")
ULTIMATE = Argument("ultimate_strength", "Ultimate strength σв", "MPa")
YIELD = Argument("yield_strength", "Yield strength σт", "MPa")

FUNCTIONS = (
    Function(
        "WELD_SIGMA_1D",
        "Endurance limit σ−1Д under residual stress, or the limit amplitude σaД at a mean "
        "stress, MPa.",
        (
            SIGMA_1,
            RESIDUAL,
            ULTIMATE,
            YIELD,
            Argument("mean_stress", "Mean stress of the load cycle", "MPa").or_else(0),
        ),
        residual.limit_amplitude,
        (120, 150, 514, 317),
    ),
    Function(
        "WELD_SIGMA_A_MIN",
        "Lowest limit amplitude σa,min that tensile residual stress can cause, MPa.",
        (SIGMA_1, ULTIMATE, YIELD),
        residual.minimum_amplitude,
        (120, 514, 317),
    ),
    Function(
        "WELD_RESIDUAL_STEADY",
        "Residual stress left after the first load cycles have relaxed it, MPa.",
        (
            Argument("residual_stress", "Residual stress before loading", "MPa"),
            YIELD,
            Argument("max_stress", "Highest stress of the load cycle", "MPa"),
        ),
        residual.steady_residual_stress,
        (300, 340, 100),
    ),
    Function(
        "WELD_R_LIMIT",
        "Stress ratio R at which the limit-amplitude diagram reaches σa,min and ends.",
        (SIGMA_1, RESIDUAL, ULTIMATE, YIELD),
        residual.limit_stress_ratio,
        (120, 150, 514, 317),
    ),
    Function(
        "WELD_MARGIN",
        "A limit amplitude over the acting one. Below 1, the limit is exceeded.",
        (
            Argument("limit", "Limit amplitude, such as σaД or σth−1k", "MPa"),
            Argument("stress_amplitude", "Acting stress amplitude", "MPa"),
        ),
        margins.margin,
        (85, 68),
    ),
)
