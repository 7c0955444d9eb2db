"""Probability of a fatigue crack through the plate of a joint (failure-probability method).

The paper speaks of the start of a macrocrack, but its law matches tests that most likely end at
fracture: see docs/validation.md. Q does not say whether a structure collapses.
"""

import numpy as np
from numpy.typing import ArrayLike

from weldlife import iiw
from weldlife.iiw import REFERENCE_THICKNESS, THICKNESS_EXPONENT
from weldlife.joint_classes import (
    CYCLES,
    FAT_PROBABILITY,
    HIGHEST_RANGE,
    PROBABILITIES,
    SHAPE,
    flag_long_life,
    reduced_variate,
    weibull_parameters,
)
from weldlife.messages import message
from weldlife.numerics import FloatArray, bisect, floats
from weldlife.released import keep_names
from weldlife.validity import (
    LEAST_STRESS,
    Findings,
    doubt,
    extrapolated,
    flag,
    fraction,
    not_negative,
    positive,
    require,
)

keep_names(__name__)

__all__ = [
    "allowed_cycles",
    "allowed_stress",
    "failure_probability",
    "law_probability",
    "plausible_range",
    "safety_factor",
    "stress_correction",
    "weibull_probability",
]

_ROUNDING = 1 + 1e-9


def _flag_beyond_data(probability: FloatArray) -> None:
    extrapolated(
        probability > FAT_PROBABILITY * _ROUNDING,
        message("probability-above-data", "Q above 0.05 is extrapolated"),
    )
    extrapolated(
        (probability > 0) & (probability * _ROUNDING < PROBABILITIES[-1]),
        message("probability-below-data", "Q below 1e-5 is extrapolated"),
    )


def plausible_range(stress_range: ArrayLike, argument: str = "stress_range") -> FloatArray:
    """A stress range that a user has given, MPa, with a doubt if its unit seems wrong.

    Source: ours.
    Range: zero or more; a range outside 1 to 900 MPa is doubted.

    Args:
        stress_range: stress range Δσ, MPa.
        argument: name of the argument that an error or a doubt points to.
    """
    stress_range = not_negative(
        stress_range, argument, message("term-stress-range", "the stress range")
    )
    doubt(
        (stress_range > HIGHEST_RANGE) | ((stress_range > 0) & (stress_range < LEAST_STRESS)),
        argument,
        message(
            "probability-range-unit",
            "a stress range outside 1 to 900 MPa is unlikely: is it in another unit?",
        ),
    )
    return stress_range


def weibull_probability(
    stress_range: ArrayLike, a: ArrayLike, b: ArrayLike, eta: ArrayLike = SHAPE
) -> FloatArray:
    """Failure probability from given Weibull parameters.

    Q = 1 − exp(−((Δσ − A)/B)^η) above A, and 0 otherwise.

    Source: failure-probability method, eq. 3. The paper prints it without `1 − exp`, but computes
        its table 4 with it.
    Range: the data cover Q from 10⁻⁵ to 0.05.

    Args:
        stress_range: stress range Δσ, MPa.
        a: Weibull location A, MPa.
        b: Weibull scale B, MPa.
        eta: Weibull shape η.

    >>> round(float(weibull_probability(70, 44, 88)), 5)
    0.00759
    """
    return law_probability(plausible_range(stress_range), a, b, eta)


def law_probability(
    stress_range: FloatArray, a: ArrayLike, b: ArrayLike, eta: ArrayLike = SHAPE
) -> FloatArray:
    """`weibull_probability` of a stress range that is computed, and so has no unit to doubt.

    Q = 1 − exp(−((Δσ − A)/B)^η) above A, and 0 otherwise.

    Source: failure-probability method, eq. 3.
    Range: the data cover Q from 10⁻⁵ to 0.05.

    Args:
        stress_range: stress range Δσ, MPa.
        a: Weibull location A, MPa.
        b: Weibull scale B, MPa.
        eta: Weibull shape η.
    """
    a, b, eta = not_negative(a, "a", "A"), positive(b, "b", "B"), positive(eta, "eta", "η")
    probability = variate_probability((stress_range - a) / b, eta)
    _flag_beyond_data(probability)
    flag(
        probability == 0,
        message("probability-zero", "Q = 0 below A is the model's statement, not a guarantee"),
    )
    return probability


