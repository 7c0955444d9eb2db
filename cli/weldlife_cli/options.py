"""Options that several commands share."""

import argparse
import math
import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias

from weldlife.messages import ENGLISH, error_message, message, worded
from weldlife_cli.language import add_language_option, language_of, refusing_in
from weldlife_workbooks.runs.processes import TIME_LIMIT
from weldlife_workbooks.state.jobs import UsageError

if TYPE_CHECKING:
    from weldlife_workbooks.assessment.settings import Settings
    from weldlife_workbooks.runs.addresses import Address

_FIRST_YEAR = 1904
Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"

DIR = message("placeholder-dir", "DIR")
PATH = message("placeholder-path", "PATH")
NAME = message("placeholder-name", "NAME")


class Parser(argparse.ArgumentParser):
    """Its errors quote what was typed, but no URL: that may hold a password."""

    def error(self, message: str) -> NoReturn:
        super().error(re.sub(r"://.*", "://…", message, flags=re.DOTALL))


def add_command(
    commands: Commands, name: str, about: str, language: str = ENGLISH
) -> argparse.ArgumentParser:
    about = worded(about, language)
    command = commands.add_parser(name, help=about, description=f"{about[0].upper()}{about[1:]}.")
    add_language_option(command, language)
    return command


def argument_adder(command: "argparse._ActionsContainer", language: str) -> Callable[..., None]:
    """The command's `add_argument`, which words the help, the placeholder and the errors."""

    def add(name: str, **details: Any) -> None:
        for key in details.keys() & {"help", "metavar"}:
            details[key] = worded(details[key], language)
        if "type" in details:
            details["type"] = refusing_in(language, details["type"])
        command.add_argument(name, **details)

    return add


def above_zero(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(
            message("option-not-whole", "{text} is not a whole number above zero", text=text)
        )
    return int(text)


def positive(text: str) -> float:
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        raise argparse.ArgumentTypeError(
            message(
                "option-two-readings",
                "{text} has two readings: write it without the comma",
                text=text,
            )
        )
    try:
        if 0 < (number := float(text.replace(",", "."))) < math.inf:
            return number
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(
        message("option-not-positive", "{text} is not a number above zero", text=text)
    )


def add_run_options(command: argparse.ArgumentParser, language: str = ENGLISH) -> None:
    add = argument_adder(command, language)
    add(
        "--out",
        type=Path,
        required=True,
        metavar=DIR,
        help=message("help-out", "folder for the results"),
    )
    add(
        "--force",
        action="store_true",
        help=message("help-force", "recalculate unchanged workbooks too"),
    )
    add(
        "--node-method",
        default="exact",
        metavar=message("placeholder-method", "METHOD"),
        help=message(
            "help-node-method", "how a node's joints combine: exact (default), paper or printed"
        ),
    )
    add(
        "--allowed-probability",
        type=float,
        default=0.05,
        metavar="Q",
        help=message("help-allowed-probability", "for nodes that give none (default: 0.05)"),
    )
    add(
        "--as-of",
        type=day_typed,
        metavar=message("placeholder-date", "DATE"),
        help=message(
            "help-as-of", "the day to judge for, such as 2027-03-31 (default: the day of the run)"
        ),
    )
    add(
        "--warn-days",
        type=int,
        default=180,
        metavar="N",
        help=message("help-warn-days", "a date within so many days is `soon` (default: 180)"),
    )
    add(
        "--own-columns",
        action="append",
        metavar=message("placeholder-names", "NAMES"),
        help=message(
            "help-own-columns",
            "headers of your own columns, which are no inputs, with commas or semicolons between "
            "them; may be repeated",
        ),
    )
    add(
        "--workers",
        type=above_zero,
        default=0,
        metavar="N",
        help=message("help-workers", "processes (default: all cores)"),
    )
    add(
        "--time-limit",
        type=positive,
        default=TIME_LIMIT,
        metavar=message("placeholder-seconds", "SECONDS"),
        help=message(
            "help-time-limit", "for one workbook (default: {seconds:g})", seconds=TIME_LIMIT
        ),
    )
    add(
        "--dask",
        type=_dask_address,
        default="",
        metavar=message("placeholder-address", "ADDRESS"),
        help=message("help-dask", "run the flow on the workers of this Dask scheduler"),
    )
    add(
        "--notify",
        action="append",
        metavar="URL",
        help=message(
            "help-notify",
            "send news to this Apprise URL; may be repeated (default: WELDLIFE_NOTIFY)",
        ),
    )


def day_typed(text: str) -> date:
    for form in ("%Y-%m-%d", "%d.%m.%Y"):
        with suppress(ValueError):
            if (day := datetime.strptime(text, form).date()).year >= _FIRST_YEAR:
                return day
    raise argparse.ArgumentTypeError(
        message(
            "option-not-date",
            "{text} is not a certain date: write 2027-03-31 or 31.03.2027",
            text=text,
        )
    )


def _dask_address(text: str) -> str:
    if text and not find_spec("prefect_dask"):
        raise argparse.ArgumentTypeError(
            message("option-no-dask", 'install the extra first: pip install ".[dask]"')
        )
    return text


def addresses_of(options: argparse.Namespace) -> "list[Address]":
    from weldlife_workbooks.runs import addresses

    given = getattr(options, "notify", None)
    return addresses.checked(given) if given else addresses.from_environment()


def refuse_urls(paths: list[Path]) -> None:
    """A URL without its --notify would be quoted as a missing path, with its password."""
    if any(re.match(r"[A-Za-z0-9]{2,}:[/\\]", str(path)) for path in paths):
        raise UsageError(
            message(
                "option-url-as-path", "a URL is given as a path: write --notify before each URL"
            )
        )


def settings_of(options: argparse.Namespace) -> "Settings":
    from weldlife_workbooks.assessment.settings import Settings

    try:
        return Settings(
            options.node_method,
            options.allowed_probability,
            options.as_of,
            options.warn_days,
            language_of(options),
            tuple(getattr(options, "own_columns", None) or ()),
        )
    except ValueError as error:
        raise UsageError(error_message(error)) from None
