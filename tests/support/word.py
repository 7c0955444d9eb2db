"""A firm's template as Russian Word saves it, and the pages that LibreOffice makes of a file."""

import io
import shutil
import subprocess
import zipfile

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Mm, Pt

from support.data import need
from weldlife_addin.libreoffice import install

HEADER, FOOTER = "ООО «Мостовая лаборатория»", "Форма 7, редакция 3"


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        return {name: package.read(name) for name in package.namelist()}


def edited(data, name, old, new):
    found, file = parts(data), io.BytesIO()
    assert old.encode() in found[name]
    found[name] = found[name].replace(old.encode(), new.encode())
    with zipfile.ZipFile(file, "w") as package:
        for each, content in found.items():
            package.writestr(each, content)
    return file.getvalue()


def firm(*paragraphs, change=None):
    """Its styles have the ids `a` and `1`, and it has no others. A tuple is a paragraph's runs."""
    document = docx.Document()
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin, page.right_margin = Mm(30), Mm(15)
    page.top_margin = page.bottom_margin = Mm(20)
    for part, text in ((page.header, HEADER), (page.footer, FOOTER)):
        part.paragraphs[0].text, part.paragraphs[0].style = text, None
    normal, heading = document.styles["Normal"], document.styles["Heading 1"]
    for style in list(document.styles):
        if style.name not in (normal.name, heading.name):
            style.delete()
    normal.style_id, heading.style_id = "a", "1"
    heading.base_style = heading.next_paragraph_style = normal
    normal.font.name, normal.font.size = "Times New Roman", Pt(12)
    normal.paragraph_format.first_line_indent = Mm(12.5)
    normal.paragraph_format.space_after = 0
    normal.paragraph_format.alignment = WD_ALIGN_PARAGRAPH.JUSTIFY
    for runs in paragraphs:
        paragraph = document.add_paragraph()
        for text in [runs] if isinstance(runs, str) else runs:
            paragraph.add_run(text)
    if change:
        change(document)
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


def printed(files):
    """The texts of each file's pages. Its PDF is left beside it."""
    need(install.is_available() and shutil.which("pdftotext"), "LibreOffice and pdftotext")
    folder = files[0].parent
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [install.find("soffice"), profile, "--headless", "--convert-to", "pdf", *files]
    subprocess.run(command, cwd=folder, capture_output=True, timeout=600)
    pdfs = [file.with_suffix(".pdf") for file in files]
    need(any(pdf.exists() for pdf in pdfs), "LibreOffice Writer")
    texts = (subprocess.check_output(["pdftotext", "-layout", pdf, "-"]) for pdf in pdfs)
    return [[" ".join(page.split()) for page in t.decode().split("\f")[:-1]] for t in texts]
