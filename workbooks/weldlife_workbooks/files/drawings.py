"""Put charts on a sheet and take them off, leaving whatever else its drawing holds."""

import re
from collections.abc import Callable, Sequence
from html import escape

from weldlife_workbooks.files.addresses import Area
from weldlife_workbooks.files.package import PREFIX, Relationship, attributes, elements
from weldlife_workbooks.files.workbook import XML_DECLARATION, SheetEntry, Workbook

_CONTENT = "application/vnd.openxmlformats-officedocument"
_ANCHORS = ("twoCellAnchor", "oneCellAnchor", "absoluteAnchor")


def add_charts(book: Workbook, sheet: SheetEntry, charts: Sequence[tuple[str, Area, str]]) -> None:
    """For a sheet that we wrote. Each chart is its name, the cells that it covers, and its XML."""
    package = book.package
    drawing = _drawing_of(book, sheet)
    part = drawing.part if drawing else _new_drawing(book, sheet)
    xml = package.text(part)
    last_id = max(map(int, re.findall(r"""\sid=["'](\d+)["']""", xml)), default=1)
    anchors = ""
    for number, (name, area, chart) in enumerate(charts, last_id + 1):
        link_id = package.add(
            part,
            book.free_part("charts/chart{}.xml"),
            f"{book.links_namespace}/chart",
            f"{_CONTENT}.drawingml.chart+xml",
            chart,
        )
        anchors += _anchor(book, number, name, area, link_id)
    end = xml.rindex("</")
    package.put(part, xml[:end] + anchors + xml[end:])


def remove_charts(book: Workbook, sheet: SheetEntry, chosen: Callable[[str, str], bool]) -> None:
    """For a sheet that is about to be replaced. `chosen` is given each chart's name and XML."""
    package, drawing = book.package, _drawing_of(book, sheet)
    if not drawing:
        return
    xml = package.text(drawing.part)
    links = {link.id: link for link in package.relationships(drawing.part)}
    for anchor in [match[0] for kind in _ANCHORS for match in elements(xml, kind)]:
        charts, names = elements(anchor, "chart"), elements(anchor, "cNvPr")
        # A group has a name for itself and for each member.
        if len(charts) != 1 or len(names) != 1:
            continue
        link = links.get(attributes(charts[0][1]).get("id", ""))
        name = attributes(names[0][1]).get("name", "")
        if link and package.find(link.part) and chosen(name, package.text(link.part)):
            xml = xml.replace(anchor, "", 1)
            package.release(drawing.part, link)
            package.put(drawing.part, xml)
    if not re.search(rf"<{PREFIX}(?:{'|'.join(_ANCHORS)})\b", xml):
        package.release(sheet.part, drawing)


def _drawing_of(book: Workbook, sheet: SheetEntry) -> Relationship | None:
    links = book.package.relationships(sheet.part)
    return next((x for x in links if x.kind == "drawing" and book.package.find(x.part)), None)


def _new_drawing(book: Workbook, sheet: SheetEntry) -> str:
    part = book.free_part("drawings/drawing{}.xml")
    namespace = book.drawing_namespace("spreadsheetDrawing")
    link_id = book.package.add(
        sheet.part,
        part,
        f"{book.links_namespace}/drawing",
        f"{_CONTENT}.drawing+xml",
        f'{XML_DECLARATION}<xdr:wsDr xmlns:xdr="{namespace}"></xdr:wsDr>',
    )
    book.package.put(sheet.part, book.with_drawing(book.package.text(sheet.part), link_id))
    return part


def _anchor(book: Workbook, number: int, name: str, area: Area, link_id: str) -> str:
    def corner(tag: str, column: int, row: int) -> str:
        return (
            f"<xdr:{tag}><xdr:col>{column}</xdr:col><xdr:colOff>0</xdr:colOff>"
            f"<xdr:row>{row}</xdr:row><xdr:rowOff>0</xdr:rowOff></xdr:{tag}>"
        )

    chart = book.drawing_namespace("chart")
    return (
        f'<xdr:twoCellAnchor xmlns:xdr="{book.drawing_namespace("spreadsheetDrawing")}" '
        f'xmlns:a="{book.drawing_namespace("main")}">'
        f"{corner('from', area.left - 1, area.top - 1)}{corner('to', area.right, area.bottom)}"
        f'<xdr:graphicFrame macro=""><xdr:nvGraphicFramePr><xdr:cNvPr id="{number}" '
        f'name="{escape(name)}"/><xdr:cNvGraphicFramePr/></xdr:nvGraphicFramePr><xdr:xfrm>'
        '<a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xdr:xfrm><a:graphic>'
        f'<a:graphicData uri="{chart}"><c:chart xmlns:c="{chart}" '
        f'xmlns:r="{book.links_namespace}" r:id="{link_id}"/></a:graphicData></a:graphic>'
        "</xdr:graphicFrame><xdr:clientData/></xdr:twoCellAnchor>"
    )
