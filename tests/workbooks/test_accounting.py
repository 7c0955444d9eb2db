"""Each column and labelled value is used, the user's own, or unexplained."""

from datetime import date

import pytest
from pytest import approx

from support.books import xlsx
from support.data import ROOT
from support.law import q_at_range
from support.registers import REGISTERS
from weldlife_workbooks.assessment import Settings, assess
from weldlife_workbooks.files.source import open_source
from weldlife_workbooks.formulas.refresh import Refresh
from weldlife_workbooks.results import run_info
from weldlife_workbooks.tables.reading import columns_read, read_tables

DAY = date(2026, 12, 24)
HEADER = ["Node", "FAT", "Stress range", "Cycles"]
BOOM, LEG = ["Boom", 71, 55, 2e6], ["Leg", 71, 50, 2e6]
Q = {"Boom": approx(q_at_range(1.2 * 55), rel=2e-3), "Leg": approx(q_at_range(1.2 * 50), rel=2e-3)}
TIMED = [
    ["Node", "FAT", "Count", "Stress range", "Cycles per year", "Years in service"],
    ["Boom", 71, 4, 75, 60000, 10],
]
SPECTRUM = [["Spectrum", "Stress range", "Cycles per year"], ["Lifts", 45, 3e4], ["Idle", 20, 5e4]]
BY_SPECTRUM = [
    ["Node", "Curve", "Spectrum", "In service since"],
    ["Boom", "EN 71", "Lifts", date(2009, 3, 5)],
    ["Leg", "EN 71", "Idle", date(2009, 3, 5)],
]


class Read:
    def __init__(self, rows, own=(), **more):
        source = open_source("a.xlsx", rows if isinstance(rows, bytes) else xlsx(rows, more=more))
        earlier = run_info.earlier_results(source.sheets)
        Refresh(source.book, source.sheets, earlier, DAY, columns_read)
        self.reading = read_tables([s for s in source.sheets if s.name not in earlier], own)
        self.tables = {t.name: t for t in assess(self.reading, Settings(as_of=DAY)).tables}
        of_tables = (p for table in self.reading.tables.values() for p in table.problems)
        self.problems = [*self.reading.problems, *of_tables]
        self.unexplained = {p.cell: p.message for p in self.reading.unexplained}

    def of_nodes(self, column):
        nodes = self.tables["Nodes results"]
        return dict(zip(nodes["Node"], nodes[column], strict=True))

    @property
    def doubted(self):
        return {node for node, status in self.of_nodes("Status").items() if status == "incomplete"}


@pytest.mark.parametrize(
    ("header", "value", "nearest"),
    [
        ("Weather factor", 1.4, "Stress factor"),
        ("Поправка на износ", "1,15", "Stress factor"),
        ("No. of overloads", 12, None),
        ("Uprated", date(2009, 6, 2), None),
        ("Loss of section", "15 %", None),
        ("Residual, MPa", 120, None),
        ("Extra", "x1.5", None),
        ("Cracked?", "yes", None),
        (2025, 1.3, None),
    ],
)
def test_an_unexplained_column_doubts_its_filled_rows_and_changes_no_number(header, value, nearest):
    read = Read([[*HEADER, header], [*BOOM, value], LEG])
    assert (read.doubted, read.of_nodes("Q"), read.problems) == ({"Boom"}, Q, [])
    (said,) = read.unexplained.values()
    assert (said.code, said.parameters["header"]) == ("table-column-unexplained", str(header))
    assert nearest in (None, said.parameters["column"])
    assert said in read.of_nodes("Note")["Boom"]


@pytest.mark.parametrize("gap", [[], [None], [None, None]])
def test_numbers_without_a_header_are_unexplained(gap):
    read = Read([HEADER, [*BOOM, *gap, 1.7], LEG])
    assert read.doubted == {"Boom"}
    assert [said.code for said in read.unexplained.values()] == ["table-column-unheaded"]


