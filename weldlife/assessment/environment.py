"""The environment of a weld: what it does to a joint's class, and what it asks of a crack's law."""

from collections.abc import Mapping, Sequence

import numpy as np

from weldlife import joint_classes
from weldlife.assessment.rows import Rows
from weldlife.cracks.material import Material
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray, IntArray
from weldlife.service import codes
from weldlife.service.codes import CodeCurve

AIR, UNCLEAR, PROTECTED, SEA, FREE = range(5)
"""From the mildest. UNCLEAR is a text that may mean corrosion, and SEA names no protection."""
KEYWORDS = ("air", "unclear", "cp", "sea", "free")
_LEVELS = {"": AIR} | {keyword: level for level, keyword in enumerate(KEYWORDS)}


def stated(rows: Rows) -> IntArray:
    if not rows.given("environment").any():
        return np.zeros(rows.size, np.intp)
    return np.array([_LEVELS.get(name, UNCLEAR) for name in rows.names("environment")])


def of_joints(rows: Rows, curves: Mapping[CodeCurve, BoolArray]) -> IntArray:
    """The stated one, or that of the row's curve."""
    levels = stated(rows)
    for curve, own in curves.items():
        if (level := _LEVELS[curve.environment]) > AIR:
            levels[own] = np.where(levels[own] == FREE, FREE, level)
    return levels


def class_factor(
    rows: Rows, curves: Mapping[CodeCurve, BoolArray], has_own_class: BoolArray
) -> FloatArray:
    """What the environment leaves of each row's class. A class that comes from the row's Curve
    holds that curve's environment already."""
    level = stated(rows)
    of_curve, by_curve = np.zeros(rows.size, np.intp), np.ones(rows.size)
    for curve, own in curves.items():
        of_curve[own], by_curve[own] = _LEVELS[curve.environment], curve.share_of_air
    # A curve for cathodic protection says which sea water is meant.
    level = np.where((level <= SEA) & (of_curve >= PROTECTED), AIR, level)
    harsher = level > of_curve
    protected, free = (codes.curve_named(f"DNV D {name}").share_of_air for name in ("cp", "free"))
    by_column = np.select([level >= SEA, level == PROTECTED], [free, protected], 1.0)
    share = np.where(harsher, np.minimum(by_column, by_curve), by_curve)

    has_curve = rows.given("curve")
    for where, text in (
        (
            harsher & (level == UNCLEAR),
            message(
                "environment-unclear",
                "this Environment may corrode the weld, but is taken as air: write air, cathodic "
                "protection or free corrosion",
            ),
        ),
        (
            harsher & (level > UNCLEAR) & has_curve,
            message(
                "environment-not-of-curve",
                "the Curve is for a milder environment, so its damage is too low: give a Curve "
                "such as DNV F cp or DNV F free",
            ),
        ),
        (
            (level >= SEA) & ~has_curve,
            message(
                "environment-needs-curve",
                "free corrosion is taken, in which small ranges do more damage than Q counts: "
                "give a Curve such as DNV F free, or write cathodic protection if there is any",
            ),
        ),
    ):
        rows.doubt(where, "environment", text)
    return np.where(has_own_class, share, share / by_curve)


def lowered_class(rows: Rows, fat: FloatArray, factor: FloatArray) -> FloatArray:
    """The class for Q. `fat` is NaN, or of no use, in a row that has its own A and B."""
    own_law = rows.given("weibull_a") | rows.given("weibull_b")
    lowered = np.where(own_law, fat, fat * factor)
    too_low = (lowered < joint_classes.LOWEST_FAT) & (fat >= joint_classes.LOWEST_FAT)
    for value in np.unique(factor[factor < 1]).tolist():
        rows.note(
            (factor == value) & ~own_law,
            message(
                "environment-lowers-class",
                "for the environment, the class in air is multiplied by {factor:.3f}, as in the "
                "second-hand curves of DNV-RP-C203",
                factor=value,
            ),
        )
    text = message(
        "environment-not-in-q",
        "Q is too low for this environment: it cannot take a class below 36, or change given "
        "A and B",
    )
    where = too_low | (own_law & (factor < 1))
    rows.doubt(where & rows.given("curve"), "curve", text)
    rows.doubt(where & ~rows.given("curve"), "environment", text)
    return np.where(too_low, joint_classes.LOWEST_FAT, lowered)


def doubt_laws(rows: Rows, levels: IntArray, materials: Sequence[Material]) -> None:
    """For the rows of cracks. A material's own constants are the user's word."""
    if not levels.any():
        return
    laws = [material.law or ("" if material.has_law else "air") for material in materials]
    in_air = np.array([law.startswith("air") for law in laws])
    protected = np.array([law.startswith("cathodic") for law in laws])
    rows.doubt(
        (in_air & (levels > AIR)) | (protected & (levels == FREE)),
        "environment",
        message(
            "environment-not-of-law",
            "the crack's growth law is for a milder environment: give a Material such as sea water",
        ),
    )
