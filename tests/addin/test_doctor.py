"""What the installer, the doctor and the server's log make of a Windows that is not in order."""

import os
import subprocess
import sys

import openpyxl
import pytest

from support.commands import weldlife
from weldlife_addin import AddinError
from weldlife_addin.excel import checks, environment, install, log, registry, scratch, trials


@pytest.fixture(autouse=True)
def profile(tmp_path, monkeypatch):
    for name in ("APPDATA", "LOCALAPPDATA"):
        (tmp_path / name).mkdir()
        monkeypatch.setenv(name, str(tmp_path / name))


def test_without_excel_nothing_is_installed_for_it_unasked(monkeypatch):
    monkeypatch.setattr(registry, "has_excel", lambda: False)
    assert not install.is_available()
    install.install({})
    assert install.is_available(), "uninstall must still find the add-in"


@pytest.mark.skipif(sys.platform == "win32", reason="a link needs an administrator")
def test_an_addin_that_store_python_diverts_is_refused(tmp_path):
    private = tmp_path / "Packages/PythonSoftwareFoundation.Python.3.12/LocalCache/Roaming"
    private.mkdir(parents=True)
    (tmp_path / "APPDATA" / "Microsoft").symlink_to(private)
    with pytest.raises(AddinError, match="Microsoft Store"):
        install.install({})
    assert not list(private.rglob("*.xlam*"))

    install.installed_path().write_bytes(b"left by an earlier release")
    place = next(checks.checks())
    assert place.passed is False and "Microsoft Store" in place.advice


@pytest.mark.parametrize(
    ("fault", "cause", "blames_pywin32"),
    [
        ("raise ImportError('no BLAS\\n\\nin Ёж')", "ImportError: no BLAS in Ёж", False),
        ("import pywintypes311", "No module named 'pywintypes311'", True),
        ("import os; os._exit(77)", "Python ended with the status 77", False),
    ],
)
def test_the_doctor_shows_why_the_server_cannot_load(monkeypatch, fault, cause, blames_pywin32):
    run = checks.interpreter.run
    monkeypatch.setattr(checks.interpreter, "run", lambda *_: run("-c", fault))
    (loading,) = (check for check in checks.checks() if check.title.code == "doctor-com-server")
    assert loading.passed is False and cause in str(loading)
    assert ("--no-deps pywin32" in str(loading)) == blames_pywin32


def test_the_doctor_shows_the_logs_last_failure(tmp_path):
    log.write_failure("WELD_KF", "KeyError: 1", "Traceback")
    log.write_failure("WELD_QV", "MemoryError:\nno room", "Traceback")
    log.write("weldlife starts")
    told = weldlife("addin", "doctor", "--host", "excel", cwd=tmp_path).stdout
    assert "excel.log" in told and "FAILED WELD_QV: MemoryError: no room\n" in told
    assert "KeyError" not in told
    assert "quarantine" in told and "Could not create Python process" in told


def test_the_log_is_bounded_and_keeps_the_newest():
    for number in range(300):
        log.write_failure(f"call {number}", "Ё" * 900, "ж" * 9000)
        assert log.path().stat().st_size <= log.MAX_BYTES
    assert "call 299: Ё" in log.last_failure()
    assert b"call 295:" in log.path().read_bytes()


def test_a_log_that_cannot_be_written_stops_nothing():
    log.path().mkdir(parents=True)
    log.write_failure("WELD_KF", "KeyError: 1", "")
    assert log.last_failure() == ""


def test_only_damaged_variables_are_mended(tmp_path):
    home = tmp_path / "Иван"
    home.mkdir()
    at_logon = {"LocalAppData": str(home), "TEMP": str(home), "TMP": "C:\\t", "OS": "Windows_NT"}
    given = {"LOCALAPPDATA": "C:\\????", "TEMP": str(tmp_path), "TMP": "D:\\???", "OS": "own"}
    assert environment.corrections(given, at_logon) == {
        "LOCALAPPDATA": str(home),
        "TMP": str(home / "Temp"),
    }


def test_a_killed_servers_copies_are_removed_and_a_living_ones_stay(tmp_path, monkeypatch):
    temp = tmp_path / "temp"
    (temp / "weldlife-demo").mkdir(parents=True)
    monkeypatch.setattr(scratch.tempfile, "tempdir", str(temp))
    script = (
        "import os; from weldlife_addin.excel import scratch\n"
        "(scratch.new_folder() / 'a.xlsx').touch(); print(flush=True); input(); os._exit(1)"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"TMPDIR": str(temp)},
    ) as server:
        server.stdout.readline()
        scratch.remove_abandoned()
        assert list(temp.rglob("a.xlsx"))
        server.communicate(b"\n")
    install.uninstall()
    assert [path.name for path in temp.iterdir()] == ["weldlife-demo"]


@pytest.mark.parametrize(
    ("recalculated", "passed"),
    [(lambda value: value, True), (lambda value: value * 1.001, False), (lambda _: None, False)],
    ids=["bound", "wrong", "#NAME?"],
)
def test_the_trial_of_a_template(recalculated, passed):
    def excel(path, places):
        book = openpyxl.load_workbook(path, data_only=True)
        assert len(places) > 3
        return [recalculated(book[sheet][address].value) for sheet, address in places]

    assert trials.check_template(excel).passed is passed
