"""The list of actions, the calendar and the sheet to sign say which limit decides."""

from datetime import date

import icalendar
import openpyxl
import pytest

from support.books import xlsx
from support.cranes import Site
from weldlife.assessment.growth import YEARS_RUN_SHORT
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.calculation_sheet.page import calculation_sheet

DAY = date(2026, 12, 20)
HEADER = ["Node", "FAT", "Stress range", "Cycles per year", "In service since", "Curve", "DFF"]
# At its class, a joint lasts 2·10⁶ cycles: Boom for 25 years, and Jib for 40 years over its DFF.
JOINTS = [
    [*HEADER, "Required until"],
    ["Boom", 71, 71, 8e4, date(2010, 3, 5), None, None, date(2033, 2, 7)],
    ["Jib", 71, 71, 5e4, date(2010, 3, 5), "EN 71", 2, date(2033, 2, 7)],
]
# Its Safe years are about 4 on the day of its last measurement, which is 0.27 years before DAY.
AGED = [
    ["Crack", "Date", "Depth", "Length", "Thickness", "Attachment length", "Required years"],
    ["C1", date(2025, 9, 15), 2, None, 22, 40, 4.1],
    ["C1", date(2026, 9, 14), 2.15, 12, None, None, None],
]


@pytest.fixture
def site(tmp_path, monkeypatch):
    return Site(tmp_path, monkeypatch)


def first_page(rows):
    sheet = calculation_sheet("crane.xlsx", xlsx(rows), Settings(as_of=DAY))
    return sheet.verdict, sheet.html.decode().split('id="verdict"')[1].split("</section>")[0]


def test_the_sheet_to_sign_gives_the_earliest_date_and_the_term_that_is_not_met():
    verdict, page = first_page(JOINTS)
    said = {text.code: text.parameters for text in verdict.texts}
    assert "2030-03-05" in page and said["headline-governs"]["name"] == "Jib"
    assert said["headline-governs"]["limit"].code == "headline-by-code"
    (short,) = (text for text in verdict.texts if text.code == "headline-falls-short")
    assert verdict.keyword == "ok" and "Jib" in short and "Boom" not in short


def test_the_sheet_to_sign_names_a_node_that_exceeds_without_a_date():
    rows = [["Node", "FAT", "Stress range", "Cycles"], ["A", 71, 50, 1e6], ["B", 71, 90, 2e6]]
    answer = first_page(rows)[0].texts[0]
    assert (answer.code, answer.parameters["names"]) == ("headline-exceeds-at", "B")


def test_an_event_names_the_limit(site):
    site.put(xlsx(JOINTS))
    site.run(on=DAY)
    read = icalendar.Calendar.from_ical((site.out / "inspections.ics").read_bytes())
    about = {str(event["SUMMARY"]): str(event["DESCRIPTION"]) for event in read.walk("VEVENT")}
    assert "Governed by: probability" in about["Inspection due: Boom (crane.xlsx)"]
    assert any("Governed by: code" in text for text in about.values())


def test_a_crack_whose_years_have_run_short_comes_first_and_says_why(site):
    site.put(xlsx(AGED), "gate.xlsx")
    site.run(on=DAY)
    summary = openpyxl.load_workbook(site.out / "summary.xlsx")
    header, first, *_ = summary["Needs action"].values
    action = dict(zip(header, first, strict=True))
    assert (action["Name"], action["Reason"]) == ("C1", YEARS_RUN_SHORT)
    assert str(summary["Growth"].cell(2, summary["Growth"].max_column).value).count(YEARS_RUN_SHORT)
    assert YEARS_RUN_SHORT in first_page(AGED)[1]
