"""The log of the stand-alone plan: its formulas are never greener than the result sheets."""

from datetime import date, datetime

import pytest

from support import standalone
from support.books import opened, recalc, saved
from support.templates import codes_in, worked
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.templates import LANGUAGES

GRAVITY = ["ok", "incomplete", "exceeds"]
FOUND, LATER = datetime(2024, 4, 2), datetime(2024, 4, 9)
CRACK = ("Girder end", "Rib", FOUND, "visual", "crack")


def logged(*rows, language="en", top=4):
    book = opened(worked("plan", language, alone=True), formulas=True)
    log = book.worksheets[2]
    for cell in log[4][:7]:
        cell.value = None
    for number, row in enumerate(rows, top):
        for place, value in enumerate(row, 1):
            log.cell(number, place, value)
    return saved(book)


def run(data):
    return recalc(data, settings=Settings(as_of=date(2026, 1, 1)))


def live(book, header="Status"):
    """The statuses of Girder end and Midspan on the front sheet."""
    (top,) = (cell for row in book.active for cell in row if cell.value == header)
    return [book.active.cell(top.row + down, top.column).value for down in (1, 3)]


def repair(joint="Rib", day=LATER, count=None, node="Girder end"):
    return (node, joint, day, None, "repaired", count)


CASES = {
    "clean": ([("Girder end", None, FOUND, "MT", "No indications ")], "ok"),
    "crack": ([CRACK], "exceeds"),
    "other spelling": ([("girder  end.", None, FOUND, None, "трещина 12 мм")], "exceeds"),
    "unreadable": ([(*CRACK[:4], "see report"), repair()], "exceeds"),
    "no result": ([CRACK[:4]], "exceeds"),
    "no date": ([("Girder end", "Rib", None, None, "crack"), repair()], "exceeds"),
    "clean after": ([CRACK, ("Girder end", "Rib", LATER, "mpi", "clean")], "exceeds"),
    "repaired": ([CRACK, repair(count=1)], "incomplete"),
    "one of three repaired": ([(*CRACK, 3), repair(count=1)], "exceeds"),
    "one of two repaired": ([CRACK, CRACK, repair(count=1)], "exceeds"),
    "three repaired in turn": ([(*CRACK, 3), repair(count=1), repair(count=2)], "incomplete"),
    "a year for a date": ([repair(), (*CRACK[:2], 2025, *CRACK[3:])], "exceeds"),
    "node repaired": ([CRACK, repair(None)], "incomplete"),
    "repaired, with no crack": ([repair(count=1)], "ok"),
    "repaired before": ([CRACK, repair(day=datetime(2023, 5, 6))], "exceeds"),
    "repair to come": ([CRACK, repair(day=datetime(2099, 5, 6))], "exceeds"),
    "other joint": ([CRACK, repair("Cover plate")], "exceeds"),
    "other node": ([CRACK, repair(None, node="Midspan")], "exceeds"),
    "too many": ([CRACK, repair(count=5)], "exceeds"),
    "which ones": ([CRACK, repair(None, count=1)], "exceeds"),
    "two cracks": ([CRACK, ("Girder end", None, *CRACK[2:]), repair(None)], "exceeds"),
    "unknown joint": ([("Girder end", "Web", *CRACK[2:]), repair("Web")], "exceeds"),
    "unknown node": ([("Girder edn", *CRACK[1:])], "incomplete"),
    "clean, of an unknown node": ([("Girder", None, FOUND, "mpi", "clean")], "incomplete"),
    "clean, by an unknown method": ([("Girder end", None, FOUND, "?", "clean")], "incomplete"),
    "clean, with no date": ([("Girder end", None, None, "mpi", "clean")], "incomplete"),
    "clean, with a crack": ([(*CRACK[:4], "Accepted", None, "Crack at the toe")], "incomplete"),
    "clean, no cracks": ([(*CRACK[:4], "no cracks", None, "site team")], "ok"),
    "repair needed or done": ([(*CRACK[:4], "Repair")], "exceeds"),
    "treated": ([("Girder end", "Rib", FOUND, "hfmi", "treated")], "incomplete"),
    "treated, not repaired": ([CRACK, ("Girder end", "Rib", LATER, "tig", "treated")], "exceeds"),
    "clean, by a treatment": ([("Girder end", None, FOUND, "hfmi", "clean")], "incomplete"),
    "repaired, by a treatment": ([("Girder end", "Rib", FOUND, "hfmi", "repaired")], "ok"),
    "no node": ([("Girder end", None, FOUND, "mpi", "clean"), (None, *CRACK[1:])], "incomplete"),
}


