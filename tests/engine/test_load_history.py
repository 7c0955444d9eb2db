"""A load that changes, against a sum of its days and against steady joints."""

from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

import weldlife
from support import day_by_day as oracle
from support.closed_forms import law
from support.day_by_day import YEAR, Block, Period, on_en, on_iiw
from support.histories import DAY, SINCE, assess, codes, log, periods, same_day, some_day, spectrum
from weldlife.assessment import (
    FoundCracks,
    Inspections,
    Joints,
    MeasuredCracks,
    Periods,
    Spectrum,
    Structure,
    ledger,
    plan_inspections,
)
from weldlife.cracks.material import Material
from weldlife.service.traffic import influence_line

D = date
RIB = Joints(node="Boom", joint="rib", fat=71, curve="EN 71", in_service_since=SINCE)
RANGE = replace(RIB, stress_range=62, cycles_per_year=47_000)
MIXED = replace(RIB, spectrum="Work")
BLOCKS = [Block(88, 9000), Block(52, 40_000), Block(33, 150_000)]
WORK = {"Work": spectrum(*BLOCKS)}
CHANGES = [
    Period(D(1995, 4, 3), None, 1.2, 0.7),
    Period(D(2006, 9, 12), D(2009, 2, 20), 1, 0),
    Period(D(2016, 5, 7), None, 0.9, 1.6, 0.03),
]
REPAIR = [(D(2012, 5, 14), "crack", "mpi"), (D(2012, 6, 2), "repaired", "")]
CLEAN = [(D(2003, 8, 5), "clean", "ut"), (D(2022, 10, 4), "clean", "mpi")]


def numbers(result, node=0):
    """Q and the years left, by probability and by the code."""
    by_q, by_code = (result.nodes.checks[key].years_left[node] for key in ("probability", "code"))
    return [result.nodes.risk.q_today[node], by_q, by_code]


def due(result, limit):
    return result.nodes.checks[limit].due_dates(result.on)[0]


def test_the_manuals_example():
    table = periods(
        Period(D(1980, 1, 1), None, 1, 2),
        Period(D(1998, 1, 1), None, 0.8, 2),
        Period(D(2027, 1, 1), None, 0.8, 2, 0.02),
    )
    joint = replace(RIB, stress_range=80, cycles_per_year=1e4, in_service_since=D(1965, 1, 1))
    code = assess(joint, D(2027, 1, 1), periods=table).joints.code
    assert code.damage[0] == approx(0.577, abs=5e-4)
    assert code.check.years_left[0] == approx(38.5, abs=0.05)


def test_the_periods_of_a_spectrum_follow_each_other():
    rail = spectrum(
        Block(80, 9000, D(1965, 1, 1), D(1979, 12, 31)),
        Block(85, 12_000, D(1980, 1, 1), D(1997, 12, 31)),
        Block(68, 16_000, D(1998, 1, 1), D(2010, 12, 31)),
        Block(72, 22_000, D(2011, 1, 1), D(2026, 12, 31)),
    )
    joint = replace(MIXED, fat=80, curve="EN 80", in_service_since=D(1965, 1, 1))
    result = assess(joint, D(2027, 1, 1), spectra={"Work": rail})
    assert result.joints.code.damage[0] == approx(0.389, abs=5e-4)
    assert result.nodes.status == ["ok"] and "spectrum-goes-on" in codes(result)


def test_growing_traffic_shortens_the_life():
    joint = replace(RANGE, fat=80, curve="EN 80", stress_range=72, cycles_per_year=22_000)
    joint = replace(joint, in_service_since=D(1965, 1, 1), growth_per_year=0.02)
    result = assess(joint, D(2027, 1, 1))
    assert result.joints.code.check.years_left[0] == approx(41, abs=0.5)
    assert "load-growth-moves" in codes(result)


@pytest.mark.parametrize("assessed", [D(2021, 2, 9), D(2027, 9, 6)])
def test_growth_starts_on_the_assessment_date(assessed):
    result = assess(replace(RANGE, growth_per_year=0.05, assessment_date=assessed))
    days = oracle.daily_blocks([Block(62, 47_000)], DAY, [Period(assessed, None, 1, 1, 0.05)])
    assert same_day(due(result, "code"), oracle.summed(on_en, 71, SINCE, days).reaches(1))


