"""A crane and a bridge with their whole history, as a user types them."""

from datetime import date

from support.books import xlsx

DAY = date(2027, 1, 8)

CRANE_JOINTS = [
    [
        *("Node", "Joint", "FAT", "Count", "Spectrum", "Stress at rated load, MPa"),
        *("Stress of empty trolley, MPa", "Dynamic factor", "In service since", "Curve"),
    ],
    ["Girder", "diaphragm", 80, 6, "Hoist", 74, 9, 1.12, date(1988, 5, 17), "EN 80"],
    ["End carriage", "gusset", 56, 4, "Hoist", 58, None, 1.12, date(1988, 5, 17), "EN 56"],
]
CRANE_LIFTS = [
    [
        *("Spectrum", "From", "To", "Load, t", "Load class", "Cycles per year"),
        *("Cycles in period", "Records", "Rated load, t", "Duty group"),
    ],
    ["Hoist", 1988, 2008, 16, "Q2", 7000, None, "estimated", 16, "A5"],
    ["Hoist", 2009, 2015, 20, "Q2", 8000, None, "production"],
    ["Hoist", 2016, 2026, 20, None, None, 9100, "counter"],
    ["Hoist", 2016, 2026, 11, None, None, 38_400, "counter"],
    ["Hoist", 2016, 2026, 4, None, None, 51_000, "counter"],
]
BRIDGE_JOINTS = [
    [
        *("Node", "Joint", "FAT", "Count", "Spectrum", "Influence line"),
        *("In service since", "Curve", "Partial factor"),
    ],
    ["Main girder", "cover plate", 71, 2, "Road", "Midspan", date(1965, 9, 14), "EN 71", 1.15],
    ["Cross girder", "stiffener", 80, 8, "Road", "Cross", date(1965, 9, 14), "EN 80", 1.15],
]
BRIDGE = {
    "Spectra": [
        ["Spectrum", "From", "To", "Vehicle", "Lorries per year"],
        ["Road", 1965, 1979, "FLM4 local", 45_000],
        ["Road", 1980, 1997, "FLM4 medium", 90_000],
        ["Road", 1998, None, "FLM4 long", 125_000],
    ],
    "Lines": [
        ["Influence line", "Span, m", "Section modulus, cm3", "Position, m", "Ordinate, MPa/kN"],
        ["Midspan", 20, 37_500],
        ["Cross", None, None, 0, 0],
        ["Cross", None, None, 2.5, 0.21],
        ["Cross", None, None, 5, 0],
    ],
    "Periods": [["From", "Growth per year, %"], [2027, "2 %"]],
    "Log": [
        ["Node", "Joint", "Date", "Method", "Result"],
        ["Cross girder", None, date(2019, 6, 11), "mpi", "clean"],
        ["Main girder", "cover plate", date(2028, 7, 18), "hfmi", "treated"],
    ],
}


def crane(joints=CRANE_JOINTS, lifts=CRANE_LIFTS, **more):
    return xlsx(joints, more={"Spectra": lifts, **more})


def bridge(joints=BRIDGE_JOINTS, **changed):
    return xlsx(joints, more=BRIDGE | changed)
