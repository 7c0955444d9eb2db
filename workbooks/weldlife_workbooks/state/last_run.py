"""A note of the last finished run: its number, and the workbooks of its summary."""

import json
from dataclasses import dataclass
from pathlib import Path

from weldlife_workbooks.files import atomic
from weldlife_workbooks.state.jobs import STATE_FOLDER

FORMAT_VERSION = 1


@dataclass(frozen=True)
class LastRun:
    run: int = 0
    """Zero if there is no note, as in a folder of the first release."""
    outputs: frozenset[str] = frozenset()
    """The output name of each workbook."""


def _path(out: Path) -> Path:
    return out / STATE_FOLDER / "last-run.json"


def load(out: Path) -> LastRun:
    try:
        stored = json.loads(_path(out).read_bytes())
        if stored["format"] != FORMAT_VERSION:
            return LastRun()
        return LastRun(int(stored["run"]), frozenset(stored["outputs"]))
    except (OSError, ValueError, TypeError, KeyError):
        return LastRun()


def save(out: Path, last: LastRun) -> None:
    stored = {"format": FORMAT_VERSION, "run": last.run, "outputs": sorted(last.outputs)}
    atomic.write(_path(out), json.dumps(stored).encode(), durable=False)
