"""Plain searches on the printed formulas, as judges of the fits."""

import numpy as np
from scipy import optimize, special

# Each form is proportional to first − second·b, for a free b.
_FORMS = {
    "Gatts": lambda stress, limit: (1 / (stress - limit), 1 / stress),
    "exponential": lambda stress, limit: (1 / np.log(stress / limit), np.ones(len(stress))),
    "hyperbolic": lambda stress, limit: (1 / (stress - limit), stress / (stress - limit)),
}


def least_scatter(name, stress, cycles):
    """The least S_lgN on a dense grid of σR and b."""
    stress, lg_life = np.array(stress), np.log10(cycles)
    best = np.inf
    for limit in stress.min() * np.linspace(0.002, 0.9995, 400):
        first, second = _FORMS[name](stress, limit)
        # Life is positive at every stress while b stays below this ceiling.
        b = (first / second).min() * (1 - np.geomspace(1e-6, 1e4, 400)[:, None])
        best = min(best, (lg_life - np.log10(first - second * b)).std(axis=1).min())
    return best


def greatest_gatts_likelihood(stress, cycles, runouts):
    """The log-likelihood of lg N, by Nelder and Mead's simplex at each of many σR."""
    stress, lg_life, stopped = np.array(stress), np.log10(cycles), np.array(runouts) == 1

    def negative(point, limit):
        above = stress > limit
        first, second = _FORMS["Gatts"](stress[above], limit)
        b = (first / second).min() * (1 - np.exp(np.clip(point[0], -12, 12)))
        z = (lg_life[above] - np.log10(first - second * b) - point[1]) / np.exp(point[2])
        failure = -(z**2) / 2 - point[2] - np.log(2 * np.pi) / 2
        return -np.where(stopped[above], special.log_ndtr(-z), failure).sum()

    limits = stress[~stopped].min() * np.array(
        [0.1, 0.3, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.94, 0.97, 0.99]
    )
    return -min(
        optimize.minimize(negative, [0, 8, -1], (limit,), "Nelder-Mead").fun for limit in limits
    )
