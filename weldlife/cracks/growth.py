"""Grow many cracks at once, each in depth and length by the K at its own tips.

The integration runs along s = h + c, since either tip may stand still while the other grows.
Each crack takes its own Dormand–Prince steps, so its result does not depend on the others.
scipy's solvers have one step size for a whole system, and are far too slow crack by crack.
"""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from weldlife.cracks.material import Material
from weldlife.cracks.mixed import Sites
from weldlife.numerics import FloatArray, IntArray
from weldlife.released import keep_names

keep_names(__name__)

__all__ = ["End", "Grown", "LoadedSites", "propagate"]

_TOLERANCE = 3e-8
_NAMED_LAW_TOLERANCE = 1e-6
"""The default law needs the finer one, because the load is found where close curves cross."""
_MOST_STEPS = 50_000
_LEAST_STEP = 1e-4
"""Of h + c, under a plain threshold. A tip whose ΔK stays at the threshold starts and stops in
every step, however short. A step this short is taken whatever its error estimate."""
_STAGES = (
    (1 / 5,),
    (3 / 40, 9 / 40),
    (44 / 45, -56 / 15, 32 / 9),
    (19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729),
    (9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656),
    (35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84),
)
_ERROR = (71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40)


class End(IntEnum):
    """What ends the growth of a crack."""

    DEPTH = 0
    FRACTURE = 1
    WIDTH = 2
    ARREST = 3


@dataclass(frozen=True, kw_only=True)
class LoadedSites(Sites):
    stress_range: FloatArray
    final_depth: FloatArray
    final_half_length: FloatArray | None = None
    """Reaching it counts as `End.DEPTH` too."""


@dataclass(frozen=True)
class Grown:
    """Cycles are infinite for an arrested crack, and NaN if the integration failed."""

    depth: FloatArray
    """Crack depth a, mm; the half-height of an embedded crack."""
    half_length: FloatArray
    """Half-length c of the crack, mm."""
    cycles: FloatArray
    """Number of cycles of the growth."""
    end: IntArray
    """What ended it, as an `End`."""


def propagate(
    sites: LoadedSites, depth: FloatArray, half_length: FloatArray, material: Material
) -> Grown:
    """Grow cracks to the first of the final depth, Kmax = Kfc, and the solution's range in width.

    da/dN = v(ΔK at the depth tip) and dc/dN = v(ΔK at the length tip), where v is `Material.rate`.

    Source: crack method (Mironov and Zhukov). Its growth law is lost, and `Material` replaces it.
    Range: constant amplitude, within the range of the solution for K; nothing is checked.

    Args:
        sites: the plate, stress range and final size of each crack.
        depth: depth at the start, mm.
        half_length: half-length at the start, mm.
        material: growth law and constants of the steel.
    """
    with np.errstate(all="ignore"):
        state = np.array([depth, half_length, np.zeros(len(depth))])
        slope, k = _slope(sites, state, material)
        start = _progress(sites, state, k, material).max(axis=0)
        arrested = (start < 1) & ~(k > material.threshold_range)
        # Near the threshold the rate changes over a length as short as the margin above it.
        step = 0.1 * (depth + half_length) * (1 - material.threshold_range / k)
        ending = np.zeros(len(depth), bool)
        active = np.flatnonzero((start < 1) & ~arrested)
        least_share = _LEAST_STEP if material.named_law else 0.0
        for _ in range(_MOST_STEPS):
            if not len(active):
                break
            some, here, rising = sites[active], state[:, active], slope[:, active]
            length = np.fmin(step[active], (1.01 * some.final_depth - here[0]) / rising[0])
            new, new_slope, new_k, error = _step(some, here, rising, length, material)
            least = least_share * (here[0] + here[1])
            good = (error <= 1) | ((length <= least) & np.isfinite(error))
            past = good & (_progress(some, new, new_k, material).max(axis=0) >= 1)
            moved = active[good & ~past]
            state[:, moved], slope[:, moved] = new[:, good & ~past], new_slope[:, good & ~past]
            k[moved] = new_k[good & ~past]
            factor = np.fmin(np.fmax(0.85 * error**-0.2, 0.15), 5)
            floor = np.where(np.isfinite(error), np.minimum(least, 2 * length), 0)
            step[active] = np.where(past, length, np.maximum(length * factor, floor))
            stuck = ~past & (step[active] < 1e-14 * (here[0] + here[1]))
            ending[active[past]], arrested[active[stuck]] = True, True
            active = active[~past & ~stuck]
        state[:, ending], k[ending] = _land(
            sites[ending], state[:, ending], slope[:, ending], k[ending], step[ending], material
        )
        end = np.where(arrested, End.ARREST, _progress(sites, state, k, material).argmax(axis=0))
        # A jump of Mk can take ΔK from above the threshold to below it.
        stopped = state[:, arrested]
        just_after = stopped + 1e-9 * (stopped[0] + stopped[1]) * slope[:, arrested]
        k[arrested] = np.fmin(k[arrested], _slope(sites[arrested], just_after, material)[1])
    cycles = np.where(arrested, np.inf, state[2])
    cycles[active] = np.nan
    cycles[arrested & ~(k <= 1.001 * material.threshold_range)] = np.nan
    return Grown(state[0], state[1], cycles, end)


