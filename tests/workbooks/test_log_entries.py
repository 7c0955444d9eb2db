"""A log's extents, counts, remarks and names: nothing earns more than its row says."""

from datetime import date, datetime

import pytest

from support.books import recalc, xlsx
from weldlife_workbooks.assessment.settings import Settings

JOINTS = ["Node", "Joint", "FAT", "Count", "Stress range", "Cycles per year", "In service since"]
LOG = ["Node", "Joint", "Date", "Method", "Result"]
TESTED, LATER = datetime(2025, 5, 2), datetime(2025, 5, 9)
CLEAN = ["Deck", "rib", TESTED, "MT", "Accepted"]
CRACK = ["Deck", "rib", TESTED, "VT", "crack"]
REPAIR = ["Deck", "rib", LATER, None, "repaired"]


def joint(node="Deck", name="rib", count=10):
    return [node, name, 71, count, 52, 8e4, datetime(2005, 3, 7)]


def run(header, *log, joints=None, joints_header=JOINTS, edit=None):
    rows = [joints_header, *(joints or [joint()])]
    book = xlsx(rows, more={"Log": [header, *log]}, edit=edit)
    return recalc(book, settings=Settings(as_of=date(2026, 2, 3)))


def due(result):
    return result["Plan results"][0]["Due date"]


def due_with(tested, count=10):
    """By the column Inspected, whose arithmetic test_inspections checks."""
    log = [[*CLEAN, tested]] if tested else []
    return due(run([*LOG, "Inspected"], *log, joints=[joint(count=count)]))


def doubted(result):
    return {cell: text.code for cell, text in result.messages.items()}


@pytest.mark.parametrize(
    ("header", "extent", "count", "tested"),
    [
        ("Extent (%)", 10, 10, 1),
        ("Extent", 10, 19, 1),
        ("Extent", 0.3, 10, 3),
        ("Extent %", 29, 100, 29),
        ("%", 25, 10, 2),
        ("Объём контроля, %", "50", 10, 5),
        ("Объем контроля", "20% швов", 10, 2),
        ("Coverage", "3 of 10", 10, 3),
        ("Extent", "full", 10, 10),
        ("Extent, %", 100, 10, 10),
        ("Extent, %", 0.5, 10, 0),
        ("Extent", "90 %", 1, 0),
    ],
)
def test_an_extent_counts_for_whole_joints(header, extent, count, tested):
    result = run([*LOG, header], [*CLEAN, extent], joints=[joint(count=count)])
    assert (due(result), result.messages) == (due_with(tested, count), {})
    assert result["Inspections results"][0]["Credit"] == bool(tested)


def as_per_cent(book):
    book["Log"]["F2"].number_format = "0%"


def test_a_cell_that_shows_100_per_cent_is_the_whole():
    assert due(run([*LOG, "Extent"], [*CLEAN, 1], edit=as_per_cent)) == due_with(10)


@pytest.mark.parametrize(
    ("header", "extent", "edit"),
    [
        ("Extent", 1, None),
        ("Extent", "spot", None),
        ("Extent", "80 mm", None),
        ("Extent, mm", 80, None),
        ("Extent", 250, None),
        ("Extent, %", 0.5, as_per_cent),
    ],
)
def test_an_unclear_extent_earns_nothing(header, extent, edit):
    result = run([*LOG, header], [*CLEAN, extent], edit=edit)
    assert doubted(result) == {"F2": "inspection-extent-unclear"}
    assert (due(result), result.node_status) == (due_with(0), {"Deck": "incomplete"})


@pytest.mark.parametrize(("welds", "tested"), [(10, 2), (2, 2), (5, 1)])
def test_an_extent_is_of_the_count_unless_it_repeats_it(welds, tested):
    assert due(run([*LOG, "No. of welds", "Extent"], [*CLEAN, welds, "20 %"])) == due_with(tested)


def test_the_extent_of_a_crack_is_no_share():
    result = run([*LOG, "Extent"], [*CRACK, "40 mm"])
    assert (result.node_status, result.messages) == ({"Deck": "exceeds"}, {})


