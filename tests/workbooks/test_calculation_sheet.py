"""The calculation sheet, read as a checker reads it: from its text alone."""

import hashlib
import math
import re
import shutil
from datetime import date
from html import unescape

import pytest
from playwright.sync_api import sync_playwright
from pytest import approx

from support.books import JOINTS, changed, xlsx
from support.data import need
from weldlife_cli.main import main
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.calculation_sheet import defaults, methods
from weldlife_workbooks.calculation_sheet.page import calculation_sheet
from weldlife_workbooks.tables.kinds import KINDS

DAY = date(2024, 5, 17)
MARKUP = "<img src=x onerror=alert(1)>{0}{{7*7}}</style>"
SPECTRA = [
    ["Spectrum", "Stress range", "Cycles per year"],
    ["Hoist", 90, 1500],
    ["Hoist", 55, 40_000],
    ["Hoist", 21, 350_000],
]
LOG = ["Node", "Joint", "Date", "Method", "Result", "Inspected"]
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def text_of(html):
    return unescape(re.sub("<[^>]+>", "", html)).strip()


def calculate(text):
    """What a pocket calculator gives for a printed expression."""
    text = text.replace("\u00a0", "").replace(",", ".").replace(";", ",").replace("∞", "inf")
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: f"**({power[0].translate(_RAISED)})", text)
    text = text.replace("−", "-").replace("·", "*").replace("^", "**")
    return eval(text, {"exp": math.exp, "ln": math.log, "inf": math.inf})


class Printed:
    def __init__(self, rows, more=None, **settings):
        self.data = xlsx(rows, more=more)
        made = calculation_sheet("crane.xlsx", self.data, Settings(**{"as_of": DAY} | settings))
        self.html, self.verdict = made.html.decode(), made.verdict.keyword
        self.results = {table.name: table.records() for table in made.outcome.assessment.tables}

    def section(self, name):
        return re.search(f'(?s)<section id="{name}">(.*?)</section>', self.html)[1]

    def tables(self, name):
        """The rows of the first table of each part of this class."""
        bodies = re.findall(f'(?s)class="grid {name}">.*?<tbody>(.*?)</tbody>', self.html)
        return [
            [list(map(text_of, re.findall("<td.*?</td>", row))) for row in body.split("</tr>")[:-1]]
            for body in bodies
        ]

    def redone(self, name):
        """Each symbol's last value, once every step is shown to follow from those before it."""
        values = {}
        for row in re.findall('<td class="what">.*?</tr>', self.section(name)):
            step = dict(re.findall('class="(symbol|formula|numbers|value)">([^<]*)', row))
            value = calculate(step["value"])
            if "numbers" in step:
                assert calculate(step["numbers"]) == approx(value, rel=2e-3), step
            if "formula" in step:
                known = re.sub(
                    "[A-Za-zΑ-ω][A-Za-zΑ-ω0-9]*",
                    lambda word: f"({values[word[0]]!r})" if word[0] in values else word[0],
                    step["formula"],
                )
                assert calculate(known) == approx(value, rel=2e-3), step
            values[step["symbol"]] = value
        assert "Do not sign" not in self.html and "Не подписывайте" not in self.html
        return values

    @property
    def node_q(self):
        """Of the node that is worked first."""
        title = text_of(re.search("<h2>.*?</h2>", self.section("joint"))[0])
        (row,) = (row for row in self.results["Nodes results"] if f": {row['Node']}," in title)
        return row["Q today"] or row["Q"]


def joint(**cells):
    cells = {"Node": "Boom", "Joint": "rib", "Count": 3} | {
        key.replace("_", " "): value for key, value in cells.items()
    }
    return [list(cells), list(cells.values())]


