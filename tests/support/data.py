"""The papers' tables, and what a test needs from outside the project."""

import csv
import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def read_csv(path):
    def typed(text):
        try:
            return float(text)
        except ValueError:
            return text

    with path.open(encoding="utf-8", newline="") as file:
        return [{key: typed(text) for key, text in row.items()} for row in csv.DictReader(file)]


def reference(name):
    return read_csv(ROOT / "tests" / "reference" / f"{name}.csv")


def need(present, what):
    """Skip on a user's machine; in CI, a missing prerequisite is a failure."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")


def outside(name):
    path = ROOT.parent / "shared" / "outside" / name
    need(path.exists(), f"the public data in ../shared/outside/{name}")
    return path


def public_series():
    """Stress, cycles and run-out marks of the 14 public series, by their number."""
    series = {}
    for row in read_csv(outside("fatigue/weld_sn_selected.csv")):
        specimen = (row["stress_range_mpa"], row["cycles"], row["runout"])
        series.setdefault(int(row["dataset_id"]), []).append(specimen)
    return {number: tuple(map(list, zip(*rows, strict=True))) for number, rows in series.items()}


def paper_levels(name):
    """Stress, mean life and count of a series in the Gatts paper's table 1, and its S within."""
    rows = [row for row in reference("p4_table1_levels") if row["series"] == name]
    columns = ([row[key] for row in rows] for key in ("stress", "mean_cycles", "specimens"))
    return *columns, {"welded": 0.0801127, "30KhGSA": 0.2463735}[name]
