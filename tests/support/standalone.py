"""Fill a template with rows, and compute it in spreadsheets that have no add-in."""

import shutil
import subprocess

from support.books import opened, saved
from support.data import need
from support.libreoffice import ALWAYS_RECALCULATE
from support.templates import header_row
from weldlife_addin.libreoffice import install
from weldlife_workbooks.files import xlsx
from weldlife_workbooks.files.package import Package
from weldlife_workbooks.files.workbook import Workbook
from weldlife_workbooks.formulas.refresh import Refresh
from weldlife_workbooks.templates.common import EXAMPLE_DAY
from weldlife_workbooks.templates.declaration import LANGUAGES
from weldlife_workbooks.templates.layout import places


def filled(data, template, rows, *more, edit=None):
    """`rows` and each of `more` are a table's rows, as dictionaries by key. No value is stored."""
    book = opened(data, formulas=True)
    listings = (template.listing, *template.more)
    for sheet, listing, table in zip(book, listings, (rows, *more), strict=False):
        columns = places(listing).inputs
        for number, row in enumerate(table, header_row(sheet) + 1):
            for key, value in row.items():
                sheet.cell(number, columns[key]).value = value
    if edit:
        edit(book)
    return saved(book)


def results(book, template, count):
    """The computed cells of the first rows, by key."""
    sheet, columns = book.worksheets[0], places(template.listing)
    first = template.listing.example.kind.by_key[template.listing.inputs[0].key]
    titles = [first.title(language) for language in LANGUAGES]
    top = next(cell.row for cell in sheet["A"] if cell.value in titles) + 1
    return [
        {key: sheet.cell(row, at).value for key, at in (columns.working | columns.on_show).items()}
        for row in range(top, top + count)
    ]


def in_formualizer(data, _, day=EXAMPLE_DAY):
    book = Workbook(Package.unzip(data))
    Refresh(book, xlsx.read_sheets(book, book.worksheets), set(), day).store_all()
    return book.package.as_bytes()


def in_libreoffice(data, folder):
    need(install.is_available(), "LibreOffice")
    profile = folder / "profile" / "user"
    profile.mkdir(parents=True, exist_ok=True)
    (profile / "registrymodifications.xcu").write_text(ALWAYS_RECALCULATE)
    (folder / "book.xlsx").write_bytes(data)
    own_profile = f"-env:UserInstallation={profile.parent.as_uri()}"
    command = [install.find("soffice"), own_profile, "--headless", "--convert-to", "xlsx"]
    _run([*command, "--outdir", "out", "book.xlsx"], folder)
    return (folder / "out" / "book.xlsx").read_bytes()


def in_gnumeric(data, folder):
    need(shutil.which("ssconvert"), "Gnumeric")
    (folder / "book.xlsx").write_bytes(data)
    _run(["ssconvert", "--recalc", "book.xlsx", "computed.xlsx"], folder)
    return (folder / "computed.xlsx").read_bytes()


def _run(command, folder):
    subprocess.run(command, cwd=folder, capture_output=True, check=True, timeout=600)
