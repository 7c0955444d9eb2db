"""Write a file whole or not at all."""

import os
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

PARTIAL_SUFFIX = ".weldlife-partial"
# Virus scanners and indexers on Windows hold a new file for a moment.
_PAUSES = (0.05, 0.2, 0.5)


@contextmanager
def replacing(path: Path, durable: bool = True) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once the block ends without an exception.

    Without `durable`, a power cut may leave it damaged: for files that can be made again.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f"~${uuid.uuid4().hex[:12]}{PARTIAL_SUFFIX}")
    try:
        with partial.open("wb") as file:
            yield file
            if durable:
                file.flush()
                os.fsync(file.fileno())
        move(partial, path)
    finally:
        partial.unlink(missing_ok=True)


def move(source: Path, target: Path) -> None:
    for pause in _PAUSES:
        try:
            source.replace(target)
            return
        except PermissionError:
            time.sleep(pause)
    source.replace(target)


def write(path: Path, data: bytes, durable: bool = True) -> None:
    with replacing(path, durable) as file:
        file.write(data)


def write_cache(path: Path, data: bytes) -> None:
    """For a file that is made again if it cannot be read. A new one is simply written."""
    try:
        with path.open("xb") as file:
            file.write(data)
    except (FileExistsError, FileNotFoundError):
        write(path, data, durable=False)
