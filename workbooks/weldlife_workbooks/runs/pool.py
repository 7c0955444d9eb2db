"""Spread batches of jobs over the cores of this machine."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from queue import SimpleQueue
from typing import Self

from weldlife_workbooks.problems import Problem
from weldlife_workbooks.runs.jobs import Job
from weldlife_workbooks.runs.records import Record
from weldlife_workbooks.settings import Settings

_BATCH_BYTES = 1_000_000
_BATCH_JOBS = 50
_MOST_WORKERS = 32


def cores() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, _MOST_WORKERS)


def batches(jobs: list[Job], workers: int) -> list[list[Job]]:
    """Large files first and alone; small ones together, in enough batches to even out the load."""
    sizes = {job: job.source.stat().st_size if job.source.exists() else 0 for job in jobs}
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


def do_batch(jobs: list[Job], settings: Settings, run: int) -> list[Record]:
    """Do jobs in this process. The readers are loaded only where there is work for them."""
    from weldlife_workbooks.runs.worker import do_job

    return [do_job(job, settings, run) for job in jobs]


def crashed(job: Job, run: int) -> Record:
    from weldlife_workbooks.runs.worker import failure

    return failure(job, run, [Problem("", "", "the process died on this file: out of memory?")])


class Pool:
    """Worker processes. Each has an executor of its own, so that one's death spares the rest."""

    def __init__(self, workers: int) -> None:
        self.workers = workers
        self._idle: SimpleQueue[ProcessPoolExecutor] = SimpleQueue()
        for _ in range(workers):
            self._idle.put(_new_worker())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        while not self._idle.empty():
            self._idle.get().shutdown(wait=False, cancel_futures=True)

    def do(self, jobs: list[Job], settings: Settings, run: int) -> list[Record]:
        """Do a batch on the next free worker. May be called from several threads."""
        worker = self._idle.get()
        try:
            return worker.submit(do_batch, jobs, settings, run).result()
        except BrokenProcessPool:
            worker = _new_worker()
        finally:
            self._idle.put(worker)
        if len(jobs) == 1:
            return [crashed(jobs[0], run)]
        return [record for job in jobs for record in self.do([job], settings, run)]


def execute(
    jobs: list[Job], settings: Settings, run: int, workers: int = 1
) -> Iterator[list[Record]]:
    """The records of the jobs as they finish. One worker means this process."""
    if workers == 1 or len(jobs) == 1:
        yield from (do_batch([job], settings, run) for job in jobs)
        return
    workers = min(workers, len(jobs))
    threads = ThreadPoolExecutor(workers)
    with Pool(workers) as pool:
        try:
            futures = [threads.submit(pool.do, b, settings, run) for b in batches(jobs, workers)]
            yield from (future.result() for future in as_completed(futures))
        finally:
            threads.shutdown(cancel_futures=True)


def _new_worker() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _start_worker)


def _start_worker() -> None:
    """Leave Ctrl+C to the parent, and end with it even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()
