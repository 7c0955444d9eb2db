"""Joints with an inspection log, beside the same without it.

Run: python benchmarks/inspections.py
"""

import sys
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import openpyxl

from measuring import header, row, shown
from workbook_peers import JOINTS_PER_NODE
from workbooks import recalc

JOINTS, EACH, TARGET = 10_000, 3, 3
HEADERS = "Node,Joint,FAT,Count,Stress range,Cycles per year,In service since,Thickness"
METHODS = ("mpi", "ut", "visual")
AS_OF = "2025-06-14"


def make(folder: Path, inspections: int) -> Path:
    """Joints that all differ, each inspected on days of its own, years apart."""
    book = openpyxl.Workbook(write_only=True)
    joints, log = book.create_sheet("Joints"), []
    joints.append(HEADERS.split(","))
    for i, (a, b, c) in enumerate(np.random.default_rng(1).random((JOINTS, 3)).tolist()):
        node = i // JOINTS_PER_NODE
        names, since = [f"Node {node}", f"Joint {i}"], date(1998, 5, 18) + timedelta(node % 2000)
        load = [round(25 + 25 * a, 1), round(2e4 + 8e4 * b, -2), since, 8 + int(30 * c)]
        joints.append([*names, (56, 63, 71, 80, 90)[i % 5], 1 + i % 4, *load])
        for n in range(inspections):
            day = date(2012 + 5 * n, 3, 17) + timedelta(i % 300)
            log.append([*names, day, METHODS[(i + n) % len(METHODS)], "clean"])
    if log:
        sheet = book.create_sheet("Log")
        for each in (["Node", "Joint", "Date", "Method", "Result"], *log):
            sheet.append(each)
    folder.mkdir()
    book.save(folder / "fleet.xlsx")
    return folder


def credited(result: Path) -> int:
    book = openpyxl.load_workbook(result, read_only=True)
    headers, *rows = book["Inspections results"].values
    book.close()
    return sum(each[headers.index("Credit")] is True for each in rows)


def main(scratch: Path) -> None:
    plain = recalc(make(scratch / "plain", 0), "--as-of", AS_OF)
    logged = recalc(make(scratch / "logged", EACH), "--as-of", AS_OF)
    count = credited(scratch / "logged results" / "fleet.xlsx")
    if count != JOINTS * EACH:
        sys.exit(f"only {count} of {JOINTS * EACH} inspections earned credit")
    header("Work", "weldlife", "Ratio")
    ratio = f"{logged.seconds / plain.seconds:.2f} times (target: at most {TARGET})"
    for work, cost, remark in (
        (f"{JOINTS:,} joints with a yearly load", plain, ""),
        (f"the same, with {EACH} inspections each", logged, ratio),
    ):
        row([work, f"{shown(cost.seconds)}, {cost.megabytes:.0f} MB", remark])


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        main(Path(temporary))
