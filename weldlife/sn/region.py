"""The curves that a series does not rule out: a likelihood-ratio confidence region.

A bound on anything computed from a curve is its extreme over the region. Unlike ± so many
standard errors, that follows the lopsided likelihood of an endurance limit.
"""

from dataclasses import dataclass

import numpy as np

from weldlife.numerics import FloatArray
from weldlife.sn.likelihood import Likelihood

__all__ = ["Mesh", "Region"]

_POINTS = {1: 161, 2: 25}
_ZOOMS = 12
_ROUGHLY = 1e-3


@dataclass(frozen=True)
class Region:
    """Shapes within and on the edge of the region, each with the range of its location."""

    x: FloatArray
    y: FloatArray
    lowest: FloatArray
    highest: FloatArray


class Mesh:
    """A grid drawn tight around the shapes whose cost is at most (1 + `reach`²) times the least.

    In a linear model, `reach` is Student's t over the root of the degrees of freedom.
    """

    def __init__(
        self, likelihood: Likelihood, best: tuple[float, float, float], reach: float
    ) -> None:
        """Narrow the grid until the region fills it.

        Args:
            likelihood: likelihood of the series.
            best: x, y and cost of the best fit.
            reach: size of the region: Student's t over the root of the degrees of freedom.
        """
        self._likelihood, self._least = likelihood, best[2]
        axes = list(likelihood.shape.axes)
        points = _POINTS.get(sum(len(axis) > 1 for axis in axes), 1)
        for zoom in range(_ZOOMS):
            axes = [np.union1d(axis, at) for axis, at in zip(axes, best, strict=False)]
            self._x, self._y = np.meshgrid(*axes, indexing="ij")
            self._distance = self._distances(
                likelihood.profile(axes[0][:, None], axes[1], _ROUGHLY).cost
            )
            inside = (self._distance <= reach) | ((self._x == best[0]) & (self._y == best[1]))
            boxes = [_around(axes[0], inside.any(axis=1)), _around(axes[1], inside.any(axis=0))]
            pairs = zip(boxes, axes, strict=True)
            if zoom and all(high - low >= 0.6 * np.ptp(axis) for (low, high), axis in pairs):
                break
            axes = [np.linspace(low, high, points if high > low else 1) for low, high in boxes]
        self._best = best

    def _distances(self, cost: FloatArray) -> FloatArray:
        return np.nan_to_num(np.sqrt(np.maximum(cost / self._least - 1, 0)), nan=1e9, posinf=1e9)

    def region(self, reach: float) -> Region:
        """The shapes within a reach, which must be no greater than that of the grid.

        Args:
            reach: size of the region: Student's t over the root of the degrees of freedom.
        """
        inside = self._distance <= reach
        xs, ys = [self._x[inside], [self._best[0]]], [self._y[inside], [self._best[1]]]
        for near, far in ((np.s_[:-1], np.s_[1:]), (np.s_[:, :-1], np.s_[:, 1:])):
            crossed = inside[near] != inside[far]
            start, end = self._distance[near][crossed], self._distance[far][crossed]
            part = (reach - start) / (end - start)
            for coordinates, grid in ((xs, self._x), (ys, self._y)):
                coordinates.append(grid[near][crossed] * (1 - part) + grid[far][crossed] * part)
        x, y = np.concatenate(xs), np.concatenate(ys)
        profile = self._likelihood.profile(x, y, _ROUGHLY)
        slack = np.maximum((1 + reach**2) * self._least / profile.cost - 1, 0)
        half = profile.location_error * np.sqrt(self._likelihood.failures * slack)
        kept = np.isfinite(half)
        return Region(
            x[kept], y[kept], (profile.location - half)[kept], (profile.location + half)[kept]
        )


def _around(axis: FloatArray, inside: np.ndarray) -> tuple[float, float]:
    where = np.flatnonzero(inside)
    return axis[max(where[0] - 1, 0)], axis[min(where[-1] + 1, len(axis) - 1)]
