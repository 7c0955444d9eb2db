"""Each case goes through recalc, WELD_ASSESS, the template and its stand-alone twin."""

from functools import cache

import pytest
from openpyxl.utils.datetime import to_excel
from pytest import approx

from support import standalone
from support.books import close_to, opened, recalc, xlsx
from support.templates import codes_in, header_row, worked
from support.verdict_cases import ASSESSED, CASES, DAY, SISTERS
from weldlife_udfs import WELD_ASSESS
from weldlife_workbooks.assessment import Settings
from weldlife_workbooks.templates import TEMPLATES, summary
from weldlife_workbooks.templates.layout import places
from weldlife_workbooks.templates.standalone import STANDALONE

SETTINGS = Settings(as_of=DAY.date())
# The result table, and the template's key for each of its columns.
SHOWN = {
    "nodes": ("Nodes", {"Q": "sum", "Allowed probability": "limit"}),
    "plan": ("Plan", {"Q": "sum", "Years left": "left", "Due date": "due", "Days left": "days"}),
    "cracks": ("Cracks", {"Remaining years": "left", "Safe years": "safe"}),
    "growth": ("Growth", {"Safe years": "safe", "Next inspection": "next"}),
}
FILLED_IN = {"plan": {"spectrum": "Crane"}, "cracks": {"structure": "1", "material": "Steel"}}


def plain_tables(case):
    """As a user would type them without a template."""
    template = TEMPLATES[case.template]
    first = [row and row | FILLED_IN.get(case.template, {}) for row in case.rows]
    tables = []
    for listing, rows in zip((template.listing, *template.more), (first, *case.more), strict=True):
        keys = list(dict.fromkeys(key for row in rows for key in row))
        headers = [str(listing.example.kind.by_key[key].header) for key in keys]
        tables += [[headers, *([row.get(key) for key in keys] for row in rows)]] if rows else []
    return tables + [[["Assessment date", ASSESSED]]] * (case.template == "plan")


@cache
def by_recalc(name):
    first, *more = plain_tables(CASES[name])
    book = xlsx(first, more={f"More {n}": table for n, table in enumerate(more)})
    rows = recalc(book, settings=SETTINGS)[f"{SHOWN[CASES[name].template][0]} results"]
    return min(rows, key=lambda row: row["Row"])


def serial(cell):
    return to_excel(cell) if hasattr(cell, "year") else "" if cell is None else cell


def on_page(case, template, alone=False):
    """The first row's results and the summary by key, and the top line."""

    def edit(book):
        if case.template == "plan":
            label = book.active.cell(summary.FIRST_ROW, 1)
            area = next(a for a in book.active.merged_cells if a.min_row == label.row)
            book.active.cell(label.row, area.min_col).value = ASSESSED

    listings = (template.listing, *template.more)
    tables = [
        [dict.fromkeys(places(listing).inputs) | row for row in [*rows, *[{}] * 10][:10]]
        for listing, rows in zip(listings, (case.rows, *case.more), strict=True)
    ]
    tables[1:] = [rows[: each.rows] for each, rows in zip(template.more, tables[1:], strict=True)]
    data = standalone.filled(worked(case.template, alone=alone), template, *tables, edit=edit)
    book = opened(standalone.in_formualizer(data, None, DAY.date()))
    sheet, columns = book.active, places(template.listing)
    at = next(area for area in sheet.merged_cells if area.min_row == 4).min_col
    fields = enumerate(template.fields, summary.FIRST_ROW)
    shown = {field.key: sheet.cell(row, at).value for row, field in fields}
    shown |= {k: sheet.cell(header_row(sheet) + 1, n).value for k, n in columns.on_show.items()}
    return shown, sheet["A3"].value


@pytest.mark.parametrize("name", CASES)
def test_recalc(name):
    case, found = CASES[name], by_recalc(name)
    assert found["Status"] == case.status
    assert {key: found[key] for key in case.numbers} == approx(case.numbers, rel=1e-6)


@pytest.mark.parametrize("name", CASES)
def test_the_cell_function(name):
    result, columns = SHOWN[CASES[name].template]
    asked = [*columns, "Status"]
    tables = ([list(map(serial, row)) for row in table] for table in plain_tables(CASES[name]))
    _, *found = min(WELD_ASSESS(result, ["Row", *asked], to_excel(DAY), *tables))
    assert found == close_to([serial(by_recalc(name)[key]) for key in asked])


@pytest.mark.parametrize("name", CASES)
def test_the_template(name):
    case, expected = CASES[name], by_recalc(name)
    shown, top_line = on_page(case, TEMPLATES[case.template])
    assert shown["status"] == case.status
    assert top_line.startswith("OK.") == (case.status == "ok")
    assert top_line.startswith(("EXCEEDS.", "ERROR.")) or not expected["Exceeds"]
    for column, key in SHOWN[case.template][1].items():
        assert serial(shown[key]) == close_to(serial(expected[column])), column
    if case.template == "plan":
        assert serial(shown["next"]) == serial(expected["Next inspection"])


@pytest.mark.parametrize("name", [name for name in CASES if CASES[name].template in STANDALONE])
def test_the_stand_alone_template_is_never_wrongly_ok_and_says_why_it_differs(name):
    case, expected = CASES[name], by_recalc(name)
    shown, top_line = on_page(case, STANDALONE[case.template], alone=True)
    assert shown["status"] == (case.alone or case.status)
    assert top_line.startswith("OK.") == (shown["status"] == "ok")
    if case.alone:
        assert case.alone != "ok" and case.why in codes_in(top_line)
    if case.why == SISTERS:
        assert not any(shown[key] for key in ("left", "due", "days"))
        assert "working-node-has-cracked" in codes_in(shown["note"])
    if case.status != "incomplete" and not any(case.more[1:]):  # it takes no credit for a log
        for column, key in SHOWN[case.template][1].items():
            rel = 1e-3 if key == "left" else 1e-6
            assert serial(shown[key]) == close_to(serial(expected[column]), rel), column
