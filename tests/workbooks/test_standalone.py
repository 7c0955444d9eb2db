"""The stand-alone templates, computed by three programs, against `recalc` of the same file."""

import re
from dataclasses import replace
from functools import cache
from html import unescape

import pytest
from pytest import approx

from support import random_rows, standalone
from support.books import close_to, opened, parts, recalc, saved
from support.libreoffice import LibreOffice
from support.templates import codes_in, committed, header_row, user_of
from weldlife import joint_classes
from weldlife_workbooks.templates import LANGUAGES
from weldlife_workbooks.templates.builder import build
from weldlife_workbooks.templates.standalone import STANDALONE

pytestmark = pytest.mark.filterwarnings("ignore:Workbook contains no default style")

COUNT, SEED, ROOT_SOUGHT = 54, 3, 1e-3
ENGINES = [standalone.in_formualizer, standalone.in_libreoffice, standalone.in_gnumeric]
ROWS = {"nodes": "Joints", "plan": "Joints", "residual": "Residual", "defects": "Defects"}
NODES = {"nodes": "Nodes", "plan": "Plan"}
OF_ROW = {
    "nodes": {"q": "Q", "group": "Q group"},
    "plan": {"q": "Q", "group": "Q group"},
    "residual": {"floor": "Sigma a min", "limit": "Sigma-1D", "margin": "Margin"},
    "defects": {"limit": "Sigma th", "kf": "Kf", "length": "Threshold crack", "margin": "Margin"},
}
OF_NODE = {"nodes": {"sum": "Q"}, "plan": {"sum": "Q", "left": "Years left"}}
# What recalc says of a default or of its own columns. A template has that in its instructions.
ONLY_IN_RESULTS = re.compile(
    "R taken as 0.5|the spectrum so far|no stress amplitude is given|Sigma-1D is the|as welded, Q"
)
CLASSIC = """ABS AND CHOOSE COLUMN COUNT COUNTA COUNTIF EXP IF IFERROR INDEX INT ISERROR ISNUMBER
    LEFT LEN LN LOWER MATCH MAX MEDIAN MID MIN NA NOT OR PI ROUND ROW ROWS SEARCH SIGN SUBSTITUTE
    SUBTOTAL SUM SUMPRODUCT TODAY TRIM"""


def by_table_row(result, table, top):
    return {int(row["Row"]) - top - 1: row for row in result[f"{table} results"] if row["Row"]}


@cache
def random_book(name):
    """The filled template, and the results of `recalc` for each row and node."""
    template = STANDALONE[name]
    listing = replace(template.listing, rows=COUNT + 2)
    template = replace(template, listing=listing, more=[replace(m, rows=12) for m in template.more])
    more = [random_rows.spectrum(SEED)] if name == "plan" else []
    rows = getattr(random_rows, name)(SEED, COUNT)
    data = standalone.filled(build(template, "en"), template, rows, *more)
    result, top = recalc(data), header_row(opened(data).active)
    nodes = by_table_row(result, NODES[name], top) if name in NODES else {}
    own, shared = (
        by_table_row(result, ROWS[name], top),
        result.column("Result notes", "No.", "Note"),
    )
    for row in own.values():
        note, _, numbers = (row["Note"] or "").partition("see Result notes, No. ")
        row["Note"] = "; ".join([note, *(shared[int(n)] for n in re.findall(r"\d+", numbers))])
    return template, data, own, nodes


def number(cell):
    return {"∞": 1e99, "": None, "#N/A": None}.get(cell, cell)


def cautions(note):
    """The sentences of a note, without the cells or the words that say how grave they are."""
    said = re.split(r"(?:^|; |(?<=[.?]) )(?:Doubt: |Note: |[A-Z]\d+: )|; ", note or "")
    return {text.rstrip(".?") for text in said if text} - {"—"}


@pytest.fixture(scope="module", params=ENGINES, ids=lambda engine: engine.__name__)
def engine(request):
    return request.param


