"""Is Q true? The stated probability against the share of test specimens that had failed by it.

Run: python benchmarks/calibration.py weld_calibration.csv [docs/calibration.svg]

The file has one row for each specimen, with the columns series, doi, joint, fat, thickness_mm, R,
range_mpa, cycles and runout. Each specimen gets the Q that WELD_QV states at the end of its test.
If the law is true, 5 % of specimens fail at a Q of 0.05 or less, and so for every other Q.
"""

import csv
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

import calibration_plot
from measuring import header, row
from weldlife import iiw
from weldlife.numerics import FloatArray
from weldlife.probability import failure_probability
from weldlife.validity import Findings

STATED = (0.001, 0.01, 0.05, 0.2, 0.5)
RESAMPLES = 2000
JOINTS = {
    "butt": "butt welds",
    "transverse": "transverse attachments",
    "cruciform": "load-carrying cruciforms",
    "longitudinal": "longitudinal attachments",
}

Mask = NDArray[np.bool_]
Columns = dict[str, np.ndarray]


@dataclass(frozen=True)
class Observed:
    """The share of a group's specimens that failed by each stated Q, with its 95 % interval."""

    specimens: int
    papers: int
    share: FloatArray
    low: FloatArray
    high: FloatArray


def read(path: Path) -> Columns:
    """A blank thickness is taken as a thin plate, which has no thickness correction."""
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    for each in rows:
        each["thickness_mm"] = each["thickness_mm"] or iiw.REFERENCE_THICKNESS
    texts = {key: np.array([each[key] for each in rows]) for key in ("series", "doi", "joint")}
    numbers = {
        key: np.array([float(each[key]) for each in rows])
        for key in ("fat", "thickness_mm", "R", "range_mpa", "cycles", "runout")
    }
    return texts | numbers | {"failed": numbers["runout"] == 0}


def stated_q(tests: Columns, stress_ratio: ArrayLike) -> FloatArray:
    """Q at the end of each test. A life below the law's range gets Q at the start of that range."""
    cycles = np.maximum(tests["cycles"], iiw.FEWEST_CYCLES)
    with Findings():  # many of the tests lie beyond the paper's data, which is the point
        return failure_probability(
            tests["range_mpa"], tests["fat"], cycles, stress_ratio, tests["thickness_mm"]
        )


def failed_by(stated: ArrayLike, q: FloatArray, failed: Mask) -> FloatArray:
    """Kaplan-Meier estimate of the share that fails by each stated Q: 1 − Π(1 − failures/at risk).

    A run-out is at risk up to and including the Q at which its test was stopped.
    """
    steps, failures = np.unique(q[failed], return_counts=True)
    at_risk = len(q) - np.searchsorted(np.sort(q), steps, side="left")
    surviving = np.concatenate([[1.0], np.cumprod(1 - failures / at_risk)])
    return 1 - surviving[np.searchsorted(steps, stated, side="right")]


def observe(stated: ArrayLike, q: FloatArray, failed: Mask, paper: np.ndarray) -> Observed:
    """The interval resamples whole papers, because the specimens of one paper are alike."""
    papers = [np.flatnonzero(paper == name) for name in np.unique(paper)]
    random = np.random.default_rng(1)
    shares = []
    for drawn in random.integers(len(papers), size=(RESAMPLES, len(papers))):
        specimens = np.concatenate([papers[number] for number in drawn])
        shares.append(failed_by(stated, q[specimens], failed[specimens]))
    low, high = np.quantile(shares, [0.025, 0.975], axis=0)
    return Observed(len(q), len(papers), failed_by(stated, q, failed), low, high)


def like_joint_failed(stated: float, q: FloatArray, failed: Mask, series: np.ndarray) -> float:
    """Given that one specimen failed by the stated Q, the chance that another of its series did.

    Counted over pairs. Run-outs that were stopped before the stated Q are left out.
    """
    early = failed & (q <= stated)
    known = failed | (q > stated)
    both = pairs = 0
    for name in np.unique(series):
        failures, specimens = early[series == name].sum(), known[series == name].sum()
        both += failures * (failures - 1)
        pairs += failures * (specimens - 1)
    return both / pairs


def panels(tests: Columns) -> Iterator[tuple[str, dict[str, Observed]]]:
    as_welded, own = stated_q(tests, iiw.AS_WELDED_RATIO), stated_q(tests, tests["R"])
    ratio, everything = tests["R"], np.full(len(own), True)
    by_joint = {name: tests["joint"] == key for key, name in JOINTS.items()}
    by_ratio = {
        "R < 0": ratio < 0,
        "0 ≤ R ≤ 0.1": (ratio >= 0) & (ratio <= 0.1),
        "R > 0.1": ratio > 0.1,
    }

    def of(q: FloatArray, chosen: Mask) -> Observed:
        return observe(STATED, q[chosen], tests["failed"][chosen], tests["doi"][chosen])

    yield (
        "All specimens",
        {"R = 0.5 entered": of(as_welded, everything), "own R entered": of(own, everything)},
    )
    for title, q, groups in (
        ("By joint type, R = 0.5 entered", as_welded, by_joint),
        ("By the test's R, R = 0.5 entered", as_welded, by_ratio),
        ("By the test's R, own R entered", own, by_ratio),
    ):
        yield title, {name: of(q, chosen) for name, chosen in groups.items()}


def per_cent(share: float) -> str:
    return f"{100 * share:.0f}" if share >= 0.0995 else f"{100 * share:.2g}"


def print_table(found: dict[str, dict[str, Observed]]) -> None:
    header("Group", "Specimens", "Papers", *(f"Q = {per_cent(q)} %" for q in STATED))
    for title, groups in found.items():
        row([f"**{title}**", *[""] * (2 + len(STATED))])
        for name, seen in groups.items():
            cells = [
                f"{per_cent(share)} ({per_cent(low)} to {per_cent(high)})" if share else "0"
                for share, low, high in zip(seen.share, seen.low, seen.high, strict=True)
            ]
            row([name, str(seen.specimens), str(seen.papers), *cells])


def print_remarks(tests: Columns) -> None:
    q, failed = stated_q(tests, iiw.AS_WELDED_RATIO), tests["failed"]
    short = tests["cycles"] < iiw.FEWEST_CYCLES
    without_short = failed_by(STATED, q[~short], failed[~short])
    alike = like_joint_failed(0.05, q, failed, tests["series"])
    print("\nWith R = 0.5 entered:")
    print(f"- without the {short.sum()} lives under 10 000 cycles:", *map(per_cent, without_short))
    print(f"- failures at a stated Q of 0: {np.sum(failed & (q == 0))}")
    print(f"- if one specimen failed by Q = 5 %, so did another of its series: {per_cent(alike)} %")


def main(source: Path, plot: Path | None = None) -> None:
    tests = read(source)
    found = dict(panels(tests))
    print("Per cent of specimens that failed by the stated Q, with 95 % intervals.")
    print_table(found)
    print_remarks(tests)
    if plot:
        plot.write_text(calibration_plot.svg(STATED, found), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*map(Path, sys.argv[1:]))
