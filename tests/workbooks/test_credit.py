"""No credit that the inputs have not earned, and no excess that a gap can hide."""

from datetime import date

import pytest
from pytest import approx

from support import fleet
from support.books import changed, opened, recalc, xlsx
from support.law import q_at_damage, q_at_range
from weldlife_udfs import (
    WELD_DAMAGE,
    WELD_DOUBTS,
    WELD_NODE_YEARS,
    WELD_QV,
    WELD_RAINFLOW,
    WELD_WHY,
)
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.runs.run import run_workbooks

FIXED = [["Node", "FAT", "Stress range", "Cycles"], ["N", 71, 62, 2e6]]
YEARLY = [
    ["Node", "FAT", "Stress range", "Cycles per year", "Years in service"],
    ["N", 71, 35, 1e6, 12],
]
HIDDEN = [FIXED[0], ["hidden", 71, 140, 2e6], ["hidden", 71, None, 2e6]]


def test_an_excess_in_an_incomplete_node_is_counted_ranked_and_coloured(tmp_path):
    rows = [FIXED[0], ["plain", 71, 75, 2e6], *HIDDEN[1:], ["blank", 71, None, 2e6], FIXED[1]]
    fleet.write(tmp_path / "in", {"a.xlsx": xlsx(rows)})
    run = run_workbooks([tmp_path / "in"], tmp_path / "out")
    nodes = fleet.sheet(run.out / "a.xlsx", "Nodes results")
    assert [(n["Status"], n["Exceeds"]) for n in nodes] == [
        ("exceeds", True),
        ("incomplete", True),
        ("incomplete", None),
        ("ok", False),
    ]
    assert run.summary.runs[0].nodes_exceeding == 2
    actions = fleet.sheet(run.out / "summary.xlsx", "Needs action")
    assert [row["Name"] for row in actions] == ["hidden", "plain", "blank"]
    sheet = opened((run.out / "a.xlsx").read_bytes())["Nodes results"]
    (column,) = (cells for cells in sheet.columns if cells[0].value == "Exceeds")
    assert [cell.fill.fgColor.rgb == "FFC62828" for cell in column[1:]] == [
        True,
        True,
        False,
        False,
    ]
    assert "<b>2</b>nodes that exceed" in (run.out / "report.html").read_text("utf-8")


def test_a_failed_row_still_sets_its_nodes_limit():
    rows = changed([*FIXED, ["N", 71, None, 2e6]], E1="Allowed probability", E3=0.002)
    (node,) = recalc(rows)["Nodes results"]
    assert (node["Allowed probability"], node["Exceeds"]) == (0.002, True)


@pytest.mark.parametrize(
    ("stress", "relieved", "status"),
    [(80, None, "incomplete"), (80, "нет", "incomplete"), (80, "да", "ok"), (62, None, "ok")],
)
def test_a_low_r_needs_stress_relief(stress, relieved, status):
    rows = changed(FIXED, C2=stress, E1="R", E2=-0.5, F1="Stress relieved", F2=relieved)
    result = recalc(rows)
    assert result.node_status == {"N": status}
    assert result.node_q["N"] == approx(q_at_range(stress * 1.2 / 1.4), rel=5e-3)
    caution = f"as welded, Q would be {q_at_range(stress * 1.2):.2g}"[:-1]
    assert (caution in (result["Joints results"][0]["Note"] or "")) == (relieved != "да")


def test_the_cell_keeps_the_papers_value_and_gives_the_caution():
    assert WELD_QV(85.2, 71, 2e6, 0) == approx(0.05)
    assert "stress relieved" in WELD_WHY("WELD_QV", 80, 71, 2e6, 0)


def test_a_date_that_rests_on_a_low_r_is_not_ok():
    rows = changed(YEARLY, C2=71, D2=1e5, F1="R", F2=-0.5, G1="Constant amplitude", G2="yes")
    (plan,) = recalc(rows)["Plan results"]
    assert plan["Years left"] == approx(20 * 1.4**3 - 12)
    assert plan["Status"] == "incomplete" and "would be 8.0" in plan["Note"]
    (plan,) = recalc(changed(rows, H1="Stress relieved", H2="yes"))["Plan results"]
    assert plan["Status"] == "ok"


