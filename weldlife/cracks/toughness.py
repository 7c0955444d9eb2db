"""Fracture toughness Kmat of ferritic steel from Charpy tests, MPa·√m.

These are the relations of BS 7910, second-hand. Cv is the energy of a full-size V-notch specimen
at the lowest service temperature, J. B is the plate's thickness, mm.
"""

import numpy as np
from numpy.typing import ArrayLike

from weldlife.cracks.plausibility import doubt_thickness
from weldlife.messages import message
from weldlife.numerics import FloatArray, floats
from weldlife.validity import doubt, flag, positive, require

__all__ = [
    "charpy_cap",
    "doubt_toughness",
    "from_charpy",
    "lower_bound",
    "master_curve",
    "toughness_of",
]

LEAST_ENERGY = 3.0
"""Below this, J, the lower bound falls under 20 MPa·√m and rises with the thickness."""
LOW_ENERGY, HIGH_ENERGY = 10.0, 300.0
LOW_TOUGHNESS, HIGH_TOUGHNESS = 20.0, 400.0
"""The bounds of doubt are ours."""


def lower_bound(charpy: ArrayLike, thickness: ArrayLike) -> FloatArray:
    """Lower bound of the toughness from the Charpy energy, without the cap, MPa·√m.

    Kmat = (12·√Cv − 20)·(25/B)^¼ + 20.

    Source: BS 7910, second-hand.
    Range: ferritic steel with a yield strength under 480 MPa; Cv of 3 J or more.

    Args:
        charpy: Charpy energy Cv at the lowest service temperature, J.
        thickness: plate thickness B, mm.

    >>> round(float(lower_bound(27, 25)), 1)
    62.4
    """
    return (12 * np.sqrt(floats(charpy)) - 20) * _size_factor(thickness) + 20


def charpy_cap(charpy: ArrayLike) -> FloatArray:
    """Highest toughness that a Charpy energy supports, MPa·√m.

    Kmat ≤ 0.54·Cv + 55.

    Source: BS 7910, second-hand.
    Range: ferritic steel. One source limits it to a yield strength under 480 MPa.

    Args:
        charpy: Charpy energy Cv at the lowest service temperature, J.

    >>> round(float(charpy_cap(60)), 1)
    87.4
    """
    return 0.54 * floats(charpy) + 55


def master_curve(
    temperature: ArrayLike,
    temperature_27j: ArrayLike,
    thickness: ArrayLike,
    probability: ArrayLike = 0.05,
) -> FloatArray:
    """Kmat at T, °C, from the temperature T27J at which Cv is 27 J, without the cap.

    Kmat = 20 + [11 + 77·exp(0.019·(T − T0 − TK))]·(25/B)^¼·[−ln(1 − P)]^¼, where
    T0 = T27J − 18 °C, the margin TK is 25 °C, and P is the probability of a lower toughness.

    Source: BS 7910, second-hand.
    Range: ferritic steel.

    Args:
        temperature: lowest service temperature T, °C.
        temperature_27j: temperature T27J at which Cv is 27 J, °C.
        thickness: plate thickness B, mm.
        probability: probability P of a lower toughness.

    >>> round(float(master_curve(0, -50, 60)))
    91
    """
    transition = floats(temperature_27j) - 18
    scale = 11 + 77 * np.exp(0.019 * (floats(temperature) - transition - 25))
    return 20 + scale * _size_factor(thickness) * (-np.log1p(-floats(probability))) ** 0.25


def _size_factor(thickness: ArrayLike) -> FloatArray:
    return (25 / floats(thickness)) ** 0.25


