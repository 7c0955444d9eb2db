"""Each S-N curve as ln N = location + shape(σ; x, y), the form in which it is fitted.

x and y run over plain axes with no other constraint. An axis of one point is not a parameter.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from weldlife.numerics import FloatArray, floats
from weldlife.sn.curves import Curve, LimitCurve, Power
from weldlife.sn.least_squares import EDGE, LOG_FLOOR_AXIS, limit_at
from weldlife.sn.series import LN10

__all__ = ["LimitShape", "PowerShape", "Shape"]

_NO_AXIS = np.zeros(1)
_WARP = 2.5


class Shape(Protocol):
    @property
    def axes(self) -> tuple[FloatArray, FloatArray]: ...

    def log_life(self, stress: FloatArray, x: FloatArray, y: FloatArray) -> FloatArray:
        """The shape at each stress, on a new last axis. Infinite at or below the limit.

        Args:
            stress: stress σ, MPa.
            x: first coordinate of the shape, a pure number.
            y: second coordinate of the shape, a pure number.
        """
        ...

    def curve(self, x: FloatArray, y: FloatArray, location: FloatArray) -> Curve:
        """The curve with this shape and location.

        Args:
            x: first coordinate of the shape, a pure number.
            y: second coordinate of the shape, a pure number.
            location: shift of the curve along ln N.
        """


@dataclass(frozen=True)
class LimitShape:
    """x sets σR between 0 and the lowest failed stress; y is ln of the curve's floor."""

    family: type[LimitCurve]
    span: tuple[float, float]
    known_limit: float | None

    @property
    def axes(self) -> tuple[FloatArray, FloatArray]:
        xs = np.linspace(-_WARP, _WARP, 31) if self.known_limit is None else _NO_AXIS
        return xs, LOG_FLOOR_AXIS

    def limit(self, x: FloatArray) -> FloatArray:
        """The endurance limit σR at x, MPa.

        Args:
            x: first coordinate of the shape, a pure number.
        """
        if self.known_limit is not None:
            return x * 0 + self.known_limit
        return limit_at(np.sinh(x) * EDGE / np.sinh(_WARP), self.span[0])

    def log_life(self, stress: FloatArray, x: FloatArray, y: FloatArray) -> FloatArray:
        """ln N less the location, at each stress. Infinite at or below the limit.

        Args:
            stress: stress σ, MPa.
            x: first coordinate of the shape, a pure number.
            y: second coordinate of the shape, a pure number.
        """
        limit = self.limit(x)[..., None]
        log_shape = self.family.log_shape(stress, self.span, limit, np.exp(y)[..., None])
        return np.where(stress > limit, log_shape, np.inf)

    def curve(self, x: FloatArray, y: FloatArray, location: FloatArray) -> Curve:
        """The curve with this shape and location.

        Args:
            x: first coordinate of the shape, a pure number.
            y: second coordinate of the shape, a pure number.
            location: shift of the curve along ln N.
        """
        return self.family.anchored(self.span, self.limit(x), np.exp(y), np.exp(location))


@dataclass(frozen=True)
class PowerShape:
    """The slope is sinh y, unless it is known."""

    known_slope: float | None

    @property
    def axes(self) -> tuple[FloatArray, FloatArray]:
        return _NO_AXIS, np.linspace(-7, 7, 141) if self.known_slope is None else _NO_AXIS

    def _slope(self, x: FloatArray, y: FloatArray) -> FloatArray:
        return floats(
            x * 0 + (np.sinh(y) if self.known_slope is None else y * 0 + self.known_slope)
        )

    def log_life(self, stress: FloatArray, x: FloatArray, y: FloatArray) -> FloatArray:
        """ln N less the location: −m·ln σ.

        Args:
            stress: stress σ, MPa.
            x: first coordinate of the shape, a pure number.
            y: second coordinate of the shape, a pure number.
        """
        return -self._slope(x, y)[..., None] * np.log(stress)

    def curve(self, x: FloatArray, y: FloatArray, location: FloatArray) -> Curve:
        """The curve with this slope and location.

        Args:
            x: first coordinate of the shape, a pure number.
            y: second coordinate of the shape, a pure number.
            location: shift of the curve along ln N.
        """
        return Power(location / LN10, self._slope(x, y))
