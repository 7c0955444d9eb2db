"""Maximum-likelihood S-N curves with run-outs, their confidence bounds and design curves."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from weldlife.messages import message
from weldlife.numerics import FloatArray, floats
from weldlife.sn import curves, least_squares
from weldlife.sn.likelihood import Likelihood
from weldlife.sn.region import Mesh, Region
from weldlife.sn.search import minimise
from weldlife.sn.series import LN10, Series
from weldlife.sn.shapes import LimitShape, PowerShape, Shape
from weldlife.validity import NoSolutionError, extrapolated, flag, positive, require

__all__ = ["CensoredFit", "Estimate", "fit"]

# These pass through infinity as the curve changes smoothly, so their bounds may not exist.
_THROUGH_INFINITY = ("1 − C", "σп")
_WIDE = 0.5
_MOST_LEVERAGE = 25.0


@dataclass(frozen=True)
class Estimate:
    """A bound is NaN where the data set none."""

    value: float
    low: float = np.nan
    high: float = np.nan


class CensoredFit:
    """One curve fitted to a series. Bounds are two-sided at `confidence`, a design curve one-sided.

    The region's size comes from Student's t, so that for a power curve without run-outs all
    bounds are the exact ones of linear regression.

    The design curve is never above that of the power curve. The curves with an endurance limit
    give all specimens the same limit. Real specimens differ, so some break below the fitted
    limit, and more tests only make such a curve surer of a limit that is too high.
    """

    def __init__(self, series: Series, shape: Shape, confidence: float) -> None:
        """Fit the curve. `fit` does this by the curve's name.

        Args:
            series: the specimens, from `Series.of`.
            shape: form of the curve, from `shapes`.
            confidence: confidence level, from 0.55 to 0.9999.
        """
        self._likelihood, self._shape, self.confidence = (
            Likelihood(series, shape),
            shape,
            confidence,
        )
        self._series = series
        unknowns = 1 + sum(len(axis) > 1 for axis in shape.axes)
        series.levels.require_curve(unknowns)
        failures = self._likelihood.failures
        self.freedom = failures - unknowns
        if series.hides_scatter:
            raise NoSolutionError(
                message(
                    "fit-hidden-scatter",
                    "level means hide the scatter: give single specimens, or S within",
                )
            )
        if self.freedom < 1:
            raise NoSolutionError(
                message(
                    "fit-few-failures",
                    "too few failures: this curve and its scatter need {needed}",
                    needed=unknowns + 1,
                )
            )
        self._best = minimise(lambda x, y: self._likelihood.profile(x, y).cost, *shape.axes)
        x, y = floats(self._best[:2])
        with np.errstate(all="ignore"):
            profile = self._likelihood.profile(x, y, 1e-14)
        self._location, self._scatter = profile.location, float(profile.scatter)
        self.curve = shape.curve(x, y, profile.location)
        self.s_lg_n = self._scatter / LN10
        self.log_likelihood = (
            -0.5 * failures * float(np.log(2 * np.pi * self._best[2] / LN10**2) + 1)
        )
        """Of lg N."""

    def _reach(self, probability: float) -> float:
        return float(special.stdtrit(self.freedom, probability) / np.sqrt(self.freedom))

    @cached_property
    def _regions(self) -> tuple[Region, Region]:
        """The two-sided one and the one-sided one."""
        reaches = self._reach((1 + self.confidence) / 2), self._reach(self.confidence)
        with np.errstate(all="ignore"):
            mesh = Mesh(self._likelihood, self._best, reaches[0])
            return mesh.region(reaches[0]), mesh.region(reaches[1])

    @cached_property
    def estimates(self) -> dict[str, Estimate]:
        """The curve's parameters and S lgN, with their bounds."""
        region = self._regions[0]
        possible = self._shape.curve(region.x, region.y, np.array([region.lowest, region.highest]))
        estimates = {}
        for name, values in possible.parameters().items():
            low, high = float(values.min()), float(values.max())
            unbounded = name in _THROUGH_INFINITY and low <= 0 <= high
            value = float(self.curve.parameters()[name])
            estimates[name] = (
                Estimate(value) if unbounded else Estimate(value, min(low, value), max(high, value))
            )
        tails = np.array([1 - self.confidence, 1 + self.confidence]) / 2
        factors = np.sqrt(self._likelihood.failures / special.chdtri(self.freedom, tails))
        return estimates | {"S lgN": Estimate(self.s_lg_n, *(self.s_lg_n * factors).tolist())}

    def _log_lives(self, stress: FloatArray, region: Region) -> tuple[FloatArray, FloatArray]:
        """The best curve's ln N at some stresses, and the region's at its lowest."""
        x, y = floats(self._best[:2])
        with np.errstate(all="ignore"):
            best = self._location + self._shape.log_life(stress, x, y)
            each = region.lowest[:, None] + self._shape.log_life(stress, region.x, region.y)
        # Past a curve's end its life is zero.
        return np.where(np.isnan(best), -np.inf, best), np.where(np.isnan(each), -np.inf, each).min(
            axis=0
        )

    @cached_property
    def _power_fit(self) -> "CensoredFit | None":
        """The fit that caps the design curve. A power curve needs none."""
        if isinstance(self.curve, curves.Power):
            return None
        return CensoredFit(self._series, PowerShape(None), self.confidence)

    def design_life(self, stress: ArrayLike, survival: float = 0.95) -> FloatArray:
        """The life that a share `survival` of specimens outlast, with the fit's confidence.

        It is the shorter of the tolerance limits of this curve and of the power curve.

        Args:
            stress: stress σ, MPa.
            survival: share of specimens that survive, from 0.5 to below 1.
        """
        require(
            0.5 <= survival < 1,
            "survival",
            message("fit-survival-range", "the survival probability must be from 0.5 to below 1"),
        )
        stress = positive(stress, "stress", message("term-stress", "stress"))
        own = self._tolerance_limit(stress, survival)
        if self._power_fit is None:
            return own
        return np.minimum(own, self._power_fit._tolerance_limit(stress, survival))

    def _tolerance_limit(self, stress: FloatArray, survival: float) -> FloatArray:
        """The one-sided tolerance limit of regression (noncentral t), with the leverage of each
        stress read from the depth of the confidence region there."""
        best, lowest = self._log_lives(stress.ravel(), self._regions[1])
        scatter = self._scatter * np.sqrt(self._likelihood.failures / self.freedom)
        t = special.stdtrit(self.freedom, self.confidence)
        with np.errstate(all="ignore"):
            leverage = np.nan_to_num(((best - lowest) / (t * scatter)) ** 2, nan=_MOST_LEVERAGE)
            root = np.sqrt(np.clip(leverage, 0.01 / self._likelihood.failures, _MOST_LEVERAGE))
            factor = special.nctdtrit(self.freedom, special.ndtri(survival) / root, self.confidence)
            return floats(np.exp(lowest - scatter * root * (factor - t))).reshape(stress.shape)

    def strength(self, cycles: float, survival: float | None = None) -> float:
        """The stress at a life on the best curve, or with `survival` on the design curve.

        NaN if the curve does not come down to that life between 0.1 and 100 000 MPa.

        Args:
            cycles: number of cycles N.
            survival: share of specimens that survive, from 0.5 to below 1; None for the best curve.
        """
        stress = self._stress_at(cycles, survival)
        if self._power_fit is None or np.isnan(stress):
            return stress
        lowest = float(self._series.stress.min())
        at = floats(stress)
        if survival is None:
            extrapolated(
                stress < lowest,
                message(
                    "fit-median-untested",
                    "the median stress at {cycles:.0f} cycles is below the lowest tested stress, "
                    "{lowest:g} MPa, where the curve may overstate the life",
                    cycles=cycles,
                    lowest=lowest,
                ),
            )
        elif self._power_fit._tolerance_limit(at, survival) < self._tolerance_limit(at, survival):
            flag(
                True,
                message(
                    "fit-design-by-power",
                    "the design stress at {cycles:.0f} cycles is that of the power curve, which is "
                    "lower",
                    cycles=cycles,
                ),
            )
        else:
            extrapolated(
                stress < lowest,
                message(
                    "fit-design-untested",
                    "the design stress at {cycles:.0f} cycles is below the lowest tested stress, "
                    "{lowest:g} MPa",
                    cycles=cycles,
                    lowest=lowest,
                ),
            )
        return stress

    def _stress_at(self, cycles: float, survival: float | None) -> float:
        target = np.log(float(positive(cycles, "cycles", message("term-cycles", "cycles"))))
        low, high = np.log(0.1), np.log(1e5)
        for zoom in range(7):
            grid = np.linspace(low, high, 17)
            stress = np.exp(grid)
            lives = (
                self.curve.life(stress) if survival is None else self.design_life(stress, survival)
            )
            with np.errstate(all="ignore"):
                outlasting = np.log(lives) >= target
            last = 16 - int(outlasting[::-1].argmax())
            if not zoom and (not outlasting.any() or last == 16):
                return np.nan
            low, high = grid[min(last, 15)], grid[min(last, 15) + 1]
        return float(np.exp((low + high) / 2))


