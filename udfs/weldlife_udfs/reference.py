"""The function reference, for the manual and for the add-in's Help button."""

from html import escape
from typing import Any

from weldlife_udfs.catalogue import TOPICS
from weldlife_udfs.declaration import Function
from weldlife_udfs.evaluation import call
from weldlife_udfs.formulas import example_call

_INTRODUCTION = (
    "Units are MPa, mm, cycles and MPa·√m. Arguments in brackets are optional. Where a comma is "
    "the decimal mark, arguments are separated by semicolons. WELD_WHY explains any error, and "
    "says what a call extrapolates."
)
_STYLE = "body{font:15px sans-serif;max-width:860px;margin:auto}td{padding-right:12px}"


def example_result(function: Function) -> list[list[Any]]:
    omitted = (None,) * (len(function.arguments) - len(function.example))
    result = call(function, function.example + omitted)
    return result if isinstance(result, list) else [[result]]


def _shown(function: Function) -> list[list[str]]:
    rows = [
        [c if isinstance(c, str) else f"{c:.4g}" for c in row] for row in example_result(function)
    ]
    return [list(function.columns), *rows] if function.columns else rows


def as_markdown() -> str:
    lines = ["# Worksheet functions", "", _INTRODUCTION + " See also the [cell rules](cells.md)."]
    for topic, functions in TOPICS.items():
        lines += ["", f"## {topic}"]
        for function in functions:
            lines += ["", f"### {function.name}", "", f"`{function.usage}`", "", function.help, ""]
            lines += [f"- `{argument.name}`: {argument.help}" for argument in function.arguments]
            first, *rest = _shown(function)
            lines += ["", f"`={example_call(function)}` gives" + (":" if rest else f" {first[0]}")]
            if rest:
                lines += [
                    "",
                    *(f"| {' | '.join(r)} |" for r in (first, ["---"] * len(first), *rest)),
                ]
    return "\n".join(lines) + "\n"


def as_html() -> str:
    parts = [
        '<!DOCTYPE html><meta charset="utf-8"><title>weldlife functions</title>',
        f"<style>{_STYLE}</style><h1>weldlife functions</h1><p>{escape(_INTRODUCTION)}</p>",
    ]
    for topic, functions in TOPICS.items():
        parts.append(f"<h2>{escape(topic)}</h2>")
        for function in functions:
            parts += [
                f"<h3>{escape(function.usage)}</h3><p>{escape(function.help)}</p>",
                _html_table([[argument.name, argument.help] for argument in function.arguments]),
                f"<p><code>={escape(example_call(function))}</code> gives</p>",
                _html_table(_shown(function)),
            ]
    return "\n".join(parts)


def _html_table(rows: list[list[str]]) -> str:
    cells = ("".join(f"<td>{escape(text)}</td>" for text in row) for row in rows)
    return f"<table>{''.join(f'<tr>{row}</tr>' for row in cells)}</table>"
