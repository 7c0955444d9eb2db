"""`weldlife spectrum` as a whole command, and the count alone. `memory` runs 10⁸ samples."""

import sys
import tempfile
from pathlib import Path

import numpy as np

from measuring import WELDLIFE, best, command, compare, header
from weldlife.service import counting

RANDOM = np.random.default_rng(1)
BLOCK = 100_000
PANDAS = """
import sys, pandas
from pylife.stress import rainflow
table = pandas.read_csv(sys.argv[1])
for name in sys.argv[2:]:
    rainflow.FourPointDetector(rainflow.LoopValueRecorder()).process(table[name].to_numpy() * 0.206)
"""
LOADTXT = "import sys, numpy; numpy.loadtxt(sys.argv[1], delimiter=',', skiprows=1)"
NAMES = [f"SG{number} (microstrain)" for number in (1, 2, 3)]


def spectrum(record: Path, *flags: str) -> list[str | Path]:
    return [*WELDLIFE, "spectrum", record, "--out", record.parent, "--force", *flags]


def commands(folder: Path) -> None:
    record = folder / "record.csv"
    samples = [f"{a:.2f},{b:.2f},{c:.2f}\n" for a, b, c in RANDOM.normal(0, 150, (BLOCK, 3))]
    with record.open("w") as file:
        file.write(",".join(["Time (s)", *NAMES]) + "\n")
        for start in range(0, 10**7, BLOCK):
            file.writelines(f"{i / 100:.2f},{row}" for i, row in enumerate(samples, start))
    bare = command(sys.executable, "-c", LOADTXT, record)
    for names, flags in ((NAMES[:1], ["--column", "SG1"]), (NAMES, ["--all-columns"])):
        ours = command(*spectrum(record, *flags))
        theirs = command(sys.executable, "-c", PANDAS, record, *names)
        work = f"1e7 rows, {len(names)} of 3 channels, {ours.megabytes:.0f} MB"
        compare(work, ours.seconds, f"pandas and pyLife, {theirs.megabytes:.0f} MB", theirs.seconds)
        compare(work, ours.seconds, "`numpy.loadtxt` alone", bare.seconds)


def count(_: Path) -> None:
    from pylife.stress import rainflow

    noise = RANDOM.normal(0, 30, 10**6)
    for name, signal in (("white", noise), ("smoothed", np.convolve(noise, np.hanning(20)))):
        ours = best(lambda s=signal: counting.count(s), repeats=15)
        theirs = best(
            lambda s=signal: rainflow.FourPointDetector(rainflow.LoopValueRecorder()).process(s),
            repeats=15,
        )
        compare(f"count of 1e6 samples, {name} noise", ours, "pyLife four-point", theirs)


def memory(folder: Path) -> None:
    record = folder / "long.csv"
    samples = "".join(f"{value:.1f}\n" for value in RANDOM.normal(0, 30, BLOCK))
    with record.open("w") as file:
        file.write("Stress (MPa)\n")
        file.writelines([samples] * (10**8 // BLOCK))
    cost = command(*spectrum(record, "--hours", "278"))
    print(f"1e8 samples: {cost.seconds:.0f} s, {cost.megabytes:.0f} MB")


if __name__ == "__main__":
    header("Work", "weldlife", "Peer", "Its time", "Times faster")
    for benchmark in (count, commands, memory):
        if benchmark.__name__ in (sys.argv[1:] or ["count", "commands"]):
            with tempfile.TemporaryDirectory() as scratch:
                benchmark(Path(scratch))
