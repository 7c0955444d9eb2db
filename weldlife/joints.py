"""A joint's failure probability from all that is known of it, with the inputs checked against
each other. NaN stands for a value that is not given."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from weldlife import iiw, joint_classes, probability
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray, floats
from weldlife.validity import Findings, doubt, flag, not_negative, positive, require

__all__ = ["JointProbability", "earned_ratio", "joint_class", "joint_probability"]

# How far the paper's own A and B lie from ours, in stress: within its table 1, and below it.
_AGREEMENT, _AGREEMENT_OF_LOW_CLASSES = 1.06, 1.12
_KX_AGREEMENT = 1.12
"""One step between standard classes."""
_ANY_CLASS = 71.0


@dataclass(frozen=True)
class JointProbability:
    """`cautious` is Q without the credit that nothing in the inputs has earned: the bonus for a
    low R in a joint that is not stress relieved, or A and B that are better than the class."""

    stated: FloatArray
    """Q as the inputs give it."""
    cautious: FloatArray
    law_as_given: BoolArray | bool = False
    """Whether `stated` follows from the joint's own A and B, unchanged."""
    """Q without credit that the inputs do not confirm; never below `stated`."""


def joint_class(fat: ArrayLike, kx: ArrayLike) -> FloatArray:
    """Fatigue class of a joint from FAT, Kx or both, MPa.

    It is FAT, or else the class of Kx. If the two differ by more than 12 %, the lower is used, with
    a doubt.

    Source: the class of Kx is from the failure-probability method, eq. 4. The comparison is ours.
    Range: Kx from 1.3 to 5.

    Args:
        fat: fatigue class FAT, MPa; NaN if not given.
        kx: joint factor Kx; NaN if not given.

    >>> joint_class([71, np.nan], [np.nan, 3]).round(1).tolist()
    [71.0, 74.4]
    """
    fat, kx = floats(fat), floats(kx)
    has_kx = ~np.isnan(kx)
    from_kx = np.where(has_kx, joint_classes.fat_from_kx(np.where(has_kx, kx, 3)), np.nan)
    conflict = np.maximum(fat, from_kx) > _KX_AGREEMENT * np.minimum(fat, from_kx)
    doubt(
        conflict,
        "kx",
        message(
            "joint-kx-contradicts",
            "Kx contradicts FAT: the lower class is used; give one or the other",
        ),
    )
    flag(
        has_kx & ~np.isnan(fat) & ~conflict,
        message("joint-kx-unused", "FAT is given, so Kx is not used"),
    )
    return np.where(conflict | np.isnan(fat), np.fmin(fat, from_kx), fat)


def earned_ratio(stress_ratio: ArrayLike, stress_relieved: ArrayLike) -> FloatArray:
    """Stress ratio that may be relied on.

    It is R if the joint is stress relieved, and max(R, 0.5) otherwise.

    Source: ours, from the condition of low residual stress on the IIW factor f2.
    Range: any R.

    Args:
        stress_ratio: stress ratio R = σmin/σmax; 0.5 for an as-welded joint.
        stress_relieved: whether the joint is stress relieved.

    >>> earned_ratio(-1, [True, False]).tolist()
    [-1.0, 0.5]
    """
    ratio = floats(stress_ratio)
    return np.where(floats(stress_relieved) == 1, ratio, np.maximum(ratio, iiw.AS_WELDED_RATIO))


