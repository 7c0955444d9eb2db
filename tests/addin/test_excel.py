"""Everything about the Excel add-in that can be tried without Excel."""

import re
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
from oletools.olevba import VBA_Parser
from pytest import approx

import weldlife_udfs
from support import xlwings_host
from support.books import JOINTS, xlsx
from support.commands import weldlife
from support.vba_host import Excel
from support.xlwings_host import COM_ERROR
from weldlife_addin import AddinError, names
from weldlife_addin.excel import build, registry
from weldlife_udfs.catalogue import CATALOGUE
from weldlife_udfs.declaration import Argument

PYTHON = r"C:\Users\Инженер ОТК\weld life\.venv\Scripts\pythonw.exe"
VALUE, NUM, DIV0, NOT_AVAILABLE = (COM_ERROR + code for code in (2015, 2036, 2007, 2042))
ACTIONS = "weldlife_addin.excel.actions"


@pytest.fixture(scope="module")
def addin(tmp_path_factory):
    return build.build(tmp_path_factory.mktemp("addin"), {"nodes:ru": "Узлы & <швы>"}, PYTHON)


@pytest.fixture(scope="module")
def pool():
    with xlwings_host.in_excel_server() as server:
        yield server


@pytest.fixture
def excel(addin, pool):
    return Excel(addin, pool)


@pytest.fixture(scope="module")
def sources(addin):
    macros = VBA_Parser(str(addin)).extract_macros()
    return {name.rpartition(".")[0]: code for _, _, name, code in macros}


def test_oletools_reads_back_every_function_and_the_licence(sources):
    assert re.findall(r"Public Function (\w+)", sources["WeldlifeFunctions"]) == list(CATALOGUE)
    assert re.findall(r"'!(\w+)\", Description", sources["WeldlifeHelp"]) == list(CATALOGUE)
    assert "Copyright" in sources["xlwings"] and "Redistribution" in sources["xlwings"]
    for code in sources.values():
        assert code.isascii() and max(map(len, code.splitlines()), default=0) < 1023


def test_no_workbook_can_choose_the_interpreter(sources, excel):
    assert not re.search("GetConfig|xlwings.conf|Environ|Shell", "".join(sources.values()))
    command = f'"{PYTHON}" -E -P -m weldlife_addin.excel.server $(CLSID)'
    assert excel.run("WeldlifeCommand") == command


def test_the_ribbon_calls_a_procedure_that_exists(addin, sources):
    ribbon = ElementTree.fromstring(zipfile.ZipFile(addin).read("customUI/customUI.xml"))
    buttons = [element.attrib for element in ribbon.iter() if element.tag.endswith("button")]
    assert buttons[0]["label"] == "Узлы & <швы>"
    assert all(f"Sub {b['onAction']}(" in sources["WeldlifeRibbon"] for b in buttons)
    assert all(f'Case "{b["id"]}"' in sources["WeldlifeRibbon"] for b in buttons[1:])


def test_every_wrapper_gives_the_python_result(excel):
    for name, function in CATALOGUE.items():
        expected = getattr(weldlife_udfs, name)(*function.example)
        if isinstance(expected, list) and len(expected) == 1:
            expected = expected[0]
        assert excel.run(name, *function.example) == expected, name


def test_the_workbook_tells_from_which_day_it_counts(excel):
    joints = [["Node", "FAT", "Stress range", "Cycles per year", "In service since"]]
    call = "WELD_ASSESS", "Plan", "Due date", 44_000, [*joints, ["A", 71, 71, 1e5, "2010-03-09"]]
    usual = excel.run(*call)
    excel.evaluate("0", "from1904 = True")
    assert excel.run(*call) == usual - 1462


def test_errors_are_true_errors_also_inside_arrays(excel):
    assert excel.run("WELD_QV", 71, 30, 2e6, 0.5) == NUM
    fill = 'Range("A1") = 71: Range("A2") = "x": Range("A4") = CVErr(2007): Range("A5") = -1'
    found = excel.evaluate('WELD_QV(Range("A1:A5"), 71, 2000000, 0.5)', fill)
    assert found == [[approx(0.05)], [VALUE], [""], [DIV0], [NUM]]


def test_a_blank_cell_and_an_omitted_argument_take_the_default(excel):
    assert excel.evaluate('WELD_QV(71, 71, 2000000, 0.5, Range("H9"))') == approx(0.05)
    assert excel.evaluate("WELD_QV(71, 71, 2000000, 0.5, , 0.2)") == approx(0.05)
    assert excel.evaluate('WELD_QV(71, 71, 2000000, Range("H9"))') == VALUE


def test_a_dead_server_gives_errors_quickly_and_says_why(excel):
    excel.server.down = True
    assert [excel.run("WELD_KF", 247, 1) for _ in range(3)] == [VALUE] * 3
    assert excel.server.starts == 1
    assert excel.evaluate("putOff") == 3
    assert "Could not activate" in excel.run("WELD_WHY", "WELD_KF")


def test_one_failed_call_spoils_no_other_cell_and_its_cause_is_kept(excel):
    assert excel.run("WELD_WHY", "WELD_KF").startswith("weldlife's Python answers. ")
    excel.server.failing = "WELD_KF"
    assert excel.run("WELD_KF", 247, 1) == VALUE
    assert excel.run("WELD_QV", 71, 71, 2e6, 0.5) == approx(0.05)
    assert excel.evaluate("putOff") == 1
    assert excel.run("WELD_WHY", "WELD_KF").endswith("440: MemoryError: too many cells")
    assert excel.run("WELD_WHY", "WELD_QV", 71, 30, 2e6, 0.5).startswith("#NUM! because")