@pytest.mark.parametrize("name", STANDALONE)
def test_random_rows_are_computed_and_judged_as_in_python(name, engine, tmp_path):
    template, data, rows, nodes = random_book(name)
    found = standalone.results(opened(engine(data, tmp_path)), template, COUNT)
    assert {row["Status"] for row in rows.values()} == {"ok", "exceeds", "incomplete", "error"}
    for i, ours in enumerate(found):
        row, node = rows[i], nodes.get(i, {})
        for columns, python in ((OF_ROW[name], row), (OF_NODE.get(name, {}), node)):
            for key, column in columns.items():
                rel = ROOT_SOUGHT if key == "left" else 1e-6
                assert number(ours[key]) == close_to(python.get(column), rel), (i, key)
        assert (ours["status"] == "error") == (row["Status"] == "error"), i
        if row["Status"] == "error":
            assert ours["note"].startswith("Error: ")
            continue
        # A template doubts every bonus for R that is not earned; recalc only one that decides.
        doubted = row["Status"] == "incomplete" or "as welded, Q" in (row["Note"] or "")
        assert ("Doubt: " in (ours["note"] or "")) == doubted, i
        if "contradicts" not in (row["Note"] or ""):
            said = {text for text in cautions(row["Note"]) if not ONLY_IN_RESULTS.match(text)}
            assert said <= cautions(ours["note"]), i
        if ours["status"]:
            judged = node or row
            of_node = (rows[j] for j in rows if node and rows[j]["Node"] == node["Node"])
            has_bonus = any("as welded, Q" in (each["Note"] or "") for each in of_node)
            status = "incomplete" if has_bonus else judged["Status"]
            assert ours["status"] == ("exceeds" if judged["Exceeds"] else status), i


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", STANDALONE)
def test_the_committed_workbooks_are_the_builders(name, language):
    """If not, build them again as docs/development.md says."""

    def formulas(data):
        sheets = (xml for part, xml in sorted(parts(data).items()) if "worksheets/sheet" in part)
        return [list(map(unescape, re.findall("<f[ >].*?</f>", xml.decode()))) for xml in sheets]

    def cells(data):
        return [[*map(list, sheet.values)] for sheet in opened(data)]

    example, new = committed(name, language, True), build(STANDALONE[name], language, True)
    assert formulas(example) == formulas(new)
    assert cells(example) == close_to(cells(new), 1e-6)
    assert recalc(example).problems == []

    def steps(data):
        """Of the first row. The clean workbook has the same, with longer ranges."""
        working = formulas(data)[1 + len(STANDALONE[name].more)]
        return {re.sub(r"\$?[A-Z]+\$?\d+", "", formula) for formula in working}

    assert steps(committed(name, language)) == steps(new)


@pytest.mark.parametrize("name", STANDALONE)
def test_only_classic_functions_are_used(name):
    contents = parts(committed(name))
    formulas = (f for xml in contents.values() for f in re.findall(rb"<f[ >].*?</f>", xml))
    text = re.sub(r'"[^"]*"', "", b" ".join(formulas).decode())
    assert set(re.findall(r"([\w.]+)\(", text)) <= set(CLASSIC.split())
    assert not [part for part in contents if re.search("vba|metadata|externalLink", part)]


def test_the_working_is_on_show_with_the_constants_of_the_method():
    book = opened(committed("nodes"))
    assert {sheet.sheet_state for sheet in book} == {"visible"}
    ((sheet, cell),) = book.defined_names["weibull_shape"].destinations
    assert book[sheet][cell].value == joint_classes.SHAPE
    lists = [rule.formula1 for rule in book.active.data_validations.dataValidation]
    assert any("#Details" in source or source in book.defined_names for source in lists if source)


@pytest.fixture(scope="module")
def stranger(tmp_path_factory):
    """Somebody who has no add-in."""
    with user_of(LibreOffice(tmp_path_factory.mktemp("desk")).as_on_another_desk()) as editing:
        yield editing


def test_an_engineer_without_the_add_in_fills_in_the_committed_sheet(stranger):
    """At its class a joint has Q = 0.05 by definition."""
    at_class = {"node": "N1", "fat": 71, "stress_range": 71, "cycles": 2e6, "allowed": 0.07}
    stranger.open(STANDALONE["nodes"], committed("nodes"))
    stranger.paste(1, at_class, at_class | {"node": "N2"})
    assert stranger.verdict.startswith("OK.")
    stranger.paste(200, at_class | {"node": "n1 ", "counts": 2})
    assert stranger.verdict.startswith("EXCEEDS.")
    stranger.do("insert_row", stranger.top + 2)
    stranger.paste(2, at_class)
    assert stranger.verdict.startswith("NOT COMPUTED.")
    nodes = recalc(stranger.saved().read_bytes()).node_q
    assert nodes["N1"] == approx(1 - 0.95**4)


