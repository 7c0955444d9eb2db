import fatpack
import numpy as np
import pytest
import rainflow
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from support.data import outside, read_csv
from weldlife.service import counting
from weldlife_udfs import (
    WELD_DAMAGE,
    WELD_EQUIV_RANGE,
    WELD_NODE_YEARS,
    WELD_QV,
    WELD_QV_NODE,
    WELD_RAINFLOW,
)


def test_the_astm_example():
    history = [[row["load"]] for row in read_csv(outside("fatigue/rainflow_astm_e1049_series.csv"))]
    expected = read_csv(outside("fatigue/rainflow_astm_e1049_cycles.csv"))
    assert WELD_RAINFLOW(history) == sorted(list(row.values()) for row in expected)


@pytest.mark.parametrize(
    ("history", "expected"),
    [
        ([7], [[0, 7, 0]]),
        ([7, 7, 7], [[0, 7, 0]]),
        ([1, 4], [[3, 2.5, 0.5]]),
        ([1, 2, 2, 3, 4, 4], [[3, 2.5, 0.5]]),
        ([0, 0, 4, 4, 4, 0, 0], [[4, 2, 1]]),
        ([0, 4, "x", 0], "#VALUE!"),
        ([[0, 4], [1, 5]], "#VALUE!"),
    ],
)
def test_short_constant_and_flat_topped_signals(history, expected):
    assert WELD_RAINFLOW(history) == expected


@given(st.lists(st.integers(-4, 4), min_size=8, max_size=80))
def test_the_bulk_pass_changes_no_count(samples):
    history = [9, -9, *samples]
    expected = counting.Cycles(
        *np.array([c[:3] for c in rainflow.extract_cycles(history)]).T
    ).merged()
    assert WELD_RAINFLOW(history) == np.column_stack(list(vars(expected).values())).tolist()


@pytest.mark.parametrize("seed", range(5))
def test_counts_and_damage_agree_with_fatpack(seed):
    history = np.random.default_rng(seed).normal(0, 25, 3000)
    closed, residue = fatpack.find_rainflow_cycles(counting.reversals(history))
    ranges = np.concatenate([np.abs(np.diff(closed)).ravel(), np.abs(np.diff(residue))])
    counts = np.concatenate([np.ones(len(closed)), np.full(len(residue) - 1, 0.5)])
    ours = np.array(WELD_RAINFLOW(history))
    assert np.repeat(ours[:, 0], (2 * ours[:, 2]).astype(int)) == approx(
        np.sort(np.repeat(ranges, (2 * counts).astype(int)))
    )
    iiw = fatpack.BiLinearEnduranceCurve(71)
    iiw.Nd = 1e7
    for name, curve in (("IIW", iiw), ("EN 1993-1-9", fatpack.TriLinearEnduranceCurve(71))):
        expected = curve.find_miner_sum(np.column_stack([ranges, counts]))
        assert WELD_DAMAGE(ours[:, 0], ours[:, 2], 71, name) == approx(expected, rel=1e-9)


def test_a_users_curve():
    knee = 80 * (2e6 / 4e6) ** (1 / 4)
    expected = 1e5 / 2e6 * (100 / 80) ** 4 + 1e7 / 4e6 * (40 / knee) ** 7
    assert WELD_DAMAGE([100, 40], [1e5, 1e7], 80, [4, 4e6, 7]) == approx(expected)
    assert WELD_DAMAGE([100, 10], [0, 1e7], 80, [4, 4e6, 7, 1e9]) == 0
    assert [WELD_DAMAGE(1, 1, 80, curve) for curve in ("dnv", [3, 5, 1e7], [3, 1e7])] == [
        "#NUM!",
        "#NUM!",
        "#VALUE!",
    ]


@pytest.mark.parametrize("cycles", [2e6, 5e6, 1e7])
def test_one_block_above_the_knee_gives_the_q_of_weld_qv(cycles):
    equivalent = WELD_EQUIV_RANGE(50, cycles, 71)
    assert WELD_QV(equivalent, 71, 2e6, 0.5) == approx(WELD_QV(50, 71, cycles, 0.5), rel=1e-9)


def test_binning_keeps_the_cycles_and_nearly_the_damage():
    cycles = counting.count(np.random.default_rng(1).normal(0, 20, 50_000))
    ranges, counts = counting.blocks(cycles, 48)
    assert counts.sum() == cycles.counts.sum()
    assert WELD_DAMAGE(ranges, counts, 71) == approx(
        WELD_DAMAGE(cycles.ranges, cycles.counts, 71), rel=0.005
    )


def test_node_years_in_closed_form():
    """One joint reaches 0.05 at its class after 2e6 cycles, or at a damage of 1."""
    assert WELD_NODE_YEARS(71, 5, 71, 1e5) == approx(15)
    assert WELD_NODE_YEARS(71, 30, None, None, 0.04) == approx(-5)
    assert WELD_NODE_YEARS(71, 5, 0, 1e5) == 1e99
    assert WELD_NODE_YEARS(71, 5, 71, 1e5, 0.04) == "#NUM!"


def test_a_mixed_node_stands_at_its_limit_on_the_day():
    left = WELD_NODE_YEARS([71, 90], [10, 4], [50, None], [1e5, None], [None, 0.02], [3, 2], 0.1)
    q = [
        WELD_QV(50, 71, 1e5 * (10 + left), 0.5),
        WELD_QV(90 * (0.02 * (4 + left)) ** (1 / 3), 90, 2e6, 0.5),
    ]
    assert WELD_QV_NODE(q, [3, 2]) == approx(0.1)
