"""The papers' worked examples as table rows, for the demo and the templates."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from weldlife_workbooks.tables import kinds
from weldlife_workbooks.tables.declaration import TableKind


@dataclass(frozen=True)
class Example:
    kind: TableKind
    keys: tuple[str, ...]
    rows: list[tuple[Any, ...]]


# Table 4 of the failure-probability paper: by cycles, the A, B and stress range of four groups.
_CLASSES_AND_COUNTS = ((71, 5), (63, 5), (45, 2), (36, 3))
_TABLE_4 = {
    2_000_000: ((44, 88, 70), (42, 73, 60), (36, 36, 50), (32, 15, 40)),
    1_000_000: ((55, 120, 70), (52, 95, 70), (46, 49, 60), (43, 25, 45)),
    600_000: ((65, 125, 80), (62, 108, 80), (53, 64, 70), (48, 35, 60)),
    100_000: ((125, 240, 140), (120, 200, 140), (100, 90, 110), (90, 50, 100)),
    10_000: ((280, 490, 310), (240, 400, 270), (205, 200, 220), (195, 105, 210)),
}
NODES = Example(
    kinds.JOINTS,
    ("node", "joint", "a", "b", "counts", "stress_range", "cycles"),
    [
        (f"Node {number}", f"FAT {fat} joints", a, b, count, stress, cycles)
        for number, (cycles, groups) in enumerate(_TABLE_4.items(), 1)
        for (fat, count), (a, b, stress) in zip(_CLASSES_AND_COUNTS, groups, strict=True)
    ],
)

# The residual-stress paper's joints: σт, σres, σa,min and σ−1. It omits σв, which eq. 4 gives back.
_RESIDUAL = {
    "Ст3, cruciform": (300, 127, 21.5, 40),
    "М16С, butt": (237, 160, 72, 116),
    "14ХМДФР, butt": (600, 450, 20, 110),
    "Low-carbon, butt": (300, 230, 56, 108),
    "09Г2С, weld deposits": (317, 150, 60, 120),
    "Low-carbon, transverse fillets": (240, 175, 68, 80),
    "Ст3, transverse ribs": (260, 220, 40, 80),
    "10ХСНД, transverse ribs": (442, 410, 30, 99),
    "09Г2С, butt": (339, 270, 64, 136),
    "09Г2, butt": (343, 160, 67, 155),
    "Ст3сп, lap": (230, 195, 27, 54),
}
RESIDUAL = Example(
    kinds.RESIDUAL,
    ("joint", "sigma_1", "ultimate_strength", "yield_strength", "residual_stress"),
    [
        (name, sigma_1, round(sigma_1 * (yield_ - floor) / (sigma_1 - floor)), yield_, residual)
        for name, (yield_, residual, floor, sigma_1) in _RESIDUAL.items()
    ],
)

TESTS = Example(
    kinds.TESTS,
    ("series", "stress", "cycles", "counts", "s_within"),
    [
        ("Welded joint", 160, 67_393, 4, 0.0801127),
        ("Welded joint", 140, 147_570, 4, None),
        ("Welded joint", 120, 289_109, 4, None),
        ("Welded joint", 100, 1_014_613, 4, None),
        ("30ХГСА", 590, 71_147, 17, 0.2463735),
        ("30ХГСА", 540, 159_637, 21, None),
        ("30ХГСА", 500, 296_308, 25, None),
        ("30ХГСА", 480, 547_222, 21, None),
    ],
)

_STEELS = {"Сталь 10": 135.4, "Ст3сп": 192, "22К": 220, "Сталь 50": 247}
DEFECTS = Example(
    kinds.DEFECTS,
    ("defect", "radius", "sigma_1"),
    [
        (f"{steel}, R {radius:g}", radius, sigma_1)
        for steel, sigma_1 in _STEELS.items()
        for radius in (0.1, 1, 10)
    ],
)

# The crack paper's lack-of-penetration cases. The plate, the years and the known load are ours.
CRACKS = Example(
    kinds.CRACKS,
    (
        "structure",
        "crack",
        "kind",
        "initial_depth",
        "initial_half_length",
        "depth",
        "thickness",
        "years",
        "required_years",
        "stress_range",
    ),
    [
        ("Girder", "Case 1", "surface", 1.5, 25, 3, 40, 12, 5, None),
        ("Girder", "Case 3", "surface", 5, 10, 10, 40, None, None, None),
        ("Boom", "Case 2", "surface", 2.5, 10, 5.4, 20, 12, 4, 45),
    ],
)

# Made up: no paper has service loads.
SPECTRA = Example(
    kinds.SPECTRA,
    ("spectrum", "stress_range", "cycles_per_year"),
    [("Crane", 90, 1_500), ("Crane", 70, 9_000), ("Crane", 50, 40_000), ("Crane", 30, 150_000)],
)
PLAN = Example(
    kinds.JOINTS,
    ("node", "joint", "fat", "counts", "stress_factor", "years", "spectrum", "date"),
    [
        ("Girder end", "Cover plate", 56, 2, 0.8, 12, "Crane", date(2026, 1, 1)),
        ("Girder end", "Rib", 71, 4, 1.0, 12, "Crane", None),
        ("Midspan", "Butt weld", 90, 1, 1.3, 12, "Crane", None),
        ("Midspan", "Fillet weld", 80, 2, 1.1, 12, "Crane", None),
    ],
)

# Made up, so that one node is long overdue whenever the example is run.
CRANE = Example(
    kinds.JOINTS,
    ("node", "joint", "fat", "counts", "stress_range", "cycles_per_year", "since"),
    [
        ("Trolley girder", "Cover plate", 56, 4, 52, 120_000, date(1998, 5, 18)),
        ("Trolley girder", "Stiffener", 80, 6, 48, 120_000, date(1998, 5, 18)),
        ("End carriage", "Butt weld", 90, 2, 55, 60_000, date(1998, 5, 18)),
    ],
)
