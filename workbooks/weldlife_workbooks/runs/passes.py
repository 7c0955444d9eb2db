"""Compute the workbooks that changed, and then those whose sisters' findings changed."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from weldlife.messages import message, worded
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.report import changes
from weldlife_workbooks.report.summary import label
from weldlife_workbooks.runs.fleet import Fleet
from weldlife_workbooks.runs.sharing import Sharing
from weldlife_workbooks.state import findings, records
from weldlife_workbooks.state.jobs import Inputs, Job, RunError
from weldlife_workbooks.state.records import Record

Compute = Callable[[list[Job]], Mapping[str, Record]]
"""Gives the records by the names of their outputs."""
_MOST_PASSES = 6
"""A workbook's findings do not depend on those of others. So two passes are enough, unless a file
is changed or locked during the run."""


@dataclass(frozen=True)
class Outcome:
    records: list[Record]
    computed: int
    """How many workbooks were read."""
    news: list[list[str]] = field(default_factory=list)
    """Pairs of a workbook and the cracks that it lost."""
    notices: list[list[str]] = field(default_factory=list)
    """Pairs of a workbook and what holds for its families for now."""


def settled(
    out: Path,
    inputs: Inputs,
    stored: Mapping[Path, Record],
    number: int,
    settings: Settings,
    force: bool,
    compute: Compute,
) -> Outcome:
    """The final record of each job. `stored` has the records from before the run."""
    if not inputs.jobs:  # an empty input folder may be a disk that is not mounted
        return Outcome([], 0)
    fleet, language = Fleet(out, inputs, number, settings), settings.language
    before = {job: stored.get(job.record_path) for job in inputs.jobs}
    unchanged = () if force else before.items()
    now = {job: kept for job, old in unchanged if (kept := records.current(job, settings, old))}
    fleet.learn(old for job, old in before.items() if old and (job in now or fleet.is_news(old)))
    computed: set[Job] = set()
    for _ in range(_MOST_PASSES):
        fleet.save()
        sharing = fleet.sharing()
        pending = [job for job in inputs.jobs if job not in now] or [
            job for job in inputs.jobs if _is_outdated(now[job], sharing)
        ]
        if not pending:
            notices = [[name, worded(text, language)] for name, text in sharing.notices]
            return Outcome([now[job] for job in inputs.jobs], len(computed), fleet.news(), notices)
        done = compute([replace(job, sisters=sharing.sisters_of(label(job))) for job in pending])
        for job in pending:
            record = done[job.output_name]
            if job in computed:
                _compare_with_last_run(job, before[job], now[job], record, language)
            now[job] = record
        computed.update(pending)
        fleet.learn(done.values())
    raise RunError(
        message("run-families-unsettled", "the workbooks kept changing during the run: run again")
    )


def _is_outdated(record: Record, sharing: Sharing) -> bool:
    if not (record.output_sha256 and record.families):
        return False
    named = findings.named_in(record.families)
    sisters = sharing.sisters_of(label(record), (family.key for family in named))
    return record.sisters != sisters.mark(named)


def _compare_with_last_run(
    job: Job, before: Record | None, interim: Record, final: Record, language: str
) -> None:
    """The results of an earlier pass were never reported, so they are no part of the changes."""
    of_interim = changes.between(before, interim, language)
    news = [line for line in interim.changes if line not in of_interim]
    final.changes = list(dict.fromkeys([*changes.between(before, final, language), *news]))
    if final.output_sha256:
        with suppress(OSError):  # without its record, the job is only done again
            final.save(job.record_path)
