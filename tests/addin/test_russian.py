"""The add-ins as `--lang ru` builds them."""

import json
import zipfile
from xml.etree import ElementTree

import openpyxl
import pytest
from pyopenvba import ExcelFile

from support import xlwings_host
from support.commands import weldlife
from support.libreoffice import LibreOffice
from support.vba_host import Excel
from weldlife.messages import languages
from weldlife_addin import names
from weldlife_addin.excel import build, vba
from weldlife_addin.libreoffice import worker
from weldlife_udfs.catalogue import CATALOGUE
from weldlife_udfs.formulas import example_call
from weldlife_udfs.reference import example_result

ACTIONS = "weldlife_addin.excel.actions"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("russian")
    done = weldlife("addin", "build", "--lang", "ru", cwd=folder)
    assert done.returncode == 0, done.stderr
    return folder


@pytest.fixture(scope="module")
def pool():
    with xlwings_host.in_excel_server() as server:
        yield server


@pytest.fixture
def excel(folder, pool):
    return Excel(folder / "weldlife.xlam", pool)


def russian_help(name):
    function = CATALOGUE[name]
    assert function.help.of("ru") != function.help
    return [function.help.of("ru"), [argument.help.of("ru") for argument in function.arguments]]


@pytest.mark.parametrize("language", languages())
def test_all_help_fits_the_wizard(language):
    names.check(CATALOGUE.values(), language)


def test_the_ribbon_is_russian_and_the_vba_ascii(folder):
    addin = folder / "weldlife.xlam"
    ribbon = ElementTree.fromstring(zipfile.ZipFile(addin).read("customUI/customUI.xml"))
    assert "Пересчитать книгу" in [element.get("label") for element in ribbon.iter()]
    assert ribbon.find(".//*[@tag]").get("tag") == "nodes:ru"
    assert ribbon.find(".//*[@tag='plan:ru:example']").get("label").startswith("Пример: ")
    with ExcelFile(addin) as book:
        lines = [line for n in book.module_names() for line in book.get_module(n).splitlines()]
    assert all(line.isascii() and len(line) < 1023 for line in lines)
    assert build.is_current(addin)


def test_the_vba_gives_russian_help(excel, folder):
    assert excel.wizard_help(folder / "weldlife.xlam", "WELD_QV") == russian_help("WELD_QV")


def test_any_text_survives_vba(excel):
    text = 'Ёж сказал: "σ−1 ≥ 2·10⁶" — достопримечательность ' * 9
    assert excel.evaluate("found", "\n".join(vba.assignment("found", text))) == text


def test_each_why_tells_of_a_dead_server_in_its_own_language(excel):
    excel.server.down = True
    assert "не отвечает. Выполните: weldlife addin doctor" in excel.run("WELD_WHY_RU", "WELD_KF")
    assert "Ошибка 1000: Could not activate" in excel.run("WELD_WHY_RU", "WELD_KF")
    assert "doctor. Error 1000: Could not activate" in excel.run("WELD_WHY", "WELD_KF")


def test_explain_is_russian(excel, pool):
    assert excel.evaluate('Explanation(Range("A1"))').startswith("В этой ячейке нет функции")
    call = pool.submit(xlwings_host.call_udf, "questions", "=WELD_KF(9,1)", "ru", module=ACTIONS)
    assert call.result() == 'WELD_WHY_RU("WELD_KF",9,1)'


def test_recalculate_is_russian(pool):
    def act(*arguments):
        return pool.submit(xlwings_host.call_udf, *arguments, module=ACTIONS).result()

    result, told = act("recalculate", act("new_from_template", "nodes:en:example"), "ru")
    assert told.startswith("Итог: ") and not any(c.isascii() and c.isalpha() for c in told)
    assert "Результаты по узлам" in openpyxl.load_workbook(result).sheetnames


def test_the_extension_adds_its_own_words_in_the_language_of_the_question(folder):
    call = [[["WELD_QV"]], [71, 71, 2e6, 0.5, 50, 0]]
    assert "можно понять двояко: для нуля напишите {0}" in worker.answer("WELD_WHY_RU", call)[0][0]
    assert "may be either: write {0} for zero" in worker.answer("WELD_WHY", call)[0][0]
    assert worker.answer("WELD_DOUBTS", call) == [["#VALUE!"]]
    settings = json.loads(zipfile.ZipFile(folder / "weldlife.oxt").read("settings.json"))
    assert "не отвечает (7)" in settings["no_answer"]["WELD_WHY_RU"].format(cause=7)


def test_russian_in_libreoffice(tmp_path):
    office = LibreOffice(tmp_path)
    install = ("addin", "install", "--host", "libreoffice", "--lang", "ru")
    assert "установлена" in weldlife(*install, cwd=tmp_path, **office.variables).stdout
    function = next(f for f in CATALOGUE.values() if "surface" in map(str, f.example))
    english = example_call(function, ";|")
    russian = english.replace("surface", "поверхностная")
    with office.running() as (_, ask):
        assert ask("WELD_QV") == russian_help("WELD_QV")
        why = ask('=WELD_WHY_RU("WELD_QV";71;71;2000000;Z9)')
        assert why.startswith("Примечание: ")
        assert why.endswith("передаёт пустую ячейку как 0: проверьте stress_ratio.)")
        assert float(ask(f"={russian}")) == pytest.approx(example_result(function)[0][0], rel=1e-6)
