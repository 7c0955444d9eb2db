"""Folders for the ribbon's copies of a user's workbooks.

When Excel ends, xlwings' DLL kills the server, which cannot then clean up. So the add-in asks for
that before Excel closes, and each new server removes what a crash has left.
"""

import shutil
import tempfile
import uuid
from contextlib import suppress
from functools import cache
from pathlib import Path

from filelock import BaseFileLock, FileLock

_PREFIX = "weldlife-excel-"


def _lock_of(folder: Path) -> BaseFileLock:
    return FileLock(folder.with_suffix(".lock"), timeout=0, thread_local=False)


@cache
def _own() -> tuple[Path, BaseFileLock]:
    """This process's folder, and the lock that tells other servers that it is in use."""
    folder = Path(tempfile.gettempdir(), f"{_PREFIX}{uuid.uuid4().hex[:12]}")
    lock = _lock_of(folder)
    lock.acquire()
    return folder, lock


def new_folder() -> Path:
    """By its real path, because Python from the Microsoft Store has a TEMP of its own."""
    own, _ = _own()
    own.mkdir(mode=0o700, exist_ok=True)
    return Path(tempfile.mkdtemp(dir=own)).resolve()


def remove_own() -> None:
    shutil.rmtree(_own()[0], ignore_errors=True)


def remove_abandoned() -> None:
    for folder in {p.with_suffix("") for p in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*")}:
        with suppress(OSError):  # such as the Timeout of a lock that is held
            with _lock_of(folder):
                shutil.rmtree(folder, ignore_errors=True)
            folder.with_suffix(".lock").unlink(missing_ok=True)
