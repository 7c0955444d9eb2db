"""Every row is read, wherever its table stands and whatever empty rows and columns it has."""

from datetime import date
from itertools import zip_longest

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from support.books import recalc
from weldlife_workbooks.assessment import Settings, assess
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.tables.reading import read_tables

SETTINGS = Settings(as_of=date(2026, 12, 24))
SINCE = date(2004, 3, 5)
JOINTS = [
    ["No.", "Node", "Joint", "FAT", "Count", "Stress range, MPa", "Cycles per year", "Spectrum",
     "In service since", "Drawn by", "Thickness, mm", "Remarks"],
    [1, "Boom", "rib", 71, 4, 90, 60000, "", SINCE, "QC", "", ""],
    [2, "Boom", "splice", 90, 2, "", "", "Lifts", SINCE, "QC", "", "east"],
    [3, "Leg", "foot", 71, 4, 40, 60000, "", SINCE, "QC", 30, ""],
    [4, "Jib", "lug", "see drawing", "", "tbd", "", "", "", "QC", "", ""],
    [5, "Tie", "end", 63, 3, 35, 20000, "", SINCE, "QC", 40, "west"],
]  # fmt: skip
LOG = [
    ["Node", "Joint", "Date", "Method", "Result", "Inspected", "Inspector"],
    ["Boom", "rib", date(2026, 2, 11), "VT", "crack", "", "QC"],
    ["Leg", "foot", date(2026, 2, 20), "MT", "clean", 2, "QC"],
]
SPECTRA = [["Spectrum", "Stress range", "Cycles per year"], ["Lifts", 70, 4000], ["Lifts", 45, 2e4]]
GROWTH = [
    ["Crack", "Date", "Depth", "Length", "Thickness", "Tolerance", "Inspector"],
    ["C1", date(2025, 3, 4), 3, 15, 16, "", "QC"],
    ["C1", date(2026, 10, 6), 6, 25, 16, "", "QC"],
    ["C2", date(2025, 3, 4), 1, 8, 20, 0.2, "QC"],
    ["C2", date(2026, 10, 6), 1.1, 8, 20, 0.2, "QC"],
]
TABLES = [JOINTS, LOG, SPECTRA, GROWTH]
PLACES = ("Sheet", "Row", "Note", "Node sheet")


def results(*grids):
    def sheet(number, rows):
        width = max(map(len, rows))
        return Sheet.dense(f"S{number}", [row + [""] * (width - len(row)) for row in rows])

    reading = read_tables([sheet(number, rows) for number, rows in enumerate(grids)])
    assert (reading.problems, reading.unexplained) == ([], [])
    return {
        table.name: [{k: v for k, v in row.items() if k not in PLACES} for row in table.records()]
        for table in assess(reading, SETTINGS).tables
    }


@pytest.fixture(scope="module")
def plain():
    found = results(*TABLES)
    assert [len(found[f"{name} results"]) for name in ("Joints", "Inspections", "Growth")] == [
        5,
        2,
        2,
    ]
    return found


@st.composite
def spaced(draw, rows):
    """With empty columns and rows anywhere, which also moves the table."""
    rows = [list(row) for row in rows]
    for at in draw(st.lists(st.integers(0, len(rows[0])), max_size=4)):
        rows = [[*row[:at], "", *row[at:]] for row in rows]
    for at in draw(st.lists(st.integers(0, len(rows)), max_size=3)):
        rows.insert(at, [""] * len(rows[0]))
    return rows


def side_by_side(left, right):
    rows = zip_longest(left, right)
    return [[*(a or [""] * len(left[0])), "", *(b or [""] * len(right[0]))] for a, b in rows]


@settings(max_examples=40)
@given(st.tuples(*map(spaced, TABLES)))
def test_empty_rows_and_columns_change_nothing(plain, tables):
    assert results(*tables) == plain


@settings(max_examples=60)
@given(st.tuples(*map(spaced, TABLES)).flatmap(st.permutations), st.booleans())
def test_two_tables_on_one_sheet_change_nothing(plain, tables, beside):
    first, second, *others = tables
    both = side_by_side(first, second) if beside else [*first, [""], *second]
    assert results(both, *others) == plain


@pytest.mark.parametrize("gap", [[], [[]]])
def test_a_table_needs_no_column_of_numbers(gap):
    joints = [["Node", "Curve", "Spectrum"], ["Girder (A)", "EN 71", "Traffic"], *gap]
    joints.append(["Deck", "EN 71", "Traffic"])
    blocks = [(90, 2000), (60, 30000)]
    spectrum = [SPECTRA[0], *(["Traffic", *block] for block in blocks)]
    title = [["In service since", date(2010, 3, 5)], []]
    result = recalc([*title, *joints, [], *spectrum], settings=SETTINGS)
    years = (date(2026, 12, 24) - date(2010, 3, 5)).days / 365.25
    damage = approx(years * sum(n / (2e6 * (71 / s) ** 3) for s, n in blocks))
    assert result.column("Code results", "Node", "Code damage") == {
        "Girder (A)": damage,
        "Deck": damage,
    }


def test_words_like_a_header_do_not_end_a_table():
    rows = [["Node", "FAT", "Stress range", "Cycles"], ["Boom", 71, 40, 2e6], ["Node", "FAT"]]
    result = recalc([*rows, ["Leg", "tbd", 40, 2e6]])
    assert result.status != "ok"


def test_rows_that_go_on_beside_another_table_are_named():
    rows = [
        ["Node", "FAT", "Stress range", "Cycles", "R"],
        ["Boom", 71, 40, 2e6, 0.5],
        [None] * 4 + SPECTRA[0],
        ["Leg", 71, 95, 2e6, *SPECTRA[1]],
    ]
    result = recalc(rows)
    assert result.messages["A4"].code == "table-row-left-over"
    assert result.node_status == {"Boom": "incomplete"}


def test_a_row_of_only_ones_own_cells_is_listed():
    rows = [["Node", "FAT", "Stress range", "Cycles", "Drawing"], ["Boom", 71, 40, 2e6, "A-1"]]
    reading = read_tables([Sheet.dense("S", [*rows, ["", "", "", "", "A-2"]])])
    assert [(p.cell, p.message.code) for p in reading.passed_over] == [("E3", "table-row-own")]
