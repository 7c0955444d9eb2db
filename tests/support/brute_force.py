"""Plain searches on the printed formulas, as judges of the fits."""

import numpy as np


def gatts_scatter(stress, cycles):
    """The least S_lgN on a dense grid of σR and 1/(1 − C)."""
    stress, lg_life = np.array(stress), np.log10(cycles)
    best = np.inf
    for limit in stress.min() * np.linspace(0.002, 0.9995, 400):
        # Life is positive at every stress while 1/(1 − C) stays below this ceiling.
        ceiling = stress.max() / (stress.max() - limit)
        inverse = ceiling - np.geomspace(1e-6, 1e4, 400)[:, None]
        residual = lg_life - np.log10(1 / (stress - limit) - inverse / stress)
        best = min(best, residual.std(axis=1).min())
    return best
