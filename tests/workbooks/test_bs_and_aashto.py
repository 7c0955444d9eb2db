"""The curves of BS 7608 and AASHTO, in cells and in a Joints table."""

import pytest
from pytest import approx

from support.books import recalc, xlsx
from support.codes import why_codes
from support.data import reference
from weldlife.service.codes import curve_named
from weldlife_udfs import WELD_CODE_DAMAGE, WELD_SN_LIFE

BS = {f"BS 7608 {row['class']}": row for row in reference("sn_bs7608")}
AASHTO = {f"AASHTO {row['category']}": row for row in reference("sn_aashto")}
KSI = 4448.2216152605 / 25.4**2


def run(**row):
    row = {"Node": "Deck", "Stress range": 25, "Cycles": 3e5} | row
    return recalc(xlsx([list(row), list(row.values())]))


@pytest.mark.parametrize(("name", "row"), BS.items())
def test_a_class_of_bs_7608_has_its_constants_and_says_how_sure_they_are(name, row):
    knee = (row["C_design"] / 5e7) ** (1 / row["m"])
    assert WELD_SN_LIFE(row["computed_range_at_1e7"], name) == approx(1e7, 5e-4)
    assert WELD_SN_LIFE(knee / 2, name) == approx(5e7 * 2**5, 5e-4)
    caution = {
        "two-source": set(),
        "one-source": {"code-one-source"},
        "one-source; mean and design constants disagree": {"code-constants-disagree"},
    }[row["status"]]
    assert why_codes("WELD_SN_LIFE", 90, name) == {"code-second-hand", *caution}


def test_g2_has_the_shorter_of_its_two_lives():
    row = BS["BS 7608 G2"]
    from_mean = row["C_mean"] / 100 ** row["sd_lg_N"] / 90**3
    assert WELD_SN_LIFE(90, "BS 7608 G2") == approx(from_mean / 1.0753, 1e-4)


@pytest.mark.parametrize(("name", "row"), AASHTO.items())
def test_a_category_of_aashto_has_one_slope_and_flags_its_threshold(name, row):
    for share in (0.2, 0.99, 1.01):
        ksi = share * row["threshold_ksi"]
        assert WELD_SN_LIFE(ksi * KSI, name) == approx(row["A_ksi3"] / ksi**3)
        blocks = [3, ksi * KSI, 400], [5e4, 700, 0]
        assert WELD_CODE_DAMAGE(*blocks, name) == approx(
            (5e4 * (3 / KSI) ** 3 + 700 * ksi**3) / row["A_ksi3"]
        )
        for codes in (
            why_codes("WELD_SN_LIFE", ksi * KSI, name),
            why_codes("WELD_CODE_DAMAGE", *blocks, name),
            why_codes("WELD_WEIBULL_DAMAGE", ksi * KSI, 0.8, 1e7, name),
        ):
            assert ("code-threshold-unused" in codes) == (share < 1)
            assert ("code-one-source" in codes) == ("A one-source" in row["status"])


@pytest.mark.parametrize(
    ("name", "constant"), [("BS 7608 D", 1.52e12), ("AASHTO C", 44e8 * KSI**3)]
)
def test_a_thick_plate_gets_the_rule_of_iiw_and_is_told_so(name, constant):
    assert WELD_SN_LIFE(90, name, 40, 1.2) == approx(constant / (90 * 1.2 * 1.6**0.3) ** 3)
    assert why_codes("WELD_SN_LIFE", 90, name, 40) == {"code-second-hand", "code-thickness-of-iiw"}
    assert why_codes("WELD_SN_LIFE", 90, name, 20) == {"code-second-hand"}


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("BS7608 class F2", "BS 7608 F2"),
        ("bs-7608-w1", "BS 7608 W1"),
        ("BS 7608:2014+A1:2015, Class G 2", "BS 7608 G2"),
        ("ВS 7608 класс Е", "BS 7608 E"),
        ("BS 7608 D in air", "BS 7608 D"),
        ("AASHTO Cat. C′", "AASHTO C'"),
        ("AASHTO LRFD Detail Category E’", "AASHTO E'"),
        ("aashto B prime", "AASHTO B'"),
        ("AASHTO E´", "AASHTO E'"),
        ("AASHTO E'", "AASHTO E'"),
        ("ААSНТО кат. Е`", "AASHTO E'"),
        ("AASHTO категория А", "AASHTO A"),
    ],
)
def test_spellings(typed, name):
    assert curve_named(typed).name == name
    assert run(Curve=typed)["Code results"][0]["Curve"] == name


@pytest.mark.parametrize(
    "typed",
    [
        *("BS 7608", "BS 7608 W", "BS 7608 F1", "BS 7608 D free", "BS 7608:1993 D", "BS 7608 D'"),
        *("AASHTO", "AASHTO F", "AASHTO D'", "AASHTO E*", "AASHTO E''", "AASHTO category"),
    ],
)
def test_a_near_name_is_not_guessed(typed):
    assert why_codes("WELD_SN_LIFE", 90, typed) == {"code-unknown"}


@pytest.mark.parametrize("name", [*BS, *AASHTO])
def test_a_curve_alone_gives_the_class_and_the_damage(name):
    row = (BS | AASHTO)[name]
    slope, constant = (row["m"], row["C_design"]) if name in BS else (3, row["A_ksi3"] * KSI**3)
    fat = (constant / 2e6) ** (1 / slope)
    result = run(Curve=name, **{"Stress range": 0.7 * fat})
    (joint,), (code,) = result["Joints results"], result["Code results"]
    assert (joint["FAT"], code["Code damage"]) == approx((fat, 0.15 * 0.7**slope), 5e-4)
    assert (result.messages, result.node_status) == ({}, {"Deck": "ok"})


@pytest.mark.parametrize(
    "row",
    [
        {"Curve": "BS 7608 W1", "Environment": "free corrosion"},
        {"Curve": "AASHTO C", "Environment": "cathodic protection"},
        {"Curve": "AASHTO A", "FAT": 71},
        {"Curve": "DNV W3 free"},
    ],
)
def test_a_curve_that_does_not_fit_the_row_or_q_is_not_ok(row):
    result = run(**row, **{"Stress range": 15})
    assert result.messages
    assert result.node_status == {"Deck": "incomplete"}