def random_periods(rng):
    starts = sorted({some_day(rng, 1975, 2060) for _ in range(rng.integers(5))})
    return [
        Period(
            start,
            start + (following - start) * rng.uniform(0.1, 0.9) if rng.random() < 0.4 else None,
            rng.choice([1, rng.uniform(0.6, 1.5)]),
            rng.choice([0, 1, *rng.uniform(0.3, 3, 2)]),
            rng.choice([0, rng.uniform(-0.06, 0.06)]),
        )
        for start, following in zip(starts, [*starts[1:], D(2090, 1, 1)], strict=False)
    ]


def random_blocks(rng):
    edges = sorted({some_day(rng, 1975, 2050) for _ in range(rng.integers(2, 6))})
    return [Block(rng.uniform(30, 70), 2e4)] * rng.integers(2) + [
        Block(rng.uniform(25, 110), rng.choice([0, *rng.uniform(3e3, 6e4, 4)]), start, end)
        for start, following in pairwise(edges)
        for end in [
            following - timedelta(1) if rng.random() < 0.7 else start + (following - start) / 2
        ]
        for _ in range(2)
    ]


class Story:
    """A random joint, as the engine and the oracle take it."""

    def __init__(self, seed):
        rng = np.random.default_rng(seed)
        self.tables, self.born = [random_periods(rng), random_periods(rng)], SINCE
        self.more, entries = {"periods": periods(*self.tables[0], Boom=self.tables[1])}, []
        self.blocks = random_blocks(rng) if seed % 2 else [Block(rng.uniform(40, 95), 4e4)]
        if seed % 2:
            self.joint, self.more["spectra"] = MIXED, {"Work": spectrum(*self.blocks)}
        else:
            self.joint = replace(RIB, stress_range=self.blocks[0].ranges, cycles_per_year=4e4)
        self.assessed, self.counted = some_day(rng, 2015, 2026), None
        given = {"assessment_date": self.assessed}
        if rng.random() < 0.4:
            age = (self.assessed - SINCE).days / YEAR
            given |= {"in_service_since": None, "years_in_service": age}
        if rng.random() < 0.3:
            given["growth_per_year"] = growth = rng.uniform(-0.03, 0.04)
            self.tables.append([Period(self.assessed, None, 1, 1, growth)])
        if rng.random() < 0.3:
            self.born = some_day(rng, 1990, 2014)
            entries.append((self.born, "repaired", ""))
        elif not seed % 2 and rng.random() < 0.5:
            given["cycles"] = self.counted = rng.uniform(2e5, 6e5)
        if rng.random() < 0.3:
            day = some_day(rng, 1990, 2026)
            entries.append((day, "treated", "tig"))
            until = self.born - timedelta(1) if self.born > day else None
            self.tables.append([Period(day, until, 1 / 1.3)])
        self.joint = replace(self.joint, **given)
        self.more["inspections"] = log(*entries) if entries else None

    def summed(self, curve):
        days = list(oracle.daily_blocks(self.blocks, DAY, *self.tables))
        if self.counted:
            (_, count), past = days[0], oracle.within(SINCE, self.assessed - timedelta(1))
            if not count[past].any():
                pytest.skip("cycles were counted in a stoppage")
            count[past] *= self.counted / count[past].sum()
        return oracle.summed(curve, 71, self.born, days)


@pytest.mark.parametrize("seed", range(60))
def test_random_histories_against_the_sum_of_their_days(seed):
    story = Story(seed)
    by_code, by_class = story.summed(on_en), story.summed(on_iiw)
    for on in (DAY, D(2033, 8, 2)):
        result = assess(story.joint, on, **story.more)
        assert result.joints.code.damage[0] == approx(by_code.on(on), rel=1e-6, abs=1e-12)
        assert same_day(due(result, "code"), by_code.reaches(1))
        q, expected = result.nodes.risk.q_today[0], law(by_class.on(on))
        if seed % 2:
            assert q == approx(expected, rel=2e-3, abs=1e-8)
            assert same_day(due(result, "probability"), by_class.reaches(1))
        else:  # one range may also enter the law as a range, if that is worse
            assert q >= 0.998 * expected - 1e-8
            assert (due(result, "probability") or D.max) <= (by_class.reaches(1.0001) or D.max)
        if story.born == SINCE and ledger.is_derived(result.joints)[0]:
            blocks = ledger.ledger_of(result.joints, np.array([0]))
            assert sum(blocks.cycles / blocks.code_life) == approx(by_code.on(on), rel=1e-6)
            assert sum(blocks.cycles / blocks.life) == approx(by_class.on(on), rel=1e-6)


