"""Workbooks as owners keep them: with yearly loads, an inspection log and measured cracks.

Run: python benchmarks/structures.py [yearly growth evidence family fleet] [--release FOLDER]

FOLDER holds the source of another release, which then recalculates the same fleet. Times are CPU
seconds of the whole command with its workers, which Windows does not report.
"""

import argparse
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import openpyxl

from measuring import WELDLIFE, header, row, shown
from workbook_peers import JOINTS_PER_NODE

AS_OF = "2025-06-14"
CLASSES = (56, 63, 71, 80, 90)
METHODS = ("mpi", "ut", "visual")
JOINTS_PER_CRACK = 10
JOINTS_PER_REPAIR = 200
JOINTS_PER_FAMILY = 50
STEEL = {"Max stress": 160, "Toughness": 110, "Yield strength": 355, "Ultimate strength": 510}
PACKAGES = (".", "udfs", "addin", "workbooks", "flows", "cli")

Row = dict[str, Any]


@dataclass
class Register:
    """The sheets of one workbook. A row maps headers to values, so a column is one more key."""

    joints: list[Row]
    log: list[Row] = field(default_factory=list)
    measurements: list[Row] = field(default_factory=list)
    others: dict[str, list[Row]] = field(default_factory=dict)

    def save(self, path: Path) -> None:
        book = openpyxl.Workbook(write_only=True)
        sheets = {"Joints": self.joints, "Log": self.log, "Measurements": self.measurements}
        for name, rows in (sheets | self.others).items():
            if rows:
                sheet = book.create_sheet(name)
                headers = list(dict.fromkeys(key for each in rows for key in each))
                sheet.append(headers)
                for each in rows:
                    sheet.append([each.get(key) for key in headers])
        path.parent.mkdir(exist_ok=True)
        book.save(path)


def joints(count: int, seed: int = 1, yearly: bool = True) -> list[Row]:
    """Joints that all differ. With fixed cycles, they have those of their years in service."""
    rows = []
    for i, (a, b, c) in enumerate(np.random.default_rng(seed).random((count, 3)).tolist()):
        node = i // JOINTS_PER_NODE
        since = date(1998, 5, 18) + timedelta((37 * node + 101 * seed) % 2000)
        cycles = round(2e4 + 8e4 * b, -2)
        served = round(cycles * (date.fromisoformat(AS_OF) - since).days / 365.25)
        rows.append(
            {
                "Node": f"Node {node}",
                "Joint": f"Joint {i}",
                "FAT": CLASSES[i % len(CLASSES)],
                "Count": 1 + i % 4,
                "Stress range": round(25 + 25 * a, 1),
                "Thickness": 12 + int(26 * c),
            }
            | (
                {"Cycles per year": cycles, "In service since": since}
                if yearly
                else {"Cycles": served}
            )
        )
    return rows


