"""Measured cracks: speed beside a Joints table, and the forecasts of Virkler's panels.

Run: python benchmarks/measured.py [virkler.csv]

The file has the columns panel, kilocycles and half_length_mm. Without it only speed is measured.
"""

import csv
import io
import sys
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import groupby
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import openpyxl

from measuring import header, row, shown
from weldlife.service.dates import DAYS_IN_YEAR
from weldlife_workbooks.runs.recalculation import recalculate
from workbooks import make, recalc

CRACKS, JOINTS, TARGET = 1000, 100_000, 3
KINDS = ("toe", "surface", "edge", "through", "embedded")
STEEL = {"Max stress": 160, "Toughness": 110, "Yield strength": 355, "Ultimate strength": 510}
READINGS = (2, 3, 4, 6)
DAYS_PER_KILOCYCLE = 10

Row = dict[str, Any]


def measurements() -> Iterator[Row]:
    """Cracks that all differ, with two or three dates. Each third is checked for fracture."""
    random = np.random.default_rng(1)
    for number, (a, b, c) in enumerate(random.random((CRACKS, 3)).tolist()):
        kind = KINDS[number % len(KINDS)]
        once = {"Kind": kind, "Thickness": 20 + int(20 * c), "Plate width": 600}
        if kind == "toe":
            once |= {"Attachment length": 30, "Bending share": 0.3}
        if number % 3 == 0:
            once |= STEEL
        for year in range(2 + number % 2):
            depth = round(1.5 + 1.5 * a + year * (0.3 + 0.6 * b), 2)
            yield once | {
                "Crack": f"C{number}",
                "Date": date(2022 + year, 3, 17) + timedelta(number % 200),
                "Depth": None if kind == "through" else depth,
                "Length": None
                if kind == "edge"
                else round(depth * (12 if kind == "through" else 5), 1),
            }


def workbook(rows: list[Row]) -> bytes:
    headers = list(dict.fromkeys(key for each in rows for key in each))
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Measurements")
    sheet.append(headers)
    for each in rows:
        sheet.append([each.get(key) for key in headers])
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def growth_results(data: bytes) -> list[Row]:
    output = recalculate("cracks.xlsx", data).output
    headers, *rows = openpyxl.load_workbook(io.BytesIO(output or b""))["Growth results"].values
    return [dict(zip(headers, each, strict=True)) for each in rows]


def speed(scratch: Path) -> None:
    data, folder = workbook(list(measurements())), scratch / "cracks"
    computed = sum(each["Safe years"] is not None for each in growth_results(data))
    if computed != CRACKS:
        sys.exit(f"only {computed} of {CRACKS} cracks were computed")
    folder.mkdir()
    (folder / "cracks.xlsx").write_bytes(data)
    cracks, joints = recalc(folder), recalc(make(scratch / "joints", 1, JOINTS))
    header("Work", "weldlife", "Ratio")
    ratio = f"{cracks.seconds / joints.seconds:.2f} times the joints (target: at most {TARGET})"
    for work, cost, remark in (
        (f"{JOINTS:,} rows of joints", joints, ""),
        (f"{CRACKS:,} measured cracks", cracks, ratio),
    ):
        row([work, f"{shown(cost.seconds)}, {cost.megabytes:.0f} MB", remark])


def panels(path: Path) -> dict[str, list[tuple[float, float]]]:
    """The days and the length of each reading. Every panel starts with a half-length of 9 mm."""
    with path.open(encoding="utf-8", newline="") as file:
        return {
            f"p{panel}": [(0, 18)]
            + [
                (DAYS_PER_KILOCYCLE * float(each["kilocycles"]), 2 * float(each["half_length_mm"]))
                for each in readings
            ]
            for panel, readings in groupby(csv.DictReader(file), lambda each: each["panel"])
        }


def accuracy(path: Path) -> None:
    """Forecast each panel from its first readings. Its true life ends at its last reading."""
    tested = panels(path)
    header("Readings", "Panels", "Median forecast/true", "Least", "Greatest", "Greatest Safe/true")
    for count in READINGS:
        rows = [
            {"Crack": name, "Date": date(2001, 2, 3) + timedelta(days), "Length": length}
            | {"Thickness": 2.54, "Plate width": 152.4, "Limit length": points[-1][1]}
            for name, points in tested.items()
            for days, length in points[:count]
        ]
        lives = {
            name: (points[-1][0] - points[count - 1][0]) / DAYS_IN_YEAR
            for name, points in tested.items()
        }
        found = growth_results(workbook(rows))
        forecasts = [each["Remaining years"] / lives[each["Crack"]] for each in found]
        safe = max(each["Safe years"] / lives[each["Crack"]] for each in found)
        ratios = median(forecasts), min(forecasts), max(forecasts), safe
        row([str(count), str(len(found)), *(f"{ratio:.2f}" for ratio in ratios)])


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        speed(Path(temporary))
    if sys.argv[1:]:
        accuracy(Path(sys.argv[1]))
