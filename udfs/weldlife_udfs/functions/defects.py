"""Threshold stress of defects."""

import math

from weldlife import defects
from weldlife_udfs.declaration import Argument, Function
from weldlife_udfs.functions.residual import YIELD

SIGMA_1 = Argument("sigma_1", "Endurance limit σ−1 of the sound material", "MPa")
RADIUS = Argument("radius", "Radius of the hole or pore", "mm")
KTH = Argument("kth", "Threshold stress intensity Kth at R = −1", "MPa·√m")

FUNCTIONS = (
    Function(
        "WELD_SIGMA_TH",
        "Threshold amplitude σth−1k below which a crack at a round defect stops growing, MPa.",
        (SIGMA_1, RADIUS),
        defects.threshold_stress,
        (247, 1),
    ),
    Function(
        "WELD_KF",
        "Effective stress concentration factor Kf of a round defect, from 1 to 3.",
        (SIGMA_1, RADIUS),
        defects.notch_factor,
        (247, 1),
    ),
    Function(
        "WELD_SIGMA_TH_SMALL",
        "Threshold amplitude of a small drilled blind hole by Khazhinsky, MPa.",
        (
            SIGMA_1,
            Argument("diameter", "Diameter of the hole, fitted from 0.04 to 0.5", "mm"),
            Argument("depth", "Depth of the hole to the drill point", "mm"),
        ),
        defects.small_hole_threshold,
        (247, 0.2, 0.2),
    ),
    Function(
        "WELD_CRACK_TH",
        "Longest crack at a round defect that does not grow under the threshold amplitude, mm.",
        (
            SIGMA_1,
            RADIUS,
            KTH,
            Argument(
                "kfc", "Cyclic toughness Kfc, whose critical length governs if shorter", "MPa·√m"
            ).or_else(math.inf),
            Argument(
                "max_stress", "Peak stress for the critical length, if above σth−1k", "MPa"
            ).or_else(0),
        ),
        defects.threshold_crack_length,
        (247, 1, 4.93),
    ),
    Function(
        "WELD_SIGMA_1",
        "Endurance limit σ−1 of a ferritic-pearlitic steel from its structure, MPa.",
        (
            YIELD,
            KTH,
            Argument("microcrack_length", "Longest harmless microcrack, about one grain", "mm"),
            Argument("poisson", "Poisson's ratio").or_else(defects.POISSON),
        ),
        defects.structural_endurance_limit,
        (350, 4.93, 0.025),
    ),
)
