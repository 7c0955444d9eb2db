"""What each table's results say."""

import hashlib

import pytest
from pytest import approx

from support.books import JOINTS, NODE_Q, changed, opened, recalc, xlsx
from support.data import paper_levels
from weldlife_workbooks.assessment.settings import Settings

RESIDUAL = [
    ["Joint", "Sigma-1", "Ultimate strength", "Yield strength", "Residual stress", "Mean stress"],
    ["a", 120, 480, 300, 100, None],
    ["b", 120, 480, 300, 100, 40],
    ["c", 120, 480, 300, 100, 250],
]
RELIEVED = changed(JOINTS, H1="Remark", I1="Stress relieved", I3="yes")
STRESS, MEANS, _, _ = paper_levels("welded")
TESTS = [["Stress", "Cycles"], *zip(STRESS, MEANS, strict=True)]


def test_joints_and_nodes():
    result = recalc(JOINTS)
    assert result.node_q == approx(NODE_Q)
    assert result.node_status == {"N1": "exceeds", "N2": "ok"}
    assert result.column("Nodes results", "Node", "Governing joint")["N1"] == "butt"
    butt = result["Joints results"][0]
    assert (butt["Sheet"], butt["Row"], butt["Status"]) == ("Data", 2, "exceeds")
    assert (butt["Q"], butt["Q group"], butt["Share"]) == approx((0.05, 0.0975, 2 / 3))
    assert (result.status, result.problems) == ("exceeds", [])


def test_a_class_may_come_from_kx_or_be_given_as_a_and_b():
    rows = [
        ["Node", "Kx", "A", "B", "Stress range", "Cycles"],
        ["by Kx", 3, None, None, 74.37, 2e6],
        ["by A and B", None, 32, 15, 40, 2e6],
        ["half", None, 32, None, 40, 2e6],
    ]
    result = recalc(rows)
    assert result.node_q == {
        "by Kx": approx(0.05, abs=1e-4),
        "by A and B": approx(0.0777, abs=5e-5),
        "half": None,
    }
    assert result.messages == {"D4": "B is blank"}
    assert "R taken as 0.5" in result["Joints results"][0]["Note"]


def test_a_welds_throat_is_not_taken_for_weibull_a():
    result = recalc([[*JOINTS[0], "a", "b"], [*JOINTS[3], 6, 200]])
    assert "under half" in result.messages["H2"]


@pytest.mark.parametrize(
    ("cells", "cell", "cause"),
    [
        ({"E2": "high"}, "E2", '"high" is not a number'),
        ({"E2": None}, "E2", "Stress range is blank"),
        ({"C2": 20}, "C2", "FAT must be from 36"),
        ({"F2": 500}, "F2", "low-cycle"),
        ({"D2": 1.5}, "D2", "whole number"),
        ({"G2": "#DIV/0!"}, "G2", "#DIV/0!"),
        ({"D2": True}, "D2", "TRUE is not a number"),
    ],
)
def test_a_bad_row_is_named_and_leaves_its_node_incomplete(cells, cell, cause):
    result = recalc(changed(JOINTS, **cells))
    assert cause in result.messages[cell]
    assert result.node_status == {"N1": "incomplete", "N2": "ok"}
    assert result.node_q == approx({"N1": 0.05, "N2": 0.05})
    bad = result["Joints results"][0]
    assert (bad["Q"], bad["Status"]) == (None, "error")
    assert result["Problems"] == [{"Sheet": "Data", "Cell": cell, "Message": result.messages[cell]}]


def test_a_row_without_a_node_casts_doubt_on_its_neighbours():
    result = recalc([*changed(JOINTS, A3=None), ["N3", *JOINTS[3][1:]]])
    assert result.node_status == {"N1": "incomplete", "N2": "incomplete", "N3": "ok"}


def test_one_name_on_two_sheets_is_two_nodes():
    rows = recalc(xlsx(JOINTS, more={"Crane 2": JOINTS}))["Nodes results"]
    assert [row["Q"] for row in rows] == approx([*NODE_Q.values()] * 2)
    assert all("other sheets" in row["Note"] for row in rows)


def test_the_lowest_allowed_probability_of_a_node_holds():
    result = recalc(changed(RELIEVED, H1="Allowed probability", H2=0.3, H3=0.2, H4=0.01))
    assert result.node_status == {"N1": "ok", "N2": "exceeds"}
    assert result["Nodes results"][0]["Allowed probability"] == 0.2


def test_run_info_records_the_input_and_the_settings():
    data = xlsx(RELIEVED)
    result = recalc(data, settings=Settings("paper", 0.2))
    info = result.column("Run info", "Item", "Value")
    assert info["Input SHA-256"] == hashlib.sha256(data).hexdigest()
    assert (info["Node method"], info["Result format"]) == ("paper", "3")
    assert result.node_q["N1"] == approx(0.139292, abs=1e-6)  # 1 − exp(−0.15)
    assert result.status == "ok"


def test_result_sheets_are_styled():
    sheet = opened(recalc(JOINTS).output)["Nodes results"]
    status = {cell.value: cell.column_letter for cell in sheet[1]}["Status"]
    assert sheet.freeze_panes == "A2"
    assert sheet["A1"].font.b
    assert sheet[f"{status}2"].fill.fgColor.rgb != sheet[f"{status}3"].fill.fgColor.rgb
    assert "E+00" in sheet["D2"].number_format


def test_residual_stress():
    result = recalc(changed(RESIDUAL, G1="Stress amplitude", G2=50, G3=100))
    rows = [(r["Sigma-1D"], r["Margin"], r["Status"]) for r in result["Residual results"]]
    assert rows == [(95, 1.9, "ok"), (85, 0.85, "exceeds"), (None, None, "error")]
    assert "yields" in result.messages["F4"]


def test_defects():
    rows = [
        ["Defect", "Radius", "Diameter", "Sigma-1", "Stress amplitude"],
        ["pore", 1, None, 247, 100],
        ["hole", None, 20, 247, 100],
        ["both", 1, 3, 247, None],
    ]
    pore, hole, both = recalc(rows)["Defects results"]
    assert (pore["Sigma th"], hole["Sigma th"]) == approx((118.411, 88.955), abs=5e-4)
    assert (pore["Kf"], pore["Margin"]) == approx((247 / 118.411, 1.18411), abs=1e-5)
    assert [row["Status"] for row in (pore, hole, both)] == ["ok", "exceeds", "error"]


@pytest.mark.parametrize(
    ("header", "failure", "runout"), [("Run-out", None, "yes"), ("Failed", 1, 0)]
)
def test_a_run_out_is_never_a_failure(header, failure, runout):
    rows = [[*TESTS[0], header], *([*row, failure] for row in TESTS[1:]), [80, 1e7, runout]]
    (series,) = recalc(rows)["Tests results"]
    assert (series["Series"], series["Failures"], series["Run-outs"]) == ("Data", 4, 1)
    assert series["Endurance limit"] == approx(84.93, abs=0.005)


def test_a_run_out_named_only_in_a_remark_is_refused():
    result = recalc([[*TESTS[0], "Remark"], *TESTS[1:], [80, 1e7, "Run-out"]])
    assert "Run-out column" in result.messages["B6"]
    assert result["Tests results"][0]["Status"] == "incomplete"


def test_a_series_without_a_curve_is_a_problem_with_its_cause():
    result = recalc([TESTS[0], [100, 1e5], [100, 2e5]])
    assert "only one stress level" in result.messages["A2"]
    assert result["Tests results"][0]["Status"] == "error"
