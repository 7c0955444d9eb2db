"""Mend WELD_ calls that point to someone else's add-in, or have another host's spelling."""

import re
from collections.abc import Callable
from html import escape, unescape

from weldlife_udfs import formulas
from weldlife_workbooks.files.package import PREFIX, Package, attributes, elements
from weldlife_workbooks.files.workbook import Workbook

_HOLDERS = r"f|formula[12]?|definedName|calculatedColumnFormula|totalsRowFormula"
_FORMULA = re.compile(rf"(<{PREFIX}(?:{_HOLDERS})(?:\s[^>]*)?(?<!/)>)([^<]+)")
_LINK = re.compile(rf"{formulas.TEXT_LITERAL}|(?<![\w\[\]])\[(?P<number>\d+)\]")
_FOLDERS = ("/worksheets/", "/tables/", "/charts/", "/drawings/")


def relink(data: bytes, old_libreoffice: bool = False) -> tuple[bytes, int]:
    """A copy of an xlsx or xlsm file, and the number of formulas mended."""
    book = Workbook(Package.unzip(data))
    prefix = f"{formulas.LIBREOFFICE_SERVICE.upper()}." if old_libreoffice else ""
    mended = _rewrite(book, lambda formula: formulas.respelt(formula, prefix))
    _drop_unused_links(book)
    return book.package.as_bytes(), mended


def _rewrite(book: Workbook, change: Callable[[str], str]) -> int:
    count = 0

    def replace(match: re.Match[str]) -> str:
        nonlocal count
        old = unescape(match[2])
        new = change(old)
        count += new != old
        return match[0] if new == old else match[1] + escape(new, quote=False)

    for part in list(book.package.parts):
        if part == book.part or (part.endswith(".xml") and any(f in part for f in _FOLDERS)):
            before = count
            xml = _FORMULA.sub(replace, book.package.text(part))
            if count > before:
                book.package.put(part, xml)
    return count


def _drop_unused_links(book: Workbook) -> None:
    """Excel would go on asking to update a link to the add-in. Later links move up by one."""
    package = book.package
    used: set[int] = set()

    def note_links(formula: str) -> str:
        used.update(int(match["number"]) for match in _LINK.finditer(formula) if match["number"])
        return formula

    _rewrite(book, note_links)
    links = {link.id: link for link in book.linked("externalLink")}
    references = elements(package.text(book.part), "externalReference")
    dropped = []
    for number, reference in reversed(list(enumerate(references, 1))):
        link = links[attributes(reference[1])["id"]]
        targets = [target.part.lower() for target in package.relationships(link.part)]
        if number not in used and any(target.endswith("weldlife.xlam") for target in targets):
            xml = package.text(book.part).replace(reference[0], "")
            package.put(book.part, re.sub(rf"<({PREFIX}externalReferences)>\s*</\1>", "", xml))
            package.remove(book.part, link)
            dropped.append(number)

    def renumber(match: re.Match[str]) -> str:
        number = int(match["number"] or 0)
        return f"[{number - sum(gone < number for gone in dropped)}]" if number else match[0]

    _rewrite(book, lambda formula: _LINK.sub(renumber, formula))
