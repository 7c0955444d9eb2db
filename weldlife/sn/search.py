"""Global minimum of a smooth cost of one or two variables: a grid, then Newton's method.

The cost takes one array for each variable and broadcasts them, so that a whole grid, stencil
or line of trial points costs one call. That is what makes a fit take about a millisecond.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from weldlife.numerics import FloatArray, floats

__all__ = ["Cost", "minimise"]

Cost = Callable[[FloatArray, FloatArray], FloatArray]

_STEP = 1e-3
_STENCIL = floats([-_STEP, 0.0, _STEP])
_TRIALS = floats([1, 0.5, 0.25, 0.1, 0.02, 0.002, 1.5, 2, 4, 16])
_LONGEST_STEP = 3.0
_STARTS = 4


def minimise(cost: Cost, xs: FloatArray, ys: FloatArray) -> tuple[float, float, float]:
    """The x, y and cost of the least point within the rising grid axes `xs` and `ys`.

    An axis of one point fixes that variable. The cost may be NaN or infinite where invalid.

    Source: ours: a grid, then Newton's method from its lowest valleys.
    Range: a smooth cost.

    Args:
        cost: function of x and y, which broadcasts its arrays.
        xs: rising values of x.
        ys: rising values of y.
    """
    with np.errstate(all="ignore"):
        grid = np.nan_to_num(cost(xs[:, None], ys), nan=np.inf, posinf=np.inf)
        box = (xs[0], xs[-1], ys[0], ys[-1])
        ends = [_descend(cost, xs[i], ys[j], grid[i, j], box) for i, j in _valleys(grid)]
    return min(ends, key=lambda end: end[2], default=(math.nan, math.nan, math.inf))


def _valleys(grid: FloatArray) -> list[tuple[int, int]]:
    """The lowest local minima along x of the grid's profile over y."""
    best = grid.argmin(axis=1)
    rows = np.arange(len(grid))
    profile = grid[rows, best]
    if grid.shape[1] > 2:
        # A valley narrower than the grid would show as ripples: take its floor from a parabola.
        middle = np.clip(best, 1, grid.shape[1] - 2)
        left, right = grid[rows, middle - 1], grid[rows, middle + 1]
        dip = (right - left) ** 2 / (8 * (left + right - 2 * profile))
        profile = profile - np.where((middle == best) & np.isfinite(dip), dip, 0.0)
    padded = np.concatenate([[np.inf], profile, [np.inf]])
    minima = np.flatnonzero((profile < padded[:-2]) & (profile <= padded[2:]))
    return [(int(i), int(best[i])) for i in minima[np.argsort(profile[minima])][:_STARTS]]


def _descend(
    cost: Cost, x: float, y: float, value: float, box: Sequence[float]
) -> tuple[float, float, float]:
    for _ in range(80):
        near = cost(x + _STENCIL[:, None], y + _STENCIL).tolist()
        dx, dy = _newton_step(near, x, y, box)
        if not abs(dx) + abs(dy) > 1e-7:
            break
        xs = np.minimum(np.maximum(x + dx * _TRIALS, box[0]), box[1])
        ys = np.minimum(np.maximum(y + dy * _TRIALS, box[2]), box[3])
        values = np.fmin(cost(xs, ys), np.inf)
        best = values.argmin()
        gain = value - values[best]
        if gain > 0:
            x, y, value = xs[best], ys[best], values[best]
        if not gain > 1e-13 * abs(value):
            break
    return float(x), float(y), float(value)


def _newton_step(
    near: list[list[float]], x: float, y: float, box: Sequence[float]
) -> tuple[float, float]:
    """A downhill step from a 3 × 3 stencil; a variable pressed against its bound stays there."""
    gx, gy = (near[2][1] - near[0][1]) / (2 * _STEP), (near[1][2] - near[1][0]) / (2 * _STEP)
    hx = (near[2][1] - 2 * near[1][1] + near[0][1]) / _STEP**2
    hy = (near[1][2] - 2 * near[1][1] + near[1][0]) / _STEP**2
    cross = (near[2][2] - near[2][0] - near[0][2] + near[0][0]) / (4 * _STEP**2)
    if (x <= box[0] and not gx < 0) or (x >= box[1] and not gx > 0):
        gx, hx, cross = 0.0, 1.0, 0.0
    if (y <= box[2] and not gy < 0) or (y >= box[3] and not gy > 0):
        gy, hy, cross = 0.0, 1.0, 0.0
    if not math.isfinite(gx + gy + hx + hy + cross):
        return 0.0, 0.0
    angle = 0.5 * math.atan2(2 * cross, hx - hy)
    cos, sin = math.cos(angle), math.sin(angle)
    dx = dy = 0.0
    for ex, ey in ((cos, sin), (-sin, cos)):
        curvature = abs(hx * ex * ex + 2 * cross * ex * ey + hy * ey * ey)
        slope = gx * ex + gy * ey
        length = -slope / max(curvature, abs(slope) / _LONGEST_STEP, 1e-300)
        dx, dy = dx + length * ex, dy + length * ey
    return dx, dy