def inspected(count: int, seed: int = 1) -> Register:
    """Each joint has two clean inspections. Then every tenth has a crack, which is in the log and
    is measured three times. A third of the cracks are checked for fracture."""
    register = Register(joints(count, seed))
    random = np.random.default_rng([seed, 1])
    for i, joint in enumerate(register.joints):
        names = {key: joint[key] for key in ("Node", "Joint")}
        later = timedelta(i // JOINTS_PER_NODE % 200)
        for n, year in enumerate((2014, 2019)):
            visit = {"Date": date(year, 3, 17) + later, "Method": METHODS[(i + n) % len(METHODS)]}
            register.log.append(names | visit | {"Result": "clean"})
        if i % JOINTS_PER_CRACK:
            continue
        days = [date(year, 4, 11) + later for year in (2022, 2023, 2024)]
        register.log.append(names | {"Date": days[0], "Method": "mpi", "Result": "crack"})
        crack = {"Crack": f"Crack {i}", **names, "Thickness": joint["Thickness"]}
        crack |= {"Kind": "toe", "Attachment length": 30} if i % 20 else {"Kind": "surface"}
        crack |= {"Plate width": 600} | ({} if (i + seed) % 3 else STEEL)
        first, yearly = random.uniform((1.5, 0.3), (3, 0.9)).tolist()
        for n, day in enumerate(days):
            depth = round(first + n * yearly, 2)
            sizes = {"Date": day, "Depth": depth, "Length": round(5 * depth, 1)}
            register.measurements.append(crack | sizes)
    return register


def repaired(count: int, families: int = 0) -> Register:
    """Each joint has two clean inspections, and a few then have a crack that is repaired. With
    families, every load also has scatter."""
    register = inspected(count)
    log = [each for each in register.log if each["Result"] == "clean"]
    cracks = [each for each in register.log if each["Result"] == "crack"]
    for crack in cracks[:: JOINTS_PER_REPAIR // JOINTS_PER_CRACK]:
        repair = {"Date": crack["Date"] + timedelta(9), "Method": None, "Result": "repaired"}
        log += [crack | {"Inspected": 1}, crack | repair | {"Inspected": 1}]
    if families:
        drawn = np.random.default_rng(2).integers(families, size=count).tolist()
        for i, (joint, family) in enumerate(zip(register.joints, drawn, strict=True)):
            joint["Family"] = f"Detail {family}"
            joint["Stress scatter"] = (0.1, 0.2, 0.3)[i // JOINTS_PER_NODE % 3]
            joint["Cycles scatter"] = 0.25
    return Register(register.joints, log)


def results_of(inputs: Path) -> Path:
    return inputs.with_name(f"{inputs.name} results")


def fresh_recalc(inputs: Path) -> list[str]:
    """The command. The results of an earlier run are removed."""
    shutil.rmtree(results_of(inputs), ignore_errors=True)
    return [*WELDLIFE, "recalc", str(inputs), "--out", str(results_of(inputs)), "--as-of", AS_OF]


def cpu_seconds(inputs: Path, release: Path | None = None) -> float:
    environment = dict(os.environ)
    if release:
        environment["PYTHONPATH"] = os.pathsep.join(str(release / each) for each in PACKAGES)
    arguments = fresh_recalc(inputs)
    before = os.times()
    run = subprocess.run(arguments, capture_output=True, env=environment, check=False)
    after = os.times()
    # 1 is for inputs in doubt, such as a crack that grows faster than its load explains.
    if run.returncode not in (0, 1):
        sys.exit(run.stderr.decode(errors="replace"))
    return (
        after.children_user + after.children_system - before.children_user - before.children_system
    )


def require_results(inputs: Path, sheet: str, column: str, count: int) -> None:
    """A run that computes less than it was given would be fast for the wrong reason."""
    book = openpyxl.load_workbook(results_of(inputs) / "0.xlsx", True)
    headers, *rows = book[sheet].values
    book.close()
    place = headers.index(column)
    computed = sum(each[place] is not None for each in rows)
    if computed != count:
        sys.exit(f"{inputs.name}: {column} is computed for {computed} rows of {count}")


def report(work: str, ours: float, other: str, theirs: float, target: float) -> None:
    row([work, shown(ours), other, shown(theirs), f"{ours / theirs:.2f}", f"{target:g}"])


def yearly_load(scratch: Path, count: int = 100_000) -> None:
    for name in ("yearly", "fixed"):
        Register(joints(count, yearly=name == "yearly")).save(scratch / name / "0.xlsx")
    yearly, fixed = cpu_seconds(scratch / "yearly"), cpu_seconds(scratch / "fixed")
    require_results(scratch / "yearly", "Plan results", "Years left", count // JOINTS_PER_NODE)
    report(f"{count:,} joints with a yearly load", yearly, "fixed cycles", fixed, 2)


def growth(scratch: Path, count: int = 20_000) -> None:
    for name, size in (("large", count), ("tenth", count // 10)):
        inspected(size).save(scratch / name / "0.xlsx")
    large, tenth = cpu_seconds(scratch / "large"), cpu_seconds(scratch / "tenth")
    require_results(scratch / "large", "Growth results", "Safe years", count // JOINTS_PER_CRACK)
    report(f"{count:,} joints with a log and cracks", large, f"{count // 10:,} joints", tenth, 12)


def evidence(scratch: Path, count: int = 20_000) -> None:
    for name, families in (("sisters", count // JOINTS_PER_FAMILY), ("plain", 0)):
        repaired(count, families).save(scratch / name / "0.xlsx")
    sisters, plain = cpu_seconds(scratch / "sisters"), cpu_seconds(scratch / "plain")
    require_results(scratch / "sisters", "Plan results", "Due date", count // JOINTS_PER_NODE)
    work = f"{count:,} joints with a log, scatter and families"
    report(work, sisters, "the log alone", plain, 3)


def family(scratch: Path, count: int = 10_000) -> None:
    for name, size in (("family", count), ("small family", count // 10)):
        repaired(size, families=1).save(scratch / name / "0.xlsx")
    large, tenth = cpu_seconds(scratch / "family"), cpu_seconds(scratch / "small family")
    require_results(scratch / "family", "Plan results", "Due date", count // JOINTS_PER_NODE)
    report(f"one family of {count:,} joints", large, f"{count // 10:,} joints", tenth, 12)


def fleet(scratch: Path, release: Path, files: int = 200, count: int = 20) -> None:
    for number in range(files):
        inspected(count, seed=number).save(scratch / "fleet" / f"{number}.xlsx")
    theirs, ours = (cpu_seconds(scratch / "fleet", each) / files for each in (release, None))
    require_results(scratch / "fleet", "Growth results", "Safe years", count // JOINTS_PER_CRACK)
    work = f"each of {files} workbooks with {count} joints, a log and cracks"
    report(work, ours, "the other release", theirs, 0.2)


def main(scratch: Path) -> None:
    parser = argparse.ArgumentParser()
    cases = {"yearly": yearly_load, "growth": growth, "evidence": evidence, "family": family}
    parser.add_argument("cases", nargs="*", default=[*cases, "fleet"])
    parser.add_argument("--release", type=Path)
    options = parser.parse_args()
    header("Work", "CPU time", "Compared with", "CPU time", "Ratio", "Target, at most")
    for name, case in cases.items():
        if name in options.cases:
            case(scratch)
    if "fleet" in options.cases and options.release:
        fleet(scratch, options.release.resolve())
    elif "fleet" in options.cases:
        print("The fleet is not measured: it needs --release.")


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        main(Path(temporary))