def test_a_range_that_changes_is_its_highest_with_the_same_damage():
    days = oracle.daily_blocks([Block(130, 2500)], DAY, CHANGES)
    cycles = oracle.summed(on_iiw, 71, SINCE, days).on(DAY) / on_iiw(1.2 * 130, 71)
    joint = replace(RANGE, stress_range=130, cycles_per_year=2500)
    result = assess(joint, periods=periods(*CHANGES))
    assert result.joints.load.cycles[0] == approx(cycles, rel=1e-6)
    steady = replace(joint, stress_range=1.2 * 130, cycles=cycles)
    assert result.joints.q[0] == approx(assess(steady).joints.q[0], 1e-5)
    assert "load-range-changes" in codes(result)


def test_a_light_first_month_gains_only_that_month():
    joint = replace(RANGE, fat=140, curve="", stress_range=260, cycles_per_year=1500)
    light = Periods(start=SINCE, end=SINCE + timedelta(30), stress_factor=0.4)
    gain = assess(joint, periods=light).outlook.years_left - assess(joint).outlook.years_left
    assert gain == approx(31 / 365.25 * (1 - 0.4**3), rel=1e-3)


def test_a_range_of_zero_does_not_hide_the_rest_of_its_node():
    joints = replace(RANGE, joint=["idle", "rib"], stress_range=[0, 90])
    result = assess(joints, periods=periods(*CHANGES))
    assert result.joints.q[0] == 0 and result.nodes.q[0] == approx(result.joints.q[1])


def test_counted_cycles_without_an_age_take_the_highest_past_stress():
    joint = replace(RANGE, cycles=7e5, in_service_since=None, assessment_date=DAY)
    result = assess(joint, periods=periods(*CHANGES, Period(D(2040, 2, 3), None, 1.5)))
    assert result.joints.code.damage[0] == approx(7e5 * on_en(1.2 * 62, 71))


@pytest.mark.parametrize("start", [D(1979, 2, 6), D(1980, 7, 23), SINCE])
def test_the_life_counts_from_the_start_of_service_in_a_stoppage(start):
    stop = Period(start, D(1991, 10, 8), 1, 0)
    code = assess(RANGE, periods=periods(stop)).joints.code
    idle = (D(1991, 10, 9) - SINCE).days / YEAR
    assert code.life[0] == approx(idle + 1 / (47_000 * on_en(62, 71)))


EVIDENCE = {
    "none": ({}, []),
    "scatter": ({"stress_scatter": 0.2, "cycles_scatter": 0.1}, []),
    "credit": ({"thickness": 18}, CLEAN),
    "sisters": ({"count": 4, "stress_scatter": 0.1}, REPAIR + CLEAN),
}


def with_evidence(joint, name, on=DAY, **more):
    given, entries = EVIDENCE[name]
    counts = [None if result == "clean" else 1 for _, result, _ in entries]
    inspections = log(*entries, inspected=counts) if entries else None
    return assess(replace(joint, **given), on, inspections=inspections, spectra=WORK, **more)


@pytest.mark.parametrize("evidence", EVIDENCE)
@pytest.mark.parametrize("joint", [RANGE, MIXED], ids=["range", "spectrum"])
class TestInvariants:
    def test_a_uniform_period_is_another_entered_load(self, joint, evidence):
        found = with_evidence(joint, evidence, periods=periods(Period(D(1970, 3, 4), None, 1.15)))
        assert numbers(found) == approx(
            numbers(with_evidence(replace(joint, stress_factor=1.15), evidence)), rel=1e-5
        )

    def test_a_period_split_in_two(self, joint, evidence):
        middle = D(2021, 11, 30)
        grown = 1.6 * 1.03 ** ((middle - CHANGES[2].start).days / YEAR)
        split = [*CHANGES, Period(middle, None, 0.9, grown, 0.03)]
        whole, parts = (
            with_evidence(joint, evidence, periods=periods(*p)) for p in (CHANGES, split)
        )
        assert numbers(parts) == approx(numbers(whole), rel=1e-6)

    def test_a_period_to_come_changes_nothing_today(self, joint, evidence):
        plans = CHANGES, [*CHANGES, Period(D(2029, 4, 2), None, 0.5, 3)]
        now, planned = (with_evidence(joint, evidence, periods=periods(*p)) for p in plans)
        if "stress_scatter" not in EVIDENCE[evidence][0]:
            assert planned.nodes.q == approx(now.nodes.q, rel=1e-6)
        assert planned.joints.code.damage == approx(now.joints.code.damage)

    def test_the_due_date_does_not_move_with_the_day(self, joint, evidence):
        first, later = (
            with_evidence(joint, evidence, on, periods=periods(*CHANGES))
            for on in (DAY, D(2036, 1, 25))
        )
        assert same_day(due(later, "probability"), due(first, "probability"))

    def test_a_history_leaves_the_next_row_alone(self, joint, evidence):
        joint = replace(joint, allowed_annual_probability=0.004)
        two = replace(joint, node=["Boom", "Jib"], growth_per_year=[None, 0.03])
        beside, alone = (
            with_evidence(two, evidence, periods=periods(Jib=CHANGES)),
            with_evidence(joint, evidence),
        )
        assert numbers(beside) == approx(numbers(alone), rel=1e-7)
        assert beside.nodes.due_date[0] == alone.nodes.due_date[0]
        assert codes(beside) == codes(alone)


