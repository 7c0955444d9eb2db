"""The COM server's log. The server has no window, so nothing else shows why it failed."""

import os
import tempfile
from contextlib import suppress
from datetime import datetime
from pathlib import Path

MAX_BYTES = 200_000
_MAX_ENTRY_BYTES = 8_000
_FAILED = " FAILED "


def path() -> Path:
    return Path(os.environ.get("LOCALAPPDATA") or tempfile.gettempdir(), "weldlife", "excel.log")


def write(text: str) -> None:
    """Add an entry. A full log loses its older half. One that cannot be written stops nothing."""
    entry = f"{datetime.now():%Y-%m-%d %H:%M:%S} [{os.getpid()}] {text}"
    data = entry.encode("utf-8", "replace")[:_MAX_ENTRY_BYTES].rstrip() + b"\n"
    with suppress(OSError):
        path().parent.mkdir(parents=True, exist_ok=True)
        # Cut in place: Windows cannot rename a file that a second Excel's server has open.
        with path().open("a+b") as file:
            if file.tell() + len(data) > MAX_BYTES:
                file.seek(-MAX_BYTES // 2, os.SEEK_END)
                data = file.read().partition(b"\n")[2] + data
                file.truncate(0)
            file.write(data)


def write_failure(what: str, cause: str, details: str) -> None:
    write(f"{_FAILED.lstrip()}{what}: {' '.join(cause.split())}\n{details}")


def last_failure() -> str:
    """The first line of the last entry about a failure; empty if there is none."""
    try:
        lines = path().read_text("utf-8", "replace").splitlines()
    except OSError:
        return ""
    return next((line for line in reversed(lines) if f"]{_FAILED}" in line), "")
