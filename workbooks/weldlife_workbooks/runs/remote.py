"""A batch on another machine, which must have the same version and see the same folders."""

import multiprocessing
import platform
import threading
from functools import cache

import weldlife
from weldlife.messages import message
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.runs import batches
from weldlife_workbooks.runs.pool import Pool
from weldlife_workbooks.state.jobs import STATE_FOLDER, Job, RunError
from weldlife_workbooks.state.records import Record

# A second thread would gain nothing, and double the memory.
_ONE_AT_A_TIME = threading.Lock()


@cache
def _pool() -> Pool:
    """A process of its own can be ended at the time limit, and its death spares Dask's worker."""
    multiprocessing.current_process().daemon = False  # a daemon may start no process
    return Pool(1)


def do_batch_elsewhere(
    version: str, jobs: list[Job], settings: Settings, run: int, time_limit: float | None = None
) -> list[Record]:
    machine = platform.node()
    if version != weldlife.__version__:
        raise RunError(
            message(
                "run-worker-version",
                "the worker on {machine} has weldlife {found}, not {wanted}",
                machine=machine,
                found=weldlife.__version__,
                wanted=version,
            )
        )
    if not (jobs[0].out / STATE_FOLDER).is_dir():
        raise RunError(
            message(
                "run-worker-blind",
                "the worker on {machine} does not see {folder}: share it under the same path",
                machine=machine,
                folder=jobs[0].out,
            )
        )
    with _ONE_AT_A_TIME:
        if time_limit is None:
            return batches.do_batch(jobs, settings, run)
        _pool().time_limit = time_limit
        return _pool().do(jobs, settings, run)
