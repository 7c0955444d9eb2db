"""The flow that recalculates workbooks."""

import sys
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import date, datetime
from functools import partial
from pathlib import Path
from typing import Any

from prefect import flow, get_run_logger
from prefect.artifacts import create_markdown_artifact
from prefect.states import Cancelled, Completed, Failed, State

from weldlife.messages import ENGLISH, joined, local_date, message
from weldlife_flows import environment, tasks
from weldlife_flows.errors import worded_error
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.report import text
from weldlife_workbooks.runs import addresses, pool
from weldlife_workbooks.runs.addresses import Address
from weldlife_workbooks.runs.alerting import Alerter
from weldlife_workbooks.runs.processes import TIME_LIMIT
from weldlife_workbooks.runs.run import Progress, Run, run_workbooks
from weldlife_workbooks.state.jobs import BusyError, RunError, UsageError

__all__ = ["recalc"]

_PROBLEMS_PRINTED = 5


@dataclass
class _Caller:
    progress: Progress | None = None
    notify: Sequence[Address] = ()
    started: bool = False
    outcome: Run | Exception | None = None


# Passed beside the flow and not through it: Prefect would walk, and might store, every row,
# and it would store the passwords of the addresses.
_caller: ContextVar[_Caller | None] = ContextVar("caller", default=None)


@flow(name="weldlife-recalc", persist_result=False)
def recalc(
    paths: list[str],
    out: str,
    force: bool = False,
    node_method: str = Settings.node_method,
    allowed_probability: float = Settings.allowed_probability,
    workers: int = 0,
    dask: str = "",
    as_of: str = "",
    warn_days: int = Settings.warn_days,
    language: str = ENGLISH,
    time_limit: float = TIME_LIMIT,
    own_columns: str = "",
) -> State:
    """Recalculate the workbooks in `paths` into `out`. Fails if a row or file is not computed.

    `as_of` is a date such as 2027-03-31. If it is empty, each run judges for its own day.
    `language` is that of the results and of the log, such as `ru`.
    `time_limit` is the seconds that one workbook may take.
    `own_columns` has the headers of the user's own columns, between commas or semicolons.
    Alerts go to the Apprise URLs in the variable WELDLIFE_NOTIFY of the process that runs the flow.
    """
    day = date.fromisoformat(as_of) if as_of else None
    settings = Settings(node_method, allowed_probability, day, warn_days, language, (own_columns,))
    execute = partial(tasks.execute, workers=workers, dask=dask, time_limit=time_limit or None)
    return _recalc(paths, out, settings, force, execute)


def _recalc(
    paths: list[str], out: str, settings: Settings, force: bool, execute: Callable[..., Any]
) -> State:
    """Apart from the flow, which Prefect pickles with every global name that it uses."""
    caller = _caller.get()
    if caller is None:
        pool.end_with_parent()
    else:
        caller.started = True
    language = settings.language
    outcome: Run | Exception
    alone: set[str] = set()
    execute = partial(execute, alone=alone)
    try:
        progress = caller.progress if caller else None
        notify = caller.notify if caller else addresses.from_environment()
        outcome = run = run_workbooks(
            map(Path, paths), Path(out), settings, force, execute, progress, notify
        )
    except (UsageError, RunError, OSError) as error:
        outcome, said = error, worded_error(error, language)
        state = Cancelled if isinstance(error, BusyError) else Failed
    else:
        tasks.show_failures([record for record in run.records if record.output_name not in alone])
        about = message("flow-artifact", "The run's summary").of(language)
        create_markdown_artifact(text.markdown(run.summary), "weldlife-summary", about)
        said = joined([text.headline(run.summary), *run.failures], " ").of(language)
        state = Completed if run.complete else Failed
    get_run_logger().info(said)
    if caller:
        caller.outcome = outcome
    else:
        records = outcome.records if isinstance(outcome, Run) else []
        problems = [*text.problem_lines(records, language), *text.doubt_lines(records)]
        _print_with_time([said, *problems[:_PROBLEMS_PRINTED]], language)
    return state(message=said)


def _print_with_time(lines: list[str], language: str) -> None:
    now = datetime.now()
    entry = f"{local_date(now, language)} {now:%H:%M:%S}  " + "\n  ".join(lines)
    # A service's log may be in a code page that lacks some letter.
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    print(entry.encode(encoding, "backslashreplace").decode(encoding), flush=True)


def run_flow(
    paths: list[Path],
    out: Path,
    settings: Settings,
    force: bool = False,
    workers: int = 0,
    progress: Progress | None = None,
    dask: str = "",
    notify: Sequence[Address] = (),
    time_limit: float = TIME_LIMIT,
) -> Run:
    """Run the flow now, in this process, and return its results."""
    caller = _Caller(progress, notify)
    token = _caller.set(caller)
    try:
        given = parameters(paths, out, settings, force, workers, dask, time_limit)
        state = recalc(**given, return_state=True)
    except Exception as error:
        failure = RunError(environment.trouble(error))
        if not caller.started:  # a run that has started tells of its own failure
            Alerter.starting(out, settings, notify).after_failure(failure)
        raise failure from error
    finally:
        _caller.reset(token)
    if isinstance(caller.outcome, Run):
        return caller.outcome
    raise caller.outcome or RunError(
        message("flow-stopped", "the flow stopped: {cause}", cause=state.message)
    )


def parameters(
    paths: list[Path],
    out: Path,
    settings: Settings,
    force: bool,
    workers: int,
    dask: str,
    time_limit: float = TIME_LIMIT,
) -> dict[str, Any]:
    """The flow's arguments, which hold in any working folder."""
    return {
        "paths": [str(path.resolve()) for path in paths],
        "out": str(out.resolve()),
        "force": force,
        **settings.plain(),
        "workers": workers,
        "dask": dask,
        "time_limit": time_limit,
    }
