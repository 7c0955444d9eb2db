"""The conclusion: its first page, the duty and the code check by hand, Basis, and its length."""

import re
import shutil
from datetime import date

import pytest
from playwright.sync_api import sync_playwright
from pytest import approx

from support import stories
from support.books import xlsx
from support.data import need
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.calculation_sheet.page import calculation_sheet
from workbooks.test_calculation_sheet import LOG, SINCE, SPECTRA, Printed, calculate, joint

LIFTS = {"Spectra": stories.CRANE_LIFTS}


def big_crane(scale=1.0):
    """Twenty joints in ten nodes, of which some do not last."""
    rows = [["Structure", "Overhead crane 16 t"], ["Basis", "Logbook 1988–2026"], []]
    rows.append([*stories.CRANE_JOINTS[0], "Required years", "Basis"])
    for n in range(20):
        fat = (80, 56, 71, 63)[n % 4]
        stress = scale * (55 + 1.7 * n)
        start = [f"Node {n // 2 + 1}", f"weld {n + 1}", fat, 4, "Hoist", stress, 9, 1.12]
        rows.append([*start, date(1988, 5, 17), f"EN {fat}", 12, "FE model, report 14"])
    rows[-3][5] = "=Working!B1*1000/Working!B2"
    log = [[f"Node {n + 1}", None, date(2023, 6, 11), "mpi", "clean"] for n in range(10)]
    working = [["Moment", 712, "kN·m"], ["Section modulus", 8400, "cm3"]]
    return rows, LIFTS | {"Log": [LOG[:5], *log], "Working": working}


def doubtful():
    name = "Главная балка моста со стороны кабины, узел у концевой балки "
    rows, more = big_crane()
    rows[0][1], rows[1][1] = name * 9, name * 9
    rows[3] += [f"{name}{n}, МПа" for n in range(6)]
    for n, row in enumerate(rows[4:]):
        row[:2], row[5] = (f"{n} {name}", name), "?" if n % 3 == 0 else 90 + 3 * n
        row += [n * 1.37] * 6
    more["Log"][1:] = [[row[0], None, date(2023, 6, 11), "mpi", "crack"] for row in rows[4:10]]
    return rows, more


def answer(rows, more):
    made = calculation_sheet("a.xlsx", xlsx(rows, more=more), Settings(as_of=stories.DAY))
    return {text.code: text.parameters for text in made.verdict.texts}


def test_page_one_answers():
    crane = answer(stories.CRANE_JOINTS, LIFTS)
    assert crane["headline-until"]["day"] == date(2032, 1, 15) and "headline-inspect-by" in crane
    bridge = answer(stories.BRIDGE_JOINTS, stories.BRIDGE)
    assert {"headline-until-if-inspected", "headline-inspect-now"} <= bridge.keys()
    unsure = answer(*doubtful())
    assert {"headline-exceeds-at", "headline-incomplete", "headline-repair"} <= unsure.keys()
    assert not {"headline-until", "headline-life", "headline-lasts"} & unsure.keys()


def test_an_inspection_is_not_advised_where_it_cannot_help():
    worn = joint(FAT=71, Curve="EN 71", Stress_range=88, Cycles_per_year=9e4, **SINCE)
    said = answer(worn, {"Log": [LOG[:5], ["Boom", None, stories.DAY, "mpi", "clean"]]})
    assert "headline-renew" in said and "headline-inspect-now" not in said
    lifts = [["A4" if cell == "A5" else cell for cell in row] for row in stories.CRANE_LIFTS]
    said = answer(stories.CRANE_JOINTS, {"Spectra": lifts})
    assert "headline-examine" in said and "headline-inspect-now" not in said


def test_page_one_is_green_only_if_nothing_is_to_be_done_now():
    def is_green(*book):
        return 'class="verdict ok"' in Printed(*book, as_of=stories.DAY).html

    assert is_green(stories.CRANE_JOINTS, LIFTS)
    assert not is_green(stories.BRIDGE_JOINTS, stories.BRIDGE) and not is_green(*big_crane())


@pytest.mark.parametrize(
    "more",
    [
        {},
        {"Periods": [["From", "Stress factor", "Growth per year"], [2020, 0.9, 0.02]]},
        {"Log": [LOG[:5], ["Girder", "diaphragm", date(2012, 7, 18), "hfmi", "treated"]]},
    ],
)
def test_the_printed_lifts_give_the_duty(more):
    sheet = Printed(stories.CRANE_JOINTS, LIFTS | more, as_of=stories.DAY)
    values, total, (duty,) = sheet.redone("duty"), 0, sheet.results["Duty results"]
    for row in sheet.tables("duty")[0]:
        yearly, years, _, records, share, factor, _ = map(calculate, row[2:])
        total += yearly * years * records * factor * share**3
    assert total == approx(duty["Used duty"], rel=1e-3)
    assert values["u"] and values["T"] == approx(duty["Years left"], rel=1e-3)