@pytest.mark.parametrize("case", CASES)
def test_the_front_sheet_is_never_greener_than_the_results(case):
    rows, expected = CASES[case]
    result = run(logged(*rows))
    shown, computed = live(opened(result.output)), result.node_status
    assert shown[0] == expected
    for status, node in zip(shown, ("Girder end", "Midspan"), strict=True):
        assert status != "ok" or computed[node] == "ok"
        if (node, status) != ("Girder end", "incomplete") or "repaired" not in case:
            assert GRAVITY.index(status) >= GRAVITY.index(computed[node])


def test_the_top_line_says_that_a_treatment_is_not_counted():
    top_line = opened(run(logged(*CASES["treated"][0])).output).active["A3"].value
    assert top_line.startswith("INCOMPLETE.") and "template-log-treated" in codes_in(top_line)


def test_a_crack_dated_before_service_stays_open():
    rows = repair(), (*CRACK[:2], datetime(1925, 7, 18), *CRACK[3:])
    assert run(logged(*rows)).node_status["Girder end"] == "exceeds"


def test_a_spectrum_of_shares_is_doubted():
    book = opened(logged(), formulas=True)
    for row, share in enumerate((0.05, 0.15, 0.3, 0.5), 4):
        book.worksheets[1].cell(row, 3, share)
    result = run(saved(book))
    assert set(result.node_status.values()) >= {"incomplete"} and "ok" not in live(
        opened(result.output)
    )
    assert "under 10 cycles a year" in result["Joints results"][0]["Note"]


def test_a_row_below_the_table_keeps_every_node_from_ok():
    shown = opened(run(logged(CRACK, top=70)).output)
    assert live(shown) == ["incomplete"] * 2
    assert shown.active["A3"].value.startswith("NOT COMPUTED.")


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_example_earns_credit_and_an_empty_log_is_no_problem(language):
    example, empty = run(worked("plan", language)), run(logged(language=language))
    assert (example.problems, example.status, empty.problems, empty.status) == ([], "ok", [], "ok")
    assert example["Plan results"][0]["Due without credit"] == empty["Plan results"][0]["Due date"]
    assert example["Plan results"][0]["Due date"] > empty["Plan results"][0]["Due date"]
    rules = opened(worked("plan", language)).worksheets[2].data_validations.dataValidation
    assert {str(rule.sqref)[0] for rule in rules if rule.type == "list"} == set("ABDE")


def test_libreoffice_reads_the_log_alike(libreoffice):
    cases = ["clean", "crack", "repaired", "node repaired", "too many", "unknown node"]
    cases += ["clean, with a crack", "clean, no cracks", "clean, by an unknown method", "treated"]
    books = libreoffice.recalculate(*(logged(*CASES[case][0]) for case in cases))
    assert [live(book)[0] for book in books] == [CASES[case][1] for case in cases]


@pytest.mark.parametrize(
    "case",
    [
        "clean",
        "repaired",
        "repaired, with no crack",
        "too many",
        "unknown node",
        "clean, with a crack",
    ],
)
@pytest.mark.filterwarnings("ignore:Workbook contains no default style")
def test_gnumeric_reads_the_log_alike(case, tmp_path):
    rows, expected = CASES[case]
    assert live(opened(standalone.in_gnumeric(logged(*rows), tmp_path)))[0] == expected


def test_a_crack_in_one_node_leaves_the_others_ok():
    assert live(opened(run(logged(*CASES["repaired"][0])).output)) == ["incomplete", "ok"]
