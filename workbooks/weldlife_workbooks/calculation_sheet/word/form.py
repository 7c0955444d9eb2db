"""The document that the conclusion goes into: a blank A4 one, or the firm's template."""

import io
import re
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import docx
from docx.document import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.oxml.ns import nsdecls, qn
from docx.parts.hdrftr import FooterPart, HeaderPart
from docx.section import Section
from docx.shared import Mm
from docx.text.parfmt import ParagraphFormat

from weldlife.messages import message, system_message
from weldlife_workbooks.files.problems import MAX_FILE_BYTES
from weldlife_workbooks.state.jobs import UsageError

PLACEHOLDER = "{{conclusion}}"
_PLACEHOLDER = re.compile(r"\{\{\s*(conclusion|заключение)\s*\}\}", re.IGNORECASE)
_TYPES = "[Content_Types].xml"
_OF_TEMPLATE = b"wordprocessingml.template.main+xml"
_OF_DOCUMENT = b"wordprocessingml.document.main+xml"
_CONTENT = (
    ".//w:t[normalize-space()] | .//w:drawing | .//w:pict | .//w:object | .//w:sectPr"
    " | .//w:br[@w:type='page'] | .//w:fldChar | .//w:fldSimple | .//w:sym | .//w:pBdr"
    " | .//w:bookmarkStart[@w:name!='_GoBack'] | .//w:del | .//m:oMath"
)
_PAGE = {"page_width": Mm(210), "page_height": Mm(297), "left_margin": Mm(20)}
_PAGE |= {"right_margin": Mm(14), "top_margin": Mm(14), "bottom_margin": Mm(16)}
_PAGE |= {"header_distance": Mm(8), "footer_distance": Mm(8), "gutter": Mm(0)}
_SCHEMAS = "http://schemas.openxmlformats.org/package/2006"
_BLANK = {
    _TYPES: f"""<Types xmlns="{_SCHEMAS}/content-types">
        <Default Extension="rels" ContentType="{CONTENT_TYPE.OPC_RELATIONSHIPS}"/>
        <Override PartName="/word/document.xml" ContentType="{CONTENT_TYPE.WML_DOCUMENT_MAIN}"/>
        <Override PartName="/word/styles.xml" ContentType="{CONTENT_TYPE.WML_STYLES}"/>
        <Override PartName="/word/settings.xml" ContentType="{CONTENT_TYPE.WML_SETTINGS}"/>
        </Types>""",
    "_rels/.rels": f"""<Relationships xmlns="{_SCHEMAS}/relationships">
        <Relationship Id="rId1" Type="{RELATIONSHIP_TYPE.OFFICE_DOCUMENT}"
            Target="word/document.xml"/></Relationships>""",
    "word/_rels/document.xml.rels": f"""<Relationships xmlns="{_SCHEMAS}/relationships">
        <Relationship Id="rId1" Type="{RELATIONSHIP_TYPE.STYLES}" Target="styles.xml"/>
        <Relationship Id="rId2" Type="{RELATIONSHIP_TYPE.SETTINGS}" Target="settings.xml"/>
        </Relationships>""",
    "word/document.xml": f"""<w:document {nsdecls("w", "r", "wp")}><w:body/></w:document>""",
    "word/settings.xml": f"""<w:settings {nsdecls("w")}><w:compat>
        <w:compatSetting w:name="compatibilityMode" w:val="15"
            w:uri="http://schemas.microsoft.com/office/word"/></w:compat></w:settings>""",
    "word/styles.xml": f"""<w:styles {nsdecls("w")}><w:docDefaults>
        <w:rPrDefault><w:rPr><w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/>
            <w:sz w:val="19"/></w:rPr></w:rPrDefault>
        <w:pPrDefault><w:pPr><w:spacing w:after="60"/></w:pPr></w:pPrDefault></w:docDefaults>
        <w:style w:type="paragraph" w:default="1" w:styleId="Normal">
            <w:name w:val="Normal"/><w:qFormat/></w:style></w:styles>""",
}


@dataclass(frozen=True)
class Form:
    document: Document
    place: Any
    """The element before which the conclusion goes."""
    section: Section
    """The one that holds that place."""
    needs_new_page: bool

    @property
    def has_own_footer(self) -> bool:
        """Or page numbers in its header. Word also saves footers that are empty."""
        parts = [r.target_part for r in self.document.part.rels.values() if not r.is_external]
        footers = (part.element for part in parts if isinstance(part, FooterPart))
        headers = (part.element for part in parts if isinstance(part, HeaderPart))
        fields = (f for h in headers for f in h.xpath(".//w:instrText/text() | .//@w:instr"))
        has_text = any(not is_empty(block) for footer in footers for block in footer)
        return has_text or any("PAGE" in field.upper().split() for field in fields)

    @property
    def text_width(self) -> int:
        """In twentieths of a point, as Word measures."""
        page = self.section
        taken = (page.left_margin, page.right_margin, page.gutter)
        width = ((page.page_width or 0) - sum(each or 0 for each in taken)) // 635
        for columns in page._sectPr.findall(qn("w:cols")):
            if own := [int(each.get(qn("w:w"), width)) for each in columns]:
                return min(own)
            number = max(int(columns.get(qn("w:num"), 1)), 1)
            if number > 1:
                return (width - (number - 1) * int(columns.get(qn("w:space"), 720))) // number
        return width


