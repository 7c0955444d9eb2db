"""Footnotes, titles, remarks, comments and number formats are not dropped under an `ok`."""

import io
from datetime import date

import openpyxl
import pytest
from openpyxl.comments import Comment

from support.books import opened, xlsx
from weldlife_workbooks.assessment import Settings
from weldlife_workbooks.files.source import open_source
from weldlife_workbooks.runs.recalculation import recalculate
from weldlife_workbooks.tables.reading import read_tables

HEADER = ["Node", "FAT", "Stress range", "Cycles per year", "Years in service"]
BOOM, LEG = ["Boom", 71, 35, 2e4, 12], ["Leg", 71, 30, 2e4, 12]
TABLE = [HEADER, BOOM, LEG]


def read(rows, own=(), **more):
    data = rows if isinstance(rows, bytes) else xlsx(rows, more=more)
    reading = read_tables(open_source("a.xlsx", data).sheets, Settings(own_columns=own).own_columns)
    return reading, next(iter(reading.tables.values()))


def doubts(rows, own=(), **more):
    """Whether each row is in doubt, and the input that is named for each cell."""
    reading, table = read(rows, own, **more)
    named = {p.cell: p.message.parameters.get("column") for p in reading.unexplained}
    return table.doubted.tolist(), named


def edited(rows, cell, **properties):
    book, file = openpyxl.load_workbook(io.BytesIO(xlsx(rows))), io.BytesIO()
    for name, value in properties.items():
        setattr(book.active[cell], name, value)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("row", "cell", "column"),
    [
        (["Dynamic factor", "", "", "", "", 1.8], "F5", "Dynamic factor"),
        (["Thickness: 60"], "A5", "Thickness"),
        (["Overload allowance = 1.8"], "A5", "Stress factor"),
        (["Note: an SCF of 2.2 applies"], "A5", "SCF"),
        (["Примечание: напряжения умножить на 1,5"], "A5", "Stress factor"),
    ],
)
def test_a_value_under_a_table_is_doubted(row, cell, column):
    rows, named = doubts([*TABLE, [], row])
    assert (rows, named[cell]) == ([True, True], column)


def test_a_date_under_a_long_table_is_doubted():
    rows, named = doubts([HEADER, *[BOOM] * 70, [], ["Assessment date: 2015-03-17"]])
    assert all(rows) and named == {"A73": "Assessment date"}


STATEMENTS = [
    ("All stresses are amplitudes", "Stress range"),
    ("В таблице указаны амплитуды", "Stress range"),
    ("Cycles are per day", "Cycles per year"),
    ("Traffic doubled since the quay was built", "Stress factor"),
]


@pytest.mark.parametrize(("text", "column"), [*STATEMENTS, ("В морской воде", "Environment")])
def test_a_title_that_changes_an_input_is_doubted(text, column):
    assert doubts([[text], [], *TABLE]) == ([True, True], {"A1": column})
    assert doubts([[f"# {text}"], [], *TABLE]) == ([False, False], {})


@pytest.mark.parametrize(
    ("text", "column"), [*STATEMENTS, ("SCF 2.5 applies", "SCF"), ("80 mm thick", "Thickness")]
)
def test_a_remark_that_changes_an_input_doubts_its_row(text, column):
    assert doubts([[*HEADER, "Remarks"], [*BOOM, text], LEG]) == ([True, False], {"F2": column})


@pytest.mark.parametrize(
    "text",
    [
        *("plate 12 mm thick", "stress includes SCF 1.3", "load has not increased by 10 %"),
        *("constant amplitude", "see photo 12", "SCF 2.5", "stresses multiplied by 2.5"),
    ],
)
def test_a_remark_that_changes_nothing_or_is_heeded_is_no_doubt(text):
    rows = [[*HEADER, "SCF", "Remarks"], [*BOOM, 2.5 if "2.5" in text else None, text]]
    assert doubts(rows) == ([False], {})


