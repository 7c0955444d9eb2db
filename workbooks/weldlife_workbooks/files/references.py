"""Whether a part of a workbook may refer to a sheet by its name. In doubt, it may."""

import re
from html import unescape
from urllib.parse import unquote

from weldlife_workbooks.files.package import PREFIX, Package

_MARKUP = (".xml", ".rels", ".vml")
_MACROS = re.compile(r"vbaProject|macrosheets/", re.IGNORECASE)
_WITHOUT_REFERENCES = re.compile(r"^docProps/|sharedStrings|/theme/", re.IGNORECASE)
_CELL_VALUE = re.compile(rf"<({PREFIX}(?:is|v))(?:\s[^>]*)?(?<!/)>.*?</\1>", re.DOTALL)
# An address that is not one literal text may name any sheet.
_COMPUTED_ADDRESS = re.compile(r'(?:indirect|hyperlink)\((?!\s*"[^"]*"\s*[,)])')


def part_refers_to(package: Package, part: str, name: str) -> bool:
    if _MACROS.search(part):
        return True
    if not part.lower().endswith(_MARKUP) or _WITHOUT_REFERENCES.search(part):
        return False
    return xml_refers_to(package.text(part), name)


def xml_refers_to(xml: str, name: str) -> bool:
    text = unescape(_CELL_VALUE.sub("", xml))
    text = f"{text} {unquote(text)}" if "%" in text else text
    text = text.casefold()
    if _COMPUTED_ADDRESS.search(text):
        return True
    spellings = {name.casefold(), name.casefold().replace("'", "''")}
    if not any(spelling in text for spelling in spellings):
        return False
    sheet = f"(?:{'|'.join(map(re.escape, spellings))})"
    before_a_range = rf"(?<!\w){sheet}'?[!:$]"
    as_a_target = rf"""(?:#|sheet\s*=\s*["']|location\s*=\s*["'])'?{sheet}(?!\w)"""
    return bool(re.search(f"{before_a_range}|{as_a_target}", text))