@pytest.mark.parametrize("header", ["No. of welds", "Welds repaired", "Кол-во швов, шт"])
def test_a_repair_renews_as_many_as_its_row_says(header):
    named, own = (run([*LOG, h], CRACK, [*REPAIR, 1]) for h in (header, "Inspected"))
    assert (due(named), named.messages) == (due(own), {})
    assert due(named) < due(run(LOG, CRACK, REPAIR))


def test_the_number_repaired_is_read_before_the_number_inspected():
    both = run([*LOG, "Welds inspected", "Welds repaired"], [*REPAIR, 10, 2])
    assert due(both) == due(run([*LOG, "Inspected"], [*REPAIR, 2]))


@pytest.mark.parametrize("header", ["Weld no.", "Weld ID", "№ шва", "Номер шва"])
def test_the_repair_of_another_weld_closes_no_crack(header):
    result = run(
        ["Node", header, "Date", "Inspection type", "Result"],
        CRACK,
        ["Deck", "splice", *REPAIR[2:]],
        joints=[joint(), joint(name="splice")],
        joints_header=["Node", header, *JOINTS[2:]],
    )
    assert (result.node_status, result.messages) == ({"Deck": "exceeds"}, {})


def test_a_weld_number_beside_the_joint_is_one_of_its_group():
    assert due(run([*LOG, "Weld no."], [*CLEAN, "W7"])) == due_with(1)


def test_the_method_is_read_before_the_type_of_inspection():
    header = ["Node", "Joint", "Date", "NDT method", "Result", "Inspection type"]
    result = run(header, [*CLEAN, "annual"])
    assert (due(result), result.messages) == (due_with(10), {})


@pytest.mark.parametrize(
    ("header", "remark", "code"),
    [
        ("Remarks", "40 mm crack at the toe, keep under watch", "inspection-remark-reports"),
        ("Примечание", "требуется ремонт", "inspection-remark-reports"),
        (None, "linear indication", "inspection-remark-reports"),
        ("Remarks", "new crack after repair", "inspection-remark-reports"),
        ("Crack found", "yes", "inspection-remark-reports"),
        ("Remarks", "10% of welds", "inspection-remark-partial"),
        ("Примечание", "выборочно", "inspection-remark-partial"),
        ("Welds repaired", 2, "inspection-clean-but-repaired"),
    ],
)
def test_a_cell_that_contradicts_a_clean_result_is_named(header, remark, code):
    result = run([*LOG, header], [*CLEAN, remark])
    assert doubted(result) == {"F2": code}
    assert (due(result), result.node_status) == (due_with(0), {"Deck": "incomplete"})


@pytest.mark.parametrize(
    "remark",
    ["no cracks found", "трещин не обнаружено", "re-test after crack repair", "humidity 80 %"],
)
def test_an_ordinary_remark_changes_nothing(remark):
    result = run([*LOG, "Remarks"], [*CLEAN, remark])
    assert (due(result), result.node_status, result.messages) == (due_with(10), {"Deck": "ok"}, {})


@pytest.mark.parametrize("word", ["Repair", "Ремонт", "weld repair."])
def test_the_word_repair_renews_nothing(word):
    entry = [*REPAIR[:4], word]
    result = run(LOG, entry)
    assert doubted(result) == {"E2": "inspection-repair-or-need"}
    assert (due(result), result.node_status) == (due_with(0), {"Deck": "incomplete"})
    assert run(LOG, CRACK, entry)["Nodes results"][0]["Crack found"]


@pytest.mark.parametrize("result", ["crack", "clean"])
@pytest.mark.parametrize(
    ("name", "meant"),
    [
        ("У4", {"У4 Кронштейн площадки"}),
        ("Boom 1", {"Boom"}),
        ("Boom, left side near the pin", {"Boom"}),
        ("Mast", {"У2 Диафрагма", "У4 Кронштейн площадки", "Boom"}),
    ],
)
def test_no_node_is_ok_that_an_unknown_name_may_mean(name, meant, result):
    joints = [joint(node) for node in ("У2 Диафрагма", "У4 Кронштейн площадки", "Boom")]
    statuses = run(LOG, [name, *CLEAN[1:4], result], joints=joints).node_status
    assert {node for node, status in statuses.items() if status != "ok"} == meant
