"""LibreOffice Calc as a host. Its extension has no menu of templates."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from weldlife.messages import Message, message

if TYPE_CHECKING:
    from weldlife_addin.examination import Check


class LibreOffice:
    name = "libreoffice"
    title = "LibreOffice"
    symptoms: tuple[tuple[Message, Message], ...] = ()

    def is_available(self) -> bool:
        from weldlife_addin.libreoffice.install import is_available

        return is_available()

    def build(self, folder: Path, templates: Mapping[str, str], language: str) -> Path:
        from weldlife_addin.libreoffice.build import build

        return build(folder, language)

    def install(self, templates: Mapping[str, str], language: str) -> Message:
        from weldlife_addin.libreoffice.install import install

        install(language)
        return message("addin-installed-libreoffice", "Installed for LibreOffice.")

    def uninstall(self) -> bool:
        from weldlife_addin.libreoffice.install import uninstall

        return uninstall()

    def checks(self) -> Iterator["Check"]:
        from weldlife_addin.libreoffice.checks import checks

        return checks()
