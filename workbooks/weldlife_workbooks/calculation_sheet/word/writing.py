"""Draw the blocks of a conclusion in a Word file."""

import io
from collections.abc import Sequence
from datetime import UTC, datetime
from functools import cached_property
from itertools import groupby
from typing import assert_never

from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.shared import Twips
from docx.table import Table
from docx.text.paragraph import Paragraph

from weldlife.messages import joined, message
from weldlife_workbooks.calculation_sheet import document as content
from weldlife_workbooks.calculation_sheet.word import bullets, pictures, styles, widths
from weldlife_workbooks.calculation_sheet.word.form import is_empty, opened
from weldlife_workbooks.calculation_sheet.word.sheet import Sheet, element, shade
from weldlife_workbooks.report.rendering import clipped
from weldlife_workbooks.results import Chart

_HEADER_FILL = "EEF1F6"
_VERDICT_FILLS = {"ok": "D1F0D9", "exceeds": "FDE3E3", "incomplete": "FFF4D1"}
_SIGNATURE_HEIGHT, _WIDEST_PICTURE = 420, 4500
"""In twentieths of a point."""
_LONGEST_PROPERTY = 255
_SHORT_TABLE = 4
"""So many rows stay on one page."""


def as_word(document: content.Document, template: bytes | None = None) -> bytes:
    """`template` is what `form.read_template` gives."""
    form = opened(template)
    sheet = _Blocks(form, document.language)
    sheet.write(sheet.paragraph(styles.TITLE), document.title)
    for are_figures, blocks in groupby(document.blocks(), lambda b: isinstance(b, content.Figure)):
        together = list(blocks)
        for group in [together] if are_figures else ([block] for block in together):
            sheet.draw(group)
    sheet.paragraph(styles.GAP)
    if is_empty(form.place):
        form.place.getparent().remove(form.place)
    if not form.has_own_footer:
        sheet.footer(document.footer)
    if template is None:
        defaults = form.document.styles.element.xpath("w:docDefaults/w:rPrDefault/w:rPr")[0]
        defaults.append(element("lang", val=sheet.locale))
    about = form.document.core_properties
    title = sheet.worded(joined([document.title, document.structure], ": "))
    about.title, about.language = clipped(title, _LONGEST_PROPERTY), sheet.locale
    about.last_modified_by, about.modified = "weldlife", datetime.now(UTC)
    file = io.BytesIO()
    form.document.save(file)
    return file.getvalue()