def _slope(
    sites: LoadedSites, state: FloatArray, material: Material
) -> tuple[FloatArray, FloatArray]:
    """The change of depth, half-length and cycles along s, and the greater ΔK."""
    k = sites.stress_range * sites.unit_intensity(state[0], state[1])
    slope = np.ones_like(state)
    slope[:2] = material.rate(k)
    return slope / (slope[0] + slope[1]), np.maximum(k[0], k[1])


def _progress(
    sites: LoadedSites, state: FloatArray, k: FloatArray, material: Material
) -> FloatArray:
    """A row for each `End` but arrest, which reaches 1 there."""
    # The three-region rate is infinite at Kfc itself.
    critical = material.critical_range * (1 - 1e-6)
    size = state[0] / sites.final_depth
    if sites.final_half_length is not None:
        size = np.maximum(size, state[1] / sites.final_half_length)
    return np.array([size, k / critical, state[1] / sites.greatest_half_length])


def _step(
    sites: LoadedSites, state: FloatArray, slope: FloatArray, length: FloatArray, material: Material
) -> tuple[FloatArray, FloatArray, FloatArray, FloatArray]:
    """The new state, its slope and ΔK, and the step's error over the tolerance."""
    slopes = [slope]
    for weights in _STAGES:
        new = state + length * sum(w * s for w, s in zip(weights, slopes, strict=True) if w)
        new_slope, k = _slope(sites, new, material)
        slopes.append(new_slope)
    error = length * sum(w * s for w, s in zip(_ERROR, slopes, strict=True) if w)
    tolerance = _NAMED_LAW_TOLERANCE if material.named_law else _TOLERANCE
    return new, new_slope, k, np.abs(error / new).max(axis=0) / tolerance


def _land(
    sites: LoadedSites,
    state: FloatArray,
    slope: FloatArray,
    k: FloatArray,
    length: FloatArray,
    material: Material,
) -> tuple[FloatArray, FloatArray]:
    """Shorten each last step so that it ends on the limit: secants, kept within a bracket."""
    landed, landed_k = state.copy(), k.copy()
    low, high = np.zeros(len(length)), length.copy()
    last, last_miss = low.copy(), _progress(sites, state, k, material).max(axis=0) - 1
    active, trial = np.arange(len(length)), length
    for _ in range(50):
        if not len(active):
            break
        some = sites[active]
        new, _, new_k, _ = _step(some, state[:, active], slope[:, active], trial, material)
        landed[:, active], landed_k[active] = new, new_k
        miss = _progress(some, new, new_k, material).max(axis=0) - 1
        low, high = np.where(miss < 0, trial, low), np.where(miss < 0, high, trial)
        secant = trial - miss * (trial - last) / (miss - last_miss)
        following = np.where((secant > low) & (secant < high), secant, (low + high) / 2)
        left = np.abs(miss) > 1e-11
        active, low, high, last, last_miss, trial = (
            array[left] for array in (active, low, high, trial, miss, following)
        )
    return landed, landed_k
