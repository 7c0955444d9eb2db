"""WELD_ calls as formula text: the ways that hosts spell them, and the examples."""

import re
from typing import Any

from weldlife_udfs.declaration import Function

LIBREOFFICE_SERVICE = "org.weldlife.Functions"
TEXT_LITERAL = r'"(?:[^"]|"")*"'
# What a host may put before a name: a link to the add-in, or a prefix of its own.
_HOST_PREFIX = (
    r"(?:\[\d+\]!|'(?:[^']|'')*'!|[\w.]+\.xlam?!|_xll\.|_xludf\.|_xldudf_(?:[^\W_]+_)??"
    rf"|{re.escape(LIBREOFFICE_SERVICE)}\.)"
)
_CALL = re.compile(
    rf"{TEXT_LITERAL}|(?<![\w.]){_HOST_PREFIX}*(?P<name>WELD_\w+)(?=\()|'(?:[^']|'')*'",
    re.IGNORECASE,
)
_BRACKET = re.compile(rf"{TEXT_LITERAL}|'[^']*'|[()]")


def respelt(formula: str, prefix: str = "") -> str:
    """The formula with each WELD_ call spelt by its plain name, after `prefix`."""
    return _CALL.sub(lambda m: prefix + m["name"].upper() if m["name"] else m[0], formula)


def calls(formula: str) -> list[tuple[str, str]]:
    """The name and the text of the arguments of each WELD_ call, inner ones first."""
    found = []
    for call in (match for match in _CALL.finditer(formula) if match["name"]):
        depth = 0
        for mark in _BRACKET.finditer(formula, call.end()):
            depth += {"(": 1, ")": -1}.get(mark[0], 0)
            if depth == 0:
                end = mark.start()
                found.append((end, call["name"].upper(), formula[call.end() + 1 : end]))
                break
    return [(name, arguments) for _, name, arguments in sorted(found)]


def literal(value: Any, separators: str = ",;") -> str:
    """A value or range as a constant. `separators` are those between columns and between rows."""
    if isinstance(value, list):
        rows = (separators[0].join(map(literal, row)) for row in value)
        return f"{{{separators[1].join(rows)}}}"
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    return "" if value is None else f"{value:.15g}".upper()


def example_call(function: Function, separators: str = ",;") -> str:
    arguments = separators[0].join(literal(value, separators) for value in function.example)
    return f"{function.name}({arguments})"