def read_template(path: Path) -> bytes:
    """Raises `UsageError` unless a conclusion can go into it."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise UsageError(
            message(
                "word-template-unread",
                "cannot read the template {file}: {cause}",
                file=path,
                cause=system_message(error),
            )
        ) from None
    try:
        form = opened(data)
        is_usable = form.text_width > 0 and form.document.styles is not None
    except UsageError:
        raise
    except Exception:  # zipfile, lxml and python-docx each have many kinds
        is_usable = False
    if not is_usable:
        raise UsageError(
            message(
                "word-template-damaged",
                "the template {file} is damaged, has a password or macros, or is not a Word "
                "file: open it in Word, and save it as a Word Document (.docx)",
                file=path,
            )
        )
    return data


def opened(template: bytes | None) -> Form:
    """The template's own text stays. Without a placeholder, the conclusion follows it."""
    parts = {name: xml.encode() for name, xml in _BLANK.items()}
    document = docx.Document(_zipped(parts if template is None else _parts(template)))
    body = document.element.body
    last_section = body.get_or_add_sectPr()
    if (place := _marked_place(document)) is not None:
        needs_new_page = _cleared(place)
    else:
        place = last_section
        while (last := place.getprevious()) is not None and is_empty(last):
            body.remove(last)
        has_text = body.xpath("w:tbl | .//w:t[not(ancestor::w:txbxContent)] | .//wp:inline")
        needs_new_page = bool(has_text) and not _ends_page(last)
    own = place.xpath("self::w:sectPr | w:pPr/w:sectPr | following::w:sectPr")[0]
    section = Section(own, document.part)
    for name, length in _PAGE.items():
        if getattr(section, name) is None:
            setattr(section, name, length)
    return Form(document, place, section, needs_new_page)


def is_empty(element: Any) -> bool:
    return element.tag == qn("w:p") and not element.xpath(_CONTENT)


def _ends_page(element: Any) -> bool:
    breaks = "w:pPr/w:sectPr | .//w:br[@w:type='page'][not(following::w:t)]"
    return element.tag == qn("w:p") and bool(element.xpath(breaks))


def _marked_place(document: Document) -> Any:
    """The placeholder's paragraph. Word may have split its text into runs."""
    body = document.element.body
    related = (r.target_part for r in document.part.rels.values() if not r.is_external)
    roots = [body, *(part.element for part in related if hasattr(part, "element"))]
    paragraphs = (paragraph for root in roots for paragraph in root.iter(qn("w:p")))
    marked = [each for each in paragraphs if _PLACEHOLDER.search(_text(each))]
    if not marked:
        return None
    place = marked[0]
    is_alone = _PLACEHOLDER.fullmatch(_text(place).strip())
    if len(marked) > 1 or place.getparent() is not body or not is_alone:
        raise UsageError(
            message(
                "word-template-placeholder",
                "in the template, {placeholder} must stand once, in a paragraph of its own, and "
                "not in a table, a text box, a header or a footer",
                placeholder=PLACEHOLDER,
            )
        )
    return place


def _cleared(place: Any) -> bool:
    """Take the placeholder out, with a page break before it. Returns whether there was one."""
    inside = list(place.iter())
    texts = _texts(place)
    breaks = place.xpath("w:r/w:br[@w:type='page']")
    before = [each for each in breaks if inside.index(each) < inside.index(texts[0])]
    starts_page = bool(before) or ParagraphFormat(place).page_break_before
    for each in (*texts, *before, *place.xpath("w:pPr/w:pageBreakBefore")):
        each.getparent().remove(each)
    return bool(starts_page)


def _texts(paragraph: Any) -> list[Any]:
    """Its own, and not those of a text box that is anchored in it."""
    return [t for t in paragraph.iter(qn("w:t")) if next(t.iterancestors(qn("w:p"))) is paragraph]


def _text(paragraph: Any) -> str:
    return "".join(each.text or "" for each in _texts(paragraph))


def _parts(template: bytes) -> dict[str, bytes]:
    """A .dotx differs from a .docx only in its content type, which python-docx refuses."""
    with zipfile.ZipFile(io.BytesIO(template)) as package:
        if sum(each.file_size for each in package.infolist()) > MAX_FILE_BYTES:
            raise ValueError("too large")
        parts = {name: package.read(name) for name in package.namelist()}
    return parts | {_TYPES: parts[_TYPES].replace(_OF_TEMPLATE, _OF_DOCUMENT)}


def _zipped(parts: dict[str, bytes]) -> io.BytesIO:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as package:
        for name, data in parts.items():
            package.writestr(name, data)
    return file
