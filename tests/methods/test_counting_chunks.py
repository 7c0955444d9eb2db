"""Counting in chunks, against the `rainflow` package on the whole history."""

from collections import Counter

import numpy as np
import pytest
import rainflow
from pytest import approx

from weldlife.service import counting


def history(random, size):
    """Whole numbers, so that ties and plateaus are common and sums are exact."""
    at = np.arange(size)
    kinds = (
        random.integers(-3, 4, size),
        random.integers(-900, 900, size),
        np.cumsum(random.integers(-5, 6, size)),
        np.round((-1.0) ** at * 700 * np.sin(at / random.uniform(20, 900))),
        at % 2 * 37,
    )
    return np.concatenate([[0, 9, -4], kinds[random.integers(len(kinds))]]).astype(float)


def added_up(cycles):
    total = Counter()
    for size, mean, count, *_ in cycles:
        total[size, mean] += count
    return total


def rows(*parts):
    return [row for p in parts for row in zip(p.ranges, p.means, p.counts, strict=True)]


@pytest.mark.parametrize("recurring", [False, True])
@pytest.mark.parametrize("chunk", [50, 4096])
def test_chunked_and_whole_counts_agree_exactly(recurring, chunk, monkeypatch):
    monkeypatch.setattr(counting, "_CHUNK", chunk)
    random = np.random.default_rng(16)
    for _ in range(100):
        samples = history(random, int(10 ** random.uniform(0, 4)))
        top = samples.argmax()
        whole = np.concatenate([samples[top:], samples[: top + 1]]) if recurring else samples
        expected = added_up(rainflow.extract_cycles(whole.tolist()))
        counter = counting.Counter()
        cuts = np.sort(random.integers(0, len(samples), random.integers(12)))
        parts = [counter.add(piece) for piece in np.split(samples, cuts)]
        assert added_up(rows(*parts, counter.finish(recurring))) == expected
        assert added_up(rows(counting.count(samples, recurring))) == expected


def test_a_long_tally_keeps_the_count_and_the_damage():
    ranges = np.random.default_rng(2).rayleigh(20, 330_000)
    tally = counting.Tally()
    for part in np.split(ranges, 3):
        tally.add(counting.Cycles(part, part, np.ones(len(part))))
    kept = tally.cycles()
    assert len(kept.ranges) < 40_000 and kept.counts.sum() == len(ranges)
    assert kept.counts @ kept.ranges**5 == approx(np.sum(ranges**5), rel=1e-12)
    assert kept.counts @ kept.ranges**3 == approx(np.sum(ranges**3), rel=1e-7)