def variate_probability(variate: FloatArray, eta: ArrayLike = SHAPE) -> FloatArray:
    """Q = 1 − exp(−z^η) of z = (Δσ − A)/B, and 0 for a negative z. Nothing is checked."""
    z = np.maximum(variate, 0.0)
    is_fourth = np.ndim(eta) == 0 and eta == 4  # two squares are much faster than a power
    return -np.expm1(-(np.square(np.square(z)) if is_fourth else z ** floats(eta)))


def stress_correction(
    stress_ratio: ArrayLike,
    thickness: ArrayLike = REFERENCE_THICKNESS,
    thickness_exponent: ArrayLike = THICKNESS_EXPONENT,
    stress_relieved: ArrayLike = False,
) -> FloatArray:
    """Factor that turns a stress range into the one for R = 0 and a plate of up to 25 mm.

    The factor is (1.2/f2)·f3. The failure law takes the corrected range.

    Source: the IIW factors f2 and f3, as the failure-probability method gives them.
    Range: R below 0.5 needs a joint that is stress relieved.

    Args:
        stress_ratio: stress ratio R = σmin/σmax; 0.5 for an as-welded joint.
        thickness: plate thickness t, mm.
        thickness_exponent: exponent n of the thickness factor, from 0 to 1.
        stress_relieved: whether the joint is stress relieved.
    """
    iiw.flag_ratio_bonus(stress_ratio, stress_relieved)
    ratio = iiw.RATIO_FACTOR_AT_ZERO / iiw.ratio_factor(stress_ratio)
    return ratio * iiw.thickness_factor(thickness, thickness_exponent)


def failure_probability(
    stress_range: ArrayLike,
    fat: ArrayLike,
    cycles: ArrayLike,
    stress_ratio: ArrayLike,
    thickness: ArrayLike = REFERENCE_THICKNESS,
    thickness_exponent: ArrayLike = THICKNESS_EXPONENT,
) -> FloatArray:
    """Failure probability Qв of a joint of class FAT after a number of cycles.

    Q = 1 − exp(−((Δσ·(1.2/f2)·f3 − A)/B)⁴), and 0 if the corrected range is below A. A and B are
    those of `joint_classes.weibull_parameters`.

    Source: failure-probability method, eq. 3 and table 1.
    Range: FAT 46.4 to 180.7 MPa, 10⁴ to 2·10⁶ cycles, and Q from 10⁻⁵ to 0.05. FAT down to 36,
        longer lives and other Q are extrapolated.

    Args:
        stress_range: stress range Δσ, MPa.
        fat: fatigue class FAT, MPa.
        cycles: number of cycles N.
        stress_ratio: stress ratio R = σmin/σmax; 0.5 for an as-welded joint.
        thickness: plate thickness t, mm.
        thickness_exponent: exponent n of the thickness factor, from 0 to 1.

    >>> round(float(failure_probability(71, 71, 2e6, 0.5)), 6)
    0.05
    """
    parameters = weibull_parameters(fat, cycles)
    correction = stress_correction(stress_ratio, thickness, thickness_exponent)
    return law_probability(plausible_range(stress_range) * correction, parameters.a, parameters.b)


def _variate(probability: ArrayLike) -> FloatArray:
    probability = fraction(
        probability, "probability", message("term-probability", "the probability")
    )
    _flag_beyond_data(probability)
    return reduced_variate(probability)


