"""The child process of the LibreOffice add-in: a line of JSON in, a line of rows out."""

import json
import sys
from typing import Any

from weldlife_udfs import cells
from weldlife_udfs.catalogue import CATALOGUE, DOUBTS, WHY
from weldlife_udfs.declaration import Function
from weldlife_udfs.evaluation import call

_REFUSED = (cells.NUM, cells.VALUE)


def answer(name: str, values: list[Any]) -> list[list[Any]]:
    question = CATALOGUE.get(name)
    asked = question is not None and question.variadic
    if asked:
        name, values = str(cells.as_rows(values[0], "")[0][0]), values[1]
    function = CATALOGUE.get("WELD_" + name.strip().upper().removeprefix("WELD_"))
    doubt = ""
    if function and not function.variadic and len(values) <= len(function.arguments):
        values, doubt = _resolve_zeros(
            function, values + [None] * (len(function.arguments) - len(values))
        )
    if doubt:
        return [[f"{cells.VALUE} because {doubt}." if question is WHY else cells.VALUE]]
    if function and not asked:
        return _rows(function, values)
    if question is DOUBTS:
        return _rows(DOUBTS, [name, *values])
    return [
        [text + _zero_warning(function, values) * bool(text) for text in row]
        for row in _rows(WHY, [name, *values])
    ]


def _zero_warning(function: Function | None, values: list[Any]) -> str:
    """A needed argument takes 0 as it comes, since R = 0 must work. It may have been a blank."""
    pairs = zip(function.arguments if function else (), values, strict=False)
    zeros = [a.name for a, value in pairs if not a.optional and value in (0, [[0]])]
    return f" (LibreOffice passes a blank cell as 0: check {', '.join(zeros)}.)" * bool(zeros)


def _rows(function: Function, values: list[Any]) -> list[list[Any]]:
    return cells.as_rows(call(function, values), "the result")


def _resolve_zeros(function: Function, values: list[Any]) -> tuple[list[Any], str]:
    """Calc passes a blank cell in an optional argument as 0.

    So a 0 there is taken as blank where it is not allowed, or makes no difference. Otherwise
    there is no telling which was meant, and the cause is returned.
    """
    pairs = enumerate(zip(function.arguments, values, strict=True))
    zeros = [i for i, (a, value) in pairs if a.optional and value == 0 and a.default != 0]
    blanked = [None if i in zeros else value for i, value in enumerate(values)]
    for i in zeros:
        as_zero = _rows(function, [*blanked[:i], 0.0, *blanked[i + 1 :]])
        refused = all(cell in (*_REFUSED, cells.BLANK) for row in as_zero for cell in row)
        if not refused and as_zero != _rows(function, blanked):
            return values, (
                f"LibreOffice passes a blank cell as 0, and {function.arguments[i].name} may be "
                "either: write {0} for zero, or leave the argument out"
            )
    return blanked, ""


def main() -> None:
    for line in sys.stdin.buffer:
        print(json.dumps(answer(*json.loads(line))), flush=True)


if __name__ == "__main__":
    main()
