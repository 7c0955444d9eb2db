import re
from dataclasses import replace
from datetime import datetime
from xml.etree import ElementTree

import pytest
from pytest import approx

from support.books import close_to, opened, parts, recalc, saved
from support.commands import weldlife
from support.templates import header_row, worked
from weldlife_workbooks.examples.demo import write_examples
from weldlife_workbooks.runs.recalculation import recalculate
from weldlife_workbooks.templates import LANGUAGES, TEMPLATES
from weldlife_workbooks.templates.builder import build
from weldlife_workbooks.templates.declaration import Words

ALL = [(name, language) for name in TEMPLATES for language in LANGUAGES]
# The template's own column, and the same quantity in the result sheets.
SAME = {
    "nodes": [("Qв", "Joints results", "Q"), ("ΣQв of node", "Nodes results", "Q")],
    "residual": [("σaД", "Residual results", "Sigma-1D"), ("Margin", "Residual results", "Margin")],
    "cracks": [
        ("Years left", "Cracks results", "Remaining years"),
        ("Low end", "Cracks results", "Remaining years low"),
        ("Safe years", "Cracks results", "Safe years"),
    ],
    "plan": [("Qв", "Joints results", "Q"), ("Years left", "Plan results", "Years left")],
    "defects": [("σth−1k", "Defects results", "Sigma th"), ("Kf", "Defects results", "Kf")],
}


def header_cell(sheet, header):
    return next(cell for row in sheet.iter_rows() for cell in row if cell.value == header)


def column(sheet, header):
    top = header_cell(sheet, header)
    cells = sheet[top.column_letter][top.row :]
    return [cell.value for cell in cells if cell.value not in (None, "")]


def values(book):
    cells = (cell for sheet in book for row in sheet.iter_rows() for cell in row)
    return {(c.parent.title, c.coordinate): c.value for c in cells if c.value not in (None, "")}


def edited(name, *rows, language="en"):
    """The template with rows typed below its example; a Detail and its length come last in a row.

    openpyxl drops every stored value.
    """
    book = opened(worked(name, language), formulas=True)
    sheet = book.worksheets[0]
    top = header_row(sheet)
    free = next(row for row in range(top + 1, 99) if sheet.cell(row, 1).value is None)
    keys = [given.key for given in TEMPLATES[name].listing.inputs]
    by_detail = ("detail", "length") if "detail" in keys else ()
    places = [place for place, key in enumerate(keys, 1) if key not in by_detail]
    places += [keys.index(key) + 1 for key in by_detail]
    for number, row in enumerate(rows, free):
        for place, value in zip(places, row, strict=False):
            sheet.cell(number, place, value)
    return saved(book)


@pytest.mark.parametrize(("name", "language"), ALL)
def test_a_template_is_valid_input_with_no_error_on_show(name, language):
    data = worked(name, language)
    result = recalc(data)
    assert result.problems == []
    assert not [entry for entry in recalculate("a.xlsx", data).not_used if entry.doubt]
    # The spare cells of an array formula hold #N/A.
    on_show = (
        v for at, v in values(opened(data)).items() if at[0] not in ("#Assessment", "#Оценка")
    )
    assert not [value for value in on_show if re.match("#[A-Z]", str(value))]
    assert any("charts/" in part for part in parts(result.output))


@pytest.mark.parametrize("name", SAME)
def test_the_formulas_agree_with_the_result_sheets(name):
    result = recalc(worked(name))
    for header, sheet, key in SAME[name]:
        expected = [row[key] for row in result[sheet] if row[key] is not None]
        assert column(opened(worked(name)).worksheets[0], header) == approx(expected, rel=1e-9)


def test_the_example_is_the_papers():
    sheet = opened(worked("nodes")).worksheets[0]
    assert column(sheet, "ΣQв of node")[0] == approx(0.2918, abs=5e-5)