def allowed_stress(
    probability: ArrayLike,
    fat: ArrayLike,
    cycles: ArrayLike,
    stress_ratio: ArrayLike,
    thickness: ArrayLike = REFERENCE_THICKNESS,
    thickness_exponent: ArrayLike = THICKNESS_EXPONENT,
) -> FloatArray:
    """The stress range at which a joint reaches a failure probability, MPa.

    Δσ = (A + B·(−ln(1 − Q))^¼)/((1.2/f2)·f3).

    Source: failure-probability method, eq. 3 solved for the stress range.
    Range: FAT 46.4 to 180.7 MPa, 10⁴ to 2·10⁶ cycles, and Q from 10⁻⁵ to 0.05. FAT down to 36,
        longer lives and other Q are extrapolated.

    Args:
        probability: failure probability Q, above 0 and below 1.
        fat: fatigue class FAT, MPa.
        cycles: number of cycles N.
        stress_ratio: stress ratio R = σmin/σmax; 0.5 for an as-welded joint.
        thickness: plate thickness t, mm.
        thickness_exponent: exponent n of the thickness factor, from 0 to 1.

    >>> round(float(allowed_stress(0.05, 71, 2e6, 0)), 1)
    85.2
    """
    parameters = weibull_parameters(fat, cycles)
    correction = stress_correction(stress_ratio, thickness, thickness_exponent)
    return (parameters.a + parameters.b * _variate(probability)) / correction


def allowed_cycles(
    probability: ArrayLike,
    stress_range: ArrayLike,
    fat: ArrayLike,
    stress_ratio: ArrayLike,
    thickness: ArrayLike = REFERENCE_THICKNESS,
    thickness_exponent: ArrayLike = THICKNESS_EXPONENT,
) -> FloatArray:
    """The cycles after which a joint reaches a failure probability; infinite with no stress.

    N solves A(N) + B(N)·(−ln(1 − Q))^¼ = Δσ·(1.2/f2)·f3.

    Source: failure-probability method, eq. 3 solved for the cycles.
    Range: FAT 46.4 to 180.7 MPa, 10⁴ to 2·10⁶ cycles, and Q from 10⁻⁵ to 0.05. FAT down to 36,
        longer lives and other Q are extrapolated.

    Args:
        probability: failure probability Q, above 0 and below 1.
        stress_range: stress range Δσ, MPa.
        fat: fatigue class FAT, MPa.
        stress_ratio: stress ratio R = σmin/σmax; 0.5 for an as-welded joint.
        thickness: plate thickness t, mm.
        thickness_exponent: exponent n of the thickness factor, from 0 to 1.

    >>> round(float(allowed_cycles(0.05, 71, 71, 0.5)))
    2000000
    """
    z = _variate(probability)
    stress = plausible_range(stress_range) * stress_correction(
        stress_ratio, thickness, thickness_exponent
    )

    def strength(cycles: ArrayLike) -> FloatArray:
        parameters = weibull_parameters(fat, cycles)
        return parameters.a + parameters.b * z

    at_last_row = strength(CYCLES[-1])
    with Findings():  # the class's own findings are stated by the call above
        at_first_row = strength(CYCLES[0])
        log_cycles = bisect(lambda x: stress - strength(np.exp(x)), *np.log(CYCLES[[0, -1]]))
    require(
        stress <= at_first_row * _ROUNDING,
        "stress_range",
        message(
            "probability-low-cycle",
            "that Q is reached in under 10 000 cycles: low-cycle fatigue is outside the method",
        ),
    )
    beyond = iiw.cycles_at_life_factor(stress / at_last_row)
    cycles = np.where(stress < at_last_row, beyond, np.maximum(np.exp(log_cycles), CYCLES[0]))
    flag_long_life(cycles)
    return cycles


def safety_factor(probability: ArrayLike, fat: ArrayLike, cycles: ArrayLike) -> FloatArray:
    """Safety factor on the stress that lowers the failure probability from 0.05 to Q.

    γm = Δσ(0.05)/Δσ(Q).

    Source: failure-probability method, table 3. That table divides by tested stresses, so it
        differs by up to about 6 %.
    Range: FAT 46.4 to 180.7 MPa, 10⁴ to 2·10⁶ cycles, and Q from 10⁻⁵ to 0.05. FAT down to 36,
        longer lives and other Q are extrapolated.

    Args:
        probability: failure probability Q, above 0 and below 1.
        fat: fatigue class FAT, MPa.
        cycles: number of cycles N.

    >>> round(float(safety_factor(1e-3, 74.37, 2e6)), 2)
    1.42
    """
    parameters = weibull_parameters(fat, cycles)
    at_class = parameters.a + parameters.b * reduced_variate(FAT_PROBABILITY)
    return at_class / (parameters.a + parameters.b * _variate(probability))
