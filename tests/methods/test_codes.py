"""The curves of codes, Weibull ranges and the hot-spot stress."""

from math import exp, log

import pytest
from pytest import approx
from scipy.integrate import quad

from support.data import reference
from weldlife_udfs import (
    WELD_CODE_DAMAGE,
    WELD_DOUBTS,
    WELD_HOT_SPOT,
    WELD_SN_LIFE,
    WELD_WEIBULL_DAMAGE,
)

FAMILIES = {
    "EN 1993-1-9 normal": "EN {}",
    "DNV-RP-C203 air": "DNV {} air",
    "DNV-RP-C203 CP": "DNV {} cp",
}


def test_lives_match_fatpack_and_qats():
    rows = reference("check_sn_life")
    for row in rows:
        name = FAMILIES[row["family"]].format(str(row["class"]).removesuffix(".0"))
        life = WELD_SN_LIFE(row["range_MPa"], name, row["thickness_mm"] or None)
        assert life == approx(min(row["cycles"], 1e99), 0.005)
    assert len(rows) == 31


def test_the_allowed_weibull_ranges_of_dnv_do_a_damage_of_one():
    rows = reference("check_weibull_damage")
    for row in rows:
        name = f"DNV {row['curve']} {row['environment']}"
        damage = WELD_WEIBULL_DAMAGE(
            row["allowed_largest_range_qats"], row["shape_h"], row["cycles"], name
        )
        assert damage == approx(1, 0.005)
    assert len(rows) == 32


def test_every_dnv_curve_has_its_tabulated_constants():
    for row in reference("sn_dnv_rp_c203"):
        factor = 1.6 ** row["k_2016"]
        for environment, stress, lg_a, slope in (
            ("air", 190, row["lg_a1_air_to_1e7"], row["m1"]),
            ("cp", 190, row["lg_a1_cp_to_1e6"], row["m1"]),
            ("air", 15, row["lg_a2"], 5),
            ("cp", 15, row["lg_a2"], 5),
            ("free", 15, row["lg_a_free_corrosion_m3"], 3),
        ):
            life = WELD_SN_LIFE(stress, f"DNV {row['curve']} {environment}", 40)
            assert life == approx(10**lg_a / (stress * factor) ** slope, 0.005)


@pytest.mark.parametrize(
    ("arguments", "life"),
    [
        ((60, "EN shear 80"), 2e6 * (80 / 60) ** 5),
        ((36, "EN shear 80"), 1e99),
        ((90, "en1993-1-9 71", 40, 1.35), 2e6 * (71 / 90 / 1.35 / 1.6**0.2) ** 3),
        ((90, "IIW FAT 63", 40), 2e6 * (63 / 90 / 1.6**0.3) ** 3),
        ((20, "IIW 63"), 1e7 * (63 * 0.2 ** (1 / 3) / 20) ** 5),
        ((100, "DNV Е на воздухе"), 10**12.01 / 1e6),
    ],
)
def test_closed_forms(arguments, life):
    assert WELD_SN_LIFE(*arguments) == approx(life)
    stress, *curve = arguments
    assert WELD_CODE_DAMAGE([[stress], [stress]], [[300], [400]], *curve) == approx(700 / life)


@pytest.mark.parametrize("curve", ["EN 80", "EN shear 100", "IIW 56", "DNV G free"])
def test_weibull_damage_is_the_integral_over_the_lives(curve):
    shape, cycles = 0.9, 3e7
    scale = 210 / log(cycles) ** (1 / shape)

    def density(y):
        return cycles * exp(-y) / WELD_SN_LIFE(scale * y ** (1 / shape), curve, 32, 1.15)

    assert WELD_WEIBULL_DAMAGE(210, shape, cycles, curve, 32, 1.15) == approx(
        quad(density, 0, 45, limit=200)[0], 1e-4
    )


def test_an_unknown_curve_spoils_only_its_own_cell():
    names = [["DNV D"], ["EN 71"], ["EN shear 71"], ["IIW 710"], ["DNV Z air"]]
    assert WELD_SN_LIFE(142, names) == [["#NUM!"], [approx(250_000)], *[["#NUM!"]] * 3]
    assert WELD_SN_LIFE(142, "EN 71", None, 0.74) == "#NUM!"


@pytest.mark.parametrize(
    ("rule", "points", "curvature"),
    [
        ("a-fine", [0.4, 1], 0),
        ("a-quadratic", [0.4, 0.9, 1.4], 7),
        ("a-coarse", [0.5, 1.5], 0),
        ("b-fine", [4, 8, 12], 0.3),
        ("b-coarse", [5, 15], 0),
    ],
)
def test_a_hot_spot_rule_recovers_its_polynomial_at_the_toe(rule, points, curvature):
    stresses = [[400 - 19 * x + curvature * x**2] for x in points]
    assert WELD_HOT_SPOT(stresses, rule) == approx(400, abs=0.05)
    assert WELD_HOT_SPOT([*stresses, [5]], rule) == "#NUM!"
    assert [WELD_DOUBTS("WELD_HOT_SPOT", s, rule) for s in (stresses, stresses[::-1])] == [0, 1]
