"""The first result sheet, the levels of notes, and how the result sheets print."""

from datetime import date, datetime
from pathlib import Path

import pytest
from openpyxl.workbook.defined_name import DefinedName

from support import stories
from support.books import JOINTS, changed, opened, recalc, records, saved, xlsx
from weldlife.messages import joined, message
from weldlife_workbooks.assessment import Settings
from weldlife_workbooks.results import next_steps as steps
from weldlife_workbooks.results import notes, verdict_sheet
from weldlife_workbooks.results.notes import Level
from weldlife_workbooks.runs.recalculation import recalculate

ON_THE_DAY = Settings(as_of=stories.DAY)
RUSSIAN = Settings(as_of=stories.DAY, language="ru")
HEADER = ["Node", "Joint", "FAT", "Spectrum", "In service since", "Required until"]
# At its class, a joint reaches Q = 0.05 after 2e6 cycles: here in 20 years.
SPECTRUM = [["Spectrum", "Stress range", "Cycles per year"], ["S", 71, 1e5]]


def node(name, since, fat=71):
    return [name, "rib", fat, "S", date(since, 3, 14), date(2033, 5, 17)]


def mixed():
    rows = [node("young", 2020), node("short", 2011), node("typo", 2020, "x")]
    rows += [node("soon", 2007), node("old", 2001), node("cracked", 2021, 90)]
    log = [["Node", "Date", "Method", "Result"], ["cracked", date(2026, 4, 21), "visual", "crack"]]
    return xlsx([HEADER, *rows], more={"Spectra": SPECTRUM, "Log": log})


def table(data, settings=ON_THE_DAY):
    """The rows of the sheet at which the result opens, by their names."""
    rows = list(opened(recalc(data, settings=settings).output).active.values)
    header, *body = (row for row in rows if row[1])
    assert len(header) <= 10
    return {row[0]: dict(zip(header, row, strict=True)) for row in body}


def test_what_needs_action_comes_first():
    rows = table(mixed())
    assert list(rows) == ["cracked", "old", "soon", "typo", "short", "young"]
    assert (rows["cracked"]["What to do"], rows["cracked"]["By when"]) == (steps.REPAIR, steps.NOW)
    assert rows["old"]["What to do"] == steps.INSPECT_OR_REPAIR
    assert abs(rows["soon"]["By when"] - datetime(2027, 3, 14)).days <= 1
    assert rows["soon"]["Where"] == "rib"
    assert rows["short"]["Required term"] != rows["young"]["Required term"]
    assert rows["typo"]["What to do"].startswith(steps.CORRECT)


def test_a_row_has_the_cause_of_its_own_error():
    (problem,) = recalc(mixed(), settings=ON_THE_DAY).problems
    assert f"C4: {problem.message}" in table(mixed())["typo"]["Why"]


def test_an_inspection_that_was_missed_is_due_now_also_on_a_node_that_is_ok():
    first, second = table(stories.bridge()).values()
    assert (first["Node or crack"], first["Status"]) == ("Cross girder", "ok")
    assert first["By when"] == steps.NOW and isinstance(second["By when"], datetime)


def test_no_day_is_over_100_years_ahead():
    slow = [SPECTRUM[0], ["S", 71, 1e4]]  # due in 2220
    (row,) = table(xlsx([HEADER, node("A", 2020)], more={"Spectra": slow})).values()
    assert "2220" not in str(row) and "100" in row["Governed by"]


def test_a_result_without_a_node_is_listed_only_if_it_needs_action():
    header = ["Defect", "Radius", "Sigma-1", "Stress amplitude"]
    rows = table(xlsx([header, ["calm", 0.1, 240, 20], ["loaded", 0.1, 240, 235]]))
    assert {name: row["What to do"] for name, row in rows.items()} == {"loaded": steps.RELIEVE}


def test_the_rows_that_are_left_out_are_counted():
    tables = recalculate("a.xlsx", mixed(), ON_THE_DAY).assessment.tables
    few = steps.next_steps(tables, stories.DAY, 2)
    assert [step.name for step in few.shown] == ["cracked", "old"]
    assert (few.left_out, few.urgent_left_out) == (4, 3)