EDITS = {
    "nodes": [
        ("N4", "a", 71, None, None, 2, 71, 2e6, None, None, 0.1),
        ("n4. ", "b", 71, None, None, None, 85.2, 2e6, 0.0001),
        ("N5", "no stress", 71, None, None, 1, None, 2e6),
    ],
    "residual": [("new", 120, 514, 317, 150, None, 90), ("blank", 120, 514, 317)],
    "tests": [(90, 5e6, None, "yes"), (110, 6e5, 2)],
    "cracks": [("like", "embedded", 3, 8, 3, 40, None, 1.2, 10)],
    "growth": [("t1 ", datetime(2025, 12, 22), 4.2, 21, 16, None, None, 0)],
    "plan": [
        ("Girder\u00a0end.", "thick", 63, None, None, 3, 40, 0.03),
        ("Splice", "cover", None, 2, 0.7, 9, 40, None, "cover-plate"),
    ],
    "defects": [("new", 1, 247, 4.93, 130), ("negative", -1, 247)],
}


def test_libreoffice_computes_the_same_in_templates_and_edited_copies(libreoffice):
    books = [worked(*each) for each in ALL] + [edited(n, *rows) for n, rows in EDITS.items()]
    for data, theirs in zip(books, libreoffice.recalculate(*books), strict=True):
        ours, found = values(opened(recalc(data).output)), values(theirs)
        for at, value in found.items():
            if "LibreOffice passes a blank" in str(value):  # the note on a row that lacks an input
                found[at] = ours[at]
        own = {at: close_to(value, 1e-9) for at, value in ours.items() if at[0] in theirs}
        assert found == own


def test_an_edited_copy_shows_what_the_rows_lack():
    result = recalc(edited("nodes", *EDITS["nodes"]))
    sheet = opened(result.output).worksheets[0]
    assert column(sheet, "ΣQв of node")[3:] == [approx(0.1426, abs=1e-4)]
    assert column(sheet, "Status") == ["exceeds", "ok", "ok", "exceeds", "error"]
    assert list(result.messages.values()) == ["Stress range is blank"]


def test_the_command_lists_writes_and_never_overwrites(tmp_path):
    assert all(name in weldlife("template", cwd=tmp_path).stdout for name in TEMPLATES)
    assert weldlife("template", "defects", "--lang", "ru", cwd=tmp_path).returncode == 0
    (tmp_path / "defects-ru.xlsx").write_bytes(b"mine")
    assert weldlife("template", "defects", "--lang", "ru", cwd=tmp_path).returncode == 2
    assert (tmp_path / "defects-ru.xlsx").read_bytes() == b"mine"


def test_the_s_n_template_shows_the_fits_of_the_result_sheets():
    result = recalc(edited("tests", *EDITS["tests"]))
    sheet = opened(result.output).worksheets[0]
    shown = {
        row[0].value: next((c.value for c in row[1:] if c.value), None) for row in sheet["A9:F20"]
    }
    gatts, design = result["Tests results"][0], result["Design results"][0]
    assert gatts["Run-outs"] == 1
    assert shown["Gatts fit: σR, MPa"] == approx(gatts["Endurance limit"])
    assert shown["Design stress at 2·10⁶, MPa"] == approx(design["Design at 2e6"])
    assert shown["FAT, free slope"] == approx(design["FAT free slope"])


def test_spellings_of_one_name_make_one_node():
    same = ["Node A-3", "Node A-3 ", "node  a-3.", "Node\u00a0А–3 ;", "Node A-3...", "Node A-3\n"]
    typed = [*same, "1.1", "11", "Узел Б", "УЗЕЛ б,"]
    result = recalc(edited("nodes", *[(name, "a", 71, None, None, 1, 60, 2e6) for name in typed]))
    sheet = opened(result.output).worksheets[0]
    assert column(sheet, "ΣQв of node") == approx([row["Q"] for row in result["Nodes results"]])
    assert column(sheet, "Status")[3:5] == ["exceeds", "ok"]


def test_the_plan_keeps_a_node_whole_despite_a_full_stop():
    result = recalc(edited("plan", ("Girder end. ", "more", 56, 6, 0.8, 12)))
    expected = [row["Years left"] for row in result["Plan results"]]
    assert len(expected) == 2
    assert column(opened(result.output).worksheets[0], "Years left") == approx(expected)


def field(sheet, label):
    """The cell beside a label above the table: the first of the merged cells in its row."""
    row = header_cell(sheet, label).row
    return next(sheet.cell(row, area.min_col) for area in sheet.merged_cells if area.min_row == row)


