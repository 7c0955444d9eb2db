"""`weldlife schedule`."""

import argparse
import hashlib
import os
import platform
import re
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

from weldlife.messages import ENGLISH, Message, message
from weldlife.released import keep_names
from weldlife_cli.options import (
    Commands,
    above_zero,
    add_command,
    add_run_options,
    addresses_of,
    argument_adder,
    positive,
    refuse_urls,
    settings_of,
)
from weldlife_workbooks.state.jobs import REPORT, RunError

keep_names(__name__)

if TYPE_CHECKING:
    from weldlife_flows.server import Server


def add_commands(commands: Commands, language: str = ENGLISH) -> None:
    command = add_command(
        commands,
        "schedule",
        message("help-schedule", "recalculate a folder on a Prefect schedule"),
        language,
    )
    add = argument_adder(command, language)
    add(
        "folder",
        type=Path,
        metavar=message("placeholder-folder", "FOLDER"),
        help=message("help-folder", "of workbooks"),
    )
    add_run_options(command, language)
    add_timing = argument_adder(command.add_mutually_exclusive_group(required=True), language)
    add_timing(
        "--cron",
        metavar=message("placeholder-expression", "EXPR"),
        help=message("help-cron", 'such as "0 6 * * 1-5": weekdays at 6:00'),
    )
    add_timing(
        "--every",
        type=positive,
        metavar=message("placeholder-seconds", "SECONDS"),
        help=message("help-every", "starting now"),
    )
    add(
        "--timezone",
        metavar=message("placeholder-zone", "ZONE"),
        help=message("help-timezone", "such as Europe/Moscow (default: this machine's)"),
    )
    add(
        "--port",
        type=above_zero,
        default=0,
        metavar=message("placeholder-port", "PORT"),
        help=message("help-port", "of our server (default: a free one)"),
    )
    command.set_defaults(command=schedule)


def schedule(options: argparse.Namespace) -> int:
    import asyncio

    from weldlife_flows import environment, server
    from weldlife_flows.timetable import Timetable
    from weldlife_workbooks.runs import addresses, locks
    from weldlife_workbooks.runs.alerting import Alerter
    from weldlife_workbooks.state.walk import find_jobs

    folder, out = options.folder.resolve(), options.out.resolve()
    settings = settings_of(options)
    notify = addresses_of(options)
    refuse_urls([options.folder])
    alerter = Alerter.starting(out, settings, notify)

    def say(text: Message) -> None:
        print(text.of(settings.language), flush=True)

    timetable = Timetable.checked(options.cron, options.every, options.timezone)
    with alerter.watching():
        find_jobs([folder], out)
    if settings.as_of:
        say(
            message(
                "schedule-fixed-day",
                "Every run judges for {day}. Without --as-of, nodes fall due in time.",
                day=settings.as_of,
            )
        )
    key = hashlib.sha256(os.fsencode(f"{platform.node()} {out}")).hexdigest()[:8]
    name = re.sub(r"\W+", "-", f"{folder.name} {key}").strip("-")
    os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "ERROR")
    # The flow prints a run's problems itself.
    os.environ.setdefault("PREFECT_LOGGING_LOGGERS_PREFECT_TASK_RUNS_LEVEL", "CRITICAL")
    with ExitStack() as stack:
        stack.enter_context(locks.holding(out, locks.SCHEDULE))
        stack.enter_context(alerter.watching())
        own = None
        if os.environ.get("PREFECT_API_URL"):
            environment.prepare()
        else:
            say(message("schedule-starting", "Starting a Prefect server…"))
            own = stack.enter_context(server.running(environment.prefect_home(key), options.port))
        from weldlife_flows import recalc
        from weldlife_flows.schedule import serve

        def ready() -> None:
            say(
                message(
                    "schedule-ready",
                    "Recalculating {folder} {when}.\nReport: {report}\n{access}\n"
                    "Ctrl+C stops the schedule.",
                    folder=folder,
                    when=timetable.in_words(),
                    report=out / REPORT,
                    access=_access(own),
                )
            )

        addresses.hand_down(notify)
        parameters = recalc.parameters(
            [folder],
            out,
            settings,
            options.force,
            options.workers,
            options.dask,
            options.time_limit,
        )
        try:
            work = serve(name, timetable, parameters, ready)
            asyncio.run(own.guarding(work) if own else work)
        except KeyboardInterrupt:
            pass
        except Exception as error:
            trouble = environment.trouble(error)
            if own:
                trouble = message(
                    "schedule-see-log", "{trouble}; see {log}", trouble=trouble, log=own.log
                )
            raise RunError(trouble) from None
    say(message("schedule-stopped", "Stopped."))
    return 0


def _access(own: "Server | None") -> str:
    if own is None:
        from prefect.settings import get_current_settings

        return message(
            "schedule-ui", "Prefect UI: {address}", address=get_current_settings().ui_url
        )
    return message(
        "schedule-own-ui",
        "Prefect UI: {address}\n{password}",
        address=own.address,
        password=_password(own.password_file),
    )


def _password(file: Path | None) -> Message:
    if file is None:
        return message("schedule-given-password", "Password: the one in your PREFECT_…_AUTH_STRING")
    if not sys.stdout.isatty():  # a service's log is no place for a password
        return message("schedule-password-file", "Password: in {file}", file=file)
    return message(
        "schedule-password",
        "Password: {password}, kept in {file}",
        password=os.environ["PREFECT_API_AUTH_STRING"],
        file=file,
    )
