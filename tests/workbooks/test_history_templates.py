"""The crane and bridge templates, filled in in LibreOffice and then given to recalc."""

import re
from datetime import date

import pytest
from openpyxl.utils.datetime import to_excel
from pytest import approx

from support.books import opened, recalc, saved
from support.templates import built, codes_in, header_row, user_of
from weldlife.service.vehicles import standard_traffic
from weldlife_udfs.inspection_words import METHODS, RESULTS, TREATMENTS
from weldlife_workbooks.runs.recalculation import recalculate
from weldlife_workbooks.templates import LANGUAGES, TEMPLATES
from weldlife_workbooks.templates.layout import places

TODAY = date.today()
LIFTS = TRAFFIC = 1
LINES, VEHICLES, PERIODS, BRIDGE_LOG = 2, 3, 4, 5


@pytest.fixture(scope="module")
def user(libreoffice):
    with user_of(libreoffice) as editing:
        yield editing


def fill(user, fields, *tables):
    for number, rows in enumerate(tables):
        user.select(number)
        if rows:
            user.paste(1, *rows)
    user.select(0)
    for key, value in fields.items():
        user.type(user.field(key), value)


def sound_recalc(user):
    data = user.saved().read_bytes()
    result = recalc(data)
    assert result.problems == []
    assert not [entry for entry in recalculate("a.xlsx", data).not_used if entry.doubt]
    return result


def test_the_crane_uses_up_its_duty(user):
    """Kp·C = 1.3·60,000·(12/16)³ + 0.5·40,000·0.9³, of the 63,000 of A4. Then it stands still."""
    user.start("crane")
    lifts = [
        {"start": 1996, "end": 2009, "load": 12, "cycles_in_period": 60_000}
        | {"records": "estimated"},
        {"start": 2010, "load_share": 0.9, "load_class": "Q3", "cycles_in_period": 40_000},
        {"start": 2025, "end": 2089, "load": 12, "cycles_per_year": 0},
        {"start": 2090, "load": 12, "cycles_per_year": 3000},
    ]
    passport = {"since": date(1996, 1, 1), "rated_load": 16, "duty_group": "A4"}
    fill(user, passport, [{"node": "A", "fat": 71, "stress_at_rated_load": 64}], lifts)
    user.select(LIFTS)
    user.do("enter", user.cell(2, "end"), "2024-12-31")
    user.select(0)
    used = 1.3 * 60_000 * 0.75**3 + 0.5 * 40_000 * 0.9**3
    assert user.read(user.field("used")) == approx(used / 63_000)
    assert user.verdict.startswith("OK.")
    assert sound_recalc(user)["Duty results"][0]["Used share"] == approx(used / 63_000)

    user.type(user.field("duty_group"), "")
    assert "template-duty-missing" in codes_in(user.verdict)
    user.type(user.field("design_duty"), 42_000)
    assert user.read(user.field("used")) == approx(used / 42_000)
    assert user.verdict.startswith("EXCEEDS.") and user.column("status", 1) == ["exceeds"]


def test_one_axle_on_a_simple_span(user):
    """P·L/4 = 200·18/4 kNm on 12,000 cm³ is 75 MPa, which is above the curve's knee."""
    user.start("bridge")
    joint = {"node": "A", "curve": "EN 71", "partial_factor": 1.15, "influence_line": "Mid"}
    traffic = [
        {"start": 1990, "end": 2019, "vehicle": "Roller", "cycles_per_year": 9000},
        {"start": 2020, "end": 2089, "vehicle": "Roller", "cycles_per_year": 0},
        {"start": 2090, "vehicle": "Roller", "cycles_per_year": 3000},
    ]
    line = {"influence_line": "Mid", "span": 18, "section_modulus": 12_000}
    axle, period = {"vehicle": "Roller", "axle_loads": 200}, {"start": 2000, "cycles_factor": 2}
    fill(user, {"since": date(1990, 1, 1)}, [joint], traffic, [line], [axle], [period])
    damage = 9000 * (10 + 2 * 20) / 2e6 * (1.15 * 75 / 71) ** 3
    assert user.column("damage", 1) == [approx(damage, rel=1e-4)]
    assert user.verdict.startswith("OK.")
    assert sound_recalc(user)["Code results"][0]["Code damage"] == approx(damage, rel=1e-4)


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", ["crane", "bridge"])
def test_recalc_gives_the_dates_of_the_example(user, name, language):
    user.start(name, language, example=True)
    user.type(user.cell(1, "counts"), 3)
    rows = sorted(sound_recalc(user)["Plan results"], key=lambda row: row["Row"])
    same = {"due": "Due date", "next": "Next inspection"}
    for key, column in (
        same | {"if_treated": "Due if treated"} if name == "bridge" else same
    ).items():
        expected = [to_excel(row[column]) if row[column] else "" for row in rows]
        assert user.column(key, 3)[::2] == expected
    assert user.column("left", 3)[::2] == approx([row["Years left"] for row in rows])


def test_a_planned_treatment_gives_a_later_date_and_moves_no_due_date(user):
    user.start("bridge", example=True)
    dates = []
    for plan in ({}, {"date": date(TODAY.year + 3, 7, 19), "method": "tig", "result": "treated"}):
        user.select(BRIDGE_LOG)
        user.paste(3, plan and plan | {"node": "Main girder", "joint": "Rib"})
        user.select(0)
        dates.append(user.column("due", 1) + user.column("if_treated", 1))
    (due, untreated), (still_due, treated) = dates
    assert untreated == "" and due == still_due < treated


