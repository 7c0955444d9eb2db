"""The engine's verdict, read from a workbook and written to its results."""

from datetime import date, datetime

import pytest

from support.books import recalc, xlsx
from weldlife_workbooks.assessment import Settings

SETTINGS = Settings(as_of=date(2026, 12, 24))
JOINTS = [
    ["Node", "Joint", "FAT", "Stress range", "Cycles per year", "In service since"],
    ["Boom", "rib", 71, 71, 5e4, date(2010, 3, 5)],
    ["Leg", "foot", 71, 50, 5e4, date(2010, 3, 5)],
]


def run(rows=JOINTS, **more):
    return recalc(xlsx(rows, more=more), settings=SETTINGS)


@pytest.mark.parametrize(
    "title",
    [["Required years", 30], ["Required until", date(2056, 12, 23)], ["Требуемый срок: 30"]],
)
def test_a_term_in_the_title_block(title):
    result = run([title, [], *JOINTS])
    assert result.column("Plan results", "Node", "Lasts") == {"Boom": False, "Leg": True}
    assert result["Plan results"][0]["Required until"] == datetime(2056, 12, 23)
    assert result.status == "ok"


@pytest.mark.parametrize(
    ("crack", "node", "statuses"),
    [
        ("C1", " BOOM ", ("exceeds", "ok")),
        ("rib", None, ("exceeds", "ok")),
        ("Leg / foot", None, ("ok", "exceeds")),
        ("C1", "Boom 1", ("incomplete", "ok")),
        ("C1", "Trolley", ("incomplete", "incomplete")),
        ("C1", None, ("ok", "ok")),
    ],
)
def test_a_measured_crack_finds_its_node(crack, node, statuses):
    header = [
        "Crack",
        "Node",
        "Date",
        "Depth",
        "Length",
        "Thickness",
        "Stress range",
        "Cycles per year",
    ]
    result = run(Cracks=[header, [crack, node, date(2026, 10, 6), 11, 200, 12, 60, 5e4]])
    assert tuple(result.node_status.values()) == statuses
    assert list(result.messages) == ["B2"] * ("incomplete" in statuses)


def test_a_remark_that_nothing_was_inspected_earns_no_credit():
    header = ["Node", "Date", "Method", "Result", "Remarks"]
    result = run(Log=[header, ["Boom", date(2025, 6, 3), "MT", "OK", "not inspected, no access"]])
    assert result.node_status == {"Boom": "incomplete", "Leg": "ok"}
