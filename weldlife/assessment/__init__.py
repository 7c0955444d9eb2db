"""The engine that decides every status and date. It knows no cell, sheet or clock.

Describe a `Structure`, call `assess`, and read the `Assessment`. Inputs and results are frozen,
and hold arrays with one element for each joint, node or entry.
"""

from weldlife.assessment.engine import Assessment, assess
from weldlife.assessment.plan import Plan, plan_inspections
from weldlife.assessment.remarks import Remark
from weldlife.assessment.structure import (
    Finding,
    FoundCracks,
    Inspections,
    Joints,
    MeasuredCracks,
    Options,
    Periods,
    Spectrum,
    Structure,
)

__all__ = [
    "Assessment",
    "Finding",
    "FoundCracks",
    "Inspections",
    "Joints",
    "MeasuredCracks",
    "Options",
    "Periods",
    "Plan",
    "Remark",
    "Spectrum",
    "Structure",
    "assess",
    "plan_inspections",
]
