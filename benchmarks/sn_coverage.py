"""How often a 95 %/95 % design stress is safe when the fatigue limit varies by specimen.

Run: python benchmarks/sn_coverage.py [SERIES]. The model is in tests/support/random_limit.py.
"""

import sys
from collections import defaultdict
from pathlib import Path

import numpy as np

from measuring import header, row
from weldlife import iiw
from weldlife.sn import censored, curves, fat_class
from weldlife.validity import Findings, NoSolutionError

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support import random_limit

SIZES = (8, 12, 20)


def stresses(specimens: int, repeats: int) -> dict[str, list[list[float]]]:
    """For each curve, the design stresses of each series that it could be fitted to."""
    random = np.random.default_rng(specimens)
    found = defaultdict(list)
    for _ in range(repeats):
        with Findings(strict=True):
            series = random_limit.series(random, specimens)
            for curve in curves.NAMES:
                try:
                    fit = censored.fit(series, curve)
                except NoSolutionError:
                    continue
                found[curve].append([fit.strength(life, 0.95) for life in random_limit.LIVES])
            supported = fat_class.supported_class(series)
        found["FAT, free slope"].append([supported.free_slope])
        found["FAT, slope 3"].append([supported.slope_3])
        found["FAT class"].append([supported.standard])
    return found


def summary(found: list[float], cycles: float) -> str:
    """A series that gives no stress is left out, and is not counted as safe."""
    ratio = np.array(found) / random_limit.true_stress(cycles)
    ratio = ratio[~np.isnan(ratio)]
    return f"{np.mean(ratio <= 1):.1%} of {len(ratio)}, {np.median(ratio):.2f}"


def main(repeats: int) -> None:
    print("Each cell: the share of series at or below the true stress, and the median ratio to it.")
    header("Result", "n", *(f"{life:.0e} cycles" for life in random_limit.LIVES))
    for specimens in SIZES:
        for name, found in stresses(specimens, repeats).items():
            lives = random_limit.LIVES if name in curves.NAMES else [iiw.REFERENCE_CYCLES]
            columns = dict(zip(lives, np.transpose(found).tolist(), strict=True))
            cells = [
                summary(columns[life], life) if life in columns else ""
                for life in random_limit.LIVES
            ]
            row([name, str(specimens), *cells])


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 400)
