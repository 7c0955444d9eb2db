"""Fracture of a cracked plate: the assessment point, the critical depth and the toughness."""

import math
from dataclasses import replace

from weldlife.cracks import critical, toughness
from weldlife.cracks.geometry import CRACK_GEOMETRIES
from weldlife.messages import joined, message
from weldlife_udfs.declaration import Argument, Function, Gives, Holds
from weldlife_udfs.functions.cracks import ATTACHMENT_LENGTH, BENDING_SHARE, KIND, THICKNESS, WIDTH
from weldlife_udfs.functions.residual import ULTIMATE, YIELD

_KIND = replace(KIND, about=joined((each.name for each in CRACK_GEOMETRIES), ", "))
MAX_STRESS = Argument(
    "max_stress",
    message(
        "fracture-help-max-stress", "Greatest stress, with the dead load: membrane plus bending"
    ),
    "MPa",
)
TOUGHNESS = Argument(
    "toughness",
    message("fracture-help-toughness", "Fracture toughness Kmat at the lowest service temperature"),
    "MPa·√m",
)
_PLATE = (THICKNESS, TOUGHNESS, YIELD, ULTIMATE)
STRESS_RELIEVED = Argument(
    "stress_relieved",
    message("fracture-help-relieved", "1 if heat treatment has relieved the residual stress"),
    holds=Holds.MARK,
).or_else(0)
_JOINT = (
    BENDING_SHARE,
    WIDTH,
    ATTACHMENT_LENGTH,
    STRESS_RELIEVED,
    Argument(
        "residual_stress",
        message(
            "fracture-help-residual",
            "Residual stress, if known; otherwise the yield strength, or 0.3 of it after relief",
        ),
        "MPa",
    ).or_else(math.nan),
)

FUNCTIONS = (
    Function(
        "WELD_CRITICAL_DEPTH",
        message(
            "fracture-help-critical",
            "Depth at which a crack may break the plate, mm; a half-length for a through crack. "
            "Screening. 0 if the plate fails without a crack. If no crack is critical, the end of "
            "the range of K: see WELD_WHY.",
        ),
        (
            _KIND,
            MAX_STRESS,
            *_PLATE,
            Argument(
                "aspect",
                message(
                    "fracture-help-aspect",
                    "Depth over half-length, up to 2; only edge and through cracks do without it",
                ),
            ).or_else(math.nan),
            *_JOINT,
        ),
        critical.critical_depth,
        ("surface", 200, 25, 100, 355, 510, 0.2, 0.25, 1000),
    ),
    Function(
        "WELD_FAD_POINT",
        message(
            "fracture-help-point",
            "A crack's point in the failure assessment diagram, as a row: Lr, Kr at the depth tip "
            "and at the length tip, f(Lr), utilisation. A utilisation of 1 or more is "
            "unacceptable. Screening.",
        ),
        (
            _KIND,
            MAX_STRESS,
            Argument(
                "depth",
                message(
                    "fracture-help-depth",
                    "Depth of the crack: half-height if embedded, any number if through",
                ),
                "mm",
            ),
            Argument(
                "half_length",
                message(
                    "fracture-help-half-length",
                    "Half-length of the crack: any number for an edge crack",
                ),
                "mm",
            ),
            *_PLATE,
            *_JOINT,
        ),
        critical.assessment_point,
        ("surface", 200, 5, 25, 25, 100, 355, 510, 0.25, 1000),
        Gives.ROW,
        (
            "Lr",
            message("fracture-heading-depth", "Kr at depth"),
            message("fracture-heading-length", "Kr at length"),
            "f(Lr)",
            message("fracture-heading-utilisation", "Utilisation"),
        ),
    ),
    Function(
        "WELD_KMAT",
        message(
            "fracture-help-kmat",
            "Low estimate of a ferritic steel's fracture toughness Kmat from its Charpy energy, "
            "MPa·√m.",
        ),
        (
            Argument(
                "charpy",
                message(
                    "fracture-help-charpy",
                    "Charpy energy KV in J (0.8 of KCV in J/cm²) at the lowest service temperature",
                ),
            ),
            THICKNESS,
            Argument(
                "temperature",
                message(
                    "fracture-help-temperature",
                    "Lowest service temperature in °C, to use the master curve",
                ),
            ).or_else(math.nan),
            Argument(
                "temperature_27j",
                message(
                    "fracture-help-transition",
                    "Temperature in °C at which the energy is 27 J, to use the master curve",
                ),
            ).or_else(math.nan),
        ),
        toughness.from_charpy,
        (40, 50),
    ),
)
