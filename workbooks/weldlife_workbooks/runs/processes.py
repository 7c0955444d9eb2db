"""One worker process, which can be ended at any moment. This module loads quickly, so that a
command can start a worker before anything else."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from multiprocessing.context import SpawnContext, SpawnProcess
from types import ModuleType
from typing import Any, TypeVar

TIME_LIMIT = 600.0
"""Seconds for one workbook, unless the user says otherwise."""
_MOST_WORKERS = 32
_WORTH_COLLECTING = 50_000
_Result = TypeVar("_Result")
_STARTING = threading.Lock()


def cores() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, _MOST_WORKERS)


class _Process(SpawnProcess):
    def start(self) -> None:
        """A new process would run the caller's script again. A worker needs nothing of it."""
        with _STARTING:
            script, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
            try:
                super().start()
            finally:
                sys.modules["__main__"] = script


class _Spawner(SpawnContext):
    """Remembers its processes: before Python 3.14, an executor has no way to end them."""

    def __init__(self) -> None:
        self.made: list[SpawnProcess] = []

    def Process(self, *arguments: Any, **keywords: Any) -> SpawnProcess:  # type: ignore[override]
        self.made.append(_Process(*arguments, **keywords))
        return self.made[-1]


class Worker(ProcessPoolExecutor):
    """An executor with one process, so that its death spares the other workers."""

    def __init__(self) -> None:
        self._spawner = _Spawner()
        super().__init__(1, self._spawner, _start)
        self.ready = self.submit(_load)
        self.is_killed = False

    def kill(self) -> None:
        """When this returns, the process writes nothing more."""
        self.is_killed = True
        for process in self._spawner.made:
            process.kill()
        self.shutdown()


def end_with_parent() -> None:
    """In a process that `multiprocessing` started: end with its parent, even if that is killed."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _start() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent
    end_with_parent()
    gc.disable()  # `collecting` does it between jobs, and spares walking a large sheet's cells


def _load() -> None:
    import_module("weldlife_workbooks.runs.worker")
    gc.freeze()


def collecting(work: Callable[..., _Result], *arguments: Any) -> _Result:
    """Do work in a worker, after freeing what the work before it has left."""
    if gc.get_count()[0] > _WORTH_COLLECTING:
        gc.collect()
    return work(*arguments)
