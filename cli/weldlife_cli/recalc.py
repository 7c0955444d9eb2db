"""`weldlife recalc` and `weldlife demo`."""

import argparse
import json
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from weldlife.messages import ENGLISH, message, worded
from weldlife.released import keep_names
from weldlife_cli.interruption import ending_promptly
from weldlife_cli.language import language_of
from weldlife_cli.options import (
    DIR,
    PATH,
    Commands,
    add_command,
    add_run_options,
    addresses_of,
    argument_adder,
    refuse_urls,
    settings_of,
)
from weldlife_workbooks.runs import processes
from weldlife_workbooks.state.jobs import REPORT, STATE_FOLDER, SUMMARY

keep_names(__name__)

if TYPE_CHECKING:
    from weldlife_workbooks.runs.run import Run

_MANY_FILES = 20


def add_commands(commands: Commands, language: str = ENGLISH) -> None:
    command = add_command(
        commands,
        "demo",
        message("help-demo", "write example workbooks and run the Prefect flow on them"),
        language,
    )
    add = argument_adder(command, language)
    add(
        "--out",
        type=Path,
        default=Path("weldlife-demo"),
        metavar=DIR,
        help=message("help-demo-out", "default: weldlife-demo"),
    )
    command.set_defaults(command=demo)

    command = add_command(
        commands,
        "recalc",
        message("help-recalc", "recalculate workbooks now, into copies with results"),
        language,
    )
    add = argument_adder(command, language)
    add("paths", nargs="+", type=Path, metavar=PATH, help=message("help-paths", "file or folder"))
    add_run_options(command, language)
    add("--json", action="store_true", help=message("help-json", "print only the results, as JSON"))
    add("--prefect", action="store_true", help=message("help-prefect", "run as a Prefect flow"))
    command.set_defaults(command=recalc)


def demo(options: argparse.Namespace) -> int:
    from weldlife_workbooks.assessment.settings import Settings
    from weldlife_workbooks.examples.demo import write_examples

    language = language_of(options)
    inputs = options.out.resolve() / "workbooks"
    write_examples(inputs, language)
    starting = message(
        "console-demo",
        "Example workbooks: {folder}\nStarting Prefect's embedded server…",
        folder=inputs,
    )
    print(starting.of(language), end="\n\n", flush=True)
    _prepare_prefect(embedded=True)
    from weldlife_flows.recalc import run_flow

    with ending_promptly():
        run = run_flow([inputs], options.out / "results", Settings(language=language), force=True)
    return _report(run, language)


def recalc(options: argparse.Namespace) -> int:
    refuse_urls(options.paths)
    paths = [match for path in options.paths for match in _expanded(path)]
    run = (_as_flow if options.prefect or options.dask else _directly)(paths, options)
    return _report(run, language_of(options), options.json)


def _directly(paths: list[Path], options: argparse.Namespace) -> "Run":
    workers = options.workers or processes.cores()
    # They load their modules while this process loads its own.
    started = [processes.Worker() for _ in range(min(workers, _surely_needed(paths, options)))]
    try:
        from weldlife_workbooks.runs import pool
        from weldlife_workbooks.runs.run import run_workbooks

        settings, notify = settings_of(options), addresses_of(options)
        execute = partial(
            pool.execute,
            workers=workers,
            time_limit=_time_limit(options),
            started=started,
        )
        with _progress_bar(settings.language) as progress:
            return run_workbooks(
                paths, options.out, settings, options.force, execute, progress, notify
            )
    finally:
        for worker in started:
            worker.kill()


def _surely_needed(paths: list[Path], options: argparse.Namespace) -> int:
    """How many workers to start before the inputs are known. An old run may have left no work."""
    if (options.out / STATE_FOLDER).exists() and not options.force:
        return 0
    try:
        files = sum(len([*path.iterdir()]) if path.is_dir() else 1 for path in paths)
    except OSError:  # the run will say what is wrong
        return 0
    return 2 if files > _MANY_FILES else 1


def _as_flow(paths: list[Path], options: argparse.Namespace) -> "Run":
    from weldlife_workbooks.runs.alerting import Alerter
    from weldlife_workbooks.state.walk import find_jobs

    settings, notify = settings_of(options), addresses_of(options)
    with Alerter.starting(options.out, settings, notify).watching():
        find_jobs(paths, options.out)  # wrong usage should not wait for a server
    _prepare_prefect(embedded=False)
    from weldlife_flows.recalc import run_flow

    with ending_promptly(), _progress_bar(settings.language) as progress:
        return run_flow(
            paths,
            options.out,
            settings,
            options.force,
            options.workers,
            progress,
            options.dask,
            notify,
            _time_limit(options),
        )


def _time_limit(options: argparse.Namespace) -> float:
    return getattr(options, "time_limit", processes.TIME_LIMIT)


def _expanded(path: Path) -> list[Path]:
    """The Windows shells leave `*.xlsx` to the program."""
    if path.exists() or not {"*", "?"} & set(path.name):
        return [path]
    return sorted(p for p in path.parent.glob(path.name) if not p.name.startswith("~$")) or [path]


def _prepare_prefect(embedded: bool) -> None:
    from weldlife_flows import environment

    environment.prepare(embedded)
    # The command prints the outcome itself. A server still gets the run's log.
    os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")


@contextmanager
def _progress_bar(language: str) -> Iterator[Callable[[int, int], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    # In tqdm's notation. A translation leaves out `r_bar`, whose rate is in English.
    layout = message("console-progress", "{{l_bar}}{{bar}}{{r_bar}}").of(language)
    with tqdm(unit=" workbooks", bar_format=layout, leave=False) as bar:

        def show(done: int, total: int) -> None:
            bar.total, bar.n = total, done
            bar.refresh()

        yield show


def _report(run: "Run", language: str, as_json: bool = False) -> int:
    from weldlife_workbooks.report import text

    for line in (*run.failures, *text.problem_lines(run.records, language)):
        print(worded(line, language), file=sys.stderr)
    if as_json:
        from weldlife_workbooks.runs.as_json import run_as_json

        print(json.dumps(run_as_json(run)))
    else:
        print(text.for_terminal(run.summary))
        written = message(
            "console-written",
            "Results: {results}\nSummary: {summary}\nReport:  {report}",
            results=run.out,
            summary=run.out / SUMMARY,
            report=run.out / REPORT,
        )
        print(written.of(language))
    return 0 if run.complete else 1