def test_a_yearly_range_is_a_service_load_unless_it_is_declared_constant():
    knee = 71 * 0.2 ** (1 / 3)
    service, constant = (10 * (knee / 35) ** slope - 12 for slope in (5, 22))
    result = recalc(YEARLY)
    assert result["Plan results"][0]["Years left"] == approx(service)
    older = recalc(changed(YEARLY, E2=21))
    assert older.node_q["N"] == approx(q_at_damage(21 / (service + 12)), rel=5e-3)
    for sheet in ("Joints results", "Plan results"):
        assert "service load" in older[sheet][0]["Note"]
    (plan,) = recalc(changed(YEARLY, F1="Постоянная амплитуда", F2="да"))["Plan results"]
    assert plan["Years left"] == approx(constant) and "past 2e6" in plan["Note"]
    assert WELD_NODE_YEARS(71, 12, 35, 1e6) == approx(service)
    assert WELD_NODE_YEARS(71, 12, 35, 1e6, constant_amplitude="yes") == approx(constant)
    assert "past 2e6" in WELD_WHY("WELD_NODE_YEARS", 71, 12, 35, 1e6, *[None] * 5, "yes")


@pytest.mark.parametrize("by_spectrum", [False, True])
def test_thickness_and_the_stress_factor_shorten_the_life(by_spectrum):
    rows = changed(YEARLY, C2=40, D2=1e5, F1="Thickness", F2=60, G1="Stress factor", G2=1.3)
    if by_spectrum:
        rows = changed(rows, C2=None, D2=None, H1="Spectrum", H2="S")
    spectra = [["Spectrum", "Stress range", "Cycles per year"], ["S", 40, 1e5]]
    expected = 20 * (71 / (40 * 1.3 * (60 / 25) ** 0.3)) ** 3 - 12
    (plan,) = recalc(xlsx(rows, more={"Loads": spectra}))["Plan results"]
    assert plan["Years left"] == approx(expected)
    assert WELD_NODE_YEARS(71, 12, 52, 1e5, thickness=60) == approx(expected)
    assert WELD_DAMAGE(40, 1e5, 71, None, 1.3, 60) == approx(1 / (expected + 12))


def test_the_stress_factor_multiplies_a_fixed_range():
    result = recalc(changed(FIXED, E1="Stress factor", E2=1.3))
    assert result.node_q["N"] == approx(q_at_range(62 * 1.3 * 1.2), rel=2e-3)


GIVEN_LAW = [
    ["Node", "FAT", "A", "B", "Count", "Stress range", "Cycles", "Thickness", "R"],
    ["N", None, 44, 88, 2, 70, 2e6],
]


def test_leftover_a_and_b_are_a_named_conflict_and_the_worse_q_counts():
    result = recalc(changed(GIVEN_LAW, B2=50, H2=40))
    (node,) = result["Nodes results"]
    assert (node["Q"], node["Status"], node["Exceeds"]) == (
        approx(0.997, abs=5e-4),
        "incomplete",
        True,
    )
    assert "contradict" in result.messages["C2"]


@pytest.mark.parametrize(
    "cells",
    [{"B2": 63}, {"B2": 100}, {"B2": 71, "I2": 0.5}, {"B2": 71, "H2": 40}, {"H2": 40}, {"I2": 0.5}],
)
def test_a_and_b_conflict_with_a_class_a_ratio_or_a_thickness(cells):
    result = recalc(changed(GIVEN_LAW, F2=55, **cells))
    assert "contradict" in result.messages["C2"] and result.node_status == {"N": "incomplete"}
    assert result.node_q["N"] >= recalc(changed(GIVEN_LAW, F2=55)).node_q["N"]


@pytest.mark.parametrize("cells", [{}, {"B2": 71}, {"B2": 71, "I2": 0}, {"H2": 12}])
def test_a_and_b_that_agree_give_no_doubt(cells):
    result = recalc(changed(GIVEN_LAW, F2=55, **cells))
    assert (result.status, result.problems) == ("ok", [])
    assert result.node_q["N"] == approx(2 * (11 / 88) ** 4, rel=1e-3)


def test_a_and_b_for_r_0_do_not_pass_a_joint_that_fails_as_welded():
    result = recalc(changed(GIVEN_LAW, B2=71))
    assert result.node_status == {"N": "incomplete"}
    assert "by its class alone" in result["Joints results"][0]["Note"]


def test_kx_that_contradicts_fat_gives_the_lower_class():
    result = recalc(changed(FIXED, B2=125, E1="Kx", E2=3))
    assert "contradicts" in result.messages["E2"]
    assert result["Joints results"][0]["FAT"] == approx(74.37, abs=0.005)


