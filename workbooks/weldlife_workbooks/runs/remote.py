"""A batch on another machine, which must have the same version and see the same folders."""

import platform
import threading

import weldlife
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.runs import batches
from weldlife_workbooks.state.jobs import STATE_FOLDER, Job, RunError
from weldlife_workbooks.state.records import Record

# A second thread would gain nothing, and double the memory.
_ONE_AT_A_TIME = threading.Lock()


def do_batch_elsewhere(version: str, jobs: list[Job], settings: Settings, run: int) -> list[Record]:
    worker = f"the worker on {platform.node()}"
    if version != weldlife.__version__:
        raise RunError(f"{worker} has weldlife {weldlife.__version__}, not {version}")
    if not (jobs[0].out / STATE_FOLDER).is_dir():
        raise RunError(f"{worker} does not see {jobs[0].out}: share it under the same path")
    with _ONE_AT_A_TIME:
        return batches.do_batch(jobs, settings, run)
