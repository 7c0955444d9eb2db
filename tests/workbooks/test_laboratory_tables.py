"""S-N tables as laboratories keep them."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from support.books import changed, recalc, xlsx
from support.data import public_series

HEADER = ["Stress range (MPa)", "Cycles"]
STRESS = [200, 200, 160, 160, 125, 125, 100, 100, 75, 75]
LIVES = [170e3, 186e3, 307e3, 255e3, 609e3, 519e3, 1388e3, 2036e3, 2788e3, 2683e3]
ROWS = [list(row) for row in zip(STRESS, LIVES, strict=True)]
FAILURES = [
    *([210, life] for life in (61e3, 83e3, 72e3)),
    *([170, life] for life in (139e3, 188e3, 151e3)),
    *([135, life] for life in (395e3, 560e3, 447e3)),
    [105, 1430e3],
]
STOPPED_AT = (105, 90, 90, 80)
CENSORED_SLOPE = 4.59  # by the censored likelihood in scipy


def closed_form(rows):
    """FAT at slope 3: mean lg C − k·s, with k from the noncentral t at 95 %/95 %."""
    stress, lives = np.array(rows, float).T
    lg_c, n = np.log10(lives * stress**3), len(rows)
    k = stats.nct.ppf(0.95, n - 1, stats.norm.ppf(0.95) * n**0.5) / n**0.5
    return approx((10 ** (lg_c.mean() - k * lg_c.std(ddof=1)) / 2e6) ** (1 / 3), abs=0.05)


def read(rows):
    result = recalc(rows)
    return result, result["Tests results"][0], result["Design results"][0]


def beside(header, values, rows=ROWS):
    return [[header, *HEADER], *([value, *row] for value, row in zip(values, rows, strict=True))]


def assert_clean(rows):
    result, series, design = read(rows)
    assert (result.problems, series["Status"], series["Failures"]) == ([], "ok", 10)
    assert design["FAT slope 3"] == closed_form(ROWS)


@pytest.mark.parametrize(
    "remark",
    [
        *("run-out (no crack)", "Runout, test stopped", "did not fail", "no failure", "R.O."),
        *("no cracks found", "unbroken", "→", "образец не разрушился", "снят без разрушения"),
        *("трещин не обнаружено", "прошёл базу", "Не разрушен (база)", "неразрушенный"),
    ],
)
@pytest.mark.parametrize("header", ["Remarks", "Failure location", None])
def test_a_run_out_in_a_remark_is_counted_as_one_and_named(header, remark):
    stopped = [[stress, 2e6, remark] for stress in STOPPED_AT]
    result, series, design = read([[*HEADER, header], *([*r, "toe"] for r in FAILURES), *stopped])
    assert (series["Failures"], series["Run-outs"], series["Status"]) == (10, 4, "incomplete")
    assert design["Slope"] == approx(CENSORED_SLOPE, abs=0.005)
    assert list(result.messages) == ["B12", "B13", "B14", "B15"]


@pytest.mark.parametrize(
    "life", [">2e6", "> 2 000 000", "2000000+", "≥2·10⁶", "2e6 (run-out)", "более 2 млн", "2e6 →"]
)
def test_a_life_written_as_a_lower_bound_is_a_run_out(life):
    result, series, design = read([HEADER, *FAILURES, *([s, life] for s in STOPPED_AT)])
    assert (result.problems, series["Failures"], series["Run-outs"]) == ([], 10, 4)
    assert design["Slope"] == approx(CENSORED_SLOPE, abs=0.005)


@pytest.mark.parametrize(
    "remark",
    [
        *("no run-out", "not a runout", "разрушен", "разрушен по шву", "снят после разрушения"),
        *("stopped at a 20 mm crack", "failed at toe, no crack at root", "root", "RO-12"),
    ],
)
def test_a_remark_on_a_failure_is_no_run_out(remark):
    assert_clean(beside("Примечание", [remark] * 10))


@pytest.mark.parametrize(
    ("rows", "cell"),
    [
        (changed([HEADER, *ROWS], C1="Note", C3="run-out retested, failed"), "B3"),
        (changed([HEADER, *ROWS], C1="Run-out", C3="no", D1="Note", D3="did not fail"), "B3"),
        (changed([HEADER, *ROWS], C1="Run-out", C11="yes", D1="Note", D11="разрушен"), "B11"),
        (changed([HEADER, *ROWS], C1="Run-out", C3="no", B3=">2e6"), "B3"),
        ([HEADER, *ROWS, [], ["The last two specimens did not fail"]], "B10"),
        (changed([HEADER, *ROWS], C1="Count", C2=4, C3=4), "C2"),
        (changed([HEADER, *ROWS], B3=186), "B3"),
        (changed([HEADER, *ROWS], A3=20), "B3"),
        ([HEADER, *([stress * 10.2, life] for stress, life in ROWS)], "A2"),
        ([HEADER, *([stress / 1000, life] for stress, life in ROWS)], "A2"),
        (beside("Count", [4] * 10), "A2"),
        (changed([HEADER, *ROWS[::2]], C1="S within", C3=0.08), "C3"),
        (beside("n", range(1, 11)), "A1"),
        (beside("Кол-во", [1, 2, 3, 4, 5] * 2), "A3"),
        (beside("Specimens", [7, 3, 1, 9, 4, 12, 2, 8, 5, 10]), "A1"),
        (changed(beside("Stress", [2 * s for s in STRESS]), B1="Range, MPa"), "A1"),
        (changed(beside("σmin", STRESS), B1="Напряжение"), "B1"),
    ],
)
def test_what_contradicts_its_neighbour_is_named(rows, cell):
    result, series, design = read(rows)
    assert cell in result.messages
    assert (series["Status"], design["Status"]) == ("incomplete", "incomplete")


def test_identical_round_longest_lives_are_doubted():
    result, series, _ = read([HEADER, *FAILURES, *([stress, 1e7] for stress in STOPPED_AT)])
    assert "B12" in result.messages and "B12" in series["Note"]
    assert series["Status"] == "incomplete"


def test_lives_too_short_to_be_cycles_are_doubted():
    result, series, _ = read([HEADER, *([stress, life / 1e3] for stress, life in ROWS)])
    assert ("B10" in result.messages, series["Status"]) == (True, "incomplete")


@pytest.mark.parametrize("header", ["Stress (MPa)", "Напряжение, МПа", "σmax", "Stress amplitude"])
def test_the_range_is_read_before_any_other_stress(header):
    assert_clean(beside(header, [2 * stress for stress in STRESS]))


@pytest.mark.parametrize(
    "header", ["Specimen", "Specimen No.", "№", "No.", "№ п/п", "Образец", "№ образца", "Test"]
)
def test_specimen_numbers_are_labels(header):
    assert_clean(beside(header, range(1, 11)))


@pytest.mark.parametrize(
    "header",
    [
        "Stress S [MPa]|Cycles N [-]",
        "Stress range Δσn (N/mm²)|Number of cycles to failure Nf [–]",
        "S, MPa|N",
        "Stress range Sr / MPa|Fatigue life N (cycles)",
        "Размах напряжений Δσном, МПа|Число циклов до разрушения Nр",
    ],
)
def test_symbols_after_names(header):
    assert_clean([header.split("|"), *ROWS])


@pytest.mark.parametrize(
    "top",
    [
        [["σmax", "N"], ["MPa", "cycles"]],
        [["Амплитуда напряжений", "Число циклов"], ["МПа", None]],
        [["Stress Sa [MPa]", "N"]],
        [["Stresses are amplitudes"], [], ["Stress", "N"]],
    ],
)
def test_maxima_and_amplitudes_give_no_class(top):
    _, _, design = read([*top, *ROWS])
    assert (design["FAT class"], design["FAT slope 3"]) == (None, None)
    assert design["Median at 2e6"] is not None


@pytest.mark.parametrize(
    "text",
    [
        *("Lives in thousands of cycles", "N in millions", "Долговечность в тыс. циклов"),
        *("N ×10³", "Cycles (10^6)", "* cycles x1000", "N·10⁻³", "1) Life in kcycles"),
    ],
)
def test_a_multiple_in_a_caption_or_footnote_is_doubted(text):
    for rows, cell in (([[text], [], HEADER, *ROWS], "B3"), ([HEADER, *ROWS, [], [text]], "B1")):
        result, series, _ = read(rows)
        assert text in result.messages[cell] and series["Status"] == "incomplete"


def test_a_multiple_in_a_number_format_is_doubted():
    def edit(book):
        book["Data"]["B2"].number_format = '0" тыс."'

    assert "тыс." in recalc(xlsx([HEADER, *ROWS], edit=edit)).messages["B1"]


@pytest.mark.parametrize(
    "text",
    [
        *("FAT at 2 million cycles", "Strength at 2×10⁶ cycles", "База испытаний 10⁷ циклов"),
        *("Стоимость, тыс. руб.", "Constant amplitude tests", "Strength at two million cycles"),
    ],
)
def test_an_ordinary_caption_gives_no_doubt(text):
    assert_clean([[text], ["Stress", "Cycles"], *ROWS])


def test_one_level_gives_a_fat_at_slope_3():
    rows = [[140, 1e3 * life] for life in (418, 571, 324, 647, 748, 464, 604, 573)]
    result, series, design = read([HEADER, *rows])
    assert design["FAT slope 3"] == closed_form(rows)
    assert (design["FAT class"], result.problems, series["Status"]) == (63, [], "incomplete")


def test_a_design_row_without_its_fit_is_not_ok(monkeypatch):
    from weldlife.sn import censored
    from weldlife.validity import NoSolutionError

    def fail(*_, **__):
        raise NoSolutionError("the likelihood has no maximum")

    monkeypatch.setattr(censored, "fit", fail)
    _, series, design = read([HEADER, *ROWS])
    assert (series["Status"], design["Status"]) == ("ok", "incomplete")


def test_the_public_series_are_read():
    series = public_series()
    rows = [[n, *row] for n, columns in series.items() for row in zip(*columns, strict=True)]
    result = recalc([["Series", *HEADER, "Run-out"], *rows])
    assert result.problems == []
    counted = [(row["Failures"], row["Run-outs"]) for row in result["Tests results"]]
    assert counted == [(marks.count(0), marks.count(1)) for _, _, marks in series.values()]
