"""The four S-N curves, in the form that makes them easy to fit.

Those with an endurance limit are linear in p and q. Between the lowest and the highest tested
stress each is rewritten as N = scale·h(σ)·(w + floor), where w runs from 1 down to 0. Any floor
above zero then gives a falling, positive curve, so a search needs no other constraint.
"""

from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import message
from weldlife.numerics import FloatArray, floats

__all__ = [
    "LIMIT_CURVES",
    "NAMES",
    "WORDS",
    "Curve",
    "Exponential",
    "Gatts",
    "Hyperbolic",
    "LimitCurve",
    "Power",
    "parameter_names",
]


@dataclass(frozen=True)
class LimitCurve:
    """N = h(σ)·(p·u(σ, σR) + q), with u falling in σ. The fields may be arrays of curves."""

    endurance_limit: FloatArray
    p: FloatArray
    q: FloatArray

    name: ClassVar[str]

    @staticmethod
    def falling(stress: ArrayLike, limit: ArrayLike) -> FloatArray:
        """u(σ, σR).

        Args:
            stress: stress σ, MPa.
            limit: endurance limit σR, MPa.
        """
        return 1 / (floats(stress) - floats(limit))

    @staticmethod
    def common(stress: ArrayLike) -> FloatArray:
        """h(σ).

        Args:
            stress: stress σ, MPa.
        """
        return np.ones_like(floats(stress))

    @classmethod
    def log_shape(
        cls, stress: FloatArray, span: tuple[float, float], limit: FloatArray, floor: FloatArray
    ) -> FloatArray:
        """ln(N/scale) at stresses above the limit, for a curve anchored on `span`.

        Args:
            stress: stress σ, MPa.
            span: lowest and highest tested stress, MPa.
            limit: endurance limit σR, MPa.
            floor: value of w + floor at the highest stress, above zero.
        """
        bottom, top = cls.falling(span[0], limit), cls.falling(span[1], limit)
        w = (cls.falling(stress, limit) - top) / (bottom - top)
        return np.log((w + floor) * cls.common(stress))

    @classmethod
    def anchored(
        cls, span: tuple[float, float], limit: FloatArray, floor: FloatArray, scale: FloatArray
    ) -> Self:
        """The curve N = scale·h(σ)·(w + floor), where w falls from 1 to 0 over `span`.

        Args:
            span: lowest and highest tested stress, MPa.
            limit: endurance limit σR, MPa.
            floor: value of w + floor at the highest stress, above zero.
            scale: factor on the life, in cycles over the unit of h.
        """
        bottom, top = cls.falling(span[0], limit), cls.falling(span[1], limit)
        p = scale / (bottom - top)
        return cls(limit, p, scale * floor - p * top)

    def parameters(self) -> dict[str, FloatArray]:
        """As the curve's formula names them."""
        raise NotImplementedError

    def life(self, stress: ArrayLike) -> FloatArray:
        """Cycles to failure: infinite at or below the limit, zero or less past the curve's end.

        Args:
            stress: stress σ, MPa.
        """
        with np.errstate(divide="ignore", invalid="ignore"):
            cycles = self.common(stress) * (
                self.p * self.falling(stress, self.endurance_limit) + self.q
            )
        return np.where(floats(stress) > self.endurance_limit, cycles, np.inf)


class Gatts(LimitCurve):
    """N = (1/K)·(1/(σ − σR) − 1/(σ·(1 − C))), so p = σR/K and q = (1 − 1/(1 − C))/K."""

    name = "Gatts"

    @staticmethod
    def common(stress: ArrayLike) -> FloatArray:
        """h(σ) = 1/σ.

        Args:
            stress: stress σ, MPa.
        """
        return 1 / floats(stress)

    @property
    def k(self) -> FloatArray:
        return self.endurance_limit / self.p

    @property
    def one_minus_c(self) -> FloatArray:
        with np.errstate(divide="ignore"):
            return 1 / (1 - self.q * self.k)

    def parameters(self) -> dict[str, FloatArray]:
        return {"σR": self.endurance_limit, "1 − C": self.one_minus_c, "K": self.k}


class Exponential(LimitCurve):
    """N = A/ln(σ/σR) − B."""

    name = "exponential"

    @staticmethod
    def falling(stress: ArrayLike, limit: ArrayLike) -> FloatArray:
        """u(σ, σR) = 1/ln(σ/σR).

        Args:
            stress: stress σ, MPa.
            limit: endurance limit σR, MPa.
        """
        return 1 / np.log(floats(stress) / floats(limit))

    def parameters(self) -> dict[str, FloatArray]:
        return {"σR": self.endurance_limit, "A": self.p, "B": -self.q}


class Hyperbolic(LimitCurve):
    """N = A·(σп − σ)/(σ − σR), so q = −A and p = A·(σп − σR)."""

    name = "hyperbolic"

    def parameters(self) -> dict[str, FloatArray]:
        with np.errstate(divide="ignore"):
            return {
                "σR": self.endurance_limit,
                "A": -self.q,
                "σп": self.endurance_limit - self.p / self.q,
            }


@dataclass(frozen=True)
class Power:
    """lg N = a − m·lg σ. It has no endurance limit."""

    a: FloatArray
    m: FloatArray

    name: ClassVar[str] = "power"

    def life(self, stress: ArrayLike) -> FloatArray:
        """Cycles to failure: N = 10^(a − m·lg σ).

        Args:
            stress: stress σ, MPa.
        """
        with np.errstate(over="ignore"):
            return 10 ** (self.a - self.m * np.log10(floats(stress)))

    def parameters(self) -> dict[str, FloatArray]:
        return {"a": self.a, "m": self.m}


Curve = LimitCurve | Power
LIMIT_CURVES: dict[str, type[LimitCurve]] = {
    family.name.lower(): family for family in (Gatts, Exponential, Hyperbolic)
}
NAMES = (*LIMIT_CURVES, Power.name)
WORDS = {
    Gatts.name: message("curve-gatts", "Gatts"),
    Exponential.name: message("curve-exponential", "exponential"),
    Hyperbolic.name: message("curve-hyperbolic", "hyperbolic"),
    Power.name: message("curve-power", "power"),
}


def parameter_names(name: str) -> list[str]:
    """Names of a curve's parameters, in their usual order.

    Source: Gatts method, table 7.
    Range: the curves in `NAMES`.

    Args:
        name: "gatts", "exponential", "hyperbolic" or "power".
    """
    blank = floats(np.nan)
    curve = Power(blank, blank) if name == Power.name else LIMIT_CURVES[name](blank, blank, blank)
    return list(curve.parameters())
