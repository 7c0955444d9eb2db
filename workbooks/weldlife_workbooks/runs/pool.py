"""Worker processes on this machine. A workbook that hangs or kills one costs only itself."""

import threading
from collections.abc import Iterator, Sequence
from concurrent.futures.process import BrokenProcessPool
from queue import SimpleQueue
from typing import Self

from weldlife.messages import message
from weldlife.released import keep_names
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.runs import batches
from weldlife_workbooks.runs.processes import Worker, collecting, cores, end_with_parent
from weldlife_workbooks.state.jobs import Job, RunError
from weldlife_workbooks.state.records import Record

keep_names(__name__)

__all__ = ["Pool", "cores", "end_with_parent", "execute"]


class Pool:
    """`time_limit` is in seconds for each workbook. Workers that are `started` already are used
    first."""

    def __init__(
        self, size: int, time_limit: float | None = None, started: Sequence[Worker] = ()
    ) -> None:
        self.size, self.time_limit = size, time_limit
        self._closed, self._changing = False, threading.Lock()
        self._workers = [*started, *(Worker() for _ in range(size - len(started)))]
        self._idle: SimpleQueue[int] = SimpleQueue()
        for place in range(size):
            self._idle.put(place)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        """Ends the batches under way: nothing may write once the run has ended."""
        with self._changing:
            self._closed = True
        for worker in self._workers:
            worker.kill()

    def do(self, jobs: list[Job], settings: Settings, run: int) -> list[Record]:
        """Do a batch on the next free worker. May be called from `size` threads."""
        self._check_open()
        place = self._idle.get()
        try:
            return self._do(place, jobs, settings, run)
        finally:
            self._idle.put(place)

    def _do(self, place: int, jobs: list[Job], settings: Settings, run: int) -> list[Record]:
        """A worker may die for another reason than its workbook, so that is tried twice."""
        records: list[Record] = []
        suspect = None
        while True:
            try:
                records.extend(self._in_turn(place, jobs[len(records) :], settings, run))
                return records
            except TimeoutError:
                self._renew(place)
                cause = message(
                    "run-time-limit",
                    "stopped after the time limit of {seconds:g} s: simplify its formulas, or "
                    "raise --time-limit",
                    seconds=self.time_limit,
                )
                records.append(batches.given_up(jobs[len(records)], cause, settings, run))
            except BrokenProcessPool:
                self._renew(place)
                job = jobs[len(records)]
                if job is suspect:
                    self._check_start(place)
                    records.append(batches.given_up(job, batches.DIED, settings, run))
                suspect = job

    def _in_turn(
        self, place: int, jobs: list[Job], settings: Settings, run: int
    ) -> Iterator[Record]:
        worker = self._workers[place]
        futures = [
            worker.submit(collecting, batches.do_batch, [job], settings, run) for job in jobs
        ]
        if futures:
            worker.ready.result()
        for future in futures:
            yield from future.result(self.time_limit)

    def _check_open(self) -> None:
        if self._closed:
            raise RuntimeError("the pool is in shutdown")

    def _renew(self, place: int) -> None:
        with self._changing:
            self._check_open()
            self._workers[place].kill()
            self._workers[place] = Worker()

    def _check_start(self, place: int) -> None:
        """If no worker starts at all, the workbooks are not to blame."""
        if error := self._workers[place].ready.exception():
            raise RunError(
                message(
                    "run-no-worker", "cannot start a worker process: {cause}", cause=repr(error)
                )
            )


def execute(
    jobs: list[Job],
    settings: Settings,
    run: int,
    workers: int = 1,
    time_limit: float | None = None,
    started: Sequence[Worker] = (),
) -> Iterator[list[Record]]:
    """The records of the jobs as they finish. One worker without a time limit is this process."""
    size = min(workers, len(jobs))
    if size <= 1 and time_limit is None:
        yield from (batches.do_batch([job], settings, run) for job in jobs)
        return
    with Pool(size, time_limit, [each for each in started if not each.is_killed]) as pool:
        yield from batches.spread(pool.do, pool.size, jobs, settings, run)
