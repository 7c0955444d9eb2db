"""WELD_Q_SISTERS: the values, and how it reads its cells."""

import pytest
from pytest import approx
from scipy import stats

from support.codes import why_codes
from weldlife_udfs import WELD_Q_SISTERS, WELD_WHY


def column(*cells):
    return [[cell] for cell in cells]


THREE = column(0.05, 0.03, 0.04)


@pytest.mark.parametrize(
    ("q", "sister_q", "cracked", "expected"),
    [
        (0.05, 0.05, True, 0.392),
        (0.05, column(*[0.05] * 5), column(1, 0, 0, 0, 0), 0.143),
        (0.05, column(*[0.05] * 5), column(0, 0, 0, 0, 0), 0.05),
        (0.01, THREE, column(1, 1, 0), 0.146),
    ],
)
def test_the_table_of_the_rule(q, sister_q, cracked, expected):
    assert WELD_Q_SISTERS(q, sister_q, cracked) == approx(expected, abs=5e-4)


@pytest.mark.parametrize("correlation", [0, 0.35, 0.9])
def test_one_cracked_sister_gives_the_bivariate_normal(correlation):
    pair = stats.multivariate_normal(cov=[[1, correlation], [correlation, 1]])
    expected = [pair.cdf(stats.norm.ppf([q, 0.08])) / 0.08 for q in (0.02, 0.3)]
    assert WELD_Q_SISTERS([[0.02, 0.3]], 0.08, 1, correlation) == [approx(expected, rel=1e-3)]


@pytest.mark.parametrize(
    "cracked",
    [
        (True, True, False),
        ("Yes", "да", "no"),
        ("crack", "Crack at the toe", "clean"),
        ("трещина", "ИСТИНА", "трещин не обнаружено"),
    ],
)
def test_the_words_for_a_finding(cracked):
    assert WELD_Q_SISTERS(0.01, THREE, column(*cracked)) == approx(0.146, abs=5e-4)


def test_a_blank_is_a_sister_that_nobody_inspected():
    arguments = (0.05, column(0.05, 0.4, None, 0.3), column(1, None, None, " "))
    assert WELD_Q_SISTERS(*arguments) == approx(0.392, abs=5e-4)
    assert "sisters-not-inspected" in why_codes("WELD_Q_SISTERS", *arguments)
    assert WELD_Q_SISTERS(0.02, THREE, column(None, None, None)) == 0.02


def test_a_crack_at_a_very_low_q_is_flagged():
    assert "sisters-incredible" in why_codes("WELD_Q_SISTERS", 0.02, 0.003, "crack")


@pytest.mark.parametrize(
    ("sister_q", "cracked", "error", "code"),
    [
        (THREE, column(1, "repaired", 0), "#VALUE!", "argument-wrong-type"),
        (THREE, column(1, 2, 0), "#NUM!", "sisters-yes-or-no"),
        (column(0.05, 5, 0.04), column(1, 1, 0), "#NUM!", "node-probability-range"),
        (column(0.05, None, 0.04), column(1, 1, 0), "#VALUE!", "argument-blank"),
        (column(0.05, 0, 0.04), column(1, 1, 0), "#NUM!", "sisters-impossible"),
    ],
)
def test_an_error_names_its_cell(sister_q, cracked, error, code):
    arguments = ("WELD_Q_SISTERS", 0.02, sister_q, cracked)
    assert WELD_Q_SISTERS(*arguments[1:]) == error
    assert {code, "call-cell-of-range"} <= set(why_codes(*arguments))
    assert "cell 2 " in WELD_WHY(*arguments)


@pytest.mark.parametrize(
    ("arguments", "error", "code"),
    [
        ((5, 0.05, 1), "#NUM!", "node-probability-range"),
        ((0.02, 0.05, 1, 70), "#NUM!", "sisters-correlation"),
        ((0.02, THREE, column(1, 0)), "#VALUE!", "call-sizes-differ"),
    ],
)
def test_bad_arguments(arguments, error, code):
    assert WELD_Q_SISTERS(*arguments) == error
    assert code in why_codes("WELD_Q_SISTERS", *arguments)
