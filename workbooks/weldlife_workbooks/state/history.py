"""One small file for each finished run, numbered from 1."""

import json
from dataclasses import asdict, dataclass, fields
from pathlib import Path

from weldlife_workbooks.files import atomic
from weldlife_workbooks.state.jobs import STATE_FOLDER

FORMAT_VERSION = 1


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


def _files(out: Path) -> list[Path]:
    return sorted((out / STATE_FOLDER / "history").glob("[0-9]" * 8 + ".json"))


def next_number(out: Path) -> int:
    """A run that was cut short leaves its number to the next, which reports its changes."""
    files = _files(out)
    return int(files[-1].stem) + 1 if files else 1


def latest(out: Path, count: int) -> list[Entry]:
    """The newest first. A damaged file is passed over."""
    entries = []
    for path in reversed(_files(out)[-count:]):
        try:
            stored = json.loads(path.read_bytes())
            entries.append(Entry(**{field.name: stored[field.name] for field in fields(Entry)}))
        except (OSError, ValueError, KeyError, TypeError):
            continue
    return entries


def add(out: Path, entry: Entry) -> None:
    text = json.dumps({"format": FORMAT_VERSION, **asdict(entry)}, indent=1)
    atomic.write(out / STATE_FOLDER / "history" / f"{entry.run:08}.json", text.encode())
