"""Ordinary tables are read whole, wherever they stand, and raise no doubt."""

import math

import pytest
from pytest import approx

from support.books import recalc, xlsx
from support.law import q_at_range

HEADER = ["Node", "FAT", "Stress range", "Cycles"]
ROW = ["N", 71, 60, 2e6]
Q = q_at_range(1.2 * 60)


@pytest.mark.parametrize("top", [1, 2, 3, 4])
def test_a_header_of_three_rows_is_read_at_any_height(top):
    header = [HEADER, [None, None, "Δσ", "N"], [None, None, "ksi", "millions"]]
    result = recalc(xlsx([*header, ["N", 71, 60 / 6.894757, 2]], at=(top, 1)))
    assert (result.node_q, result.status) == ({"N": approx(Q, rel=2e-3)}, "ok")


def test_a_first_row_of_numbers_is_data_unless_it_numbers_the_columns():
    joint = [1, 100, 100, 2e6]  # at its class
    for rows in ([HEADER, joint], [HEADER, [1, 2, 3, 4], joint]):
        result = recalc(rows)
        assert (result.node_q, result.problems) == ({"1": approx(0.05)}, [])


@pytest.mark.parametrize("counts", [[2, 9, 4, 30, 15, 7, 21], [4, 2, 6, 3, 5]])
def test_counts_that_all_differ_are_not_taken_for_row_numbers(counts):
    result = recalc([[*HEADER, "Count"], *([*ROW, count] for count in counts)])
    assert result.node_q == {"N": approx(1 - (1 - Q) ** sum(counts), rel=2e-3)}
    assert result.problems == []


def test_a_threshold_in_ksi_and_inches_is_converted():
    def crack_length(unit, kth):
        rows = [["Defect", "Radius", "Sigma-1", f"Kth, {unit}"], ["pore", 0.4, 210, kth]]
        return recalc(rows)["Defects results"][0]["Threshold crack"]

    metric = crack_length("MPa√m", 4 * 6.894757 * math.sqrt(0.0254))
    assert metric > 0 and crack_length("ksi√in", 4) == approx(metric, rel=1e-5)


def test_column_numbers_under_a_narrow_header_are_no_specimen():
    lives = [(200, 1.1e5), (170, 2.3e5), (140, 3.6e5), (120, 7.4e5), (100, 1.3e6), (90, 2.9e6)]
    (series,) = recalc([["Stress range", "Cycles"], [1, 2], *lives])["Tests results"]
    assert series["Failures"] == len(lives)
