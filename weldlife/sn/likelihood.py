"""The likelihood of a series about a curve's shape: ln N is normal, and run-outs are censored."""

from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr

from weldlife.numerics import FloatArray
from weldlife.sn.series import Series
from weldlife.sn.shapes import Shape

__all__ = ["Likelihood", "Profile"]

_LOG_ROOT_2PI = 0.5 * np.log(2 * np.pi)
_LEAST_VARIANCE = 1e-16


@dataclass(frozen=True)
class Profile:
    """The best location and scatter of ln N for each shape.

    `cost` is exp(−2·ℓ/n − 1) for n failures, which without run-outs is the variance itself.
    """

    location: FloatArray
    scatter: FloatArray
    location_error: FloatArray
    cost: FloatArray


class Likelihood:
    """The likelihood of one series, as a function of the curve's shape."""

    def __init__(self, series: Series, shape: Shape) -> None:
        """Group the specimens by stress and life.

        Args:
            series: the specimens, from `Series.of`.
            shape: form of the curve, from `shapes`.
        """
        self.shape, self._levels = shape, series.levels
        self.failures = float(self._levels.counts.sum())
        stopped = np.column_stack([series.stress, np.log(series.cycles)])[series.runout]
        distinct, which = np.unique(stopped, axis=0, return_inverse=True)
        self._stress = np.concatenate([self._levels.stress, distinct[:, 0]])
        self._log_life = np.concatenate([self._levels.log_life, distinct[:, 1]])
        self._stopped = np.bincount(which.ravel(), series.counts[series.runout]) / self.failures

    def profile(self, x: FloatArray, y: FloatArray, tolerance: float = 1e-7) -> Profile:
        """The location and scatter of greatest likelihood, for each shape.

        Args:
            x: first coordinate of the shape, a pure number.
            y: second coordinate of the shape, a pure number.
            tolerance: gain in log-likelihood per failure at which the iteration stops.
        """
        levels = self._levels
        residual = self._log_life - self.shape.log_life(self._stress, x, y)
        failed, stopped = np.split(residual, [len(levels.stress)], axis=-1)
        mean = failed @ levels.weights
        variance = (
            (failed - mean[..., None]) ** 2 @ levels.weights + levels.within + _LEAST_VARIANCE
        )
        if not len(self._stopped):
            return Profile(mean, np.sqrt(variance), np.sqrt(variance / self.failures), variance)
        shift, scatter, error, cost = _censored(
            variance, stopped - mean[..., None], self._stopped, tolerance
        )
        return Profile(mean + shift, scatter, error / np.sqrt(self.failures), cost)


def _censored(
    variance: FloatArray, stopped: FloatArray, weights: FloatArray, tolerance: float
) -> tuple[FloatArray, ...]:
    """Newton's method in τ = 1/s and θ = μ/s, where the likelihood is concave (Olsen, 1978).

    Residuals count from the failures' mean, and all is per failure. A run-out at or below the
    endurance limit has the residual −∞, and says nothing about the scatter.
    """
    weights = weights * (stopped > -np.inf)
    stopped = np.where(stopped > -np.inf, stopped, 0.0)
    beyond = np.maximum(stopped, 0.0)
    shift = (weights * beyond).sum(-1) / (1 + (weights * (beyond > 0)).sum(-1))
    tau = (variance + (weights * beyond * (beyond - shift[..., None])).sum(-1)) ** -0.5
    theta = shift * tau
    for _ in range(40):
        z = theta[..., None] - tau[..., None] * stopped
        log_survival = log_ndtr(z)
        hazard = np.exp(-0.5 * z * z - _LOG_ROOT_2PI - log_survival)
        pull = weights * hazard
        stiffness = pull * (hazard + z)
        by_theta = pull.sum(-1) - theta
        by_tau = 1 / tau - tau * variance - (pull * stopped).sum(-1)
        h_theta, h_cross = 1 + stiffness.sum(-1), -(stiffness * stopped).sum(-1)
        h_tau = tau**-2 + variance + (stiffness * stopped**2).sum(-1)
        determinant = h_theta * h_tau - h_cross**2
        step_theta = (h_tau * by_theta - h_cross * by_tau) / determinant
        step_tau = (h_theta * by_tau - h_cross * by_theta) / determinant
        gain = 0.5 * (step_theta * by_theta + step_tau * by_tau)
        at = np.log(tau) - 0.5 * (tau**2 * variance + theta**2) + (weights * log_survival).sum(-1)
        damping = 1 / np.maximum(1, -2 * step_tau / tau)
        theta, tau = theta + damping * step_theta, tau + damping * step_tau
        if not (gain > tolerance).any():
            break
    shift = theta / tau
    error = np.sqrt((h_tau + 2 * shift * h_cross + shift**2 * h_theta) / determinant) / tau
    return shift, 1 / tau, error, np.exp(-2 * (at + gain) - 1)
