"""Kinds of crack: mixed in one call, named in Russian, and by the released `embedded` flag."""

import numpy as np
import pytest
from pytest import approx

from support import tight_growth
from weldlife.cracks.material import DESIGN_STEEL
from weldlife_cli import wrappers as released
from weldlife_udfs import WELD_CRACK_CYCLES, WELD_CRACK_K, WELD_CRACK_LIVES
from weldlife_udfs.materials import read_material


def test_mixed_kinds_in_russian_each_grow_by_their_own_geometry():
    found = WELD_CRACK_CYCLES([["Внутренний"], ["поверхностная"], ["embedded"]], 90, 2, 5, 6, 30)
    kinds = ("embedded", "surface", "embedded")
    expected = [tight_growth.grow(kind, 90, 2, 5, 30, depth=6)[0] for kind in kinds]
    assert np.ravel(found) == approx(expected, rel=1e-3)


def test_a_penny_shaped_crack_in_russian():
    penny = 2 * 70 * np.sqrt(0.002 / np.pi)
    assert np.ravel(WELD_CRACK_K("внутренняя", 70, 2, 2, 1000)) == approx([penny] * 2, rel=1e-3)


def test_the_table_of_lives_is_worded_in_russian():
    header, row = WELD_CRACK_LIVES("surface", 2, 5, 4, 20, *[None] * 4, 12, 11, 80, None, "ru")
    assert dict(zip(header, row, strict=True))["Чем ограничен"] == "предельная глубина"


@pytest.mark.parametrize("name", ["Степенная a", "Степенная а", "Параметр a степенной кривой"])
def test_old_and_new_russian_names_of_a_constant(name):
    assert read_material([[name, 12.3], ["Power m", 3.5]]).power_a == 12.3


def test_the_released_flag_still_chooses_the_geometry():
    expected = [tight_growth.grow(k, 90, 2, 5, 30, depth=6)[0] for k in ("surface", "embedded")]
    defects = released.Defects.of(["surface", "embedded"], 2, 5, 30)
    assert defects.embedded.tolist() == [False, True]
    assert released.ligament(defects.embedded, 30).tolist() == [30, 15]
    stress, depth = np.full(2, 90.0), np.full(2, 6.0)
    plates = released.Plates(defects.embedded, stress, defects.ligament, defects.width, depth)
    grown = released.grow(plates, defects.start_depth, defects.start_half_length, DESIGN_STEEL)
    assert grown.cycles == approx(expected, rel=1e-3)
    assert defects.grown(stress, depth, DESIGN_STEEL).cycles == approx(expected, rel=1e-3)