def fit(
    series: Series,
    curve: str = "gatts",
    confidence: float = 0.95,
    endurance_limit: float | None = None,
    slope: float | None = None,
) -> CensoredFit:
    """S-N curve of greatest likelihood, from failures and run-outs.

    ln N is normal about the curve, with one scatter. A failure counts by its density, and a run-out
    by the probability of a longer life.

    Source: ours: see docs/sn-tests.md.
    Range: more failures than the curve has free parameters, and a life that falls with the stress.

    Args:
        series: the specimens, from `Series.of`.
        curve: "gatts", "exponential", "hyperbolic" or "power".
        confidence: confidence level, from 0.55 to 0.9999.
        endurance_limit: known endurance limit σR, MPa; None to fit it.
        slope: known slope m of a power curve; None to fit it.
    """
    require(
        curve in curves.NAMES,
        "curve",
        message(
            "fit-unknown-curve", "the curve must be one of {curves}", curves=", ".join(curves.NAMES)
        ),
    )
    require(
        0.55 <= confidence <= 0.9999,
        "confidence",
        message("fit-confidence-range", "the confidence must be from 0.55 to 0.9999"),
    )
    if curve == curves.Power.name:
        require(
            endurance_limit is None,
            "endurance_limit",
            message("fit-power-has-no-limit", "a power curve has no endurance limit"),
        )
        return CensoredFit(series, PowerShape(slope), confidence)
    require(slope is None, "slope", message("fit-slope-of-power", "only a power curve has a slope"))
    levels = series.levels
    lowest = float(levels.stress[-1])
    if endurance_limit is not None:
        least_squares.known_limit(
            float(
                positive(
                    endurance_limit,
                    "endurance_limit",
                    message("term-given-limit", "a given endurance limit"),
                )
            ),
            levels,
        )
    shape = LimitShape(
        curves.LIMIT_CURVES[curve], (lowest, float(series.stress.max())), endurance_limit
    )
    fitted = CensoredFit(series, shape, confidence)
    if endurance_limit is None:
        _flag_loose_limit(fitted.estimates["σR"], lowest)
    return fitted


def _flag_loose_limit(limit: Estimate, lowest_stress: float) -> None:
    least_squares.flag_limit_on_bound(limit.value, lowest_stress)
    flag(
        limit.high - limit.low > _WIDE * limit.value,
        message(
            "fit-limit-wide",
            "the data do not fix the endurance limit: its interval is wide, {low:.1f} to "
            "{high:.1f} MPa",
            low=limit.low,
            high=limit.high,
        ),
    )
