"""Parse the command line, and turn what goes wrong into a message and an exit status."""

import argparse
import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence

import weldlife
from weldlife_addin import AddinError
from weldlife_cli import addin, recalc, schedule, spectrum, template
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.state.jobs import YOUNG_OBJECTS, RunError, UsageError

FAILED, WRONG_USAGE, INTERRUPTED = 1, 2, 130


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        "weldlife",
        description="Fatigue assessment of welded joints in spreadsheets.",
        epilog="Exit status: 0 all computed, 1 a failure or nothing to compute, 2 wrong usage.",
    )
    top.add_argument("--version", action="version", version=f"weldlife {weldlife.__version__}")
    commands = top.add_subparsers(title="commands", required=True, metavar="COMMAND")
    for module in (recalc, schedule, spectrum, template, addin):
        module.add_commands(commands)
    return top


def main(arguments: Sequence[str] | None = None) -> int:
    # The arrays are small, so BLAS threads would only slow the start and fight the workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(YOUNG_OBJECTS)
    atexit.register(gc.freeze)  # spares a last pass over all that Prefect has imported
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    options = parser().parse_args(arguments)
    try:
        return int(options.command(options))
    except (UsageError, RunError, AddinError, WorkbookError, OSError) as error:
        print(f"weldlife: {error}", file=sys.stderr)
        return WRONG_USAGE if isinstance(error, UsageError) else FAILED
    except KeyboardInterrupt:
        return INTERRUPTED
