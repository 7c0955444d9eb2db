"""Test series whose fatigue limit varies by specimen, and their true 5 % stresses.

Life has slope 3 through 100 MPa at 2·10⁶ cycles, with sd lg N 0.2. A specimen never breaks at or
below its own limit, which is log-normal with median 90 MPa and sd ln 0.12.
"""

import numpy as np
from scipy import optimize, stats

from weldlife.sn.series import Series

LEVELS = (200.0, 150.0, 110.0, 88.0)
STOP = 5e6
LIVES = (1e5, 5e5, 2e6, 1e7)
_SCATTER, _LIMIT, _LIMIT_SCATTER = 0.2, 90.0, 0.12


def _median_life(stress):
    return 2e6 * (100 / stress) ** 3


def lives(random, stress):
    finite = _median_life(stress) * 10 ** random.normal(0, _SCATTER, len(stress))
    limit = _LIMIT * np.exp(random.normal(0, _LIMIT_SCATTER, len(stress)))
    return np.where(stress > limit, finite, np.inf)


def series(random, specimens):
    stress = np.repeat(LEVELS, specimens // len(LEVELS))
    cycles = lives(random, stress)
    return Series.of(stress, np.minimum(cycles, STOP), runouts=cycles > STOP)


def true_stress(cycles):
    """The stress at which P(limit < stress)·P(life < cycles) is 5 %."""

    def excess(stress):
        above_limit = stats.norm.cdf(np.log(stress / _LIMIT) / _LIMIT_SCATTER)
        short_life = stats.norm.cdf(np.log10(cycles / _median_life(stress)) / _SCATTER)
        return above_limit * short_life - 0.05

    return optimize.brentq(excess, 10, 1000)
