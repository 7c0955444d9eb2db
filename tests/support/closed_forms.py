"""The law of failure and the effect of sisters, written apart from the engine."""

import numpy as np
from scipy import stats


def law(damage):
    """FAT 71, from the paper's A = 46.04 and B = 82.29, and Q = 0.05 at Miner's sum 1."""
    at_class = 46.04 / 82.29 + (-np.log(0.95)) ** 0.25
    return -np.expm1(-(np.maximum(at_class * np.cbrt(damage) - 46.04 / 82.29, 0) ** 4))


def with_sisters(q, cracked=(), clean=()):
    z = np.linspace(-9, 9, 3601)

    def given_z(p):
        return stats.norm.cdf((stats.norm.ppf(p) - 0.7**0.5 * z) / 0.3**0.5)

    factors = [stats.norm.pdf(z), *map(given_z, cracked), *(1 - given_z(p) for p in clean)]
    return max(q, np.average(given_z(q), weights=np.prod(factors, axis=0)))
