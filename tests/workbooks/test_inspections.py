"""Inspections and repairs move the plan. FAT 71 with a damage of 0.04 a year is due at 25."""

from datetime import datetime, timedelta

import pytest
from pytest import approx

from support.books import recalc, xlsx
from support.closed_forms import law, with_sisters
from weldlife_udfs import WELD_NODE_YEARS, WELD_Q_INSPECTED
from weldlife_workbooks.assessment.settings import Settings

SINCE = datetime(1995, 6, 14)
HEADER = [
    "Node",
    "Joint",
    "FAT",
    "Count",
    "Stress range",
    "Cycles per year",
    "In service since",
    "Thickness",
    "Horizon",
]
LOG = ["Node", "Joint", "Date", "Method", "Result", "Inspected"]


def at(age):
    return SINCE + timedelta(days=round(age * 365.25))


def age_on(day):
    return (day - SINCE).days / 365.25


def joint(node="Boom", name="rib", count=1, cycles=8e4, horizon=None):
    return [node, name, 71, count, 71, cycles, SINCE, 20, horizon]


def run(*log, joints=None, age=30, header=LOG, more=None, language="en"):
    sheets = {"Log": [header, *log]} if log else {}
    book = xlsx([HEADER, *(joints or [joint()])], more=sheets | (more or {}))
    return recalc(book, settings=Settings(as_of=at(age).date(), language=language))


def clean(age, method="mpi", name=None, count=None):
    return ["Boom", name, at(age), method, "no indications", count]


def found(age, result, name=None, count=None):
    return ["Boom", name, at(age), None, result, count]


def q_of(result):
    return result["Nodes results"][0]["Q today"]


def q_alone(age, *inspections):
    return WELD_Q_INSPECTED(age, 71, 0.04, [list(inspections) or [None]], "mpi", 20)


@pytest.mark.parametrize(
    ("log", "q", "due"),
    [
        ([clean(24)], 0.01166, 37.9),
        ([clean(24, "УЗК")], 0.0202, 35.8),
        ([clean(24, "ВИК")], 0.0527, 29.6),
        ([clean(24), clean(12, "MT")], 0.011455, 37.9),
        ([clean(23.5), clean(24), clean(24), clean(24.7, "ut"), clean(30.5)], 0.01166, 37.9),
    ],
)
def test_a_clean_inspection_moves_the_date(log, q, due):
    result = run(*log)
    (plan,) = result["Plan results"]
    assert (q_of(result), age_on(plan["Due date"])) == (approx(q, 0.01), approx(due, abs=0.1))
    assert age_on(plan["Due without credit"]) == approx(25, abs=0.05)
    assert plan["Status"] == ("ok" if due > 30 else "exceeds")
    assert "one source" in plan["Note"]
    assert not result.messages


def test_years_in_service_with_an_assessment_date_give_the_same():
    header = [*HEADER[:6], "Years in service", "Thickness", "Assessment date"]
    rows = [header, [*joint()[:6], 20, 20, at(20)]]
    result = recalc(
        xlsx(rows, more={"Log": [LOG, clean(24)]}), settings=Settings(as_of=at(30).date())
    )
    (plan,) = result["Plan results"]
    assert (plan["Q"], plan["Q today"]) == approx((q_alone(20), 0.01166), 0.01)
    assert (plan["Last inspection"], plan["Years left"]) == (at(24), approx(17.9, abs=0.1))


def test_part_of_a_group_is_inspected_and_they_are_the_same_joints_each_time():
    result = run(clean(12, count=2), clean(24, count=5), joints=[joint(count=8)])
    survival = (1 - 0.011455) ** 2 * (1 - 0.01166) ** 3 * (1 - 0.0820) ** 3
    assert q_of(result) == approx(1 - survival, 0.005)


@pytest.mark.parametrize("count", [None, 1])
def test_a_repair_restarts_the_age_and_forgets_earlier_inspections(count):
    log = clean(4), found(6, "заварено", count=count)
    result = run(*log, joints=[joint(count=3)])
    old = q_alone(30, 4) if count else 0.0445
    assert q_of(result) == approx(1 - (1 - 0.0445) * (1 - old) ** 2, 0.005)
    assert [row["Credit"] for row in result["Inspections results"]] == [bool(count), True]
    assert ("if fewer were repaired" in result["Plan results"][0]["Note"]) == (not count)


