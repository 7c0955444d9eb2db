"""Parse the command line, and turn what goes wrong into a message and an exit status."""

import argparse
import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence

import weldlife
from weldlife.messages import ENGLISH, message
from weldlife_addin import AddinError
from weldlife_cli import addin, recalc, report, schedule, spectrum, template
from weldlife_cli.interruption import INTERRUPTED
from weldlife_cli.language import add_language_option, argparse_in, requested_language
from weldlife_cli.options import Parser
from weldlife_flows.errors import worded_error
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.state.jobs import YOUNG_OBJECTS, RunError, UsageError

FAILED, WRONG_USAGE = 1, 2


def parser(language: str = ENGLISH) -> argparse.ArgumentParser:
    top = Parser(
        "weldlife",
        description=message(
            "help-weldlife", "Fatigue assessment of welded joints in spreadsheets."
        ).of(language),
        epilog=message(
            "help-exit-status",
            "Exit status: 0 all computed, 1 a failure or nothing to compute, 2 wrong usage.",
        ).of(language),
    )
    top.add_argument(
        "--version",
        action="version",
        version=f"weldlife {weldlife.__version__}",
        help=message("help-version", "show program's version number and exit").of(language),
    )
    add_language_option(top, language)
    commands = top.add_subparsers(
        title=message("help-commands", "commands").of(language),
        required=True,
        metavar=message("placeholder-command", "COMMAND").of(language),
    )
    for module in (recalc, report, schedule, spectrum, template, addin):
        module.add_commands(commands, language)
    return top


def main(arguments: Sequence[str] | None = None) -> int:
    # The arrays are small, so BLAS threads would only slow the start and fight the workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(YOUNG_OBJECTS)
    atexit.register(gc.freeze)  # spares a last pass over all that Prefect has imported
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    language = requested_language(arguments)
    with argparse_in(language):
        options = parser(language).parse_args(arguments)
    try:
        return int(options.command(options))
    except (UsageError, RunError, AddinError, WorkbookError, OSError) as error:
        print(f"weldlife: {worded_error(error, language)}", file=sys.stderr)
        return WRONG_USAGE if isinstance(error, UsageError) else FAILED
    except KeyboardInterrupt:
        return INTERRUPTED
