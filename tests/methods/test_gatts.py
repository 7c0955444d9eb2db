import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from support.brute_force import least_scatter
from support.codes import raises_code, warns_code
from support.data import paper_levels, public_series
from weldlife.sn import gatts, gatts_methods
from weldlife.sn.series import Series
from weldlife.validity import NoSolutionError, OutsideMethodError

STRESS = np.array([200.0, 160, 130, 110, 100])


def paper_series(name):
    stress, cycles, counts, within = paper_levels(name)
    return Series.of(stress, cycles, counts, s_within=within)


@pytest.mark.parametrize(
    ("name", "limit", "one_minus_c", "k", "scatter"),
    [
        ("welded", 84.93, 0.63527, 5.0371e-8, 0.082740),
        ("30KhGSA", 441.21, 0.44163, 3.9597e-8, 0.247317),
    ],
)
def test_least_squares_on_the_papers_series(name, limit, one_minus_c, k, scatter):
    fit = gatts_methods.fit(paper_series(name))
    assert fit.endurance_limit == approx(limit, abs=0.005)
    assert fit.one_minus_c == approx(one_minus_c, abs=5e-6)
    assert fit.k == approx(k, abs=5e-13)
    assert fit.s_lg_n == approx(scatter, abs=5e-7)


@pytest.mark.parametrize("one_minus_c", [0.7, 5, -2])
@pytest.mark.parametrize("known", [(), ("limit",), ("c",), ("limit", "c")])
def test_an_exact_curve_is_recovered_whatever_is_known(one_minus_c, known):
    cycles = (1 / (STRESS - 85) - 1 / (STRESS * one_minus_c)) / 5e-8
    given_values = (85 if "limit" in known else None, one_minus_c if "c" in known else None)
    fit = gatts_methods.fit(Series.of(STRESS, cycles), *given_values)
    assert (fit.endurance_limit, fit.one_minus_c, fit.k * 1e8) == approx((85, one_minus_c, 5), 1e-3)


def test_specimens_and_their_level_means_give_one_curve():
    stress, means, _, _ = paper_levels("welded")
    cycles = np.outer(means, [1.2, 1 / 1.2]).ravel()
    specimens = gatts_methods.fit(Series.of(np.repeat(stress, 2), cycles))
    with warns_code("series-means-only"):
        levels = gatts_methods.fit(Series.of(stress, means, 2))
    assert specimens.endurance_limit == approx(levels.endurance_limit)
    assert specimens.s_lg_n**2 == approx(levels.s_lg_n**2 + np.log10(1.2) ** 2)


def test_public_series_are_never_worse_than_brute_force():
    for number, (stress, cycles, runouts) in public_series().items():
        failed = np.array(runouts) == 0
        fit = gatts_methods.fit(Series.of(stress, cycles, runouts=runouts))
        judge = least_scatter("Gatts", np.array(stress)[failed], np.array(cycles)[failed])
        assert fit.s_lg_n <= judge + 1e-9, number


@pytest.mark.parametrize(
    ("stress", "cycles", "runouts", "code"),
    [
        ([100, 100, 100], [1e5, 2e5, 3e5], 0, "series-few-levels"),
        ([100, 120], [2e5, 1e5], 0, "series-few-levels"),
        ([100, 120, 140], [1e5, 2e5, 3e5], 0, "series-life-rises"),
        ([100, 120, 140], [1e7, 1e7, 1e7], 1, "series-all-run-outs"),
    ],
)
def test_data_without_a_curve_get_a_named_cause(stress, cycles, runouts, code):
    with raises_code(NoSolutionError, code):
        gatts_methods.fit(Series.of(stress, cycles, runouts=runouts))


def test_life_is_infinite_below_the_limit_and_an_error_past_the_curves_end():
    assert gatts.life([80, 85], 85, 0.6, 5e-8).tolist() == [np.inf, np.inf]
    with raises_code(OutsideMethodError, "gatts-above-end"):
        gatts.life(213, 85, 0.6, 5e-8)


@given(st.floats(3, 9), st.floats(20, 500), st.sampled_from([0.3, 0.9, 1, 13, -3.7]))
def test_life_and_strength_round_trip(lg_n, limit, one_minus_c):
    stress = gatts.strength(10**lg_n, limit, one_minus_c, 5e-8)
    assert gatts.life(stress, limit, one_minus_c, 5e-8) == approx(10**lg_n, rel=1e-7)
