"""The function reference, for the manual and for the add-in's Help button."""

from functools import partial
from typing import Any

from weldlife.messages import ENGLISH, local_number, message, worded
from weldlife_udfs.catalogue import TOPICS
from weldlife_udfs.declaration import LANGUAGE, Function
from weldlife_udfs.evaluation import call
from weldlife_udfs.formulas import example_call

_INTRODUCTION = message(
    "reference-introduction",
    "Units are MPa, mm, cycles and MPa·√m. Arguments in brackets are optional. Where a comma is "
    "the decimal mark, arguments are separated by semicolons. WELD_WHY explains any error, and "
    "says what a call extrapolates.",
)


def example_result(function: Function, language: str = ENGLISH) -> list[list[Any]]:
    omitted = function.arguments[len(function.example) :]
    rest = [language if argument is LANGUAGE else None for argument in omitted]
    result = call(function, (*function.example, *rest))
    return result if isinstance(result, list) else [[result]]


def _shown(function: Function, language: str = ENGLISH) -> list[list[str]]:
    rows = [
        [cell if isinstance(cell, str) else local_number(f"{cell:.4g}", language) for cell in row]
        for row in example_result(function, language)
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


def as_html(language: str = ENGLISH) -> str:
    from jinja2 import Environment, PackageLoader

    pages = Environment(
        loader=PackageLoader("weldlife_udfs", "."),
        autoescape=True,
        finalize=partial(worded, language=language),
        trim_blocks=True,
    )
    return pages.get_template("reference.html.jinja").render(
        language=language,
        message=message,
        introduction=_INTRODUCTION,
        topics=TOPICS,
        example_call=example_call,
        shown=partial(_shown, language=language),
    )
