"""The fast searches against plain ones: the same answers, whatever else is in the array."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from weldlife.cracks import paths
from weldlife.numerics import find_crossing, floats
from weldlife.service.load_history import LoadHistory
from weldlife.service.planning import LONGEST, LoadedJoints, NodeRisk, cycle_damage
from weldlife.service.programme import InspectionProgramme
from weldlife.service.visits import InspectionsAndRepairs
from weldlife.validity import Findings

NODES, GROUPS = 40, 4


def crossing(function, count, guesses=(1, 3)):
    points = np.repeat(floats([0, *guesses, 50])[:, None], count, axis=1)
    return find_crossing(lambda some: lambda x: function(x, some), points, 2**-40)


def test_a_smooth_crossing_takes_few_evaluations():
    targets, evaluated = np.linspace(0.7, 12, 200), []

    def excess(x, some):
        evaluated.append(x.size)
        return x**1.3 - targets[some]

    assert crossing(excess, 200) == approx(targets ** (1 / 1.3), abs=1e-12)
    assert sum(evaluated) < 12 * 200


@pytest.mark.parametrize(
    "excess",
    [
        lambda x: np.where(x < 7.3, -1.0, 2.0),
        lambda x: np.where(x < 7.3, -1e-9, np.inf),
        lambda x: np.minimum(x - 7.3, 0),
        lambda x: np.maximum(x - 7.2, 0) - 0.1,
        lambda x: (x - 7.3) ** 9,
    ],
    ids=["jump", "jump to infinity", "flat at zero", "flat before", "flat at the root"],
)
def test_a_crossing_of_any_shape_is_found_from_any_guess(excess):
    roots = {crossing(lambda x, _: excess(x), 1, guess)[0] for guess in ((1, 3), (6, 9), (20, 41))}
    assert list(roots) == approx([7.3], abs=1e-12)


def test_a_crossing_outside_the_range_is_infinite():
    roots = floats([-2, 17, 60])
    assert crossing(lambda x, some: x - roots[some], 3) == approx([-np.inf, 17, np.inf])


def test_a_load_history_by_hand():
    load = LoadHistory(floats([0.6, 0.2, 3e5]), floats([0.05, 0, 4e4]))
    assert load.age == approx([12, 0, 7.5])
    assert load.accumulated(-9) == approx([0.15, 0.2, 0])
    assert load.years_reaching([0.9, 0.9, 1e5]) == approx([6, np.inf, -5])
    assert load.renewed([0, 1], 3).accumulated(7) == approx([0.2, 0, 5.8e5])
    assert load.so_far[0] == 0.6


@pytest.fixture(scope="module", params=["exact", "paper"])
def programme(request):
    """Spectra, service loads and constant amplitudes, with inspections and repairs."""
    random, size = np.random.default_rng(7), NODES * GROUPS
    fat, stress = random.uniform(40, 125, size), random.uniform(25, 90, size)
    route = random.integers(3, size=size)
    rate = np.where(route == 0, 1e-2, 1e5) * 10 ** random.uniform(-1, 0.7, size)
    counts, used = floats(random.integers(1, 5, size)), rate * random.uniform(0, 30, size)
    each = cycle_damage(stress, fat, route == 2)
    joints = LoadedJoints(fat, counts, 1.2 * stress, route == 0, used, rate, each)
    allowed = 10 ** random.uniform(-3, -1, NODES)
    nodes = NodeRisk(joints, np.arange(size) % NODES, allowed, request.param)
    visits = InspectionsAndRepairs(
        random.integers(size, size=90),
        random.uniform(-12, 0, 90),
        random.choice([1, np.inf], 90),
        random.random(90) < 0.2,
        np.full(90, 0.45),
        np.full(90, 0.9),
    )
    return InspectionProgramme(nodes, np.full(size, 16.0), visits)


def test_years_left_are_those_of_brents_method_on_the_checked_law(programme):
    nodes = programme.after()
    for node, years in enumerate(nodes.years_left()):
        alone = nodes.only(np.array([node]))[0]
        with Findings():
            root = brentq(lambda t, n=alone: (n.probability(t) - n.allowed)[0], -31, LONGEST)
        assert years == approx(root, abs=1e-9, rel=1e-9)
        assert years == alone.years_left()[0]


def test_the_best_repair_is_the_best_of_all(programme):
    nodes = programme.after()
    best, years = nodes.best_repair(nodes.years_left())
    each = floats([nodes.renewed(rows).years_left() for rows in np.arange(160).reshape(-1, NODES)])
    assert years == approx(each.max(axis=0), abs=1e-8)
    assert each[best // NODES, np.arange(NODES)] == approx(years, abs=1e-8)


def test_a_repair_that_changes_nothing_gains_exactly_nothing():
    """The old joint is under its fatigue limit, and the new one is renewed to what it is."""
    joints = LoadedJoints(
        *floats([[71, 71], [2, 3], [9, 85]]), np.zeros(2, bool), *floats([[3e6, 0], [1e5, 1e5]])
    )
    nodes = NodeRisk(joints, np.zeros(2, np.intp), floats([0.02]))
    assert nodes.best_repair(nodes.years_left())[1] == nodes.years_left()
    assert replace(nodes, steady_hazard=0.1).years_left() == approx([-30])


def test_a_curve_has_the_probability_known_at_each_time(programme):
    one = programme.only(np.argsort(programme.after().years_left())[:1])
    times, q = one.curve(-14, 9)
    between = ~np.isin(times, one.visits.time)
    with Findings():
        plain = [one.after(one.visits.time <= t).probability(t)[0] for t in times[between]]
    assert q[between] == approx(plain, rel=1e-12, abs=0)
    assert max(plain) > 0
    assert not between.all()


@pytest.mark.parametrize("count", [3, 150])
def test_paths_are_midpoint_steps_however_many_are_taken_at_once(count):
    start, limit = np.array([np.linspace(0.4, 2, count), np.full(count, 3.0)]), 14

    def rates(_, size):
        return np.array([size[0] ** 1.5 * np.where(size[0] < 5, 1, 1.1), size[0] ** 2 / size[1]])

    def slope(state):
        relative = rates(None, np.exp(state[:2])) / np.exp(state[:2])
        return np.append(relative, 1) / relative.sum()

    path = paths.follow(start, rates, lambda _, size: size[:1] / limit, keep=True)
    state, plain = np.append(np.log(start[:, 0]), 0), []
    while np.exp(state[0]) < limit:
        plain.append([*np.exp(state[:2]), state[2]])
        state = state + 0.025 * slope(state + 0.0125 * slope(state))
    assert path.steps[: len(plain), :, 0] == approx(floats(plain), rel=1e-13)
    assert path.size[0] == approx(limit, rel=1e-4)
    assert path.steps[-1, 2].tolist() == path.time.tolist()
    alone = paths.follow(start[:, -1:], rates, lambda _, size: size[:1] / limit)
    assert alone.time[0] == path.time[-1]
