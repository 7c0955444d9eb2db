"""The cell rules, written once for every function.

Scalar arguments broadcast, and a bad cell spoils only its own result. An error argument
propagates. A wrong type or a needed blank gives #VALUE!, a value outside the method #NUM!, and
no solution #N/A. A wholly blank row gives a blank. Infinite life is 1E+99.
"""

import copy
import pickle
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import numpy as np

from weldlife.messages import ENGLISH, error_message, languages, message, worded
from weldlife.validity import (
    Finding,
    Findings,
    MethodError,
    NoSolutionError,
    OutsideMethodError,
    doubt,
)
from weldlife_udfs import cells
from weldlife_udfs.alignment import (
    Columns,
    blank_cells,
    common_shape,
    data_columns,
    in_row,
    input_faults,
)
from weldlife_udfs.cells import BLANK, INFINITE_LIFE, NUM, Block, CallError, Fault
from weldlife_udfs.declaration import LANGUAGE, Function, Gives, Holds, Takes

_LARGEST_REMEMBERED = 100_000
_NOT_COMPUTABLE = Fault(
    NUM, message("call-too-extreme", "the values are too extreme to compute with")
)


@dataclass
class Outcome:
    """A call's results, one for each broadcast cell in row order, and what lies behind them."""

    shape: tuple[int, ...]
    results: list[Any]
    faults: dict[int, Fault] = field(default_factory=dict)
    blanks: set[int] = field(default_factory=set)
    cautions: list[Finding] = field(default_factory=list)


def call(function: Function, values: Sequence[Any]) -> Any:
    """What the spreadsheet shows: a float, an error's text, a blank, or a list of rows."""
    return call_explained(function, values)[0]


def call_explained(
    function: Function, values: Sequence[Any]
) -> tuple[Any, Fault | None, list[str]]:
    """The result, the first fault that no argument passed on, and the cautions."""
    if function.variadic:
        return function.compute(*values), None, []
    if function.takes_tables:  # its rows have their own notes
        return *_explained(function, values)[:2], []
    if quick := _plain_numbers(function, values):
        return quick[0], None, quick[1]
    if not function.vectorised and len(key := pickle.dumps(values)) < _LARGEST_REMEMBERED:
        return copy.deepcopy(_remembered(function, key))
    return _explained(function, values)


@lru_cache(maxsize=64)
def _remembered(function: Function, values: bytes) -> tuple[Any, Fault | None, list[str]]:
    """Sheets often repeat one fit in many cells, each taking a part with INDEX."""
    return _explained(function, pickle.loads(values))


def _explained(function: Function, values: Sequence[Any]) -> tuple[Any, Fault | None, list[str]]:
    outcome = evaluate(function, values)
    own = (fault for _, fault in sorted(outcome.faults.items()) if not fault.inherited)
    computed = np.ones(outcome.shape, bool)
    computed.flat[[*outcome.faults, *outcome.blanks]] = False
    notes = [caution.message for caution in outcome.cautions if (caution.where & computed).any()]
    return _as_cells(function, outcome), next(own, None), notes


def _as_cells(function: Function, outcome: Outcome) -> Any:
    results = outcome.results
    spoiled = dict.fromkeys(outcome.blanks, BLANK) | {i: f.code for i, f in outcome.faults.items()}
    one_row_each = function.gives is Gives.ROW and len(results) > 1
    for index, shown in spoiled.items():
        results[index] = [shown] * len(function.columns) if one_row_each else shown
    if function.gives is Gives.ROW:
        return results if one_row_each or not spoiled else results[0]
    return in_shape(results, outcome.shape)


def in_shape(results: list[Any], shape: tuple[int, ...]) -> Any:
    if len(results) == 1:
        return results[0]
    return np.array(results, dtype=object).reshape(shape).tolist()


def _plain_numbers(function: Function, values: Sequence[Any]) -> tuple[float, list[str]] | None:
    """The result and cautions of the commonest call, single numbers in and one out."""
    if not function.vectorised or function.gives is not Gives.VALUE:
        return None
    keywords = {}
    for argument, value in zip(function.arguments, values, strict=True):
        while type(value) is list and len(value) == 1:
            value = value[0]
        if value is None and argument.default is not None:
            value = argument.default
        elif (
            type(value) not in (float, int)
            or not -2e9 < value < 1e308
            or argument.holds is not Holds.NUMBER
            or argument.reader
        ):
            return None
        keywords[argument.name] = value
    with Findings() as findings:
        result = float(function.compute(**keywords))
    return None if findings.errors or not abs(result) < INFINITE_LIFE else (result, findings.notes)


