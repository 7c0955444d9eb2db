"""Options that several commands share."""

import argparse
import math
import re
from contextlib import suppress
from datetime import date, datetime
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from weldlife_workbooks.state.jobs import UsageError

if TYPE_CHECKING:
    from weldlife_workbooks.assessment.settings import Settings

_FIRST_YEAR = 1904
Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def add_command(commands: Commands, name: str, about: str) -> argparse.ArgumentParser:
    return commands.add_parser(name, help=about, description=f"{about[0].upper()}{about[1:]}.")


def above_zero(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"{text} is not a whole number above zero")
    return int(text)


def positive(text: str) -> float:
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        raise argparse.ArgumentTypeError(f"{text} has two readings: write it without the comma")
    try:
        if 0 < (number := float(text.replace(",", "."))) < math.inf:
            return number
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text} is not a number above zero")


def add_run_options(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--out", type=Path, required=True, metavar="DIR", help="folder for the results"
    )
    command.add_argument("--force", action="store_true", help="recalculate unchanged workbooks too")
    command.add_argument(
        "--node-method",
        default="exact",
        metavar="METHOD",
        help="how a node's joints combine: exact (default), paper or printed",
    )
    command.add_argument(
        "--allowed-probability",
        type=float,
        default=0.05,
        metavar="Q",
        help="for nodes that give none (default: 0.05)",
    )
    command.add_argument(
        "--as-of",
        type=_day,
        metavar="DATE",
        help="the day to judge for, such as 2027-03-31 (default: the day of the run)",
    )
    command.add_argument(
        "--warn-days",
        type=int,
        default=180,
        metavar="N",
        help="a date within so many days is `soon` (default: 180)",
    )
    command.add_argument(
        "--workers", type=above_zero, default=0, metavar="N", help="processes (default: all cores)"
    )
    command.add_argument(
        "--dask",
        type=_dask_address,
        default="",
        metavar="ADDRESS",
        help="run the flow on the workers of this Dask scheduler",
    )


def _day(text: str) -> date:
    for form in ("%Y-%m-%d", "%d.%m.%Y"):
        with suppress(ValueError):
            if (day := datetime.strptime(text, form).date()).year >= _FIRST_YEAR:
                return day
    raise argparse.ArgumentTypeError(
        f"{text} is not a certain date: write 2027-03-31 or 31.03.2027"
    )


def _dask_address(text: str) -> str:
    if text and not find_spec("prefect_dask"):
        raise argparse.ArgumentTypeError('install the extra first: pip install ".[dask]"')
    return text


def settings_of(options: argparse.Namespace) -> "Settings":
    from weldlife_workbooks.assessment.settings import Settings

    try:
        return Settings(
            options.node_method, options.allowed_probability, options.as_of, options.warn_days
        )
    except ValueError as error:
        raise UsageError(str(error)) from None