class _Blocks(Sheet):
    def draw(self, blocks: Sequence[content.Block]) -> None:
        """One block, or figures that follow each other."""
        match block := blocks[0]:
            case content.Heading():
                self.write(self.paragraph(styles.HEADINGS[block.level - 1]), block.text)
            case content.Paragraph():
                self._text(block)
            case content.VerdictBox():
                self._verdict(block)
            case content.KeyValues():
                self._key_values(block.rows)
            case content.Grid():
                self._grid(block)
            case content.Steps():
                self._steps(block.steps)
            case content.Bullets():
                self._bullets(block.items)
            case content.Figure():
                self._figures([each.chart for each in blocks if isinstance(each, content.Figure)])
            case content.Signatures():
                self._signatures(block)
            case content.PageBreak():
                self.starts_page = True
            case _:
                assert_never(block)

    def footer(self, text: str) -> None:
        paragraph = self.styled(self._footer_paragraph(), styles.FOOTER)
        stops = paragraph.paragraph_format.tab_stops
        for inherited in self.styles.tab_stops(styles.FOOTER):
            if inherited != self.width:
                stops.add_tab_stop(Twips(inherited), WD_TAB_ALIGNMENT.CLEAR)
        stops.add_tab_stop(Twips(self.width), WD_TAB_ALIGNMENT.RIGHT)
        self.write(paragraph, text)
        for before, field in (("\t", "PAGE"), (" / ", "NUMPAGES")):
            self.write(paragraph, before)
            paragraph._p.append(element("fldSimple", element("r"), instr=field))

    def _footer_paragraph(self) -> Paragraph:
        footer = self.form.section.footer
        return footer.paragraphs[0] if footer.paragraphs else footer.add_paragraph()

    def _text(self, block: content.Paragraph) -> None:
        if block.role == "remark":
            self.keep_with_last()
        paragraph = self.paragraph(styles.SMALL if block.role == "small" else styles.TEXT)
        paragraph.paragraph_format.keep_with_next = block.role == "lead" or None
        self.write(paragraph, block.text, italic=block.role == "remark")

    def _verdict(self, block: content.VerdictBox) -> None:
        [cell] = self.row(self.table([self.width]), styles.VERDICT)
        shade(cell, _VERDICT_FILLS.get(block.keyword, _HEADER_FILL))
        for n, line in enumerate(block.lines):
            own = self.styled(cell.add_paragraph(), styles.VERDICT) if n else cell.paragraphs[0]
            self.write(own, line, bold=not n)

    def _key_values(self, rows: Sequence[tuple[str, str]]) -> None:
        if not rows:
            return
        table = self.table(widths.scaled((1, 3), self.width))
        for label, text in rows:
            first, second = self.row(table)
            shade(first, _HEADER_FILL)
            self.write(first.paragraphs[0], label, bold=True)
            self.write(second.paragraphs[0], text)

    def _grid(self, grid: content.Grid) -> None:
        columns = zip(grid.header, *grid.rows, strict=True)
        texts = [[self.worded(cell.text) for cell in column] for column in columns]
        table = self.table(widths.fitted(texts, self.width))
        self._cells(table, grid.header, is_header=True)
        for n, row in enumerate(grid.rows, 1):
            self._cells(table, row)
            if n < len(grid.rows) and (len(grid.rows) <= _SHORT_TABLE or n == len(grid.rows) - 1):
                self.keep_with_last()

    def _cells(self, table: Table, row: Sequence[content.Cell], is_header: bool = False) -> None:
        for cell, given in zip(self.row(table, is_header=is_header), row, strict=True):
            colour, fill = given.colours or ("", _HEADER_FILL if is_header else "")
            self.write(cell.paragraphs[0], given.text, bold=is_header, colour=colour)
            if given.kind == "number":
                cell.paragraphs[0].alignment = WD_ALIGN_PARAGRAPH.RIGHT
            if fill:
                shade(cell, fill)

    def _steps(self, steps: Sequence[content.Step]) -> None:
        if not steps:
            return
        table = self.table(widths.scaled((2, 3), self.width))
        for step in steps:
            what, working = (cell.paragraphs[0] for cell in self.row(table))
            self.write(what, step.what)
            terms = (step.symbol, step.formula, step.numbers, step.value)
            for n, term in ((n, term) for n, term in enumerate(terms) if term):
                if working.runs:
                    self.write(working, " = ")
                self.write(working, term, bold=n in (0, len(terms) - 1))
            if step.unit:
                self.write(working, "\u00a0")
                self.write(working, step.unit)

    @cached_property
    def _list(self) -> int:
        return bullets.new_list(self.form.document)

    def _bullets(self, items: Sequence[str]) -> None:
        for item in items:
            paragraph = self.paragraph(styles.BULLET)
            numbering = paragraph._p.get_or_add_pPr().get_or_add_numPr()
            numbering.get_or_add_ilvl().val, numbering.get_or_add_numId().val = 0, self._list
            self.write(paragraph, item)

    def _figures(self, charts: Sequence[Chart]) -> None:
        abreast = min(len(charts), 2)
        table = self.table(widths.scaled([1] * abreast, self.width), styles.LAYOUT)
        width = min(self.width // abreast - 2 * styles.CELL_MARGIN, _WIDEST_PICTURE)
        for start in range(0, len(charts), abreast):
            cells = self.row(table, styles.CAPTION)
            for cell, chart in zip(cells, charts[start : start + abreast], strict=False):
                self.write(cell.paragraphs[0], chart.title)
                self._picture(self.styled(cell.add_paragraph(), styles.TABLE_TEXT), chart, width)

    def _picture(self, paragraph: Paragraph, chart: Chart, width: int) -> None:
        file = io.BytesIO(pictures.png(chart, self.language))
        picture = paragraph.add_run().add_picture(file, Twips(width))
        described = message(
            "word-chart-alt",
            'Chart "{title}". Horizontal axis: {x}. Vertical axis: {y}. It shows: {traces}.',
            title=chart.title,
            x=chart.x_label,
            y=chart.y_label,
            traces=joined([trace.label for trace in chart.traces if trace.x]),
        )
        picture._inline.docPr.set("descr", self.worded(described))
        for side in "TBLR":  # LibreOffice would add margins, and cut the picture off
            picture._inline.set(f"dist{side}", "0")

    def _signatures(self, block: content.Signatures) -> None:
        if not self.follows_table():
            self.paragraph(styles.GAP)
        shares = [2 if n == 1 else 1 for n in range(len(block.header))]
        table = self.table(widths.scaled(shares, self.width))
        self._cells(table, [content.Cell(text) for text in block.header], is_header=True)
        for n, role in enumerate(block.roles, 1):
            cells = self.row(table, stays_with_next=n < len(block.roles), height=_SIGNATURE_HEIGHT)
            self.write(cells[0].paragraphs[0], role, bold=True)
