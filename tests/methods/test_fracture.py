import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import weldlife_udfs as w
from support.codes import why_codes
from support.data import reference
from weldlife.cracks import critical, diagram, fracture, toughness
from weldlife.cracks.collapse import REFERENCE_STRESSES, Section
from weldlife.cracks.geometry import CRACK_GEOMETRIES
from weldlife.validity import Findings

NAN, INF = np.nan, np.inf
STEEL = (100, 355, 510)
KINDS = [each.keyword for each in CRACK_GEOMETRIES]


def six_figures(value):
    return float(f"{value:.6g}")


def reference_stress(kind, *section):
    return REFERENCE_STRESSES[kind](Section(*map(np.float64, section)))


@pytest.mark.parametrize("row", reference("check_fad_curve"), ids=lambda row: str(row["Lr"]))
def test_the_lines_match_the_check_table(row):
    given = row["Lr"], row["yield"], row["uts"]
    smooth, plateau = row["f_option1"], row["f_option1_yield_plateau"]
    assert six_figures(diagram.smooth_line(*given)) == smooth
    assert six_figures(diagram.plateau_line(*given)) == plateau
    assert six_figures(diagram.lower_line(*given)) == min(smooth, plateau)


@pytest.mark.parametrize("row", reference("check_fad_points"))
def test_points_and_critical_depths_match_the_check_table(row):
    stress, a, c = row["Pm"] + row["Pb"], row["a_mm"], row["c_mm"]
    plate = row["t_mm"], row["Kmat"], row["yield"], row["uts"]
    joint = row["Pb"] / stress, row["width_mm"], None, None, row["Qm"]
    (point,) = w.WELD_FAD_POINT("surface", stress, a, c, *plate, *joint)
    expected = [row[name] for name in ("Lr", "Kr_depth", "Kr_surface", "f_Lr")]
    assert [six_figures(value) for value in point[:4]] == expected
    assert point[4] == approx(max(expected[1] / expected[3], expected[0] * 710 / 865), rel=1e-5)
    depth = w.WELD_CRITICAL_DEPTH("surface", stress, *plate, a / c, *joint)
    assert six_figures(depth) == row["critical_depth_mm"]


def test_charpy_matches_the_check_table():
    curve, cap, thin, thick = (row["Kmat_MPa_sqrt_m"] for row in reference("check_charpy"))
    uncapped = float(toughness.master_curve(0, -50, 60))
    assert round(uncapped, 2) == 90.85, "the table's separate evaluation"
    assert math.floor(10 * uncapped) / 10 == curve, "the published figure is 0.05 lower"
    assert w.WELD_KMAT(60, 60, 0, -50) == approx(cap)
    assert [round(w.WELD_KMAT(27, 25), 3), round(w.WELD_KMAT(40, 50), 3)] == [thin, thick]


def test_the_lower_toughness_counts_and_the_cap_holds():
    with Findings() as found:
        kmat = toughness.toughness_of([90, NAN, 90, 50, NAN], [NAN, 100, 27, 27, NAN], 25)
    assert kmat == approx([90, 109, 62.354, 50, NAN], abs=5e-4, nan_ok=True)
    (both,) = (each for each in found.cautions if each.message.code == "fracture-both-given")
    assert both.where.tolist() == [False, False, True, True, False]
    assert not found.errors and not found.doubts


def test_rho_is_held_for_a_large_residual_stress_and_fades_at_yield():
    rho = diagram.plasticity_correction(4.5, [0.3, 0.9, 1.2])
    assert rho == approx([0.25, 0.15, 0])


def test_long_cracks_in_tension_collapse_at_the_net_stress():
    assert reference_stress("through", 120, 0, NAN, 30, 20, 200) == approx(120 / 0.7)
    assert reference_stress("embedded", 120, 0, 3, 1e9, 20, INF) == approx(120 / 0.7)
    assert reference_stress("surface", 120, 0, 6, 100, 20, 200) == approx(120 / 0.7)


def test_an_edge_crack_collapses_where_force_and_moment_fill_its_ligament():
    membrane, bending, a, t = 120, 70, 6, 20
    force, left = membrane * t, t - a
    moment = bending * t**2 / 6 + force * a / 2
    strength = brentq(lambda s: moment / (s * left**2 / 4) + (force / (s * left)) ** 2 - 1, 1, 1e4)
    assert reference_stress("edge", membrane, bending, a, NAN, t, INF) == approx(strength)


@pytest.mark.parametrize("kind", KINDS)
def test_a_sound_plate_in_bending_has_a_shape_factor_of_one_and_a_half(kind):
    assert reference_stress(kind, 0, 300, 1e-9, 1e-9, 20, 500) == approx(200)


def test_the_critical_half_length_of_a_through_crack_has_a_closed_form():
    lr = 142 / 355
    line = 0.960644
    rho = 0.1 * 0.3**0.714 - 0.007 * 0.3**2 + 0.00003 * 0.3**5
    expected = 1000 / np.pi * (100 * (line - rho) / (355 * (lr + 0.3))) ** 2
    found = w.WELD_CRITICAL_DEPTH("through", 142, 20, *STEEL, None, None, None, None, "yes")
    assert found == approx(expected, rel=1e-5)


