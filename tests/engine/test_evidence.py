"""Scatter, sisters, the annual probability and the longest interval, against closed forms."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, stats

import weldlife
from support.closed_forms import law, with_sisters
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

SINCE, DAY = date(1986, 12, 24), date(2026, 12, 24)
# 40 years at 0.025 use up the class: Q is 0.05 today.
RIB = Joints(node="Boom", joint="rib", fat=71, yearly_damage=0.025, in_service_since=SINCE)


def after(years):
    return SINCE + timedelta(round(years * 365.25))


def log(*entries):
    """Each entry is a node, an age and a result, and may add a count."""
    node, age, result, count = zip(*((*each, None)[:4] for each in entries), strict=True)
    days = list(map(after, age))
    return Inspections(node=node, day=days, result=result, inspected=count, method="mpi")


def assess(joints=RIB, *entries, on=DAY, **more):
    return weldlife.assess(
        Structure(joints, log(*entries) if entries else None, **more), on, Options(real_date=DAY)
    )


def cranes(count, **more):
    return replace(RIB, node=[f"C{n}" for n in range(count)], family="ribs", **more)


def codes(result, subject, row):
    return {code for text in result.remarks_on(subject, row) for code in codes_in(text)}


@pytest.mark.parametrize(
    ("stress", "cycles", "q", "sum_at_limit"),
    [
        (0, 0, [0.00007, 0.00472, 0.0500], 1),
        (0.1, 0, [0.00041, 0.00818, 0.0655], 0.902),
        (0.2, 0.3, [0.00437, 0.0288, 0.124], 0.635),
    ],
)
def test_scatter_gives_the_check_values(stress, cycles, q, sum_at_limit):
    damage = [0.25 / 40, 0.5 / 40, 1 / 40]
    result = assess(cranes(3, yearly_damage=damage, stress_scatter=stress, cycles_scatter=cycles))
    assert result.nodes.q == approx(q, rel=2e-3, abs=5e-6)
    assert (result.outlook.years_left + 40) * damage == approx(sum_at_limit, abs=5e-4)


@pytest.mark.parametrize("count", [3, 400])
def test_the_joints_of_a_node_share_the_error(count):
    joints = replace(RIB, joint=["a", "b"], count=count, yearly_damage=[0.003, 0.005])
    result = assess(replace(joints, stress_source=["hand", None]))
    deviation = 3 * np.log(1.09) ** 0.5

    def node(error):
        q = law(np.array([0.12, 0.2]) * np.exp(deviation * error))
        return 1 - np.prod(1 - q) ** count

    expected = integrate.quad(lambda u: node(u) * stats.norm.pdf(u), -8, 8, limit=200)[0]
    assert result.nodes.q[0] == approx(expected, rel=3e-3)
    assert result.nodes.risk.q_without_scatter[0] == approx(node(0), rel=0.01)
    assert "scatter-from-node" in codes(result, "joints", 1)


@pytest.mark.parametrize(
    "load", [{"spectrum": "low"}, {"stress_range": 20, "cycles_per_year": 5e6}], ids=str
)
def test_below_the_knee_stress_scatter_acts_on_slope_5(load):
    joints = replace(RIB, yearly_damage=None, stress_scatter=0.1, **load)
    result = assess(joints, spectra={"low": Spectrum([20], [5e6])})
    damage = 2e8 / (1e7 * (71 * 0.2 ** (1 / 3) / 20) ** 5)
    error = stats.lognorm(np.log(1.01) ** 0.5)
    assert result.nodes.q[0] == approx(error.expect(lambda f: law(damage * f**5)), rel=3e-3)


@pytest.mark.parametrize(
    "law_by", [{"fat": 71}, {"weibull_a": 46.04 / 1.2, "weibull_b": 82.29 / 1.2}]
)
def test_scatter_without_a_yearly_load(law_by):
    joints = Joints(node="A", stress_range=71, cycles=2e6, stress_scatter=0.1, **law_by)
    assert assess(joints).nodes.q[0] == approx(0.0655, rel=2e-3)


@pytest.mark.parametrize(
    ("field", "value", "status", "code"),
    [
        ("stress_scatter", -0.1, "error", "scatter-negative"),
        ("stress_scatter", 20, "error", "scatter-unit"),
        ("cycles_scatter", 1, "error", "scatter-unit"),
        ("cycles_scatter", 0.002, "incomplete", "scatter-tiny"),
        ("stress_source", "guess", "error", "scatter-source-unknown"),
        ("allowed_annual_probability", 0.1, "incomplete", "node-annual-unlikely"),
        ("longest_interval", 0, "error", "interval-too-short"),
        ("longest_interval", 24, "incomplete", "interval-unlikely"),
    ],
)
def test_a_bad_value_spoils_only_its_own_row(field, value, status, code):
    result = assess(cranes(2, yearly_damage=0.0125, **{field: [value, None]}))
    assert result.joints.status == [status, "ok"]
    assert [each.field for each in result.remarks if code in codes_in(each.message)] == [field]
    assert result.nodes.q[1] == approx(0.00472, rel=2e-3)


def test_a_family_gives_the_check_values():
    crack, clean = ("C1", 40, "crack"), [(f"C{n}", 40, "clean") for n in range(2, 6)]
    assert assess(cranes(6), crack).nodes.q[0] == approx(0.392, abs=1e-3)
    assert assess(cranes(6), crack, *clean).nodes.q[0] == approx(0.143, abs=1e-3)
    assert assess(cranes(6), *clean).nodes.q[0] == approx(0.05)
    assert assess(replace(cranes(6), family=""), crack).nodes.q[0] == approx(0.05)


def test_a_finding_counts_with_q_on_its_own_day():
    entries = ("C1", 30, "crack"), ("C1", 33, "crack"), ("C2", 20, "clean"), ("C2", 36, "clean")
    result = assess(cranes(3), *entries)
    assert result.nodes.q[0] == approx(with_sisters(0.05, [law(0.75)], [law(0.9)]), rel=2e-3)
    assert "sisters-cracked" in codes(result, "nodes", 0) & codes(result, "outlook", 0)
    assert assess(cranes(3), *entries, on=after(29)).nodes.q[0] == approx(law(0.725), rel=2e-3)


def test_a_repaired_crack_counts_for_the_new_weld_and_the_rest_of_its_row():
    result = assess(replace(RIB, count=3), ("Boom", 26, "crack", 1), ("Boom", 27, "repaired", 1))
    old, new = (with_sisters(law(years / 40), [law(0.65)]) for years in (40, 13))
    assert result.nodes.q[0] == approx(1 - (1 - old) ** 2 * (1 - new), rel=2e-3)


def test_a_crack_where_q_was_low_multiplies_the_damage():
    result = assess(cranes(2, yearly_damage=[0.004, 0.009]), ("C1", 35, "crack"))
    factor = optimize.brentq(lambda d: law(d) - 0.01, 0.3, 1) / (35 * 0.009)
    assert result.nodes.q[0] == approx(with_sisters(law(0.16 * factor), [0.01]), rel=0.01)
    assert all("sisters-load-wrong" in codes(result, "nodes", node) for node in (0, 1))


def test_a_second_crack_in_a_single_weld_is_at_the_age_since_its_repair():
    entries = ("C1", 10, "repaired"), ("C1", 38, "crack")
    assert assess(cranes(2), *entries).nodes.q[0] == approx(with_sisters(0.05, [law(0.7)]), 2e-3)


@pytest.mark.parametrize("logged", [(), [("C1", 39.5, "crack")]])
def test_a_measured_crack_counts_once(logged):
    crack = MeasuredCracks(crack="a", node="C1", day=after(39), depth=1, length=6, thickness=20)
    result = assess(cranes(2), *logged, measured_cracks=crack)
    assert result.nodes.q[0] == approx(with_sisters(0.05, [law(39 / 40)]), rel=2e-3)


@pytest.mark.parametrize("logged", [(), [("Boom", 27, "repaired")]])
def test_the_repair_of_a_measured_crack_renews_its_joint(logged):
    sizes = {"depth": 1, "length": 6, "thickness": 20}
    crack = MeasuredCracks(crack="a", node="Boom", day=after(26), repaired_on=after(27), **sizes)
    result = assess(RIB, *logged, measured_cracks=crack)
    assert result.nodes.q[0] == approx(with_sisters(law(13 / 40), [law(0.65)]), rel=5e-3)


def test_findings_of_another_structure_count_as_its_own():
    entries = ("C1", 20, "crack"), ("C2", 37, "clean")
    together = assess(cranes(3), *entries)
    alone = assess(cranes(1), findings=together.findings)
    assert alone.nodes.q[0] == approx(together.nodes.q[0], rel=1e-9)
    assert alone.nodes.q[0] > 0.3
    assert alone.findings == ()


@pytest.mark.parametrize(
    ("joints", "result"), [(cranes(2, fat=[71, 7]), "crack"), (cranes(2), "perhaps")]
)
def test_a_crack_that_cannot_be_weighed_leaves_its_sisters_incomplete(joints, result):
    found = assess(joints, ("C1", 20, result), on=after(21))
    assert found.nodes.status[0] == "incomplete"
    assert "sisters-in-doubt" in codes(found, "joints", 0)


def test_each_step_has_its_date():
    result = assess(cranes(3, stress_scatter=[0.1, 0, 0]), ("C1", 40, "crack"), ("C0", 39, "clean"))
    load, scatter, sisters, inspections = result.steps.values()
    assert (load.years_left[0], scatter.years_left[0]) == approx((0, 40 * 0.902 - 40), abs=0.02)
    assert sisters.q[0] > 0.3 > scatter.q[0]
    assert sisters.due_day[0] < inspections.due_day[0] == result.nodes.check.due_day[0]
    assert [step.applies[2] for step in result.steps.values()] == [True, False, True, False]
    assert sisters.q[2] == approx(with_sisters(0.05, [0.05], [law(39 / 40)]), rel=2e-3)


@pytest.mark.parametrize(("age", "status"), [(9, "ok"), (12, "ok"), (31, "exceeds")])
def test_the_annual_probability_is_a_limit(age, status):
    def in_a_year(years):
        return 1 - ((1 - law((years + 1) / 40)) / (1 - law(years / 40))) ** 2

    result = assess(replace(RIB, count=2, allowed_annual_probability=0.001), on=after(age))
    due = optimize.brentq(lambda years: in_a_year(years) - 0.001, 5, 40)
    assert result.nodes.risk.q_in_a_year[0] == approx(in_a_year(age), rel=0.01)
    assert (result.nodes.status, result.nodes.governed_by) == ([status], ["annual probability"])
    assert abs(result.nodes.due_date[0] - after(due)) <= timedelta(2)


def test_an_annual_probability_needs_a_yearly_load():
    joints = Joints(node="A", fat=71, stress_range=50, cycles=2e6, allowed_annual_probability=1e-3)
    assert assess(joints).nodes.status == ["incomplete"]


LIGHT = replace(RIB, yearly_damage=0.004, required_years=12)


@pytest.mark.parametrize(
    ("interval", "inspected", "status", "limit", "next_inspection"),
    [
        (3, 38.5, "ok", "interval", date(2028, 6, 24)),
        (1, 38.5, "exceeds", "interval", date(2026, 6, 24)),
        (3, None, "exceeds", "interval", date(1989, 12, 24)),
        (1.5, 38.68, "ok", "interval", date(2027, 2, 28)),
        (0.1, 39.95, "ok", "interval", date(2027, 1, 11)),
        (None, 38.5, "ok", "probability", date(2030, 6, 24)),
        (None, 30, "ok", "probability", date(2021, 12, 24)),
        (None, None, "ok", "probability", date(2031, 12, 24)),
    ],
)
def test_the_longest_interval(interval, inspected, status, limit, next_inspection):
    entries = [("Boom", inspected, "clean")] if inspected else []
    result = assess(replace(LIGHT, longest_interval=interval), *entries)
    assert (result.nodes.status, result.nodes.governed_by) == ([status], [limit])
    assert result.nodes.next_inspection == [next_inspection]
    assert result.outlook.lasts == [True]


def planned(joints, *entries):
    structure = Structure(joints, log(*entries))
    return plan_inspections(structure, weldlife.assess(structure, DAY)).dates[0]


def test_planned_inspections_keep_the_interval():
    days = planned(replace(LIGHT, longest_interval=4), ("Boom", 38.5, "clean"))
    assert days == [date(2029, 6, 24), date(2033, 6, 24)]


def test_planned_inspections_keep_the_annual_probability():
    joints = replace(RIB, allowed_annual_probability=1e-3, horizon=15)
    done = [("Boom", 39, "clean")]
    days = planned(joints, *done)
    assert len(days) > len(planned(replace(joints, allowed_annual_probability=None), *done))
    for day in days:
        assert assess(joints, *done, on=day).nodes.risk.q_in_a_year[0] == approx(1e-3, rel=0.01)
        done.append(("Boom", (day - SINCE).days / 365.25, "clean"))


def test_a_crack_under_an_uncertain_load_asks_for_a_measurement():
    result = assess(
        cranes(3, stress_scatter=[0.2, 0.2, 0]), ("C1", 39, "crack"), ("C2", 39, "crack")
    )
    asked = ["sisters-load-may-be-higher" in codes(result, "nodes", node) for node in range(3)]
    assert asked == [False, True, False]


def test_the_crack_of_a_rows_last_joint_makes_no_date_later():
    first, both = (assess(replace(RIB, count=2), ("Boom", 30, "crack", n)) for n in (1, 2))
    assert both.nodes.due_date < first.nodes.due_date


@pytest.mark.parametrize(
    ("of_b", "status", "said"),
    [
        ([("Boom", 38.96, "clean", None)], "ok", set()),
        ([("Boom", 38.96, "clean", 1)], "ok", {"node-interval-in-part"}),
        ([("Boom", 36, "clean", None)], "exceeds", {"node-interval-left-out"}),
        ([], "exceeds", {"node-interval-left-out"}),
    ],
)
def test_an_inspection_restarts_the_interval_only_of_the_rows_that_it_reached(of_b, status, said):
    entries = log(("Boom", 39, "clean", None), *of_b)
    entries = replace(entries, joint=["a", "b"][: 1 + len(of_b)])
    joints = replace(LIGHT, joint=["a", "b"], count=3, longest_interval=2)
    result = weldlife.assess(Structure(joints, entries), DAY)
    notes = {"node-interval-in-part", "node-interval-left-out"} & set(codes(result, "outlook", 0))
    assert (result.outlook.check.status[0], notes) == (status, said)


def after_a_repair(count, *clean):
    """One weld cracks and is repaired. Each clean entry is a count and the name of a weld."""
    entries = [("Boom", 38, "crack", 1), ("Boom", 38.01, "repaired", 1)]
    entries += [("Boom", 38.02 + n / 200, "clean", each[0]) for n, each in enumerate(clean)]
    named = replace(log(*entries), weld=["w1", "w1", *(each[1] for each in clean)])
    return weldlife.assess(Structure(replace(RIB, count=count), named), DAY).nodes.q[0]


@pytest.mark.parametrize("clean", [[(3, "")], [(None, "w2"), (None, "w3"), (None, "w4")]], ids=str)
def test_ways_to_log_the_other_joints_as_clean(clean):
    assert after_a_repair(4, *clean) == approx(after_a_repair(4, (None, "")), rel=0.02)


@pytest.mark.parametrize("retest", [(1, ""), (None, "w1")])
def test_the_test_of_a_repair_says_nothing_of_the_other_weld(retest):
    assert after_a_repair(2, retest) == approx(with_sisters(0.05, [law(38 / 40)]), rel=2e-3)


def test_a_measured_crack_is_told_that_its_load_is_in_question():
    crack = MeasuredCracks(crack="a", node="Boom", day=after(39), depth=1, length=6, thickness=20)
    for stress, is_told in (30, True), (71, False):
        joints = replace(RIB, yearly_damage=None, stress_range=stress, cycles_per_year=5e4)
        told = codes(assess(joints, measured_cracks=crack), "measured_cracks", 0)
        assert ("sisters-growth-may-be-faster" in told) == is_told


def test_a_family_of_unlike_joints_is_questioned():
    for fat, is_told in ([71, 90], True), (71, False):
        told = codes(assess(cranes(2, fat=fat), ("C0", 39, "crack")), "nodes", 1)
        assert ("sisters-unlike" in told) == is_told


def test_an_entry_for_a_node_without_a_date_is_incomplete():
    undated = replace(RIB, in_service_since=None, years_in_service=20)
    assert assess(undated, ("Boom", 39, "clean")).history.entries.check.status == ["incomplete"]
