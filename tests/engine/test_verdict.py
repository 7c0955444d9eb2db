"""A node's status and due date follow from all its limits."""

from dataclasses import FrozenInstanceError, replace
from datetime import date, timedelta

import numpy as np
import pytest
from pytest import approx

import weldlife
from support.codes import codes_in
from weldlife.assessment import (
    Inspections,
    Joints,
    MeasuredCracks,
    Options,
    Spectrum,
    Structure,
    plan_inspections,
)

SINCE, DAY, SEEN = date(2010, 3, 5), date(2026, 12, 24), date(2026, 10, 6)
# At its class, one joint reaches Q = 0.05 after 2·10⁶ cycles: here after 40 years.
RIB = Joints(
    node="Boom", joint="rib", fat=71, stress_range=71, cycles_per_year=5e4, in_service_since=SINCE
)
CRACK = MeasuredCracks(
    crack="C1", node="Boom", day=SEEN, depth=1, length=6, thickness=20, limit_depth=10
)
OWN_LOAD = {"stress_range": 71, "cycles_per_year": 5e4}


def after(years, start=SINCE):
    return start + timedelta(int(years * 365.25))


def assess(joints=RIB, on=DAY, **more):
    return weldlife.assess(Structure(joints, **more), on)


def verdict(result):
    (each,) = zip(result.nodes.status, result.nodes.due_date, result.nodes.governed_by, strict=True)
    return each


def codes(result, subject, row=0):
    return codes_in(*result.remarks_on(subject, row))


def safe_years(crack, joints=None):
    return assess(joints, measured_cracks=crack).measured_cracks.safe_years[0]


def test_the_probability_gives_the_date():
    assert verdict(assess()) == ("ok", after(40), "probability")


@pytest.mark.parametrize(
    ("on", "status"),
    [
        (date(2019, 7, 2), "ok"),
        (after(40 / 3), "ok"),
        (DAY, "exceeds"),
        (date(2061, 4, 9), "exceeds"),
    ],
)
def test_a_codes_limit_gives_one_date_on_every_day(on, status):
    result = assess(replace(RIB, curve="EN 71", dff=3), on)
    assert verdict(result) == (status, after(40 / 3), "code")
    assert result.outlook.years_left == approx(40 / 3 - (on - SINCE).days / 365.25)


def test_a_node_without_a_date_has_years_left_by_its_earliest_limit():
    result = assess(replace(RIB, in_service_since=None, years_in_service=7, curve="EN 71", dff=4))
    assert (*verdict(result), result.outlook.years_left[0]) == ("ok", None, "code", approx(3))


def test_what_exceeds_since_an_unknown_day_gets_no_date():
    log = Inspections(node="Boom", result="crack")
    assert verdict(assess(inspections=log)) == ("exceeds", None, "crack")


@pytest.mark.parametrize(
    ("term", "lasts"),
    [
        ({"required_years": 23}, True),
        ({"required_years": 24}, False),
        ({"required_until": after(40)}, True),
        ({"required_until": after(40) + timedelta(1)}, False),
        ({"required_years": 5, "required_until": after(41)}, False),
        ({"required_years": 23, "thickness": 0.02}, None),
        ({}, None),
    ],
)
def test_whether_a_node_lasts_the_term_from_the_day_judged(term, lasts):
    result = assess(replace(RIB, **term))
    assert (result.outlook.lasts, result.nodes.check.exceeds[0]) == ([lasts], False)


def test_a_negative_term_fails_its_row():
    result = assess(replace(RIB, required_years=-3))
    assert (result.joints.status, codes(result, "joints") >= {"rule-not-negative"}) == (
        ["error"],
        True,
    )


def test_a_crack_takes_its_nodes_load_and_factors():
    alone = replace(CRACK, node="", stress_range=71 * 1.4 * 1.1, cycles_per_year=5e4)
    joints = replace(RIB, stress_factor=1.4, scf=1.1)
    assert safe_years(CRACK, joints) == approx(safe_years(alone))
    assert safe_years(replace(CRACK, **OWN_LOAD), joints) == approx(safe_years(alone))
    assert safe_years(replace(CRACK, scf=1.54, stress_factor=1), joints) == approx(
        safe_years(alone)
    )


def test_a_factor_below_one_goes_only_with_its_load():
    joints, own = replace(RIB, stress_factor=0.8), replace(CRACK, **OWN_LOAD)
    assert safe_years(own, joints) == approx(safe_years(own))
    assert safe_years(CRACK, joints) == approx(safe_years(replace(own, stress_factor=0.8)))


def test_without_a_joint_the_crack_takes_the_most_severe_load():
    joints = replace(
        RIB, joint=["lug", "rib", "tie"], stress_range=[90, 71, 30], cycles_per_year=[900, 5e4, 6e4]
    )
    assert safe_years(CRACK, joints) == approx(safe_years(replace(CRACK, **OWN_LOAD)))
    assert safe_years(replace(CRACK, joint="tie"), joints) > 5 * safe_years(CRACK, joints)