def evaluate(function: Function, values: Sequence[Any]) -> Outcome:
    if function.takes_tables:
        return _of_tables(function, values)
    try:
        pairs = list(zip(function.arguments, values, strict=True))
        whole = {a.name: _read_whole(value, a.name, a.reader) for a, value in pairs if a.reader}
        blocks = [cells.read(value, argument) for argument, value in pairs if not argument.reader]
        each = [block for block in blocks if block.argument.takes is Takes.EACH]
        shape = common_shape(function, each)
        columns = data_columns([block for block in blocks if block.argument.is_data])
    except CallError as error:
        return Outcome((1, 1), [None], {0: error.fault})
    if columns is None:
        return Outcome((1, 1), [None], blanks={0})

    outcome = Outcome(shape, [])
    blank = blank_cells(each, shape) if function.vectorised else np.zeros(shape, bool)
    outcome.blanks = set(np.flatnonzero(blank).tolist())
    outcome.faults = input_faults(each, ~blank)
    if function.vectorised:
        _compute_at_once(function, whole, each, outcome)
    else:
        _compute_in_turn(function, each, replace(columns, values=columns.values | whole), outcome)
    return outcome


def _of_tables(function: Function, values: Sequence[Any]) -> Outcome:
    try:
        rows, doubts = function.compute(*values)
    except CallError as error:
        return Outcome((1, 1), [None], {0: error.fault})
    with Findings() as findings:
        for text in doubts:
            doubt(True, "", text)
    return Outcome((1, 1), [rows], cautions=findings.cautions)


def _read_whole(value: Any, name: str, reader: Callable[[list[Any]], Any]) -> Any:
    """What a reader makes of a range's rows, once they are shown to hold no error."""
    rows = cells.as_rows(value, name)
    for cell in (cell for row in rows for cell in row):
        if code := cells.error_in(cell):
            raise CallError(cells.inherited_fault(name, code))
    try:
        return reader(rows)
    except MethodError as error:
        raise CallError(Fault(NUM, error_message(error))) from None


def _method_fault(error: type[MethodError] | None, cause: str) -> Fault:
    unsolved = error is not None and issubclass(error, NoSolutionError)
    return Fault(cells.NOT_AVAILABLE if unsolved else NUM, cause)


def _compute_at_once(
    function: Function, whole: dict[str, Any], blocks: list[Block], outcome: Outcome
) -> None:
    with Findings() as findings:
        computed = function.compute(**whole, **{b.argument.name: b.values for b in blocks})
    parts = computed if function.gives is Gives.ROW else (computed,)
    table = np.stack([np.broadcast_to(part, outcome.shape).ravel() for part in parts], axis=1)
    problems = [(f.where, _method_fault(f.error, f.message)) for f in findings.errors]
    undefined = np.reshape(~(table > -np.inf).all(axis=1), outcome.shape)
    problems.append((undefined, _NOT_COMPUTABLE))
    for where, fault in problems:
        for index in np.flatnonzero(np.broadcast_to(where, outcome.shape)).tolist():
            if index not in outcome.blanks:
                outcome.faults.setdefault(index, fault)
    table = np.minimum(table, INFINITE_LIFE)
    outcome.results = (table if function.gives is Gives.ROW else table[:, 0]).tolist()
    outcome.cautions = findings.cautions


def _compute_in_turn(
    function: Function, blocks: list[Block], columns: Columns, outcome: Outcome
) -> None:
    size = outcome.shape[0] * outcome.shape[1]
    outcome.results = [None] * size
    for index in sorted(set(range(size)) - set(outcome.faults)):
        keywords = dict(columns.values)
        for block in blocks:
            blank = np.broadcast_to(block.blank, outcome.shape).flat[index]
            value = np.broadcast_to(block.values, outcome.shape).flat[index].item()
            keywords[block.argument.name] = block.argument.default if blank else value
        try:
            language = _known_language(keywords.pop(LANGUAGE.name, ENGLISH))
            with Findings(strict=True) as findings:
                outcome.results[index] = _shown(function.compute(**keywords), language)
        except MethodError as error:
            fault = _method_fault(type(error), error_message(error))
            if error.argument in columns.values and error.index is not None:
                fault = in_row(fault, columns.rows[error.index])
            outcome.faults[index] = fault
        else:
            here = (np.arange(size) == index).reshape(outcome.shape)
            outcome.cautions += [replace(found, where=here) for found in findings.cautions]


def _known_language(language: str) -> str:
    if language not in languages():
        cause = message(
            "call-language",
            "the language must be one of {languages}",
            languages=", ".join(languages()),
        )
        raise OutsideMethodError(cause, LANGUAGE.name)
    return language


def _shown(result: Any, language: str) -> Any:
    """A computed value, row or table as plain cell values."""
    if isinstance(result, list | tuple):
        return [_shown(item, language) for item in result]
    if result is None or isinstance(result, str):
        return worded(result or BLANK, language)
    number = float(result)
    return max(min(number, INFINITE_LIFE), -INFINITE_LIFE) if number == number else NUM
