import numpy as np
import pytest
from pytest import approx

from support import tight_growth
from support.codes import raises_code, why_codes
from support.data import reference
from weldlife.cracks import lives, load, prognosis
from weldlife.cracks.material import Material
from weldlife.cracks.structure import Structure
from weldlife.validity import MethodError, NoSolutionError
from weldlife_udfs import (
    WELD_CRACK_CYCLES,
    WELD_CRACK_K,
    WELD_CRACK_LIVES,
    WELD_EQUIV_LOAD,
    WELD_LOAD_CROSSINGS,
    WELD_RESIDUAL_LIFE,
    WELD_WHY,
)

CASES = {1: (1.5, 25, 3), 2: (2.5, 10, 5.4), 3: (5, 10, 10)}
# Made up for the tests.
STEEL = [
    ["ΔKth", 2],
    ["Yield strength", 350],
    ["Endurance limit", 60],
    ["R", 0],
    ["Power a", 15],
    ["Power m", 5],
]
# With so gentle an S-N curve, a pore's curve crosses a planar crack's twice.
GENTLE = [*STEEL[:4], ["Power a", 12.9], ["Power m", 3.5]]
DISTANCE = 1000 * ((2 / 350) ** 2 + (2 / 120) ** 2) / (2 * np.pi)


def cases(*numbers):
    return (
        "surface",
        *(list(column) for column in zip(*(CASES[n] for n in numbers), strict=True)),
        40,
    )


def initiation(kind, radius, stress):
    x = radius / (radius + DISTANCE)
    factor = 1 + 2.5 / 11 * x**3 + 9 / 11 * x**5 if kind == "pore" else 1 + x**2 / 2 + 1.5 * x**4
    return 1e15 / (factor * stress / 2) ** 5


@pytest.mark.parametrize("row", reference("newman_raju"))
def test_k_matches_the_reference(row):
    kind, depth, half_length, thickness, width, stress, *expected = row.values()
    assert WELD_CRACK_K(kind, stress, depth, half_length, thickness, width) == [
        approx(expected, rel=1e-5)
    ]


def test_the_two_checks_of_growth():
    assert WELD_CRACK_CYCLES("surface", 80, 2, 5, 10, 20) == approx(907_717, abs=1)
    assert WELD_CRACK_CYCLES("embedded", 100, 2, 5, 6, 30) == approx(437_677, abs=1)


@pytest.mark.parametrize("kind", ["surface", "embedded"])
@pytest.mark.parametrize("half_length", [1.2, 2, 4, 30])
@pytest.mark.parametrize("above", [1e-6, 1e-3, 0.1, 3])
def test_growth_matches_a_tight_integration_also_just_above_the_threshold(kind, half_length, above):
    threshold = 2 / max(tight_growth.intensity(kind, 2, half_length, 30, a) for a in (0, np.pi / 2))
    stress = threshold * (1 + above)
    expected, reached = tight_growth.grow(kind, stress, 2, half_length, 30, depth=11)
    expected = expected if reached > 10.9 else 1e99  # one of these starts to grow, and then stops
    assert WELD_CRACK_CYCLES(kind, stress, 2, half_length, 11, 30) == approx(expected, rel=1e-5)
    assert WELD_CRACK_CYCLES(kind, threshold * 0.9999, 2, half_length, 11, 30) == 1e99


def test_the_three_region_law_ends_at_kfc():
    def law(k):
        return 1e-6 * (max((2 * k) ** 2 - 6**2, 0) / max(40**2 - (2 * k) ** 2, 1e-9)) ** 1.4

    material = [["ς", 1e-6], ["α", 1.4], ["ΔKth", 3], ["Kfc", 40], ["R", 0.5]]
    found, end = (
        tight_growth.grow("surface", 120, 2, 5, 40, law=law, **until)[0]
        for until in ({"depth": 5}, {"k_limit": 19.999})
    )
    crack = ("surface", 120, 2, 5, 5, 40, material)
    assert WELD_CRACK_CYCLES(*crack) == approx(found, rel=1e-5)
    assert WELD_RESIDUAL_LIFE(*crack) == approx(end - found, rel=1e-5)
    assert "crack-limited-by-fracture" in why_codes("WELD_RESIDUAL_LIFE", *crack)
    assert WELD_CRACK_CYCLES("surface", 120, 2, 5, 30, 40, material) == "#N/A"