def test_an_inspection_after_a_repair_counts_at_the_new_age():
    assert q_of(run(found(1.5, "repaired"), clean(25.5), age=31.5)) == approx(0.01166, 0.01)


def test_a_repair_without_a_joint_renews_only_what_was_cracked():
    joints = [joint(), joint(name="flange")]
    result = run(found(18, "crack", "rib"), found(19, "repaired"), joints=joints)
    new = with_sisters(law(0.04 * 11), [law(0.04 * 18)])
    assert [row["Q"] for row in result["Joints results"]] == approx([new, 0.0820], 0.01)


@pytest.mark.parametrize(
    "log",
    [
        [found(9, "трещина 25 мм", "rib")],
        [found(9, "crack", "rib"), clean(9.5)],
        [found(8, "repaired", "rib"), found(9, "crack", "rib")],
        [found(9, "crack", "rib"), found(9.5, "repaired", "flange")],
        [found(9, "crack"), found(9.5, "repaired", "rib")],
        [found(9, "crack", "misspelt")],
        [found(9, "crack not repaired", "rib")],
        [found(9, "Трещина не заварена", "rib")],
        [found(9, "repaired", "rib"), found(9, "crack", "rib")],
        [found(9, "crack", "rib", 2), found(9.5, "repaired", "rib", 1)],
        [found(9, "crack", "rib"), found(9, "crack", "rib"), found(9.5, "repaired", "rib", 1)],
        [found(9, "crack", "rib"), ["Boom", "rib", "last week", None, "repaired"]],
    ],
)
def test_a_crack_exceeds_until_it_is_repaired(log):
    joints = [joint(count=2), joint(name="flange"), joint("Jib")]
    result = run(*log, joints=joints, age=10)
    plan = result["Plan results"][0]
    assert result.node_status == {"Boom": "exceeds", "Jib": "ok"}
    assert (plan["Node"], plan["Due"]) == ("Boom", "overdue")
    assert result["Nodes results"][0]["Crack found"] == at(9) >= plan["Due date"]
    assert "Jib / rib" in plan["Note"]


@pytest.mark.parametrize(
    ("node", "age", "depth", "status"),
    [
        ("Boom", 9.9, 3.2, "ok"),
        ("Jib", 9.9, 3.2, "exceeds"),
        ("Boom", 9.5, 3.2, "exceeds"),
        ("Boom", 9.9, 4.5, "exceeds"),
    ],
)
def test_a_measurements_table_takes_over_a_crack(node, age, depth, status):
    measured = [
        ["Crack", "Node", "Date", "Depth", "Length", "Thickness", "Limit depth"],
        ["C1", node, at(age - 1), 3, None, 20, 12],
        ["C1", None, at(age), depth, 20, None],
    ]
    result = run(found(9.8, "crack", "rib"), age=10, more={"Cracks": measured})
    assert result.node_status == {"Boom": status}
    assert bool(result.messages) == (node == "Jib" or depth > 4)  # no such node; faster than load


@pytest.mark.parametrize(
    ("entry", "cell", "status"),
    [
        (["Bom", None, at(24), "mpi", "clean"], "A2", "exceeds"),
        ([None, None, at(24), "mpi", "clean"], "A2", "exceeds"),
        (clean(24, name="web"), "B2", "exceeds"),
        (clean(-3), "C2", "exceeds"),
        (["Boom", None, datetime.now() + timedelta(9), "mpi", "clean"], "C2", "exceeds"),
        (clean(24, "dowsing"), "D2", "exceeds"),
        (clean(24, None), "D2", "exceeds"),
        (clean(24, count=2), "F2", "exceeds"),
        (clean(24, count=0.5), "F2", "exceeds"),
        (["Boom", None, at(24), "mpi", "no cracks but one"], "E2", "incomplete"),
        (["Boom", None, at(24), "mpi", None], "E2", "incomplete"),
        (["Boom", None, at(24), "mpi", "crack not found"], "E2", "incomplete"),
        (["Bom", None, at(24), "mpi", "crack"], "A2", "incomplete"),
    ],
)
def test_a_bad_row_is_named_and_earns_no_credit(entry, cell, status):
    result = run(entry, ["Jib", None, at(24), "ut", "clean"], joints=[joint(), joint("Jib")])
    assert list(result.messages) == [cell]
    assert q_of(result) == approx(0.0820, 0.01)
    assert result.node_status == {"Boom": status, "Jib": "ok" if entry[0] else "incomplete"}


