"""The conclusion as a Word file. Word itself is not run: LibreOffice Writer lays the pages out."""

import io
import posixpath
import re
import subprocess
import sys
from dataclasses import replace
from functools import cache

import docx
import pytest
from docx.enum.section import WD_SECTION
from docx.enum.text import WD_BREAK
from docx.shared import Mm
from lxml import etree, html
from PIL import Image

from support import stories
from support.books import changed
from support.codes import raises_code
from support.word import FOOTER, HEADER, edited, firm, parts, printed
from weldlife.messages import worded
from weldlife_cli.main import main
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.calculation_sheet import document as content
from weldlife_workbooks.calculation_sheet.html import as_html
from weldlife_workbooks.calculation_sheet.page import conclusion
from weldlife_workbooks.calculation_sheet.word import pictures
from weldlife_workbooks.calculation_sheet.word.form import read_template
from weldlife_workbooks.calculation_sheet.word.writing import as_word
from weldlife_workbooks.results import Chart, Trace
from weldlife_workbooks.state.jobs import UsageError

W = {"w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main"}
CHART = Chart("", "Рост", "Годы", "Q", [Trace("балка", "line", [0, 37], [0.01, 0.08])])
SMALL = content.Document(
    "ru",
    "Заключение",
    "Кран 7",
    "weldlife",
    [content.KeyValues([("Объект", "Кран 7")]), content.Bullets(["первое"]), content.PageBreak()],
    [
        content.Chapter(
            "one",
            "1. Расчёт",
            [
                content.Heading("Нагрузка"),
                content.Grid([content.Cell("Узел")] * 9, [[content.Cell("длинное" * 9)] * 9]),
                content.Figure(CHART),
                content.Figure(CHART),
            ],
        )
    ],
)


def twenty_joints():
    head, *rows = stories.CRANE_JOINTS
    joints = [
        [f"{row[0]} {n // 2 + 1}", f"{row[1]} {n + 1}", *row[2:5], row[5] - n, *row[6:]]
        for row in rows
        for n in range(10)
    ]
    return stories.crane([head, *joints])


@cache
def story(book, language):
    return conclusion("book.xlsx", book(), Settings(as_of=stories.DAY, language=language))[0]


def opened(data):
    return docx.Document(io.BytesIO(data))


def find(data, path, part="word/document.xml"):
    return etree.fromstring(parts(data)[part]).xpath(path, namespaces=W)


def lines(data):
    texts = ("".join(p.xpath(".//w:t/text()", namespaces=W)) for p in find(data, "//w:p"))
    return [text for text in texts if text]


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("book", [stories.crane, stories.bridge])
def test_both_formats_have_the_same_texts_in_the_same_order(book, language):
    page = html.fromstring(as_html(story(book, language)).decode()).body
    charts = len(page.xpath("//svg"))
    for each in page.xpath("//svg | //style"):
        each.drop_tree()
    data = as_word(story(book, language))
    assert "".join("".join(lines(data)).split()) == "".join(page.text_content().split())
    assert len(opened(data).inline_shapes) == charts > 0


@pytest.mark.parametrize("template", [None, firm("Титул", "{{conclusion}}")], ids=["own", "firm"])
def test_the_package_refers_only_to_what_it_has(template):
    data = as_word(story(stories.bridge, "ru"), template)
    found = parts(data)
    trees = {n: etree.fromstring(xml) for n, xml in found.items() if n.endswith((".xml", ".rels"))}
    types = trees["[Content_Types].xml"]
    for name in found:
        assert f"/{name}" in types.xpath("*/@PartName") or name.rpartition(".")[2] in types.xpath(
            "*/@Extension"
        )
        for target in trees[name].xpath("*/@Target") if name.endswith(".rels") else ():
            folder = posixpath.dirname(posixpath.dirname(name))
            assert posixpath.normpath(posixpath.join("/", folder, target))[1:] in found
    used = find(data, "//@*[contains(namespace-uri(), 'relationships')]")
    assert used and set(used) <= set(trees["word/_rels/document.xml.rels"].xpath("*/@Id"))
    styles = find(data, "//w:style/@w:styleId", "word/styles.xml")
    assert len(styles) == len(set(styles))
    assert set(find(data, "//w:pStyle/@w:val | //w:tblStyle/@w:val")) <= set(styles)
    ids = find(data, "//*[local-name() = 'docPr']/@id")
    assert len(ids) == len(set(ids))
    # Word refuses a cell that does not end with a paragraph, and joins two tables that touch.
    assert not find(data, "//w:tc[not(*[last()][self::w:p])]")
    assert not find(data, "//w:tbl[not(w:tr) or not(following-sibling::*[1][self::w:p])]")
    assert find(data, "/*/w:body/*[last()][self::w:sectPr]")


