"""Cranes with one joint of one Family. At its class, it reaches Q = 0.05 on DAY, at 20 years."""

from datetime import date

from support import fleet
from support.books import changed, xlsx

DAY = date(2023, 4, 17)
JOINTS = [
    [
        "Node",
        "Joint",
        "FAT",
        "Count",
        "Stress range",
        "Cycles per year",
        "In service since",
        "Family",
    ],
    ["Boom", "rib", 71, 1, 71, 1e5, date(2003, 4, 17), "Boom foot"],
]
LOG = ["Node", "Joint", "Date", "Method", "Result"]
CRACKED = ["Boom", "rib", DAY, "visual", "crack"]
# P(both have failed) / 0.05, for two standard normals with a correlation of 0.7.
ALONE, AFTER_A_CRACK = 0.05, 0.392


def crane(*log, family="Boom foot", stress=71, count=1, more=None):
    sheets = {"Log": [LOG, *log]} if log else {}
    return xlsx(changed(JOINTS, D2=count, E2=stress, H2=family), more=sheets | (more or {}))


def q_today(path):
    return fleet.sheet(path, "Nodes results")[0]["Q today"]