def joint_probability(
    stress_range: ArrayLike,
    fat: ArrayLike,
    cycles: ArrayLike,
    stress_ratio: ArrayLike = np.nan,
    thickness: ArrayLike = iiw.REFERENCE_THICKNESS,
    thickness_exponent: ArrayLike = iiw.THICKNESS_EXPONENT,
    stress_relieved: ArrayLike = False,
    a: ArrayLike = np.nan,
    b: ArrayLike = np.nan,
) -> JointProbability:
    """Failure probability Qв by the joint's class, or by its own Weibull A and B if they are given.

    Q = 1 − exp(−((Δσ·(1.2/f2)·f3 − A)/B)⁴) by the class. Given A and B take no class, stress ratio
    or thickness. Where one of those contradicts them, the higher of the two probabilities is
    stated, with a doubt.

    Source: failure-probability method, eq. 3. The comparison of the inputs is ours.
    Range: that of `probability.failure_probability`.

    Args:
        stress_range: stress range Δσ, MPa.
        fat: fatigue class FAT, MPa; NaN if A and B are given instead.
        cycles: number of cycles N.
        stress_ratio: stress ratio R = σmin/σmax; NaN is taken as 0.5.
        thickness: plate thickness t, mm.
        thickness_exponent: exponent n of the thickness factor, from 0 to 1.
        stress_relieved: whether the joint is stress relieved.
        a: Weibull location A, MPa; NaN if not given.
        b: Weibull scale B, MPa; NaN if not given.

    >>> round(float(joint_probability(70, 50, 2e6, thickness=40, a=44, b=88).stated), 2)
    0.95
    """
    stress = probability.plausible_range(stress_range)
    fat, a, b, given_ratio = floats(fat), floats(a), floats(b), floats(stress_ratio)
    by_law = ~(np.isnan(a) & np.isnan(b))
    require(by_law | ~np.isnan(fat), "fat", message("joint-needs-class", "give FAT, or A and B"))
    not_negative(np.where(by_law, a, 0), "a", "A")
    positive(np.where(by_law, b, 1), "b", "B")

    ratio = np.where(np.isnan(given_ratio), iiw.AS_WELDED_RATIO, given_ratio)
    takes_no_bonus = by_law | (floats(stress_relieved) == 1)
    correction = probability.stress_correction(ratio, thickness, thickness_exponent, takes_no_bonus)
    law = joint_classes.weibull_parameters(
        np.where(by_law, _ANY_CLASS, fat), np.where(by_law, iiw.REFERENCE_CYCLES, cycles)
    )
    with Findings():  # the stated Q has the findings
        earned = probability.stress_correction(
            earned_ratio(ratio, stress_relieved), thickness, thickness_exponent
        )
    a_used, b_used, cautious = law.a / correction, law.b / correction, floats(0)
    if by_law.any():
        thicker = iiw.thickness_factor(thickness, thickness_exponent)
        own = _given_law(stress, a, b, fat, floats(cycles), given_ratio, thicker, earned)
        a_used, b_used = np.where(by_law, own[0], a_used), np.where(by_law, own[1], b_used)
        cautious = own[2]
    stated = probability.law_probability(stress, a_used, b_used)
    with Findings():
        as_welded = probability.law_probability(stress * earned, law.a, law.b)
    cautious = np.fmax(stated, np.where(by_law, cautious, as_welded))
    return JointProbability(stated, cautious, (a_used == a) & (b_used == b))


def _given_law(
    stress: FloatArray,
    a: FloatArray,
    b: FloatArray,
    fat: FloatArray,
    cycles: FloatArray,
    ratio: FloatArray,
    thickness_factor: FloatArray,
    earned_correction: FloatArray,
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The A and B to use where they are given, and the Q that the class alone would give.

    The paper's A and B hold for R = 0 and a plate of up to 25 mm. A blank R contradicts neither
    those, nor A and B for an as-welded joint.
    """
    has_class, has_ratio = ~np.isnan(fat), ~np.isnan(ratio)
    with Findings():
        law = joint_classes.weibull_parameters(fat, cycles)
        as_given = probability.stress_correction(np.where(has_ratio, ratio, 0)) * thickness_factor
        as_welded = probability.stress_correction(iiw.AS_WELDED_RATIO) * thickness_factor
        z = joint_classes.reduced_variate(joint_classes.FAT_PROBABILITY)
        over_class = (a + b * z) / (law.a + law.b * z)
        agreement = np.where(
            fat < joint_classes.COLUMN_FAT[0], _AGREEMENT_OF_LOW_CLASSES, _AGREEMENT
        )
        too_strong = over_class * as_given > agreement
        too_weak = over_class * np.where(has_ratio, as_given, as_welded) < 1 / agreement
        far_apart = np.abs(np.log(a / law.a)) > np.log(2)
        class_alone = probability.law_probability(stress * earned_correction, law.a, law.b)

        other_a = np.where(has_class, law.a / earned_correction, a / as_given)
        other_b = np.where(has_class, law.b / earned_correction, b / as_given)
        other_is_worse = (stress - other_a) / other_b > (stress - a) / b

    # Columns named a and b may as well be a weld's throat and a plate's width.
    require(
        ~far_apart,
        "a",
        message(
            "joint-a-far-from-class",
            "A is over twice or under half that of the row's class: give one or the other",
        ),
    )
    with_class = too_strong | too_weak
    doubt(
        with_class,
        "a",
        message(
            "joint-law-contradicts-class",
            "A and B contradict the row's FAT, with its R and thickness: the higher Q is used; "
            "delete A and B, or FAT",
        ),
    )
    with_correction = ~has_class & (as_given > 1 + 1e-9) & ~np.isnan(a)
    doubt(
        with_correction,
        "a",
        message(
            "joint-law-contradicts-correction",
            "A and B contradict the row's R or thickness, which they do not allow for: the higher "
            "Q is used; give FAT in their place, or delete R and the thickness",
        ),
    )
    conflict = with_class | with_correction
    flag(
        ~np.isnan(a) & ~conflict & (has_class | has_ratio),
        message(
            "joint-law-as-given", "A and B are used as given: no class, R or thickness is applied"
        ),
    )
    replaced = conflict & other_is_worse
    return np.where(replaced, other_a, a), np.where(replaced, other_b, b), class_alone
