"""Do sisters tell what our rule says? Each test series is a family, inspected at Q = 0.05.

Run: python benchmarks/sisters.py weld_calibration.csv

The papers are sorted by DOI. The first, third and so on choose the correlation; the others test it.
Each specimen's outcome is forecast from the others of its series. The best correlation gives the
outcomes the greatest mean log-probability.
"""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from calibration import RESAMPLES, Columns, Mask, per_cent, read, stated_q
from weldlife import iiw
from weldlife.numerics import FloatArray
from weldlife.service.sisters import q_sisters

STATED = 0.05
OURS = 0.7
CORRELATIONS = [n / 20 for n in range(20)]


@dataclass(frozen=True)
class Specimens:
    paper: np.ndarray
    cracked: Mask
    sisters: np.ndarray
    cracked_sisters: np.ndarray

    def forecast(self, correlation: float) -> FloatArray:
        pairs = zip(self.sisters.tolist(), self.cracked_sisters.tolist(), strict=True)
        return np.array([forecast(*pair, correlation) for pair in pairs])

    def score(self, correlation: float) -> FloatArray:
        q = self.forecast(correlation)
        return np.log(np.where(self.cracked, q, 1 - q))

    def best_correlation(self) -> float:
        return max(CORRELATIONS, key=lambda correlation: self.score(correlation).mean())

    def mean(self, values: np.ndarray, weights: np.ndarray) -> str:
        """A weighted mean in per cent, with the 95 % interval from resamples of whole papers."""
        sums, totals = (np.bincount(self.paper, each) for each in (values * weights, 1.0 * weights))
        papers = np.unique(self.paper)
        drawn = np.random.default_rng(1).choice(papers, (RESAMPLES, len(papers)))
        drawn = drawn[totals[drawn].sum(axis=1) > 0]
        low, high = np.quantile(sums[drawn].sum(axis=1) / totals[drawn].sum(axis=1), [0.025, 0.975])
        return f"{per_cent(sums.sum() / totals.sum())} ({per_cent(low)} to {per_cent(high)})"


@cache
def forecast(sisters: int, cracked: int, correlation: float) -> float:
    return float(q_sisters(STATED, [STATED] * sisters, np.arange(sisters) < cracked, correlation))


def halves(tests: Columns) -> tuple[Specimens, Specimens]:
    """Run-outs that were stopped before the stated Q are left out, as joints never inspected."""
    q = stated_q(tests, iiw.AS_WELDED_RATIO)
    cracked, known = tests["failed"] & (q <= STATED), tests["failed"] | (q > STATED)
    paper, series = (np.unique(tests[key], return_inverse=True)[1] for key in ("doi", "series"))
    sisters, cracks = (np.bincount(series, each)[series] - each for each in (known, cracked))
    columns = paper, cracked, sisters.astype(int), cracks.astype(int)
    first, second = (known & (sisters > 0) & (paper % 2 == half) for half in (0, 1))
    return Specimens(*(c[first] for c in columns)), Specimens(*(c[second] for c in columns))


def table(tested: Specimens, chosen: float) -> Iterator[list[str]]:
    """For each kind of evidence: specimens, papers, per cent cracked, and the two forecasts."""
    cracks = tested.cracked_sisters
    groups = {"none": cracks == 0, "1 or 2": (cracks > 0) & (cracks < 3), "3 or more": cracks >= 3}
    for name, group in groups.items():
        yield [
            f"all; {name} cracked",
            *(str(n) for n in (group.sum(), len(np.unique(tested.paper[group])))),
            tested.mean(tested.cracked, group),
            *(per_cent(tested.forecast(each)[group].mean()) for each in (chosen, OURS)),
        ]
    yield [
        "only one, which cracked",
        *(str(n) for n in (np.sum(cracks > 0), len(np.unique(tested.paper[cracks > 0])))),
        tested.mean(tested.cracked, cracks),
        *(per_cent(forecast(1, 1, each)) for each in (chosen, OURS)),
    ]


def main(source: Path) -> None:
    choosing, tested = halves(read(source))
    chosen = choosing.best_correlation()
    print(f"The first half chooses {chosen}. The second would choose {tested.best_correlation()}.")
    print(f"Sisters known | Specimens | Papers | Cracked, % | Forecast with {chosen} | with {OURS}")
    for cells in table(tested, chosen):
        print(" | ".join(cells))
    for correlation in (0, chosen, OURS):
        print(f"Mean log-probability with {correlation}: {tested.score(correlation).mean():.3f}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
