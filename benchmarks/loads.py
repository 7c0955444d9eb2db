"""Periods, load cases and traffic beside plain joints, and the limits of docs/loads.md.

Run: python benchmarks/loads.py [periods cases traffic limits plain] [--release FOLDER]

FOLDER holds the source of another release, which then recalculates the same plain workbooks.
Times are CPU seconds of the whole command with its workers, which Windows does not report.
"""

import argparse
import os
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from python_calamine import CalamineWorkbook

import load_books as books
from measuring import command, header, row, shown
from structures import Register, cpu_seconds, fresh_recalc, joints, results_of
from weldlife.assessment.dated_rows import MOST_PERIODS
from weldlife.assessment.derived import MOST_AXLE_PLACES, MOST_BLOCKS, MOST_ROWS_BY_PERIODS
from weldlife.assessment.loading import MOST_PERIODS_IN_ALL
from weldlife.assessment.spectrum_rows import MOST_CASES
from weldlife.service.traffic import MOST_ORDINATES
from weldlife.service.vehicles import MOST_AXLES

PAIRS = 5
Timed = Callable[[], float]


def saved(folder: Path, register: Register) -> Path:
    register.save(folder / "0.xlsx")
    return folder


def require_joints(inputs: Path, count: int, computed: bool = True) -> None:
    """In each workbook, every joint has a Q and no doubt; or else every joint is refused."""
    for source in inputs.iterdir():
        with CalamineWorkbook.from_path(results_of(inputs) / source.name) as book:
            headers, *rows = book.get_sheet_by_name("Joints results").to_python()
        q, status, note = map(headers.index, ("Q", "Status", "Note"))
        statuses = ("ok", "exceeds", "extrapolated") if computed else ("error",)
        right = sum(isinstance(r[q], float) == computed and r[status] in statuses for r in rows)
        if right != count:
            sys.exit(f"{inputs.name}: {right} of {count} joints are as expected. {rows[0][note]}")


def reading_seconds(inputs: Path) -> float:
    """Calamine alone gives the values of every sheet."""
    start = time.process_time()
    with CalamineWorkbook.from_path(inputs / "0.xlsx") as book:
        for name in book.sheet_names:
            book.get_sheet_by_name(name).to_python()
    return time.process_time() - start


def in_turns(ours: Timed, theirs: Timed) -> list[str]:
    """The median times, and the median ratio of the pairs with its range."""
    pairs = [(theirs(), ours())[::-1] if n % 2 else (ours(), theirs()) for n in range(PAIRS)]
    ratios = [first / second for first, second in pairs]
    times = [shown(median(each)) for each in zip(*pairs, strict=True)]
    return [*times, f"{median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"]


def periods(scratch: Path, count: int = 20_000) -> None:
    header(f"{count:,} joints", "Ten periods", "One period", "Ratio", "Target, at most")
    for work, make in {
        "Periods over single ranges": books.scaled_ranges,
        "Periods over a spectrum of 16 blocks": books.scaled_spectrum,
        "dated spectra of 16 blocks": books.dated_spectrum,
    }.items():
        ten, one = (saved(scratch / f"{work} {n}", make(count, n)) for n in (10, 1))
        cells = in_turns(partial(cpu_seconds, ten), partial(cpu_seconds, one))
        require_joints(ten, count)
        require_joints(one, count)
        row([work, *cells, "2"])


def beside_plain(scratch: Path, work: str, register: Register) -> None:
    count = len(register.joints)
    inputs = saved(scratch / work, register)
    plain = saved(scratch / f"plain {count}", Register(joints(count)))
    cells = in_turns(
        partial(cpu_seconds, inputs), lambda: reading_seconds(inputs) + cpu_seconds(plain)
    )
    require_joints(inputs, count)
    require_joints(plain, count)
    row([work, *cells, "3"])


def cases(scratch: Path, count: int = 10_000) -> None:
    header(f"{count:,} joints", "CPU time", "Reading, and plain joints", "Ratio", "Target, at most")
    beside_plain(scratch, "20 load cases in columns", books.load_cases(count, 20))
    beside_plain(scratch, "20 load cases in a long table", books.load_cases(count, 20, long=True))