def test_a_column_that_is_inserted_among_the_inputs_stops_the_page(stranger):
    stranger.open(STANDALONE["nodes"], committed("nodes", example=True))
    stranger.do("insert_column", 3)
    assert stranger.verdict.startswith("EXCEEDS.")
    stranger.type(f"C{stranger.top}", "DFF")
    assert stranger.verdict.startswith("NOT COMPUTED.")


def test_the_status_follows_an_edit_after_saving_and_reopening(stranger):
    stranger.open(STANDALONE["nodes"], committed("nodes"))
    for stress, status in ((50, "ok"), (90, "exceeds"), (52, "ok")):
        stranger.do("open", stranger.saved().as_uri())
        if stress == 50:
            stranger.paste(1, {"node": "Leg", "fat": 63, "cycles": 1.2e6})
        stranger.do("enter", stranger.cell(1, "stress_range"), str(stress))
        assert stranger.verdict.startswith(status.upper())
        assert stranger.column("status", 1) == [status]


def test_a_changed_constant_turns_the_page_red(tmp_path):
    book = opened(committed("nodes", example=True), formulas=True)
    assert book["#Calculation"].protection.sheet and book["#Constants"].protection.sheet
    ((sheet, cell),) = book.defined_names["reference_cycles"].destinations
    book[sheet][cell] = 2e7
    page = opened(standalone.in_libreoffice(saved(book), tmp_path)).active
    assert page["A3"].value.startswith("ERROR. A constant was changed")


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", STANDALONE)
def test_every_input_of_its_tables_is_used_or_listed(name, language):
    template, book = STANDALONE[name], opened(committed(name, language, example=True))
    page = [cell.value for cell in book.active["A"]]
    (limits,) = (text for text in page if str(text).startswith("weldlife "))
    listed = set(re.split(r": |, |\.$", limits))
    titled = {"date"} if name == "plan" else set()
    for sheet, listing in zip(book, (template.listing, *template.more), strict=False):
        headers = {cell.value for cell in sheet[header_row(sheet)]}
        for column in listing.example.kind.columns:
            is_used = column.title(language) in headers or column.key in titled
            assert is_used or column.header.of(language) in listed, column.key


@pytest.mark.parametrize(
    ("name", "sheet", "header", "value", "is_own"),
    [
        ("plan", 0, "SCF", 1.7, False),
        ("plan", 0, "Среда", "море", False),
        ("plan", 1, "Dynamic factor", 1.3, False),
        ("plan", 0, "Growth per year", 0.02, False),
        ("plan", 0, "Stress at rated load", 74, False),
        ("plan", 1, "From", 1998, False),
        ("plan", 1, "To", 2015, False),
        ("nodes", 0, "Treatment", "hfmi", False),
        ("plan", 2, "Extent", "10 %", False),
        ("nodes", 0, "# Drawing", 417, True),
    ],
)
def test_an_added_column_leaves_no_green_line(name, sheet, header, value, is_own, engine, tmp_path):
    book = opened(committed(name, example=True), formulas=True)
    table = book.worksheets[sheet]
    top, free = header_row(table), table.max_column + 1
    table.cell(top, free, header), table.cell(top + 1, free, value)
    page = opened(engine(saved(book), tmp_path))
    assert page.worksheets[0]["A3"].value.startswith(
        "EXCEEDS." if is_own else "NOT COMPUTED. An added"
    )
    statuses = [row["status"] for row in standalone.results(page, STANDALONE[name], 4)]
    assert ("ok" in statuses) == is_own


@pytest.mark.parametrize("name", ["nodes", "plan"])
def test_the_limits_say_what_a_load_history_needs(name):
    page = " ".join(str(cell.value) for cell in opened(committed(name)).active["A"])
    assert "template-standalone-no-history" in codes_in(page)


def test_the_plan_says_that_it_takes_no_credit_for_inspections():
    page = " ".join(str(cell.value) for cell in opened(committed("plan")).active["A"])
    assert "no credit for inspections" in page
