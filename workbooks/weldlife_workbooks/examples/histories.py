"""A crane and a bridge with their whole history. The data are made up."""

from datetime import date

from weldlife.details.catalogue import DETAILS
from weldlife.service import crane_duty, treatment, vehicles
from weldlife_udfs.inspection_words import CLEAN, METHODS, RESULTS, TREATED, TREATMENTS
from weldlife_workbooks.examples import names
from weldlife_workbooks.examples.rows import Example
from weldlife_workbooks.tables import kinds

_RECORDS = {keyword: word for keyword, (word, _) in crane_duty.RECORDS.items()}
_MIXES = {keyword: word for keyword, (word, _) in vehicles.MIXES.items()}
_LOG = ("node", "joint", "date", "method", "result")
_ATTACHMENT = DETAILS["transverse-attachment"].name
_FOUND_CLEAN = METHODS.words["mpi"], RESULTS.words[CLEAN]

CRANE_JOINTS = Example(
    kinds.JOINTS,
    (
        *("node", "joint", "detail", "length", "fat", "counts"),
        *("stress_at_rated_load", "stress_of_empty_trolley", "dynamic_factor"),
    ),
    [
        (names.MIDSPAN, names.DIAPHRAGM, _ATTACHMENT, 18, None, 6, 74, 9, 1.12),
        (names.MIDSPAN, names.BUTT_WELD, None, None, 90, 2, 96, 12, 1.12),
        (names.END_CARRIAGE, names.GUSSET, None, None, 56, 4, 75, None, 1.12),
    ],
)
LIFTS = Example(
    kinds.SPECTRA,
    ("start", "end", "load", "load_class", "cycles_per_year", "cycles_in_period", "records"),
    [
        (1988, 2008, 16, "Q2", 28_000, None, _RECORDS["estimated"]),
        (2009, 2015, 16, "Q3", 24_000, None, _RECORDS["production"]),
        (2016, 2025, 15, None, None, 56_400, _RECORDS["counter"]),
        (2016, 2025, 11, None, None, 153_600, _RECORDS["counter"]),
        (2016, 2025, 4, None, None, 204_000, _RECORDS["counter"]),
    ],
)
CRANE_LOG = Example(
    kinds.INSPECTIONS, _LOG, [(names.END_CARRIAGE, names.GUSSET, date(2025, 6, 17), *_FOUND_CLEAN)]
)

BRIDGE_JOINTS = Example(
    kinds.JOINTS,
    (
        *("node", "joint", "detail", "length", "fat", "counts"),
        *("influence_line", "stress_factor", "curve", "partial_factor"),
    ),
    [
        (names.MAIN_GIRDER, names.RIB, None, None, 71, 2, names.MIDSPAN, 0.85, "EN 71", 1.35),
        (names.MAIN_GIRDER, names.BUTT_WELD, None, None, 90, 2, names.MIDSPAN, 0.9, "EN 90", 1.35),
        (
            *(names.CROSS_GIRDER, names.STIFFENER, _ATTACHMENT, 24, None, 8),
            *(names.CROSS_GIRDER, None, "EN 80", 1.15),
        ),
    ],
)
TRAFFIC = Example(
    kinds.SPECTRA,
    ("start", "end", "vehicle", "cycles_per_year"),
    [
        (1974, 1984, _MIXES["FLM4 local"], 25_000),
        (1985, 2004, _MIXES["FLM4 medium"], 40_000),
        (2005, None, _MIXES["FLM4 long"], 55_000),
        (1991, 1999, names.TIMBER_LORRY, 1800),
    ],
)
LINES = Example(
    kinds.LINES,
    ("influence_line", "span", "section_modulus", "positions", "ordinates"),
    [
        (names.MIDSPAN, 20, 26_500, None, None),
        (names.CROSS_GIRDER, None, None, 0, 0),
        (names.CROSS_GIRDER, None, None, 2.5, 0.27),
        (names.CROSS_GIRDER, None, None, 5, 0),
    ],
)
VEHICLES = Example(
    kinds.VEHICLES,
    ("vehicle", "axle_loads", "spacings"),
    [
        (names.TIMBER_LORRY, *axle)
        for axle in ((75, None), (115, 3.9), (115, 1.4), (95, 5.1), (95, 4.6))
    ],
)
PERIODS = Example(
    kinds.PERIODS,
    ("start", "end", "cycles_factor"),
    [(date(2021, 4, 12), date(2021, 10, 29), 0.4)],
)
BRIDGE_LOG = Example(
    kinds.INSPECTIONS,
    _LOG,
    [
        (names.MAIN_GIRDER, None, date(2025, 6, 17), *_FOUND_CLEAN),
        (names.CROSS_GIRDER, None, date(2025, 6, 18), *_FOUND_CLEAN),
        (
            *(names.MAIN_GIRDER, names.RIB, date(2032, 7, 19)),
            *(TREATMENTS.words[treatment.HFMI], RESULTS.words[TREATED]),
        ),
    ],
)
