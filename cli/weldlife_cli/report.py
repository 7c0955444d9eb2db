"""`weldlife report`."""

import argparse
import sys
from itertools import count
from pathlib import Path
from typing import Any, cast

from weldlife.messages import ENGLISH, joined, message, verbatim, worded
from weldlife_cli.options import Commands, add_command, add_run_options, argument_adder, settings_of
from weldlife_workbooks.files import atomic
from weldlife_workbooks.files.problems import MAX_FILE_BYTES, WorkbookError
from weldlife_workbooks.state.jobs import UsageError

_SETTINGS = ("--node-method", "--allowed-probability", "--as-of", "--warn-days", "--own-columns")
_SUFFIXES = (".html", ".htm")
_PROBLEMS_LISTED = 10


class _SettingsOnly:
    """Stands for a command, and passes on only those options of a run that change its results."""

    def __init__(self, command: argparse.ArgumentParser) -> None:
        self._command = command

    def add_argument(self, name: str, **details: Any) -> None:
        if name in _SETTINGS:
            self._command.add_argument(name, **details)


def add_commands(commands: Commands, language: str = ENGLISH) -> None:
    about = message("help-report", "write a workbook's calculation sheet, to print and sign")
    command = add_command(commands, "report", about, language)
    add = argument_adder(command, language)
    add(
        "book",
        type=Path,
        metavar=message("placeholder-report-book", "BOOK"),
        help=message("help-report-book", "the workbook"),
    )
    add(
        "--out",
        type=Path,
        metavar=message("placeholder-report-file", "FILE.html"),
        help=message("help-report-out", "the page to write (default: a new file beside the book)"),
    )
    add_run_options(cast(argparse.ArgumentParser, _SettingsOnly(command)), language)
    command.set_defaults(command=report)


def report(options: argparse.Namespace) -> int:
    settings, book, out = settings_of(options), options.book, options.out
    language = settings.language
    if not book.is_file():
        raise UsageError(message("console-report-no-book", "{book} is not a file", book=book))
    if out and (out.suffix.lower() not in _SUFFIXES or (out.exists() and out.samefile(book))):
        raise UsageError(
            message("console-report-out", "--out must name an .html file that is not the workbook")
        )
    if book.stat().st_size > MAX_FILE_BYTES:
        raise WorkbookError(
            message(
                "console-report-too-large",
                "the file is larger than the limit of {limit} MB",
                limit=MAX_FILE_BYTES // 2**20,
            )
        )

    from weldlife_workbooks.calculation_sheet.findings import not_used_lines
    from weldlife_workbooks.calculation_sheet.page import calculation_sheet
    from weldlife_workbooks.results import not_used

    sheet = calculation_sheet(book.name, book.read_bytes(), settings)
    out = out or _unused_name(book, language)
    atomic.write(out, sheet.html)
    for problem in sheet.outcome.problems[:_PROBLEMS_LISTED]:
        print(problem.text.of(language), file=sys.stderr)
    if unused := not_used_lines(sheet.outcome):
        heading = verbatim("{title}:", title=not_used.TITLE)
        print(joined([heading, *unused], "\n  ").of(language))
    written = message("console-report-written", "Calculation sheet: {file}", file=out)
    for line in (*sheet.verdict.texts, written):
        print(worded(line, language))
    return 1 if sheet.outcome.problems else 0


def _unused_name(book: Path, language: str) -> Path:
    """An earlier sheet is kept too, since it may have been signed."""
    stem = message("console-report-name", "{name} calculation sheet", name=book.stem).of(language)
    names = (f"{stem}.html" if n == 1 else f"{stem} ({n}).html" for n in count(1))
    return next(path for path in map(book.with_name, names) if not path.exists())
