"""What would help: against closed forms, and against the input changed by hand."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from pytest import approx

import weldlife
from weldlife.assessment import (
    Inspections,
    Joints,
    MeasuredCracks,
    Periods,
    Spectrum,
    Structure,
    plan_inspections,
)
from weldlife.assessment.remedies import (
    INSPECTION,
    LESS_STRESS,
    REPAIR,
    TREATMENT,
    allowed_stress_factors,
    remedies,
)

DAY, SINCE, YEAR = date(2027, 3, 17), date(1994, 8, 9), 365.25
AGE = (DAY - SINCE).days / YEAR
RIB = Joints(node="Boom", fat=71, stress_range=96, cycles_per_year=2e4, in_service_since=SINCE)
# The partial factor makes the code govern, and its damage has a closed form.
BY_CODE = replace(RIB, curve="EN 71", partial_factor=1.15, cycles_per_year=1.5e4, required_years=9)
YEARLY = 1.5e4 * (96 * 1.15 / 71) ** 3 / 2e6
LEFT = 1 - YEARLY * AGE


def assess(joints, *more, **named):
    return weldlife.assess(Structure(joints, *more, **named), DAY)


def helped(result):
    return remedies(result, plan_inspections(result.structure, result))


def years(days):
    return (np.asarray(days) - DAY.toordinal()) / YEAR


def test_each_remedy_on_a_codes_curve():
    found = helped(assess(BY_CODE))
    expected = {
        INSPECTION: LEFT / YEARLY,
        REPAIR: 1 / YEARLY,
        TREATMENT: LEFT / YEARLY * 1.3**3,
        LESS_STRESS: LEFT / YEARLY / 0.9**3,
    }
    assert {key: years(days)[0] for key, days in found.after.items()} == approx(expected, abs=3e-3)
    assert found.best == [REPAIR] and years(found.due_day) == approx([LEFT / YEARLY], abs=3e-3)


def test_the_allowed_factor_of_each_node_by_its_own_term():
    joints = replace(BY_CODE, node=["Boom", "Jib", "Leg", "Mast"], required_years=[9, 2, 6.5, None])
    exact = np.cbrt(LEFT / YEARLY / np.array([9, np.nan, 6.5, np.nan]))
    assert allowed_stress_factors(assess(joints)) == approx(
        np.floor(100 * exact) / 100, nan_ok=True
    )


def test_with_the_allowed_factor_as_a_period_the_node_just_lasts():
    joints = replace(RIB, count=3, cycles_per_year=1.3e4, stress_scatter=0.1, required_years=21)
    log = Inspections(node="Boom", day=date(2021, 5, 6), method="visual", result="clean")
    history = {"start": [date(2003, 4, 2), DAY], "cycles_factor": 1.2}
    before = assess(joints, log, periods=Periods(**history))
    (factor,) = allowed_stress_factors(before)
    lasts = [
        assess(joints, log, periods=Periods(**history, stress_factor=[None, each])).outlook.lasts[0]
        for each in (factor, factor + 0.01)
    ]
    assert before.outlook.lasts == [False] and lasts == [True, False]


def test_a_cranes_duty_needs_lighter_lifts_and_no_repair_helps():
    joints = Joints(
        node=["Girder", "Leg"],
        fat=90,
        spectrum="Hoist",
        stress_at_rated_load=[61, 44],
        in_service_since=SINCE,
        required_years=12,
    )
    hoist = Spectrum(load_share=0.8, cycles_per_year=6500, duty_group="A5")
    result = assess(joints, spectra={"Hoist": hoist})
    left = 125_000 / (6500 * 0.8**3) - AGE
    assert allowed_stress_factors(result) == approx([np.floor(100 * np.cbrt(left / 12)) / 100] * 2)
    found = helped(result)
    assert found.best == [LESS_STRESS] * 2
    assert years(found.after[LESS_STRESS]) == approx([left / 0.9**3] * 2, abs=3e-3)
    assert years(found.after[REPAIR]) == approx([left] * 2, abs=3e-3)


def test_the_answers_are_those_of_the_whole_structure_with_that_input():
    joints = replace(
        RIB,
        node=["Boom", "Boom", "Jib", "Leg"],
        joint=["splice", "rib", "rib", "rib"],
        stress_range=[71, 96, 88, 31],
        count=[2, 4, 4, 1],
        family=["", "ribs", "ribs", ""],
    )
    rows = [
        ("Jib", "rib", date(2019, 2, 5), "mpi", "crack"),
        ("Jib", "rib", date(2019, 3, 4), "", "repaired"),
    ]

    def due(*more):
        columns = map(list, zip(*rows, *more, strict=True))
        log = Inspections(
            **dict(zip(("node", "joint", "day", "method", "result"), columns, strict=True))
        )
        return assess(joints, log)

    found = helped(due())
    place = found.nodes.tolist().index(0)
    assert 2 not in found.nodes and found.repaired[place] == 1
    for key, row in {
        INSPECTION: ("Boom", "", DAY, found.method[place], "clean"),
        REPAIR: ("Boom", "rib", DAY, "", "repaired"),
        TREATMENT: ("Boom", "", DAY, "tig", "treated"),
    }.items():
        assert found.after[key][place] == due(row).nodes.life.due_day[0]
    assert found.after[REPAIR][place] > DAY.toordinal() > found.due_day[place]


@pytest.mark.parametrize("is_measured", [False, True])
def test_only_a_repair_helps_an_open_crack(is_measured):
    joints = replace(RIB, joint=["splice", "rib"], stress_range=[58, 41], thickness=16)
    found_on = date(2026, 9, 8)
    log = Inspections(node="Boom", joint="rib", day=found_on, method="mpi", result="crack")
    crack = MeasuredCracks(
        crack="1",
        node="Boom",
        joint="rib",
        day=found_on,
        depth=7,
        length=40,
        thickness=16,
        limit_depth=6,
    )
    found = helped(assess(joints, None if is_measured else log, crack if is_measured else None))
    assert found.best == [REPAIR] and found.repaired.tolist() == [1]
    assert found.after[INSPECTION][0] < DAY.toordinal() < found.after[REPAIR][0]


@pytest.mark.parametrize("cracked", [["a"], ["a", "b"], [""]])
def test_the_repair_renews_whole_rows_although_one_joint_has_cracked(cracked):
    joints = replace(RIB, joint=["a", "b"], count=4, stress_range=[96, 31])
    cracks = Inspections(
        node="Boom", joint=cracked, day=date(2021, 6, 3), result="crack", inspected=1
    )
    rows = ["a"] if cracked == ["a"] else ["a", "b"]
    repair = Inspections(node="Boom", joint=rows, day=DAY, result="repaired", inspected=4)
    by_hand = assess(joints, Inspections.joined([cracks, repair])).nodes.life.due_day[0]
    found = helped(assess(joints, cracks))
    assert found.after[REPAIR][0] == by_hand > DAY.toordinal() and found.best == [REPAIR]


def test_nothing_is_asked_of_a_sound_node():
    assert helped(assess(replace(RIB, stress_range=52, required_years=5))) is None
