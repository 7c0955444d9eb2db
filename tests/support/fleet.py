"""A folder of workbooks whose node has a known Q, and what a run has made of it."""

import json

from support.books import JOINTS, changed, opened, records, xlsx


def book(count, rows=1):
    """One node of `count` × `rows` joints, each at its class."""
    return xlsx([JOINTS[0], *[["N", "butt", 71, count, 71, 2_000_000, 0.5]] * rows])


def endless():
    """A workbook whose table needs hours of formulas."""
    slow = [[f'=SUMPRODUCT(LEN(_xlfn.SEQUENCE(200000)&"{row}"))'] for row in range(2000)]
    return xlsx(changed(JOINTS, E2="=MIN(71,Slow!A:A)"), more={"Slow": slow})


def q_of(count, rows=1):
    return 1 - 0.95 ** (count * rows)


def write(folder, files):
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        partial = (folder / name).with_name(".new")
        partial.write_bytes(data)
        partial.replace(folder / name)


def sheet(path, name):
    return records(opened(path.read_bytes())[name])


def output_q(path):
    return sheet(path, "Nodes results")[0]["Q"]


def summary_q(out):
    return {row["Workbook"]: row["Q"] for row in sheet(out / "summary.xlsx", "Nodes")}


def history(out):
    return [json.loads(p.read_bytes()) for p in sorted(out.glob(".weldlife/history/????????.json"))]
