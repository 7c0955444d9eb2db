"""The error of an entered load, as one lognormal factor on damage that a node's joints share."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import Message, message
from weldlife.numerics import Arrays, BoolArray, FloatArray, floats
from weldlife.validity import doubt, require

SOURCES: dict[str, tuple[Message, float]] = {
    "upper bound": (message("stress-source-upper-bound", "upper bound"), 0.0),
    "measured": (message("stress-source-measured", "measured"), 0.1),
    "finite elements": (message("stress-source-finite-elements", "finite elements"), 0.2),
    "hand": (message("stress-source-hand", "hand"), 0.3),
}
"""By keyword: how a stress was found, and the scatter that we take for it."""

AS_ENTERED = 6
ERRORS = 0.4 * np.arange(-AS_ENTERED, 13)[:, None]
"""In standard deviations. They reach further up, where the risk is. Even steps follow the steep Q
of a node with many joints better than as many points of Gauss and Hermite."""
_STEPS = np.arange(-25, 26)
WEIGHTS = np.bincount(
    np.clip(_STEPS + AS_ENTERED, 0, len(ERRORS) - 1), np.exp(-((0.4 * _STEPS) ** 2) / 2)
) * (0.4 / np.sqrt(2 * np.pi))
"""The first and the last take the weight of all errors beyond them."""


def checked(scatter: ArrayLike, argument: str) -> FloatArray:
    """A coefficient of variation."""
    scatter = floats(scatter)
    require(scatter >= 0, argument, message("scatter-negative", "a scatter must be zero or more"))
    require(
        scatter < 1,
        argument,
        message("scatter-unit", "a scatter must be under 1: for 20 %, write 0.2 or 20 %"),
    )
    doubt(
        (scatter > 0) & (scatter < 0.01),
        argument,
        message("scatter-tiny", "a scatter under 1 % is unlikely: is it a fraction, or a percent?"),
    )
    return scatter


def log_deviation(scatter: ArrayLike) -> FloatArray:
    """Of the logarithm of a lognormal factor with this coefficient of variation."""
    return np.sqrt(np.log1p(floats(scatter) ** 2))


@dataclass(frozen=True)
class Scatter(Arrays):
    """What one standard deviation of the error adds to the logarithms of each group's load."""

    stress: FloatArray
    cycles: FloatArray
    slope: FloatArray
    """Damage grows as the stress to this power."""

    @classmethod
    def of(cls, stress_scatter: FloatArray, cycles_scatter: FloatArray, slope: FloatArray) -> Self:
        """ln(damage) gets the variance m²·ln(1 + Vs²) + ln(1 + Vn²), and each cause its share."""
        stress, cycles = log_deviation(stress_scatter), log_deviation(cycles_scatter)
        total = np.maximum(np.hypot(slope * stress, cycles), 1e-300)
        return cls(slope * stress**2 / total, cycles**2 / total, slope)

    @property
    def applies(self) -> BoolArray:
        """The groups whose load is not exact."""
        return self.stress + self.cycles > 0

    def factors(self) -> tuple[FloatArray, FloatArray]:
        """On stress and on cycles, with a row for each size of the error."""
        return np.exp(ERRORS * self.stress), np.exp(ERRORS * self.cycles)


def averaged(by_load: FloatArray) -> FloatArray:
    """The mean over the last axis but one: the sizes of the error, or the one exact load."""
    if by_load.shape[-2] == 1:
        return by_load[..., 0, :]
    return np.minimum((by_load * WEIGHTS[:, None]).sum(axis=-2), by_load.max(axis=-2))


def as_entered(by_load: FloatArray) -> FloatArray:
    """The values without an error of load."""
    return by_load[..., AS_ENTERED if by_load.shape[-2] > 1 else 0, :]