@pytest.mark.parametrize(("kind", "half_length"), [("pore", 1.5), ("long-pore", 6)])
def test_a_pore_adds_initiation(kind, half_length):
    start = 1.5 + DISTANCE
    growth, _ = tight_growth.grow("embedded", 90, start, max(start, half_length), 30, depth=4)
    found = WELD_CRACK_CYCLES(kind, 90, 1.5, half_length, 4, 30, STEEL)
    assert found == approx(initiation(kind, 1.5, 90) + growth, rel=1e-6)
    assert WELD_CRACK_CYCLES(kind, 40, 1.5, half_length, 4, 30, STEEL) == 1e99
    why = WELD_WHY("WELD_CRACK_CYCLES", kind, 90, 1.5, half_length, 4, 30, STEEL[:3])
    assert why.startswith("#NUM!") and "R, an S-N curve" in why


def test_one_bad_row_spoils_only_itself():
    found = WELD_CRACK_CYCLES(
        [["surface"], ["corner"], ["surface"], ["pore"]], 80, 2, 5, [[10], [10], [19], [3]], 20
    )
    assert found == [[approx(907_717, abs=1)], ["#NUM!"], ["#NUM!"], ["#NUM!"]]


@pytest.mark.parametrize(
    ("material", "cause"),
    [
        ([["Cc", 1e-11]], 'unknown name "Cc"'),
        ([["C", 1e-11]], "lacks m"),
        ([["C", "1e-11"], ["m", 3]], "must be a number"),
        ([["Kfc", 60]], "lacks R"),
        ([["R", 0], ["r", 0.1]], "twice"),
        ([["m", "#REF!"]], "#REF!"),
        (1.65e-11, "two columns"),
    ],
)
def test_a_faulty_material_is_named(material, cause):
    assert cause in WELD_WHY("WELD_CRACK_CYCLES", "surface", 80, 2, 5, 10, 20, material)


def test_the_papers_cases_1_and_3():
    ((stress, cycles, low, high, *_, amplitude, _),) = WELD_EQUIV_LOAD(*cases(1, 3))
    assert (stress, cycles / 1e6) == (approx(33.84, abs=0.005), approx(4.389, abs=0.0005))
    assert amplitude == stress / 2 and low < 33.84 < 35.17 < high
    ((stress, cycles, *_),) = WELD_EQUIV_LOAD("surface", [1.5, 5], [25, 10], [3.1, 10], 40)
    assert (stress, cycles / 1e6) == (approx(35.17, abs=0.005), approx(3.854, abs=0.0005))


def test_cases_2_and_3_cross_but_do_not_fix_the_load():
    _, (_, stress, cycles) = WELD_LOAD_CROSSINGS(*cases(2, 3))
    for depth, half_length, found in (CASES[2], CASES[3]):
        assert tight_growth.grow("surface", stress, depth, half_length, 40, depth=found)[
            0
        ] == approx(cycles, rel=1e-5)
    assert WELD_EQUIV_LOAD(*cases(2, 3))[0][3] == 1e99
    assert "crack-load-unbounded" in why_codes("WELD_EQUIV_LOAD", *cases(2, 3))


def grown_under(stress, cycles, defects):
    """The columns of WELD_EQUIV_LOAD for each (kind, depth, half-length, factor)."""
    depths = []
    for kind, depth, half_length, factor in defects:
        local, start, left = stress * factor, depth, cycles
        if "pore" in kind:
            start, left = depth + DISTANCE, cycles - initiation(kind, depth, local)
        shape = "surface" if kind == "surface" else "embedded"
        depths.append(
            tight_growth.grow(shape, local, start, max(start, half_length), 40, cycles=left)[1]
        )
    kinds, sizes, half_lengths, factors = map(list, zip(*defects, strict=True))
    return [kinds, sizes, half_lengths, depths, 40, STEEL, None, factors]


PLANAR = [("surface", 1.5, 25, 1), ("surface", 5, 10, 1), ("embedded", 3, 6, 1.1)]
PORES = [("pore", 1.5, 1.5, 1.1), ("long-pore", 0.8, 5, 0.9), ("surface", 1, 3, 0.9)]


@pytest.mark.parametrize(
    ("stress", "cycles", "defects"),
    [
        (30, 6e6, PLANAR),
        (45, 1.5e6, PLANAR[:2]),
        (100, 1e5, PLANAR),
        (90, 9e5, PORES),
        (90, 9e5, PORES[:2]),
    ],
)
def test_a_known_load_is_recovered(stress, cycles, defects):
    found = WELD_EQUIV_LOAD(*grown_under(stress, cycles, defects))
    assert found[0][:2] == approx([stress, cycles], rel=0.001)


