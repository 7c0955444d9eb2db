"""The doctor's checks of LibreOffice."""

import csv
import tempfile
from collections.abc import Iterator
from html import escape
from pathlib import Path

from weldlife.messages import message
from weldlife_addin.examination import REINSTALL, Check, check_examples
from weldlife_addin.libreoffice import install
from weldlife_udfs.formulas import LIBREOFFICE_SERVICE, respelt

PLAIN_NAMES_FROM = (25, 2)
_DOCUMENT = (
    '<?xml version="1.0" encoding="UTF-8"?>'
    '<office:document xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0" '
    'xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0" '
    'xmlns:of="urn:oasis:names:tc:opendocument:xmlns:of:1.2" office:version="1.2" '
    'office:mimetype="application/vnd.oasis.opendocument.spreadsheet"><office:body>'
    '<office:spreadsheet><table:table table:name="Examples">{}</table:table></office:spreadsheet>'
    "</office:body></office:document>"
)


def checks() -> Iterator[Check]:
    version = install.version()
    title = f"LibreOffice {'.'.join(map(str, version))}"
    installed = install.is_installed()
    yield Check(
        message("doctor-extension", "{host}: the extension is installed", host=title),
        installed,
        REINSTALL,
    )
    if installed:
        yield check_examples(title, _evaluate, ";|")
    if version < PLAIN_NAMES_FROM:
        advice = message(
            "doctor-old-names-advice",
            "if it shows #NAME?, run: weldlife addin relink BOOK.xlsx --old-libreoffice",
        )
        yield Check(
            message(
                "doctor-old-names",
                "{host} may not know the plain WELD_ names in an xlsx file",
                host=title,
            ),
            None,
            advice,
        )


def _evaluate(formulas: list[str]) -> list[str]:
    prefix = f"{LIBREOFFICE_SERVICE.upper()}."
    row = '<table:table-row><table:table-cell table:formula="of:={}"/></table:table-row>'
    rows = "".join(row.format(escape(respelt(formula, prefix))) for formula in formulas)
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch) / "examples.fods"
        source.write_text(_DOCUMENT.format(rows), encoding="utf-8")
        install.run(
            "soffice", "--headless", "--convert-to", "csv", "--outdir", scratch, str(source)
        )
        if not source.with_suffix(".csv").exists():
            return []
        with source.with_suffix(".csv").open(encoding="latin-1", newline="") as file:
            return ["".join(row) for row in csv.reader(file)]
