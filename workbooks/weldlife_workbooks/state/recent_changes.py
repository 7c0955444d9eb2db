"""The latest changes of all runs in one file, so that no run has to read the whole history."""

import json
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import NamedTuple, Self

from weldlife_workbooks.files import atomic
from weldlife_workbooks.state.history import CHANGES_IN_ENTRY, Entry
from weldlife_workbooks.state.jobs import STATE_FOLDER

FORMAT_VERSION = 1
MOST = 2000


class Change(NamedTuple):
    run: int
    day: str
    workbook: str
    text: str


@dataclass(frozen=True)
class Recent:
    changes: tuple[Change, ...] = ()
    """The newest first."""
    cut: str = ""
    """The latest day of which a change may be missing; empty if none is."""

    def after(self, entry: Entry) -> Self:
        """With the changes of a later run. A run that was cut short had the same number."""
        own = (Change(entry.run, entry.day.isoformat(), *pair) for pair in entry.changes)
        every = (*own, *(change for change in self.changes if change.run < entry.run))
        return type(self)(every[:MOST], max([self.cut, *(each.day for each in every[MOST:])]))


def _path(out: Path) -> Path:
    return out / STATE_FOLDER / "recent-changes.json"


def _read(out: Path) -> Recent | None:
    try:
        stored = json.loads(_path(out).read_bytes())
        if stored["format"] != FORMAT_VERSION:
            return None
        changes = (
            Change(int(run), date.fromisoformat(day).isoformat(), workbook, text)
            for run, day, workbook, text in stored["changes"]
        )
        return Recent(tuple(changes), stored["cut"] and str(date.fromisoformat(stored["cut"])))
    except (OSError, ValueError, TypeError, KeyError):
        return None


def load(out: Path, runs: list[Entry]) -> Recent:
    """Without the file, it is made from `runs`: the last runs, the newest first."""
    if stored := _read(out):
        return stored
    lacking = [run for run in runs if len(run.changes) == CHANGES_IN_ENTRY]
    lacking += [run for run in runs[-1:] if run.run > 1]
    recent = Recent(cut=max((run.day.isoformat() for run in lacking), default=""))
    for run in reversed(runs):
        recent = recent.after(run)
    return recent


def save(out: Path, earlier: Recent, entry: Entry) -> None:
    """A run without changes writes nothing."""
    if entry.changes or not _path(out).exists():
        stored = {"format": FORMAT_VERSION, **vars(earlier.after(entry))}
        atomic.write(_path(out), json.dumps(stored).encode(), durable=False)
