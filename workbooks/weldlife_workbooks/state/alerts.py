"""What each address has been told, and what could not be delivered to it."""

import hashlib
import json
import os
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

from weldlife_workbooks.files import atomic
from weldlife_workbooks.state.jobs import STATE_FOLDER

FORMAT_VERSION = 1

Fact = tuple[str, ...]
"""Something that is wrong, in no language: a workbook, a state, and what is in that state.
The workbook is empty for the run as a whole."""


@dataclass(frozen=True)
class Item:
    """A line of a message. It is news to an address that has not been told all its facts."""

    topic: str
    text: str
    facts: frozenset[Fact]
    day: str
    """Of the run that found it."""


@dataclass
class Recipient:
    told: set[Fact] = field(default_factory=set)
    undelivered: list[Item] = field(default_factory=list)


@dataclass(frozen=True)
class Memory:
    """It is kept in the output folder. While that is out of reach, it is kept on this machine."""

    out: Path
    trial: bool
    """Runs that judge for another day have a memory of their own."""

    @property
    def _path(self) -> Path:
        return self.out / STATE_FOLDER / ("trial-alerts.json" if self.trial else "alerts.json")

    @property
    def _spare_path(self) -> Path:
        local = os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_STATE_HOME")
        name = hashlib.sha256(os.fsencode(self._path)).hexdigest()[:24]
        folder = Path(local) if local else Path("~/.local/state").expanduser()
        return folder / "weldlife" / "alerts" / f"{name}.json"

    def load(self) -> dict[str, Recipient]:
        """By the key of each address."""
        recipients = _read(self._path)
        for key, newer in _read(self._spare_path).items():
            told = recipients.get(key, Recipient()).told
            recipients[key] = Recipient(told | newer.told, newer.undelivered)
        return recipients

    def save(self, recipients: dict[str, Recipient]) -> None:
        stored = {key: asdict(recipient) for key, recipient in recipients.items()}
        data = json.dumps({"format": FORMAT_VERSION, "recipients": stored}, default=sorted).encode()
        with suppress(OSError):
            # Making the output folder again could also make a vanished input folder above it.
            if self._path.parent.is_dir():
                atomic.write(self._path, data)
                self._spare_path.unlink(missing_ok=True)
                return
        atomic.write(self._spare_path, data)


def _read(path: Path) -> dict[str, Recipient]:
    """A file that cannot be used is passed over, so that all is told again."""
    try:
        stored = json.loads(path.read_bytes())
        if stored["format"] != FORMAT_VERSION:
            return {}
        return {
            key: Recipient(
                set(_facts(fields["told"])),
                [Item(**item | {"facts": _facts(item["facts"])}) for item in fields["undelivered"]],
            )
            for key, fields in stored["recipients"].items()
        }
    except (OSError, ValueError, TypeError, KeyError, AttributeError):
        return {}


def _facts(stored: list[list[str]]) -> frozenset[Fact]:
    return frozenset((workbook, state, *rest) for workbook, state, *rest in stored)
