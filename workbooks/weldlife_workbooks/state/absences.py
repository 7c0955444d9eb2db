"""The workbooks that an output folder remembers, and that are not among a run's inputs."""

import os
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path

from weldlife_workbooks.state import owners, records, stored_tables
from weldlife_workbooks.state.jobs import STATE_FOLDER, Inputs
from weldlife_workbooks.state.last_run import LastRun
from weldlife_workbooks.state.records import Record


class Cause(Enum):
    GONE = auto()
    PASSED_OVER = auto()
    NOT_NAMED = auto()
    """Its input exists, but not among the paths of this run."""
    OTHER_NAME = auto()
    """Its input is in this run, and has another output."""


@dataclass(frozen=True)
class Absence:
    record: Record
    record_path: Path
    cause: Cause
    is_new: bool
    """Whether the last summary still had it."""
    is_final: bool
    """Whether it is not expected back: its input or its result has been deleted."""
    detail: str = ""
    """Why it is passed over, or its other name."""
    namesake: str = ""
    """The output of another workbook of its name, which is in this run."""

    @property
    def is_awaited(self) -> bool:
        return not self.is_final and self.cause is not Cause.OTHER_NAME

    def forget(self) -> None:
        self.record_path.unlink(missing_ok=True)
        stored_tables.path_beside(self.record_path).unlink(missing_ok=True)


def find(out: Path, inputs: Inputs, last: LastRun | None) -> list[Absence]:
    """Without `last`, every record counts as one of the last summary."""
    stored = set((out / STATE_FOLDER / "records").glob("*.json"))
    others = stored - {job.record_path for job in inputs.jobs}
    if not others:
        return []
    names = {job.source: job.output_name for job in inputs.jobs}
    reasons = {each.path: each.reason for each in inputs.passed_over}
    namesakes = {job.name.casefold(): job.output_name for job in inputs.jobs}
    found = []
    for path in others:
        if record := records.load(path):
            cause, detail = _cause(Path(owners.whereabouts(record, out)), names, reasons)
            is_new = last is None or record.output_name in last.outputs
            is_final = cause is Cause.GONE or record.has_lost_result(out)
            namesake = namesakes.get(record.name.casefold(), "")
            found.append(Absence(record, path, cause, is_new, is_final, detail, namesake))
    return sorted(found, key=lambda absence: absence.record.output_name)


def _cause(source: Path, names: dict[Path, str], reasons: dict[Path, str]) -> tuple[Cause, str]:
    if name := names.get(source) or names.get(Path(os.path.realpath(source))):
        return Cause.OTHER_NAME, name
    for path in (source, *source.parents):
        if path in reasons:
            return Cause.PASSED_OVER, reasons[path]
    # Unlike `Path.exists`, this bears a folder that may no longer be read.
    return (Cause.NOT_NAMED if os.path.exists(source) else Cause.GONE), ""  # noqa: PTH110
