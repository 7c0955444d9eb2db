"""A run: recalculate what has changed, then summarise everything."""

from collections.abc import Callable, Iterable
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
from weldlife_workbooks.report import page, summary
from weldlife_workbooks.report.summary import Summary
from weldlife_workbooks.results import formats
from weldlife_workbooks.runs import locks, pool
from weldlife_workbooks.state import history, records, stored_tables
from weldlife_workbooks.state.jobs import (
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
) -> Run:
    """Recalculate files and folders into `out`. By default, all in this process."""
    settings = (settings or Settings()).on_fixed_day()
    jobs = find_jobs(paths, out)
    out = out.resolve()
    with locks.holding(out, locks.RUN):
        for partial in list(out.rglob(f"*{atomic.PARTIAL_SUFFIX}")):
            partial.unlink(missing_ok=True)
        number = history.next_number(out)
        kept = {job: None if force else records.current(job, settings) for job in jobs}
        pending = [job for job in jobs if kept[job] is None]
        done: dict[str, Record] = {}
        if pending:
            if progress:
                progress(0, len(pending))
            for batch in execute(pending, settings, number):
                done |= {record.output_name: record for record in batch}
                if progress:
                    progress(len(done), len(pending))
        found = [kept[job] or done[job.output_name] for job in jobs]
        return _finish(out, jobs, found, number, len(pending), settings)


def _finish(
    out: Path, jobs: list[Job], found: list[Record], number: int, computed: int, settings: Settings
) -> Run:
    gone = _gone(out, jobs)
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
    failures: list[str] = (
        [] if jobs else [message("run-no-workbook", "nothing to compute: no workbook was found")]
    )
    for name, make in ((SUMMARY, summary.workbook), (REPORT, page.render)):
        try:
            atomic.write(out / name, make(overview))
        except OSError as error:
            failures.append(
                message(
                    "run-cannot-write-summary",
                    "cannot write {name}, so it is not current: {cause}",
                    name=name,
                    cause=system_message(error),
                )
            )
    try:
        if not (failures and jobs):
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
    return Run(out, found, overview, failures)


def _gone(out: Path, jobs: list[Job]) -> dict[Path, Record]:
    """The records of inputs that no longer exist."""
    others = set((out / STATE_FOLDER / "records").glob("*.json")) - {j.record_path for j in jobs}
    stored = {path: records.load(path) for path in sorted(others)}
    return {path: r for path, r in stored.items() if r and not Path(r.source).exists()}
