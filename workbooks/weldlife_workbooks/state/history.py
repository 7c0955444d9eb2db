"""One small file for each finished run, numbered from 1. A run reads only the last few."""

import json
from dataclasses import dataclass, fields
from datetime import date
from pathlib import Path

from weldlife_workbooks.files import atomic
from weldlife_workbooks.state import last_run
from weldlife_workbooks.state.jobs import STATE_FOLDER

FORMAT_VERSION = 1
FOLDER = "history"
CHANGES_IN_ENTRY = 1000


@dataclass(frozen=True)
class Entry:
    run: int
    finished: str
    version: str
    settings: dict[str, object]
    workbooks: int
    recomputed: int
    with_problems: int
    nodes: int
    nodes_exceeding: int
    changes: list[list[str]]
    """Pairs of a workbook and what changed in it."""

    @property
    def day(self) -> date:
        """The day that the run judged for."""
        return date.fromisoformat(str(self.settings.get("as_of") or self.finished.split()[0]))


def _folder(out: Path) -> Path:
    return out / STATE_FOLDER / FOLDER


def _path(out: Path, number: int) -> Path:
    return _folder(out) / f"{number:08}.json"


def _last_number(out: Path) -> int:
    """The folder is listed only if the note of the last run is missing or out of date."""
    noted = last_run.load(out).run
    if noted and _path(out, noted).exists() and not _path(out, noted + 1).exists():
        return noted
    return max((int(path.stem) for path in _folder(out).glob("[0-9]" * 8 + ".json")), default=0)


def next_number(out: Path) -> int:
    """A run that was cut short leaves its number to the next, which reports its changes."""
    return _last_number(out) + 1


def latest(out: Path, count: int) -> list[Entry]:
    """The newest first. A damaged or deleted file is passed over."""
    entries = []
    last = _last_number(out)
    for number in range(last, max(last - count, 0), -1):
        try:
            stored = json.loads(_path(out, number).read_bytes())
            entries.append(Entry(**{field.name: stored[field.name] for field in fields(Entry)}))
        except (OSError, ValueError, KeyError, TypeError):
            continue
    return entries


def add(out: Path, entry: Entry) -> None:
    """Later runs read the entry, so a long list of changes goes on in a file that they do not."""
    first, rest = entry.changes[:CHANGES_IN_ENTRY], entry.changes[CHANGES_IN_ENTRY:]
    path = _path(out, entry.run)
    if rest:
        _write(out, path.with_stem(f"{path.stem}-more"), {"changes": rest})
    _write(out, path, vars(entry) | {"changes": first})


def _write(out: Path, path: Path, content: dict[str, object]) -> None:
    """By way of another folder, so that no run has to search the history for a partial file."""
    draft = out / STATE_FOLDER / "history-draft.json"
    atomic.write(draft, json.dumps({"format": FORMAT_VERSION, **content}, indent=1).encode())
    path.parent.mkdir(exist_ok=True)
    atomic.move(draft, path)
