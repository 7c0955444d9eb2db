"""The flow's tasks: one for each batch of workbooks, and a failed one for each with problems."""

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
def batch(name: str, work: Callable[[], None]) -> None:
    """Recalculates some workbooks. Prefect would walk every row of a result, so there is none."""
    work()


@task(task_run_name="{name}", cache_policy=NO_CACHE, persist_result=False)
def workbook(name: str, problems: str) -> State:
    """Shows a workbook with problems as a failed task."""
    return Failed(message=problems)


def execute(
    jobs: list[Job], settings: Settings, run: int, workers: int = 0, dask: str = ""
) -> Iterator[list[Record]]:
    """Always in other processes, so that a workbook that kills one cannot end the flow."""
    crew: pool.Pool | Cluster
    if dask:
        from weldlife_flows import cluster

        crew = cluster.Cluster(dask)
    else:
        crew = pool.Pool(min(workers or pool.cores(), len(jobs)))
    with crew:
        yield from batches.spread(partial(_as_task, crew.do), crew.size, jobs, settings, run)


def _as_task(do: batches.DoBatch, jobs: list[Job], settings: Settings, run: int) -> list[Record]:
    records: list[Record] = []
    name = jobs[0].name
    if len(jobs) > 1:
        several = message("flow-batch", "{name} and {count} more", name=name, count=len(jobs) - 1)
        name = several.of(settings.language)
    batch(text.printable(name), lambda: records.extend(do(jobs, settings, run)))
    return records


def show_failures(records: list[Record]) -> None:
    for record in [record for record in records if record.problems][:_FAILURES_SHOWN]:
        problems = "; ".join(map(str, record.problems[:_PROBLEMS_SHOWN]))
        workbook(text.printable(label(record)), text.printable(problems), return_state=True)