SINCE = {"In_service_since": date(2003, 8, 21)}
STATED = {"Years_in_service": 13, "Assessment_date": date(2019, 2, 11)}
JOINT_CASES = {
    "between rows": joint(FAT=63, Stress_range=81, Cycles=340_000, R=0.1, Thickness=36),
    "from Kx": joint(Kx=3.3, Stress_range=47, Cycles=4e6, Stress_factor=1.15),
    "detail": joint(Detail="cover-plate", Stress_range=33, Cycles=3e6, Thickness=40),
    "past the knee": joint(FAT=40, Stress_range=21, Cycles=3e7),
    "own law": joint(A=44, B=88, Stress_range=70, Cycles=2e6),
    "own law set aside": joint(FAT=50, A=44, B=88, Stress_range=41, Cycles=2e6, Thickness=40),
    "own law corrected": joint(A=44, B=88, Stress_range=52, Cycles=2e6, Thickness=40),
    "spectrum": joint(FAT=71, Spectrum="Hoist", Stress_factor=1.2, Thickness=32, **SINCE),
    "factors": joint(FAT=71, Spectrum="Hoist", SCF=1.3, Dynamic_factor=1.1, **SINCE),
    "sea water": joint(Kx=2.1, Curve="DNV F cp", Stress_range="±24", km=1.2, Cycles=2e6),
    "service load": joint(FAT=80, Stress_range=33, Cycles_per_year=2e6, **STATED),
    "constant": joint(
        FAT=80, Stress_range=77, Cycles_per_year=7e4, Constant_amplitude="yes", **SINCE
    ),
    "counted cycles": joint(FAT=56, Stress_range=58, Cycles=9e5, Cycles_per_year=6e4, **STATED),
}


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("case", JOINT_CASES)
def test_the_printed_steps_give_the_nodes_q(case, language):
    sheet = Printed(JOINT_CASES[case], {"Spectra": SPECTRA}, language=language)
    values = sheet.redone("joint")
    assert 0 < sheet.node_q < 1
    assert values["Qg"] == approx(sheet.node_q, rel=1e-4) == values["Qn"]


def test_the_printed_blocks_give_the_yearly_damage():
    sheet = Printed(JOINT_CASES["spectrum"], {"Spectra": SPECTRA})
    values, total = sheet.redone("joint"), 0
    for row in sheet.tables("spectrum")[0]:
        stress = calculate(row[0]) * values["k"] * values["f3"]
        slope = 3 if stress > values["Sk"] else 5
        total += calculate(row[1]) / (1e7 * (values["Sk"] / stress) ** slope)
    assert total == approx(values["d"], rel=1e-3)


@pytest.mark.parametrize("method", ["exact", "paper", "printed"])
def test_the_printed_groups_give_the_node(method):
    rows = changed(JOINTS, A4="N1", E2=66, E4=57)
    sheet, hazard = Printed(rows, node_method=method), 0
    for row in sheet.tables("node")[0]:
        stress, _, a, b, _, _, count, _ = map(calculate, row[2:])
        q = 1 - math.exp(-(((stress - a) / b) ** 4))
        hazard += {
            "exact": -count * math.log(1 - q),
            "paper": count * q,
            "printed": 1 - math.exp(-count * q),
        }[method]
    assert 1 - math.exp(-hazard) == approx(sheet.node_q, rel=1e-3) == sheet.redone("joint")["Qn"]


def clean(year, method, inspected=None):
    return ["Boom", "rib", date(year, 4, 9), method, "clean", inspected]


