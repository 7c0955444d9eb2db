"""The fatigue class of each row of joints, and the corrections that go with it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from weldlife import iiw, joints, probability
from weldlife.assessment import environment
from weldlife.assessment.rows import Rows
from weldlife.details import classes
from weldlife.details.catalogue import DETAILS
from weldlife.details.declaration import Detail, Site, Stress
from weldlife.messages import error_message, joined, message
from weldlife.numerics import BoolArray, FloatArray, IntArray
from weldlife.service import codes
from weldlife.service.codes import CodeCurve
from weldlife.validity import Findings, MethodError, whole

THICKNESS_ASSUMED = message(
    "detail-thickness-assumed",
    "no Thickness is given, so the plate is taken as 25 mm or less: a thicker one is weaker",
)
NOMINAL, HOT_SPOT = "nominal", "hot spot"
STRESS_KINDS = {
    NOMINAL: message("stress-kind-nominal", "nominal"),
    HOT_SPOT: message("stress-kind-hot-spot", "hot spot"),
}
NO_CLASS = message("code-no-class", "the row has no class: give a FAT, a Detail or a known Curve")


@dataclass(frozen=True)
class Classes:
    """One element for each row of joints, with its blanks resolved."""

    fat: FloatArray
    stated_fat: FloatArray
    """Before it is lowered for the environment."""
    source: list[str]
    """Of a Detail's class."""
    by_class: BoolArray
    """False where A and B are given."""
    count: FloatArray
    stress_ratio: FloatArray
    thickness: FloatArray
    thickness_exponent: FloatArray
    """Without the part of the effect that a Detail's class holds already."""
    thickness_factor: FloatArray
    correction: FloatArray
    """For R and the thickness together."""
    buried: BoolArray
    """Whether the crack grows from a root, and stays under the surface until late in its life."""
    environment: IntArray
    curves: Mapping[CodeCurve, BoolArray]
    """Each code's curve, with the rows that name it."""


def classify(rows: Rows) -> Classes:
    by_class = ~(rows.given("weibull_a") | rows.given("weibull_b"))
    rows.need("weibull_a", ~by_class)
    rows.need("weibull_b", ~by_class)
    classless = by_class & ~rows.given("fat") & ~rows.given("kx") & ~rows.given("detail")
    curves = _curves(rows)
    of_curve = _classes_of_curves(rows, curves, classless)
    classless &= np.isnan(of_curve)
    for key in ("fat", "kx", "weibull_a", "detail", "curve"):
        rows.need(key, classless & rows.has(key) & ~rows.failed)
    rows.fail(classless, "curve", NO_CLASS)
    classified = _classified(rows, ~by_class | rows.given("curve"), _at_hot_spot(rows))
    stated_fat = np.fmin(classified.fat, of_curve)
    left = environment.class_factor(rows, curves, np.isnan(of_curve))
    fat = environment.lowered_class(rows, stated_fat, left)
    _note_concentration(rows, rows.stated("scf") > 1)

    by_spectrum = rows.given("spectrum") | rows.given("yearly_damage")
    rows.note(
        by_class & ~rows.given("stress_ratio") & ~by_spectrum,
        message("joint-ratio-assumed", "R taken as 0.5 (as welded)"),
    )
    ratio, plate = (
        rows.number("stress_ratio"),
        (rows.number("thickness"), classified.thickness_exponent),
    )
    takes_no_bonus = (rows.number("stress_relieved") == 1) | by_spectrum
    with rows.computing(by_class):
        correction = probability.stress_correction(ratio, *plate, takes_no_bonus)
    with Findings():  # the correction has the findings
        thickness_factor = iiw.thickness_factor(*plate)
    rows.note(
        ~by_class,
        message(
            "joint-law-fixed-cycles",
            "A and B hold for one number of cycles: a change of Cycles does not change Q",
        ),
    )
    with rows.computing():
        counts = whole(
            rows.number("count"), "count", message("joint-label-count", "the count"), least=0
        )
    rows.note(
        counts == 0,
        message("joint-count-zero", "the count is 0, so this row adds nothing to its node"),
    )
    return Classes(
        fat,
        stated_fat,
        classified.source.tolist(),
        by_class,
        counts,
        ratio,
        *plate,
        thickness_factor,
        np.where(by_class, correction, 1.0),
        _have(rows, lambda detail: detail.site is Site.ROOT),
        environment.of_joints(rows, curves),
        curves,
    )