@pytest.mark.parametrize("factor", [0.5, 1.9])
def test_with_scatter_a_period_to_come_never_makes_q_too_low(factor):
    blocks, errors = [Block(36, 4e5)], np.linspace(-5, 7, 241)
    stress = 36 * np.exp(errors * np.sqrt(np.log1p(0.1**2)))
    sums = on_iiw(stress, 71) * 4e5 * (DAY - SINCE).days / YEAR
    exact = np.average(law(sums), weights=np.exp(-(errors**2) / 2))
    more = {"spectra": {"Work": spectrum(*blocks)}}
    joint, table = replace(MIXED, stress_scatter=0.1), periods(Period(D(2029, 4, 2), None, factor))
    steady = assess(joint, **more).nodes.q[0]
    assert steady == approx(exact, rel=0.05)
    assert steady * (1 - 1e-9) <= assess(joint, periods=table, **more).nodes.q[0] < 1.15 * steady


@pytest.mark.parametrize("seed", range(20))
def test_more_load_never_gives_a_later_date(seed):
    story, rng = Story(seed), np.random.default_rng(seed)
    joint = replace(story.joint, structure="S", cycles=None)
    more = story.more | {"periods": periods(*story.tables[0])}
    start = some_day(rng, 1980, 2030)
    raised = [Period(start, start + timedelta(3000), rng.uniform(1, 1.2), rng.uniform(1, 1.5))]
    before = numbers(assess(joint, **more))
    after = numbers(assess(joint, **more | {"periods": periods(*story.tables[0], Boom=raised)}))
    assert after[0] >= before[0] * (1 - 1e-9)
    assert after[1] <= before[1] + 1e-6 and after[2] <= before[2] + 1e-6


@pytest.mark.parametrize("entries", [CLEAN, REPAIR, CLEAN + REPAIR])
def test_credit_and_sisters_are_those_of_a_steady_joint_with_the_same_damage(entries):
    total = oracle.summed(on_iiw, 71, SINCE, oracle.daily_blocks(BLOCKS, DAY, CHANGES))

    def steady_day(day):
        return SINCE + timedelta(round(total.on(day) / 0.01 * YEAR))

    counts = [None if result == "clean" else 1 for _, result, _ in entries]
    joint = replace(MIXED, count=3, thickness=18, curve="")
    found = assess(
        joint, inspections=log(*entries, inspected=counts), spectra=WORK, periods=periods(*CHANGES)
    )
    steady = assess(
        replace(joint, spectrum="", yearly_damage=0.01),
        steady_day(DAY),
        inspections=log(*((steady_day(day), *rest) for day, *rest in entries), inspected=counts),
    )
    assert found.nodes.q == approx(steady.nodes.q, rel=2e-3)
    assert abs((steady_day(due(found, "probability")) - due(steady, "probability")).days) < 8


@pytest.mark.parametrize(
    ("start", "days"), [(D(2031, 5, 20), 30), (D(2031, 5, 20), 340), (D(2104, 2, 17), 60)]
)
def test_the_annual_limit_finds_a_short_heavy_period(start, days):
    table = [Period(start, start + timedelta(days), 1.3, 9)]
    blocks = [Block(60, 3e4)]
    total = oracle.summed(on_iiw, 71, SINCE, oracle.daily_blocks(blocks, DAY, table))
    first, index = DAY.toordinal() - oracle.DAYS[0], np.arange(len(total.before))
    ahead = index[first : first + (start - DAY).days + 500]
    q, later = law(total.before[ahead]), law(np.interp(ahead + YEAR, index, total.before))
    annual = (later - q) / (1 - q)
    allowed = (0.95 if days > 300 else 0.8) * annual.max()
    joint = replace(MIXED, allowed_annual_probability=allowed)
    result = assess(joint, spectra={"Work": spectrum(*blocks)}, periods=periods(*table))
    assert same_day(
        due(result, "annual probability"), DAY + timedelta(int((annual > allowed).argmax()))
    )