@pytest.mark.parametrize(("stress", "cycles", "defects"), [(32, 5e6, PLANAR), (90, 9e5, PORES)])
def test_the_interval_holds_the_true_load_under_measuring_noise(stress, cycles, defects):
    random, given = np.random.default_rng(5), grown_under(stress, cycles, defects)
    kind, depth, half_length, factor = defects[0]
    true = np.array(given[3])
    left = WELD_RESIDUAL_LIFE(kind, stress * factor, depth, half_length, true[0], 40, STEEL)
    for _ in range(20):
        given[3] = true + random.uniform(-0.1, 0.1, len(true))
        ((_, _, low, high, fewest, most, _, _),) = WELD_EQUIV_LOAD(*given)
        assert low <= stress <= high and fewest <= cycles <= most
        _, (_, _, cycles_low, _, years_low, *_), *_ = WELD_CRACK_LIVES(*given, None, 10)
        assert cycles_low <= left and years_low <= 10 * left / cycles


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (cases(1, 2, 3), load.NO_COMMON_HISTORY),
        (("surface", 2, 5, [3, 9], 40), load.NO_COMMON_HISTORY),
        (("surface", 2, 5, [6, 6], 40), load.NOT_FIXED),
        ((*cases(2, 3), [["ΔKth", 0]]), load.NOT_FIXED),
        (cases(1), load.NOT_FIXED),
        ((["pore", "surface"], [2, 0.5], [2, 1], [5, 2.5], 40, GENTLE), load.SEVERAL_SOLUTIONS),
    ],
)
def test_each_failure_is_named(given, cause):
    assert WELD_EQUIV_LOAD(*given) == "#N/A"
    assert cause in WELD_WHY("WELD_EQUIV_LOAD", *given)


def test_c_cancels_out_of_the_years_and_results_repeat():
    def years(paris_c):
        cracks = Structure.of(*cases(1, 3), Material(paris_c, 3))
        return prognosis.prognosis(cracks, load.equivalent_load(load.Curves(cracks))).ratio.tolist()

    assert years(1e-12) == approx(years(3e-11), rel=1e-6)
    assert years(1e-12) == years(1e-12)


def test_a_result_does_not_depend_on_its_neighbours():
    stresses = np.linspace(30, 200, 50)
    together = lives.crack_cycles("surface", stresses, 2, 5, 10, 20)
    assert together[[0, 7, 49]] == approx(
        [WELD_CRACK_CYCLES("surface", s, 2, 5, 10, 20) for s in stresses[[0, 7, 49]]], rel=1e-12
    )


def test_one_crack_is_enough_under_a_known_load():
    so_far, end, high = (
        tight_growth.grow("surface", 80, 2, 5, 20, depth=d)[0] for d in (4, 12, 4.1)
    )
    _, row = WELD_CRACK_LIVES("surface", 2, 5, 4, 20, None, None, None, None, 10, 12, 80)
    expected = [
        end - so_far,
        end - high,
        10 * (end - so_far) / so_far,
        10 * (end - high) / high,
        end,
    ]
    assert row[1:6] == approx(expected, rel=1e-6) and row[6] == "the limit depth"
    with raises_code(NoSolutionError, "crack-cannot-have-grown"):
        lives.residual_life("surface", 10, 2, 5, 4, 20)
    with raises_code(MethodError, "crack-depth-below-initial"):
        lives.residual_life("surface", 80, 2, 5, 1, 20)


@pytest.mark.parametrize("share", [0.8, 0.9, 0.97])
def test_close_to_fracture_the_interval_and_the_low_end_still_hold(share):
    defects, material = [(1.5, 25), (5, 10)], [["Kfc", 40], ["R", 0.5]]
    whole = [tight_growth.grow("surface", 100, *sizes, 40, k_limit=20)[0] for sizes in defects]
    cycles = share * min(whole)
    true = [tight_growth.grow("surface", 100, *sizes, 40, cycles=cycles)[1] for sizes in defects]
    for noise in ([0, 0], [-0.09, 0.09], [0.09, -0.09]):
        given = ("surface", [1.5, 5], [25, 10], np.add(true, noise), 40, material)
        ((_, _, low, high, *_),) = WELD_EQUIV_LOAD(*given)
        assert low <= 100 <= high < 1000
        _, *rows = WELD_CRACK_LIVES(*given, None, None, None, 10)
        for (_, _, cycles_low, _, years_low, *_), life in zip(rows, whole, strict=True):
            assert cycles_low <= life - cycles and years_low <= 10 * (life - cycles) / cycles


def test_a_defect_that_has_not_grown_has_its_tolerance_too():
    _, (_, best, low, *_) = WELD_CRACK_LIVES(
        "surface", [2], [5], [2], 20, None, 1, None, None, None, 10, 26
    )
    assert best == 1e99
    assert low == approx(tight_growth.grow("surface", 26, 3, 5, 20, depth=10)[0], rel=1e-3)