def test_the_toe_raises_the_load_but_not_the_residual_stress():
    def k_ratio(kind, stress):
        return w.WELD_FAD_POINT(kind, stress, 1, 5, 25, *STEEL)[0][1]

    mk = 0.51 * 2**0.27 * (1 / 25) ** -0.31
    surface, toe = (
        np.diff([k_ratio(kind, 400), k_ratio(kind, 420)]) for kind in ("surface", "toe")
    )
    assert toe / surface == approx(mk)
    assert k_ratio("toe", 400) - k_ratio("surface", 400) == approx(20 * surface[0] * (mk - 1))


def test_utilisation_is_one_at_the_critical_size_of_every_kind():
    with Findings():
        size = critical.critical_depth(KINDS, 220, 40, 70, 355, 510, 0.4, 0.3, 900, 60)
    half_length = np.where(np.array(KINDS) == "through", size, size / 0.4)
    used = fracture.utilisation(KINDS, 220, size, half_length, 40, 70, 355, 510, 0.3, 900, 60)
    assert used == approx(1, abs=1e-6)


def test_a_size_that_a_kind_lacks_is_ignored():
    used = fracture.utilisation(
        [["edge"], ["through"]], 90, [[4, 4], [NAN, 99]], [[NAN, 999], [8, 8]], 20, *STEEL, 0, 300
    )
    assert used[:, 0] == approx(used[:, 1]) and (used < 1).all()


@pytest.mark.parametrize("kind", KINDS)
def test_a_crack_beyond_the_plate_is_unacceptable_and_raises_nothing(kind):
    assert fracture.utilisation(kind, 30, 26, 160, 25, *STEEL, 0, 300) == INF


def test_without_a_toughness_there_is_no_verdict():
    assert np.isnan(fracture.utilisation("toe", 100, 2, 5, 25, NAN, 355, 510))


def test_the_scan_finds_the_first_of_several_crossings():
    def humps(size):
        return np.where((size > 2) & (size < 2.2) | (size > 15), 1.5, 0.5)

    assert critical.first_unacceptable(humps, np.float64(20)) == approx(2)


@pytest.mark.parametrize(
    ("call", "result", "code"),
    [
        (("surface", 450, 25, *STEEL, 0.2), 0, "fracture-nothing-passes"),
        (("surface", 40, 10, 300, 355, 510, 0.5), 8, "fracture-nothing-critical"),
        (("through", 25, 10, 390, 355, 510, None, 0, 200), 80, "fracture-nothing-critical"),
        (("surface", 200, 25, *STEEL), "#NUM!", "fracture-aspect"),
        (("pore", 200, 25, *STEEL, 1), "#NUM!", "fracture-kind"),
        (("edge", 200, 25, 100, 510, 355), "#NUM!", "residual-yield-above-ultimate"),
        (("edge", 200, 25, *STEEL, None, 30), "#NUM!", "fracture-bending-share"),
    ],
)
def test_the_critical_depth_explains_its_ends_and_refusals(call, result, code):
    assert w.WELD_CRITICAL_DEPTH(*call) == result
    assert code in why_codes("WELD_CRITICAL_DEPTH", *call)


@pytest.mark.parametrize(
    ("name", "call", "doubts"),
    [
        ("WELD_CRITICAL_DEPTH", ("edge", 200, 25, *STEEL), 0),
        ("WELD_CRITICAL_DEPTH", ("edge", 200, 25, 3160, 355, 510), 1),
        ("WELD_CRITICAL_DEPTH", ("edge", 25, 25, 100, 36, 52), 1),
        ("WELD_CRITICAL_DEPTH", ("edge", 15, 25, *STEEL), 1),
        ("WELD_CRITICAL_DEPTH", ("edge", 200, 0.025, *STEEL), 1),
        ("WELD_FAD_POINT", ("through", 100, 0, 12, 25, *STEEL), 0),
        ("WELD_FAD_POINT", ("edge", 100, 3, 0, 25, *STEEL), 0),
        ("WELD_CRITICAL_DEPTH", ("toe", 200, 25, *STEEL, 0.2, 0, None, 0.03), 1),
        ("WELD_KMAT", (27, 25), 0),
        ("WELD_KMAT", (340, 25), 1),
        ("WELD_KMAT", (3.5, 25), 1),
    ],
)
def test_wrong_units_are_doubted_and_ordinary_values_are_not(name, call, doubts):
    assert w.WELD_DOUBTS(name, *call) == doubts


def test_the_master_curve_needs_both_temperatures():
    assert w.WELD_KMAT(60, 60, -20) == "#NUM!"


@pytest.mark.parametrize("why", [w.WELD_WHY, w.WELD_WHY_RU])
def test_a_doubt_that_asks_a_question_has_no_full_stop_after_it(why):
    text = why("WELD_KF", 247, 0.001)
    assert "?" in text and "?." not in text
