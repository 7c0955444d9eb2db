"""The workbooks of a folder, each with what the others say of its families."""

import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import count
from pathlib import Path, PurePosixPath

from weldlife.assessment.remarks import listed
from weldlife.messages import error_message, message, system_message
from weldlife_workbooks.assessment.families import Known, Sisters
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.files.problems import MAX_FILE_BYTES, WorkbookError
from weldlife_workbooks.report.summary import label
from weldlife_workbooks.runs.fleet import Fleet
from weldlife_workbooks.runs.recalculation import recalculate
from weldlife_workbooks.state import findings, owners, records
from weldlife_workbooks.state.jobs import STATE_FOLDER, Job, RunError, identity
from weldlife_workbooks.state.records import Record
from weldlife_workbooks.state.walk import find_inputs

_CHANGED = message("report-changed", "the file changed while the folder was read: run again")


class Folder:
    """Reads every workbook once, as a run does, and writes nothing.

    If `out` holds the results of `recalc`, the findings that it remembers count too.
    """

    def __init__(self, paths: Sequence[Path], out: Path, settings: Settings) -> None:
        out = out.resolve()
        if not (out / STATE_FOLDER).is_dir() or out in map(Path.resolve, paths):
            out = out / STATE_FOLDER / "none"
        inputs = owners.settled(find_inputs(paths, out), out, records.load_all(out))
        self.jobs, self.passed_over = inputs.jobs, inputs.passed_over
        self.unread: dict[Job, str] = {}
        """Each with the cause."""
        self._digests: dict[Job, bytes] = {}
        self._keys: dict[Job, list[str]] = {}
        fleet = Fleet(out, inputs, 0, settings)
        fleet.learn(self._first_reading(job, settings) for job in self.jobs)
        self._sharing = fleet.sharing()
        self.notices = self._sharing.notices

    def job_of(self, book: Path) -> Job:
        return next(job for job in self.jobs if identity(job.source) == identity(book))

    def data(self, job: Job) -> bytes:
        """The bytes from which its sisters were told."""
        if job not in self._digests:
            raise WorkbookError(self.unread[job])
        data = read_book(job.source)
        if hashlib.sha256(data).digest() != self._digests[job]:
            raise WorkbookError(_CHANGED)
        return data

    def sisters(self, job: Job) -> Sisters:
        """A conclusion is read without the console, so it names the workbooks that it lacks."""
        sisters = self._sharing.sisters_of(label(job))
        unread = [label(other) for other in self.unread if other != job]
        if not unread:
            return sisters
        note = message(
            "report-fleet-unread",
            "these workbooks cannot be read, so new cracks of its Family in them are not counted: "
            "{workbooks}",
            workbooks=listed(unread),
        )
        known = {key: sisters.known.get(key, Known()) for key in self._keys.get(job, ())}
        noted = {key: replace(each, notes=(note, *each.notes)) for key, each in known.items()}
        return replace(sisters, known={**sisters.known, **noted})

    def stems(self) -> dict[Job, PurePosixPath]:
        """A path of its own for each workbook. Namesakes keep their suffixes."""
        short = {job: PurePosixPath(job.name).with_suffix("") for job in self.jobs}
        uses = Counter(str(stem).casefold() for stem in short.values())
        stems: dict[Job, PurePosixPath] = {}
        taken: set[str] = set()
        for job, stem in short.items():
            wanted = str(stem) if uses[str(stem).casefold()] == 1 else job.name
            numbered = (wanted if n == 1 else f"{wanted} ({n})" for n in count(1))
            stems[job] = PurePosixPath(next(n for n in numbered if n.casefold() not in taken))
            taken.add(str(stems[job]).casefold())
        return stems

    def _first_reading(self, job: Job, settings: Settings) -> Record:
        record = Record(job.name, str(job.source), job.output_name, 0, "", [])
        try:
            with as_workbook_error():
                data = read_book(job.source)
                outcome = recalculate(job.name, data, settings)
        except WorkbookError as error:
            self.unread[job] = error_message(error)
            return record
        self._digests[job] = hashlib.sha256(data).digest()
        if outcome.output is None:
            self.unread[job] = outcome.problems[0].text
            return record
        self._keys[job] = [family.key for family in outcome.families.named]
        return replace(record, families=findings.plain(outcome.families))


def read_book(path: Path) -> bytes:
    if path.stat().st_size > MAX_FILE_BYTES:
        raise WorkbookError(
            message(
                "console-report-too-large",
                "the file is larger than the limit of {limit} MB",
                limit=MAX_FILE_BYTES // 2**20,
            )
        )
    return path.read_bytes()


@contextmanager
def as_workbook_error() -> Iterator[None]:
    """Whatever happens to one workbook must not stop the others."""
    try:
        yield
    except (WorkbookError, KeyboardInterrupt, SystemExit):
        raise
    except RunError as error:
        raise WorkbookError(error_message(error)) from error
    except OSError as error:
        cause = system_message(error)
        raise WorkbookError(
            message("run-cannot-read", "cannot read the file: {cause}", cause=cause)
        ) from error
    except BaseException as error:  # a panic in a compiled reader is not an Exception
        raise WorkbookError(
            message("run-own-fault", "weldlife failed on this file: {cause}", cause=repr(error))
        ) from error