@pytest.mark.parametrize("logged", [False, True])
def test_a_node_is_due_when_its_crack_is(logged):
    log = Inspections(node="Boom", day=SEEN, result="crack") if logged else None
    crack = replace(CRACK, longest_interval=0.75)
    for on, status in ((DAY, "ok"), (after(0.8, SEEN), "exceeds")):
        result = assess(on=on, measured_cracks=crack, inspections=log)
        assert verdict(result) == (status, after(0.75, SEEN), "crack")


def test_a_deep_crack_makes_its_node_exceed_without_a_log():
    result = assess(
        measured_cracks=replace(CRACK, depth=11, length=200, thickness=12, limit_depth=None)
    )
    assert verdict(result) == ("exceeds", SEEN, "crack")
    assert "node-crack-exceeds" in codes(result, "nodes") & codes(result, "outlook")


def test_a_cracks_required_years_count_from_the_day_judged():
    safe = safe_years(CRACK, RIB)
    crack = replace(CRACK, required_years=safe - 0.5)
    assert verdict(assess(on=after(0.4, SEEN), measured_cracks=crack))[0] == "ok"
    assert verdict(assess(on=after(0.6, SEEN), measured_cracks=crack))[:2] == (
        "exceeds",
        after(0.5, SEEN),
    )


@pytest.mark.parametrize(
    ("limit", "status"),
    [
        ({}, "incomplete"),
        ({"limit_length": 80}, "ok"),
        (
            {"max_stress": 150, "toughness": 90, "yield_strength": 355, "ultimate_strength": 510},
            "ok",
        ),
    ],
)
def test_an_open_crack_needs_a_limit(limit, status):
    result = assess(measured_cracks=replace(CRACK, limit_depth=None, **limit))
    assert (result.measured_cracks.check.status, result.nodes.status) == ([status], [status])


def test_a_repaired_crack_does_not_bind_its_node():
    crack = replace(CRACK, depth=15, length=90, repaired_on=date(2026, 11, 3))
    assert verdict(assess(measured_cracks=crack))[::2] == ("ok", "probability")


def test_a_crack_at_an_unknown_node_may_be_at_any():
    result = assess(measured_cracks=replace(CRACK, node="Bom", **OWN_LOAD))
    assert (result.nodes.status, "node-crack-may-be-here" in codes(result, "nodes")) == (
        ["incomplete"],
        True,
    )


def test_a_spectrum_and_its_yearly_damage_agree():
    spectra = {"lifts": Spectrum([71, 142], [4e4, 5e3])}  # 0.02 + 0.02 a year
    unloaded = replace(RIB, stress_range=None, cycles_per_year=None)
    for joints in (replace(unloaded, spectrum="lifts"), replace(unloaded, yearly_damage=0.04)):
        assert verdict(assess(joints, spectra=spectra))[1] == after(25)


def test_a_bad_row_fails_alone_and_names_its_field():
    result = assess(replace(RIB, node=["Boom", "Boom", "Leg"], stress_range=[71, None, 40]))
    assert (result.joints.status, result.nodes.status) == (
        ["ok", "error", "ok"],
        ["incomplete", "ok"],
    )
    (error,) = (remark for remark in result.remarks if remark.gravity == "error")
    assert (error.rows.tolist(), error.field, error.message.code) == (
        [1],
        "stress_range",
        "table-cell-blank",
    )


def test_the_engine_has_no_clock():
    log = Inspections(node="Boom", day=date(2024, 5, 14), method="mpi", result="clean")
    then = date(2020, 2, 11)
    assert assess(on=then, inspections=log).history.entries.check.status == ["error"]
    result = weldlife.assess(Structure(RIB, log), then, Options(real_date=DAY))
    assert verdict(result) == ("ok", after(40), "probability")


def test_inputs_are_frozen_copies():
    stress = np.array([50.0, 60.0])
    joints = replace(RIB, stress_range=stress)
    stress[0] = 500
    assert joints.stress_range.tolist() == [50, 60]
    with pytest.raises(ValueError, match="read-only"):
        joints.stress_range[0] = 1
    with pytest.raises(FrozenInstanceError):
        joints.fat = 80
    with pytest.raises(ValueError, match="different lengths"):
        replace(joints, fat=[71, 80, 90])


def test_the_plan_names_the_repair_that_gains_most():
    structure = Structure(replace(RIB, joint=["tie", "rib"], stress_range=[20, 71]))
    plan = plan_inspections(structure, weldlife.assess(structure, DAY))
    assert plan.repair_first.tolist() == [1]
    assert plan.years_gained[0] == approx((DAY - SINCE).days / 365.25, abs=0.01)
