"""The equivalent load of a structure, from its cracks.

Each crack gives a curve N(Δσ), and the measuring tolerance widens it to a band. The load lies
where all the bands overlap, so the interval holds it whenever the depths are within tolerance.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from weldlife.cracks.growth import End
from weldlife.cracks.plausibility import HIGHEST_STRESS
from weldlife.cracks.structure import CrackedStructure
from weldlife.messages import joined, message, verbatim
from weldlife.numerics import FloatArray, IntArray
from weldlife.released import keep_names
from weldlife.validity import NoSolutionError, flag

__all__ = [
    "NOT_FIXED",
    "NO_COMMON_HISTORY",
    "SEVERAL_SOLUTIONS",
    "Crossing",
    "Curves",
    "Load",
    "equivalent_load",
]

keep_names(__name__)

NO_COMMON_HISTORY = "no common history"
SEVERAL_SOLUTIONS = "several solutions"
NOT_FIXED = "the cracks cannot fix the load"
# Closer to the threshold than this share, a curve rises without bound and would cross any other.
_NEAREST = 1e-4
_NODES, _BETWEEN_NODES = 80, 200
_PARALLEL = 1e-6
_NEXT_TO_NO_CYCLES = 1e-3


@dataclass(frozen=True)
class Crossing:
    """Of the curves of two cracks, numbered from 0."""

    first: int
    second: int
    stress_range: float
    cycles: float


@dataclass(frozen=True)
class Load:
    """`stress_high` is infinite if the cracks allow every higher stress range. `misfit` is the
    root mean square of the cracks' lg N about the load's."""

    stress_range: float
    """Stress range Δσ, MPa."""
    cycles: float
    """Number of cycles served."""
    stress_low: float
    """Lowest stress range that the tolerance allows, MPa."""
    stress_high: float
    """Highest such stress range, MPa."""
    cycles_low: float
    """Fewest cycles that the tolerance allows."""
    cycles_high: float
    """Most such cycles."""
    amplitude: float
    """Half of the stress range, MPa."""
    misfit: float
    """Scatter of lg N."""


class Curves:
    """ln N of each grown crack against the stress range: at its least, measured and greatest depth.

    They are computed at nodes evenly spaced in ln(Δσ − threshold), where they are smooth, and
    filled in by cubics.
    """

    def __init__(self, structure: CrackedStructure) -> None:
        """Compute the curves. It takes two cracks that have grown.

        Args:
            structure: the cracks of one structure.
        """
        self.numbers = np.flatnonzero(structure.cracked)
        if len(self.numbers) < 2:
            raise NoSolutionError(
                message(
                    "crack-load-needs-two",
                    "the cracks cannot fix the load: it takes two grown cracks, or a known stress"
                    " range",
                )
            )
        self.cracks = cracks = structure[self.numbers]
        if any(own.named_law and len(own.named_law.stages) == 1 for own in cracks.materials):
            raise NoSolutionError(
                message(
                    "crack-load-simple-law",
                    "the cracks cannot fix the load with a simple law, which does not bend near "
                    "the threshold: use the default law, or give the stress range",
                )
            )
        least, highest = cracks.least_stress.max(), HIGHEST_STRESS / cracks.factor.max()
        if not least < 0.9 * highest:
            raise NoSolutionError(
                message(
                    "crack-load-too-small",
                    "no common history: a defect is too small to grow under any load. Check that "
                    "the sizes are in mm, not metres or inches, and ΔKth in MPa·√m",
                )
            )
        breaking = _breaking_stress(cracks, max(least, 1e-3 * highest), highest)
        self.ends_in_fracture, highest = breaking < highest, min(breaking, highest)
        nearest = _NEAREST * least if least else 1e-3 * highest
        ends = np.log([nearest, highest - least])
        nodes = np.linspace(ends[0], ends[1], _NODES)
        # Fracture has set the highest stress. Below it, it would only put a kink into the curves.
        unbroken = [m if m.zeta else replace(m, kfc=None) for m in cracks.materials]
        grown = replace(cracks, materials=unbroken).grown(least + np.exp(nodes), cracks.depths)
        # A crack that was found has not crossed the plate. It may have been about to.
        possible = np.isin(grown.end, (End.DEPTH, End.FRACTURE)) | (np.arange(3) == 2)[:, None]
        log_life = np.log(np.maximum(np.where(possible, grown.cycles, np.nan), _NEXT_TO_NO_CYCLES))
        places = np.linspace(0, _NODES - 1, (_NODES - 1) * _BETWEEN_NODES + 1)
        self.stress = least + np.exp(np.interp(places, np.arange(_NODES), nodes))
        with np.errstate(invalid="ignore"):
            self.low, self.measured, self.high = _cubic(log_life, places).swapaxes(0, 1)

    def crossings(self) -> list[Crossing]:
        crossings = []
        for i, j in combinations(range(len(self.numbers)), 2):
            gap = self.measured[i] - self.measured[j]
            if not (np.abs(gap) > _PARALLEL).any():
                continue
            for at in np.flatnonzero(gap[:-1] * gap[1:] < 0).tolist():
                stress, life = self.at(at + gap[at] / (gap[at] - gap[at + 1]), self.measured[i])
                crossings.append(Crossing(int(self.numbers[i]), int(self.numbers[j]), stress, life))
        return crossings

    def at(self, place: float, log_life: FloatArray) -> tuple[float, float]:
        """The stress range and the cycles of a curve, between two points.

        Args:
            place: position along `stress`, which may lie between two indices.
            log_life: ln N of one curve at each of those stresses.
        """
        points = np.arange(len(self.stress))
        return float(np.interp(place, points, self.stress)), float(
            np.exp(np.interp(place, points, log_life))
        )


def _breaking_stress(cracks: CrackedStructure, low: float, high: float) -> float:
    """The range above which some crack would have broken short of its least depth."""
    if all(material.kfc is None for material in cracks.materials):
        return np.inf
    low *= 1 + 10 * _NEAREST
    for _ in range(3):
        tried = np.geomspace(low, high, 24)
        broken = (cracks.grown(tried, cracks.depths[:, :1]).end == End.FRACTURE).any(axis=(0, 1))
        if not broken.any():
            return np.inf
        if broken[0]:
            raise NoSolutionError(
                message(
                    "crack-load-would-break",
                    "no common history: a crack would have broken under any load that grows the "
                    "rest",
                )
            )
        low, high = tried[broken.argmax() - 1], tried[broken.argmax()]
    return float(high)


def _cubic(values: FloatArray, places: FloatArray) -> FloatArray:
    """Lagrange's cubic through the four nearest nodes of the last axis; NaN near a gap."""
    first = np.clip(places.astype(int) - 1, 0, values.shape[-1] - 4)
    t = places - first
    values = np.where(np.isfinite(values), values, np.nan)
    weights = (
        -(t - 1) * (t - 2) * (t - 3) / 6,
        t * (t - 2) * (t - 3) / 2,
        -t * (t - 1) * (t - 3) / 2,
        t * (t - 1) * (t - 2) / 6,
    )
    return np.sum([weight * values[..., first + i] for i, weight in enumerate(weights)], axis=0)


