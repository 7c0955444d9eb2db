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

from weldlife_cli.options import Commands, add_command, add_run_options, settings_of
from weldlife_workbooks.state.jobs import REPORT, SUMMARY, find_jobs

if TYPE_CHECKING:
    from weldlife_workbooks.runs.run import Run


def add_commands(commands: Commands) -> None:
    command = add_command(
        commands, "demo", "write example workbooks and run the Prefect flow on them"
    )
    command.add_argument(
        "--out",
        type=Path,
        default=Path("weldlife-demo"),
        metavar="DIR",
        help="default: weldlife-demo",
    )
    command.set_defaults(command=demo)

    command = add_command(commands, "recalc", "recalculate workbooks now, into copies with results")
    command.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="file or folder")
    add_run_options(command)
    command.add_argument("--json", action="store_true", help="print only the results, as JSON")
    command.add_argument("--prefect", action="store_true", help="run as a Prefect flow")
    command.set_defaults(command=recalc)


def demo(options: argparse.Namespace) -> int:
    from weldlife_workbooks.assessment.settings import Settings
    from weldlife_workbooks.examples.demo import write_examples

    inputs = options.out.resolve() / "workbooks"
    write_examples(inputs)
    print(f"Example workbooks: {inputs}\nStarting Prefect's embedded server…\n", flush=True)
    _prepare_prefect(embedded=True)
    from weldlife_flows.recalc import run_flow

    return _report(run_flow([inputs], options.out / "results", Settings(), force=True))


def recalc(options: argparse.Namespace) -> int:
    settings = settings_of(options)
    paths = [match for path in options.paths for match in _expanded(path)]
    with _progress_bar() as progress:
        if options.prefect or options.dask:
            find_jobs(paths, options.out)  # wrong usage should not wait for a server
            _prepare_prefect(embedded=False)
            from weldlife_flows.recalc import run_flow

            run = run_flow(
                paths, options.out, settings, options.force, options.workers, progress, options.dask
            )
        else:
            from weldlife_workbooks.runs import pool
            from weldlife_workbooks.runs.run import run_workbooks

            execute = partial(pool.execute, workers=options.workers or pool.cores())
            run = run_workbooks(paths, options.out, settings, options.force, execute, progress)
    return _report(run, options.json)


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
def _progress_bar() -> Iterator[Callable[[int, int], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    with tqdm(unit=" workbooks", leave=False) as bar:

        def show(done: int, total: int) -> None:
            bar.total, bar.n = total, done
            bar.refresh()

        yield show


def _report(run: "Run", as_json: bool = False) -> int:
    from weldlife_workbooks.report import text

    for line in (*run.failures, *text.problem_lines(run.records)):
        print(line, file=sys.stderr)
    if as_json:
        from weldlife_workbooks.runs.as_json import run_as_json

        print(json.dumps(run_as_json(run)))
    else:
        print(text.for_terminal(run.summary))
        print(f"Results: {run.out}\nSummary: {run.out / SUMMARY}\nReport:  {run.out / REPORT}")
    return 0 if run.complete else 1
