"""Fleets drawn at random, as a judge of scatter, sisters and credit. It imports no weldlife.

Every weld is of FAT 71, and has one stress range. Times are years on one clock.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from support.law import A, B, q_at_damage

FAT, THICKNESS, FIRST_DEPTH, CORRELATION = 71, 20, 0.1, 0.7
KNEE = FAT * (2e6 / 1e7) ** (1 / 3)
DAMAGE_AT_ONE_PER_CENT = ((A + B * (-np.log(0.99)) ** 0.25) / (1.2 * FAT)) ** 3
# X0, b, and the size that the method sees for each mm of depth
DETECTION = {"mpi": (0.45, 0.9, 1), "ut": (0.41, 0.642, 1), "visual": (83.03, 1.079, 5)}


@dataclass(frozen=True)
class Weld:
    """`count` welds with one history. Repaired ones have `ended`, and are only evidence."""

    node: str
    family: str
    stress: float
    cycles: float
    born: float
    count: int = 1
    clean: tuple[tuple[float, str], ...] = ()
    cracked: float | None = None
    ended: bool = False
    scatter: tuple[float, float] = (0, 0)

    @property
    def slope(self):
        return 3 if self.stress > KNEE else 5

    @property
    def damage_per_year(self):
        return self.cycles / 1e7 * (self.stress / KNEE) ** self.slope

    @property
    def spread(self):
        """The standard deviation of ln(damage)."""
        stress, cycles = np.log1p(np.square(self.scatter))
        return np.sqrt(self.slope**2 * stress + cycles)


def lives(weld, shared, random, correlation=CORRELATION):
    """One life in years for each value of the family's Z, under the entered load."""
    own = random.standard_normal(shared.shape)
    score = np.sqrt(correlation) * shared + np.sqrt(1 - correlation) * own
    strength = A + B * (-special.log_ndtr(-score)) ** 0.25
    return (strength / (1.2 * FAT)) ** 3 / weld.damage_per_year


def chance_of_passing(weld, life):
    """That a weld of this life is found clean at all its inspections."""
    best, through = np.ones(life.shape), np.ones(life.shape)
    for time, method in weld.clean:
        x0, b, size = DETECTION[method]
        share = np.minimum((time - weld.born) / life, 1)
        depth = (FIRST_DEPTH**-0.5 * (1 - share) + THICKNESS**-0.5 * share) ** -2
        missed = 1 / (1 + (size * depth / x0) ** b)
        best, through = np.minimum(best, missed), through * np.where(share == 1, missed, 1)
    return np.minimum(best, through)


def damage_factor(family):
    """What makes Q at least 0.01 at every crack."""
    damages = [w.damage_per_year * (w.cracked - w.born) for w in family if w.cracked is not None]
    return max([1, *(DAMAGE_AT_ONE_PER_CENT / d for d in damages if q_at_damage(d) < 0.01)])


def lives_among_sisters(weld, fleet, random, families=300_000, drawn=60_000, kept=3_000):
    """Draw families, keep those whose other welds did as logged, and draw this weld in them."""
    family = [other for other in fleet if other.family == weld.family]
    factor, shared = damage_factor(family), random.standard_normal(families)
    for other in sorted(family, key=lambda other: other.cracked is None):
        for _ in range(other.count - (other is weld)):
            if other.cracked is not None:
                shared = shared[lives(other, shared, random) / factor <= other.cracked - other.born]
            elif other.clean:
                age = max(other.clean)[0] - other.born
                shared = shared[lives(other, shared, random) / factor > age]
    with_sisters = np.sort(lives(weld, np.resize(shared, drawn), random))
    alone = np.sort(lives(weld, random.standard_normal(drawn), random))
    # The shorter life at each rank gives the greater Q at each age.
    step = drawn // kept
    return np.minimum(with_sisters, alone)[random.integers(step) :: step] / factor


def node_q(fleet, node, times, random):
    """One estimate of the node's Q at each time, by our rules."""
    errors = np.arange(-5, 5, 0.25) + random.uniform(0, 0.25)
    surviving = np.ones((len(times), len(errors)))
    for weld in fleet:
        if weld.node == node and not weld.ended:
            life = lives_among_sisters(weld, fleet, random) / np.exp(weld.spread * errors)[:, None]
            passed = chance_of_passing(weld, life)
            for n, time in enumerate(times):
                surviving[n] *= np.average(life > time - weld.born, 1, passed) ** weld.count
    return np.average(1 - surviving, 1, np.exp(-(errors**2) / 2))


def bayesian_node_q(fleet, node, times, random, fleets=200_000):
    """The same without our short cuts: every finding weighs the whole fleet, with its loads."""
    shared = {name: random.standard_normal(fleets) for name in sorted({w.family for w in fleet})}
    error = {name: random.standard_normal(fleets) for name in sorted({w.node for w in fleet})}
    weight, first_crack = np.ones(fleets), np.full(fleets, np.inf)
    for weld in fleet:
        for _ in range(weld.count):
            life = lives(weld, shared[weld.family], random) / np.exp(weld.spread * error[weld.node])
            weight *= chance_of_passing(weld, life)
            if weld.cracked is not None:
                weight *= life <= weld.cracked - weld.born
            if weld.node == node and not weld.ended:
                first_crack = np.minimum(first_crack, weld.born + life)
    return np.array([np.average(first_crack <= time, weights=weight) for time in times])


def with_error(estimate, *arguments, repeats=16):
    """The mean of independent estimates, and its standard error."""
    random = np.random.default_rng(5)
    estimates = np.array([estimate(*arguments, random) for _ in range(repeats)])
    return estimates.mean(axis=0), estimates.std(axis=0, ddof=1) / np.sqrt(repeats)
