"""The cranes and the bridge of one works, with their names, logs and families."""

from datetime import date

from support import stories
from support.books import xlsx

DAY = stories.DAY
HEADER = [
    *("Node", "Joint", "FAT", "Count", "Stress range", "Cycles per year"),
    *("In service since", "Family"),
]
LOG = ["Node", "Joint", "Date", "Method", "Result"]


def named(name, joints, **more):
    return xlsx([["Structure", name], [], *joints], more=more)


def portal_crane(name, year, stress, *log):
    since = date(year, 4, 17)
    joints = [
        HEADER,
        ["Boom foot", "rib", 71, 2, stress, 1e5, since, "Boom foot"],
        ["Portal leg", "gusset", 63, 4, 0.7 * stress, 1e5, since, None],
        ["Slewing ring", "butt", 90, 1, 0.5 * stress, 1e5, since, None],
    ]
    return named(name, joints, **({"Log": [LOG, *log]} if log else {}))


def books():
    clean = ["Boom foot", None, date(2024, 6, 11), "mpi", "clean"]
    cracked = ["Boom foot", "rib", date(2026, 11, 23), "visual", "crack"]
    light = [HEADER, ["Tower", "flange", 90, 2, 21, 4e4, date(2015, 3, 9), None]]
    return {
        "port/k-02.xlsx": portal_crane("Portal crane 2", 2003, 58, clean, cracked),
        "port/k-09.xlsx": portal_crane("Portal crane 9", 2012, 55, clean),
        "port/k-10.xlsx": portal_crane("Portal crane 10", 2018, 52),
        "shop.xlsx": named(
            "Foundry crane, 20 t", stories.CRANE_JOINTS, Spectra=stories.CRANE_LIFTS
        ),
        "bridge.xlsx": named("Canal bridge", stories.BRIDGE_JOINTS, **stories.BRIDGE),
        "mast.xlsx": named("Lighting mast", light),
        "spoilt.xlsx": b"no workbook",
    }
