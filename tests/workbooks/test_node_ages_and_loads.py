"""A node's age and load reach its probability and its plan, and what is unknown is not `ok`."""

from datetime import date

import pytest
from pytest import approx

from support.books import recalc, xlsx
from support.law import q_at_damage, q_at_range
from weldlife_workbooks.settings import Settings

TODAY = date(2026, 5, 17)
# At its class, this joint does a damage of 0.05 a year.
JOINT = {"Node": "N", "FAT": 71, "Stress range": 71, "Cycles per year": 1e5}
AGED = JOINT | {"Years in service": 12}
SINCE = JOINT | {"In service since": date(2014, 5, 17)}
AGE_COLUMNS = ["Years in service", "In service since"]
FIXED = {"Node": "N", "FAT": 71, "Stress range": 50, "Cycles": 2e6}


def assessed(*joints):
    header = list(dict.fromkeys(key for joint in joints for key in joint))
    rows = [header, *([joint.get(key) for key in header] for joint in joints)]
    return recalc(rows, settings=Settings(as_of=TODAY))


def test_thickness_raises_the_damage_of_a_service_load_below_the_knee():
    plate = {"Thickness": 50, "Thickness exponent": 0.25}
    result = assessed(AGED | plate | {"Stress range": 30, "Cycles per year": 2e6})
    knee = 71 * (2e6 / 1e7) ** (1 / 3)
    damage = 12 * 2e6 / 1e7 * (30 * (50 / 25) ** 0.25 / knee) ** 5
    assert result.node_q == {"N": approx(q_at_damage(damage), rel=2e-3)}
    assert result.node_status == {"N": "exceeds"}


def test_the_stress_factor_multiplies_a_constant_yearly_range():
    load = {"Stress range": 60, "Stress factor": 1.3, "Constant amplitude": "yes"}
    result = assessed(JOINT | load | {"Years in service": 20})
    assert result.node_q == {"N": approx(q_at_range(1.2 * 1.3 * 60), rel=2e-3)}


def test_a_row_without_a_yearly_load_leaves_the_plan_incomplete():
    result = assessed(AGED, FIXED, AGED | {"Node": "Whole"})
    assert result.column("Plan results", "Node", "Status") == {"N": "incomplete", "Whole": "ok"}


@pytest.mark.parametrize(
    ("years", "age", "status"),
    [(12.7, 12, "ok"), (11.3, 12, "ok"), (13.4, 13.4, "incomplete"), (10.6, 12, "incomplete")],
)
def test_a_rounded_age_does_not_contradict_in_service_since(years, age, status):
    result = assessed(SINCE | {"Years in service": years, "Assessment date": TODAY})
    assert result["Joints results"][0]["Cycles"] == approx(age * 1e5, rel=1e-3)
    assert result.node_status == {"N": status}


@pytest.mark.parametrize("columns", [AGE_COLUMNS[:1], AGE_COLUMNS[1:], AGE_COLUMNS])
def test_no_age_is_borrowed_in_a_node_with_an_unreadable_age(columns):
    result = assessed(AGED, JOINT | dict.fromkeys(columns, "long ago"), JOINT)
    assert [row["Q"] is None for row in result["Joints results"]] == [False, True, True]
    assert result.node_q == {"N": approx(q_at_damage(0.6), rel=2e-3)}


def test_undated_cycles_are_doubted_only_beside_a_yearly_load():
    result = assessed(SINCE, FIXED, SINCE | {"Cycles": 1.2e6})
    assert [row["Status"] for row in result["Joints results"]] == ["ok", "ok", "incomplete"]


def test_a_failed_row_does_not_spoil_the_neighbouring_nodes():
    result = assessed(
        FIXED | {"Node": "Above"}, FIXED | {"Stress range": "high"}, FIXED | {"Node": "Below"}
    )
    assert result.node_status == {"Above": "ok", "N": "incomplete", "Below": "ok"}


def test_the_three_largest_shares_are_named():
    counts = {"a": 2, "b": 4, "c": 1, "d": 3}
    result = assessed(*(FIXED | {"Joint": name, "Count": n} for name, n in counts.items()))
    assert result["Nodes results"][0]["Driving joints"] == "b (40%), d (30%), a (20%)"


def test_a_title_blocks_date_gives_no_age_to_another_sheet():
    table = [[*JOINT, "Years in service"], list(JOINT.values())]
    book = xlsx([["In service since", date(2014, 5, 17)], [], *table], more={"Other": table})
    result = recalc(book, settings=Settings(as_of=TODAY))
    found = result.column("Joints results", "Sheet", "Q")
    assert found == {"Data": approx(q_at_damage(0.6), rel=2e-3), "Other": None}


def test_an_allowed_probability_of_zero_is_not_the_nodes_limit():
    (node,) = assessed(FIXED, FIXED | {"Allowed probability": 0})["Nodes results"]
    assert (node["Allowed probability"], node["Exceeds"]) == (0.05, False)


def test_only_a_date_past_the_data_is_called_an_extrapolation():
    steady = AGED | {"Constant amplitude": "yes"}
    result = assessed(steady | {"Stress range": 80}, steady | {"Node": "Low", "Stress range": 60})
    notes = result.column("Plan results", "Node", "Note")
    assert {node for node, note in notes.items() if "extrapolation" in note} == {"Low"}
