"""The spreadsheet programs that have an add-in. One that is listed here reaches every command.

The command's help needs their names, so a host imports its machinery only when it acts.
"""

from collections.abc import Iterator, Mapping
from pathlib import Path
from textwrap import indent
from typing import TYPE_CHECKING, Protocol

from weldlife.messages import Message, message
from weldlife_addin import AddinError
from weldlife_addin.excel.host import Excel
from weldlife_addin.libreoffice.host import LibreOffice

if TYPE_CHECKING:
    from weldlife_addin.examination import Check


class Host(Protocol):
    """`templates` has a menu's label for each `name:language`."""

    name: str
    """As `--host` takes it."""
    title: str
    symptoms: tuple[tuple[Message, Message], ...]
    """What a user may see that no check can find, each with its remedy."""

    def is_available(self) -> bool: ...

    def build(self, folder: Path, templates: Mapping[str, str], language: str) -> Path: ...

    def install(self, templates: Mapping[str, str], language: str) -> Message:
        """Returns what to tell the user."""

    def uninstall(self) -> bool:
        """Whether there was an add-in to remove."""

    def checks(self) -> Iterator["Check"]: ...


HOSTS: tuple[Host, ...] = (Excel(), LibreOffice())


def named_or_all(name: str | None) -> list[Host]:
    return [host for host in HOSTS if name in (host.name, None)]


def named_or_found(name: str | None) -> list[Host]:
    if name:
        return named_or_all(name)
    if found := [host for host in HOSTS if host.is_available()]:
        return found
    raise AddinError(
        message("addin-no-host", "neither Excel for Windows nor LibreOffice was found")
    )


def symptoms_text(host: Host, language: str) -> str:
    lines = [message("symptoms-title", "If in {host}…", host=host.title).of(language)]
    for symptom, remedy in host.symptoms:
        lines += [indent(symptom.of(language), " " * 2), indent(remedy.of(language), " " * 6)]
    return "\n".join(lines)
