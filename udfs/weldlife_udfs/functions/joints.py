"""Failure probability of joints and nodes."""

import math
from typing import Any

from numpy.typing import ArrayLike

from weldlife import iiw, joint_classes, joints, nodes, probability
from weldlife.messages import message
from weldlife.numerics import FloatArray
from weldlife_udfs import words
from weldlife_udfs.declaration import Argument, Function, Gives, Holds, Takes

STRESS_RANGE = Argument(
    "stress_range", message("help-nominal-range", "Nominal stress range Δσ"), "MPa"
)
FAT = Argument(
    "fat", message("help-fat-in-range", "Fatigue class FAT of the joint, 36 to 180.7"), "MPa"
)
CYCLES = Argument("cycles", message("help-high-cycles", "Number of cycles, 10 000 or more"))
PROBABILITY = Argument(
    "probability", message("help-probability", "Failure probability, above 0 and below 1")
)
STRESS_RATIO = Argument(
    "stress_ratio",
    message(
        "help-stress-ratio",
        "Stress ratio R. Use 0.5 for as-welded structures; a lower R is for stress-relieved joints",
    ),
)
THICKNESS = (
    Argument(
        "thickness",
        message("help-thickness", "Plate thickness, which lowers strength above 25"),
        "mm",
    ).or_else(iiw.REFERENCE_THICKNESS),
    Argument(
        "thickness_exponent",
        message("help-thickness-exponent", "Exponent n of the thickness factor (t/25)^n"),
    ).or_else(iiw.THICKNESS_EXPONENT),
)


def _weibull_row(fat: ArrayLike, cycles: ArrayLike) -> tuple[FloatArray, FloatArray]:
    parameters = joint_classes.weibull_parameters(fat, cycles)
    return parameters.a, parameters.b


def _joint_row(**given: Any) -> tuple[FloatArray, FloatArray]:
    found = joints.joint_probability(**given)
    return found.stated, found.cautious


FUNCTIONS = (
    Function(
        "WELD_QV",
        message(
            "help-qv",
            "Probability Qв of a fatigue crack through the plate in a welded joint of a given "
            "FAT class.",
        ),
        (STRESS_RANGE, FAT, CYCLES, STRESS_RATIO, *THICKNESS),
        probability.failure_probability,
        (60, 71, 2e6, 0.5),
    ),
    Function(
        "WELD_QV_AB",
        message(
            "help-qv-ab",
            "Probability Qв of a crack through the plate, from given Weibull parameters A and B.",
        ),
        (
            STRESS_RANGE,
            Argument(
                "a",
                message("help-weibull-a", "Weibull location A, the range below which Qв is 0"),
                "MPa",
            ),
            Argument("b", message("help-weibull-b", "Weibull scale B"), "MPa"),
            Argument("eta", message("help-weibull-shape", "Weibull shape η")).or_else(
                joint_classes.SHAPE
            ),
        ),
        probability.weibull_probability,
        (70, 44, 88),
    ),
    Function(
        "WELD_QV_JOINT",
        message(
            "help-qv-joint",
            "Qв of one row of a Joints table, by FAT or by A and B, with the inputs checked "
            "against each other. Gives a row: Qв, and Qв without the credit that the inputs have "
            "not earned.",
        ),
        (
            STRESS_RANGE,
            CYCLES,
            FAT.or_else(math.nan),
            Argument(
                "stress_ratio",
                message("help-ratio-or-as-welded", "Stress ratio R; as welded if blank"),
            ).or_else(math.nan),
            *THICKNESS,
            Argument(
                "stress_relieved",
                message("help-stress-relieved", "Yes if the joint is stress relieved"),
                holds=Holds.MARK,
            ).or_else(0),
            Argument(
                "a",
                message("help-weibull-a-for-fat", "Weibull location A, with B in place of FAT"),
                "MPa",
            ).or_else(math.nan),
            Argument("b", message("help-weibull-b", "Weibull scale B"), "MPa").or_else(math.nan),
        ),
        _joint_row,
        (70, 2e6, 71, 0.1),
        Gives.ROW,
        ("Q", message("heading-cautious-q", "Cautious Q")),
    ),
    Function(
        "WELD_QV_NODE",
        message(
            "help-qv-node",
            "Probability ΣQв of a crack through the plate in at least one joint of a node.",
        ),
        (
            Argument(
                "probabilities",
                message("help-group-probabilities", "Qв of one joint of each group"),
                takes=Takes.COLUMN,
            ),
            Argument(
                "counts",
                message("help-group-counts", "Number of joints in each group"),
                takes=Takes.COLUMN,
            ).or_else(1),
            Argument(
                "method",
                message(
                    "help-qv-node-method",
                    "exact (independent joints), paper (as its table 4) or printed (its eq. 5)",
                ),
                holds=Holds.WORD,
                choices=words.NODE_METHODS,
            ).or_else("exact"),
        ),
        nodes.node_probability,
        ([[0.00759], [0.00368], [0.0226], [0.0777]], [[5], [5], [2], [3]]),
    ),
    Function(
        "WELD_WEIBULL_AB",
        message(
            "help-weibull-ab",
            "Weibull parameters A and B of a FAT class at R = 0, MPa, as a row of two cells.",
        ),
        (FAT, CYCLES),
        _weibull_row,
        (71, 2e6),
        Gives.ROW,
        ("A", "B"),
    ),
    Function(
        "WELD_QV_STRESS",
        message(
            "help-qv-stress",
            "Stress range at which a joint reaches a given failure probability, MPa.",
        ),
        (PROBABILITY, FAT, CYCLES, STRESS_RATIO, *THICKNESS),
        probability.allowed_stress,
        (0.001, 71, 2e6, 0.5),
    ),
    Function(
        "WELD_QV_CYCLES",
        message(
            "help-qv-cycles",
            "Cycles after which a joint reaches a given failure probability; 1E+99 if never.",
        ),
        (PROBABILITY, STRESS_RANGE, FAT, STRESS_RATIO, *THICKNESS),
        probability.allowed_cycles,
        (0.001, 80, 71, 0.5),
    ),
    Function(
        "WELD_GAMMA_M",
        message(
            "help-gamma-m",
            "Safety factor γm on stress that lowers the failure probability from 0.05 to a given "
            "one.",
        ),
        (PROBABILITY, FAT, CYCLES),
        probability.safety_factor,
        (0.001, 71, 2e6),
    ),
    Function(
        "WELD_FAT_FROM_KX",
        message("help-fat-from-kx", "FAT class of a joint classified by the factor Kx, MPa."),
        (Argument("kx", message("help-kx", "Joint factor Kx, 1.3 to 5")),),
        joint_classes.fat_from_kx,
        (3,),
    ),
    Function(
        "WELD_IIW_RANGE",
        message(
            "help-iiw-range",
            "Allowed stress range [Δσ] under constant amplitude by the IIW curve, MPa.",
        ),
        (
            Argument("fat", message("help-fat", "Fatigue class FAT of the joint"), "MPa"),
            CYCLES,
            STRESS_RATIO,
            Argument("gamma_m", message("help-safety-factor", "Safety factor γm")).or_else(1),
            *THICKNESS,
        ),
        iiw.allowed_range,
        (71, 1e6, 0.5, 1.15),
    ),
)
