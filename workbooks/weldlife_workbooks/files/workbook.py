"""The structure of an xlsx or xlsm package: its sheets, and how to add, replace or rename one."""

import posixpath
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from html import escape, unescape
from itertools import count

from weldlife.messages import message
from weldlife_workbooks.files.package import (
    CONTENT_TYPES,
    Package,
    Relationship,
    append_child,
    attributes,
    elements,
    prefix_of,
    relationships_part,
)
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.files.references import part_refers_to, xml_refers_to

_SCHEMAS = "http://schemas.openxmlformats.org"
MAIN = f"{_SCHEMAS}/spreadsheetml/2006/main"
LINKS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_STRICT_MAIN = "http://purl.oclc.org/ooxml/spreadsheetml/main"
_STRICT_LINKS = "http://purl.oclc.org/ooxml/officeDocument/relationships"
_DRAWING, _STRICT_DRAWING = f"{_SCHEMAS}/drawingml/2006", "http://purl.oclc.org/ooxml/drawingml"
_CONTENT = "application/vnd.openxmlformats-officedocument.spreadsheetml"
XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_NEEDS_ITS_SHEET = re.compile(r"[<:](?:slicer|timeslicer|compatExt)\b")
_PROPERTIES = "docProps/app.xml"
_SELECTED = re.compile(rb"""(<(?:[\w.-]+:)?sheetView\s[^>]*?\btabSelected=["'])(?:1|true)""")
_LOCAL_SHEET = re.compile(r"""(\slocalSheetId=["'])(\d+)""")
_NAME_ATTRIBUTE = re.compile(r"""(?<=\s)name\s*=\s*(?:"[^"]*"|'[^']*')""")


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
            raise WorkbookError(message("file-not-workbook", "the file is not a workbook"))
        self.part = main[0]
        strict = _STRICT_MAIN in package.text(self.part)
        self.namespace = _STRICT_MAIN if strict else MAIN
        self.links_namespace = _STRICT_LINKS if strict else LINKS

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

    def drawing_namespace(self, name: str) -> str:
        return f"{_DRAWING if self.namespace == MAIN else _STRICT_DRAWING}/{name}"

    def free_part(self, name: str) -> str:
        """A name beside the workbook's own part, `{}` standing for a free number."""
        folder = posixpath.dirname(self.part)
        names = (posixpath.join(folder, name.format(n)) for n in count(1))
        return next(candidate for candidate in names if self.package.is_free(candidate))

    def with_drawing(self, sheet_xml: str, link_id: str) -> str:
        """For a sheet of ours, in which nothing has to come after the drawing."""
        drawing = f'<drawing xmlns:r="{self.links_namespace}" r:id="{escape(link_id)}"/>'
        return f"{sheet_xml.removesuffix('</worksheet>')}{drawing}</worksheet>"

    def add_part(
        self, name: str, kind: str, xml: str | bytes, content: str = ""
    ) -> tuple[str, str]:
        """Add a part beside the workbook's own, `{}` in its name standing for a free number."""
        part = self.free_part(name) if "{}" in name else self._unnumbered(name)
        link_type, content_type = (
            f"{self.links_namespace}/{kind}",
            f"{_CONTENT}.{content or kind}+xml",
        )
        return part, self.package.add(self.part, part, link_type, content_type, xml)

    def _unnumbered(self, name: str) -> str:
        part = posixpath.join(posixpath.dirname(self.part), name)
        return part if self.package.is_free(part) else self.free_part(name.replace(".", "{}.", 1))

    def add_sheet(self, name: str, xml: str | bytes) -> None:
        _, link_id = self.add_part("worksheets/sheet{}.xml", "worksheet", xml)
        book = self.package.text(self.part)
        number = 1 + max(map(int, re.findall(r"""\ssheetId=["'](\d+)""", book)), default=0)
        entry = (
            f'<sheet xmlns:r="{self.links_namespace}" name="{escape(name)}" '
            f'sheetId="{number}" r:id="{link_id}"/>'
        )
        self.package.put(self.part, append_child(book, "sheets", entry))

    def replace_sheet(self, sheet: SheetEntry, xml: str) -> None:
        """Give a sheet new content. It keeps its place, so references to it stay valid, and
        its charts and pictures."""
        if re.search(rb"[<:]f[\s>]", self.package.xml(sheet.part)):
            # Excel takes a calculation chain that lists a lost formula for damage.
            for chain in self.linked("calcChain"):
                self.package.remove(self.part, chain)
        links = self.package.relationships(sheet.part)
        if drawing := next(filter(self._stands_alone, links), None):
            for link in links:
                if link != drawing:
                    self.package.unlink(sheet.part, link)
            xml = self.with_drawing(xml, drawing.id)
        else:
            self.package.parts.pop(relationships_part(sheet.part), None)
        self.package.put(sheet.part, xml)

    def _stands_alone(self, link: Relationship) -> bool:
        """Whether it is a drawing without slicers or controls, which need more of their sheet."""
        if link.kind != "drawing" or not self.package.find(link.part):
            return False
        return not _NEEDS_ITS_SHEET.search(self.package.text(link.part))

    def rename_sheet(self, entry: SheetEntry, new_name: str) -> SheetEntry:
        """It keeps its part, place and id. References do not follow: see `is_referred_to`."""
        others = {sheet.name.casefold() for sheet in self.sheets if sheet != entry}
        if new_name != sheet_name(new_name) or new_name.casefold() in others:
            raise ValueError(f"{new_name!r} is taken, or cannot be a sheet's name")
        xml = self.package.text(self.part)
        for own in self._built_in_names(entry.name):
            ranges = _with_sheet_renamed(unescape(own[2] or ""), entry.name, new_name)
            start, end = (at - own.start() for at in own.span(2))
            xml = xml.replace(own[0], own[0][:start] + escape(ranges, quote=False) + own[0][end:])
        tag = elements(xml, "sheet")[self.sheets.index(entry)]
        renamed = _NAME_ATTRIBUTE.sub(lambda _: f'name="{escape(new_name)}"', tag[0], count=1)
        self.package.put(self.part, xml[: tag.start()] + renamed + xml[tag.end() :])
        if self.package.find(_PROPERTIES):
            titles = self.package.text(_PROPERTIES)
            old, new = (f"lpstr>{escape(name, quote=False)}<" for name in (entry.name, new_name))
            self.package.put(_PROPERTIES, titles.replace(old, new))
        return replace(entry, name=new_name)

    def open_at(self, name: str, before: Collection[str] = ()) -> None:
        """Make a sheet the one that shows first, and move it ahead of the sheets `before`.

        No other sheet stays selected: Excel would group them, and type into all at once.
        """
        sheets, xml = self.sheets, self.package.text(self.part)
        old = [sheet.name for sheet in sheets].index(name)
        new = next(i for i, sheet in enumerate(sheets) if i == old or sheet.name in before)
        tags = elements(xml, "sheet")
        if new < old:
            start, (cut, end) = tags[new].start(), tags[old].span()
            xml = xml[:start] + tags[old][0] + xml[start:cut] + xml[end:]
            moved = {str(i): i + 1 for i in range(new, old)} | {str(old): new}
            xml = _LOCAL_SHEET.sub(lambda m: f"{m[1]}{moved.get(m[2], m[2])}", xml)
        if attributes(tags[old][1]).get("state", "visible") == "visible":
            xml = _with_active_tab(xml, new)
            for sheet in sheets:
                if sheet.name != name and (part := self.package.find(sheet.part)):
                    self._unselect(part)
        self.package.put(self.part, xml)

    def _unselect(self, part: str) -> None:
        data = self.package.parts[part]
        cells = data.find(b"sheetData")
        if selected := _SELECTED.search(data, 0, cells if cells > 0 else len(data)):
            self.package.put(part, data[: selected.end(1)] + b"0" + data[selected.end() :])

    def set_print_ranges(self, kind: str, ranges: Mapping[str, Sequence[str]]) -> None:
        """Give sheets, by their names, their Print_Titles or their Print_Area."""
        xml, name = self.package.text(self.part), f"_xlnm.{kind}"
        sheets = enumerate(attributes(tag[1]).get("name", "") for tag in elements(xml, "sheet"))
        places = {str(i): sheet for i, sheet in sheets if sheet in ranges}
        for match in reversed(elements(xml, "definedName")):
            defined = attributes(match[1])
            if defined.get("name") == name and defined.get("localSheetId") in places:
                xml = xml[: match.start()] + xml[match.end() :]
        added = ""
        for place, sheet in places.items():
            areas = escape(",".join(f"{_quoted(sheet)}!{a}" for a in ranges[sheet]), quote=False)
            added += f'<definedName name="{name}" localSheetId="{place}">{areas}</definedName>'
        if not elements(xml, "definedNames"):
            earlier = ("sheets", "functionGroups", "externalReferences")
            last = [match for each in earlier for match in elements(xml, each)][-1]
            xml = f"{xml[: last.end()]}<{prefix_of(last[0])}definedNames/>{xml[last.end() :]}"
        self.package.put(self.part, append_child(xml, "definedNames", added))

    def is_referred_to(self, name: str, apart_from: Iterable[SheetEntry] = ()) -> bool:
        """Whether renaming a sheet may break something. Any macro may name any sheet.

        The sheets `apart_from` and their charts do not count: for those about to be replaced.
        """
        xml = self.package.text(self.part)
        for own in self._built_in_names(name):
            xml = xml.replace(own[0], "")
        skipped = {self.part}.union(*(self._parts_of(sheet.part) for sheet in apart_from))
        parts = (part for part in self.package.parts if part not in skipped)
        return xml_refers_to(xml, name) or any(
            part_refers_to(self.package, part, name) for part in parts
        )

    def _built_in_names(self, sheet: str) -> list[re.Match[str]]:
        """The elements that define a sheet's print area, print titles and filter."""
        places = [str(i) for i, entry in enumerate(self.sheets) if entry.name == sheet]
        found = []
        for match in elements(self.package.text(self.part), "definedName"):
            defined = attributes(match[1])
            is_built_in = defined.get("name", "").startswith("_xlnm.")
            if is_built_in and defined.get("localSheetId") in places and match[2]:
                found.append(match)
        return found

    def _parts_of(self, sheet_part: str) -> set[str]:
        """A sheet's part, with those of its drawings and their charts."""
        links = self.package.relationships
        drawings = [link.part for link in links(sheet_part) if link.kind == "drawing"]
        charts = [link.part for part in drawings for link in links(part) if link.kind == "chart"]
        return {sheet_part, *drawings, *charts}


def _with_active_tab(xml: str, place: int) -> str:
    if not elements(xml, "bookViews"):
        sheets = elements(xml, "sheets")[0]
        xml = f"{xml[: sheets.start()]}<{prefix_of(sheets[0])}bookViews/>{xml[sheets.start() :]}"
    if not elements(xml, "workbookView"):
        xml = append_child(xml, "bookViews", "<workbookView/>")
    view = elements(xml, "workbookView")[0]
    others = re.sub(r"""\s(?:activeTab|firstSheet)=["']\d*["']""", "", view[1])
    return f'{xml[: view.start(1)]} activeTab="{place}"{others}{xml[view.end(1) :]}'


def _quoted(sheet: str) -> str:
    return "'" + sheet.replace("'", "''") + "'"


def _with_sheet_renamed(ranges: str, old: str, new: str) -> str:
    old_quoted, new_quoted = _quoted(old), _quoted(new)
    pattern = rf"(?<![\w'])(?:{re.escape(old_quoted)}|{re.escape(old)})!"
    return re.sub(pattern, lambda _: f"{new_quoted}!", ranges)
