"""What is remembered of each workbook between runs. A record that cannot be used is made again."""

import hashlib
import json
from dataclasses import asdict, dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

import weldlife
import weldlife_udfs
import weldlife_workbooks
from weldlife.messages import CATALOGUES
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.files import atomic
from weldlife_workbooks.files.problems import MAX_FILE_BYTES, Problem
from weldlife_workbooks.results.not_used import NotUsed
from weldlife_workbooks.state.cracks import Crack
from weldlife_workbooks.state.jobs import STATE_FOLDER, Job

__all__ = ["Record"]

FORMAT_VERSION = 4
_READABLE_VERSIONS = (1, 2, 3, 4)
"""Version 1 lacks the fields from `as_of` on, 2 those from `out` on,
and 3 those from `families` on."""


@dataclass
class Record:
    """Its texts are in the language of the run that computed it."""

    name: str
    source: str
    output_name: str
    run: int
    """The number of the run that computed it."""
    status: str
    problems: list[Problem]
    fingerprint: str = ""
    """Of the content, version and settings; empty if the next run should try again."""
    output_sha256: str = ""
    """Empty if there is no current output."""
    sections: dict[str, dict[str, Any]] = field(default_factory=dict)
    """Its rows of the summary: each section's columns, as a number format and values."""
    charts: list[dict[str, Any]] = field(default_factory=list)
    changes: list[str] = field(default_factory=list)
    as_of: str = ""
    """The day that its results hold for; empty if they hold for any."""
    tables_size: int = 0
    """Of the file that has all its result tables."""
    tables_path: str = ""
    """That file, below the output folder."""
    out: str = ""
    """Where the output folder was when the input was at `source`."""
    input_sha256: str = ""
    not_used: list[NotUsed] = field(default_factory=list)
    families: dict[str, Any] | None = None
    """Its families and their findings; None if it could not be read."""
    sisters: str = ""
    """The mark of what its results took from other workbooks."""
    cracks: list[Crack] | None = None
    """None if it was never read, or only by an earlier release."""
    portrait: dict[str, Any] = field(default_factory=dict)
    """The fields of its `Portrait`, for the fleet page."""

    def has_lost_result(self, out: Path) -> bool:
        return bool(self.output_sha256) and not (out / self.output_name).exists()

    def save(self, path: Path) -> None:
        text = json.dumps({"format": FORMAT_VERSION, **vars(self)}, default=asdict)
        atomic.write_cache(path, text.encode())


def load(path: Path) -> Record | None:
    try:
        fields = json.loads(path.read_bytes())
        if fields.pop("format") not in _READABLE_VERSIONS:
            return None
        fields["problems"] = [Problem(**each) for each in fields["problems"]]
        fields["not_used"] = [NotUsed(**each) for each in fields.get("not_used", [])]
        if fields.get("cracks"):
            fields["cracks"] = [Crack(**each) for each in fields["cracks"]]
        return Record(**fields)
    except (OSError, ValueError, TypeError, KeyError, AttributeError):
        return None


def load_all(out: Path) -> dict[Path, Record]:
    paths = sorted((out / STATE_FOLDER / "records").glob("*.json"), key=str)
    return {path: record for path in paths if (record := load(path))}


def sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


@cache
def _code() -> str:
    """An update from git may correct a result and keep the version number."""
    digest = hashlib.sha256()
    for package in (weldlife, weldlife_udfs, weldlife_workbooks):
        for path in sorted(Path(package.__path__[0]).rglob("*.py")):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    for path in sorted(CATALOGUES.rglob("*.mo")):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def fingerprint(job: Job, data: bytes, settings: Settings) -> str:
    """The day is left out: it matters only to a record that names one."""
    undated = replace(settings, as_of=None)
    return sha256(repr((job.name, sha256(data), weldlife.__version__, _code(), undated)).encode())


def current(job: Job, settings: Settings, record: Record | None = None) -> Record | None:
    """A job's record, if neither its input, its output, the version, the settings nor, where it
    matters, the day changed. Give `record` if it is loaded already."""
    record = record or load(job.record_path)
    try:
        if not record or job.source.stat().st_size > MAX_FILE_BYTES:
            return None
        if record.as_of not in ("", settings.day.isoformat()):
            return None
        if record.fingerprint != fingerprint(job, job.source.read_bytes(), settings):
            return None
        if record.output_sha256 and record.output_sha256 != sha256(job.output.read_bytes()):
            return None
        if (
            record.tables_path
            and (job.out / record.tables_path).stat().st_size != record.tables_size
        ):
            return None
        if (record.source, record.out) != (str(job.source), str(job.out)):  # a folder was moved
            record.source, record.out = str(job.source), str(job.out)
            record.save(job.record_path)
    except OSError:
        return None
    return record