@pytest.mark.parametrize(
    "stop",
    [
        Period(D(1980, 2, 5), D(1990, 7, 1), 1, 0),
        Period(D(2025, 2, 5), D(2031, 7, 1), 1, 0),
        Period(D(2029, 2, 5), D(2033, 7, 1), 1, 0),
        Period(D(2029, 2, 5), None, 1, 0),
    ],
)
def test_planned_inspections_keep_q_within_its_limit_through_a_stoppage(stop):
    joint = replace(MIXED, count=2, horizon=30, planned_method="mpi", curve="", thickness=18)
    more = {"spectra": WORK, "periods": periods(stop)}
    result = assess(joint, **more)
    (days,) = plan_inspections(result.structure, result).dates
    assert result.nodes.due_date[0] is None or days[0] == max(result.nodes.due_date[0], DAY)
    for n, day in enumerate(days[1:], 1):
        done = assess(joint, day, inspections=log(*((d, "clean", "mpi") for d in days[:n])), **more)
        assert done.nodes.q[0] == approx(0.05, rel=0.01)


def test_a_structure_that_never_worked_is_never_due():
    result = assess(RANGE, periods=periods(Period(D(1980, 2, 5), None, 1, 0)))
    plan = plan_inspections(result.structure, result)
    assert numbers(result) == [0, np.inf, np.inf]
    assert plan.dates == [[]] and plan.repair_first[0] == -1


def test_a_yearly_damage_takes_the_worse_slope():
    joint = replace(RIB, curve="", yearly_damage=0.01)
    table = [Period(D(2001, 3, 9), None, 1.2), Period(D(2015, 8, 4), None, 0.8)]
    years = (
        np.diff([day.toordinal() for day in (SINCE, table[0].start, table[1].start, DAY)]) / YEAR
    )
    result = assess(joint, periods=periods(*table))
    assert result.nodes.q[0] == approx(law(0.01 * years @ [1, 1.2**5, 0.8**3]), rel=2e-3)
    assert result.nodes.status == ["ok"]


# Measured cracks. With no threshold, growth on slope 3 is in proportion to Σ n·Δσ³.
FIRST, LAST = D(2023, 4, 18), D(2026, 9, 14)
STEEL = Material(1.6e-11, 3, 0)
CRACK = MeasuredCracks(crack="C1", day=LAST, depth=3, length=16, thickness=22, limit_depth=12)
CRACK = replace(CRACK, material=STEEL, longest_interval=50)
TWICE = replace(CRACK, day=[FIRST, LAST], depth=[2, 3], length=[None, 16])
OWN_LOAD = {"stress_range": 44, "cycles_per_year": 5e4}
CRACK_PERIODS = {
    "uprating": [Period(D(2028, 2, 7), None, 1.3)],
    "derating": [Period(D(2026, 11, 3), None, 0.7, 1.2)],
    "stoppage between": [Period(D(2024, 1, 9), D(2025, 6, 2), 1, 0)],
    "stoppage at the last": [Period(D(2026, 1, 9), D(2029, 6, 2), 1, 0)],
    "uprating between": [Period(D(2025, 1, 9), None, 1.25, 1, 0.04)],
}


def cubes(blocks, *tables):
    days = oracle.daily_blocks(blocks, DAY, *tables)
    return oracle.Sum(sum(stress**3 * count for stress, count in days), FIRST)


def check_growth(found, crack, total):
    """Against the same crack under a steady load, whose years give the Σ n·Δσ³ that it has left."""
    steady = assess(None, measured_cracks=replace(crack, **OWN_LOAD)).measured_cracks
    yearly = 44**3 * 5e4 if len(crack) == 1 else total.on(LAST) / ((LAST - FIRST).days / YEAR)
    for share, day in (
        (1, LAST + timedelta(found.safe_years[0] * YEAR)),
        (0.5, D.fromordinal(int(found.next_inspection.due_day[0]))),
    ):
        assert same_day(day, total.reaches(total.on(LAST) + share * steady.safe_years[0] * yearly))


