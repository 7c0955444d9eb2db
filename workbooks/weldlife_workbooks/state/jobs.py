"""The jobs of a run: each input, with an output of its own."""

import hashlib
import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING

from weldlife.messages import message
from weldlife.released import keep_names

if TYPE_CHECKING:
    from weldlife_workbooks.assessment.families import Sisters

keep_names(__name__)

STATE_FOLDER = ".weldlife"
SUMMARY, REPORT, CALENDAR = "summary.xlsx", "report.html", "inspections.ics"
COPIED_SUFFIXES = (".xlsx", ".xlsm")
TEXT_SUFFIXES = (".csv", ".tsv")
SUFFIXES = (*COPIED_SUFFIXES, ".xls", ".xlsb", ".ods", *TEXT_SUFFIXES)
# The garbage collector's threshold in our own processes. At Python's default it would walk a
# large sheet's rows again and again.
YOUNG_OBJECTS = 200_000
BROKEN_LINK = message("passed-broken-link", "a link whose target is missing")


class UsageError(Exception):
    """The run cannot start as it was asked for."""


class InputGoneError(UsageError):
    """An input is missing, or cannot be listed: mistyped, or on a disk that is away."""


class RunError(Exception):
    """The run as a whole cannot go on."""


class BusyError(RunError):
    """Another run is writing to the same folder."""


@dataclass(frozen=True)
class Job:
    source: Path
    name: str
    """The input's path below the folder that was named."""
    out: Path
    output_name: str
    sisters: "Sisters | None" = field(default=None, compare=False, repr=False)
    """What the run tells it of its families."""

    @property
    def output(self) -> Path:
        return self.out / self.output_name

    @property
    def record_path(self) -> Path:
        return record_path(self.out, self.output_name)


@dataclass(frozen=True)
class PassedOver:
    """A file or folder that is not computed, though it might be taken for an input."""

    path: Path
    name: str
    """Its path below the folder that was named."""
    reason: str


@dataclass(frozen=True)
class Inputs:
    jobs: list[Job]
    passed_over: list[PassedOver]


def record_path(out: Path, output_name: str) -> Path:
    key = hashlib.sha256(os.fsencode(output_name.casefold())).hexdigest()[:24]
    return out / STATE_FOLDER / "records" / f"{key}.json"


def with_outputs(
    names: dict[Path, str], out: Path, placed: Iterable[Job] = (), held: Iterable[str] = ()
) -> list[Job]:
    """The `placed` jobs, and one for each named input. No new one gets an output that is `held`."""
    jobs = list(placed)
    taken = {name.casefold() for name in (SUMMARY, REPORT, *held, *(j.output_name for j in jobs))}
    # An xlsx has first claim to its own name, before a csv with .xlsx appended.
    for source in sorted(names, key=lambda path: path.suffix.lower() not in COPIED_SUFFIXES):
        name = names[source]
        copied = PurePosixPath(name).suffix.lower() in COPIED_SUFFIXES
        wanted = PurePosixPath(name if copied else f"{name}.xlsx")
        numbered = (wanted.with_stem(f"{wanted.stem} ({n})") if n > 1 else wanted for n in count(1))
        output = next(str(path) for path in numbered if str(path).casefold() not in taken)
        taken.add(output.casefold())
        jobs.append(Job(source, name, out, output))
    _refuse_writing_to_inputs(jobs, out)
    return sorted(jobs, key=lambda job: job.output_name)


def identity(path: Path) -> object:
    """The same for all paths that lead to one file."""
    try:
        found = path.stat()
    except OSError:
        return path
    return (found.st_dev, found.st_ino) if found.st_ino else path.resolve()


def _refuse_writing_to_inputs(jobs: list[Job], out: Path) -> None:
    inputs = {identity(job.source) for job in jobs}
    for output in (*(job.output for job in jobs), out / SUMMARY):
        if identity(output) in inputs:
            raise UsageError(
                message(
                    "job-would-replace",
                    "a result would replace the input {path}: choose another --out",
                    path=output,
                )
            )
