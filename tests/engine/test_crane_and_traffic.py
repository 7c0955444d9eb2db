"""Lifts, lorries and load cases, against a calculation by hand."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest
from pytest import approx

from support import day_by_day as oracle
from support import stories
from support.books import recalc
from support.closed_forms import law
from support.day_by_day import YEAR, Block, Period, on_en, on_iiw
from support.histories import DAY, SINCE, assess, codes, log, periods, same_day
from weldlife.assessment import Joints, MeasuredCracks, Spectrum, ledger
from weldlife.service.traffic import influence_line
from weldlife.service.vehicles import vehicle
from weldlife_workbooks.assessment.settings import Settings

D = date
JOINT = Joints(node="Boom", fat=71, curve="EN 71", spectrum="Work", in_service_since=SINCE)
GIRDER = replace(JOINT, stress_at_rated_load=64, stress_of_empty_trolley=7)
LIFTS = Spectrum(cycles_per_year=5000, load_share=0.7, duty_group="A5")
AGE = (DAY - SINCE).days / YEAR


def crane(joint=GIRDER, table=None, on=DAY, **lifts):
    return assess(joint, on, spectra={"Work": replace(LIFTS, **lifts)}, periods=table)


def full_lifts(since, today, blocks, *tables):
    """The ranges of the blocks are shares of the rated load."""
    days = oracle.daily_blocks(blocks, today, *tables)
    return oracle.Sum(sum(share**3 * count for share, count in days), since)


@pytest.mark.parametrize(("records", "factor"), [("", 1), ("estimated", 1.3), ("1,15", 1.15)])
def test_records_multiply_only_the_past(records, factor):
    result = crane(records=records)
    yearly, duty = 5000 * 0.7**3, result.duties
    assert duty.lifts[0] == approx(factor * 5000 * AGE)
    assert duty.used_share[0] == approx(factor * yearly * AGE / 125_000)
    assert duty.check.years_left[0] == approx(125_000 / yearly - factor * AGE)
    assert result.joints.code.damage[0] == approx(factor * 5000 * AGE * on_en(7 + 0.7 * 64, 71))
    assert result.nodes.governed_by == ["duty"] and result.nodes.status == ["ok"]
    assert result.nodes.check.due_day[0] == duty.check.due_day[0]


def test_a_stated_age_grows_from_its_date():
    age = {"years_in_service": 31, "assessment_date": D(2020, 8, 3), "in_service_since": None}
    duty = crane(replace(GIRDER, **age), records="unknown").duties
    lifted = 1.5 * 5000 * 0.7**3 * (31 + (DAY - D(2020, 8, 3)).days / YEAR)
    assert duty.full_lifts[0] == approx(lifted)
    assert duty.check.years_left[0] == approx((125_000 - lifted) / (5000 * 0.7**3))


def test_an_uprating_in_tonnes_or_in_periods():
    day, plain = D(2011, 4, 5), replace(GIRDER, stress_of_empty_trolley=None)
    dated = {"start": [None, day], "end": [day - timedelta(1), None], "load_share": None}
    in_tonnes = crane(plain, load=[11.2, 14], rated_load=[16, None], **dated)
    in_periods = crane(plain, periods(Period(day, None, 1.25)))
    expected = full_lifts(SINCE, DAY, [Block(0.7, 5000)], [Period(day, None, 1.25)])
    for result in (in_tonnes, in_periods):
        assert result.duties.full_lifts[0] == approx(expected.on(DAY))
        assert same_day(result.nodes.due_date[0], expected.reaches(125_000))
    assert in_tonnes.joints.code.damage == approx(in_periods.joints.code.damage)
    assert "duty-stress-factor" in codes(in_periods, "duties")


def test_the_oldest_joint_uses_up_the_duty_for_all_nodes_and_no_treatment_helps():
    two = replace(GIRDER, node=["Boom", "Jib"], in_service_since=[D(2015, 2, 9), SINCE])
    result = crane(replace(two, treatment="tig"), duty_group="A4")
    assert result.duties.used_share[0] == approx(5000 * 0.7**3 * AGE / 63_000)
    assert result.nodes.status == ["exceeds"] * 2 and result.nodes.governed_by == ["duty"] * 2
    assert {"duty-exceeds", "duty-joints-differ"} <= codes(result, "duties")


def test_no_mix_of_a_load_class_does_more_damage():
    joint = replace(GIRDER, stress_at_rated_load=150, stress_of_empty_trolley=60)
    by_class = crane(joint, load_share=None, load_class="Q2")
    assert by_class.duties.full_lifts[0] == approx(0.25 * 5000 * AGE)
    even = crane(joint, load_share=0.25 ** (1 / 3))
    uneven = crane(joint, load_share=[1, 0], cycles_per_year=[1250, 3750])
    assert by_class.joints.code.damage == approx(even.joints.code.damage)
    assert by_class.joints.code.damage > uneven.joints.code.damage


CASES = {"Empty": 10, "Full": 110, "Half": 70, "Back": -5}


def test_a_sequence_of_load_cases():
    work = Spectrum(cycles_per_year=3e4, cases="Empty; Full; Half; Full; Back")
    result = assess(JOINT, spectra={"Work": work}, stress_by_case=CASES)
    blocks = ledger.ledger_of(result.joints, np.array([0]))
    assert sorted(blocks.stress_range) == [40, 115]
    assert result.joints.code.damage[0] == approx(3e4 * AGE * (on_en(115, 71) + on_en(40, 71)))


LINE = [0, 4, 9, 13], [0, 0.3, -0.12, 0]
OWN = {
    "influence_lines": {"Line": influence_line(*LINE)},
    "vehicles": {"Tipper": vehicle([80, 140, 110], [0, 3.5, 9.5])},
    "stress_by_case": CASES,
}


def test_a_measured_crack_takes_the_traffic_of_its_joint():
    ranges = oracle.passage([80, 140, 110], [3.5, 6], *LINE)
    spectra = {
        "Work": Spectrum(cycles_per_year=4e4, vehicle="Tipper"),
        "Typed": Spectrum(ranges, 4e4),
    }
    sizes = {"depth": 3, "length": 16, "thickness": 22, "limit_depth": 12, "day": D(2026, 9, 14)}
    cracks = MeasuredCracks(crack=["C1", "C2"], node="Boom", spectrum=["", "Typed"], **sizes)
    joint = replace(JOINT, influence_line="Line", stress_factor=1.2)
    result = assess(joint, measured_cracks=cracks, spectra=spectra, **OWN)
    of_joint, typed = result.measured_cracks.safe_years
    assert of_joint == approx(typed, rel=1e-4) and 1 < typed < 100
    damage = 4e4 * AGE * on_en(1.2 * np.array(ranges), 71).sum()
    assert result.joints.code.damage[0] == approx(damage)
    alone = assess(None, measured_cracks=replace(cracks, spectrum="Work"), spectra=spectra, **OWN)
    assert "measured-spectrum-needs-joint" in codes(alone, "measurements")


NO_LIFTS = {"load_share": None, "duty_group": ""}


@pytest.mark.parametrize(
    ("joint", "rows", "status", "code"),
    [
        (GIRDER, {"ranges": 50}, "error", "spectrum-two-ways"),
        (GIRDER, {"load": 8, "rated_load": 16}, "error", "spectrum-load-twice"),
        (GIRDER, {"load": 8, "load_share": None}, "error", "table-cell-blank"),
        (GIRDER, {"load_share": 70}, "error", "duty-share-impossible"),
        (GIRDER, {"load_share": 1.6}, "incomplete", "duty-share-unlikely"),
        (GIRDER, {"load_class": "Q5"}, "error", "duty-class-unknown"),
        (GIRDER, {"records": "0.9"}, "error", "duty-records-unknown"),
        (GIRDER, {"duty_group": "5K"}, "error", "duty-group-unknown"),
        (GIRDER, {"duty_group": ["A5", "A6"]}, "error", "spectrum-values-differ"),
        (GIRDER, {"design_duty": 125}, "error", "duty-design-small"),
        (GIRDER, {"duty_group": ""}, "ok", "duty-no-group"),
        (JOINT, {}, "error", "table-cell-blank"),
        (replace(GIRDER, stress_at_rated_load=-64), {}, "error", "duty-label-stress"),
        (GIRDER, NO_LIFTS | {"ranges": 50}, "incomplete", "load-input-unused"),
        (JOINT, {"load_share": None, "ranges": 50}, "error", "spectrum-not-lifts"),
        (JOINT, NO_LIFTS | {"vehicle": "Tipper"}, "error", "table-cell-blank"),
        (
            JOINT,
            NO_LIFTS | {"vehicle": "FLM3", "influence_line": "X"},
            "error",
            "traffic-line-unknown",
        ),
        (
            JOINT,
            NO_LIFTS | {"vehicle": "Bus", "influence_line": "Line"},
            "error",
            "traffic-unknown",
        ),
        (JOINT, NO_LIFTS | {"cases": "Full"}, "error", "cases-sequence"),
        (JOINT, NO_LIFTS | {"cases": "Full; Back;" * 501}, "error", "cases-sequence"),
        (JOINT, NO_LIFTS | {"cases": "Full; Wind"}, "error", "cases-no-stress"),
    ],
)
def test_rows_that_cannot_be_relied_on(joint, rows, status, code):
    result = assess(joint, spectra={"Work": replace(LIFTS, **rows)}, **OWN)
    assert result.joints.status == [status] and code in codes(result)


def test_too_many_blocks_are_refused():
    days = [SINCE + timedelta(10 * n) for n in range(1000)]
    result = crane(replace(GIRDER, node=[f"N{n}" for n in range(30)]), start=days)
    assert set(result.joints.status) == {"error"} and "load-too-large" in codes(result)


def recalculated(book):
    result = recalc(book, settings=Settings(as_of=stories.DAY))
    assert set(result.node_status.values()) == {"ok"}
    for row in result["Code results"]:
        blocks = [each for each in result["Blocks results"] if each["Node"] == row["Node"]]
        assert sum(each["Code damage"] for each in blocks) == approx(row["Code damage"])
    return result


def test_the_crane_of_1988():
    since, counted = D(1988, 5, 17), (D(2027, 1, 1) - D(2016, 1, 1)).days / YEAR
    # Each has its share of 16 t, its yearly lifts, its days, its Records, and then its Kp.
    lifts = [
        (Block(1, 7000, None, D(2008, 12, 31), 1.3), 0.25),
        (Block(20 / 16, 8000, D(2009, 1, 1), D(2015, 12, 31), 1.2), 0.25),
        (Block(20 / 16, 9100 / counted, D(2016, 1, 1)), 1),
        (Block(11 / 16, 38_400 / counted, D(2016, 1, 1)), 1),
        (Block(4 / 16, 51_000 / counted, D(2016, 1, 1)), 1),
    ]
    result = recalculated(stories.crane())
    by_class = [each._replace(cycles_per_year=kp * each.cycles_per_year) for each, kp in lifts]
    duty = full_lifts(since, stories.DAY, by_class)
    assert result["Duty results"][0]["Used share"] == approx(duty.on(stories.DAY) / 125_000)
    assert [row["Due date"].date() for row in result["Plan results"]] == [duty.reaches(125_000)] * 2

    for row, (category, rated, empty) in zip(
        result["Code results"], [(80, 74, 9), (56, 58, 0)], strict=True
    ):
        blocks = []
        for each, kp in lifts:
            stress = empty + each.ranges * rated
            share = (empty / stress + (1 - empty / stress) * kp ** (1 / 3)) ** 3
            blocks.append(Block(1.12 * stress, share * each.cycles_per_year, *each[2:]))
        total = oracle.summed(on_en, category, since, oracle.daily_blocks(blocks, stories.DAY))
        yearly = sum(each.cycles_per_year * on_en(each.ranges, category) for each in blocks[2:])
        days_left = (1 - total.on(stories.DAY)) / yearly * YEAR
        assert row["Code damage"] == approx(total.on(stories.DAY))
        assert row["Due date"].date() == stories.DAY + timedelta(days_left)


LORRIES = [
    ([70, 130], [4.5]),
    ([70, 120, 120], [4.2, 1.3]),
    ([70, 150, 90, 90, 90], [3.2, 5.2, 1.3, 1.3]),
    ([70, 140, 90, 90], [3.4, 6.0, 1.8]),
    ([70, 130, 90, 80, 80], [4.8, 3.6, 4.4, 1.3]),
]
TRAFFIC = [
    ([0.8, 0.05, 0.05, 0.05, 0.05], 45_000, None, D(1979, 12, 31)),
    ([0.4, 0.1, 0.3, 0.15, 0.05], 90_000, D(1980, 1, 1), D(1997, 12, 31)),
    ([0.2, 0.05, 0.5, 0.15, 0.1], 125_000, D(1998, 1, 1), None),
]


def on_the_bridge(line, curve, strength, *tables):
    blocks = [
        Block(stress, share * yearly, *days)
        for shares, yearly, *days in TRAFFIC
        for share, lorry in zip(shares, LORRIES, strict=True)
        for stress in oracle.passage(*lorry, *line)
    ]
    growth = [Period(D(2027, 1, 1), None, 1, 1, 0.02)]
    days = oracle.daily_blocks(blocks, stories.DAY, growth, *tables)
    return oracle.summed(curve, strength, D(1965, 9, 14), days)


def test_the_bridge_of_1965():
    # 1 kN at midspan gives 5 kN·m, on 37,500 cm³.
    midspan, cross = ([0, 10, 20], [0, 5000 / 37_500, 0]), ([0, 2.5, 5], [0, 0.21, 0])
    result = recalculated(stories.bridge())
    for row, line, category in zip(result["Code results"], (midspan, cross), (71, 80), strict=True):
        total = on_the_bridge(line, on_en, category / 1.15)
        assert row["Code damage"] == approx(total.on(stories.DAY))
        assert same_day(row["Due date"].date(), total.reaches(1))

    main, second = result["Plan results"]
    sums = np.linspace(0.3, 1, 7001)
    at_limit = np.interp(0.05, 1 - (1 - law(sums)) ** 2, sums)
    for column, table in (
        ("Due date", []),
        ("Due if treated", [Period(D(2028, 7, 18), None, 1 / 1.3)]),
    ):
        by_code = on_the_bridge(midspan, on_en, 71 / 1.15, table).reaches(1)
        by_q = on_the_bridge(midspan, on_iiw, 71, table).reaches(at_limit)
        assert abs((main[column].date() - min(by_code, by_q)).days) <= 1

    # The cross girder against a steady joint with the same damage at its inspection.
    total = on_the_bridge(cross, on_iiw, 80)
    inspected = SINCE + timedelta(round(total.on(D(2019, 6, 11)) / 0.004 * YEAR))
    steady = replace(JOINT, fat=80, count=8, curve="", spectrum="", yearly_damage=0.004)
    for column, entries in (
        ("Due without credit", None),
        ("Due date", log((inspected, "clean", "mpi"))),
    ):
        left = assess(steady, inspections=entries).outlook.years_left[0]
        assert same_day(second[column].date(), total.reaches(0.004 * (AGE + left)))
