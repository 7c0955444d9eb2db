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
    """A stress range that a user has given, MPa, with a doubt if its unit seems wrong."""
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

    Q = 1 − exp(−((Δσ − A)/B)^η) above A, else 0. The paper prints eq. 3 without `1 − exp`,
    but computes its table 4 with it. The data cover Q from 10⁻⁵ to 0.05.

    >>> round(float(weibull_probability(70, 44, 88)), 5)
    0.00759
    """
    return law_probability(plausible_range(stress_range), a, b, eta)


def law_probability(
    stress_range: FloatArray, a: ArrayLike, b: ArrayLike, eta: ArrayLike = SHAPE
) -> FloatArray:
    """`weibull_probability` of a stress range that is computed, and so has no unit to doubt."""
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
    return -np.expm1(-(np.maximum(variate, 0.0) ** floats(eta)))


def stress_correction(
    stress_ratio: ArrayLike,
    thickness: ArrayLike = REFERENCE_THICKNESS,
    thickness_exponent: ArrayLike = THICKNESS_EXPONENT,
    stress_relieved: ArrayLike = False,
) -> FloatArray:
    """(1.2/f2)·f3: turns a stress range into the one at R = 0 that the law is entered with."""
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
    """γm = Δσ(Q = 0.05)/Δσ(Q): the factor on stress that buys a failure probability.

    >>> round(float(safety_factor(1e-3, 74.37, 2e6)), 2)
    1.42
    """
    parameters = weibull_parameters(fat, cycles)
    at_class = parameters.a + parameters.b * reduced_variate(FAT_PROBABILITY)
    return at_class / (parameters.a + parameters.b * _variate(probability))
