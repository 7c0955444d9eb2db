"""Registers a table of names, keywords and a date, and checks it. Run by test_new_kind.py."""

from datetime import date

from weldlife.messages import message
from weldlife_udfs.words import Choices
from weldlife_workbooks.results import Assessment
from weldlife_workbooks.tables import kinds
from weldlife_workbooks.tables.declaration import Content, TableKind, column

FINDINGS = Choices(
    {"clean": message("toy-clean", "clean"), "crack": message("toy-crack", "crack")},
    {"clean": ("дефектов нет",)},
)
VISITS = TableKind(
    "Visits",
    "One row for each visit.",
    (
        column("place", message("toy-place", "Place"), "", content=Content.NAME),
        column("day", message("toy-day", "Visit day"), "", content=Content.DATE),
        column("seen", message("toy-seen", "Seen"), "", content=Content.NAME, choices=FINDINGS),
        column("pause", message("toy-pause", "Pause"), "", from_title_block=True),
    ),
    (("place",), ("day",), ("seen",)),
    assessment="__main__:assess_in",
)
ROWS = [
    ["Pause", 3, ""],
    ["Place", "Visit day", "Seen"],
    ["weld", "", "crack"],
    ["weld", date(2019, 4, 13), "crack"],
    ["Boom", "17.03.2021", "Дефектов нет"],
    ["", "", ""],
    ["Mast", "spring", "clean"],
    ["", "", ""],
    ["Signed", "", "the inspector"],
]
assessed = []


def assess_in(context):
    assessed.append(context.reading.tables[VISITS])
    return Assessment()


def main():
    kinds.KINDS += (VISITS,)
    from weldlife_workbooks.assessment import assess
    from weldlife_workbooks.assessment.settings import Settings
    from weldlife_workbooks.files.sheet import Sheet
    from weldlife_workbooks.tables.reading import read_tables

    reading = read_tables([Sheet.dense("Data", ROWS)])
    assess(reading, Settings())
    (table,) = assessed
    assert table.names("place") == ["weld", "weld", "Boom", "Mast"]
    assert table.names("seen") == ["crack", "crack", "clean", "clean"]
    days = [date.fromordinal(int(day)) for day in table.number("day")[1:3]]
    assert days == [date(2019, 4, 13), date(2021, 3, 17)]
    assert sorted(problem.cell for problem in table.problems) == ["B3", "B7"]
    assert reading.labelled["pause"] == {"Data": 3}
    (lacking,) = read_tables([Sheet.dense("Data", [row[:2] for row in ROWS[1:]])]).problems
    assert lacking.message == "this looks like a Visits table, but lacks the column Seen"
    print("checked")


if __name__ == "__main__":
    main()
