import math

from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq

from support.codes import warns_code
from support.data import reference
from weldlife import defects


def test_check_values_for_steel_50():
    expected = [188.276, 118.411, 88.955]
    assert defects.threshold_stress(247, [0.1, 1, 10]) == approx(expected, abs=5e-4)


def test_limits_of_the_threshold():
    a0 = (81 / 247) ** 2.3
    assert defects.threshold_stress(247, [0, a0, 1e12]) / 247 == approx([1, 0.8, 1 / 3])


@given(st.floats(140, 700), st.floats(1e-3, 100))
def test_the_threshold_solves_the_papers_equation(sigma_1, radius):
    def equation(p):
        c = math.sqrt(math.sqrt(7) + 1) - 1
        x = 1 / (1 + c * (0.8 / p) ** 2 * (81 / sigma_1) ** 2.3 / radius)
        return p / 2 * (2 + x**2 + 3 * x**4) - 1

    assert 1 / defects.notch_factor(sigma_1, radius) == approx(brentq(equation, 1 / 3, 1))


def test_khazhinsky_gives_eq_9_and_is_flagged_beyond_its_holes():
    size = 2 * (81 / 247) ** 2.3
    assert defects.small_hole_threshold(247, size, size) / 247 == approx(0.797, abs=5e-4)
    with warns_code("defect-diameter-extrapolated"):
        defects.small_hole_threshold(247, 1, 1)


def test_the_critical_length_governs_when_shorter():
    threshold = 1000 / math.pi * (4.93 / (1.12 * 118.411)) ** 2
    assert defects.threshold_crack_length(247, 1, 4.93) == approx(threshold, rel=1e-5)
    critical = 1000 / math.pi * (10 / (1.12 * 300)) ** 2
    assert defects.threshold_crack_length(247, 1, 4.93, 10, 300) == approx(critical)


def test_the_steels_table_with_the_kth_that_it_implies():
    for row, kth in zip(reference("p5_steels"), (4.58, 4.82, 4.93, 4.93), strict=True):
        low, high = defects.structural_endurance_limit(
            row["yield_strength"], [kth - 0.005, kth + 0.005], row["grain_um"] / 1000
        )
        assert low <= row["sigma_1"] <= high
