"""WELD_ASSESS gives what recalc gives, whichever host passes the ranges."""

import re
import subprocess
import sys
from datetime import date, datetime

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904, to_excel
from openpyxl.worksheet.formula import ArrayFormula
from pytest import approx

import weldlife_udfs as w
from support.books import JOINTS, NODE_Q, changed, close_to, opened, recalc, xlsx
from weldlife_udfs import from_1904
from weldlife_udfs.catalogue import CATALOGUE
from weldlife_udfs.evaluation import evaluate
from weldlife_workbooks import ranges
from weldlife_workbooks.assessment import Settings

DAY, ASSESSED = datetime(2026, 11, 17), datetime(2025, 3, 9)
TITLE = [["Assessment date", ASSESSED]]
PLAN = [
    ["Node", "FAT", "Stress range", "Cycles per year", "Years in service", "In service since"],
    ["A", 71, 71, 1e5, 12, None],
    [None] * 6,
    ["B", 63, 48, 2e5, None, 1998],
    ["C", 80, 55, 3e5, None, datetime(2004, 7, 23)],
]
LOG = [["Node", "Date", "Method", "Result"], ["C", datetime(2024, 4, 2), "visual", "crack"]]


def serials(rows, **epoch):
    return [[to_excel(c, **epoch) if isinstance(c, date) else c for c in row] for row in rows]


def fault(*values):
    return evaluate(CATALOGUE["WELD_ASSESS"], [*values, *[None] * (11 - len(values))]).faults[0]


def test_each_joint_at_its_class():
    found = w.WELD_ASSESS("Nodes", ["Node", "Row", "Q", None, "Exceeds", "Status"], None, JOINTS)
    assert found == [
        ["N1", 1, approx(NODE_Q["N1"]), "", 1, "exceeds"],
        ["N2", 3, approx(0.05), "", 0, "ok"],
    ]


@pytest.mark.parametrize("result", ["Plan", "Nodes", "Joints", "Inspections"])
@pytest.mark.parametrize("title_apart", [False, True])
def test_every_column_is_that_of_recalc(result, title_apart):
    titled = [TITLE[0] + [None] * 4, [None] * 6, *PLAN]
    rows = recalc(xlsx(titled, more={"Log": LOG}), settings=Settings(as_of=DAY.date()))
    rows = rows[f"{result} results"]
    of_place = ("Sheet", "Row", "Note", "Node sheet", "Governing joint", "Driving joints")
    of_place += ("Repair first", "Inspect first", "Joint")
    keys = [key for key in rows[0] if key not in of_place]
    tables = (PLAN, LOG, TITLE) if title_apart else (titled, LOG)
    found = w.WELD_ASSESS(result, keys, to_excel(DAY), *map(serials, tables))
    expected = [["" if row[key] is None else row[key] for key in keys] for row in rows]
    assert found == close_to(serials(expected))


def test_days_may_count_from_1904():
    """A is at its class after 20 years, of which it has served 12."""
    asked = "Plan", ["Due date", "Node"]
    usual = w.WELD_ASSESS(*asked, to_excel(DAY), serials(PLAN), serials(TITLE))
    tables = (serials(rows, epoch=CALENDAR_MAC_1904) for rows in ([[DAY]], PLAN, TITLE))
    assert from_1904.WELD_ASSESS(*asked, *tables) == [[day - 1462, n] for day, n in usual]
    assert {node: day for day, node in usual}["A"] == approx(to_excel(ASSESSED) + 8 * 365.25, abs=1)


def book_with_call(in_1904):
    def edit(book):
        if in_1904:
            book.epoch = CALENDAR_MAC_1904
        call = '=WELD_ASSESS("Plan",A1:C1,D1,Data!A1:F9,Log!A1:D5,Cover!A1:B1)'
        book["#Out"]["A2"] = ArrayFormula("A2:C4", call)

    asked = [["Days left", "Years left", "Status", DAY]]
    return xlsx(PLAN, more={"Log": LOG, "Cover": TITLE, "#Out": asked}, edit=edit)


def assert_as_the_result_sheet(book, result):
    header, *rows = book["#Out"].iter_rows(1, 4, 1, 3, values_only=True)
    expected = [[row[key] for key in header] for row in result["Plan results"]]
    assert [[None if c == "" else c for c in row] for row in rows] == close_to(expected, 1e-9)


@pytest.mark.parametrize("in_1904", [False, True])
def test_recalc_computes_the_call(in_1904):
    result = recalc(book_with_call(in_1904), settings=Settings(as_of=DAY.date()))
    assert result.problems == []
    assert_as_the_result_sheet(opened(result.output), result)


