"""Signs that the lives of a test series are not what they seem. The thresholds are ours."""

import numpy as np

from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray
from weldlife.validity import doubt

__all__ = ["SHORTEST_USUAL_MEDIAN", "USUAL_STOPS", "doubt_short_lives", "doubt_unmarked_runouts"]

USUAL_STOPS = (2e6, 5e6, 1e7, 2e7, 5e7, 1e8)
"""Numbers of cycles at which laboratories stop a test."""
SHORTEST_USUAL_MEDIAN = 5000
_EARLIEST_STOP = 1e6
_ROUND_STEP = 5e5


def doubt_short_lives(lives: FloatArray) -> None:
    """Lives kept in thousands or millions of cycles are far below those of real tests.

    Args:
        lives: life of each specimen that is not marked as a run-out, cycles.
    """
    median = float(np.median(lives))
    doubt(
        median < SHORTEST_USUAL_MEDIAN,
        "cycles",
        message(
            "series-short-lives",
            "half of the lives are {median:g} cycles or less, which is very short for fatigue "
            "tests: if they are in thousands or millions, give them in cycles",
            median=median,
        ),
    )


def doubt_unmarked_runouts(lives: FloatArray, counts: FloatArray) -> None:
    """Doubt round lives: a specimen breaks at any number of cycles, but a test stops at a round
    one.

    Args:
        lives: life of each specimen that is not marked as a run-out, cycles.
        counts: number of specimens in each of those rows.
    """
    longest = float(lives.max())
    round_stop = longest >= _EARLIEST_STOP and longest % _ROUND_STEP == 0
    for life in sorted({longest, *USUAL_STOPS}):
        same = lives == life
        specimens, others = counts[same].sum(), lives[~same]
        stands_out = life in USUAL_STOPS and 2 * _one_digit(others).sum() < len(others)
        if specimens > 1:
            doubt(
                stands_out or (life == longest and round_stop),
                "cycles",
                message(
                    "series-same-lives",
                    "{specimens:.0f} specimens have a life of exactly {life:.0f} cycles and count "
                    "as failures: if their tests were stopped, mark them as run-outs",
                    specimens=specimens,
                    life=life,
                ),
            )
        else:
            doubt(
                stands_out and life == longest,
                "cycles",
                message(
                    "series-round-life",
                    "the longest life is exactly {life:.0f} cycles and counts as a failure: if "
                    "that test was stopped, mark it as a run-out",
                    life=life,
                ),
            )


def _one_digit(lives: FloatArray) -> BoolArray:
    """Whether each life is rounded to one significant digit, as 300 000 is."""
    return lives % 10 ** np.floor(np.log10(lives)) == 0
