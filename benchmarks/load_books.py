"""Workbooks with periods, load cases and traffic, for loads.py."""

from datetime import date, timedelta

import numpy as np

from structures import Register, Row, joints

HISTORY = date(1996, 1, 1), date(2026, 1, 1)
TRAFFIC = {"Vehicle": "FLM4 long", "Cycles per year": 125_000}


def by_spectrum(count: int, name: str) -> list[Row]:
    """The joints differ by their Stress factor."""
    rows = joints(count)
    for each, factor in zip(rows, np.random.default_rng(3).uniform(0.7, 1.3, count), strict=True):
        del each["Stress range"], each["Cycles per year"]
        each |= {"Spectrum": name, "Stress factor": round(float(factor), 3)}
    return rows


def times(count: int) -> list[Row]:
    """Periods of equal length. The last has no end."""
    first, last = HISTORY
    starts = [first + (last - first) * n / count for n in range(count)]
    ends = [*(start - timedelta(1) for start in starts[1:]), None]
    return [{"From": start, "To": end} for start, end in zip(starts, ends, strict=True)]


def periods(count: int) -> list[Row]:
    return [
        time | {"Stress factor": 0.9 + 0.03 * (n % 7), "Cycles factor": 1.1 + 0.1 * (n % 5)}
        for n, time in enumerate(times(count))
    ]


def spectrum(blocks: int = 16, level: float = 1) -> list[Row]:
    return [
        {
            "Spectrum": "Work",
            "Stress range": round(level * 60 * (1 - n / blocks), 2),
            "Cycles per year": round(4000 * 100 ** (n / blocks) * 16 / blocks),
        }
        for n in range(blocks)
    ]


def scaled_ranges(count: int, changes: int) -> Register:
    return Register(joints(count), others={"Periods": periods(changes)})


def scaled_spectrum(count: int, changes: int, blocks: int = 16) -> Register:
    others = {"Spectra": spectrum(blocks), "Periods": periods(changes)}
    return Register(by_spectrum(count, "Work"), others=others)


def dated_spectrum(count: int, changes: int, blocks: int = 16) -> Register:
    rows = [
        block | time
        for n, time in enumerate(times(changes))
        for block in spectrum(blocks, 0.9 + 0.03 * (n % 7))
    ]
    return Register(by_spectrum(count, "Work"), others={"Spectra": rows})


def load_cases(count: int, cases: int, long: bool = False, steps: int = 0) -> Register:
    """The sequence has `steps` cases, or else each case once."""
    names = [f"LC{n + 1}" for n in range(cases)]
    sequence = "; ".join(names[n % cases] for n in range(steps or cases))
    rows = by_spectrum(count, "Work")
    others = {"Spectra": [{"Spectrum": "Work", "Cases": sequence, "Cycles per year": 30_000}]}
    stresses = np.random.default_rng(4).uniform(-10, 40, (count, cases)).round(1).tolist()
    for joint, own in zip(rows, stresses, strict=True):
        by_case = dict(zip(names, own, strict=True))
        if long:
            place = {key: joint[key] for key in ("Node", "Joint")}
            others.setdefault("Load cases", []).extend(
                place | {"Case": name, "Stress": stress} for name, stress in by_case.items()
            )
        else:
            joint |= by_case
    return Register(rows, others=others)


def lines(count: int, points: int) -> list[Row]:
    """Of beams over three spans, whose ordinates change sign."""
    rows = []
    along = np.linspace(0, 1, points)
    shapes = np.random.default_rng(5).uniform((15, 0.06, 0.2), (90, 0.14, 0.8), (count, 3))
    for n, (length, peak, section) in enumerate(shapes.tolist()):
        ordinates = peak * np.sin(3 * np.pi * along) * np.exp(-3 * np.abs(along - section))
        rows += [
            {"Influence line": f"Line {n}", "Position, m": place, "Ordinate, MPa/kN": ordinate}
            for place, ordinate in np.column_stack([length * along, ordinates]).round(5).tolist()
        ]
    return rows


def lorries(count: int, points: int = 41, own_spectra: bool = False) -> Register:
    """Each joint has its own line, which it names or which its own spectrum names."""
    rows = by_spectrum(count, "Road")
    spectra = [] if own_spectra else [{"Spectrum": "Road", **TRAFFIC}]
    for n, joint in enumerate(rows):
        line = {"Influence line": f"Line {n}"}
        if own_spectra:
            joint["Spectrum"] = f"Road {n}"
            spectra.append({"Spectrum": f"Road {n}", **TRAFFIC, **line})
        else:
            joint |= line
    return Register(rows, others={"Spectra": spectra, "Influence lines": lines(count, points)})


def train(count: int, points: int, axles: int) -> Register:
    """Wagons with two bogies, over each joint's own line."""
    register = lorries(count, points)
    register.others["Spectra"][0] |= {"Vehicle": "Ore", "Cycles per year": 4000}
    register.others["Vehicles"] = [
        {
            "Vehicle": "Ore",
            "Axle load, kN": 200 + 5 * (n // 4 % 6),
            "Spacing, m": (3.2, 1.8, 7.1, 1.8)[n % 4] if n else None,
        }
        for n in range(axles)
    ]
    return register


def dated_cases(count: int, changes: int, steps: int) -> Register:
    """Two cases take turns, so a joint has one block for every two steps, in each period."""
    register = load_cases(count, 2, steps=steps)
    (work,) = register.others["Spectra"]
    register.others["Spectra"] = [
        work | time | {"Cycles per year": 100 + n} for n, time in enumerate(times(changes))
    ]
    for joint in register.joints:
        joint["LC2"] = joint["LC1"] + 35
    return register