def test_the_wizard_does_not_wait_for_a_function_of_whole_tables(excel):
    excel.evaluate("0", "wizardOpen = True")
    assert excel.run("WELD_SN_FIT", *CATALOGUE["WELD_SN_FIT"].example) == NOT_AVAILABLE
    assert (excel.server.calls, excel.evaluate("putOff")) == (0, 1)
    assert excel.run("WELD_QV", 71, 71, 2e6, 0.5) == approx(0.05)


def test_the_wizard_is_recognised_as_xlwings_does_it(pool, sources):
    stock = pool.submit(xlwings_host.stock_wrappers).result()
    (condition,) = set(re.findall(r"If \((Not Application.*)\) Then Exit Function", stock))
    assert f"InWizard = {condition}" in sources["xlwings"]


def test_explain_tells_a_blank_an_error_and_a_long_formula_apart(excel):
    assert excel.evaluate('WithAnswer("", Array("", ""))') == ""
    assert excel.evaluate('WithAnswer("", Array("", "OK", "OK"))') == "OK\n"
    assert "could not compute" in excel.evaluate('WithAnswer("", CVErr(2029))')
    long = f'Range("A1").Formula = "=WELD_KF({"1+" * 130}1,1)"'
    assert excel.evaluate('Explanation(Range("A1"))', long).startswith("Too long")


def test_closing_excel_removes_the_ribbons_copies(excel, pool, sources):
    assert "BeforeClose(Cancel As Boolean)\r\n    RemoveWeldlifeCopies" in sources["ThisWorkbook"]
    place = pool.submit(xlwings_host.call_udf, "place_for_copy", "a", module=ACTIONS).result()
    Path(place).write_bytes(b"a user's data")
    excel.run("RemoveWeldlifeCopies")
    assert excel.server.starts == 0, "an unused Python must not be started for this"
    excel.evaluate('Explanation(Range("A1"))')
    excel.run("RemoveWeldlifeCopies")
    assert not Path(place).exists()


def test_explain_asks_about_each_call(pool):
    formula = "=SUM('C:\\x\\weldlife.xlam'!WELD_QV(A1,WELD_FAT_FROM_KX(9),B1,0),\"WELD_KF(\")"
    module = "weldlife_addin.excel.actions"
    asked = pool.submit(xlwings_host.call_udf, "questions", formula, module=module).result()
    assert asked.splitlines() == [
        'WELD_WHY("WELD_FAT_FROM_KX",9)',
        'WELD_WHY("WELD_QV",A1,WELD_FAT_FROM_KX(9),B1,0)',
    ]


def test_the_ribbon_makes_a_template_and_recalculates_it(pool):
    def act(*arguments):
        module = "weldlife_addin.excel.actions"
        return pool.submit(xlwings_host.call_udf, *arguments, module=module).result()

    result, message = act("recalculate", act("new_from_template", "nodes:ru:example"))
    assert zipfile.is_zipfile(result) and "Problems: 0" in message


def test_the_ribbon_shows_a_calculation_sheet(monkeypatch):
    from weldlife_addin.excel import actions

    shown = []
    monkeypatch.setattr(actions.webbrowser, "open", shown.append)
    copy = Path(actions.place_for_namesake("Кран 7"))
    copy.write_bytes(b"")
    page, message = actions.show_calculation_sheet(str(copy))
    assert (page, shown) == ("", []) and "cut off" in message

    copy.write_bytes(xlsx(JOINTS))
    page, message = actions.show_calculation_sheet(str(copy), "ru")
    assert shown == [Path(page).as_uri()] and "не допускается" in message
    assert "Кран 7.xlsx" in Path(page).read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("k1", "looks like a cell"),
        ("r", "looks like a cell"),
        ("R2C3", "looks like a cell"),
        ("Scale", "reserved"),
        ("a.b", "without dots"),
        ("σ", "ASCII"),
        ("RADIUS", "used twice"),
        ("weld_kf", "used twice"),
        ("x" * 250, "longer than 255"),
    ],
)
def test_names_that_vba_or_excel_would_reject(name, fault):
    function = CATALOGUE["WELD_KF"]
    with pytest.raises(AddinError, match=fault):
        names.check([replace(function, arguments=(*function.arguments, Argument(name, "x")))])


def test_install_doctor_and_uninstall(tmp_path):
    def addin_command(action):
        return weldlife("addin", action, "--host", "excel", cwd=tmp_path, APPDATA=str(tmp_path))

    target = tmp_path / "Microsoft" / "Excel" / "XLSTART" / "weldlife.xlam"
    assert "FAIL  Excel: the add-in is at" in addin_command("doctor").stdout
    installed = addin_command("install")
    assert installed.returncode == 0
    assert ("Installed for Excel" in installed.stdout) == registry.has_excel()
    assert list(target.parent.iterdir()) == [target]
    assert "ok    Excel: the add-in matches" in addin_command("doctor").stdout
    build.build(target.parent, {}, PYTHON)
    moved = addin_command("doctor")
    assert "FAIL  Excel: the add-in matches" in moved.stdout and moved.returncode == 1
    assert "removed" in addin_command("uninstall").stdout and not target.exists()


def test_the_server_loads_neither_prefect_nor_plotting_nor_the_paid_xlwings():
    script = (
        "import sys, weldlife_udfs\n"
        "heavy = {'prefect', 'matplotlib', 'pandas', 'openpyxl', 'xlwings.pro'}\n"
        "print(heavy & set(sys.modules))\n"
        "from weldlife_addin.excel import server\n"
        "server.load()\n"
        "print({name for name in heavy if sys.modules.get(name)})"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.split() == ["set()", "set()"], done.stderr