def from_charpy(
    charpy: ArrayLike,
    thickness: ArrayLike,
    temperature: ArrayLike = np.nan,
    temperature_27j: ArrayLike = np.nan,
) -> FloatArray:
    """Toughness Kmat from Charpy tests, MPa·√m.

    It is `master_curve` if both temperatures are given, and `lower_bound` otherwise. It is at most
    `charpy_cap`.

    Source: BS 7910, second-hand.
    Range: ferritic steel with a yield strength under 480 MPa; Cv of 3 J or more.

    Args:
        charpy: Charpy energy Cv at the lowest service temperature, J.
        thickness: plate thickness B, mm.
        temperature: lowest service temperature, from −200 to 200 °C; NaN if not given.
        temperature_27j: temperature at which Cv is 27 J, from −200 to 200 °C; NaN if not given.
    """
    charpy = positive(charpy, "charpy", message("fracture-label-charpy", "the Charpy energy"))
    thickness = positive(thickness, "thickness", message("crack-label-thickness", "thickness"))
    service, transition = floats(temperature), floats(temperature_27j)
    by_energy = np.isnan(service) & np.isnan(transition)
    require(
        by_energy | ((abs(service) <= 200) & (abs(transition) <= 200)),
        "temperature",
        message(
            "fracture-both-temperatures",
            "the master curve needs both temperatures, from −200 to 200 °C",
        ),
    )
    _check_energy(charpy)
    doubt_thickness(thickness)
    estimate = np.where(
        by_energy, lower_bound(charpy, thickness), master_curve(service, transition, thickness)
    )
    return np.minimum(estimate, charpy_cap(charpy))


def toughness_of(toughness: ArrayLike, charpy: ArrayLike, thickness: ArrayLike) -> FloatArray:
    """The toughness to assess with: the given one, or the capped lower bound from Cv.

    NaN means not given, and is the result if neither is. If both are, the lower counts.

    Source: BS 7910, second-hand.
    Range: ferritic steel with a yield strength under 480 MPa; Cv of 3 J or more.

    Args:
        toughness: fracture toughness Kmat, MPa·√m.
        charpy: Charpy energy Cv at the lowest service temperature, J.
        thickness: plate thickness B, mm.
    """
    toughness, charpy = floats(toughness), floats(charpy)
    has_toughness, has_charpy = ~np.isnan(toughness), ~np.isnan(charpy)
    require(
        ~has_toughness | ((toughness > 0) & (toughness < np.inf)),
        "toughness",
        message("fracture-toughness-positive", "the toughness must be above zero"),
    )
    doubt_toughness(toughness)
    _check_energy(charpy)
    flag(
        has_toughness & has_charpy,
        message(
            "fracture-both-given",
            "both the toughness and the Charpy energy are given: the lower Kmat is used",
        ),
    )
    return np.fmin(toughness, np.minimum(lower_bound(charpy, thickness), charpy_cap(charpy)))


def doubt_toughness(toughness: FloatArray) -> None:
    """Doubt a toughness outside 20 to 400 MPa·√m.

    Args:
        toughness: fracture toughness Kmat, MPa·√m.
    """
    doubt(
        (toughness < LOW_TOUGHNESS) | (toughness > HIGH_TOUGHNESS),
        "toughness",
        message(
            "fracture-doubt-toughness",
            "the toughness is not from {low:g} to {high:g} MPa·√m: if it is in N/mm^1.5, divide "
            "it by 31.6",
            low=LOW_TOUGHNESS,
            high=HIGH_TOUGHNESS,
        ),
    )


def _check_energy(charpy: FloatArray) -> None:
    """An energy in J/cm² is only 1.25 times too high. No bound finds that, so a note asks."""
    given = ~np.isnan(charpy)
    require(
        ~given | ((charpy >= LEAST_ENERGY) & (charpy < np.inf)),
        "charpy",
        message(
            "fracture-charpy-least",
            "the Charpy energy must be {least:g} J or more",
            least=LEAST_ENERGY,
        ),
    )
    doubt(
        (charpy < LOW_ENERGY) | (charpy > HIGH_ENERGY),
        "charpy",
        message(
            "fracture-doubt-charpy",
            "the Charpy energy is not from {low:g} to {high:g} J: check that it is in J, not "
            "J/cm², kJ/m² or kgf·m/cm²",
            low=LOW_ENERGY,
            high=HIGH_ENERGY,
        ),
    )
    flag(
        given,
        message(
            "fracture-from-charpy",
            "Kmat from Charpy energy holds for ferritic steel with a yield strength under 480 MPa, "
            "and needs KV in J at the lowest service temperature (0.8 of KCV in J/cm²)",
        ),
    )