@pytest.mark.parametrize("place", ["node", "no node", "no joints"])
@pytest.mark.parametrize("crack", [CRACK, TWICE], ids=["once", "twice"])
@pytest.mark.parametrize("name", CRACK_PERIODS)
def test_a_measured_crack_follows_the_periods(name, crack, place):
    table, joint = CRACK_PERIODS[name], replace(RIB, **OWN_LOAD)
    given = replace(crack, **{"node": "Boom"} if place == "node" else OWN_LOAD)
    result = assess(
        None if place == "no joints" else joint,
        measured_cracks=given,
        periods=periods(Boom=table) if place == "node" else periods(*table),
    )
    check_growth(result.measured_cracks, crack, cubes([Block(44, 5e4)], table))


@pytest.mark.parametrize("crack", [CRACK, TWICE], ids=["once", "twice"])
@pytest.mark.parametrize(
    "blocks",
    [
        [Block(60, 2e4, None, D(2024, 12, 31)), Block(41, 9e4, D(2025, 1, 1), D(2028, 3, 5))],
        [Block(40, 6e4), Block(75, 9e3, D(2027, 8, 9), D(2028, 3, 5))],
    ],
)
def test_a_measured_crack_follows_a_dated_spectrum(blocks, crack):
    given, spectra = replace(crack, spectrum="Work"), {"Work": spectrum(*blocks)}
    found = assess(None, measured_cracks=given, spectra=spectra).measured_cracks
    check_growth(found, crack, cubes(blocks))


@pytest.mark.parametrize("crack", [CRACK, TWICE], ids=["once", "twice"])
def test_records_never_give_a_measured_crack_more_years(crack):
    joint = replace(MIXED, stress_at_rated_load=60, stress_of_empty_trolley=8)
    lifts = Spectrum(cycles_per_year=3e4, load_share=0.7, records="unknown")
    result = assess(joint, measured_cracks=replace(crack, node="Boom"), spectra={"Work": lifts})
    records = 1.5 if len(crack) == 1 else 1
    check_growth(result.measured_cracks, crack, cubes([Block(50, 3e4, records=records)]))


def test_a_rare_high_range_does_not_hide_the_growth_of_other_periods():
    crack = replace(CRACK, material=None, spectrum="Work")
    later = [Block(90, 20, D(2060, 1, 1)), Block(6, 3e7, D(2060, 1, 1))]
    steady, changing = (
        assess(None, measured_cracks=crack, spectra={"Work": spectrum(*blocks)}).measured_cracks
        for blocks in ([Block(60, 5e4)], [Block(60, 5e4, None, D(2059, 12, 31)), *later])
    )
    assert steady.safe_years[0] < 30
    assert changing.safe_years[0] == approx(steady.safe_years[0], rel=1e-3)


def test_a_crack_stands_still_once_its_load_has_ended():
    blocks = [
        Block(60, 0, None, D(2023, 12, 31)),
        Block(60, 5e4, D(2024, 1, 1), D(2026, 5, 31)),
        Block(60, 0, D(2026, 6, 1)),
    ]
    crack = replace(TWICE, spectrum="Work")
    found = assess(None, measured_cracks=crack, spectra={"Work": spectrum(*blocks)}).measured_cracks
    assert found.safe_years[0] == np.inf


def test_max_stress_rises_from_the_last_load_before_a_stoppage():
    blocks = [
        Block(50, 5e4, None, D(2025, 12, 31)),
        Block(50, 0, D(2026, 1, 1), D(2027, 12, 31)),
        Block(65, 5e4, D(2028, 1, 1)),
    ]
    steel = {"toughness": 90, "yield_strength": 345, "ultimate_strength": 490}
    crack = replace(CRACK, spectrum="Work", max_stress=120, **steel)
    found = assess(None, measured_cracks=crack, spectra={"Work": spectrum(*blocks)}).measured_cracks
    assert found.cracks.max_stress[0] == approx(120 * 65 / 50)


@pytest.mark.parametrize(
    ("table", "code"),
    [
        (periods(Period(D(2022, 3, 3), D(2026, 12, 1), 1, 0)), "measured-while-idle"),
        (periods(Period(D(2022, 3, 3), None, -1)), "measured-periods-unsure"),
        (periods(Boom=CRACK_PERIODS["uprating"]), "measured-periods-unsure"),
    ],
)
def test_a_crack_whose_history_is_in_doubt(table, code):
    result = assess(None, measured_cracks=replace(TWICE, node="Boom", **OWN_LOAD), periods=table)
    assert result.measured_cracks.check.status == ["incomplete"]
    assert code in codes(result, "measurements", 1)


