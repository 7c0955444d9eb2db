"""Do one job. Whatever happens to it ends in a record, so that it cannot stop the others."""

import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path

from weldlife.messages import ENGLISH, error_message, message, system_message, worded
from weldlife.released import keep_names
from weldlife_workbooks import results
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.files import atomic
from weldlife_workbooks.files.problems import (
    MAX_FILE_BYTES,
    CutOffError,
    Problem,
    WorkbookError,
)
from weldlife_workbooks.report import changes, new_cracks, portraits, sections
from weldlife_workbooks.runs.recalculation import Recalculation, recalculate
from weldlife_workbooks.state import findings, records, stored_tables
from weldlife_workbooks.state.jobs import STATE_FOLDER, TEXT_SUFFIXES, Job
from weldlife_workbooks.state.outputs import is_foreign, is_untouched
from weldlife_workbooks.state.records import Record

keep_names(__name__)

RETRY_PAUSES = (0.5, 1.0, 2.0)
_RECENT_SECONDS = 60
_SETTLE_SECONDS = 0.3


def do_job(job: Job, settings: Settings, run: int) -> Record:
    settings = settings.on_fixed_day()
    language = settings.language

    def failed(cause: str) -> Record:
        return failure(job, run, [Problem("", "", cause)], language)

    try:
        data, outcome = _compute(job, settings)
    except WorkbookError as error:
        return failed(error_message(error))
    except OSError as error:
        return failed(
            message("run-cannot-read", "cannot read the file: {cause}", cause=_cause(error))
        )
    except MemoryError:
        return failed(message("run-out-of-memory", "there is not enough memory for this file"))
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in a compiled reader is not an Exception
        return failed(
            message("run-own-fault", "weldlife failed on this file: {cause}", cause=repr(error))
        )
    if outcome.output is None:
        return failure(job, run, outcome.problems, language)
    tables = [table.in_language(language) for table in outcome.assessment.tables]
    families = findings.plain(outcome.families)
    tables_path = stored_tables.path_beside(job.record_path)
    old = records.load(job.record_path)
    cracks = new_cracks.known(old, job.out)
    try:
        news = _make_room(job)
        atomic.write(job.output, outcome.output)
        tables_size = stored_tables.save(tables_path, tables)
    except OSError as error:
        cause = message(
            "run-cannot-write",
            "cannot write {name}, so a file there is not current: {cause}",
            name=job.output_name,
            cause=_cause(error),
        )
        unwritten = _without_result(job, run, [Problem("", "", cause)], language)
        return _compared(job, replace(unwritten, families=families), language)
    with suppress(OSError):
        _outdated(job).unlink(missing_ok=True)
    portrait = portraits.portray(
        outcome.structure,
        outcome.node_families,
        outcome.assessment.tables,
        outcome.status,
        settings.day,
        language,
    )
    record = Record(
        job.name,
        str(job.source),
        job.output_name,
        run,
        outcome.status,
        [problem.in_language(language) for problem in outcome.problems],
        records.fingerprint(job, data, settings),
        records.sha256(outcome.output),
        sections.digest(outcome.assessment, language),
        [asdict(chart.in_language(language)) for chart in outcome.assessment.charts],
        as_of=settings.day.isoformat() if outcome.assessment.dated else "",
        tables_size=tables_size,
        tables_path=tables_path.relative_to(job.out).as_posix(),
        out=str(job.out),
        input_sha256=records.sha256(data),
        not_used=[entry.in_language(language) for entry in outcome.not_used],
        families=families,
        sisters=job.sisters.mark(outcome.families.named) if job.sisters else "",
        portrait=vars(portrait),
    )
    record.cracks = new_cracks.updated(cracks, tables, old, record)
    return _remember(job, record, language, news)


def failure(job: Job, run: int, problems: list[Problem], language: str = ENGLISH) -> Record:
    """Record that an input gave no result, and take its old result out of sight."""
    news: list[str] = []
    if job.output.exists() and not is_foreign(job.output):
        try:
            if not (news := _make_room(job)):
                _outdated(job).parent.mkdir(parents=True, exist_ok=True)
                job.output.replace(_outdated(job))
        except OSError as error:
            cause = message(
                "run-old-result",
                "the old result {name} is not current: {cause}",
                name=job.output_name,
                cause=_cause(error),
            )
            problems = [*problems, Problem("", "", cause)]
    record = _without_result(job, run, problems, language)
    record.cracks = new_cracks.known(records.load(job.record_path), job.out)
    if job.output.exists():
        return _compared(job, record, language)
    return _remember(job, record, language, news)


def _without_result(job: Job, run: int, problems: list[Problem], language: str) -> Record:
    worded = [problem.in_language(language) for problem in problems]
    return Record(
        job.name, str(job.source), job.output_name, run, results.ERROR, worded, out=str(job.out)
    )


def _make_room(job: Job) -> list[str]:
    """Before a result is replaced, set aside what a user has made of it. Returns the news."""
    if not job.output.is_file() or is_untouched(job.output, job.record_path):
        return []
    if is_foreign(job.output):
        raise FileExistsError(
            0,
            message("run-foreign-output", "a workbook that weldlife did not write is in its place"),
        )
    kept = f"{STATE_FOLDER}/edited/{job.output_name}"
    (job.out / kept).parent.mkdir(parents=True, exist_ok=True)
    atomic.move(job.output, job.out / kept)
    return [message("change-edited", "the result was edited: that copy is now {path}", path=kept)]


def _compute(job: Job, settings: Settings) -> tuple[bytes, Recalculation]:
    """Read and compute, waiting a little for a file that is locked or still being copied."""
    for pause in RETRY_PAUSES:
        try:
            data = _read(job.source)
            return data, recalculate(job.name, data, settings, sisters=job.sisters)
        except CutOffError:
            if _age(job.source) > _RECENT_SECONDS:
                raise
        except PermissionError:
            pass
        time.sleep(pause)
    data = _read(job.source)
    return data, recalculate(job.name, data, settings, sisters=job.sisters)


def _read(path: Path) -> bytes:
    if path.stat().st_size > MAX_FILE_BYTES:
        raise WorkbookError(
            message(
                "run-file-too-large",
                "the file is larger than the limit of {limit} MB",
                limit=MAX_FILE_BYTES >> 20,
            )
        )
    data = path.read_bytes()
    # Half a zip shows itself. Half a text file does not, except by growing.
    if path.suffix.lower() in TEXT_SUFFIXES and _age(path) < _SETTLE_SECONDS:
        time.sleep(_SETTLE_SECONDS)
    if path.stat().st_size != len(data):
        raise CutOffError
    return data


def _age(path: Path) -> float:
    return abs(time.time() - path.stat().st_mtime)


def _cause(error: OSError) -> str:
    cause = system_message(error)
    if isinstance(error, PermissionError):
        return message("run-locked", "{cause} (is it open in another program?)", cause=cause)
    return cause


def _outdated(job: Job) -> Path:
    return job.out / STATE_FOLDER / "outdated" / job.output_name


def _compared(job: Job, record: Record, language: str) -> Record:
    record.changes = changes.between(records.load(job.record_path), record, language)
    return record


def _remember(job: Job, record: Record, language: str, news: Sequence[str] = ()) -> Record:
    _compared(job, record, language)
    record.changes += [worded(line, language) for line in news]
    with suppress(OSError):  # without its record, the job is only done again
        record.save(job.record_path)
    return record
