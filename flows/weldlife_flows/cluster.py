"""Workers on a Dask cluster that shares the input and output folders.

They get plain functions, and the Prefect tasks stay with the flow. So a worker needs neither a
route to the Prefect server, which may be on loopback, nor its password.
"""

import threading
import time
from typing import Self

from distributed import KilledWorker
from prefect_dask.client import PrefectDaskClient

import weldlife
from weldlife.messages import message
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.runs import batches
from weldlife_workbooks.runs.remote import do_batch_elsewhere
from weldlife_workbooks.state.jobs import Job, RunError
from weldlife_workbooks.state.records import Record

_CONNECT_SECONDS = 20
_NO_WORKER_SECONDS = 120
_POLL_SECONDS = 0.5


class Cluster:
    def __init__(self, address: str, time_limit: float | None = None) -> None:
        self.address, self._time_limit = address, time_limit
        self._closed = threading.Event()
        try:
            self._client = PrefectDaskClient(
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise RunError(
                message(
                    "flow-dask-unreachable",
                    "cannot reach the Dask scheduler at {address}: {cause}",
                    address=address,
                    cause=str(error),
                )
            ) from None
        # Twice the workers, so that each has its next batch waiting.
        self.size = 2 * max(len(self._client.nthreads()), 1)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._closed.set()
        self._client.close()

    def do(self, jobs: list[Job], settings: Settings, run: int) -> list[Record]:
        """Dask gives a dead worker's batch to another, and gives up after several deaths."""
        arguments = (weldlife.__version__, jobs, settings, run, self._time_limit)
        future = self._client.submit(do_batch_elsewhere, *arguments, pure=False)
        staffed = time.monotonic()
        while not self._closed.is_set():
            try:
                return list(future.result(timeout=_POLL_SECONDS))
            except KilledWorker:
                return batches.after_a_death(self.do, jobs, settings, run)
            except TimeoutError:
                if self._client.nthreads():
                    staffed = time.monotonic()
                elif time.monotonic() - staffed > _NO_WORKER_SECONDS:
                    raise RunError(
                        message(
                            "flow-dask-no-workers",
                            "the Dask cluster at {address} has no workers",
                            address=self.address,
                        )
                    ) from None
        return []
