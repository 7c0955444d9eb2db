"""From the built add-in's VBA, through xlwings' DLL and COM, to our server and back."""

import os
import tempfile
from pathlib import Path

import pytest
from pytest import approx

import weldlife_udfs
from support import real_server
from support.books import opened
from support.xlwings_host import COM_ERROR
from weldlife_addin.excel import build, log
from weldlife_udfs.catalogue import CATALOGUE

ACTIONS = "weldlife_addin.excel.actions"
VALUE, NUM, DIV0 = (COM_ERROR + code for code in (2015, 2036, 2007))


@pytest.fixture(scope="module")
def addin(tmp_path_factory):
    return build.build(tmp_path_factory.mktemp("addin"), {})


@pytest.fixture(scope="module")
def excel(addin):
    with real_server.running(addin) as excel:
        yield excel


def test_the_users_folders_have_letters_outside_the_code_page():
    for folder in (os.environ["APPDATA"], os.environ["TEMP"], weldlife_udfs.__file__):
        assert "Инженер ОТК" in folder and b"???" in folder.encode("mbcs", "replace")


@pytest.mark.parametrize("name", CATALOGUE)
def test_every_example(excel, name):
    expected = getattr(weldlife_udfs, name)(*CATALOGUE[name].example)
    if isinstance(expected, list) and len(expected) == 1:
        expected = expected[0]
    assert excel.run(name, *CATALOGUE[name].example) == expected


def test_blanks_texts_and_errors_in_a_range(excel):
    fill = 'Range("A1") = 71: Range("A2") = "x": Range("A4") = CVErr(2007): Range("A5") = -1'
    found = excel.evaluate('WELD_QV(Range("A1:A5"), 71, 2000000, 0.5)', fill)
    assert found == [[approx(0.05)], [VALUE], [""], [DIV0], [NUM]]
    assert "«Ёж»" in excel.run("WELD_WHY_RU", "WELD_QV", "Ёж", 71, 2e6, 0.5)


def test_a_failure_is_logged_in_the_users_folder_and_spoils_no_other_call(excel):
    assert excel.evaluate('CallWeldlife("WELD_ABSENT", Array(1))') == VALUE
    assert excel.run("WELD_QV", 71, 71, 2e6, 0.5) == approx(0.05)
    assert "AttributeError" in excel.run("WELD_WHY", "WELD_QV")
    assert "FAILED WELD_ABSENT: AttributeError" in log.last_failure()
    assert "Traceback" in log.path().read_text("utf-8")


def test_the_ribbon_makes_and_recalculates_a_template(excel):
    template = excel.server.answer(ACTIONS, "new_from_template", "nodes:ru:example")
    assert Path(template).is_relative_to(Path(tempfile.gettempdir()).resolve())
    result, told = excel.server.answer(ACTIONS, "recalculate", template, "ru")
    assert told.startswith("Итог: ")
    assert "Результаты по узлам" in opened(Path(result).read_bytes())
    excel.server.answer(ACTIONS, "remove_copies", "")
    assert not Path(template).exists() and not Path(result).exists()


def test_the_next_server_removes_the_copies_of_one_that_was_killed(addin):
    with real_server.running(addin) as excel:
        copy = Path(excel.server.answer(ACTIONS, "place_for_copy", "Кран.xlsx"))
        copy.write_bytes(b"a user's data")
        assert excel.server.processes()
    assert copy.exists()
    with real_server.running(addin) as excel:
        assert excel.run("WELD_QV", 71, 71, 2e6, 0.5) == approx(0.05)
    assert not copy.exists()


def test_a_cell_says_why_python_cannot_be_started(tmp_path):
    with real_server.running(build.build(tmp_path, {}, r"C:\moved\pythonw.exe")) as excel:
        assert excel.run("WELD_QV", 71, 71, 2e6, 0.5) == VALUE
        assert "Could not create Python process" in excel.run("WELD_WHY", "WELD_QV")
