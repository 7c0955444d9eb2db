"""Every worksheet function. A function listed here reaches all hosts and the reference page."""

from dataclasses import replace
from functools import partial

from weldlife.messages import ENGLISH, languages, message
from weldlife_udfs.declaration import Argument, Function, Holds
from weldlife_udfs.explanation import count_doubts, explain
from weldlife_udfs.functions import (
    codes,
    cracks,
    defects,
    details,
    duty,
    fracture,
    gatts,
    inspections,
    joints,
    measured,
    residual,
    service,
    sn,
    whole_tables,
)

TOPICS: dict[str, tuple[Function, ...]] = {
    message("topic-tables", "Whole tables"): whole_tables.FUNCTIONS,
    message("topic-joints", "Failure probability of joints and nodes"): joints.FUNCTIONS,
    message("topic-details", "Details and their classes"): details.FUNCTIONS,
    message("topic-residual", "Residual stress"): residual.FUNCTIONS,
    message("topic-cracks", "Found cracks"): (
        *measured.FUNCTIONS,
        *cracks.FUNCTIONS,
        *fracture.FUNCTIONS,
    ),
    message("topic-tests", "S-N tests"): gatts.FUNCTIONS + sn.FUNCTIONS,
    message("topic-defects", "Defects"): defects.FUNCTIONS,
    message("topic-codes", "Curves of codes"): codes.FUNCTIONS,
    message("topic-service", "Service loads"): (
        *service.FUNCTIONS,
        *duty.FUNCTIONS,
        *inspections.FUNCTIONS,
    ),
}
_METHODS = {function.name: function for topic in TOPICS.values() for function in topic}

WHY = Function(
    "WELD_WHY",
    message(
        "help-why",
        "Says in words why a WELD_ call gives an error, or what it extrapolates; OK if nothing.",
    ),
    (
        Argument(
            "function_name",
            message("help-function-name", 'Name of the function in quotes: "WELD_QV"'),
            holds=Holds.WORD,
        ),
        Argument(
            "arguments", message("help-same-arguments", "The same arguments as in that call")
        ).or_else(None),
    ),
    partial(explain, _METHODS),
    ("WELD_QV", 60, 30, 2e6, 0.5),
    variadic=True,
)
DOUBTS = Function(
    "WELD_DOUBTS",
    message(
        "help-doubts",
        "How many inputs of a WELD_ call are probably mistakes, such as metres for millimetres. "
        "Rely on the call only if this is 0. WELD_WHY names them.",
    ),
    WHY.arguments,
    partial(count_doubts, _METHODS),
    ("WELD_QV", 60, 71, 2e6, 0.5, 0.04),
    variadic=True,
)


def _why_in(language: str) -> Function:
    return replace(
        WHY,
        name=f"{WHY.name}_{language.upper()}",
        help=message(
            "help-why-in-language",
            "The same as WELD_WHY, with the answer in the language {language}.",
            language=language,
        ),
        compute=partial(explain, _METHODS, language=language),
    )


_QUESTIONS = {ENGLISH: WHY} | {
    language: _why_in(language) for language in languages() if language != ENGLISH
}
WHY_LANGUAGES = {function.name: language for language, function in _QUESTIONS.items()}
"""The language of WELD_WHY and of each of its translations, by the function's name."""

_HELP = (*_QUESTIONS.values(), DOUBTS)
TOPICS[message("topic-help", "Help")] = _HELP

CATALOGUE = _METHODS | {function.name: function for function in _HELP}
