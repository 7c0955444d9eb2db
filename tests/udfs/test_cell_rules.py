import math
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import weldlife_udfs as w
from weldlife_udfs.catalogue import CATALOGUE
from weldlife_udfs.cells import ERROR_CODES

Q = 1 - math.exp(-((26 / 88) ** 4))


def test_a_single_value_is_a_float_and_a_table_is_rows():
    assert type(w.WELD_QV_AB(70, 44, 88)) is float
    assert w.WELD_QV_AB([[70]], a=44, b=88) == approx(Q)
    assert w.WELD_WEIBULL_AB(71, 2e6) == [approx([46.04, 82.29], abs=0.005)]


def test_a_column_and_a_row_broadcast_to_a_grid():
    assert w.WELD_QV_AB([[70], [44]], [[44, 70]], 88) == [[approx(Q), 0], [0, 0]]


def test_a_bad_cell_spoils_only_its_own_result():
    stress = [[70], ["70"], [None], [-1], ["#REF!"], [True], [None], [math.nan]]
    b = [[88]] * 6 + [[None], [88]]
    expected = [approx(Q), "#VALUE!", "#VALUE!", "#NUM!", "#REF!", "#VALUE!", "", "#NUM!"]
    assert [row[0] for row in w.WELD_QV_AB(stress, 44, b)] == expected


def test_a_blank_is_never_a_zero():
    assert w.WELD_QV(60, 71, 2e6, None) == "#VALUE!"
    assert w.WELD_QV(None, None, None, None) == ""
    assert w.WELD_QV(60, 71, 2e6, 0.5, None, "") == w.WELD_QV(60, 71, 2e6, 0.5)


def test_an_error_in_an_optional_argument_is_not_its_default():
    assert w.WELD_QV(60, 71, 2e6, 0.5, "#DIV/0!") == "#DIV/0!"


def test_ranges_of_different_sizes_are_refused():
    assert w.WELD_QV_AB([[70], [60], [50]], [[44], [42]], 88) == "#VALUE!"
    assert w.WELD_QV_NODE([[0.1], [0.2], [0.3]], [[1], [2]]) == "#VALUE!"


def test_a_node_passes_over_blank_rows_but_not_over_holes():
    assert w.WELD_QV_NODE([[0.1], [None], [0.2]], [[2], [None], [1]]) == approx(1 - 0.81 * 0.8)
    assert w.WELD_QV_NODE([[0.1], [None]], [[2], [3]]) == "#VALUE!"
    assert w.WELD_QV_NODE([[0.1], ["#NUM!"]]) == "#NUM!"
    assert w.WELD_QV_NODE(0.1, 1, "guess") == "#NUM!"


def test_infinite_life_and_no_solution():
    assert w.WELD_GATTS_LIFE(80, 85, 0.6, 5e-8) == 1e99
    assert w.WELD_GATTS_FIT([100, 120], [2e5, 1e5]) == "#N/A"


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (("WELD_QV", 60, 30, 2e6, 0.5), "#NUM! because FAT must be from 36"),
        (("qv", 60, 71, 2e6), "stress_ratio is blank"),
        (("WELD_QV", 50, 71, 5e6, 0.5), "extrapolated"),
        (("WELD_QV", 60, 71, 2e6, 0.5), "OK"),
        (("WELD_QW", 1), "Try WELD_QV."),
        (("WELD_GATTS_FIT", [100, 120, -1], [3, 2, 1]), "cell 3 of the range"),
    ],
)
def test_why(call, words):
    assert words in w.WELD_WHY(*call)


CELLS = st.sampled_from(
    [None, "", "x", True, "#N/A", 0, -1, 1e-300, 0.01, 0.5, 1, 3, 71, 300, 2e6, 1e99, math.inf]
)


@pytest.mark.parametrize("name", [name for name in CATALOGUE if not CATALOGUE[name].variadic])
@given(data=st.data())
def test_no_input_crashes_or_gives_nan(name, data):
    function = CATALOGUE[name]
    values = [*function.example, *[None] * (len(function.arguments) - len(function.example))]
    for index in data.draw(st.sets(st.integers(0, len(values) - 1), min_size=1, max_size=2)):
        values[index] = data.draw(CELLS)
    result = getattr(w, name)(*values)
    if isinstance(result, list):
        assert all(isinstance(c, str) or abs(c) <= 1e99 for row in result for c in row)
    elif isinstance(result, str):
        assert result == "" or result in ERROR_CODES
        assert w.WELD_WHY(name, *values).startswith(result)
    else:
        assert abs(result) <= 1e99


def test_importing_the_functions_loads_neither_prefect_nor_plotting():
    code = "import sys, weldlife_udfs; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "weldlife_udfs" in loaded
    assert not {"prefect", "matplotlib", "pandas", "openpyxl"} & set(loaded)
