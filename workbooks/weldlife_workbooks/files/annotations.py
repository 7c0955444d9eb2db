"""What an xlsx sheet shows at a cell besides its value: a comment, or a ± in its format."""

import re
from html import unescape

from weldlife_workbooks.files.addresses import Position, position
from weldlife_workbooks.files.package import Package, attributes, elements

_SIGNED = re.compile(r"[^0#?;]*(?:±|\+ ?/? ?-)")
_CELL = re.compile(rb"<(?:\w+:)?c\s[^>]*>")
_TEXT = re.compile(r"<(?:\w+:)?t(?:\s[^>]*)?>([^<]*)<")
_ADDRESS = re.compile(r"[A-Z]{1,3}[1-9][0-9]*")


def comments(package: Package, sheet_part: str) -> dict[Position, str]:
    """Excel stores a threaded comment as a plain one too."""
    found = {}
    for link in package.relationships(sheet_part):
        if link.kind == "comments" and package.find(link.part):
            text = package.xml(link.part).decode(errors="replace")
            for comment in elements(text, "comment"):
                if cell := _ADDRESS.match(attributes(comment[1]).get("ref", "")):
                    found[position(cell[0])] = unescape("".join(_TEXT.findall(comment[0])))
    return found


def shows_plus_minus(code: str) -> bool:
    """Whether a number format puts a ± before the number."""
    return bool(_SIGNED.match(re.sub(r'["\\]', "", code)))


def cells_with_styles(xml: bytes, styles: set[str]) -> set[Position]:
    tags = (attributes(tag.decode(errors="replace")) for tag in _CELL.findall(xml))
    cells = (tag.get("r", "") for tag in tags if tag.get("s", "0") in styles)
    return {position(cell) for cell in cells if _ADDRESS.fullmatch(cell)}
