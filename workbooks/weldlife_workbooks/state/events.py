"""The calendar's events as they were last written, so that a changed one can replace its past."""

import json
from dataclasses import dataclass, field
from pathlib import Path

from weldlife_workbooks.files import atomic
from weldlife_workbooks.state.jobs import STATE_FOLDER

FORMAT_VERSION = 2
"""The events of version 1 have no reminders."""


@dataclass(frozen=True)
class Event:
    """Two events are equal if a reader sees no difference."""

    day: str
    title: str
    description: str
    workbook: str = ""
    """Empty for a notice about the calendar as a whole."""
    current: bool = True
    uid: str = field(default="", compare=False)
    revision: int = field(default=0, compare=False)


@dataclass(frozen=True)
class Written:
    events: dict[str, Event] = field(default_factory=dict)
    """By what each is about."""
    language: str = ""
    sha256: str = ""
    """Of the calendar's file."""


def _path(out: Path) -> Path:
    return out / STATE_FOLDER / "calendar.json"


def load(out: Path) -> Written:
    try:
        stored = json.loads(_path(out).read_bytes())
        version = stored.pop("format")
        if version == 1:
            stored["language"] = ""  # so each event is revised, as for another language
        elif version != FORMAT_VERSION:
            return Written()
        events = {key: Event(**fields) for key, fields in stored["events"].items()}
        return Written(**stored | {"events": events})
    except (OSError, ValueError, TypeError, KeyError, AttributeError):
        return Written()


def save(out: Path, written: Written) -> None:
    text = json.dumps({"format": FORMAT_VERSION, **vars(written)}, default=vars)
    atomic.write(_path(out), text.encode(), durable=False)
