"""The catalogue against the reference table, whose conditions are read from its own text."""

import re
from itertools import product

import numpy as np
import pytest
from pytest import approx

import weldlife_udfs as w
from support.data import reference
from weldlife.details.catalogue import DETAILS
from weldlife.details.classes import classify
from weldlife.validity import Findings

TABLE = reference("details_en1993_1_9")
# A key for each row of the reference, in its order.
KEYS = [
    *("rolled-plate", "gas-cut-edge", "longitudinal-weld-automatic", "longitudinal-weld-stops"),
    *("longitudinal-weld-manual", "intermittent-weld", "cope-hole", "butt-ground-flush"),
    *("butt-low-cap", "butt-both-sides", "butt-section-cope-holes", "butt-section"),
    *("butt-one-side-tested", "butt-one-side", "butt-backing-clear", "butt-backing-to-edge"),
    *("butt-thickness-step", "butt-crossing-flanges", *["longitudinal-attachment"] * 4),
    *("longitudinal-attachment-tapered", "longitudinal-attachment-radius"),
    *("edge-gusset-large-radius", "edge-gusset-medium-radius", "edge-gusset-small-radius"),
    *("edge-gusset", *["transverse-attachment"] * 2, "shear-stud", *["cruciform-toe"] * 10),
    *("cruciform-root", "lap-joint", *["cover-plate-thin"] * 4, *["cover-plate-thick"] * 4),
    *("cover-plate-ground", "fillet-shear", "tube-socket-ground", "tube-socket"),
    *("hot-spot-butt-flush", "hot-spot-butt", "hot-spot-cruciform", "hot-spot-attachment"),
    *("hot-spot-end", "hot-spot-loaded-fillet"),
]


def ends(condition, symbol, least, most):
    """The smallest and the largest size that a condition such as 50<L<=80 allows."""
    for part in condition.split(", "):
        if found := re.fullmatch(rf"(?:(\d+)<)?{symbol}(<=|<|>)(\d+)", part):
            above, sign, limit = found.groups()
            if sign == ">":
                return int(limit) + 0.01, most
            return int(above) + 0.01 if above else least, int(limit) - (0.01 if sign == "<" else 0)
    return least, most


@pytest.mark.parametrize(("key", "row"), list(zip(KEYS, TABLE, strict=True)), ids=KEYS)
def test_each_row_of_the_reference_at_both_ends_of_its_sizes(key, row):
    lengths = ends(row["condition_mm"], "[lL]", 8, 900)
    for length, thickness in product(lengths, ends(row["condition_mm"], "t", 6, 120)):
        with Findings() as findings:
            found = classify(key, length, thickness)
        source = found.source.item()
        assert not findings.errors
        assert found.fat == row["class"] == w.WELD_FAT(key, length, thickness)
        assert source.parameters["table"] == str(row["table"])
        assert source.parameters["number"] == str(row["detail"]).removesuffix(".0")
        assert source.code == "detail-source-" + row["status"].removesuffix("-source")
    assert DETAILS[key].site.value == row["crack_site"]
    assert DETAILS[key].size_effect == (row["size_effect"] == "yes")


@pytest.mark.parametrize(
    ("given", "fat", "said"),
    [
        (("longitudinal-attachment",), 56, "no attachment length"),
        (("transverse-attachment",), 71, "no attachment length"),
        (("cruciform-toe",), 40, "no thickness"),
        (("cruciform-toe", None, 25), 50, "no attachment length"),
        (("cruciform-toe", 250), 45, "no thickness"),
        (("cruciform-toe", 50, 12), 71, "check its root"),
        (("cover-plate",), 36, "no thickness"),
        (("cover-plate", None, 18), 50, "condition"),
        (("butt-weld",), 36, "condition"),
        (("butt-backing",), 50, "condition"),
        (("longitudinal-weld",), 100, "condition"),
        (("cruciform-root",), 36, "check the toe"),
        (("Продольное ребро", 0.15), 80, "another unit"),
        (("transverse-attachment", 80.01), "#NUM!", "above 80 mm"),
        (("longitudinal-attachment", -60), "#NUM!", "above zero"),
        (("web stiffener",), "#NUM!", '"Transverse attachment"'),
        (("cover plaet",), "#NUM!", 'nearest are "Cover plate"'),
    ],
)
def test_what_is_missing_or_wrong_is_said(given, fat, said):
    assert w.WELD_FAT(*given) == fat
    assert said in w.WELD_WHY("WELD_FAT", *given)


def test_every_name_in_either_language_is_its_own_detail():
    for key, detail in DETAILS.items():
        for name in (detail.name, detail.name.of("ru").upper().replace(",", "")):
            assert w.WELD_WHY("WELD_FAT", name) == w.WELD_WHY("WELD_FAT", key)
            assert w.WELD_FAT(name) == w.WELD_FAT(key)


@pytest.mark.parametrize(
    ("key", "length", "thickness", "strength"),
    [
        ("cover-plate-thin", np.nan, 40, 45),
        ("cover-plate-thin", np.nan, 100, 56 / 4**0.3),
        ("cruciform-toe", 250, 40, 45),
        ("cruciform-toe", 150, 60, 56 / 2.4**0.3),
        ("cruciform-toe", 90, 60, 63 / 2.4**0.3),
        ("butt-low-cap", np.nan, 50, 90 / 2**0.3),
    ],
)
def test_thickness_counts_once(key, length, thickness, strength):
    with Findings():
        found = classify(key, length, thickness)
    assert found.fat / (thickness / 25) ** found.thickness_exponent == approx(strength)


@pytest.mark.parametrize("key", ["cruciform-toe", "cover-plate", "cover-plate-thin"])
def test_a_larger_joint_is_never_stronger(key):
    length, thickness = np.meshgrid(np.arange(10, 400.0, 5), np.arange(6, 150.0))
    with Findings():
        found = classify(key, length, thickness)
    strength = found.fat / np.maximum(thickness / 25, 1) ** found.thickness_exponent
    assert max(np.diff(strength, axis=0).max(), np.diff(strength, axis=1).max()) < 1e-9


def test_the_size_effect_cannot_be_switched_off():
    assert w.WELD_DETAIL("butt-low-cap", None, 50, None, 0.05) == [[90, 0.2]]
