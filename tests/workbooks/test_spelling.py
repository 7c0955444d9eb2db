"""A table as people keep it gives the result of a clean one, or a message that names the cell."""

from datetime import datetime

import pytest
from pytest import approx

from support.books import JOINTS, NODE_Q, changed, patched, recalc, xlsx

HEADER, *ROWS = JOINTS
KSI, KGF = 6.894757, 9.80665


def in_unit(column, header, factor):
    """JOINTS with a column under another header, its values divided by a factor."""
    rows = [[*row[:column], row[column] / factor, *row[column + 1 :]] for row in ROWS]
    return [[*HEADER[:column], header, *HEADER[column + 1 :]], *rows]


def hide(book):
    book["Data"].row_dimensions[3].hidden = True
    book["Data"].column_dimensions["D"].hidden = True


LAYOUTS = {
    "titles": xlsx([["Crane 7: stress range and cycles"], ["Year", 2025], [], *JOINTS]),
    "offset": xlsx(JOINTS, at=(40, 30)),
    "units in a second row": xlsx([HEADER, [None, None, "MPa", "pcs", "MPa"], *ROWS]),
    "a header broken over two rows": xlsx(
        [
            ["Node", "Joint", "FAT", "Count", "Stress", "Number of", "R"],
            [None, None, None, None, "range", "cycles"],
            *ROWS,
        ]
    ),
    "a group title": xlsx(
        [[*HEADER[:4], "Loading"], [None] * 4 + HEADER[4:], *ROWS],
        merge=["A1:A2", "B1:B2", "C1:C2", "D1:D2", "E1:G1"],
    ),
    "column numbers": xlsx([HEADER, [1, 2, 3, 4, 5, 6, 7], *ROWS]),
    "merged nodes": xlsx(changed(JOINTS, A3=None), merge=["A2:A3"]),
    "blank rows": xlsx([HEADER, [], ROWS[0], [], [], *ROWS[1:]]),
    "hidden rows and columns": xlsx(JOINTS, edit=hide),
    "totals": xlsx([HEADER, *ROWS[:2], ["Итого", None, None, 3], ROWS[2], ["Total", None, 205, 4]]),
    "a signature": xlsx([*JOINTS, [], ["Checked by", "chief engineer"]]),
    "a repeated header": xlsx([HEADER, *ROWS[:2], HEADER, ROWS[2]]),
    "side by side": xlsx([[*HEADER, None, *HEADER], [*ROWS[0], None, *ROWS[2]], ROWS[1]]),
    "reversed columns": xlsx([row[::-1] for row in JOINTS]),
    "the user's columns": xlsx([["№", *HEADER, "Remark"], *([1, *r, "ok"] for r in ROWS)]),
    "a node spelt two ways": xlsx(changed(JOINTS, A3="n1. ")),
    **{f"ditto {m}": xlsx(changed(JOINTS, A3=m, F3=m)) for m in ("то же", '-"-', "— // —", "»")},
    "a continuation": xlsx([*JOINTS[:3], ["Продолжение таблицы 1"], [*range(1, 8)], ROWS[2]]),
    "a title right above a unit": xlsx(
        [["Протокол"], *changed(JOINTS, E1="Размах напряжений, МПа")], merge=["A1:G1"]
    ),
    "names like headers": xlsx(changed(JOINTS, B2="A", B3="R", B4="Stress")),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(name):
    result = recalc(LAYOUTS[name])
    assert (result.problems, result.node_q) == ([], approx(NODE_Q))


def test_tables_of_different_kinds_share_a_sheet():
    result = recalc([*JOINTS, [], ["Defect", "Radius", "σ−1"], ["pore", 1, 247]])
    assert (result.problems, result.node_q) == ([], approx(NODE_Q))
    assert result["Defects results"][0]["Sigma th"] == approx(118.411, abs=5e-4)


@pytest.mark.parametrize(
    "header",
    [
        "Узел|Соединение|FAT|Кол-во|Размах напряжений|Число циклов|R",
        " NODE |joint|fat|COUNT|stress_range|cycles\n|r",
        "Узел|Шов|Класс FAT|n, шт.|Δσ, МПа|N|R",
        "Узeл|Cоединение|FАТ|Кoл-вo|Pазмах напряжений (MПa)|Числo циклoв|R",
    ],
)
def test_headers(header):
    result = recalc([header.split("|"), *ROWS])
    assert (result.problems, result.node_q) == ([], approx(NODE_Q))


def test_the_papers_symbols_and_units_of_length():
    (row,) = recalc([["Соединение", "σ−1", "σв", "σт", "σост"], ["стык", 120, 480, 300, 100]])[
        "Residual results"
    ]
    assert row["Sigma-1D"] == approx(120 - 120 / 480 * 100)
    for header, radius in (("Радиус, мкм", 1000), ("Radius (m)", 0.001), ("Diameter, mm", 2)):
        (row,) = recalc([["Defect", header, "Sigma-1"], ["pore", radius, 247]])["Defects results"]
        assert row["Sigma th"] == approx(118.411, abs=5e-4)


@pytest.mark.parametrize(
    ("column", "header", "factor"),
    [
        (4, "Stress range, N/mm²", 1),
        (4, "Stress range [kPa]", 1e-3),
        (4, "Stress range (ksi)", KSI),
        (4, "Размах напряжений, кгс/мм²", KGF),
        (5, "Cycles, thousands", 1e3),
        (5, "Число циклов, млн", 1e6),
        (5, "N, ×10⁶", 1e6),
    ],
)
def test_units_are_converted(column, header, factor):
    result = recalc(in_unit(column, header, factor))
    assert (result.problems, result.node_q) == ([], approx(NODE_Q, rel=1e-5))


@pytest.mark.parametrize(
    "cells",
    [
        {"E3": "85,2"},
        {"E3": "85.2 MPa"},
        *({"F2": t} for t in ("2 000 000", "2\u00a0000\u00a0000", "2·10^6", "2⋅10⁶", "2E6")),
        {"C2": "FAT 71"},
        {"D3": "—", "G2": "-"},
        {"H1": "Allowed probability", "H2": "5 %"},
    ],
)
def test_numbers_as_text(cells):
    result = recalc(changed(JOINTS, **cells))
    assert (result.problems, result.node_q) == ([], approx(NODE_Q))
    assert [row["Allowed probability"] for row in result["Nodes results"]] == [0.05, 0.05]


def test_a_unicode_minus():
    # At R = −1 the IIW factor is 1.6.
    assert recalc(changed(JOINTS, E4=63 * 1.6, G4="−1")).node_q == approx(NODE_Q)


@pytest.mark.parametrize(
    ("cells", "cell", "cause"),
    [
        ({"E2": datetime(2025, 5, 7)}, "E2", "Excel may have made of a number"),
        ({"F2": "100,000"}, "F2", "may mean 100000 or 100.000"),
        ({"E2": "70-80"}, "E2", "not a number"),
        ({"E2": "<70"}, "E2", "not a number"),
        ({"E2": "70 kN"}, "E2", "known unit"),
        ({"E2": "то же"}, "E2", "ditto mark"),
        ({"D2": True}, "D2", "not a number"),
        ({"G2": "#DIV/0!"}, "G2", "#DIV/0!"),
        ({"D2": "#Н/Д"}, "D2", "#Н/Д"),
        ({"E1": "Stress range, bar"}, "E1", "unit"),
        ({"H1": "Stress range", "H2": 10}, "H1", "both Stress range"),
        ({"H1": "Thicknes", "H2": 60}, "H1", "If it is Thickness"),
        ({"D1": "Cuont of joints", "H1": "Counts", "H2": 2}, "H1", "If it is Count"),
    ],
)
def test_what_is_unclear_is_named_and_never_ok(cells, cell, cause):
    result = recalc(changed(JOINTS, **cells))
    assert cause in result.messages[cell]
    assert result.node_status["N1"] == "incomplete"


def test_a_newer_error_in_an_optional_column_is_not_a_blank():
    data = patched(xlsx(changed(JOINTS, G2="#N/A")), b"#N/A", b"#SPILL!")
    assert "#SPILL!" in recalc(data).messages["G2"]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([row[:2] + row[3:] for row in JOINTS], "lacks the column FAT"),
        (changed(JOINTS, F1="Cycels"), 'is it "Cycels"?'),
    ],
)
def test_a_near_miss_says_which_column_it_lacks(rows, cause):
    result = recalc(rows)
    assert result.output is None and cause in result.problems[0].message


