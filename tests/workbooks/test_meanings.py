"""Units, dates and marks by their definitions, and columns that may mean something else."""

from datetime import date

import pytest
from pytest import approx

from support.books import JOINTS, changed, recalc
from weldlife_workbooks.tables import units
from weldlife_workbooks.tables.declaration import Column, Content
from weldlife_workbooks.tables.spelling import bare_words
from weldlife_workbooks.tables.values import Notation, read_numbers

GRAVITY, POUND, INCH = 9.80665, 0.45359237, 25.4
PSI = POUND * GRAVITY / INCH**2
FACTORS = {
    units.STRESS: {
        "MPa|МПа|N/mm²|Н/мм²|MN/m²": 1,
        "kPa|кПа|kN/m²": 1e3 / 1e6,
        "Pa|Па|N/m²": 1 / 1e6,
        "GPa|ГПа|kN/mm²": 1e3,
        "kN/cm²|кН/см²": 1e3 / 10**2,
        "psi": PSI,
        "ksi": 1e3 * PSI,
        "kgf/mm²|кгс/мм²": GRAVITY,
        "kgf/cm²|кгс/см²": GRAVITY / 10**2,
    },
    units.LENGTH: {"mm|мм": 1, "cm|см": 10, "m|м": 1e3, "µm|мкм": 1e-3, "in|дюйм": INCH},
    units.INTENSITY: {"MPa√m": 1, "N/mm^1.5|MPa√mm": 0.03162278, "ksi√in": 1.098843},
    units.CYCLES: {"cycles": 1, "thousands|тыс. циклов|×10³|k": 1e3, "millions|млн|10^6": 1e6},
    units.YEARLY: {"per year": 1, "тыс. в год": 1e3, "millions per year": 1e6},
    units.YEARS: {"years|лет": 1, "months|мес": 1 / 12},
    units.FRACTION: {"доли": 1, "%|percent": 1 / 100},
}
YEARLY = [
    ["Node", "FAT", "Stress range", "Cycles per year", "Years in service"],
    ["N", 71, 50, 1e5, 7],
]
CRACK = [
    ["Structure", "Crack", "Kind", "Initial depth", "Initial half-length", "Depth", "Thickness"],
    ["S", "C", "surface", 1.5, 12, 3, 40],
]


@pytest.mark.parametrize(
    ("quantity", "unit", "factor"),
    [
        (quantity, unit, factor)
        for quantity, factors in FACTORS.items()
        for names, factor in factors.items()
        for unit in names.split("|")
    ],
)
def test_unit_factors(quantity, unit, factor):
    assert quantity.factor(bare_words(unit)) == approx(factor, rel=1e-6)


@pytest.mark.parametrize(
    "text",
    [
        *("04.03.2026", "04.03.2026 г.", "2026-03-04", "2026/03/04", "2026-03-04 10:20:30"),
        *("2026-03-04T10:20:30", "4 Mar 2026", "4 March 2026", "04-Mar-2026"),
    ],
)
def test_day_and_month_are_not_swapped(text):
    column = Column("date", "Date", "Дата", "", content=Content.DATE)
    assert read_numbers([text], column, Notation())[0] == [date(2026, 3, 4).toordinal()]


@pytest.mark.parametrize("word", ["run-out", "разрушен", "снят", "→"])
def test_words_of_tests_are_no_marks_elsewhere(word):
    column = Column("relieved", "Stress relieved", "", "", content=Content.MARK)
    values, faults = read_numbers(["да", "no", word], column, Notation())
    assert (values[:2].tolist(), list(faults)) == ([1, 0], [2])


@pytest.mark.parametrize(
    "header",
    ["Срок службы", "Срок службы, лет", "Service life", "Design life", "Расчётный срок службы"],
)
def test_a_design_life_is_not_silently_the_years_served(header):
    assert "design life" in recalc(changed(YEARLY, E1=header)).messages["E1"]
    assert "design life" in recalc(changed(CRACK, H1=header, H2=25)).messages["H1"]
    for proper in ("Years in service", "Age"):
        result = recalc(changed(YEARLY, E1=proper, F1=header, F2=25))
        assert (result.problems, result.node_q) == ([], recalc(YEARLY).node_q)


def test_row_numbers_are_not_counts_of_joints():
    rows = [[n, "N", 71, 50, 1e6] for n in (1, 2, 3)]
    header = ["Node", "FAT", "Stress range", "Cycles"]
    assert "1, 2, 3" in recalc([["n", *header], *rows]).messages["A1"]
    for label in ("№", "No.", "Count"):
        assert recalc([[label, *header], *rows]).problems == []


@pytest.mark.parametrize(
    ("text", "rows", "cell"),
    [
        ("Циклы указаны в млн", JOINTS, "F3"),
        ("Cycles in thousands", YEARLY, "D3"),
        ("All dimensions in inches", CRACK, "F3"),
        ("Размеры в см", CRACK, "G3"),
        ("Crack sizes (m)", CRACK, "D3"),
    ],
)
def test_a_unit_in_a_caption_is_doubted_in_every_table(text, rows, cell):
    assert text in recalc([[text], [], *rows]).messages[cell]


@pytest.mark.parametrize(
    "caption", [["Span 24 m"], ["Размеры, см. чертёж"], ["Sizes in mm"], ["Length, m", 24]]
)
def test_other_lengths_in_a_caption_give_no_doubt(caption):
    assert recalc([caption, [], *changed(JOINTS, H1="Thickness", H2=20)]).problems == []