def test_it_has_real_headings_tables_lists_and_page_numbers():
    data = as_word(SMALL)
    document = opened(data)
    styles = {each.text: each.style.name for each in document.paragraphs}
    named = [styles[text] for text in ("Заключение", "1. Расчёт", "Нагрузка")]
    assert named == ["Title", "Heading 1", "Heading 2"]
    assert find(data, "//w:p[w:pPr/w:pageBreakBefore]//w:t/text()") == ["1. Расчёт"]
    assert find(data, "//w:p[w:pPr/w:numPr]//w:t/text()") == ["первое"]
    assert find(data, "//w:tr[w:trPr/w:tblHeader]//w:t/text()") == ["Узел"] * 9
    assert not find(data, "//w:tr[not(w:trPr/w:cantSplit)]")
    page = document.sections[0]
    assert (round(page.page_width.mm), round(page.page_height.mm)) == (210, 297)
    assert find(data, "//@w:instr", "word/footer1.xml") == ["PAGE", "NUMPAGES"]
    assert find(data, "//w:docDefaults//w:lang/@w:val", "word/styles.xml") == ["ru-RU"]
    described = find(data, "//*[local-name() = 'docPr']/@descr")
    assert len(described) == 2 and all("Рост" in text and "балка" in text for text in described)


def test_a_users_text_stays_text():
    name = '<w:br/>&amp; {x} {{conclusion}} "=1+1"'
    book = stories.crane(changed(stories.CRANE_JOINTS, A2=name, A3=name))
    document = conclusion("a\x07\ud800.xlsx", book, Settings(as_of=stories.DAY))[0]
    odd = "a\x00\x0b\uffff\ud800b"
    figure = content.Figure(replace(CHART, title=odd, y_label=odd + name))
    document = replace(document, structure=odd * 99, page_one=[*document.page_one, figure])
    text = "\n".join(lines(as_word(document)))
    assert name in text and "a\ufffd\ufffd.xlsx" in text and "a\ufffd\ufffd\ufffd\ufffdb" in text


def test_a_picture_has_each_mark_at_its_value():
    traces = [
        Trace("a", "line", [0, 9], [2, 2]),
        Trace("b", "dashes", [0, 9], [6, 6]),
        Trace("c", "dots", [3], [9]),
        Trace("d", "rings", [7], [4]),
    ]
    image = Image.open(io.BytesIO(pictures.png(Chart("", "", "x", "y", traces, band=(0, 1)), "en")))

    def at(x, y):
        """Both axes run from 0 to 10, in a frame of 314 × 190 on a picture 380 wide."""
        return image.getpixel([round(v * image.width / 380) for v in (52 + 31.4 * x, 200 - 19 * y)])

    assert (at(5, 2), at(3, 9)) == ((0x1F, 0x5F, 0xA8), (0, 0x9E, 0x73))
    assert at(7, 4) == at(5, 7) == (255, 255, 255) != at(5, 3)
    dashes = [at(x / 100, 6) == (0xD5, 0x5E, 0) for x in range(900)]
    assert sum(dashes) / 900 == pytest.approx(5 / 8, abs=0.08)


def test_cyrillic_letters_are_not_one_box():
    drawn = {pictures.png(replace(CHART, y_label=letter), "ru") for letter in "ЖЯσΔ\uf8f0"}
    assert len(drawn) == 5


@pytest.mark.parametrize("kind", ["document", "template"])
def test_a_template_keeps_its_styles_page_header_and_footer(kind, tmp_path):
    template = edited(firm(), "[Content_Types].xml", "document.main", f"{kind}.main")
    (tmp_path / "firm").write_bytes(template)
    data = as_word(SMALL, read_template(tmp_path / "firm"))
    document = opened(data)
    [page] = document.sections
    assert [p.text for p in (*page.header.paragraphs, *page.footer.paragraphs)] == [HEADER, FOOTER]
    for own in find(template, "//w:style", "word/styles.xml"):
        kept = f"//w:style[@w:styleId = '{own.xpath('@w:styleId', namespaces=W)[0]}']"
        [same] = find(data, kept, "word/styles.xml")
        assert [(e.tag, dict(e.attrib)) for e in same.iter()] == [
            (e.tag, dict(e.attrib)) for e in own.iter()
        ]
    assert find(data, "//w:p[w:pPr/w:pStyle/@w:val = '1']//w:t/text()") == ["1. Расчёт"]
    assert document.styles["Heading 2"].base_style.style_id == "a"
    for table in document.tables:
        assert sum(column.width.mm for column in table.columns) == pytest.approx(165, abs=0.5)
    assert not document.paragraphs[0].paragraph_format.page_break_before


