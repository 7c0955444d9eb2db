"""Crack growth beside py-fatigue. Run: python benchmarks/cracks.py

py-fatigue is under the GPL, so it is in no extra: `pip install py-fatigue` for this run alone.
"""

import io
import sys
from contextlib import redirect_stdout
from itertools import count

import numpy as np

from measuring import best, command, compare, header, row
from weldlife_udfs import WELD_CRACK_CYCLES, WELD_EQUIV_LOAD

LIVES = 10_000


def lives() -> float:
    """The median life of surface cracks that all differ."""
    random = np.random.default_rng(1)
    given = random.uniform([65, 1.5, 4], [80, 2.5, 6], (LIVES, 3)).T[:, :, None].tolist()
    return float(np.median(WELD_CRACK_CYCLES("surface", *given, 10, 20)))


def toe_lives() -> float:
    """The same for toe cracks in tension and bending, under the simple law in air."""
    random = np.random.default_rng(1)
    low, high = [35, 0.15, 0.75, 10, 20], [55, 1.0, 4, 30, 60]
    stress, depth, length, bending, attachment = (
        random.uniform(low, high, (LIVES, 5)).T[:, :, None].tolist()
    )
    found = WELD_CRACK_CYCLES(
        "toe", stress, depth, length, 12.5, 25, None, None, bending, attachment
    )
    return float(np.median(found))


def peer_life() -> float:
    import py_fatigue
    from py_fatigue.damage.crack_growth import get_crack_growth
    from py_fatigue.geometry import InfiniteSurface

    load = py_fatigue.CycleCount(
        count_cycle=np.array([1.25e6]), stress_range=np.array([59.0]), mean_stress=np.zeros(1)
    )
    law = py_fatigue.ParisCurve(slope=3, intercept=5.21e-13, threshold=63, critical=450)
    with redirect_stdout(io.StringIO()):
        return float(get_crack_growth(load, law, InfiniteSurface(initial_depth=2.0)).final_cycles)


def main() -> None:
    calls = count()

    def invert() -> None:
        # Another thickness each time, so that the cache of recent calls cannot answer.
        sizes = [1.5, 5, 3], [25, 10, 8], [3, 10, 5.3], 40 + 1e-9 * next(calls)
        assert isinstance(WELD_EQUIV_LOAD("surface", *sizes), list)

    peer = f"py-fatigue, one life of {peer_life():.3g} cycles"
    theirs = best(peer_life)
    header("Work", "weldlife", "Peer", "Its time", "Times faster")
    work = f"each of {LIVES:,} lives in one call, about {lives():.3g} cycles"
    compare(work, best(lives) / LIVES, peer, theirs)
    work = f"each of {LIVES:,} toe-crack lives in one call, about {toe_lives():.3g} cycles"
    compare(work, best(toe_lives) / LIVES, peer, theirs)
    compare("three-crack inversion with its interval", best(invert), peer, theirs)
    memory = command(sys.executable, __file__, "alone").megabytes
    row([f"peak memory of the {LIVES:,} lives", f"{memory:.0f} MB", "", "", ""])


if __name__ == "__main__":
    lives() if sys.argv[1:] else main()
