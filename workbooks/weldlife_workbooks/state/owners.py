"""Which input each result in an output folder belongs to.

An input keeps its result from run to run, also after its folder is moved. It never takes the result
of another workbook that has the same name.
"""

import os
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PureWindowsPath

from weldlife_workbooks.files.problems import MAX_FILE_BYTES
from weldlife_workbooks.files.source import open_source
from weldlife_workbooks.state import records
from weldlife_workbooks.state.jobs import Inputs, Job, identity, with_outputs
from weldlife_workbooks.state.records import Record
from weldlife_workbooks.tables.kinds import KINDS

_SAME_BYTES, _ENOUGH_NAMES = 2.0, 0.5
"""Values of `_likeness`."""
_NAMED_BY = {
    result.section.name: result.section.named_by
    for kind in KINDS
    for result in kind.results
    if result.section
}


def settled(inputs: Inputs, out: Path, stored: Mapping[Path, Record]) -> Inputs:
    """The inputs with the outputs that they had before. `stored` has the records of `out`."""
    by_path = {str(job.source): job for job in inputs.jobs}
    by_identity: dict[object, Job] = {}
    own: dict[Job, list[Record]] = defaultdict(list)
    held: list[str] = []
    lost: list[Record] = []
    for record in stored.values():
        place = whereabouts(record, out)
        job = by_path.get(place)
        if not job and os.path.exists(place):  # noqa: PTH110
            by_identity = by_identity or {identity(job.source): job for job in inputs.jobs}
            job = by_identity.get(identity(Path(place)))
        if job:
            own[job].append(record)
            continue
        if not os.path.exists(place):  # noqa: PTH110
            lost.append(record)
        if not record.has_lost_result(out):
            held.append(record.output_name)
    kept = {}
    for job, earlier in own.items():
        if fitting := [record for record in earlier if _fits(record, job)]:
            kept[job] = max(fitting, key=lambda record: (len(record.name), record.run))
    kept |= _moved([job for job in inputs.jobs if job not in own], lost)
    as_before = {
        job for job, r in kept.items() if (r.name, r.output_name) == (job.name, job.output_name)
    }
    if not stored or len(as_before) == len(inputs.jobs):
        return inputs
    # Of two inputs with one name, the first was given the shorter output name.
    new = sorted((job for job in inputs.jobs if job not in kept), key=lambda j: len(j.output_name))
    names = {job.source: job.name for job in new}
    jobs = [Job(job.source, record.name, out, record.output_name) for job, record in kept.items()]
    return replace(inputs, jobs=with_outputs(names, out, jobs, held))


def whereabouts(record: Record, out: Path) -> str:
    """The path of a record's input now: it may have moved together with the output folder."""
    if record.out == str(out):
        return record.source
    return next(filter(os.path.exists, _places(record, out)), record.source)


def _places(record: Record, out: Path) -> Iterator[str]:
    if record.out:
        with suppress(ValueError):  # on two drives
            yield os.path.normpath(out / os.path.relpath(record.source, record.out))
        return
    # The record does not say where the output folder was. Look for the input's folder near it.
    yield record.source
    parts = _parts(record.source)
    for start in range(1, len(parts) - len(_parts(record.name))):
        yield from (str(folder.joinpath(*parts[start:])) for folder in out.parents)


def _parts(path: str | Path) -> tuple[str, ...]:
    """Of a path of any system."""
    return PureWindowsPath(path).parts


def _common_ending(first: str | Path, second: str | Path) -> int:
    """How many of their last parts two paths share."""
    pairs = list(zip(_parts(first)[::-1], _parts(second)[::-1], strict=False))
    return next((n for n, (a, b) in enumerate(pairs) if a != b), len(pairs))


def _fits(record: Record, job: Job) -> bool:
    """Whether the record has the job's name, or that name with the folders above it."""
    if record.name == job.name:
        return True
    depth = len(_parts(record.name))
    return len(_parts(job.name)) < depth == _common_ending(record.name, job.source)


def _moved(jobs: list[Job], lost: list[Record]) -> dict[Job, Record]:
    """Pair new inputs with the records whose inputs are gone, the most alike first."""
    by_file_name = defaultdict(list)
    for record in lost:
        by_file_name[_parts(record.name)[-1]].append(record)
    pairs = [
        ((likeness, _common_ending(record.source, job.source), len(record.name)), job, record)
        for job in jobs
        for record in by_file_name[_parts(job.name)[-1]]
        if _fits(record, job) and (likeness := _likeness(record, job)) >= _ENOUGH_NAMES
    ]
    moved: dict[Job, Record] = {}
    taken = set()
    for _, job, record in sorted(pairs, key=lambda pair: pair[0], reverse=True):
        if job not in moved and record.output_name not in taken:
            moved[job] = record
            taken.add(record.output_name)
    return moved


def _likeness(record: Record, job: Job) -> float:
    """The share of the record's nodes, cracks and other names that the input has."""
    names = {
        _plain(name)
        for section, part in record.sections.items()
        for key in _NAMED_BY.get(section, ())[:1]
        for name in part.get(key, ("", []))[1]
    } - {""}
    try:
        if job.source.stat().st_size > MAX_FILE_BYTES:
            return _ENOUGH_NAMES
        data = job.source.read_bytes()
        if records.sha256(data) == record.input_sha256:
            return _SAME_BYTES
        sheets = open_source(job.name, data).sheets if names else []
    except Exception:  # its job will fail and say why, and the old result will be set aside
        return _ENOUGH_NAMES
    cells = {cell for sheet in sheets for row in sheet.rows for cell in row}
    cells |= {sheet.name for sheet in sheets}  # which name a table that has no names
    return len(names & set(map(_plain, cells))) / len(names) if names else _ENOUGH_NAMES


def _plain(cell: object) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else " ".join(str(cell).casefold().split())