def _classified(rows: Rows, has_own_law: BoolArray, is_hot_spot: BoolArray) -> classes.Classified:
    """By Detail, FAT or Kx."""
    assumed = _have(rows, lambda detail: not detail.needs_thickness) & ~rows.given("thickness")
    rows.note(assumed, THICKNESS_ASSUMED)
    with rows.computing():
        given = joints.joint_class(rows.stated("fat"), rows.stated("kx"))
        exponent = rows.number("thickness_exponent")
        if not (rows.given("detail") | rows.given("attachment_length")).any():
            return classes.Classified(given, exponent, np.full(rows.size, "", object))
        sizes = rows.stated("attachment_length"), rows.stated("thickness")
        return classes.classify(
            list(rows.names("detail")), *sizes, given, exponent, has_own_law, is_hot_spot
        )


def _curves(rows: Rows) -> dict[CodeCurve, BoolArray]:
    """Each curve with its rows. A name that is unknown puts its row in doubt, and leaves its Q."""
    found: dict[CodeCurve, BoolArray] = {}
    if not rows.given("curve").any():
        return found
    names = np.array(rows.names("curve"))
    for name in sorted(set(names.tolist()) - {""}):
        try:
            curve = codes.curve_named(name)
        except MethodError as error:
            rows.doubt(names == name, "curve", error_message(error))
        else:
            found[curve] = found.get(curve, False) | (names == name)
    return found


def _classes_of_curves(
    rows: Rows, curves: Mapping[CodeCurve, BoolArray], classless: BoolArray
) -> FloatArray:
    """For the rows that give no class: that of their curve, or NaN."""
    fat = np.full(rows.size, np.nan)
    for curve, own in curves.items():
        if curve.is_shear:
            rows.fail(
                own & classless,
                "curve",
                message(
                    "code-shear-no-class",
                    "Q is for normal stress, so a shear curve gives it no class: use "
                    "WELD_CODE_DAMAGE for shear",
                ),
            )
            rows.note(
                own,
                message(
                    "code-shear-and-q",
                    "the curve takes this range as shear, but Q takes it as normal stress",
                ),
            )
        else:
            fat[own & classless] = curve.strength
    rows.note(~np.isnan(fat), message("code-gives-class", "Q takes its class from the Curve"))
    return fat


def _needs_hot_spot(detail: Detail) -> bool:
    return detail.stress is Stress.HOT_SPOT


def _at_hot_spot(rows: Rows) -> BoolArray:
    """The rows that state a hot-spot stress, or a nominal one with an SCF."""
    if not rows.given("stress_kind").any():
        return np.zeros(rows.size, bool)
    kind, has_scf = np.array(rows.names("stress_kind")), rows.stated("scf") > 1
    rows.doubt(
        rows.given("stress_kind") & ~np.isin(kind, list(STRESS_KINDS)),
        "stress_kind",
        message(
            "stress-kind-unknown",
            "the kind of stress must be one of: {kinds}",
            kinds=joined(STRESS_KINDS.values(), ", "),
        ),
    )
    rows.doubt(
        (kind == HOT_SPOT) & has_scf,
        "scf",
        message(
            "stress-kind-with-scf",
            "a hot-spot stress holds its concentration already, and the SCF is applied as well: "
            "clear it, or give the kind as nominal",
        ),
    )
    rows.note(
        (kind == HOT_SPOT) & _have(rows, lambda detail: not _needs_hot_spot(detail)),
        message(
            "stress-kind-nominal-class",
            "this Detail's class is for nominal stress, so a hot-spot stress understates the life",
        ),
    )
    return np.asarray((kind == HOT_SPOT) | ((kind == NOMINAL) & has_scf))


def _note_concentration(rows: Rows, has_scf: BoolArray) -> None:
    """An SCF always multiplies the stress, though some classes may hold it already."""
    if not has_scf.any():
        return
    rows.note(
        has_scf & rows.given("kx"),
        message(
            "detail-scf-with-kx",
            "Kx holds the weld's own stress concentration, and the SCF is applied as well",
        ),
    )
    rows.note(
        has_scf & ~rows.given("stress_kind") & _have(rows, _needs_hot_spot),
        message(
            "detail-scf-at-hot-spot",
            "the stress is taken as nominal, and the SCF makes it a hot-spot stress. If it is one "
            "already, leave SCF blank",
        ),
    )


def _have(rows: Rows, holds: Callable[[Detail], bool]) -> BoolArray:
    if not rows.given("detail").any():
        return np.zeros(rows.size, bool)
    keys = {key for key, detail in DETAILS.items() if holds(detail)}
    return np.fromiter((name in keys for name in rows.names("detail")), bool, rows.size)