@pytest.mark.parametrize(
    "log",
    [
        [clean(2019, "mpi")],
        [clean(2012, "ut"), clean(2017, "visual"), clean(2023, "mpi")],
        [clean(year, "mpi") for year in range(2008, 2025, 2)],
        [["Boom", "rib", date(2008, 6, 3), None, "repaired"], clean(2021, "ut")],
    ],
)
def test_the_printed_bands_give_the_credited_q(log):
    rows = joint(FAT=71, Spectrum="Hoist", Stress_factor=1.3, Thickness=18, **SINCE)
    sheet = Printed(rows, {"Spectra": SPECTRA, "Log": [LOG, *log]})
    values = sheet.redone("joint")
    visits = [list(map(calculate, row[1:])) for row in sheet.tables("visits")[0]]
    lived = every = before = 0
    for row in sheet.tables("bands")[0]:
        low, high, q = map(calculate, row[:3])
        lowest = through = 1
        for age, median, b in visits:
            share = min(age / ((low + high) / 2), 1)
            depth = (0.1**-0.5 - share * (0.1**-0.5 - 18**-0.5)) ** -2
            missed = 1 / (1 + (depth / median) ** b)
            lowest, through = min(lowest, missed), through * (missed if share == 1 else 1)
        weight = min(lowest, through)
        assert weight == approx(calculate(row[6]), rel=0.01)
        every += weight * (q - before)
        if high <= values["τ"]:
            lived = every
        before = q
    assert 1 - (1 - lived / every) ** 3 == approx(sheet.node_q, rel=0.04)
    assert values["Qn"] == approx(sheet.node_q, rel=1e-4)


def test_a_group_with_several_histories():
    log = [LOG, clean(2019, "mpi", 2), ["Boom", "rib", date(2009, 6, 3), None, "repaired", 1]]
    sheet = Printed(JOINT_CASES["constant"], {"Log": log})
    values = sheet.redone("joint")
    survival = (1 - values["Q1"]) * (1 - values["Q2"]) * (1 - values["Q3"])
    assert 1 - survival == approx(sheet.node_q, rel=1e-3)
    assert "2009-06-03" in sheet.section("inputs")


REPAIRED = [
    ["Boom", "rib", date(2015, 6, 3), "mpi", "crack", 1],
    ["Boom", "rib", date(2015, 7, 8), None, "repaired", 1],
]
HOISTED = {"FAT": 71, "Spectrum": "Hoist", "Stress_factor": 1.3, "Thickness": 18, **SINCE}


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize(
    "log", [[], [clean(2019, "mpi")], REPAIRED, [*REPAIRED, clean(2021, "ut", 2)]]
)
@pytest.mark.parametrize("scatter", [{}, {"Stress_source": "hand", "Cycles_scatter": 0.15}])
def test_the_steps_with_scatter_and_sisters_give_the_nodes_q(scatter, log, language):
    more = {"Spectra": SPECTRA, "Log": [LOG, *log]}
    sheet = Printed(joint(**HOISTED, **scatter), more, language=language)
    values, stages = sheet.redone("joint"), sheet.tables("stages")[0]
    assert values["Qv" if scatter else "Qn"] == approx(sheet.node_q, rel=1e-4)
    assert calculate(stages[-1][1]) == approx(sheet.node_q, rel=1e-4)
    assert [not row[3] for row in stages] == [True, bool(scatter), len(log) > 1, len(log) % 2 == 1]
    assert ("Boom / rib (" in sheet.section("joint")) == (len(log) > 1)
    assert all(float(n) < 5 for n in re.findall(r"differ by ([\d.]+) %", sheet.html))
    if language == "en":
        assert ("taken as exact" in sheet.section("verdict")) == (not scatter)
        assert sheet.html.count("No fleet") == 1
        assert "Steps results" not in sheet.section("verdict")
    if scatter:
        assert (values["Vs"], values["Vn"]) == (0.3, 0.15)
        z, q = ([calculate(row[n]) for row in sheet.tables("scatter")[0]] for n in (0, 3))
        weights = [0.0] * len(z)
        for error in range(-200, 201, 4):  # the ends also stand for the errors beyond them
            weights[z.index(min(max(error / 10, z[0]), z[-1]))] += math.exp(-(error**2) / 200)
        mean = sum(p * each for p, each in zip(weights, q, strict=True)) / sum(weights)
        assert mean == approx(sheet.node_q, rel=1e-3) and q[z.index(0)] == values["Qn"]


