"""What must hold for any fleet, whatever its scatter, families and log."""

from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import weldlife
from weldlife.assessment import Inspections, Joints, Structure

START, DAY = date(1994, 3, 5), date(2026, 12, 24)
A_DAY = timedelta(1)  # dates are whole days, so two equal lives may round apart
NODES = "ABC"
FEW = settings(max_examples=30)


def days(first_year, last_year):
    return st.integers(365 * first_year, 365 * last_year).map(lambda n: START + timedelta(n))


JOINT = st.fixed_dictionaries(
    {
        "node": st.sampled_from(NODES),
        "family": st.sampled_from(["ribs", "ribs", "lugs", None]),
        "fat": st.sampled_from([56, 71, 90]),
        "count": st.integers(1, 6),
        "stress_range": st.integers(30, 80),
        "cycles_per_year": st.sampled_from([2e4, 6e4, 1.5e5]),
        "in_service_since": days(0, 8),
    }
)
SCATTER = st.tuples(st.sampled_from([0, 0.1, 0.2, 0.3]), st.sampled_from([0, 0.15, 0.4]))


@st.composite
def entries(draw, joints, results=("clean", "clean", "clean", "crack", "repaired crack")):
    """The rows that one visit adds to the log."""
    joint, result = draw(st.sampled_from(joints)), draw(st.sampled_from(results))
    row = {"node": joint["node"], "joint": joint["joint"], "day": draw(days(10, 32))}
    row |= {"method": draw(st.sampled_from(["mpi", "ut", "visual"]))}
    if result == "clean":
        return [row | {"result": result, "inspected": draw(st.integers(1, joint["count"]))}]
    crack = row | {"result": "crack", "inspected": 1}
    repair = crack | {"result": "repaired", "method": None, "day": row["day"] + 9 * A_DAY}
    return [crack] if result == "crack" else [crack, repair]


@st.composite
def fleets(draw):
    joints = draw(st.lists(JOINT, min_size=2, max_size=5))
    joints = [joint | {"joint": f"joint {n}"} for n, joint in enumerate(joints)]
    log = [row for visit in draw(st.lists(entries(joints), max_size=6)) for row in visit]
    return joints, log, {node: draw(SCATTER) for node in NODES}


def columns(rows):
    return {key: [row[key] for row in rows] for key in rows[0]}


def assess(joints, log, scatter):
    stress, cycles = zip(*(scatter[joint["node"]] for joint in joints), strict=True)
    table = Joints(stress_scatter=list(stress), cycles_scatter=list(cycles), **columns(joints))
    return weldlife.assess(Structure(table, Inspections(**columns(log)) if log else None), DAY)


def due_dates(*fleet):
    nodes = assess(*fleet).nodes
    return {name: due or date.max for name, due in zip(nodes.names, nodes.due_date, strict=True)}


@FEW
@given(fleets(), st.data())
def test_a_found_crack_never_makes_a_sisters_date_later(fleet, data):
    joints, log, scatter = fleet
    (crack,) = data.draw(entries(joints, ["crack"]))
    before, after = due_dates(*fleet), due_dates(joints, [*log, crack], scatter)
    assert [node for node in before if after[node] - before[node] > A_DAY] == []


@FEW
@given(fleets(), SCATTER)
def test_more_scatter_never_makes_a_date_later(fleet, added):
    joints, log, scatter = fleet
    more = {node: np.hypot(each, added).tolist() for node, each in scatter.items()}
    before, after = due_dates(*fleet), due_dates(joints, log, more)
    assert [node for node in before if after[node] - before[node] > A_DAY] == []


@FEW
@given(fleets(), st.data())
def test_the_order_of_rows_changes_nothing(fleet, data):
    def verdicts(result):
        nodes = result.nodes
        order = np.argsort(nodes.names)
        return nodes.q[order], [(nodes.status[n], nodes.due_date[n]) for n in order]

    joints, log, scatter = fleet
    shuffled = (data.draw(st.permutations(rows)) for rows in (joints, log))
    q, verdict = verdicts(assess(*fleet))
    other_q, other_verdict = verdicts(assess(*shuffled, scatter))
    assert other_q == pytest.approx(q, rel=1e-9)
    assert other_verdict == verdict


def test_a_family_of_ten_thousand_forecasts_the_share_that_cracked():
    """With so many sisters Z is known, so a joint that nobody saw has their share of cracks."""
    count, cracked = 10_000, 3_000
    names = [f"Node {n}" for n in range(count + 1)]
    load = {"fat": 71, "stress_range": 71, "cycles_per_year": 6e4, "in_service_since": START}
    results = ["crack"] * cracked + ["clean"] * (count - cracked)
    log = Inspections(node=names[1:], day=DAY, method="visual", result=results)
    q = weldlife.assess(Structure(Joints(node=names, family="ribs", **load), log), DAY).joints.q
    assert np.all((q > 0) & (q <= 1))
    assert q[0] == pytest.approx(cracked / count, abs=0.002)
