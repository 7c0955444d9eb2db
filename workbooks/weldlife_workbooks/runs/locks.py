"""Who may write to an output folder. The system frees the lock of a process that is killed."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from weldlife_workbooks.state.jobs import STATE_FOLDER, SUMMARY, BusyError, UsageError

RUN, SCHEDULE = "run", "schedule"


@contextmanager
def holding(out: Path, holder: str) -> Iterator[None]:
    state = out / STATE_FOLDER
    if not state.exists() and (out / SUMMARY).exists():
        from weldlife_workbooks.runs.worker import is_foreign

        if is_foreign(out / SUMMARY):
            raise UsageError(f"{out / SUMMARY} is not weldlife's: choose another --out")
    state.mkdir(parents=True, exist_ok=True)
    lock = FileLock(state / f"{holder}.lock", timeout=0)
    try:
        lock.acquire()
    except Timeout:
        raise BusyError(f"another {holder} is writing to {out}") from None
    try:
        yield
    finally:
        lock.release()
