"""WELD_WHY: the reason for a call's error, or what it extrapolates, in words."""

import difflib
from collections.abc import Mapping
from typing import Any

import numpy as np

from weldlife_udfs import cells
from weldlife_udfs.declaration import Function, Gives
from weldlife_udfs.evaluation import evaluate, in_shape

NOTHING_TO_REPORT = "OK"


def explain(functions: Mapping[str, Function], function_name: Any, *values: Any) -> Any:
    """One text for each result of the call."""
    while isinstance(function_name, list | tuple) and len(function_name) == 1:
        function_name = function_name[0]
    if error := cells.error_in(function_name):
        return error
    if not isinstance(function_name, str) or not function_name.strip():
        return 'Give the function\'s name in quotes first, as in WELD_WHY("WELD_QV", …).'
    name = "WELD_" + function_name.strip().upper().lstrip("=").removeprefix("WELD_")
    if name not in functions:
        nearest = difflib.get_close_matches(name, functions, n=1)
        return f"There is no function {name}." + "".join(f" Try {near}." for near in nearest)
    function = functions[name]
    count = len(function.arguments)
    if not all(cells.is_blank(value) for value in values[count:]):
        return f"Too many arguments for {function.usage}."

    outcome = evaluate(function, (*values, *[None] * count)[:count])
    notes: list[dict[str, None]] = [{} for _ in outcome.results]
    for caution in outcome.cautions:
        for index in np.flatnonzero(np.broadcast_to(caution.where, outcome.shape)).tolist():
            notes[index][caution.message] = None
    texts = [f"Note: {'; '.join(found)}." if found else NOTHING_TO_REPORT for found in notes]
    for index in outcome.blanks:
        texts[index] = cells.BLANK
    for index, fault in outcome.faults.items():
        texts[index] = f"{fault.code} because {fault.message}."
    return in_shape(texts, (len(texts), 1) if function.gives is Gives.ROW else outcome.shape)
