"""Threshold stress of defects."""

import math

from weldlife import defects
from weldlife.messages import message
from weldlife_udfs.declaration import Argument, Function
from weldlife_udfs.functions.residual import YIELD

SIGMA_1 = Argument(
    "sigma_1", message("help-sound-limit", "Endurance limit σ−1 of the sound material"), "MPa"
)
RADIUS = Argument("radius", message("help-defect-radius", "Radius of the hole or pore"), "mm")
KTH = Argument(
    "kth", message("help-defect-kth", "Threshold stress intensity Kth at R = −1"), "MPa·√m"
)

FUNCTIONS = (
    Function(
        "WELD_SIGMA_TH",
        message(
            "help-sigma-th",
            "Threshold amplitude σth−1k below which a crack at a round defect stops growing, MPa.",
        ),
        (SIGMA_1, RADIUS),
        defects.threshold_stress,
        (247, 1),
    ),
    Function(
        "WELD_KF",
        message(
            "help-kf", "Effective stress concentration factor Kf of a round defect, from 1 to 3."
        ),
        (SIGMA_1, RADIUS),
        defects.notch_factor,
        (247, 1),
    ),
    Function(
        "WELD_SIGMA_TH_SMALL",
        message(
            "help-sigma-th-small",
            "Threshold amplitude of a small drilled blind hole by Khazhinsky, MPa.",
        ),
        (
            SIGMA_1,
            Argument(
                "diameter",
                message("help-hole-diameter", "Diameter of the hole, fitted from 0.04 to 0.5"),
                "mm",
            ),
            Argument(
                "depth", message("help-hole-depth", "Depth of the hole to the drill point"), "mm"
            ),
        ),
        defects.small_hole_threshold,
        (247, 0.2, 0.2),
    ),
    Function(
        "WELD_CRACK_TH",
        message(
            "help-crack-th",
            "Longest crack at a round defect that does not grow under the threshold amplitude, mm.",
        ),
        (
            SIGMA_1,
            RADIUS,
            KTH,
            Argument(
                "kfc",
                message(
                    "help-defect-kfc",
                    "Cyclic toughness Kfc, whose critical length governs if shorter",
                ),
                "MPa·√m",
            ).or_else(math.inf),
            Argument(
                "max_stress",
                message("help-defect-peak", "Peak stress for the critical length, if above σth−1k"),
                "MPa",
            ).or_else(0),
        ),
        defects.threshold_crack_length,
        (247, 1, 4.93),
    ),
    Function(
        "WELD_SIGMA_1",
        message(
            "help-sigma-1",
            "Endurance limit σ−1 of a ferritic-pearlitic steel from its structure, MPa.",
        ),
        (
            YIELD,
            KTH,
            Argument(
                "microcrack_length",
                message("help-microcrack", "Longest harmless microcrack, about one grain"),
                "mm",
            ),
            Argument("poisson", message("help-poisson", "Poisson's ratio")).or_else(
                defects.POISSON
            ),
        ),
        defects.structural_endurance_limit,
        (350, 4.93, 0.025),
    ),
)
