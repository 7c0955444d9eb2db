"""Follow many cracks from their present size to their limits, and back to an earlier size.

Unlike `growth`, this takes any rate at each tip and any limit, and can keep the whole path.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from weldlife.cracks.mixed import Sites
from weldlife.numerics import BoolArray, FloatArray, IntArray

__all__ = ["SHARES", "STANDS_STILL", "Path", "Progress", "Rates", "exposure", "follow", "path_back"]

STANDS_STILL = -1
_STEP = 0.025
"""Of ln(depth) + ln(half-length). The midpoint rule is then within 0.1 %."""
_MOST_STEPS = 2000
_MOST_AHEAD, _POINTS_AHEAD = 64, 4096
"""Steps of one crack, and of all cracks together, that are taken before the limits are tested."""
_FEW = 16
"""Cracks. For more, the arithmetic costs more than the calls."""
SHARES = np.linspace(0, 1, 33)[:, None]
"""The points of a path that goes back."""
_WEAKEST_TIP = 0.1
"""Of the K at the length tip. Bending takes the K at the depth tip to zero."""

Rates = Callable[[IntArray, FloatArray], FloatArray]
"""From some cracks' numbers, which may repeat, and their rows of depth and half-length: the
growth of each, mm."""
Progress = Callable[[IntArray, FloatArray], FloatArray]
"""From the same: a row for each limit, which reaches 1 there."""


@dataclass(frozen=True)
class Path:
    """Where each crack ends. `time` is in the unit of its rates, and infinite if it stops."""

    size: FloatArray
    time: FloatArray
    limit: IntArray
    """The row of `Progress` that ends it, or `STANDS_STILL`."""
    steps: FloatArray
    """If kept: step by step, the depth, half-length and time of each crack."""


@np.errstate(all="ignore")  # steps past a limit may have no value
def follow(size: FloatArray, rates: Rates, progress: Progress, keep: bool = False) -> Path:
    """Grow cracks from their present size to the first of their limits.

    The rates da/dt and dc/dt are integrated by the midpoint rule, along ln a + ln c.

    Source: ours: see docs/growth.md.
    Range: within the range of the solution for K; nothing is checked.

    Args:
        size: a row of depths and a row of half-lengths, mm.
        rates: function that gives the growth of each tip, mm in a unit of time.
        progress: function that gives a row for each limit, which reaches 1 there.
        keep: whether to keep every step of the growth.
    """
    every = np.arange(size.shape[1])
    state = np.vstack([np.log(size), np.zeros(len(every))])
    reached = progress(every, size)
    limit = reached.argmax(axis=0)
    active = np.flatnonzero(reached.max(axis=0) < 1)
    steps, taken = [state[None].copy()], 0
    while len(active) and taken < _MOST_STEPS:
        count = min(max(_POINTS_AHEAD // len(active), 1), _MOST_AHEAD, _MOST_STEPS - taken)
        ahead = _steps(active, state[:, active], count, rates)
        stops = np.asarray(~np.isfinite(ahead[:, 1:]).all(axis=0))
        sizes = np.exp(np.where(stops, ahead[:2, :1], ahead[:2, 1:])).reshape(2, -1)
        along = progress(np.tile(active, count), sizes).reshape(-1, count, len(active))
        along = np.concatenate([reached[:, None, active], along], axis=1)
        ends = stops | (along[:, 1:].max(axis=0) >= 1)
        ended, own = ends.any(axis=0), np.arange(len(active))
        last = np.where(ended, ends.argmax(axis=0), count - 1)
        here, new, stopped = ahead[:, last, own], ahead[:, last + 1, own], stops[last, own]
        before, after, past = along[:, last, own], along[:, last + 1, own], ended & ~stopped
        if past.any():
            share = np.where(after >= 1, (1 - before) / (after - before), np.inf)[:, past]
            share = np.nan_to_num(share, nan=0, posinf=np.inf)
            limit[active[past]] = share.argmin(axis=0)
            length = _STEP * share.min(axis=0)
            new[:, past] = here[:, past] + _change(active[past], here[:, past], length, rates)
        new[:2, stopped], new[2, stopped] = here[:2, stopped], np.inf
        limit[active[stopped]] = STANDS_STILL
        state[:, active], reached[:, active] = new, after
        if keep:
            steps.append(np.repeat(state[None], last.max() + 1, axis=0))
            step, crack = np.nonzero(np.arange(count)[:, None] < last)
            steps[-1][step, :, active[crack]] = ahead[:, step + 1, crack].T
        active, taken = active[~ended], taken + count
    state[2, active] = np.nan
    kept = np.concatenate(steps)
    kept[:, :2] = np.exp(kept[:, :2])
    return Path(np.exp(state[:2]), state[2], limit, kept)


def _steps(cracks: IntArray, state: FloatArray, count: int, rates: Rates) -> FloatArray:
    """The state and so many midpoint steps from it, by row of the state, step and crack.

    For a few cracks, a call of `rates` costs the same for one step as for many. So all steps are
    guessed, and corrected together until none changes (Picard iteration). That gives the same
    digits as one step after another, since each round settles at least one more half step.
    """
    if len(cracks) > _FEW:
        states = [state]
        for _ in range(count):
            states.append(states[-1] + _change(cracks, states[-1], _STEP, rates))
        return np.stack(states, axis=1)
    repeated = np.tile(cracks, 2 * count)
    slopes = np.tile(_slope(cracks, state, rates)[:, None, None], (2, count, 1))
    for _ in range(2 * count):
        path = np.concatenate([state[:, None], _STEP * slopes[:, 1]], axis=1).cumsum(axis=1)
        starts = path[:2, :-1]
        points = np.concatenate([starts, starts + _STEP / 2 * slopes[:2, 0]], axis=1)
        guess, slopes = slopes, _slope(repeated, points.reshape(2, -1), rates).reshape(slopes.shape)
        if ((guess == slopes) | np.isnan(guess) & np.isnan(slopes)).all():
            break
    return np.concatenate([state[:, None], _STEP * slopes[:, 1]], axis=1).cumsum(axis=1)


def _change(
    cracks: IntArray, state: FloatArray, length: FloatArray | float, rates: Rates
) -> FloatArray:
    return length * _slope(cracks, state + length / 2 * _slope(cracks, state, rates), rates)


def _slope(cracks: IntArray, state: FloatArray, rates: Rates) -> FloatArray:
    """Of ln(depth), ln(half-length) and time, over the sum of the first two."""
    size = np.exp(state[:2])
    slope = np.ones((3, len(cracks)))
    slope[:2] = rates(cracks, size) / size
    return slope / (slope[0] + slope[1])


def path_back(
    sites: Sites, size: FloatArray, earlier: FloatArray, by_depth: BoolArray, slope: FloatArray
) -> FloatArray:
    """Step by step, the shapes that grow into `size`, back to an earlier size, mm.

    dc/da = (K at the length tip/K at the depth tip)^m.

    Source: ours: see docs/growth.md.
    Range: within the range of the solution for K; nothing is checked.

    Args:
        sites: the plate and the geometry of each crack.
        size: a row of depths and a row of half-lengths, mm.
        earlier: a row of earlier depths and a row of earlier half-lengths, mm.
        by_depth: true for a crack that goes back to its earlier depth, false for its half-length.
        slope: exponent m of each crack's growth law.
    """
    depth = size[0] * np.where(by_depth, earlier[0] / size[0], 1) ** SHARES

    def lengthening(at: FloatArray, half_length: FloatArray) -> FloatArray:
        k = _floored(sites.unit_intensity(at, np.maximum(half_length, at / 2)))
        return np.where(by_depth, (k[1] / k[0]) ** slope, 0)

    half_lengths = [size[1]]
    for deeper, shallower in pairwise(depth):
        change, middle = shallower - deeper, (shallower + deeper) / 2
        halfway = half_lengths[-1] + change / 2 * lengthening(deeper, half_lengths[-1])
        stepped_back = half_lengths[-1] + change * lengthening(middle, halfway)
        least = np.where(by_depth, np.minimum(shallower / 2, size[1]), 0)
        half_lengths.append(np.maximum(stepped_back, least))
    half_length = np.where(by_depth, half_lengths, size[1] * (earlier[1] / size[1]) ** SHARES)
    return np.stack([depth, half_length], axis=1)


def exposure(sites: Sites, path: FloatArray, slope: FloatArray) -> FloatArray:
    """∫ dx / K^m under 1 MPa along a path that goes back in time: a row for each tip.

    It is C·Δσ^m·N, whatever C and the load are.

    Source: ours: see docs/growth.md.
    Range: within the range of the solution for K; nothing is checked.

    Args:
        sites: the plate and the geometry of each crack.
        path: step by step, the depth and half-length of each crack, mm.
        slope: exponent m of each crack's growth law.
    """
    middles = np.sqrt(path[1:] * path[:-1])
    steps, _, count = middles.shape
    k = sites[np.tile(np.arange(count), steps)].unit_intensity(*np.hstack(list(middles)))
    k = _floored(k).reshape(2, steps, count).swapaxes(0, 1)
    grown = middles * np.log(path[:-1] / path[1:])
    return np.asarray(np.where(k > 0, grown / k**slope, 0).sum(axis=0))


def _floored(k: FloatArray) -> FloatArray:
    return np.array([np.maximum(k[0], _WEAKEST_TIP * k[1]), k[1]])
