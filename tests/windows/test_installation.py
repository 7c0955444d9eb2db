"""`weldlife addin` with the user's real folders and registry."""

import sys
import winreg
from contextlib import contextmanager
from pathlib import Path

import pytest

from support.commands import weldlife
from support.windows import open_in_excel
from weldlife_addin.excel import build, install, log

ADDIN = install.installed_path()
DEFENDER = (
    r"Software\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules",
    "D4F940AB-401B-4EFC-AADC-AD5F3C50688A",
)
EXCEL = (r"Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe", "")


@pytest.fixture
def addin(tmp_path):
    log.path().unlink(missing_ok=True)
    ADDIN.unlink(missing_ok=True)
    return lambda *arguments: weldlife("addin", *arguments, cwd=tmp_path)


@contextmanager
def registered(key, name, value):
    with winreg.CreateKey(winreg.HKEY_LOCAL_MACHINE, key) as opened:
        winreg.SetValueEx(opened, name, 0, winreg.REG_SZ, value)
    try:
        yield
    finally:
        winreg.DeleteKey(winreg.HKEY_LOCAL_MACHINE, key)


@contextmanager
def replaced(path, data):
    """The file has other content for a while, or with None does not exist."""
    original = path.read_bytes() if path.exists() else None
    put(path, data)
    try:
        yield
    finally:
        put(path, original)


def put(path, data):
    if data is None:
        path.unlink()
    else:
        path.write_bytes(data)


def test_install_doctor_and_uninstall(addin):
    refused = addin("install")
    assert refused.returncode == 1 and "neither Excel" in refused.stderr
    with registered(*EXCEL, r"C:\Office\excel.exe"):
        assert f"Installed for Excel: {ADDIN}" in addin("install").stdout
    assert list(ADDIN.parent.iterdir()) == [ADDIN]

    examined = addin("doctor")
    assert examined.returncode == 0, examined.stdout
    assert "ok    Excel: the COM server answers every example" in examined.stdout
    assert "note  Excel was not found" in examined.stdout
    assert "last failure" not in examined.stdout and "Defender has" not in examined.stdout

    assert addin("uninstall").stdout == "excel: removed\n"
    assert not list(ADDIN.parent.iterdir())


def test_an_addin_that_excel_has_open_is_left_whole(addin):
    assert "Excel was not found" in addin("install", "--host", "excel").stdout
    before = ADDIN.read_bytes()
    with open_in_excel(ADDIN):
        for action in ("install", "uninstall"):
            refused = addin(action, "--lang", "ru")
            assert refused.returncode == 1 and "закройте Excel" in refused.stderr
    assert ADDIN.read_bytes() == before
    assert not list(ADDIN.parents[1].glob("*.new"))


def test_the_doctor_names_a_quarantined_dll_and_defenders_rule(addin):
    install.install({})
    with replaced(build.libraries()[-1], None), registered(*DEFENDER, "1"):
        examined = addin("doctor")
    assert examined.returncode == 1
    assert "FAIL  Excel: xlwings' DLLs are present\n      an antivirus" in examined.stdout
    assert "note  Microsoft Defender has a rule" in examined.stdout


def test_the_doctor_shows_why_a_server_fails_only_when_the_dll_starts_it(addin):
    install.install({})
    fault = b"import sys\nif 'pythonw' in sys.executable: sys.modules['win32event'] = None\n"
    with replaced(Path(sys.prefix, "Lib", "site-packages", "sitecustomize.py"), fault):
        examined = addin("doctor")
    assert examined.returncode == 1
    assert "ok    Excel: the COM server can be loaded" in examined.stdout
    failure = examined.stdout.partition("FAIL  Excel: the COM server answers")[2]
    assert "win32event" in failure.splitlines()[1]