@pytest.mark.parametrize(("text", "doubted"), [("now through the wall", True), ("no leak", False)])
def test_a_measured_crack_that_is_said_to_be_through(text, doubted):
    header = ["Crack", "Date", "Depth", "Length", "Thickness", "Remarks"]
    assert doubts([header, ["C1", date(2025, 3, 17), 2, 12, 30, text]])[0] == [doubted]
    assert doubts([header, ["C1", date(2025, 3, 17), 2, 12, 30], [], [text]])[0] == [False]


@pytest.mark.parametrize(
    ("text", "doubted"),
    [("crack, 40 mm", True), ("SCF = 2", True), ("AB:\n# old crack", False), ("no cracks", False)],
)
def test_a_comment_is_a_remark(text, doubted):
    assert doubts(edited(TABLE, "C3", comment=Comment(text, "AB")))[0] == [False, doubted]


@pytest.mark.parametrize(
    ("code", "expected"), [('"±"0', 60), ("\\±0.0", 60), ('"+/- "0', 60), ('0" ±5"', 30)]
)
def test_a_plus_minus_in_a_number_format_doubles_its_own_cell(code, expected):
    _, table = read(edited(TABLE, "C3", number_format=code))
    assert table.number("stress_range").tolist() == [35, expected]


def test_a_plus_minus_in_the_header_and_the_format_doubles_once():
    rows = [["Node", "FAT", "Stress range ±", "Cycles"], ["Boom", 71, 35, 2e6]]
    assert read(edited(rows, "C2", number_format='"±"0'))[1].number("stress_range") == [70]


def test_an_ordinary_title_block_and_the_sizes_of_welds_are_no_doubt():
    titles = [["Sheet", "1 of 3"], ["Span, m", 32], ["Группа режима", "А5"], ["Год выпуска", 2011]]
    header = [*HEADER, "Катет шва, мм", "Weld length, mm", "Категория шва"]
    signed = [[], ["Checked by", "AB", None, "Date", date(2025, 2, 3)]]
    assert doubts([*titles, [], header, [*BOOM, 8, 400, 2], *signed]) == ([False], {})
    assert doubts([["Stress", "Cycles", "Width, mm"], [200, 1.5e5, 40]]) == ([False], {})


def test_measures_that_happen_to_run_on_are_no_running_numbers():
    rows = [[*HEADER, "Износ, %"], *([*BOOM, wear] for wear in (3, 4, 5))]
    assert doubts(rows) == ([True] * 3, {"F1": "Thickness"})


def test_a_finding_names_its_node_in_any_russian_case():
    rows, defects = [HEADER, ["Стрела", *BOOM[1:]], LEG], [["Пояс стрелы", "трещина 50 мм"]]
    assert doubts(rows, Notes=defects)[0] == [True, False]


@pytest.mark.parametrize(
    ("header", "column"),
    [
        ("Trips", "Cycles per year"),
        ("From", "In service since"),
        ("Section loss, %", "Thickness"),
        ("Wind", "Stress factor"),
    ],
)
def test_the_nearest_input_is_found_by_subject(header, column):
    assert doubts([[*HEADER, header], [*BOOM, 7]])[1] == {"F1": column}


@pytest.mark.parametrize("own", ["Износ, мм", "Масса, кг, Износ, мм", "Масса, кг; Износ, мм"])
def test_the_unit_of_an_own_column_marks_no_other_column(own):
    rows = [[*HEADER, "Толщина", "Износ, мм"], [*[None] * 5, "мм"], [*BOOM, 60, 4]]
    reading, table = read(rows, [own])
    assert (table.number("thickness").tolist(), reading.unexplained) == ([60], [])


def test_a_row_of_units_may_repeat_the_header():
    _, table = read([[*HEADER, "Thickness, cm"], [*[None] * 5, "cm"], [*BOOM, 6]])
    assert (table.number("thickness").tolist(), table.problems) == ([60], [])


def test_what_is_set_aside_on_purpose_is_only_in_run_info():
    data = xlsx([["Table row on the chart", 2], [], *TABLE], more={"#Mine": [[7]]})
    done = recalculate("a.xlsx", data)
    assert done.not_used == []
    facts = str(list(opened(done.output)["Run info"].values))
    assert "#Mine" in facts and "Data!B1" in facts
