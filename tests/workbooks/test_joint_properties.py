"""On seeded random rows: the table equals the cell functions, and worse inputs are never better."""

from datetime import date

import numpy as np
import pytest
from pytest import approx

import weldlife_udfs as w
from support.books import recalc, xlsx
from weldlife_workbooks.assessment.settings import Settings

ROWS = 150
SPECTRUM = [[88, 900], [61, 14_000], [27, 260_000]]
SPECTRA = [["Spectrum", "Stress range", "Cycles per year"], *(["S", *row] for row in SPECTRUM)]
LOADS = {
    "fixed": {"Stress range": (25, 110), "Cycles": (2e4, 3e7)},
    "yearly": {
        "Stress range": (25, 110),
        "Cycles per year": (1e3, 1e6),
        "Years in service": (3, 40),
    },
    "spectrum": {"Years in service": (3, 40)},
}
OPTIONAL = {
    "Count": [2, 7],
    "R": [-1, 0, 0.3, 0.7],
    "Stress relieved": ["yes", "no"],
    "Constant amplitude": ["yes", "no"],
    "Thickness": [12, 38, 70],
    "Thickness exponent": [0.1, 0.25],
    "Stress factor": [0.7, 1.3],
    "Allowed probability": [0.002, 0.2],
}


def random_rows(load):
    random = np.random.default_rng(11)
    rows = []
    for number in range(ROWS):
        row = {"Node": f"N{number}", "FAT": random.uniform(36, 160)}
        row |= {
            name: float(np.exp(random.uniform(*np.log(span)))) for name, span in LOADS[load].items()
        }
        row |= {
            name: [*some, None][random.integers(len(some) + 1)] for name, some in OPTIONAL.items()
        }
        rows.append(row | ({"Spectrum": "S"} if load == "spectrum" else {}))
    return rows


def assessed(rows, day=date(2026, 5, 7)):
    cells = [["Assessment date", date(2026, 5, 7)], [], list(rows[0]), *(r.values() for r in rows)]
    result = recalc(xlsx(cells, more={"Loads": SPECTRA}), settings=Settings(as_of=day))
    assert result.problems == []
    return result


def factored(row):
    return row["Stress range"] * (row["Stress factor"] or 1)


def test_fixed_cycles_equal_weld_qv():
    rows = random_rows("fixed")
    result = assessed(rows)
    shared = result.column("Result notes", "No.", "Note")
    for row, joint, node in zip(
        rows, result["Joints results"], result["Nodes results"], strict=True
    ):
        stress, fat, cycles = factored(row), row["FAT"], row["Cycles"]
        plate = row["Thickness"], row["Thickness exponent"]
        q = w.WELD_QV(stress, fat, cycles, 0.5 if row["R"] is None else row["R"], *plate)
        (both,) = w.WELD_QV_JOINT(stress, cycles, fat, row["R"], *plate, row["Stress relieved"])
        assert joint["Q"] == approx(q, rel=1e-9) == both[0]
        stated, cautious = (w.WELD_QV_NODE(each, row["Count"]) for each in both)
        allowed = row["Allowed probability"] or 0.05
        expected = "exceeds" if stated > allowed else "incomplete" if cautious > allowed else "ok"
        assert (node["Q"], node["Status"]) == (approx(stated, rel=1e-9), expected)
        why = w.WELD_WHY(
            "WELD_QV_JOINT", stress, cycles, fat, row["R"], *plate, row["Stress relieved"]
        )
        own, _, numbers = (joint["Note"] or "").partition("see Result notes, No. ")
        note = "; ".join([own, *(shared[int(n)] for n in numbers.split(", ") if n)])
        assert why == "OK" or set(why[len("Note: ") : -1].split("; ")) <= set(note.split("; "))


@pytest.mark.parametrize("load", ["yearly", "spectrum"])
def test_the_plan_equals_weld_node_years(load):
    rows = random_rows(load)
    left = assessed(rows).column("Plan results", "Node", "Years left")
    for row in rows:
        exponent = row["Thickness exponent"] or 0.3
        if load == "spectrum":
            plate = row["Stress factor"], row["Thickness"], exponent
            damage = w.WELD_DAMAGE(*zip(*SPECTRUM, strict=True), row["FAT"], None, *plate)
            given = {"yearly_damages": damage}
        else:
            given = {
                "stress_ranges": factored(row),
                "cycles_per_year": row["Cycles per year"],
                "stress_ratios": row["R"],
                "thickness": 25 * ((row["Thickness"] or 25) / 25) ** (exponent / 0.3),
                "constant_amplitude": row["Constant amplitude"],
            }
        limit = {"counts": row["Count"], "allowed": row["Allowed probability"]}
        expected = w.WELD_NODE_YEARS(row["FAT"], row["Years in service"], **given, **limit)
        assert left[row["Node"]] == approx(expected, rel=1e-6, abs=1e-6)


def assert_no_better(before, after):
    pairs = list(zip(before["Nodes results"], after["Nodes results"], strict=True))
    for old, new in pairs:
        assert new["Q"] >= old["Q"] * (1 - 1e-12) and new["Exceeds"] >= old["Exceeds"]
        assert new["Status"] != "ok" or old["Status"] == "ok"
    assert any(old["Status"] == "ok" != new["Status"] for old, new in pairs)


@pytest.mark.parametrize(
    ("load", "column"),
    [
        (load, column)
        for load in LOADS
        for column in (*LOADS[load], "Thickness", "Stress factor", "Count")
    ],
)
def test_more_never_improves_a_verdict(load, column):
    rows = random_rows(load)
    factor = 3 if column in ("Count", "Thickness") else 1.6
    more = [row | {column: row[column] and factor * row[column]} for row in rows]
    assert_no_better(assessed(rows), assessed(more))


@pytest.mark.parametrize("load", ["yearly", "spectrum"])
def test_a_later_day_never_improves_a_verdict_and_overdue_is_exceeds(load):
    rows = random_rows(load)
    later = assessed(rows, date(2041, 9, 23))
    assert_no_better(assessed(rows), later)
    for row in later["Plan results"]:
        assert (row["Due"] == "overdue") == row["Exceeds"] == (row["Years left"] < 15.38)