def test_a_cracks_table_does_not_follow_periods():
    sizes = {"depth": 3, "thickness": 22, "initial_depth": 0.2, "years_in_service": 20}
    cracks = FoundCracks(crack="C1", stress_range=50, **sizes)
    result = assess(None, found_cracks=cracks, periods=periods(*CHANGES))
    assert "crack-ignores-periods" in {getattr(each.message, "code", "") for each in result.remarks}


START = D(2004, 5, 6)
MONTHS = [D(1930, 1, 1) + timedelta(30 * n) for n in range(1001)]


@pytest.mark.parametrize(
    ("given", "status", "code"),
    [
        ({"start": [START, None]}, "error", "table-cell-blank"),
        ({"end": D(2003, 1, 1)}, "error", "period-reversed"),
        ({"start": [START, START]}, "error", "period-overlap"),
        (
            {"start": [START, D(2008, 1, 1)], "end": [D(2008, 12, 31), None]},
            "error",
            "period-overlap",
        ),
        ({"start": D(1905, 6, 26)}, "error", "period-date-unlikely"),
        ({"start": MONTHS}, "error", "period-too-many"),
        ({"growth_per_year": 2}, "error", "growth-unit"),
        ({"stress_factor": 0}, "error", "load-label-stress-factor"),
        ({"cycles_factor": -2}, "error", "period-label-cycles"),
        ({"growth_per_year": 0.2}, "incomplete", "growth-unlikely"),
        ({"stress_factor": 0.1}, "incomplete", "period-factor-unlikely"),
        ({"cycles_factor": 25}, "incomplete", "period-factor-unlikely"),
    ],
)
def test_periods_that_cannot_be_relied_on(given, status, code):
    result = assess(RANGE, periods=Periods(**{"start": START} | given))
    assert result.joints.status == [status]
    assert code in set().union(*(codes(result, "periods", n) for n in (0, 1, 1000)))
    assert codes(result) & {"period-row-failed", "period-row-in-doubt"}


def test_a_period_of_an_unknown_node_or_sheet_fails():
    result = assess(RANGE, periods=Periods(start=START, node=["Bom", ""], structure=["", "S"]))
    assert result.periods.check.status == ["error", "error"]
    assert "period-sheet-unknown" in codes(result, "periods", 1)
    assert result.nodes.status == ["incomplete"]


def test_a_blank_factor_is_one_again():
    table = Periods(start=[START, D(2015, 2, 3)], stress_factor=[1.1, None])
    assert "period-factor-reset" in codes(assess(RANGE, periods=table))


def test_too_many_periods_of_all_joints():
    joints = replace(RANGE, node=[f"N{n}" for n in range(5001)])
    result = assess(joints, periods=Periods(start=MONTHS[:1000]))
    assert set(result.joints.status) == {"error"} and "load-too-large" in codes(result)


@pytest.mark.parametrize(
    ("joint", "code"),
    [
        (replace(RANGE, cycles_per_year=None, cycles=9e5), "load-history-untimed"),
        (replace(RANGE, in_service_since=None, years_in_service=20), "load-history-undated"),
    ],
)
def test_a_joint_that_cannot_follow_its_periods(joint, code):
    result = assess(joint, periods=periods(*CHANGES))
    assert result.nodes.status == ["incomplete"] and code in codes(result)


@pytest.mark.parametrize(
    ("given", "status", "code"),
    [
        ({"start": [None, D(2001, 1, 1)], "end": [D(2000, 12, 10), None]}, "ok", None),
        ({"start": [None, D(2001, 1, 1)], "end": [D(2001, 1, 1), None]}, "ok", None),
        ({"start": [None, START], "end": [None, D(2009, 1, 1)]}, "ok", "spectrum-rows-add"),
        ({"start": [None, START], "end": [D(2000, 12, 31), None]}, "incomplete", "spectrum-gap"),
        ({"start": [SINCE, START]}, "incomplete", "spectrum-no-end"),
        ({"start": START}, "incomplete", "spectrum-starts-late"),
        ({"start": [None, START], "end": [D(2009, 1, 1), None]}, "error", "period-overlap"),
        ({"start": MONTHS, "end": MONTHS}, "error", "period-too-many"),
        ({"cycles_in_period": 5e5}, "error", "spectrum-cycles-twice"),
        ({"cycles_in_period": 5e5, "cycles_per_year": None}, "error", "spectrum-cycles-undated"),
        (
            {
                "cycles_in_period": 5e5,
                "cycles_per_year": None,
                "start": SINCE,
                "end": D(2030, 1, 1),
            },
            "incomplete",
            "spectrum-total-ahead",
        ),
        (
            {"cycles_in_period": 5e5, "cycles_per_year": None, "start": D(1980, 1, 1), "end": DAY},
            "ok",
            "spectrum-total-before-service",
        ),
    ],
)
def test_the_dates_of_a_spectrum(given, status, code):
    result = assess(MIXED, spectra={"Work": replace(Spectrum(55, 2e4), **given)})
    assert result.joints.status == [status]
    assert code is None or code in codes(result)


