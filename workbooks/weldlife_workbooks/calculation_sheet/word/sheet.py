"""Paragraphs and tables, added one after another at a form's place."""

from collections.abc import Sequence
from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import RGBColor, Twips
from docx.table import Table, _Cell
from docx.text.paragraph import Paragraph

from weldlife.messages import worded
from weldlife_workbooks.calculation_sheet.word import styles
from weldlife_workbooks.calculation_sheet.word.characters import printable
from weldlife_workbooks.calculation_sheet.word.form import Form
from weldlife_workbooks.calculation_sheet.word.styles import Style, Styles

_REGIONS = {"en": "en-GB", "ru": "ru-RU"}


def element(name: str, *children: Any, **attributes: object) -> Any:
    made = OxmlElement(f"w:{name}", {qn(f"w:{k}"): str(v) for k, v in attributes.items()})
    made.extend(children)
    return made


def shade(cell: _Cell, fill: str) -> None:
    cell._tc.get_or_add_tcPr().append(element("shd", val="clear", color="auto", fill=fill))


class Sheet:
    def __init__(self, form: Form, language: str) -> None:
        self.form, self.language = form, language
        self.locale = _REGIONS.get(language, language)
        self.styles = Styles(form.document)
        self.width = form.text_width
        self.starts_page = form.needs_new_page
        """Whether the next block does. A paragraph that only holds a break can cost a page."""

    def worded(self, text: str) -> str:
        return printable(worded(text, self.language))

    def paragraph(self, style: Style) -> Paragraph:
        if (
            style in (styles.TEXT, styles.SMALL, styles.BULLET)
            and self.follows_table()
            and not self.starts_page
        ):
            self.form.place.addprevious(self._gap())
        paragraph = self.styled(Paragraph(element("p"), self.form.document), style)
        self.form.place.addprevious(paragraph._p)
        if self.starts_page:
            paragraph.paragraph_format.page_break_before, self.starts_page = True, False
        return paragraph

    def styled(self, paragraph: Paragraph, style: Style) -> Paragraph:
        paragraph._p.style = self.styles.id_of(style)
        if self.styles.is_numbered(style):  # the text has numbers of its own, and refers to them
            paragraph._p.get_or_add_pPr().get_or_add_numPr().get_or_add_numId().val = 0
        return paragraph

    def write(
        self,
        paragraph: Paragraph,
        text: str,
        bold: bool = False,
        italic: bool = False,
        colour: str = "",
    ) -> None:
        run = paragraph.add_run(self.worded(text))
        run.bold, run.italic = bold or None, italic or None
        if colour:
            run.font.color.rgb = RGBColor.from_string(colour)
        run._r.get_or_add_rPr().append(element("lang", val=self.locale))

    def table(self, widths: Sequence[int], style: Style = styles.TABLE) -> Table:
        if self.starts_page or self.follows_table():  # Word joins two tables that touch
            self.paragraph(styles.GAP)
        properties = element(
            "tblPr",
            element("tblStyle", val=self.styles.id_of(style)),
            element("tblW", w=sum(widths), type="dxa"),
            element("jc", val="center"),
            element("tblLayout", type="fixed"),
        )
        grid = element("tblGrid", *(element("gridCol", w=width) for width in widths))
        table = Table(element("tbl", properties, grid), self.form.document)
        self.form.place.addprevious(table._tbl)
        return table

    def row(
        self,
        table: Table,
        style: Style = styles.TABLE_TEXT,
        is_header: bool = False,
        stays_with_next: bool = False,
        height: int = 0,
    ) -> list[_Cell]:
        row = table.add_row()
        properties = row._tr.get_or_add_trPr()
        properties.append(element("cantSplit"))
        if height:
            row.height = Twips(height)
        if is_header:
            properties.append(element("tblHeader"))
        cells = [_Cell(each, table) for each in row._tr.tc_lst]
        for cell in cells:
            paragraph = self.styled(cell.paragraphs[0], style)
            paragraph.paragraph_format.keep_with_next = is_header or stays_with_next or None
        return cells

    def keep_with_last(self) -> None:
        """The next block stays on the page of the last paragraph, or of a table's last row."""
        last = self.form.place.getprevious()
        for each in [] if last is None else last.xpath("self::w:p | w:tr[last()]/w:tc/w:p"):
            each.get_or_add_pPr().keepNext_val = True

    def _gap(self) -> Any:
        """It keeps a table with the next paragraph, if that table asks for it."""
        gap = self.styled(Paragraph(element("p"), self.form.document), styles.GAP)
        gap.paragraph_format.keep_with_next = True
        return gap._p

    def follows_table(self) -> bool:
        last = self.form.place.getprevious()
        return last is not None and last.tag == qn("w:tbl")
