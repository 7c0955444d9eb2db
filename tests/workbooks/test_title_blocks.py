"""What stands around a table is used or doubted, and an ordinary title is neither."""

from datetime import date

import pytest

from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.tables.reading import read_tables

HEADER = ["Node", "FAT", "Stress range", "Cycles per year", "Years in service"]
ROW = ["N", 71, 50, 1e5, 7]
JOINTS = [HEADER, ROW]
TESTS = [["Stress range", "Cycles"], [120, 3e5], [90, 1e6]]
DAY, LATER = date(2005, 3, 17), date(2011, 7, 9)


def read(rows, **more):
    """The reading, its one table, and the text of every problem by its place."""
    sheets = []
    for name, values in {"Data": rows, **more}.items():
        width = max(map(len, values))
        sheets.append(Sheet.dense(name, [row + [""] * (width - len(row)) for row in values]))
    reading = read_tables(sheets)
    (table,) = reading.tables.values()
    problems = {f"{p.sheet}!{p.cell}": p.message for p in reading.problems + table.problems}
    return reading, table, problems


@pytest.mark.parametrize(
    ("row", "place"),
    [
        (["Allowed probability", 0.001], "Cover!B2"),
        (["Thickness, mm", 60], "Cover!B2"),
        (["Балка толщиной 60 мм"], "Cover!A2"),
        (["All stresses in ksi"], "Data!C1"),
        (["Единицы", "кгс/мм2"], "Data!C1"),
    ],
)
def test_what_a_cover_sheet_says_is_doubted(row, place):
    _, table, problems = read(JOINTS, Cover=[["Assessment date", DAY], row])
    assert list(problems) == [place] and "Cover" in problems[place] and table.doubted.all()


@pytest.mark.parametrize(
    "cover",
    [
        [["Crane 7"], ["Span, m", 24], ["Hydraulic pressure in psi"], ["Thickness, mm", 16]],
        [["Bolt", "Stress, ksi", "Torque"], ["Thickness", 60, 3]],
        [["# Thickness, mm", 60], ["# All stresses in ksi"]],
    ],
)
def test_an_ordinary_sheet_without_tables_gives_no_doubt(cover):
    assert read(JOINTS, Cover=cover)[2] == {}


@pytest.mark.parametrize(
    ("title", "rows", "quoted"),
    [
        ("Butt welds, R = -1, 20 Hz", TESTS, "R = -1"),
        ("Стыковые соединения при R=−1", TESTS, "R=-1"),
        ("Образцы, коэффициент асимметрии цикла 0,1", TESTS, "коэффициент асимметрии цикла 0,1"),
        ("Girder G1, thickness 60 mm", JOINTS, "thickness 60 mm"),
        ("Girder G1 (t = 6 cm)", JOINTS, "t = 6 cm"),
        ("Flange, 60 mm thick", JOINTS, "60 mm thick"),
        ("Балка Б1, лист толщиной 60 мм", JOINTS, "толщиной 60 мм"),
        ("Кран 7, допустимая вероятность 0,001", JOINTS, "допустимая вероятность 0,001"),
    ],
)
def test_a_value_within_a_title_is_doubted(title, rows, quoted):
    assert read([[title], [], *rows])[2]["Data!A1"].startswith(f'"{quoted}" above the table')


@pytest.mark.parametrize("rows", [JOINTS, TESTS])
@pytest.mark.parametrize(
    "title",
    [
        "Girder R 12, span 24 m, 20 t crane",
        "Report R-1, specimens 1-12, t = 20 °C",
        "Toe ground to R = 5 mm",
        "Web, thickness 12 mm, R = 0.5",
        "Thickness survey 2019, table 3",
        "Кран 7, срок службы 25 лет, количество 4",
        "Next inspection date 2031-03-17",
    ],
)
def test_an_ordinary_title_gives_no_doubt(title, rows):
    assert read([[title], [], *rows])[2] == {}


@pytest.mark.parametrize("gap", [[], [""]])
def test_a_label_on_the_header_row_is_used_or_doubted(gap):
    reading, _, problems = read([[*HEADER, *gap, "Assessment date", DAY], ROW])
    assert (reading.labelled["date"], problems) == ({"Data": DAY.toordinal()}, {})
    (problem,) = read([[*HEADER, *gap, "Allowed probability", 0.001], ROW])[2].values()
    assert problem.startswith('"Allowed probability" beside the table was not used')


def test_a_column_before_one_headed_by_a_year_is_still_a_column():
    _, table, problems = read([[*HEADER, "Thickness", 2019], [*ROW, "", 3], [*ROW, 40, 4]])
    assert (table.number("thickness")[1], problems) == (40, {})


@pytest.mark.parametrize("name", ["Inspection date", "Дата обследования"])
def test_an_inspection_date_is_doubted_only_where_a_date_is_missing(name):
    assert list(read([[name, DAY], [], *JOINTS])[2]) == ["Data!A1"]
    assert list(read([[f"Crane 7, {name} 17.03.2005"], *JOINTS])[2]) == ["Data!A1"]
    assert list(read([[*HEADER, name], [*ROW, DAY]])[2]) == ["Data!F1"]
    assert list(read(JOINTS, Cover=[[name, DAY]])[2]) == ["Cover!A1"]
    assert read([[name, DAY], ["Assessment date", DAY], [], *JOINTS])[2] == {}
    assert read([[name, DAY], [], [*HEADER[:3], "Cycles"], ROW[:4]])[2] == {}


@pytest.mark.parametrize("day", [DAY, "17.03.2005"])
@pytest.mark.parametrize("more", [[], [["Horizon", 3]]])
def test_labels_may_stand_right_above_the_headers(day, more):
    reading, table, problems = read([["Assessment date", day], *more, *JOINTS])
    assert (reading.labelled["date"], problems) == ({"Data": DAY.toordinal()}, {})
    assert table.number("fat").tolist() == [71]


@pytest.mark.parametrize("days", [(DAY, LATER), (LATER, "17.03.2005")])
@pytest.mark.parametrize("size", [1, 70])
def test_two_tables_under_two_dates_take_the_earliest(days, size):
    first, second = ([["Assessment date", day], HEADER, *[ROW] * size] for day in days)
    reading, table, problems = read([*first, [], *second])
    assert reading.labelled["date"] == {"Data": DAY.toordinal()}
    assert list(problems) == [f"Data!B{size + 4}"] and "the earliest is used" in table.notes()[0]
    assert table.size == 2 * size and table.doubted.all()


@pytest.mark.parametrize("year", [1995, 1995.0, "1995", "1995 г."])
def test_a_year_alone_is_1_january_with_a_note(year):
    first_day, header = date(1995, 1, 1).toordinal(), [*HEADER[:4], "In service since"]
    _, table, problems = read([header, [*ROW[:4], year], [*ROW[:4], DAY]])
    assert (table.number("since").tolist(), problems) == ([first_day, DAY.toordinal()], {})
    assert ["1 January" in note for note in table.notes()] == [True, False]
    reading, table, _ = read([["In service since", year], [], HEADER[:4], ROW[:4]])
    assert reading.labelled["since"] == {"Data": first_day} and "1 January" in table.notes()[0]


def test_a_year_alone_is_no_assessment_date():
    assert "not a certain date" in read([[*HEADER, "Assessment date"], [*ROW, 2005]])[2]["Data!F2"]
