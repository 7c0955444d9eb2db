"""The check of weld treatments in docs/validation.md."""

import importlib

import pytest

from support.data import ROOT, outside, read_csv


@pytest.fixture
def treatments(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    return importlib.import_module("treatments")


def test_the_manual_has_the_figures_of_the_public_pairs(treatments):
    source = outside("fatigue/treated_pairs.csv")
    rows, pairs = list(treatments.table(source)), read_csv(source)
    unfitted = sum(pair["strength_ratio_at_1e6_free_slopes"] == "" for pair in pairs)
    published = [f"| {' | '.join(cells)} |" for cells in (treatments.TITLES, *rows)]
    text = (ROOT / "docs" / "validation.md").read_text("utf-8")
    assert [each for each in (*published, f"the {unfitted} pairs") if each not in text] == []
    assert sum(int(row[1]) for row in rows if row[0] != "`hfmi`, all") == len(pairs)
