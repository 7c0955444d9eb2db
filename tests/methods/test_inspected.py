"""The credit for a clean inspection."""

from itertools import groupby

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from scipy.special import gamma

from support.codes import why_codes
from support.data import reference
from weldlife.service import detection, inspected
from weldlife_udfs import WELD_Q_INSPECTED


@pytest.mark.parametrize(
    ("ages", "method", "q", "due"),
    [
        (None, None, [0.0445, 0.0820, 0.1649], 25.0),
        (24, "mpi", [0.00239, 0.01166, 0.0649], 37.9),
        (24, "УЗК", [0.00615, 0.0202, 0.0803], 35.8),
        (24, "VT", [0.0209, 0.0527, 0.1361], 29.6),
        (24, "PT", [0.0209, 0.0527, 0.1361], 29.6),
        (
            [[23.4], [24], [None], [55]],
            [["ut"], ["mpi"], [None], ["mpi"]],
            [0.00239, 0.01166, 0.0649],
            37.9,
        ),
    ],
)
def test_the_check_values(ages, method, q, due):
    (found,) = WELD_Q_INSPECTED([[24, 30, 40, due]], 71, 0.04, ages, method, 20)
    assert found == approx([*q, 0.05], rel=0.01)


@pytest.mark.parametrize(
    ("ages", "methods", "q", "due"),
    [
        (range(1, 25), ["ВИК + МПК"], [0.0096, 0.0629], 38.2),
        (range(1, 25), ["visual"], [0.0366, 0.121], 31.8),
        ([20, 24], ["mpi", "visual"], [0.0232, 0.0878], 34.9),
    ],
)
def test_credit_does_not_compound(ages, methods, q, due):
    (found,) = WELD_Q_INSPECTED([[30, 40, due]], 71, 0.04, [list(ages)], [methods], 20)
    assert found == approx([*q, 0.05], rel=0.007)


def test_a_simulation_of_joints_and_inspectors_agrees():
    """Each joint gets a life by the law without credit; a crack that hides from the best
    inspection hides from all, until it is through."""
    random, joints, thickness = np.random.default_rng(14), 2_000_000, 12
    ages = np.geomspace(0.5, 3000, 400)
    (law,) = WELD_Q_INSPECTED([ages.tolist()], 56, 0.07, None, None)
    life = np.interp(random.random(joints), law, ages)
    best, through = np.ones((2, joints))
    for age, x0, b, seen in ((9, 0.41, 0.642, 1), (17.5, 83.03, 1.079, 5)):
        share = np.minimum(age / life, 1)
        depth = 1 / ((1 - share) / np.sqrt(0.1) + share / np.sqrt(thickness)) ** 2
        missed = 1 / (1 + (seen * depth / x0) ** b)
        best, through = np.minimum(best, missed), through * np.where(share == 1, missed, 1)
    clean = random.random(joints) < np.minimum(best, through)
    (found,) = WELD_Q_INSPECTED(
        [[18, 23, 41]], 56, 0.07, [[9], [17.5]], [["ut"], ["visual"]], thickness
    )
    assert found == approx([np.mean(life[clean] < age) for age in (18, 23, 41)], rel=0.015)


def histories(case):
    """The probability of each initial depth and yearly C·S^m, and the depth after some years."""
    u = np.linspace(-6, 6, 241)
    weights = stats.norm.pdf(u) / stats.norm.pdf(u).sum()
    m = case["m"]
    if case["case"] == "A":
        stress, scatter = 70 + 10 * u, case["lnC_sd"]
        ln_c = case["lnC_mean"]
    else:
        mean = {"B1": 10.2093, "B2": 7.4015, "B3": 4.5917}[case["case"]]
        stress, of_y = mean * (1 + 0.25 * u) * gamma(2.25), np.sqrt(np.log(1.01))
        ln_c, scatter = case["lnC_mean"] - m * of_y**2 / 2, np.hypot(case["lnC_sd"], m * of_y)
    ln_rate = (ln_c + scatter * u)[:, None] + m * np.log(np.maximum(stress, 1e-3) * np.sqrt(np.pi))
    mass, edges = np.histogram(ln_rate, 4000, weights=np.outer(weights, weights))
    rate = case["cycles_per_year"] * np.exp((edges[1:] + edges[:-1]) / 2)
    sizes = np.geomspace(1e-5, 20, 401)
    start = np.sqrt(sizes[1:] * sizes[:-1])[:, None]

    def depth(years):
        left = start ** (1 - m / 2) - (m / 2 - 1) * rate * years
        return np.maximum(left, 1e-12).ravel() ** (1 / (1 - m / 2))

    return np.outer(-np.diff(np.exp(-sizes)), mass).ravel(), depth


def test_the_weighting_matches_four_public_cases():
    cases = {case["case"]: case for case in reference("inspection_cases")}
    for name, rows in groupby(reference("check_inspection"), lambda row: row["case"]):
        (masses, depth), critical = histories(cases[name]), cases[name]["critical_mm"]
        for row in rows:
            missing = np.ones_like(masses)
            for year in str(row["clean_inspections_at"] or "").split():
                a = depth(float(year))
                missed = (
                    np.exp(-a / 8) if name == "A" else detection.chance_of_missing(a, 1.16, 0.9)
                )
                missing *= missed * (a < critical)
            failed = inspected.updated_masses(masses, missing)[depth(row["year"]) >= critical].sum()
            assert failed == approx(row["pf_quadrature"], rel=0.02)


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        ((30, 71, 0.04, 24, "guess"), "inspection-method-unknown"),
        ((30, 71, 0.04, 24, None), "inspection-method-unknown"),
        ((30, 71, 0.04, -2, "ut"), "rule-not-negative"),
        ((30, 71, 0.04, 24, "ut", 0.02), "inspection-thickness-unit"),
    ],
)
def test_bad_input_is_refused(arguments, code):
    assert WELD_Q_INSPECTED(*arguments) == "#NUM!"
    assert code in why_codes("WELD_Q_INSPECTED", *arguments)
