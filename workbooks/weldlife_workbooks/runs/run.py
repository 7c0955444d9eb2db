"""A run: recalculate what has changed, then summarise everything."""

import os
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing, nullcontext, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

import weldlife
from weldlife.messages import (
    message,
    system_message,
)
from weldlife.released import keep_names
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.files import atomic
from weldlife_workbooks.report import calendar, departures, page, summary
from weldlife_workbooks.report.changes import NEW_WORKBOOK
from weldlife_workbooks.report.summary import Summary, label
from weldlife_workbooks.results import formats
from weldlife_workbooks.runs import locks, outdated, passes, pool
from weldlife_workbooks.runs.addresses import Address
from weldlife_workbooks.runs.alerting import Alerter
from weldlife_workbooks.state import absences, history, last_run, owners, recent_changes, records
from weldlife_workbooks.state.jobs import (
    CALENDAR,
    REPORT,
    STATE_FOLDER,
    SUMMARY,
    Inputs,
    Job,
)
from weldlife_workbooks.state.records import Record
from weldlife_workbooks.state.walk import find_inputs

keep_names(__name__)

__all__ = ["Run", "run_workbooks"]

Executor = Callable[[list[Job], Settings, int], Iterable[list[Record]]]
Progress = Callable[[int, int], None]
_RUNS_SHOWN = 30


@dataclass
class Run:
    out: Path
    records: list[Record]
    summary: Summary
    failures: list[str]
    """What went wrong with the run itself."""

    @property
    def complete(self) -> bool:
        """Whether there was something to compute, and all of it was computed."""
        return not self.failures and not any(record.problems for record in self.records)


def run_workbooks(
    paths: Iterable[Path],
    out: Path,
    settings: Settings | None = None,
    force: bool = False,
    execute: Executor = pool.execute,
    progress: Progress | None = None,
    notify: Sequence[Address] = (),
) -> Run:
    """Recalculate files and folders into `out`. By default, all in this process.

    The addresses of `notify` are told the news.
    """
    settings = settings or Settings()
    alerter = Alerter.starting(out, settings, notify)
    settings = settings.on_fixed_day()
    with alerter.watching():
        inputs = find_inputs(paths, out)
        out = out.resolve()
        with locks.holding(out, locks.RUN):
            _remove_partial_files(out)
            number = history.next_number(out)
            stored = records.load_all(out)
            inputs = owners.settled(inputs, out, stored)
            compute = partial(_computed, settings, number, execute, progress)
            done = passes.settled(out, inputs, stored, number, settings, force, compute)
            overview = _summarised(out, inputs, done, number, settings)
            run = Run(out, done.records, overview, _publish(out, overview, settings))
            run.failures += departures.out_of_reach(overview.absent)
            run.failures += alerter.after_run(overview, run.failures)
            return run


def _remove_partial_files(out: Path) -> None:
    """A killed run leaves them, anywhere but in the history."""
    for parent, folders, files in os.walk(out):
        if Path(parent).name == STATE_FOLDER and history.FOLDER in folders:
            folders.remove(history.FOLDER)
        for name in files:
            if name.endswith(atomic.PARTIAL_SUFFIX):
                Path(parent, name).unlink(missing_ok=True)


def _computed(
    settings: Settings, number: int, execute: Executor, progress: Progress | None, jobs: list[Job]
) -> dict[str, Record]:
    done: dict[str, Record] = {}
    if progress:
        progress(0, len(jobs))
    finished = execute(jobs, settings, number)
    # Closing it ends its workers, also if Ctrl+C comes between two batches.
    with closing(finished) if isinstance(finished, Generator) else nullcontext():
        for batch in finished:
            done |= {record.output_name: record for record in batch}
            if progress:
                progress(len(done), len(jobs))
    return done


def _summarised(
    out: Path, inputs: Inputs, done: passes.Outcome, number: int, settings: Settings
) -> Summary:
    found, noted = done.records, last_run.load(out)
    last = noted if noted.run and noted.run == number - 1 else None
    absent = absences.find(out, inputs, last)
    changes = [
        [label(absence.record), line.of(settings.language)]
        for absence in absent
        if absence.is_new
        for line in departures.told(absence)
    ]
    changes += done.news
    new = NEW_WORKBOOK.of(settings.language)
    for record in found:
        own = record.changes if record.run == number else []
        if last and record.output_name not in last.outputs and new not in own:
            own = [departures.BACK.of(settings.language), *own]
        changes += [[label(record), change] for change in own]
    tables = summary.merge(found)
    nodes = tables["Nodes"]["Exceeds"] if "Nodes" in tables else []
    entry = history.Entry(
        number,
        str(formats.moment(datetime.now(UTC))),
        weldlife.__version__,
        settings.plain(),
        len(found),
        done.computed,
        sum(bool(record.problems) for record in found),
        len(nodes),
        nodes.count(True),
        changes,
    )
    runs = [entry, *history.latest(out, _RUNS_SHOWN - 1)]
    notices = [*done.news, *done.notices]
    earlier = recent_changes.load(out, runs[1:])
    return Summary(found, tables, changes, runs, inputs.passed_over, absent, notices, earlier)


def _publish(out: Path, overview: Summary, settings: Settings) -> list[str]:
    """Returns what went wrong."""
    found = overview.records
    if found:
        failures = _write(out, SUMMARY, overview, settings) + _write(
            out, REPORT, overview, settings
        )
    else:
        nothing = message("run-no-workbook", "nothing to compute: no workbook was found")
        failures = [nothing, *outdated.withdraw_all(out, nothing, settings)]
        failures += _write(out, SUMMARY, overview, settings)
    try:
        if not (failures and found):
            _close(out, overview)
    except OSError as error:
        failures.append(
            message(
                "run-cannot-write-history",
                "cannot write the history: {cause}",
                cause=system_message(error),
            )
        )
    if found:
        failures += _write(out, CALENDAR, overview, settings)
    return failures


def _close(out: Path, overview: Summary) -> None:
    """From here on, the run's changes count as reported."""
    entry = overview.runs[0]
    recent_changes.save(out, overview.earlier, entry)
    history.add(out, entry)
    listed = frozenset(record.output_name for record in overview.records)
    last_run.save(out, last_run.LastRun(entry.run, listed))
    for absence in overview.absent:
        if absence.is_final:
            absence.forget()


def _write(out: Path, name: str, overview: Summary, settings: Settings) -> list[str]:
    """Write the summary, the report or the calendar. Returns what went wrong."""
    try:
        if name == CALENDAR:
            calendar.write(out, overview)
        else:
            make = summary.workbook if name == SUMMARY else page.render
            atomic.write(out / name, make(overview))
    except OSError as error:
        failure = message(
            "run-cannot-write-summary",
            "cannot write {name}, so it is not current: {cause}",
            name=name,
            cause=system_message(error),
        )
        with suppress(OSError):
            outdated.withdraw(out, name, failure, settings)
        return [failure]
    if overview.records:
        outdated.forget(out, name)
    return []
