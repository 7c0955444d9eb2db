"""A workbook of formulas beside the bare calculator. Run: python benchmarks/formulas.py"""

import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import openpyxl

from measuring import command, header, row, shown
from workbooks import PAIRS, recalc

ROWS = 10_000
BARE = (
    "import sys, formualizer;"
    "formualizer.Workbook.from_bytes(open(sys.argv[1], 'rb').read()).evaluate_all()"
)


def make(path: Path, third: Callable[[int], str]) -> Path:
    """Four formulas in each row, each reading the one before."""
    path.parent.mkdir()
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Loads")
    for i, (a, b) in enumerate(np.random.default_rng(1).random((ROWS, 2)).tolist(), 1):
        given = [round(30 + 50 * a, 3), (56, 63, 71, 80, 90)[i % 5], round(1e5 + 1.9e6 * b, -3)]
        before = [f"=A{i}*1.1", f"=D{i}+2"]
        sheet.append([*given, *before, third(i), f'=IF(F{i}>0.05,"exceeds","ok")'])
    book.save(path)
    return path


def main(scratch: Path) -> None:
    header("Work", "weldlife", "Bare formualizer", "Ratio")
    ours = make(scratch / "weld" / "a.xlsx", lambda i: f"=WELD_QV(E{i},B{i},C{i},0.5)")
    plain = make(scratch / "plain" / "a.xlsx", lambda i: f"=E{i}/B{i}*C{i}*0.5")
    # In turns, since a shared machine drifts by more than the two vary.
    pairs = [
        (recalc(ours.parent, repeats=1), command(sys.executable, "-c", BARE, plain))
        for _ in range(PAIRS)
    ]
    pairs.sort(key=lambda pair: pair[0].seconds / pair[1].seconds)
    ratios = [cost.seconds / bare.seconds for cost, bare in pairs]
    cost, bare = pairs[PAIRS // 2]
    row(
        [
            f"{4 * ROWS:,} formulas, a quarter of them WELD_QV",
            f"{shown(cost.seconds)}, {cost.megabytes:.0f} MB",
            shown(bare.seconds),
            f"{ratios[PAIRS // 2]:.1f} ({ratios[0]:.1f} to {ratios[-1]:.1f})",
        ]
    )


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        main(Path(temporary))
