"""`weldlife report`."""

import argparse
import sys
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from weldlife.messages import (
    ENGLISH,
    error_message,
    joined,
    message,
    system_message,
    verbatim,
    worded,
)
from weldlife_cli.options import (
    DIR,
    PATH,
    Commands,
    add_command,
    add_run_options,
    argument_adder,
    settings_of,
)
from weldlife_workbooks.files import atomic
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.state.jobs import RunError, UsageError, identity

if TYPE_CHECKING:
    from weldlife_workbooks.assessment.families import Sisters
    from weldlife_workbooks.assessment.settings import Settings
    from weldlife_workbooks.calculation_sheet.document import Document
    from weldlife_workbooks.calculation_sheet.folder import Folder

_SETTINGS = ("--node-method", "--allowed-probability", "--as-of", "--warn-days", "--own-columns")
_HTML, _WORD = "html", "docx"
_FORMATS = {".html": _HTML, ".htm": _HTML, ".docx": _WORD}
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
        help=message("help-report-input", "the workbook, or a folder of workbooks"),
    )
    add(
        "--out",
        type=Path,
        metavar=PATH,
        help=message(
            "help-report-target",
            "the .html or .docx file to write (default: a new file beside the book); for a folder "
            "of workbooks, the folder to write to",
        ),
    )
    add_run_options(cast(argparse.ArgumentParser, _SettingsOnly(command)), language)
    add(
        "--format",
        choices=(_HTML, _WORD),
        help=message("help-report-format", "default: docx with --template, and otherwise html"),
    )
    add(
        "--template",
        type=Path,
        metavar=PATH,
        help=message(
            "help-report-template", "a .docx or .dotx file with your styles, header and footer"
        ),
    )
    add(
        "--fleet",
        type=Path,
        metavar=DIR,
        help=message("help-report-fleet", "count the findings of the workbooks in this folder too"),
    )
    command.set_defaults(command=report)


@dataclass(frozen=True)
class _Writer:
    settings: "Settings"
    format: str
    template: bytes | None
    inputs: list[Path]
    """The files that it must never replace."""

    def say(self, text: str, about: str = "", is_fault: bool = False) -> None:
        line = joined([about, text], ": ") if about else text
        print(worded(line, self.settings.language), file=sys.stderr if is_fault else sys.stdout)

    def stem(self, name: str) -> str:
        stem = message("console-report-name", "{name} calculation sheet", name=name)
        return stem.of(self.settings.language)

    def check(self, out: Path) -> None:
        if out.exists() and identity(out) in map(identity, self.inputs):
            raise UsageError(
                message(
                    "job-would-replace",
                    "a result would replace the input {path}: choose another --out",
                    path=out,
                )
            )

    def write(self, name: str, data: bytes, sisters: "Sisters | None", out: Path) -> bool:
        """Returns whether the workbook has no problems."""
        from weldlife_workbooks.calculation_sheet.findings import not_used_lines
        from weldlife_workbooks.calculation_sheet.page import conclusion
        from weldlife_workbooks.results import not_used

        document, verdict, outcome = conclusion(name, data, self.settings, sisters)
        _save(out, self._drawn(document))
        for problem in outcome.problems[:_PROBLEMS_LISTED]:
            self.say(problem.text, is_fault=True)
        if unused := not_used_lines(outcome):
            self.say(joined([verbatim("{title}:", title=not_used.TITLE), *unused], "\n  "))
        written = message("console-report-written", "Calculation sheet: {file}", file=out)
        for line in (*verdict.texts, written):
            self.say(line)
        return not outcome.problems

    def _drawn(self, document: "Document") -> bytes:
        if self.format == _WORD:
            from weldlife_workbooks.calculation_sheet.word.writing import as_word

            return as_word(document, self.template)
        from weldlife_workbooks.calculation_sheet.html import as_html

        return as_html(document)