@pytest.mark.parametrize("case", JOINT_CASES)
def test_scatter_is_worked_through_for_every_kind_of_joint(case):
    header, row = JOINT_CASES[case]
    sheet = Printed([[*header, "Stress scatter"], [*row, 0.2]], {"Spectra": SPECTRA})
    values = sheet.redone("joint")
    assert values["Qv"] == approx(sheet.node_q, rel=1e-4)
    assert values["Qn"] == approx(Printed([header, row], {"Spectra": SPECTRA}).node_q, rel=1e-4)


def test_a_sister_without_a_yearly_load():
    rows = joint(FAT=71, Stress_range=66, Cycles=2e6, Family="ribs")
    rows.append(["Jib", "rib", 1, 71, 41, 2e6, "ribs"])
    sheet = Printed(rows, {"Log": [LOG, ["Jib", *REPAIRED[0][1:]]]})
    values = sheet.redone("joint")
    assert values["Qs"] > values["Q"] and values["Qn"] == approx(sheet.node_q, rel=1e-4)


def test_the_year_ahead_and_the_next_inspection_are_shown():
    rows = joint(**HOISTED | {"Stress_factor": 0.8}, Allowed_annual_probability=0.004)
    sheet = Printed(rows, {"Spectra": SPECTRA, "Log": [LOG, clean(2021, "ut")]})
    shown, (plan,) = [row[1] for row in sheet.tables("limits")[0]], sheet.results["Plan results"]
    assert list(map(calculate, shown[:2])) == approx([plan["Q in a year"], 0.004], rel=1e-4)
    assert shown[-1] == "2026-04-09" and "2026-04-09" in sheet.section("verdict")


MEASURED = ["Crack", "Date", "Depth", "Length", "Thickness", "Kind"]
TWICE = [["C1", date(2023, 3, 7), 3, None, 16, "toe"], ["C1", date(2024, 3, 7), 4, 20]]
LOADED = [*MEASURED, "Stress range", "Cycles per year", "Plate width"]


@pytest.mark.parametrize(
    "rows",
    [
        [MEASURED, *TWICE],
        [LOADED, ["C1", date(2024, 3, 7), 3, 22, 16, "surface", 65, 9e4]],
        [LOADED, ["C1", date(2024, 3, 7), None, 40, 16, "through", 35, 9e4, 600]],
    ],
)
def test_the_printed_growth_gives_the_safe_years(rows):
    sheet = Printed(rows)
    values, years = sheet.redone("crack"), []
    for number, bands in enumerate(sheet.tables("growth"), 1):
        years.append(0)
        for row in bands:
            start, end, middle, *_, y, _, _, _ = map(calculate, row)
            k = y * math.sqrt(math.pi * middle / 1000)
            if "P1" in values:
                rate = values[f"P{number}"] * k ** values["m"]
            else:
                stress, cycles = map(calculate, sheet.tables("load")[0][0])
                law = re.search(r"da/dN = (\S+) mm", sheet.html)[1]
                rate = cycles * calculate(law.replace("ΔK", f"({k * stress})"))
            years[-1] += (end - start) / rate
    (result,) = sheet.results["Growth results"]
    assert min(years) / values["s"] == approx(result["Safe years"], rel=0.02)


def test_a_crack_at_its_limit_and_one_in_error():
    rows = [MEASURED, *changed(TWICE, C2=14), ["C2", date(2024, 3, 7), "deep", 9, 16]]
    sheet = Printed(rows)
    assert sheet.redone("crack")["Ts"] == 0 and sheet.verdict == "exceeds"


SOUND = changed(JOINTS, E2=48, E3=50, E4=45)


@pytest.mark.parametrize(
    ("rows", "verdict", "incomplete"),
    [
        (SOUND, "ok", False),
        (JOINTS, "exceeds", False),
        (changed(SOUND, E3="n/a"), "incomplete", True),
        (changed(JOINTS, E4="n/a"), "exceeds", True),
        (changed(SOUND, E2="?", E3="?", E4="?"), "incomplete", True),
        (changed(SOUND, E3="=1/0"), "incomplete", True),
        (SPECTRA, "", False),
    ],
)
def test_a_pass_must_be_earned(rows, verdict, incomplete):
    sheet = Printed(rows)
    assert sheet.verdict == verdict
    assert ("Within the limits" in sheet.html) == (verdict == "ok")
    assert ("It is not shown that the structure" in sheet.section("verdict")) == incomplete
    assert ("Data!E" in sheet.section("verdict")) == incomplete


