"""Renaming a sheet, and telling when that would break a reference. Openpyxl makes the files."""

import io

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.formatting.rule import FormulaRule
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.hyperlink import Hyperlink

from weldlife_workbooks.files.package import Package
from weldlife_workbooks.files.workbook import Workbook

NAME = "Joints results"
CELL = f"'{NAME}'!$A$2"


def made(change=lambda sheet: None):
    book = openpyxl.Workbook()
    book.active.append([NAME, f"see {NAME}: row 2", "=Other!A1"])
    ours = book.create_sheet(NAME)
    ours.append(["Q", 0.37])
    ours.print_title_rows, ours.auto_filter.ref = "1:1", "A1:B1"
    book.create_sheet("Other").print_title_rows = "1:2"
    change(book.active)
    file = io.BytesIO()
    book.save(file)
    return Workbook(Package.unzip(file.getvalue()))


def chart(sheet):
    bars = BarChart()
    bars.add_data(Reference(sheet.parent[NAME], 2, 1, 2, 3))
    sheet.add_chart(bars)


def test_a_renamed_sheet_keeps_its_place_content_and_print_titles():
    book, new_name = made(), "Узлы & д'Арк"
    before = book.sheets[1]
    assert not book.is_referred_to(NAME)
    assert book.rename_sheet(before, new_name) == book.sheets[1]
    assert book.sheets[1].part == before.part
    assert NAME not in book.package.text(book.part)
    read = openpyxl.load_workbook(io.BytesIO(book.package.as_bytes()))
    assert read.sheetnames == ["Sheet", new_name, "Other"]
    assert read[new_name]["B1"].value == 0.37
    assert [sheet.print_title_rows for sheet in read] == [None, "$1:$1", "$1:$2"]
    with pytest.raises(ValueError, match="taken"):
        book.rename_sheet(book.sheets[1], "other")


@pytest.mark.parametrize(
    "change",
    [
        lambda sheet: sheet.append([f"={CELL.upper()}"]),
        lambda sheet: sheet.append([f"=SUM('{NAME}:Other'!A1)"]),
        lambda sheet: sheet.append([f'=INDIRECT("{CELL}")']),
        lambda sheet: sheet.append(['=INDIRECT("\'"&A1&"\'!A2")']),
        lambda sheet: sheet.parent.defined_names.add(DefinedName("Risk", attr_text=CELL)),
        lambda sheet: sheet.add_data_validation(DataValidation("list", CELL, sqref="D1")),
        lambda sheet: sheet.conditional_formatting.add("D1", FormulaRule([f"{CELL}>0"])),
        lambda sheet: setattr(sheet["A1"], "hyperlink", Hyperlink("A1", location=CELL)),
        lambda sheet: setattr(sheet["A1"], "hyperlink", "#'Joints%20results'!A1"),
        chart,
    ],
)
def test_a_reference_is_found(change):
    assert made(change).is_referred_to(NAME)


@pytest.mark.parametrize(
    ("part", "content"),
    [
        ("xl/pivotCache/pivotCacheDefinition1.xml", f'<worksheetSource sheet="{NAME}"/>'),
        ("xl/vbaProject.bin", ""),
    ],
)
def test_a_pivot_source_or_a_macro_counts(part, content):
    book = made()
    book.package.put(part, content)
    assert book.is_referred_to(NAME)


def test_the_charts_of_a_sheet_that_is_replaced_do_not_count():
    book = made(chart)
    assert not book.is_referred_to(NAME, apart_from=book.sheets[:1])
