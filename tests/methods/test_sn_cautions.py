"""Design stresses on the safe side, and the cautions about a series of tests."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from support import random_limit
from support.codes import why_codes
from support.data import paper_levels, public_series
from weldlife.sn import censored, curves, fat_class, gatts
from weldlife.sn.series import Series
from weldlife.validity import Caution, Findings, NoSolutionError
from weldlife_udfs import WELD_SN_FIT, WELD_SN_STRESS, WELD_WHY
from weldlife_udfs.functions.sn import SPECIMENS

ONE_LEVEL = [140] * 8, [418e3, 571e3, 324e3, 647e3, 748e3, 464e3, 604e3, 573e3]
BROKEN = [210e3, 305e3, 480e3, 390e3, 1150e3, 820e3]
WELDED_CURVE = 84.93, 0.63527, 5.0371e-8


def doubted(cycles, **columns):
    with Findings(strict=True) as findings:
        Series.of(np.linspace(200, 100, len(cycles)), cycles, **columns)
    return [found.argument for found in findings.doubts]


def test_one_level_gives_the_class_of_slope_3():
    constants = np.log10(np.array(ONE_LEVEL[1]) * 140**3)
    factor = stats.nct.ppf(0.95, 7, stats.norm.ppf(0.95) * 8**0.5) / 8**0.5
    expected = (10 ** (constants.mean() - factor * constants.std(ddof=1)) / 2e6) ** (1 / 3)
    with Findings(strict=True) as findings:
        supported = fat_class.supported_class(Series.of(*ONE_LEVEL))
    assert supported.slope_3 == approx(expected, rel=1e-6) == approx(67.5, abs=0.05)
    assert np.isnan(supported.free_slope) and supported.standard == 63
    assert findings.notes[0].code == "fit-slope-assumed"


@pytest.mark.parametrize("curve", curves.NAMES)
def test_one_level_gives_the_same_rows(curve):
    table, usual = WELD_SN_FIT(*ONE_LEVEL, None, curve), WELD_SN_FIT(*SPECIMENS, curve)
    assert [(row[0], len(row)) for row in table] == [(row[0], len(row)) for row in usual]
    assert {row[0]: row[1] for row in table[1:] if row[1] != ""} == {
        "S lgN": approx(np.log10(ONE_LEVEL[1]).std()),
        "FAT, slope 3": approx(67.5, abs=0.05),
        "FAT class": 63,
        "Failures": 8,
        "Run-outs": 0,
    }


@pytest.mark.parametrize(
    "cycles",
    [
        [*BROKEN, 2.9e6, *[1e7] * 5],
        [*BROKEN, 3e6, 3e6],
        [*BROKEN, 2e6, 2e6, 3.14e6],
        *([*BROKEN, stop] for stop in (2e6, 5e6, 1e7)),
        np.divide(BROKEN, 1e3),
        np.divide(BROKEN, 1e6),
    ],
)
def test_unmarked_run_outs_and_lives_in_thousands_are_doubted(cycles):
    assert doubted(cycles) == ["cycles"]


def test_ordinary_lives_are_not_doubted():
    assert doubted([*BROKEN, 1e7, 1e7], runouts=[0] * 6 + [1, 1]) == []
    assert doubted([*BROKEN, 1.2e6, 1.2e6]) == doubted([1e5, 3e5, 8e5, 2e6]) == []
    for name in ("welded", "30KhGSA"):
        _, cycles, counts, _ = paper_levels(name)
        assert doubted(cycles, counts=counts) == []


def test_no_public_series_is_doubted():
    for _, cycles, runouts in public_series().values():
        assert doubted(cycles, runouts=runouts) == []


def test_a_doubt_stands_beside_the_class_in_the_table():
    series = [180, 180, 160, 160, 140, 140, 110, 110], [*BROKEN, 1e7, 1e7]
    assert "mark them as run-outs" in WELD_SN_FIT(*series)[11][4]
    assert "series-same-lives" in why_codes("WELD_SN_FIT", *series)


@pytest.mark.parametrize("cycles", random_limit.LIVES)
def test_the_true_stress_breaks_5_per_cent_of_simulated_specimens(cycles):
    stress = np.full(200_000, random_limit.true_stress(cycles))
    lives = random_limit.lives(np.random.default_rng(1), stress)
    assert np.mean(lives < cycles) == approx(0.05, abs=0.002)


@pytest.mark.parametrize("specimens", [8, 12, 20])
def test_design_curves_cover_92_per_cent_when_the_limit_varies(specimens):
    random, safe = np.random.default_rng(specimens), []
    truth = [random_limit.true_stress(cycles) for cycles in random_limit.LIVES]
    for _ in range(100):
        series = random_limit.series(random, specimens)
        try:
            fit = censored.fit(series)
        except NoSolutionError:
            continue
        too_high = fat_class.supported_class(series).standard > random_limit.true_stress(2e6)
        safe.append([*(fit.design_life(truth) <= random_limit.LIVES), not too_high])
    assert len(safe) >= 95 and (np.mean(safe, axis=0) >= 0.92).all()


@pytest.mark.parametrize("curve", curves.LIMIT_CURVES)
def test_the_power_curve_caps_the_design_stress_with_a_note(curve):
    power = WELD_SN_FIT(*SPECIMENS, "power")[7]
    capped = WELD_SN_FIT(*SPECIMENS, curve)[7]
    assert capped[2] == approx(power[2])
    assert "power curve" in capped[4] and "power curve" not in power[4]
    assert np.ravel(WELD_SN_STRESS(2e6, *SPECIMENS, curve)).tolist() == approx(capped[1:3])


def test_a_stress_below_the_tests_is_flagged():
    below = "below the lowest tested stress"
    assert below in WELD_WHY("WELD_SN_STRESS", 1e7, *SPECIMENS)
    assert below not in WELD_WHY("WELD_SN_STRESS", 1e5, *SPECIMENS)
    assert [below in row[4] for row in WELD_SN_FIT(*SPECIMENS)[5:9]] == [False] * 3 + [True]
    assert below in WELD_WHY("WELD_GATTS_LIFE", 95, *WELDED_CURVE, 100)
    assert below in WELD_WHY("WELD_GATTS_STRESS", 1e7, *WELDED_CURVE, 100)
    assert WELD_WHY("WELD_GATTS_LIFE", 100, *WELDED_CURVE, 100) == "OK"


def test_an_infinite_life_is_an_extrapolation():
    with Findings() as findings:
        gatts.life([0, 80, 95], *WELDED_CURVE)
    (found,) = findings.cautions
    assert found.caution is Caution.EXTRAPOLATION
    assert found.where.tolist() == [False, True, False]
