"""The functions and methods beside their peers. Run: python benchmarks/methods.py [NAME…]"""

import sys
import warnings
from pathlib import Path

import numpy as np
from scipy import optimize, stats

import weldlife_udfs as cells
from measuring import best, compare, header
from weldlife.numerics import FloatArray
from weldlife.service import counting

SERIES = Path(__file__).parents[2] / "shared" / "outside" / "fatigue" / "sn_pylife_test.csv"
RANDOM = np.random.default_rng(1)


def probability() -> None:
    ours = best(lambda: cells.WELD_QV_AB(70.0, 44.0, 88.0), calls=2000)
    theirs = best(lambda: stats.weibull_min.cdf(70.0, 4, 44.0, 88.0), calls=2000)
    compare("one WELD_QV_AB call", ours, "`scipy.stats.weibull_min.cdf`", theirs)
    columns = RANDOM.uniform([40, 50, 1e5], [120, 125, 2e6], (100_000, 3)).T
    ranges, rows = columns[:, :, None].tolist(), columns.T.tolist()
    ours = best(lambda: cells.WELD_QV(*ranges, 0.5))
    theirs = best(lambda: [cells.WELD_QV(*row, 0.5) for row in rows], repeats=1)
    compare("WELD_QV on a range of 100,000 rows", ours, "the rows one by one", theirs)


def censored() -> None:
    import pandas as pd
    from pylife.materialdata import woehler

    data = pd.read_csv(SERIES).astype(float)
    theirs = data.assign(fracture=data.runout == 0)[["load", "cycles", "fracture"]]

    def fit() -> None:
        # Another life each time, so that the cache of recent calls cannot answer.
        lives = data.cycles * (1 + 1e-9 * RANDOM.random())
        assert len(cells.WELD_SN_FIT(list(data.load), list(lives), list(data.runout))) > 5

    peer = best(lambda: woehler.MaxLikeFull(theirs).analyze(), repeats=3)
    compare(f"WELD_SN_FIT, {len(data)} specimens", best(fit, calls=3), "pyLife MaxLikeFull", peer)


def gatts() -> None:
    stress = np.repeat([160.0, 140, 120, 100], 3)

    def log_life(limit: float, inverse_c: float, log_k: float) -> FloatArray:
        return np.log10(np.maximum(1 / (stress - limit) - inverse_c / stress, 1e-30)) - log_k

    def multi_start(lives: FloatArray) -> float:
        fits = (
            optimize.least_squares(
                lambda p: log_life(*p) - lives,
                [share * 100, 1, -7.3],
                bounds=([0, -np.inf, -np.inf], [100 - 1e-6, np.inf, np.inf]),
                x_scale=[10, 1, 1],
            )
            for share in (0.1, 0.5, 0.8, 0.95)
        )
        return min(float(np.sqrt(np.mean(fit.fun**2))) for fit in fits)

    series = log_life(85, 1.57, -7.3) + RANDOM.normal(0, 0.1, (1000, 12))
    found: list[float] = []
    rival: list[float] = []
    listed = stress.tolist()
    fits = (cells.WELD_GATTS_FIT(listed, lives)[0][3] for lives in (10**series).tolist())
    ours = best(lambda: found.extend(fits), repeats=1)
    theirs = best(lambda: rival.extend(map(multi_start, series)), repeats=1)
    assert (np.array(found) < np.array(rival) + 1e-9).all(), "the peer found a lower minimum"
    assert np.isclose(found, rival, atol=1e-6, rtol=0).mean() > 0.99, "the peer stopped short"
    compare("1,000 Gatts fits of 12 specimens", ours, "`least_squares` from 4 starts", theirs)


def counters() -> None:
    import fatpack
    import rainflow
    import typhoon
    from pylife.stress import rainflow as pylife

    signal = RANDOM.normal(0, 30, 1_000_000)
    ours = best(lambda: counting.count(signal))
    work = "rainflow count of 1e6 samples"
    compare(work, ours, "fatpack", best(lambda: fatpack.find_rainflow_ranges(signal), repeats=3))
    theirs = best(lambda: pylife.FourPointDetector(pylife.LoopValueRecorder()).process(signal))
    compare(work, ours, "pyLife four-point", theirs)
    compare(work, ours, "typhoon-rainflow", best(lambda: typhoon.rainflow(signal.astype("f4"))))
    theirs = best(lambda: list(rainflow.extract_cycles(signal.tolist())), repeats=3)
    compare(work, ours, "`rainflow` alone", theirs)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    header("Work", "weldlife", "Peer", "Its time", "Times faster")
    for benchmark in (probability, censored, gatts, counters):
        if benchmark.__name__ in (sys.argv[1:] or [benchmark.__name__]):
            benchmark()
