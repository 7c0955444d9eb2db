"""The papers' worked examples as table rows, for the demo and the templates."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from weldlife.cracks.geometry import SURFACE
from weldlife_workbooks.examples import names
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
        (names.node(number), names.joints_of_class(fat), a, b, count, stress, cycles)
        for number, (cycles, groups) in enumerate(_TABLE_4.items(), 1)
        for (fat, count), (a, b, stress) in zip(_CLASSES_AND_COUNTS, groups, strict=True)
    ],
)

# The residual-stress paper's joints: σт, σres, σa,min and σ−1. It omits σв, which eq. 4 gives back.
_RESIDUAL = {
    names.joint("Ст3", names.CRUCIFORM): (300, 127, 21.5, 40),
    names.joint("М16С", names.BUTT): (237, 160, 72, 116),
    names.joint("14ХМДФР", names.BUTT): (600, 450, 20, 110),
    names.joint(names.LOW_CARBON, names.BUTT): (300, 230, 56, 108),
    names.joint("09Г2С", names.WELD_DEPOSITS): (317, 150, 60, 120),
    names.joint(names.LOW_CARBON, names.TRANSVERSE_FILLETS): (240, 175, 68, 80),
    names.joint("Ст3", names.TRANSVERSE_RIBS): (260, 220, 40, 80),
    names.joint("10ХСНД", names.TRANSVERSE_RIBS): (442, 410, 30, 99),
    names.joint("09Г2С", names.BUTT): (339, 270, 64, 136),
    names.joint("09Г2", names.BUTT): (343, 160, 67, 155),
    names.joint("Ст3сп", names.LAP): (230, 195, 27, 54),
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
        (names.WELDED_JOINT, 160, 67_393, 4, 0.0801127),
        (names.WELDED_JOINT, 140, 147_570, 4, None),
        (names.WELDED_JOINT, 120, 289_109, 4, None),
        (names.WELDED_JOINT, 100, 1_014_613, 4, None),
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
        (names.defect(steel, radius), radius, sigma_1)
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
        (names.GIRDER, names.case(1), SURFACE.name, 1.5, 25, 3, 40, 12, 5, None),
        (names.GIRDER, names.case(3), SURFACE.name, 5, 10, 10, 40, None, None, None),
        (names.BOOM, names.case(2), SURFACE.name, 2.5, 10, 5.4, 20, 12, 4, 45),
    ],
)

# Made up: no paper has service loads.
SPECTRA = Example(
    kinds.SPECTRA,
    ("spectrum", "stress_range", "cycles_per_year"),
    [
        (names.CRANE, 90, 1_500),
        (names.CRANE, 70, 9_000),
        (names.CRANE, 50, 40_000),
        (names.CRANE, 30, 150_000),
    ],
)
PLAN = Example(
    kinds.JOINTS,
    ("node", "joint", "fat", "counts", "stress_factor", "years", "spectrum", "date"),
    [
        (names.GIRDER_END, names.COVER_PLATE, 56, 2, 0.8, 12, names.CRANE, date(2026, 1, 1)),
        (names.GIRDER_END, names.RIB, 71, 4, 1.0, 12, names.CRANE, None),
        (names.MIDSPAN, names.BUTT_WELD, 90, 1, 1.3, 12, names.CRANE, None),
        (names.MIDSPAN, names.FILLET_WELD, 80, 2, 1.1, 12, names.CRANE, None),
    ],
)

# Made up, so that one node is long overdue whenever the example is run.
CRANE = Example(
    kinds.JOINTS,
    ("node", "joint", "fat", "counts", "stress_range", "cycles_per_year", "since"),
    [
        (names.TROLLEY_GIRDER, names.COVER_PLATE, 56, 4, 52, 120_000, date(1998, 5, 18)),
        (names.TROLLEY_GIRDER, names.STIFFENER, 80, 6, 48, 120_000, date(1998, 5, 18)),
        (names.END_CARRIAGE, names.BUTT_WELD, 90, 2, 55, 60_000, date(1998, 5, 18)),
    ],
)
