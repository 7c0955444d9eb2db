"""Who may write to an output folder. The system frees the lock of a process that is killed."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from weldlife.messages import message
from weldlife_workbooks.state.jobs import STATE_FOLDER, SUMMARY, BusyError, UsageError

RUN, SCHEDULE = "run", "schedule"


@contextmanager
def holding(out: Path, holder: str) -> Iterator[None]:
    state = out / STATE_FOLDER
    if not state.exists() and (out / SUMMARY).exists():
        from weldlife_workbooks.state.outputs import is_foreign

        if is_foreign(out / SUMMARY):
            raise UsageError(
                message(
                    "run-foreign-summary",
                    "{path} is not weldlife's: choose another --out",
                    path=out / SUMMARY,
                )
            )
    state.mkdir(parents=True, exist_ok=True)
    lock = FileLock(state / f"{holder}.lock", timeout=0)
    try:
        lock.acquire()
    except Timeout:
        if holder == SCHEDULE:
            busy = message("run-busy-schedule", "another schedule is writing to {out}", out=out)
        else:
            busy = message("run-busy", "another run is writing to {out}", out=out)
        raise BusyError(busy) from None
    try:
        yield
    finally:
        lock.release()
