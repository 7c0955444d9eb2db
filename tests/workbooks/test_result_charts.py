"""The native charts of a result workbook, and what they must leave alone."""

import posixpath
import re
from datetime import date, datetime
from xml.etree import ElementTree

import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from pytest import approx

from support.books import JOINTS, opened, parts, patched, recalc, saved, xlsx, zipped
from weldlife_workbooks.assessment.settings import Settings

HEADER = ["Node", "FAT", "Stress range", "Cycles per year", "In service since", "Thickness"]
TESTED = datetime(2019, 6, 14)
MEASURED = [
    ["Crack", "Date", "Depth", "Length", "Thickness", "Kind", "Attachment length"],
    ["C1", datetime(2024, 3, 18), 3, None, 16, "toe", 30],
    ["C1", datetime(2025, 3, 18), 4, 20],
]
TITLES = ["Risk over time", "Risk of the node Boom", "Growth of the crack C1"]


def crane(node="Boom", edit=None):
    """FAT 71 with a damage of 0.04 a year, tested at the age of 24."""
    log = [["Node", "Date", "Method", "Result"], [node, TESTED, "mpi", "clean"]]
    rows = [HEADER, [node, 71, 71, 8e4, datetime(1995, 6, 14), 20]]
    return xlsx(rows, more={"Log": log, "Sizes": MEASURED}, edit=edit)


def run(data, language="en", name="book.xlsx"):
    output = recalc(data, name, Settings(as_of=date(2025, 6, 14), language=language)).output
    assert_sound(output)
    return output


def assert_sound(data):
    """Every part is well formed, has one content type, and is reached by links that all work."""
    contents = parts(data)
    assert len({name.lower() for name in contents}) == len(contents)
    trees = {
        n: ElementTree.fromstring(x) for n, x in contents.items() if n.endswith(("xml", "rels"))
    }
    reached, waiting = set(), [""]
    while waiting:
        source = waiting.pop()
        folder, name = posixpath.split(source)
        listed = posixpath.join(folder, "_rels", f"{name}.rels")
        links = {link.get("Id"): link.get("Target") for link in trees.get(listed, ())}
        assert len(links) == len(trees.get(listed, ()))
        assert set(re.findall(r'r:id="(\w+)"', contents.get(source, b"").decode())) <= set(links)
        targets = {posixpath.normpath(posixpath.join("/", folder, to))[1:] for to in links.values()}
        waiting += targets - reached
        reached |= targets | {listed} & set(contents)
    assert reached == set(contents) - {"[Content_Types].xml"}
    typed = [x.get("PartName")[1:] for x in trees["[Content_Types].xml"] if x.get("PartName")]
    assert len(set(typed)) == len(typed)
    assert (
        {n for n in contents if re.search(r"(chart|drawing)\d+.xml$", n)} <= set(typed) <= reached
    )


def titles(sheet):
    return [chart.title.tx.rich.p[0].r[0].t for chart in sheet._charts]


def curves(book, number):
    """The points of a chart's curves, from the cells that it names."""

    def cells(source):
        sheet, area = source.numRef.f.split("!")
        return [
            cell.value
            for (cell,) in book[sheet.strip("'")][area if ":" in area else f"{area}:{area}"]
        ]

    series = book["Charts"]._charts[number].series
    return {s.tx.v: list(zip(cells(s.xVal), cells(s.yVal), strict=True)) for s in series}


def add_own_chart(sheet):
    chart = BarChart()
    chart.title = "Mine"
    chart.add_data(Reference(sheet.parent["Data"], 2, 1, 2, 2))
    sheet.add_chart(chart, "H2")


def in_1904(book):
    book.epoch = CALENDAR_MAC_1904


