"""The styles of the conclusion. A style that the template has is used as it is."""

from dataclasses import dataclass
from itertools import count

from docx.document import Document
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn

TABLE_POINTS, CELL_MARGIN = 8, 60
_FLUSH = '<w:ind w:left="0" w:right="0" w:firstLine="0"/><w:jc w:val="left"/>'
_DARK_BLUE = '<w:color w:val="1F3864"/>'


@dataclass(frozen=True)
class Style:
    """Word stores a built-in style under its English name, but other programs may translate it."""

    names: tuple[str, ...]
    properties: str
    kind: str = "paragraph"

    @property
    def is_ours(self) -> bool:
        return self.names[0].startswith("weldlife")


def _paragraph(
    points: float, before: int, after: int, font: str = "", keep: bool = False, level: int = 0
) -> str:
    """`before` and `after` are spaces, in points. Word needs the elements in this order."""
    return (
        f"<w:pPr>{'<w:keepNext/><w:keepLines/>' if keep else ''}"
        f'<w:spacing w:before="{20 * before}" w:after="{20 * after}" w:line="240" '
        f'w:lineRule="auto"/>{_FLUSH}'
        + (f'<w:outlineLvl w:val="{level - 1}"/>' if level else "")
        + f'</w:pPr><w:rPr>{font}<w:sz w:val="{round(2 * points)}"/></w:rPr>'
    )


def _table(colour: str, eighths: int, sides: str, padding: int) -> str:
    lines = "".join(
        f'<w:{side} w:val="single" w:sz="{eighths}" w:space="0" w:color="{colour}"/>'
        for side in sides.split()
    )
    margins = "".join(
        f'<w:{side} w:w="{width}" w:type="dxa"/>'
        for side, width in zip(
            ("top", "left", "bottom", "right"), (padding, CELL_MARGIN) * 2, strict=True
        )
    )
    return (
        f"<w:tblPr><w:tblBorders>{lines}</w:tblBorders>"
        f"<w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>"
    )


TITLE = Style(("Title", "Заголовок", "Название"), _paragraph(16, 0, 5, f"<w:b/>{_DARK_BLUE}", True))
HEADINGS = (
    Style(("heading 1", "Заголовок 1"), _paragraph(12, 9, 3, f"<w:b/>{_DARK_BLUE}", True, 1)),
    Style(("heading 2", "Заголовок 2"), _paragraph(10, 6, 2, "<w:b/>", True, 2)),
)
CAPTION = Style(("caption", "Название объекта"), _paragraph(8.5, 4, 2, "<w:b/>"))
FOOTER = Style(("footer", "Нижний колонтитул"), _paragraph(8, 0, 0))
TEXT = Style(("weldlife Text",), "")
SMALL = Style(("weldlife Small Text",), _paragraph(TABLE_POINTS, 0, 2))
BULLET = Style(("weldlife Bullet",), '<w:pPr><w:spacing w:after="20"/></w:pPr>')
VERDICT = Style(("weldlife Verdict",), _paragraph(10.5, 2, 2))
TABLE_TEXT = Style(("weldlife Table Text",), _paragraph(TABLE_POINTS, 0, 0))
GAP = Style(("weldlife Gap",), _paragraph(3, 0, 0))
TABLE = Style(
    ("weldlife Table",), _table("A6A6A6", 4, "top left bottom right insideH insideV", 15), "table"
)
LAYOUT = Style(("weldlife Layout",), _table("FFFFFF", 0, "", 0), "table")


class Styles:
    def __init__(self, document: Document) -> None:
        self._root = document.styles.element
        self._ids: dict[Style, str] = {}

    def id_of(self, style: Style) -> str:
        """A style that the document lacks is added to it."""
        if style not in self._ids:
            self._ids[style] = self._existing(style) or self._added(style)
        return self._ids[style]

    def is_numbered(self, style: Style) -> bool:
        """Whether the template gives its paragraphs numbers of its own."""
        found, seen = self._root.get_by_id(self.id_of(style)), []
        while found is not None and found not in seen:
            if numbers := found.xpath("w:pPr/w:numPr/w:numId/@w:val"):
                return bool(numbers[0] != "0")
            seen.append(found)
            found = found.base_style
        return False

    def tab_stops(self, style: Style) -> list[int]:
        found = self._root.get_by_id(self.id_of(style))
        return [int(place) for place in found.xpath("w:pPr/w:tabs/w:tab/@w:pos")]

    def _existing(self, style: Style) -> str:
        by_name = {
            (each.name_val or "").casefold(): each.styleId
            for each in self._root.style_lst
            if each.get(qn("w:type"), "paragraph") == style.kind
        }
        return next(filter(None, (by_name.get(name.casefold()) for name in style.names)), "")

    def _added(self, style: Style) -> str:
        wanted = style.names[0].title().replace(" ", "")
        taken = {(each.styleId or "").casefold() for each in self._root.style_lst}
        ids = (f"{wanted}{'_' * n}" for n in count())
        own = next(each for each in ids if each.casefold() not in taken)
        custom = ' w:customStyle="1"' if style.is_ours else ""
        element = parse_xml(
            f'<w:style {nsdecls("w")} w:type="{style.kind}"{custom} w:styleId="{own}">'
            f'<w:name w:val="{style.names[0]}"/><w:qFormat/>{style.properties}</w:style>'
        )
        default = f"w:style[@w:type='{style.kind}'][@w:default='1' or @w:default='true']/@w:styleId"
        if bases := self._root.xpath(default):
            element.basedOn_val = bases[-1]
        self._root.append(element)
        return own
