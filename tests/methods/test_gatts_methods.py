"""The Gatts paper's tables 2 to 7."""

import math

import numpy as np
import pytest
from pytest import approx

from support.brute_force import least_scatter
from support.codes import raises_code, why_codes
from support.data import paper_levels, public_series, reference
from weldlife.sn import comparison, gatts_methods
from weldlife.sn.series import Series
from weldlife.validity import MethodError
from weldlife_udfs import WELD_GATTS_FIT, WELD_GATTS_TABLE, WELD_SN_COMPARE

METHODS = {2: "two-level", 3: "fixed-c", 4: "fixed-c", 5: "three-level", 6: "search"}


@pytest.mark.parametrize(
    "row", reference("p4_fits"), ids=lambda r: f"{r['table']:.0f} {r['series']} {r['levels']}"
)
def test_tables_2_to_6(row):
    stress, cycles, counts, within = paper_levels(row["series"])
    known = row["endurance_limit"] if row["table"] <= 4 else None
    arguments = (stress, cycles, counts, known, None, METHODS[row["table"]], within)
    table = {line[0]: line[1:] for line in WELD_GATTS_TABLE(*arguments)}
    limit, one_minus_c, k, scatter, note = table[str(row["levels"]).removesuffix(".0")]
    assert (note == "best") == (row["note"] == "best")
    if note == "best":
        assert WELD_GATTS_FIT(*arguments) == [[limit, one_minus_c, k, scatter]]
    if row["table"] == 6:  # searched in coarse steps
        assert limit == approx(row["endurance_limit"], abs=0.3)
        assert scatter <= row["s_lg_n"] + 5e-7
    else:
        assert limit == approx(row["endurance_limit"], abs=0.01)
        assert (one_minus_c, k * 1e8) == approx((row["one_minus_c"], row["k_times_1e8"]), rel=1e-4)
        assert scatter == approx(row["s_lg_n"], abs=2e-6)


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        (
            "welded",
            {"exponential": 0.081516, "hyperbolic": 0.08161, "Gatts": 0.082968, "power": 0.088736},
        ),
        (
            "30KhGSA",
            {"exponential": 0.247274, "hyperbolic": 0.247281, "Gatts": 0.24745, "power": 0.249109},
        ),
    ],
)
def test_table_7(name, printed):
    _, *rows = WELD_SN_COMPARE(*paper_levels(name), None, "paper")
    assert [row[0] for row in rows] == list(printed)
    assert [row[1] for row in rows] == approx(list(printed.values()), abs=5e-6)
    assert all(row[1] <= printed[row[0]] + 5e-7 for row in WELD_SN_COMPARE(*paper_levels(name))[1:])


def test_aicc_makes_a_third_parameter_earn_its_place():
    rows = {row[0]: row for row in WELD_SN_COMPARE(*paper_levels("welded"))}
    assert rows["power"][2] == approx(16 * math.log(0.088736**2) + 2 * 3 + 2 * 3 * 4 / 12, abs=1e-3)
    assert rows["power"][-1] == "best by AICc"
    assert WELD_SN_COMPARE(*paper_levels("welded")[:3])[1][2] == ""


def test_the_listed_parameters_are_those_of_the_printed_forms():
    stress = np.array([200.0, 160, 130, 110, 100])
    forms = {
        "exponential": (2e5 / np.log(stress / 85) - 1e5, [85, 2e5, 1e5]),
        "hyperbolic": (1e5 * (260 - stress) / (stress - 85), [85, 1e5, 260]),
    }
    for name, (cycles, parameters) in forms.items():
        best = WELD_SN_COMPARE(stress, cycles)[1]
        assert best[0] == name and best[3:6] == approx(parameters, rel=1e-4)


def test_no_curve_is_worse_than_brute_force_on_the_public_series():
    for number, (stress, cycles, runouts) in public_series().items():
        series = Series.of(stress, cycles, runouts=runouts)
        failed = series.stress[~series.runout], series.cycles[~series.runout]
        for entry in comparison.compare(series):
            if entry.name != "power":
                assert entry.s_lg_n <= least_scatter(entry.name, *failed) + 1e-7, number


def test_the_papers_methods_never_beat_least_squares_on_100_noisy_levels():
    random = np.random.default_rng(4)
    stress = np.linspace(100, 250, 100)
    series = Series.of(
        stress, (1 / (stress - 85) - 1 / stress) / 5e-8 * random.lognormal(0, 0.4, 100)
    )
    best = gatts_methods.fit(series).s_lg_n
    for method in ("three-level", "search"):
        assert best <= gatts_methods.fit(series, method=method).s_lg_n < 1.01 * best


@pytest.mark.parametrize(
    ("given", "code"),
    [
        ((None, None, "two-level"), "gatts-needs-limit"),
        ((80, None, "search"), "gatts-finds-limit"),
        ((80, 1, "two-level"), "gatts-finds-c"),
    ],
)
def test_a_method_never_ignores_what_is_given(given, code):
    stress, cycles, _, _ = paper_levels("welded")
    with raises_code(MethodError, code):
        gatts_methods.fit(Series.of(stress, cycles), *given)


@pytest.mark.parametrize("name", ["WELD_GATTS_TABLE", "WELD_SN_COMPARE", "WELD_SN_FIT"])
def test_hopeless_series_get_a_named_cause(name):
    assert {"series-few-levels", "fit-slope-assumed"} & why_codes(
        name, [100] * 5, [1e5, 2e5, 3e5, 4e5, 5e5]
    )
    assert "series-life-rises" in why_codes(
        name, [100, 110, 120, 130, 140], [1e5, 2e5, 3e5, 4e5, 5e5]
    )
