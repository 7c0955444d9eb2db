"""Scatter, sisters and credit together, against fleets drawn at random."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

import weldlife
from support.simulated_fleets import FAT, THICKNESS, Weld, node_q, with_error
from weldlife.assessment import Inspections, Joints, Spectrum, Structure

START = date(1996, 3, 5)
TODAY = 28


def day(time):
    return START + timedelta(round(time * 365.25))


def yearly(method, first, last, step=2):
    return tuple((time, method) for time in range(first, last + 1, step))


def as_tables(rows):
    """A row lists its welds: one that cracked, its successor, then the rest."""
    joints, log, spectra = [], [], {}
    for number, welds in enumerate(rows):
        first, name = welds[0], f"joint {number}"
        names = {"node": first.node, "joint": name}
        spectra[name] = Spectrum([first.stress], [first.cycles])
        joints.append(
            names
            | {"family": first.family, "spectrum": name, "in_service_since": day(first.born)}
            | {"count": sum(weld.count for weld in welds if not weld.ended)}
            | dict(zip(("stress_scatter", "cycles_scatter"), first.scatter, strict=True))
        )
        events = []
        for time, method in sorted({seen for weld in welds for seen in weld.clean}):
            count = sum(weld.count for weld in welds if (time, method) in weld.clean)
            events.append((time, method, "clean", count))
        if first.cracked is not None:
            events.append((first.cracked, "visual", "crack", first.count))
        if first.ended:
            events.append((welds[1].born, None, "repaired", first.count))
        log += [
            names | {"day": day(time), "method": method, "result": result, "inspected": count}
            for time, method, result, count in events
        ]
    joints, log = ({key: [row[key] for row in t] for key in t[0]} for t in (joints, log))
    joints = Joints(fat=FAT, thickness=THICKNESS, **joints)
    return Structure(joints, Inspections(**log), spectra=spectra)


def repaired(weld, cracked, **successor):
    old = replace(weld, count=1, cracked=cracked, ended=True)
    return [old, replace(weld, count=1, born=cracked + 0.1, **successor)]


RIB = Weld("A", "ribs", stress=62, cycles=7e4, born=0, scatter=(0.2, 0.3))
SISTER = replace(RIB, node="B", stress=66, born=2, scatter=(0.1, 0))
LUG = Weld("A", "lugs", stress=26, cycles=2e6, born=0, scatter=(0.2, 0.3))  # far under the knee
FLEETS = {
    "a cracked sister": [
        [replace(RIB, clean=((24, "mpi"),))],
        [replace(SISTER, cracked=23)],
    ],
    "many clean inspections, and no crack": [
        [replace(RIB, count=3, stress=70, clean=(*yearly("visual", 10, 22), (25, "ut")))],
        [replace(SISTER, count=4, clean=yearly("mpi", 14, 26, 4))],
    ],
    "a repaired crack": [
        repaired(RIB, 19, clean=((26, "visual"),)),
        [replace(RIB, count=2, clean=((26, "visual"),))],
        [replace(SISTER, clean=((21, "ut"),))],
    ],
    "rows inspected in part": [
        [replace(RIB, count=2, clean=yearly("mpi", 18, 26, 4)), replace(RIB, count=3)],
        [replace(SISTER, count=3, clean=((25, "visual"),)), replace(SISTER, count=9)],
        repaired(replace(SISTER, node="C"), 22),
    ],
    "a crack at Q under 0.01": [
        [replace(RIB, stress=48, count=2, clean=((16, "mpi"), (22, "visual")))],
        repaired(replace(SISTER, stress=50), 17),
        [replace(SISTER, node="C", stress=45, count=2, clean=((24, "visual"),))],
    ],
    "two families and two slopes in a node": [
        [replace(RIB, clean=((20, "mpi"), (25, "visual")))],
        [replace(LUG, count=2, clean=((25, "ut"),))],
        repaired(replace(LUG, node="B", stress=27.4), 21),
        [replace(SISTER, node="C", cracked=26)],
        [replace(SISTER, node="D", count=3, clean=((27, "visual"),))],
    ],
}  # fmt: skip


def welds_of(name):
    return [weld for row in FLEETS[name] for weld in row]


@pytest.mark.parametrize("name", FLEETS)
def test_a_node_agrees_with_the_simulation(name):
    """Within 4 standard errors, today and in twelve years. The error itself is under 2 %."""
    times, structure = [TODAY, TODAY + 12], as_tables(FLEETS[name])
    q = [weldlife.assess(structure, day(time)).nodes.q[0] for time in times]
    simulated, error = with_error(node_q, welds_of(name), "A", times)
    assert np.all(error < 0.02 * simulated)
    assert np.all(np.abs(q - simulated) < 4 * error), (q, simulated, error)


@pytest.mark.parametrize("name", FLEETS)
def test_the_simulation_reaches_the_allowed_probability_on_the_due_date(name):
    structure = as_tables(FLEETS[name])
    joints = replace(structure.joints, allowed_probability=0.6)
    due = weldlife.assess(replace(structure, joints=joints), day(TODAY)).nodes.due_date[0]
    assert due > day(TODAY)
    simulated, error = with_error(node_q, welds_of(name), "A", [(due - START).days / 365.25])
    assert error[0] < 0.004
    assert simulated[0] == pytest.approx(0.6, abs=4 * error[0])


def test_old_and_new_welds_in_one_row_err_a_little_to_the_safe_side():
    """The engine leaves out the row's most telling clean finding, also for its new weld."""
    new, old, sister = FLEETS["a repaired crack"]
    q = weldlife.assess(as_tables([new + old, sister]), day(40)).nodes.q[0]
    (simulated,), (error,) = with_error(node_q, welds_of("a repaired crack"), "A", [40])
    assert simulated < q < 1.01 * simulated + 4 * error
