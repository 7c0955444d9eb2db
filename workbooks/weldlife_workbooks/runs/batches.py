"""Group jobs into batches, and hand them to workers of any kind."""

from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextvars import copy_context

from weldlife.messages import message
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.state.jobs import Job
from weldlife_workbooks.state.records import Record

DoBatch = Callable[[list[Job], Settings, int], list[Record]]
DIED = message("run-process-died", "the process died on this file: out of memory?")
_BATCH_BYTES = 1_000_000
_BATCH_JOBS = 50
_HEARS_CTRL_C = 0.2
"""Seconds. On Windows, Ctrl+C does not end a wait."""


def batches(jobs: list[Job], workers: int) -> list[list[Job]]:
    """Large files first and alone; small ones together, in enough batches to even out the load."""
    sizes = {job: _size(job) for job in jobs}
    most = max(1, min(_BATCH_JOBS, len(jobs) // (5 * workers)))
    found: list[list[Job]] = []
    weight = 0
    for job in sorted(jobs, key=lambda job: -sizes[job]):
        if not found or len(found[-1]) >= most or weight + sizes[job] > _BATCH_BYTES:
            found.append([])
            weight = 0
        found[-1].append(job)
        weight += sizes[job]
    return found


def _size(job: Job) -> int:
    try:
        return job.source.stat().st_size
    except OSError:  # the worker will say what is wrong with it
        return 0


def do_batch(jobs: list[Job], settings: Settings, run: int) -> list[Record]:
    """Do jobs in this process. The readers are loaded only where there is work for them."""
    from weldlife_workbooks.runs.worker import do_job

    return [do_job(job, settings, run) for job in jobs]


def after_a_death(do: DoBatch, jobs: list[Job], settings: Settings, run: int) -> list[Record]:
    """Find which job of a batch killed its worker, by doing each alone."""
    if len(jobs) > 1:
        return [record for job in jobs for record in do([job], settings, run)]
    return [given_up(jobs[0], DIED, settings, run)]


def given_up(job: Job, cause: str, settings: Settings, run: int) -> Record:
    """The record of a job whose process was lost."""
    from weldlife_workbooks.runs.worker import failure

    return failure(job, run, [Problem("", "", cause)], settings.language)


def spread(
    do: DoBatch, workers: int, jobs: list[Job], settings: Settings, run: int
) -> Iterator[list[Record]]:
    """The records of the batches as they finish, with `workers` of them under way at a time."""
    threads = ThreadPoolExecutor(workers)
    try:
        futures = {
            threads.submit(copy_context().run, do, batch, settings, run)
            for batch in batches(jobs, workers)
        }
        while futures:
            done, futures = wait(futures, _HEARS_CTRL_C, FIRST_COMPLETED)
            yield from (future.result() for future in done)
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