def traffic(scratch: Path, count: int = 1000) -> None:
    header(f"{count:,} lines", "CPU time", "Reading, and plain joints", "Ratio", "Target, at most")
    beside_plain(scratch, "each named in Joints", books.lorries(count))
    beside_plain(scratch, "each named by a spectrum", books.lorries(count, own_spectra=True))


def cost(folder: Path, register: Register, computed: bool) -> str:
    inputs, before = saved(folder, register), os.times()
    memory = command(*fresh_recalc(inputs), may_refuse=True).megabytes
    after = os.times()
    require_joints(inputs, len(register.joints), computed)
    seconds = after.children_user - before.children_user
    return f"{shown(seconds + after.children_system - before.children_system)}, {memory:,.0f} MB"


def limits(scratch: Path) -> None:
    header("Limit", "At it", "Refused, just past it")
    lines = 100
    sized: dict[str, tuple[Callable[[int], Register], int]] = {
        "periods of a node, 20 joints": (partial(books.scaled_ranges, 20), MOST_PERIODS),
        "periods of a spectrum of 16 blocks, 20 joints": (
            partial(books.dated_spectrum, 20),
            MOST_PERIODS,
        ),
        "rows of a spectrum × its periods, 20 joints": (
            partial(books.dated_spectrum, 20, MOST_PERIODS),
            MOST_ROWS_BY_PERIODS // MOST_PERIODS**2,
        ),
        "periods of all joints, from Periods": (
            lambda n: books.scaled_ranges(n, MOST_PERIODS),
            MOST_PERIODS_IN_ALL // MOST_PERIODS,
        ),
        "periods of all joints, from Spectra": (
            lambda n: books.dated_spectrum(n, MOST_PERIODS, 4),
            MOST_PERIODS_IN_ALL // (MOST_PERIODS - 1),
        ),
        "cases in a sequence, 1,000 joints": (
            lambda n: books.load_cases(1000, 20, steps=n),
            MOST_CASES,
        ),
        "axles, over one line of 5,000 points": (
            partial(books.train, 1, MOST_ORDINATES),
            MOST_AXLES,
        ),
        "points of each of 100 lines, under 96 axles": (
            lambda n: books.train(lines, n, 96),
            MOST_ORDINATES,
        ),
        "axles × points, 100 lines": (
            partial(books.train, lines, MOST_ORDINATES),
            MOST_AXLE_PLACES // (lines * MOST_ORDINATES),
        ),
        "blocks, 2,500 joints in 4 periods": (
            lambda n: books.dated_cases(n, 4, MOST_CASES),
            MOST_BLOCKS // (4 * MOST_CASES // 2),
        ),
    }
    for work, (make, most) in sized.items():
        row([work, *(cost(scratch / "limit", make(n), n == most) for n in (most, most + 1))])


def plain(scratch: Path, release: Path, files: int = 500, count: int = 100_000) -> None:
    header("Plain workbooks", "CPU time", "The other release", "Ratio")
    fleet = scratch / "fleet"
    for number in range(files):
        Register(joints(20, seed=number)).save(fleet / f"{number}.xlsx")
    fixed = saved(scratch / "fixed", Register(joints(count, yearly=False)))
    yearly = saved(scratch / "yearly", Register(joints(count)))
    for work, inputs, size in (
        (f"{files} workbooks of 20 joints with a yearly load", fleet, 20),
        (f"{count:,} joints with fixed cycles", fixed, count),
        (f"{count:,} joints with a yearly load", yearly, count),
    ):
        cells = in_turns(*(partial(checked_seconds, inputs, size, r) for r in (None, release)))
        row([work, *cells])


def checked_seconds(inputs: Path, count: int, release: Path | None) -> float:
    seconds = cpu_seconds(inputs, release)
    require_joints(inputs, count)
    return seconds


def main(scratch: Path) -> None:
    parser = argparse.ArgumentParser()
    parts = {"periods": periods, "cases": cases, "traffic": traffic, "limits": limits}
    parser.add_argument("parts", nargs="*", default=[*parts, "plain"])
    parser.add_argument("--release", type=Path)
    options = parser.parse_args()
    for name, part in parts.items():
        if name in options.parts:
            part(scratch)
    if "plain" in options.parts and options.release:
        plain(scratch, options.release.resolve())
    elif "plain" in options.parts:
        print("Plain workbooks are not measured: they need --release.")


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        main(Path(temporary))
