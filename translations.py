"""Bring the gettext catalogues up to date with the source, and compile them.

python run.py translations        every language
python run.py translations de     and start a new one
"""

import sys
from io import BytesIO
from pathlib import Path

from babel.messages import Catalog, extract, mofile, pofile

from weldlife.messages import CATALOGUES, DOMAIN

ROOT = Path(__file__).parent
FOLDERS = ("weldlife", "udfs", "addin", "workbooks", "flows", "cli")
KEYWORDS = {"message": ((1, "c"), 2), "plural": ((1, "c"), 2, 3)}
METHODS = [("**.py", "python"), ("**.jinja", "jinja2.ext:babel_extract")]


def extracted() -> Catalog:
    """Every message of the source. Its code is gettext's context."""
    found = Catalog(project=DOMAIN, header_comment="", fuzzy=False)
    for folder in FOLDERS:
        for name, _, text, _, code in extract.extract_from_dir(
            ROOT / folder, METHODS, {"**.jinja": {"silent": "false"}}, KEYWORDS
        ):
            place = (Path(folder, name).as_posix(), 0)
            found.add(text, locations=[place], context=code)
    return found


def source_of(language: str) -> Path:
    return CATALOGUES / language / "LC_MESSAGES" / f"{DOMAIN}.po"


def read(language: str) -> Catalog:
    if not source_of(language).exists():
        return Catalog(language, project=DOMAIN, header_comment="", fuzzy=False)
    with source_of(language).open("rb") as file:
        return pofile.read_po(file, language)


def compiled(catalogue: Catalog) -> bytes:
    file = BytesIO()
    mofile.write_mo(file, catalogue)
    return file.getvalue()


def write(catalogue: Catalog, path: Path) -> None:
    for entry in catalogue:
        # Babel takes "11 % in" for a format. Only argparse fills in its messages with %.
        if not str(entry.context).startswith("argparse-"):
            entry.flags.discard("python-format")
        # msgfmt does not know the comma that groups digits.
        if any(":," in text for text in texts(entry.string)):
            entry.flags.discard("python-brace-format")
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        pofile.write_po(file, catalogue, width=100, ignore_obsolete=True, include_lineno=False)
    path.with_suffix(".mo").write_bytes(compiled(catalogue))


def main(new_languages: list[str]) -> None:
    template = extracted()
    for language in sorted({*new_languages, *(folder.name for folder in CATALOGUES.glob("*/"))}):
        catalogue = read(language)
        catalogue.update(template, no_fuzzy_matching=True, update_creation_date=False)
        write(catalogue, source_of(language))
        lacking = sum(not all(texts(entry.string)) for entry in catalogue if entry.id)
        print(f"{source_of(language)}: {lacking} of {len(catalogue)} messages to translate")


def texts(forms: str | tuple[str, ...] | list[str] | None) -> list[str]:
    """The one form of a message, or its plural forms."""
    return list(forms) if isinstance(forms, tuple | list) else [forms or ""]


if __name__ == "__main__":
    main(sys.argv[1:])
