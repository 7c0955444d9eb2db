"""Bending, the weld toe, edge and through cracks, and the named growth laws."""

from math import cos, pi, sqrt

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad, solve_ivp

from support import tight_growth
from support.books import recalc, xlsx
from support.codes import why_codes
from support.data import reference
from weldlife.cracks.material import Material
from weldlife_udfs import (
    WELD_CRACK_CYCLES,
    WELD_CRACK_K,
    WELD_EQUIV_LOAD,
    WELD_RESIDUAL_LIFE,
    WELD_WHY,
)
from weldlife_udfs.materials import LAWS

AIR = 5.21e-13 * 1000**1.5
HEADER = ["Structure", "Crack", "Kind", "h0", "c0", "h", "t", "Δσ", "Years in service"]


def k(*arguments):
    return np.ravel(WELD_CRACK_K(*arguments))


def test_surface_k_in_tension_and_bending():
    for row in reference("check_surface_crack_k"):
        sizes = [row[key] for key in ("a_mm", "c_mm", "t_mm", "width_mm")]
        # The table rounds c, which matters where bending all but closes the tip.
        sizes[1] = sizes[0] / round(sizes[0] / sizes[1], 4)
        for load, membrane, bending in (("membrane", 100, 0), ("bending", 0, 100)):
            expected = [max(row[f"K_{tip}_{load}"], 0) for tip in ("depth", "surface")]
            assert k("surface", membrane, *sizes, bending) == approx(expected, rel=1e-3)


def test_mk_at_both_tips():
    for row in reference("check_mk"):
        for load, membrane, bending in (("membrane", 70, 0), ("bending", 0, 70)):
            for tip, plate in ((0, 25), (1, 0.15 / row["z_over_B"])):
                depth = row["z_over_B"] * 25 if tip == 0 else plate / 3
                given = membrane, depth, 4 * depth, plate, None, bending
                ratio = k("toe", *given, row["L_over_B"] * plate) / k("surface", *given)
                assert ratio[tip] == approx(row[f"Mk2d_{load}"], rel=1e-3)


def test_a_blank_attachment_is_the_worst():
    for depth in (0.3, 3, 7):
        each = [k("toe", 60, depth, 12, 25, None, 30, length) for length in (9, 30, 50, 300)]
        assert k("toe", 60, depth, 12, 25, None, 30) == approx(np.max(each, axis=0), rel=1e-3)


def test_edge_k():
    for row in reference("check_edge_crack"):
        depth = 40 * row["a_over_t"]
        expected = (70 * row["Y_membrane"] + 30 * row["Y_bending"]) * sqrt(pi * depth / 1000)
        assert k("краевая", 70, depth, 0, 40, None, 30) == approx([expected, 0], rel=1e-3)


def test_through_k_and_life():
    def exact(c):
        return 90 * sqrt(pi * c / 1000 / cos(pi * c / 200))

    assert k("through-thickness", 60, 0, 35, 12, 200, 30) == approx([0, exact(35)])
    life = quad(lambda c: 1 / (AIR * exact(c) ** 3), 15, 80)[0]
    given = "сквозная", 90, 0, 7, 15, 12
    assert WELD_RESIDUAL_LIFE(*given, None, None, 200) == approx(life, rel=1e-5)
    assert "crack-limited-by-width" in why_codes("WELD_RESIDUAL_LIFE", *given, None, None, 200)
    assert "crack-through-needs-limit" in why_codes("WELD_RESIDUAL_LIFE", *given)


def test_lives_of_the_check_table():
    laws = {
        "air simple": "air",
        "air two-stage R>=0.5 mean": "air two-stage mean",
        "air two-stage R>=0.5 mean+2SD": "air two-stage",
        "free corrosion R>=0.5 mean+2SD": "free corrosion",
    }
    rows = [row for row in reference("check_toe_crack_life") if row["Mk"] != "3d"]
    assert len(rows) == 8
    for row in rows:
        found = WELD_CRACK_CYCLES(
            "weld toe" if row["Mk"] == "2d" else "surface",
            *(row[key] for key in ("range_membrane", "a0_mm", "c0_mm", "a_final_mm", "t_mm")),
            [["Law", laws[row["law"]]], ["ΔKth", 0]],
            None,
            row["range_bending"],
            row["L_mm"],
        )
        assert found == approx(row["cycles"], rel=1e-3)


def test_every_law_has_its_published_values():
    names = {"marine": "sea water", "air": "air two-stage"}
    rows = [row for row in reference("crack_growth_laws") if row["stress_ratio"] != "R<0.5"]
    assert len(rows) == len(LAWS.words)
    for number, row in enumerate(rows):
        name = names.get(row["environment"], row["environment"]) if number else "air"
        material = Material(law=LAWS.keyword(f"{name} mean" if row["curve"] == "mean" else name))
        ranges = np.array([1.9, 2.1, 8, 45])
        expected = 1e3 * row["computed_C_a_m_MPa"] * ranges ** row["m_a"]
        if row["m_b"]:
            expected = np.minimum(expected, 1e3 * row["computed_C_b_m_MPa"] * ranges ** row["m_b"])
        expected[ranges * sqrt(1000) < row["threshold_welded_N_mm"]] = 0
        assert material.rate(ranges) == approx(expected, rel=1e-3)
        assert material.named_law.one_source == (row["status"] == "one-source")