def test_libreoffice_computes_the_call(libreoffice):
    result = recalc(book_with_call(False), settings=Settings(as_of=DAY.date()))
    for book in libreoffice.recalculate(book_with_call(False), book_with_call(True)):
        assert_as_the_result_sheet(book, result)


@pytest.mark.parametrize("cell", [None, "", "#DIV/0!", -2146826281, True, "high"])
def test_a_bad_cell_spoils_its_row_and_is_named_without_an_address(cell):
    rows = changed(JOINTS, E3=cell)
    first, second, _ = w.WELD_ASSESS("Joints", ["Status", "Note"], None, rows)
    assert (first[0], second[0]) == ("exceeds", "error")
    assert second[1].startswith("Joints row 2 (Stress range): ")
    (note,), _ = w.WELD_ASSESS("Nodes", "Note", None, rows)
    assert "Joints row 2" in note and not re.search(r"\b[A-Z]+\d", note)
    assert w.WELD_DOUBTS("WELD_ASSESS", "Nodes", "Q", None, rows) == 1
    assert "строка 2" in w.WELD_WHY_RU("WELD_ASSESS", "Nodes", "Q", None, rows)


def test_russian_headers_give_russian_words():
    rows = changed(JOINTS, E4=None)
    found = w.WELD_ASSESS("Результаты по соединениям", ["Оценка", "Примечание"], None, rows)
    assert found[2][0] == "ошибка" and not re.search("[A-Za-z]", found[2][1])


def test_a_long_note_is_cut_or_goes_on_in_the_next_column():
    rows = [[*row, 1.3, 7.5] for row in JOINTS]
    rows[0][-2:] = "Wear allowance", "Gap"
    (cut,), *_ = w.WELD_ASSESS("Joints", "Note", None, rows)
    (start, rest), *_ = w.WELD_ASSESS("Joints", ["Note", "Note"], None, rows)
    assert len(cut) == len(start) == 255 and cut == start[:-1] + "…"
    assert "Gap" in start + rest


@pytest.mark.parametrize(
    ("values", "shown", "code"),
    [
        (("Nods", "Q", None, JOINTS), "#VALUE!", "assess-unknown-result"),
        (("Nodes", ["Q", "Colour"], None, JOINTS), "#VALUE!", "assess-unknown-column"),
        (("Nodes", "Q", 2026, JOINTS), "#NUM!", "assess-day"),
        (("Plan", "Q", None, serials(PLAN)), "#VALUE!", "assess-day-needed"),
        (("Nodes", "Q", None, JOINTS[1:]), "#VALUE!", "assess-no-table"),
        (("Nodes", "Q", None, JOINTS, serials(LOG[1:])), "#VALUE!", "assess-no-table"),
        (("Nodes", "Q", None, JOINTS, "#REF!"), "#REF!", "argument-error"),
        (("Growth", "Status", None, JOINTS), "#N/A", "assess-no-result"),
    ],
)
def test_a_bad_call_is_an_error_that_why_explains(values, shown, code):
    assert w.WELD_ASSESS(*values) == shown
    assert fault(*values).message.code == code
    assert w.WELD_WHY("WELD_ASSESS", *values).startswith(shown)


def test_a_table_that_lacks_a_column_spoils_the_call():
    log = [row[:3] for row in serials(LOG)]
    assert w.WELD_ASSESS("Nodes", "Status", None, JOINTS, log) == "#VALUE!"


def test_a_table_without_rows_gives_a_blank_row():
    assert w.WELD_ASSESS("Nodes", ["Q", "Status"], None, [JOINTS[0], [""] * 7]) == [["", ""]]


def test_calls_over_the_same_inputs_assess_once(monkeypatch):
    calls, assess, rows = [], ranges.assess, changed(JOINTS, E2=66.6)
    monkeypatch.setattr(ranges, "assess", lambda *given: calls.append(1) or assess(*given))
    for result, column in (("Nodes", "Q"), ("Joints", "Q"), ("Joints", "Note")):
        w.WELD_ASSESS(result, column, None, rows)
    assert len(calls) == 1


def test_the_reader_is_not_loaded_before_the_first_call():
    code = "import sys; from weldlife_udfs import WELD_ASSESS; print(*sys.modules)"
    assert "weldlife_workbooks" not in subprocess.check_output(
        [sys.executable, "-c", code], text=True
    )