def report(options: argparse.Namespace) -> int:
    settings, book, out = settings_of(options).on_fixed_day(), options.book, options.out
    fleet, template = getattr(options, "fleet", None), getattr(options, "template", None)
    if not (book.is_file() or book.is_dir()):
        raise UsageError(message("console-report-no-book", "{book} is not a file", book=book))
    if fleet and not (fleet.is_dir() and book.is_file()):
        raise UsageError(
            message(
                "console-report-fleet", "--fleet must name a folder, and goes with one workbook"
            )
        )
    chosen, form = _format(options), None
    if template:
        from weldlife_workbooks.calculation_sheet.word.form import read_template

        form = read_template(template)
    writer = _Writer(settings, chosen, form, [book, *filter(None, [template])])
    is_complete = (
        _of_folder(book, out, writer) if book.is_dir() else _of_book(book, out, fleet, writer)
    )
    return 0 if is_complete else 1


def _format(options: argparse.Namespace) -> str:
    """The one on which --out, --format and --template agree."""
    out = options.out
    asked = {getattr(options, "format", None), getattr(options, "template", None) and _WORD}
    if options.book.is_dir():
        if not out or out.is_file() or (out.suffix.lower() in _FORMATS and not out.is_dir()):
            raise UsageError(
                message("console-report-out-folder", "for a folder, --out must name a folder")
            )
    elif out:
        if out.suffix.lower() not in _FORMATS or out.is_dir():
            raise UsageError(
                message("console-report-out-file", "--out must name an .html or a .docx file")
            )
        asked.add(_FORMATS[out.suffix.lower()])
    if {_HTML, _WORD} <= asked:
        raise UsageError(
            message(
                "console-report-two-formats",
                "--out, --format and --template ask for different formats: a template gives .docx",
            )
        )
    return _WORD if _WORD in asked else _HTML


def _of_book(book: Path, out: Path | None, fleet: Path | None, writer: _Writer) -> bool:
    from weldlife_workbooks.calculation_sheet.folder import Folder, read_book

    out = out or _unused_name(book, writer)
    writer.check(out)
    if not fleet:
        return writer.write(book.name, read_book(book), None, out)
    folder = Folder([fleet, book], out.parent, writer.settings)
    job = folder.job_of(book)
    data = folder.data(job)
    _tell_of(folder, writer)
    for other, cause in folder.unread.items():
        if other != job:
            writer.say(cause, other.name, is_fault=True)
    return writer.write(job.name, data, folder.sisters(job), out) and not folder.unread


def _of_folder(path: Path, out: Path, writer: _Writer) -> bool:
    from weldlife_workbooks.calculation_sheet.folder import Folder, as_workbook_error

    folder = Folder([path], out, writer.settings)
    _tell_of(folder, writer)
    if not folder.jobs:
        raise RunError(message("run-no-workbook", "nothing to compute: no workbook was found"))
    files = {
        job: out / stem.with_name(f"{writer.stem(stem.name)}.{writer.format}")
        for job, stem in folder.stems().items()
    }
    for file in files.values():
        writer.check(file)
    is_complete = True
    for job, file in files.items():
        print(f"\n{job.name}", flush=True)
        try:
            with as_workbook_error():
                is_complete &= writer.write(job.name, folder.data(job), folder.sisters(job), file)
        except WorkbookError as error:
            is_complete = False
            writer.say(error_message(error), job.name, is_fault=True)
            if file.exists():
                old = message("console-report-old", "{file} is not current", file=file)
                writer.say(old, is_fault=True)
    return is_complete


def _tell_of(folder: "Folder", writer: _Writer) -> None:
    for each in folder.passed_over:
        passed = message("info-passed-over", "Passed over")
        writer.say(joined([each.name, each.reason], ": "), passed)
    for name, notice in folder.notices:
        writer.say(notice, name)


def _save(out: Path, data: bytes) -> None:
    try:
        atomic.write(out, data)
    except OSError as error:
        if isinstance(error, PermissionError) and out.exists():
            text = message(
                "console-report-locked",
                "cannot replace {file}. If it is open in Word or another program, close it and "
                "run again",
                file=out,
            )
        else:
            text = message(
                "console-report-unwritten",
                "cannot write {file}: {cause}",
                file=out,
                cause=system_message(error),
            )
        raise RunError(text) from error


def _unused_name(book: Path, writer: _Writer) -> Path:
    """An earlier sheet is kept too, since it may have been signed."""
    stem = writer.stem(book.stem)
    stems = (stem if n == 1 else f"{stem} ({n})" for n in count(1))
    paths = (book.with_name(f"{each}.{writer.format}") for each in stems)
    return next(path for path in paths if not path.exists())
