"""Every worksheet function. A function listed here reaches all hosts and the reference page."""

from functools import partial

from weldlife_udfs.declaration import Argument, Function, Holds
from weldlife_udfs.explanation import count_doubts, explain
from weldlife_udfs.functions import cracks, defects, gatts, joints, residual, service, sn

TOPICS = {
    "Failure probability of joints and nodes": joints.FUNCTIONS,
    "Residual stress": residual.FUNCTIONS,
    "Found cracks": cracks.FUNCTIONS,
    "S-N tests": gatts.FUNCTIONS + sn.FUNCTIONS,
    "Defects": defects.FUNCTIONS,
    "Service loads": service.FUNCTIONS,
}
_METHODS = {function.name: function for topic in TOPICS.values() for function in topic}

WHY = Function(
    "WELD_WHY",
    "Says in words why a WELD_ call gives an error, or what it extrapolates; OK if nothing.",
    (
        Argument("function_name", 'Name of the function in quotes: "WELD_QV"', holds=Holds.WORD),
        Argument("arguments", "The same arguments as in that call").or_else(None),
    ),
    partial(explain, _METHODS),
    ("WELD_QV", 60, 30, 2e6, 0.5),
    variadic=True,
)
DOUBTS = Function(
    "WELD_DOUBTS",
    "How many inputs of a WELD_ call are probably mistakes, such as metres for millimetres. Rely "
    "on the call only if this is 0. WELD_WHY names them.",
    WHY.arguments,
    partial(count_doubts, _METHODS),
    ("WELD_QV", 60, 71, 2e6, 0.5, 0.04),
    variadic=True,
)
TOPICS["Help"] = (WHY, DOUBTS)

CATALOGUE = {**_METHODS, WHY.name: WHY, DOUBTS.name: DOUBTS}
