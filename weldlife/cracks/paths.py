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
SHARES = np.linspace(0, 1, 33)[:, None]
"""The points of a path that goes back."""
_WEAKEST_TIP = 0.1
"""Of the K at the length tip. Bending takes the K at the depth tip to zero."""

Rates = Callable[[IntArray, FloatArray], FloatArray]
"""From some cracks' numbers and their rows of depth and half-length: the growth of each, mm."""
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


def follow(size: FloatArray, rates: Rates, progress: Progress, keep: bool = False) -> Path:
    """`size` has a row of depths and a row of half-lengths."""
    every = np.arange(size.shape[1])
    state = np.vstack([np.log(size), np.zeros(len(every))])
    reached = progress(every, size)
    limit = reached.argmax(axis=0)
    active = np.flatnonzero(reached.max(axis=0) < 1)
    steps = [state.copy()]
    for _ in range(_MOST_STEPS):
        if not len(active):
            break
        here, before = state[:, active], reached[:, active]
        new = _step(active, here, _STEP, rates)
        stops = ~np.isfinite(new).all(axis=0)
        new[:, stops] = here[:, stops]
        after = progress(active, np.exp(new[:2]))
        past = after.max(axis=0) >= 1
        if past.any():
            share = np.where(after >= 1, (1 - before) / (after - before), np.inf)[:, past]
            share = np.nan_to_num(share, nan=0, posinf=np.inf)
            limit[active[past]] = share.argmin(axis=0)
            new[:, past] = _step(active[past], here[:, past], _STEP * share.min(axis=0), rates)
        new[2, stops], limit[active[stops]] = np.inf, STANDS_STILL
        state[:, active], reached[:, active] = new, after
        active = active[~past & ~stops]
        if keep:
            steps.append(state.copy())
    state[2, active] = np.nan
    kept = np.array(steps)
    kept[:, :2] = np.exp(kept[:, :2])
    return Path(np.exp(state[:2]), state[2], limit, kept)


def _step(
    cracks: IntArray, state: FloatArray, length: FloatArray | float, rates: Rates
) -> FloatArray:
    def slope(at: FloatArray) -> FloatArray:
        size = np.exp(at[:2])
        relative = rates(cracks, size) / size
        return np.vstack([relative, np.ones(len(cracks))]) / relative.sum(axis=0)

    return state + length * slope(state + length / 2 * slope(state))


def path_back(
    sites: Sites, size: FloatArray, earlier: FloatArray, by_depth: BoolArray, slope: FloatArray
) -> FloatArray:
    """Step by step, the shapes that grow into `size`, back to an earlier depth.

    A crack that is not `by_depth` goes back to an earlier half-length.
    """
    depth = size[0] * np.where(by_depth, earlier[0] / size[0], 1) ** SHARES

    def lengthening(at: FloatArray, half_length: FloatArray) -> FloatArray:
        k = _floored(sites.unit_intensity(at, np.maximum(half_length, at / 2)))
        return np.where(by_depth, (k[1] / k[0]) ** slope, 0)

    half_lengths = [size[1]]
    for deeper, shallower in pairwise(depth):
        change, middle = shallower - deeper, (shallower + deeper) / 2
        halfway = half_lengths[-1] + change / 2 * lengthening(deeper, half_lengths[-1])
        found = half_lengths[-1] + change * lengthening(middle, halfway)
        least = np.where(by_depth, np.minimum(shallower / 2, size[1]), 0)
        half_lengths.append(np.maximum(found, least))
    half_length = np.where(by_depth, half_lengths, size[1] * (earlier[1] / size[1]) ** SHARES)
    return np.stack([depth, half_length], axis=1)


def exposure(sites: Sites, path: FloatArray, slope: FloatArray) -> FloatArray:
    """∫ dx / K^m under 1 MPa along a path that goes back in time: a row for each tip.

    It is C·Δσ^m·N, whatever C and the load are.
    """
    middles = np.sqrt(path[1:] * path[:-1])
    k = np.array([_floored(sites.unit_intensity(*middle)) for middle in middles])
    grown = middles * np.log(path[:-1] / path[1:])
    return np.asarray(np.where(k > 0, grown / k**slope, 0).sum(axis=0))


def _floored(k: FloatArray) -> FloatArray:
    return np.array([np.maximum(k[0], _WEAKEST_TIP * k[1]), k[1]])
