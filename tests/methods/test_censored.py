"""Maximum likelihood with run-outs."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from support.brute_force import greatest_gatts_likelihood
from support.codes import why_codes
from support.data import public_series
from weldlife.sn import censored, fat_class
from weldlife.sn.series import Series
from weldlife_udfs import WELD_QV, WELD_SN_FIT

# a, m and S lgN from LogNormalAFTFitter of lifelines 0.30.3.
LIFELINES = {
    290: (13.69674, 3.56675, 0.24303),
    546: (14.01229, 3.72906, 0.29837),
    2775: (18.02622, 5.26811, 0.26144),
}
STRESS = np.repeat([220.0, 170, 135, 112, 100, 94], 5)


def gatts_life(stress, limit=85, one_minus_c=0.9, k=4e-8):
    return (1 / (stress - limit) - 1 / (stress * one_minus_c)) / k


def power_life(stress):
    return 10**13 / stress**3.4


def simulated(random, life, stopped_at, scatter=0.15):
    cycles = life(STRESS) * 10 ** random.normal(0, scatter, len(STRESS))
    return Series.of(STRESS, np.minimum(cycles, stopped_at), runouts=cycles > stopped_at)


@pytest.mark.parametrize("number", LIFELINES)
def test_the_power_fit_agrees_with_lifelines(number):
    stress, cycles, runouts = public_series()[number]
    fit = censored.fit(Series.of(stress, cycles, runouts=runouts), "power")
    assert (fit.curve.a, fit.curve.m, fit.s_lg_n) == approx(LIFELINES[number], abs=2e-5)


def test_without_run_outs_the_bounds_are_those_of_regression():
    series = simulated(np.random.default_rng(1), power_life, np.inf)
    x, y, n = np.log10(STRESS), np.log10(series.cycles), len(STRESS)
    line = stats.linregress(x, y)
    s = np.std(y - line.intercept - line.slope * x, ddof=2)
    fit = censored.fit(series, "power", 0.9)
    half = stats.t.ppf(0.95, n - 2) * line.stderr
    slope = fit.estimates["m"]
    assert (slope.low, slope.high) == approx((-line.slope - half, -line.slope + half), abs=1e-4)

    def tolerance_limit(at):
        root = np.sqrt(1 / n + (at - x.mean()) ** 2 / (n * x.var()))
        factor = root * stats.nct.ppf(0.9, n - 2, stats.norm.ppf(0.977) / root)
        return line.intercept + line.slope * at - factor * s

    assert np.log10(fit.design_life([80, 150], 0.977)) == approx(
        tolerance_limit(np.log10([80, 150])), abs=1e-4
    )
    at_2e6 = optimize.brentq(lambda at: tolerance_limit(at) - np.log10(2e6), 1, 3)
    assert fit.strength(2e6, 0.977) == approx(10**at_2e6, rel=1e-4)


def test_the_slope_3_class_is_the_tolerance_limit_of_the_constants():
    series = simulated(np.random.default_rng(2), power_life, np.inf)
    constants, n = np.log10(series.cycles * STRESS**3), len(STRESS)
    factor = stats.nct.ppf(0.95, n - 1, stats.norm.ppf(0.95) * n**0.5) / n**0.5
    expected = (10 ** (constants.mean() - factor * constants.std(ddof=1)) / 2e6) ** (1 / 3)
    assert fat_class.supported_class(series).slope_3 == approx(expected, rel=1e-6)
    assert fat_class.supported_class(series, stress_ratio=0).slope_3 == approx(
        expected / 1.2, rel=1e-6
    )
    table = {row[0]: row[1] for row in WELD_SN_FIT(STRESS, series.cycles)}
    assert table["FAT class"] == 63 < expected < 71
    assert WELD_QV(table["FAT, slope 3"], table["FAT, slope 3"], 2e6, 0.5) == approx(0.05)


@pytest.mark.parametrize(
    ("curve", "life", "truth"),
    [
        ("power", power_life, {"a": 13, "m": 3.4, "S lgN": 0.15}),
        ("gatts", gatts_life, {"σR": 85, "K": 4e-8, "S lgN": 0.15}),
    ],
)
def test_95_per_cent_bounds_cover_92_to_98_per_cent(curve, life, truth):
    random, hits = np.random.default_rng(2026), []
    design = life(np.array(120.0)) * 10 ** (-0.15 * stats.norm.ppf(0.95))
    for _ in range(400):
        fit = censored.fit(simulated(random, life, 2e6), curve)
        inside = [
            fit.estimates[k].low <= value <= fit.estimates[k].high for k, value in truth.items()
        ]
        hits.append([*inside, fit.design_life(120) <= design])
    coverage = np.mean(hits, axis=0)
    assert ((coverage >= 0.92) & (coverage <= 0.98)).all(), coverage


def test_no_public_series_is_fitted_worse_than_by_brute_force():
    for number, (stress, cycles, runouts) in public_series().items():
        fit = censored.fit(Series.of(stress, cycles, runouts=runouts))
        judged = greatest_gatts_likelihood(stress, cycles, runouts)
        assert fit.log_likelihood >= judged - 1e-6, number
        residual = (np.log10(cycles) - np.log10(fit.curve.life(stress))) / fit.s_lg_n
        each = np.where(
            runouts, stats.norm.logsf(residual), stats.norm.logpdf(residual) - np.log(fit.s_lg_n)
        )
        assert fit.log_likelihood == approx(each.sum(), abs=1e-6)


@pytest.mark.parametrize("curve", ["exponential", "hyperbolic", "power"])
def test_every_curve_fits_every_public_series_in_the_same_rows(curve):
    for stress, cycles, runouts in public_series().values():
        table = WELD_SN_FIT(stress, cycles, runouts, curve)
        assert [row[0] for row in (table[1], table[4], table[11])] == ["σR", "S lgN", "FAT class"]
        assert "#NUM!" not in [cell for row in table for cell in row]


def test_a_loose_limit_and_hopeless_series_are_named():
    series = simulated(np.random.default_rng(3), lambda stress: 1e9 / stress**1.5, np.inf)
    assert "fit-limit-wide" in why_codes("WELD_SN_FIT", STRESS, series.cycles)
    assert "series-all-run-outs" in why_codes("WELD_SN_FIT", STRESS, series.cycles, "yes")
    levels = [160, 140, 120, 100], [7e4, 1.5e5, 3e5, 1e6]
    assert "fit-hidden-scatter" in why_codes("WELD_SN_FIT", *levels, None, None, None, None, 4)
    assert "fit-few-failures" in why_codes("WELD_SN_FIT", levels[0][:3], levels[1][:3])
