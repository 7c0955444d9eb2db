import pytest
from pytest import approx

from support.codes import raises_code, warns_code
from support.data import reference
from weldlife import residual
from weldlife.validity import OutsideMethodError


@pytest.mark.parametrize("row", reference("p2_table_residual"))
def test_the_papers_table_within_2_1_mpa(row):
    sigma_1, floor, yield_ = row["sigma_1"], row["sigma_a_min"], row["yield_strength"]
    ultimate = sigma_1 * (yield_ - floor) / (sigma_1 - floor)
    assert residual.minimum_amplitude(sigma_1, ultimate, yield_) == approx(floor)
    limit = residual.limit_amplitude(sigma_1, row["residual_stress"], ultimate, yield_)
    assert limit == approx(row["sigma_1d_calculated"], abs=2.1)


def test_the_diagram_falls_to_its_floor_and_ends_where_the_cycle_yields():
    # ψ = 0.25, σa,min = 60: the floor is met at σm = 300 − 60 − 100.
    assert residual.limit_amplitude(120, 100, 480, 300, [0, 40, 140, 240]) == approx(
        [95, 85, 60, 60]
    )
    assert residual.limit_stress_ratio(120, 100, 480, 300) == approx((140 - 60) / (140 + 60))
    with raises_code(OutsideMethodError, "residual-cycle-yields"):
        residual.limit_amplitude(120, 100, 480, 300, 241)


def test_compression_earns_no_credit():
    with warns_code("residual-compressive"):
        assert residual.limit_amplitude(120, -100, 480, 300) == 120


def test_strong_steels_are_flagged():
    with warns_code("residual-strong-steel"):
        residual.limit_amplitude(110, 450, 700, 600)


def test_relaxation():
    assert residual.steady_residual_stress(200, 300, [50, 150, 300]).tolist() == [200, 150, 0]