def test_an_exceeding_node_stays_visible():
    read = Read([[*HEADER, "Wear"], ["Boom", 71, 95, 2e6, 1.4]])
    assert (read.doubted, read.of_nodes("Exceeds")) == ({"Boom"}, {"Boom": True})


@pytest.mark.parametrize(
    ("title", "header", "own"),
    [
        ([], "# Wear, %", ()),
        ([], "Wear, %", ("wear",)),
        ([], "Thicknes", ("Grease; Thicknes",)),
        ([], "Thickness", ("Thickness",)),
        (["Own columns", "Grease, Wear"], "Wear, %", ()),
        (["Own columns", "Grease", "Wear, %"], "Wear, %", ()),
        (["Свои столбцы: Износ"], "Износ", ()),
    ],
)
def test_a_column_is_marked_as_ones_own(title, header, own):
    read = Read([title, [*HEADER, header], [*BOOM, 60], [*LEG, 70]], own)
    assert (read.doubted, read.of_nodes("Q"), read.problems) == (set(), Q, [])


def test_a_label_is_marked_as_ones_own_on_a_cover():
    rows = [["Wear", 14], [], HEADER, BOOM]
    assert Read(rows).doubted == {"Boom"}
    assert Read(rows, Cover=[["Own columns", "Wear"]]).doubted == set()


def test_working_is_ones_own_only_where_it_feeds_a_used_cell():
    rows = [[*HEADER, "Moment"], ["Boom", 71, "=E2/4", 2e6, 220], [*LEG, 310]]
    assert Read(rows).doubted == {"Leg"}


def test_a_value_that_feeds_only_ones_own_check_is_unexplained():
    read = Read([[*HEADER, "Wear", "Check"], [*BOOM, 1.4, "=C2*E2/B2"]])
    assert (read.doubted, list(read.unexplained)) == ({"Boom"}, ["E1"])


@pytest.mark.parametrize(
    ("remark", "doubted"),
    [
        ("20 mm crack at the toe", {"Boom"}),
        ("шов заварен в 2019 г.", {"Boom"}),
        ("toe ground", {"Boom"}),
        ("in sea water", {"Boom"}),
        ("no cracks found", set()),
        ("over the repair shop", set()),
    ],
)
def test_a_remark_is_ones_own_unless_it_reports_something(remark, doubted):
    assert Read([[*HEADER, "Remarks"], [*BOOM, remark], [*LEG, "east side"]]).doubted == doubted


def test_a_remark_about_the_sea_is_explained_by_a_curve_for_it():
    header = ["Node", "Curve", "Stress range", "Cycles", "Location"]
    rows = [["Brace", "DNV F cp", 30, 2e6, "submerged"], ["Leg", "DNV F air", 30, 2e6, "submerged"]]
    assert Read([header, *rows]).doubted == {"Leg"}


def test_a_remark_that_runs_on_in_the_next_row_is_of_the_row_above():
    rows = [[*HEADER, "Remarks"], [*BOOM, "east side;"], [None] * 4 + ["cracked"], LEG]
    assert Read(rows).doubted == {"Boom"}


@pytest.mark.parametrize(
    "title",
    [
        [["Wear allowance", 1.25]],
        [["Overloads: 14"]],
        [["t", 60]],
        [["Owner", "Uprating"], ["Port", 1.25]],
        [["Condition", "heavy corrosion"]],
    ],
)
def test_an_unexplained_label_doubts_the_table(title):
    read = Read([*title, [], HEADER, BOOM, LEG])
    assert (read.doubted, read.of_nodes("Q"), read.problems) == ({"Boom", "Leg"}, Q, [])


def test_a_label_for_a_column_doubts_the_rows_that_leave_it_blank():
    rows = [["Thickness", 60], [], [*HEADER, "Thickness"], [*BOOM, 20], LEG]
    assert Read(rows).doubted == {"Leg"}


def test_a_cover_is_doubted_only_for_what_is_like_an_input():
    assert Read([HEADER, BOOM], Cover=[["Wheels", 8], ["Falls of rope", 4]]).doubted == set()
    assert Read([HEADER, BOOM], Cover=[["Wear coefficient", 1.2]]).doubted == {"Boom"}
    assert Read(TIMED, Cover=[["Assesment date", date(2012, 3, 17)]]).doubted == {"Boom"}


