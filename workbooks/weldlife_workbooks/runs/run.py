"""A run: recalculate what has changed, then summarise everything."""

from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing, nullcontext, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

import weldlife
from weldlife.messages import (
    message,
    system_message,
)
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.files import atomic
from weldlife_workbooks.report import calendar, page, summary
from weldlife_workbooks.report.summary import Summary
from weldlife_workbooks.results import formats
from weldlife_workbooks.runs import locks, outdated, pool
from weldlife_workbooks.runs.addresses import Address
from weldlife_workbooks.runs.alerting import Alerter
from weldlife_workbooks.state import history, records, stored_tables
from weldlife_workbooks.state.jobs import (
    CALENDAR,
    REPORT,
    STATE_FOLDER,
    SUMMARY,
    Job,
    find_jobs,
)
from weldlife_workbooks.state.records import Record

__all__ = ["Run", "run_workbooks"]

Executor = Callable[[list[Job], Settings, int], Iterable[list[Record]]]
Progress = Callable[[int, int], None]
_RUNS_SHOWN = 30
_CHANGES_KEPT = 1000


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
        jobs = find_jobs(paths, out)
        out = out.resolve()
        with locks.holding(out, locks.RUN):
            for partial in list(out.rglob(f"*{atomic.PARTIAL_SUFFIX}")):
                partial.unlink(missing_ok=True)
            number = history.next_number(out)
            kept = {job: None if force else records.current(job, settings) for job in jobs}
            pending = [job for job in jobs if kept[job] is None]
            done = _computed(pending, settings, number, execute, progress)
            found = [kept[job] or done[job.output_name] for job in jobs]
            gone = _gone(out, jobs)
            run = _finish(out, found, gone, number, len(pending), settings)
            run.failures += alerter.after_run(run.summary, list(gone.values()), run.failures)
            return run


def _computed(
    jobs: list[Job], settings: Settings, number: int, execute: Executor, progress: Progress | None
) -> dict[str, Record]:
    done: dict[str, Record] = {}
    if jobs:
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


def _finish(
    out: Path,
    found: list[Record],
    gone: dict[Path, Record],
    number: int,
    computed: int,
    settings: Settings,
) -> Run:
    changes = [[r.name, change] for r in found if r.run == number for change in r.changes]
    input_gone = message("change-input-gone", "the input is gone; its result stays")
    changes += [[record.name, input_gone.of(settings.language)] for record in gone.values()]
    tables = summary.merge(found)
    nodes = tables["Nodes"]["Exceeds"] if "Nodes" in tables else []
    entry = history.Entry(
        number,
        str(formats.moment(datetime.now(UTC))),
        weldlife.__version__,
        settings.plain(),
        len(found),
        computed,
        sum(bool(record.problems) for record in found),
        len(nodes),
        nodes.count(True),
        changes[:_CHANGES_KEPT],
    )
    overview = Summary(found, tables, changes, [entry, *history.latest(out, _RUNS_SHOWN - 1)])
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
            history.add(out, entry)
            for path in gone:
                path.unlink()
                stored_tables.path_beside(path).unlink(missing_ok=True)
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
    return Run(out, found, overview, failures)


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


def _gone(out: Path, jobs: list[Job]) -> dict[Path, Record]:
    """The records of inputs that no longer exist."""
    others = set((out / STATE_FOLDER / "records").glob("*.json")) - {j.record_path for j in jobs}
    stored = {path: records.load(path) for path in sorted(others)}
    return {path: r for path, r in stored.items() if r and not Path(r.source).exists()}