def test_a_crack_without_a_node_may_be_of_the_node_above():
    result = run(clean(8), [None, "rib", at(9), "MT", "crack"], age=10)
    assert result.node_status == {"Boom": "incomplete"}


def test_a_crack_without_a_date_is_due_now():
    (plan,) = run(["Boom", None, None, "MT", "crack"], age=10)["Plan results"]
    assert (plan["Due date"], plan["Due"], plan["Governed by"]) == (None, "overdue", "crack")


@pytest.mark.parametrize("newest_first", [False, True])
def test_a_repair_renews_only_as_many_joints_as_were_cracked(newest_first):
    log = [found(28, "crack", count=1), found(29, "crack", count=1), found(29, "repaired")]
    result = run(*log[:: -1 if newest_first else 1], joints=[joint(count=3)])
    assert q_of(result) == approx(1 - (1 - with_sisters(0.0820, [law(0.04 * 28)])) ** 2, 0.005)
    assert result["Nodes results"][0]["Crack found"] is None


def test_a_measured_crack_of_another_joint_closes_nothing():
    measured = [["Crack", "Node", "Joint", "Date", "Depth", "Length", "Thickness", "Limit depth"]]
    measured += [
        ["C1", "Boom", "web", at(age), depth, 20, 20, 12] for age, depth in ((9, 3), (9.9, 3.2))
    ]
    joints = [joint(), joint(name="web")]
    result = run(found(9.8, "crack", "rib"), joints=joints, age=10, more={"Cracks": measured})
    assert (result.node_status, result["Growth results"][0]["Status"]) == (
        {"Boom": "exceeds"},
        "ok",
    )


def test_a_name_on_two_sheets_needs_its_sheet():
    more = {"Crane 2": [HEADER, joint()]}
    asked = run(clean(24), more=more)
    assert "Data, Crane 2" in asked.messages["A2"]
    assert [row["Status"] for row in asked["Nodes results"]] == ["exceeds", "exceeds"]
    told = run([*clean(24), "crane 2"], header=[*LOG, "Node sheet"], more=more)
    assert [row["Status"] for row in told["Nodes results"]] == ["exceeds", "ok"]


def test_a_russian_log_with_its_own_curve_of_detection():
    header = [
        "№",
        "Узел",
        "Дата осмотра",
        "Метод контроля",
        "Результат",
        "POD X0",
        "POD b",
        "Примечание",
    ]
    entry = [
        1,
        "boom",
        f"{at(24):%d.%m.%Y}",
        "МПК",
        "Дефектов не обнаружено.",
        0.41,
        "0,642",
        "сухо",
    ]
    result = run(entry, header=header)
    assert (q_of(result), result.messages) == (approx(0.0202, 0.01), {})


@pytest.mark.parametrize("method", ["MT", "UT"])
def test_only_ultrasound_earns_credit_for_a_crack_from_the_root(method):
    rows = [["Node", "Detail", *HEADER[4:8]], ["Boom", "cruciform-root", 36, 8e4, SINCE, 20]]
    book = xlsx(rows, more={"Log": [LOG, clean(24, method)]})
    result = recalc(book, settings=Settings(as_of=at(30).date()))
    (plan,) = result["Plan results"]
    ages = [24] if method == "UT" else [None]
    assert plan["Q today"] == approx(WELD_Q_INSPECTED(30, 36, 0.04, [ages], "ut", 20), 1e-3)
    assert plan["Planned method"] == "ut"
    assert [row["Credit"] for row in result["Inspections results"]] == [method == "UT"]


def test_a_node_without_a_date_says_why_it_earns_nothing():
    rows = [[*HEADER[:6], "Years in service"], [*joint()[:6], 30]]
    result = recalc(xlsx(rows, more={"Log": [LOG, clean(24)]}))
    assert "age on this day is unknown" in result.messages["C2"]
    assert result["Nodes results"][0]["Q"] == approx(0.0820, 0.01)