@pytest.mark.parametrize(
    ("ages", "status", "borrowed"),
    [([12], "ok", 12), ([1], "incomplete", 1), ([3, 12], "incomplete", 12)],
)
def test_a_borrowed_age_is_named(ages, status, borrowed):
    rows = [YEARLY[0], ["N", 71, 50, 1e5], *(["N", 71, 20, 1e5, age] for age in ages)]
    result = recalc(rows)
    assert result["Joints results"][0]["Cycles"] == borrowed * 1e5
    for sheet in ("Joints results", "Nodes results", "Plan results"):
        assert "borrowed" in result[sheet][0]["Note"] and result[sheet][0]["Status"] == status


def test_few_cycles_beside_an_age_that_implies_many_are_not_ok():
    rows = changed(YEARLY, C2=71, F1="Cycles", F2=3e5)
    result = recalc(rows, settings=Settings(as_of=date(2026, 5, 7)))
    assert result.node_status == {"N": "incomplete"}


@pytest.mark.parametrize(
    ("cells", "cell", "cause"),
    [
        ({"E1": "Thickness", "E2": 0.06}, "E2", "another unit"),
        ({"C2": 0.062}, "C2", "another unit"),
        ({"C2": 62e6}, "C2", "another unit"),
        ({"E1": "Allowed probability", "E2": 0.95}, "E2", "survival"),
        ({"E1": "Count", "E2": 0}, "E2", "every count"),
    ],
)
def test_an_unlikely_value_is_doubted_by_cell(cells, cell, cause):
    result = recalc(changed(FIXED, **cells))
    assert cause in result.messages[cell] and result.node_status == {"N": "incomplete"}


def test_a_cell_has_the_same_doubts():
    assert WELD_DOUBTS("WELD_QV", [[62], [0.062], [-1], [None]], 71, 2e6, 0.5) == [
        [0],
        [1],
        ["#NUM!"],
        [""],
    ]
    assert WELD_WHY("WELD_QV", 62, 71, 2e6, 0.5, 0.06).startswith("Doubt: a thickness")
    assert WELD_DOUBTS("WELD_SIGMA_TH", 247, 0.001) == 1 == WELD_DOUBTS("WELD_MARGIN", 85, 0.06)
    assert WELD_DOUBTS("WELD_QW", 1) == "#VALUE!"


@pytest.mark.parametrize(
    ("rows", "cell"),
    [
        ([["Defect", "Diameter", "Sigma-1", "Stress amplitude"], ["d", 0.002, 247, 150]], "B2"),
        ([["Defect", "Radius", "Sigma-1", "Stress amplitude"], ["d", 1, 247, 0.15]], "D2"),
        ([["Defect", "Radius", "Sigma-1", "Kth"], ["d", 1, 247, 156]], "D2"),
        ([["Joint", "Sigma-1", "σв", "σт", "σост"], ["j", 12, 51, 32, 15]], "D2"),
        ([["Joint", "Sigma-1", "σв", "σт", "σост"], ["j", 120, 514, 317, 0.8]], "E2"),
    ],
)
def test_other_tables_doubt_a_wrong_unit(rows, cell):
    result = recalc(rows)
    assert "unlikely" in result.messages[cell] and result.status == "incomplete"


def test_a_low_cycle_block_is_refused_in_a_cell_as_in_a_table():
    assert WELD_DAMAGE([1500, 40], [1, 1e5], 71) == "#NUM!"
    assert WELD_DAMAGE([500, 40], [1, 1e5], 71, None, 1.9) == "#NUM!"
    assert "under 10 000 cycles" in WELD_WHY("WELD_DAMAGE", [500, 40], [1, 1e5], 71)
    assert WELD_DAMAGE([1500, 71], [0, 1e5], 71) == approx(0.05)


def test_a_gap_in_a_history_is_refused_but_spare_cells_are_not():
    history = [0, 12, 2, 10, None, None, None, 95, 104, 96, 105]
    assert WELD_RAINFLOW(history) == "#VALUE!"
    assert "cell 5 of the range" in WELD_WHY("WELD_RAINFLOW", history)
    assert WELD_RAINFLOW([None, 1, 4, None, ""]) == [[3, 2.5, 0.5]]


def test_a_curve_may_have_its_knee_at_1e6():
    assert WELD_DAMAGE([120, 90, 50], [1e4, 1e5, 2e6], 66.2, [3, 1e6, 5]) == approx(
        0.3103, abs=5e-5
    )
