"""Curves laid exactly through some of the levels, which is how the Gatts paper fits them."""

from itertools import chain, combinations

import numpy as np

from weldlife.messages import message
from weldlife.numerics import FloatArray, IntArray
from weldlife.sn.curves import Gatts, LimitCurve
from weldlife.sn.least_squares import LIMIT_AXIS, CurveT, limit_at
from weldlife.sn.series import Levels
from weldlife.validity import require

__all__ = [
    "MOST_LEVELS",
    "every_combination",
    "misfits",
    "searched",
    "through_pairs",
    "through_triples",
]

MOST_LEVELS = 150
_CELLS_AT_ONCE = 200_000
_GOLDEN = (5**0.5 - 1) / 2


def every_combination(levels: Levels, size: int) -> IntArray:
    """One row of level numbers, from 0, for each combination.

    Source: Gatts method, tables 2 to 7.
    Range: up to 150 stress levels; σR between 0 and the lowest failed stress.

    Args:
        levels: the failures by stress level.
        size: number of levels in a combination.
    """
    levels.require_curve(size)
    count = len(levels.stress)
    require(
        count <= MOST_LEVELS,
        "",
        message(
            "gatts-many-levels",
            "over {most} stress levels have too many combinations: use least-squares",
            most=MOST_LEVELS,
        ),
    )
    numbers = chain.from_iterable(combinations(range(count), size))
    return np.fromiter(numbers, np.intp).reshape(-1, size)


def through_pairs(
    family: type[CurveT], levels: Levels, pairs: IntArray, limit: FloatArray
) -> CurveT:
    """The curve through each pair, at its endurance limit: two linear equations in p and q.

    Source: Gatts method, tables 2 to 7.
    Range: up to 150 stress levels; σR between 0 and the lowest failed stress.

    Args:
        family: class of the curve, such as `curves.Gatts`.
        levels: the failures by stress level.
        pairs: one row of two level numbers, from 0, for each curve.
        limit: endurance limit σR, MPa.
    """
    stress = levels.stress[pairs.T]
    reduced = np.exp(levels.log_life[pairs.T]) / family.common(stress)
    with np.errstate(divide="ignore", invalid="ignore"):
        u = family.falling(stress, limit)
        p = (reduced[0] - reduced[1]) / (u[0] - u[1])
        return family(limit, p, reduced[0] - p * u[0])


def through_triples(levels: Levels, triples: IntArray) -> Gatts:
    """The Gatts curve through each triple.

    The paper's quadratic in σR has the root 0. With y = N·σ, the other root solves
    (σ3 − σR)/(σ1 − σR) = (y1 − y2)·(σ3 − σ2)/((y2 − y3)·(σ2 − σ1)).

    Source: Gatts method, table 5.
    Range: up to 150 stress levels; σR between 0 and the lowest failed stress.

    Args:
        levels: the failures by stress level.
        triples: one row of three level numbers, from 0, for each curve.
    """
    stress = levels.stress[triples.T]
    y = np.exp(levels.log_life[triples.T]) * stress
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = (y[0] - y[1]) * (stress[2] - stress[1]) / ((y[1] - y[2]) * (stress[1] - stress[0]))
        limit = (stress[2] - ratio * stress[0]) / (1 - ratio)
    return through_pairs(Gatts, levels, triples[:, ::2], limit)


def misfits(curves: LimitCurve, levels: Levels) -> FloatArray:
    """Mean square of ln N̄ − ln N̂ over the levels, for each curve.

    It is infinite for a curve that is not falling, positive and finite at every level.

    Source: Gatts method, tables 2 to 7.
    Range: up to 150 stress levels; σR between 0 and the lowest failed stress.

    Args:
        curves: curves whose fields are flat arrays.
        levels: the failures by stress level.
    """
    limit, p, q = curves.endurance_limit, curves.p, curves.q
    misfit = np.full(len(p), np.inf)
    valid = (limit > 0) & (limit < levels.stress[-1]) & (p > 0)
    usable = np.flatnonzero(valid & (curves.life(levels.stress[0]) > 0))
    step = max(_CELLS_AT_ONCE // len(levels.stress), 1)
    for start in range(0, len(usable), step):
        rows = usable[start : start + step, None]
        u = curves.falling(levels.stress, limit[rows])
        lives = (p[rows] * u + q[rows]) * curves.common(levels.stress)
        misfit[rows[:, 0]] = levels.misfit(np.log(lives))
    return misfit


def searched(family: type[CurveT], levels: Levels, pairs: IntArray) -> CurveT:
    """The curve through each pair with the σR of least S_lgN: a grid, then golden sections.

    Source: Gatts method, tables 6 and 7.
    Range: up to 150 stress levels; σR between 0 and the lowest failed stress.

    Args:
        family: class of the curve, such as `curves.Gatts`.
        levels: the failures by stress level.
        pairs: one row of two level numbers, from 0, for each curve.
    """

    def curves(x: FloatArray) -> CurveT:
        return through_pairs(family, levels, pairs, limit_at(x, levels.stress[-1]))

    def cost(x: FloatArray) -> FloatArray:
        return misfits(curves(x), levels)

    density = 4 if len(pairs) < 500 else 1
    axis = np.interp(np.arange(30 * density + 1) / density, np.arange(31), LIMIT_AXIS)
    grid = np.array([cost(np.full(len(pairs), x)) for x in axis])
    best = grid.argmin(axis=0)
    low, high = axis[np.maximum(best - 1, 0)], axis[np.minimum(best + 1, len(axis) - 1)]
    x, least = axis[best], grid.min(axis=0)
    for _ in range(28):
        upwards = high - x > x - low
        trial = x + (1 - _GOLDEN) * (np.where(upwards, high, low) - x)
        trial_cost = cost(trial)
        better = trial_cost < least
        edge = np.where(better, x, trial)
        low, high = np.where(upwards == better, edge, low), np.where(upwards != better, edge, high)
        x, least = np.where(better, trial, x), np.minimum(trial_cost, least)
    return curves(x)
