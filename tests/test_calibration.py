"""The estimators behind docs/validation.md."""

import importlib

import numpy as np
import pytest
from scipy import stats

from support.data import ROOT, outside


@pytest.fixture
def calibration(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    return importlib.import_module("calibration")


def test_the_share_failed_agrees_with_scipy_on_ties_and_run_outs(calibration):
    random = np.random.default_rng(3)
    q, failed = random.random(300).round(2), random.random(300) < 0.7
    stated = [-0.1, 0, 0.05, 0.205, 0.5, 0.93]
    peer = stats.ecdf(stats.CensoredData.right_censored(q, ~failed)).cdf.evaluate(stated)
    assert calibration.failed_by(stated, q, failed) == pytest.approx(peer)


def test_the_interval_counts_papers_and_not_specimens(calibration):
    """Of 40 papers of 25 specimens, 12 fail early as a whole. A resample is then binomial."""
    paper = np.repeat(np.arange(40), 25)
    q = np.where(paper < 12, 0.02, 0.6)
    seen = calibration.observe([0.05], q, np.full(1000, True), paper)
    assert seen.share == pytest.approx([0.3])
    exact = np.array(stats.binom.interval(0.95, 40, 0.3)) / 40
    assert [*seen.low, *seen.high] == pytest.approx(exact, abs=1.01 / 40)


def test_like_joints_are_counted_in_pairs_without_early_run_outs(calibration):
    """Series a has 2 ordered pairs of early failures among 2·2, and series b has 0 among 1·3."""
    q = np.array([0.01, 0.02, 0.3, 0.03, 0.04, 0.2, 0.4, 0.7])
    failed = np.array([True, True, True, False, True, True, False, True])
    series = np.array(list("aaaabbbb"))
    assert calibration.like_joint_failed(0.05, q, failed, series) == pytest.approx(2 / 7)


def test_the_check_of_sisters_gives_the_published_figures(calibration):
    sisters = importlib.import_module("sisters")
    choosing, tested = sisters.halves(calibration.read(outside("fatigue/weld_calibration.csv")))
    assert set(choosing.paper).isdisjoint(tested.paper)
    chosen, text = choosing.best_correlation(), (ROOT / "docs" / "validation.md").read_text("utf-8")
    scores = (tested.score(each).mean() for each in (0, chosen, sisters.OURS))
    published = [
        f"chose ρ = {chosen}.",
        f"would have chosen {tested.best_correlation()}.",
        "−{:.3f} without sisters, −{:.3f} with the chosen ρ, and −{:.3f}".format(*map(abs, scores)),
        *(f"| {' | '.join(cells)} |" for cells in sisters.table(tested, chosen)),
    ]
    assert [each for each in published if each not in text] == []
