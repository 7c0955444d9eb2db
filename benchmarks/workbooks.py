"""Whole commands beside an openpyxl script and the floor. Run: python benchmarks/workbooks.py"""

import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import openpyxl

from measuring import WELDLIFE, Cost, command, header, row, shown
from weldlife_flows import server
from workbook_peers import JOINTS_PER_NODE

PEERS = Path(__file__).with_name("workbook_peers.py")
HEADERS = "Node,Joint,FAT,Count,Stress range,Cycles,R,Thickness,Drawing,Zone,Inspected,Remark"
REPEATS = 3


def make(folder: Path, files: int, rows: int) -> Path:
    """Workbooks of 12 columns. Up to 50 differ, and the rest are copies."""
    folder.mkdir()
    random = np.random.default_rng(1)
    for number in range(files):
        if number >= 50:
            shutil.copy(folder / f"{number % 50}.xlsx", folder / f"{number}.xlsx")
            continue
        book = openpyxl.Workbook(write_only=True)
        sheet = book.create_sheet("Joints")
        sheet.append(HEADERS.split(","))
        for i, (a, b, c) in enumerate(random.random((rows, 3)).tolist()):
            names = [f"Node {i // JOINTS_PER_NODE}", f"Joint {i}"]
            load = [round(30 + 50 * a, 1), round(1e5 + 1.9e6 * b, -3), 0.5, 8 + int(30 * c)]
            own = [f"D-{i % 300}", i % 7, 2020 + i % 6, "no cracks found"]
            sheet.append([*names, (56, 63, 71, 80, 90)[i % 5], 1 + i % 4, *load, *own])
        book.save(folder / f"{number}.xlsx")
    return folder


def recalc(inputs: Path, *options: str, again: bool = False) -> Cost:
    costs = []
    out = inputs.with_name(f"{inputs.name} results")
    for _ in range(REPEATS):
        if not again:
            shutil.rmtree(out, ignore_errors=True)
        costs.append(command(*WELDLIFE, "recalc", inputs, "--out", out, *options))
    return min(costs, key=lambda cost: cost.seconds)


def beside_peers(work: str, inputs: Path) -> Cost:
    ours = recalc(inputs)
    peer, floor = (
        command(sys.executable, PEERS, how, inputs, inputs.with_name(how))
        for how in ("openpyxl", "floor")
    )
    costs = (f"{shown(c.seconds)}, {c.megabytes:.0f} MB" for c in (ours, peer, floor))
    row([work, *costs, f"{peer.seconds / ours.seconds:.1f} times faster than openpyxl"])
    return ours


def beside_ours(work: str, cost: Cost, other: Cost, name: str) -> None:
    ratio = f"{cost.seconds / other.seconds:.2f} times {name}"
    row([work, f"{shown(cost.seconds)}, {cost.megabytes:.0f} MB", "", "", ratio])


def main(scratch: Path) -> None:
    header("Work", "weldlife", "openpyxl", "Floor", "Ratio")
    large = beside_peers("1 workbook of 100,000 rows", make(scratch / "large", 1, 100_000))
    tenth = recalc(make(scratch / "tenth", 1, 10_000))
    beside_ours("the same", large, tenth, "10,000 rows")
    fleet = make(scratch / "fleet", 500, 200)
    direct = beside_peers("500 workbooks of 200 rows", fleet)
    beside_ours("the same, unchanged", recalc(fleet, again=True), direct, "the first run")
    with server.running(scratch / "prefect"):
        flow = recalc(fleet, "--prefect")
    beside_ours("the same, as a flow on a running server", flow, direct, "the direct run")
    beside_ours("5,000 workbooks", recalc(make(scratch / "vast", 5000, 200)), direct, "500")


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        main(Path(temporary))
