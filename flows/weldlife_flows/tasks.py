"""The flow's tasks: one for each batch of workbooks, and one failed task for each with problems."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING

from prefect import task
from prefect.cache_policies import NO_CACHE
from prefect.states import Failed, State

from weldlife.messages import message
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.report import text
from weldlife_workbooks.report.summary import label
from weldlife_workbooks.runs import batches, pool
from weldlife_workbooks.state.jobs import Job
from weldlife_workbooks.state.records import Record

if TYPE_CHECKING:
    from weldlife_flows.cluster import Cluster

_FAILURES_SHOWN = 100
_PROBLEMS_SHOWN = 5


@task(task_run_name="{name}", cache_policy=NO_CACHE, persist_result=False)
def batch(name: str, work: Callable[[], State | None]) -> State | None:
    """Recalculates some workbooks. Prefect would walk every row of a result, so there is none."""
    return work()


@task(task_run_name="{name}", cache_policy=NO_CACHE, persist_result=False)
def workbook(name: str, problems: str) -> State:
    """Shows a workbook with problems as a failed task."""
    return Failed(message=problems)


def execute(
    jobs: list[Job],
    settings: Settings,
    run: int,
    workers: int = 0,
    dask: str = "",
    time_limit: float | None = None,
    alone: set[str] | None = None,
) -> Iterator[list[Record]]:
    """Always in other processes, so that a workbook that kills one cannot end the flow.

    `alone` gets the output names of the workbooks that had a task to themselves.
    """
    crew: pool.Pool | Cluster
    if dask:
        from weldlife_flows import cluster

        crew = cluster.Cluster(dask, time_limit)
    else:
        crew = pool.Pool(min(workers or pool.cores(), len(jobs)), time_limit)
    with crew:
        for records in batches.spread(partial(_as_task, crew.do), crew.size, jobs, settings, run):
            if alone is not None and len(records) == 1:
                alone.add(records[0].output_name)
            yield records


def _as_task(do: batches.DoBatch, jobs: list[Job], settings: Settings, run: int) -> list[Record]:
    """A task for one workbook fails with it. A task for several names none of them."""
    records: list[Record] = []

    def work() -> State | None:
        records.extend(do(jobs, settings, run))
        has_failed = len(records) == 1 and records[0].problems
        return Failed(message=_problems(records[0])) if has_failed else None

    several = message("flow-batch", "Batch of {count}", count=len(jobs))
    name = several.of(settings.language) if len(jobs) > 1 else jobs[0].name
    state = batch(text.printable(name), work, return_state=True)
    if not records:
        state.result()  # raises what ended the task
    return records


def _problems(record: Record) -> str:
    return text.printable("; ".join(map(str, record.problems[:_PROBLEMS_SHOWN])))


def show_failures(records: list[Record]) -> None:
    for record in [record for record in records if record.problems][:_FAILURES_SHOWN]:
        workbook(text.printable(label(record)), _problems(record), return_state=True)