def test_a_hash_marks_a_column_as_the_users_own():
    assert recalc(changed(JOINTS, H1="# Thicknes", H2=60)).problems == []


def in_kgf(book):
    book["Data"]["E2"].number_format = '0.0" кгс/мм²"'


@pytest.mark.parametrize(
    ("book", "cell", "cause"),
    [
        (xlsx([["Допустимая вероятность", 0.001], [], *JOINTS]), "B1", "was not used"),
        (xlsx([["Толщина: 50 мм"], [], *JOINTS]), "A1", "a column Thickness"),
        (xlsx([["Напряжения даны в кгс/мм²"], [], *JOINTS]), "E3", "put the unit in the header"),
        (xlsx(JOINTS, edit=in_kgf), "E1", "put the unit in the header"),
    ],
    ids=range(4),
)
def test_what_a_title_block_or_a_format_says_is_not_passed_over(book, cell, cause):
    result = recalc(book)
    assert cause in result.messages[cell]
    assert set(result.node_status.values()) == {"incomplete"}


def test_what_was_not_read_is_listed():
    rows = changed(JOINTS, H1="Коэф. условий работы", H2=1.2, I1="Stress range (measured)", I2=80)
    more = {"Notes": [["x", 1]], "Page 2": [["Продолжение таблицы 1"], ROWS[0]]}
    result = recalc(xlsx(rows, more=more))
    listed = " ".join(row["Value"] for row in result["Run info"])
    assert 'H1: the column "Коэф. условий работы"' in listed and "Notes: no table" in listed
    assert 'not "Stress range (measured)"' in result["Joints results"][0]["Note"]
    assert [problem.sheet for problem in result.problems] == ["Page 2"]


SPECIMENS = [[160, 67393], [140, 147570], [120, 289109], [100, 1014613]]


def test_specimens_under_two_subheadings_are_not_one_series_unseen():
    result = recalc([["Stress, MPa", "Cycles"], ["As welded"], *SPECIMENS, ["Peened"], *SPECIMENS])
    assert list(result.messages) == ["A8"] and "add a Series column" in result.messages["A8"]
    assert result["Tests results"][0]["Status"] == "incomplete"


@pytest.mark.parametrize(("header", "has_fat"), [("Δσ", True), ("σmax", False), ("σa", False)])
def test_only_ranges_give_a_fat(header, has_fat):
    (row,) = recalc([[header, "Cycles"], *SPECIMENS, *SPECIMENS])["Design results"]
    assert (row["FAT free slope"] is not None) == has_fat
