"""Build weldlife.xlam from the installed xlwings' template, whose DLL it must match."""

import re
import sys
import tempfile
import zipfile
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path

from pyopenvba import ExcelFile

from weldlife.messages import ENGLISH, languages, message
from weldlife_addin import AddinError, interpreter, names
from weldlife_addin.excel import vba
from weldlife_addin.excel.ribbon import ribbon_xml
from weldlife_udfs.catalogue import CATALOGUE, WHY_LANGUAGES

FILE_NAME = "weldlife.xlam"
_RIBBON, _PROPERTIES, _BOOK = "customUI/customUI.xml", "docProps/core.xml", "xl/workbook.xml"


def _template() -> Path:
    """Found without importing xlwings, which would fail on the very machines that need help."""
    path = metadata.distribution("xlwings").locate_file("xlwings/quickstart_addin_ribbon.xlam")
    return Path(str(path))


def libraries() -> list[Path]:
    """The DLLs of the installed xlwings. Only its Windows wheel has them."""
    listed = metadata.files("xlwings") or []
    return [Path(str(file.locate())).resolve() for file in listed if file.suffix == ".dll"]


def ansi_path(path: str) -> str:
    """A path that xlwings' DLL can take: it passes its command in the system's code page."""
    if sys.platform == "win32":
        import ctypes

        short = ctypes.create_unicode_buffer(32_768)
        ctypes.windll.kernel32.GetShortPathNameW(path, short, len(short))
        for candidate in filter(None, (path, short.value)):
            if candidate.encode("mbcs", "replace").decode("mbcs") == candidate:
                return candidate
        raise AddinError(
            message(
                "addin-code-page",
                "Excel cannot start {path}: it has letters outside this Windows' code page. "
                "Install weldlife in a folder such as C:\\weldlife",
                path=path,
            )
        )
    return path


def server_command(python: str | None = None) -> str:
    """What xlwings' DLL starts. It fills in `$(CLSID)`."""
    python = python or ansi_path(interpreter.python(windowless=True))
    if "$(" in python:
        raise AddinError(
            message(
                "addin-dollar-path",
                "xlwings cannot start a Python with $( in its path: {path}",
                path=python,
            )
        )
    return f'"{python}" {" ".join(interpreter.ISOLATION)} -m weldlife_addin.excel.server $(CLSID)'


def modules(python: str | None = None, language: str = ENGLISH) -> dict[str, str]:
    """Our VBA modules by name."""
    names.check(CATALOGUE.values(), language)
    command = server_command(python)
    folder = next((str(library.parent) for library in libraries()), sys.prefix)
    return {
        "WeldlifeFunctions": vba.wrappers(CATALOGUE.values()),
        "WeldlifeHelp": vba.wizard_help(CATALOGUE.values(), language),
        "WeldlifeTexts": vba.texts(language, WHY_LANGUAGES),
        "WeldlifeSettings": vba.settings(command, ansi_path(folder)),
        "WeldlifeCalls": vba.written("WeldlifeCalls"),
        "WeldlifeRibbon": vba.written("WeldlifeRibbon"),
    }


def _host_module(stock: str) -> str:
    """xlwings' module cut down to its licence notice and the declarations of its DLL."""
    first_procedure = re.search(r"^(Public |Private )?(Function|Sub) ", stock, re.MULTILINE)
    declarations = stock[: first_procedure.start()] if first_procedure else ""
    if "XLPyDLLActivateAuto" not in declarations or "Copyright" not in declarations:
        raise AddinError(
            message(
                "addin-xlwings-template",
                "this version of xlwings has an add-in template that weldlife cannot use",
            )
        )
    name, rest = declarations.split("\n", 1)
    return f"{name}\nOption Private Module\n{rest}{vba.written('Host')}"


def _with_crlf(source: str) -> str:
    return re.sub(r"\r?\n", "\r\n", source)


def build(
    folder: Path, templates: Mapping[str, str], python: str | None = None, language: str = ENGLISH
) -> Path:
    """`templates` has the ribbon's label for each `name:language`."""
    with tempfile.TemporaryDirectory() as scratch:
        draft = Path(scratch) / FILE_NAME
        with ExcelFile(_template()) as book:
            project = book.vba_project()
            book.set_module("xlwings", _with_crlf(_host_module(book.get_module("xlwings"))))
            document = book.get_module("ThisWorkbook") + vba.written("ThisWorkbook")
            book.set_module("ThisWorkbook", _with_crlf(document))
            for unused in ("Dictionary", "RibbonMyAddin"):
                project.delete_module(unused)
            for name, source in modules(python, language).items():
                project.add_module(name, _with_crlf(f'Attribute VB_Name = "{name}"\n{source}'))
            book.save(draft)
        with zipfile.ZipFile(draft) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
    parts[_RIBBON] = ribbon_xml(templates, language).encode()
    author = rb"(<(?:dc:creator|cp:lastModifiedBy)>)[^<]*"
    parts[_PROPERTIES] = re.sub(author, rb"\1weldlife", parts[_PROPERTIES])
    parts[_BOOK] = re.sub(rb"<mc:AlternateContent.*?</mc:AlternateContent>", b"", parts[_BOOK])
    folder.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(folder / FILE_NAME, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return folder / FILE_NAME


def is_current(path: Path) -> bool:
    """Whether an add-in has today's functions, and is tied to this Python and this xlwings.

    It may be in any language.
    """
    with ExcelFile(path) as built, ExcelFile(_template()) as template:
        host = {"xlwings": _host_module(template.get_module("xlwings"))}
        present = {name: built.get_module(name) for name in built.module_names()}

    def is_in(language: str) -> bool:
        wanted = modules(language=language) | host
        return all(
            _with_crlf(source).strip() in present.get(name, "") for name, source in wanted.items()
        )

    return any(map(is_in, languages()))
