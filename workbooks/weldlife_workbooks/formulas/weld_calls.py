"""Answer the engine's WELD_ calls. Many calls of one function are computed together."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from weldlife.messages import message
from weldlife.validity import Caution
from weldlife_udfs import cells
from weldlife_udfs.declaration import Function, Gives
from weldlife_udfs.evaluation import call_explained, evaluate
from weldlife_workbooks.formulas.computed import Computed
from weldlife_workbooks.formulas.own.values import CODES, ERRORS, mapped

_Arguments: TypeAlias = tuple[float | str | None, ...]
_SINGLE = {float, int, str, type(None)}
_LARGEST_BATCH = 20_000


class _Answer(NamedTuple):
    result: Any
    fault: str = ""
    notes: Sequence[str] = ()
    doubts: Sequence[str] = ()


_DEFERRED = _Answer(ERRORS[cells.NOT_AVAILABLE])


def to_function(value: Any) -> Any:
    return CODES.get(value.get("kind", ""), cells.VALUE) if type(value) is dict else value


class WeldCalls:
    """While `deferring`, a new call is only noted, and gives #N/A. The engine's results are then
    of no use: `catch_up` computes those calls, and the engine must run again."""

    def __init__(self) -> None:
        self.deferring = False
        self._known: dict[tuple[Function, _Arguments], _Answer | None] = {}
        """None for a call that its batch left unanswered."""
        self._deferred: dict[Function, dict[_Arguments, None]] = {}
        self._kinds: dict[str, Caution] = {}

    def answer(self, function: Function, found: Computed, number: float, *values: Any) -> Any:
        try:
            answer = self._answer(function, values)
        except Exception as error:
            found.fail(int(number), error)
            raise
        if answer.fault:
            found.faults.setdefault(int(number), answer.fault)
        if answer.notes:
            found.notes.setdefault(int(number), []).extend(answer.notes)
        if answer.doubts:
            found.doubts.setdefault(int(number), []).extend(answer.doubts)
        return answer.result

    def catch_up(self) -> int:
        """Compute the deferred calls, and count them."""
        deferred, self._deferred = self._deferred, {}
        for function, calls in deferred.items():
            listed = list(calls)
            for start in range(0, len(listed), _LARGEST_BATCH):
                batch = listed[start : start + _LARGEST_BATCH]
                self._known.update(dict.fromkeys((function, given) for given in batch))
                with suppress(Exception):  # The call that raises will do so again, alone.
                    for given, answer in _together(function, batch):
                        self._known[function, given] = answer
        return sum(map(len, deferred.values()))

    def _answer(self, function: Function, values: tuple[Any, ...]) -> _Answer:
        single = _SINGLE.issuperset(map(type, values))
        known = self._known.get((function, values), _DEFERRED) if single else None
        if known and known is not _DEFERRED:
            return known
        if known and self.deferring and is_batched(function):
            self._deferred.setdefault(function, {})[values] = None
        if self._deferred:
            return _DEFERRED
        answer = self._alone(function, values)
        if single:
            self._known[function, values] = answer
        return answer

    def _alone(self, function: Function, values: Sequence[Any]) -> _Answer:
        given = [mapped(to_function, value) for value in values]
        given += [None] * (len(function.arguments) - len(given))
        result, fault, notes = call_explained(function, given)
        # A call's quick path gives no kinds of caution, so it is repeated in full for a new note.
        if not all(note in self._kinds for note in notes):
            self._kinds.update((c.message, c.caution) for c in evaluate(function, given).cautions)
        cause = fault and message(
            "formula-fault",
            "{function} gives {code} because {cause}",
            function=function.name,
            code=fault.code,
            cause=fault.message,
        )
        doubts = [note for note in notes if self._kinds.get(note) is Caution.DOUBT]
        return _Answer(mapped(_to_engine, result), cause or "", notes, doubts)


def _to_engine(cell: Any) -> Any:
    return ERRORS.get(cell, cell)


@cache
def is_batched(function: Function) -> bool:
    plain = not function.variadic and not any(argument.reader for argument in function.arguments)
    return plain and function.vectorised and function.gives is not Gives.TABLE


def _together(function: Function, calls: list[_Arguments]) -> Iterator[tuple[_Arguments, _Answer]]:
    """The answers to the calls that have a result. The others are left to be computed alone."""
    count = len(function.arguments)
    columns = zip(*(call + (None,) * (count - len(call)) for call in calls), strict=True)
    given = [[[cell] for cell in each] if len(set(each)) > 1 else each[0] for each in columns]
    outcome = evaluate(function, given)
    if outcome.shape != (len(calls), 1):
        return
    notes: dict[int, dict[str, Caution]] = {}
    for found in outcome.cautions:
        for i in np.flatnonzero(np.broadcast_to(found.where, outcome.shape)).tolist():
            notes.setdefault(i, {})[found.message] = found.caution
    for i, (call, result) in enumerate(zip(calls, outcome.results, strict=True)):
        if i not in outcome.faults and i not in outcome.blanks:
            own = notes.get(i, {})
            doubts = [note for note, kind in own.items() if kind is Caution.DOUBT]
            shown = [result] if function.gives is Gives.ROW else result
            yield call, _Answer(shown, "", list(own), doubts)
