"""The child process of the LibreOffice add-in: a line of JSON in, a line of rows out."""

import json
import sys
from typing import Any

from weldlife.messages import joined, message
from weldlife_udfs import cells
from weldlife_udfs.catalogue import CATALOGUE, WHY, WHY_LANGUAGES
from weldlife_udfs.declaration import Function
from weldlife_udfs.evaluation import call

_REFUSED = (cells.NUM, cells.VALUE)


def answer(name: str, values: list[Any], day_zero: int = cells.DAY_ZERO) -> list[list[Any]]:
    with cells.counting_from(day_zero):
        return _answer(name, values)


def _answer(name: str, values: list[Any]) -> list[list[Any]]:
    function = CATALOGUE.get(name)
    if function is None:  # the extension is of another version
        return _answer_question(WHY, name, values)
    if function.variadic:
        return _answer_question(function, str(cells.as_rows(values[0], "")[0][0]), values[1])
    values, doubt = _resolve_zeros(function, values)
    return [[cells.VALUE]] if doubt else _rows(function, values)


def _answer_question(question: Function, name: str, values: list[Any]) -> list[list[Any]]:
    """What WELD_DOUBTS, or WELD_WHY in any language, says of a call of the function `name`."""
    function = CATALOGUE.get("WELD_" + name.strip().upper().removeprefix("WELD_"))
    doubt = ""
    if function and not function.variadic and len(values) <= len(function.arguments):
        values, doubt = _resolve_zeros(function, values)
    if question.name not in WHY_LANGUAGES:
        return [[cells.VALUE]] if doubt else _rows(question, [name, *values])
    language = WHY_LANGUAGES[question.name]
    if doubt:
        refusal = message("why-because", "{code} because {cause}.", code=cells.VALUE, cause=doubt)
        return [[refusal.of(language)]]
    warning = _zero_warning(function, values)
    return [
        [joined([text, warning], " ").of(language) if text else text for text in row]
        for row in _rows(question, [name, *values])
    ]


def _zero_warning(function: Function | None, values: list[Any]) -> str:
    """A needed argument takes 0 as it comes, since R = 0 must work. It may have been a blank."""
    pairs = zip(function.arguments if function else (), values, strict=False)
    zeros = [a.name for a, value in pairs if not a.optional and value in (0, [[0]])]
    if not zeros:
        return ""
    return message(
        "addin-zero-may-be-blank",
        "(LibreOffice passes a blank cell as 0: check {arguments}.)",
        arguments=", ".join(zeros),
    )


def _rows(function: Function, values: list[Any]) -> list[list[Any]]:
    return cells.as_rows(call(function, values), "the result")


def _resolve_zeros(function: Function, values: list[Any]) -> tuple[list[Any], str]:
    """Calc passes a blank cell in an optional argument as 0.

    So a 0 there is taken as blank where it is not allowed, or makes no difference. Otherwise
    there is no telling which was meant, and the cause is returned.
    """
    values = values + [None] * (len(function.arguments) - len(values))
    pairs = enumerate(zip(function.arguments, values, strict=True))
    zeros = [i for i, (a, value) in pairs if a.optional and value == 0 and a.default != 0]
    blanked = [None if i in zeros else value for i, value in enumerate(values)]
    for i in zeros:
        as_zero = _rows(function, [*blanked[:i], 0.0, *blanked[i + 1 :]])
        refused = all(cell in (*_REFUSED, cells.BLANK) for row in as_zero for cell in row)
        if not refused and as_zero != _rows(function, blanked):
            return values, message(
                "addin-zero-or-blank",
                "LibreOffice passes a blank cell as 0, and {argument} may be "
                "either: write {{0}} for zero, or leave the argument out",
                argument=function.arguments[i].name,
            )
    return blanked, ""


def main() -> None:
    for line in sys.stdin.buffer:
        print(json.dumps(answer(*json.loads(line))), flush=True)


if __name__ == "__main__":
    main()