def equivalent_load(curves: Curves) -> Load:
    """The load within the bands that best fits the measured curves, each weighted by its band.

    It has the least Σ (ln Ni − ln N)²/bi², where bi is the width of the band above crack i's curve.

    Source: crack method (Mironov and Zhukov). The bands and the interval are ours.
    Range: two or more cracks with one load history, and a growth law that bends near the threshold.

    Args:
        curves: the curve N(Δσ) of each crack.
    """
    floor, ceiling = curves.low.max(axis=0), curves.high.min(axis=0)
    known = np.isfinite(curves.measured).all(axis=0)
    allowed = _one_stretch(curves, np.flatnonzero(known & (floor <= ceiling)))
    measured = curves.measured
    with np.errstate(invalid="ignore", divide="ignore"):
        weights = np.maximum(curves.high - measured, 1e-9) ** -2
        mean = (weights * measured).sum(axis=0) / weights.sum(axis=0)
        cost = (weights * (measured - mean) ** 2).sum(axis=0)
    best = int(allowed[cost[allowed].argmin()])
    last = int(np.flatnonzero(known)[-1])
    at_end = allowed[-1] == len(known) - 1
    breaking, unbounded = at_end and curves.ends_in_fracture, at_end and not curves.ends_in_fracture
    apart = (measured - measured[0])[:, allowed]
    low, high = curves.stress[np.clip(allowed[[0, -1]] + [-1, 1], 0, len(known) - 1)]
    if np.ptp(apart, axis=1).max() < _PARALLEL and len(allowed) > _BETWEEN_NODES:
        raise NoSolutionError(
            message(
                "crack-load-parallel",
                "the cracks cannot fix the load: their curves are parallel, or the same",
            )
        )
    if (best == last and not breaking) or best == 0:
        raise NoSolutionError(
            message(
                "crack-load-no-crossing",
                "the cracks cannot fix the load: their curves do not cross, but come within "
                "the tolerance from {low:.4g} to {high:.4g} MPa",
                low=low,
                high=high,
            )
        )
    place = float(best)
    if allowed[0] < best < allowed[-1]:
        before, here, after = cost[best - 1 : best + 2]
        place += (before - after) / (2 * (before - 2 * here + after) or np.inf)
    stress, cycles = curves.at(place, np.clip(mean, floor, ceiling))
    residuals = [np.log10(curves.at(place, curve)[1] / cycles) for curve in measured]

    flag(
        unbounded,
        message(
            "crack-load-unbounded",
            "the cracks cannot fix the load from above: within the tolerance, any range "
            "over {low:.4g} MPa fits",
            low=low,
        ),
    )
    flag(
        breaking,
        message(
            "crack-load-ends-in-fracture",
            "the interval ends where a crack would have broken: it may be about to",
        ),
    )
    flag(
        not unbounded and high > 2 * low,
        message(
            "crack-load-wide",
            "the interval spans over a factor of 2: measure more finely, or add a crack",
        ),
    )
    if len(measured) == 2:
        inside = [c.stress_range for c in curves.crossings() if low <= c.stress_range <= high]
        flag(
            len(inside) > 1,
            message(
                "crack-load-several-within",
                "several solutions within the interval: {stresses} MPa",
                stresses=_listed(verbatim("{stress:.4g}", stress=s) for s in inside),
            ),
        )
    curves.cracks.flag_yielding(stress)
    edges = slice(max(allowed[0] - 1, 0), allowed[-1] + 2)
    lives = np.exp([np.nanmin(floor[edges]), np.nanmax(ceiling[edges])]).tolist()
    misfit = round(float(np.sqrt(np.mean(np.square(residuals)))), 6)  # finer is interpolation
    return Load(
        stress,
        cycles,
        float(low),
        np.inf if unbounded else float(high),
        lives[0],
        lives[1],
        stress / 2,
        misfit,
    )


def _one_stretch(curves: Curves, allowed: IntArray) -> IntArray:
    if not len(allowed):
        raise NoSolutionError(
            message(
                "crack-load-none",
                "no common history: no load gives all these depths within the tolerance",
            )
        )
    stretches = np.split(allowed, np.flatnonzero(np.diff(allowed) > 1) + 1)
    if len(stretches) > 1:
        spans = (curves.stress[stretch[[0, -1]]] for stretch in stretches)
        listed = _listed(
            verbatim("{low:.4g}–{high:.4g}", low=low, high=high) for low, high in spans
        )
        raise NoSolutionError(
            message(
                "crack-load-several",
                "several solutions: {spans} MPa; another crack would decide",
                spans=listed,
            )
        )
    return allowed


def _listed(numbers: Iterable[str]) -> str:
    """A language with a decimal comma needs another mark between numbers."""
    return joined(numbers, message("crack-between-numbers", ", "))
