"""Keep each workbook's findings up to date. A crack goes only when its workbook shows that."""

import math
import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from pathlib import Path

from weldlife.assessment import Finding
from weldlife.assessment.remarks import listed
from weldlife.messages import Message, message
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.report.summary import label
from weldlife_workbooks.runs.sharing import Sharing, is_by, place_of
from weldlife_workbooks.state import absences, findings
from weldlife_workbooks.state.absences import Cause
from weldlife_workbooks.state.findings import Entry, Memory, Reading
from weldlife_workbooks.state.jobs import Inputs
from weldlife_workbooks.state.records import Record
from weldlife_workbooks.tables.spelling import name_key

_FORGOTTEN = message(
    "family-forgotten",
    "it cannot be read, and the file of earlier findings is damaged: if it has cracks, its "
    "sisters do not count them",
)


class Fleet:
    """The findings of a run's workbooks, and of those that its output folder still awaits."""

    def __init__(self, out: Path, inputs: Inputs, number: int, settings: Settings) -> None:
        self._out, self._number, self._settings = out, number, settings
        self._alone = len(inputs.jobs) == 1
        self._saved = self._before = findings.load(out)
        self._entries = _awaited(self._before.entries, out, inputs)
        self._forgotten: set[str] = set()

    def is_news(self, record: Record) -> bool:
        """Whether a record may be of a run that was cut short before it saved the findings."""
        return record.run > self._before.run and record.families is not None

    def learn(self, records: Iterable[Record]) -> None:
        for record in records:
            key = record.output_name.casefold()
            earlier = self._entries.pop(key, None)
            entry = _updated(earlier, record, self._settings.day)
            if entry.named or entry.kept:
                self._entries[key] = entry
            elif entry.reading is Reading.FAILED and self._before.damaged:
                self._forgotten.add(entry.workbook)

    def save(self) -> None:
        if self._saved.damaged or not findings.are_same(self._saved.entries, self._entries):
            self._saved = Memory(dict(self._entries), self._number, self.news())
            findings.save(self._out, self._saved)

    def sharing(self) -> Sharing:
        return Sharing(self._entries.values(), self._settings.day, self._alone)

    def news(self) -> list[list[str]]:
        """Pairs of a workbook and the cracks that it no longer gives to its sisters."""
        language, day = self._settings.language, self._settings.day
        # A run that was cut short has the same number, and has not reported its news.
        news = list(self._before.news) if self._before.run == self._number else []
        for key, before in sorted(self._before.entries.items()):
            lost = _lost(before, self._entries.get(key), day)
            news += [[before.workbook, line.of(language)] for line in lost]
        return news + [[name, _FORGOTTEN.of(language)] for name in sorted(self._forgotten)]


def _awaited(entries: Mapping[str, Entry], out: Path, inputs: Inputs) -> dict[str, Entry]:
    """Those of this run, and those whose workbooks are expected back."""
    keys = {job.output_name.casefold() for job in inputs.jobs}
    awaited = {key: entry for key, entry in entries.items() if key in keys}
    if len(awaited) == len(entries):
        return awaited
    absent = {each.record.output_name.casefold(): each for each in absences.find(out, inputs, None)}
    sources = {str(job.source) for job in inputs.jobs}
    for key in sorted(entries.keys() - keys):
        entry, absence = entries[key], absent.get(key)
        if absence and absence.cause is Cause.OTHER_NAME:
            awaited.setdefault(absence.detail.casefold(), entry)
        elif (
            absence.is_awaited
            if absence
            else entry.source not in sources and os.path.exists(entry.source)  # noqa: PTH110
        ):
            kept = (*entry.findings, *entry.kept)
            awaited[key] = replace(entry, reading=Reading.ABSENT, findings=(), kept=kept)
    return awaited


def _updated(earlier: Entry | None, record: Record, day: date) -> Entry:
    last = (*earlier.findings, *earlier.kept) if earlier else ()
    name, source = label(record), record.source
    if record.families is None:
        return Entry(name, source, Reading.FAILED, earlier.named if earlier else (), (), last)
    now = findings.families_of(record.families)
    seen = {_identity(each) for each in now.findings if each.cracked}
    unseen = [each for each in last if _is_crack(each) and _identity(each) not in seen]
    # A run for an earlier day does not see the later cracks, and must not forget them.
    later = tuple(each for each in unseen if not is_by(each, day))
    if now.whole:
        return Entry(name, source, Reading.WHOLE, now.named, now.findings, later)
    # A crack whose date was corrected is not missing: its joint has as many cracks as before.
    had = [each for each in last if is_by(each, day)]
    missing = _cracks(had) - _cracks(now.findings)
    missing |= _cracks(filter(_has_load, had)) - _cracks(filter(_has_load, now.findings))
    kept = tuple(each for each in unseen if is_by(each, day) and place_of(each) in missing)
    shown = tuple(each for each in now.findings if each.cracked or place_of(each) not in missing)
    return Entry(name, source, Reading.PART, now.named, shown, (*kept, *later))


def _has_load(finding: Finding) -> bool:
    """Without one, a crack puts its sisters in doubt, but cannot raise their Q."""
    return not math.isnan(finding.load + finding.threshold)


def _is_crack(finding: Finding) -> bool:
    """Not so an unreadable entry of a log, which only may report one."""
    return finding.cracked and (finding.day is not None or _has_load(finding))


def _identity(finding: Finding) -> object:
    return place_of(finding), finding.day, _has_load(finding)


def _cracks(found: Iterable[Finding]) -> Counter[str]:
    return Counter(map(place_of, filter(_is_crack, found)))


def _lost(before: Entry, now: Entry | None, day: date) -> Iterator[Message]:
    had, has = _cracks_by_family(before, day), _cracks_by_family(now, day) if now else {}
    for key, cracks in had.items():
        if len(cracks) > len(left := has.get(key, [])):
            yield message(
                "family-cracks-gone",
                'these cracks no longer count for the Family "{family}": {joints}',
                family=cracks[0].family,
                joints=listed(list(_cracks(cracks) - _cracks(left))),
            )


def _cracks_by_family(entry: Entry, day: date) -> dict[str, list[Finding]]:
    cracks = defaultdict(list)
    for each in (*entry.findings, *entry.kept):
        if _is_crack(each) and is_by(each, day):
            cracks[name_key(each.family)].append(each)
    return cracks
