"""Worker processes on this machine."""

import gc
import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from queue import SimpleQueue
from typing import Self

from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.runs import batches
from weldlife_workbooks.state.jobs import YOUNG_OBJECTS, Job
from weldlife_workbooks.state.records import Record

_MOST_WORKERS = 32


def cores() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, _MOST_WORKERS)


class Pool:
    """Each worker has an executor of its own, so that one's death spares the rest."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._closed = False
        self._idle: SimpleQueue[ProcessPoolExecutor] = SimpleQueue()
        for _ in range(size):
            self._idle.put(_new_worker())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        """Waits for the batches under way: nothing may write once the run has ended."""
        self._closed = True
        for worker in [self._idle.get() for _ in range(self.size)]:
            worker.shutdown(wait=False)
            self._idle.put(worker)  # a latecomer is refused by it, and does not wait for ever

    def do(self, jobs: list[Job], settings: Settings, run: int) -> list[Record]:
        """Do a batch on the next free worker. May be called from `size` threads."""
        worker = self._idle.get()
        try:
            return worker.submit(batches.do_batch, jobs, settings, run).result()
        except BrokenProcessPool:
            worker = _new_worker()
        finally:
            self._idle.put(worker)
        return [] if self._closed else batches.after_a_death(self.do, jobs, settings, run)


def execute(
    jobs: list[Job], settings: Settings, run: int, workers: int = 1
) -> Iterator[list[Record]]:
    """The records of the jobs as they finish. One worker means this process."""
    if workers == 1 or len(jobs) == 1:
        yield from (batches.do_batch([job], settings, run) for job in jobs)
        return
    with Pool(min(workers, len(jobs))) as pool:
        yield from batches.spread(pool.do, pool.size, jobs, settings, run)


def end_with_parent() -> None:
    """In a process that `multiprocessing` started: end with its parent, even if that is killed."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _new_worker() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _start_worker)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent
    end_with_parent()
    gc.set_threshold(YOUNG_OBJECTS)
