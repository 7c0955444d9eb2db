"""Commands that run in the background, and waiting for what they do."""

import subprocess
import time
from contextlib import contextmanager, suppress

import psutil

from support.commands import COMMAND, environment


def until(condition, seconds=240, pause=0.2):
    """The first true value of a condition."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(pause)
    return value


def family(process):
    with suppress(psutil.NoSuchProcess):
        return [psutil.Process(process.pid), *psutil.Process(process.pid).children(recursive=True)]
    return []


def alive(processes):
    found = []
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            if process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                found.append(process)
    return found


def kill(processes):
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.kill()
    until(lambda: not alive(processes), pause=0.01)


@contextmanager
def started(*arguments, cwd, program=COMMAND, log="log.txt", **variables):
    """A process whose output goes to a file in `cwd`. Whatever is left of it is killed."""
    with (cwd / log).open("wb") as output:
        process = subprocess.Popen(
            [*program, *map(str, arguments)],
            cwd=cwd,
            env=environment(cwd, **variables),
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
    try:
        yield process
    finally:
        kill(family(process))
        process.wait()
        print((cwd / log).read_text(encoding="utf-8"))
