"""Damage from a power spectral density."""

import re
from math import exp, gamma, inf, sqrt, tau

import numpy as np
import pytest
import rainflow
from pytest import approx
from scipy.integrate import quad

from support.codes import raises_code, why_codes
from support.data import ROOT, reference
from weldlife.service.codes import CodeCurve, curve_named
from weldlife.service.damage import Curve
from weldlife.service.spectral import spectral_damage, spectral_moments
from weldlife.validity import Findings, OutsideMethodError
from weldlife_udfs import WELD_DOUBTS, WELD_SPECTRAL_DAMAGE, WELD_WHY

NAME = "WELD_SPECTRAL_DAMAGE"
METHODS = ("narrow band", "dirlik", "tovo-benasciutti")
BROAD = [0.1, 2], [200, 200]


def one_slope(slope, constant):
    return CodeCurve("one slope", (constant / 2e6) ** (1 / slope), Curve(slope, 1e7, slope), 0)


def bands(text):
    """The corners of flat bands, from their description."""
    found = np.array(re.findall(r"([\d.]+)-([\d.]+) Hz at (\d+)", text), float)
    return found[:, [0, 0, 1, 1]].ravel(), np.outer(found[:, 2], [0, 1, 1, 0]).ravel()


@pytest.mark.parametrize("row", reference("check_spectral"), ids=lambda row: row["case"])
def test_moments_and_damage_match_flife(row):
    points = bands(row["one_sided_psd"])
    assert vars(spectral_moments(*points)) == approx(
        {m: row[m] for m in ("m0", "m1", "m2", "m4")}, 1e-5
    )
    curve = one_slope(row["slope"], 10 ** row["lg_a_on_ranges"])
    for method in METHODS:
        expected = row["damage_per_hour_" + re.sub("[ -]", "_", method)]
        assert spectral_damage(*points, 3600, curve, method) == approx(expected, 1e-5)


def test_the_published_case_of_two_bands():
    f = np.arange(701.0)
    g = 1.0 * ((f >= 100) & (f <= 150)) + 0.2 * ((f >= 500) & (f <= 600))
    curve = one_slope(6, 1.8e19 * 2**6)
    for method, row in zip(METHODS, reference("check_spectral_published"), strict=True):
        life = 1 / spectral_damage(f, g * 100**2 / g.sum(), 1, curve, method)
        assert life == approx(row["published_life_s"], 0.005)
        assert life == approx(row["own_life_s"], abs=0.5)


def test_a_sloping_density_is_integrated_exactly():
    """G = 30·f up to 2 Hz."""
    expected = {f"m{i}": 30 * 2 ** (i + 2) / (i + 2) for i in (0, 1, 2, 4)}
    assert vars(spectral_moments([0, 2], [0, 60])) == approx(expected, 1e-12)


def en_damage(ranges, fat):
    knee = fat * 0.4 ** (1 / 3)
    on_curve = np.where(ranges > knee, (ranges / knee) ** 3, (ranges / knee) ** 5) / 5e6
    return np.where(on_curve < 1e-8, 0, on_curve)


def cycles_per_second(method, s):
    """At the range s, from the methods' published densities, for 20 MPa²/Hz from 0.1 to 2 Hz."""
    m0, m1, m2, m4 = (20 * (2**i - 0.1**i) / i for i in (1, 2, 3, 5))
    a1, a2, z = m1 / sqrt(m0 * m2), m2 / sqrt(m0 * m4), s / 2 / sqrt(m0)

    def rayleigh(width):
        return z / width**2 * exp(-((z / width) ** 2) / 2)

    d1 = 2 * (a1 * a2 - a2**2) / (1 + a2**2)
    r = (a2 - a1 * a2 - d1**2) / (1 - a2 - d1 + d1**2)
    d2 = (1 - a2 - d1 + d1**2) / (1 - r)
    d3 = 1 - d1 - d2
    q = 1.25 * (a2 - d3 - d2 * r) / d1
    b = (a1 - a2) * (1.112 * (1 + a1 * a2 - a1 - a2) * exp(2.11 * a2) + a1 - a2) / (a2 - 1) ** 2
    per_peak = {
        "narrow band": a2 * rayleigh(1),
        "dirlik": d1 / q * exp(-z / q) + d2 * rayleigh(r) + d3 * rayleigh(1),
        "tovo-benasciutti": b * a2 * rayleigh(1) + (1 - b) * rayleigh(a2),
    }
    return sqrt(m4 / m2) * per_peak[method] / 2 / sqrt(m0)


@pytest.mark.parametrize("method", METHODS)
def test_the_knee_the_cut_off_the_thickness_and_the_partial_factor_count(method):
    fat = 56 / 1.6**0.2 / 1.15
    knee = fat * 0.4 ** (1 / 3)
    pieces = (knee * 0.05**0.2, knee), (knee, 300)
    expected = sum(
        quad(lambda s: 4e7 * cycles_per_second(method, s) * en_damage(s, fat), *piece)[0]
        for piece in pieces
    )
    damage = WELD_SPECTRAL_DAMAGE([0.1, 2], [20, 20], 4e7, "EN 56", method, 40, 1.15)
    assert damage == approx(expected, 1e-6)


