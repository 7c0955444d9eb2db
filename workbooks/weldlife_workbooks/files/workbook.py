"""The structure of an xlsx or xlsm package: its sheets, and how to add or replace one."""

import posixpath
import re
from dataclasses import dataclass
from html import escape
from itertools import count

from weldlife_workbooks.files.package import (
    CONTENT_TYPES,
    Package,
    Relationship,
    append_child,
    attributes,
    elements,
    relationships_part,
)
from weldlife_workbooks.files.problems import WorkbookError

_SCHEMAS = "http://schemas.openxmlformats.org"
MAIN = f"{_SCHEMAS}/spreadsheetml/2006/main"
LINKS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_STRICT_MAIN = "http://purl.oclc.org/ooxml/spreadsheetml/main"
_STRICT_LINKS = "http://purl.oclc.org/ooxml/officeDocument/relationships"
_CONTENT = "application/vnd.openxmlformats-officedocument.spreadsheetml"
XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'


@dataclass(frozen=True)
class SheetEntry:
    name: str
    part: str
    kind: str


def sheet_name(text: str) -> str:
    """The nearest name that Excel allows."""
    return re.sub(r"[\x00-\x1f\[\]:*?/\\\ud800-\udfff]", "_", text)[:31].strip("' ") or "Sheet"


class Workbook:
    def __init__(self, package: Package) -> None:
        self.package = package
        main = [link.part for link in package.relationships("") if link.kind == "officeDocument"]
        if not main or not elements(package.text(main[0]), "sheets"):
            raise WorkbookError("the file is not a workbook")
        self.part = main[0]
        strict = _STRICT_MAIN in package.text(self.part)
        self.namespace = _STRICT_MAIN if strict else MAIN
        self._links_namespace = _STRICT_LINKS if strict else LINKS

    @classmethod
    def blank(cls) -> "Workbook":
        no_links = f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships"/>'
        package = Package({})
        package.put(
            CONTENT_TYPES,
            f'{XML_DECLARATION}<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
            '<Default Extension="rels" '
            'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
            '<Default Extension="xml" ContentType="application/xml"/></Types>',
        )
        for source in ("", "xl/workbook.xml"):
            package.put(relationships_part(source), XML_DECLARATION + no_links)
        book = (
            f'<workbook xmlns="{MAIN}"><bookViews><workbookView/></bookViews><sheets/></workbook>'
        )
        kind = f"{_CONTENT}.sheet.main+xml"
        package.add("", "xl/workbook.xml", f"{LINKS}/officeDocument", kind, XML_DECLARATION + book)
        return cls(package)

    @property
    def sheets(self) -> list[SheetEntry]:
        links = {link.id: link for link in self.package.relationships(self.part)}
        found = []
        for match in elements(self.package.text(self.part), "sheet"):
            sheet = attributes(match[1])
            link = links.get(sheet.get("id", ""), Relationship("", "", ""))
            found.append(SheetEntry(sheet.get("name", ""), link.part, link.kind))
        return found

    @property
    def worksheets(self) -> list[SheetEntry]:
        return [sheet for sheet in self.sheets if sheet.kind == "worksheet"]

    @property
    def from_1904(self) -> bool:
        """Whether its dates count from 1904."""
        return bool(re.search(r"""date1904=["'](1|true)""", self.package.text(self.part)))

    def linked(self, kind: str) -> list[Relationship]:
        return [link for link in self.package.relationships(self.part) if link.kind == kind]

    def add_part(self, name: str, kind: str, xml: str, content: str = "") -> tuple[str, str]:
        """Add a part beside the workbook's own, `{}` in its name standing for a free number."""
        names = (posixpath.join(posixpath.dirname(self.part), name.format(n)) for n in count(1))
        part = next(candidate for candidate in names if not self.package.find(candidate))
        link_type, content_type = (
            f"{self._links_namespace}/{kind}",
            f"{_CONTENT}.{content or kind}+xml",
        )
        return part, self.package.add(self.part, part, link_type, content_type, xml)

    def add_sheet(self, name: str, xml: str) -> None:
        _, link_id = self.add_part("worksheets/sheet{}.xml", "worksheet", xml)
        book = self.package.text(self.part)
        number = 1 + max(map(int, re.findall(r"""\ssheetId=["'](\d+)""", book)), default=0)
        entry = (
            f'<sheet xmlns:r="{self._links_namespace}" name="{escape(name)}" '
            f'sheetId="{number}" r:id="{link_id}"/>'
        )
        self.package.put(self.part, append_child(book, "sheets", entry))

    def replace_sheet(self, sheet: SheetEntry, xml: str) -> None:
        """Give a sheet new content. It keeps its place, so references to it stay valid."""
        if re.search(rb"[<:]f[\s>]", self.package.xml(sheet.part)):
            # Excel takes a calculation chain that lists a lost formula for damage.
            for chain in self.linked("calcChain"):
                self.package.remove(self.part, chain)
        self.package.parts.pop(relationships_part(sheet.part), None)
        self.package.put(sheet.part, xml)