def test_a_translated_and_numbered_heading_style_is_used_without_a_second_number():
    def number(document):
        document.styles["Heading 1"].element.pPr.get_or_add_numPr().get_or_add_numId().val = 5

    template = edited(firm(change=number), "word/styles.xml", "heading 1", "Заголовок 1")
    data = as_word(SMALL, template)
    assert find(data, "//w:pPr[w:pStyle/@w:val = '1']/w:numPr/w:numId/@w:val") == ["0"]


def test_an_empty_footer_gets_page_numbers():
    data = as_word(SMALL, edited(firm(), "word/footer1.xml", FOOTER, ""))
    assert find(data, "//@w:instr", "word/footer1.xml") == ["PAGE", "NUMPAGES"]


def with_break(document):
    document.add_page_break()


def with_break_before_the_mark(document):
    run = document.add_paragraph().add_run()
    run.add_break(WD_BREAK.PAGE)
    run.add_text("{{conclusion}}")


@pytest.mark.parametrize(
    ("template", "after", "breaks"),
    [
        (firm("Титул", "", ""), [], 1),
        (firm("Титул", change=with_break), [], 1),
        (firm("Титул", change=with_break_before_the_mark), [], 1),
        (firm("Титул", ("{{con", "clusion}", "}"), "М. П."), ["М. П."], 0),
        (firm("Титул", "{{ Заключение }}"), [], 0),
    ],
    ids=["no mark", "own break", "break at the mark", "split mark", "Russian mark"],
)
def test_the_text_of_a_template_stays(template, after, breaks):
    data = as_word(SMALL, template)
    assert lines(data) == ["Титул", *lines(as_word(SMALL)), *after]
    own = "//w:br[@w:type = 'page'] | //w:p[.//w:t = 'Заключение']/w:pPr/w:pageBreakBefore"
    assert len(find(data, own)) == breaks


def test_tables_fit_the_section_that_holds_the_mark():
    def landscape_after(document):
        document.add_section(WD_SECTION.NEW_PAGE).page_width = Mm(297)

    document = opened(as_word(SMALL, firm("{{conclusion}}", change=landscape_after)))
    assert [round(page.page_width.mm) for page in document.sections] == [210, 297]
    assert sum(c.width.mm for c in document.tables[0].columns) == pytest.approx(165, abs=0.5)


def in_a_cell(document):
    document.add_table(1, 1).cell(0, 0).text = "{{conclusion}}"


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (None, "unread"),
        (b"", "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (stories.crane(), "damaged"),
        (firm()[:-900], "damaged"),
        (edited(firm(), "word/document.xml", "</w:body>", ""), "damaged"),
        (edited(firm(), "word/styles.xml", "</w:styles>", ""), "damaged"),
        (firm("see {{conclusion}} below"), "placeholder"),
        (firm("{{conclusion}}", "{{conclusion}}"), "placeholder"),
        (firm(change=in_a_cell), "placeholder"),
        (edited(firm(), "word/header1.xml", HEADER, "{{conclusion}}"), "placeholder"),
    ],
    ids=lambda value: value if isinstance(value, str) else "file",
)
def test_a_template_that_cannot_be_used_is_refused(data, code, tmp_path):
    if data is not None:
        (tmp_path / "firm.docx").write_bytes(data)
    with raises_code(UsageError, f"word-template-{code}"):
        read_template(tmp_path / "firm.docx")


def test_the_command_replaces_neither_template_nor_workbook(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {"a.xlsx": stories.crane(), "a calculation sheet.docx": firm("Титул")}
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    template = ["--template", "a calculation sheet.docx"]
    assert main(["report", "a.xlsx", *template, "--out", str(tmp_path / template[1])]) == 2
    assert main(["report", ".", *template, "--out", "."]) == 2
    assert main(["report", "a.xlsx", *template]) == 0
    assert lines((tmp_path / "a calculation sheet (2).docx").read_bytes())[0] == "Титул"
    assert {name: (tmp_path / name).read_bytes() for name in files} == files


def test_html_does_not_load_the_library(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(stories.crane())
    code = "import sys, weldlife_cli.main as m; sys.exit(m.main() or 'docx' in sys.modules)"
    assert (
        subprocess.run([sys.executable, "-c", code, "report", tmp_path / "a.xlsx"]).returncode == 0
    )


@pytest.mark.slow
def test_a_crane_of_twenty_joints_takes_at_most_six_pages(tmp_path):
    documents = {tmp_path / f"{code}.docx": story(twenty_joints, code) for code in ("en", "ru")}
    for file, document in documents.items():
        file.write_bytes(as_word(document))
    for document, pages in zip(documents.values(), printed(list(documents)), strict=True):
        [signatures] = (b for b in document.page_one if isinstance(b, content.Signatures))
        assert worded(signatures.roles[-1], document.language) in pages[0]
        assert pages[1].startswith(worded(document.chapters[0].title, document.language))
        assert re.search(rf"\b1 ?/ ?{len(pages)}$", pages[0])
        assert len(pages) <= 6
