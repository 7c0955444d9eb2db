"""WELD_WHY and WELD_DOUBTS: what lies behind the result of another call."""

import difflib
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from weldlife.messages import ENGLISH, error_message, joined, message, worded
from weldlife.validity import Caution
from weldlife_udfs import cells
from weldlife_udfs.declaration import Function, Gives
from weldlife_udfs.evaluation import Outcome, evaluate, in_shape

NOTHING_TO_REPORT = "OK"


class _QuestionError(Exception):
    """The question itself is wrong. The argument is what the cell shows."""


def explain(
    functions: Mapping[str, Function], function_name: Any, *values: Any, language: str = ENGLISH
) -> Any:
    """One text for each result of the call."""
    try:
        function, outcome = _asked(functions, function_name, values)
    except _QuestionError as error:
        return worded(error_message(error), language)
    texts = [_sentences(cautions) for cautions in _cautions(outcome)]
    for index, fault in outcome.faults.items():
        texts[index] = message(
            "why-because", "{code} because {cause}.", code=fault.code, cause=fault.message
        )
    return _as_cells(function, outcome, [_one_stop(worded(text, language)) for text in texts])


def count_doubts(functions: Mapping[str, Function], function_name: Any, *values: Any) -> Any:
    """For each result of the call, how many of its inputs are in doubt; or its error."""
    try:
        function, outcome = _asked(functions, function_name, values)
    except _QuestionError as error:
        return cells.error_in(error.args[0]) or cells.VALUE
    counts: list[Any] = [
        float(list(cautions.values()).count(Caution.DOUBT)) for cautions in _cautions(outcome)
    ]
    for index, fault in outcome.faults.items():
        counts[index] = fault.code
    return _as_cells(function, outcome, counts)


def _asked(
    functions: Mapping[str, Function], function_name: Any, values: tuple[Any, ...]
) -> tuple[Function, Outcome]:
    while isinstance(function_name, list | tuple) and len(function_name) == 1:
        function_name = function_name[0]
    if error := cells.error_in(function_name):
        raise _QuestionError(error)
    if not isinstance(function_name, str) or not function_name.strip():
        raise _QuestionError(
            message(
                "why-no-name",
                'Give the function\'s name in quotes first, as in WELD_WHY("WELD_QV", …).',
            )
        )
    name = "WELD_" + function_name.strip().upper().lstrip("=").removeprefix("WELD_")
    if name not in functions:
        if nearest := difflib.get_close_matches(name, functions, n=1):
            raise _QuestionError(
                message(
                    "why-try",
                    "There is no function {name}. Try {nearest}.",
                    name=name,
                    nearest=nearest[0],
                )
            )
        raise _QuestionError(message("why-no-function", "There is no function {name}.", name=name))
    function = functions[name]
    count = len(function.arguments)
    if not all(cells.is_blank(value) for value in values[count:]):
        raise _QuestionError(
            message("why-too-many", "Too many arguments for {usage}.", usage=function.usage)
        )
    return function, evaluate(function, (*values, *[None] * count)[:count])


def _cautions(outcome: Outcome) -> list[dict[str, Caution]]:
    """The distinct cautions of each result."""
    found: list[dict[str, Caution]] = [{} for _ in outcome.results]
    for caution in outcome.cautions:
        for index in np.flatnonzero(np.broadcast_to(caution.where, outcome.shape)).tolist():
            found[index][caution.message] = caution.caution
    return found


def _sentences(cautions: dict[str, Caution]) -> str:
    doubts = [text for text, kind in cautions.items() if kind is Caution.DOUBT]
    notes = [text for text, kind in cautions.items() if kind is not Caution.DOUBT]
    sentences = []
    if doubts:
        sentences.append(message("why-doubt", "Doubt: {doubts}.", doubts=joined(doubts)))
    if notes:
        sentences.append(message("why-note", "Note: {notes}.", notes=joined(notes)))
    return joined(sentences, " ") if sentences else NOTHING_TO_REPORT


def _one_stop(text: str) -> str:
    """A sentence that ends with a question needs no full stop. Each language has its own."""
    return re.sub(r"\?\.(?= |$)", "?", text)


def _as_cells(function: Function, outcome: Outcome, answers: list[Any]) -> Any:
    for index in outcome.blanks:
        answers[index] = cells.BLANK
    return in_shape(answers, (len(answers), 1) if function.gives is Gives.ROW else outcome.shape)