def test_a_plan_whose_date_cannot_be_read_is_not_computed_and_says_why():
    book = opened(worked("plan"), formulas=True)
    field(book.active, "Assessment date").value = "last spring"
    sheet = opened(recalc(saved(book)).output).worksheets[0]
    assert "ok" not in column(sheet, "Status")
    assert sheet["A3"].value.startswith("NOT COMPUTED.") and "last spring" in sheet["A3"].value


def test_the_plan_takes_an_interval_and_a_scatter_for_all_its_nodes():
    """The example's first node was inspected on 17 June 2025: here as a whole, not one joint."""
    book = opened(worked("plan"), formulas=True)
    log = book["Inspections"]
    log.cell(header_row(log) + 1, 2).value = None
    field(book.active, "Longest interval").value = 4
    field(book.active, "Stress scatter").value = 0.2
    result, exact = recalc(saved(book)), opened(worked("plan")).worksheets[0]
    sheet = opened(result.output).worksheets[0]
    years = column(sheet, "Years left")
    assert sorted(years) == approx(sorted(row["Years left"] for row in result["Plan results"]))
    assert years[0] < column(exact, "Years left")[0]
    assert column(sheet, "Next inspection")[0] == datetime(2029, 6, 17)


def with_column(name, header, *typed):
    book = opened(worked(name), formulas=True)
    top = header_cell(book.active, header)
    for row, value in enumerate(typed, top.row + 1):
        book.active.cell(row, top.column).value = value
    return opened(recalc(saved(book)).output).worksheets[0]


@pytest.mark.parametrize("typed", [(50, 0.5), (0.5, 50), ("50 years", 0.5)])
def test_cracks_whose_rows_dispute_the_required_years_are_not_green(typed):
    sheet = with_column("cracks", "Required years", *typed)
    assert column(sheet, "Status") == ["incomplete"] * 2
    assert "Required years" in field(sheet, "Notes").value


def test_a_value_may_be_repeated_in_every_row():
    assert column(with_column("cracks", "Required years", 0.5, 0.5), "Status") == ["ok"] * 2


@pytest.mark.parametrize(
    ("header", "typed"), [("R", (0.1, 0.5)), ("Design curve", ("power", "gatts"))]
)
def test_a_series_whose_rows_dispute_a_value_gets_no_fat(header, typed):
    sheet = with_column("tests", header, *typed)
    assert field(sheet, "FAT, slope 3").value.startswith("#")
    assert field(sheet, "Notes").value.startswith(f"{header} must have one value")


NAMES_IN_ANY_LANGUAGE = {
    "weldlife",
    "recalc",
    "spectrum",
    "growth",
    "Molokov",
    "Sakharova",
    "Mikhalev",
    "Kpah",  # the spectrum's name in one alphabet, in a folded column
}


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_russian_template_shows_no_english(name):
    data = worked(name, "ru")
    book = opened(data)
    texts = [*book.sheetnames, *(v for v in values(book).values() if isinstance(v, str))]
    for rule in (rule for sheet in book for rule in sheet.data_validations.dataValidation):
        texts += [rule.error or "", rule.formula1]
    for chart in (xml for part, xml in parts(data).items() if "charts/" in part):
        texts += ElementTree.fromstring(chart).itertext()
    latin = {word for text in texts for word in re.findall(r"\b[A-Za-z][a-z]{3,}\b", text)}
    assert latin <= NAMES_IN_ANY_LANGUAGE


def test_a_template_may_still_be_declared_with_words():
    own = replace(TEMPLATES["defects"], title=Words("Our pores", "Наши поры"))
    assert opened(build(own, "ru")).active["A1"].value == "Наши поры"


def test_the_russian_demo_gives_the_numbers_of_the_english_one(tmp_path):
    def numbers(result):
        book = opened(result.output)
        sheets = [name for name in book.sheetnames if name.endswith("results")]
        return [
            v for (sheet, _), v in values(book).items() if sheet in sheets and isinstance(v, float)
        ]

    for language in ("en", "ru"):
        write_examples(tmp_path / language, language)
    assert opened((tmp_path / "ru" / "nodes.xlsx").read_bytes()).active["A2"].value == "Узел 1"
    for path in (tmp_path / "ru").iterdir():
        russian, english = (
            recalc(path.read_bytes()),
            recalc((tmp_path / "en" / path.name).read_bytes()),
        )
        assert russian.problems == []
        assert numbers(russian) == numbers(english) != []
