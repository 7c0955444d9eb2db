"""Run `weldlife spectrum`, and count the same record with the `rainflow` package."""

import csv
import shlex
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import rainflow
from pytest import approx

from weldlife_cli.main import main

YEARLY = "--repeats-per-year 1000"


def runner(tmp_path, monkeypatch, capsys):
    """Gives the rows of the spectrum, or None if it was refused, and what was printed."""
    monkeypatch.chdir(tmp_path)

    def spectrum(records, flags=YEARLY, encoding="utf-8", out="out.csv"):
        paths = []
        for i, record in enumerate(records if isinstance(records, list) else [records]):
            paths.append(record if isinstance(record, Path) else Path(f"r{i}.dat"))
            if not isinstance(record, Path):
                paths[-1].write_bytes(
                    record.encode(encoding) if isinstance(record, str) else record
                )
        common = ["--out", out, "--force", "--bins", "999"]
        code = main(["spectrum", *map(str, paths), *common, *shlex.split(flags)])
        said = "".join(capsys.readouterr())
        if code or out != "out.csv":
            return None, said
        rows = list(csv.reader(Path(out).read_text("utf-8-sig").splitlines()))[1:]
        return [(name, float(size), float(count)) for name, size, count in rows], said

    return spectrum


def damage(rows):
    """FAT 71 on the IIW curve."""
    knee = 71 * 0.2 ** (1 / 3)
    return sum(n * (size / knee) ** (3 if size > knee else 5) / 1e7 for _, size, n in rows)


def expected(stress, repeats=1000):
    top = np.argmax(stress)
    cycles = rainflow.count_cycles([*stress[top:], *stress[: top + 1]])
    return approx(damage([("", size, count * repeats) for size, count in cycles]), rel=1e-6)


def table(values, header="Time (s),SG (MPa)", row="{t:.1f},{v}", start=0):
    moment = datetime(2025, 4, 12, 23, 58, 3)
    rows = (
        row.format(t=i / 10, v=v, i=i, d=moment + timedelta(seconds=i), e=float(v or 0) / 0.206)
        for i, v in enumerate(values, start)
    )
    return "\r\n".join([*filter(None, [header]), *rows, ""])
