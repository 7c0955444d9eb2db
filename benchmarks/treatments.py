"""Our default factors for weld treatments, beside the gains in public tests.

Run: python benchmarks/treatments.py treated_pairs.csv

A pair is a treated and an untreated series of one paper, and its gain is the ratio of their
strengths. The treatments and the pairs are model-labelled.
"""

import csv
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from weldlife.service.treatment import default_factor

TITLES = (
    *("Treatment", "Pairs", "Papers", "Our factor", "Median gain", "Tenth percentile"),
    *("Gained less than our factor, %", "The same at 10⁶ cycles, %"),
)
KEYWORDS = {"toe ground": "ground", "other ground": "ground"}


def table(source: Path) -> Iterator[list[str]]:
    with source.open(encoding="utf-8", newline="") as file:
        pairs = list(csv.DictReader(file))
    label, paper = (np.array([pair[key] for pair in pairs]) for key in ("treatment", "doi"))
    ratio, gain, earlier_gain = (
        np.array([float(pair[key] or "nan") for pair in pairs])
        for key in ("R", "strength_ratio_at_2e6", "strength_ratio_at_1e6_free_slopes")
    )
    factor = default_factor([KEYWORDS.get(each, each) for each in label.tolist()], ratio)
    hfmi = label == "hfmi"
    groups = {
        "`ground`, at the toe": label == "toe ground",
        "`ground`, other": label == "other ground",
        "`tig`": label == "tig",
        "`peened`": label == "peened",
        "`hfmi`, all": hfmi,
        "`hfmi`, R < 0": hfmi & (ratio < 0),
        "`hfmi`, 0 ≤ R ≤ 0.15": hfmi & (ratio >= 0) & (ratio <= 0.15),
        "`hfmi`, R > 0.15": hfmi & (ratio > 0.15),
        "`hfmi`, R not stated": hfmi & np.isnan(ratio),
    }
    for name, own in groups.items():
        known = [(each, own & ~np.isnan(each)) for each in (gain, earlier_gain)]
        yield [
            name,
            *(str(count) for count in (own.sum(), len(np.unique(paper[own])))),
            " or ".join(f"{each:g}" for each in np.unique(factor[own])),
            *(f"{each:.2f}" for each in np.quantile(gain[own], [0.5, 0.1])),
            *(f"{100 * np.mean(each[where] < factor[where]):.0f}" for each, where in known),
        ]


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for cells in (TITLES, ["---"] * len(TITLES), *table(Path(sys.argv[1]))):
        print(f"| {' | '.join(cells)} |")
