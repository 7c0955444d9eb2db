"""The probability of a crack after clean inspections."""

import math

from weldlife import iiw
from weldlife.messages import joined, message
from weldlife.service import inspected
from weldlife_udfs.declaration import Argument, Function, Holds, Takes
from weldlife_udfs.functions.joints import FAT
from weldlife_udfs.inspection_words import METHODS

FUNCTIONS = (
    Function(
        "WELD_Q_INSPECTED",
        message(
            "inspection-help",
            "Probability of a crack through the plate in one joint at an age, after clean "
            "inspections. Each lowers it by its chance of finding a crack.",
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
)
