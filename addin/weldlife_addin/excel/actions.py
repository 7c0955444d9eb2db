"""What the ribbon's buttons ask of Python. Workbooks are left to the `weldlife` command."""

import json
import subprocess
import webbrowser
from collections.abc import Callable
from pathlib import Path
from typing import Any

import xlwings

from weldlife.messages import ENGLISH, message, worded
from weldlife_addin import AddinError, interpreter
from weldlife_addin.excel import scratch
from weldlife_udfs import formulas, reference
from weldlife_udfs.catalogue import CATALOGUE, WHY_LANGUAGES

_PROBLEMS_SHOWN = 8
_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv")
# By the JSON's values, with the words of the result sheets.
_STATUSES = {
    "ok": message("status-ok", "ok"),
    "exceeds": message("status-exceeds", "exceeds"),
    "incomplete": message("status-incomplete", "incomplete"),
    "error": message("status-error", "error"),
}


def _action(function: Callable[..., Any]) -> Any:
    function.__annotations__ = {}  # xlwings would take them for converters
    return xlwings.func(function)


def _file_name(book_name: str) -> Path:
    """A workbook that was never saved has no suffix."""
    return Path(book_name if book_name.lower().endswith(_SUFFIXES) else f"{book_name}.xlsx")


def _weldlife(*arguments: str) -> subprocess.CompletedProcess[str]:
    return interpreter.run("-m", "weldlife_cli", *arguments)


@_action
def new_from_template(tag: str) -> str:
    """`tag` is `name:language`, or `name:language:example`."""
    name, language, *example = tag.split(":")
    folder = scratch.new_folder()
    options = ["--example"] if example else []
    done = _weldlife("template", name, *options, "--lang", language, "--out", str(folder))
    if done.returncode:
        raise AddinError(done.stderr)
    return str(next(folder.iterdir()))


@_action
def place_for_copy(book_name: str, language: str = ENGLISH) -> str:
    """Another name, since Excel cannot have two workbooks of one name open."""
    name = _file_name(book_name)
    stem = message("ribbon-copy-name", "{name} results", name=name.stem).of(language)
    return str(scratch.new_folder() / f"{stem}{name.suffix}")


@_action
def recalculate(copy: str, language: str = ENGLISH) -> list[str]:
    """The result's path, empty if there is none, and what to tell the user."""
    out = scratch.new_folder()
    done = _weldlife("recalc", copy, "--out", str(out), "--json", "--lang", language)
    if not done.stdout:
        return ["", done.stderr[-900:]]
    (book,) = json.loads(done.stdout)["workbooks"]
    problems = [f"{p['sheet']} {p['cell']} {p['message']}".strip() for p in book["problems"]]
    status = _STATUSES[book["status"]]
    outcome = message(
        "ribbon-outcome", "Status: {status}. Problems: {count}.", status=status, count=len(problems)
    )
    lines = [outcome, *problems[:_PROBLEMS_SHOWN]]
    result = ""
    if book["output"]:
        result = str(out / book["output"])
        lines.append(
            message(
                "ribbon-results",
                "The results are in the last sheets of a new workbook. Save it to keep them.",
            )
        )
    return [result, "\n".join(worded(line, language) for line in lines)]


@_action
def place_for_namesake(book_name: str) -> str:
    """For a copy that Excel will not open, and whose name the calculation sheet shows."""
    return str(scratch.new_folder() / _file_name(book_name))


@_action
def show_calculation_sheet(copy: str, language: str = ENGLISH) -> list[str]:
    """The page's path, empty if there is none, and what to tell the user."""
    page = Path(copy).with_suffix(".html")
    done = _weldlife("report", copy, "--out", str(page), "--lang", language)
    if not page.exists():
        return ["", done.stderr[-900:]]
    webbrowser.open(page.as_uri())
    advice = message(
        "ribbon-sheet-shown",
        "Print the sheet from your browser. Its SHA-256 is that of a copy of the workbook, in the "
        "same folder. Keep both files elsewhere: the folder is deleted when Excel closes.",
    )
    return [str(page), done.stdout + advice.of(language)]


@_action
def questions(formula: str | None, language: str = ENGLISH) -> str:
    """A WELD_WHY call, one to a line, for each WELD_ call in a formula."""
    asked = formulas.calls(" ".join(formulas.respelt(formula or "").splitlines()))
    questions = {name for name, function in CATALOGUE.items() if function.variadic}
    why = next(name for name, its in WHY_LANGUAGES.items() if its == language)
    return "\n".join(f'{why}("{name}",{rest})' for name, rest in asked if name not in questions)


@_action
def remove_copies(_: str | None = None) -> str:
    """The argument spares the VBA from passing an empty array through COM."""
    scratch.remove_own()
    return ""


@_action
def show_help(language: str = ENGLISH) -> str:
    page = scratch.new_folder() / "weldlife.html"
    page.write_text(reference.as_html(language), encoding="utf-8")
    webbrowser.open(page.as_uri())
    return str(page)
