"""Crane duty and moving axles, against published values and a slow count of our own."""

import numpy as np
import pytest
import rainflow
from pytest import approx

from support.codes import raises_code, warns_code, why_codes
from support.data import reference
from weldlife.service import codes, counting, crane_duty, traffic, vehicles
from weldlife.validity import OutsideMethodError
from weldlife_udfs.catalogue import CATALOGUE
from weldlife_udfs.evaluation import call


def two_spans(at):
    """The moment, kNm per kN, in two equal spans of 20 m."""
    x = np.linspace(0, 40, 401)
    a = np.minimum(x, 40 - x)
    support = -a * (400 - a**2) / 1600
    free = np.where(x <= 20, np.minimum(x * (20 - at), at * (20 - x)) / 20, 0)
    return x, free + support * at / 20


LINES = {
    "simple 5 m, midspan": ([0, 2.5, 5], np.array([0, 1.25, 0])),
    "simple 20 m, midspan": ([0, 10, 20], np.array([0, 5.0, 0])),
    "2 x 20 m, midspan": two_spans(10),
    "2 x 20 m, middle support": two_spans(20),
}


@pytest.mark.parametrize("row", reference("check_lorry_ranges"), ids=lambda row: row["lorry"])
def test_every_range_of_a_lorry(row):
    positions, moments = LINES[row["influence_line"]]
    ranges, counts = traffic.moving_load(positions, moments / 10, row["lorry"])
    found = np.repeat(10 * ranges, counts.astype(int))
    expected = list(map(float, str(row["closed_moment_ranges_kNm"]).split()))
    assert found[found > 0.5].tolist() == approx(expected, abs=0.1)


@pytest.mark.parametrize("row", reference("check_flm4_damage"))
def test_the_damage_of_long_distance_traffic(row):
    positions, moments = LINES[row["influence_line"]]
    ranges, counts = traffic.moving_load(
        positions, 1e3 * moments / row["section_modulus_cm3"], "FLM4 long"
    )
    damage = codes.code_damage(ranges, 5e5 * counts, codes.curve_named("EN 71"))
    assert damage == approx(row["yearly_damage_EN71_long_distance_500000_lorries"], rel=1e-3)


@pytest.mark.parametrize("row", reference("check_moving_axles_published")[1:4])
def test_the_published_moments_of_the_300la_train(row):
    groups = [2 + 12 * n + offset for n in range(10) for offset in (0, 1.7, 2.8, 4.5)]
    train = vehicles.vehicle([360] + [300] * 40, [0, *groups])
    span = row["simple_span_m"]
    lines = [traffic.simple_span(span, 1e5, x) for x in np.linspace(0.35, 0.65, 121) * span]
    greatest = 100 * traffic.passages(lines, train).highest.max()
    assert greatest == approx(row["published_greatest_moment_kNm"], rel=1e-3)


def closed_by_the_package(history):
    top = int(np.argmax(history))
    turned = [*history[top:], *history[: top + 1]]
    return sum(count * size**3 for size, _, count, *_ in rainflow.extract_cycles(turned))


@pytest.mark.parametrize("seed", range(6))
def test_a_train_over_a_line_with_steps_agrees_with_a_direct_sum(seed):
    random = np.random.default_rng(seed)
    positions = np.sort(random.choice(300, 9, replace=False)) / 10
    positions[4] = positions[5]
    ordinates = random.uniform(-0.2, 0.3, 9)
    (train, _), *_ = vehicles.standard_traffic(f"train {2 * seed + 1}").values()
    # The spacings are in whole centimetres, so no axle stands exactly on a step.
    train = vehicles.vehicle(train.axle_loads, train.distances * 1.0003)
    corners = np.add.outer(positions, train.distances).ravel()
    front = np.sort([*np.arange(-1, 440, 0.05), *(corners - 1e-9), *(corners + 1e-9)])
    stress = sum(
        load * np.interp(front - behind, positions, ordinates, 0, 0)
        for load, behind in zip(train.axle_loads, train.distances, strict=True)
    )
    ranges, counts = traffic.moving_load(positions, ordinates, train)
    assert counts @ ranges**3 == approx(closed_by_the_package(counting.reversals(stress)), rel=1e-6)


