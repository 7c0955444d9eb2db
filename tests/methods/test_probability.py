import math
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx
from scipy.stats import weibull_min

from support.codes import warns_code
from support.data import reference
from weldlife import iiw, joint_classes, nodes, probability
from weldlife.validity import OutsideMethodError

fats = st.floats(36, 180.7)
lives = st.floats(4, 9).map(lambda lg: 10**lg)
ratios = st.floats(-2, 0.9)
stresses = st.floats(1, 600)
TABLE_4 = reference("p1_table4_nodes")


def test_table_1_is_copied_faithfully():
    for row in reference("p1_table1_strength"):
        if row["cycles"] > 1000:
            axes = (joint_classes.PROBABILITIES, joint_classes.CYCLES, joint_classes.KX)
            keys = (row["probability"], row["cycles"], row["kx"])
            at = tuple(axis.tolist().index(key) for axis, key in zip(axes, keys, strict=True))
            assert joint_classes.STRENGTH[at] == row["stress_range"]


def stress_at_r0(q, kx):
    return float(probability.allowed_stress(q, joint_classes.fat_from_kx(kx), 2e6, 0))


def test_table_2_has_39_stresses_within_1_mpa_and_the_last_within_1_6():
    rows = reference("p1_table2_calculated")
    gaps = sorted(abs(stress_at_r0(r["probability"], r["kx"]) - r["stress_range"]) for r in rows)
    assert len(gaps) == 40
    assert gaps[38] <= 1
    assert round(gaps[39], 1) == 1.6


def test_table_3_safety_factors_within_about_6_percent():
    for row in reference("p1_table3_safety_factor"):
        fat = joint_classes.fat_from_kx(row["kx"])
        gamma = probability.safety_factor(row["probability"], fat, 2e6)
        assert gamma == approx(row["gamma_m"], rel=0.06)


def printed(value):
    """Table 4 cuts some values and rounds others: one unit of the last printed digit."""
    return approx(value, abs=10.0 ** Decimal(str(value)).as_tuple().exponent)


@pytest.mark.parametrize("cycles", [2e6, 1e6, 6e5, 1e5, 1e4])
def test_table_4_joints_groups_and_nodes(cycles):
    rows = [row for row in TABLE_4 if row["cycles"] == cycles]
    q = [float(probability.weibull_probability(r["stress_range"], r["a"], r["b"])) for r in rows]
    counts = [row["count"] for row in rows]
    assert q == [printed(row["q_one"]) for row in rows]
    groups = nodes.group_probability(q, counts, "paper").tolist()
    assert groups == [printed(row["q_group"]) for row in rows]
    assert nodes.node_probability(q, counts, "paper") == printed(rows[0]["q_node"])


def test_table_4_curves_follow_from_the_class():
    for row in TABLE_4:
        stress = probability.allowed_stress(row["q_one"], row["fat"], row["cycles"], 0)
        assert stress == approx(row["stress_range"], rel=0.11 if row["fat"] == 36 else 0.06)


@pytest.mark.parametrize(
    ("method", "expected"), [("exact", 0.2918), ("paper", 0.2845), ("printed", 0.2649)]
)
def test_three_readings_of_the_first_node(method, expected):
    stress, a, b, counts = (
        [r[k] for r in TABLE_4[:4]] for k in ("stress_range", "a", "b", "count")
    )
    q = probability.weibull_probability(stress, a, b)
    assert nodes.node_probability(q, counts, method) == approx(expected, abs=5e-5)


def test_classes_of_the_columns():
    assert joint_classes.fat_from_kx([5, 3, 1.3]) == approx([46.41, 74.37, 180.74], abs=0.005)


def test_a_class_is_its_5_percent_strength():
    assert probability.failure_probability([85.2, 71], 71, 2e6, [0, 0.5]) == approx(0.05)


def test_thick_plate_is_entered_with_a_higher_stress():
    thick = probability.failure_probability(50, 71, 2e6, 0.5, thickness=50)
    assert thick == approx(probability.failure_probability(50 * 2**0.3, 71, 2e6, 0.5))


def test_allowed_range_follows_slopes_3_and_22():
    expected = [71 * 2 ** (1 / 3), 71 * 0.2 ** (1 / 3), 71 * 0.2 ** (1 / 3) * 0.1 ** (1 / 22)]
    assert iiw.allowed_range(71, [1e6, 1e7, 1e8], 0.5) == approx(expected)
    assert iiw.allowed_range(71, 2e6, -1, 1.25, 50, 0.2) == approx(71 * 1.6 / 1.25 / 2**0.2)


def test_tiny_probabilities_keep_their_digits():
    q = probability.weibull_probability(44.088, 44, 88)
    assert q == approx(1e-12, rel=1e-9, abs=0)
    assert nodes.node_probability([q, q], [2, 3]) == approx(5e-12, rel=1e-9, abs=0)


@pytest.mark.parametrize(("fat", "cycles"), [(35, 2e6), (181, 2e6), (71, 9999), (math.nan, 2e6)])
def test_outside_the_data_is_refused(fat, cycles):
    with pytest.raises(OutsideMethodError):
        probability.failure_probability(60, fat, cycles, 0.5)


@pytest.mark.parametrize(
    ("stress", "fat", "cycles", "code"),
    [
        (38, 40, 2e6, "class-fat-extrapolated"),
        (50, 71, 3e6, "class-long-life"),
        (90, 71, 2e6, "probability-above-data"),
    ],
)
def test_extrapolation_is_flagged(stress, fat, cycles, code):
    with warns_code(code):
        probability.failure_probability(stress, fat, cycles, 0.5)


@given(stresses, st.floats(0, 200), st.floats(1, 500), st.floats(1, 8))
def test_the_law_is_scipys_weibull(stress, a, b, eta):
    expected = weibull_min.cdf(stress, eta, a, b)
    assert probability.weibull_probability(stress, a, b, eta) == approx(expected, rel=1e-9, abs=0)


@given(stresses, fats, lives, ratios, st.floats(1.001, 3))
def test_q_rises_with_stress_and_cycles(stress, fat, cycles, ratio, more):
    q = probability.failure_probability(stress, fat, cycles, ratio)
    for worse in ((stress * more, fat, cycles), (stress, fat, cycles * more)):
        rise = probability.failure_probability(*worse, ratio) - q
        assert rise > 0 if 0 < q < 0.99 else rise >= 0


@given(st.floats(-9, -0.1), fats, lives, ratios, st.floats(5, 100))
def test_the_inverses_round_trip(lg_q, fat, cycles, ratio, thickness):
    q = 10**lg_q
    stress = probability.allowed_stress(q, fat, cycles, ratio, thickness)
    back = probability.failure_probability(stress, fat, cycles, ratio, thickness)
    assert back == approx(q, rel=1e-8, abs=0)
    assert probability.allowed_cycles(q, stress, fat, ratio, thickness) == approx(cycles, rel=1e-8)


@given(st.lists(st.tuples(st.floats(0, 1), st.integers(1, 50)), min_size=1, max_size=8))
def test_a_node_is_never_safer_than_its_worst_joint(groups):
    q, counts = np.array(groups).T
    assume(q.max() > 1e-300)
    assert q.max() * (1 - 1e-12) <= nodes.node_probability(q, counts) <= 1