def test_second_hand_stands_once():
    sheet = opened(recalc(stories.crane(), settings=ON_THE_DAY).output).active
    assert str(list(sheet.values)).count("second-hand") == 1


def test_it_is_replaced_in_either_language_and_a_copy_is_not_read():
    first = recalc(mixed(), settings=ON_THE_DAY)
    russian = recalc(first.output, settings=RUSSIAN)
    assert opened(russian.output).active.title == verdict_sheet.SHEET.of("ru") != "Verdict"
    book = opened(recalc(russian.output, settings=ON_THE_DAY).output)
    assert book.sheetnames == opened(first.output).sheetnames
    book.copy_worksheet(book["Verdict"])
    again = recalc(saved(book), settings=ON_THE_DAY)
    assert (again.problems, again.node_status) == (first.problems, first.node_status)
    assert opened(again.output).sheetnames == book.sheetnames


def test_a_users_sheet_of_that_name_stays():
    once = recalc(xlsx(JOINTS, more={"Verdict": [["mine"]]})).output
    book = opened(recalc(once).output)
    assert list(book["Verdict"].values) == [("mine",)]
    assert book.active.title == "Verdict (2)" and book.sheetnames == opened(once).sheetnames


def test_it_goes_before_the_sheets_of_an_earlier_release_and_names_keep_their_sheets():
    book = opened((Path(__file__).parents[1] / "stored/1/results/a.xlsx").read_bytes())
    mine = book.create_sheet("Mine")
    mine.print_area = "B2:C7"
    mine.defined_names["here"] = DefinedName("here", attr_text="Mine!$B$2")
    after = opened(recalc(saved(book)).output)
    assert after.sheetnames[:3] == [book.sheetnames[0], "Verdict", book.sheetnames[1]]
    assert [sheet.title for sheet in after if sheet.defined_names] == ["Mine"]
    assert [sheet.title for sheet in after if sheet.print_area] == ["Mine"]
    assert [sheet.title for sheet in after if sheet.sheet_view.tabSelected] == ["Verdict"]


def test_each_sheet_repeats_its_header_and_the_verdict_is_one_page_wide():
    book = opened(recalc(stories.crane(), settings=ON_THE_DAY).output)
    top = int(book.active.print_title_rows.split("$")[-1])
    assert book.active.cell(top, 2).value == "Status" and book.active.page_setup.fitToWidth == 1
    assert {sheet.print_title_rows for sheet in book.worksheets[3:]} == {"$1:$1"}
    plan = book["Plan results"]
    assert (plan.page_setup.fitToWidth, plan.print_title_cols) == (2, "$A:$C")


@pytest.mark.parametrize(("status", "level"), [("exceeds", Level.ACT), ("ok", Level.CHECK)])
def test_the_level_of_a_note(status, level):
    far, plain = message("test-far", "it is extrapolated"), message("test-{}", "{n}", n="confirm")
    note = joined([notes.as_cause("why"), far, plain])
    assert notes.graded(note, status) == {"why": level, far: Level.CHECK, plain: Level.INFORMATION}


def test_a_shared_note_stands_once_but_a_cause_stays_in_its_row():
    rows = [[f"N{n}", *stories.CRANE_JOINTS[1][1:]] for n in range(notes.MANY + 2)]
    data = stories.crane(changed([stories.CRANE_JOINTS[0], *rows], C2="x"))
    outcome = recalculate("a.xlsx", data, ON_THE_DAY)
    whole = next(t for t in outcome.assessment.tables if t.name == "Joints results")["Note"]
    book = opened(outcome.output)
    failed, short, *_ = (row["Note"] for row in records(book["Joints results"]))
    assert failed == whole[0]
    assert "second-hand" in whole[1] and "second-hand" not in short and "extrapolated" in short
    listed = {row["No."]: row["Note"] for row in records(book["Result notes"])}
    assert len(set(listed.values())) == len(listed)
    *kept, pointer = short.split("; ")
    moved = [listed[int(number)] for number in pointer.split("No. ")[1].split(", ")]
    assert sorted("; ".join([*kept, *moved]).split("; ")) == sorted(whole[1].split("; "))