def test_inputs_show_their_cells_conversions_and_defaults():
    rows = [["Structure", "Crane 7"], [], *changed(JOINTS, E1="Stress range, ksi", E2="=3+4")]
    sheet = Printed(rows)
    assert "<td>Crane 7<" in sheet.section("verdict")
    assert hashlib.sha256(sheet.data).hexdigest() in sheet.html
    assert "Stress range, MPa = 7 → 48.263301" in Printed(rows[:4]).section("joint")
    taken = {row[1]: row[2:] for row in sheet.tables("defaults")[0]}
    assert taken["Thickness, mm"] == ["25", "Data!4, Data!5, Data!6"]
    assert "Count" not in taken


def test_every_kind_has_its_methods_and_defaults():
    for kind in KINDS:
        assert kind.name in methods.BY_TABLE
        listed = {default.key for default in defaults.declared(Settings()).get(kind.name, ())}
        assert {c.key for c in kind.columns if " if blank" in c.about} <= listed


def test_a_large_table_keeps_its_worst_rows_and_says_what_it_leaves_out():
    rows = [JOINTS[0], *([f"N{n // 200}", f"j{n}", 71, 1, 40, 2e6, 0.5] for n in range(1000))]
    rows[888][4], rows[401][4] = 83, "lost"
    sheet = Printed(rows)
    assert sheet.html.count("<tr") < 350
    assert all(text in sheet.section("joints") for text in (">j887<", ">j400<", "60 of 1000"))
    hazard = sum(calculate(row[-1]) for row in sheet.tables("node")[0])
    assert 1 - math.exp(-hazard) == approx(sheet.node_q, rel=1e-3)


def test_users_text_stays_text_and_the_page_fits_a4():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    need(program, "Chromium")
    rows = changed(JOINT_CASES["spectrum"], A2=MARKUP, B2="Ж" * 300)
    log = [LOG, [MARKUP, None, date(2019, 4, 9), "mpi", "clean"], [MARKUP, None, MARKUP, MARKUP]]
    more = {"Spectra": SPECTRA, "Log": log, "Cracks": [MEASURED, *TWICE]}
    sheet = Printed([["Объект", MARKUP], [], *rows], more, language="ru")
    quiet = ["--disable-background-networking", "--disable-component-update"]
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=program, args=quiet).new_page()
        page.set_viewport_size({"width": round(176 / 25.4 * 96), "height": 1000})
        page.emulate_media(media="print")
        page.set_content(sheet.html)
        assert page.inner_text(".structure td") == MARKUP and page.locator("img").count() == 0
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_the_command_overwrites_nothing_unasked(tmp_path, capsys):
    book, own = tmp_path / "crane.xlsx", tmp_path / "crane calculation sheet.html"
    book.write_bytes(data := xlsx(JOINTS))
    own.write_text("mine")
    settings = ["--as-of", "2024-05-17", "--allowed-probability", "0.4"]
    assert main(["report", str(book), *settings]) == 0
    page = (tmp_path / "crane calculation sheet (2).html").read_text("utf-8")
    assert "2024-05-17" in page and "Within the limits" in capsys.readouterr().out
    assert main(["report", str(book), "--out", str(book)]) == 2
    assert main(["report", str(tmp_path / "none.xlsx")]) == 2
    assert (own.read_text(), book.read_bytes()) == ("mine", data)

    book.write_bytes(xlsx(changed(JOINTS, E2="?")))
    assert main(["report", str(book), "--out", str(own), "--lang", "ru"]) == 1
    assert "Требует проверки" in own.read_text("utf-8")
