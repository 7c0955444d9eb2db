"""Whole commands beside an openpyxl script and the floor. Run: python benchmarks/workbooks.py"""

import shutil
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import openpyxl

from measuring import WELDLIFE, Cost, command, header, row, shown
from weldlife_flows import server
from workbook_peers import JOINTS_PER_NODE

PEERS = Path(__file__).with_name("workbook_peers.py")
HEADERS = "Node,Joint,FAT,Count,Stress range,Cycles,R,Thickness,Drawing,Zone,Inspected,Remark"
REPEATS, PAIRS = 3, 9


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


def recalc(inputs: Path, *options: str, again: bool = False, repeats: int = REPEATS) -> Cost:
    costs = []
    out = inputs.with_name(f"{inputs.name} results")
    for _ in range(repeats):
        if not again:
            shutil.rmtree(out, ignore_errors=True)
        costs.append(command(*WELDLIFE, "recalc", inputs, "--out", out, *options))
    return min(costs, key=lambda cost: cost.seconds)


def peer(how: str, inputs: Path) -> Cost:
    return command(sys.executable, PEERS, how, inputs, inputs.with_name(how))


def report(work: str, ours: Cost, rival: Cost | None, floor: Cost, ratio: str) -> None:
    costs = (f"{shown(c.seconds)}, {c.megabytes:.0f} MB" if c else "" for c in (ours, rival, floor))
    row([work, *costs, ratio])


def beside_openpyxl(work: str, inputs: Path) -> tuple[Cost, Cost]:
    """Our cost, and the floor."""
    ours, rival, floor = recalc(inputs), peer("openpyxl", inputs), peer("floor", inputs)
    ratio = (
        f"{ours.seconds / floor.seconds:.1f} times the floor; "
        f"{rival.seconds / ours.seconds:.1f} times faster than openpyxl"
    )
    report(work, ours, rival, floor, ratio)
    return ours, floor


def beside_ours(work: str, cost: Cost, floor: Cost, other: Cost, name: str) -> None:
    report(work, cost, None, floor, f"{cost.seconds / other.seconds:.2f} times {name}")


def as_a_flow(inputs: Path, floor: Cost) -> None:
    """In turns with the direct run, since the two differ by less than a shared machine drifts."""
    once = partial(recalc, inputs, repeats=1)
    pairs = [(once(), once("--prefect")) for _ in range(PAIRS)]
    ranked = sorted(
        ((flow.seconds / direct.seconds, flow) for direct, flow in pairs), key=lambda pair: pair[0]
    )
    (least, _), (median, flow), (most, _) = ranked[0], ranked[PAIRS // 2], ranked[-1]
    ratio = f"{median:.2f} times the direct run ({least:.2f} to {most:.2f})"
    report("the same, as a flow on a running server", flow, None, floor, ratio)


def main(scratch: Path) -> None:
    header("Work", "weldlife", "openpyxl", "Floor", "Ratio")
    large, _ = beside_openpyxl("1 workbook of 100,000 rows", make(scratch / "large", 1, 100_000))
    tenth = make(scratch / "tenth", 1, 10_000)
    beside_ours(
        "1 workbook of 10,000 rows", recalc(tenth), peer("floor", tenth), large, "100,000 rows"
    )
    fleet = make(scratch / "fleet", 500, 200)
    direct, floor = beside_openpyxl("500 workbooks of 200 rows", fleet)
    beside_ours("the same, unchanged", recalc(fleet, again=True), floor, direct, "the first run")
    with server.running(scratch / "prefect"):
        as_a_flow(fleet, floor)
    vast = make(scratch / "vast", 5000, 200)
    beside_ours("5,000 workbooks", recalc(vast), peer("floor", vast), direct, "500")


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        main(Path(temporary))