@pytest.mark.parametrize(
    ("spectrum", "narrow", "corrected"),
    [
        ("0.9-1.1 Hz at 1000", (0.97, 1.05), (0.97, 1.05)),
        ("0.1-2 Hz at 100", (1.1, 1.3), (0.85, 1)),
        ("0.1-0.2 Hz at 1500; 1.9-2.1 Hz at 250", (2, 3.5), (0.8, 1.2)),
    ],
)
def test_against_rainflow_on_a_simulated_signal(spectrum, narrow, corrected):
    """The bounds are on our damage over the counted one. docs/validation.md has the ratios."""
    points, samples, rate = bands(spectrum), 2**20, 40
    density = np.interp(np.fft.rfftfreq(samples, 1 / rate), *points)
    phases = np.exp(1j * tau * np.random.default_rng(5).random(len(density)))
    signal = np.fft.irfft(np.sqrt(density * rate * samples / 2) * phases)
    turns = signal[1:-1][np.diff(np.sign(np.diff(signal))) != 0]
    ranges, counts = np.array(rainflow.count_cycles(turns.tolist())).T
    counted = counts @ en_damage(ranges, 71)
    ratios = [
        spectral_damage(*points, samples / rate, curve_named("EN 71"), method) / counted
        for method in METHODS
    ]
    published = " | ".join(f"{ratio:.2f}" for ratio in ratios)
    assert f"| {published} |" in (ROOT / "docs" / "validation.md").read_text("utf-8")
    for ratio, (low, high) in zip(ratios, (narrow, corrected, corrected), strict=True):
        assert low < ratio < high


@pytest.mark.parametrize("width", [1e-2, 3e-3, 1e-4, 1e-7, 1e-10])
@pytest.mark.parametrize("method", METHODS)
def test_a_single_frequency_gives_the_narrow_band(method, width):
    f = [3 * (1 - width), 3 * (1 + width)]
    damage = WELD_SPECTRAL_DAMAGE(f, [150 / (f[1] - f[0])] * 2, 7200, "DNV D free", method)
    assert damage == approx(7200 * 3 * (8 * 150) ** 1.5 * gamma(2.5) / 10**11.687, 2e-4)


def test_any_two_bands_give_a_damage_that_is_above_zero():
    random = np.random.default_rng(2)
    for ratio, width, share in 10 ** random.uniform((0.1, -6, -12), (4, -1, 0), (300, 3)):
        f = np.repeat([1, 1 + width, ratio, ratio * (1 + width)], 2)
        g = np.array([0, 1, 1, 0, 0, share / ratio, share / ratio, 0]) * 200 / width
        narrow, dirlik, tovo = (spectral_damage(f, g, 1, curve_named("EN 71"), m) for m in METHODS)
        assert 0 < dirlik < inf
        assert 0 < tovo <= narrow * (1 + 1e-9)


def test_a_correction_says_what_the_narrow_band_gives():
    with Findings() as findings:
        spectral_damage(*BROAD, 3600, one_slope(3, 10**12.164), "dirlik")
    (note,) = (note for note in findings.notes if note.code == "spectral-narrow-band")
    assert note.parameters["damage"] == approx(0.000651373, 1e-5)
    assert why_codes(NAME, *BROAD, 3600, "DNV D air") == {"spectral-read-as", "code-second-hand"}


@pytest.mark.parametrize(
    ("word", "method"),
    [
        (None, "narrow band"),
        ("Narrow-band", "narrow band"),
        ("узкополосный", "narrow band"),
        ("Дирлик", "dirlik"),
        ("Тово – Бенашутти", "tovo-benasciutti"),
    ],
)
def test_the_words_for_a_method(word, method):
    expected = spectral_damage(*BROAD, 3600, curve_named("BS 7608 F"), method)
    assert WELD_SPECTRAL_DAMAGE(*BROAD, 3600, "BS 7608 F", word) == approx(expected)


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (([1, 3, 2], [50, 60, 70], 3600, "EN 71"), "spectral-order"),
        (([1, 2, 2, 2], [50, 60, 70, 0], 3600, "EN 71"), "spectral-order"),
        (([-2, 2], [50, 50], 3600, "EN 71"), "spectral-term-frequency"),
        (([1, 2], [50, -3], 3600, "EN 71"), "spectral-term-density"),
        (([2], [50], 3600, "EN 71"), "spectral-points"),
        (([1, 2], [0, 0], 3600, "EN 71"), "spectral-empty"),
        (([1e100, 2e100], [1e-98, 1e-98], 3600, "EN 71"), "spectral-empty"),
        (([1, 2], [2e14, 2e14], 3600, "EN 71"), "spectral-too-high"),
        ((*BROAD, -5, "EN 71"), "spectral-term-seconds"),
        ((*BROAD, 3600, "EN 71", "wirsching"), "spectral-method"),
        ((*BROAD, 3600, "BS 7608"), "code-unknown"),
    ],
)
def test_bad_input_is_refused(arguments, code):
    assert WELD_SPECTRAL_DAMAGE(*arguments) == "#NUM!"
    assert code in why_codes(NAME, *arguments)


def test_the_first_row_out_of_order_is_named():
    assert "4" in WELD_WHY(NAME, [[1], [2], [7], [6], [8]], [[50]] * 5, 3600, "EN 71")
    with raises_code(OutsideMethodError, "spectral-points"):
        spectral_moments([1, 2, 3], [50, 60])


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (([0.1 * tau, 2 * tau], [32, 32], 3600), "spectral-radians"),
        (([0.1, 2], [2e-4, 2e-4], 3600), "spectral-too-low"),
        ((*BROAD, 25), "spectral-seconds"),
    ],
)
def test_a_likely_mistake_of_unit_is_doubted(arguments, code):
    assert WELD_DOUBTS(NAME, *arguments, "EN 71") == 1
    assert code in why_codes(NAME, *arguments, "EN 71")


def test_ordinary_input_is_not_doubted_and_a_high_stress_is_extrapolated():
    assert [WELD_DOUBTS(NAME, *BROAD, seconds, "EN 71") for seconds in (1, 3600)] == [0, 0]
    assert "damage-short-life" in why_codes(NAME, [1, 2], [12_000, 12_000], 3600, "EN 71")
