"""The templates, and a user who edits them in LibreOffice."""

import json
import os
import tempfile
import uuid
from contextlib import contextmanager
from datetime import date
from functools import cache
from pathlib import Path

from filelock import FileLock
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel

from support.books import opened
from support.data import ROOT
from weldlife import messages
from weldlife_workbooks.formulas.relink import relink
from weldlife_workbooks.templates import TEMPLATES, file_name
from weldlife_workbooks.templates.builder import build
from weldlife_workbooks.templates.layout import places
from weldlife_workbooks.templates.summary import FIRST_ROW


@cache
def built(name, language="en", example=False):
    """Once in a session. The workers of pytest-xdist share what they build."""
    session = os.environ.get("PYTEST_XDIST_TESTRUNUID")
    if not session:
        return build(TEMPLATES[name], language, example)
    path = Path(tempfile.gettempdir(), f"weldlife-{session}", file_name(name, language, example))
    path.parent.mkdir(exist_ok=True)
    with FileLock(path.with_suffix(".lock")):
        if not path.exists():
            path.write_bytes(build(TEMPLATES[name], language, example))
    return path.read_bytes()


def committed(name, language="en", example=False):
    """A stand-alone workbook."""
    path = ROOT / "workbooks" / "templates" / file_name(name, language, example, standalone=True)
    return path.read_bytes()


def worked(name, language="en", alone=False):
    return (committed if alone else built)(name, language, True)


def codes_in(text):
    """Of the messages whose English stands in a text."""
    keys = (key.split("\x04") for key in messages._catalogue("ru")._catalog if "\x04" in key)
    return {code for code, english in keys if english in text}


def header_row(sheet):
    return int(sheet.print_title_rows.split("$")[-1])


@cache
def _layout(data):
    """The header row of each table, and the column of the summary's values."""
    book = opened(data)
    name = next(area for area in book.active.merged_cells if area.min_row == 4)
    return [header_row(sheet) for sheet in book if sheet.print_title_rows], name.min_col


@contextmanager
def user_of(office):
    with office.running("uno_editor.py") as (_, ask):
        yield User(office, ask)


class User:
    """Rows are counted from 1 within the selected table, and columns are named by their keys."""

    def __init__(self, office, ask):
        self._office, self._ask = office, ask

    def do(self, *command):
        return self._ask(json.dumps(command))

    def _new_path(self, suffix):
        return self._office.folder / f"{uuid.uuid4().hex}.{suffix}"

    def open(self, template, data):
        path = self._new_path("xlsx")
        path.write_bytes(relink(data, self._office.old)[0])
        self.do("open", path.as_uri())
        self.template, (self._tops, self._value_column) = template, _layout(data)
        self.select(0)

    def start(self, name, language="en", example=False):
        self.open(TEMPLATES[name], built(name, language, example))

    def select(self, number):
        self.do("select", number)
        self.listing = (self.template.listing, *self.template.more)[number]
        self.top = self._tops[number]

    def cell(self, row, key):
        columns = places(self.listing)
        number = (columns.working | columns.on_show | columns.inputs)[key]
        return f"{get_column_letter(number)}{self.top + row}"

    def inputs(self, first, last=None):
        keys = [given.key for given in self.listing.inputs]
        return f"{self.cell(first, keys[0])}:{self.cell(last or first, keys[-1])}"

    def whole_row(self, row):
        return f"A{self.top + row}:{get_column_letter(places(self.listing).seal)}{self.top + row}"

    def paste(self, first, *rows):
        values = [[row.get(given.key, "") for given in self.listing.inputs] for row in rows]
        values = [[to_excel(v) if isinstance(v, date) else v for v in row] for row in values]
        self.do("paste", self.inputs(first, first + len(rows) - 1), values)

    def type(self, cell, value):
        self.do("paste", cell, [[to_excel(value) if isinstance(value, date) else value]])

    def read(self, cell):
        return self.do("read", cell)[0][0]

    def column(self, key, rows):
        return [v for (v,) in self.do("read", f"{self.cell(1, key)}:{self.cell(rows, key)}")]

    def field(self, key):
        row = FIRST_ROW + [field.key for field in self.template.fields].index(key)
        return f"{get_column_letter(self._value_column)}{row}"

    @property
    def verdict(self):
        return self.read("A3")

    def saved(self, suffix="xlsx"):
        path = self._new_path(suffix)
        self.do("save", path.as_uri())
        return path
