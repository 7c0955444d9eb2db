"""Build weldlife.oxt."""

import json
import zipfile
from html import escape
from importlib.resources import files
from pathlib import Path

import weldlife
from weldlife.messages import ENGLISH, message, worded
from weldlife_addin import interpreter, names
from weldlife_addin.libreoffice.type_library import type_library
from weldlife_udfs.catalogue import CATALOGUE, WHY_LANGUAGES
from weldlife_udfs.formulas import LIBREOFFICE_SERVICE

FILE_NAME = "weldlife.oxt"
IDENTIFIER = "org.weldlife.functions"
_CALC_ERRORS = {
    "#NUM!": 503,
    "#VALUE!": 519,
    "#NULL!": 521,
    "#REF!": 524,
    "#NAME?": 525,
    "#DIV/0!": 532,
    "#N/A": 32767,
}
_MEDIA = "application/vnd.sun.star.uno-"
_MANIFEST = (
    '<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">'
    f'<manifest:file-entry manifest:media-type="{_MEDIA}typelibrary;type=RDB" '
    'manifest:full-path="functions.rdb"/>'
    f'<manifest:file-entry manifest:media-type="{_MEDIA}components" '
    'manifest:full-path="functions.components"/></manifest:manifest>'
)
# Declared here, since the component cannot be run to register itself before its types are known.
_COMPONENTS = (
    '<components xmlns="http://openoffice.org/2010/uno-components">'
    '<component loader="com.sun.star.loader.Python" uri="./component.py">'
    f'<implementation name="{LIBREOFFICE_SERVICE}"><service name="{LIBREOFFICE_SERVICE}"/>'
    '<service name="com.sun.star.sheet.AddIn"/></implementation></component></components>'
)
_DESCRIPTION = (
    '<description xmlns="http://openoffice.org/extensions/description/2006">'
    f'<identifier value="{IDENTIFIER}"/><version value="{weldlife.__version__}"/>'
    '<display-name><name lang="{language}">{title}</name></display-name>'
    "</description>"
)
_TITLE = message("addin-title", "weldlife: fatigue of welded joints")
# The component fills in the cause.
_NO_ANSWER = message(
    "addin-child-no-answer",
    "weldlife's Python did not answer ({cause}). Run: weldlife addin doctor",
    cause="{cause}",
)


def build(folder: Path, language: str = ENGLISH) -> Path:
    names.check(CATALOGUE.values(), language)
    worker = "weldlife_addin.libreoffice.worker"
    settings = {
        "service": LIBREOFFICE_SERVICE,
        "command": [interpreter.python(), *interpreter.ISOLATION, "-m", worker],
        "errors": _CALC_ERRORS,
        "no_answer": {name: _NO_ANSWER.of(its) for name, its in WHY_LANGUAGES.items()},
        "functions": {
            name: {
                "help": worded(f.help, language),
                "arguments": [["document", ""]] * f.takes_tables
                + [[a.name, worded(a.help, language)] for a in f.arguments],
                "gets_document": f.takes_tables,
            }
            for name, f in CATALOGUE.items()
        },
    }
    description = _DESCRIPTION.format(language=language, title=escape(_TITLE.of(language)))
    folder.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(folder / FILE_NAME, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("META-INF/manifest.xml", _MANIFEST)
        archive.writestr("description.xml", description)
        archive.writestr("functions.components", _COMPONENTS)
        archive.writestr("functions.rdb", type_library(CATALOGUE.values()))
        archive.writestr("component.py", files(__package__).joinpath("component.py").read_bytes())
        archive.writestr("settings.json", json.dumps(settings))
    return folder / FILE_NAME
