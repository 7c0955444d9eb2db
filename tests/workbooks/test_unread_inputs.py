"""An input that may have been meant, and was not read, is never passed over as `ok`."""

import pytest
from pytest import approx

from support.books import recalc, xlsx
from support.law import q_at_range

HEADER = ["Node", "FAT", "Stress range", "Cycles"]
ROW = ["N", 71, 60, 2e6]
Q = approx(q_at_range(1.2 * 60), rel=2e-3)
CRACKS = [
    [
        *("Structure", "Crack", "Kind", "Initial depth", "Initial half-length", "Depth"),
        *("Thickness", "Stress range", "Years in service"),
    ],
    ["Boom", "a", "surface", 2, 5, 4, 20, 80, 12],
]


@pytest.mark.parametrize(("label", "status"), [("R", "incomplete"), ("B", "ok")])
def test_of_the_short_labels_above_a_table_only_r_is_doubted(label, status):
    result = recalc([[label, 0.2], [], HEADER, ROW])
    assert (result.node_q, result.node_status) == ({"N": Q}, {"N": status})


@pytest.mark.parametrize("head", ["R applied", "Measured plate thickness"])
def test_a_reworded_optional_column_is_doubted(head):
    result = recalc([[*HEADER, head], [*ROW, 0.7 if head[0] == "R" else 40]])
    assert (result.node_q, result.node_status) == ({"N": Q}, {"N": "incomplete"})


@pytest.mark.parametrize(
    ("caption", "status"),
    [
        ("Tested at 10 psi", "ok"),
        ("All stresses in psi", "incomplete"),
        ("! Stresses in psi", "incomplete"),
    ],
)
def test_the_unit_of_a_number_in_a_caption_is_not_the_tables(caption, status):
    assert recalc([[caption], [], HEADER, ROW]).node_status == {"N": status}


def test_a_word_for_a_failure_is_read_in_the_run_out_column():
    lives = [(200, 1.1e5), (170, 2.3e5), (140, 3.6e5), (120, 7.4e5), (100, 1.3e6), (90, 2.9e6)]
    rows = [[*life, "fractured"] for life in lives] + [[70, 1e7, "did not fail"]]
    (series,) = recalc([["Stress range", "Cycles", "Run-out"], *rows])["Tests results"]
    assert (series["Failures"], series["Run-outs"]) == (6, 1)


def test_a_crack_in_an_unreadable_material_gets_no_life():
    cracks = [[*CRACKS[0], "Material"], [*CRACKS[1], "Steel"]]
    steels = [["Material", "C", "m", "ΔKth"], ["Steel", 1.6e-11, 3, "see the report"]]
    (crack,) = recalc(xlsx(cracks, more={"Steels": steels}))["Cracks results"]
    assert (crack["Status"], crack["Remaining cycles"]) == ("error", None)


def test_a_crack_past_its_limit_depth_exceeds_without_a_load():
    cracks = [[*CRACKS[0], "Limit depth"], ["Boom", "a", "surface", 2, 5, 9, 20, None, 12, 7]]
    (crack,) = recalc(cracks)["Cracks results"]
    assert (crack["Exceeds"], crack["Safe years"]) == (True, 0)


@pytest.mark.parametrize("more", [0, 1, 3])
def test_a_unit_in_a_footnote_is_doubted_under_a_table_of_any_width(more):
    header, row = ["Joint", "Count", "R"][:more], ["butt", 1, 0.5][:more]
    result = recalc([[*HEADER, *header], [*ROW, *row], [], ["All stresses in ksi"]])
    assert result.node_status == {"N": "incomplete"}


@pytest.mark.parametrize(("more", "status"), [([], "ok"), (["shop", 5], "incomplete")])
def test_columns_that_stand_apart_are_read_and_doubted_if_they_are_a_list(more, status):
    rows = [[*HEADER, None, "Painter", "Count"], [*ROW, None, "yard", 3], [None] * 5 + more]
    result = recalc(rows)
    assert result.node_q == {"N": approx(1 - (1 - q_at_range(1.2 * 60)) ** 3, rel=2e-3)}
    assert result.node_status == {"N": status}


def test_two_columns_of_one_meaning_are_refused():
    result = recalc([[*HEADER, "Stress range"], [*ROW, 90]])
    assert result.status != "ok" and "both Stress range" in result.messages["E1"]


def test_a_defect_without_a_size_fails_alone():
    rows = [["Defect", "Radius", "Sigma-1"], ["a", 0.4, 210], ["b", 0.6, 210], ["c", None, 210]]
    result = recalc([*rows, ["d", 0.5, "high"]])
    statuses = result.column("Defects results", "Defect", "Status")
    assert statuses == {"a": "ok", "b": "ok", "c": "error", "d": "error"}