def test_a_load_class_becomes_cycles():
    sheet = Printed(stories.CRANE_JOINTS[:2], LIFTS, as_of=stories.DAY)
    by_hand = 7000 * 1.3 * (9 / 83 + 74 / 83 * 0.25 ** (1 / 3)) ** 3
    assert calculate(sheet.tables("lifts")[0][0][-1]) == approx(by_hand, rel=1e-4)
    assert calculate(sheet.tables("periods")[0][0][4]) == approx(by_hand, rel=1e-4)


@pytest.mark.parametrize("log", [[], [["Boom", "rib", date(2011, 6, 3), None, "repaired"]]])
@pytest.mark.parametrize(
    "load",
    [
        {"Spectrum": "Hoist", **SINCE},
        {"Stress_range": 41, "Cycles_per_year": 9e4, **SINCE},
        {"Stress_range": 41, "Cycles_per_year": 9e4, "Growth_per_year": 0.03, **SINCE},
        {"Stress_range": 33, "Cycles": 3e6},
    ],
)
def test_the_printed_code_check_gives_the_damage(load, log):
    rows = joint(FAT=71, Curve="EN 71", Partial_factor=1.15, Thickness=32, SCF=1.1, **load)
    sheet = Printed(rows, {"Spectra": SPECTRA, "Log": [LOG, *log]})
    values, (code,) = sheet.redone("joint"), sheet.results["Code results"]
    assert values["Sd"] == approx(71 / 1.15 * (25 / 32) ** 0.2 * 0.4 ** (1 / 3), rel=1e-4)
    assert values["Dc"] == approx(code["Code damage"], rel=1e-3)
    assert "Cycles" in load or values["T"] == approx(code["Days left"] / 365.25, abs=0.01)


@pytest.mark.parametrize("label", ["Basis", "Основание"])
def test_a_basis_is_printed_and_changes_nothing(label):
    header, row = joint(FAT=71, Stress_range=44, Cycles=2e6)
    row[0] = "Основание"
    title, own = "SCF 1.3, plate 60 mm thick, in sea water", "crack found; amplitudes <b>"
    plain = Printed([[], [], header, row])
    sheet = Printed([[label, title], [], [*header, label], [*row, own]])
    assert sheet.results == plain.results and sheet.verdict == "ok"
    assert title in sheet.section("verdict") and "amplitudes &lt;b&gt;" in sheet.section("joint")


@pytest.mark.parametrize(
    ("result", "text", "verdict"),
    [
        ("clean", "Report 14: crack of 40 mm at the toe", "incomplete"),
        ("clean", "Report 14, 30 % sample of drawings: no cracks", "ok"),
        ("crack", "Report 14: crack of 40 mm at the toe", "exceeds"),
    ],
)
def test_a_basis_in_the_log_hides_no_crack(result, text, verdict):
    rows = joint(FAT=71, Stress_range=31, Cycles_per_year=9e4, **SINCE)
    log = [[*LOG[:5], "Basis"], ["Boom", "rib", date(2021, 6, 3), "mpi", result, text]]
    sheet = Printed(rows, {"Log": log})
    assert sheet.verdict == verdict
    assert verdict != "exceeds" or "Log!F2" not in sheet.section("verdict")


def test_the_users_formula_remedies_and_our_sources():
    sheet = Printed(*big_crane(), as_of=stories.DAY)
    assert [row[1:] for row in sheet.tables("derivation")[0]][1:] == [
        ["Moment, kN·m", "", "712"],
        ["Section modulus, cm3", "", "8400"],
    ]
    assert "=Working!B1*1000/Working!B2" in sheet.html and sheet.tables("remedies")[0]
    assert sheet.html.count("second-hand") == 1 and "lighter lifts" in sheet.section("verdict")
    assert max(re.findall(r"\b(\d{4})-\d\d-\d\d", sheet.html)) < "2128"


@pytest.mark.parametrize("language", ["en", "ru"])
def test_a_crane_takes_six_pages_and_page_one_takes_one(language):
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    need(program, "Chromium")
    quiet = ["--disable-background-networking", "--disable-component-update"]
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=program, args=quiet).new_page()

        def pages(book, hidden=""):
            page.set_content(Printed(*book, as_of=stories.DAY, language=language).html + hidden)
            return len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True)))

        assert 1 < pages(big_crane()) <= 6 and 1 < pages(big_crane(1.8)) <= 6
        assert pages(doubtful(), "<style>section + section { display: none }</style>") == 1
