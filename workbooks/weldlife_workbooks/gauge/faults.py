"""Tell the samples that a gauge cannot have measured: codes, drop-outs and spikes."""

import itertools

import numpy as np
from numpy.typing import NDArray

from weldlife.numerics import FloatArray, IntArray

Mask = NDArray[np.bool_]
REACH = 12
"""So many samples on each side are a sample's surroundings."""
_CODES = (99.9, 99.99, 999, 999.9, 999.99, 6999, 7999, 9999, 9999.9, 9999.99, 32767, 32768, 65535)
_LARGE_CODES = (99999, 99999.9, 999999, 1e6, 9999999, 8388607, 8388608, 2**31 - 1, 2**31)
_ALL_CODES = np.array([*_CODES, *_LARGE_CODES])
OVERFLOW = 1e15
_JUMP = 6
"""A jump is so many times the ordinary step."""
_LEAST_JUMP = 5.0
"""MPa. A smaller one does no damage."""
_WIDEST_SPIKE = 3


def codes(samples: FloatArray) -> Mask:
    """Values such as -999, in the file's unit, that lie far outside their surroundings."""
    size = np.abs(samples)
    found = size > OVERFLOW
    suspect = found | np.isin(size, _ALL_CODES[size.max(initial=0) >= _ALL_CODES])
    if not suspect.any():
        return found
    at, sound = np.flatnonzero(suspect), np.flatnonzero(~suspect)
    if not len(sound):
        return suspect
    near = samples[sound[_around(np.searchsorted(sound, at), len(sound))]]
    low, high = near.min(axis=1), near.max(axis=1)
    beyond = np.maximum(low - samples[at], samples[at] - high)
    found[at] |= beyond > (high - low) / 2
    return found


def _around(at: IntArray, length: int) -> IntArray:
    """The surroundings of each index, moved inwards at the ends."""
    first = np.clip(at - REACH, 0, max(length - 2 * REACH, 0))
    return first[:, None] + np.arange(min(2 * REACH, length))


def drop_outs_and_spikes(stress: FloatArray, seen: tuple[float, ...] = ()) -> tuple[Mask, Mask]:
    """A drop-out is a jump from a moving signal to exactly zero, and back. A spike is a jump
    away for at most three samples, and back. `seen` has the extremes of the earlier samples."""
    drop_outs, spikes = np.zeros(len(stress), bool), np.zeros(len(stress), bool)
    if len(stress) <= 2 * REACH:
        return drop_outs, spikes
    steps = np.diff(stress)
    sizes = np.abs(steps)
    some = np.sort(sizes[:: len(sizes) // 1000 | 1])
    large = np.flatnonzero(sizes > max(_LEAST_JUMP, _JUMP / 2 * some[len(some) * 3 // 4]))
    if not len(large):
        return drop_outs, spikes
    ordinary = np.sort(sizes[_around(large, len(sizes))], axis=1)[:, 3 * REACH // 2 - 1]
    sudden = sizes[large] > _JUMP / 2 * ordinary
    is_moving = dict(zip(large[sudden].tolist(), (ordinary[sudden] > 0).tolist(), strict=True))
    if is_moving and (stress == 0).any():
        edges = np.flatnonzero(np.diff(stress == 0, prepend=False, append=False))
        for start, end in edges.reshape(-1, 2).tolist():
            entered, left = (
                is_moving.get(start - 1, start == 0),
                is_moving.get(end - 1, end == len(stress)),
            )
            if entered and left and end - start > 1:
                drop_outs[start:end] = True
    usual = np.maximum(ordinary, some[len(some) * 9 // 10])
    jumps = large[sizes[large] > _JUMP * usual].tolist()
    for away, back in itertools.pairwise(jumps):
        least = min(sizes[away], sizes[back])
        returns = abs(stress[back + 1] - stress[away]) < least / 2
        flanks = (
            steps[max(away - 1, 0)] * np.sign(steps[away]),
            -steps[min(back + 1, len(steps) - 1)] * np.sign(steps[away]),
        )
        on_a_slope = min(flanks) > least / 4
        if back - away <= _WIDEST_SPIKE and returns and not on_a_slope:
            spikes[away + 1 : back + 1] = True
    # At an end there is no way back, so the sample must also lie far outside all the others.
    low, high = np.nanmin([stress[1:-1].min(), *seen]), np.nanmax([stress[1:-1].max(), *seen])
    for end, step in ((0, 0), (-1, len(steps) - 1)):
        spikes[end] = (
            step in jumps and max(low - stress[end], stress[end] - high) > (high - low) / 2
        )
    return drop_outs, spikes & ~drop_outs
