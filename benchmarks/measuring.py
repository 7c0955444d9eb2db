"""Timing and printing that the benchmarks share."""

import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

WELDLIFE = [sys.executable, "-P", "-m", "weldlife_cli"]


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float
    """Peak resident memory of the process and its children together, sampled every 50 ms."""


def best(work: Callable[[], object], repeats: int = 5, calls: int = 1) -> float:
    """The least seconds that one call takes, over several repeats."""

    def once() -> float:
        start = time.perf_counter()
        for _ in range(calls):
            work()
        return (time.perf_counter() - start) / calls

    return min(once() for _ in range(repeats))


def command(*arguments: str | Path, may_refuse: bool = False) -> Cost:
    """With `may_refuse`, inputs in error are no failure, and are not printed."""
    start, peak = time.perf_counter(), 0
    errors = subprocess.DEVNULL if may_refuse else None
    with subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=errors) as process:
        while process.returncode is None:
            with suppress(psutil.Error):
                parent = psutil.Process(process.pid)
                family = [parent, *parent.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.05)
    if process.returncode not in (0, int(may_refuse)):
        sys.exit(f"{arguments} failed")
    return Cost(time.perf_counter() - start, peak / 1e6)


def shown(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 0.1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")
    return f"{seconds * scale:.3g} {unit}"


def header(*titles: str) -> None:
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"\n{machine}, Python {platform.python_version()}\n")
    row(titles)
    row(["---"] * len(titles))


def row(cells: Sequence[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def compare(work: str, ours: float, peer: str, theirs: float) -> None:
    row([work, shown(ours), peer, shown(theirs), f"{float(f'{theirs / ours:.3g}'):,g}"])