def test_a_date_under_its_label_is_read():
    cover = [["Structure", "Owner", "Assessment date"], ["Crane 7", "Port", date(2012, 3, 17)]]
    (node,) = Read(TIMED, Cover=cover).tables["Plan results"].records()
    assert (node["Counted from"], node["Due"]) == ("2012-03-17", "overdue")


def test_a_bare_date_is_doubted_only_above_a_table_without_one():
    signed = [["Date", date(2012, 3, 17)], []]
    assert Read([*signed, *TIMED]).doubted == {"Boom"}
    assert Read([["Assessment date", date(2026, 3, 17)], *signed, *TIMED]).doubted == set()


def test_an_unexplained_column_of_a_spectrum_reaches_the_nodes_that_use_it():
    clean = Read(BY_SPECTRUM, Loads=SPECTRUM)
    read = Read(BY_SPECTRUM, Loads=[[*SPECTRUM[0], "Mean"], [*SPECTRUM[1], 80], SPECTRUM[2]])
    assert (clean.doubted, read.doubted, read.problems) == (set(), {"Boom"}, [])
    assert read.of_nodes("Q") == clean.of_nodes("Q")


def test_an_unexplained_column_of_the_log_reaches_its_node():
    log = [
        ["Node", "Date", "Method", "Result", "Size"],
        ["Leg", date(2025, 6, 3), "MT", "clean", 14],
    ]
    assert Read(BY_SPECTRUM, Loads=SPECTRUM, Log=log).doubted == {"Leg"}


@pytest.mark.parametrize(
    ("sheet", "doubted"),
    [
        ([["Where", "When", "Findings"], ["Boom", date(2026, 2, 11), "crack"]], {"Boom"}),
        ([["Где"], ["Leg", "11.02.2026", "норма"], [None, "12.03.2026", "трещина"]], {"Leg"}),
        ([["Where", "When", "What"], ["B-1", date(2026, 2, 11), "crack"]], {"Boom", "Leg"}),
        ([["Where", "Crack size"], ["Boom", 0], ["Leg", 35]], {"Leg"}),
        ([["A crack was seen in the Boom, near the pin."]], {"Boom"}),
        ([["Node", "Date", "Result"], ["Leg", date(2026, 2, 11), "see the report"]], {"Leg"}),
        ([["Node", "Date", "Result"], ["L", date(2026, 2, 11), "clean"]], {"Boom", "Leg"}),
        ([["Boom", "no cracks found"], ["Cracks grow from the toe of a weld."]], set()),
    ],
)  # fmt: skip
def test_a_finding_that_no_table_reads_doubts_the_nodes_that_it_may_name(sheet, doubted):
    assert Read([HEADER, BOOM, LEG], Notes=sheet).doubted == doubted
    assert Read([HEADER, BOOM, LEG], **{"# Notes": sheet}).doubted == set()


def test_a_footnote_about_a_crack_doubts_its_node():
    assert Read([HEADER, BOOM, LEG, [], ["Leg: crack found in May"]]).doubted == {"Leg"}


@pytest.mark.parametrize("name", REGISTERS)
def test_an_ordinary_register_gives_no_doubt(name):
    read = Read(REGISTERS[name])
    statuses = {status for table in read.tables.values() for status in table["Status"]}
    assert (read.unexplained, read.problems, statuses) == ({}, [], {"ok"})


def test_there_are_ten_registers():
    assert len(REGISTERS) == 10


@pytest.mark.parametrize(
    "path",
    [p for p in sorted(ROOT.glob("tests/stored/*/*/*.xlsx")) if p.name != "summary.xlsx"],
    ids=lambda path: f"{path.parts[-3]}-{path.parts[-2]}-{path.stem}",
)
def test_nothing_is_unexplained_in_the_workbooks_of_earlier_releases(path):
    assert Read(path.read_bytes()).unexplained == {}