@pytest.mark.parametrize("edit", [None, in_1904])
def test_the_curves_drop_at_the_inspection_and_pass_the_measurements(edit):
    book = opened(run(crane(edit=edit)))
    assert titles(book["Charts"]) == TITLES
    risk = curves(book, 1)["with inspections so far"]
    that_day = [q for day, q in risk if abs((day - TESTED).days) <= 1]
    assert (that_day[0], that_day[-1]) == approx((0.0445, 0.00239), 0.01)
    assert curves(book, 2)["Measured"] == [(row[1], row[2]) for row in MEASURED[1:]]


def test_a_book_without_dates_has_no_charts():
    assert not [name for name in opened(run(xlsx(JOINTS))).sheetnames if "Chart" in name]


def test_the_users_charts_and_sheet_of_that_name_keep_their_bytes():
    data = crane(edit=lambda book: add_own_chart(book.create_sheet("Charts")))
    own = {n: x for n, x in parts(data).items() if re.search("chart|drawing|worksheets", n)}
    output = run(run(data))
    assert own.items() <= parts(output).items()
    assert (titles(opened(output)["Charts"]), titles(opened(output)["Charts (2)"])) == (
        ["Mine"],
        TITLES,
    )


def test_another_run_replaces_the_charts_in_any_language():
    first = run(crane())
    russian = run(first, "ru")
    assert titles(opened(russian)["Графики"])[1] == "Риск узла Boom"
    again = run(russian)
    assert opened(again).sheetnames == opened(first).sheetnames
    assert set(parts(again)) == set(parts(first))
    assert curves(opened(again), 1) == curves(opened(first), 1)


@pytest.mark.parametrize("sheet", ["Charts", "Plan results"])
def test_a_chart_that_the_user_put_on_a_result_sheet_stays(sheet):
    book = opened(run(crane()))
    add_own_chart(book[sheet])
    data = saved(book)
    (own,) = ((name, xml) for name, xml in parts(data).items() if b">Mine<" in xml)
    output = run(run(data))
    assert own in parts(output).items()
    assert titles(opened(output)[sheet]) == ["Mine", *(TITLES if sheet == "Charts" else [])]


def test_charts_go_when_there_is_nothing_to_draw():
    book = opened(run(crane()))
    for name in ("Log", "Sizes"):
        del book[name]
    book["Data"]["D1"], book["Data"]["D2"] = "Cycles", 2e6
    book["Data"].delete_cols(5)
    assert not [name for name in parts(run(saved(book))) if re.search("chart|drawing", name)]


def test_a_name_stays_text():
    name = "=1+1 <b>&'x\"!A1"

    def as_text(book):
        book["Data"]["A2"].data_type = book["Log"]["A2"].data_type = "s"

    book = opened(run(crane(name, as_text)), formulas=True)
    assert titles(book["Charts"])[1] == f"Risk of the node {name}"
    assert (book["Chart points"]["B2"].value, book["Chart points"]["B2"].data_type) == (name, "s")


def test_macros_stay():
    kind = b"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
    with_macros = b"application/vnd.ms-excel.sheet.macroEnabled.main+xml"
    data = patched(crane(), kind, with_macros, "[Content_Types].xml")
    link = b'<Relationship Id="m" Type="http://x/vbaProject" Target="vbaProject.bin"/></Rel'
    data = patched(data, b"</Rel", link, "xl/_rels/workbook.xml.rels")
    data = zipped(parts(data) | {"xl/vbaProject.bin": b"macro"})
    output = run(run(data, name="book.xlsm"), "ru", "book.xlsm")
    assert parts(output)["xl/vbaProject.bin"] == b"macro"
    assert with_macros in parts(output)["[Content_Types].xml"]
    assert len(curves(opened(output), 1)) == len(curves(opened(run(crane())), 1))


def test_libreoffice_keeps_the_charts_and_its_copy_gets_new_ones(libreoffice):
    (data,) = libreoffice.convert({"book.xlsx": run(crane())}).values()
    assert titles(opened(data)["Charts"]) == TITLES
    assert titles(opened(run(data))["Charts"]) == TITLES
