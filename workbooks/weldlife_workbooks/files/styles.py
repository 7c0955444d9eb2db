"""Cell formats, appended to a workbook's own so that every existing index keeps its meaning."""

import re
from dataclasses import dataclass
from html import escape

from weldlife_workbooks.files.package import (
    IN_TAG,
    PREFIX,
    append_child,
    attributes,
    elements,
    prefix_of,
)
from weldlife_workbooks.files.workbook import XML_DECLARATION, Workbook

# The collections in the order of the schema, each with what Excel expects it to start with.
_COLLECTIONS = {
    "numFmts": "",
    "fonts": '<font><sz val="11"/><name val="Calibri"/></font>',
    "fills": '<fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill>',
    "borders": "<border><left/><right/><top/><bottom/><diagonal/></border>",
    "cellStyleXfs": '<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>',
    "cellXfs": '<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>',
}
_RULED = (
    '<border><left/><right/><top/><bottom style="thin"><color rgb="FFD9D9D9"/></bottom>'
    "<diagonal/></border>"
)


@dataclass(frozen=True)
class Style:
    number_format: str = "General"
    bold: bool = False
    colour: str = "000000"
    fill: str = ""
    align: str = "general"
    wrap: bool = False
    indent: int = 0


class Styles:
    def __init__(self, book: Workbook) -> None:
        self._book = book
        links = book.linked("styles")
        if links:
            self._part = links[0].part
        else:
            normal = '<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
            empty = f'{XML_DECLARATION}<styleSheet xmlns="{book.namespace}">{normal}</styleSheet>'
            self._part, _ = book.add_part("styles.xml", "styles", empty)
        self._xml = book.package.text(self._part)
        # Differential formats hold fonts and fills of their own, which must not be counted.
        self._items = {
            name: [m[0] for found in elements(self._xml, name)[:1] for m in _children(name, found)]
            for name in _COLLECTIONS
        }
        self._stored = {name: len(items) for name, items in self._items.items()}
        for name, first in _COLLECTIONS.items():
            if not self._items[name]:
                self._items[name] = [match[0] for match in elements(first, _child(name))]
        self._indices: dict[Style, int] = {}
        self._number_formats = {"General": 0}

    def index(self, style: Style) -> int:
        if style not in self._indices:
            font = (
                f'<font>{"<b/>" * style.bold}<sz val="10"/><color rgb="FF{style.colour}"/>'
                '<name val="Arial"/></font>'
            )
            fill = (
                f'<fill><patternFill patternType="solid"><fgColor rgb="FF{style.fill}"/>'
                "</patternFill></fill>"
            )
            self._indices[style] = self._place(
                "cellXfs",
                f'<xf numFmtId="{self._number_format(style.number_format)}" '
                f'fontId="{self._place("fonts", font)}" '
                f'fillId="{self._place("fills", fill) if style.fill else 0}" '
                f'borderId="{self._place("borders", _RULED)}" xfId="0" applyNumberFormat="1" '
                'applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1">'
                f'<alignment horizontal="{style.align}" vertical="top" '
                f'wrapText="{int(style.wrap)}" indent="{style.indent}"/></xf>',
            )
        return self._indices[style]

    def save(self) -> None:
        xml = self._xml
        root = re.search(rf"<({PREFIX})styleSheet{IN_TAG}(/?)>", xml)
        if root and root[2]:
            xml = append_child(xml, "styleSheet", "")
        at = root.end() - len(root[2]) if root else 0
        for name, items in self._items.items():
            added = "".join(items[self._stored[name] :])
            if added:
                if not elements(xml, name):
                    xml = f"{xml[:at]}<{prefix_of(root[0]) if root else ''}{name}/>{xml[at:]}"
                xml = append_child(xml, name, added)
                opening = rf"""(<{PREFIX}{name})(?=[\s>])([^>]*?)(?:\scount=["']\d*["']|(?=>))"""
                xml = re.sub(opening, rf'\1\2 count="{len(items)}"', xml, count=1)
            at = next((match.end() for match in elements(xml, name)), at)
        self._book.package.put(self._part, xml)

    def _place(self, collection: str, item: str) -> int:
        """The index of an item, reused if an earlier run added it."""
        items = self._items[collection]
        if item not in items:
            items.append(item)
        return items.index(item)

    def _number_format(self, code: str) -> int:
        if code not in self._number_formats:
            self._number_formats[code] = self._found_or_added(code)
        return self._number_formats[code]

    def _found_or_added(self, code: str) -> int:
        known = [attributes(item) for item in self._items["numFmts"]]
        for entry in known:
            if entry.get("formatCode") == code:
                return int(entry["numFmtId"])
        used = [*re.findall(r"""numFmtId=["'](\d+)""", self._xml), *(e["numFmtId"] for e in known)]
        number = 1 + max([163, *map(int, used)])
        self._place("numFmts", f'<numFmt numFmtId="{number}" formatCode="{escape(code)}"/>')
        return number


def _child(collection: str) -> str:
    return "xf" if collection.endswith("Xfs") else collection[:-1]


def _children(collection: str, found: re.Match[str]) -> list[re.Match[str]]:
    # Some programs write an item twice, as a choice and its fallback.
    content = re.sub(r"(?s)<(\w+):Choice\b.*?</\1:Choice>", "", found[2] or "")
    return elements(content, _child(collection))