def odd_structure(seed):
    """Blank, failed and idle rows in any combination."""
    rng = np.random.default_rng(seed)

    def some(size, **choices):
        """A column is left out, or is usual but for a few cells."""
        return {
            key: [own[rng.integers(len(own)) * (rng.random() < 0.3)] for _ in range(size)]
            for key, own in choices.items()
        }

    def maybe(kind, **choices):
        return kind(**some(rng.integers(4), **choices)) if rng.random() < 0.7 else None

    days = [None, SINCE, START, LAST, DAY, D(2031, 2, 3)]
    nodes, size = ["Boom", "Jib", ""], rng.choice([0, 1, 1, 2, 3, 4])
    joints = some(
        size,
        node=nodes,
        fat=[71, 71, None],
        count=[2, 1, 0],
        curve=["EN 71", ""],
        in_service_since=[SINCE, None, DAY],
        years_in_service=[None, 0, 12],
        assessment_date=[None, LAST],
        growth_per_year=[None, 0.9, -0.9, 0.02],
        treatment=["", "tig", "hfmi"],
        stress_scatter=[None, 0.2],
        allowed_annual_probability=[None, 0.002],
    )
    joints["treated_on"] = [days[rng.integers(6)] if each else None for each in joints["treatment"]]
    ranges = {
        "stress_range": [62, 0, None],
        "cycles_per_year": [5e4, 0, None],
        "cycles": [None, 0, 4e5],
    }
    spectra = {"spectrum": ["Work", "Work", "Other"], "stress_at_rated_load": [70, 0, None]}
    joints |= some(size, **[ranges, spectra | {"influence_line": ["", "Line"]}][seed % 2])
    way = [
        {"ranges": [60, 0, None]},
        {"load_share": [0.8, 0], "records": ["unknown", ""], "duty_group": ["A4", ""]},
        {"vehicle": ["FLM4 long", "FLM3"], "influence_line": ["Line", ""]},
        {"cases": ["A; B", "A; C", "B; D"]},
    ][rng.integers(4)]
    work = some(rng.integers(4), cycles_per_year=[3e4, 0, 0], start=days, end=days, **way)
    results = ["clean", "crack", "repaired", "treated"]
    entries = maybe(
        Inspections, node=nodes, day=[START, *days], result=results, method=["mpi", "tig"]
    )
    return Structure(
        Joints(**joints) if size else None,
        entries if size else None,
        maybe(
            MeasuredCracks,
            crack=["C1", "C2", ""],
            node=nodes,
            day=[LAST, FIRST, FIRST, None],
            depth=[3, 2, None],
            length=[16],
            thickness=[22],
            spectrum=["", "Work"],
        ),
        spectra={"Work": Spectrum(**work)},
        periods=maybe(
            Periods,
            node=["", *nodes],
            start=[days[rng.integers(1, 6)], *days],
            end=days,
            stress_factor=[1.2, None, 0.3, np.inf],
            cycles_factor=[rng.choice([0, 2]), 0, None],
            growth_per_year=[None, 0.9, -0.9],
        ),
        influence_lines={"Line": influence_line([0, 3, 6], [0, 0.3, 0])},
        stress_by_case={"A": 10, "B": 90, "C": 10},
    )


@pytest.mark.parametrize("seed", range(100))
def test_odd_inputs_raise_nothing_and_no_ok_lacks_its_number(seed):
    structure = odd_structure(seed)
    result = weldlife.assess(structure, DAY)
    plan_inspections(structure, result)
    if result.joints:
        is_ok = np.array(result.joints.status) == "ok"
        assert np.isfinite(result.joints.q[is_ok]).all()
        assert np.isfinite(
            result.joints.code.damage[
                is_ok & result.joints.classes.by_class & (np.array(structure.joints.curve) != "")
            ]
        ).all()
        assert np.isfinite(result.nodes.q[np.array(result.nodes.status) == "ok"]).all()
    if cracks := result.measured_cracks:
        assert not np.isnan(cracks.safe_years[cracks.assessed]).any()
