"""What the treatment of a weld earns, row by row of the manual's table."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest
from pytest import approx

from support import day_by_day as oracle
from support.closed_forms import law
from support.day_by_day import YEAR, Block, Period, on_en, on_iiw
from support.histories import DAY, SINCE, assess, codes, log, same_day, spectrum
from weldlife.assessment import Joints

D = date
DONE, PLANNED, CRACKED, REPAIRED = D(2009, 7, 21), D(2029, 5, 8), D(2016, 3, 2), D(2016, 4, 13)
BLOCKS = [Block(88, 9000), Block(52, 40_000), Block(33, 150_000)]
RIB = Joints(node="Boom", fat=71, curve="EN 71", spectrum="Work", in_service_since=SINCE)
TIG = replace(RIB, treatment="tig", treated_on=DONE)


def assessed(joint, *entries, on=DAY, **columns):
    inspections = log(*entries, **columns) if entries else None
    return assess(joint, on, inspections=inspections, spectra={"Work": spectrum(*BLOCKS)})


def total(first, factor, end=None, curve=on_en):
    table = [Period(first, end and end - timedelta(1), 1 / factor)]
    return oracle.summed(curve, 71, SINCE, oracle.daily_blocks(BLOCKS, DAY, table))


@pytest.mark.parametrize("day", [None, DONE])
@pytest.mark.parametrize(
    ("given", "factor"),
    [
        *(({"treatment": name}, 1.3) for name in ("ground", "tig", "peened")),
        ({"treatment": "tig", "stress_ratio": 0.1}, 1.3),
        ({"treatment": "peened", "treatment_factor": 1.45}, 1.45),
    ],
)
def test_the_stress_is_divided_from_that_day_and_past_damage_stays(given, factor, day):
    result, expected = assessed(replace(RIB, treated_on=day, **given)), total(day or SINCE, factor)
    assert result.joints.code.damage[0] == approx(expected.on(DAY))
    assert same_day(result.nodes.checks["code"].due_dates(DAY)[0], expected.reaches(1))
    by_class = total(day or SINCE, factor, curve=on_iiw)
    assert result.nodes.q[0] == approx(law(by_class.on(DAY)), rel=2e-3)
    assert result.nodes.status == ["ok"]


@pytest.mark.parametrize(("ratio", "factor"), [(None, 1.3), (0.2, 1.3), (0.15, 1.6)])
def test_hfmi_earns_more_at_a_low_ratio(ratio, factor):
    result = assessed(replace(RIB, stress_ratio=ratio), (DONE, "treated", "hfmi"))
    assert result.joints.code.damage[0] == approx(total(DONE, factor).on(DAY))
    assert result.history.entries.credit[0]


def test_a_row_without_a_yearly_load_is_treated_only_from_new():
    joint = Joints(node="Boom", fat=71, stress_range=1.3 * 71, cycles=2e6, treatment="tig")
    assert assess(joint).nodes.q[0] == approx(0.05)
    dated = assess(replace(joint, treated_on=DONE))
    assert dated.nodes.q[0] > 0.2 and "treatment-untimed" in codes(dated)


def test_a_yearly_damage_earns_slope_3():
    joint = replace(RIB, spectrum="", curve="", yearly_damage=0.04, treatment="tig", count=2)
    years, since_repair = (DAY - SINCE).days / YEAR, (DAY - REPAIRED).days / YEAR
    assert assessed(joint).joints.q[0] == approx(law(0.04 * years / 1.3**3), rel=2e-3)
    repaired = assessed(joint, (REPAIRED, "repaired", ""))
    assert repaired.joints.q[0] == approx(law(0.04 * since_repair), rel=2e-3)


@pytest.mark.parametrize("logged", [False, True])
def test_a_plan_gives_a_second_date_and_changes_nothing_else(logged):
    joint = RIB if logged else replace(TIG, treated_on=PLANNED)
    entries = [(PLANNED, "treated", "tig")] * logged
    result, plain = assessed(joint, *entries), assessed(RIB)
    assert result.nodes.status == plain.nodes.status == ["ok"]
    assert result.nodes.due_date == plain.nodes.due_date and result.nodes.q == plain.nodes.q
    expected = min(total(PLANNED, 1.3, curve=curve).reaches(1) for curve in (on_en, on_iiw))
    assert expected > plain.nodes.due_date[0] + timedelta(365)
    assert same_day(D.fromordinal(int(result.due_day_if_treated[0])), expected)
    assert same_day(assessed(joint, *entries, on=D(2030, 1, 9)).nodes.due_date[0], expected)


def test_a_plan_that_comes_too_late():
    result = assessed(replace(TIG, node=["Boom", "Jib"], treated_on=[D(2070, 2, 3), DONE]))
    assert result.due_day_if_treated[0] == result.nodes.check.due_day[0]
    assert np.isnan(result.due_day_if_treated[1])
    assert "plan-treatment-no-gain" in codes(result, "outlook")


@pytest.mark.parametrize(
    ("given", "entries", "code"),
    [
        ({"fat": None, "curve": "", "detail": "cruciform-root"}, [], "treatment-not-at-toe"),
        ({"fat": None, "curve": "", "detail": "cover-plate-ground"}, [], "treatment-in-class"),
        ({"environment": "free", "curve": ""}, [], "treatment-corrodes"),
        ({}, [(D(2008, 2, 4), "crack", "mpi")], "treatment-crack-open"),
        ({"treatment": "hfmi", "treated_on": None}, [], "treatment-needs-day"),
    ],
)
def test_a_treatment_that_earns_nothing(given, entries, code):
    joint = replace(TIG, **given)
    result = assessed(joint, *entries)
    plain = assessed(replace(joint, treatment="", treated_on=None), *entries)
    assert result.joints.load.used[0] == approx(plain.joints.load.used[0])
    assert code in codes(result)
    assert result.joints.status == (
        ["incomplete"] if code == "treatment-needs-day" else plain.joints.status
    )


@pytest.mark.parametrize("part", [{"inspected": 2}, {"extent": 0.5}])
def test_a_treatment_of_some_joints_earns_nothing(part):
    result = assessed(replace(RIB, count=4), (DONE, "treated", "tig"), **part)
    assert result.joints.code.damage[0] == approx(total(DONE, 1).on(DAY))
    assert "treatment-in-part" in codes(result)


@pytest.mark.parametrize("day", [None, DONE])
@pytest.mark.parametrize("finding", ["crack", "repaired"])
def test_a_later_crack_or_repair_ends_it(finding, day):
    joint = replace(TIG, count=3, treated_on=day)
    result = assessed(joint, (CRACKED, finding, "mpi"), inspected=1)
    assert result.joints.code.damage[0] == approx(total(day or SINCE, 1.3, CRACKED).on(DAY))
    assert "treatment-ended" in codes(result)


def test_a_weld_that_is_treated_on_the_day_of_its_repair():
    entries = (CRACKED, "crack", "mpi"), (REPAIRED, "treated", "tig"), (REPAIRED, "repaired", "")
    expected = total(REPAIRED, 1.3)
    found = assessed(TIG, *entries).joints.code.damage[0]
    assert found == approx(expected.on(DAY) - expected.on(REPAIRED))


@pytest.mark.parametrize(
    ("given", "status", "code"),
    [
        ({"treatment": "hfmi", "thickness": 4}, "incomplete", "treatment-thickness"),
        ({"treatment": "hfmi", "thickness": 55}, "incomplete", "treatment-thickness"),
        ({"treatment": "hfmi", "stress_ratio": 0.6}, "incomplete", "treatment-high-ratio"),
        ({"treatment": "peened", "stress_ratio": 0.6}, "incomplete", "treatment-high-ratio"),
        ({"treatment": "ground", "stress_factor": 3.7}, "incomplete", "treatment-short-life"),
        ({"fat": 125}, "incomplete", "treatment-above-plate"),
        ({"treatment": "painted"}, "ok", "treatment-other"),
        ({"treatment_factor": 1.5}, "ok", "treatment-factor-high"),
        ({"treatment_factor": 0.8}, "error", "treatment-factor-range"),
        ({"treatment_factor": 2.4}, "error", "treatment-factor-range"),
        ({"treatment": ""}, "error", "table-cell-blank"),
        ({"treated_on": D(1905, 7, 1)}, "error", "period-date-unlikely"),
        (
            {"treatment": "", "treated_on": None, "treatment_factor": 1.3},
            "incomplete",
            "treatment-factor-unused",
        ),
    ],
)
def test_the_limits_of_a_treatment(given, status, code):
    result = assessed(replace(TIG, **given))
    assert result.joints.status == [status] and code in codes(result)


def test_a_plan_beyond_the_limits_changes_no_status():
    result = assessed(replace(TIG, treatment="hfmi", treated_on=PLANNED, thickness=4))
    assert result.nodes.status == ["ok"] and "treatment-thickness" in codes(result)
