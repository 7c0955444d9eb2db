"""The probability of a crack after clean inspections, and after findings in like joints."""

import math

from weldlife import iiw
from weldlife.messages import joined, message
from weldlife.service import inspected, sisters
from weldlife_udfs.declaration import Argument, Function, Holds, Takes
from weldlife_udfs.functions.joints import FAT
from weldlife_udfs.inspection_words import METHODS

FUNCTIONS = (
    Function(
        "WELD_Q_INSPECTED",
        message(
            "inspection-help",
            "Probability of a crack through the plate in one joint at an age, after clean "
            "inspections. The credit does not add up: for a growing crack, only the most telling "
            "inspection counts.",
        ),
        (
            Argument("years", message("inspection-help-years", "The joint's age, in years")),
            FAT,
            Argument(
                "yearly_damage",
                message("inspection-help-damage", "Miner's sum of one year, as from WELD_DAMAGE"),
            ),
            Argument(
                "inspection_years",
                message(
                    "inspection-help-ages", "The joint's age at each clean inspection, in years"
                ),
                takes=Takes.COLUMN,
            ).or_else(math.nan),
            Argument(
                "methods",
                joined(METHODS.words.values(), ", "),
                holds=Holds.WORD,
                takes=Takes.COLUMN,
                choices=METHODS,
            ).or_else(None),
            Argument(
                "thickness",
                message(
                    "inspection-help-thickness",
                    "Plate thickness, for the crack's depth. Give it to WELD_DAMAGE too",
                ),
                "mm",
            ).or_else(iiw.REFERENCE_THICKNESS),
        ),
        inspected.q_inspected,
        (30, 71, 0.04, [[12], [24]], "mpi", 20),
    ),
    Function(
        "WELD_Q_SISTERS",
        message(
            "sisters-help",
            "Probability of a crack in one joint, after like joints (sisters) were found cracked "
            "or clean. It sees only the sisters that it is given, and is never below q.",
        ),
        (
            Argument("q", message("sisters-help-q", "The joint's own probability of a crack")),
            Argument(
                "sister_q",
                message(
                    "sisters-help-sister-q",
                    "Each sister's own probability, on the day of its crack or of its last clean "
                    "inspection",
                ),
                takes=Takes.COLUMN,
            ),
            Argument(
                "sister_cracked",
                message(
                    "sisters-help-cracked",
                    "For each sister: crack or clean, yes or no, 1 or 0. Blank if not inspected. "
                    "A repaired crack is still a crack",
                ),
                holds=Holds.FINDING,
                takes=Takes.COLUMN,
                may_have_blanks=True,
            ),
            Argument(
                "correlation",
                message("sisters-help-correlation", "Correlation of like joints, from 0 to 1"),
            ).or_else(sisters.CORRELATION),
        ),
        sisters.q_sisters,
        (0.01, [[0.05], [0.03], [0.04]], [[1], [1], [0]]),
    ),
)