@pytest.mark.parametrize("name", ["crane", "bridge"])
def test_the_chart_ends_at_the_result(name):
    book = opened(built(name, example=True))
    curve = [row[1] for row in book["#Workings"].iter_rows(4, 16, values_only=True)]
    assert curve == sorted(curve) and curve[0] < 0.05
    column = places(TEMPLATES["bridge"].listing).on_show["damage"]
    last = 1 if name == "crane" else book.active.cell(header_row(book.active) + 1, column).value
    assert curve[-1] == approx(last, rel=1e-3)


LIFT = {"start": 2016, "end": 2025, "cycles_in_period": 900}
# The template, its sheet, a row below the example's, and the table that the reason names.
FAULTS = {
    "lifts twice": ("crane", LIFTS, 6, LIFT | {"load": 9, "cycles_per_year": 80}, "Spectra"),
    "no load": ("crane", LIFTS, 6, LIFT, "Spectra"),
    "overlap": ("crane", LIFTS, 6, LIFT | {"load": 9, "start": 2012, "end": 2020}, "Spectra"),
    "only a year": ("crane", LIFTS, 6, {"start": 2026}, "Spectra"),
    "unknown vehicle": ("bridge", TRAFFIC, 5, {"vehicle": "Bus", "cycles_per_year": 70}, "Spectra"),
    "no position": (
        "bridge",
        LINES,
        5,
        {"influence_line": "Cross girder", "ordinates": 0.1},
        "Influence lines",
    ),
    "spare line": ("bridge", LINES, 5, {"influence_line": "Spare", "span": 12}, "Influence lines"),
    "no name": ("bridge", LINES, 6, {"positions": 7, "ordinates": 0.1}, "Influence lines"),
    "axle in tonnes": ("bridge", VEHICLES, 6, {"vehicle": "Spare", "axle_loads": 11}, "Vehicles"),
    "factor in per cent": ("bridge", PERIODS, 2, {"start": 2023, "cycles_factor": 80}, "Periods"),
    "no From": ("bridge", PERIODS, 2, {"stress_factor": 1.2}, "Periods"),
    "unknown node": (
        "bridge",
        PERIODS,
        2,
        {"start": 2023, "node": "Pier", "stress_factor": 1.2},
        "Periods",
    ),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_on_a_further_sheet_shows_with_its_row(user, fault):
    name, sheet, row, values, table = FAULTS[fault]
    user.start(name, example=True)
    user.select(sheet)
    user.paste(row, values)
    user.select(0)
    problems = recalc(user.saved().read_bytes()).problems
    assert problems and user.verdict.startswith(("ERROR.", "EXCEEDS.", "INCOMPLETE."))
    assert f"{table} row {row} " in user.read(user.field("problems_note"))[:120]


def with_row(name, number, row, values):
    """The example's first sheet, as recalc computes it with a further row on another sheet."""
    book = opened(built(name, example=True), formulas=True)
    sheet, columns = book.worksheets[number], places(TEMPLATES[name].more[number - 1]).inputs
    for key, value in values.items():
        sheet.cell(header_row(sheet) + row, columns[key], value)
    return opened(recalc(saved(book)).output).active


def test_a_doubt_of_a_lift_reaches_the_page():
    page = with_row("crane", LIFTS, 6, LIFT | {"load": 27})
    assert page["A3"].value.startswith("INCOMPLETE.")
    assert "duty-share-unlikely" in codes_in(page["A3"].value)


def test_the_cause_comes_before_the_joints_that_it_spoils():
    page = with_row("bridge", PERIODS, 2, {"start": 2023, "cycles_factor": 1.2, "node": "Pier"})
    (note,) = (
        cell
        for row in page.iter_rows(9, 20, values_only=True)
        for cell in row
        if "Pier" in str(cell)
    )
    assert note.index("Periods row 2") < 20


def test_a_note_names_a_table_and_not_its_argument():
    page = with_row("crane", LIFTS, 6, LIFT)
    text = " ".join(str(cell) for row in page.values for cell in row)
    assert "on Spectra" in text and not re.search(r"table\d", text)


def rules_of(name, language, number, key):
    template = TEMPLATES[name]
    sheet = opened(built(name, language)).worksheets[number]
    cell = sheet.cell(header_row(sheet) + 1, places(template.more[number - 1]).inputs[key])
    rules = sheet.data_validations.dataValidation
    return cell, [rule for rule in rules if cell.coordinate in rule.sqref]


def offered(*place):
    _, (rule,) = rules_of(*place)
    assert len(rule.formula1) <= 257, "Excel's longest list"
    return rule.formula1.strip('"').split(","), rule


@pytest.mark.parametrize("key", ["start", "end"])
@pytest.mark.parametrize("table", [("crane", LIFTS), ("bridge", TRAFFIC), ("bridge", PERIODS)])
def test_from_and_to_take_a_year_or_a_date(table, key):
    cell, rules = rules_of(table[0], "en", table[1], key)
    assert (cell.number_format, rules) == ("General", [])


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", ["plan", "crane", "bridge"])
def test_the_log_offers_the_treatments(name, language):
    log = name, language, len(TEMPLATES[name].more)
    methods = [word for word in offered(*log, "method")[0] if not METHODS.keyword(word)]
    assert list(map(TREATMENTS.keyword, methods)) == ["ground", "tig", "peened", "hfmi"]
    assert "treated" in map(RESULTS.keyword, offered(*log, "result")[0])


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_vehicle_on_offer_is_known_and_another_may_be_typed(language):
    names, rule = offered("bridge", language, TRAFFIC, "vehicle")
    assert len(names) == 20 and all(map(standard_traffic, names))
    assert not rule.showErrorMessage
