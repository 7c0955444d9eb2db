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

from weldlife_cli.options import (
    Commands,
    above_zero,
    add_command,
    add_run_options,
    positive,
    settings_of,
)
from weldlife_workbooks.state.jobs import REPORT, RunError, find_jobs

if TYPE_CHECKING:
    from weldlife_flows.server import Server


def add_commands(commands: Commands) -> None:
    command = add_command(commands, "schedule", "recalculate a folder on a Prefect schedule")
    command.add_argument("folder", type=Path, metavar="FOLDER", help="of workbooks")
    add_run_options(command)
    when = command.add_mutually_exclusive_group(required=True)
    when.add_argument("--cron", metavar="EXPR", help='such as "0 6 * * 1-5": weekdays at 6:00')
    when.add_argument("--every", type=positive, metavar="SECONDS", help="starting now")
    command.add_argument(
        "--timezone", metavar="ZONE", help="such as Europe/Moscow (default: this machine's)"
    )
    command.add_argument(
        "--port", type=above_zero, default=0, help="of our server (default: a free one)"
    )
    command.set_defaults(command=schedule)


def schedule(options: argparse.Namespace) -> int:
    import asyncio

    from weldlife_flows import environment, server
    from weldlife_flows.timetable import Timetable
    from weldlife_workbooks.runs import locks

    folder, out = options.folder.resolve(), options.out.resolve()
    settings = settings_of(options)
    timetable = Timetable.checked(options.cron, options.every, options.timezone)
    find_jobs([folder], out)
    if settings.as_of:
        print(f"Every run judges for {settings.as_of}. Without --as-of, nodes fall due in time.")
    key = hashlib.sha256(os.fsencode(f"{platform.node()} {out}")).hexdigest()[:8]
    name = re.sub(r"\W+", "-", f"{folder.name} {key}").strip("-")
    os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "ERROR")
    # The flow prints a run's problems itself.
    os.environ.setdefault("PREFECT_LOGGING_LOGGERS_PREFECT_TASK_RUNS_LEVEL", "CRITICAL")
    with ExitStack() as stack:
        stack.enter_context(locks.holding(out, locks.SCHEDULE))
        own = None
        if os.environ.get("PREFECT_API_URL"):
            environment.prepare()
        else:
            print("Starting a Prefect server…", flush=True)
            own = stack.enter_context(server.running(environment.prefect_home(key), options.port))
        from weldlife_flows import recalc
        from weldlife_flows.schedule import serve

        def ready() -> None:
            print(
                f"Recalculating {folder} {timetable}.\nReport: {out / REPORT}\n{_access(own)}\n"
                "Ctrl+C stops the schedule.",
                flush=True,
            )

        parameters = recalc.parameters(
            [folder], out, settings, options.force, options.workers, options.dask
        )
        try:
            work = serve(name, timetable, parameters, ready)
            asyncio.run(own.guarding(work) if own else work)
        except KeyboardInterrupt:
            pass
        except Exception as error:
            raise RunError(
                environment.trouble(error) + (f"; see {own.log}" if own else "")
            ) from None
    print("Stopped.")
    return 0


def _access(own: "Server | None") -> str:
    if own is None:
        from prefect.settings import get_current_settings

        return f"Prefect UI: {get_current_settings().ui_url}"
    if own.password_file is None:
        password = "the one in your PREFECT_…_AUTH_STRING"
    else:  # a service's log is no place for a password
        shown = f"{os.environ['PREFECT_API_AUTH_STRING']}, kept " * sys.stdout.isatty()
        password = f"{shown}in {own.password_file}"
    return f"Prefect UI: {own.address}\nPassword: {password}"
