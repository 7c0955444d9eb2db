"""Excel for Windows as a host."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from weldlife.messages import Message, message
from weldlife_addin.excel.symptoms import SYMPTOMS

if TYPE_CHECKING:
    from weldlife_addin.examination import Check


class Excel:
    name = "excel"
    title = "Excel"
    symptoms: tuple[tuple[Message, Message], ...] = SYMPTOMS

    def is_available(self) -> bool:
        from weldlife_addin.excel.install import is_available

        return is_available()

    def build(self, folder: Path, templates: Mapping[str, str], language: str) -> Path:
        from weldlife_addin.excel.build import build

        return build(folder, templates, language=language)

    def install(self, templates: Mapping[str, str], language: str) -> Message:
        from weldlife_addin.excel.install import install
        from weldlife_addin.excel.registry import has_excel

        path = install(templates, language)
        if not has_excel():
            return message(
                "addin-written-without-excel",
                "Excel was not found. The add-in is where Excel would look for it: {path}",
                path=path,
            )
        return message("addin-installed-excel", "Installed for Excel: {path}", path=path)

    def uninstall(self) -> bool:
        from weldlife_addin.excel.install import uninstall

        return uninstall()

    def checks(self) -> Iterator["Check"]:
        from weldlife_addin.excel.checks import checks

        return checks()