def test_many_histories_are_counted_as_each_alone():
    random = np.random.default_rng(7)
    beats = np.sin(np.arange(300) * 2.9) * np.abs(np.linspace(-9, 9, 300))
    histories = np.vstack([random.integers(-4, 5, (40, 300)), beats, np.full(300, 3)])
    for some in (histories, histories[-2:], histories[:, :3]):
        row, ranges = counting.closed_ranges(some.astype(float))
        found = np.bincount(row, ranges**3, len(some))
        assert found == approx([closed_by_the_package(each) for each in some])


def test_the_trains_weigh_what_the_standard_says():
    weights = [6630, 5300, 9400, 5100, 21600, 14310, 10350, 10350, 2960, 3600, 11350, 11350]
    trains = (vehicles.standard_traffic(f"Поезд {n}")[f"train {n}"][0] for n in range(1, 13))
    assert [train.axle_loads.sum() for train in trains] == weights


@pytest.mark.parametrize("row", [r for r in reference("crane_groups") if r["max_cycles"]])
def test_the_group_at_the_top_of_each_class(row):
    duty = crane_duty.crane_duty([16 * row["kp"] ** (1 / 3)], [row["max_cycles"]], 16)
    assert (duty.group, duty.full_lifts) == (row["group_1986"], approx(row["kp_times_cycles"]))


def test_no_mix_of_a_load_class_does_more_damage_than_is_taken():
    random = np.random.default_rng(3)
    shares = random.uniform(0, 1, (200, 6)) ** random.uniform(0.3, 3, (200, 1))
    spectrum_factor, damage = (shares**3).mean(axis=1), ((0.23 + 0.77 * shares) ** 3).mean(axis=1)
    taken = crane_duty.full_range_share(spectrum_factor, 0.23)
    assert (damage <= taken * (1 + 1e-12)).all() and (damage > spectrum_factor).all()


def test_the_cells():
    (duty,) = call(CATALOGUE["WELD_CRANE_DUTY"], [[[8], [4], [2]], [[24e3], [96e3], [12e4]], 8])
    assert duty == [approx(0.1578, abs=5e-5), 240_000, 37_875, "A4"]
    line = [[0], [2.5], [5]], [[0], [0.125], [0]]
    own = call(CATALOGUE["WELD_MOVING_LOAD"], [*line, [[70, 0], [130, 4.5], [None, None]]])
    assert own == [approx([16.25, 1]), approx([7, 1])]
    assert "traffic-unknown" in why_codes("WELD_MOVING_LOAD", *line, "FLM9")
    assert "traffic-vehicle-rule" in why_codes("WELD_MOVING_LOAD", *line, [[70], [130]])
    assert "traffic-axle-unit" in why_codes("WELD_MOVING_LOAD", *line, [[7, 0], [13, 4.5]])
    assert "duty-share-impossible" in why_codes("WELD_CRANE_DUTY", [[8000]], [[10]], 8)


def test_mistakes_are_refused_or_doubted():
    with raises_code(OutsideMethodError, "traffic-distances-rise"):
        vehicles.vehicle([70, 150, 90, 90], [0, 3.2, 5.2, 1.3])
    with raises_code(OutsideMethodError, "traffic-many-axles"):
        vehicles.vehicle([90] * 1001, range(1001))
    with raises_code(OutsideMethodError, "traffic-positions-order"):
        traffic.influence_line([0, 10, 0, 10], [0, 0.1, 0.2, 0])
    with raises_code(OutsideMethodError, "traffic-many-points"):
        traffic.influence_line(np.arange(5001) / 50, np.full(5001, 0.1))
    with warns_code("traffic-length-unit"):
        traffic.influence_line([0, 9000, 18_000], [0, 0.1, 0])
    with warns_code("traffic-ordinate-unit"):
        traffic.simple_span(20, 3.072e7)