def test_the_planned_dates_keep_the_node_under_its_limit():
    (plan,) = run(clean(24), joints=[joint(horizon=35)])["Plan results"]
    ages = [age_on(datetime.fromisoformat(day)) for day in plan["Planned dates"].split(", ")]
    assert (plan["Planned method"], ages[0]) == ("mpi", approx(37.9, abs=0.1))
    assert len(ages) > 1
    for n, age in enumerate(ages):
        assert q_alone(age, 24, *ages[:n]) == approx(0.05, 2e-3)
    assert q_alone(65, 24, *ages) < 0.05


def test_a_method_that_cannot_keep_the_node_says_so():
    (plan,) = run(joints=[joint(count=40)])["Plan results"]
    assert (plan["Planned method"], plan["Planned dates"]) == ("visual", None)
    assert "cannot keep the node under its limit" in plan["Note"]


def test_the_joints_that_were_not_inspected_come_first():
    joints = [joint(cycles=9e4), joint(name="flange", cycles=5e4)]
    (plan,) = run(clean(24, name="rib"), joints=joints, age=25)["Plan results"]
    assert plan["Inspect first"] == "flange, rib"


def test_repair_first_says_why_it_is_not_the_governing_joint():
    young = [*joint(name="flange", cycles=2.4e5)[:6], at(22), 20]
    result = run(joints=[joint(cycles=3.2e4), young], age=25)
    (plan,) = result["Plan results"]
    assert (result["Nodes results"][0]["Governing joint"], plan["Repair first"]) == (
        "rib",
        "flange",
    )
    before, after = (WELD_NODE_YEARS(71, [[age], [3]], 71, [[3.2e4], [2.4e5]]) for age in (25, 0))
    assert (
        f'"rib" has the most risk now, but its repair gains only {after - before:.1f}'
        in plan["Note"]
    )


def test_the_cracked_joint_is_repaired_first():
    joints = [joint(), joint(name="butt", cycles=2e4)]
    (plan,) = run(found(9, "crack", "butt"), joints=joints, age=10)["Plan results"]
    assert (plan["Repair first"], plan["Years gained"]) == ("butt", None)


def test_a_logged_crack_is_no_better_than_its_measurement():
    measured = [["Crack", "Node", "Date", "Depth", "Length", "Thickness"]]
    measured += [["C1", "Boom", at(9.9), 1.2, 8, 20]]
    result = run(found(9.8, "crack", "rib"), age=10, more={"Cracks": measured})
    assert result["Inspections results"][0]["Status"] == "incomplete"


@pytest.mark.parametrize(
    ("entries", "cracks", "stands_open"),
    [
        ("crack W7; repaired W8", 1, True),
        ("crack W7; repaired w7", 1, False),
        ("crack W7; crack W7; repaired W7", 1, False),
        ("crack W7; crack W8; repaired W7", 2, True),
        ("crack W7; crack W8; repaired W7; repaired W7", 2, True),
        ("crack W7; crack W8; repaired W8; repaired W7", 2, False),
    ],
)
def test_a_repair_closes_only_the_crack_of_its_own_weld(entries, cracks, stands_open):
    steps = enumerate(entry.split() for entry in entries.split("; "))
    log = [[*found(29 + n / 100, result, "rib"), weld] for n, (result, weld) in steps]
    joints = [joint(count=9)]
    result = run(*log, joints=joints, header=[*LOG, "Weld no."])
    assert bool(result["Nodes results"][0]["Crack found"]) == stands_open
    assert result["Joints results"][0]["Note"].count("Boom / rib (") == cracks


@pytest.mark.parametrize(
    ("remark", "status"),
    [
        ("40 mm crack ground out and welded", "ok"),
        ("no crack remains", "ok"),
        ("трещина заварена, дефектов не осталось", "ok"),
        ("the crack remains at the far end", "incomplete"),
        ("Repair planned for May", "incomplete"),
        ("трещина не полностью устранена", "incomplete"),
    ],
)
def test_a_remark_can_cancel_a_repair(remark, status):
    log = found(28, "crack"), [*found(29, "repaired"), remark]
    assert run(*log, header=[*LOG, "Remarks"]).node_status == {"Boom": status}