@pytest.mark.parametrize(("stress", "a", "c"), [(26, 0.5, 9), (30, 1, 1), (75, 0.2, 0.6)])
def test_a_tip_that_starts_late_agrees_with_scipy(stress, a, c):
    """For L/B = 1.2. The cut-off is spread over 0.01 % so that a stiff solver can follow it."""

    def mk(z):
        shallow = z / 25 <= 0.05 * 1.2**0.55
        v, w = (0.51 * 1.2**0.27, -0.31) if shallow else (0.83, -0.15 * 1.2**0.46)
        return max(v * (z / 25) ** w, 1)

    def rates(_, size):
        tips = ((size[0], pi / 2), (0.15, 0))
        ks = [stress * mk(z) * tight_growth.intensity("surface", *size, 25, at) for z, at in tips]
        return [AIR * x**3 * np.clip(1e4 * (x * sqrt(1000) / 63 - 1), 0, 1) for x in ks]

    def end(_, size):
        return size[0] - 11

    end.terminal = True
    path = solve_ivp(rates, (0, 1e10), [a, c], "LSODA", events=end, rtol=1e-9, atol=1e-11)
    found = WELD_CRACK_CYCLES("toe", stress, a, c, 11, 25, None, None, None, 30)
    assert found == approx(path.t_events[0][0], rel=1e-3)


def test_each_kind_keeps_its_default_law_in_one_call():
    found = WELD_CRACK_CYCLES([["surface"], ["toe"]], 40, 2, 5, 9, 20, [["Toughness", 90]])
    surface = tight_growth.grow("surface", 40, 2, 5, 20, depth=9)[0]
    in_air = WELD_CRACK_CYCLES("у границы шва", 40, 2, 5, 9, 20, "воздух")
    assert np.ravel(found) == approx([surface, in_air], rel=1e-5)


@pytest.mark.parametrize(
    ("given", "said"),
    [
        (("surface", 80, 2, 5, 9, 20), "no weld toe"),
        (("surface", 80, 2, 5, 9, 20, None, None, None, 30), "attachment length is not used"),
        (("embedded", 0, 2, 5, 6, 20, None, None, 80), "counted in full"),
        (("through", 80, 2, 5, 9, 20), "this depth is not used"),
        (("through", 80, 0, 5, 20, 20), "give its half-length here"),
        (("edge", 80, 2, 0, 9, 20, None, 300), "does not use the width"),
        (("toe", 80, 2, 5, 9, 20, "sea water"), "only one source"),
        (("toe", 80, 2, 5, 9, 20, "oil"), "is unknown"),
        (("toe", 80, 2, 5, 9, 20, None, None, -5), "zero or more"),
    ],
)
def test_what_is_assumed_or_mistaken_is_said(given, said):
    assert said in WELD_WHY("WELD_CRACK_CYCLES", *given)


def test_the_load_is_found_from_the_new_kinds():
    kinds, depths, halves = ["toe", "edge", "through"], [1.5, 0.7, 0], [6, 0, 2.5]
    shares, steel = [0.4, 0.25, 0], [["C", 1.65e-11], ["m", 3]]
    reached = []
    for kind, depth, half, share in zip(kinds, depths, halves, shares, strict=True):
        sizes = np.linspace(depth or half, 19, 400)
        given = depth, half, sizes[:, None].tolist(), 25, steel, None, 45 * share
        cycles = np.ravel(WELD_CRACK_CYCLES(kind, 45 * (1 - share), *given))
        reached.append(float(np.interp(1.2e6, cycles, sizes)))
    cracks = kinds, depths, halves, reached, 25
    found = WELD_EQUIV_LOAD(*cracks, None, 0.02, None, None, shares)
    assert np.ravel(found)[:2] == approx([45, 1.2e6], rel=0.01)
    assert "crack-load-simple-law" in why_codes("WELD_EQUIV_LOAD", *cracks, "air")


@pytest.mark.parametrize(
    ("name", "steels"),
    [
        ("морская вода", None),
        ("Hull", [["Material", "Law"], ["Hull", "sea water"]]),
        ("sea water", [["Material", "Charpy energy, J"], ["sea water", 40]]),
    ],
)
def test_the_table_takes_bending_the_toe_and_a_law(name, steels):
    header = [*HEADER, "Bending share", "Attachment length", "Material"]
    rows = [header, ["S", "a", "toe", 2, 5, 4, 20, 80, 12, 0.25, 18, name]]
    (row,) = recalc(xlsx(rows, more={"Steels": steels} if steels else {}))["Cracks results"]
    left = WELD_RESIDUAL_LIFE("toe", 60, 2, 5, 4, 20, "sea water", None, None, 20, 18)
    assert (row["Remaining cycles"], row["Status"]) == (approx(left, rel=1e-4), "ok")


def test_a_through_crack_in_the_table_is_judged_by_its_half_length():
    result = recalc(
        [
            [*HEADER, "Plate width", "Bending share"],
            ["A", "a", "through", 0, 9, 25, 12, 60, 12, 400],
            ["B", "b", "through", 0, 9, 170, 12, 60, 12, 400],
            ["C", "c", "toe", 2, 9, 4, 12, 60, 12, 400, 30],
        ]
    )
    short, long, bad = result["Cracks results"]
    assert short["Status"] == "ok" and long["Exceeds"] and bad["Status"] == "error"
    assert "from 0 to 1" in result.messages["K4"]
